//! The no-regret master program in the CPLEX LP format, with exact fractions.
//! No text of the user's goes into it.

use crate::Result;
use crate::certificate::Class;
use crate::commit::master::expect_solvable;
use crate::commit::pieces::Pieces;
use crate::game::{Game, Matrix};
use crate::lp::Effort;
use crate::menu::Menu;
use crate::monitor::Monitor;
use crate::number::Rational;

/// Some readers limit the length of a line.
const TERMS_PER_LINE: usize = 6;

type Entries = Vec<Vec<Rational>>;

/// The program for the expected value.
pub(crate) struct MasterProgram<'a> {
    game: &'a Game,
    floors: Vec<Rational>,
    /// Whether its optimum is the no-regret optimum, and not just above it.
    pub is_tight: bool,
}

impl<'a> MasterProgram<'a> {
    pub fn new(game: &'a Game, monitor: &Monitor) -> Result<Self> {
        expect_solvable(game)?;
        let pieces = Pieces::new(game, Class::NoRegret, &Effort::guided(monitor))?;
        Ok(Self {
            game,
            floors: pieces.floors(),
            is_tight: pieces.open().is_empty(),
        })
    }

    pub fn text(&self, monitor: &Monitor) -> Result<String> {
        let game = self.game;
        let entries = |matrix: &Matrix| monitor.poll().map(|()| matrix.to_rows());
        let payoffs: Vec<Entries> = game
            .payoffs()
            .iter()
            .map(entries)
            .collect::<Result<_, _>>()?;
        let no_regret = Menu::no_regret_with(game, monitor)?;
        let gains = no_regret
            .half_spaces()
            .iter()
            .map(|(gain, _)| entries(gain));
        let gains: Vec<Entries> = gains.collect::<Result<_, _>>()?;
        let ones = vec![vec![Rational::ONE; game.columns()]; game.rows()];

        let mut text = String::from(
            "\\ p_i_a_j is the weight of cell (a, j) in the profile of type i, and c_i is what type i earns.\n",
        );
        let mut objective = Vec::new();
        for (owner, (reward, prior)) in (1..).zip(game.rewards().zip(game.prior())) {
            objective.extend(terms(&entries(reward)?, prior, owner));
        }
        text += "Maximize\n";
        text += &row("value", &objective, "");

        text += "Subject To\n";
        for (owner, floor) in (1..).zip(&self.floors) {
            let on_profile = |matrix| {
                monitor
                    .poll()
                    .map(|()| terms(matrix, &Rational::ONE, owner))
            };
            text += &row(&format!("total_{owner}"), &on_profile(&ones)?, " = 1");
            for (envious, payoff) in (1..).zip(&payoffs) {
                let mut terms = on_profile(payoff)?;
                terms.push(format!("- 1 c_{envious}"));
                let relation = if envious == owner { " = 0" } else { " <= 0" };
                text += &row(&format!("incentive_{envious}_{owner}"), &terms, relation);
            }
            for (action, gain) in (1..).zip(&gains) {
                text += &row(
                    &format!("regret_{owner}_{action}"),
                    &on_profile(gain)?,
                    " <= 0",
                );
            }
            text += &format!(" floor_{owner}: 1 c_{owner} >= {floor}\n");
        }

        text += "Bounds\n";
        for owner in 1..=game.types() {
            text += &format!(" c_{owner} free\n");
        }
        Ok(text + "End\n")
    }
}

/// The terms of `weight * matrix` on the profile of a type, counted from 1.
fn terms(matrix: &Entries, weight: &Rational, owner: usize) -> Vec<String> {
    let mut terms = Vec::new();
    for (row, entries) in (1..).zip(matrix) {
        for (column, entry) in (1..).zip(entries) {
            let size = entry.abs() * weight;
            if !size.is_zero() {
                let sign = if entry.is_negative() { '-' } else { '+' };
                terms.push(format!("{sign} {size} p_{owner}_{row}_{column}"));
            }
        }
    }
    terms
}

fn row(name: &str, terms: &[String], relation: &str) -> String {
    if terms.is_empty() {
        // The format has no empty sum.
        return format!(" {name}: 0 p_1_1_1{relation}\n");
    }
    let lines: Vec<String> = terms
        .chunks(TERMS_PER_LINE)
        .map(|line| line.join(" "))
        .collect();
    format!(" {name}: {}{relation}\n", lines.join("\n   "))
}
