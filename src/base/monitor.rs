//! The one way to watch and stop a long call.
//!
//! Every loop that can run long polls a [`Monitor`], and returns [`Stop`] through `?`. No thread is
//! ever left behind. This module is below all others, so it keeps the best answer without knowing
//! its type; `Monitor::best` and `Monitor::best_validity` are beside the types that they return.

use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// How long after a stop the work already done may still be checked and handed in. It leaves the
/// other half of a second for writing the answer.
const GRACE: Duration = Duration::from_millis(500);

/// After that, a figure that stands beside the answer may have this long, and the run still ends within a second.
const LAST_MOMENT: Duration = Duration::from_millis(300);

/// Why a call ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// It did all that was asked.
    Complete,
    /// The time limit came first.
    TimeLimit,
    /// [`Monitor::cancel`] came first.
    Cancelled,
    /// Going on would need a cover or a search past the limits on its size.
    SizeLimit,
    /// A fault in menusmith ended the search. What was certified before it stands.
    Failed,
    /// It has not ended. Only an answer that is taken from a [`Monitor`] on the way has this.
    Running,
}

/// Why work was broken off.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stop {
    TimeLimit,
    Cancelled,
    /// A program took more exact pivots than its `Effort` allows.
    PivotLimit,
}

impl From<Stop> for Status {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::Cancelled => Self::Cancelled,
            Stop::PivotLimit => Self::SizeLimit,
        }
    }
}

/// A handle on long work: its deadline, its cancellation, its progress and its best answer so far.
///
/// A solve or a test of validity takes it through [`Options::monitor`](crate::Options::monitor).
/// Every other long call has a twin whose name ends in `_with`. Clones share one state, so another
/// thread can watch and cancel. A cancellation is for good: use a new monitor for each job.
///
/// ```
/// use std::time::Duration;
/// use menusmith::{Error, Family, Game, Monitor, Options, Status, commit};
///
/// let game = Game::generate(Family::Rivals, 3, 3, 3, 1)?;
/// let monitor = Monitor::default().with_time_limit(Duration::ZERO);
/// let stopped = commit(&game, &Options::default().monitor(&monitor), None);
/// assert!(matches!(stopped, Err(Error::Interrupted)));
/// assert_eq!(monitor.stopped(), Some(Status::TimeLimit));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Monitor {
    shared: Arc<Shared>,
    deadline: Option<Instant>,
    /// How long after the deadline or a cancellation this handle still lets work go on.
    grace: Duration,
    is_unpublished: bool,
}

#[derive(Debug, Default)]
struct Shared {
    /// A plain flag, so that a signal handler can set it.
    cancelled: Arc<AtomicBool>,
    /// The moment at which a poll first saw the cancellation.
    cancelled_at: OnceLock<Instant>,
    steps: AtomicU64,
    best: Mutex<Option<Arc<dyn Any + Send + Sync>>>,
}

impl Monitor {
    /// A handle on the same state that also stops `limit` from now. An earlier deadline stays.
    #[must_use]
    pub fn with_time_limit(&self, limit: Duration) -> Self {
        let wanted = Instant::now().checked_add(limit);
        let deadline = wanted.into_iter().chain(self.deadline).min();
        Self {
            deadline,
            ..self.clone()
        }
    }

    /// Stops the work, as its time limit would.
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// [`Status::Cancelled`] or [`Status::TimeLimit`], once work under this handle must stop.
    pub fn stopped(&self) -> Option<Status> {
        self.poll().err().map(Status::from)
    }

    /// A count of simplex steps so far, as a sign of life.
    pub fn steps(&self) -> u64 {
        self.shared.steps.load(Relaxed)
    }

    #[cfg(unix)]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.shared.cancelled.load(Relaxed)
    }

    pub(crate) fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }

    /// `None` if there is no deadline.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_duration_since(Instant::now()))
    }

    /// Whether the work may go on. With a deadline it reads the clock, which takes some 25 ns.
    pub(crate) fn poll(&self) -> Result<(), Stop> {
        let is_over = |moment: Instant| {
            let since = Instant::now().checked_duration_since(moment);
            since.is_some_and(|since| since >= self.grace)
        };
        let shared = &self.shared;
        if shared.cancelled.load(Relaxed) && is_over(*shared.cancelled_at.get_or_init(Instant::now))
        {
            return Err(Stop::Cancelled);
        }
        if self.deadline.is_some_and(is_over) {
            return Err(Stop::TimeLimit);
        }
        Ok(())
    }

    /// Polls, unless a step that touches so few numbers would be slowed by it. The loop around
    /// such steps must be short, or poll for itself.
    pub(crate) fn poll_after(&self, numbers: usize) -> Result<(), Stop> {
        // This many take about a microsecond.
        if numbers < 1000 { Ok(()) } else { self.poll() }
    }

    /// Counts a simplex step, and polls.
    pub(crate) fn step(&self) -> Result<(), Stop> {
        self.shared.steps.fetch_add(1, Relaxed);
        self.poll()
    }

    /// A handle that stops [`GRACE`] later, for checking and handing in what has been found.
    pub(crate) fn with_grace(&self) -> Self {
        Self {
            grace: GRACE,
            ..self.clone()
        }
    }

    /// A handle that stops [`LAST_MOMENT`] later than one [with grace](Self::with_grace).
    pub(crate) fn with_last_moment(&self) -> Self {
        Self {
            grace: GRACE + LAST_MOMENT,
            ..self.clone()
        }
    }

    /// A handle for one of several solves at once, of which none is *the* best so far.
    pub(crate) fn unpublished(&self) -> Self {
        Self {
            is_unpublished: true,
            ..self.clone()
        }
    }

    /// Setting this flag is [`Self::cancel`].
    pub(crate) fn cancellation_flag(&self) -> Arc<AtomicBool> {
        self.shared.cancelled.clone()
    }

    /// Keeps an answer that the checker has accepted.
    pub(crate) fn publish(&self, answer: impl Any + Send + Sync) {
        if self.is_unpublished {
            return;
        }
        let best = self.shared.best.lock();
        *best.unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(answer));
    }

    /// The last answer that was published, if it is a `T`.
    pub(crate) fn published<T: Any + Clone>(&self) -> Option<T> {
        let best = self.shared.best.lock();
        let best = best.unwrap_or_else(PoisonError::into_inner).clone()?;
        best.downcast_ref().cloned()
    }
}
