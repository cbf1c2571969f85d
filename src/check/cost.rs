//! Refuses a short certificate that would take very long.
//!
//! A rule reads at most the whole game for each number of the proof, so its work is within the
//! square of the file's length. Five things could take it beyond that.
//!
//! | What | Why the solver's proofs stay within the limit | It is counted |
//! |---|---|---|
//! | An exponent | They have none | Before the proof is checked |
//! | One long number that makes every entry long | Their multipliers are then long too | Likewise |
//! | A cover's long scales and caps, and its many vertices | Its cells are small, or few, or have short numbers | Before the cover |
//! | A split that compares every pair of columns | Few columns are left after a few splits | Before the split |
//! | One long number in each type's guarantee | Each profile is then long too | Type by type |

use std::cell::Cell;
use std::collections::HashSet;

use super::game::Game;
use super::{Checked, require};
use crate::check::certificate::{
    Answer, Branch, File, MAX_COVER_VERTICES, Node, Number, Objective, PairWeights, Proof, Weights,
};

/// Exponents outside the game may add this many digits, and this many more for each number.
const FREE_DIGITS: u64 = 50_000;
const DIGITS_PER_NUMBER: u64 = 30;
/// Products of words that any certificate may cost beyond those of short entries: some half a second.
const FREE_WORK: u128 = 200_000_000;
/// It may also cost the square of its length over this, since checking is not linear.
const LENGTH_SQUARED_PER_WORK: u128 = 64;

/// The [`Budget`] of any certificate, beyond that square: a few seconds.
const FREE_BUDGET: u128 = 3_000_000_000;
/// The characters that the quotes, brackets and indices take, at least, about an entry of the game and
/// about a number of the proof.
const AROUND_AN_ENTRY: u128 = 3;
const AROUND_A_NUMBER: u128 = 8;

/// The products of words that covers, splits and the guarantee may cost.
pub(super) struct Budget {
    allowed: u128,
    spent: Cell<u128>,
}

impl Budget {
    pub fn of_length(characters: u128) -> Self {
        Self {
            allowed: FREE_BUDGET + characters * characters / LENGTH_SQUARED_PER_WORK,
            spent: Cell::new(0),
        }
    }

    /// Spends the product of these factors.
    pub fn spend(&self, factors: &[usize], what: &str) -> Checked {
        self.spent.set(self.spent.get() + product(factors));
        require(self.spent.get() <= self.allowed, "limit", || {
            let Self { allowed, spent } = self;
            format!(
                "{what} takes the work to {} products of words, and the limit for a proof of this size is {allowed}",
                spent.get()
            )
        })
    }
}

fn product(factors: &[usize]) -> u128 {
    factors.iter().map(|factor| *factor as u128).product()
}

#[derive(Default)]
struct Cost {
    numbers: u64,
    /// Of the numbers, as they are written.
    length: u64,
    /// The sizes of their exponents.
    added_digits: u64,
    /// How often an entry of the game is used, roughly.
    uses: u128,
}

pub(super) fn expect_affordable(file: &File, game: &Game) -> Checked<Budget> {
    // Each takes a pass over a whole matrix, and a type needs only one.
    let ceilings = file.menu.as_ref().map_or(0, |menu| menu.ceilings.len());
    require(ceilings <= 2 * game.types, "limit", || {
        format!("menu.ceilings: there are {ceilings}; the limit is two for each type")
    })?;

    let mut cost = Cost::default();
    cost.add_claim(file);
    cost.add_menu(file, game);
    cost.add_bound(file, game);
    cost.add_fixed_mix(file, game);

    let allowed = FREE_DIGITS + DIGITS_PER_NUMBER * cost.numbers;
    require(cost.added_digits <= allowed, "limit", || {
        let added = cost.added_digits;
        format!(
            "the proof's exponents stand for {added} digits, and the limit for its size is {allowed}; write the numbers out"
        )
    })?;

    let entries = game.entries() as u128;
    let length = u128::from(cost.length) + entries;
    let extra_words = u128::from(game.bits()) / 64 / entries;
    let allowed = FREE_WORK + length * length / LENGTH_SQUARED_PER_WORK;
    require(cost.uses * extra_words <= allowed, "limit", || {
        format!(
            "the proof uses the game's long entries {} times, which is past the limit for its size",
            cost.uses
        )
    })?;

    let characters =
        length + AROUND_AN_ENTRY * entries + AROUND_A_NUMBER * u128::from(cost.numbers);
    Ok(Budget::of_length(characters))
}

impl Cost {
    fn add<'a>(&mut self, numbers: impl IntoIterator<Item = &'a Number>) {
        for number in numbers {
            self.numbers += 1;
            let Number::Text(text) = number else {
                self.length += 1;
                continue;
            };
            self.length += text.len() as u64;
            if !text.contains('e') && !text.contains('E') {
                continue;
            }

            // One that is not a number, or is past the limit on one exponent, is refused later.
            let exponent = |decimal: &str| decimal.split_once(['e', 'E'])?.1.parse::<i16>().ok();
            let exponents = text.split('/').filter_map(exponent);
            self.added_digits += exponents
                .map(|exponent| u64::from(exponent.unsigned_abs()))
                .sum::<u64>();
        }
    }

    fn add_weights(&mut self, weights: &Weights) {
        self.add(weights.iter().map(|(_, number)| number));
    }

    fn add_pairs(&mut self, weights: &PairWeights) {
        self.add(weights.iter().map(|(_, _, number)| number));
    }

    fn add_uses(&mut self, factors: &[usize]) {
        self.uses += product(factors);
    }

    fn add_claim(&mut self, file: &File) {
        self.add(
            [&file.spite, &file.lower, &file.upper, &file.slack]
                .into_iter()
                .flatten(),
        );
        self.add(file.opponent_slack.iter().chain(&file.guaranteed));
        self.add(file.caps.iter().flatten());
        if let Some(Objective::Priors(priors)) = &file.objective {
            self.add(priors.iter().flatten());
        }
        if let Some(witness) = &file.witness {
            self.add_weights(&witness.h);
            self.add_weights(&witness.y);
        }
        if let Some(assignment) = &file.assignment {
            self.add([&assignment.denominator]);
            let mut seen = HashSet::new();
            for profile in &assignment.profiles {
                self.add_pairs(profile);
                // Only the first of equal profiles is shown to every type.
                let types = if seen.insert(profile) {
                    assignment.profiles.len()
                } else {
                    1
                };
                self.add_uses(&[profile.len(), types]);
            }
        }
    }

    fn add_menu(&mut self, file: &File, game: &Game) {
        let Some(menu) = &file.menu else { return };
        self.add(&menu.caps);
        for ceiling in &menu.ceilings {
            self.add([&ceiling.scale]);
            self.add_weights(&ceiling.multipliers);
            self.add_uses(&[game.rows, game.columns, 2 + ceiling.multipliers.len()]);
            if let Some(swaps) = &ceiling.swap_multipliers {
                self.add_pairs(swaps);
                self.add_uses(&[2, game.columns, swaps.len()]);
            }
        }
        for dropped in &menu.dropped {
            self.add_weights(&dropped.mix);
            self.add_uses(&[game.columns, dropped.mix.len()]);
        }

        for piece in &menu.pieces {
            self.add(&piece.scales);
            match &piece.proof {
                Proof::Constant(answer) => self.add_answer(answer, game),
                Proof::OpponentCover(nodes) | Proof::TypeCover(nodes) => {
                    for (_, answers) in nodes.iter().filter_map(Node::as_cell) {
                        let vertices = answers.len().min(MAX_COVER_VERTICES);
                        self.add_uses(&[answers.len(), vertices, game.types, game.columns]);
                        for answer in answers {
                            self.add_answer(answer, game);
                        }
                    }
                }
            }
        }
    }

    fn add_answer(&mut self, answer: &Answer, game: &Game) {
        self.add_weights(&answer.mix);
        self.add_pairs(&answer.multipliers);
        self.add_uses(&[game.types, game.columns, 1 + answer.mix.len()]);
        self.add_uses(&[game.columns, answer.multipliers.len()]);
    }

    fn add_fixed_mix(&mut self, file: &File, game: &Game) {
        if let Some(commitment) = &file.commitment {
            self.add_weights(&commitment.mix);
        }
        for node in file.search.iter().flatten() {
            self.add_uses(&[game.types, game.rows, game.columns]);
            let Branch::Leaf(leaf) = node else { continue };
            self.add_weights(&leaf.weightings);
            self.add(leaf.multipliers.iter().map(|(_, _, _, number)| number));
            self.add_uses(&[game.rows, leaf.multipliers.len()]);
        }
    }

    fn add_bound(&mut self, file: &File, game: &Game) {
        let Some(bound) = &file.bound else { return };
        self.add_weights(&bound.weightings);
        self.add_pairs(&bound.incentives);
        self.add_pairs(&bound.regrets);
        self.add_uses(&[
            game.rows,
            game.columns,
            bound.incentives.len() + bound.regrets.len(),
        ]);

        for swaps in bound.swap_regrets.iter().flatten() {
            self.add([&swaps.denominator]);
            self.add_pairs(&swaps.multipliers);
            self.add_uses(&[2, game.columns, swaps.multipliers.len()]);
        }

        for cut in &bound.cuts {
            self.add([&cut.multiplier]);
            for weights in [&cut.h, &cut.y].into_iter().chain(&cut.interior) {
                self.add_weights(weights);
            }
            let interior = cut.interior.as_ref().map_or(0, Vec::len);
            self.add_uses(&[game.rows, cut.y.len() + interior, 1 + cut.h.len()]);
        }
    }
}
