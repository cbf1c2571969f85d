//! The penalty on a cell's conditions, in single precision. Most of the search's time is spent here.
//!
//! With the multiplier λ and the stiffness ρ, a condition's *force* is `max(0, λ + ρ · excess)`, and its
//! penalty is `force² / 2ρ`. A *panel* has the conditions of some of the lines, so that a thread can
//! have it to itself.

use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::cell::Cell;
use super::vectors::{LANES, Lanes};

/// The tables of this many answers are worked out together, two registers at a time. Their sums fill
/// half of the registers, and each entry that is fetched is used four times.
const ANSWERS_AT_ONCE: usize = 4;
const STRIP: usize = 2 * LANES;

/// A condition whose force is not 0.
#[derive(Clone, Copy)]
pub(super) struct Active {
    pub multiset: usize,
    pub line: usize,
    pub force: f32,
    pub excess: f32,
    /// The total of its answers' mixes.
    pub mass: f32,
}

/// Where the penalty is taken.
#[derive(Clone, Copy)]
pub(super) struct Point<'a> {
    pub cell: &'a Cell<'a>,
    /// That of each answer's mix.
    pub totals: &'a [f32],
    pub caps: &'a [f32],
    pub stiffness: f32,
}

/// One of the weights, in each of the answers that are worked out together.
#[derive(Clone, Copy, Default)]
struct Layer {
    number: usize,
    weights: [f32; ANSWERS_AT_ONCE],
}

pub(super) struct Panel {
    lines: Range<usize>,
    /// Each layer's entries go by vertex and line, and are cut into strips. These go by strip, and
    /// then by layer. The last layer is that of the caps.
    strips: Vec<[Lanes; 2]>,
    /// The same entries by vertex and line, and then by layer.
    by_line: Vec<Lanes>,

    /// The conditions whose force was not 0 at the last update. That force is now their multiplier.
    multipliers: Vec<Active>,
    /// By multiset and line, in whole registers. They are 0 between two calls.
    sums: Vec<Lanes>,

    /// What the last call found, by multiset and line.
    pub active: Vec<Active>,
    pub slopes: Vec<Lanes>,
    pub cap_slopes: Vec<f64>,
}

impl Panel {
    pub fn new(cell: &Cell, lines: Range<usize>) -> Self {
        let layers = cell.piece.answer_length();
        let entries = cell.vertices * lines.len();
        let mut panel = Self {
            lines: lines.clone(),
            strips: vec![Default::default(); entries.div_ceil(STRIP) * (layers + 1)],
            by_line: Vec::new(),
            multipliers: Vec::new(),
            sums: vec![Lanes::default(); lines.len().div_ceil(LANES) * cell.multisets.len()],
            active: Vec::new(),
            slopes: vec![Lanes::default(); cell.answers.len()],
            cap_slopes: vec![0.0; cell.piece.game.types()],
        };

        for layer in 0..layers {
            panel.set_layer(cell, layer, |vertex, line| {
                cell.entry(layer, vertex, line) as f32
            });
        }
        for vertex in 0..cell.vertices {
            for line in lines.clone() {
                let entries: Vec<f32> = (0..layers)
                    .map(|layer| cell.entry(layer, vertex, line) as f32)
                    .collect();
                panel.by_line.extend(Lanes::pack(&entries));
            }
        }
        panel
    }

    fn set_layer(&mut self, cell: &Cell, layer: usize, entry: impl Fn(usize, usize) -> f32) {
        let layers = cell.piece.answer_length() + 1;
        let entries = (0..cell.vertices)
            .flat_map(|vertex| self.lines.clone().map(move |line| (vertex, line)));
        for (place, (vertex, line)) in entries.enumerate() {
            self.strips[place / STRIP * layers + layer][place / LANES % 2].0[place % LANES] =
                entry(vertex, line);
        }
    }

    fn registers(&self) -> usize {
        self.lines.len().div_ceil(LANES)
    }

    /// Finds the active conditions and the slopes, and returns the penalty.
    pub fn evaluate(&mut self, point: Point) -> f64 {
        let cell = point.cell;
        self.set_layer(cell, cell.piece.answer_length(), |vertex, line| {
            point.caps[cell.type_at(vertex, line)]
        });
        dispatch!(Level::new(), simd => match self.registers() {
            // With a length that it knows, the compiler unrolls the short loops.
            1 => self.add_up(simd, point, 1),
            2 => self.add_up(simd, point, 2),
            3 => self.add_up(simd, point, 3),
            registers => self.add_up(simd, point, registers),
        });
        dispatch!(Level::new(), simd => self.find_active(simd, point));
        dispatch!(Level::new(), simd => self.find_slopes(simd, point));

        let forces = self
            .active
            .iter()
            .map(|condition| f64::from(condition.force));
        forces.map(|force| force * force).sum::<f64>() / f64::from(2.0 * point.stiffness)
    }

    /// Adds each row of each answer's table to the sum that it is in.
    #[inline(always)]
    fn add_up<S: Simd>(&mut self, simd: S, point: Point, registers: usize) {
        let cell = point.cell;
        let length = cell.piece.answer_length();
        let mut layers = vec![Layer::default(); length + 1];

        // A row's last register runs over into the next row, or into this margin.
        let width = self.strips.len() / (length + 1) * STRIP + LANES;
        let mut tables = vec![0.0; ANSWERS_AT_ONCE * width];

        let groups = cell
            .answers
            .chunks(ANSWERS_AT_ONCE * cell.registers())
            .zip(point.totals.chunks(ANSWERS_AT_ONCE));
        for (group, (answers, totals)) in groups.enumerate() {
            let used = list_layers(&mut layers, answers, totals);
            for (strip, entries) in self.strips.chunks_exact(length + 1).enumerate() {
                let mut sums = [[f32x8::splat(simd, 0.0); 2]; ANSWERS_AT_ONCE];
                for layer in used {
                    let [first, second] = &entries[layer.number];
                    let (first, second) = (first.load(simd), second.load(simd));
                    for (sums, weight) in sums.iter_mut().zip(layer.weights) {
                        sums[0] += first * weight;
                        sums[1] += second * weight;
                    }
                }
                for (answer, [first, second]) in sums.into_iter().enumerate() {
                    let table = &mut tables[answer * width + strip * STRIP..][..STRIP];
                    first.store_slice(&mut table[..LANES]);
                    second.store_slice(&mut table[LANES..]);
                }
            }

            for (answer, table) in tables.chunks_exact(width).take(totals.len()).enumerate() {
                for (vertex, superset) in cell
                    .multisets
                    .supersets(group * ANSWERS_AT_ONCE + answer)
                    .iter()
                    .enumerate()
                {
                    let multiset = superset.multiset as usize;
                    let row = &table[vertex * self.lines.len()..][..registers * LANES];
                    for (sum, entries) in self.sums[multiset * registers..][..registers]
                        .iter_mut()
                        .zip(row.chunks_exact(LANES))
                    {
                        *sum = Lanes::of(
                            sum.load(simd) + f32x8::from_slice(simd, entries) * superset.repeats,
                        );
                    }
                }
            }
        }
    }

    /// A condition is active only if its sum is positive, or it has a multiplier.
    #[inline(always)]
    fn find_active<S: Simd>(&mut self, simd: S, point: Point) {
        let registers = self.registers();
        let width = registers * LANES;
        let place_of =
            |condition: &Active| condition.multiset * width + condition.line - self.lines.start;
        let mut multipliers = self.multipliers.iter().peekable();
        let mut next_place = multipliers.peek().map_or(usize::MAX, |next| place_of(next));

        // The lanes that lie past the last line hold nothing of use.
        let all_lanes = (1 << LANES) - 1;
        let last_lanes = all_lanes >> (width - self.lines.len());
        self.active.clear();
        for (multiset, sums) in self.sums.chunks_exact_mut(registers).enumerate() {
            for (register, sums) in sums.iter_mut().enumerate() {
                let first = multiset * width + register * LANES;
                let used = if register + 1 == registers {
                    last_lanes
                } else {
                    all_lanes
                };
                let mut lanes = sums.load(simd).simd_gt(0.0).to_bitmask() & used;
                if lanes == 0 && next_place >= first + LANES {
                    *sums = Lanes::default();
                    continue;
                }

                let mut known = [0.0; LANES];
                while let Some(condition) =
                    multipliers.next_if(|next| place_of(next) < first + LANES)
                {
                    known[place_of(condition) - first] = condition.force;
                    lanes |= 1 << (place_of(condition) - first);
                }
                next_place = multipliers.peek().map_or(usize::MAX, |next| place_of(next));

                let members = point.cell.multisets.members(multiset).iter();
                let mass: f32 = members
                    .map(|member| point.totals[member.answer as usize])
                    .sum();
                while lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    lanes &= lanes - 1;
                    let excess = sums.0[lane] / mass;
                    let force = known[lane] + point.stiffness * excess;
                    if force > 0.0 {
                        let line = self.lines.start + register * LANES + lane;
                        self.active.push(Active {
                            multiset,
                            line,
                            force,
                            excess,
                            mass,
                        });
                    }
                }
                *sums = Lanes::default();
            }
        }
    }

    /// An action's weight moves an excess by `(payoff − cap − excess) / mass`, and a multiplier moves
    /// it by `lead / mass`.
    #[inline(always)]
    fn find_slopes<S: Simd>(&mut self, simd: S, point: Point) {
        let cell = point.cell;
        let registers = cell.registers();
        self.slopes.fill(Lanes::default());
        self.cap_slopes.fill(0.0);
        for condition in &self.active {
            let pull = condition.force / condition.mass;
            for member in cell.multisets.members(condition.multiset) {
                let answer = member.answer as usize;
                let vertex = member.vertex as usize;
                let type_index = cell.type_at(vertex, condition.line);
                self.cap_slopes[type_index] -= f64::from(pull * point.totals[answer]);

                let level = point.caps[type_index] + condition.excess;
                let place = vertex * self.lines.len() + condition.line - self.lines.start;
                let entries = self.by_line[place * registers..][..registers]
                    .iter()
                    .zip(&cell.is_action);
                for (slope, (entry, is_action)) in self.slopes[answer * registers..][..registers]
                    .iter_mut()
                    .zip(entries)
                {
                    *slope = Lanes::of(
                        slope.load(simd) + (entry.load(simd) - is_action.load(simd) * level) * pull,
                    );
                }
            }
        }
    }

    /// The last call's forces, times a factor, become the multipliers.
    pub fn update_multipliers(&mut self, factor: f32) {
        self.multipliers.clone_from(&self.active);
        for condition in &mut self.multipliers {
            condition.force *= factor;
        }
    }
}

/// Lists the layers that any of some answers use, and then that of the caps.
#[inline(always)]
fn list_layers<'a>(layers: &'a mut [Layer], answers: &[Lanes], totals: &[f32]) -> &'a [Layer] {
    let registers = answers.len() / totals.len();
    let length = layers.len() - 1;
    let mut count = 0;
    for number in 0..length {
        let weight = |answer: usize| {
            answers
                .get(answer * registers + number / LANES)
                .map_or(0.0, |lanes| lanes.0[number % LANES])
        };
        let weights: [f32; ANSWERS_AT_ONCE] = std::array::from_fn(weight);
        layers[count] = Layer { number, weights };
        count += usize::from(weights.iter().sum::<f32>() > 0.0);
    }
    layers[count] = Layer {
        number: length,
        weights: std::array::from_fn(|answer| totals.get(answer).map_or(0.0, |total| -total)),
    };
    &layers[..=count]
}
