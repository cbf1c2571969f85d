//! Some types of a crowd, as a problem of their own.

use std::collections::HashMap;

use super::favourites;
use crate::base::Halt;
use crate::base::number::Rational;
use crate::game::objective::Weighting;
use crate::game::{Game, Objective};
use crate::lp::Effort;
use crate::solve::master::BlockStart;
use crate::solve::pieces::PieceCut;
use crate::solve::problem::{Problem, SearchResult, WarmStart};
use crate::solve::question::Question;
use crate::solve::{Options, Solution};

pub(super) struct TypeGroup<'a> {
    /// The crowd's number for each of its types.
    members: &'a [usize],
    game: Game,
    options: Options,
    weightings: Vec<Weighting>,
    totals: Vec<(usize, Rational)>,
    gap: Rational,
}

pub(super) struct GroupAnswer {
    pub members: Vec<usize>,
    /// For each of the group's weightings, which of the given ones it comes from, and what that one
    /// gives the members in all.
    pub totals: Vec<(usize, Rational)>,
    /// Its types are counted within the group.
    pub solution: Solution,
    /// Its blocks go by member, and name types as the crowd counts them.
    pub start: WarmStart,
}

impl<'a> TypeGroup<'a> {
    /// Each weighting is scaled to sum to 1 on the members. `None` if none gives them any weight.
    pub fn under(
        crowd: &Problem,
        members: &'a [usize],
        weightings: &[Weighting],
        gap: &Rational,
    ) -> Option<Self> {
        let mut priors = Vec::new();
        let mut totals = Vec::new();
        for (number, weighting) in weightings.iter().enumerate() {
            let weights: Vec<Rational> = members
                .iter()
                .map(|&type_index| weighting.weight(type_index))
                .collect();
            let total: Rational = weights.iter().sum();
            if total.is_positive() {
                priors.push(weights.iter().map(|weight| weight / &total).collect());
                totals.push((number, total));
            }
        }
        (!priors.is_empty())
            .then(|| Self::new(crowd, members, Objective::Priors(priors), totals, gap))
    }

    /// The group of these members, under the crowd's own objective.
    pub fn sample(crowd: &Problem, members: &'a [usize], gap: &Rational) -> Option<Self> {
        if crowd.question.options.objective != Objective::Maximin {
            return Self::under(crowd, members, &crowd.weightings, gap);
        }
        let totals = members
            .iter()
            .map(|&type_index| (type_index, Rational::ONE));
        Some(Self::new(
            crowd,
            members,
            Objective::Maximin,
            totals.collect(),
            gap,
        ))
    }

    fn new(
        crowd: &Problem,
        members: &'a [usize],
        objective: Objective,
        totals: Vec<(usize, Rational)>,
        gap: &Rational,
    ) -> Self {
        let game = crowd.game.among(members);
        Self {
            members,
            weightings: objective.weightings(&game).expect("each prior sums to 1"),
            game,
            options: Options::default()
                .class(crowd.pieces.class)
                .objective(objective),
            totals,
            gap: gap.clone(),
        }
    }

    /// It starts from what the crowd has of its members.
    pub fn solve(
        self,
        crowd: &Problem,
        last_stage: Option<&Solution>,
    ) -> Result<GroupAnswer, Halt> {
        let places = places_of(self.members);
        let blocks = self
            .members
            .iter()
            .filter_map(|&type_index| crowd.start.blocks.get(type_index));
        let start = renumbered(blocks, &crowd.start, |type_index| {
            places.get(&type_index).copied()
        });

        let mut problem = Problem {
            question: Question {
                given: &self.game,
                options: &self.options,
                gap: self.gap.clone(),
            },
            game: &self.game,
            effort: Effort {
                monitor: crowd.effort.monitor.unpublished(),
                ..crowd.effort.clone()
            },
            pieces: crowd.pieces.among(&self.game, self.members),
            weightings: self.weightings,
            model: None,
            regret_rows: crowd.regret_rows.clone(),
            limits: crowd.limits.clone(),
            range: crowd.range.clone(),
            final_width: self.gap,
            start,
            history: Vec::new(),
            incumbent: None,
            is_a_group: true,
        };
        if let Some(stage) = last_stage.filter(|_| !crowd.pieces.open().is_empty()) {
            problem.incumbent = Some(favourites::from_sample(&problem, stage)?);
        }

        let SearchResult { solution, start } = problem.search()?;
        Ok(GroupAnswer {
            members: self.members.to_vec(),
            totals: self.totals,
            solution,
            start: renumbered(start.blocks.iter(), &start, |place| {
                Some(self.members[place])
            }),
        })
    }
}

fn places_of(members: &[usize]) -> HashMap<usize, usize> {
    members.iter().copied().zip(0..).collect()
}

/// The start with only these of its blocks. `place` gives a type's new number. A cut on a type that has none is left out.
fn renumbered<'a>(
    blocks: impl Iterator<Item = &'a BlockStart>,
    start: &WarmStart,
    place: impl Fn(usize) -> Option<usize> + Copy,
) -> WarmStart {
    let cut = |cut: &PieceCut| {
        let mut cut = cut.clone();
        for (type_index, _) in &mut cut.cut.h {
            *type_index = place(*type_index)?;
        }
        Some(cut)
    };
    WarmStart {
        blocks: blocks.map(|block| block.renumbered(place)).collect(),
        cuts: start.cuts.iter().filter_map(cut).collect(),
        steepness: start.steepness.clone(),
    }
}
