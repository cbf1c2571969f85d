//! Which of a player's actions are ever the only best response, and why the others are not.

use std::collections::HashMap;

use crate::parallel::{self, Load};

use super::Matrix;
use crate::lp::{Effort, minimax};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, ZERO, add_multiple, dot, round_weight};

/// Equal rows that are the only best responses to `interior`.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    pub actions: Vec<usize>,
    pub interior: Vec<Integer>,
}

/// An action that a mix of kept actions matches or beats in every column.
#[derive(Debug, Clone)]
pub(crate) struct Dominated {
    pub action: usize,
    pub mix: Vec<(usize, Integer)>,
    /// Beaten in every column, so never a best response.
    pub strictly: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Regions {
    pub kept: Vec<Group>,
    pub dominated: Vec<Dominated>,
}

enum Standing {
    Alone(Vec<Integer>),
    Dominated(Dominated),
}

impl Regions {
    pub fn new(matrix: &Matrix, effort: &Effort) -> Result<Self, Stop> {
        let (mut groups, mut seen) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for action in 0..matrix.rows() {
            let group = *seen.entry(matrix.row(action)).or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(action);
        }
        let firsts: Vec<usize> = groups.iter().map(|group| group[0]).collect();
        let standings = parallel::try_map(
            firsts.len(),
            Load::NumbersEach(matrix.0.float.len()),
            |group| standing(matrix, firsts[group], &firsts, effort),
        )?;
        let (mut kept, mut beaten) = (Vec::new(), Vec::new());
        for (actions, standing) in groups.into_iter().zip(standings) {
            match standing {
                Standing::Alone(interior) => kept.push(Group { actions, interior }),
                Standing::Dominated(proof) => beaten.push((actions, proof)),
            }
        }
        let mut regions = Self {
            kept,
            dominated: Vec::new(),
        };
        let firsts = regions.rivals(usize::MAX);
        for (actions, mut proof) in beaten {
            if !proof.mix.iter().all(|(action, _)| firsts.contains(action)) {
                match standing(matrix, actions[0], &firsts, effort)? {
                    Standing::Dominated(by_kept) => proof = by_kept,
                    Standing::Alone(_) => {
                        unreachable!("some kept action is a best response to every mix")
                    }
                }
            }
            regions
                .dominated
                .extend(actions.into_iter().map(|action| Dominated {
                    action,
                    ..proof.clone()
                }));
        }
        Ok(regions)
    }

    /// One action of each kept group but `action`'s. Matching all of them makes a best response.
    pub fn rivals(&self, action: usize) -> Vec<usize> {
        self.kept
            .iter()
            .filter(|group| !group.actions.contains(&action))
            .map(|group| group.actions[0])
            .collect()
    }

    /// Every action that is a best response to something, each on its own.
    pub fn best_responses(&self) -> Vec<Vec<usize>> {
        let tied = self
            .dominated
            .iter()
            .filter(|proof| !proof.strictly)
            .map(|proof| proof.action);
        let mut actions: Vec<usize> = self
            .kept
            .iter()
            .flat_map(|group| group.actions.clone())
            .chain(tied)
            .collect();
        actions.sort_unstable();
        actions.into_iter().map(|action| vec![action]).collect()
    }

    pub fn groups(&self) -> Vec<Vec<usize>> {
        self.kept
            .iter()
            .map(|group| group.actions.clone())
            .collect()
    }
}

/// Solves the game in which the opponent maximises the action's least lead over the others.
fn standing(
    matrix: &Matrix,
    action: usize,
    all: &[usize],
    effort: &Effort,
) -> Result<Standing, Stop> {
    effort.poll()?;
    let (rivals, width) = (
        all.iter()
            .copied()
            .filter(|&rival| rival != action)
            .collect::<Vec<_>>(),
        matrix.columns(),
    );
    if rivals.is_empty() {
        return Ok(Standing::Alone(vec![ONE; width]));
    }
    let dominated = |weights: Vec<Integer>, strictly| {
        let mix = rivals
            .iter()
            .copied()
            .zip(weights)
            .filter(|(_, weight)| *weight != 0)
            .collect();
        Standing::Dominated(Dominated {
            action,
            mix,
            strictly,
        })
    };
    let leads = || {
        rivals
            .iter()
            .flat_map(|&rival| matrix.float_lead(action, rival))
            .collect()
    };
    let guess = effort
        .guided
        .then(|| minimax::guess(leads(), width, rivals.len(), -0.01))
        .flatten();
    if let Some(guess) = guess.as_ref().filter(|guess| guess.value.abs() > 1e-12) {
        let precision = libm::log2((width + rivals.len()) as f64 / guess.value.abs()) as i64 + 3;
        let rounded = |weights: &[f64]| {
            weights
                .iter()
                .map(|&weight| round_weight(weight, precision))
                .collect::<Vec<_>>()
        };
        if guess.value > 0.0 {
            let interior = rounded(&guess.reply);
            let own = dot(matrix.row(action), &interior);
            if rivals
                .iter()
                .all(|&rival| dot(matrix.row(rival), &interior) < own)
            {
                return Ok(Standing::Alone(interior));
            }
        } else {
            let (weights, mut leads) = (rounded(&guess.weights), vec![ZERO; width]);
            rivals
                .iter()
                .zip(&weights)
                .for_each(|(&rival, weight)| add_multiple(&mut leads, weight, matrix.row(rival)));
            add_multiple(
                &mut leads,
                &-weights.iter().sum::<Integer>(),
                matrix.row(action),
            );
            if leads.iter().all(|lead| *lead > 0) {
                return Ok(dominated(weights, true));
            }
        }
    }
    let leads: Vec<Integer> = rivals
        .iter()
        .flat_map(|&rival| matrix.lead(action, rival))
        .collect();
    let saddle = minimax::solve_from(&leads, width, rivals.len(), guess.as_ref(), effort)?
        .expect("there is no region");
    Ok(if saddle.value.is_positive() {
        Standing::Alone(saddle.reply)
    } else {
        dominated(saddle.weights, saddle.value.is_negative())
    })
}
