//! Stops work whose result nobody wants any more.
//!
//! A long search calls [`checkpoint`] in its loop, and needs to do nothing else. Under [`Cancel::run`] that call
//! unwinds once the work is cancelled, so half a result is never returned or cached. Elsewhere it does nothing.

use std::{
    cell::RefCell,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

thread_local! {
    /// The switch of the work that this thread is doing.
    static CURRENT: RefCell<Option<Cancel>> = const { RefCell::new(None) };
}

/// What a cancelled search unwinds with.
struct Cancelled;

/// A switch that stops work on another thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// The result of `work`, or `None` if it met a [`checkpoint`] after the switch was thrown.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = CURRENT.replace(Some(self.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            checkpoint();
            work()
        }));
        CURRENT.set(outer);
        match outcome {
            Ok(result) => Some(result),
            Err(payload) if payload.is::<Cancelled>() => None,
            Err(panic) => resume_unwind(panic),
        }
    }
}

/// Leaves the work that this thread is doing, if that has been cancelled. It costs a few nanoseconds.
#[inline]
pub fn checkpoint() {
    if CURRENT.with_borrow(|current| current.as_ref().is_some_and(Cancel::is_cancelled)) {
        resume_unwind(Box::new(Cancelled));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stops_at_the_first_checkpoint_after_the_switch_is_thrown() {
        let (cancel, mut steps) = (Cancel::default(), 0);
        let result = cancel.run(|| {
            for step in 1..=10 {
                checkpoint();
                steps = step;
                if step == 3 {
                    cancel.cancel();
                }
            }
        });
        assert_eq!((result, steps), (None, 3));
        // The thread's next work is not affected.
        checkpoint();
        assert_eq!(Cancel::default().run(|| 7), Some(7));
    }
}
