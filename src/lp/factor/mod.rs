//! The inverse of a basis, kept block by block.
//!
//! A block has at least as many tight rows as basic columns. Some of the rows fix those columns,
//! given the links. The *spare* rows of all blocks then fix the links, through one small Schur
//! complement. A pivot changes at most two blocks, so only those are inverted again.

pub(crate) mod field;

use crate::lp::factor::field::Field;

/// One block of a basis. Row and column numbers are the caller's own; links are columns `0..`.
pub(in crate::lp) struct Part<F: Field> {
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// Each row's coefficients on the links, as stretches of one list.
    links: Vec<(usize, F::Value)>,
    link_starts: Vec<usize>,
    /// Row `pivots[c]` gives column `c`, and a spare row gives itself, from the pivot rows' sums.
    table: Vec<F::Value>,
    pivots: Vec<usize>,
    /// A spare row, and its slot in the Schur complement.
    spare: Vec<(usize, usize)>,
}

impl<F: Field> Part<F> {
    /// Inverts the block. Columns that depend on earlier ones are left out.
    pub fn new<L: Iterator<Item = (usize, F::Value)>>(
        field: F,
        rows: Vec<usize>,
        mut columns: Vec<usize>,
        entry: impl Fn(usize, usize) -> F::Value,
        links_of: impl Fn(usize) -> L,
    ) -> Self {
        let (mut links, mut link_starts) = (Vec::new(), vec![0]);
        for &row in &rows {
            links.extend(links_of(row));
            link_starts.push(links.len());
        }
        loop {
            let mut table = Vec::with_capacity(rows.len() * columns.len());
            rows.iter()
                .for_each(|&row| table.extend(columns.iter().map(|&column| entry(row, column))));
            let mut unused: Vec<usize> = (0..rows.len()).collect();
            match exchange_all(field, &mut table, columns.len(), &mut unused) {
                Ok(pivots) => {
                    let spare = unused.into_iter().map(|row| (row, 0)).collect();
                    return Self {
                        rows,
                        columns,
                        links,
                        link_starts,
                        table,
                        pivots,
                        spare,
                    };
                }
                Err(dependent) => columns.remove(dependent),
            };
        }
    }

    fn line(&self, row: usize) -> &[F::Value] {
        &self.table[row * self.columns.len()..][..self.columns.len()]
    }

    fn links(&self, row: usize) -> &[(usize, F::Value)] {
        &self.links[self.link_starts[row]..self.link_starts[row + 1]]
    }

    /// `sums += factor * (the row's coefficients on the links)`.
    fn add_links(&self, field: F, sums: &mut [F::Value], factor: F::Value, row: usize) {
        self.links(row)
            .iter()
            .for_each(|&(link, value)| sums[link] = field.add_product(sums[link], factor, value));
    }
}

/// Takes out the candidate that makes the best pivot.
fn take_strongest<F: Field>(
    field: F,
    candidates: &mut Vec<usize>,
    value: impl Fn(usize) -> F::Value,
) -> Option<usize> {
    let mut best = (None, 0.0);
    for (place, &candidate) in candidates.iter().enumerate() {
        let strength = field.strength(value(candidate));
        if strength > best.1 {
            best = (Some(place), strength);
        }
    }
    Some(candidates.swap_remove(best.0?))
}

/// Gauss–Jordan elimination in place. Returns each column's pivot row, or a column that has none.
fn exchange_all<F: Field>(
    field: F,
    table: &mut [F::Value],
    width: usize,
    unused: &mut Vec<usize>,
) -> Result<Vec<usize>, usize> {
    let (mut pivots, mut line) = (Vec::with_capacity(width), Vec::with_capacity(width));
    for column in 0..width {
        let pivot =
            take_strongest(field, unused, |row| table[row * width + column]).ok_or(column)?;
        line.clear();
        line.extend_from_slice(&table[pivot * width..][..width]);
        let inverse = field.inverse(line[column]);
        field.scale(&mut line, field.negative(inverse));
        line[column] = inverse;
        for (row, entries) in table.chunks_exact_mut(width).enumerate() {
            if row == pivot {
                entries.copy_from_slice(&line);
            } else {
                let factor = std::mem::take(&mut entries[column]);
                field.add_multiple(entries, factor, &line);
            }
        }
        pivots.push(pivot);
    }
    Ok(pivots)
}

pub(in crate::lp) struct Factor<F: Field> {
    field: F,
    parts: Vec<Part<F>>,
    /// A link outside the basis is pinned to zero by the slot of its own number.
    pinned: Vec<bool>,
    /// Slot by slot, how the links respond to that slot's right side.
    schur: Vec<F::Value>,
}

impl<F: Field> Factor<F> {
    /// Factors as much of the basis as is non-singular; [`Self::rows`] and [`Self::columns`] say what.
    pub fn new(field: F, parts: Vec<Part<F>>, mut pinned: Vec<bool>) -> Self {
        let links = pinned.len();
        let mut schur = vec![F::Value::default(); links * links];
        (0..links).for_each(|link| schur[link * links + link] = F::ONE);
        let mut vacant = (0..links).filter(|&link| !pinned[link]).collect();
        let mut factor = Self {
            field,
            parts,
            pinned: pinned.clone(),
            schur,
        };
        for part in 0..factor.parts.len() {
            factor.seat_spare_rows(part, &mut vacant);
        }
        vacant.into_iter().for_each(|link| pinned[link] = true);
        Self { pinned, ..factor }
    }

    /// Replaces some blocks, and frees a link if one entered. False if the result is singular.
    pub fn replace(&mut self, parts: Vec<(usize, Part<F>)>, freed: Option<usize>) -> bool {
        let mut vacant: Vec<usize> = freed.into_iter().collect();
        vacant.iter().for_each(|&link| self.pinned[link] = false);
        let mut changed = Vec::with_capacity(2);
        for (block, part) in parts {
            let old = std::mem::replace(&mut self.parts[block], part);
            vacant.extend(old.spare.iter().map(|&(_, slot)| slot));
            changed.push(block);
        }
        changed
            .into_iter()
            .all(|block| self.seat_spare_rows(block, &mut vacant))
            && vacant.is_empty()
    }

    /// Gives each spare row of a part a vacant slot. False if one had to be left out.
    fn seat_spare_rows(&mut self, part: usize, vacant: &mut Vec<usize>) -> bool {
        let (field, links, part) = (self.field, self.pinned.len(), &mut self.parts[part]);
        let wanted = std::mem::take(&mut part.spare);
        for &(row, _) in wanted.iter().take_while(|_| links > 0) {
            let mut reduced = vec![F::Value::default(); links];
            part.add_links(field, &mut reduced, F::ONE, row);
            for (&factor, &pivot) in part.line(row).iter().zip(&part.pivots) {
                part.add_links(field, &mut reduced, field.negative(factor), pivot);
            }
            let responses: Vec<_> = self
                .schur
                .chunks_exact(links)
                .map(|slot| field.dot(slot, &reduced))
                .collect();
            let Some(seat) = take_strongest(field, vacant, |slot| responses[slot]) else {
                continue;
            };
            reduced.copy_from_slice(&self.schur[seat * links..][..links]);
            field.scale(&mut reduced, field.inverse(responses[seat]));
            for (slot, &response) in self.schur.chunks_exact_mut(links).zip(&responses) {
                field.add_multiple(slot, field.negative(response), &reduced);
            }
            self.schur[seat * links..][..links].copy_from_slice(&reduced);
            part.spare.push((row, seat));
        }
        part.spare.len() == wanted.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| {
            let spare = part.spare.iter().map(|(row, _)| row);
            part.pivots.iter().chain(spare).map(|&row| part.rows[row])
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let links = (0..self.pinned.len()).filter(|&link| !self.pinned[link]);
        links.chain(
            self.parts
                .iter()
                .flat_map(|part| part.columns.iter().copied()),
        )
    }

    /// Writes the basic columns' values for which the tight rows sum to `sums`.
    pub fn solve(&self, sums: &[F::Value], values: &mut [F::Value]) {
        let (field, links, zero) = (self.field, self.pinned.len(), F::Value::default());
        let mut gathered = Vec::new();
        values[..links].fill(zero);
        for part in self.parts.iter().filter(|part| !part.spare.is_empty()) {
            gathered.clear();
            gathered.extend(
                part.pivots
                    .iter()
                    .map(|&row| field.negative(sums[part.rows[row]])),
            );
            for &(row, slot) in &part.spare {
                let left = field.add_product(
                    sums[part.rows[row]],
                    F::ONE,
                    field.dot(part.line(row), &gathered),
                );
                field.add_multiple(
                    &mut values[..links],
                    left,
                    &self.schur[slot * links..][..links],
                );
            }
        }
        (0..links)
            .filter(|&link| self.pinned[link])
            .for_each(|link| values[link] = zero);
        for part in &self.parts {
            gathered.clear();
            gathered.extend(part.pivots.iter().map(|&row| {
                let take = |sum, &(link, value): &(usize, _)| {
                    field.add_product(sum, field.negative(value), values[link])
                };
                part.links(row).iter().fold(sums[part.rows[row]], take)
            }));
            for (&column, &row) in part.columns.iter().zip(&part.pivots) {
                values[column] = field.dot(part.line(row), &gathered);
            }
        }
    }

    /// Writes the tight rows' multipliers for which the basic columns sum to `sums`.
    pub fn solve_transposed(&self, sums: &[F::Value], values: &mut [F::Value]) {
        let (field, links, zero) = (self.field, self.pinned.len(), F::Value::default());
        let (mut left, mut own) = (sums[..links].to_vec(), Vec::new());
        for part in &self.parts {
            own.clear();
            own.resize(part.columns.len(), zero);
            for (&column, &row) in part.columns.iter().zip(&part.pivots) {
                field.add_multiple(&mut own, sums[column], part.line(row));
            }
            for (&value, &row) in own.iter().zip(&part.pivots) {
                values[part.rows[row]] = value;
                if value != zero {
                    part.add_links(field, &mut left, field.negative(value), row);
                }
            }
        }
        for part in &self.parts {
            for &(row, slot) in &part.spare {
                let value = field.dot(&self.schur[slot * links..][..links], &left);
                values[part.rows[row]] = value;
                for (&factor, &pivot) in part.line(row).iter().zip(&part.pivots) {
                    let target = &mut values[part.rows[pivot]];
                    *target = field.add_product(*target, field.negative(value), factor);
                }
            }
        }
    }
}
