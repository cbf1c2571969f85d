//! What is said of a commitment. The terminal and the page share it.

use super::bounds::{BOUND_DIGITS, optimum};
use super::commitment_page::commitment_page;
use super::text::{joined, table};
use super::warnings::{caveat, fell_short, short_of_gap};
use super::words::{self, NamedValue, Style, row};
use super::{Describe, latex};
use crate::answer::{CertifiedBounds, Commitment};
use crate::base::number::{Rational, Rounding};
use crate::base::{Diagnostic, Error, FrontEnd, Monitor, Result, Setting};
use crate::check::Class;
use crate::game::Player;
use crate::solve::Solution;
use crate::solve::pieces::Baseline;
use crate::solve::solution::{Unfinished, Work};

/// The heading of the figures that stand beside the certified ones.
pub const BESIDE: &str = "Not in the certificate";

impl Solution {
    /// The page that `--report` saves. It needs no network.
    ///
    /// # Errors
    /// Only by a fault in menusmith.
    pub fn report(&self) -> Result<String> {
        Commitment::from(self.clone()).report()
    }

    /// The game and the answer as the LaTeX tables that `--latex` saves.
    ///
    /// # Errors
    /// None at present.
    pub fn latex(&self) -> Result<String> {
        Commitment::from(self.clone()).latex()
    }
}

impl Describe for Solution {
    fn text(&self, front_end: FrontEnd) -> String {
        Commitment::from(self.clone()).text(front_end)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        Commitment::from(self.clone()).warnings()
    }
}

impl Describe for Commitment {
    fn text(&self, front_end: FrontEnd) -> String {
        let solution = self.solution();
        let mut lines = vec![
            words::game_line(solution.game()),
            format!(
                "Class {}, objective {}",
                solution.class(),
                solution.objective()
            ),
            format!(
                "What {} earns per round in the limit, {}:",
                words::best_of(solution.class()),
                words::across_types(solution.objective())
            ),
            String::new(),
        ];
        lines.extend(table(
            "",
            &CertifiedBounds::of(solution).rows(Rational::to_readable),
        ));
        lines.extend(self.assumptions(front_end));
        if let Some(sentences) = solution.on_guarantee() {
            lines.push(String::new());
            lines.extend(sentences);
        }

        lines.extend([String::new(), BESIDE.into()]);
        lines.extend(table("  ", &self.beside(Rational::to_readable)));
        let remarks = self.on_the_baseline(front_end);
        lines.extend(remarks.iter().map(|sentence| format!("  {sentence}")));

        lines.extend(match self.explanation() {
            Some(explanation) => explanation.lines(),
            None => by_type(solution),
        });
        joined(&lines)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings: Vec<_> = self.unplayable().into_iter().collect();
        if let Some(Err(error)) = &self.without_spite {
            let words = format!("the value without spite is left out: {error}");
            warnings.push(match error {
                Error::Interrupted => fell_short(self.status(), words),
                _ => caveat(words),
            });
        }
        warnings.extend(self.shortfalls("these are the best certified bounds"));
        warnings.extend(self.explanation().into_iter().flat_map(Describe::warnings));
        warnings
    }
}

impl Commitment {
    /// As [`Solution::report`], with the horizon and the value without spite.
    ///
    /// # Errors
    /// Only by a fault in menusmith.
    pub fn report(&self) -> Result<String> {
        self.report_with(FrontEnd::Rust, None, &Monitor::default())
    }

    /// As [`Self::report`], with advice for a front end. The shell's advice names the file that the
    /// certificate is saved in, if there is one. After a stop, the slow pictures are left out.
    ///
    /// # Errors
    /// Only by a fault in menusmith.
    pub fn report_with(
        &self,
        front_end: FrontEnd,
        certificate_file: Option<&str>,
        monitor: &Monitor,
    ) -> Result<String> {
        Ok(commitment_page(self, front_end, certificate_file, monitor)?.html)
    }

    /// As [`Solution::latex`], with the horizon.
    ///
    /// # Errors
    /// None at present.
    pub fn latex(&self) -> Result<String> {
        Ok(latex::of_commitment(self))
    }

    pub(super) fn unplayable(&self) -> Option<Diagnostic> {
        (!self.solution().is_playable()).then(|| {
            caveat(
                "the opponent has one action, so it cannot pick from a menu; this value needs one, \
                 and is not playable",
            )
        })
    }

    /// Why the solves fell short, if they did. `kept` describes what there is.
    pub(super) fn shortfalls(&self, kept: &str) -> Vec<Diagnostic> {
        let solution = self.solution();
        let mut warnings = short_of_gap(solution.status(), solution.cause(), kept);

        let Some(Unfinished { work, status }) =
            solution.unfinished.filter(|_| solution.is_complete())
        else {
            return warnings;
        };
        let cut_short = match work {
            Work::Finishing => {
                "the search had finished, so a full run may print narrower bounds or a commitment that dominates this one"
            }
            Work::ChoosingSpite => "every spite was tried",
            Work::Baseline => "the value of M_NSR was found",
            Work::SolvingWithoutSpite => "the value without spite was settled",
            Work::Presenting => return warnings,
        };
        let words = format!("stopped before {cut_short}; what is printed holds");
        warnings.push(fell_short(status, words));
        warnings
    }

    pub(super) fn assumptions(&self, front_end: FrontEnd) -> Vec<String> {
        let mut remedy = Setting::Spite.spelt(front_end);
        if self.solution().class() != Class::Fixed {
            remedy += &format!(" or {}", Setting::Horizon.spelt(front_end));
        }
        let remedy = format!("; {remedy} gives one that holds however they are broken");
        CertifiedBounds::of(self.solution()).assumptions(self.solution().game().columns(), &remedy)
    }

    /// The figures under [`BESIDE`].
    pub(super) fn beside(&self, style: Style) -> Vec<NamedValue> {
        let lower = self.solution().lower();
        let mut rows = Vec::new();

        if let Some(plain) = self.without_spite() {
            let most_lost = plain.upper() - lower;
            let cost = if plain.is_exact() {
                style(&most_lost)
            } else {
                format!(
                    "at most {}",
                    most_lost.to_decimal(BOUND_DIGITS, Rounding::Up)
                )
            };
            let value = optimum(plain.lower(), plain.upper(), style);
            rows.push(row("The optimum without spite", value));
            rows.push(row("Cost of the spite", cost));
        }

        let name = "The no-swap-regret menu M_NSR earns";
        let Some(Baseline { value, .. }) = self.solution().baseline() else {
            rows.push(row(name, "not worked out"));
            return rows;
        };
        rows.push(row(name, style(value)));
        rows.push(row("This menu's gain over M_NSR", style(&(lower - value))));
        rows
    }

    /// What the figures under [`BESIDE`] assume, and whether M_NSR is the best of its class.
    pub(super) fn on_the_baseline(&self, front_end: FrontEnd) -> Vec<String> {
        let solution = self.solution();
        let assumption = "These assume that the true types break ties in the learner's favour.";
        let mut sentences = Vec::from_iter(solution.spite().map(|_| assumption.into()));

        let Some(baseline) = solution.baseline() else {
            return sentences;
        };
        let tie = "Some best response of the learner is always tied with another";
        sentences.push(match (baseline.has_ties, solution.class()) {
            (false, _) => {
                "In this game, M_NSR is the menu of every no-swap-regret algorithm.".into()
            }
            (true, Class::NoSwapRegret) => {
                format!("{tie}, so M_NSR need not be the best menu of this class.")
            }
            (true, _) => format!(
                "{tie}, so a no-swap-regret algorithm may beat M_NSR; {} finds the best.",
                Setting::Class(Class::NoSwapRegret).spelt(front_end)
            ),
        });
        sentences
    }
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
                words::action(game, Player::Opponent, response),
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
