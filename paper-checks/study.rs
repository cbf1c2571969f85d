//! A question that the paper leaves open: how much does each wider class gain, in typical games?

use menusmith::{Class, Family, Game, Options, Rational, Rounding, solve};

use crate::Statement;
use crate::evidence::{Evidence, Fallible, SAMPLE};

pub const STUDY: Statement = (
    "study",
    "Not in the paper: how often, and by how much, each class beats the next narrower one.",
    study,
);

const COMPARISONS: [&str; 3] = [
    "no-regret beats the best no-swap-regret algorithm",
    "general beats no-regret",
    "Algorithm 1 falls short of no-regret",
];

fn study(evidence: &mut Evidence) -> Fallible {
    for family in [
        Family::Uniform,
        Family::Rivals,
        Family::Ties,
        Family::Pricing,
    ] {
        // Sizes run through 2 to 5 actions a side and 1 to 3 types. `pricing` has one game of each size.
        let count = if family == Family::Pricing {
            SAMPLE.min(48)
        } else {
            SAMPLE * 6 / 5
        };
        let (mut gains, mut ordered) = ([const { Vec::new() }; 3], true);
        for seed in 0..count {
            let size = |period: u64, choices: u64| (seed / period % choices) as usize;
            let game = Game::generate(
                family,
                2 + size(1, 4),
                2 + size(4, 4),
                1 + size(16, 3),
                seed,
            )?;
            let [printed, no_regret, general] =
                [Class::Algorithm1, Class::NoRegret, Class::General]
                    .map(|class| solve(&game, &Options::default().class(class)));
            let (printed, no_regret, general) = (printed?, no_regret?, general?);
            let no_swap_regret = solve(&game, &Options::default().class(Class::NoSwapRegret))?;
            ordered &= no_swap_regret.lower() <= no_regret.upper()
                && printed.no_swap_regret() <= printed.lower()
                && printed.lower() <= no_regret.upper()
                && no_regret.lower() <= general.upper();
            let certain = [
                no_regret.lower() - no_swap_regret.upper(),
                general.lower() - no_regret.upper(),
                no_regret.lower() - printed.upper(),
            ];
            for (gains, gain) in gains
                .iter_mut()
                .zip(certain)
                .filter(|(_, gain)| *gain > Rational::ZERO)
            {
                gains.push(gain / game.learner().range() * Rational::from(100));
            }
        }
        let describe = |(name, gains): (&&str, &Vec<Rational>)| match gains.iter().max() {
            None => format!("{name} in 0"),
            Some(most) => {
                let [mean, most] = [
                    &(gains.iter().sum::<Rational>() / Rational::from(gains.len())),
                    most,
                ]
                .map(|gain| gain.to_decimal(3, Rounding::Down));
                format!(
                    "{name} in {} (by {mean}% on average, and up to {most}%)",
                    gains.len()
                )
            }
        };
        let findings: Vec<String> = COMPARISONS.iter().zip(&gains).map(describe).collect();
        evidence.require(
            ordered,
            format!(
                "Sample of {count} `{family}` games, all in the order that theory demands: {}.",
                findings.join("; ")
            ),
        );
    }
    evidence.lines.push(
        "Gains are certified lower bounds, as shares of the range of the learner's payoffs.".into(),
    );
    Ok(())
}
