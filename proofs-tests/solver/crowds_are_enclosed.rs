//! A crowd of types is enclosed early, and every enclosure holds the optimum.

use menusmith::{Class, Family, Game, Objective, Options, Rational, Solution, check, solve};

use crate::lemmas::Outcome;
use crate::naive::cases::Draw;
use crate::properties::on_fewer_games;

/// Just enough types to be solved in groups.
const CROWD: usize = 252;

/// Copies of a few types, in a random order. Copies force and want the same, so the crowd has the
/// optimum of its originals, which is found without groups.
struct Copies {
    crowd: Game,
    /// By type of the crowd.
    originals: Vec<usize>,
}

impl Copies {
    /// Most are of the first type, so that a group may miss the others.
    fn of(few: &Game, draw: &mut Draw) -> Self {
        let mut originals = vec![0; CROWD];
        for original in 1..few.types() {
            for copy in 0..1 + draw.below(3) * draw.below(30) {
                originals[(original + few.types() * 7 * copy) % CROWD] = original;
            }
            originals[CROWD - original] = original;
        }

        let payoffs = originals
            .iter()
            .map(|&original| few.payoffs()[original].clone());
        let rewards = originals
            .iter()
            .map(|&original| Some(few.reward(original).clone()));
        let crowd = Game::new(few.learner().clone(), payoffs.collect()).unwrap();
        let crowd = crowd.with_rewards(rewards.collect()).unwrap();
        let mut copies = Self { crowd, originals };
        copies.crowd = copies
            .crowd
            .clone()
            .with_prior(copies.spread(few.prior()))
            .unwrap();
        copies
    }

    /// Each original's weight is shared by its copies.
    fn spread(&self, prior: &[Rational]) -> Vec<Rational> {
        let count = |original| {
            self.originals
                .iter()
                .filter(|other| **other == original)
                .count()
        };
        let share = |&original: &usize| &prior[original] / Rational::from(count(original));
        self.originals.iter().map(share).collect()
    }
}

fn assert_narrows(solution: &Solution) {
    for pair in solution.history().windows(2) {
        assert!(
            pair[0].lower <= pair[1].lower && pair[0].upper >= pair[1].upper,
            "{pair:?}"
        );
    }
}

fn each_stage_holds_the_optimum(class: Class, few: &Game, draw: &mut Draw) -> Outcome {
    let copies = Copies::of(few, draw);
    let (objective, of_crowd) = match draw.below(3) {
        0 => (Objective::Expected, Objective::Expected),
        1 => (Objective::Maximin, Objective::Maximin),
        _ => {
            let priors = vec![
                draw.distribution(few.types()),
                draw.distribution(few.types()),
            ];
            let spread = priors.iter().map(|prior| copies.spread(prior)).collect();
            (Objective::Priors(priors), Objective::Priors(spread))
        }
    };
    let mut options = Options::default()
        .class(class)
        .gap(few.learner().range() / Rational::from(100) + Rational::new(1, 100));
    if draw.below(4) == 0 {
        options = options.spite(Rational::new(1, 3));
    }

    let original = solve(few, &options.clone().objective(objective))?;
    let crowd = solve(&copies.crowd, &options.objective(of_crowd))?;
    assert!(
        crowd.is_complete() && crowd.failure().is_none(),
        "{:?}",
        crowd.failure()
    );
    for stage in crowd.history() {
        assert!(
            stage.lower <= *original.upper() && *original.lower() <= stage.upper,
            "{class}"
        );
    }
    Ok(few.types() > 1)
}

#[test]
fn copies_of_a_few_types_in_every_class() {
    on_fewer_games(4, 50, |few, draw| {
        each_stage_holds_the_optimum(Class::NoRegret, few, draw)
    });
    on_fewer_games(8, 50, |few, draw| {
        each_stage_holds_the_optimum(Class::Algorithm1, few, draw)
    });
    on_fewer_games(8, 50, |few, draw| {
        each_stage_holds_the_optimum(Class::NoSwapRegret, few, draw)
    });
    on_fewer_games(4, 50, |few, draw| {
        each_stage_holds_the_optimum(Class::General, few, draw)
    });
}

#[test]
fn distinct_types_narrow_to_the_exact_optimum() {
    for (family, seed) in [
        (Family::Rivals, 1),
        (Family::Uniform, 2),
        (Family::Ties, 3),
        (Family::Ties, 1),
    ] {
        let game = Game::generate(family, 3, 3, CROWD, seed).unwrap();
        let solution = solve(&game, &Options::default().class(Class::Algorithm1)).unwrap();
        assert!(solution.is_exact() && solution.failure().is_none());
        assert!(family != Family::Rivals || solution.history().len() > 2);
        assert_narrows(&solution);
    }
}

#[test]
fn a_gap_ends_the_search_before_the_whole_program() {
    for (class, size) in [(Class::NoRegret, 3), (Class::General, 2)] {
        let game = Game::generate(Family::Rivals, size, size, 4 * CROWD, 1).unwrap();
        let gap = game.learner().range() / Rational::from(20);
        let solution = solve(&game, &Options::default().class(class).gap(gap)).unwrap();
        assert!(solution.is_complete() && !solution.is_exact(), "{class}");
        assert_narrows(&solution);
    }
}

#[test]
fn the_most_types_are_answered_and_checked() {
    let game = Game::generate(Family::Rivals, 2, 2, 10_000, 1).unwrap();
    let solution = solve(&game, &Options::default()).unwrap();
    assert!(solution.is_exact() && check(solution.certificate()).is_ok());
}

/// Each type's forcing play has a denominator of its own here.
#[test]
fn a_large_game_keeps_its_numbers_short() {
    let game = Game::generate(Family::Rivals, 14, 14, CROWD, 1).unwrap();
    let solution = solve(&game, &Options::default().gap(game.learner().range())).unwrap();
    let file: serde_json::Value = serde_json::from_str(&solution.certificate().to_json()).unwrap();
    assert!(file["assignment"]["denominator"].as_str().unwrap().len() < 200);
    assert!(solution.lower() > solution.no_swap_regret());
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for class in [Class::NoRegret, Class::General] {
        let game = Game::generate(Family::Rivals, 3, 3, CROWD, 1).unwrap();
        let options = Options::default().class(class).gap(Rational::from(50));
        let [one, several] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| solve(&game, &options).unwrap())
        });
        assert_eq!(one.certificate(), several.certificate(), "{class}");
    }
}
