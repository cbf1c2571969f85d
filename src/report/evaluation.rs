//! What is said of an evaluation, and its page.

use super::bounds::optimum;
use super::html::{element, escape, page, paragraph};
use super::tracks::{self, Track};
use super::warnings::{caveat, fell_short};
use super::words::{self, NamedValue, Style, row};
use super::{Describe, html, latex, text};
use crate::answer::{Enclosure, Evaluation, Takings};
use crate::base::number::Rational;
use crate::base::{Diagnostic, FrontEnd, Result, Status, counted};
use crate::game::Player;
use crate::learn::MenuKind;

/// With more types than this, a track for each would no longer fit a screen.
const MOST_TRACKS: usize = 40;

impl Describe for Evaluation {
    fn text(&self, front_end: FrontEnd) -> String {
        let mut lines = vec![words::game_line(&self.game)];
        lines.extend(self.question());
        lines.push(String::new());
        lines.extend(text::table("", &self.summary(Rational::to_readable)));

        let mut rows = vec![self.header().map(String::from)];
        rows.extend(self.rows(Rational::to_readable));
        lines.push(String::new());
        lines.extend(text::table("  ", &rows));

        lines.push(String::new());
        lines.extend(self.remarks(front_end));
        text::joined(&lines)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.differences();
        if self.status != Status::Complete {
            let done = self.by_type.iter().flatten().count();
            let types = counted(self.by_type.len(), "type");
            let words = format!(
                "stopped after {done} of {types}; the bounds let each other type leave the learner any of its payoffs"
            );
            warnings.push(fell_short(self.status, words));
        }
        warnings
    }
}

impl MenuKind {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::NoRegret => "M_NR, which holds every profile without regret",
            Self::NoSwapRegret => "M_NSR, which holds every profile without swap regret",
            Self::Played => "the one that the certificate's learner plays",
            Self::Largest => "the largest of the certificate's class under its caps",
            Self::AroundNoSwapRegret => "the convex hull of M_NSR and the given profiles",
            Self::Given => "the one that was given",
        }
    }
}

impl Evaluation {
    /// The page that `--report` saves. It needs no network.
    ///
    /// # Errors
    /// None at present.
    pub fn report(&self) -> Result<String> {
        Ok(self.report_for(FrontEnd::Rust))
    }

    /// As [`Self::report`], with advice for a front end.
    pub fn report_for(&self, front_end: FrontEnd) -> String {
        let question = escape(&self.question().join(" "));
        let mut body = format!("<p class=\"answer\">{question}</p>\n");
        body += &html::table(&[], &self.summary(words::decimal_first));
        body += &paragraph(&self.remarks(front_end));

        body += &element("h2", "Type by type");
        if self.game.types() <= MOST_TRACKS {
            body += &self.figure();
        }
        let table = html::table(&self.header(), &self.rows(words::decimal_first));
        body += &format!("<div class=\"scroll types\">{table}</div>\n");
        page(&words::heading(&self.game), &body)
    }

    /// The game and the evaluation as the LaTeX tables that `--latex` saves.
    ///
    /// # Errors
    /// None at present.
    pub fn latex(&self) -> Result<String> {
        Ok(latex::of_evaluation(self))
    }

    /// The sentences that name the menu, and say what a type may take from it.
    pub(super) fn question(&self) -> [String; 2] {
        let choice = if self.slack.is_zero() {
            "Each type may take any of its favourite profiles.".into()
        } else {
            let slack = words::brief(&self.slack);
            format!("Each type may take any profile that pays it within {slack} of its best.")
        };
        [format!("The menu is {}.", self.menu.kind().title()), choice]
    }

    pub(super) fn summary(&self, style: Style) -> [NamedValue; 2] {
        let how = words::across_types(&self.objective);
        let value = |value: &Rational| {
            if self.is_exact() {
                optimum(value, value, style)
            } else {
                format!("{} (a bound)", style(value))
            }
        };
        [
            row(format!("The learner's least, {how}"), value(&self.least)),
            row(format!("The learner's most, {how}"), value(&self.most)),
        ]
    }

    pub(super) fn header(&self) -> [&'static str; 4] {
        match self.menu.exact() {
            Some(_) => ["Type", "Its best", "Learner's least", "Learner's most"],
            None => [
                "Type",
                "Its best",
                "Learner gets at least",
                "Learner gets at most",
            ],
        }
    }

    pub(super) fn rows(&self, style: Style) -> Vec<[String; 4]> {
        let describe = |(index, takings): (usize, &Option<Takings>)| {
            let name = self.game.type_name(index);
            let Some(takings) = takings else {
                return [name, "not done".into(), String::new(), String::new()];
            };
            let best = if takings.opponent_value == takings.opponent_value_at_most {
                style(&takings.opponent_value)
            } else {
                words::enclosure(&takings.opponent_value, &takings.opponent_value_at_most)
            };
            [name, best, style(&takings.least), style(&takings.most)]
        };
        self.by_type.iter().enumerate().map(describe).collect()
    }

    /// How far the figures can be trusted.
    pub(super) fn remarks(&self, front_end: FrontEnd) -> Vec<String> {
        let mut sentences =
            vec!["These are averages per round in the limit. They have no certificate.".into()];
        if self.menu.exact().is_none() {
            sentences.push(words::PLAYED_MENU_IS_BOUNDED.into());
            sentences.extend(self.why_bounded(front_end));
        }
        if !self.is_known_valid() {
            let test = match front_end {
                FrontEnd::Shell => "`menusmith valid`",
                FrontEnd::Python => "`menusmith.validity`",
                FrontEnd::Rust => "`validity`",
            };
            sentences.push(format!(
                "It was not tested whether any algorithm can offer this menu. {test} tests that, \
                 with the menu's half-spaces as types and their bounds as caps."
            ));
        }
        sentences
    }

    /// Why the played menu is not known, and which menu is.
    fn why_bounded(&self, front_end: FrontEnd) -> [String; 2] {
        let cause = if self.menu.is_outer_the_largest {
            "After a deviation the learner adapts its threat, and it is only known that the play then stays in the largest menu \
             under its caps. So a type is only sure of the offers, and may do as badly for the learner as that menu allows."
        } else {
            "One of the learner's answers is a best response only in a tie, so rounding decides whether it is played."
        };
        let largest = match front_end {
            FrontEnd::Shell => "--largest",
            FrontEnd::Python => "`solution.largest_menu`",
            FrontEnd::Rust => "`Solution::largest_menu`",
        };
        let remedy = format!(
            "{largest} gives exact figures for the largest menu under the certificate's caps."
        );
        [cause.into(), remedy]
    }

    fn figure(&self) -> String {
        let track = |(index, takings): (usize, &Option<Takings>)| Track {
            name: self.game.type_name(index),
            bounds: takings.as_ref().map(|takings| Enclosure {
                lower: takings.least.clone(),
                upper: takings.most.clone(),
            }),
            is_certified: false,
        };
        let all: Vec<Track> = self.by_type.iter().enumerate().map(track).collect();
        tracks::figure(
            &all,
            "What the learner earns against each type lies within its mark.",
        )
    }

    /// Signs that the menu was made for an unrelated game.
    fn differences(&self) -> Vec<Diagnostic> {
        let Some(source) = self.menu.source() else {
            return Vec::new();
        };
        let mut warnings = Vec::new();
        if source.learner() != self.game.learner() {
            warnings.push(caveat(
                "the menu was made for another matrix of the learner; the earnings are by this game's",
            ));
        }
        for player in [Player::Learner, Player::Opponent] {
            let labels = source.labels(player).zip(self.game.labels(player));
            if labels.is_some_and(|(theirs, own)| theirs != own) {
                warnings.push(caveat(format!(
                    "the {}'s actions have other labels in the game that the menu was made for; they are matched by position",
                    player.noun()
                )));
            }
        }
        warnings
    }
}
