//! The solver's arithmetic against the checker's, and round trips through text.

use menusmith::{Certificate, Class, Game, Options, Rational, Rounding, solve};
use num_bigint::BigInt;
use num_rational::BigRational;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

use crate::naive::cases;

fn seeded(tests: u64, property: impl Testable) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(40, 1))
        .tests(tests)
        .quickcheck(property);
}

/// Up to 320 bits above and below.
#[derive(Debug, Clone)]
struct Fraction(BigRational);

impl Arbitrary for Fraction {
    fn arbitrary(source: &mut Gen) -> Self {
        let [above, below] =
            [(); 2].map(|()| BigInt::from_signed_bytes_le(&Vec::arbitrary(source)));
        Self(BigRational::new(
            above,
            if below == BigInt::ZERO {
                1.into()
            } else {
                below
            },
        ))
    }
}

#[test]
fn operations_agree() {
    fn agree(Fraction(a): Fraction, Fraction(b): Fraction) -> bool {
        let (x, y, back) = (Rational::from(&a), Rational::from(&b), |value: Rational| {
            BigRational::from(&value)
        });
        back(&x + &y) == &a + &b
            && back(&x - &y) == &a - &b
            && back(&x * &y) == &a * &b
            && (y == Rational::ZERO || back(&x / &y) == &a / &b)
            && x.cmp(&y) == a.cmp(&b)
            && x.to_string() == a.to_string()
    }
    seeded(1000, agree as fn(_, _) -> _);
}

#[test]
fn numbers_survive_text_and_serde() {
    fn survives(Fraction(a): Fraction) -> bool {
        let (value, read) = (Rational::from(&a), |text: String| {
            text.parse::<Rational>().unwrap()
        });
        read(value.to_string()) == value
            && serde_json::from_str::<Rational>(&serde_json::to_string(&value).unwrap()).unwrap()
                == value
            && read(value.to_decimal(7, Rounding::Down)) <= value
            && read(value.to_decimal(7, Rounding::Up)) >= value
    }
    seeded(1000, survives as fn(_) -> _);
}

#[test]
fn decimals_are_read_exactly_by_both_sides() {
    fn exact(digits: i64, places: u8, exponent: i8) -> bool {
        let (places, ten) = (
            usize::from(places % 25),
            BigRational::from_integer(10.into()),
        );
        let mut text = format!("{:026}", digits.unsigned_abs());
        text.insert(text.len() - places, '.');
        let text = format!("{}{text}e{exponent}", if digits < 0 { "-" } else { "" });
        let file = format!(r#"{{"learner": [["{text}"]], "types": [{{"payoff": [[0]]}}]}}"#);
        let solution = solve(&Game::from_json(&file).unwrap(), &Options::default()).unwrap();
        BigRational::from(solution.lower())
            == ten.pow(i32::from(exponent) - places as i32) * BigInt::from(digits)
            && menusmith::check_for(solution.certificate(), &file).is_ok()
    }
    seeded(300, exact as fn(_, _, _) -> _);
}

#[test]
fn games_and_certificates_survive_serde() {
    fn survives(seed: u64, title: String, general: bool) -> bool {
        let game = cases::seeded(seed).0.with_title(format!("<{title}>"));
        let solution = solve(
            &game,
            &Options::default().class(if general {
                Class::General
            } else {
                Class::NoRegret
            }),
        )
        .unwrap();
        Game::from_json(&game.to_json()).unwrap() == game
            && Certificate::from_json(&solution.certificate().to_json()).unwrap()
                == *solution.certificate()
    }
    seeded(100, survives as fn(_, _, _) -> _);
}

#[test]
fn assignments_agree_with_their_operators() {
    fn agree(Fraction(a): Fraction, Fraction(b): Fraction) -> bool {
        let [a, b] = [&a, &b].map(Rational::from);
        let after = |change: &dyn Fn(&mut Rational)| {
            let mut value = a.clone();
            change(&mut value);
            value
        };
        after(&|value| *value += 1.into()) == &a + Rational::ONE
            && after(&|value| *value -= &b) == &a - &b
            && after(&|value| *value -= b.clone()) == &a - &b
            && after(&|value| *value *= &b) == &a * &b
            && (b == Rational::ZERO || after(&|value| *value /= &b) == &a / &b)
    }
    seeded(300, agree as fn(_, _) -> _);
}

/// A double is printed exactly, so on its binary value the two must agree, ties included.
#[test]
fn a_precision_prints_as_it_does_for_a_float() {
    for numerator in -300..=300 {
        for scale in [1.0 / 1024.0, 0.125, 0.5, 1.0, 0.01, 1e22] {
            let float = f64::from(numerator) * scale;
            let exact = Rational::from_f64_exact(float).unwrap();
            for places in [0, 1, 2, 7] {
                assert_eq!(
                    format!(
                        "{exact:.places$} {exact:+09.places$} {exact:12.places$}|{exact:<9.places$}"
                    ),
                    format!(
                        "{float:.places$} {float:+09.places$} {float:12.places$}|{float:<9.places$}"
                    ),
                );
            }
        }
    }
    assert_eq!(
        format!("{:.2} {0:9}|", Rational::new(969, 140)),
        "6.92 969/140  |"
    );
}

#[test]
fn a_long_fraction_reads_as_its_decimal_alone() {
    for (number, wanted) in [
        ("969/140", "969/140 ≈ 6.921428571"),
        ("1/4", "1/4 = 0.25"),
        (
            "1000000000000000000001/3000000000000000000001",
            "≈ 0.3333333333",
        ),
        ("-1e30", "-1e30"),
    ] {
        assert_eq!(number.parse::<Rational>().unwrap().to_readable(), wanted);
    }
}
