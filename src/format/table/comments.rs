//! Lines that start as comments do, but have the shape of the table's rows.

use super::grid::{Dialect, Grid, Row};
use crate::base::quoted;

/// `# of units` has this many words, and a remark mostly has more.
const MOST_WORDS_IN_LABEL: usize = 3;

/// `comments` has the commented lines, split as the table is. One that is clearly a row joins the
/// table, and the first that may be one is remarked on.
pub(super) fn account_for(grid: &mut Grid, comments: Grid) {
    let Some(model) = grid
        .rows
        .iter()
        .rposition(|row| row.payoffs() > 0 && row.payoffs() + 1 == row.cells.len())
    else {
        return;
    };
    let model = &grid.rows[model];
    if !model.cells[0].is_text() {
        return;
    }
    let columns = |row: &Row| row.cells.iter().map(|cell| cell.column).collect::<Vec<_>>();
    let has_capitals = model.cells[0].text.starts_with(char::is_uppercase);
    let top = &grid.rows[0];

    let mut rows = Vec::new();
    let mut doubtful = None;
    for row in comments.rows {
        if columns(&row) != columns(model) {
            continue;
        }
        let is_above = row.line < top.line;
        let has_payoffs = row.payoffs() == model.payoffs();
        // One number may well end a remark, and among spaces any words are cells.
        let is_wide = model.payoffs() > 1;
        let may_be_header = is_above
            && is_wide
            && top.payoffs() > 0
            && row.payoffs() == 0
            && grid.dialect != Dialect::Spaces;

        if has_payoffs && is_wide && has_capitals && !is_above && has_mark_as_word(&row) {
            rows.push(row);
        } else if may_be_header || (has_payoffs && (is_wide || has_short_label(&row))) {
            doubtful.get_or_insert(row);
        }
    }

    grid.rows.extend(rows);
    grid.rows.sort_by_key(|row| row.line);
    grid.remarks.extend(doubtful.map(|row| {
        format!(
            "line {} was left out as a comment, but has the shape of a row; if it is one, put {} in quotes, and if not, delete it",
            row.line,
            quoted(&row.cells[0].text)
        )
    }));
}

/// Whether the comment mark is a word of a label, as in `% off`. A row that is commented out would keep its
/// capital, as the others have.
fn has_mark_as_word(row: &Row) -> bool {
    let words: Vec<&str> = row.cells[0].text.split(' ').collect();
    let goes_on =
        matches!(words[..], ["#" | "%", next, ..] if next.starts_with(char::is_lowercase));
    goes_on && has_short_label(row)
}

fn has_short_label(row: &Row) -> bool {
    row.cells[0].text.split(' ').count() <= MOST_WORDS_IN_LABEL
}
