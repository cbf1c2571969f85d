//! The penalty that the panels take in single precision, against sums in doubles and their differences.

use super::cell::Cell;
use super::panel::{Panel, Point};
use super::scale::Scale;
use super::vectors::{LANES, Lanes};
use super::{Piece, Simplex};
use crate::base::Monitor;
use crate::base::number::SplitMix;
use crate::game::{Family, Game};

const STIFFNESS: f64 = 2.0;

/// Each condition's force, given its multiplier.
fn naive_forces(cell: &Cell, answers: &[Lanes], caps: &[f64], multipliers: &[f64]) -> Vec<f64> {
    let excesses = cell.excesses(answers, caps, &Monitor::default()).unwrap();
    let force = |(excess, multiplier): (f64, &f64)| (multiplier + STIFFNESS * excess).max(0.0);
    excesses.into_iter().zip(multipliers).map(force).collect()
}

fn assert_near(found: f64, wanted: f64, tolerance: f64, seed: u64) {
    assert!(
        (found - wanted).abs() <= tolerance * (1.0 + wanted.abs()),
        "seed {seed}: {found}, not {wanted}"
    );
}

#[test]
fn in_their_values_and_slopes() {
    for seed in 0..40 {
        // The sizes fall on both sides of whole registers.
        let mut random = SplitMix(seed);
        let mut up_to = |most: i64| random.between(1, most) as usize;
        let simplex = [Simplex::Types, Simplex::Columns][seed as usize % 2];
        let (types, columns) = simplex.type_and_column(up_to(4), up_to(36));
        let game = Game::generate(Family::Rivals, 2 + up_to(9), columns, types, seed).unwrap();
        let actions = game.rows() - seed as usize % 3;
        let piece = Piece {
            game: &game,
            actions: (0..actions).collect(),
            rivals: (actions..game.rows()).collect(),
        };

        let scales: Vec<Scale> = game.payoffs().iter().map(Scale::of).collect();
        let mut cell = Cell::new(&piece, simplex, &scales);
        for _ in 0..up_to(3) {
            cell.raise_degree();
        }
        let cut = up_to(cell.lines as i64);
        let ranges = [0..cut, cut..cell.lines]
            .into_iter()
            .filter(|lines| !lines.is_empty());
        let mut panels: Vec<Panel> = ranges.map(|lines| Panel::new(&cell, lines)).collect();

        // The second turn has the first one's forces for multipliers.
        let mut multipliers = vec![0.0; cell.multisets.len() * cell.lines];
        for _ in 0..2 {
            let mut weight = |place| {
                if place == 0 {
                    1.0
                } else {
                    (random.fraction() as f32 - 0.5).max(0.0)
                }
            };
            cell.answers = (0..cell.answers.len() / cell.registers())
                .flat_map(|_| {
                    Lanes::pack(
                        &(0..piece.answer_length())
                            .map(&mut weight)
                            .collect::<Vec<_>>(),
                    )
                    .collect::<Vec<_>>()
                })
                .collect();
            let short_caps: Vec<f32> = (0..types).map(|_| random.fraction() as f32 - 0.5).collect();
            let caps: Vec<f64> = short_caps.iter().map(|&cap| cap.into()).collect();
            let point = Point {
                cell: &cell,
                totals: &cell.totals(&cell.answers),
                caps: &short_caps,
                stiffness: STIFFNESS as f32,
            };
            let naive = |answers: &[Lanes], caps: &[f64]| {
                let forces = naive_forces(&cell, answers, caps, &multipliers).into_iter();
                forces.map(|force| force * force).sum::<f64>() / (2.0 * STIFFNESS)
            };
            let value: f64 = panels.iter_mut().map(|panel| panel.evaluate(point)).sum();
            assert_near(value, naive(&cell.answers, &caps), 1e-5, seed);

            const STEP: f32 = 1.0 / 8192.0;
            for weight in [0, actions - 1, piece.answer_length() - 1] {
                let mut moved = cell.answers.clone();
                moved[weight / LANES].0[weight % LANES] += STEP;
                let rise = naive(&moved, &caps) - naive(&cell.answers, &caps);
                let slope: f32 = panels
                    .iter()
                    .map(|panel| panel.slopes[weight / LANES].0[weight % LANES])
                    .sum();
                assert_near(slope.into(), rise / f64::from(STEP), 3e-2, seed);
            }
            let mut moved = caps.clone();
            moved[types - 1] += 1e-7;
            let rise = naive(&cell.answers, &moved) - naive(&cell.answers, &caps);
            assert_near(
                panels.iter().map(|panel| panel.cap_slopes[types - 1]).sum(),
                rise / 1e-7,
                1e-3,
                seed,
            );

            multipliers = naive_forces(&cell, &cell.answers, &caps, &multipliers);
            for panel in &mut panels {
                panel.update_multipliers(1.0);
            }
        }
    }
}
