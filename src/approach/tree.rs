//! A simplex bisected into cells, with the answers that last passed in each.

use super::cell::pairs;
use crate::certificate::{Answer, Node};
use crate::number::{Integer, ONE, ZERO, bits, reduce, scaled_float};

/// Below this depth every tree keeps its cells round.
const THIN_DEPTH: usize = 200;

struct Cell {
    /// The parent, and the vertex of it that was moved halfway to another.
    origin: Option<(usize, usize, usize)>,
    depth: usize,
    /// The edge, and the first of the two halves.
    split: Option<(usize, usize, usize)>,
    /// For a leaf, the coordinates of its vertices.
    vertices: Vec<f64>,
    answers: Option<Vec<Integer>>,
}

pub(super) struct Tree {
    /// The number of vertices of a cell, and of coordinates of a vertex.
    size: usize,
    /// Whether cells may grow thin, to follow payoffs of very different sizes.
    thin: bool,
    cells: Vec<Cell>,
}

pub(super) fn corners<T: Clone>(size: usize, zero: T, one: T) -> Vec<T> {
    (0..size * size)
        .map(|place| {
            if place / size == place % size {
                one.clone()
            } else {
                zero.clone()
            }
        })
        .collect()
}

impl Tree {
    pub fn new(size: usize, thin: bool) -> Self {
        Self {
            size,
            thin,
            cells: vec![Cell {
                origin: None,
                depth: 0,
                split: None,
                vertices: corners(size, 0.0, 1.0),
                answers: None,
            }],
        }
    }

    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&cell| self.cells[cell].split.is_none())
    }

    pub fn leaf_count(&self) -> usize {
        self.cells.len().div_ceil(2)
    }

    pub fn depth(&self, cell: usize) -> usize {
        self.cells[cell].depth
    }

    pub fn vertices(&self, leaf: usize) -> &[f64] {
        &self.cells[leaf].vertices
    }

    pub fn answers(&self, leaf: usize) -> Option<&[Integer]> {
        self.cells[leaf].answers.as_deref()
    }

    pub fn keep(&mut self, leaf: usize, answers: Vec<Integer>) {
        self.cells[leaf].answers = Some(answers);
    }

    /// A cell's vertices over one denominator, by replaying the splits that made it.
    pub fn exact_vertices(&self, cell: usize) -> Vec<Integer> {
        let path: Vec<_> = std::iter::successors(self.cells[cell].origin, |(parent, ..)| {
            self.cells[*parent].origin
        })
        .collect();
        let mut vertices = corners(self.size, ZERO, ONE << path.len());
        for &(_, moved, toward) in path.iter().rev() {
            self.move_halfway(&mut vertices, moved, toward, |from, to| (from + to) >> 1u32);
        }
        reduce(&mut vertices);
        vertices
    }

    fn move_halfway<T>(
        &self,
        vertices: &mut [T],
        moved: usize,
        toward: usize,
        mean: impl Fn(&T, &T) -> T,
    ) {
        for axis in 0..self.size {
            vertices[moved * self.size + axis] = mean(
                &vertices[moved * self.size + axis],
                &vertices[toward * self.size + axis],
            );
        }
    }

    /// Of the edges at least a quarter as long as the longest, the best by length and blame.
    /// The bound on length makes every chain of cells shrink to a point. A thin tree goes by blame alone.
    pub fn edge(&self, leaf: usize, blame: &[f64]) -> (usize, usize) {
        let blamed = pairs(self.size)
            .zip(blame)
            .filter(|((first, second), blame)| self.thin && first != second && **blame > 1e-9);
        if let Some((edge, _)) = blamed
            .max_by(|a, b| a.1.total_cmp(b.1))
            .filter(|_| self.depth(leaf) < THIN_DEPTH)
        {
            return edge;
        }
        let (size, mut vertices) = (self.size, self.vertices(leaf).to_vec());
        if self.depth(leaf) > 40 {
            // Doubles may no longer tell these vertices apart, but they can hold the differences.
            let exact = self.exact_vertices(leaf);
            let relative: Vec<Integer> = exact
                .iter()
                .zip(exact[..size].iter().cycle())
                .map(|(own, first)| own - first)
                .collect();
            let scale = relative.iter().map(bits).max().unwrap_or(0);
            vertices = relative
                .iter()
                .map(|entry| scaled_float(entry, scale))
                .collect();
        }
        let squared = |(first, second): (usize, usize)| {
            vertices[first * size..][..size]
                .iter()
                .zip(&vertices[second * size..])
                .map(|(a, b)| (a - b) * (a - b))
                .sum::<f64>()
        };
        let longest = pairs(size).map(squared).fold(0.0, f64::max);
        let score =
            |(place, edge): &(usize, _)| squared(*edge) * (0.1 + blame.get(*place).unwrap_or(&0.0));
        let edges = pairs(size)
            .enumerate()
            .filter(|(_, edge)| squared(*edge) * 16.0 >= longest);
        edges
            .max_by(|a, b| score(a).total_cmp(&score(b)))
            .expect("the longest edge is long enough")
            .1
    }

    /// Returns the two halves.
    pub fn split(&mut self, leaf: usize, (first, second): (usize, usize)) -> [usize; 2] {
        let child = self.cells.len();
        let parent = &mut self.cells[leaf];
        (parent.split, parent.answers) = (Some((first, second, child)), None);
        let (whole, depth) = (std::mem::take(&mut parent.vertices), parent.depth + 1);
        for (moved, toward) in [(first, second), (second, first)] {
            let mut vertices = whole.clone();
            self.move_halfway(&mut vertices, moved, toward, |from, to| (from + to) / 2.0);
            self.cells.push(Cell {
                origin: Some((leaf, moved, toward)),
                depth,
                split: None,
                vertices,
                answers: None,
            });
        }
        [child, child + 1]
    }

    /// The tree in preorder. Every leaf must have passed.
    pub fn nodes(&self, record: impl Fn(&[Integer]) -> Answer) -> Vec<Node> {
        let (mut nodes, mut waiting) = (Vec::with_capacity(self.cells.len()), vec![0]);
        while let Some(cell) = waiting.pop() {
            if let Some((first, second, child)) = self.cells[cell].split {
                waiting.extend([child + 1, child]);
                nodes.push(Node::Split(first, second));
            } else {
                let answers = self.answers(cell).expect("every leaf passed");
                nodes.push(Node::Cell(
                    answers
                        .chunks(answers.len() / self.size)
                        .map(&record)
                        .collect(),
                ));
            }
        }
        nodes
    }
}
