//! A basis by type, so that it can carry over to a program with more types.

use super::Master;
use super::envy::Envy;

/// What a basis has of one type's profile.
#[derive(Clone, Default)]
pub(crate) struct BlockStart {
    cells: Vec<usize>,
    /// The other types that are only just kept from preferring it.
    tempted: Vec<usize>,
    /// Counted from the block's first limit.
    tight_limits: Vec<usize>,
    is_at_floor: bool,
}

impl BlockStart {
    /// `place` gives a type's new number, unless it is left out.
    pub fn renumbered(&self, place: impl Fn(usize) -> Option<usize>) -> Self {
        Self {
            tempted: self.tempted.iter().copied().filter_map(place).collect(),
            ..self.clone()
        }
    }
}

impl Master<'_> {
    /// The last basis.
    pub fn block_starts(&self) -> Vec<BlockStart> {
        let is_tight = self.program.tight_rows(&self.basis);
        let cells = self.program.basic_places(&self.basis);

        let mut starts = Vec::with_capacity(self.blocks.len());
        for (type_index, (rows, cells)) in self.blocks.iter().zip(cells).enumerate() {
            let others = rows
                .incentives
                .iter()
                .filter(|row| row.envious != type_index);
            let limits = rows.limits.clone().enumerate();
            starts.push(BlockStart {
                cells,
                tempted: others
                    .filter(|row| is_tight[row.row])
                    .map(|row| row.envious)
                    .collect(),
                tight_limits: limits
                    .filter(|(_, row)| is_tight[*row])
                    .map(|(limit, _)| limit)
                    .collect(),
                is_at_floor: is_tight[self.cuts[type_index].row],
            });
        }
        starts
    }

    /// For each cut beyond the floors, whether it is tight in the last basis.
    pub fn tight_cuts(&self) -> Vec<bool> {
        let is_tight = self.program.tight_rows(&self.basis);
        let cuts = &self.cuts[self.game.types()..];
        cuts.iter().map(|cut| is_tight[cut.row]).collect()
    }

    /// Starts the next solve from this basis, with every cut beyond the floors tight. The optima of
    /// some groups of types lack only the rows between groups, which the dual simplex then mends.
    pub fn start_from(&mut self, starts: &[BlockStart]) {
        let mut places = Vec::new();
        let mut tight = Vec::new();
        for (type_index, start) in starts.iter().enumerate() {
            places.extend(start.cells.iter().map(|&cell| (type_index, cell)));

            let first_limit = self.blocks[type_index].limits.start;
            tight.extend(start.tight_limits.iter().map(|limit| first_limit + limit));
            tight.extend(start.is_at_floor.then_some(self.cuts[type_index].row));
            for &envious in &start.tempted {
                let envy = Envy {
                    envious,
                    type_index,
                };
                tight.push(
                    self.incentive_row(envy)
                        .unwrap_or_else(|| self.add_incentive(envy)),
                );
            }
        }
        tight.extend(self.cuts[self.game.types()..].iter().map(|cut| cut.row));
        self.basis = self.program.basis_of(&places, tight);
    }
}
