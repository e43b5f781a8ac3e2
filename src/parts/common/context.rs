//! The progress of a long build, its cancellation, and the cache of layers that makes a rebuild quick.

use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::error::{Error, Result};

/// The state of one build of a part, shared between the thread that builds and the one that watches.
///
/// Clones refer to the same build. A program that needs neither progress nor cancellation passes the default.
#[derive(Debug, Clone, Default)]
pub struct BuildContext {
    progress: Arc<Progress>,
    /// The [`LayerCache`] of the latest build. Its type depends on the kind of part.
    cache: Arc<Mutex<Option<Box<dyn Any + Send>>>>,
}

#[derive(Debug, Default)]
struct Progress {
    is_cancelled: AtomicBool,
    layers_reused: AtomicUsize,
    layers_done: AtomicUsize,
    layer_count: AtomicUsize,
    /// One more than the percentage of a scan that has been compared, or 0 before the comparison starts.
    compared: AtomicUsize,
}

/// The layers that have been built on one base, such as a mandrel, each with its description.
struct LayerCache<Key, Base, Spec, Built> {
    /// Everything that the base depends on.
    key: Key,
    base: Arc<Base>,
    layers: Vec<(Spec, Arc<Built>)>,
}

impl BuildContext {
    /// Cancels this build after its current layer, and returns the context for the next, which reuses the layers that
    /// are finished.
    pub fn superseded(&self) -> Self {
        self.progress.is_cancelled.store(true, Relaxed);
        Self { progress: Arc::default(), cache: self.cache.clone() }
    }

    /// The number of finished layers and the number of all layers. `None` if the part is not built layer by layer.
    pub fn progress(&self) -> Option<[usize; 2]> {
        Some([&self.progress.layers_done, &self.progress.layer_count].map(|count| count.load(Relaxed)))
            .filter(|[_, total]| *total > 0)
    }

    /// The percentage of the scan that has been compared, while a comparison is running.
    pub fn comparison_percentage(&self) -> Option<usize> {
        self.progress.compared.load(Relaxed).checked_sub(1).filter(|&percentage| percentage < 100)
    }

    /// Records the fraction of the scan that has been compared. Fails if the build has been cancelled.
    pub(crate) fn record_comparison(&self, fraction: f64) -> Result<()> {
        self.progress.compared.store(1 + (100.0 * fraction) as usize, Relaxed);
        self.check_cancelled()
    }

    fn check_cancelled(&self) -> Result<()> {
        match self.progress.is_cancelled.load(Relaxed) {
            true => Err(Error::new("a newer edit took over", "Wait for its result.")),
            false => Ok(()),
        }
    }

    /// The number of layers that were taken unchanged from the previous build.
    pub fn reused_layers(&self) -> usize {
        self.progress.layers_reused.load(Relaxed)
    }

    /// Builds a base, and then one layer on it for each of `specs`, reusing what the previous build left.
    ///
    /// The base is reused if `key` is unchanged, and so is every layer below the first whose description has changed.
    /// `build_layer` gets the base, the layer's index and the layer below. If it fails, or the build is cancelled, the
    /// finished layers stay cached.
    pub(in crate::parts) fn build_layers<Key, Base, Spec, Built>(
        &self,
        key: Key,
        build_base: impl FnOnce() -> Result<Base>,
        specs: &[Spec],
        build_layer: impl Fn(&Base, usize, Option<&Built>) -> Result<Built>,
    ) -> Result<(Arc<Base>, Vec<Arc<Built>>)>
    where
        Key: PartialEq + Send + 'static,
        Base: Send + Sync + 'static,
        Spec: Clone + PartialEq + Send + 'static,
        Built: Send + Sync + 'static,
    {
        self.progress.layer_count.store(specs.len(), Relaxed);
        let mut slot = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        self.check_cancelled()?;
        let cached = slot.take().and_then(|cache| cache.downcast::<LayerCache<Key, Base, Spec, Built>>().ok());
        let mut cache = match cached.filter(|cache| cache.key == key) {
            Some(cache) => cache,
            None => Box::new(LayerCache { key, base: Arc::new(build_base()?), layers: Vec::new() }),
        };
        cache.layers.truncate(cache.layers.iter().zip(specs).take_while(|((cached, _), spec)| cached == *spec).count());
        self.progress.layers_reused.store(cache.layers.len(), Relaxed);
        let outcome = (cache.layers.len()..specs.len()).try_for_each(|index| {
            self.progress.layers_done.store(index, Relaxed);
            self.check_cancelled()?;
            let built = build_layer(&cache.base, index, cache.layers.last().map(|(_, built)| &**built))?;
            cache.layers.push((specs[index].clone(), Arc::new(built)));
            Ok(())
        });
        self.progress.layers_done.store(cache.layers.len(), Relaxed);
        let all = (cache.base.clone(), cache.layers.iter().map(|(_, built)| built.clone()).collect());
        *slot = Some(cache);
        outcome.and_then(|()| self.check_cancelled()).map(|()| all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Builds layers that are running sums of `specs`.
    fn running_sums(context: &BuildContext, key: u8, specs: &[i32]) -> Result<Vec<i32>> {
        let add = |_: &(), index: usize, below: Option<&i32>| Ok(below.unwrap_or(&0) + specs[index]);
        Ok(context.build_layers(key, || Ok(()), specs, add)?.1.iter().map(|sum| **sum).collect())
    }

    #[test]
    fn a_rebuild_reuses_the_layers_below_the_first_change() {
        let first = BuildContext::default();
        running_sums(&first, 0, &[1, 2, 3, 4]).unwrap();
        let second = first.superseded();
        assert_eq!(running_sums(&second, 0, &[1, 2, 5, 4]).unwrap(), [1, 3, 8, 12]);
        assert_eq!((second.reused_layers(), second.progress()), (2, Some([4, 4])));
        assert!(running_sums(&first, 0, &[1]).is_err(), "the first build is cancelled");

        let on_another_base = second.superseded();
        running_sums(&on_another_base, 1, &[1, 2, 5, 4]).unwrap();
        assert_eq!(on_another_base.reused_layers(), 0);
    }
}
