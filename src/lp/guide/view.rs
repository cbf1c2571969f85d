//! The part of a block that the guide has in view.

use crate::lp::program::Block;
use crate::lp::{Basis, Program};

/// Both lists are sorted, and free of repeats.
#[derive(Debug, Clone, Default)]
pub(super) struct View {
    /// Places in the block.
    pub columns: Vec<usize>,
    /// Numbers in the program.
    pub rows: Vec<usize>,
}

impl View {
    pub fn whole(block: &Block) -> Self {
        Self {
            columns: (0..block.width()).collect(),
            rows: block.rows.clone(),
        }
    }

    /// What every view holds, block by block: the hints, the equalities and the basis.
    pub fn essentials(program: &Program, basis: &Basis) -> Vec<Self> {
        let mut views = Vec::with_capacity(program.blocks.len());
        for block in &program.blocks {
            let equalities = block.rows.iter().filter(|&&row| program.rows[row].equality);
            views.push(Self {
                columns: block.hints.clone(),
                rows: equalities.copied().collect(),
            });
        }

        for &row in &basis.rows {
            views[program.rows[row].block].rows.push(row);
        }
        for at in basis
            .columns
            .iter()
            .filter_map(|&column| program.locate(column))
        {
            views[at.block].columns.push(at.place);
        }

        for view in &mut views {
            view.sort();
        }
        views
    }

    /// `more` need not be sorted.
    pub fn add(&mut self, more: Self) {
        self.columns.extend(more.columns);
        self.rows.extend(more.rows);
        self.sort();
    }

    fn sort(&mut self) {
        for list in [&mut self.columns, &mut self.rows] {
            list.sort_unstable();
            list.dedup();
        }
    }
}
