//! The no-regret master program in the CPLEX LP format, with exact fractions.
//! No text of the user's goes into it.

use crate::Result;
use crate::certificate::Class;
use crate::commit::master::expect_solvable;
use crate::commit::pieces::Pieces;
use crate::game::{Game, Matrix};
use crate::lp::Effort;
use crate::menu::Menu;
use crate::number::Rational;

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 6;

/// The terms of `weight * matrix` on one type's profile, as signed coefficients and variables.
fn terms<'a>(
    matrix: &'a [Vec<Rational>],
    weight: &'a Rational,
    owner: usize,
) -> impl Iterator<Item = String> + 'a {
    let cells = matrix.iter().enumerate().flat_map(|(row, entries)| {
        entries
            .iter()
            .enumerate()
            .map(move |(column, entry)| (row, column, entry))
    });
    cells
        .filter(|(.., entry)| !entry.is_zero() && !weight.is_zero())
        .map(move |(row, column, entry)| {
            format!(
                "{} {} p_{}_{}_{}",
                if entry.is_negative() { '-' } else { '+' },
                entry.abs() * weight,
                owner + 1,
                row + 1,
                column + 1
            )
        })
}

fn row(name: &str, terms: impl Iterator<Item = String>, end: &str) -> String {
    let terms: Vec<String> = terms.collect();
    let lines: Vec<String> = terms
        .chunks(TERMS_PER_LINE)
        .map(|line| line.join(" "))
        .collect();
    format!(
        " {name}: {}{end}\n",
        if lines.is_empty() {
            "0 p_1_1_1".into()
        } else {
            lines.join("\n   ")
        }
    )
}

/// The program for the expected value, and whether its optimum is the no-regret optimum and not just above it.
pub(crate) fn master_program(game: &Game) -> Result<(String, bool)> {
    expect_solvable(game)?;
    let pieces = Pieces::new(
        game,
        Class::NoRegret,
        &Effort::guided(&crate::Monitor::default()),
    )?;
    let (types, one) = (0..game.types(), &Rational::ONE);
    let rewards: Vec<_> = types
        .clone()
        .map(|owner| game.reward(owner).to_rows())
        .collect();
    let payoffs: Vec<_> = game.payoffs().iter().map(Matrix::to_rows).collect();
    let regrets: Vec<_> = Menu::no_regret(game)
        .half_spaces()
        .iter()
        .map(|(gain, _)| gain.to_rows())
        .collect();
    let ones = vec![vec![Rational::ONE; game.columns()]; game.rows()];

    let mut text = String::from(
        "\\ p_i_a_j is the weight of cell (a, j) in the profile of type i, and c_i is what type i earns.\nMaximize\n",
    );
    text += &row(
        "value",
        types
            .clone()
            .flat_map(|owner| terms(&rewards[owner], &game.prior()[owner], owner)),
        "",
    );
    text += "Subject To\n";
    for (owner, floor) in pieces.floors().iter().enumerate() {
        let number = owner + 1;
        text += &row(&format!("total_{number}"), terms(&ones, one, owner), " = 1");
        for (envious, payoff) in payoffs.iter().enumerate() {
            let terms = terms(payoff, one, owner).chain([format!("- 1 c_{}", envious + 1)]);
            text += &row(
                &format!("incentive_{}_{number}", envious + 1),
                terms,
                if envious == owner { " = 0" } else { " <= 0" },
            );
        }
        for (action, gain) in regrets.iter().enumerate() {
            text += &row(
                &format!("regret_{number}_{}", action + 1),
                terms(gain, one, owner),
                " <= 0",
            );
        }
        text += &format!(" floor_{number}: 1 c_{number} >= {floor}\n");
    }
    text += "Bounds\n";
    text.extend(types.map(|owner| format!(" c_{} free\n", owner + 1)));
    Ok((text + "End\n", pieces.open().is_empty()))
}
