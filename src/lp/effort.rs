//! How a program may be solved, and when that must stop.
//!
//! The benchmark `cliffs` would show a change in the tuned numbers here.

use crate::base::{Monitor, Stop};

/// In an attempt that may be given up, the exact pivots of one program. After a guess, needing more
/// than a few means that the program is too fine for the guide, and would be slow.
const GUIDED_ATTEMPT_PIVOTS: usize = 10;
const UNGUIDED_ATTEMPT_PIVOTS: usize = 250;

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

    /// The effort to spend on work that may be given up.
    pub fn for_attempt(&self) -> Self {
        let max_exact_pivots = if self.guided {
            GUIDED_ATTEMPT_PIVOTS
        } else {
            UNGUIDED_ATTEMPT_PIVOTS
        };
        Self {
            max_exact_pivots,
            ..self.clone()
        }
    }

    /// The same effort, for a program whose numbers would mislead the guide.
    pub fn unguided(&self) -> Self {
        Self {
            guided: false,
            ..self.clone()
        }
    }

    pub fn is_an_attempt(&self) -> bool {
        self.max_exact_pivots < usize::MAX
    }

    pub fn poll(&self) -> Result<(), Stop> {
        self.monitor.poll()
    }
}
