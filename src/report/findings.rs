//! What is said of a value: what the certificate proves, what that assumes, and what stands beside
//! it unproved. The terminal and the page share it.

use super::words::{NamedValue, Style, across_types, brief, enclosure, row};
use crate::base::number::{Rational, Rounding};
use crate::base::{Result, Status, counted};
use crate::check::Class;
use crate::game::Game;
use crate::learn::{Horizon, solve_for_horizon};
use crate::solve::{Options, Solution, solve};

/// The significant digits of a bound whose exact value would tell the reader nothing more.
pub const BOUND_DIGITS: usize = 6;

/// What a certificate of `solve` proves.
pub struct Bounds {
    pub class: Class,
    pub lower: Rational,
    pub upper: Rational,
    pub spite: Option<Rational>,
    pub playable: bool,
}

/// Exactly, or as an enclosure.
fn optimum(lower: &Rational, upper: &Rational, style: Style) -> String {
    if lower == upper {
        let value = style(lower);
        // What is written may be only the first digits of the exact value.
        let remark = if value.starts_with('≈') {
            ", known exactly"
        } else {
            " (exact)"
        };
        value + remark
    } else {
        enclosure(lower, upper)
    }
}

impl Bounds {
    pub fn of(solution: &Solution) -> Self {
        Self {
            class: solution.class(),
            lower: solution.lower().clone(),
            upper: solution.upper().clone(),
            spite: solution.spite().cloned(),
            playable: solution.is_playable(),
        }
    }

    pub fn rows(&self, style: Style) -> Vec<NamedValue> {
        let Self { lower, upper, .. } = self;
        let optimum = optimum(lower, upper, style);

        if let Some(spite) = &self.spite {
            let name = if self.playable {
                "Guaranteed in the limit"
            } else {
                "On the menu only"
            };
            return vec![
                row("Spite", style(spite)),
                row(name, style(lower)),
                row("Best against spiteful types", optimum),
            ];
        }

        let name = if self.playable {
            "Optimal value"
        } else {
            "Best menu, not playable"
        };
        let mut rows = vec![row(name, optimum)];
        if lower != upper {
            rows.push(row("This menu earns at least", style(lower)));
            rows.push(row("Nothing in the class beats", style(upper)));
        }
        rows
    }

    /// A sentence each. `remedy` ends the one on ties.
    pub fn assumptions(&self, remedy: &str) -> Vec<String> {
        let mut sentences = Vec::new();
        if !self.playable {
            sentences.push(
                "The opponent has one action and cannot pick from a menu, so no algorithm is shown to earn this.".into(),
            );
        }

        let Some(spite) = &self.spite else {
            sentences.push(format!(
                "The value assumes that each type breaks ties in the learner's favour{remedy}."
            ));
            return sentences;
        };
        if self.playable {
            let rate = brief(&(Rational::ONE / spite));
            let following = match self.class {
                Class::Fixed => "its response",
                _ => "following its schedule",
            };
            sentences.push(format!("The guarantee holds against any type that does as well as by {following}, however it breaks ties."));
            sentences.push(format!(
                "For each 1 that a type gives up, it can cost the learner at most {rate}."
            ));
        }
        sentences.push(format!(
            "Spiteful types would pay {} to cost the learner 1. The best against them is no upper bound for the true types.",
            brief(spite)
        ));
        sentences
    }
}

/// Who reads it, and so whether advice names flags or keywords.
#[derive(Clone, Copy)]
pub enum Audience {
    Shell,
    Python,
}

/// A commitment, with what else was worked out about it.
pub struct Findings {
    pub solution: Solution,
    /// If one chose the spite.
    pub horizon: Option<Horizon>,
    /// The paper's optimum, if the commitment is under spite.
    pub without_spite: Option<Solution>,
    pub status: Status,
    pub audience: Audience,
}

impl Findings {
    pub const BESIDE: &str = "Not in the certificate";

    /// With a number of `rounds`, that horizon chooses the spite.
    pub fn solve(game: &Game, options: &Options, rounds: Option<u64>) -> Result<Self> {
        let horizon = rounds
            .map(|rounds| solve_for_horizon(game, options, rounds))
            .transpose()?;
        let solution = match &horizon {
            Some(horizon) => horizon.solution().clone(),
            None => solve(game, options)?,
        };
        Ok(Self {
            status: horizon.as_ref().map_or(solution.status(), Horizon::status),
            solution,
            horizon,
            without_spite: None,
            audience: Audience::Shell,
        })
    }

    pub fn certified(&self, style: Style) -> Vec<NamedValue> {
        Bounds::of(&self.solution).rows(style)
    }

    pub fn assumptions(&self) -> Vec<String> {
        let remedy = match (self.audience, self.solution.class()) {
            (Audience::Shell, Class::Fixed) => "--spite",
            (Audience::Shell, _) => "--spite or --horizon",
            (Audience::Python, Class::Fixed) => "a spite",
            (Audience::Python, _) => "a spite or a horizon",
        };
        Bounds::of(&self.solution).assumptions(&format!("; {remedy} does without that"))
    }

    /// The guarantee over the horizon, and what it rests on.
    pub fn guarantee(&self) -> Option<[String; 2]> {
        let horizon = self.horizon.as_ref()?;
        let rounds = counted(horizon.rounds(), "round");
        let least = horizon
            .guaranteed()
            .to_decimal(BOUND_DIGITS, Rounding::Down);
        let how = across_types(self.solution.objective());
        Some([
            format!(
                "Over {rounds} it earns at least {least} a round {how}, \
                 if each type does as well as by following."
            ),
            "That figure rests on the learner's bounds in docs/learners.md, \
             as well as on the certificate."
                .into(),
        ])
    }

    /// The figures under [`Self::BESIDE`].
    pub fn beside(&self, style: Style) -> Vec<NamedValue> {
        let lower = self.solution.lower();
        let mut rows = Vec::new();

        if let Some(plain) = &self.without_spite {
            let most_lost = plain.upper() - lower;
            let cost = if plain.is_exact() {
                style(&most_lost)
            } else {
                format!(
                    "at most {}",
                    most_lost.to_decimal(BOUND_DIGITS, Rounding::Up)
                )
            };
            let value = optimum(plain.lower(), plain.upper(), style);
            rows.push(row("The paper's value, with friendly ties", value));
            rows.push(row("Cost of the spite", cost));
        }

        let baseline = self.solution.no_swap_regret();
        let name = match self.solution.spite() {
            None => "The no-swap-regret menu M_NSR earns",
            Some(_) => "The menu M_NSR, with friendly ties",
        };
        rows.push(row(name, style(baseline)));
        rows.push(row("This menu's gain over it", style(&(lower - baseline))));
        rows
    }
}
