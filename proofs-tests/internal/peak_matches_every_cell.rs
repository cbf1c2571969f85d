//! The checker's screen on leading bits against plain evaluation, where the leading bits mislead.

use num_bigint::BigInt;

use super::{Game, Term, peak};

#[test]
fn the_screen_never_drops_the_largest_cell() {
    let game = Game::read(
        &serde_json::from_str(
            r#"{"learner": [[0, 0], [0, 0]], "types": [{"payoff": [[0, 0], [0, 0]]}]}"#,
        )
        .unwrap(),
    )
    .unwrap();
    let mut state = 1u64;
    let mut next = |count: u64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % count) as i64
    };
    for _ in 0..20_000 {
        // Two huge terms cancel, so the bits that the screen drops from the others decide.
        let matrices: Vec<Vec<BigInt>> = [4, 4, 4, 2]
            .map(|length| (0..length).map(|_| (next(19) - 9).into()).collect())
            .into();
        let huge = BigInt::from(1) << 47u8;
        let mut terms: Vec<Term> = matrices[1..]
            .iter()
            .map(|matrix| ((next(2048) - 1024).into(), &matrix[..]))
            .collect();
        let zeros = vec![BigInt::ZERO; 4];
        let cancelling = if next(2) == 0 { &zeros } else { &matrices[0] };
        terms.truncate(1 + next(3) as usize);
        terms.extend([(huge.clone(), &cancelling[..]), (-huge, &cancelling[..])]);
        let exact = |cell: usize| {
            terms
                .iter()
                .map(|(factor, matrix)| factor * matrix.iter().cycle().nth(cell).unwrap())
                .sum::<BigInt>()
        };
        assert_eq!(Some(peak(&game, &terms)), (0..4).map(exact).max());
    }
}
