//! How to divide a case. Floating point chooses, since any choice is sound.

use super::best::RoughEarnings;
use super::case::{Case, MixProblem, Narrowing};
use crate::check::certificate::MAX_SEARCH_SPLITS;

/// With more actions than this, halving a simplex settles too few types to pay.
const MAX_SPLIT_ACTIONS: usize = 12;
/// At a corner, about one type for each vertex is torn however small the simplex. A split is for
/// clearly more than that.
const TORN_PER_VERTEX: usize = 2;
/// Added to each vertex's weight, so that an edge far from the optimum is split if it is long.
const BASE_WEIGHT: f64 = 0.3;

/// The optimum of a relaxation, roughly.
pub(super) struct Relaxed {
    /// On the learner's actions.
    pub mix: Vec<f64>,
    /// On the case's vertices.
    weights: Vec<f64>,
    /// By type.
    parts: Vec<Vec<Part>>,
}

/// A part of the mix, to which a type responds alone.
struct Part {
    response: usize,
    weight: f64,
    /// The learner's reward on it, times its weight.
    earned: f64,
}

/// How a case is divided in two.
#[derive(Debug, Clone, Copy)]
pub(super) enum Choice {
    Split(usize, usize),
    Response { owner: usize, column: usize },
}

impl Choice {
    /// In the order of a certificate.
    pub fn steps(self) -> [Narrowing; 2] {
        match self {
            Self::Split(first, second) => [(first, second), (second, first)]
                .map(|(moved, toward)| Narrowing::Move { moved, toward }),
            Self::Response { owner, column } => [
                Narrowing::Require { owner, column },
                Narrowing::Forbid { owner, column },
            ],
        }
    }

    /// With no parts to go by: on the first type that is undecided, if one is.
    pub fn blind(case: &Case, guess: Option<&RoughEarnings>) -> Option<Self> {
        let owner = case.allowed.iter().position(|allowed| allowed.len() > 1)?;
        let allowed = &case.allowed[owner];
        let likely = guess.map(|guess| guess.responses[owner]);
        Some(Self::Response {
            owner,
            column: likely
                .filter(|column| allowed.contains(column))
                .unwrap_or(allowed[0]),
        })
    }
}

impl Relaxed {
    /// With no parts yet.
    pub fn at(case: &Case, weights: Vec<f64>) -> Self {
        Self {
            mix: case.mix(weights.clone(), |weight| weight / 2.0),
            weights,
            parts: case.allowed.iter().map(|_| Vec::new()).collect(),
        }
    }

    pub fn add_part(
        &mut self,
        setting: &MixProblem,
        case: &Case,
        owner: usize,
        response: usize,
        weights: &[f64],
    ) {
        let place = setting.place(owner, response);
        let terms = weights.iter().zip(&case.vertices);
        self.parts[owner].push(Part {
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
        setting: &MixProblem,
        case: &Case,
        guess: &RoughEarnings,
    ) -> Option<Choice> {
        let is_torn = |owner: &usize| self.parts[*owner].len() > 1;
        let torn: Vec<usize> = (0..self.parts.len()).filter(is_torn).collect();

        // A split can settle many types at once, but only responses can close in on a corner.
        let size = case.vertices.len();
        let can_split = setting.is_rough
            && (2..=MAX_SPLIT_ACTIONS).contains(&size)
            && case.moves.len() < MAX_SEARCH_SPLITS;
        if can_split && torn.len() > TORN_PER_VERTEX * size {
            return Some(self.edge(setting, case, &torn));
        }

        // The type whose parts overstate the objective most.
        let mut weights = vec![0.0; self.parts.len()];
        for &(owner, weight) in &setting.rough_weightings[guess.worst_weighting] {
            weights[owner] = weight;
        }
        let excess = |owner: usize| {
            let earned: f64 = self.parts[owner].iter().map(|part| part.earned).sum();
            weights[owner] * (earned - guess.earnings[owner])
        };
        let owner = torn
            .into_iter()
            .max_by(|a, b| excess(*a).total_cmp(&excess(*b)))?;
        let largest = self.parts[owner]
            .iter()
            .max_by(|a, b| a.weight.total_cmp(&b.weight))?;
        Some(Choice::Response {
            owner,
            column: largest.response,
        })
    }

    /// The edge along which the torn types' preferences change most.
    fn edge(&self, setting: &MixProblem, case: &Case, torn: &[usize]) -> Choice {
        let score = |&(first, second): &(usize, usize)| {
            let change = |place: usize| {
                case.vertices[first].payoffs[place] - case.vertices[second].payoffs[place]
            };
            let mut length = 0.0;
            for &owner in torn {
                for pair in self.parts[owner].windows(2) {
                    let [one, other] =
                        [&pair[0], &pair[1]].map(|part| setting.place(owner, part.response));
                    length += (change(one) - change(other)).abs();
                }
            }
            length
                * length
                * (BASE_WEIGHT + self.weights[first])
                * (BASE_WEIGHT + self.weights[second])
        };

        let edges = (1..case.vertices.len())
            .flat_map(|second| (0..second).map(move |first| (first, second)));
        let scored = edges.map(|edge| (score(&edge), edge));
        let (_, (first, second)) = scored
            .max_by(|(a, _), (b, _)| a.total_cmp(b))
            .expect("there is an edge");
        Choice::Split(first, second)
    }
}
