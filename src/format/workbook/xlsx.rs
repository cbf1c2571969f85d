//! The sheets of an `.xlsx` workbook.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::archive::Calculation;
use super::looks::{Looks, Shared};
use super::package::Package;
use super::sheet::{Allowance, CellContent, Collector, Sheet};
use super::unseen::HidingCause;
use super::{damaged, sheet_place};
use crate::base::Diagnosed;
use crate::format::table::Grid;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn sheets(
    file: &str,
    bytes: &[u8],
    calculation: Calculation,
    allowance: &mut Allowance,
) -> Diagnosed<Vec<Sheet>> {
    let mut workbook =
        Workbook::new(Cursor::new(bytes)).map_err(|cause| damaged(cause).at(file))?;
    let mut package = Package::open(bytes).map_err(|error| error.at(file))?;
    let shared = Shared::of(&mut package, allowance).map_err(|error| error.at(file))?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);

    let mut sheets = Vec::with_capacity(listed.len());
    for calamine::Sheet { name, visible, .. } in listed {
        let grid = (visible == SheetVisible::Visible).then(|| {
            let looks = shared.looks(&mut package, &name, allowance)?;
            grid(&mut workbook, &name, looks, calculation, allowance)
        });
        let grid = grid
            .transpose()
            .map_err(|error| error.at(sheet_place(file, &name)))?;
        sheets.push(Sheet { name, grid });
    }
    Ok(sheets)
}

/// Streaming the cells spares laying out a sheet that has one of them far away.
fn grid(
    workbook: &mut Workbook,
    name: &str,
    looks: Looks,
    calculation: Calculation,
    allowance: &mut Allowance,
) -> Diagnosed<Grid> {
    let awaits_calculation = calculation == Calculation::Awaited;
    let mut collector = Collector::new();
    collector.unseen = looks.unseen;

    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let row = cell.pos.0 as usize;
        let column = cell.pos.1 as usize;
        let style = looks.styles.get(&(row, column));
        let is_raised = looks.raised.contains(&(row, column));

        // XlsxWriter saves 0 for every formula, and openpyxl saves nothing.
        let is_placeholder = match &cell.value {
            DataRef::Empty => true,
            DataRef::Float(number) => awaits_calculation && *number == 0.0,
            DataRef::String(text) => awaits_calculation && text.is_empty(),
            _ => false,
        };
        let content = match cell.value {
            _ if cell.formula.is_some() && is_placeholder => CellContent::Uncalculated,
            DataRef::Empty => continue,
            DataRef::String(text) => CellContent::of_text(text, is_raised),
            DataRef::SharedString(text) => CellContent::of_text(text.into(), is_raised),
            DataRef::Bool(truth) => CellContent::Text(truth.to_string()),
            DataRef::Int(number) => CellContent::Text(number.to_string()),
            DataRef::Float(_) if style.is_some_and(|style| style.is_date) => CellContent::Date,
            DataRef::Float(number) => CellContent::Number(number),
            DataRef::Error(error) => CellContent::Error(error.to_string()),
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                CellContent::Date
            }
        };

        if cell.formula.is_some() {
            collector.results.add(row, column, content.is_zero());
        }
        if style.is_some_and(|style| style.hides(&content)) {
            collector
                .unseen
                .add(HidingCause::Format, row..row + 1, column..column + 1);
        }
        collector.push(row, column, &content, allowance)?;
    }
    collector.finish(calculation, allowance)
}
