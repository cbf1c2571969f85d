//! The game and the answer as LaTeX tables. The file compiles alone, and can be `\input`, with no
//! package.

mod table;
mod text;

use super::{subscript, words};
use crate::answer::{CertifiedBounds, Commitment, Comparison, Evaluation};
use crate::base::FrontEnd;
use crate::base::number::{Rational, Rounding};
use crate::game::{Game, Matrix, Player};
pub(super) use text::escape;

/// The file's first line starts so.
pub const SIGNATURE: &str = "% Tables from menusmith";

/// It defines the command that [`escape`] writes for an unusual character.
const CHARACTERS: &str = r"% A character that pdfLaTeX may lack is shown there by its number.
\ifx\Umathcode\undefined
  \def\menusmithchar#1#2{[U+#2]}
\else
  \def\menusmithchar#1#2{#1}
\fi
";

/// A larger matrix is cut into tables that fit a page.
const MAX_COLUMNS: usize = 5;
const MAX_ROWS: usize = 36;
/// An answer's fraction of more characters than this is given as a decimal alone.
const LONGEST_FRACTION: usize = 12;
const DIGITS: usize = 6;

pub fn of_commitment(commitment: &Commitment) -> String {
    let solution = commitment.solution();
    let bounds = CertifiedBounds::of(solution);
    let game = solution.game();
    let mut body = game_tables(game);

    body += &paragraph(&format!(
        "Class {}, objective {}.",
        solution.class(),
        solution.objective()
    ));
    body += &text_table(&[], &bounds.rows(words::decimal_first));
    body += &paragraph(&bounds.assumptions(game.columns(), "").join(" "));
    if let Some(sentences) = solution.on_guarantee() {
        body += &paragraph(&sentences.join(" "));
    }

    for (index, profile) in solution.profiles().iter().enumerate() {
        let theirs = words::decimal_first(&solution.opponent_values()[index]);
        let ours = words::decimal_first(&solution.learner_values()[index]);
        let heading = words::type_heading(solution, index);
        body += &paragraph(&format!(
            "{heading}. The learner earns {ours}, and the type {theirs}."
        ));

        let row = |(row, column, share): (usize, usize, Rational)| {
            let row = escape(&game.action_name(Player::Learner, row));
            let column = escape(&game.action_name(Player::Opponent, column));
            vec![row, column, rounded(&share)]
        };
        let header = ["Learner", "Opponent", "Share of rounds"].map(String::from);
        body += &tabulars(
            "llr",
            Some(&header),
            &profile.support().map(row).collect::<Vec<_>>(),
        );
    }
    document(&body)
}

pub fn of_comparison(comparison: &Comparison) -> String {
    let mut body = game_tables(&comparison.game);
    body += &paragraph(&comparison.lead());

    // These are all our own words.
    let set = |words: String| subscript::in_latex(&subscript::marked(&words));
    let rows = comparison.rows(words::decimal_first).into_iter();
    let rows: Vec<Vec<String>> = rows.map(|row| row.map(set).into()).collect();
    body += &tabulars("lll", None, &rows);
    body += &format!("\\noindent {}\n\n", set(comparison.remarks().join(" ")));
    document(&body)
}

pub fn of_evaluation(evaluation: &Evaluation) -> String {
    let mut body = game_tables(&evaluation.game);
    let question = subscript::marked(&evaluation.question().join(" "));
    body += &format!("\\noindent {}\n\n", subscript::in_latex(&question));
    body += &text_table(&[], &evaluation.summary(words::decimal_first));
    body += &text_table(&evaluation.header(), &evaluation.rows(words::decimal_first));
    body += &paragraph(&evaluation.remarks(FrontEnd::Shell).join(" "));
    document(&body)
}

/// Starts a document with this preamble, unless the file is input into one. LaTeX sets
/// `\@classoptionslist` when it loads any class. The file must end with `\menusmithend`.
pub(super) fn opening(preamble: &str) -> String {
    format!(
        r"\expandafter\ifx\csname @classoptionslist\endcsname\relax
  \documentclass{{article}}
{preamble}  \def\menusmithend{{\end{{document}}}}
  \begin{{document}}
\else
  \def\menusmithend{{}}
\fi
{CHARACTERS}"
    )
}

fn document(body: &str) -> String {
    let opening = opening("");
    format!(
        "{SIGNATURE}. Compile this file alone, or \\input it.\n{opening}\n{body}\\menusmithend\n"
    )
}

fn paragraph(text: &str) -> String {
    format!("\\noindent {}\n\n", escape(text))
}

fn rounded(value: &Rational) -> String {
    let fraction = value.to_string();
    if fraction.len() <= LONGEST_FRACTION {
        return format!("${fraction}$");
    }
    format!(
        "$\\approx$ {}",
        escape(&value.to_decimal(DIGITS, Rounding::Nearest))
    )
}

/// The header may be empty.
fn text_table<const N: usize>(header: &[&str], rows: &[[String; N]]) -> String {
    let header: Vec<String> = header.iter().map(|name| escape(name)).collect();
    let escaped = |row: &[String; N]| row.iter().map(|cell| escape(cell)).collect();
    tabulars(
        &"l".repeat(N),
        (!header.is_empty()).then_some(&header),
        &rows.iter().map(escaped).collect::<Vec<_>>(),
    )
}

/// Cells are LaTeX already.
fn tabular(alignment: &str, header: Option<&[String]>, rows: &[Vec<String>]) -> String {
    // Without braces, `\\` would take a `[` or `*` that starts the next row.
    let line = |cells: &[String]| format!("{{{}}} \\\\\n", cells.join("} & {"));
    let header = header.map_or(String::new(), |cells| line(cells) + "\\hline\n");
    let rows: String = rows.iter().map(|cells| line(cells)).collect();
    format!("\\begin{{tabular}}{{{alignment}}}\n\\hline\n{header}{rows}\\hline\n\\end{{tabular}}\n")
}

/// As many centred tables as let each fit a page.
fn tabulars(alignment: &str, header: Option<&[String]>, rows: &[Vec<String>]) -> String {
    let centred = |rows| {
        format!(
            "\\begin{{center}}\n{}\\end{{center}}\n\n",
            tabular(alignment, header, rows)
        )
    };
    rows.chunks(MAX_ROWS).map(centred).collect()
}

fn game_tables(game: &Game) -> String {
    let mut tables = paragraph(&format!(
        "{}. Rows are the learner's actions. Each cell has the learner's payoff, then the opponent's.",
        words::heading(game)
    ));
    for (index, payoff) in game.payoffs().iter().enumerate() {
        let name = game.type_name(index);
        tables += &paragraph(&format!(
            "Against {name}, whose prior in the game is {}:",
            game.prior()[index]
        ));
        tables += &matrix_tables(game, &[game.reward(index), payoff]);
    }
    if game.rewards().any(|reward| reward != game.learner()) {
        tables += &paragraph("The learner's matrix, which defines regret:");
        tables += &matrix_tables(game, &[game.learner()]);
    }
    tables
}

/// Each cell lists the matrices' entries.
fn matrix_tables(game: &Game, matrices: &[&Matrix]) -> String {
    let label = |player, action| escape(&game.action_name(player, action));
    let cell = |row: usize, column: usize| {
        let entries: Vec<String> = matrices
            .iter()
            .map(|matrix| matrix.get(row, column).to_string())
            .collect();
        format!("${}$", entries.join("$, $"))
    };

    let mut tables = String::new();
    for first in (0..game.columns()).step_by(MAX_COLUMNS) {
        let columns = first..game.columns().min(first + MAX_COLUMNS);
        let mut header = vec![String::new()];
        header.extend(
            columns
                .clone()
                .map(|column| label(Player::Opponent, column)),
        );

        let row = |row: usize| {
            let cells = columns.clone().map(|column| cell(row, column));
            [label(Player::Learner, row)]
                .into_iter()
                .chain(cells)
                .collect()
        };
        let rows: Vec<Vec<String>> = (0..game.rows()).map(row).collect();
        tables += &tabulars(
            &format!("l|{}", "c".repeat(columns.len())),
            Some(&header),
            &rows,
        );
    }
    tables
}
