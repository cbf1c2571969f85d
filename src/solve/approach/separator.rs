//! Looks for cuts, by local ascent from the corners of the weightings and from earlier local maxima.
//!
//! The benchmarks `general` and `crowds` would show a change in the tuned numbers here.

use super::ascent::LocalMaximum;
use super::cut::Cut;
use super::violation::{NOISE, Violation};
use crate::base::Stop;
use crate::base::number::{SplitMix, proportions, round_weights};
use crate::base::parallel::{self, Load};
use crate::game::Game;

/// Two local maxima nearer than 1/100 are taken for the same one. This is the square of that.
const SAME_MAXIMUM: f64 = 1e-4;
/// About how often an ascent, and the making of a cut, read the tables.
const READS_PER_ASCENT: usize = 20;
const READS_PER_CUT: usize = 100;
/// A start only has to be near its local maximum.
const START_PRECISION: i64 = 30;

/// About as many as the corners and the remembered maxima of a large game.
const FEW_STARTS: usize = 64;
/// Many ascents have this many entries in their tables between them, and take some tenths of a second.
const SCATTERED_ENTRIES: usize = 6_000_000;

/// With fewer ascents than this, a crowd needs more rounds of cuts, which cost far more.
const FEWEST_CORNERS: usize = 32;

/// How many types the ascents count with. Beyond one for each cell, more lead to the same local maxima.
fn telling_types(game: &Game) -> usize {
    game.types().min(game.learner().cells().max(FEWEST_CORNERS))
}

/// About one cut per type binds at the optimum, and the rest are local maxima that may come to.
fn maxima_to_remember(types: usize) -> usize {
    16 + 2 * types
}

/// How many exact ascents to make. Each is dear, so they are fewer than in floating point. A cover finds
/// whatever they miss.
fn exact_ascents(types: usize) -> usize {
    8 + 2 * types
}

/// How a local maximum becomes a cut.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CutRounding {
    /// The cut's numbers are made as short as may be.
    Short,
    /// The same, but a long mix is rounded too. The cut is then a little shallower, and far cheaper for the
    /// master program.
    Rounded,
    /// After an exact turn of each side, which can land on a corner of the valid caps.
    AtVertex,
}

#[derive(Clone, Copy)]
pub(crate) enum RandomStarts {
    Few,
    Many,
}

#[derive(Default)]
pub(super) struct Separator {
    /// The weightings of the highest local maxima so far. They move little when the caps do.
    remembered: Vec<Vec<f64>>,
    /// The seed of the next random starts.
    seed: u64,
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

impl Separator {
    pub fn remember(&mut self, h: Vec<f64>) {
        self.remembered.push(h);
    }

    /// Remembers weightings that are even on random sets of types. A cut that needs several types at
    /// once may be out of reach from each alone.
    pub fn scatter(&mut self, game: &Game, starts: RandomStarts) {
        let types = game.types();
        let count = match starts {
            RandomStarts::Few => FEW_STARTS,
            RandomStarts::Many => {
                (SCATTERED_ENTRIES / (types * game.learner().cells())).max(FEW_STARTS)
            }
        };
        let mut random = SplitMix(self.seed);
        self.seed += 1;
        for _ in 0..count {
            let size = random.between(2, types as i64);
            let mut h = vec![0.0; types];
            for _ in 0..size {
                h[random.between(0, types as i64 - 1) as usize] = 1.0;
            }
            let total: f64 = h.iter().sum();
            self.remember(h.iter().map(|weight| weight / total).collect());
        }
    }

    /// Cuts that remove the caps. If it finds none, they may still be invalid.
    pub fn cuts(&mut self, violation: &Violation, finish: CutRounding) -> Result<Vec<Cut>, Stop> {
        if violation.effort.guided {
            self.guided_cuts(violation, finish)
        } else {
            Ok(self.exact_cut(violation, finish)?.into_iter().collect())
        }
    }

    fn guided_cuts(
        &mut self,
        violation: &Violation,
        finish: CutRounding,
    ) -> Result<Vec<Cut>, Stop> {
        let types = telling_types(violation.piece.game);
        let entries = violation.float.excess.len();

        let mut starts = fixed_starts(violation.piece.game);

        starts.append(&mut self.remembered);
        let load = Load::NumbersEach(READS_PER_ASCENT * entries);
        let maxima = parallel::try_map(starts.len(), load, |start| {
            violation.effort.poll()?;
            violation.ascend(starts[start].clone())
        })?;
        let mut maxima = highest_distinct(
            maxima.into_iter().flatten().collect(),
            maxima_to_remember(types),
        );
        self.remembered = maxima.iter().map(|maximum| maximum.h.clone()).collect();

        maxima.retain(|maximum| maximum.violation > -NOISE);
        maxima.truncate(types);
        let load = Load::NumbersEach(READS_PER_CUT * entries);
        let cuts = parallel::try_map(maxima.len(), load, |maximum| {
            cut_near(violation, &maxima[maximum], finish)
        })?;
        Ok(cuts.into_iter().flatten().collect())
    }

    /// Stops at the first cut, and starts from there the next time.
    fn exact_cut(
        &mut self,
        violation: &Violation,
        finish: CutRounding,
    ) -> Result<Option<Cut>, Stop> {
        let types = telling_types(violation.piece.game);
        let fixed = fixed_starts(violation.piece.game);
        let remembered = self.remembered.iter().enumerate().rev();
        let remembered = remembered.map(|(place, start)| (Some(place), start));
        let starts = remembered.chain(fixed.iter().rev().map(|start| (None, start)));

        for (place, start) in starts.take(exact_ascents(types)) {
            let mut point = violation.exact_ascent(round_weights(start, START_PRECISION))?;
            if !point.violation.is_positive() {
                continue;
            }

            if let Some(place) = place {
                self.remembered.remove(place);
            }
            self.remember(proportions(&point.h));
            if finish == CutRounding::AtVertex {
                point = violation.exact_turn(&point)?;
            }
            return Ok(Cut::at(violation.piece, point));
        }
        Ok(None)
    }
}

/// At most `count` local maxima, highest first.
fn highest_distinct(mut maxima: Vec<LocalMaximum>, count: usize) -> Vec<LocalMaximum> {
    let squared_distance = |first: &LocalMaximum, second: &LocalMaximum| {
        let pairs = first.h.iter().zip(&second.h);
        pairs.map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
    };

    maxima.sort_by(|a, b| b.violation.total_cmp(&a.violation));
    let mut distinct: Vec<LocalMaximum> = Vec::new();
    for maximum in maxima {
        if distinct.len() == count {
            break;
        }
        if !distinct
            .iter()
            .any(|higher| squared_distance(&maximum, higher) < SAME_MAXIMUM)
        {
            distinct.push(maximum);
        }
    }
    distinct
}

pub(super) fn cut_near(
    violation: &Violation,
    maximum: &LocalMaximum,
    finish: CutRounding,
) -> Result<Option<Cut>, Stop> {
    let h = violation.shorten(maximum)?;
    let point = match finish {
        CutRounding::AtVertex => violation.exact_turn(&violation.exact_point(h)?)?,
        CutRounding::Short if maximum.violation <= NOISE => violation.exact_ascent(h)?,
        CutRounding::Short => violation.exact_point(h)?,
        CutRounding::Rounded => violation.with_short_mix(violation.exact_point(h)?)?,
    };
    Ok(Cut::at(violation.piece, point))
}
