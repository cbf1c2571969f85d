//! What a workbook holds but does not show, or shows but may not have worked out.

use std::ops::Range;

use super::archive::Calculation;
use super::sheet::Allowance;
use crate::base::Diagnosed;
use crate::format::table::Grid;

/// Every row, or every column.
pub(super) const ALL: Range<usize> = 0..usize::MAX - 1;

/// Why a cell cannot be seen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum HidingCause {
    HiddenRow,
    HiddenColumn,
    Merged,
    /// Its number format shows no digit, or its text has the colour of its background.
    Format,
}

struct Area {
    cause: HidingCause,
    /// The rows, like the columns, count from 0.
    rows: Range<usize>,
    columns: Range<usize>,
}

/// The parts of a sheet that its user does not see.
#[derive(Default)]
pub(super) struct Unseen(Vec<Area>);

impl Unseen {
    pub fn add(&mut self, cause: HidingCause, rows: Range<usize>, columns: Range<usize>) {
        self.0.push(Area {
            cause,
            rows,
            columns,
        });
    }

    /// Names the first cell that holds something, under each kind of veil.
    pub fn remark_on(&self, grid: &mut Grid, allowance: &mut Allowance) -> Diagnosed<()> {
        for (cause, state, remedy) in [
            (
                HidingCause::HiddenRow,
                "is in a hidden row",
                "show the row, or delete it",
            ),
            (
                HidingCause::HiddenColumn,
                "is in a hidden column",
                "show the column, or delete it",
            ),
            (
                HidingCause::Merged,
                "lies unseen under a merged cell",
                "unmerge the cells, and look at its value",
            ),
            (
                HidingCause::Format,
                "is hidden by its format",
                "clear the format, and look at its value",
            ),
        ] {
            for area in self.0.iter().filter(|area| area.cause == cause) {
                let lines = area.rows.start + 1..area.rows.end + 1;
                allowance.pass_cells(grid.rows_in(&lines).len())?;
                if let Some(cell) = grid.first_cell_in(&lines, &area.columns) {
                    grid.remarks.push(format!(
                        "{cell} {state}, and was read all the same; {remedy}"
                    ));
                    break;
                }
            }
        }
        Ok(())
    }
}

/// The formulas of a sheet. XlsxWriter saves 0 for each. LibreOffice keeps that, and takes out the sign of it.
#[derive(Default)]
pub(super) struct SavedResults {
    /// The row and the column of the first.
    first: Option<(usize, usize)>,
    has_nonzero: bool,
}

impl SavedResults {
    pub fn add(&mut self, row: usize, column: usize, is_zero: bool) {
        self.first.get_or_insert((row, column));
        self.has_nonzero |= !is_zero;
    }

    pub fn remark_on(&self, grid: &mut Grid, calculation: Calculation) {
        let doubt = match calculation {
            Calculation::Manual => {
                "in a workbook that is set to manual calculation, so the saved results may be out of date; make it automatic,"
            }
            Calculation::Unknown if !self.has_nonzero => {
                "whose saved result is 0, as every formula here has, so they may never have been calculated;"
            }
            _ => return,
        };
        if let Some((row, column)) = self.first {
            let cell = grid.dialect.cell(row + 1, column);
            grid.remarks.push(format!(
                "{cell} has a formula {doubt} recalculate them all (in LibreOffice, Ctrl+Shift+F9) and save, or replace them by their values"
            ));
        }
    }
}
