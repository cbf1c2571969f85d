//! What is said of a comparison, and its page.

use super::words::{self, Style};
use super::{element, escape, page, paragraph, table};
use crate::answer::comparison::{Contender, Enclosure, Standing};
use crate::base::Status;
use crate::base::number::Rational;
use crate::game::{Game, Objective};

pub struct Comparison<'a> {
    pub game: &'a Game,
    pub objective: Objective,
    pub standings: Vec<Standing>,
}

impl Contender {
    pub fn title(self) -> &'static str {
        match self {
            Self::NoSwapRegret => "No-swap-regret (the menu M_NSR)",
            Self::NoRegret => "Best no-regret algorithm",
            Self::Fixed => "Best fixed mix",
            Self::General => "Best algorithm",
            Self::KnownType => "Best if the type were known",
        }
    }
}

impl Standing {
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
                (_, false) => "exact, with no certificate",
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

impl Comparison<'_> {
    pub const ASSUMPTION: &'static str =
        "Each value assumes that each type breaks ties in the learner's favour.";

    pub fn lead(&self) -> String {
        format!(
            "What the learner earns per round, {}:",
            words::across_types(&self.objective)
        )
    }

    /// A name, a value, and how far to trust it.
    pub fn rows(&self, style: Style) -> Vec<[String; 3]> {
        let row = |standing: &Standing| {
            [
                standing.contender.title().into(),
                standing.value(style),
                standing.remarks(),
            ]
        };
        self.standings.iter().map(row).collect()
    }

    pub fn page(&self) -> String {
        let mut body = format!("<p class=\"answer\">{}</p>\n", escape(&self.lead()));
        body += &table(&[], &self.rows(words::decimal_first));
        body += &self.figure();
        body += &paragraph(&[Self::ASSUMPTION.into()]);
        body += &paragraph(&[words::NO_SWAP_REGRET_MENU.into()]);
        page(&words::heading(self.game), &body)
    }

    /// A track for each row, with a dot at an exact value and a bar across an enclosure.
    fn figure(&self) -> String {
        let all = || {
            self.standings
                .iter()
                .filter_map(|standing| standing.bounds.as_ref())
        };
        let least = all()
            .map(|bounds| &bounds.lower)
            .min()
            .expect("some row has an answer");
        let largest = all()
            .map(|bounds| &bounds.upper)
            .max()
            .expect("some row has an answer");
        let percent = |value: &Rational| match (value - least).try_div(&(largest - least)) {
            Ok(share) => 100.0 * share.to_f64(),
            Err(_) => 50.0,
        };

        let mut tracks = String::new();
        for standing in &self.standings {
            let mark = standing.bounds.as_ref().map(|bounds| {
                let left = percent(&bounds.lower);
                let width = percent(&bounds.upper) - left;
                let class = if standing.certified {
                    ""
                } else {
                    " class=\"hollow\""
                };
                format!("<i{class} style=\"left:{left:.2}%;width:{width:.2}%\"></i>")
            });
            let name = element("span", standing.contender.title());
            tracks += &format!(
                "{name}<div class=\"track\">{}</div>\n",
                mark.unwrap_or_default()
            );
        }

        let ends: String = [least, largest]
            .map(|end| element("span", &words::decimal(end)))
            .concat();
        format!(
            "<figure class=\"wide\"><div class=\"tracks\">{tracks}<span></span><div class=\"ends\">{ends}</div></div>\
             <figcaption>A bar runs between two bounds. A hollow mark has no certificate.</figcaption></figure>\n"
        )
    }
}
