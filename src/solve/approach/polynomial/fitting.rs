//! The search on one simplex, degree by degree.

use super::super::piece::{Piece, Simplex};
use super::Fit;
use super::cell::Cell;
use super::conditions::Conditions;
use super::panel::Active;
use super::planes::{Appraiser, Planes, Tangent};
use super::round::{Position, Round};
use super::scale::Scale;
use super::vectors::Lanes;
use crate::base::{Monitor, Stop};

/// The rounds of one degree. Each ends with new multipliers, and a new plane.
const ROUNDS: usize = 12;
/// The stiffness is |multipliers|² / bias, so the *bias* is about how far the penalty lets the caps
/// be broken. It has this value at the start of the degree 1.
const FIRST_BIAS: f64 = 0.04;
/// Each degree starts this much lower than the last, since it starts nearer.
const BIAS_BY_DEGREE: f64 = 0.6;
/// Its last round is this much lower than its first.
const BIAS_FALL: f64 = 0.007;
/// The units of a round are only rough, so its first step is a cautious one.
const FIRST_INVERSE_CURVATURE: f32 = 0.3;
/// One round changes the level's unit at most this many times.
const MOST_MAGNIFIED: f64 = 2.0;
/// It suggests this many starts for the ascents, for each type.
const STARTS_PER_TYPE: usize = 2;

/// The answers of each cell, the caps that they were fitted to, and what those that they prove are worth.
struct Candidate {
    answers: Vec<Vec<Lanes>>,
    caps: Vec<f64>,
    worth: f64,
}

pub(super) struct Fitting<'a> {
    scales: Vec<Scale>,
    cells: Vec<Cell<'a>>,
    planes: Planes,
    position: Position,

    /// An estimate of |multipliers|², when they add up to 1.
    spread: f64,
    inverse_curvature: f32,
}

impl<'a> Fitting<'a> {
    /// It starts at the caps of the first tangent.
    pub fn new(pieces: &[Piece<'a>], simplex: Simplex, tangents: &[Tangent]) -> Self {
        let scales: Vec<Scale> = pieces[0].game.payoffs().iter().map(Scale::of).collect();
        let caps = scales.iter().zip(&tangents[0].caps);
        Self {
            cells: pieces
                .iter()
                .map(|piece| Cell::new(piece, simplex, &scales))
                .collect(),
            planes: Planes::new(tangents, &scales),
            position: Position {
                caps: caps.map(|(scale, &cap)| scale.scaled(cap)).collect(),
                level: 0.0,
            },
            spread: 1.0,
            inverse_curvature: FIRST_INVERSE_CURVATURE,
            scales,
        }
    }

    /// It ends early once the caps are worth `enough`. `None` if floating point fails.
    pub fn next_degree(
        &mut self,
        appraise: &mut Appraiser,
        enough: f64,
        monitor: &Monitor,
    ) -> Result<Option<Fit>, Stop> {
        let before = self.cells[0].multisets.len();
        for cell in &mut self.cells {
            cell.raise_degree();
        }
        // The multipliers will spread over more conditions.
        self.spread *= (before as f64 / self.cells[0].multisets.len() as f64).sqrt();

        let mut conditions = Conditions::new(&self.cells);
        let best = self.run_rounds(&mut conditions, appraise, enough, monitor)?;
        let tightest =
            |(number, cell)| self.tight_points(cell, conditions.active(number).copied().collect());
        let tight_points = self.cells.iter().enumerate().map(tightest).collect();
        drop(conditions);
        best.map_or(Ok(None), |best| self.record(&best, tight_points, monitor))
    }

    fn run_rounds(
        &mut self,
        conditions: &mut Conditions,
        appraise: &mut Appraiser,
        enough: f64,
        monitor: &Monitor,
    ) -> Result<Option<Candidate>, Stop> {
        let degree = self.cells[0].multisets.degree;
        let first_bias = FIRST_BIAS * libm::pow(BIAS_BY_DEGREE, (degree - 1) as f64);
        let mut best: Option<Candidate> = None;
        for round in 0..ROUNDS {
            // The bias falls slowly at first, while the answers have far to go.
            let progress = round as f64 / (ROUNDS - 1) as f64;
            let bias = first_bias * libm::pow(BIAS_FALL, progress * progress * progress);
            self.run_round(conditions, self.spread / bias, monitor)?;

            let caps = self.position.caps.clone();
            let mut proved = caps.clone();
            for (number, cell) in self.cells.iter().enumerate() {
                for active in conditions.active(number) {
                    cell.meet(
                        active.multiset,
                        active.line,
                        active.excess.into(),
                        &caps,
                        &mut proved,
                    );
                }
            }
            if !proved.iter().all(|cap| cap.is_finite()) {
                break;
            }

            let Some(worth) = self.touch(&proved, appraise)? else {
                break;
            };
            if best.as_ref().is_none_or(|best| worth > best.worth) {
                let answers = self.cells.iter().map(|cell| cell.answers.clone()).collect();
                best = Some(Candidate {
                    answers,
                    caps,
                    worth,
                });
            }
            if worth >= enough {
                break;
            }
        }
        Ok(best)
    }

    fn run_round(
        &mut self,
        conditions: &mut Conditions,
        stiffness: f64,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let round = Round::new(
            &mut self.cells,
            conditions,
            &mut self.planes,
            self.position.clone(),
            stiffness,
        );
        self.position = round.run(&mut self.inverse_curvature, monitor)?;
        self.inverse_curvature = self.inverse_curvature.min(1.0);

        let active = (0..self.cells.len()).flat_map(|cell| conditions.active(cell));
        let forces: Vec<f64> = active.map(|condition| condition.force.into()).collect();
        let total: f64 = forces.iter().sum();
        if total > 0.0 {
            // This is the geometric mean of the old estimate and the new one.
            let squares: f64 = forces.iter().map(|force| force * force).sum();
            self.spread = (self.spread * squares).sqrt() / total;
        }

        // The multipliers add up to the caps' prices, which change as the caps move. The level's unit
        // follows them, by half as much, so that their sum stays near 1.
        let factor = (1.0 / total.sqrt()).clamp(1.0 / MOST_MAGNIFIED, MOST_MAGNIFIED);
        conditions.update_multipliers(factor);
        self.planes.magnify(factor);
        self.position.level *= factor;
        Ok(())
    }

    /// Adds the plane at these caps, and returns their worth.
    fn touch(&mut self, caps: &[f64], appraise: &mut Appraiser) -> Result<Option<f64>, Stop> {
        let floats: Vec<f64> = self
            .scales
            .iter()
            .zip(caps)
            .map(|(scale, &cap)| scale.float(cap))
            .collect();
        Ok(appraise(&floats)?.map(|tangent| {
            self.planes.add(&tangent, &self.scales);
            tangent.worth
        }))
    }

    /// Rounds the answers, and raises the caps to where the rounded answers need them. `None` if
    /// their sizes are too far apart for floating point.
    fn record(
        &self,
        best: &Candidate,
        tight_points: Vec<Vec<Vec<f64>>>,
        monitor: &Monitor,
    ) -> Result<Option<Fit>, Stop> {
        let mut proved = best.caps.clone();
        let mut proofs = Vec::new();
        for (cell, answers) in self.cells.iter().zip(&best.answers) {
            let rounded = cell.rounded(answers);
            for (place, excess) in cell
                .excesses(&rounded, &best.caps, monitor)?
                .into_iter()
                .enumerate()
            {
                if !excess.is_finite() {
                    return Ok(None);
                }
                if excess > 0.0 {
                    cell.meet(
                        place / cell.lines,
                        place % cell.lines,
                        excess,
                        &best.caps,
                        &mut proved,
                    );
                }
            }
            proofs.push(cell.record(&rounded, &self.scales));
        }

        let by_type = self
            .scales
            .iter()
            .zip(proved)
            .zip(self.cells[0].piece.game.payoffs());
        Ok(Some(Fit {
            caps: by_type
                .map(|((scale, cap), payoff)| scale.payoff_above(cap, payoff))
                .collect(),
            worth: best.worth,
            proofs,
            simplex: self.cells[0].simplex,
            tight_points,
        }))
    }

    /// The mean vertices of the conditions that hold the caps up most.
    fn tight_points(&self, cell: &Cell, mut active: Vec<Active>) -> Vec<Vec<f64>> {
        active.sort_by(|first, second| second.force.total_cmp(&first.force));
        let point = |condition: &Active| {
            let mut point = vec![0.0; cell.vertices];
            for member in cell.multisets.members(condition.multiset) {
                let vertex = member.vertex as usize;
                point[vertex] += match cell.simplex {
                    Simplex::Types => 1.0 / self.scales[vertex].unit(),
                    Simplex::Columns => 1.0,
                };
            }
            let total: f64 = point.iter().sum();
            point.iter().map(|share| share / total).collect()
        };
        active
            .iter()
            .take(STARTS_PER_TYPE * self.scales.len())
            .map(point)
            .collect()
    }
}
