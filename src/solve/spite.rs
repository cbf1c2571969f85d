//! Chooses the spite for a number of rounds.
//!
//! More spite lowers the value in the limit, by about E. Less lets the learner's slack of about
//! 1/√T cost it 1/(E √T). Every spite gives a true guarantee, so the search needs only to be good.

use super::Committed;
use crate::base::number::Rational;
use crate::base::{Error, Monitor, Result, Status};
use crate::check::Class;
use crate::game::Game;
use crate::solve::{Options, Solution, solve_beside};

/// The spite is at most 2 to this power times the ratio of the ranges. The types' own payoffs are
/// then under 2% of the spiteful ones, and more changes little.
const MOST_DOUBLINGS: i64 = 6;
/// Halving ends after this many steps with no gain, since the guarantee is only roughly concave.
const PATIENCE: u32 = 2;
/// Tried in turn on the best spite so far, to land between two powers of two.
const REFINEMENTS: [(i64, i64); 4] = [(3, 2), (3, 4), (9, 8), (7, 8)];

/// A commitment under the best spite that was found for a number of rounds.
#[derive(Debug, Clone)]
pub struct Horizon {
    solution: Solution,
    rounds: u64,
    guaranteed: Rational,
    status: Status,
}

impl Horizon {
    /// Works out what a solution under spite guarantees.
    pub(crate) fn of(
        solution: Solution,
        rounds: u64,
        status: Status,
        monitor: &Monitor,
    ) -> Result<Self> {
        let learner = Committed::of_accepted(solution.certificate(), monitor)?;
        let Some(earnings) = learner.least_earnings(rounds) else {
            return Err(Error::input(
                "a commitment with no spite guarantees nothing over a horizon",
            ));
        };
        Ok(Self {
            guaranteed: solution.objective().value(solution.game(), &earnings)?,
            solution,
            rounds,
            status,
        })
    }

    /// The commitment. [`Solution::spite`] is the spite that was chosen.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The number of rounds.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// The objective at [`Committed::least_earnings`]: what the learner averages over these rounds,
    /// at least, if each type does as well as by following its schedule.
    ///
    /// It rests on the bounds in `docs/learners.md`, as well as on the certificate.
    pub fn guaranteed(&self) -> &Rational {
        &self.guaranteed
    }

    /// Why the search ended. The guarantee holds whatever this is.
    pub fn status(&self) -> Status {
        self.status
    }
}

/// Solves under some ten spites, and keeps the one that guarantees most over `rounds` rounds.
/// One time limit covers them all.
///
/// ```
/// use menusmith::learn::solve_for_horizon;
/// use menusmith::{Game, Options, Rational};
///
/// let game = Game::from_json(
///     r#"{"learner": [[0, 3], [7.1, 2.1], [7, 1]], "types": [{"payoff": [[0, 1], [0, 1], [3, 0]]}]}"#,
/// )?;
/// let found = solve_for_horizon(&game, &Options::default(), 10_000)?;
/// assert!(*found.guaranteed() > Rational::new(66, 10));
/// # Ok::<(), menusmith::Error>(())
/// ```
///
/// # Errors
/// As for [`solve`](crate::solve), and if there are no rounds, the options have a spite, or the class
/// is [`Class::Fixed`].
pub fn solve_for_horizon(game: &Game, options: &Options, rounds: u64) -> Result<Horizon> {
    if rounds == 0 {
        return Err(Error::input("the horizon must be at least 1 round"));
    }
    if options.spite.is_some() {
        return Err(Error::input(
            "a horizon chooses the spite, so none may be given",
        ));
    }

    if options.class == Class::Fixed {
        return Err(Error::input(
            "a fixed mix needs no horizon: under any spite, its value holds over every number of rounds",
        ));
    }

    // The two costs balance near T^(-1/4), in units that make the ranges equal.
    let unit = log2_of_range_ratio(game);
    let start = unit - i64::from(rounds.ilog2() / 4);

    let setting = HorizonProblem {
        game,
        options: options.started(),
        rounds,
    };
    let best = setting.candidate(Rational::power_of_two(start), None)?;
    let mut search = SpiteSearch { setting, best };
    if let Err(status) = search.run(start, unit + MOST_DOUBLINGS) {
        search.best.status = status;
    }
    // A spite that was stopped may have published its own stages since.
    options
        .effort()
        .monitor
        .publish(search.best.solution.clone());
    Ok(search.best)
}

/// Of the types' widest range over the learner's, roughly.
fn log2_of_range_ratio(game: &Game) -> i64 {
    let theirs = game.payoff_range();
    let ours = game.reward_range();
    if theirs.is_zero() || ours.is_zero() {
        return 0;
    }
    (theirs / ours).log2()
}

struct HorizonProblem<'a> {
    game: &'a Game,
    options: Options,
    rounds: u64,
}

impl HorizonProblem<'_> {
    fn candidate(&self, spite: Rational, earlier: Option<&Solution>) -> Result<Horizon> {
        let options = self.options.clone().spite(spite);
        let solution = solve_beside(self.game, &options, earlier)?;

        let monitor = options.effort().monitor.with_grace();
        let status = solution.status();
        Horizon::of(solution, self.rounds, status, &monitor)
    }
}

struct SpiteSearch<'a> {
    setting: HorizonProblem<'a>,
    best: Horizon,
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
    /// Goes through the powers of two from the exponent `start`. The error says what stopped it.
    fn run(&mut self, start: i64, highest: i64) -> Result<(), Status> {
        let mut misses = 0;
        let mut exponent = start;
        while misses < PATIENCE {
            exponent -= 1;
            match self.try_spite(Rational::power_of_two(exponent))? {
                Trial::Better => misses = 0,
                Trial::NoBetter | Trial::TooSpiteful => misses += 1,
            }
        }

        for exponent in start + 1..=highest {
            if self.try_spite(Rational::power_of_two(exponent))? == Trial::TooSpiteful {
                break;
            }
        }

        for (above, below) in REFINEMENTS {
            let best = self.best.solution.spite().expect("it has a spite");
            self.try_spite(best * Rational::new(above, below))?;
        }
        Ok(())
    }

    fn try_spite(&mut self, spite: Rational) -> Result<Trial, Status> {
        let monitor = self.setting.options.effort().monitor;
        let stop = || monitor.stopped().map_or(Ok(()), Err);
        stop()?;

        let Ok(found) = self.setting.candidate(spite, Some(&self.best.solution)) else {
            // Unless it was stopped, this spite is past a limit or cannot meet a gap of 0.
            stop()?;
            return Ok(Trial::NoBetter);
        };
        let was_cut_short = !found.solution.is_complete();

        let trial = if found.guaranteed > self.best.guaranteed {
            self.best = found;
            Trial::Better
        } else if *found.solution.upper() <= self.best.guaranteed {
            Trial::TooSpiteful
        } else {
            Trial::NoBetter
        };
        monitor.publish(self.best.solution.clone());
        if was_cut_short {
            stop()?;
        }
        Ok(trial)
    }
}
