//! Judges the whole program by the end of one round: by its optimum, or else by its ray.

use super::scaled::ScaledProgram;
use super::view::View;
use super::working::Working;
use crate::lp::pivoting::{Pivoting, PivotingEnd, TOLERANCE};
use crate::lp::{Field, FloatOptimum, Floats};

// A view is a few times the size of its block's basis. A smaller one needs more rounds, and a
// larger one makes each pivot dearer.
fn columns_to_select(basic: usize) -> usize {
    3 * basic + 20
}

fn rows_to_select(basic: usize) -> usize {
    4 * basic + 10
}

/// A block's most promising columns and rows.
pub(super) struct Selection {
    pub view: View,
    /// Whether one that was out of view would change the round's outcome.
    pub matters: bool,
}

/// The same, for columns alone or rows alone.
#[derive(Default)]
struct BestCandidates {
    items: Vec<usize>,
    matters: bool,
}

pub(super) struct Survey<'a> {
    scaled: &'a ScaledProgram<'a>,
    pivoting: &'a Pivoting<Working<'a>>,
    ending: PivotingEnd,
    /// The multiplier of each row of the program.
    duals: Vec<f64>,
}

impl<'a> Survey<'a> {
    pub fn new(
        scaled: &'a ScaledProgram<'a>,
        pivoting: &'a Pivoting<Working<'a>>,
        ending: PivotingEnd,
    ) -> Self {
        debug_assert_ne!(ending, PivotingEnd::Lost);
        let working = &pivoting.working;
        let mut duals = vec![0.0; scaled.program.rows.len()];
        for slack in working
            .windows
            .iter()
            .flat_map(|window| window.rows.clone())
        {
            duals[working.number(slack)] = -pivoting.reduced[slack];
        }
        Self {
            scaled,
            pivoting,
            ending,
            duals,
        }
    }

    /// The round must have ended at an optimum.
    pub fn optimum(&self) -> FloatOptimum {
        let price = |(row, dual): (usize, &f64)| {
            let links = self.scaled.links(row).iter();
            dual * links
                .map(|(_, coefficient)| coefficient.abs())
                .fold(0.0, f64::max)
        };
        FloatOptimum {
            point: self.pivoting.working.point(&self.pivoting.values),
            objective: Floats.dot(&self.duals, &self.scaled.bounds),
            prices: self.duals.iter().enumerate().map(price).collect(),
        }
    }

    pub fn select(&self, index: usize, view: &View) -> Selection {
        let block = &self.scaled.program.blocks[index];
        let working = &self.pivoting.working;
        let in_view = working.windows[index].columns.clone();
        let basic = in_view.filter(|&column| working.basic[column]).count();

        // Only a new column can mend infeasibility, and only a new row can stop a ray.
        let columns = if view.columns.len() == block.width() {
            BestCandidates::all_of(&view.columns)
        } else if self.ending == PivotingEnd::Unbounded {
            BestCandidates::default()
        } else {
            BestCandidates::by_score(self.gains(index), &view.columns, columns_to_select(basic))
        };
        let rows = if view.rows.len() == block.rows.len() && block.width() == 0 {
            BestCandidates::all_of(&view.rows)
        } else if self.ending == PivotingEnd::Infeasible {
            BestCandidates::default()
        } else {
            BestCandidates::by_score(self.excesses(index), &view.rows, rows_to_select(basic))
        };

        Selection {
            matters: columns.matters || rows.matters,
            view: View {
                columns: columns.items,
                rows: rows.items,
            },
        }
    }

    /// Each column's place, and its reduced cost `c − yA`. For a ray of multipliers, `c` is 0.
    fn gains(&self, index: usize) -> Vec<(usize, f64)> {
        let scaled = self.scaled;
        let block = &scaled.program.blocks[index];
        let weight = if self.ending == PivotingEnd::Optimal {
            scaled.weights[index]
        } else {
            0.0
        };
        let mut gains: Vec<f64> = block.cost.float.iter().map(|cost| cost * weight).collect();

        let mut priced_rows = block.rows.clone();
        priced_rows.retain(|&row| self.duals[row] != 0.0);
        Floats.subtract_all(&mut gains, &priced_rows, |row| {
            let line = &scaled.program.rows[row].line;
            (self.duals[row] * scaled.scales[row], &line.float)
        });
        gains.into_iter().enumerate().collect()
    }

    /// Each row's number, and its excess `a·x − b`. For a ray of values, `b` is 0.
    fn excesses(&self, index: usize) -> Vec<(usize, f64)> {
        let scaled = self.scaled;
        let block = &scaled.program.blocks[index];
        let Pivoting {
            working, values, ..
        } = self.pivoting;

        let support = working.support(index, values);

        let excess = |row: usize| {
            let line = &scaled.program.rows[row].line.float;
            let links = scaled.links(row).iter();
            let own: f64 = support
                .iter()
                .map(|&(place, value)| line[place] * value)
                .sum();
            let linked: f64 = links.map(|&(link, entry)| entry * values[link]).sum();
            let bound = if self.ending == PivotingEnd::Optimal {
                scaled.bounds[row]
            } else {
                0.0
            };
            own * scaled.scales[row] + linked - bound
        };
        block.rows.iter().map(|&row| (row, excess(row))).collect()
    }
}

impl BestCandidates {
    fn all_of(in_view: &[usize]) -> Self {
        Self {
            items: in_view.to_vec(),
            matters: false,
        }
    }

    /// The `count` items with the highest scores. One matters if it is out of view and its score is
    /// positive.
    fn by_score(mut scores: Vec<(usize, f64)>, in_view: &[usize], count: usize) -> Self {
        if scores.len() > count {
            scores.select_nth_unstable_by(count, |(item, score), (other, other_score)| {
                other_score.total_cmp(score).then(item.cmp(other))
            });
            scores.truncate(count);
        }
        let is_new = |item| in_view.binary_search(item).is_err();
        Self {
            matters: scores
                .iter()
                .any(|(item, score)| *score > TOLERANCE && is_new(item)),
            items: scores.iter().map(|(item, _)| *item).collect(),
        }
    }
}
