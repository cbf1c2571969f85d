//! A type that knows the learner's algorithm, and makes the most of it.

use std::collections::VecDeque;

use super::experts::weights_on_grid;
use super::exploit::{Leaders, MAX_POTENTIAL_ROWS, OuterMenu, PhaseSearch, expect_phases};
use super::policy::Policy;
use super::protocol::Protocol;
use super::{Committed, Learner, Maximin, Opponent};
use crate::base::number::{ONE, Rational};
use crate::base::{Error, Monitor, Result, Stop, Strategy};
use crate::game::leader::Leader;
use crate::game::regions::Regions;
use crate::game::{Equilibrium, Game};
use crate::lp::Effort;
use crate::solve::approach::{CutRounding, Finding, Oracle, Piece};

/// The share by which a mix is moved inward is a multiple of `2^-32`, to keep the mix short.
const SHARE_BITS: i64 = 32;

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
enum Plan {
    /// Ask for a profile, and follow its schedule.
    Follow {
        protocol: Protocol,
        profile: usize,
    },
    Repeat(Strategy),
}

/// A move that is repeated for some rounds.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct RepeatedMove {
    pub mix: Strategy,
    pub rounds: u64,
}

/// A type that knows the learner's algorithm, as it stands before its next move. Each constructor
/// says what it plays. Over finitely many rounds other play can earn more, and against
/// [`Hedge`](super::Hedge) it can even in the limit.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub struct BestResponder {
    columns: usize,
    /// What it plays before its plan.
    opening: VecDeque<RepeatedMove>,
    plan: Plan,
    ran_out_of_rounds: bool,
}

impl Plan {
    /// The type's own profile, or else its favourite of those that the moves so far leave open.
    fn follow(game: &Game, protocol: &Protocol, index: usize) -> Result<Self> {
        game.expect_type(index)?;
        if protocol.row().is_none() {
            return Err(Error::input(
                "the learner has fallen back, so there is no schedule to follow",
            ));
        }

        let reachable = protocol.reachable();
        let value = |&profile: &usize| protocol.profiles()[profile].value(&game.payoffs()[index]);
        let profile = if reachable.contains(&index) {
            Some(index)
        } else {
            reachable.max_by_key(value)
        };
        let Some(profile) = profile else {
            return Err(Error::input(
                "the moves so far spell no profile, so there is no schedule to follow",
            ));
        };
        Ok(Self::Follow {
            protocol: protocol.clone(),
            profile,
        })
    }
}

impl BestResponder {
    fn new(game: &Game, plan: Plan) -> Self {
        Self {
            columns: game.columns(),
            opening: VecDeque::new(),
            plan,
            ran_out_of_rounds: false,
        }
    }

    /// Type `index` signals its own profile and follows the schedule. If earlier moves have ruled
    /// that profile out, it takes its favourite of those that are left. To a fixed mix it repeats
    /// its response.
    ///
    /// # Errors
    /// If there is no such type, or earlier moves have left no schedule to follow.
    pub fn to_committed(learner: &Committed, index: usize) -> Result<Self> {
        let game = learner.game();
        let plan = match &learner.policy {
            Policy::Menu(menu) => Plan::follow(game, &menu.protocol, index)?,
            Policy::Fixed { responses, .. } => {
                game.expect_type(index)?;
                Plan::Repeat(Strategy::pure(responses[index], game.columns()))
            }
        };
        Ok(Self::new(game, plan))
    }

    /// As [`Self::to_maximin_with`], with no monitor.
    #[doc(hidden)]
    pub fn to_maximin(learner: &Maximin, index: usize, rounds: u64) -> Result<Self> {
        Self::to_maximin_with(learner, index, rounds, &Monitor::default())
    }

    /// Type `index` first forces aborts, then follows its schedule at the level reached.
    ///
    /// It rehearses on a copy of the learner, and spends at most 10 √`rounds` rounds, and at most
    /// half of them, on aborts. So in the limit it forces every abort that it finds, at no cost.
    ///
    /// # Errors
    /// As for [`Self::to_committed`]. Also if the monitor stops the call.
    pub fn to_maximin_with(
        learner: &Maximin,
        index: usize,
        rounds: u64,
        monitor: &Monitor,
    ) -> Result<Self> {
        let game = &learner.game;
        let mut responder = Self::new(game, Plan::follow(game, &learner.offer.protocol, index)?);
        let mut copy = learner.clone();
        let mut oracle = Oracle::new(Piece::whole(game));
        // An abort takes a number of rounds that does not depend on the horizon. So any budget that
        // grows, but more slowly than the horizon, is enough in the limit and costs nothing there.
        let mut budget = (10 * rounds.isqrt()).min(rounds / 2);

        while game.columns() > 1 {
            let Some(witness) = find_witness(&mut oracle, copy.caps(), monitor)? else {
                break;
            };
            let Some(runs) = force_abort(&mut copy, witness, budget, monitor)? else {
                responder.ran_out_of_rounds = true;
                break;
            };
            budget -= runs.iter().map(|run| run.rounds).sum::<u64>();
            responder.opening.extend(runs);
            responder.plan = Plan::follow(game, &copy.offer.protocol, index)?;
        }
        Ok(responder)
    }

    /// Whether [`Self::to_maximin_with`] knew of another abort, and had no rounds left to force it. The
    /// level that it follows is then not the one in the limit.
    pub fn ran_out_of_rounds(&self) -> bool {
        self.ran_out_of_rounds
    }

    /// As [`Self::to_regret_minimiser_with`], with no monitor.
    #[doc(hidden)]
    pub fn to_regret_minimiser(game: &Game, index: usize, rounds: u64) -> Result<Self> {
        Self::to_regret_minimiser_with(game, index, rounds, &Monitor::default())
    }

    /// Type `index` repeats a mix just inside its Stackelberg strategy, where the response that it
    /// wants is the learner's only best one. The longer the play, the smaller the margin.
    ///
    /// It passes over responses that are best only in a tie, since no margin can bring those about.
    /// This is no best response to Hedge, which [`Self::to_mean_based`] can exploit.
    ///
    /// # Errors
    /// If there is no such type. Also if the monitor stops the call.
    pub fn to_regret_minimiser_with(
        game: &Game,
        index: usize,
        rounds: u64,
        monitor: &Monitor,
    ) -> Result<Self> {
        game.expect_type(index)?;
        let effort = Effort::guided(monitor);
        let regions = Regions::new(game.learner(), &effort)?;

        let equilibrium = reachable_equilibrium(game, index, &regions, &effort)?;
        Ok(Self::new(
            game,
            Plan::Repeat(moved_inward(game, &regions, equilibrium, rounds)?),
        ))
    }

    /// Type `index` plays the phases that [`exploit`](crate::exploit) finds against
    /// [`Hedge`](super::Hedge), stretched over `rounds` rounds. It takes no notice of the
    /// learner's moves, and after those rounds it repeats its last one.
    ///
    /// # Errors
    /// If there is no such type, the phases are 0 or past their limit, or the monitor stops the
    /// search.
    #[expect(clippy::missing_panics_doc, reason = "there is at least one round")]
    pub fn to_mean_based(
        game: &Game,
        index: usize,
        phases: usize,
        rounds: u64,
        monitor: &Monitor,
    ) -> Result<Self> {
        game.expect_type(index)?;
        expect_phases(phases)?;
        let effort = &Effort::guided(monitor);
        let leaders = Leaders::new(game.learner(), effort)?;
        let outer = OuterMenu::new(game.learner(), &leaders.regions, MAX_POTENTIAL_ROWS, effort)?;
        let mut search = PhaseSearch::new(game, index, &leaders, &outer);
        for _ in 0..phases {
            search.deepen(effort)?;
        }

        let mut moves = search.moves(rounds.max(1), effort)?;
        let last = moves.pop().expect("the legs fill the rounds");
        Ok(Self {
            opening: moves.into(),
            ..Self::new(game, Plan::Repeat(last.mix))
        })
    }
}

/// A type's Stackelberg equilibrium, without the responses that are best only in a tie.
pub(super) fn reachable_equilibrium(
    game: &Game,
    index: usize,
    regions: &Regions,
    effort: &Effort,
) -> Result<Equilibrium, Stop> {
    let kept_actions = regions.groups().concat().into_iter();
    let pieces: Vec<Vec<usize>> = kept_actions.map(|action| vec![action]).collect();
    let leader = Leader::of_type(game, index, regions, effort);
    leader.break_ties(&leader.force(&pieces)?, game.reward(index))
}

/// A mix that no answer holds to the caps, if a bounded search finds one.
fn find_witness(
    oracle: &mut Oracle,
    caps: &[Rational],
    monitor: &Monitor,
) -> Result<Option<Strategy>, Stop> {
    let effort = Effort::guided(monitor);
    let mut cuts = oracle.refute(caps, CutRounding::Short, &effort)?;
    if cuts.is_empty()
        && let Finding::Cuts(found) = oracle.try_cover(caps, caps, &effort)?
    {
        cuts = found;
    }
    Ok(cuts.into_iter().next().map(|cut| weights_on_grid(cut.y)))
}

/// Plays against the learner until it aborts, and returns those moves, unless that takes more than
/// `budget` rounds.
fn force_abort(
    learner: &mut Maximin,
    witness: Strategy,
    budget: u64,
    monitor: &Monitor,
) -> Result<Option<[RepeatedMove; 2]>> {
    if budget == 0 {
        return Ok(None);
    }
    let before = learner.aborts();

    // A mixed move is sure to break the protocol, which a pure witness might not.
    let uniform = Strategy::of_weights(vec![ONE; witness.actions()]);
    learner.observe_with(&uniform, monitor)?;
    let mut repeats = 0;
    loop {
        monitor.poll()?;
        if learner.aborts() > before {
            return Ok(Some([
                RepeatedMove {
                    mix: uniform,
                    rounds: 1,
                },
                RepeatedMove {
                    mix: witness,
                    rounds: repeats,
                },
            ]));
        }
        if repeats + 1 >= budget {
            return Ok(None);
        }
        learner.observe_with(&witness, monitor)?;
        repeats += 1;
    }
}

/// Moves the leader's mix toward the interior of its response's region, until that response leads
/// by a margin that the learner can find in time.
fn moved_inward(
    game: &Game,
    regions: &Regions,
    equilibrium: Equilibrium,
    rounds: u64,
) -> Result<Strategy> {
    let Equilibrium {
        response, strategy, ..
    } = equilibrium;
    let learner = game.learner();
    let group = regions
        .kept
        .iter()
        .find(|group| group.actions.contains(&response));
    let group = group.expect("the response is kept");
    let interior = Strategy::of_weights(group.interior.clone());

    // Even a dominated action can tie with the response at the edge of its region.
    let margin = |mix: &Strategy| {
        let own = learner.against(response, mix);
        let lead = |rival| ((&own - learner.against(rival, mix)) / learner.range()).to_f64();
        let rivals = (0..game.rows()).filter(|action| !group.actions.contains(action));
        rivals.map(lead).fold(1.0, f64::min)
    };
    let at_edge = margin(&strategy);
    let inside = margin(&interior);

    // A margin γ costs about γ / inside per round, and takes about 1 / γ² rounds to be learnt.
    let wanted = libm::cbrt(inside / rounds.max(1) as f64).min(inside / 2.0);
    if at_edge >= wanted {
        return Ok(strategy);
    }
    let share =
        Rational::from_finite((wanted - at_edge) / (inside - at_edge)).floor_to(-SHARE_BITS);
    let ends = strategy
        .probabilities()
        .into_iter()
        .zip(interior.probabilities());
    let moved: Vec<Rational> = ends
        .map(|(from, to)| (to - &from) * &share + from)
        .collect();
    Strategy::new(&moved)
}

impl Opponent for BestResponder {
    fn reply(&mut self, _: &Strategy) -> Result<Strategy> {
        while let Some(run) = self.opening.front_mut() {
            if run.rounds > 0 {
                run.rounds -= 1;
                return Ok(run.mix.clone());
            }
            self.opening.pop_front();
        }

        match &mut self.plan {
            Plan::Repeat(mix) => Ok(mix.clone()),
            Plan::Follow { protocol, profile } => {
                let reply = Strategy::pure(protocol.column(*profile), self.columns);
                protocol.observe(&reply);
                Ok(reply)
            }
        }
    }
}
