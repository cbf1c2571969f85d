//! Watching and cancelling a solve from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use super::Solution;
use crate::lp::Effort;

/// A handle on a running solve. Its clones share one state; use a new one for each solve.
#[derive(Debug, Clone)]
pub struct Monitor {
    effort: Effort,
    best: Arc<Mutex<Option<Solution>>>,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            effort: Effort::new(true),
            best: Arc::default(),
        }
    }
}

impl Monitor {
    /// Stops the solve, as its time limit would.
    pub fn cancel(&self) {
        self.effort.cancelled.store(true, Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    pub(crate) fn is_cancelled(&self) -> bool {
        self.effort.cancelled.load(Relaxed)
    }

    /// A count of simplex steps so far, as a sign of life.
    pub(crate) fn steps(&self) -> u64 {
        self.effort.pivots.load(Relaxed)
    }

    /// The best certified answer so far.
    pub fn best(&self) -> Option<Solution> {
        self.best
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub(crate) fn effort(&self) -> Effort {
        self.effort.clone()
    }

    pub(super) fn publish(&self, solution: &Solution) {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner) = Some(solution.clone());
    }
}
