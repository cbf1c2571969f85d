//! The checker under a monitor. It lies outside `check`, which knows nothing of the solver.

use crate::base::{Halt, Monitor, Result};
use crate::check::{Certificate, Claim, Failure, Watch, check_watched};

/// As [`check`](crate::check()), until the monitor stops it.
///
/// # Errors
/// [`Error::Rejected`](crate::Error::Rejected), or
/// [`Error::Interrupted`](crate::Error::Interrupted) if the certificate was not judged in time.
pub fn check_with(certificate: &Certificate, monitor: &Monitor) -> Result<Claim> {
    Ok(verify(certificate, None, monitor)?)
}

/// As [`check_for`](crate::check_for), until the monitor stops it.
///
/// # Errors
/// As for [`check_with`].
pub fn check_for_with(
    certificate: &Certificate,
    game_json: &str,
    monitor: &Monitor,
) -> Result<Claim> {
    Ok(verify(certificate, Some(game_json), monitor)?)
}

/// Checks the solver's own certificate. The work that it proves is done, so a stop gives it grace.
pub(crate) fn certify(certificate: &Certificate, monitor: &Monitor) -> Result<Claim, Halt> {
    verify(certificate, None, &monitor.with_grace()).map_err(|halt| match halt {
        // The proof was not judged, so the size of the game is at fault, and not the solver.
        Halt::Rejected(rejection) if rejection.is_unreadable() => {
            let detail = rejection.detail();
            Halt::TooLarge(format!(
                "the answer's certificate would be past a limit: {detail}"
            ))
        }
        other => other,
    })
}

fn verify(
    certificate: &Certificate,
    game_json: Option<&str>,
    monitor: &Monitor,
) -> Result<Claim, Halt> {
    let must_stop = || monitor.poll().is_err();
    check_watched(certificate, game_json, Watch(&must_stop)).map_err(|failure| match failure {
        Failure::Rejected(rejection) => Halt::Rejected(rejection),
        Failure::Stopped => Halt::Stopped(monitor.poll().expect_err("a stop is for good")),
    })
}
