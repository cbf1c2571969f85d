//! The relaxation as an exact program.
//!
//! The first block is the weights `x_p` on the vertices, and has the rows of the types that are
//! decided. Each other type has a block of parts. The links are `t`, a copy of `x` if there are parts, and
//! the earnings `e_i` from each type with parts. With the best value so far as the level `b`:
//!
//! ```text
//! maximise t   subject to   Σ_p x_p ≤ 1,  t ≤ w·e − b Σ_p x_p  for each weighting,
//!                           Σ_j z_ijp = x_p,  e_i = Σ_j R_i(z_ij, j),  U_i(z_ij, l) ≤ U_i(z_ij, j).
//! ```
//!
//! So the node's bound is `b + t`, and `t` is 0 if the node is empty or no better than `b`.
//! A decided type's earnings are linear in `x`, so they stand in the weightings' rows, and need no link.

use super::branching::RelaxedOptimum;
use super::node::{Node, Problem};
use super::warm_start::WarmStart;
use crate::base::number::{
    Integer, ONE, Rational, ZERO, clear_denominators, float_ratio, reduce, sparse,
};
use crate::base::{Stop, Strategy};
use crate::game::{Game, Matrix};
use crate::lp::{Basis, Line, Optimum, Program, Row};

/// From a tempered game's basis, most programs need no exact pivot, and a few would need thousands.
const TEMPERED_PIVOTS: usize = 40;

const MIX_BLOCK: usize = 0;
const GAIN_LINK: usize = 0;
const FIRST_COPY_LINK: usize = 1;

/// The multipliers that prove a node's exact bound. Those that are zero are left out.
pub(super) struct ExactMultipliers {
    /// The share of each weighting.
    pub shares: Vec<(usize, Integer)>,
    /// The multiplier of each preference, by its type, response and rival.
    pub preferences: Vec<([usize; 3], Integer)>,
}

impl ExactMultipliers {
    /// The same share for each weighting, and no others.
    pub fn even(problem: &Problem) -> Self {
        let shares = (0..problem.weightings.len()).map(|number| (number, ONE));
        Self {
            shares: shares.collect(),
            preferences: Vec::new(),
        }
    }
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
    /// The problem's game, or its tempered form.
    game: &'a Game,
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
/// it has only the preferences that are tight there, and begins from that basis. In a tempered game it may
/// then give up, with [`Stop::PivotLimit`].
pub(super) fn solve(
    problem: &Problem,
    node: &Node,
    active: &[usize],
    level: &Rational,
    only_tight: Option<&WarmStart>,
) -> Result<ExactRelaxation, Stop> {
    let effort = &problem.effort;
    let relaxation = Relaxation::new(problem, problem.game, node, active, level, only_tight)?;
    let basis = only_tight
        .map(|start| relaxation.basis(start))
        .unwrap_or_default();
    let outcome = match &problem.tempered {
        None => relaxation.program.solve(basis, effort)?,
        Some(tempered) => {
            let guide = Relaxation::new(problem, tempered, node, active, level, only_tight)?;
            let guess = guide.program.guess(basis, &effort.monitor)?;
            let mut effort = effort.unguided();
            if only_tight.is_some() {
                effort.max_exact_pivots = TEMPERED_PIVOTS;
            }
            relaxation.program.solve_exactly(guess.basis, &effort)?
        }
    };
    let optimum = outcome.optimum().expect("0 is feasible, and x is bounded");
    let point = &optimum.point;
    let gain = Rational::ratio(&point.links[GAIN_LINK], &point.denominator);

    Ok(ExactRelaxation {
        multipliers: relaxation.multipliers(&optimum),
        bound: level + &gain,
        optimum: gain.is_positive().then(|| relaxation.read(&optimum)),
    })
}

impl<'a> Relaxation<'a> {
    fn new(
        problem: &'a Problem,
        game: &'a Game,
        node: &'a Node,
        active: &'a [usize],
        level: &Rational,
        only_tight: Option<&WarmStart>,
    ) -> Result<Self, Stop> {
        let undecided = node
            .allowed
            .iter()
            .filter(|allowed| allowed.len() > 1)
            .count();
        let copies = if undecided > 0 { active.len() } else { 0 };
        let mut costs = vec![ZERO; FIRST_COPY_LINK + copies + undecided];
        costs[GAIN_LINK] = ONE;

        let mut relaxation = Self {
            problem,
            game,
            node,
            active,
            program: Program::new(costs),
            blocks: Vec::new(),
            weightings: Vec::new(),
            preferences: Vec::new(),
        };
        relaxation.add_block(active.len());
        if undecided > 0 {
            relaxation.tie_to_copy(MIX_BLOCK, active.len())?;
        }
        for type_index in 0..node.allowed.len() {
            relaxation.add_type(type_index, only_tight)?;
        }
        relaxation.add_objective(level)?;
        Ok(relaxation)
    }

    /// The link of the earnings from the type whose parts are this block.
    fn earnings_link(&self, block: usize) -> usize {
        FIRST_COPY_LINK + self.size() + block - 1
    }

    /// What the learner earns from a type at each vertex, for each of its responses in turn, times the unit.
    fn earnings(&self, type_index: usize) -> Vec<Integer> {
        let columns = self.game.columns();
        let numerators: Vec<Integer> = self.game.reward(type_index).numerators().collect();
        let of_response = |column: &usize| {
            self.at_vertices(|action| numerators[action * columns + column].clone())
        };
        self.node.allowed[type_index]
            .iter()
            .flat_map(of_response)
            .collect()
    }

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
        for vertex in 0..size {
            self.problem.effort.monitor.poll_after(width)?;
            let entries: Vec<Integer> = (0..width)
                .map(|place| u8::from(place % size == vertex).into())
                .collect();
            let row = Row::at_most(block, &Line::new(&entries), Rational::ZERO);
            self.program
                .add_row(row.plus(FIRST_COPY_LINK + vertex, -ONE).exactly());
        }
        Ok(())
    }

    fn add_type(&mut self, type_index: usize, only_tight: Option<&WarmStart>) -> Result<(), Stop> {
        let game = self.game;
        let size = self.size();
        let allowed = &self.node.allowed[type_index];
        let width = allowed.len() * size;

        let mut block = MIX_BLOCK;
        if allowed.len() > 1 {
            block = self.add_block(width);
            self.tie_to_copy(block, width)?;

            let earnings = Row::at_most(
                block,
                &Line::new(&self.earnings(type_index)),
                Rational::ZERO,
            );
            let unit = self.unit(game.reward(type_index));
            self.program
                .add_row(earnings.plus(self.earnings_link(block), -unit).exactly());
        }
        self.blocks.push(block);
        let at_most_zero =
            |entries: &[Integer]| Row::at_most(block, &Line::new(entries), Rational::ZERO);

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
        let size = self.size();
        self.program.add_row(Row::at_most(
            MIX_BLOCK,
            &Line::constant(1, size),
            Rational::ONE,
        ));

        for (name, weighting) in self.problem.weightings.iter().enumerate() {
            // The coefficients of `x`, and then those of the links.
            let mut coefficients = vec![level.clone(); size];
            let mut links = vec![GAIN_LINK];
            coefficients.push(Rational::ONE);
            for (type_index, weight) in weighting.weights() {
                self.problem.effort.poll()?;
                let block = self.blocks[*type_index];
                if block != MIX_BLOCK {
                    links.push(self.earnings_link(block));
                    coefficients.push(-weight);
                    continue;
                }
                let share = weight / Rational::whole(&self.unit(self.game.reward(*type_index)));
                for (coefficient, earned) in coefficients.iter_mut().zip(self.earnings(*type_index))
                {
                    *coefficient -= &share * Rational::whole(&earned);
                }
            }

            let (mut on_mix, factor) = clear_denominators(&coefficients);
            let on_links = on_mix.split_off(size);
            let mut row = Row::at_most(MIX_BLOCK, &Line::new(&on_mix), Rational::ZERO);
            for (link, coefficient) in links.into_iter().zip(on_links) {
                row = row.plus(link, coefficient);
            }
            let row = self.program.add_row(row);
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
