//! The page of `play`.

use plotters::style::RGBColor;

use super::chart::{self, BLUE, ChartAxis, GREEN, GREY, Mark, ORANGE, Series};
use super::{escape, page, table, words};
use crate::base::Result;
use crate::base::number::Rational;
use crate::game::Game;
use crate::learn::Guarantee;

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
    fn new(page: &PlayPage<'a>) -> Self {
        let rule = |round: u64| {
            let at = (libm::log10(round as f64), 0.0);
            Series::new(
                format!("deviation in round {round}"),
                GREY,
                Mark::Rule,
                vec![at],
            )
        };
        Self {
            history: page.history,
            series: page.deviation.map(rule).into_iter().collect(),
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
            ChartAxis::logarithmic("rounds"),
            ChartAxis::linear(title),
            &self.series,
            "",
        )
    }
}

/// All that the page shows.
pub(crate) struct PlayPage<'a> {
    pub game: &'a Game,
    /// Sentences that name the learner and the opponent.
    pub heading: Vec<String>,
    pub rows: Vec<[String; 3]>,
    /// It must not be empty.
    pub history: &'a [Sample],
    pub promised: Option<&'a Rational>,
    /// The round after which the learner fell back.
    pub deviation: Option<u64>,
}

impl PlayPage<'_> {
    pub fn html(&self) -> Result<String> {
        let Self {
            game,
            history,
            promised,
            ..
        } = *self;
        let mut figures = Figure::new(self)
            .played("the learner earns", BLUE, |sample| &sample.learner_value)
            .promised("promised in the limit", BLUE, |_| promised)
            .draw("average payoff")?;
        figures += &Figure::new(self)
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
            figures += &Figure::new(self)
                .played(&game.type_name(index), GREEN, |sample| {
                    &sample.opponent_values[index]
                })
                .promised("its bound", GREEN, |sample| {
                    sample.guarantee.opponent_values.as_ref()?.get(index)
                })
                .draw("the type's average payoff")?;
        }

        let fallback = self.deviation.map(|round| {
            format!(
                " The opponent deviated in round {round}, and the learner fell back from then on."
            )
        });
        let heading = escape(&(self.heading.join(" ") + &fallback.unwrap_or_default()));
        let summary = table(&["", "Played", "Promised"], &self.rows);
        let body = format!(
            "<p class=\"answer\">{heading}</p>\n{summary}\
         <h2>Round by round</h2>\n<div class=\"pair\">{figures}</div>\n"
        );
        Ok(page(&words::heading(game), &body))
    }
}
