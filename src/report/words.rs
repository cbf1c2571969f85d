//! Phrases that the terminal and the page share.

use std::fmt::Display;

use crate::base::number::{Rational, Rounding, bits};
use crate::base::{Strategy, counted};
use crate::check::{Class, inert};
use crate::game::{Game, Objective, Player};
use crate::solve::Solution;

/// A fraction of more characters than this is shown as a decimal.
const LONGEST_BRIEF: usize = 24;
const BRIEF_DIGITS: usize = 10;

/// The same two, where many numbers stand in a sentence or a table.
const LONGEST_SHORT: usize = 9;
const SHORT_DIGITS: usize = 6;

pub const NO_REGRET_MENU: &str = "M_NR is the menu of all profiles on which the learner earns at least what its best single action would have.";
pub const NO_SWAP_REGRET_MENU: &str = "M_NSR is the menu of all profiles on which each action of the learner is a best response to what \
    the opponent does in the rounds when it is played. Every no-swap-regret algorithm offers just that, unless the learner has ties.";

pub const PLAYED_MENU_IS_BOUNDED: &str = "The menu that this learner plays is only known to lie between two others, so these figures are bounds.";

pub const NOT_PLAYABLE: &str = "The opponent has one action, so an algorithm can offer it only one profile. A value that is not playable \
    needs a larger menu, which the certificate's learner does not offer.";

/// How an exact number is written.
pub type Style = fn(&Rational) -> String;

/// A name, and its value.
pub type NamedValue = [String; 2];

pub fn row(name: impl Display, value: impl Display) -> NamedValue {
    [name.to_string(), value.to_string()]
}

pub fn size(rows: usize, columns: usize, types: usize) -> String {
    format!("{rows} × {columns} actions, {}", counted(types, "type"))
}

/// A line of the terminal never starts with a user's text, which could pass for one of ours.
pub fn game_line(game: &Game) -> String {
    match game.title() {
        Some(_) => format!("Game: {}", heading(game)),
        None => heading(game),
    }
}

pub fn heading(game: &Game) -> String {
    let size = size(game.rows(), game.columns(), game.types());
    match game.title() {
        Some(title) => format!("{title} ({size})"),
        None => format!("A game of {size}"),
    }
}

/// The fraction if it is short, and else just its decimal.
pub fn brief(value: &Rational) -> String {
    let exact = value.to_string();
    if exact.len() <= LONGEST_BRIEF {
        return exact;
    }
    format!(
        "about {}",
        value.to_decimal(BRIEF_DIGITS, Rounding::Nearest)
    )
}

/// A short fraction, or else a few digits.
pub fn short(value: &Rational) -> String {
    short_fraction(value).unwrap_or_else(|| decimal(value).replace('≈', "about"))
}

/// For a lower bound: a short fraction, or else a few digits that are no larger.
pub fn rounded_down(value: &Rational) -> String {
    short_fraction(value).unwrap_or_else(|| value.to_decimal(SHORT_DIGITS, Rounding::Down))
}

/// For an upper bound: a short fraction, or else a few digits that are no smaller.
pub fn rounded_up(value: &Rational) -> String {
    short_fraction(value).unwrap_or_else(|| value.to_decimal(SHORT_DIGITS, Rounding::Up))
}

/// A probability: a short fraction, or else a rough percentage.
pub fn share(value: &Rational) -> String {
    let percentage = || (value * Rational::from(100)).to_decimal(3, Rounding::Nearest);
    short_fraction(value).unwrap_or_else(|| format!("about {}%", percentage()))
}

fn short_fraction(value: &Rational) -> Option<String> {
    // Writing out a long number takes long. A character holds under four bits.
    let is_long =
        bits(&value.raw_denominator()).max(bits(&value.raw_numerator())) > 4 * LONGEST_SHORT as i64;
    let fraction = (!is_long).then(|| value.to_string())?;
    (fraction.len() <= LONGEST_SHORT).then_some(fraction)
}

/// `7.075`, or `≈ 6.92143`.
pub fn decimal(value: &Rational) -> String {
    if let Some(whole) = short_fraction(value).filter(|fraction| !fraction.contains('/')) {
        return whole;
    }
    let digits = value.to_decimal(SHORT_DIGITS, Rounding::Nearest);
    if digits.parse::<Rational>().as_ref() == Ok(value) {
        digits
    } else {
        format!("≈ {digits}")
    }
}

/// A decimal, and then the fraction if that is short and says more: `≈ 6.92143 (969/140)`.
pub fn decimal_first(value: &Rational) -> String {
    let decimal = decimal(value);
    match short_fraction(value).filter(|_| decimal.starts_with('≈')) {
        Some(fraction) => format!("{decimal} ({fraction})"),
        None => decimal,
    }
}

/// In full, since a claim can turn on the last digit.
pub fn list(values: &[Rational]) -> String {
    let values: Vec<String> = values.iter().map(Rational::to_string).collect();
    format!("({})", values.join(", "))
}

pub fn cell(game: &Game, row: usize, column: usize) -> String {
    let row = game.action_name(Player::Learner, row);
    let column = game.action_name(Player::Opponent, column);
    format!("({row}, {column})")
}

/// A bare number would read as a payoff.
pub fn action(game: &Game, player: Player, action: usize) -> String {
    let name = game.action_name(player, action);
    if name.parse::<Rational>().is_ok() {
        format!("action {name}")
    } else {
        name
    }
}

/// The algorithm that `solve` looks for in a class.
pub fn best_of(class: Class) -> &'static str {
    match class {
        Class::NoRegret => "the best no-regret algorithm",
        Class::NoSwapRegret => "the best no-swap-regret algorithm",
        Class::Algorithm1 => "the menu of the paper's Algorithm 1",
        Class::General => "the best learning algorithm",
        Class::Fixed => "the best fixed mix",
    }
}

/// The actions that are played, with their probabilities.
pub fn mix(game: &Game, player: Player, strategy: &Strategy) -> Vec<NamedValue> {
    let name = |action| {
        format!(
            "{} plays {}",
            player.noun(),
            self::action(game, player, action)
        )
    };
    let shares = strategy.probabilities().into_iter().enumerate();
    shares
        .filter(|(_, share)| !share.is_zero())
        .map(|(action, share)| row(name(action), share.to_readable()))
        .collect()
}

/// Two different bounds as decimals, rounded outward, with enough digits to tell them apart.
pub fn enclosure(lower: &Rational, upper: &Rational) -> String {
    let [lower, upper] = rounded_outward(lower, upper, 4);
    format!("between {lower} and {upper}")
}

/// Two different bounds, with about `more` digits after those that they share.
pub fn rounded_outward(lower: &Rational, upper: &Rational, more: i64) -> [String; 2] {
    // A bit is 3/10 of a digit.
    let shared_bits = lower.abs().max(upper.abs()).log2() - (upper - lower).log2();
    let digits = (shared_bits * 3 / 10 + more).clamp(3 + more, 60) as usize;
    [
        lower.to_decimal(digits, Rounding::Down),
        upper.to_decimal(digits, Rounding::Up),
    ]
}

/// The prior, if the objective uses just one.
pub fn sole_prior(solution: &Solution) -> Option<&[Rational]> {
    match solution.objective() {
        Objective::Expected => Some(solution.game().prior()),
        Objective::Priors(priors) if priors.len() == 1 => Some(&priors[0]),
        Objective::Priors(_) | Objective::Maximin => None,
    }
}

pub fn type_heading(solution: &Solution, index: usize) -> String {
    let name = solution.game().type_name(index);
    match sole_prior(solution) {
        Some(prior) => format!("Against {name} (prior {})", brief(&prior[index])),
        None => format!("Against {name}"),
    }
}

/// How the objective sums up the types.
pub fn across_types(objective: &Objective) -> &'static str {
    match objective {
        Objective::Maximin => "against the worst type",
        Objective::Priors(priors) if priors.len() > 1 => "under the worst of the priors",
        Objective::Expected | Objective::Priors(_) => "on average over the types",
    }
}

/// What `lower` and `upper` enclose.
pub fn optimum_name(solution: &Solution) -> &'static str {
    match solution.spite() {
        Some(_) => "optimum against spiteful types",
        None => "optimum",
    }
}

impl Display for Game {
    /// Its title and its size, on one line.
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&inert::line(&heading(self)))
    }
}
