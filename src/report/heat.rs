//! A profile as a heat map.

use std::collections::{BTreeMap, BTreeSet};

use super::{escape, words};
use crate::{Game, Player, Profile, Rational};

/// With more actions than this, only those that are played are shown.
const ALL_ACTIONS: usize = 8;

pub fn figure(game: &Game, profile: &Profile) -> String {
    let shares: BTreeMap<(usize, usize), Rational> = profile
        .support()
        .map(|(row, column, share)| ((row, column), share))
        .collect();
    let shown = |count: usize, played: BTreeSet<usize>| {
        if count <= ALL_ACTIONS {
            (0..count).collect()
        } else {
            played
        }
    };
    let rows = shown(game.rows(), shares.keys().map(|cell| cell.0).collect());
    let columns = shown(game.columns(), shares.keys().map(|cell| cell.1).collect());
    let (small, largest) = (
        columns.len() > ALL_ACTIONS,
        shares.values().max().map_or(1.0, Rational::to_f64),
    );
    let label = |player, action: &usize| {
        format!(
            "<th title=\"{0}\">{0}</th>",
            escape(&game.action_name(player, *action))
        )
    };
    let cell = |row: usize, column: usize| {
        let Some(share) = shares.get(&(row, column)) else {
            return "<td></td>".into();
        };
        let (title, percent) = (
            escape(&format!(
                "{}: {}",
                words::cell(game, row, column),
                share.to_readable()
            )),
            100.0 * share.to_f64(),
        );
        let depth = 0.12 + 0.88 * share.to_f64() / largest;
        let text = match percent {
            _ if small => String::new(),
            ..0.5 => "&lt;1%".into(),
            _ => format!("{percent:.0}%"),
        };
        format!(
            "<td title=\"{title}\" style=\"background:rgba(0,114,178,{depth:.2}){}\">{text}</td>",
            if depth > 0.65 { ";color:#fff" } else { "" }
        )
    };
    let line = |row: &usize| {
        format!(
            "<tr>{}{}</tr>\n",
            label(Player::Learner, row),
            columns
                .iter()
                .map(|&column| cell(*row, column))
                .collect::<String>()
        )
    };
    let header: String = columns
        .iter()
        .map(|column| label(Player::Opponent, column))
        .collect();
    let hidden = if rows.len() < game.rows() || columns.len() < game.columns() {
        " Actions that are never played are left out."
    } else {
        ""
    };
    format!(
        "<figure><div class=\"scroll\"><table class=\"heat{}\"><tr><th></th>{header}</tr>\n{}</table></div>\
         <figcaption>The share of rounds in each cell, with the learner's actions as rows. The darkest is about {:.0}%.{hidden}</figcaption></figure>\n",
        if small { " small" } else { "" },
        rows.iter().map(line).collect::<String>(),
        100.0 * largest,
    )
}
