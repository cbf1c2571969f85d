//! Doubts about a table that reads well: it may be two matrices, have more labels, or be transposed.

use std::collections::HashSet;

use super::Hints;
use super::cell::{Cell, Origin};
use super::grid::Dialect;
use super::layout::Layout;
use super::wording::{are_all_alike, heads_labels};
use crate::base::{Cells, Diagnostic, Setting, quoted};
use crate::format::assemble::{Axis, Source};

/// What people call the row player, and the column player.
const ROW_PLAYERS: [&str; 6] = ["learner", "me", "row", "rows", "player 1", "p1"];
const COLUMN_PLAYERS: [&str; 8] = [
    "opponent",
    "optimizer",
    "rival",
    "column",
    "columns",
    "col",
    "player 2",
    "p2",
];

/// `sources` are what the layouts gave.
pub(super) fn doubts(layouts: &[Layout], sources: &[Source], hints: Hints) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    doubts.extend(layouts.iter().find_map(stacked));
    doubts.extend(reversed_corner(layouts, hints));
    if hints.header.is_none() {
        doubts.extend(repeated_label(
            sources,
            Axis::Columns,
            Setting::Header(true),
        ));
    }
    if hints.labels.is_none() {
        doubts.extend(
            repeated_label(sources, Axis::Rows, Setting::Labels(true))
                .or_else(|| second_labels(layouts)),
        );
        doubts.extend(other_corner(layouts, sources));
    }
    doubts
}

/// Gaps that cut the rows into equal blocks. Some programs leave one after every row.
fn stacked(layout: &Layout) -> Option<Diagnostic> {
    let lines: Vec<usize> = layout.body.iter().map(|line| line.row.line).collect();
    let blocks: Vec<&[usize]> = lines.chunk_by(|line, next| line + 1 == *next).collect();
    let [first, second, ..] = blocks[..] else {
        return None;
    };

    let are_equal = first.len() > 1 && blocks.iter().all(|block| block.len() == first.len());
    (are_equal && layout.dialect != Dialect::Latex).then(|| {
        let reading = format!(
            " was read as one matrix, but a gap before line {} may part two; if so, give each a file or a sheet, and if not, close the gap",
            second[0]
        );
        Diagnostic::doubt_about(layout.place) + reading.as_str()
    })
}

/// One column of pairs like `3,1` passes for CSV. But then every table starts with the learner's payoffs.
pub(super) fn split_pairs(layouts: &[Layout]) -> Option<Diagnostic> {
    let firsts = |layout: &Layout| {
        let cells = layout.payoffs().step_by(2);
        cells.map(|(_, cell)| cell.text.clone()).collect::<Vec<_>>()
    };
    let has_two_bare_columns = |layout: &Layout| {
        layout.dialect == Dialect::Delimiter(b',')
            && layout.header.is_none()
            && layout.body[0].rest.len() == 1
            && layout.payoffs().count() == 2 * layout.body.len()
    };
    let [first, others @ ..] = layouts else {
        return None;
    };

    if !layouts.iter().all(has_two_bare_columns) {
        return None;
    }

    // The question of labels is put to distinct numbers, and a constant column is common.
    let wanted = firsts(first);
    let distinct = wanted.iter().collect::<HashSet<_>>().len();
    let is_shared = others.iter().all(|other| firsts(other) == wanted);
    (is_shared && !others.is_empty() && (2..first.body.len()).contains(&distinct)).then(|| {
        let doubt = Diagnostic::doubt_about(first.place)
            + " was read as two columns, but the first is the same in every table; "
            + Setting::Cells(Cells::Pairs)
            + " reads one column of pairs";
        doubt.confirmed_by(Setting::Cells(Cells::Numbers))
    })
}

fn repeated_label(sources: &[Source], axis: Axis, confirmation: Setting) -> Option<Diagnostic> {
    sources.iter().find_map(|source| {
        let labels = source.labels.get(axis).filter(|labels| labels.iter().any(|label| !label.is_empty()))?;
        let mut seen = HashSet::new();
        // The outer of two levels is often written once, with gaps below it.
        let label = labels.iter().find(|label| label.is_empty() || !seen.insert(*label))?;

        let noun = axis.noun();
        let sign = match label.as_str() {
            "" => format!("a {noun} has no label"),
            _ => format!("the {noun} label {} repeats", quoted(label)),
        };
        let reading = format!(
            ": {sign}, so the first {} of payoffs may be a second level of labels, or this may be several matrices; \
             give each action one label of its own",
            axis.across().noun()
        );
        Some((Diagnostic::doubt_about(&source.place) + reading.as_str()).confirmed_by(confirmation))
    })
}

/// Beside the labels, a column that is headed as labels are, and is the same in every table.
fn second_labels<'a>(layouts: &'a [Layout]) -> Option<Diagnostic> {
    let column = |layout: &Layout| -> Vec<Cell> {
        layout
            .body
            .iter()
            .filter_map(|line| line.rest.first().cloned())
            .collect()
    };
    let labelled = |layout: &'a Layout| -> HashSet<(Option<&'a str>, Option<&'a str>)> {
        let text = |cell: Option<&'a Cell>| cell.map(|cell| &*cell.text);
        let lines = layout.header.iter().chain(layout.body);
        lines
            .map(|line| (text(line.first), text(line.rest.first())))
            .collect()
    };
    let [first, others @ ..] = layouts else {
        return None;
    };
    let heading = first
        .header?
        .rest
        .first()
        .filter(|heading| heads_labels(heading))?;

    let wanted = labelled(first);
    let is_shared = !others.is_empty() && others.iter().all(|other| labelled(other) == wanted);
    (first.corner().is_some() && is_shared && !are_all_alike(&column(first))).then(|| {
        let reading = format!(
            ": the column {} was read as payoffs, but is the same in every table; if it is a second level of labels, join the two",
            quoted(&heading.text)
        );
        (Diagnostic::doubt_about(first.place) + reading.as_str()).confirmed_by(Setting::Labels(true))
    })
}

/// A data frame has no corner, so a first column of labels shows only by its heading or its numbers.
pub(in crate::format) fn labels_among_payoffs(sources: &[Source]) -> Option<Diagnostic> {
    let first = &sources[0];
    let heading = first
        .labels
        .get(Axis::Columns)
        .filter(|names| names.len() > 1 && first.labels.rows.is_none())?
        .first()?;
    let column = |source: &Source| {
        (0..source.first.rows())
            .map(|row| source.first.get(row, 0))
            .collect::<HashSet<_>>()
    };

    let wanted = column(first);
    if wanted.len() < first.first.rows() {
        return None;
    }
    let is_shared = || {
        wanted.len() > 1
            && sources[1..].iter().all(|source| column(source) == wanted)
            && sources.iter().any(|source| source.first != first.first)
    };
    let reason = if heads_labels(&Cell::new(0, heading, Origin::Typed)) {
        "its name reads like a heading"
    } else if is_shared() {
        "every table has the same numbers there"
    } else {
        return None;
    };

    let reading = format!(
        ": the column {} was read as payoffs, but may be labels, since {reason}; ",
        quoted(heading)
    );
    let doubt = Diagnostic::doubt_about(&first.place)
        + reading.as_str()
        + Setting::Labels(true)
        + " reads it so";
    Some(doubt.confirmed_by(Setting::Labels(false)))
}

/// The names in a corner such as `Me \ You`: those of the rows' player, and of the columns'.
fn players(layout: &Layout) -> Option<[String; 2]> {
    let (rows, columns) = layout.corner()?.text.split_once(['\\', '/'])?;
    let name = |text: &str| {
        text.trim_matches(|character: char| !character.is_alphanumeric())
            .to_lowercase()
    };
    Some([name(rows), name(columns)]).filter(|[rows, columns]| rows != columns)
}

fn reversed_corner(layouts: &[Layout], hints: Hints) -> Option<Diagnostic> {
    let first = layouts.iter().find_map(players)?;
    let is_reversed = |[rows, columns]: [String; 2]| {
        let by_roles = COLUMN_PLAYERS.contains(&&*rows) && ROW_PLAYERS.contains(&&*columns);
        (rows == first[1] && columns == first[0]) || (by_roles && !hints.second_player_learns)
    };
    let layout = layouts
        .iter()
        .find(|layout| players(layout).is_some_and(is_reversed))?;

    let reading = format!(
        ": the corner {} names the players the other way round, but rows were read as in any table; \
         transpose the table, or mend its corner",
        quoted(&layout.corner()?.text)
    );
    Some(Diagnostic::doubt_about(layout.place) + reading.as_str())
}

/// If both players have the same actions, only a corner that names the rows can show a transposition.
fn other_corner(layouts: &[Layout], sources: &[Source]) -> Option<Diagnostic> {
    let name = |layout: &Layout| {
        let text = layout.corner()?.text.to_lowercase();
        let says_whose = ["payoff", "profit", "type", "util"]
            .iter()
            .any(|word| text.contains(word));
        (!says_whose && players(layout).is_none()).then_some(text)
    };
    let sorted = |source: &Source, axis| {
        let mut labels = source.labels.get(axis)?.to_vec();
        labels.sort_unstable();
        Some(labels)
    };
    let first = name(&layouts[0])?;
    let differs = |(layout, source): &(&Layout, &Source)| {
        name(layout).is_some_and(|name| name != first)
            && source.first.rows() > 1
            && sorted(source, Axis::Rows) == sorted(source, Axis::Columns)
    };
    let (layout, _) = layouts.iter().zip(sources).find(differs)?;

    let reading = format!(
        ": the corner {} differs from the first table's, and both players have the same actions; \
         if its rows are the other player's, transpose it",
        quoted(&layout.corner()?.text)
    );
    Some(
        (Diagnostic::doubt_about(layout.place) + reading.as_str())
            .confirmed_by(Setting::Labels(true)),
    )
}
