//! The solve that `solve` and `play` share.

use super::arguments::{ProblemFlags, ReadingFlags};
use super::output::warn;
use super::{progress, stopping};
use crate::base::{Monitor, Result, Status};
use crate::game::Game;
use crate::report::Findings;
use crate::solve::{Options, solve};

/// A game, and how it is to be solved but for the spite.
pub struct Request<'a> {
    game: &'a Game,
    problem: &'a ProblemFlags,
    options: Options,
    monitor: &'a Monitor,
}

impl<'a> Request<'a> {
    pub fn new(
        game: &'a Game,
        problem: &'a ProblemFlags,
        reading: &ReadingFlags,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        Ok(Self {
            game,
            problem,
            options: problem.options(game, reading, monitor)?,
            monitor,
        })
    }

    pub fn commit(&self) -> Result<Findings> {
        let findings = progress::showing(self.monitor, || self.solve())?;
        if !findings.solution.is_playable() {
            warn(
                "the opponent has one action, so it cannot pick from a menu; no algorithm is \
                 shown to reach this value",
            );
        }
        Ok(findings)
    }

    fn solve(&self) -> Result<Findings> {
        let options = match &self.problem.spite {
            Some(spite) => self.options.clone().spite(spite.clone()),
            None => self.options.clone(),
        };
        Findings::solve(self.game, &options, self.problem.horizon)
    }

    /// Adds the paper's value to a commitment under spite. That one is done, so a failure here
    /// costs only the comparison.
    pub fn compare(&self, findings: &mut Findings) {
        if findings.solution.spite().is_none() {
            return;
        }
        let plain = progress::showing(self.monitor, || solve(self.game, &self.options));

        let fell_short = !plain.as_ref().is_ok_and(|plain| plain.is_complete());
        if let Some(status) = self.monitor.stopped().filter(|_| fell_short) {
            findings.status = status;
        }
        match plain {
            Ok(plain) => findings.without_spite = Some(plain),
            Err(error) => warn(format_args!("the value without spite is left out: {error}")),
        }
    }
}

impl Findings {
    /// Warns if the work fell short. `kept` describes what there is.
    pub fn warn_if_short(&self, kept: &str) {
        let solution = &self.solution;
        stopping::explain(solution.status(), solution.failure(), kept);

        if solution.is_complete() && self.status != Status::Complete {
            let cut_short = match &self.horizon {
                Some(horizon) if horizon.status() != Status::Complete => "every spite was tried",
                _ => "the value without spite was settled",
            };
            warn(format_args!(
                "stopped before {cut_short}; what is printed holds"
            ));
        }
    }
}
