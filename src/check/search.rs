//! The class `fixed`: the nodes divide all mixes and responses into cases, and none beats `upper`.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::game::Game;
use super::numbers::{at_most, index, mix, show, weight};
use super::{Checked, Context, Locate, Weightings, reject, require};
use crate::check::certificate::{Branch, Leaf, MAX_COVER_DEPTH, MAX_SEARCH_SPLITS};

/// Comparing two columns takes about as long as this many products of words.
const WORK_PER_PAIR: usize = 16;

/// A mix of the learner, known by what it pays. Both lists go by type and then by column, and are
/// multiplied by `2^level`.
struct Vertex {
    payoffs: Vec<BigInt>,
    rewards: Vec<BigInt>,
    level: usize,
}

impl Vertex {
    fn corner(game: &Game, action: usize) -> Self {
        let types = 0..game.types;
        let payoffs = game
            .payoffs
            .iter()
            .flat_map(|payoff| game.row(payoff, action));
        let rewards = types.flat_map(|owner| game.row(game.reward(owner), action));
        Self {
            payoffs: payoffs.cloned().collect(),
            rewards: rewards.cloned().collect(),
            level: 0,
        }
    }

    fn midpoint(&self, other: &Self) -> Self {
        if self.level > other.level {
            return other.midpoint(self);
        }
        let shift = other.level - self.level;
        let sums = |own: &[BigInt], others: &[BigInt]| {
            let pairs = own.iter().zip(others);
            pairs.map(|(own, other)| (own << shift) + other).collect()
        };
        Self {
            payoffs: sums(&self.payoffs, &other.payoffs),
            rewards: sums(&self.rewards, &other.rewards),
            level: other.level + 1,
        }
    }
}

/// The mixes in a simplex, each with any best responses that are allowed.
#[derive(Clone)]
struct Case {
    vertices: Vec<Rc<Vertex>>,
    /// By type, then column.
    allowed: Vec<bool>,
    /// By type, the columns that are allowed at the root. Whatever is beaten is beaten by one of them.
    rivals: Rc<Vec<Vec<usize>>>,
    depth: usize,
    splits: usize,
}

/// One multiplier `μ`, with its two columns as places in a vertex's lists.
struct Preference {
    response: usize,
    rival: usize,
    multiplier: BigInt,
}

pub(super) struct Search<'a> {
    pub context: Context<'a>,
    pub weightings: &'a Weightings,
    pub upper: &'a BigRational,
}

impl Search<'_> {
    /// Walks the nodes in preorder.
    pub fn check(&self, nodes: &[Branch]) -> Checked {
        let mut waiting = vec![self.root()?];
        for (number, node) in nodes.iter().enumerate() {
            self.context.watch.poll()?;
            let Some(case) = waiting.pop() else {
                let detail = format!("search[{number}]: is spare; every case is closed before it");
                return Err(reject("search", detail));
            };

            let place = format_args!("search[{number}]");
            let [first, second] = match node {
                Branch::Split(first, second) => self.split(case, *first, *second).at(place)?,
                Branch::Response(owner, column) => self.respond(case, *owner, *column).at(place)?,
                Branch::Leaf(leaf) => {
                    self.leaf(&case, leaf).at(place)?;
                    continue;
                }
            };
            waiting.extend([second, first]);
        }

        require(waiting.is_empty(), "search", || {
            format!("search: it ends with {} of the cases open", waiting.len())
        })
    }

    fn root(&self) -> Checked<Case> {
        let game = self.context.game;
        let mut root = Case {
            vertices: Vec::with_capacity(game.rows),
            allowed: vec![true; game.types * game.columns],
            rivals: Rc::new(vec![(0..game.columns).collect(); game.types]),
            depth: 0,
            splits: 0,
        };
        for action in 0..game.rows {
            self.context.watch.poll()?;
            root.vertices.push(Rc::new(Vertex::corner(game, action)));
        }
        self.drop_beaten(&mut root)?;

        let unbeaten = |allowed: &[bool]| {
            (0..game.columns)
                .filter(|&column| allowed[column])
                .collect()
        };
        root.rivals = Rc::new(root.allowed.chunks(game.columns).map(unbeaten).collect());
        Ok(root)
    }

    /// A column that another beats at every vertex is no best response anywhere between them.
    fn drop_beaten(&self, case: &mut Case) -> Checked {
        let columns = self.context.game.columns;
        for (owner, allowed) in case.allowed.chunks_mut(columns).enumerate() {
            let first = owner * columns;
            let beats = |rival: usize, column: usize| {
                let mut payoffs = case.vertices.iter().map(|vertex| &vertex.payoffs[first..]);
                payoffs.all(|payoffs| payoffs[rival] > payoffs[column])
            };
            for (column, allowed) in allowed
                .iter_mut()
                .enumerate()
                .filter(|(_, allowed)| **allowed)
            {
                self.context.watch.poll()?;
                *allowed = !case.rivals[owner].iter().any(|&rival| beats(rival, column));
            }
        }
        Ok(())
    }

    fn halves(mut case: Case) -> Checked<[Case; 2]> {
        require(case.depth < MAX_COVER_DEPTH, "limit", || {
            format!("the search is deeper than {MAX_COVER_DEPTH}")
        })?;
        case.depth += 1;
        Ok([case.clone(), case])
    }

    fn split(&self, case: Case, first: usize, second: usize) -> Checked<[Case; 2]> {
        let size = case.vertices.len();
        require(
            first != second && first.max(second) < size,
            "search",
            || format!("[{first}, {second}] is no edge of a simplex with {size} vertices"),
        )?;
        require(case.splits < MAX_SEARCH_SPLITS, "limit", || {
            format!("a case is split more than {MAX_SEARCH_SPLITS} times")
        })?;

        let by_type = case
            .allowed
            .chunks(self.context.game.columns)
            .zip(case.rivals.iter());
        let pairs = by_type.map(|(allowed, rivals)| {
            allowed.iter().filter(|allowed| **allowed).count() * rivals.len()
        });
        self.context
            .budget
            .spend(&[2, pairs.sum(), WORK_PER_PAIR], "comparing the columns")?;

        let middle = Rc::new(case.vertices[first].midpoint(&case.vertices[second]));
        let mut halves = Self::halves(case)?;
        for (half, replaced) in halves.iter_mut().zip([first, second]) {
            half.vertices[replaced] = middle.clone();
            half.splits += 1;
            self.drop_beaten(half)?;
        }
        Ok(halves)
    }

    /// The type responds with this column, or else with another.
    fn respond(&self, case: Case, owner: usize, column: usize) -> Checked<[Case; 2]> {
        let game = self.context.game;
        let first = index(owner, game.types)? * game.columns;
        let column = index(column, game.columns)?;

        let [mut with, mut without] = Self::halves(case)?;
        for other in (0..game.columns).filter(|&other| other != column) {
            with.allowed[first + other] = false;
        }
        without.allowed[first + column] = false;
        Ok([with, without])
    }

    /// At each vertex `v`:
    /// `Σ_i max over allowed j of [ω_i R_i(v, j) + Σ_l μ_ijl (U_i(v, j) − U_i(v, l))] ≤ S · upper`.
    fn leaf(&self, case: &Case, leaf: &Leaf) -> Checked {
        let game = self.context.game;
        let shares = mix(&leaf.weightings, self.weightings.rows.len()).at("weightings")?;
        let preferences = self.preferences(leaf).at("multipliers")?;

        // ω, like each μ here, is multiplied by the weightings' denominator.
        let mut omega = vec![BigInt::zero(); game.types];
        for (number, share) in &shares.weights {
            for (owner, weight) in &self.weightings.rows[*number] {
                omega[*owner] += share * weight;
            }
        }
        let total = shares.total * &self.weightings.denominator;

        for (number, vertex) in case.vertices.iter().enumerate() {
            self.context.watch.poll()?;
            let Some(sum) = self.best_sum(case, vertex, &omega, &preferences) else {
                // Some type has no response, so there is no mix in this case.
                return Ok(());
            };
            let proved = game.payoff(sum, &(&total * (BigInt::one() << vertex.level)));
            require(at_most(&proved, self.upper), "upper", || {
                let proved = show(&proved);
                let upper = show(self.upper);
                format!("at vertex {number} the multipliers prove {proved}, not {upper}")
            })?;
        }
        Ok(())
    }

    fn preferences(&self, leaf: &Leaf) -> Checked<Vec<Preference>> {
        let game = self.context.game;
        let mut preferences = Vec::with_capacity(leaf.multipliers.len());
        for (owner, response, rival, multiplier) in &leaf.multipliers {
            let first = index(*owner, game.types)? * game.columns;
            preferences.push(Preference {
                response: first + index(*response, game.columns)?,
                rival: first + index(*rival, game.columns)?,
                multiplier: weight(multiplier)? * &self.weightings.denominator,
            });
        }
        Ok(preferences)
    }

    /// The left side of the leaf's rule. `None` if a type has no allowed column.
    fn best_sum(
        &self,
        case: &Case,
        vertex: &Vertex,
        omega: &[BigInt],
        preferences: &[Preference],
    ) -> Option<BigInt> {
        let columns = self.context.game.columns;
        let earned = |(place, allowed): (usize, &bool)| {
            allowed.then(|| &omega[place / columns] * &vertex.rewards[place])
        };
        let mut terms: Vec<Option<BigInt>> = case.allowed.iter().enumerate().map(earned).collect();

        for preference in preferences {
            if let Some(term) = &mut terms[preference.response] {
                let lead = &vertex.payoffs[preference.response] - &vertex.payoffs[preference.rival];
                *term += &preference.multiplier * lead;
            }
        }
        let by_type = terms.chunks(columns);
        by_type.map(|terms| terms.iter().flatten().max()).sum()
    }
}
