//! Arithmetic on [`Rational`], for values and references alike.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::Rational;

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        operator!(@one $name $method, Rational, Rational, |a, b| a.0.$method(b.0));
        operator!(@one $name $method, Rational, &Rational, |a, b| a.0.$method(&b.0));
        operator!(@one $name $method, &Rational, Rational, |a, b| (&a.0).$method(b.0));
        operator!(@one $name $method, &Rational, &Rational, |a, b| (&a.0).$method(&b.0));
    )*};
    (@one $name:ident $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl $name<$right> for $left {
            type Output = Rational;
            fn $method(self, $b: $right) -> Rational {
                let $a = self;
                Rational($body)
            }
        }
    };
}
operator!(Add add, Sub sub, Mul mul, Div div);

macro_rules! assignment {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Rational {
            fn $method(&mut self, other: Self) {
                self.0.$method(other.0);
            }
        }

        impl $name<&Self> for Rational {
            fn $method(&mut self, other: &Self) {
                self.0.$method(&other.0);
            }
        }
    )*};
}
assignment!(SubAssign sub_assign, MulAssign mul_assign, DivAssign div_assign);

// With a second impl for references, users' `sum += 1.into()` would no longer compile.
impl AddAssign for Rational {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Neg for Rational {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational(-&self.0)
    }
}

impl Sum for Rational {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}

impl<'a> Sum<&'a Rational> for Rational {
    fn sum<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}
