//! The paper's lemmas as properties of one random game. The tests and the paper checks both run them.
//!
//! A property fails with a message, or says whether its hypothesis held, so that its caller can
//! make sure that it did not pass vacuously.

use menusmith::{Game, Options, Rational, Verdict, validity};

use crate::naive::answers::{has_answers, is_decided};
use crate::naive::cases::Draw;
use crate::naive::grid;

pub type Outcome = Result<bool, Box<dyn std::error::Error>>;
pub type Lemma = fn(&Game, &mut Draw) -> Outcome;

macro_rules! ensure {
    ($condition:expr) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!("{}:{}: {}", file!(), line!(), stringify!($condition)).into());
        }
    };
}

pub mod a_chain_of_learners_stays_in_the_hull;
pub mod algorithm_1_solves_its_program;
pub mod algorithm_2_keeps_its_level;
pub mod an_algorithm_earns_what_its_menu_does;
pub mod blackwell_approaches_or_aborts;
pub mod candidate_menus_characterise_assignments;
pub mod classes_are_ordered;
pub mod committed_keeps_its_promises;
pub mod concave_objectives_are_enclosed;
pub mod expanding_a_menu_raises_caps_little;
pub mod hyperplanes_separate;
pub mod no_regret_assignments_are_a_polytope;
pub mod no_regret_play_reaches_best_responses;
pub mod no_swap_regret_is_the_hull_of_best_responses;
pub mod regret_bounds_hold;
pub mod relaxed_candidate_menus_keep_the_value;
pub mod stackelberg_values_are_optimal;
pub mod the_optima_decide_a_formula;
pub mod the_oracle_agrees_with_its_twins;
pub mod the_oracle_keeps_its_precision;
pub mod the_reduction_keeps_the_answer;
pub mod the_sandwich_is_solved;
pub mod the_valid_set_is_convex;
pub mod utility_space_mirrors_the_menu;
pub mod validity_is_closed_upward;

pub fn coarse() -> Options {
    Options::default().gap(Rational::new(1, 100))
}

fn verdict(game: &Game, caps: &[Rational]) -> menusmith::Result<Verdict> {
    Ok(validity(game, caps, &coarse())?.verdict().clone())
}

/// Whether a verdict at the gap of [`coarse`] is right about these caps, by the sharp twin.
fn is_confirmed(verdict: &Verdict, game: &Game, caps: &[Rational]) -> bool {
    match verdict {
        Verdict::Invalid(witness) => {
            grid::violation_at_mix(game, caps, &witness.probabilities()) > Rational::ZERO
                && !(is_decided(game, caps) && has_answers(game, caps))
        }
        Verdict::ValidWithin(slack) => {
            let raised: Vec<Rational> = caps.iter().map(|cap| cap + slack).collect();
            *slack <= Rational::new(1, 100) && has_answers(game, &raised)
        }
        _ => has_answers(game, caps),
    }
}

fn is_refuted(game: &Game, caps: &[Rational]) -> menusmith::Result<bool> {
    Ok(matches!(verdict(game, caps)?, Verdict::Invalid(_)))
}

/// Plays a random mix, and now and then changes it.
pub struct Wanderer(pub Draw, pub menusmith::Strategy);

impl Wanderer {
    pub fn new(game: &Game, draw: &mut Draw) -> Self {
        Self(
            Draw(draw.below(1 << 30) as u64),
            draw.strategy(game.columns()),
        )
    }
}

impl menusmith::learn::Opponent for Wanderer {
    fn reply(&mut self, _: &menusmith::Strategy) -> menusmith::Result<menusmith::Strategy> {
        if self.0.below(60) == 0 {
            self.1 = self.0.strategy(self.1.actions());
        }
        Ok(self.1.clone())
    }
}

/// Always plays one mix, on either side.
pub struct Constant(pub menusmith::Strategy);

impl menusmith::learn::Opponent for Constant {
    fn reply(&mut self, _: &menusmith::Strategy) -> menusmith::Result<menusmith::Strategy> {
        Ok(self.0.clone())
    }
}

impl menusmith::learn::Learner for Constant {
    fn next_move(&mut self) -> menusmith::Result<menusmith::Strategy> {
        Ok(self.0.clone())
    }

    fn observe(&mut self, _: &menusmith::Strategy) -> menusmith::Result<()> {
        Ok(())
    }
}

/// The bound that the docs state on √(count ln experts), with the rounding, per round.
pub fn stated_cost(count: f64, experts: usize, rounded: usize, rounds: u64) -> f64 {
    (count * (experts as f64).ln()).sqrt() / rounds as f64 + rounded as f64 / 2f64.powi(30)
}

/// Whether a guarantee is the documented figure, up to its own rounding.
pub fn is_about(guarantee: &Rational, stated: f64) -> bool {
    (guarantee.to_f64() - stated).abs() <= 1e-5 * (1.0 + stated.abs())
}
