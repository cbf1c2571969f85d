//! Payoffs that a program worked out in floating point, so that equal ones differ in their last bits.

use super::Reader;
use crate::base::number::{Integer, ONE, Rational, Rounding, bits};
use crate::base::{Diagnosed, Diagnostic, DiagnosticKind, Setting};
use crate::game::{Game, Matrix};

/// A fraction with denominator q is *simple* if q² times the noise is below 1 over this. A number
/// drawn at random is about that unlikely to be so near one.
const RARITY: u32 = 10_000;
/// The noise follows the size of a typical payoff, but not past this. Penalties can be typical too.
const LARGEST_TYPICAL: u32 = 1_000_000;
/// Near ties draw a warning if there are this many times more than chance would give.
const SURPRISE: f64 = 1000.0;
/// numpy saves this many significant digits of a double.
const MOST_DIGITS: usize = 19;

/// The kind of float that some numbers were.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FloatKind {
    /// IEEE single precision.
    Single,
    /// IEEE double precision.
    Double,
}

impl FloatKind {
    /// The noise is 2 to this power, times a payoff's size. That is 64 spacings of a double, which
    /// covers a long sum, and 4 of a single, which has few to spare.
    fn noise_exponent(self) -> i64 {
        match self {
            Self::Single => -21,
            Self::Double => -46,
        }
    }

    /// Whether the number is a decimal about as long as such a float's get. A shorter one, an
    /// integer or a fraction is meant as it stands.
    fn could_be_noisy(self, value: &Rational) -> bool {
        let [few, all] = match self {
            Self::Single => [6, 9],
            Self::Double => [14, MOST_DIGITS],
        };
        let fits = |digits| {
            value
                .to_decimal(digits, Rounding::Down)
                .parse::<Rational>()
                .is_ok_and(|short| short == *value)
        };
        value.raw_denominator() != ONE && !fits(few) && fits(all)
    }
}

/// The distinct payoffs of a matrix, as numerators in rising order.
struct Spectrum<'a> {
    matrix: &'a Matrix,
    kind: FloatKind,
    numerators: Vec<Integer>,
    /// A payoff near 0 is as noisy as the terms that cancelled in it.
    typical: Integer,
}

impl<'a> Spectrum<'a> {
    /// `None` if its numbers are too short for any to be noisy.
    fn of(matrix: &'a Matrix, kind: FloatKind) -> Option<Self> {
        let denominator = matrix.denominator();
        let longest = bits(
            &matrix
                .min()
                .abs()
                .max(matrix.max().abs())
                .times(denominator),
        );
        if *denominator == 1 || longest < -kind.noise_exponent() - 2 {
            return None;
        }

        let mut numerators: Vec<Integer> = matrix.numerators().collect();
        numerators.sort_unstable();
        numerators.dedup();

        let size = |numerator: &Integer| Integer::from(numerator.unsigned_abs_ref());
        let mut sizes: Vec<Integer> = numerators.iter().map(size).collect();
        // The upper quartile, since noise around 0 makes many small ones.
        let place = sizes.len() * 3 / 4;
        let (_, typical, _) = sizes.select_nth_unstable(place);
        let typical = typical
            .clone()
            .min(denominator * Integer::from(LARGEST_TYPICAL));
        Some(Self {
            matrix,
            kind,
            numerators,
            typical,
        })
    }

    fn value(&self, numerator: &Integer) -> Rational {
        Rational::ratio(numerator, self.matrix.denominator())
    }

    /// What the noise is a share of, as a numerator.
    fn scale(&self, numerator: &Integer) -> Integer {
        Integer::from(
            numerator
                .unsigned_abs_ref()
                .max(self.typical.unsigned_abs_ref()),
        )
    }

    fn are_near(&self, lower: &Integer, higher: &Integer) -> bool {
        let is_noisy = |numerator| self.kind.could_be_noisy(&self.value(numerator));
        (higher - lower) << -self.kind.noise_exponent() <= self.scale(higher)
            && (is_noisy(lower) || is_noisy(higher))
    }

    /// Runs of payoffs that differ only by noise.
    fn clusters(&self) -> impl Iterator<Item = &[Integer]> {
        self.numerators
            .chunk_by(|lower, higher| self.are_near(lower, higher))
    }

    /// Two payoffs that differ only by noise, unless the matrix is so large that chance explains those.
    fn near_tie(&self) -> Option<[Rational; 2]> {
        let cluster = self.clusters().find(|cluster| cluster.len() > 1)?;

        let distinct = self.numerators.len() as f64;
        let merged = distinct - self.clusters().count() as f64;
        let by_chance = distinct * distinct * libm::exp2(self.kind.noise_exponent() as f64);
        (merged > SURPRISE * by_chance).then(|| [self.value(&cluster[0]), self.value(&cluster[1])])
    }

    /// What a cluster stands for: a member that is not noisy, a simple fraction, or else its first.
    fn meaning(&self, cluster: &[Integer]) -> Rational {
        let mut values = cluster.iter().map(|numerator| self.value(numerator));
        if let Some(meant) = values.find(|value| !self.kind.could_be_noisy(value)) {
            return meant;
        }

        let first = self.value(&cluster[0]);
        let noise = self.value(&self.scale(&cluster[0]))
            * Rational::power_of_two(self.kind.noise_exponent());
        let last = self.value(&cluster[cluster.len() - 1]);
        let simplest = Rational::simplest_between(&(&first - &noise), &(last + &noise));

        let denominator = simplest.raw_denominator();
        let chance = Rational::whole(&(&denominator * &denominator)) * noise;
        let is_simple = denominator == ONE || chance * Rational::from(RARITY) < Rational::ONE;
        if is_simple { simplest } else { first }
    }

    fn rounded(&self, reader: &Reader) -> Diagnosed<Matrix> {
        let mut meanings = Vec::with_capacity(self.numerators.len());
        for cluster in self.clusters() {
            reader.monitor.poll()?;
            meanings.extend(std::iter::repeat_n(self.meaning(cluster), cluster.len()));
        }

        let meaning = |numerator| {
            meanings[self
                .numerators
                .binary_search(&numerator)
                .expect("it is listed")]
            .clone()
        };
        let entries: Vec<Rational> = self.matrix.numerators().map(meaning).collect();
        Ok(Matrix::new(
            entries.chunks(self.matrix.columns()).map(<[_]>::to_vec),
        )?)
    }
}

impl Reader {
    /// Rounds the payoffs if the user has asked for that. If nothing was said, warns of a near tie.
    pub(super) fn settle_floats(
        &self,
        game: Game,
        kind: FloatKind,
        warnings: &mut Vec<Diagnostic>,
    ) -> Diagnosed<Game> {
        match self.round_floats {
            Some(false) => Ok(game),
            Some(true) => game.with_each_matrix(|matrix| match Spectrum::of(matrix, kind) {
                Some(spectrum) => spectrum.rounded(self),
                None => Ok(matrix.clone()),
            }),
            None => {
                warnings.extend(self.doubt_of_near_tie(&game, kind)?);
                Ok(game)
            }
        }
    }

    fn doubt_of_near_tie(&self, game: &Game, kind: FloatKind) -> Diagnosed<Option<Diagnostic>> {
        for (place, matrix) in game.matrices().enumerate() {
            self.monitor.poll()?;
            let Some(pair) = Spectrum::of(matrix, kind).and_then(|spectrum| spectrum.near_tie())
            else {
                continue;
            };

            let owner = game.owner_of_matrix(place);
            let difference = (&pair[1] - &pair[0]).to_decimal(2, Rounding::Nearest);
            let [lower, higher] =
                pair.map(|value| value.to_decimal(MOST_DIGITS, Rounding::Nearest));
            let reading = format!(
                "{lower} and {higher}, among the payoffs of {owner}, differ only as floats do in their last bits, by about {difference}; \
                 they were read exactly, so they are no tie; "
            );
            let doubt = Diagnostic::new(DiagnosticKind::Doubt, reading)
                + Setting::RoundFloats(true)
                + " rounds such payoffs to simple fractions";
            return Ok(Some(
                doubt + ", and " + Setting::RoundFloats(false) + " keeps them",
            ));
        }
        Ok(None)
    }
}
