//! Chooses the spite that guarantees most, over a horizon or against types with some slack.
//!
//! More spite lowers the value in the limit, by about E. With less, the learner's own error of about
//! 1/√T and the types' slack D cost it (1/√T + D) / E. Every spite gives a certified guarantee, so the
//! search needs only to be good.
//!
//! The benchmark `families`, in its horizon, would show a change in the tuned numbers here.

use super::solution::Work;
use super::{Beside, Options, Solution, bounds};
use crate::base::number::Rational;
use crate::base::{Error, Result, Status};
use crate::check::Class;
use crate::game::Game;

/// The spite is at most 2 to this power times the ratio of the ranges. The types' own payoffs are
/// then under 2% of the spiteful ones, and more changes little.
const MOST_DOUBLINGS: i64 = 6;
/// It is at least that ratio over 2 to this power. Only a slack of about 4^-40 ranges would ask for less.
const MOST_HALVINGS: i64 = 40;
/// The moves' rounding costs about 2^-30 a round, so no search starts below the root of that.
const LOWEST_START: i64 = -15;
/// Halving ends after this many steps with no gain, since the guarantee is only roughly concave.
const PATIENCE: u32 = 2;
/// Tried in turn on the best spite so far, to land between two powers of two.
const REFINEMENTS: [(i64, i64); 4] = [(3, 2), (3, 4), (9, 8), (7, 8)];

/// Solves under some ten spites, and keeps the one that guarantees most. One time limit covers them all.
pub(super) fn solve(game: &Game, options: &Options) -> Result<Solution> {
    expect_a_choice(options)?;
    let exponents = Exponents::of(game, options);
    let first = options
        .clone()
        .spite(Rational::power_of_two(exponents.start));
    let mut search = SpiteSearch {
        game,
        options,
        best: bounds(game, &first, Beside::Nothing)?,
    };
    if let Err(status) = search.run(&exponents) {
        search.best.cut_short(Work::ChoosingSpite, status);
    }

    // A spite that was stopped may have published its own stages since.
    options.effort().monitor.publish(search.best.clone());
    Ok(search.best)
}

fn expect_a_choice(options: &Options) -> Result<()> {
    let refusal = match (options.horizon, &options.opponent_slack) {
        (Some(0), _) => "the horizon must be at least 1 round",
        (_, Some(slack)) if slack.is_negative() => {
            let slack = slack.to_readable();
            return Err(Error::input(format!("the slack is negative: {slack}")));
        }
        (Some(_), _) if options.spite.is_some() => {
            "a horizon chooses the spite, so none may be given"
        }
        _ if options.spite.is_some() => "a slack chooses the spite, so none may be given",
        (Some(_), None) if options.class == Class::Fixed => {
            "a fixed mix needs no horizon: under any spite, its value holds over every number of rounds"
        }
        (None, Some(slack)) if slack.is_zero() => {
            "with a slack of 0 and no horizon, no spite is best, since less is always better; \
             give a positive slack, a horizon or a spite"
        }
        _ => return Ok(()),
    };
    Err(Error::input(refusal))
}

/// The powers of two among which the spite is sought.
struct Exponents {
    lowest: i64,
    start: i64,
    highest: i64,
}

impl Exponents {
    fn of(game: &Game, options: &Options) -> Self {
        let slack = options.opponent_slack.clone().unwrap_or_default();
        let theirs = game.payoff_range().max(slack.clone());
        let ours = game.reward_range();
        let unit = if theirs.is_zero() || ours.is_zero() {
            0
        } else {
            (&theirs / ours).log2()
        };

        // In units that make the ranges equal, the costs balance near T^(-1/4), or near √D.
        let for_horizon = options.horizon.map(|rounds| -i64::from(rounds.ilog2() / 4));
        let for_slack = slack.is_positive().then(|| (slack / theirs).log2() / 2);
        let start = for_horizon.max(for_slack).unwrap_or(0).max(LOWEST_START);
        Self {
            lowest: unit - MOST_HALVINGS,
            start: unit + start,
            highest: unit + MOST_DOUBLINGS,
        }
    }
}

struct SpiteSearch<'a> {
    game: &'a Game,
    options: &'a Options,
    best: Solution,
}

fn guaranteed(solution: &Solution) -> &Rational {
    &solution
        .guarantee()
        .expect("the options ask for one")
        .guaranteed
}

/// What came of one more spite.
#[derive(PartialEq)]
enum Trial {
    Better,
    NoBetter,
    /// No larger spite can be better either, since the value never rises with the spite.
    TooSpiteful,
}

impl SpiteSearch<'_> {
    /// Goes through the powers of two both ways from the start. The error says what stopped it.
    fn run(&mut self, exponents: &Exponents) -> Result<(), Status> {
        let mut misses = 0;
        let mut exponent = exponents.start;
        while misses < PATIENCE && exponent > exponents.lowest {
            exponent -= 1;
            match self.try_spite(Rational::power_of_two(exponent))? {
                Trial::Better => misses = 0,
                Trial::NoBetter | Trial::TooSpiteful => misses += 1,
            }
        }

        for exponent in exponents.start + 1..=exponents.highest {
            if self.try_spite(Rational::power_of_two(exponent))? == Trial::TooSpiteful {
                break;
            }
        }

        for (above, below) in REFINEMENTS {
            let best = self.best.spite().expect("it has a spite");
            self.try_spite(best * Rational::new(above, below))?;
        }
        Ok(())
    }

    fn try_spite(&mut self, spite: Rational) -> Result<Trial, Status> {
        let monitor = self.options.effort().monitor;
        let stop = || monitor.stopped().map_or(Ok(()), Err);
        stop()?;

        let Ok(found) = bounds(
            self.game,
            &self.options.clone().spite(spite),
            Beside::Nothing,
        ) else {
            // Unless it was stopped, this spite is past a limit or cannot meet a gap of 0.
            stop()?;
            return Ok(Trial::NoBetter);
        };
        let was_cut_short = found.status() != Status::Complete;

        let trial = if *guaranteed(&found) > *guaranteed(&self.best) {
            self.best = found;
            Trial::Better
        } else if *found.upper() <= *guaranteed(&self.best) {
            Trial::TooSpiteful
        } else {
            Trial::NoBetter
        };
        monitor.publish(self.best.clone());
        if was_cut_short {
            stop()?;
        }
        Ok(trial)
    }
}
