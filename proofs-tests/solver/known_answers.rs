//! The games of `docs/examples.md`, whose answers are known from theory.

use menusmith::{Class, Game, Options, Rational, solve};

use super::{example, number};

fn value(game: &Game, class: Class) -> Rational {
    let solution = solve(game, &Options::default().class(class)).unwrap();
    assert!(solution.is_exact(), "{class}");
    solution.lower().clone()
}

#[test]
fn the_prisoners_dilemma_is_won_by_extortion() {
    let game = example("dilemma");
    assert_eq!(value(&game, Class::General), number("13/3"));
    assert_eq!(value(&game, Class::NoRegret), Rational::ONE);

    // Mutual defection pays the prisoner 1, and the offer now pays more.
    let options = Options::default()
        .class(Class::General)
        .spite(number("1/100"));
    let strict = solve(&game, &options).unwrap();
    assert!(strict.opponent_values()[0] > Rational::ONE && *strict.lower() > number("4.3"));
}

#[test]
fn no_algorithm_beats_the_monopoly_price() {
    let game = example("posted-price");
    let revenue = |row: usize| {
        let types = game.prior().iter().zip(game.payoffs());
        let buyers = types.filter(|(_, payoff)| payoff.get(row, 0) >= Rational::ZERO);
        buyers
            .map(|(share, _)| share * game.learner().get(row, 0))
            .sum::<Rational>()
    };
    let monopoly = (0..game.rows()).map(revenue).max().unwrap();
    assert_eq!(monopoly, number("9/4"));
    assert_eq!(value(&game, Class::General), monopoly);
    assert_eq!(value(&game, Class::Fixed), monopoly);
}

#[test]
fn in_a_security_game_a_fixed_mix_beats_no_regret_and_an_algorithm_beats_both() {
    let game = example("patrol");
    let general = solve(&game, &Options::default().class(Class::General)).unwrap();
    let fixed = value(&game, Class::Fixed);
    assert_eq!(
        fixed,
        crate::naive::fixed_mix(&game, &menusmith::Objective::Expected)
    );
    assert!(value(&game, Class::NoRegret) < fixed && fixed < *general.lower());
}
