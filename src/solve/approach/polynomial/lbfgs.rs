//! Nocedal's limited-memory BFGS method, with a line search that only steps back.
//!
//! It is written out here, as it must take its sums in one order on every machine.

use std::collections::VecDeque;

use super::vectors::{Lanes, add_multiple, dot, update_and_dot};
use crate::base::Stop;

/// How many steps it remembers. More gain little, and each costs two passes over the unknowns.
const MEMORY: usize = 10;
/// A step must gain this share of what its slope promises, which is Armijo's usual figure.
const SUFFICIENT_GAIN: f64 = 1e-4;
/// One that does not is shortened to this share, at most this many times.
const STEP_BACK: f32 = 0.3;
const MOST_STEPS_BACK: usize = 12;
/// A product of floats that is smaller may have underflowed.
const LEAST_CURVATURE: f32 = 1e-30;

/// A step `s`, the change `y` of the gradient along it, and `s·y`.
struct Secant {
    step: Vec<Lanes>,
    change: Vec<Lanes>,
    curvature: f32,
}

/// The two-loop recursion. It sets `step` to minus the gradient, times the inverse Hessian that the
/// secants suggest, and returns the slope along that.
fn choose_step(
    step: &mut [Lanes],
    gradient: &[Lanes],
    secants: &VecDeque<Secant>,
    inverse_curvature: f32,
) -> f32 {
    // Each pass applies the last secant's correction, and measures the next one's.
    let mut keep = 0.0;
    let mut factor = -1.0;
    let mut terms = gradient;
    let mut parts = Vec::with_capacity(secants.len());
    for secant in secants.iter().rev() {
        let part = update_and_dot(step, keep, factor, terms, &secant.step) / secant.curvature;
        parts.push(part);
        (keep, factor, terms) = (1.0, -part, &secant.change);
    }

    keep *= inverse_curvature;
    factor *= inverse_curvature;
    for (secant, part) in secants.iter().zip(parts.into_iter().rev()) {
        let back = update_and_dot(step, keep, factor, terms, &secant.change) / secant.curvature;
        (keep, factor, terms) = (1.0, part - back, &secant.step);
    }
    update_and_dot(step, keep, factor, terms, gradient)
}

/// Descends from 0 for about `samples` calls of the function, and returns the point that it reaches.
/// The function writes its gradient, and returns its value. `inverse_curvature` is a guess at the
/// inverse Hessian, which is updated.
pub(super) fn minimise(
    mut function: impl FnMut(&[Lanes], &mut [Lanes]) -> Result<f64, Stop>,
    length: usize,
    samples: usize,
    inverse_curvature: &mut f32,
) -> Result<Vec<Lanes>, Stop> {
    let zeros = || vec![Lanes::default(); length];
    let mut point = zeros();
    let mut gradient = zeros();
    let mut value = function(&point, &mut gradient)?;

    let mut secants = VecDeque::new();
    let mut step = zeros();
    let mut next_gradient = zeros();
    let mut taken = 1;
    while taken < samples {
        let slope = choose_step(&mut step, &gradient, &secants, *inverse_curvature);
        let mut share = 0.0;
        let mut has_gained = false;
        for steps_back in 0..MOST_STEPS_BACK {
            let next_share = if steps_back == 0 {
                1.0
            } else {
                share * STEP_BACK
            };
            add_multiple(&mut point, next_share - share, &step);
            share = next_share;

            let next_value = function(&point, &mut next_gradient)?;
            taken += 1;
            has_gained = next_value <= value + SUFFICIENT_GAIN * f64::from(share * slope);
            if has_gained {
                value = next_value;
                break;
            }
        }
        if !has_gained {
            add_multiple(&mut point, -share, &step);
            break;
        }

        let mut change = std::mem::replace(&mut gradient, next_gradient);
        // The secant is stretched to the whole step, which leaves the method as it is.
        let curvature = update_and_dot(&mut change, -1.0 / share, 1.0 / share, &gradient, &step);
        if curvature <= LEAST_CURVATURE {
            next_gradient = change;
            continue;
        }
        *inverse_curvature = curvature / dot(&change, &change);
        secants.push_back(Secant {
            step,
            change,
            curvature,
        });

        // The oldest secant's memory is used again.
        let oldest = (secants.len() > MEMORY)
            .then(|| secants.pop_front())
            .flatten();
        (step, next_gradient) =
            oldest.map_or_else(|| (zeros(), zeros()), |oldest| (oldest.step, oldest.change));
    }
    Ok(point)
}
