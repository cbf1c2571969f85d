//! Phrases that the terminal and the page share.

use crate::error::counted;
use crate::{Game, Objective, Player, Rational, Rounding, Solution, Strategy};

pub fn size(rows: usize, columns: usize, types: usize) -> String {
    format!("{rows} × {columns} actions, {}", counted(types, "type"))
}

pub fn heading(game: &Game) -> String {
    let size = size(game.rows(), game.columns(), game.types());
    game.title().map_or_else(
        || format!("A game of {size}"),
        |title| format!("{title} ({size})"),
    )
}

/// The fraction if it is short, and else just its decimal.
pub fn brief(value: &Rational) -> String {
    Some(value.to_string())
        .filter(|exact| exact.len() <= 24)
        .unwrap_or_else(|| format!("about {}", value.to_decimal(10, Rounding::Nearest)))
}

pub fn list(values: &[Rational]) -> String {
    format!(
        "({})",
        values.iter().map(brief).collect::<Vec<_>>().join(", ")
    )
}

pub fn cell(game: &Game, row: usize, column: usize) -> String {
    format!(
        "({}, {})",
        game.action_name(Player::Learner, row),
        game.action_name(Player::Opponent, column)
    )
}

/// The actions that are played, with their probabilities.
pub fn mix(game: &Game, player: Player, strategy: &Strategy) -> Vec<(String, String)> {
    let played = strategy
        .probabilities()
        .into_iter()
        .enumerate()
        .filter(|(_, share)| !share.is_zero());
    played
        .map(|(action, share)| (game.action_name(player, action), share.to_readable()))
        .collect()
}

/// Two different bounds as decimals, rounded outward, with enough digits to tell them apart.
pub fn enclosure(lower: &Rational, upper: &Rational) -> String {
    let spread = lower.abs().max(upper.abs()).log2() - (upper - lower).log2();
    let digits = (spread * 3 / 10 + 4).clamp(7, 60) as usize;
    format!(
        "between {} and {}",
        lower.to_decimal(digits, Rounding::Down),
        upper.to_decimal(digits, Rounding::Up)
    )
}

pub fn bounds(lower: &Rational, upper: &Rational) -> Vec<(&'static str, String)> {
    if lower == upper {
        return vec![("Optimal value", format!("{} (exact)", lower.to_readable()))];
    }
    vec![
        ("Optimal value", enclosure(lower, upper)),
        ("This menu earns", lower.to_readable()),
        ("Nothing beats", upper.to_readable()),
    ]
}

pub fn figures(solution: &Solution) -> Vec<(&'static str, String)> {
    let mut figures = bounds(solution.lower(), solution.upper());
    figures.push((
        "No-swap-regret earns",
        solution.no_swap_regret().to_readable(),
    ));
    figures.push((
        "Gain over it",
        (solution.lower() - solution.no_swap_regret()).to_readable(),
    ));
    figures
}

/// A type's name, with its prior if the objective uses just one.
pub fn type_heading(solution: &Solution, index: usize) -> String {
    let name = solution.game().type_name(index);
    match solution.objective() {
        Objective::Expected => format!(
            "Against {name} (prior {})",
            brief(&solution.game().prior()[index])
        ),
        Objective::Priors(priors) if priors.len() == 1 => {
            format!("Against {name} (prior {})", brief(&priors[0][index]))
        }
        Objective::Priors(_) | Objective::Maximin => format!("Against {name}"),
    }
}
