//! How a program may be solved, and when that must stop.

use crate::monitor::{Monitor, Stop};

#[derive(Debug, Clone)]
pub(crate) struct Effort {
    /// Whether floating point may suggest bases.
    pub guided: bool,
    /// The exact pivots that one program may take before it ends with [`Stop::PivotLimit`].
    pub max_exact_pivots: usize,
    pub monitor: Monitor,
}

impl Effort {
    /// The usual way: floating point suggests, and only the monitor can stop it.
    pub fn guided(monitor: &Monitor) -> Self {
        Self {
            guided: true,
            max_exact_pivots: usize::MAX,
            monitor: monitor.clone(),
        }
    }

    pub fn poll(&self) -> Result<(), Stop> {
        self.monitor.poll()
    }
}
