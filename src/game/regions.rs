//! Which of a player's actions are ever the only best response, and why the others are not.

use std::collections::{HashMap, VecDeque};

use super::{Game, Matrix};
use crate::base::number::{Integer, ONE, Sparse, ZERO, add_multiple, dot, round_weights, sparse};
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Result, Stop};
use crate::lp::{Effort, Field, Floats, Guess, MatrixGame};

/// A guess ends once the action is beaten by this much, which leaves room for short weights.
const CLEARLY_BEATEN: f64 = -0.01;
/// A smaller value may be a tie that rounding has disturbed.
const NEAR_TIE: f64 = 1e-12;

/// With more distinct rows than this, it pays to find the few that matter first.
const TALL: usize = 256;
/// Rows are tried against those so many at a time, whatever the number of threads.
const BATCH: usize = 64;

/// With fewer entries in its distinct rows, a matrix's programs are quick, and find the more central mixes.
const FEWEST_ENTRIES_TO_TRY_A_MIX: usize = 2000;
/// The weights of such a mix have this many bits, which keeps the certificate short.
const MIX_BITS: i32 = 10;

/// Equal rows that are the only best responses to `interior`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Group {
    pub actions: Vec<usize>,
    pub interior: Vec<Integer>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dominance {
    /// Beaten in every column, so never a best response.
    Strict,
    /// A best response only in a tie.
    Weak,
}

/// An action that a mix of kept actions matches or beats in every column.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Dominated {
    pub action: usize,
    pub mix: Sparse,
    pub dominance: Dominance,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Regions {
    pub kept: Vec<Group>,
    pub dominated: Vec<Dominated>,
}

enum DominanceVerdict {
    /// The only best response to this mix.
    OnlyBest(Vec<Integer>),
    Dominated(Dominated),
}

impl Game {
    /// Whether the learner has ties: some action of its own is a best response to a mix, yet is never the only
    /// one. Several of the paper's statements need it to have none.
    ///
    /// # Errors
    /// If the monitor stops the call.
    pub fn has_ties(&self, monitor: &Monitor) -> Result<bool> {
        Ok(Regions::new(self.learner(), &Effort::guided(monitor))?.has_ties())
    }
}

impl Regions {
    pub fn new(matrix: &Matrix, effort: &Effort) -> Result<Self, Stop> {
        let groups = equal_rows(matrix);
        let firsts: Vec<usize> = groups.iter().map(|group| group[0]).collect();
        let load = Load::NumbersEach(matrix.cells());
        let evident = evident_interiors(matrix, &firsts, effort)?;
        let shortlist = if firsts.len() > TALL {
            let known = firsts.iter().zip(&evident).filter(|(_, mix)| mix.is_some());
            let known = known.map(|(&action, _)| action).collect();
            Some(Shortlist::new(matrix, &firsts, known, effort)?)
        } else {
            None
        };
        let standings = parallel::try_map(firsts.len(), load, |group| {
            let action = firsts[group];
            match (&evident[group], &shortlist) {
                (Some(interior), _) => Ok(DominanceVerdict::OnlyBest(interior.clone())),
                (None, Some(shortlist)) if !shortlist.actions.contains(&action) => {
                    shortlist.standing(matrix, action, effort)
                }
                _ => DominanceGame::new(matrix, action, &firsts).standing(effort),
            }
        })?;

        let mut kept = Vec::new();
        let mut beaten = Vec::new();
        for (actions, standing) in groups.into_iter().zip(standings) {
            match standing {
                DominanceVerdict::OnlyBest(interior) => kept.push(Group { actions, interior }),
                DominanceVerdict::Dominated(proof) => beaten.push((actions, proof)),
            }
        }

        // A proof may use only kept actions, and only now is it known which those are.
        let kept_firsts: Vec<usize> = kept.iter().map(|group| group.actions[0]).collect();
        let mut dominated = Vec::new();
        for (actions, mut proof) in beaten {
            if !proof
                .mix
                .iter()
                .all(|(action, _)| kept_firsts.contains(action))
            {
                proof =
                    match DominanceGame::new(matrix, actions[0], &kept_firsts).standing(effort)? {
                        DominanceVerdict::Dominated(by_kept) => by_kept,
                        DominanceVerdict::OnlyBest(_) => {
                            unreachable!("a kept action is best against any mix")
                        }
                    };
            }
            for action in actions {
                dominated.push(Dominated {
                    action,
                    ..proof.clone()
                });
            }
        }
        Ok(Self { kept, dominated })
    }

    /// The regions of a player who does not care: one group, with no rivals.
    pub fn indifferent(actions: usize) -> Self {
        let all = Group {
            actions: (0..actions).collect(),
            interior: Vec::new(),
        };
        Self {
            kept: vec![all],
            dominated: Vec::new(),
        }
    }

    /// Whether some action is a best response, yet never the only one.
    pub fn has_ties(&self) -> bool {
        self.best_responses().len() > self.kept.len()
    }

    /// One action of each kept group but `action`'s. Matching all of them makes a best response.
    pub fn rivals(&self, action: usize) -> Vec<usize> {
        let others = self
            .kept
            .iter()
            .filter(|group| !group.actions.contains(&action));
        others.map(|group| group.actions[0]).collect()
    }

    /// Every action that is a best response to something, each on its own.
    pub fn best_responses(&self) -> Vec<Vec<usize>> {
        let tied = self
            .dominated
            .iter()
            .filter(|proof| proof.dominance == Dominance::Weak);
        let mut actions = self.groups().concat();
        actions.extend(tied.map(|proof| proof.action));
        actions.sort_unstable();
        actions.into_iter().map(|action| vec![action]).collect()
    }

    /// One action of each kept group. A profile without regret toward these has none at all.
    pub fn leaders(&self) -> Vec<usize> {
        self.kept.iter().map(|group| group.actions[0]).collect()
    }

    pub fn groups(&self) -> Vec<Vec<usize>> {
        self.kept
            .iter()
            .map(|group| group.actions.clone())
            .collect()
    }
}

/// For each of these distinct rows, a mix to which it is the only best response, if the obvious one is such. That
/// weighs each column by how far the row is above the column's mean. In a wide matrix it nearly always serves.
fn evident_interiors(
    matrix: &Matrix,
    actions: &[usize],
    effort: &Effort,
) -> Result<Vec<Option<Vec<Integer>>>, Stop> {
    let columns = matrix.columns();
    if !effort.guided || actions.len() * columns < FEWEST_ENTRIES_TO_TRY_A_MIX {
        return Ok(vec![None; actions.len()]);
    }
    let mut means = vec![0.0; columns];
    for &action in actions {
        Floats.add_multiple(
            &mut means,
            1.0 / actions.len() as f64,
            matrix.float_row(action),
        );
    }

    let line = matrix.line();
    parallel::try_map(actions.len(), Load::NumbersEach(matrix.cells()), |place| {
        effort.poll()?;
        let action = actions[place];
        let entries = matrix.float_row(action).iter().zip(&means);
        let weight = |(own, mean): (&f64, &f64)| libm::scalbn(own - mean, MIX_BITS).max(0.0) as i64;
        let weights: Vec<i64> = entries.map(weight).collect();
        let mut support: Vec<(usize, i64)> = weights.iter().copied().enumerate().collect();
        support.retain(|&(_, weight)| weight > 0);

        // Where the entries are long, each leading word may be off by 1.
        let total: i128 = weights.iter().copied().map(i128::from).sum();
        let doubt = if line.dropped_bits() > 0 {
            2 * total
        } else {
            0
        };
        let earned = |row: usize| -> i128 {
            let entries = &line.leading()[row * columns..];
            support
                .iter()
                .map(|&(column, weight)| i128::from(entries[column] * weight))
                .sum()
        };
        let least = earned(action) - doubt;
        let is_only_best = |&rival: &usize| rival == action || earned(rival) < least;
        let serves = total > 0 && actions.iter().all(is_only_best);
        Ok(serves.then(|| weights.iter().copied().map(Integer::from).collect()))
    })
}

/// The actions that are ever the only best response, found as Clarkson finds extreme points.
///
/// Each action is tried against the list so far. If it is not dominated, it beats them all against
/// some mix, and the best response to that mix joins the list. So the work is m small programs and
/// one pass for each member, and not m programs of m rows.
struct Shortlist {
    actions: Vec<usize>,
    /// The proofs of strict dominance, which a longer list cannot change.
    beaten: HashMap<usize, Dominated>,
}

impl Shortlist {
    /// `candidates` must have distinct rows. The list starts with those that are `known` to belong.
    fn new(
        matrix: &Matrix,
        candidates: &[usize],
        known: Vec<usize>,
        effort: &Effort,
    ) -> Result<Self, Stop> {
        let mut list = Self {
            actions: known,
            beaten: HashMap::new(),
        };
        let mut waiting: VecDeque<usize> = candidates.iter().copied().collect();
        while !waiting.is_empty() {
            // The first few members would each be found many times over.
            let size = waiting.len().min(BATCH).min(1 + list.actions.len());
            let mut batch: Vec<usize> = waiting.drain(..size).collect();
            batch.retain(|action| !list.actions.contains(action));
            let load = Load::NumbersEach(BATCH * list.actions.len() * matrix.columns());
            let standings = parallel::try_map(batch.len(), load, |place| {
                DominanceGame::new(matrix, batch[place], &list.actions).standing(effort)
            })?;

            for (action, standing) in batch.into_iter().zip(standings) {
                match standing {
                    DominanceVerdict::OnlyBest(mix) => {
                        effort.poll()?;
                        list.add_best_response(matrix, candidates, &mix);
                        waiting.push_back(action);
                    }
                    DominanceVerdict::Dominated(proof) if proof.dominance == Dominance::Strict => {
                        list.beaten.insert(action, proof);
                    }
                    DominanceVerdict::Dominated(_) => {}
                }
            }
        }
        list.actions.sort_unstable();
        Ok(list)
    }

    /// Of several best responses, the one with the greatest row is the only one to a mix nearby.
    fn add_best_response(&mut self, matrix: &Matrix, candidates: &[usize], mix: &[Integer]) {
        let rank = |&action: &usize| (dot(matrix.row(action), mix), matrix.row(action));
        let best = candidates
            .iter()
            .copied()
            .max_by_key(rank)
            .expect("there is an action");
        if !self.actions.contains(&best) {
            self.actions.push(best);
        }
    }

    /// The standing of an action that is not on the list.
    fn standing(
        &self,
        matrix: &Matrix,
        action: usize,
        effort: &Effort,
    ) -> Result<DominanceVerdict, Stop> {
        match self.beaten.get(&action) {
            Some(proof) => Ok(DominanceVerdict::Dominated(proof.clone())),
            None => DominanceGame::new(matrix, action, &self.actions).standing(effort),
        }
    }
}

/// The actions in groups of equal rows, in the order in which they first appear.
pub(crate) fn equal_rows(matrix: &Matrix) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of_row = HashMap::new();
    for action in 0..matrix.rows() {
        let group = *group_of_row.entry(matrix.row(action)).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(action);
    }
    groups
}

/// The game in which the other player maximises one action's least lead over its rivals.
///
/// With a positive value, the optimal mix has that action as its only best response. Otherwise the
/// optimal mix of the rivals dominates it.
struct DominanceGame<'a> {
    matrix: &'a Matrix,
    action: usize,
    rivals: Vec<usize>,
}

impl<'a> DominanceGame<'a> {
    fn new(matrix: &'a Matrix, action: usize, all: &[usize]) -> Self {
        let rivals = all
            .iter()
            .copied()
            .filter(|&rival| rival != action)
            .collect();
        Self {
            matrix,
            action,
            rivals,
        }
    }

    fn standing(&self, effort: &Effort) -> Result<DominanceVerdict, Stop> {
        effort.poll()?;
        let Self {
            matrix,
            action,
            rivals,
        } = self;
        if rivals.is_empty() {
            return Ok(DominanceVerdict::OnlyBest(vec![ONE; matrix.columns()]));
        }

        let mut guess = None;
        if effort.guided {
            let leads = rivals
                .iter()
                .flat_map(|&rival| matrix.tempered().float_lead(*action, rival));
            let leads: Vec<f64> = leads.collect();
            guess = MatrixGame::new(&leads, matrix.columns(), rivals.len())
                .guess_above(CLEARLY_BEATEN, &effort.monitor)?;
        }
        if let Some(standing) = guess.as_ref().and_then(|guess| self.confirm(guess)) {
            return Ok(standing);
        }

        let leads = rivals.iter().flat_map(|&rival| matrix.lead(*action, rival));
        let leads: Vec<Integer> = leads.collect();
        let saddle = MatrixGame::new(&leads, matrix.columns(), rivals.len())
            .solve_from(guess.as_ref(), effort)?
            .expect("there is no region");
        Ok(if saddle.value.is_positive() {
            DominanceVerdict::OnlyBest(saddle.reply)
        } else if saddle.value.is_negative() {
            self.dominated_by(saddle.weights, Dominance::Strict)
        } else {
            self.dominated_by(saddle.weights, Dominance::Weak)
        })
    }

    /// Rounds the winning side of a clear guess, and tests it exactly.
    fn confirm(&self, guess: &Guess) -> Option<DominanceVerdict> {
        let Self {
            matrix,
            action,
            rivals,
        } = self;
        if guess.value.abs() <= NEAR_TIE {
            return None;
        }
        // A lead is at most 2, so rounding then moves the value by at most a quarter of it.
        let weights = matrix.columns() + rivals.len();
        let precision = libm::log2(weights as f64 / guess.value.abs()) as i64 + 3;

        if guess.value > 0.0 {
            let interior = round_weights(&guess.reply, precision);
            let own = dot(matrix.row(*action), &interior);
            let is_best = rivals
                .iter()
                .all(|&rival| dot(matrix.row(rival), &interior) < own);
            return is_best.then_some(DominanceVerdict::OnlyBest(interior));
        }

        let weights = round_weights(&guess.weights, precision);
        let mut leads = vec![ZERO; matrix.columns()];
        for (&rival, weight) in rivals.iter().zip(&weights) {
            add_multiple(&mut leads, weight, matrix.row(rival));
        }
        add_multiple(
            &mut leads,
            &-weights.iter().sum::<Integer>(),
            matrix.row(*action),
        );
        let is_beaten = leads.iter().all(|lead| *lead > 0);
        is_beaten.then(|| self.dominated_by(weights, Dominance::Strict))
    }

    fn dominated_by(&self, weights: Vec<Integer>, dominance: Dominance) -> DominanceVerdict {
        DominanceVerdict::Dominated(Dominated {
            action: self.action,
            mix: sparse(self.rivals.iter().copied(), weights),
            dominance,
        })
    }
}
