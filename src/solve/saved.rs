//! A solution on its way to another process. What its certificate says is read from that again.

use serde::{Deserialize, Serialize};

use super::master::Assignment;
use super::pieces::Baseline;
use super::question::Question;
use super::solution::Unfinished;
use super::{Solution, Stage};
use crate::base::number::Rational;
use crate::base::{Ending, Error, Monitor, Result, Status};
use crate::check::certificate::Number;
use crate::check::{Certificate, Claim};
use crate::game::menu::caps_of;
use crate::game::{Game, Objective, Profile};
use crate::solve::{Options, check_with};

#[derive(Serialize, Deserialize)]
pub(crate) struct SavedSolution {
    certificate: String,
    objective: Objective,
    baseline: Option<Baseline>,
    unfinished: Option<Unfinished>,
    history: Vec<Stage>,
    gap: Rational,
    status: Status,
    failure: Option<String>,
}

impl Solution {
    pub(crate) fn save(&self) -> SavedSolution {
        SavedSolution {
            certificate: self.certificate().to_json(),
            objective: self.objective().clone(),
            baseline: self.baseline().cloned(),
            unfinished: self.unfinished,
            history: self.history.clone(),
            gap: self.gap.clone(),
            status: self.status(),
            failure: self.failure().map(String::from),
        }
    }
}

impl SavedSolution {
    pub fn restore(self, monitor: &Monitor) -> Result<Solution> {
        let certificate = Certificate::from_json(&self.certificate)?;
        let claim = check_with(&certificate, monitor)?;
        let file = certificate.file();
        if !self.ends_at(&claim) || file.objective != Some(self.objective.record()) {
            return Err(Error::input(
                "the saved solution does not say what its certificate does",
            ));
        }

        let given = Game::from_record(&file.game, monitor)?;
        let mut options = Options::default()
            .class(file.class)
            .objective(self.objective);
        options.spite = file.spite.as_ref().map(Number::value).transpose()?;

        let capped = given.with_spite(options.spite.as_ref(), monitor)?;
        let profiles = Profile::all_from_record(file, &capped, monitor)?;
        let earnings = profiles.iter().zip(given.rewards());
        let assignment = Assignment {
            earnings: earnings
                .map(|(profile, reward)| profile.value(reward))
                .collect(),
            caps: caps_of(&capped, &profiles)?,
            profiles,
        };

        let question = Question {
            given: &given,
            options: &options,
            gap: self.gap,
        };
        let solution = question.accepted(certificate, &claim, assignment, self.history);
        if let Some(baseline) = self.baseline {
            solution.certified.baseline.get_or_init(|| baseline);
        }
        Ok(Solution {
            ending: Ending::with_status(self.status, self.failure),
            unfinished: self.unfinished,
            ..solution
        })
    }

    fn ends_at(&self, claim: &Claim) -> bool {
        let (Claim::Enclosure { lower, upper, .. } | Claim::UnderSpite { lower, upper, .. }) =
            claim
        else {
            return false;
        };
        let last = self.history.last();
        last.is_some_and(|stage| stage.lower == lower.into() && stage.upper == upper.into())
    }
}
