//! The process's monitor: signals cancel it, and `--time-limit` gives it a deadline.

use std::sync::LazyLock;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::output::warn;
use crate::base::{Monitor, Status};

/// It has no deadline. Output waits under this one, since a time limit is no reason to cut an
/// answer short for a slow reader.
pub static PROCESS: LazyLock<Monitor> = LazyLock::new(Monitor::default);

/// Starts the clock, and makes Ctrl-C and SIGTERM cancel the work.
///
/// SIGHUP is left alone, so that `nohup` keeps working. A second signal does no more than the
/// first, since `timeout` sends each one twice.
pub fn start(limit: Option<Duration>) -> Monitor {
    for signal in [SIGINT, SIGTERM] {
        if let Err(error) = signal_hook::flag::register(signal, PROCESS.cancellation_flag()) {
            warn(format_args!(
                "a signal will not save the best answer so far: {error}"
            ));
        }
    }
    match limit {
        Some(limit) => PROCESS.with_time_limit(limit),
        None => PROCESS.clone(),
    }
}

/// Says why a search fell short of its gap, if it did. `kept` describes what it has.
pub fn explain(status: Status, failure: Option<&str>, kept: &str) {
    if let Some(failure) = failure {
        warn(format_args!(
            "a fault in menusmith ended the search; please report it: {failure}"
        ));
    }
    let cause = match status {
        Status::Complete | Status::Running => return,
        Status::TimeLimit | Status::Cancelled => "stopped before the gap was reached",
        Status::SizeLimit => "the gap needs a proof past the limits on its size",
        Status::Failed => "the gap was not reached",
    };
    warn(format_args!("{cause}; {kept}"));
}

/// The JSON field `status`, which is there only if the work fell short.
pub fn unless_complete(status: Status) -> Option<Status> {
    (status != Status::Complete).then_some(status)
}
