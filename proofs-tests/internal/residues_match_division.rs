//! Folding a number down gives the remainder that division does.

use super::Modulo;
use crate::base::number::SplitMix;

#[test]
fn at_the_edges_and_at_random() {
    let mut random = SplitMix(1);
    let mut prime = Modulo::FIRST;
    for _ in 0..20 {
        let modulus = u128::from(prime.0);
        let edges = [0, modulus, 1 << 58, modulus * modulus, u128::MAX];
        let near = |edge: u128| [edge.saturating_sub(1), edge, edge.saturating_add(1)];
        let mut word = || random.between(0, i64::from(u32::MAX)) as u128;
        let drawn =
            (0..1280).map(|shift| (0..4).fold(0, |high, _| (high << 32) | word()) >> (shift % 128));

        for value in edges.into_iter().flat_map(near).chain(drawn) {
            assert_eq!(u128::from(prime.reduce(value)), value % modulus, "{value}");
        }
        prime = prime.next_prime();
    }
}
