//! What is said of a comparison, and its page.

use super::html::{escape, page, paragraph, table};
use super::tracks::{self, Track};
use super::warnings::{fell_short, short_of_gap};
use super::words::{self, Style};
use super::{Describe, latex, text};
use crate::answer::{Comparison, Contender, Enclosure, Standing};
use crate::base::number::Rational;
use crate::base::{Diagnostic, FrontEnd, Result, Status};

impl Describe for Comparison {
    fn text(&self, _: FrontEnd) -> String {
        let mut lines = vec![words::game_line(&self.game), self.lead(), String::new()];
        lines.extend(text::table("", &self.rows(Rational::to_readable)));
        lines.push(String::new());
        lines.extend(self.remarks());
        text::joined(&lines)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let short = self
            .standings
            .iter()
            .filter(|standing| standing.status != Status::Complete);
        short.flat_map(Standing::warnings).collect()
    }
}

impl Contender {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Hedge => "Hedge",
            Self::NoSwapRegret => "The menu M_NSR",
            Self::BestNoSwapRegret => "Best no-swap-regret algorithm",
            Self::NoRegret => "Best no-regret algorithm",
            Self::Fixed => "Best fixed mix",
            Self::General => "Best algorithm",
            Self::KnownType => "Best if the type were known",
        }
    }
}

impl Standing {
    fn warnings(&self) -> Vec<Diagnostic> {
        let name = self.contender.title();
        let words = match (self.cause.as_deref(), &self.bounds) {
            (cause, Some(_)) => {
                return short_of_gap(self.status, cause, &format!("`{name}` shows its bounds"));
            }
            (Some(cause), None) => format!("`{name}` has no answer: {cause}"),
            (None, None) => format!("stopped before `{name}` had any bound"),
        };
        vec![fell_short(self.status, words)]
    }

    fn value(&self, style: Style) -> String {
        match &self.bounds {
            Some(Enclosure { lower, upper }) if lower == upper => style(lower),
            Some(Enclosure { lower, upper }) => words::enclosure(lower, upper),
            None => "no answer".into(),
        }
    }

    fn remarks(&self) -> String {
        let kind = self.bounds.as_ref().map(|bounds| {
            match (bounds.lower == bounds.upper, self.certified) {
                (true, true) => "exact, certified",
                (false, true) => "certified",
                (true, false) => "exact, with no certificate",
                (false, false) => "with no certificate",
            }
        });
        let shortfall = match self.status {
            Status::Complete | Status::Running => None,
            Status::TimeLimit => Some("out of time"),
            Status::Cancelled => Some("stopped"),
            Status::SizeLimit => Some("past a limit on size"),
            Status::Failed => Some("ended by a fault"),
        };
        let unplayable = (!self.playable).then_some("not playable");
        [kind, shortfall, unplayable]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ")
    }
}

impl Comparison {
    /// What the rows assume, and the terms in them.
    pub(super) fn remarks(&self) -> Vec<String> {
        let assumption = match &self.spite {
            None => "Each value assumes that each type breaks ties in the learner's favour.".into(),
            Some(spite) => format!(
                "Each value is against types that would pay {} to cost the learner 1. Against the true types, however they \
                 break ties, each value or lower bound is a guarantee, and none is an upper bound.",
                words::brief(spite)
            ),
        };
        let mut sentences = vec![
            assumption,
            "Hedge's row comes from the plays and the bounds of `exploit`.".into(),
            "M_NSR holds every profile without swap regret. If the learner has ties, an algorithm without swap regret can beat it.".into(),
        ];
        if self.standings.iter().any(|standing| !standing.playable) {
            sentences.push(words::NOT_PLAYABLE.into());
        }
        sentences
    }

    pub(super) fn lead(&self) -> String {
        format!(
            "What the learner earns per round, {}:",
            words::across_types(&self.objective)
        )
    }

    /// A name, a value, and how far to trust it.
    pub(super) fn rows(&self, style: Style) -> Vec<[String; 3]> {
        let row = |standing: &Standing| {
            [
                standing.contender.title().into(),
                standing.value(style),
                standing.remarks(),
            ]
        };
        self.in_order().map(row).collect()
    }

    /// The baselines come first, though some come last in the data.
    pub(super) fn in_order(&self) -> impl Iterator<Item = &Standing> {
        let mut standings: Vec<&Standing> = self.standings.iter().collect();
        standings.sort_by_key(|standing| match standing.contender {
            Contender::Hedge => 0,
            Contender::NoSwapRegret | Contender::BestNoSwapRegret => 1,
            _ => 2,
        });
        standings.into_iter()
    }

    /// The game and the comparison as the LaTeX tables that `--latex` saves.
    ///
    /// # Errors
    /// None at present.
    pub fn latex(&self) -> Result<String> {
        Ok(latex::of_comparison(self))
    }

    /// The page that `--report` saves. It needs no network.
    ///
    /// # Errors
    /// None at present.
    pub fn report(&self) -> Result<String> {
        let mut body = format!("<p class=\"answer\">{}</p>\n", escape(&self.lead()));
        body += &table(&[], &self.rows(words::decimal_first));
        body += &self.figure();
        body += &paragraph(&self.remarks());
        Ok(page(&words::heading(&self.game), &body))
    }

    fn figure(&self) -> String {
        let track = |standing: &Standing| Track {
            name: standing.contender.title().into(),
            bounds: standing.bounds.clone(),
            is_certified: standing.certified,
        };
        let all: Vec<Track> = self.in_order().map(track).collect();
        tracks::figure(
            &all,
            "A bar runs between two bounds. A hollow mark has no certificate.",
        )
    }
}
