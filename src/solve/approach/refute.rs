//! Looks for cuts, by climbing from the corners of the weightings and from earlier peaks.

use super::climb::Peak;
use super::cut::Cut;
use super::violation::{NOISE, Violation};
use crate::base::Stop;
use crate::base::number::{proportions, round_weights};
use crate::base::parallel::{self, Load};
use crate::game::Game;

/// Two peaks nearer than 1/100 are taken for the same one. This is the square of that.
const SAME_PEAK: f64 = 1e-4;
/// About how often a climb, and the making of a cut, read the tables.
const READS_PER_CLIMB: usize = 20;
const READS_PER_CUT: usize = 100;
/// A start only has to be near its peak.
const START_PRECISION: i64 = 30;

/// With fewer climbs than this, a crowd needs more rounds of cuts, which cost far more.
const FEWEST_CORNERS: usize = 32;

/// How many types the climbs count with. Beyond one for each cell, more lead to the same peaks.
fn telling_types(game: &Game) -> usize {
    game.types().min(game.learner().cells().max(FEWEST_CORNERS))
}

/// About one cut per type binds at the optimum, and the rest are peaks that may come to.
fn peaks_to_remember(types: usize) -> usize {
    16 + 2 * types
}

/// Each is dear, so there are fewer. A cover finds whatever they miss.
fn exact_climbs(types: usize) -> usize {
    8 + 2 * types
}

/// How a peak becomes a cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Finish {
    /// With numbers as short as may be.
    Short,
    /// After an exact turn of each side, which can land on a corner of the valid caps.
    AtVertex,
}

#[derive(Default)]
pub(super) struct Refuter {
    /// The weightings of the highest peaks so far. They move little when the caps do.
    remembered: Vec<Vec<f64>>,
}

/// Some types alone, and then all alike.
fn fixed_starts(game: &Game) -> Vec<Vec<f64>> {
    let types = game.types();
    let corners = telling_types(game);
    let mut starts = vec![vec![0.0; types]; corners];
    for (number, start) in starts.iter_mut().enumerate() {
        start[number * types / corners] = 1.0;
    }
    starts.push(vec![1.0 / types as f64; types]);
    starts
}

impl Refuter {
    pub fn remember(&mut self, h: Vec<f64>) {
        self.remembered.push(h);
    }

    /// Cuts that remove the caps. If it finds none, they may still be invalid.
    pub fn cuts(&mut self, violation: &Violation, finish: Finish) -> Result<Vec<Cut>, Stop> {
        if violation.effort.guided {
            self.guided_cuts(violation, finish)
        } else {
            Ok(self.exact_cut(violation, finish)?.into_iter().collect())
        }
    }

    fn guided_cuts(&mut self, violation: &Violation, finish: Finish) -> Result<Vec<Cut>, Stop> {
        let types = telling_types(violation.piece.game);
        let entries = violation.float.excess.len();

        let mut starts = fixed_starts(violation.piece.game);

        starts.append(&mut self.remembered);
        let load = Load::NumbersEach(READS_PER_CLIMB * entries);
        let peaks = parallel::try_map(starts.len(), load, |start| {
            violation.effort.poll()?;
            violation.climb(starts[start].clone())
        })?;
        let mut peaks = highest_distinct(
            peaks.into_iter().flatten().collect(),
            peaks_to_remember(types),
        );
        self.remembered = peaks.iter().map(|peak| peak.h.clone()).collect();

        peaks.retain(|peak| peak.violation > -NOISE);
        peaks.truncate(types);
        let load = Load::NumbersEach(READS_PER_CUT * entries);
        let cuts = parallel::try_map(peaks.len(), load, |peak| {
            cut_near(violation, &peaks[peak], finish)
        })?;
        Ok(cuts.into_iter().flatten().collect())
    }

    /// Stops at the first cut, and starts from there the next time.
    fn exact_cut(&mut self, violation: &Violation, finish: Finish) -> Result<Option<Cut>, Stop> {
        let types = telling_types(violation.piece.game);
        let fixed = fixed_starts(violation.piece.game);
        let remembered = self.remembered.iter().enumerate().rev();
        let remembered = remembered.map(|(place, start)| (Some(place), start));
        let starts = remembered.chain(fixed.iter().rev().map(|start| (None, start)));

        for (place, start) in starts.take(exact_climbs(types)) {
            let mut point = violation.exact_climb(round_weights(start, START_PRECISION))?;
            if !point.violation.is_positive() {
                continue;
            }

            if let Some(place) = place {
                self.remembered.remove(place);
            }
            self.remember(proportions(&point.h));
            if finish == Finish::AtVertex {
                point = violation.exact_turn(&point)?;
            }
            return Ok(Cut::at(violation.piece, point));
        }
        Ok(None)
    }
}

/// At most `count` peaks, highest first.
fn highest_distinct(mut peaks: Vec<Peak>, count: usize) -> Vec<Peak> {
    let squared_distance = |first: &Peak, second: &Peak| {
        let pairs = first.h.iter().zip(&second.h);
        pairs.map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
    };

    peaks.sort_by(|a, b| b.violation.total_cmp(&a.violation));
    let mut distinct: Vec<Peak> = Vec::new();
    for peak in peaks {
        if distinct.len() == count {
            break;
        }
        if !distinct
            .iter()
            .any(|higher| squared_distance(&peak, higher) < SAME_PEAK)
        {
            distinct.push(peak);
        }
    }
    distinct
}

pub(super) fn cut_near(
    violation: &Violation,
    peak: &Peak,
    finish: Finish,
) -> Result<Option<Cut>, Stop> {
    let h = violation.shorten(peak)?;
    let point = match finish {
        Finish::AtVertex => violation.exact_turn(&violation.exact_point(h)?)?,
        Finish::Short if peak.violation <= NOISE => violation.exact_climb(h)?,
        Finish::Short => violation.exact_point(h)?,
    };
    Ok(Cut::at(violation.piece, point))
}
