//! The process's monitor: signals cancel it, and `--time-limit` gives it a deadline.

use std::fmt::Display;
use std::sync::LazyLock;
use std::time::Duration;

use signal_hook::consts::SIGTERM;

use super::output::warn;
use crate::base::Monitor;

/// It has no deadline. Output waits under this one, since a time limit is no reason to cut an
/// answer short for a slow reader.
pub static PROCESS: LazyLock<Monitor> = LazyLock::new(Monitor::default);

/// Starts the clock, and makes Ctrl-C and SIGTERM cancel the work.
///
/// SIGHUP is left alone, so that `nohup` keeps working. So is a SIGINT that is ignored, as it is
/// in a script's background jobs. A second signal does no more than the first, since `timeout`
/// sends each one twice.
pub fn start(limit: Option<Duration>) -> Monitor {
    let complain = |error: &dyn Display| {
        warn(format_args!(
            "a signal will not save the best answer so far: {error}"
        ));
    };
    match ctrlc::try_set_handler(|| PROCESS.cancel()) {
        Ok(()) | Err(ctrlc::Error::MultipleHandlers) => {}
        Err(error) => complain(&error),
    }
    if let Err(error) = signal_hook::flag::register(SIGTERM, PROCESS.cancellation_flag()) {
        complain(&error);
    }

    match limit {
        Some(limit) => PROCESS.with_time_limit(limit),
        None => PROCESS.clone(),
    }
}
