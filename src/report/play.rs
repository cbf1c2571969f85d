//! The page of `play`.

use super::chart::{self, Axis, BLUE, GREEN, Mark, ORANGE, Series};
use super::{escape, page, table, words};
use crate::learn::Guarantee;
use crate::{Game, Rational, Result};

/// The averages of a play after some rounds.
#[derive(Clone)]
pub(crate) struct Sample {
    pub rounds: u64,
    /// The opponent's type, if it has one.
    pub kind: Option<usize>,
    pub learner_value: Rational,
    pub opponent_values: Vec<Rational>,
    pub regret: Rational,
    pub swap_regret: Rational,
    pub guarantee: Guarantee,
}

/// `history` must not be empty.
pub(crate) fn play_page(
    game: &Game,
    heading: &str,
    rows: &[Vec<String>],
    history: &[Sample],
    promised: Option<&Rational>,
) -> Result<String> {
    let series = |name: &str, colour, mark, value: &dyn Fn(&Sample) -> Option<f64>| {
        let points: Option<Vec<_>> = history
            .iter()
            .map(|sample| Some((libm::log10(sample.rounds as f64), value(sample)?)))
            .collect();
        points.map(|points| Series::new(name, colour, mark, points))
    };
    let figure = |title, series: Vec<Option<Series>>| {
        chart::figure(
            [Axis("rounds", true), Axis(title, false)],
            &series.into_iter().flatten().collect::<Vec<_>>(),
            "",
        )
    };
    let mut figures = figure(
        "average payoff",
        vec![
            series("the learner earns", BLUE, Mark::Line, &|sample| {
                Some(sample.learner_value.to_f64())
            }),
            series("promised from a best response", BLUE, Mark::Dashes, &|_| {
                promised.map(Rational::to_f64)
            }),
        ],
    )?;
    figures += &figure(
        "average regret",
        vec![
            series("regret", BLUE, Mark::Line, &|sample| {
                Some(sample.regret.to_f64())
            }),
            series("its bound", BLUE, Mark::Dashes, &|sample| {
                sample.guarantee.regret.as_ref().map(Rational::to_f64)
            }),
            series("swap regret", ORANGE, Mark::Line, &|sample| {
                Some(sample.swap_regret.to_f64())
            }),
            series("its bound", ORANGE, Mark::Dashes, &|sample| {
                sample.guarantee.swap_regret.as_ref().map(Rational::to_f64)
            }),
        ],
    )?;
    for index in history[0]
        .kind
        .map_or(0..game.types(), |index| index..index + 1)
    {
        figures += &figure(
            "average payoff",
            vec![
                series(&game.type_name(index), GREEN, Mark::Line, &|sample| {
                    Some(sample.opponent_values[index].to_f64())
                }),
                series("its bound", GREEN, Mark::Dashes, &|sample| {
                    Some(sample.guarantee.opponent_values.as_ref()?[index].to_f64())
                }),
            ],
        )?;
    }
    let summary = table(&["", "Played", "Promised"], rows);
    let body = format!(
        "<p class=\"answer\">{}</p>\n{summary}<h2>Round by round</h2>\n<div class=\"pair\">{figures}</div>\n",
        escape(heading)
    );
    Ok(page(&words::heading(game), &body))
}
