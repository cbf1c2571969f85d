//! A cover: the nodes are one tree that bisects a simplex, and every cell passes.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::numbers::{add_multiple, show};
use super::{Checked, Locate, Watch, reject, require};
use crate::check::certificate::{Answer, MAX_COVER_DEPTH, MAX_COVER_VERTICES, Node};

pub(super) type Table = Vec<Vec<BigInt>>;

pub(super) struct Cover<'a> {
    /// The number of vertices of the simplex.
    pub size: usize,
    /// What the columns of a table stand for, in messages.
    pub across: &'static str,
    /// An answer's table, with a row per coordinate of the simplex.
    pub table: &'a dyn Fn(&Answer) -> Checked<Table>,
    pub watch: Watch<'a>,
}

/// A point of the simplex: its coordinates times `2^level`.
struct Vertex {
    coordinates: Vec<BigInt>,
    level: usize,
}

impl Vertex {
    fn corner(axis: usize, size: usize) -> Self {
        let mut coordinates = vec![BigInt::zero(); size];
        coordinates[axis] = BigInt::one();
        Self {
            coordinates,
            level: 0,
        }
    }

    fn at_level(&self, level: usize) -> Vec<BigInt> {
        let shift = level - self.level;
        self.coordinates
            .iter()
            .map(|value| value << shift)
            .collect()
    }

    fn midpoint(&self, other: &Self) -> Self {
        let level = self.level.max(other.level);
        let pairs = self.at_level(level).into_iter().zip(other.at_level(level));
        Self {
            coordinates: pairs.map(|(own, other)| own + other).collect(),
            level: level + 1,
        }
    }
}

/// A part of the simplex that no node has covered yet.
struct Cell {
    vertices: Vec<Rc<Vertex>>,
    depth: usize,
}

impl Cell {
    fn half(&self, replaced: usize, middle: &Rc<Vertex>) -> Self {
        let mut vertices = self.vertices.clone();
        vertices[replaced] = middle.clone();
        Self {
            vertices,
            depth: self.depth + 1,
        }
    }
}

impl Cover<'_> {
    /// Walks the nodes in preorder.
    pub fn check(&self, nodes: &[Node]) -> Checked {
        let size = self.size;
        require(size <= MAX_COVER_VERTICES, "limit", || {
            format!("the cover's simplex has {size} vertices; the limit is {MAX_COVER_VERTICES}")
        })?;

        let corners = (0..size).map(|axis| Rc::new(Vertex::corner(axis, size)));
        let mut uncovered = vec![Cell {
            vertices: corners.collect(),
            depth: 0,
        }];
        for (number, node) in nodes.iter().enumerate() {
            let Some(cell) = uncovered.pop() else {
                let detail = format!("node {number} is spare: the simplex is covered before it");
                return Err(reject("cover", detail));
            };
            let checked = match node {
                Node::Split(first, second) => self.split(&cell, *first, *second, &mut uncovered),
                Node::Cell(answers) => self.leaf(&cell, answers),
            };
            checked.at(format_args!("node {number}"))?;
        }

        require(uncovered.is_empty(), "cover", || {
            format!(
                "the nodes end with {} of the cells missing",
                uncovered.len()
            )
        })
    }

    fn split(
        &self,
        cell: &Cell,
        first: usize,
        second: usize,
        uncovered: &mut Vec<Cell>,
    ) -> Checked {
        let size = self.size;
        require(first != second && first.max(second) < size, "cover", || {
            format!("[{first}, {second}] is no edge of a cell with {size} vertices")
        })?;
        require(cell.depth < MAX_COVER_DEPTH, "limit", || {
            format!("the cover is deeper than {MAX_COVER_DEPTH}")
        })?;

        // The half in which `first` moves comes next in preorder, so it goes on top.
        let middle = Rc::new(cell.vertices[first].midpoint(&cell.vertices[second]));
        uncovered.push(cell.half(second, &middle));
        uncovered.push(cell.half(first, &middle));
        Ok(())
    }

    /// `v_q G_p + v_p G_q ≤ 0` for all vertices `p ≤ q`.
    fn leaf(&self, cell: &Cell, answers: &[Answer]) -> Checked {
        let size = self.size;
        require(answers.len() == size, "size", || {
            format!("it has {} answers, not {size}", answers.len())
        })?;
        let tables = answers
            .iter()
            .map(self.table)
            .collect::<Checked<Vec<_>>>()?;

        let level = cell.vertices.iter().map(|vertex| vertex.level).max();
        let at_level = |vertex: &Rc<Vertex>| vertex.at_level(level.unwrap_or(0));
        let points: Table = cell.vertices.iter().map(at_level).collect();

        for second in 0..size {
            for first in 0..=second {
                self.watch.poll()?;
                let mut sums = vec![BigInt::zero(); tables[0][0].len()];
                add_product(&mut sums, &points[second], &tables[first]);
                add_product(&mut sums, &points[first], &tables[second]);

                for (index, sum) in sums.into_iter().enumerate() {
                    require(!sum.is_positive(), "cell", || {
                        format!(
                            "vertices {first} and {second} exceed a cap for {} {index}: \
                             the scaled sum is {}",
                            self.across,
                            show(&BigRational::from_integer(sum))
                        )
                    })?;
                }
            }
        }
        Ok(())
    }
}

/// `sums += point · table`.
fn add_product(sums: &mut [BigInt], point: &[BigInt], table: &Table) {
    for (coordinate, row) in point.iter().zip(table) {
        if !coordinate.is_zero() {
            add_multiple(sums, coordinate, row);
        }
    }
}
