//! Work done off the main thread.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::tasks::{AsyncComputeTaskPool, Task};
use bevy::winit::{EventLoopProxyWrapper, WinitUserEvent};

/// Dropping a job drops its result, so replacing one is all it takes to ignore a stale one.
#[derive(Component)]
pub struct Job<T: Send + 'static> {
    result: Arc<Mutex<Option<T>>>,
    _task: Option<Task<()>>,
}

impl<T: Send + 'static> Job<T> {
    pub fn take(&self) -> Option<T> {
        self.result.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

#[derive(SystemParam)]
pub struct Jobs<'w> {
    event_loop: Option<Res<'w, EventLoopProxyWrapper>>,
}

impl Jobs<'_> {
    pub fn start<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Job<T> {
        let (job, run) = self.prepared(work);
        Job { _task: Some(AsyncComputeTaskPool::get().spawn(async move { run() })), ..job }
    }

    /// On a thread of its own. The pool may have just one, and an edit must not wait for the work that it cancels.
    pub fn start_at_once<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Job<T> {
        let (job, run) = self.prepared(work);
        std::thread::spawn(run);
        job
    }

    fn prepared<T: Send + 'static, W: FnOnce() -> T + Send + 'static>(
        &self,
        work: W,
    ) -> (Job<T>, impl FnOnce() + Send + use<T, W>) {
        let result = Arc::new(Mutex::new(None));
        let (slot, wake) = (result.clone(), self.waker());
        let run = move || {
            let done = work();
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(done);
            wake();
        };
        (Job { result, _task: None }, run)
    }

    /// Makes an idle window run a frame.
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
