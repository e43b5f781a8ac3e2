//! Watching long work, stopping it, and keeping what an edit leaves as it was.

use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Result};

/// One build of a part. Its clones are the same build.
#[derive(Debug, Clone, Default)]
pub struct BuildContext {
    state: Arc<State>,
    kept: Arc<Mutex<Option<Box<dyn Any + Send>>>>,
}

#[derive(Debug, Default)]
struct State {
    is_cancelled: AtomicBool,
    reused: AtomicUsize,
    done: AtomicUsize,
    total: AtomicUsize,
    /// One more than the percentage of a scan that is compared, or 0 before that starts.
    compared: AtomicUsize,
}

/// The layers that were made on one footing, each with its description.
struct Kept<Key, Footing, Spec, Made> {
    key: Key,
    frame: Arc<Footing>,
    layers: Vec<(Spec, Arc<Made>)>,
}

impl BuildContext {
    /// Stops this build after its present layer, and gives the next, which reuses the layers made so far.
    pub fn superseded(&self) -> Self {
        self.state.is_cancelled.store(true, Relaxed);
        Self { state: Arc::default(), kept: self.kept.clone() }
    }

    /// The layers that are done, and how many there are. `None` for a part that is not built layer by layer.
    pub fn progress(&self) -> Option<[usize; 2]> {
        Some([&self.state.done, &self.state.total].map(|count| count.load(Relaxed))).filter(|[_, total]| *total > 0)
    }

    /// The percentage that is done, while a scan is being compared.
    pub fn comparing(&self) -> Option<usize> {
        self.state.compared.load(Relaxed).checked_sub(1).filter(|&percentage| percentage < 100)
    }

    /// Records the share of a scan that is compared. An error if the build is to stop.
    pub(crate) fn compared(&self, fraction: f64) -> Result<()> {
        self.state.compared.store(1 + (100.0 * fraction) as usize, Relaxed);
        self.go_on()
    }

    fn go_on(&self) -> Result<()> {
        match self.state.is_cancelled.load(Relaxed) {
            true => Err(Error::new("a newer edit took over", "Wait for its result.")),
            false => Ok(()),
        }
    }

    /// How many layers were taken from the build before.
    pub fn reused(&self) -> usize {
        self.state.reused.load(Relaxed)
    }

    /// Makes each layer on the one before it, from the first whose description, or `key`, has changed.
    pub(in crate::parts) fn layers<Key, Footing, Spec, Made>(
        &self,
        key: Key,
        prepare: impl FnOnce() -> Result<Footing>,
        specs: &[Spec],
        make: impl Fn(&Footing, usize, Option<&Made>) -> Result<Made>,
    ) -> Result<(Arc<Footing>, Vec<Arc<Made>>)>
    where
        Key: PartialEq + Send + 'static,
        Footing: Send + Sync + 'static,
        Spec: Clone + PartialEq + Send + 'static,
        Made: Send + Sync + 'static,
    {
        self.state.total.store(specs.len(), Relaxed);
        let mut slot = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        self.go_on()?;
        let known = slot.take().and_then(|kept| kept.downcast::<Kept<Key, Footing, Spec, Made>>().ok());
        let mut kept = match known.filter(|kept| kept.key == key) {
            Some(kept) => kept,
            None => Box::new(Kept { key, frame: Arc::new(prepare()?), layers: Vec::new() }),
        };
        kept.layers.truncate(kept.layers.iter().zip(specs).take_while(|((known, _), spec)| known == *spec).count());
        self.state.reused.store(kept.layers.len(), Relaxed);
        let outcome = (kept.layers.len()..specs.len()).try_for_each(|index| {
            self.state.done.store(index, Relaxed);
            self.go_on()?;
            let made = make(&kept.frame, index, kept.layers.last().map(|(_, made)| &**made))?;
            kept.layers.push((specs[index].clone(), Arc::new(made)));
            Ok(())
        });
        self.state.done.store(kept.layers.len(), Relaxed);
        let all = (kept.frame.clone(), kept.layers.iter().map(|(_, made)| made.clone()).collect());
        *slot = Some(kept);
        outcome.and_then(|()| self.go_on()).map(|()| all)
    }
}
