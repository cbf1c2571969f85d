//! A learner that dislikes not knowing what it will earn: the opponent's type is drawn once, so a
//! long play does not average that risk away.

use menusmith::learn::{BestResponder, Committed, play};
use menusmith::{Class, Game, Options, Rational, Tangent, solve_concave};

/// The mean of the earnings, less `aversion` times their variance.
fn mean_less_variance(prior: &[Rational], aversion: &Rational, earnings: &[Rational]) -> Tangent {
    let types = || prior.iter().zip(earnings);
    let mean: Rational = types().map(|(share, earned)| share * earned).sum();
    let variance: Rational = types()
        .map(|(share, earned)| share * (earned - &mean) * (earned - &mean))
        .sum();

    let slope = |(share, earned): (&Rational, &Rational)| {
        share * (Rational::ONE - Rational::from(2) * aversion * (earned - &mean))
    };
    Tangent::new(&mean - aversion * variance, types().map(slope).collect())
}

fn main() -> menusmith::Result<()> {
    let game = Game::from_json(include_str!("games/posted-price.json"))?;
    let options = Options::default().class(Class::General);

    for aversion in [0, 1, 2, 10].map(|tenths| Rational::new(tenths, 10)) {
        let best = solve_concave(&game, &options, |earnings| {
            mean_less_variance(game.prior(), &aversion, earnings)
        })?;
        let [lower, upper] = [best.lower(), best.upper()].map(Rational::to_f64);
        println!("aversion {aversion}: from about {lower:.4} to {upper:.4}");

        for index in 0..game.types() {
            let mut learner = Committed::new(best.certificate())?;
            let mut buyer = BestResponder::to_committed(&learner, index)?;
            let earned = play(&game, &mut learner, &mut buyer, 10_000)?.value(game.learner());
            println!(
                "  in play, {} pays about {:.2} a round",
                game.type_name(index),
                earned.to_f64()
            );
        }
    }
    Ok(())
}
