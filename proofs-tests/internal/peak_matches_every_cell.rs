//! The checker's screen on leading bits against plain evaluation, where the leading bits mislead.

use num_bigint::BigInt;

use super::{Term, peak};
use crate::check::{Budget, Class, Context, Game, Watch};

#[test]
fn the_screen_never_drops_the_largest_cell() {
    let text = r#"{"learner": [[0, 0], [0, 0]], "types": [{"payoff": [[0, 0], [0, 0]]}]}"#;
    let watch = Watch(&|| false);
    let game = &Game::read(&serde_json::from_str(text).unwrap(), watch).unwrap();
    let context = Context {
        spite: None,
        game,
        class: Class::General,
        watch,
        budget: &Budget::of_length(0),
    };

    let mut state = 1u64;
    let mut next = |count: u64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % count) as i64
    };
    for _ in 0..20_000 {
        let matrices: [Vec<BigInt>; 4] =
            [4, 4, 4, 2].map(|length| (0..length).map(|_| (next(19) - 9).into()).collect());
        let mut terms = Vec::new();
        for matrix in &matrices[1..] {
            let factor = (next(2048) - 1024).into();
            // A single row is repeated, or stands alone in row 0 or 1.
            let only_row = Some(next(3) as usize).filter(|&row| row < 2 && matrix.len() == 2);
            terms.push(Term {
                factor,
                matrix,
                only_row,
            });
        }

        // Two huge terms cancel, so the bits that the screen drops from the others decide.
        let huge = BigInt::from(1) << 47u8;
        let zeros = vec![BigInt::ZERO; 4];
        let matrix = if next(2) == 0 { &zeros } else { &matrices[0] };
        terms.truncate(1 + next(3) as usize);
        terms.extend([-&huge, huge].map(|factor| Term::new(factor, matrix)));

        let exact = |cell: usize| {
            let product =
                |term: &Term| &term.factor * term.matrix.iter().cycle().nth(cell).unwrap();
            let is_there = |term: &&Term| term.only_row.is_none_or(|row| row == cell / 2);
            terms.iter().filter(is_there).map(product).sum::<BigInt>()
        };
        assert_eq!(peak(context, &terms).ok(), (0..4).map(exact).max());
    }
}
