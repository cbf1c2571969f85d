//! Gambit's strategic-form files, with strategies as counts or labels, and payoffs as a list or as
//! outcomes.

mod tokens;

use super::assemble::{Labels, Source};
use super::budget::Budget;
use crate::base::limits::{MAX_DIMENSION, MAX_PAYOFFS, expect_dimensions};
use crate::base::number::Rational;
use crate::base::{Diagnosed, Diagnostic, counted};
use crate::game::Matrix;
use tokens::Tokens;

pub(super) fn recognises(text: &str) -> bool {
    let mut words = text.split_whitespace();
    let has_keyword = matches!(words.next(), Some("NFG" | "EFG"));
    has_keyword
        && words
            .next()
            .is_some_and(|version| version.parse::<u32>().is_ok())
}

struct NfgHeader {
    title: String,
    players: [String; 2],
}

struct Strategies {
    count: usize,
    labels: Option<Vec<String>>,
}

struct OutcomePayoffs {
    /// Both players' payoffs, for each outcome in turn.
    by_outcome: Vec<Rational>,
    /// Each cell's outcome. Player 1's strategy varies fastest.
    outcomes: Vec<usize>,
}

pub(super) fn read(name: &str, text: &str, budget: &mut Budget) -> Diagnosed<Source> {
    let tokens = &mut Tokens::new(text);
    let NfgHeader { title, players } = read_header(tokens)?;
    let [rows, columns] = read_strategies(tokens)?;
    // A comment may follow.
    if tokens.peek().starts_with('"') {
        tokens.string()?;
    }

    let cells = rows.count * columns.count;
    let payoffs = if tokens.peek() == "{" {
        read_outcomes(tokens, cells, budget)?
    } else {
        OutcomePayoffs {
            by_outcome: tokens.all(2 * cells, "payoff", |tokens| tokens.number(budget))?,
            outcomes: (0..cells).collect(),
        }
    };

    let matrix = |player: usize| {
        let payoff = |&outcome: &usize| payoffs.by_outcome[2 * outcome + player].clone();
        let row = |row: usize| {
            payoffs.outcomes[row..]
                .iter()
                .step_by(rows.count)
                .map(payoff)
        };
        Matrix::new((0..rows.count).map(row))
    };
    let source = Source::new(name, matrix(0)?, Some(matrix(1)?));
    Ok(Source {
        title: (!title.is_empty()).then_some(title),
        players: Some(players),
        labels: Labels {
            rows: rows.labels,
            columns: columns.labels,
        },
        ..source
    })
}

fn read_header(tokens: &mut Tokens) -> Diagnosed<NfgHeader> {
    if tokens.take() == "EFG" {
        return Err(Diagnostic::input(
            "this is a game in extensive form; export it from Gambit as an .nfg file",
        ));
    }
    tokens.expect(&["1"])?;
    tokens.expect(&["R", "D"])?;
    let title = tokens.string()?;

    let players = tokens.list(MAX_DIMENSION, Tokens::string)?;
    let found = counted(players.len(), "player");
    let players = players.try_into().map_err(|_| {
        Diagnostic::input(format!(
            "the game has {found}; only games of 2 players can be read"
        ))
    })?;
    Ok(NfgHeader { title, players })
}

fn read_strategies(tokens: &mut Tokens) -> Diagnosed<[Strategies; 2]> {
    let start = tokens.peek();
    let by_player = tokens.list(MAX_DIMENSION, |tokens| {
        if tokens.peek() != "{" {
            let count = tokens.count("a number of strategies")?;
            return Ok(Strategies {
                count,
                labels: None,
            });
        }
        let labels = tokens.list(MAX_DIMENSION, Tokens::string)?;
        Ok(Strategies {
            count: labels.len(),
            labels: Some(labels),
        })
    })?;

    let players = counted(by_player.len(), "player");
    let Ok([rows, columns]) = <[Strategies; 2]>::try_from(by_player) else {
        return Err(tokens.fault(start, format!("strategies are given for {players}, not 2")));
    };
    expect_dimensions(rows.count, columns.count, 1).map_err(|error| tokens.locate(start, error))?;
    Ok([rows, columns])
}

fn read_outcomes(
    tokens: &mut Tokens,
    cells: usize,
    budget: &mut Budget,
) -> Diagnosed<OutcomePayoffs> {
    // Outcome 0 is not listed, and pays nothing.
    let mut by_outcome = vec![Rational::ZERO; 2];
    tokens.list(MAX_PAYOFFS, |tokens| {
        let start = tokens.peek();
        let before = by_outcome.len();
        tokens.expect(&["{"])?;
        tokens.string()?;
        while tokens.peek() != "}" {
            by_outcome.push(tokens.number(budget)?);
        }

        let found = by_outcome.len() - before;
        if found != 2 {
            let found = counted(found, "payoff");
            return Err(tokens.fault(start, format!("the outcome has {found}, not 2")));
        }
        tokens.expect(&["}"])
    })?;

    let (pairs, _) = by_outcome.as_chunks::<2>();
    let outcomes = tokens.all(cells, "outcome number", |tokens| {
        let token = tokens.peek();
        let outcome = tokens.count("an outcome's number")?;
        let Some(pair) = pairs.get(outcome) else {
            let wanted = format!("an outcome from 0 to {}", pairs.len() - 1);
            return Err(tokens.unexpected(token, &wanted));
        };

        // Each use of an outcome is a copy of its numbers.
        for payoff in pair {
            budget
                .charge(payoff)
                .map_err(|error| tokens.locate(token, error))?;
        }
        Ok(outcome)
    })?;
    Ok(OutcomePayoffs {
        by_outcome,
        outcomes,
    })
}
