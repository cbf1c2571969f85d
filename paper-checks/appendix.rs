//! Appendix B: from algorithms to menus.

use menusmith::learn::{Learner, play};
use menusmith::{Game, Menu, Rational, Strategy};

use crate::Statement;
use crate::evidence::{Evidence, Fallible};
use crate::lemmas::*;

pub const STATEMENTS: &[Statement] = &[
    (
        "B.1",
        "An algorithm earns what its menu does, from a type that best-responds or that gives up ε.",
        algorithms_and_menus,
    ),
    (
        "B.2",
        "A chain of abortable algorithms has a menu inside the hull of theirs.",
        |evidence| {
            evidence.sample(
                "in finite play, a linear program finds the average within O(1/√T) of the hull of two opposed menus",
                "nearer to the hull than to either menu",
                a_chain_of_learners_stays_in_the_hull::of_opposed_menus,
            )?;
            evidence.sample(
                "the same for the menus of Algorithm 2's levels",
                "with an abort",
                a_chain_of_learners_stays_in_the_hull::of_algorithm_2,
            )
        },
    ),
];

/// Plays the second row for ever if the opponent opens with its second column, and else the first.
#[derive(Default)]
struct Switch(Option<usize>);

impl Learner for Switch {
    fn next_move(&mut self) -> menusmith::Result<Strategy> {
        Ok(Strategy::pure(self.0.unwrap_or(0), 2))
    }

    fn observe(&mut self, reply: &Strategy) -> menusmith::Result<()> {
        self.0
            .get_or_insert(usize::from(reply.as_pure() == Some(1)));
        Ok(())
    }
}

fn counterexample(evidence: &mut Evidence) -> Fallible {
    const ROUNDS: u64 = 1000;
    let game = Game::from_json(
        r#"{"learner": [[0, 0], [1, 1]], "types": [{"payoff": [[1, 1], [0, 0]]}]}"#,
    )?;
    let payoff = &game.payoffs()[0];
    let half = Rational::new(1, 2);

    // No payoff depends on the column, so these two openings give every pair of payoffs.
    let mut plays = Vec::new();
    for opening in 0..2 {
        plays.push(play(
            &game,
            &mut Switch::default(),
            &mut Constant(Strategy::pure(opening, 2)),
            ROUNDS,
        )?);
    }
    let best = plays
        .iter()
        .map(|played| played.value(payoff))
        .max()
        .unwrap_or_default();
    let by_algorithm = |epsilon: &Rational| {
        let near_best = plays
            .iter()
            .filter(|played| played.value(payoff) >= &best - epsilon);
        near_best
            .map(|played| played.value(game.learner()))
            .max()
            .unwrap_or_default()
    };

    // In the limit the opponent can reach each cell, so the hull is every profile.
    let by_menu = |epsilon: &Rational| {
        let picked = Menu::everything(&game).pick(&game, 0, epsilon);
        picked.map(|picked| picked.value(game.learner()))
    };
    let [algorithm, menu] = [by_algorithm(&half), by_menu(&half)?];
    evidence.counterexample(
        algorithm < menu && by_algorithm(&Rational::ZERO) == by_menu(&Rational::ZERO)?,
        format_args!(
            "let the opponent's first move fix the learner's row for ever, where one row pays only the opponent 1, and the \
             other only the learner. At ε = 1/2 the menu, which is a convex hull, earns {menu}, and the algorithm {algorithm}. \
             At ε = 0 they agree."
        ),
    );
    Ok(())
}

fn algorithms_and_menus(evidence: &mut Evidence) -> Fallible {
    use an_algorithm_earns_what_its_menu_does as lemma;

    counterexample(evidence)?;
    evidence.sample(
        "repaired to \"at most\" for ε > 0: no play that gives up ε earns Blum–Mansour, Hedge, regret matching, Algorithm 2 or a \
         fixed mix more than its menu does, once that is widened by its bound",
        "with a play that gives something up",
        lemma::no_play_beats_the_menu,
    )?;
    evidence.sample(
        "at ε = 0, a type that follows the committed learner, or answers a fixed mix, reaches its pick within O(mn/T)",
        "with n ≥ 2",
        lemma::following_reaches_the_profile,
    )?;
    evidence.sample(
        "no defecting, learning, random or searching opponent gets more from the committed learner than its cap and the bound",
        "with a fallback",
        lemma::nothing_else_earns_more,
    )?;
    evidence.sample(
        "greedy and alternating opponents break no bound of the committed learner, with spite or without",
        "with a fallback",
        committed_keeps_its_promises::holds,
    )?;
    evidence.sample(
        "a type that follows Algorithm 2 gets its cap, and leaves the level",
        "with an invalid menu",
        blackwell_approaches_or_aborts::each_profile_can_be_had,
    )
}
