//! The page of `play`.

use plotters::style::RGBColor;

use super::chart::{self, BLUE, ChartAxis, GREEN, GREY, Mark, ORANGE, Series};
use super::html::{escape, page, table};
use super::words;
use crate::answer::{PlayOutcome, Sample};
use crate::base::Result;
use crate::base::number::Rational;
use crate::learn::Algorithm;

/// Some averages, and the promises about them, against the rounds.
struct Figure<'a> {
    history: Vec<&'a Sample>,
    series: Vec<Series>,
}

impl<'a> Figure<'a> {
    fn new(outcome: &'a PlayOutcome) -> Self {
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
            history: outcome.history.iter().chain([&outcome.last]).collect(),
            series: outcome.deviation().map(rule).into_iter().collect(),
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
        if let Some(points) = self.history.iter().copied().map(point).collect() {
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

impl PlayOutcome {
    /// The page that `--report` saves. Its curves need [`with_history`](crate::answer::Match::with_history).
    ///
    /// # Errors
    /// Only by a fault in menusmith.
    pub fn report(&self) -> Result<String> {
        let game = &self.game;
        let promised = self.promise.learner_value.as_ref();
        let mut figures = Figure::new(self)
            .played("the learner earns", BLUE, |sample| &sample.learner_value)
            .promised("promised in the limit", BLUE, |_| promised)
            .draw("average payoff")?;
        figures += &Figure::new(self)
            .played("regret", BLUE, |sample| &sample.averages.regret)
            .promised("its bound", BLUE, |sample| sample.guarantee.regret.as_ref())
            .played("swap regret", ORANGE, |sample| &sample.averages.swap_regret)
            .promised("its bound", ORANGE, |sample| {
                sample.guarantee.swap_regret.as_ref()
            })
            .draw("average regret")?;

        let types = match self.opponent_type() {
            Some(index) => index..index + 1,
            None => 0..game.types(),
        };
        for index in types {
            figures += &Figure::new(self)
                .played(&game.type_name(index), GREEN, |sample| {
                    &sample.averages.opponent_values[index]
                })
                .promised("its bound", GREEN, |sample| {
                    sample.guarantee.opponent_values.as_ref()?.get(index)
                })
                .draw("the type's average payoff")?;
        }

        let fallback = self.deviation().map(|round| {
            format!(
                " The opponent deviated in round {round}, and the learner fell back from then on."
            )
        });
        let heading = escape(&(self.heading().join(" ") + &fallback.unwrap_or_default()));
        let summary = table(
            &["", "Played", "Promised"],
            &self.rows(words::decimal_first),
        );
        let body = format!(
            "<p class=\"answer\">{heading}</p>\n{summary}\
         <h2>Round by round</h2>\n<div class=\"pair\">{figures}</div>\n"
        );
        Ok(page(&words::heading(game), &body))
    }

    /// The round after which the learner fell back.
    fn deviation(&self) -> Option<u64> {
        match &self.learner {
            Algorithm::Committed(learner) => learner.deviation_round(),
            _ => None,
        }
    }
}
