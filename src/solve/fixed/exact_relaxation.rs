//! The relaxation as an exact program.
//!
//! The first block is the weights `x_p` on the vertices, and has the rows of the types that are
//! decided. Each other type has a block of parts. The links are `t`, `s`, each type's earnings `e_i`,
//! and a copy of `x` if there are parts. With the best value so far as the level `b`:
//!
//! ```text
//! maximise t   subject to   s = Σ_p x_p ≤ 1,  t ≤ w·e − b s  for each weighting,
//!                           Σ_j z_ijp = x_p,  e_i = Σ_j R_i(z_ij, j),  U_i(z_ij, l) ≤ U_i(z_ij, j).
//! ```
//!
//! So the node's bound is `b + t`, and `t` is 0 if the node is empty or no better than `b`.

use super::branching::RelaxedOptimum;
use super::node::{Node, Problem};
use super::warm_start::WarmStart;
use crate::base::number::{
    Integer, ONE, Rational, ZERO, clear_denominators, float_ratio, reduce, sparse,
};
use crate::base::{Stop, Strategy};
use crate::game::Matrix;
use crate::lp::{Basis, Line, Optimum, Program, Row};

const MIX_BLOCK: usize = 0;
const GAIN_LINK: usize = 0;
const TOTAL_LINK: usize = 1;
const FIRST_EARNINGS_LINK: usize = 2;

/// The multipliers that prove a node's exact bound. Those that are zero are left out.
pub(super) struct ExactMultipliers {
    /// The share of each weighting.
    pub shares: Vec<(usize, Integer)>,
    /// The multiplier of each preference, by its type, response and rival.
    pub preferences: Vec<([usize; 3], Integer)>,
}

pub(super) struct ExactRelaxation {
    pub multipliers: ExactMultipliers,
    /// What they prove at the active vertices.
    pub bound: Rational,
    /// The optimum, and its mix, if it is above the level.
    pub optimum: Option<(RelaxedOptimum, Strategy)>,
}

/// A row that is `factor` times a constraint in the game's own units.
struct NamedRow<T> {
    name: T,
    row: usize,
    factor: Integer,
}

struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    node: &'a Node,
    active: &'a [usize],
    program: Program,
    /// The block of each type.
    blocks: Vec<usize>,
    weightings: Vec<NamedRow<usize>>,
    /// The row of each preference, by its type, response and rival.
    preferences: Vec<NamedRow<[usize; 3]>>,
}

/// Solves the relaxation on the `active` vertices alone. No type may lack a response. Given a warm start,
/// it has only the preferences that are tight there, and begins from that basis.
pub(super) fn solve(
    problem: &Problem,
    node: &Node,
    active: &[usize],
    level: &Rational,
    only_tight: Option<&WarmStart>,
) -> Result<ExactRelaxation, Stop> {
    let has_parts = node.allowed.iter().any(|allowed| allowed.len() > 1);
    let copies = if has_parts { active.len() } else { 0 };
    let mut costs = vec![ZERO; FIRST_EARNINGS_LINK + node.allowed.len() + copies];
    costs[GAIN_LINK] = ONE;

    let mut relaxation = Relaxation {
        problem,
        node,
        active,
        program: Program::new(costs),
        blocks: Vec::new(),
        weightings: Vec::new(),
        preferences: Vec::new(),
    };
    relaxation.add_mix(has_parts)?;
    for type_index in 0..node.allowed.len() {
        relaxation.add_type(type_index, only_tight)?;
    }
    relaxation.add_objective(level)?;

    let basis = only_tight.map(|start| relaxation.basis(start));
    let outcome = relaxation
        .program
        .solve(basis.unwrap_or_default(), &problem.effort)?;
    let optimum = outcome.optimum().expect("0 is feasible, and x is bounded");
    let point = &optimum.point;
    let gain = Rational::ratio(&point.links[GAIN_LINK], &point.denominator);

    Ok(ExactRelaxation {
        multipliers: relaxation.multipliers(&optimum),
        bound: level + &gain,
        optimum: gain.is_positive().then(|| relaxation.read(&optimum)),
    })
}

impl Relaxation<'_> {
    fn size(&self) -> usize {
        self.active.len()
    }

    /// A matrix's entries at the vertices are whole when multiplied by this.
    fn unit(&self, matrix: &Matrix) -> Integer {
        matrix.denominator() << self.node.moves.len()
    }

    /// From an entry for each action to one for each active vertex, times `2^moves`.
    fn at_vertices(&self, entry: impl Fn(usize) -> Integer) -> Vec<Integer> {
        let scaled = |action| entry(action) << self.node.moves.len();
        let all = self
            .node
            .at_vertices(scaled, |own, other| (own + other) >> 1u32);
        self.active
            .iter()
            .map(|&vertex| all[vertex].clone())
            .collect()
    }

    fn add_block(&mut self, width: usize) -> usize {
        self.program
            .add_block(&Line::constant(0, width), ZERO, Vec::new())
    }

    /// At each vertex, the block's columns sum to the copy of `x`.
    fn tie_to_copy(&mut self, block: usize, width: usize) -> Result<(), Stop> {
        let size = self.size();
        let first_copy = FIRST_EARNINGS_LINK + self.node.allowed.len();
        for vertex in 0..size {
            self.problem.effort.monitor.poll_after(width)?;
            let entries: Vec<Integer> = (0..width)
                .map(|place| u8::from(place % size == vertex).into())
                .collect();
            let row = Row::at_most(block, &Line::new(&entries), Rational::ZERO);
            self.program
                .add_row(row.plus(first_copy + vertex, -ONE).exactly());
        }
        Ok(())
    }

    fn add_mix(&mut self, has_parts: bool) -> Result<(), Stop> {
        let size = self.size();
        self.add_block(size);
        let total = Row::at_most(MIX_BLOCK, &Line::constant(1, size), Rational::ZERO);
        self.program.add_row(total.plus(TOTAL_LINK, -ONE).exactly());
        if has_parts {
            self.tie_to_copy(MIX_BLOCK, size)?;
        }
        Ok(())
    }

    fn add_type(&mut self, type_index: usize, only_tight: Option<&WarmStart>) -> Result<(), Stop> {
        let game = self.problem.game;
        let size = self.size();
        let allowed = &self.node.allowed[type_index];
        let width = allowed.len() * size;

        let mut block = MIX_BLOCK;
        if allowed.len() > 1 {
            block = self.add_block(width);
            self.tie_to_copy(block, width)?;
        }
        self.blocks.push(block);
        let at_most_zero =
            |entries: &[Integer]| Row::at_most(block, &Line::new(entries), Rational::ZERO);

        let reward = game.reward(type_index);
        let numerators: Vec<Integer> = reward.numerators().collect();
        let earnings = allowed.iter().flat_map(|column| {
            self.at_vertices(|action| numerators[action * game.columns() + column].clone())
        });
        let earnings = at_most_zero(&earnings.collect::<Vec<_>>());
        self.program.add_row(
            earnings
                .plus(FIRST_EARNINGS_LINK + type_index, -self.unit(reward))
                .exactly(),
        );

        let payoff = &game.payoffs()[type_index];
        for (rank, &response) in allowed.iter().enumerate() {
            let is_wanted = |&&rival: &&usize| {
                rival != response
                    && only_tight
                        .is_none_or(|start| start.has_preference([type_index, response, rival]))
            };
            for &rival in self.node.unbeaten[type_index].iter().filter(is_wanted) {
                self.problem.effort.monitor.poll_after(width)?;
                let gains = self.at_vertices(|action| {
                    &payoff.row(action)[rival] - &payoff.row(action)[response]
                });
                let mut entries = vec![ZERO; width];
                entries[rank * size..][..size].clone_from_slice(&gains);
                self.preferences.push(NamedRow {
                    name: [type_index, response, rival],
                    row: self.program.add_row(at_most_zero(&entries)),
                    factor: self.unit(payoff),
                });
            }
        }
        Ok(())
    }

    fn add_objective(&mut self, level: &Rational) -> Result<(), Stop> {
        self.program
            .add_link_row([(TOTAL_LINK, ONE)], Rational::ONE);

        for (name, weighting) in self.problem.weightings.iter().enumerate() {
            let weights = weighting.weights();
            self.problem.effort.monitor.poll_after(weights.len())?;
            let mut links = vec![GAIN_LINK, TOTAL_LINK];
            let mut coefficients = vec![Rational::ONE, level.clone()];
            for (type_index, weight) in weights {
                links.push(FIRST_EARNINGS_LINK + type_index);
                coefficients.push(-weight);
            }

            let (whole, factor) = clear_denominators(&coefficients);
            let row = self
                .program
                .add_link_row(links.into_iter().zip(whole), Rational::ZERO);
            self.weightings.push(NamedRow { name, row, factor });
        }
        Ok(())
    }

    /// Every inequality is tight in it.
    fn basis(&self, start: &WarmStart) -> Basis {
        let weighted = self
            .active
            .iter()
            .enumerate()
            .filter(|(_, vertex)| start.has_weight(**vertex));
        let mut places: Vec<(usize, usize)> =
            weighted.map(|(place, _)| (MIX_BLOCK, place)).collect();
        for (type_index, &block) in self
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, block)| **block != MIX_BLOCK)
        {
            let responses = self.node.allowed[type_index].iter();
            let parts = responses
                .flat_map(|&response| self.active.iter().map(move |&vertex| (response, vertex)));
            let basic = parts
                .enumerate()
                .filter(|&(_, (response, vertex))| start.has_part(type_index, response, vertex));
            places.extend(basic.map(|(place, _)| (block, place)));
        }

        let preferences = self.preferences.iter().map(|row| row.row);
        let weightings = self.weightings.iter().map(|row| row.row);
        let total = self.weightings[0].row - 1;
        self.program.basis_of(
            &places,
            preferences.chain(weightings).chain([total]).collect(),
        )
    }

    fn multipliers(&self, optimum: &Optimum) -> ExactMultipliers {
        let duals = &optimum.duals.numerators;
        let shares = self
            .weightings
            .iter()
            .map(|row| &duals[row.row] * &row.factor);
        let others = self
            .preferences
            .iter()
            .map(|row| &duals[row.row] * &row.factor);
        let mut all: Vec<Integer> = shares.chain(others).collect();
        reduce(&mut all);

        let others = all.split_off(self.weightings.len());
        let others = self.preferences.iter().map(|row| row.name).zip(others);
        ExactMultipliers {
            shares: sparse(self.weightings.iter().map(|row| row.name), all),
            preferences: others.filter(|(_, multiplier)| *multiplier != 0).collect(),
        }
    }

    fn read(&self, optimum: &Optimum) -> (RelaxedOptimum, Strategy) {
        let Self { problem, node, .. } = *self;
        let size = self.size();
        let point = &optimum.point;
        let in_floats = |weights: &[Integer]| -> Vec<f64> {
            let weights = weights.iter();
            weights
                .map(|weight| float_ratio(weight, &point.denominator))
                .collect()
        };

        let on_all_vertices = |weights: &[Integer]| {
            let mut all = vec![ZERO; node.vertices.len()];
            for (&vertex, weight) in self.active.iter().zip(weights) {
                all[vertex] = weight.clone();
            }
            all
        };

        let weights = &on_all_vertices(&point.dense(MIX_BLOCK, size));
        let mut relaxed = RelaxedOptimum::at(node, in_floats(weights));
        for (type_index, allowed) in node.allowed.iter().enumerate() {
            let parts = point.dense(self.blocks[type_index], allowed.len() * size);
            for (&response, part) in allowed.iter().zip(parts.chunks(size)) {
                if part.iter().any(|weight| *weight != 0) {
                    relaxed.add_part(
                        problem,
                        node,
                        type_index,
                        response,
                        &in_floats(&on_all_vertices(part)),
                    );
                }
            }
        }

        let scaled = weights.iter().map(|weight| weight << node.moves.len());
        let mut mix = node.mix(scaled.collect(), |weight: &Integer| weight >> 1u32);
        reduce(&mut mix);
        (relaxed, Strategy::of_weights(mix))
    }
}
