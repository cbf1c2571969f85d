//! The facts of an explanation in the game's own labels. No sentence starts with one.

use std::cmp::Ordering;

use serde::Serialize;

use super::Describe;
use super::warnings::fell_short;
use super::words::{self, short};
use crate::answer::{
    EnvyConstraint, Explanation, ForcingPlay, RegretConstraint, Retaliation, Temptation,
};
use crate::base::number::Rational;
use crate::base::{Diagnostic, FrontEnd, Strategy, counted};
use crate::check::{Class, inert};
use crate::game::{Game, Player};
use crate::solve::Solution;

/// The most sentences of one kind, and the most items in one sentence.
const SHOWN: usize = 4;

/// One part of an explanation in words.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Section {
    /// What the part is about.
    pub heading: &'static str,
    /// Its facts, in the game's own labels.
    pub sentences: Vec<String>,
}

struct Writer<'a> {
    solution: &'a Solution,
    game: &'a Game,
    facts: &'a Explanation,
}

impl Explanation {
    /// The facts in words. Of each kind of fact, only the first few are told.
    pub fn sections(&self) -> Vec<Section> {
        let writer = Writer {
            solution: &self.solution,
            game: self.solution.game(),
            facts: self,
        };
        let section = |heading, sentences: Vec<String>| Section {
            heading,
            sentences: sentences
                .iter()
                .map(|sentence| inert::line(sentence))
                .collect(),
        };
        vec![
            section("The offers", writer.offers()),
            section("The threat", writer.threat()),
            section("What holds the value down", writer.limits()),
            section(
                "If ties go the other way (not in the certificate)",
                writer.ties(),
            ),
        ]
    }

    /// Each section starts with an empty line.
    pub(super) fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for Section { heading, sentences } in self.sections() {
            lines.extend([String::new(), heading.into()]);
            lines.extend(sentences.iter().map(|sentence| format!("  {sentence}")));
        }
        lines
    }
}

impl Describe for Explanation {
    fn text(&self, _: FrontEnd) -> String {
        self.lines()[1..].join("\n")
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let warning = |status| {
            fell_short(
                status,
                "stopped before the value under hostile ties was found",
            )
        };
        self.stop().map(warning).into_iter().collect()
    }
}

/// "a, b and c", or the first few and "5 more".
fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let left_out = items.len().saturating_sub(SHOWN);
    let mut items: Vec<String> = items.take(SHOWN).collect();
    if left_out > 0 {
        items.push(format!("{left_out} more"));
    }
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// A sentence on each of the first few items, and one that counts the rest.
fn first_few<T>(items: &[T], noun: &str, sentence: impl Fn(&T) -> String) -> Vec<String> {
    let mut sentences: Vec<String> = items.iter().take(SHOWN).map(sentence).collect();
    if items.len() > SHOWN {
        let rest = counted(items.len() - SHOWN, &format!("more {noun}"));
        sentences.push(format!("Left out: {rest}."));
    }
    sentences
}

/// One name, or several with their shares, the largest first.
fn shares<T>(shares: impl Iterator<Item = (T, Rational)>, name: impl Fn(&T) -> String) -> String {
    let mut shares: Vec<_> = shares.filter(|(_, share)| !share.is_zero()).collect();
    if let [(only, _)] = &shares[..] {
        return name(only);
    }
    shares.sort_by(|(_, a), (_, b)| b.cmp(a));
    let items = shares
        .iter()
        .map(|(item, share)| format!("{} at {}", name(item), words::share(share)));
    format!("a mix of {}", listed(items))
}

impl Writer<'_> {
    fn mix(&self, player: Player, mix: &Strategy) -> String {
        let name = |action: &usize| self.action(player, *action);
        shares(mix.probabilities().into_iter().enumerate(), name)
    }

    fn action(&self, player: Player, action: usize) -> String {
        words::action(self.game, player, action)
    }

    fn types(&self, type_indices: &[usize]) -> String {
        listed(
            type_indices
                .iter()
                .map(|&type_index| self.game.type_name(type_index)),
        )
    }

    fn on_spite(&self) -> Option<String> {
        let spite = short(self.solution.spite()?);
        Some(format!(
            "Here a type's payoff is its own, less {spite} times the learner's."
        ))
    }

    fn offers(&self) -> Vec<String> {
        let lead = match self.solution.mix() {
            Some(mix) => format!("The learner always plays {}.", self.mix(Player::Learner, &mix)),
            None => "Each offer is a profile: how often each pair (the learner's action, the opponent's) is played.".into(),
        };
        let offers = first_few(&self.facts.offers, "offer", |type_indices| {
            self.offer(type_indices)
        });
        [lead].into_iter().chain(offers).collect()
    }

    fn offer(&self, type_indices: &[usize]) -> String {
        let profile = &self.solution.profiles()[type_indices[0]];
        let play = if self.solution.class() == Class::Fixed {
            format!(
                "the response is {}",
                self.mix(Player::Opponent, &profile.opponent_mix())
            )
        } else {
            let cells = profile
                .support()
                .map(|(row, column, share)| ((row, column), share));
            shares(cells, |&(row, column)| words::cell(self.game, row, column))
        };

        let who = self.types(type_indices);
        let &[type_index] = type_indices else {
            return format!("Shared by {who}: {play}.");
        };
        let theirs = short(&self.solution.opponent_values()[type_index]);
        let ours = short(&self.solution.learner_values()[type_index]);
        format!("For {who}: {play}. It pays the type {theirs} and the learner {ours}.")
    }

    fn threat(&self) -> Vec<String> {
        if self.game.columns() == 1 {
            return vec!["None is needed: the opponent has one action, and cannot deviate.".into()];
        }
        let threat = &self.facts.threat;
        let mut sentences = vec![match &threat.fallback {
            Retaliation::Unchanged { .. } => {
                "There is none: the learner keeps its mix, whatever the opponent does.".into()
            }
            Retaliation::Mix { mix } => {
                format!(
                    "After any deviation the learner plays {} for ever.",
                    self.mix(Player::Learner, mix)
                )
            }
            Retaliation::NoSwapRegret { actions } => {
                let actions = listed(
                    actions
                        .iter()
                        .map(|&action| self.action(Player::Learner, action)),
                );
                format!(
                    "After any deviation the learner turns for good to no-swap-regret play on {actions}."
                )
            }
            Retaliation::Approach => {
                "After any deviation the learner turns for good to Blackwell's \
                approachability, which steers the play back under every cap."
                    .into()
            }
        }];
        sentences.extend(self.on_spite().filter(|_| threat.counts_spite));

        let type_indices: Vec<usize> = (0..self.game.types()).collect();
        sentences.extend(first_few(&type_indices, "type", |&type_index| {
            let name = self.game.type_name(type_index);
            let most = short(&threat.most[type_index]);
            let offer = if threat.most[type_index] == threat.offered[type_index] {
                "just what its offer pays".into()
            } else {
                format!(
                    "where its offer pays {}",
                    short(&threat.offered[type_index])
                )
            };
            format!("By deviating, {name} averages at most {most} in the long run, {offer}.")
        }));
        sentences
    }

    fn limits(&self) -> Vec<String> {
        let limits = &self.facts.constraints;
        let sentences = [
            first_few(&limits.forced, "forcing play", |forced| self.forced(forced)),
            first_few(&limits.envy, "envy constraint", |envy| self.envy(envy)),
            first_few(&limits.regret, "regret constraint", |regret| {
                self.regret(regret)
            }),
            first_few(&limits.temptations, "tie", |temptation| {
                self.temptation(temptation)
            }),
        ]
        .concat();

        let lead = match (self.solution.class(), sentences.is_empty()) {
            (Class::Fixed, true) => {
                return vec![
                    "At this mix no type is tied with a response that would cost the learner."
                        .into(),
                ];
            }
            (_, true) => {
                return vec![
                    "Nothing does: the upper bound comes from the learner's best cells alone."
                        .into(),
                ];
            }
            (Class::Fixed, false) => {
                "The mix has to keep each type from a response that would cost the learner."
            }
            (_, false) if self.solution.is_exact() => {
                "Loosening a constraint by 1 would gain the learner at most its price."
            }
            (_, false) => {
                "Loosening a constraint by 1 would raise the upper bound by at most its price."
            }
        };
        [lead.into()]
            .into_iter()
            .chain(self.on_spite())
            .chain(sentences)
            .collect()
    }

    fn forced(&self, forced: &ForcingPlay) -> String {
        let mix = self.mix(Player::Opponent, &forced.mix);
        // A learner that best-responds may need its tie broken.
        let near = if self.solution.class().breaks_its_ties() && self.game.columns() > 1 {
            ", or mixes ever nearer to it"
        } else {
            ""
        };
        let floor = short(&forced.floor);
        let price = short(&forced.price);

        let weights = forced.weights.probabilities().into_iter().enumerate();
        let who = shares(weights, |type_index| self.game.type_name(*type_index));
        let claim = match forced.weights.as_pure() {
            Some(_) => format!("{who} gets at least {floor}"),
            None => format!("the types' payoffs, weighed by {who}, come to at least {floor}"),
        };
        format!(
            "Force: by repeating {mix}{near}, {claim} in the limit, on any menu of the class (price {price})."
        )
    }

    fn envy(&self, envy: &EnvyConstraint) -> String {
        let envious = self.game.type_name(envy.envious);
        let envied = self.game.type_name(envy.envied);
        let [instead, own, price] = [&envy.instead, &envy.own, &envy.price].map(short);
        let profiles = self.solution.profiles();
        if profiles[envy.envious] == profiles[envy.envied] {
            format!(
                "Envy: {envious} shares the offer for {envied}, and would refuse one that paid it less than {own} (price {price})."
            )
        } else if envy.instead == envy.own {
            format!(
                "Envy: {envious} would take the offer for {envied} if its own paid less than {own} (price {price})."
            )
        } else {
            format!(
                "Envy: {envious} gets {own}, and would get {instead} from the offer for {envied} (price {price})."
            )
        }
    }

    fn regret(&self, regret: &RegretConstraint) -> String {
        let name = self.game.type_name(regret.owner);
        let action = self.action(Player::Learner, regret.action);
        let [instead, own, price] = [&regret.instead, &regret.own, &regret.price].map(short);
        if let Some(played) = regret.in_place_of {
            let played = self.action(Player::Learner, played);
            return format!(
                "Swap regret: against {name}, the learner may play {played} only where {action} would earn it no more (price {price})."
            );
        }

        let scale = if self.game.reward(regret.owner) == self.game.learner() {
            ""
        } else {
            " by the matrix that defines regret"
        };
        let other = if regret.instead == regret.own {
            "just as much".into()
        } else {
            instead
        };
        format!(
            "Regret: against {name} the learner earns {own}{scale}, and always playing {action} would earn {other} (price {price})."
        )
    }

    fn temptation(&self, temptation: &Temptation) -> String {
        let name = self.game.type_name(temptation.owner);
        let response = self.action(Player::Opponent, temptation.response);
        let other = self.action(Player::Opponent, temptation.column);
        let loss = short(&temptation.loss);
        format!(
            "Tie: {name} likes {other} as well as {response}, and it would cost the learner {loss}."
        )
    }

    fn ties(&self) -> Vec<String> {
        let Some(hostile) = &self.facts.hostile_ties else {
            return vec![match self.facts.stop() {
                Some(_) => "This was not worked out: the run was stopped.".into(),
                None => "This was not worked out: the menu is too large to build.".into(),
            }];
        };
        let how = words::across_types(self.solution.objective());
        if self.game.columns() == 1 {
            let value = short(&hostile.value);
            return vec![format!(
                "An opponent with one action has no ties to break. The profile that is played earns the learner {value} {how}."
            )];
        }

        let figure = if hostile.exact {
            short
        } else {
            words::rounded_down
        };
        let value = figure(&hostile.value);
        let lower = short(self.solution.lower());
        let verdict = match (hostile.value.cmp(self.solution.lower()), hostile.exact) {
            (Ordering::Less, true) => format!("{value} {how}, not {lower}"),
            (Ordering::Less, false) => format!("at least {value} {how}, and perhaps not {lower}"),
            (Ordering::Equal, true) => format!("{value} {how} all the same"),
            (Ordering::Equal, false) => format!("at least {value} {how} all the same"),
            (Ordering::Greater, true) => format!("{value} {how}, which is above the guarantee"),
            (Ordering::Greater, false) => {
                format!("at least {value} {how}, which is above the guarantee")
            }
        };
        let mut sentences = vec![format!(
            "If each type took the learner's worst of its favourites on the menu that is played, the learner would earn {verdict}."
        )];
        if !hostile.exact {
            sentences.push(words::PLAYED_MENU_IS_BOUNDED.into());
        }

        let friendly = self.solution.learner_values();
        let loss = |type_index: usize| &friendly[type_index] - &hostile.learner_values[type_index];
        let mut type_indices: Vec<usize> = (0..self.game.types())
            .filter(|&type_index| loss(type_index).is_positive())
            .collect();
        type_indices.sort_by_cached_key(|&type_index| -loss(type_index));
        if self.game.types() > 1 {
            sentences.extend(first_few(&type_indices, "such type", |&type_index| {
                let name = self.game.type_name(type_index);
                let worst = figure(&hostile.learner_values[type_index]);
                let best = short(&friendly[type_index]);
                if hostile.exact {
                    format!("Against {name} it would earn {worst}, not {best}.")
                } else {
                    format!(
                        "Against {name} it would earn at least {worst}, and perhaps not {best}."
                    )
                }
            }));
        }
        sentences
    }
}
