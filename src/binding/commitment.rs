//! The answer of `solve`, with all that is said of it.

use serde::{Deserialize, Serialize};

use super::text_of;
use crate::answer::explanation::Explanation;
use crate::base::{Error, Monitor, Result, Status};
use crate::game::Game;
use crate::learn::Horizon;
use crate::report::{self, Audience, Findings, latex, text, words};
use crate::solve::{Options, SavedSolution, Solution};

/// A solution, and the horizon that chose its spite if one did.
pub struct Commitment(Findings);

/// Why a commitment works.
pub struct Explained {
    /// The field `explanation` of `solve --json`.
    pub facts: serde_json::Value,
    /// What `solve --explain` prints.
    pub text: String,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    solution: SavedSolution,
    rounds: Option<u64>,
    status: Status,
}

impl Commitment {
    /// With a number of `rounds`, that horizon chooses the spite.
    ///
    /// # Errors
    /// As for [`solve`](crate::solve) and [`solve_for_horizon`](crate::learn::solve_for_horizon).
    pub fn solve(game: &Game, options: &Options, rounds: Option<u64>) -> Result<Self> {
        Ok(Self(Findings {
            audience: Audience::Python,
            ..Findings::solve(game, options, rounds)?
        }))
    }

    /// The certified answer.
    pub fn solution(&self) -> &Solution {
        &self.0.solution
    }

    /// If one was given.
    pub fn horizon(&self) -> Option<&Horizon> {
        self.0.horizon.as_ref()
    }

    /// Why the work ended.
    pub fn status(&self) -> Status {
        self.0.status
    }

    /// What `solve` prints.
    pub fn text(&self) -> String {
        let mut lines = vec![words::game_line(self.solution().game())];
        lines.extend(text::of_solution(&self.0, None));
        text_of(&lines)
    }

    /// What `--latex` saves.
    pub fn latex(&self) -> String {
        latex::of_solution(&self.0)
    }

    /// What `--report` saves. Once the monitor stops it, the slow parts are left out.
    ///
    /// # Errors
    /// Only by a fault.
    pub fn page(&self, monitor: &Monitor) -> Result<String> {
        let explanation = Explanation::of(self.solution(), monitor)?;
        report::solution_page(&self.0, &explanation, None, monitor)
    }

    /// Once the monitor stops it, the part on hostile ties is left out.
    ///
    /// # Errors
    /// Only by a fault.
    pub fn explain(&self, monitor: &Monitor) -> Result<Explained> {
        let explanation = Explanation::of(self.solution(), monitor)?;
        Ok(Explained {
            text: text_of(&text::of_explanation(&explanation)).trim().into(),
            facts: serde_json::json!(explanation),
        })
    }

    /// As text that [`Self::restore`] reads.
    pub fn save(&self) -> String {
        let saved = Saved {
            solution: self.solution().save(),
            rounds: self.horizon().map(Horizon::rounds),
            status: self.status(),
        };
        serde_json::json!(saved).to_string()
    }

    /// Checks the certificate again.
    ///
    /// # Errors
    /// If the text is not from [`Self::save`], or the monitor stops it.
    pub fn restore(text: &str, monitor: &Monitor) -> Result<Self> {
        let saved: Saved = serde_json::from_str(text)
            .map_err(|cause| Error::input(format!("this is not a saved solution: {cause}")))?;
        let solution = saved.solution.restore(monitor)?;

        let horizon = saved
            .rounds
            .map(|rounds| Horizon::of(solution.clone(), rounds, saved.status, monitor));
        Ok(Self(Findings {
            solution,
            horizon: horizon.transpose()?,
            without_spite: None,
            status: saved.status,
            audience: Audience::Python,
        }))
    }
}
