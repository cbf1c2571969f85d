//! Answers as lines of plain text.

use super::words::{self, row};
use super::{Comparison, Findings};
use crate::answer::explanation::Explanation;
use crate::base::number::Rational;
use crate::game::Player;
use crate::solve::Solution;

/// Lines of cells, with each column padded to one width.
pub fn table<const N: usize>(indent: &str, rows: &[[String; N]]) -> Vec<String> {
    let length = |cell: &String| cell.chars().count();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| length(&row[column]));
        lengths.max().unwrap_or(0)
    });

    let line = |row: &[String; N]| {
        let mut cells = String::new();
        for (cell, width) in row.iter().zip(widths) {
            cells += cell;
            cells += &" ".repeat(width - length(cell) + 2);
        }
        format!("{indent}{}", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

/// What follows the line on the game. An explanation takes the place of the profiles.
pub fn of_solution(findings: &Findings, explanation: Option<&Explanation>) -> Vec<String> {
    let solution = &findings.solution;
    let mut lines = vec![
        format!(
            "Class {}, objective {}",
            solution.class(),
            solution.objective()
        ),
        String::new(),
    ];
    lines.extend(table("", &findings.certified(Rational::to_readable)));
    lines.extend(findings.assumptions());
    if let Some(sentences) = findings.guarantee() {
        lines.push(String::new());
        lines.extend(sentences);
    }

    lines.extend([String::new(), Findings::BESIDE.into()]);
    lines.extend(table("  ", &findings.beside(Rational::to_readable)));

    lines.extend(explanation.map_or_else(|| by_type(solution), of_explanation));
    lines
}

/// Each section starts with an empty line.
pub fn of_explanation(explanation: &Explanation) -> Vec<String> {
    let mut lines = Vec::new();
    for section in &explanation.sections {
        lines.extend([String::new(), section.heading.into()]);
        lines.extend(
            section
                .sentences
                .iter()
                .map(|sentence| format!("  {sentence}")),
        );
    }
    lines
}

/// Every cell of every profile. A fixed mix is given once, with each type's response.
fn by_type(solution: &Solution) -> Vec<String> {
    let game = solution.game();
    let mix = solution.mix();
    let mut lines = Vec::new();
    if let Some(mix) = &mix {
        lines.extend([String::new(), "The mix".into()]);
        lines.extend(table("  ", &words::mix(game, Player::Learner, mix)));
    }

    for (index, profile) in solution.profiles().iter().enumerate() {
        let mut rows = vec![
            row(
                "learner earns",
                solution.learner_values()[index].to_readable(),
            ),
            row(
                "opponent earns",
                solution.opponent_values()[index].to_readable(),
            ),
        ];
        match profile.opponent_mix().as_pure().filter(|_| mix.is_some()) {
            Some(response) => rows.push(row(
                "opponent plays",
                game.action_name(Player::Opponent, response),
            )),
            None => rows.extend(profile.support().map(|(action, column, share)| {
                let cell = words::cell(game, action, column);
                row(format!("share of {cell}"), share.to_readable())
            })),
        }
        lines.extend([String::new(), words::type_heading(solution, index)]);
        lines.extend(table("  ", &rows));
    }
    lines
}

/// What follows the line on the game.
pub fn of_comparison(comparison: &Comparison) -> Vec<String> {
    let mut lines = vec![comparison.lead(), String::new()];
    lines.extend(table("", &comparison.rows(Rational::to_readable)));
    lines.extend([String::new(), Comparison::ASSUMPTION.into()]);
    lines
}
