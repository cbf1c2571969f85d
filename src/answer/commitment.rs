//! The best commitment, with all that is worked out beside it.

use serde::{Deserialize, Serialize};

use super::Explanation;
use crate::base::{Error, Monitor, Result, Status};
use crate::game::Game;
use crate::learn::Horizon;
use crate::solve::solution::Work;
use crate::solve::{Beside, Options, SavedSolution, Solution, solve, solve_with};

/// A [`Solution`], with its horizon and its value without spite. Cloning is cheap.
#[derive(Debug, Clone)]
pub struct Commitment {
    solution: Solution,
    horizon: Option<Horizon>,
    /// The paper's optimum, or why it was not found. It is sought only under spite.
    pub(crate) without_spite: Option<Result<Solution>>,
    explanation: Option<Explanation>,
}

/// Finds the best learning algorithm of a class to commit to, and has the checker verify it.
///
/// It does what `menusmith solve` does. With a `horizon`, it solves under some ten spites, and
/// keeps the one that guarantees most over that many rounds. Under spite it solves once more
/// without, to show what the spite costs. One time limit covers all of that.
///
/// The answer is exact for [`Algorithm1`](crate::Class::Algorithm1), for
/// [`Fixed`](crate::Class::Fixed) unless a gap is given, and for
/// [`NoRegret`](crate::Class::NoRegret) and [`NoSwapRegret`](crate::Class::NoSwapRegret) unless
/// there are several types and one tells equal rows of the learner's matrix apart. Otherwise its
/// bounds are within the gap. If the search ends early, it returns the best certified bounds, and
/// [`Commitment::status`] says why.
///
/// A crowd of types gets an enclosure early, which then narrows. If a gap is given, its search ends
/// there in every class, with an assignment that may be dominated.
///
/// Of the optimal assignments it returns one that is not dominated: no other earns the learner as
/// much from every type, and more from one. Where the proof needs a cover, that is among the
/// assignments under the caps that were proved. After a stop it may be dominated, and its status says so.
///
/// # Errors
/// [`Error::Input`] if the game is too large to solve, the priors do not fit it, the gap is
/// negative, a gap of 0 has no time limit and is not met at once, or the spite is not positive.
/// Also if a slack is not positive, or comes with a spite. With a horizon, also if there are no
/// rounds, the options have a spite, or the class is `Fixed` and they have no slack.
/// [`Error::Interrupted`] if it is stopped before any bound is certified.
pub fn commit(game: &Game, options: &Options, horizon: Option<u64>) -> Result<Commitment> {
    let options = options.started();
    let solution = solve(game, &options.clone().over_horizon(horizon))?;
    let mut commitment = Commitment::from(solution);
    if commitment.solution.spite().is_none() {
        return Ok(commitment);
    }

    // The commitment is done, so a failure here costs only the comparison with it.
    let monitor = options.effort().monitor;
    let unspiteful = options.monitor(&monitor.unpublished()).without_spite();
    let plain = solve_with(game, &unspiteful, Beside::Nothing);
    if let Ok(plain) = &plain {
        plain.share_baseline(&commitment.solution);
    }

    let is_settled = plain
        .as_ref()
        .is_ok_and(|plain| plain.status() == Status::Complete);
    if let Some(status) = monitor.stopped().filter(|_| !is_settled) {
        commitment
            .solution
            .cut_short(Work::SolvingWithoutSpite, status);
    }
    commitment.without_spite = Some(plain);
    Ok(commitment)
}

impl From<Solution> for Commitment {
    fn from(solution: Solution) -> Self {
        Self {
            horizon: Horizon::of(&solution),
            solution,
            without_spite: None,
            explanation: None,
        }
    }
}

impl From<Horizon> for Commitment {
    fn from(horizon: Horizon) -> Self {
        horizon.solution().clone().into()
    }
}

#[derive(Serialize, Deserialize)]
struct SavedCommitment {
    solution: SavedSolution,
    without_spite: Option<SavedSolution>,
}

impl Commitment {
    /// As [`commit`], but with no baseline and no second solve, which a play has no use for.
    pub(crate) fn alone(game: &Game, options: &Options, horizon: Option<u64>) -> Result<Self> {
        solve_with(
            game,
            &options.clone().over_horizon(horizon),
            Beside::Nothing,
        )
        .map(Self::from)
    }

    /// The certified answer.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The guarantee over the horizon, if a horizon chose the spite.
    pub fn horizon(&self) -> Option<&Horizon> {
        self.horizon.as_ref()
    }

    /// The paper's optimum, if the commitment is under spite and that optimum was found.
    pub fn without_spite(&self) -> Option<&Solution> {
        self.without_spite.as_ref()?.as_ref().ok()
    }

    /// The explanation, if [`Self::explained`] has added it.
    pub fn explanation(&self) -> Option<&Explanation> {
        self.explanation.as_ref()
    }

    /// [`Status::Complete`] if all was done, and else why the work ended. The bounds hold anyway.
    pub fn status(&self) -> Status {
        self.solution.status()
    }

    /// Records that a stop cut some work beside the answer short.
    pub(crate) fn cut_short(&mut self, work: Work, status: Status) {
        self.solution.cut_short(work, status);
    }

    /// Adds the explanation, as `--explain` does. In the text it takes the place of the profiles.
    ///
    /// # Errors
    /// As for [`Solution::explain_with`].
    pub fn explained(mut self, monitor: &Monitor) -> Result<Self> {
        let explanation = self.solution.explain_with(monitor)?;
        if let Some(status) = explanation.stop() {
            self.cut_short(Work::Presenting, status);
        }
        Ok(Self {
            explanation: Some(explanation),
            ..self
        })
    }

    /// Text from which [`Self::restore`] rebuilds it in another process, without its explanation.
    /// The text is for one release; to keep a result, save its certificate.
    pub fn save(&self) -> String {
        let saved = SavedCommitment {
            solution: self.solution.save(),
            without_spite: self.without_spite().map(Solution::save),
        };
        serde_json::json!(saved).to_string()
    }

    /// Rebuilds a saved commitment, and checks its certificates again.
    ///
    /// # Errors
    /// If the text is not from [`Self::save`], or the monitor stops the check.
    pub fn restore(text: &str, monitor: &Monitor) -> Result<Self> {
        let saved: SavedCommitment = serde_json::from_str(text)
            .map_err(|cause| Error::input(format!("this is not a saved solution: {cause}")))?;
        let solution = saved.solution.restore(monitor)?;

        let plain = saved.without_spite.map(|plain| plain.restore(monitor));
        let plain = plain.transpose()?;
        if plain
            .as_ref()
            .is_some_and(|plain| !is_without_spite(plain, &solution))
        {
            return Err(Error::input(
                "the saved value without spite answers another question",
            ));
        }

        Ok(Self {
            without_spite: plain.map(Ok),
            ..solution.into()
        })
    }
}

fn is_without_spite(plain: &Solution, spiteful: &Solution) -> bool {
    plain.spite().is_none()
        && plain.game() == spiteful.game()
        && plain.class() == spiteful.class()
        && plain.objective() == spiteful.objective()
}
