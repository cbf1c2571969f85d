//! The page of `play`.

use plotters::style::RGBColor;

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

/// Some averages, and the promises about them, against the rounds.
struct Figure<'a> {
    history: &'a [Sample],
    series: Vec<Series>,
}

impl<'a> Figure<'a> {
    fn new(history: &'a [Sample]) -> Self {
        Self {
            history,
            series: Vec::new(),
        }
    }

    fn played(
        self,
        name: &str,
        colour: RGBColor,
        value: impl Fn(&'a Sample) -> &'a Rational,
    ) -> Self {
        self.with(name, colour, Mark::Line, |sample| Some(value(sample)))
    }

    /// Adds nothing if there is no promise.
    fn promised(
        self,
        name: &str,
        colour: RGBColor,
        value: impl Fn(&'a Sample) -> Option<&'a Rational>,
    ) -> Self {
        self.with(name, colour, Mark::Dashes, value)
    }

    fn with(
        mut self,
        name: &str,
        colour: RGBColor,
        mark: Mark,
        value: impl Fn(&'a Sample) -> Option<&'a Rational>,
    ) -> Self {
        let point =
            |sample: &'a Sample| Some((libm::log10(sample.rounds as f64), value(sample)?.to_f64()));
        if let Some(points) = self.history.iter().map(point).collect() {
            self.series.push(Series::new(name, colour, mark, points));
        }
        self
    }

    fn draw(self, title: &'static str) -> Result<String> {
        chart::figure(
            Axis::logarithmic("rounds"),
            Axis::linear(title),
            &self.series,
            "",
        )
    }
}

/// `history` must not be empty.
pub(crate) fn play_page(
    game: &Game,
    heading: &[String],
    rows: &[[String; 3]],
    history: &[Sample],
    promised: Option<&Rational>,
) -> Result<String> {
    let mut figures = Figure::new(history)
        .played("the learner earns", BLUE, |sample| &sample.learner_value)
        .promised("promised in the limit", BLUE, |_| promised)
        .draw("average payoff")?;
    figures += &Figure::new(history)
        .played("regret", BLUE, |sample| &sample.regret)
        .promised("its bound", BLUE, |sample| sample.guarantee.regret.as_ref())
        .played("swap regret", ORANGE, |sample| &sample.swap_regret)
        .promised("its bound", ORANGE, |sample| {
            sample.guarantee.swap_regret.as_ref()
        })
        .draw("average regret")?;

    let types = match history[0].kind {
        Some(index) => index..index + 1,
        None => 0..game.types(),
    };
    for index in types {
        figures += &Figure::new(history)
            .played(&game.type_name(index), GREEN, |sample| {
                &sample.opponent_values[index]
            })
            .promised("its bound", GREEN, |sample| {
                sample.guarantee.opponent_values.as_ref()?.get(index)
            })
            .draw("average payoff")?;
    }

    let heading = escape(&heading.join(" "));
    let summary = table(&["", "Played", "Promised"], rows);
    let body = format!(
        "<p class=\"answer\">{heading}</p>\n{summary}\
         <h2>Round by round</h2>\n<div class=\"pair\">{figures}</div>\n"
    );
    Ok(page(&words::heading(game), &body))
}
