//! Work done off the main thread.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};

/// The result of work in the background. Dropping a job drops its result, so replacing it discards a stale one.
#[derive(Component)]
pub struct Job<T: Send + 'static> {
    result: Arc<Mutex<Option<T>>>,
    _task: Option<Task<()>>,
}

impl<T: Send + 'static> Job<T> {
    /// The result, once the work is done. It is given only once.
    pub fn take(&self) -> Option<T> {
        self.result.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Starts jobs, each of which wakes an idle window when it is done.
#[derive(SystemParam)]
pub struct Jobs<'w> {
    event_loop: Option<Res<'w, EventLoopProxyWrapper>>,
}

impl Jobs<'_> {
    /// Queues the work on Bevy's pool for long computations.
    pub fn start<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Job<T> {
        let (job, run) = self.prepare(work);
        Job { _task: Some(AsyncComputeTaskPool::get().spawn(async move { run() })), ..job }
    }

    /// Runs the work on a thread of its own. The pool may have just one thread, which a long build could hold up.
    pub fn start_at_once<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Job<T> {
        let (job, run) = self.prepare(work);
        std::thread::spawn(run);
        job
    }

    /// A job that has no result yet, and the closure that does the work and stores the result in it.
    fn prepare<T: Send + 'static, W: FnOnce() -> T + Send + 'static>(
        &self,
        work: W,
    ) -> (Job<T>, impl FnOnce() + Send + use<T, W>) {
        let result = Arc::new(Mutex::new(None));
        let (slot, wake) = (result.clone(), self.waker());
        let run = move || {
            let value = work();
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
            wake();
        };
        (Job { result, _task: None }, run)
    }

    /// A function that makes an idle window run a frame. It may be called from any thread.
    pub fn waker(&self) -> impl Fn() + Send + 'static + use<> {
        let proxy = self.event_loop.as_ref().map(|wrapper| (***wrapper).clone());
        move || {
            if let Some(proxy) = &proxy {
                // It fails only when the window has closed.
                let _ = proxy.send_event(WinitUserEvent::WakeUp);
            }
        }
    }
}
