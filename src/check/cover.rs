//! A cover: the nodes are one tree that bisects a simplex, and every cell passes.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::integer::Integer;
use super::multisets::Multisets;
use super::numbers::show;
use super::{Checked, Locate, Watch, reject, require};
use crate::check::certificate::{
    Answer, MAX_CELL_DEGREE, MAX_COVER_DEPTH, MAX_COVER_VERTICES, Node,
};

/// A cell's sums are all held at once. In machine integers, these take 320 MB.
const MAX_CELL_WORDS: usize = 40_000_000;

pub(super) struct Cover<'a, T> {
    /// The number of vertices of the simplex.
    pub size: usize,
    /// The number of columns of a table, and what they stand for in messages.
    pub lines: usize,
    pub across: &'static str,
    /// An answer's table, row by row, with a row per coordinate of the simplex.
    pub table: &'a dyn Fn(&Answer) -> Checked<Vec<T>>,
    /// The length of the longest number.
    pub words: usize,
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

    /// Those that are not zero, with their axes.
    fn coordinates_at<T: Integer>(&self, level: usize) -> Vec<(usize, T)> {
        let coordinates = self.at_level(level).into_iter().enumerate();
        let kept = coordinates.filter(|(_, value)| !value.is_zero());
        kept.map(|(axis, value)| (axis, T::of(&value))).collect()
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

impl<T: Integer> Cover<'_, T> {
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
                Node::Cell(answers) => self.leaf(&cell, 1, answers),
                Node::PolynomialCell(leaf) => self.leaf(&cell, leaf.degree, &leaf.answers),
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

    /// For each multiset B of `degree + 1` vertices, the sum over its members v of `v G_{B − v}` is
    /// at most 0.
    fn leaf(&self, cell: &Cell, degree: usize, answers: &[Answer]) -> Checked {
        let lines = self.lines;
        let multisets = self.multisets(degree, answers)?;
        let level = cell.vertices.iter().map(|vertex| vertex.level).max();
        let points: Vec<Vec<(usize, T)>> = (cell.vertices.iter())
            .map(|vertex| vertex.coordinates_at(level.unwrap_or(0)))
            .collect();

        // The answer to A takes part in the sum of A + v, once for each v in that.
        let mut sums = vec![T::zero(); multisets.count(degree + 1) * lines];
        for (number, answer) in answers.iter().enumerate() {
            let table = (self.table)(answer)?;
            let members = multisets.members(degree, number);
            for (vertex, point) in points.iter().enumerate() {
                self.watch.poll()?;
                let repeats = members.iter().filter(|&&member| member == vertex);
                let repeats = repeats.fold(T::one(), |count, _| count + T::one());
                let sums = &mut sums[multisets.number_with(&members, vertex) * lines..][..lines];
                for (axis, coordinate) in point {
                    let weight = coordinate.clone() * repeats.clone();
                    T::add_multiple(sums, &weight, &table[axis * lines..][..lines]);
                }
            }
        }

        let Some(place) = sums.iter().position(T::is_positive) else {
            return Ok(());
        };
        let detail = format!(
            "{} a cap for {} {}: the scaled sum is {}",
            exceeding(&multisets.members(degree + 1, place / lines)),
            self.across,
            place % lines,
            show(&BigRational::from_integer(sums.swap_remove(place).into()))
        );
        Err(reject("cell", detail))
    }

    /// Those of a cell with the right number of answers, and within the limits.
    fn multisets(&self, degree: usize, answers: &[Answer]) -> Checked<Multisets> {
        require(degree <= MAX_CELL_DEGREE, "limit", || {
            format!("its degree is {degree}; the limit is {MAX_CELL_DEGREE}")
        })?;
        let multisets = Multisets::new(self.size, degree + 1);
        let wanted = multisets.count(degree);
        require(answers.len() == wanted, "size", || {
            let least = if wanted == usize::MAX { "over " } else { "" };
            format!("it has {} answers, not {least}{wanted}", answers.len())
        })?;

        // A plain cell's sums are fewer than the entries of its tables, which the budget has paid for.
        let words = multisets
            .count(degree + 1)
            .saturating_mul(self.lines * self.words);
        require(degree <= 1 || words <= MAX_CELL_WORDS, "limit", || {
            format!("its sums take {words} words; the limit is {MAX_CELL_WORDS}")
        })?;
        Ok(multisets)
    }
}

/// The start of a message about a multiset, with its least member first.
fn exceeding(members: &[usize]) -> String {
    let (largest, others) = members.split_first().expect("it has a member");
    let others: Vec<String> = others.iter().rev().map(usize::to_string).collect();
    if others.is_empty() {
        return format!("vertex {largest} exceeds");
    }
    format!("vertices {} and {largest} exceed", others.join(", "))
}
