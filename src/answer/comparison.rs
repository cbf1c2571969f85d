//! What each kind of learner earns in one game.
//!
//! The benchmark `hedge` would show a change in the tuned numbers here.

use serde::Serialize;

use super::{Exploit, Exploitation};
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Error, Result, Status};
use crate::check::{Certificate, Class};
use crate::game::objective::{Weighting, worst_mean};
use crate::game::{Game, Objective};
use crate::learn::DEFAULT_PHASES;
use crate::learn::exploit::{Leaders, MAX_POTENTIAL_ROWS};
use crate::solve::options::endless;
use crate::solve::pieces::Baseline;
use crate::solve::{Beside, Options, Solution, solve_with};

/// The row of Hedge should not hold the others up. So over all types, its potentials have at most this many
/// rows, and the programs of its sequences at most this many entries. Each takes some tenths of a second.
const HEDGE_POTENTIAL_ROWS: usize = MAX_POTENTIAL_ROWS / 2;
const HEDGE_SEARCH_ENTRIES: usize = 1_000_000;

/// What each kind of learner earns in one game, if each type breaks ties in the learner's favour.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// The game.
    pub game: Game,
    /// What each learner maximises.
    pub objective: Objective,
    /// If it is given, every row is against the spiteful types. Each `lower` then also holds against the true
    /// types, however they break ties.
    pub spite: Option<Rational>,
    /// A standing for each contender. At least one has bounds.
    pub standings: Vec<Standing>,
    /// The certificates behind the standings that are certified.
    pub certificates: Vec<RowCertificate>,
}

/// A certificate behind a row of a [`Comparison`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RowCertificate {
    /// The row's name in JSON. For [`Contender::KnownType`], the type's number from 1 follows, as in
    /// `known-type-2`, and the certificate is for the game of that type alone.
    pub name: String,
    /// The certificate.
    pub certificate: Certificate,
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
    /// [`Hedge`](crate::learn::Hedge), as far as [`exploit`](crate::exploit) can bound it.
    Hedge,
}

impl Contender {
    /// The names that its certificates have, in a game with this many types.
    fn certificate_names(self, types: usize) -> Vec<String> {
        let name = serde_json::json!(self);
        let name = name.as_str().expect("a contender is a word");
        match self {
            Self::NoSwapRegret | Self::Hedge => Vec::new(),
            Self::KnownType => (1..=types)
                .map(|number| format!("{name}-{number}"))
                .collect(),
            Self::NoRegret | Self::Fixed | Self::General | Self::BestNoSwapRegret => {
                vec![name.into()]
            }
        }
    }
}

const CONTENDERS: [Contender; 7] = [
    Contender::NoSwapRegret,
    Contender::NoRegret,
    Contender::Fixed,
    Contender::General,
    Contender::KnownType,
    Contender::BestNoSwapRegret,
    Contender::Hedge,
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
    /// The names of all the certificates that a comparison of this many types may have.
    pub(crate) fn certificate_names(types: usize) -> impl Iterator<Item = String> {
        let of_row = move |contender: Contender| contender.certificate_names(types);
        CONTENDERS.into_iter().flat_map(of_row)
    }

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
/// If the options have a slack or do not fit the game, or no contender has an answer.
pub fn compare(game: &Game, options: &Options) -> Result<Comparison> {
    if options.opponent_slack.is_some() {
        return Err(Error::input(
            "a slack would choose another spite for each row; give one spite for all",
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
        faced: game.with_spite(options.spite.as_ref(), &monitor)?,
        options: options.started().monitor(&monitor.unpublished()),
        weightings,
    };
    let rows = parallel::apart(CONTENDERS.len(), |place| {
        let contender = CONTENDERS[place];
        contest
            .run(contender)
            .or_else(|error| contest.failure(contender, error).map(Row::from))
    });

    let mut standings = Vec::new();
    let mut certificates = Vec::new();
    for row in rows {
        let Row {
            standing,
            solutions,
        } = row?;
        let names = standing.contender.certificate_names(game.types());
        certificates.extend(names.into_iter().zip(solutions).map(|(name, solution)| {
            RowCertificate {
                name,
                certificate: solution.certificate().clone(),
            }
        }));
        standings.push(standing);
    }

    if standings.iter().all(|standing| standing.bounds.is_none()) {
        let cause = standings.into_iter().find_map(|standing| standing.cause);
        return Err(cause.map_or(Error::Interrupted, Error::input));
    }
    raise_general(&mut standings);
    Ok(Comparison {
        game: game.clone(),
        objective: options.objective.clone(),
        spite: options.spite.clone(),
        standings,
        certificates,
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
    /// The game with spiteful types, if there is a spite.
    faced: Game,
    options: Options,
    weightings: Vec<Weighting>,
}

/// A standing, and the solutions that certify it.
struct Row {
    standing: Standing,
    solutions: Vec<Solution>,
}

impl From<Standing> for Row {
    fn from(standing: Standing) -> Self {
        Self {
            standing,
            solutions: Vec::new(),
        }
    }
}

impl Contest<'_> {
    fn run(&self, contender: Contender) -> Result<Row> {
        let class = match contender {
            Contender::NoSwapRegret => return self.no_swap_regret().map(Row::from),
            Contender::Hedge => return self.hedge().map(Row::from),
            Contender::KnownType => return self.known_type(),
            Contender::NoRegret => Class::NoRegret,
            Contender::BestNoSwapRegret => Class::NoSwapRegret,
            Contender::Fixed => Class::Fixed,
            Contender::General => Class::General,
        };
        let solution = solve_with(
            self.game,
            &self.options.clone().class(class),
            Beside::Nothing,
        )?;
        let standing = Standing {
            playable: solution.is_playable(),
            status: solution.status(),
            cause: solution.cause().map(String::from),
            ..Standing::of(contender, Enclosure::of(&solution))
        };
        Ok(Row {
            standing,
            solutions: vec![solution],
        })
    }

    fn no_swap_regret(&self) -> Result<Standing> {
        let value = Baseline::of(&self.faced, &self.weightings, &self.options.effort())?.value;
        Ok(Standing {
            certified: false,
            ..Standing::of(Contender::NoSwapRegret, Enclosure::exactly(value))
        })
    }

    fn hedge(&self) -> Result<Standing> {
        let game = &self.faced;
        let effort = &self.options.effort();
        let leaders = Leaders::new(game.learner(), effort)?;
        let phases = affordable_phases(game, leaders.count());
        let most_rows = HEDGE_POTENTIAL_ROWS / game.types();
        let found = Exploitation::of(game, &leaders, phases, most_rows, effort)?;

        // Where a play is the best of all, the type may take it. Elsewhere it may take any that pays more.
        let mut lowers = Vec::new();
        let mut uppers = Vec::new();
        for (found, reward) in found.by_type.into_iter().zip(game.rewards()) {
            let [lower, upper] = match found {
                Some(found) if found.is_best_of_all() => [found.play.learner_value, found.most],
                Some(Exploit { least, most, .. }) => [least, most],
                None => [reward.min(), reward.max()],
            };
            lowers.push(lower);
            uppers.push(upper);
        }

        let bounds = Enclosure {
            lower: worst_mean(&self.weightings, &lowers),
            upper: worst_mean(&self.weightings, &uppers),
        };
        Ok(Standing {
            certified: false,
            status: found.status,
            ..Standing::of(Contender::Hedge, bounds)
        })
    }

    fn known_type(&self) -> Result<Row> {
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
            solve_with(&alone, &options, Beside::Nothing)
        })?;

        let [lower, upper] = [Solution::lower, Solution::upper].map(|bound| {
            let by_type: Vec<Rational> = solutions.iter().map(bound).cloned().collect();
            worst_mean(&self.weightings, &by_type)
        });
        Ok(Row {
            standing: Standing::of(Contender::KnownType, Enclosure { lower, upper }),
            solutions,
        })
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

/// With p phases, there are about `leaders^p` programs for each type, each of `p · leaders` rows and `p · n`
/// columns. One phase is always searched.
fn affordable_phases(game: &Game, leaders: usize) -> usize {
    let entries = |phases: usize| {
        let programs = leaders
            .saturating_pow(phases as u32)
            .saturating_mul(game.types());
        programs.saturating_mul(phases * leaders * phases * game.columns())
    };
    let affordable =
        (2..=DEFAULT_PHASES).take_while(|&phases| entries(phases) <= HEDGE_SEARCH_ENTRIES);
    affordable.last().unwrap_or(1)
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
