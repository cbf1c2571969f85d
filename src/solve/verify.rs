//! The checker under a monitor. It lies outside `check`, which knows nothing of the solver.

use crate::base::number::Rational;
use crate::base::{Halt, Monitor, Result};
use crate::check::certificate::File;
use crate::check::{self, Certificate, Claim, Failure, LearnerBounds, Watch, check_watched};

/// As [`check`](crate::check()), until the monitor stops it. `Acceptance::of` supersedes this.
#[doc(hidden)]
pub fn check_with(certificate: &Certificate, monitor: &Monitor) -> Result<Claim> {
    Ok(verify(certificate, None, monitor)?)
}

/// As [`check_for`](crate::check_for), until the monitor stops it. `Acceptance::of` supersedes this.
#[doc(hidden)]
pub fn check_for_with(
    certificate: &Certificate,
    game_json: &str,
    monitor: &Monitor,
) -> Result<Claim> {
    Ok(verify(certificate, Some(game_json), monitor)?)
}

/// Checks the solver's own certificate.
pub(crate) fn certify(certificate: &Certificate, monitor: &Monitor) -> Result<Claim, Halt> {
    on_own_proof(monitor, |watch| check_watched(certificate, None, watch))
}

/// The most that the solver's own certificate may claim as `guaranteed`.
pub(super) fn most_guaranteed(file: &File, monitor: &Monitor) -> Result<Rational, Halt> {
    let most = on_own_proof(monitor, |watch| check::most_guaranteed(file, watch))?;
    Ok(Rational::from(&most))
}

/// The bounds that the learner of an accepted certificate keeps.
pub(crate) fn learner_bounds(file: &File, monitor: &Monitor) -> Result<LearnerBounds, Halt> {
    watched(monitor, |watch| check::learner_bounds(file, watch))
}

fn verify(
    certificate: &Certificate,
    game_json: Option<&str>,
    monitor: &Monitor,
) -> Result<Claim, Halt> {
    watched(monitor, |watch| {
        check_watched(certificate, game_json, watch)
    })
}

/// The work that the solver's proof is about is done, so a stop gives the checker grace.
fn on_own_proof<T>(
    monitor: &Monitor,
    rule: impl FnOnce(Watch) -> Result<T, Failure>,
) -> Result<T, Halt> {
    watched(&monitor.with_grace(), rule).map_err(|halt| match halt {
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

fn watched<T>(
    monitor: &Monitor,
    rule: impl FnOnce(Watch) -> Result<T, Failure>,
) -> Result<T, Halt> {
    let must_stop = || monitor.poll().is_err();
    rule(Watch(&must_stop)).map_err(|failure| match failure {
        Failure::Rejected(rejection) => Halt::Rejected(rejection),
        Failure::Stopped => Halt::Stopped(monitor.poll().expect_err("a stop is for good")),
    })
}
