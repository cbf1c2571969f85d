//! A menu that is given from inside, as the convex hull of some profiles and best responses.
//!
//! A linear function peaks on one of the parts, so no program over the whole hull is needed.

use std::collections::HashSet;

use super::regret::expect_room;
use super::responses::{Cone, Responses};
use crate::base::number::{Integer, ONE, Rational, ZERO, clear_denominators};
use crate::base::{Result, Stop};
use crate::game::{Matrix, Profile};
use crate::lp::{Basis, Effort, Line, Program, Row};

/// It has a vertex or a response, so it is never empty.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Hull {
    pub vertices: Vec<Profile>,
    pub responses: Option<Responses>,
}

/// A profile, with its place in the plane of a type's payoff and the learner's.
struct ShadowPoint {
    profile: Profile,
    paid: Rational,
    earned: Rational,
}

impl Hull {
    pub fn new(vertices: &[Profile], responses: Option<Responses>) -> Self {
        debug_assert!(!vertices.is_empty() || responses.is_some());
        // A crowd of types shares a few profiles, and each copy would be valued again and again.
        let mut seen = HashSet::new();
        let distinct = vertices.iter().filter(|vertex| seen.insert(&vertex.cells));
        Self {
            vertices: distinct.cloned().collect(),
            responses,
        }
    }

    /// A profile with the largest value under `payoff`. If there is a `tie_break`, it chooses among
    /// those.
    pub fn maximise(
        &self,
        payoff: &Matrix,
        tie_break: Option<&Matrix>,
        effort: &Effort,
    ) -> Result<Profile, Stop> {
        effort.poll()?;
        let response = self.responses.as_ref();
        let response = response.map(|all| all.maximise(payoff, tie_break, effort));
        let response = response.transpose()?;

        let candidates = self.vertices.iter().chain(&response);
        Ok(Profile::best(candidates, [payoff].into_iter().chain(tie_break)).clone())
    }

    /// The best by `reward` of the profiles whose `payoff` is at least `level`. There must be one.
    ///
    /// The hull's shadow on the plane of the two payoffs is a polygon. Two of its corners are kept
    /// on either side of the level, and each step looks for a corner beyond the chord between them.
    /// When there is none, the chord is an edge, and the answer is where it crosses the level.
    pub fn maximise_above(
        &self,
        reward: &Matrix,
        payoff: &Matrix,
        level: &Rational,
        effort: &Effort,
    ) -> Result<Profile, Stop> {
        let place = |profile: Profile| ShadowPoint {
            paid: profile.value(payoff),
            earned: profile.value(reward),
            profile,
        };

        let mut above = place(self.maximise(payoff, Some(reward), effort)?);
        debug_assert!(above.paid >= *level);
        if above.paid == *level {
            return Ok(above.profile);
        }
        let mut below = place(self.maximise(reward, None, effort)?);
        if below.paid >= *level {
            return Ok(below.profile);
        }

        loop {
            // The chord's outward normal is (rise, run), or (rise / run, 1).
            let run = &above.paid - &below.paid;
            let slope = (&below.earned - &above.earned) / &run;
            let outward = Matrix::combination([(&slope, payoff), (&Rational::ONE, reward)]);
            let corner = place(self.maximise(&outward, None, effort)?);

            if corner.profile.value(&outward) == above.profile.value(&outward) {
                let share = (level - &below.paid) / run;
                return Ok(above.profile.blend(&share, &below.profile));
            }
            if corner.paid >= *level {
                above = corner;
            } else {
                below = corner;
            }
        }
    }

    /// The least `t` for which some profile `q` of the hull has `profile(c) − q(c) ≤ t` in every
    /// cell. Both sum to 1, so it is zero just if the profile is in the hull.
    pub fn excess(&self, profile: &Profile, effort: &Effort) -> Result<Rational> {
        let mut cones = vec![Cone {
            generators: self.vertices.clone(),
            deficits: Vec::new(),
        }];
        cones.extend(self.responses.iter().flat_map(Responses::cones));
        let generators: Vec<&Profile> = cones.iter().flat_map(|cone| &cone.generators).collect();
        let width = generators.len();
        let probabilities = profile.to_rows().concat();
        let conditions: usize = cones.iter().map(|cone| cone.deficits.len()).sum();
        expect_room(probabilities.len() + conditions, width)?;

        // With the link `t` and a weight `w_g` for each generator:
        //   maximise −t   subject to   −Σ w_g g(c) − t ≤ −profile(c) for each cell c,
        //                              each cone's conditions,   Σ w = 1.
        let mut program = Program::new(vec![-ONE]);
        let block = program.add_block(&Line::constant(0, width), ZERO, Vec::new());
        program.add_row(Row::distribution(block, width));

        let mut shares = vec![vec![Rational::ZERO; width]; probabilities.len()];
        for (place, generator) in generators.iter().enumerate() {
            for (cell, weight) in &generator.cells {
                shares[*cell][place] = -Rational::ratio(weight, &generator.total);
            }
        }
        for (shares, probability) in shares.iter().zip(probabilities) {
            let (entries, scale) = clear_denominators(shares);
            let bound = -probability * Rational::whole(&scale);
            program.add_row(Row::at_most(block, &Line::new(&entries), bound).plus(0, -scale));
        }

        let mut start = 0;
        for cone in &cones {
            for deficit in &cone.deficits {
                let mut entries: Vec<Integer> = vec![ZERO; width];
                entries[start..][..deficit.len()].clone_from_slice(deficit);
                program.add_row(Row::at_most(block, &Line::new(&entries), Rational::ZERO));
            }
            start += cone.generators.len();
        }

        let optimum = program.solve(Basis::default(), effort)?.optimum();
        let point = optimum.expect("a hull is not empty").point;
        Ok(Rational::ratio(&point.links[0], &point.denominator))
    }
}
