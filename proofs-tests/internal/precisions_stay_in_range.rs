//! A cell's value can be any double, and the precision that is derived from it must stay usable.

use super::precisions;

#[test]
fn a_value_that_is_not_negative_is_not_rounded() {
    for value in [0.0, -0.0, 1e-300, 1.0, f64::INFINITY, f64::NAN] {
        assert_eq!(precisions(value, 3), None, "{value}");
    }
}

#[test]
fn every_negative_double_gets_a_few_dozen_bits_at_most() {
    for exponent in -1074..=2 {
        for answers in [1, 2, 64] {
            let found = precisions(-libm::scalbn(1.0, exponent), answers).unwrap();
            assert!(
                found.iter().all(|bits| (1..=68).contains(bits)),
                "{found:?}"
            );
        }
    }
}
