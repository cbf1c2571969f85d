//! How to branch on a node. Floating point chooses, since any choice is sound.
//!
//! The benchmark `fixed` would show a change in the tuned numbers here.

use super::incumbent::FloatEarnings;
use super::node::{Decision, Node, Problem};
use crate::check::certificate::MAX_SEARCH_SPLITS;

/// With more actions than this, halving a simplex decides too few types to pay.
const MAX_SPLIT_ACTIONS: usize = 12;
/// At a corner, about one type for each vertex is fractional however small the simplex. A split is for
/// clearly more than that.
const FRACTIONAL_PER_VERTEX: usize = 2;
/// Added to each vertex's weight, so that an edge far from the optimum is split if it is long.
const BASE_WEIGHT: f64 = 0.3;

/// The optimum of a relaxation, in floating point.
pub(super) struct RelaxedOptimum {
    /// The mix of the learner's actions.
    pub mix: Vec<f64>,
    /// The same mix, as weights on the node's vertices.
    weights: Vec<f64>,
    /// The parts into which each type divides the mix.
    parts: Vec<Vec<Part>>,
}

/// A part of the mix, to which a type responds alone.
struct Part {
    response: usize,
    weight: f64,
    /// The learner's reward on it, times its weight.
    earned: f64,
}

/// How to branch on a node.
#[derive(Debug, Clone, Copy)]
pub(super) enum Branching {
    Split(usize, usize),
    Response { type_index: usize, column: usize },
}

impl Branching {
    /// The decisions that lead to the two children, in the order of a certificate.
    pub fn steps(self) -> [Decision; 2] {
        match self {
            Self::Split(first, second) => [(first, second), (second, first)]
                .map(|(moved, toward)| Decision::Move { moved, toward }),
            Self::Response { type_index, column } => [
                Decision::Require { type_index, column },
                Decision::Forbid { type_index, column },
            ],
        }
    }

    /// With no parts to go by: on the first type that is undecided, if one is.
    pub fn blind(node: &Node, guess: Option<&FloatEarnings>) -> Option<Self> {
        let type_index = node.allowed.iter().position(|allowed| allowed.len() > 1)?;
        let allowed = &node.allowed[type_index];
        let likely = guess.map(|guess| guess.responses[type_index]);
        Some(Self::Response {
            type_index,
            column: likely
                .filter(|column| allowed.contains(column))
                .unwrap_or(allowed[0]),
        })
    }
}

impl RelaxedOptimum {
    /// The optimum at these weights on a node's vertices, with no parts yet.
    pub fn at(node: &Node, weights: Vec<f64>) -> Self {
        Self {
            mix: node.mix(weights.clone(), |weight| weight / 2.0),
            weights,
            parts: node.allowed.iter().map(|_| Vec::new()).collect(),
        }
    }

    pub fn add_part(
        &mut self,
        problem: &Problem,
        node: &Node,
        type_index: usize,
        response: usize,
        weights: &[f64],
    ) {
        let place = problem.place(type_index, response);
        let terms = weights.iter().zip(&node.vertices);
        self.parts[type_index].push(Part {
            response,
            weight: weights.iter().sum(),
            earned: terms
                .map(|(weight, vertex)| weight * vertex.rewards[place])
                .sum(),
        });
    }

    /// `None` if no type cuts the mix into parts. `guess` is what the mix really earns.
    pub fn choose(
        &self,
        problem: &Problem,
        node: &Node,
        guess: &FloatEarnings,
    ) -> Option<Branching> {
        let is_torn = |type_index: &usize| self.parts[*type_index].len() > 1;
        let fractional: Vec<usize> = (0..self.parts.len()).filter(is_torn).collect();

        // A split can decide many types at once, but only responses can close in on a corner.
        let size = node.vertices.len();
        let can_split = problem.trusts_floats()
            && (2..=MAX_SPLIT_ACTIONS).contains(&size)
            && node.moves.len() < MAX_SEARCH_SPLITS;
        if can_split && fractional.len() > FRACTIONAL_PER_VERTEX * size {
            return Some(self.edge(problem, node, &fractional));
        }

        // The type whose parts overstate the objective most.
        let mut weights = vec![0.0; self.parts.len()];
        for &(type_index, weight) in &problem.float_weightings[guess.worst_weighting] {
            weights[type_index] = weight;
        }
        let excess = |type_index: usize| {
            let earned: f64 = self.parts[type_index].iter().map(|part| part.earned).sum();
            weights[type_index] * (earned - guess.earnings[type_index])
        };
        let type_index = fractional
            .into_iter()
            .max_by(|a, b| excess(*a).total_cmp(&excess(*b)))?;
        let largest = self.parts[type_index]
            .iter()
            .max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        Some(Branching::Response {
            type_index,
            column: largest.response,
        })
    }

    /// The edge along which the fractional types' preferences change most.
    fn edge(&self, problem: &Problem, node: &Node, fractional: &[usize]) -> Branching {
        let score = |&(first, second): &(usize, usize)| {
            let change = |place: usize| {
                node.vertices[first].payoffs[place] - node.vertices[second].payoffs[place]
            };
            let mut length = 0.0;
            for &type_index in fractional {
                for pair in self.parts[type_index].windows(2) {
                    let [one, other] =
                        [&pair[0], &pair[1]].map(|part| problem.place(type_index, part.response));
                    length += (change(one) - change(other)).abs();
                }
            }
            length
                * length
                * (BASE_WEIGHT + self.weights[first])
                * (BASE_WEIGHT + self.weights[second])
        };

        let edges = (1..node.vertices.len())
            .flat_map(|second| (0..second).map(move |first| (first, second)));
        let scored = edges.map(|edge| (score(&edge), edge));
        let (_, (first, second)) = scored
            .max_by(|(a, _), (b, _)| a.total_cmp(b))
            .expect("there is an edge");
        Branching::Split(first, second)
    }
}
