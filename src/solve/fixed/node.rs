//! A node of the search, and the game in floating point.

use std::sync::Arc;

use super::dominance::{self, Dominance};
use crate::base::Stop;
use crate::base::number::{ONE, Rational, ZERO};
use crate::game::Game;
use crate::game::objective::Weighting;
use crate::lp::Effort;

/// Far above the rounding error of a vertex's payoffs, which is under 2⁻⁵³ for each split.
pub(super) const NOISE: f64 = 1e-11;

/// The wide gaps of a tempered game total this many bits. A relaxation's tolerances are fixed, so it
/// resolves less than the guide: it is quick at 14 bits, and slow at 17.
const GAP_BITS: i64 = 12;

/// The step from a node to one of its two children.
#[derive(Debug, Clone, Copy)]
pub(super) enum Decision {
    /// One vertex moves halfway to another.
    Move {
        moved: usize,
        toward: usize,
    },
    Require {
        type_index: usize,
        column: usize,
    },
    Forbid {
        type_index: usize,
        column: usize,
    },
}

/// A mix of the learner, known by what it pays. Both lists go by type, then column.
#[derive(Clone)]
pub(super) struct Vertex {
    /// Each type's, on the scale of its own floats.
    pub payoffs: Vec<f64>,
    /// The learner's, on one scale from 0 to at most 1.
    pub rewards: Vec<f64>,
}

impl Vertex {
    fn midpoint(&self, other: &Self) -> Self {
        let means = |own: &[f64], others: &[f64]| {
            let pairs = own.iter().zip(others);
            pairs.map(|(own, other)| (own + other) / 2.0).collect()
        };
        Self {
            payoffs: means(&self.payoffs, &other.payoffs),
            rewards: means(&self.rewards, &other.rewards),
        }
    }
}

/// What is fixed throughout a search.
pub(super) struct Problem<'a> {
    pub game: &'a Game,
    pub weightings: Vec<Weighting>,
    /// The same in floating point: each type that has a weight, with that weight.
    pub float_weightings: Vec<Vec<(usize, f64)>>,
    pub effort: Effort,
    /// What floating point sees in place of the game, if its payoffs are too far apart. It keeps their order.
    pub tempered: Option<Game>,
    /// A float `r` stands for the reward `least + r · 2^exponent`.
    least: Rational,
    pub exponent: i64,
    pub root: Node,
    pub dominances: Vec<Dominance>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub vertices: Vec<Arc<Vertex>>,
    /// The steps from the root that moved a vertex: which, and toward which.
    pub moves: Vec<(usize, usize)>,
    /// By type, the columns that no other beats at every vertex.
    pub unbeaten: Vec<Vec<usize>>,
    /// By type, the unbeaten columns that no decision has ruled out.
    pub allowed: Vec<Vec<usize>>,
}

impl<'a> Problem<'a> {
    pub fn new(game: &'a Game, weightings: Vec<Weighting>, effort: Effort) -> Result<Self, Stop> {
        let tempered = game.tempered(GAP_BITS).filter(|_| effort.guided);
        let seen = tempered.as_ref().unwrap_or(game);
        let least = seen.least_reward();
        let range = seen.reward_range();
        let exponent = if range.is_zero() { 0 } else { range.log2() + 1 };
        let float = |weighting: &Weighting| {
            let weights = weighting.weights().iter();
            weights
                .map(|(type_index, weight)| (*type_index, weight.to_f64()))
                .collect()
        };
        let everything = vec![(0..game.columns()).collect(); game.types()];

        let mut problem = Self {
            game,
            float_weightings: weightings.iter().map(float).collect(),
            weightings,
            tempered,
            effort,
            least,
            exponent,
            dominances: Vec::new(),
            root: Node {
                vertices: Vec::new(),
                moves: Vec::new(),
                unbeaten: everything.clone(),
                allowed: everything,
            },
        };
        problem.root.vertices = problem.corners()?;
        problem.root = problem.without_beaten(problem.root.clone())?;
        problem.dominances = dominance::find(game, &problem.root, &problem.effort)?;
        Ok(problem)
    }

    /// Whether floating point proves bounds. Otherwise it at most suggests a basis and a branching.
    pub fn trusts_floats(&self) -> bool {
        self.effort.guided && self.tempered.is_none()
    }

    fn corners(&self) -> Result<Vec<Arc<Vertex>>, Stop> {
        let game = self.tempered.as_ref().unwrap_or(self.game);
        let centres: Vec<f64> = (game.rewards())
            .map(|reward| self.to_float(&reward.uncentre(&ZERO, &ONE)))
            .collect();

        let corner = |action: usize| {
            self.effort.poll()?;
            let mut rewards = Vec::with_capacity(game.types() * game.columns());
            for (reward, centre) in game.rewards().zip(&centres) {
                let shift = (reward.exponent() - self.exponent) as i32;
                let row = reward.float_row(action).iter();
                rewards.extend(row.map(|entry| centre + libm::scalbn(*entry, shift)));
            }
            let payoffs = game
                .payoffs()
                .iter()
                .flat_map(|payoff| payoff.float_row(action));
            Ok(Arc::new(Vertex {
                payoffs: payoffs.copied().collect(),
                rewards,
            }))
        };
        (0..game.rows()).map(corner).collect()
    }

    /// A reward on the scale of the floats.
    pub fn to_float(&self, reward: &Rational) -> f64 {
        ((reward - &self.least) * Rational::power_of_two(-self.exponent)).to_f64()
    }

    /// The reward that a float stands for.
    pub fn reward(&self, float: f64) -> Rational {
        Rational::from_finite(float) * Rational::power_of_two(self.exponent) + &self.least
    }

    /// The place of a type's column in a vertex's lists.
    pub fn place(&self, type_index: usize, column: usize) -> usize {
        type_index * self.game.columns() + column
    }

    /// The node that these steps lead to from the root.
    pub fn node(&self, path: &[Decision]) -> Result<Node, Stop> {
        let mut node = self.root.clone();
        for &step in path {
            match step {
                Decision::Move { moved, toward } => {
                    let middle = node.vertices[moved].midpoint(&node.vertices[toward]);
                    node.vertices[moved] = Arc::new(middle);
                    node.moves.push((moved, toward));
                }
                Decision::Require { type_index, column } => {
                    node.allowed[type_index].retain(|own| *own == column)
                }
                Decision::Forbid { type_index, column } => {
                    node.allowed[type_index].retain(|own| *own != column)
                }
            }
        }
        if node.moves.is_empty() {
            return Ok(node);
        }
        self.without_beaten(node)
    }

    /// Drops only what is beaten by more than any rounding, so the checker drops it too.
    fn without_beaten(&self, mut node: Node) -> Result<Node, Stop> {
        let columns = self.game.columns();
        for (type_index, unbeaten) in node.unbeaten.iter_mut().enumerate() {
            self.effort.monitor.poll_after(columns * columns)?;
            let first = self.place(type_index, 0);
            let beats = |rival: usize, column: usize| {
                let mut payoffs = node.vertices.iter().map(|vertex| &vertex.payoffs[first..]);
                payoffs.all(|payoffs| payoffs[rival] > payoffs[column] + NOISE)
            };
            unbeaten.retain(|&column| !(0..columns).any(|rival| beats(rival, column)));
            node.allowed[type_index].retain(|column| unbeaten.binary_search(column).is_ok());
        }
        Ok(node)
    }
}

impl Node {
    /// Whether some type has no response left.
    pub fn is_empty(&self) -> bool {
        self.allowed.iter().any(Vec::is_empty)
    }

    /// Whether some type has a choice of responses.
    pub fn has_parts(&self) -> bool {
        self.allowed.iter().any(|allowed| allowed.len() > 1)
    }

    pub fn allows(&self, type_index: usize, response: usize) -> bool {
        self.allowed[type_index].binary_search(&response).is_ok()
    }

    /// Each undecided type gives way to one that has no preferences, and pays the learner at each
    /// vertex the most that any of its allowed responses does.
    pub fn with_optimistic_types(&self, problem: &Problem) -> Self {
        let undecided = || {
            self.allowed
                .iter()
                .enumerate()
                .filter(|(_, allowed)| allowed.len() > 1)
        };
        let mut node = self.clone();
        for vertex in &mut node.vertices {
            let rewards = &mut Arc::make_mut(vertex).rewards;
            for (type_index, allowed) in undecided() {
                let all = allowed
                    .iter()
                    .map(|&column| rewards[problem.place(type_index, column)]);
                rewards[problem.place(type_index, allowed[0])] =
                    all.fold(f64::NEG_INFINITY, f64::max);
            }
        }
        for (type_index, allowed) in undecided() {
            node.allowed[type_index] = vec![allowed[0]];
            node.unbeaten[type_index] = vec![allowed[0]];
        }
        node
    }

    /// From a linear function's value at each action, its value at each vertex.
    pub fn at_vertices<T>(&self, value: impl Fn(usize) -> T, mean: impl Fn(&T, &T) -> T) -> Vec<T> {
        let mut values: Vec<T> = (0..self.vertices.len()).map(value).collect();
        for &(moved, toward) in &self.moves {
            values[moved] = mean(&values[moved], &values[toward]);
        }
        values
    }

    /// Turns weights on the vertices into weights on the actions. `halve` must be exact enough.
    pub fn mix<T>(&self, mut weights: Vec<T>, halve: impl Fn(&T) -> T) -> Vec<T>
    where
        T: for<'a> std::ops::AddAssign<&'a T>,
    {
        for &(moved, toward) in self.moves.iter().rev() {
            let half = halve(&weights[moved]);
            weights[toward] += &half;
            weights[moved] = half;
        }
        weights
    }
}
