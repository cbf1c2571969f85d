//! A profile as a heat map.

use std::collections::{BTreeMap, BTreeSet};

use super::html::escape;
use super::words;
use crate::base::number::Rational;
use crate::game::{Game, Player, Profile};

/// With more actions than this, only those that are played are shown.
const ALL_ACTIONS: usize = 50;
/// With more rows or columns than these, the cells are too small for text, and then for a label each.
const ACTIONS_WITH_TEXT: usize = 8;
const ACTIONS_WITH_LABELS: usize = 22;
/// On a crowded axis, one action in this many has a label.
const LABEL_SPACING: usize = 5;
/// The opacity of the least share, so that it can be told from none.
const PALEST: f64 = 0.12;
/// On a darker cell than this, the text is white.
const DARK: f64 = 0.65;

struct HeatMap<'a> {
    game: &'a Game,
    /// The share of each cell, by its row and column.
    shares: BTreeMap<(usize, usize), Rational>,
    largest: f64,
    /// Whether the cells are too small for text.
    is_crowded: bool,
    label_spacing: usize,
}

fn shown(count: usize, played: impl Iterator<Item = usize>) -> BTreeSet<usize> {
    if count <= ALL_ACTIONS {
        (0..count).collect()
    } else {
        played.collect()
    }
}

pub fn figure(game: &Game, profile: &Profile) -> String {
    let cells = profile
        .support()
        .map(|(row, column, share)| ((row, column), share));
    let shares: BTreeMap<_, _> = cells.collect();
    let rows = shown(game.rows(), shares.keys().map(|(row, _)| *row));
    let columns = shown(game.columns(), shares.keys().map(|(_, column)| *column));
    let map = HeatMap {
        game,
        largest: shares.values().max().map_or(1.0, Rational::to_f64),
        shares,
        is_crowded: columns.len() > ACTIONS_WITH_TEXT || rows.len() > ACTIONS_WITH_LABELS,
        label_spacing: if rows.len().max(columns.len()) > ACTIONS_WITH_LABELS {
            LABEL_SPACING
        } else {
            1
        },
    };

    let header = columns
        .iter()
        .enumerate()
        .map(|(place, &column)| map.label(Player::Opponent, column, place));
    let mut table = format!("<tr><th></th>{}</tr>\n", header.collect::<String>());
    for (place, &row) in rows.iter().enumerate() {
        let cells: String = columns
            .iter()
            .map(|&column| map.cell(row, column))
            .collect();
        table += &format!(
            "<tr>{}{cells}</tr>\n",
            map.label(Player::Learner, row, place)
        );
    }

    let mut caption = format!(
        "The darkest cell has about {:.0}% of the rounds.",
        100.0 * map.largest
    );
    if rows.len() < game.rows() || columns.len() < game.columns() {
        caption += " Actions that are never played are left out.";
    }
    let class = match (map.is_crowded, map.label_spacing) {
        (false, _) => "heat",
        (true, 1) => "heat small",
        (true, _) => "heat small tiny",
    };
    format!(
        "<figure><div class=\"scroll\"><table class=\"{class}\">{table}</table></div>\
         <figcaption>{caption}</figcaption></figure>\n"
    )
}

impl HeatMap<'_> {
    fn label(&self, player: Player, action: usize, place: usize) -> String {
        let name = escape(&self.game.action_name(player, action));
        let text = if place.is_multiple_of(self.label_spacing) {
            &name[..]
        } else {
            ""
        };
        format!("<th title=\"{name}\"><span>{text}</span></th>")
    }

    fn cell(&self, row: usize, column: usize) -> String {
        let Some(share) = self.shares.get(&(row, column)) else {
            return "<td></td>".into();
        };
        let name = words::cell(self.game, row, column);
        let title = escape(&format!("{name}: {}", words::decimal_first(share)));

        let text = match 100.0 * share.to_f64() {
            _ if self.is_crowded => String::new(),
            ..0.5 => "&lt;1%".into(),
            percent => format!("{percent:.0}%"),
        };
        let opacity = PALEST + (1.0 - PALEST) * share.to_f64() / self.largest;
        let ink = if opacity > DARK { ";color:#fff" } else { "" };
        let style = format!("background:rgba(0,114,178,{opacity:.2}){ink}");
        format!("<td title=\"{title}\" style=\"{style}\">{text}</td>")
    }
}
