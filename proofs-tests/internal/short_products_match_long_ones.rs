//! The checker's sum in machine words is the sum in long numbers, also where words overflow.

use num_bigint::BigInt;

use super::{Sparse, add_multiple, dot};

#[test]
fn around_the_ends_of_a_word() {
    let least = i128::from(i64::MIN);
    let most = i128::from(i64::MAX);
    let values = [0, 1, -7, least, least - 1, most, most + 1].map(BigInt::from);
    for weight in &values {
        let mut sums = values.clone();
        add_multiple(&mut sums, weight, &values);
        assert_eq!(sums, values.each_ref().map(|value| value + weight * value));

        for index in 0..values.len() {
            // Three of the largest products overflow the sum.
            for count in 0..5 {
                let mut weights: Sparse = vec![(index, weight.clone()); count];
                weights.insert(0, (2, 3.into()));
                let wanted = weight * &values[index] * count - 21;
                assert_eq!(dot(&weights, &values), wanted);
            }
        }
    }
}
