//! What each kind of learner earns in one game.

use serde::Serialize;

use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Error, Result, Status};
use crate::check::Class;
use crate::game::objective::{Weighting, worst_mean};
use crate::game::{Game, Objective};
use crate::solve::options::endless;
use crate::solve::pieces::no_swap_regret;
use crate::solve::{Options, Solution, solve};

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Contender {
    NoSwapRegret,
    NoRegret,
    Fixed,
    General,
    /// The best algorithm for each type alone.
    KnownType,
}

const CONTENDERS: [Contender; 5] = [
    Contender::NoSwapRegret,
    Contender::NoRegret,
    Contender::Fixed,
    Contender::General,
    Contender::KnownType,
];

/// What one contender earns, with ties in the learner's favour.
#[derive(Debug, Clone)]
pub(crate) struct Standing {
    pub contender: Contender,
    /// `None` if there is no answer.
    pub bounds: Option<Enclosure>,
    /// Whether the bounds come from certificates that the checker accepted.
    pub certified: bool,
    pub playable: bool,
    pub status: Status,
    /// Why it fell short, if a limit or a fault is the cause.
    pub cause: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Enclosure {
    pub lower: Rational,
    pub upper: Rational,
}

/// Solves for all contenders side by side, under one time limit. The class of `options` is ignored.
pub(crate) fn compare(game: &Game, options: &Options) -> Result<Vec<Standing>> {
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
    Ok(standings)
}

/// A no-regret algorithm and a fixed mix are algorithms, so the best algorithm earns as much.
fn raise_general(standings: &mut [Standing]) {
    let is_special = |standing: &&Standing| {
        matches!(standing.contender, Contender::NoRegret | Contender::Fixed) && standing.playable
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
            Contender::Fixed => Class::Fixed,
            Contender::General => Class::General,
        };
        let solution = solve(self.game, &self.options.clone().class(class))?;
        Ok(Standing {
            playable: solution.is_playable(),
            status: solution.status(),
            cause: solution.failure().map(String::from),
            ..Standing::of(
                contender,
                solution.lower().clone(),
                solution.upper().clone(),
            )
        })
    }

    fn no_swap_regret(&self) -> Result<Standing> {
        let value = worst_mean(
            &self.weightings,
            &no_swap_regret(self.game, &self.options.effort())?,
        );
        Ok(Standing {
            certified: false,
            ..Standing::of(Contender::NoSwapRegret, value.clone(), value)
        })
    }

    fn known_type(&self) -> Result<Standing> {
        let game = self.game;
        let options = self
            .options
            .clone()
            .class(Class::General)
            .objective(Objective::Expected);
        let solutions = parallel::try_map(game.types(), Load::Heavy, |owner| {
            let alone = Game::new(
                game.reward(owner).clone(),
                vec![game.payoffs()[owner].clone()],
            )?;
            solve(&alone, &options)
        })?;

        let [lower, upper] = [Solution::lower, Solution::upper].map(|bound| {
            let by_type: Vec<Rational> = solutions.iter().map(bound).cloned().collect();
            worst_mean(&self.weightings, &by_type)
        });
        Ok(Standing::of(Contender::KnownType, lower, upper))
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
    fn of(contender: Contender, lower: Rational, upper: Rational) -> Self {
        Self {
            contender,
            bounds: Some(Enclosure { lower, upper }),
            certified: true,
            playable: true,
            status: Status::Complete,
            cause: None,
        }
    }
}
