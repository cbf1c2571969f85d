//! Polynomials in one variable, and Sturm's count of their roots.

use menusmith::Rational;

/// Coefficients from the constant up. The last is not zero, so 0 has none.
#[derive(Clone)]
pub struct Polynomial(Vec<Rational>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.last() == Some(&Rational::ZERO) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn is_constant(&self) -> bool {
        self.0.len() <= 1
    }

    fn at(&self, t: &Rational) -> Rational {
        let coefficients = self.0.iter().rev();
        coefficients.fold(Rational::ZERO, |sum, coefficient| sum * t + coefficient)
    }

    /// `self + sign · left · right`.
    pub fn plus_product(&self, sign: i64, left: &Self, right: &Self) -> Self {
        let mut sums = self.0.clone();
        sums.resize(sums.len().max(left.0.len() + right.0.len()), Rational::ZERO);
        for (first, a) in left.0.iter().enumerate() {
            for (second, b) in right.0.iter().enumerate() {
                sums[first + second] += Rational::from(sign) * a * b;
            }
        }
        Self::new(sums)
    }

    fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self::new(
            terms
                .map(|(power, coefficient)| coefficient * Rational::from(power))
                .collect(),
        )
    }

    /// The quotient and the remainder.
    fn divided(&self, divisor: &Self) -> (Self, Self) {
        let mut quotient = vec![Rational::ZERO; self.0.len()];
        let mut remainder = self.clone();
        while let Some(power) = remainder.0.len().checked_sub(divisor.0.len()) {
            let mut term = vec![Rational::ZERO; power];
            quotient[power] = remainder.0.last().unwrap() / divisor.0.last().unwrap();
            term.push(quotient[power].clone());
            remainder = remainder.plus_product(-1, &Self(term), divisor);
        }
        (Self::new(quotient), remainder)
    }

    fn gcd(&self, other: &Self) -> Self {
        if other.0.is_empty() {
            return self.clone();
        }
        other.gcd(&self.divided(other).1)
    }

    /// Divides out what it shares with `other`. It must not be 0.
    pub fn without(&self, other: &Self) -> Self {
        self.divided(&self.gcd(other)).0
    }

    /// The same roots, each once.
    pub fn simplified(&self) -> Self {
        self.without(&self.derivative())
    }
}

/// The Sturm sequence of a polynomial whose roots are simple.
pub struct Sturm(Vec<Polynomial>);

impl Sturm {
    pub fn new(polynomial: &Polynomial) -> Self {
        let mut chain = vec![polynomial.clone(), polynomial.derivative()];
        while let [.., before, last] = &chain[..]
            && !last.is_constant()
        {
            let (_, remainder) = before.divided(last);
            chain.push(Polynomial::new(
                remainder.0.iter().map(|coefficient| -coefficient).collect(),
            ));
        }
        Self(chain)
    }

    fn sign_changes(&self, t: &Rational) -> usize {
        let values = self.0.iter().map(|polynomial| polynomial.at(t));
        let signs: Vec<bool> = values
            .filter(|value| *value != Rational::ZERO)
            .map(|value| value > Rational::ZERO)
            .collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    /// From `low` to `high`, both included.
    pub fn roots_between(&self, low: &Rational, high: &Rational) -> usize {
        self.sign_changes(low) - self.sign_changes(high)
            + usize::from(self.0[0].at(low) == Rational::ZERO)
    }
}
