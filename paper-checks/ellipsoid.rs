//! Lemma 4.5 as stated: the ellipsoid method over assignments, driven by the separation oracle.
//!
//! A point lists every cell of each profile but its last, so there are `d = k (mn − 1)` coordinates.
//! Numbers are multiples of `2^-PRECISION`. As the paper allows, the incentive constraints are
//! loosened by the oracle's δ, so that the feasible set holds a ball.

use menusmith::{Game, Matrix, Options, Profile, Rational, Separation, separate};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::evidence::Fallible;
use crate::naive::answers::{has_answers, is_decided};
use crate::naive::{self, dot};

/// The thinnest ellipsoid here is some 2⁻⁶⁰ across, so this leaves its rounding far inside the margin.
const PRECISION: usize = 160;
/// δ is ε over this, so that what the loosened constraints gain is small beside ε.
const LOOSENESS: u32 = 100;

/// The points `centre + axes · u` with `|u| ≤ 1`.
struct Ellipsoid {
    centre: Vec<BigInt>,
    /// By coordinate.
    axes: Vec<Vec<BigInt>>,
}

fn one() -> BigInt {
    BigInt::from(1) << PRECISION
}

fn rounded(value: &Rational) -> BigInt {
    (value.numerator() << PRECISION) / value.denominator()
}

fn exact(value: &BigInt) -> Rational {
    Rational::from(&BigRational::new(value.clone(), one()))
}

fn product(left: &[BigInt], right: &[BigInt]) -> BigInt {
    left.iter().zip(right).map(|(a, b)| a * b).sum::<BigInt>() >> PRECISION
}

fn length(vector: &[BigInt]) -> BigInt {
    vector
        .iter()
        .map(|entry| entry * entry)
        .sum::<BigInt>()
        .sqrt()
}

impl Ellipsoid {
    fn ball(centre: Vec<BigInt>, radius: usize) -> Self {
        let axis = |own: usize| {
            (0..centre.len())
                .map(|other| one() * radius * usize::from(own == other))
                .collect()
        };
        Self {
            axes: (0..centre.len()).map(axis).collect(),
            centre,
        }
    }

    /// A linear function of the point, as one of `u`.
    fn pulled_back(&self, direction: &[Rational]) -> Vec<BigInt> {
        let direction: Vec<BigInt> = direction.iter().map(rounded).collect();
        let along = |axis: usize| {
            let entries: Vec<BigInt> = self.axes.iter().map(|row| row[axis].clone()).collect();
            product(&entries, &direction)
        };
        (0..self.centre.len()).map(along).collect()
    }

    /// Keeps the half in which `direction` is at least what it is at the centre. With `p` the unit
    /// vector of that direction in `u`, and `B` the axes:
    ///
    /// ```text
    /// centre ← centre + B p / (d + 1)
    /// B ← (1 + 1/(8d²)) · d/√(d² − 1) · (B − (1 − √((d − 1)/(d + 1))) B p pᵀ)
    /// ```
    ///
    /// The first factor is a margin for rounding. With it the volume falls by `e^(1/(4(d + 1)))`.
    fn cut(&mut self, direction: &[Rational]) -> Fallible {
        let d = self.centre.len();
        let pulled = self.pulled_back(direction);
        let size = length(&pulled);
        if size.is_zero() {
            return Err("the ellipsoid has become flat".into());
        }
        let unit: Vec<BigInt> = pulled
            .iter()
            .map(|entry| (entry << PRECISION) / &size)
            .collect();

        let root = |above: usize, below: usize| (one() * one() * above / below).sqrt();
        let stretch = root(d * d, d * d - 1) * (8 * d * d + 1) / (8 * d * d);
        let squeeze = one() - root(d - 1, d + 1);
        for (centre, row) in self.centre.iter_mut().zip(&mut self.axes) {
            let step = product(row, &unit);
            *centre += &step / (d + 1);
            let lost = (step * &squeeze) >> PRECISION;
            for (entry, part) in row.iter_mut().zip(&unit) {
                *entry = ((&*entry - ((&lost * part) >> PRECISION)) * &stretch) >> PRECISION;
            }
        }
        Ok(())
    }
}

/// What the method found, and what it took.
pub struct Run {
    /// The expected value of its best assignment.
    pub value: Rational,
    pub assignment: Vec<Profile>,
    pub oracle_calls: usize,
    pub steps: usize,
}

pub struct Method<'a> {
    game: &'a Game,
    epsilon: Rational,
    pub delta: Rational,
}

/// A point, by the constraints that need no oracle.
enum Examined {
    /// Every feasible point is further in this direction.
    Outside(Vec<Rational>),
    Inside(Vec<Profile>),
}

impl<'a> Method<'a> {
    pub fn new(game: &'a Game, epsilon: &Rational) -> Self {
        Self {
            game,
            epsilon: epsilon.clone(),
            delta: epsilon / Rational::from(LOOSENESS),
        }
    }

    fn cells(&self) -> usize {
        self.game.rows() * self.game.columns()
    }

    fn dimension(&self) -> usize {
        self.game.types() * (self.cells() - 1)
    }

    /// The radius of a ball of assignments that the method must accept, which the lemma assumes.
    ///
    /// Its centre gives each type 63/64 of its favourite cell, and spreads the rest evenly. That is
    /// incentive-compatible, and no payoff changes by more than δ/2 within the radius.
    fn inner_radius(&self) -> Fallible<Rational> {
        let game = self.game;
        let cells = Rational::from(self.cells());
        let range = game
            .payoffs()
            .iter()
            .map(Matrix::range)
            .max()
            .unwrap_or_default();
        let radius = &self.delta / (Rational::from(2) * range * &cells);

        let even = naive::profile(&vec![Rational::ONE / &cells; self.cells()], game.columns());
        let lowest_cap = |payoff: &Matrix| {
            let centre = naive::blend(&naive::favourite(payoff), &even, &Rational::new(63, 64));
            naive::value(&centre, payoff) - &self.delta
        };
        let caps: Vec<Rational> = game.payoffs().iter().map(lowest_cap).collect();
        let stays_a_profile = Rational::from(64) * &cells * &cells * &radius <= Rational::ONE;
        if stays_a_profile && is_decided(game, &caps) && has_answers(game, &caps) {
            Ok(radius)
        } else {
            Err("no ball of valid assignments was found".into())
        }
    }

    /// The ball, shrunk toward the optimum by `ε / range`, is all within ε of it. The method starts
    /// with a radius of `k`, so it has met such a point within `4 d (d + 1) ln(k · range / (radius · ε))`
    /// steps, each with at most one call.
    pub fn most_steps(&self) -> Fallible<usize> {
        let game = self.game;
        let range = (0..game.types())
            .map(|index| game.reward(index).range())
            .max()
            .unwrap_or_default();
        let shrinkage =
            Rational::from(game.types()) * range / (self.inner_radius()? * &self.epsilon);
        let d = self.dimension() as f64;
        Ok((4.0 * d * (d + 1.0) * shrinkage.to_f64().ln()).ceil() as usize)
    }

    /// The gradient of `Σ_i weight(i) · matrix(i)(φ_i)`.
    fn gradient<'m>(&self, term: impl Fn(usize) -> (Rational, &'m Matrix)) -> Vec<Rational> {
        let mut gradient = Vec::new();
        for (weight, matrix) in (0..self.game.types()).map(term) {
            let entries = naive::flat(matrix);
            let (last, others) = entries.split_last().expect("it has a cell");
            gradient.extend(others.iter().map(|entry| (entry - last) * &weight));
        }
        gradient
    }

    fn examine(&self, point: &[Rational]) -> Examined {
        let game = self.game;
        let free = self.cells() - 1;
        let marked = |is_marked: &dyn Fn(usize) -> bool, sign: i64| {
            (0..point.len())
                .map(|place| Rational::from(sign * i64::from(is_marked(place))))
                .collect()
        };
        if let Some(negative) = point.iter().position(|share| *share < Rational::ZERO) {
            return Examined::Outside(marked(&|place| place == negative, 1));
        }

        let mut assignment = Vec::new();
        for (owner, shares) in point.chunks(free).enumerate() {
            let last = Rational::ONE - shares.iter().sum::<Rational>();
            if last < Rational::ZERO {
                return Examined::Outside(marked(&|place| place / free == owner, -1));
            }
            assignment.push(naive::profile(&[shares, &[last]].concat(), game.columns()));
        }

        for (envious, payoff) in game.payoffs().iter().enumerate() {
            let limit = assignment[envious].value(payoff) + &self.delta;
            if let Some(envied) = assignment
                .iter()
                .position(|profile| profile.value(payoff) > limit)
            {
                let sign = |owner: usize| i64::from(owner == envious) - i64::from(owner == envied);
                return Examined::Outside(self.gradient(|owner| (sign(owner).into(), payoff)));
            }
        }
        Examined::Inside(assignment)
    }

    /// Ends after `most_steps`, or sooner if the ellipsoid holds nothing that is better by ε.
    pub fn run(&self, most_steps: usize) -> Fallible<Run> {
        let game = self.game;
        let options = Options::default().gap(self.delta.clone());
        let objective = self.gradient(|owner| (game.prior()[owner].clone(), game.reward(owner)));
        let mut ellipsoid =
            Ellipsoid::ball(vec![one() / self.cells(); self.dimension()], game.types());

        // With the best point, its value less a constant.
        let mut best: Option<(Rational, Vec<Profile>)> = None;
        let mut oracle_calls = 0;
        let mut steps = 0;
        while steps < most_steps {
            let point: Vec<Rational> = ellipsoid.centre.iter().map(exact).collect();
            let height = dot(&objective, &point);
            let reach = &height + exact(&length(&ellipsoid.pulled_back(&objective)));
            if best
                .as_ref()
                .is_some_and(|(best, _)| reach <= best + &self.epsilon)
            {
                break;
            }

            let direction = match self.examine(&point) {
                Examined::Outside(direction) => direction,
                Examined::Inside(_) if best.as_ref().is_some_and(|(best, _)| height <= *best) => {
                    objective.clone()
                }
                Examined::Inside(assignment) => {
                    oracle_calls += 1;
                    if let Separation::Hyperplane { weights, .. } =
                        separate(game, &assignment, &options)?
                    {
                        self.gradient(|owner| (weights[owner].clone(), &game.payoffs()[owner]))
                    } else {
                        best = Some((height, assignment));
                        objective.clone()
                    }
                }
            };
            ellipsoid.cut(&direction)?;
            steps += 1;
        }

        let (_, assignment) = best.ok_or("the method found no valid assignment")?;
        let earned: Vec<Rational> = (0..game.types())
            .map(|index| assignment[index].value(game.reward(index)))
            .collect();
        Ok(Run {
            value: dot(game.prior(), &earned),
            assignment,
            oracle_calls,
            steps,
        })
    }
}
