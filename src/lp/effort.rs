//! How a solve may proceed, and when it must stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// The time limit or a cancellation came first.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Interrupted;

#[derive(Debug, Clone)]
pub(crate) struct Effort {
    /// Whether floating point may suggest bases.
    pub guided: bool,
    /// How many exact pivots one program may take before the solve counts as interrupted.
    pub patience: usize,
    pub deadline: Option<Instant>,
    pub cancelled: Arc<AtomicBool>,
    pub pivots: Arc<AtomicU64>,
}

impl Effort {
    /// No limit, and nobody watching.
    pub fn new(guided: bool) -> Self {
        Self {
            guided,
            patience: usize::MAX,
            deadline: None,
            cancelled: Arc::default(),
            pivots: Arc::default(),
        }
    }

    pub fn poll(&self) -> Result<(), Interrupted> {
        if self.cancelled.load(Relaxed)
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
        {
            return Err(Interrupted);
        }
        Ok(())
    }

    pub(super) fn pivot(&self) -> Result<(), Interrupted> {
        self.pivots.fetch_add(1, Relaxed);
        self.poll()
    }
}
