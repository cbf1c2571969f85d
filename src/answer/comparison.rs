//! What each kind of learner earns in one game.

use serde::Serialize;

use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Error, Result, Status};
use crate::check::Class;
use crate::game::objective::{Weighting, worst_mean};
use crate::game::{Game, Objective};
use crate::solve::options::endless;
use crate::solve::pieces::Baseline;
use crate::solve::{Options, Solution, solve};

/// What each kind of learner earns in one game, if each type breaks ties in the learner's favour.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// The game.
    pub game: Game,
    /// What each learner maximises.
    pub objective: Objective,
    /// A standing for each contender. At least one has bounds.
    pub standings: Vec<Standing>,
}

/// A kind of learner.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Contender {
    /// The menu M_NSR.
    NoSwapRegret,
    /// The best algorithm of [`Class::NoRegret`].
    NoRegret,
    /// The best algorithm of [`Class::Fixed`].
    Fixed,
    /// The best algorithm of [`Class::General`].
    General,
    /// The best algorithm for each type alone.
    KnownType,
    /// The best algorithm of [`Class::NoSwapRegret`].
    BestNoSwapRegret,
}

const CONTENDERS: [Contender; 6] = [
    Contender::NoSwapRegret,
    Contender::NoRegret,
    Contender::Fixed,
    Contender::General,
    Contender::KnownType,
    Contender::BestNoSwapRegret,
];

/// What one contender earns.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// The kind of learner.
    pub contender: Contender,
    /// What it earns, unless there is no answer.
    pub bounds: Option<Enclosure>,
    /// Whether the bounds come from certificates that the checker accepted.
    pub certified: bool,
    /// As for [`Solution::is_playable`].
    pub playable: bool,
    /// Why the work on it ended.
    pub status: Status,
    /// Why it fell short, if a limit or a fault is the cause.
    pub cause: Option<String>,
}

/// Two bounds on a value. They print in a few digits, rounded outward.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Enclosure {
    /// The value is at least this.
    pub lower: Rational,
    /// The value is at most this.
    pub upper: Rational,
}

impl Enclosure {
    pub(crate) fn of(solution: &Solution) -> Self {
        Self {
            lower: solution.lower().clone(),
            upper: solution.upper().clone(),
        }
    }

    pub(crate) fn exactly(value: Rational) -> Self {
        Self {
            lower: value.clone(),
            upper: value,
        }
    }
}

impl Comparison {
    /// What one contender earns, unless there is no answer for it.
    pub fn bounds(&self, contender: Contender) -> Option<&Enclosure> {
        let mut standings = self.standings.iter();
        let standing = standings.find(|standing| standing.contender == contender)?;
        standing.bounds.as_ref()
    }

    /// The status of the first standing that fell short, or else [`Status::Complete`].
    pub fn status(&self) -> Status {
        let mut statuses = self.standings.iter().map(|standing| standing.status);
        let first_short = statuses.find(|status| *status != Status::Complete);
        first_short.unwrap_or(Status::Complete)
    }
}

/// Does what `menusmith compare` does: it solves for all contenders side by side, under one time
/// limit. The class of `options` is ignored.
///
/// # Errors
/// If the options have a spite or do not fit the game, or no contender has an answer.
pub fn compare(game: &Game, options: &Options) -> Result<Comparison> {
    if options.spite.is_some() || options.opponent_slack.is_some() {
        return Err(Error::input(
            "a comparison assumes ties in the learner's favour, so it takes no spite",
        ));
    }

    // Bad settings would fail every row alike.
    let weightings = options.objective.weightings(game)?;
    options.given_gap()?;
    if options.is_endless() {
        return Err(endless());
    }

    let monitor = options.effort().monitor;
    let contest = Contest {
        game,
        options: options.started().monitor(&monitor.unpublished()),
        weightings,
    };
    let mut standings = parallel::apart(CONTENDERS.len(), |place| {
        let contender = CONTENDERS[place];
        contest
            .run(contender)
            .or_else(|error| contest.failure(contender, error))
    })
    .into_iter()
    .collect::<Result<Vec<_>>>()?;

    if standings.iter().all(|standing| standing.bounds.is_none()) {
        let cause = standings.into_iter().find_map(|standing| standing.cause);
        return Err(cause.map_or(Error::Interrupted, Error::input));
    }
    raise_general(&mut standings);
    Ok(Comparison {
        game: game.clone(),
        objective: options.objective.clone(),
        standings,
    })
}

/// The other classes hold algorithms too, so the best algorithm earns as much as theirs.
fn raise_general(standings: &mut [Standing]) {
    let is_special = |standing: &&Standing| {
        matches!(
            standing.contender,
            Contender::BestNoSwapRegret | Contender::NoRegret | Contender::Fixed
        ) && standing.playable
    };
    let bounds = standings
        .iter()
        .filter(is_special)
        .filter_map(|standing| standing.bounds.as_ref());
    let Some(reached) = bounds.map(|bounds| bounds.lower.clone()).max() else {
        return;
    };

    let general = standings
        .iter_mut()
        .find(|standing| standing.contender == Contender::General);
    if let Some(bounds) = general.and_then(|general| general.bounds.as_mut())
        && bounds.lower < reached
    {
        bounds.lower = reached;
    }
}

struct Contest<'a> {
    game: &'a Game,
    options: Options,
    weightings: Vec<Weighting>,
}

impl Contest<'_> {
    fn run(&self, contender: Contender) -> Result<Standing> {
        let class = match contender {
            Contender::NoSwapRegret => return self.no_swap_regret(),
            Contender::KnownType => return self.known_type(),
            Contender::NoRegret => Class::NoRegret,
            Contender::BestNoSwapRegret => Class::NoSwapRegret,
            Contender::Fixed => Class::Fixed,
            Contender::General => Class::General,
        };
        let solution = solve(self.game, &self.options.clone().class(class))?;
        Ok(Standing {
            playable: solution.is_playable(),
            status: solution.status(),
            cause: solution.cause().map(String::from),
            ..Standing::of(contender, Enclosure::of(&solution))
        })
    }

    fn no_swap_regret(&self) -> Result<Standing> {
        let value = Baseline::of(self.game, &self.weightings, &self.options.effort())?.value;
        Ok(Standing {
            certified: false,
            ..Standing::of(Contender::NoSwapRegret, Enclosure::exactly(value))
        })
    }

    fn known_type(&self) -> Result<Standing> {
        let game = self.game;
        let options = self
            .options
            .clone()
            .class(Class::General)
            .objective(Objective::Expected);
        let solutions = parallel::try_map(game.types(), Load::Heavy, |type_index| {
            let alone = Game::new(
                game.reward(type_index).clone(),
                vec![game.payoffs()[type_index].clone()],
            )?;
            solve(&alone, &options)
        })?;

        let [lower, upper] = [Solution::lower, Solution::upper].map(|bound| {
            let by_type: Vec<Rational> = solutions.iter().map(bound).cloned().collect();
            worst_mean(&self.weightings, &by_type)
        });
        Ok(Standing::of(
            Contender::KnownType,
            Enclosure { lower, upper },
        ))
    }

    /// A row that has no answer costs the others nothing.
    fn failure(&self, contender: Contender, error: Error) -> Result<Standing> {
        let (status, cause) = match (error, self.options.effort().monitor.stopped()) {
            (Error::Interrupted, Some(status)) => (status, None),
            (Error::Input(cause), _) => (Status::SizeLimit, Some(cause)),
            (error, _) => return Err(error),
        };
        Ok(Standing {
            contender,
            bounds: None,
            certified: false,
            playable: true,
            status,
            cause,
        })
    }
}

impl Standing {
    fn of(contender: Contender, bounds: Enclosure) -> Self {
        Self {
            contender,
            bounds: Some(bounds),
            certified: true,
            playable: true,
            status: Status::Complete,
            cause: None,
        }
    }
}
