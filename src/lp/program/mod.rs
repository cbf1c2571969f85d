//! A linear program in blocks.

mod line;
mod outcome;
mod row;

use std::sync::Arc;

pub(crate) use line::Line;
pub(crate) use outcome::{
    Basis, FloatOptimum, FloatPoint, Fractions, Guidance, Optimum, Outcome, Point,
};
pub(crate) use row::Row;

use crate::base::number::{Integer, Rational, ZERO};

#[derive(Debug, Clone)]
pub(super) struct Block {
    /// The number of its first column.
    pub start: usize,
    /// The objective on this block is `weight * cost`.
    pub cost: Arc<Line>,
    pub weight: Integer,
    pub rows: Vec<usize>,
    /// Places of the columns that the guide always keeps in view.
    pub hints: Vec<usize>,
}

impl Block {
    pub fn width(&self) -> usize {
        self.cost.len()
    }
}

/// Where a column that is not a link lies.
#[derive(Debug, Clone, Copy)]
pub(super) struct Location {
    pub block: usize,
    /// Counted from the block's first column.
    pub place: usize,
}

/// Columns are numbered from the links on, block after block. Rows are numbered as they are added.
#[derive(Debug, Clone)]
pub(crate) struct Program {
    pub(super) link_costs: Vec<Integer>,
    pub(super) blocks: Vec<Block>,
    pub(super) rows: Vec<Row>,
}

impl Program {
    /// A program with these free columns and no others yet.
    pub fn new(link_costs: Vec<Integer>) -> Self {
        Self {
            link_costs,
            blocks: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Adds non-negative columns with objective `weight * cost`, and returns the block's number.
    pub fn add_block(&mut self, cost: &Arc<Line>, weight: Integer, hints: Vec<usize>) -> usize {
        debug_assert!(hints.iter().all(|&place| place < cost.len()));
        self.blocks.push(Block {
            start: self.columns(),
            cost: cost.clone(),
            weight,
            rows: Vec::new(),
            hints,
        });
        self.blocks.len() - 1
    }

    /// Returns the row's number. A basis found before stays a good start.
    pub fn add_row(&mut self, row: Row) -> usize {
        debug_assert_eq!(row.line.len(), self.blocks[row.block].width());
        debug_assert!(row.links.iter().all(|(link, _)| *link < self.links()));

        let number = self.rows.len();
        self.blocks[row.block].rows.push(number);
        self.rows.push(row);
        number
    }

    /// Adds an inequality on the links alone. It gets an empty block to itself, so that a pivot on
    /// it disturbs no other row's factors.
    pub fn add_link_row(
        &mut self,
        links: impl IntoIterator<Item = (usize, Integer)>,
        bound: Rational,
    ) -> usize {
        let empty = Line::constant(0, 0);
        let block = self.add_block(&empty, ZERO, Vec::new());

        let mut row = Row::at_most(block, &empty, bound);
        for (link, coefficient) in links {
            if coefficient != 0 {
                row = row.plus(link, coefficient);
            }
        }
        self.add_row(row)
    }

    pub fn set_bound(&mut self, row: usize, bound: Rational) {
        self.rows[row].bound = bound;
    }

    /// The basis with all links, these places of blocks, all equalities and these other rows.
    pub fn basis_of(&self, places: &[(usize, usize)], mut rows: Vec<usize>) -> Basis {
        rows.extend((0..self.rows.len()).filter(|&row| self.rows[row].equality));
        let columns = places
            .iter()
            .map(|&(block, place)| self.blocks[block].start + place);
        Basis {
            rows,
            columns: (0..self.links()).chain(columns).collect(),
        }
    }

    /// For each block, the places of the basis's columns.
    pub fn basic_places(&self, basis: &Basis) -> Vec<Vec<usize>> {
        let mut places = vec![Vec::new(); self.blocks.len()];
        for at in basis
            .columns
            .iter()
            .filter_map(|&column| self.locate(column))
        {
            places[at.block].push(at.place);
        }
        places
    }

    /// For each row, whether the basis has it.
    pub fn tight_rows(&self, basis: &Basis) -> Vec<bool> {
        let mut is_tight = vec![false; self.rows.len()];
        for &row in &basis.rows {
            is_tight[row] = true;
        }
        is_tight
    }

    pub(super) fn links(&self) -> usize {
        self.link_costs.len()
    }

    pub(super) fn columns(&self) -> usize {
        let last = self.blocks.last();
        last.map_or(self.links(), |block| block.start + block.width())
    }

    /// `None` for a link.
    pub(super) fn locate(&self, column: usize) -> Option<Location> {
        let started = self.blocks.partition_point(|block| block.start <= column);
        let block = started.checked_sub(1)?;
        Some(Location {
            block,
            place: column - self.blocks[block].start,
        })
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> Integer {
        let row = &self.rows[row];
        if column < self.links() {
            let terms = row.links.iter().filter(|(link, _)| *link == column);
            return terms.map(|(_, coefficient)| coefficient).sum();
        }
        match column.checked_sub(self.blocks[row.block].start) {
            Some(place) if place < row.line.len() => row.line.get(place),
            _ => ZERO,
        }
    }

    pub(super) fn cost(&self, column: usize) -> Integer {
        let Some(Location { block, place }) = self.locate(column) else {
            return self.link_costs[column].clone();
        };
        let block = &self.blocks[block];
        block.cost.get(place) * &block.weight
    }

    /// Spreads the values of some columns over the links and blocks.
    pub(super) fn point(&self, columns: &[usize], values: &Fractions) -> Point {
        let mut point = Point {
            links: vec![ZERO; self.links()],
            blocks: vec![Vec::new(); self.blocks.len()],
            denominator: values.denominator.clone(),
        };
        for (&column, value) in columns.iter().zip(&values.numerators) {
            if *value == 0 {
                continue;
            }
            match self.locate(column) {
                Some(at) => point.blocks[at.block].push((at.place, value.clone())),
                None => point.links[column] = value.clone(),
            }
        }
        point
    }
}
