//! A simplex bisected into cells, with the answers that last passed in each.
//!
//! The benchmarks `cliffs` and `gaps` would show a change in the tuned numbers here.

use super::conditions::Pair;
use super::piece::{Piece, Simplex};
use crate::base::number::{Integer, ONE, ZERO, most_bits, reduce, scaled_float};
use crate::base::{Monitor, Stop};
use crate::check::certificate::Node;
use crate::lp::Basis;

/// Beyond this depth every tree keeps its cells round, so that they do shrink to points.
const MAX_THIN_DEPTH: usize = 200;
/// Each split can add a bit to a coordinate. Beyond this depth, doubles keep too few for an edge.
const MAX_FLOAT_DEPTH: usize = 40;
/// Less error than this may be rounding.
const LEAST_EDGE_ERROR: f64 = 1e-9;
/// Added to each edge's error, which is at most 1. So length decides among edges that have little,
/// and a round tree splits none that is under about a tenth of the longest.
const BASE_EDGE_ERROR: f64 = 0.01;

/// How a tree picks the edge to split.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellShape {
    /// An edge is chosen by its length and its error. Every chain of cells then shrinks to a point.
    Round,
    /// By blame alone, to follow payoffs of very different sizes.
    Thin,
}

/// How a cell was made: one vertex of its parent moved halfway to another.
#[derive(Clone, Copy)]
struct Origin {
    parent: usize,
    moved: usize,
    toward: usize,
}

enum CellState {
    Leaf {
        /// The coordinates of each vertex in turn.
        vertices: Vec<f64>,
        answers: Option<Vec<Integer>>,
        /// From the last test of this cell, or else of its parent.
        start: Basis,
    },
    Split {
        edge: Pair,
        halves: [usize; 2],
    },
}

struct Cell {
    origin: Option<Origin>,
    depth: usize,
    state: CellState,
}

/// Cells go by their number. The root is 0.
pub(super) struct CellTree {
    pub simplex: Simplex,
    /// The number of vertices of a cell, and of coordinates of a vertex.
    pub size: usize,
    pub kind: CellShape,
    /// How often one of its cells has been tested.
    pub tests: usize,
    cells: Vec<Cell>,
}

fn corners<T: Clone>(size: usize, zero: T, one: T) -> Vec<T> {
    let mut coordinates = vec![zero; size * size];
    for vertex in 0..size {
        coordinates[vertex * size + vertex] = one.clone();
    }
    coordinates
}

impl CellTree {
    pub fn new(piece: &Piece, simplex: Simplex, kind: CellShape) -> Self {
        let size = piece.vertices(simplex);
        let root = Cell {
            origin: None,
            depth: 0,
            state: CellState::Leaf {
                vertices: corners(size, 0.0, 1.0),
                answers: None,
                start: Basis::default(),
            },
        };
        Self {
            simplex,
            size,
            kind,
            tests: 0,
            cells: vec![root],
        }
    }

    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len())
            .filter(|&cell| matches!(self.cells[cell].state, CellState::Leaf { .. }))
    }

    pub fn leaf_count(&self) -> usize {
        self.cells.len().div_ceil(2)
    }

    /// Its vertices, its answers, and a basis that is seldom larger than they are.
    pub fn numbers_per_leaf(&self, piece: &Piece) -> usize {
        self.size * (self.size + 2 * piece.answer_length())
    }

    pub fn depth(&self, cell: usize) -> usize {
        self.cells[cell].depth
    }

    pub fn vertices(&self, leaf: usize) -> &[f64] {
        match &self.cells[leaf].state {
            CellState::Leaf { vertices, .. } => vertices,
            CellState::Split { .. } => unreachable!("only a leaf keeps its vertices"),
        }
    }

    /// The answers that last passed, for whatever caps.
    pub fn answers(&self, leaf: usize) -> Option<&[Integer]> {
        match &self.cells[leaf].state {
            CellState::Leaf { answers, .. } => answers.as_deref(),
            CellState::Split { .. } => None,
        }
    }

    pub fn start(&self, leaf: usize) -> &Basis {
        match &self.cells[leaf].state {
            CellState::Leaf { start, .. } => start,
            CellState::Split { .. } => unreachable!("only a leaf is tested"),
        }
    }

    pub fn set_start(&mut self, leaf: usize, basis: Basis) {
        match &mut self.cells[leaf].state {
            CellState::Leaf { start, .. } => *start = basis,
            CellState::Split { .. } => unreachable!("only a leaf is tested"),
        }
    }

    pub fn keep(&mut self, leaf: usize, passed: Vec<Integer>) {
        match &mut self.cells[leaf].state {
            CellState::Leaf { answers, .. } => *answers = Some(passed),
            CellState::Split { .. } => unreachable!("only a leaf is tested"),
        }
    }

    /// A cell's vertices over one denominator, by replaying the splits that made it.
    pub fn exact_vertices(&self, cell: usize) -> Vec<Integer> {
        let earlier = |origin: &Origin| self.cells[origin.parent].origin;
        let path: Vec<Origin> = std::iter::successors(self.cells[cell].origin, earlier).collect();

        let mut vertices = corners(self.size, ZERO, ONE << path.len());
        for &origin in path.iter().rev() {
            self.move_halfway(&mut vertices, origin, |from, to| (from + to) >> 1u32);
        }
        reduce(&mut vertices);
        vertices
    }

    pub fn centre(&self, leaf: usize) -> Vec<f64> {
        let along = |axis| self.vertices(leaf).iter().skip(axis).step_by(self.size);
        (0..self.size)
            .map(|axis| along(axis).sum::<f64>() / self.size as f64)
            .collect()
    }

    /// The centre of a cell, up to a common factor.
    pub fn exact_centre(&self, cell: usize) -> Vec<Integer> {
        let vertices = self.exact_vertices(cell);
        let along = |axis| vertices.iter().skip(axis).step_by(self.size);
        (0..self.size).map(|axis| along(axis).sum()).collect()
    }

    fn move_halfway<T>(&self, vertices: &mut [T], origin: Origin, mean: impl Fn(&T, &T) -> T) {
        for axis in 0..self.size {
            let moved = origin.moved * self.size + axis;
            let toward = origin.toward * self.size + axis;
            vertices[moved] = mean(&vertices[moved], &vertices[toward]);
        }
    }

    /// The edge to split in a leaf that failed. `edge_error` is by pair of vertices, or empty.
    pub fn edge(&self, leaf: usize, edge_error: &[f64]) -> Pair {
        if self.kind == CellShape::Thin
            && self.depth(leaf) < MAX_THIN_DEPTH
            && let Some(edge) = self.most_blamed_edge(edge_error)
        {
            return edge;
        }

        let lengths = self.squared_lengths(leaf);
        let score = |place: usize| {
            lengths[place] * (BASE_EDGE_ERROR + edge_error.get(place).unwrap_or(&0.0))
        };
        let (_, edge) = Pair::all(self.size)
            .enumerate()
            .max_by(|(a, _), (b, _)| score(*a).total_cmp(&score(*b)))
            .expect("a cell has a vertex");
        edge
    }

    fn most_blamed_edge(&self, edge_error: &[f64]) -> Option<Pair> {
        Pair::all(self.size)
            .zip(edge_error)
            .filter(|(pair, edge_error)| {
                pair.first != pair.second && **edge_error > LEAST_EDGE_ERROR
            })
            .max_by(|(_, a), (_, b)| a.total_cmp(b))
            .map(|(edge, _)| edge)
    }

    /// The squared length of the edge between each pair of vertices, in some unit.
    fn squared_lengths(&self, leaf: usize) -> Vec<f64> {
        let vertices = if self.depth(leaf) > MAX_FLOAT_DEPTH {
            &self.magnified(leaf)
        } else {
            self.vertices(leaf)
        };
        let vertex = |index: usize| &vertices[index * self.size..][..self.size];
        let squared = |pair: Pair| {
            let coordinates = vertex(pair.first).iter().zip(vertex(pair.second));
            coordinates.map(|(a, b)| (a - b) * (a - b)).sum()
        };
        Pair::all(self.size).map(squared).collect()
    }

    /// The vertices less the first, scaled to about 1. Doubles can hold those at any depth.
    fn magnified(&self, leaf: usize) -> Vec<f64> {
        let exact = self.exact_vertices(leaf);
        let pairs = exact.iter().zip(exact[..self.size].iter().cycle());
        let relative: Vec<Integer> = pairs.map(|(own, first)| own - first).collect();
        let bits = most_bits(&relative);
        relative
            .iter()
            .map(|entry| scaled_float(entry, bits))
            .collect()
    }

    /// Returns the two halves.
    pub fn split(&mut self, leaf: usize, edge: Pair) -> [usize; 2] {
        debug_assert_ne!(edge.first, edge.second);
        let halves = [self.cells.len(), self.cells.len() + 1];
        for (moved, toward) in [(edge.first, edge.second), (edge.second, edge.first)] {
            let origin = Origin {
                parent: leaf,
                moved,
                toward,
            };
            let mut vertices = self.vertices(leaf).to_vec();
            self.move_halfway(&mut vertices, origin, |from, to| (from + to) / 2.0);
            self.cells.push(Cell {
                origin: Some(origin),
                depth: self.depth(leaf) + 1,
                state: CellState::Leaf {
                    vertices,
                    answers: None,
                    start: self.start(leaf).clone(),
                },
            });
        }
        self.cells[leaf].state = CellState::Split { edge, halves };
        halves
    }

    /// The tree in preorder. Every leaf must have passed.
    pub fn record(&self, piece: &Piece, monitor: &Monitor) -> Result<Vec<Node>, Stop> {
        let mut nodes = Vec::with_capacity(self.cells.len());
        let mut waiting = vec![0];
        while let Some(cell) = waiting.pop() {
            monitor.poll()?;
            match &self.cells[cell].state {
                CellState::Split { edge, halves } => {
                    waiting.extend(halves.iter().rev());
                    nodes.push(Node::Split(edge.first, edge.second));
                }
                CellState::Leaf { answers, .. } => {
                    let weights = answers.as_ref().expect("every leaf passed");
                    let answers = weights.chunks(piece.answer_length());
                    nodes.push(Node::Cell(
                        answers.map(|answer| piece.record_answer(answer)).collect(),
                    ));
                }
            }
        }
        Ok(nodes)
    }
}
