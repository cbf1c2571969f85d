//! What happened in a play, beside what was promised.

use super::Describe;
use super::bounds::BOUND_DIGITS;
use super::text::{joined, table};
use super::warnings::fell_short;
use super::words::{self, Style};
use crate::answer::{
    Bounded, Breach, Enclosure, Match, OpponentPlan, PlayOutcome, Promise, PromiseBasis,
};
use crate::base::number::{Rational, Rounding};
use crate::base::{Diagnostic, FrontEnd, Status, counted};
use crate::check::Class;
use crate::learn::{Algorithm, BestResponder};

impl Match {
    /// What the command warns of before the play starts.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if let Some(commitment) = &self.commitment {
            let solution = commitment.solution();
            warnings.extend(commitment.unplayable());
            if !solution.is_exact() {
                let optimum = words::optimum_name(solution);
                let kept = format!("the {optimum} is {}", Enclosure::of(solution));
                warnings.extend(commitment.shortfalls(&kept));
            }
        }
        warnings.extend(self.responder.as_ref().and_then(BestResponder::warning));
        warnings
    }
}

impl Describe for PlayOutcome {
    fn text(&self, _: FrontEnd) -> String {
        let mut rows = vec![["", "Played", "Promised"].map(String::from)];
        rows.extend(self.rows(Rational::to_readable));
        let mut lines = vec![words::game_line(&self.game)];
        lines.extend(self.heading());
        lines.push(String::new());
        lines.extend(table("", &rows));
        joined(&lines)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings =
            Vec::from_iter(self.breach.as_ref().map(|breach| self.warning_of(breach)));
        if self.last.rounds < self.rounds_wanted {
            let words = format!(
                "stopped after {} of {} rounds",
                self.last.rounds, self.rounds_wanted
            );
            warnings.push(fell_short(self.status, words));
        }
        if self.promise.basis == PromiseBasis::Stopped {
            warnings.push(fell_short(
                self.status,
                "stopped before the promised value was found",
            ));
        }
        warnings
    }
}

impl Promise {
    fn phrase(&self, style: Style) -> String {
        let remark = match self.basis {
            PromiseBasis::Following => "in the limit, if the type follows its schedule",
            PromiseBasis::AsGoodAsFollowing => {
                "or more in the limit, if the type earns as much as by following its schedule"
            }
            PromiseBasis::Responding => {
                "if the type best-responds, with ties in the learner's favour"
            }
            PromiseBasis::AsGoodAsResponding => {
                "or more, if the type does as well as by its response"
            }
            PromiseBasis::Leading => {
                "in the limit, from a best response with ties in the learner's favour"
            }
            PromiseBasis::OneColumn => "none: the opponent cannot pick a profile",
            PromiseBasis::Unsettled => "none: the level has not settled",
            PromiseBasis::PerhapsUnsettled => "none: the level is not known to have settled",
            PromiseBasis::LearnersTies => "none: it depends on how the learner breaks its ties",
            PromiseBasis::Inapplicable | PromiseBasis::Stopped => "",
        };
        match &self.learner_value {
            Some(value) => format!("{} {remark}", style(value)),
            None => remark.into(),
        }
    }
}

impl PlayOutcome {
    fn warning_of(&self, breach: &Breach) -> Diagnostic {
        let what = match breach.of {
            Bounded::Regret => "the regret".into(),
            Bounded::SwapRegret => "the swap regret".into(),
            Bounded::Earnings(index) => format!("what {} earns", self.game.type_name(index)),
            Bounded::SpitefulEarnings(index) => format!(
                "what {} earns, less the spite times what the learner does,",
                self.game.type_name(index)
            ),
        };
        let words = format!(
            "a promise is broken: after {}, {what} is {}, above its bound of {}; unless the learner \
             had played before, this is a fault in menusmith, so please report it",
            counted(self.last.rounds, "round"),
            words::brief(&breach.average),
            words::brief(&breach.bound),
        );
        fell_short(Status::Failed, words)
    }

    /// What the opponent does, as a sentence.
    pub(super) fn opponent_sentence(&self) -> String {
        let response = match &self.learner {
            _ if self.game.columns() == 1 => "plays its one action",
            Algorithm::Committed(learner) if learner.class() == Class::Fixed => {
                "repeats its best response"
            }
            Algorithm::Committed(_) => "names its own profile and follows the schedule",
            Algorithm::Maximin(_) => {
                "forces the aborts that it has rounds for, then follows its schedule"
            }
            Algorithm::Other(_) => "keeps to the best response that it was built with",
            Algorithm::BlumMansour(_) => "repeats one mix near its Stackelberg strategy",
            Algorithm::Hedge(_) | Algorithm::RegretMatching(_) => {
                "repeats one mix near its Stackelberg strategy, though in some games a changing one earns more from this learner"
            }
        };
        let action = match self.plan {
            Some(OpponentPlan::Type(_)) => response.into(),
            Some(OpponentPlan::Defect { after, .. }) => {
                format!(
                    "{response}, but after {} turns greedy",
                    counted(after, "round")
                )
            }
            Some(OpponentPlan::Exploit { phases, .. }) => format!(
                "plays the plan of at most {} that `exploit` finds against Hedge",
                counted(phases, "phase")
            ),
            Some(OpponentPlan::Hedge(_)) => "learns by Hedge".into(),
            Some(OpponentPlan::Random { .. }) => "plays random pure moves".into(),
            None => "plays the moves that it is given".into(),
        };
        match self.opponent_type() {
            Some(index) => format!("The opponent, {}, {action}.", self.game.type_name(index)),
            None => format!("The opponent {action}."),
        }
    }

    /// The sentences that name the learner and the opponent.
    pub(super) fn heading(&self) -> Vec<String> {
        let name = match &self.learner {
            Algorithm::Hedge(_) => "Hedge".into(),
            Algorithm::RegretMatching(_) => "regret matching".into(),
            Algorithm::BlumMansour(_) => "Blum–Mansour".into(),
            Algorithm::Committed(learner) => {
                let spite = learner
                    .spite()
                    .map(|spite| format!(", with spite {}", words::brief(spite)));
                format!(
                    "the committed learner of the class {}{}",
                    learner.class(),
                    spite.unwrap_or_default()
                )
            }
            Algorithm::Maximin(_) => "Algorithm 2".into(),
            Algorithm::Other(_) => "a learner that promises nothing for them".into(),
        };
        let rounds = counted(self.last.rounds, "round");

        let mut sentences = vec![
            format!("Averages over {rounds} of {name}."),
            self.opponent_sentence(),
        ];
        if let Algorithm::Committed(learner) = &self.learner
            && let Some(guarantee) = learner.certified_guarantee()
        {
            let how = words::across_types(learner.objective());
            sentences.extend(guarantee.sentences(learner.class(), how));
        }
        if self.breach.is_some() {
            sentences.push("This play broke a promise, so do not rely on those below.".into());
        }
        sentences
    }

    /// What [`Self::distance`] is measured against.
    fn excess_name(&self) -> Option<&'static str> {
        Some(match &self.learner {
            Algorithm::Hedge(_) | Algorithm::RegretMatching(_) => "Excess over M_NR",
            Algorithm::BlumMansour(_) => "Excess over M_NSR",
            Algorithm::Committed(learner) if learner.class() != Class::Fixed => {
                "Excess over the largest menu"
            }
            Algorithm::Committed(_) | Algorithm::Maximin(_) => "Excess over the caps",
            Algorithm::Other(_) => return None,
        })
    }

    /// Each row has a name, what happened, and what was promised.
    pub(super) fn rows(&self, style: Style) -> Vec<[String; 3]> {
        let last = &self.last;
        let guarantee = &last.guarantee;
        let row = |name: &str, value: &Rational, promise: Option<String>| {
            [name.into(), style(value), promise.unwrap_or_default()]
        };
        let at_most =
            |bound: &Rational| format!("at most {}", bound.to_decimal(BOUND_DIGITS, Rounding::Up));

        let mut rows = vec![row(
            "Learner earns",
            &last.learner_value,
            Some(self.promise.phrase(style)),
        )];
        if let Some(least) = &self.promise.least_learner_value {
            let least = least.to_decimal(BOUND_DIGITS, Rounding::Down);
            let promise = format!("at least {least} by now, on the same condition");
            rows.push([String::new(), String::new(), promise]);
        }

        let cap = if self.promise.caps.is_some() {
            "in the limit, at most"
        } else {
            "until the next abort, held to"
        };
        for (index, value) in last.averages.opponent_values.iter().enumerate() {
            let name = self.game.type_name(index);
            let name = if self.opponent_type() == Some(index) {
                format!("Opponent earns as {name}")
            } else {
                format!("Opponent would earn as {name}")
            };
            let bounds = self.learner.caps().zip(guarantee.opponent_values.as_ref());
            let promise = bounds.map(|(caps, bounds)| {
                format!(
                    "{} by now; {cap} {}",
                    at_most(&bounds[index]),
                    style(&caps[index])
                )
            });
            rows.push(row(&name, value, promise));
        }

        rows.extend([
            row(
                "Regret",
                &last.averages.regret,
                guarantee.regret.as_ref().map(at_most),
            ),
            row(
                "Swap regret",
                &last.averages.swap_regret,
                guarantee.swap_regret.as_ref().map(at_most),
            ),
        ]);
        let vanishes = Some("0 in the limit, but for rounding".into());
        rows.extend(
            self.excess_name()
                .map(|name| row(name, &self.distance(), vanishes)),
        );
        match &self.learner {
            Algorithm::Maximin(learner) => {
                rows.push(row("Aborts", &learner.aborts().into(), None));
                rows.push(row("Level", learner.level(), None));
            }
            Algorithm::Committed(learner) if learner.class() == Class::Fixed => {}
            Algorithm::Committed(learner) => {
                let answer = match learner.deviation_round() {
                    Some(round) => format!("yes, in round {round}"),
                    None => "no".into(),
                };
                rows.push(["Opponent deviated".into(), answer, String::new()]);
            }
            _ => {}
        }
        rows
    }
}
