//! A piece respects the caps: by one constant answer, or by a cover of a simplex.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::game::Game;
use super::numbers::{
    add_multiple, common_denominator, mix, over, pair_weights, positive, show, total,
};
use super::{Checked, require};
use crate::certificate::{
    Answer, Class, MAX_COVER_DEPTH, MAX_COVER_VERTICES, Node, Piece, Proof, Rejection,
};

type Table = Vec<Vec<BigInt>>;

pub(super) fn check(game: &Game, class: Class, piece: &Piece, caps: &[BigRational]) -> Checked {
    require(piece.scales.len() == game.types, "size", || {
        format!(
            "scales: has {} entries, not {}",
            piece.scales.len(),
            game.types
        )
    })?;
    let scales = piece
        .scales
        .iter()
        .map(positive)
        .collect::<Checked<_>>()
        .map_err(|rejection| rejection.at("scales"))?;
    let mut member = vec![false; game.rows];
    piece
        .actions
        .iter()
        .for_each(|&action| member[action] = true);
    let mut rules = Rules {
        game,
        class,
        first: piece.actions[0],
        member,
        scales,
        caps: caps.to_vec(),
    };
    match &piece.proof {
        Proof::Constant(answer) => rules.constant(answer),
        Proof::OpponentCover(nodes) => {
            let column = |table: &Table, column: usize| {
                table.iter().map(|row| row[column].clone()).collect()
            };
            let by_columns = |table: Table| {
                (0..game.columns)
                    .map(|index| column(&table, index))
                    .collect()
            };
            cover(nodes, game.columns, "type", |answer| {
                rules.excess(answer).map(by_columns)
            })
        }
        Proof::TypeCover(nodes) => {
            // This cover adds rows of different types, so they must share one denominator.
            let common = common_denominator(caps)?;
            rules.caps = over(caps, &common)
                .into_iter()
                .map(|cap| BigRational::new_raw(cap, common.clone()))
                .collect();
            cover(nodes, game.types, "column", |answer| rules.excess(answer))
        }
    }
}

struct Rules<'a> {
    game: &'a Game,
    class: Class,
    first: usize,
    member: Vec<bool>,
    scales: Vec<BigInt>,
    caps: Vec<BigRational>,
}

impl Rules<'_> {
    /// By type `i` and column `j`: `s_i Σ_a x_a (U_i(a, j) − c_i) + Σ_b λ_ib (L(A, j) − L(b, j))`,
    /// times the denominators of the game and of `c_i`.
    fn excess(&self, answer: &Answer) -> Checked<Table> {
        let game = self.game;
        let (mix, mass) = mix(&answer.mix, game.rows)?;
        for (action, _) in &mix {
            require(self.member[*action], "answer", || {
                format!("the mix uses action {action}, which is not in the piece")
            })?;
        }
        let allowed = self.class != Class::General || answer.multipliers.is_empty();
        require(allowed, "class", || {
            "the class `general` allows no region multipliers".into()
        })?;
        let multipliers = pair_weights(&answer.multipliers, game.types, game.rows)?;
        let row = |owner: usize| {
            let (scale, cap, mut sums) = (
                &self.scales[owner],
                &self.caps[owner],
                vec![BigInt::zero(); game.columns],
            );
            for (action, weight) in &mix {
                add_multiple(
                    &mut sums,
                    &(scale * weight),
                    game.row(&game.payoffs[owner], *action),
                );
            }
            add_multiple(
                &mut sums,
                &total(&multipliers[owner]),
                game.row(&game.learner, self.first),
            );
            for (action, weight) in &multipliers[owner] {
                add_multiple(&mut sums, &-weight, game.row(&game.learner, *action));
            }
            let allowed = scale * &mass * cap.numer() * &game.denominator;
            sums.into_iter()
                .map(|sum| sum * cap.denom() - &allowed)
                .collect()
        };
        Ok((0..game.types).map(row).collect())
    }

    fn constant(&self, answer: &Answer) -> Checked {
        let mass = mix(&answer.mix, self.game.rows)?.1;
        for (owner, (row, cap)) in self.excess(answer)?.into_iter().zip(&self.caps).enumerate() {
            for (column, excess) in row.into_iter().enumerate() {
                let by = |excess| {
                    show(
                        &self
                            .game
                            .payoff(excess, &(&self.scales[owner] * &mass * cap.denom())),
                    )
                };
                require(!excess.is_positive(), "constant", || {
                    format!(
                        "in column {column}, type {owner} is {} above its cap {}",
                        by(excess),
                        show(cap)
                    )
                })?;
            }
        }
        Ok(())
    }
}

/// A point of the simplex: its coordinates times `2^level`.
struct Vertex {
    coordinates: Vec<BigInt>,
    level: usize,
}

impl Vertex {
    fn at_level(&self, level: usize) -> Vec<BigInt> {
        self.coordinates
            .iter()
            .map(|coordinate| coordinate << (level - self.level))
            .collect()
    }

    fn midpoint(&self, other: &Self) -> Self {
        let level = self.level.max(other.level);
        let coordinates = self
            .at_level(level)
            .into_iter()
            .zip(other.at_level(level))
            .map(|(a, b)| a + b)
            .collect();
        Self {
            coordinates,
            level: level + 1,
        }
    }
}

/// Walks the nodes in preorder. `excess` gives an answer's table, with a row per coordinate.
fn cover(
    nodes: &[Node],
    size: usize,
    across: &str,
    excess: impl Fn(&Answer) -> Checked<Table>,
) -> Checked {
    require(size <= MAX_COVER_VERTICES, "limit", || {
        format!("the cover's simplex has {size} vertices; the limit is {MAX_COVER_VERTICES}")
    })?;
    let corner = |at| {
        Rc::new(Vertex {
            coordinates: (0..size)
                .map(|index| u8::from(index == at).into())
                .collect(),
            level: 0,
        })
    };
    let mut waiting = vec![((0..size).map(corner).collect::<Vec<_>>(), 0)];
    for (number, node) in nodes.iter().enumerate() {
        let spare = || {
            Rejection::new(
                "cover",
                format!("node {number} is spare: the simplex is covered before it"),
            )
        };
        let (vertices, depth) = waiting.pop().ok_or_else(spare)?;
        match node {
            &Node::Split(first, second) => {
                let is_edge = first != second && first.max(second) < size;
                require(is_edge, "cover", || {
                    format!(
                        "node {number}: [{first}, {second}] is no edge of a cell with {size} vertices"
                    )
                })?;
                require(depth < MAX_COVER_DEPTH, "limit", || {
                    format!("node {number}: the cover is deeper than {MAX_COVER_DEPTH}")
                })?;
                let middle = Rc::new(vertices[first].midpoint(&vertices[second]));
                for replaced in [second, first] {
                    let mut half = vertices.clone();
                    half[replaced] = middle.clone();
                    waiting.push((half, depth + 1));
                }
            }
            Node::Cell(answers) => cell(&vertices, answers, across, &excess)
                .map_err(|rejection| rejection.at(format_args!("node {number}")))?,
        }
    }
    require(waiting.is_empty(), "cover", || {
        format!("the nodes end with {} of the cells missing", waiting.len())
    })?;
    Ok(())
}

fn cell(
    vertices: &[Rc<Vertex>],
    answers: &[Answer],
    across: &str,
    excess: impl Fn(&Answer) -> Checked<Table>,
) -> Checked {
    require(answers.len() == vertices.len(), "size", || {
        format!("it has {} answers, not {}", answers.len(), vertices.len())
    })?;
    let tables = answers.iter().map(excess).collect::<Checked<Vec<_>>>()?;
    let level = vertices
        .iter()
        .map(|vertex| vertex.level)
        .max()
        .unwrap_or(0);
    let points: Table = vertices
        .iter()
        .map(|vertex| vertex.at_level(level))
        .collect();
    for second in 0..points.len() {
        for first in 0..=second {
            let mut sums = vec![BigInt::zero(); tables[0][0].len()];
            for (answer, point) in [(first, second), (second, first)] {
                let used = points[point]
                    .iter()
                    .zip(&tables[answer])
                    .filter(|(coordinate, _)| !coordinate.is_zero());
                used.for_each(|(coordinate, row)| add_multiple(&mut sums, coordinate, row));
            }
            for (index, sum) in sums.into_iter().enumerate() {
                let shown = |sum| show(&BigRational::from_integer(sum));
                require(!sum.is_positive(), "cell", || {
                    format!(
                        "vertices {first} and {second} exceed a cap for {across} {index}: the scaled sum is {}",
                        shown(sum)
                    )
                })?;
            }
        }
    }
    Ok(())
}
