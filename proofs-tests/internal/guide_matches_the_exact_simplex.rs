//! The floating-point guide on its own. The exact simplex mends any guess, so a broken guide would
//! show only as slowness; here the exact simplex may not pivot.

use super::{ScaledProgram, View, Working, guess};
use crate::base::number::{Rational, SplitMix};
use crate::base::{Monitor, Stop};
use crate::lp::pivoting::{Pivoting, PivotingEnd};
use crate::lp::simplex_matches_vertex_enumeration::{effort, random_guess, random_program};
use crate::lp::{Basis, Effort, Outcome, Program, exact};

/// Links, blocks, and the columns and rows of each. The last two start with most columns unseen.
const SIZES: [[usize; 4]; 5] = [
    [0, 1, 4, 3],
    [1, 2, 6, 4],
    [3, 4, 8, 6],
    [0, 1, 80, 12],
    [2, 3, 60, 14],
];

/// Programs with small entries are degenerate, and those with large ones are not.
fn programs() -> impl Iterator<Item = (Program, SplitMix)> {
    (0..300).map(|seed| {
        let mut random = SplitMix(seed as u64);
        let spread = [1, 4, 1000][seed % 3];
        let program = random_program(&mut random, SIZES[seed % SIZES.len()], spread, 0);
        (program, random)
    })
}

#[test]
fn the_guessed_basis_is_optimal_from_any_start() {
    let no_pivot = Effort {
        max_exact_pivots: 1,
        ..effort(false)
    };
    let mut optima = 0;
    for (program, mut random) in programs() {
        let outcome = exact::solve(&program, Basis::default(), &effort(false));
        if outcome.unwrap().optimum().is_none() {
            continue;
        }
        optima += 1;
        for start in [Basis::default(), random_guess(&mut random, &program)] {
            let guessed = guess(&program, start, &Monitor::default()).unwrap().basis;
            let confirmed = exact::solve(&program, guessed, &no_pivot);
            assert!(matches!(confirmed, Ok(Outcome::Optimal(_))), "{program:?}");
        }
    }
    assert!(optima > 100);
}

#[test]
fn in_full_view_it_ends_as_the_exact_simplex_does() {
    let monitor = Monitor::default();
    let mut seen = Vec::new();
    for (program, _) in programs() {
        let scaled = ScaledProgram::new(&program, &monitor).unwrap();
        let views: Vec<View> = program.blocks.iter().map(View::whole).collect();
        let working = Working::new(&scaled, &views, &Basis::default(), &monitor).unwrap();
        let mut pivoting = Pivoting::new(working, 0);
        let ending = pivoting.optimise(&mut 100_000).unwrap();

        let wanted = match exact::solve(&program, Basis::default(), &effort(false)).unwrap() {
            Outcome::Optimal(_) => PivotingEnd::Optimal,
            Outcome::Infeasible(_) => PivotingEnd::Infeasible,
            Outcome::Unbounded { .. } => PivotingEnd::Unbounded,
        };
        assert_eq!(ending, wanted, "{program:?}");
        seen.push(ending);

        if ending == PivotingEnd::Optimal {
            let basis = pivoting.working.basis();
            let optimum = exact::solve(&program, basis, &effort(false))
                .unwrap()
                .optimum();
            let point = optimum.unwrap().point;
            for (link, value) in point.links.iter().enumerate() {
                let value = Rational::ratio(value, &point.denominator).to_f64();
                assert!((pivoting.values[link] - value).abs() <= 1e-8 * (1.0 + value.abs()));
            }
        }
    }
    for ending in [
        PivotingEnd::Optimal,
        PivotingEnd::Infeasible,
        PivotingEnd::Unbounded,
    ] {
        assert!(seen.contains(&ending), "{ending:?} never came up");
    }
}

/// Each row gets a twin whose bound differs by some 10⁻³⁰, so the guide cannot tell which is tight.
#[test]
fn a_refinement_does_the_work_of_several_exact_pivots() {
    let two_looks = Effort {
        max_exact_pivots: 2,
        ..effort(false)
    };
    let tiny: Rational = "1e-30".parse().unwrap();
    let mut hard = 0;
    let mut mended = 0;
    for seed in 0..100 {
        let mut random = SplitMix(seed);
        let mut program = random_program(&mut random, [2, 4, 8, 4], 1000, 0);
        for mut row in program.rows.clone().into_iter().filter(|row| !row.equality) {
            row.bound += Rational::from(random.between(-9, 9)) * &tiny;
            program.add_row(row);
        }

        let guessed = guess(&program, Basis::default(), &Monitor::default()).unwrap();
        let solve = |effort: &Effort, refinements| {
            exact::solve_refining(&program, guessed.basis.clone(), effort, refinements)
        };
        if guessed.optimum.is_some() && solve(&two_looks, 0).is_err() {
            hard += 1;
            mended += usize::from(matches!(solve(&two_looks, 1), Ok(Outcome::Optimal(_))));
        }
    }
    assert!(hard >= 10 && 10 * mended >= 9 * hard, "{mended} of {hard}");
}

#[test]
fn both_simplex_methods_obey_the_monitor() {
    let program = random_program(&mut SplitMix(2), [2, 3, 60, 14], 1000, 0);
    let cancelled = Monitor::default();
    cancelled.cancel();
    assert_eq!(
        guess(&program, Basis::default(), &cancelled).err(),
        Some(Stop::Cancelled)
    );
    let outcome = exact::solve(&program, Basis::default(), &Effort::guided(&cancelled));
    assert_eq!(outcome.err(), Some(Stop::Cancelled));
}
