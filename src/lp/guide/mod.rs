//! Guesses the optimal basis in floating point, with most rows and columns out of view.
//!
//! Each round solves the program in view, then looks at the whole program and chooses the next
//! view: the columns with the best reduced costs and the rows with the least slack. Nothing here
//! is trusted. On any trouble the guide hands over the basis it has.

mod pivoting;
mod working;

use crate::parallel::{self, Load};

use crate::lp::{Basis, Effort, Program};
use crate::monitor::Stop;
use pivoting::{Ending, Pivoting, TOLERANCE};
use working::{Scaled, View, Working, subtract_all};

/// After this many rounds nothing leaves the view, so that the rounds must end.
const FORGETFUL_ROUNDS: usize = 150;

pub(super) fn guess(program: &Program, mut basis: Basis, effort: &Effort) -> Result<Basis, Stop> {
    basis.rows.retain(|&row| row < program.rows.len());
    basis.columns.retain(|&column| column < program.columns());
    let scaled = Scaled::new(program);
    let mut views = essentials(program, &basis);
    for (view, block) in views.iter_mut().zip(&program.blocks) {
        if block.cost.len() * block.rows.len() <= 400 {
            *view = View {
                columns: (0..block.cost.len()).collect(),
                rows: block.rows.clone(),
            };
        }
    }
    let mut budget = 1000 + 100 * (program.rows.len() + program.links());
    for round in 0..10 * FORGETFUL_ROUNDS {
        let mut pivoting = Pivoting::new(Working::new(&scaled, &views, &basis), round as u64);
        let ending = pivoting.optimise(&mut budget, effort)?;
        basis = pivoting.working.basis();
        let survey = Survey::new(&scaled, &pivoting, ending);
        let look = |block: usize| survey.look(block, &views[block]);
        let looks: Vec<(View, bool)> =
            parallel::map(views.len(), Load::ProgramColumns(program.columns()), look);
        if ending == Ending::Lost || looks.iter().all(|(_, news)| !news) {
            break;
        }
        if ending == Ending::Optimal && round < FORGETFUL_ROUNDS {
            views = essentials(program, &basis);
        }
        for (view, (seen, _)) in views.iter_mut().zip(looks) {
            view.columns.extend(seen.columns);
            view.rows.extend(seen.rows);
            tidy(view);
        }
    }
    Ok(basis)
}

fn tidy(view: &mut View) {
    for list in [&mut view.columns, &mut view.rows] {
        list.sort_unstable();
        list.dedup();
    }
}

/// What every view holds: the basis, the hints and the equalities.
fn essentials(program: &Program, basis: &Basis) -> Vec<View> {
    let equalities = |rows: &[usize]| {
        rows.iter()
            .copied()
            .filter(|&row| program.rows[row].equality)
            .collect()
    };
    let mut views: Vec<View> = program
        .blocks
        .iter()
        .map(|block| View {
            columns: block.hints.clone(),
            rows: equalities(&block.rows),
        })
        .collect();
    basis
        .rows
        .iter()
        .for_each(|&row| views[program.rows[row].block].rows.push(row));
    for (block, place) in basis
        .columns
        .iter()
        .filter(|&&column| column >= program.links())
        .map(|&column| program.locate(column))
    {
        views[block].columns.push(place);
    }
    views.iter_mut().for_each(tidy);
    views
}

/// Judges the whole program by the end of one round: by its optimum, or else by its ray.
struct Survey<'a> {
    scaled: &'a Scaled<'a>,
    pivoting: &'a Pivoting<'a>,
    ending: Ending,
    /// The multiplier of each row of the program.
    duals: Vec<f64>,
}

impl<'a> Survey<'a> {
    fn new(scaled: &'a Scaled<'a>, pivoting: &'a Pivoting<'a>, ending: Ending) -> Self {
        let mut duals = vec![0.0; scaled.program.rows.len()];
        for row in pivoting
            .working
            .windows
            .iter()
            .flat_map(|window| window.rows.clone())
        {
            duals[pivoting.working.origin(row)] = -pivoting.reduced[row];
        }
        Self {
            scaled,
            pivoting,
            ending,
            duals,
        }
    }

    /// The block's most promising columns and rows, and whether one that matters is out of view.
    fn look(&self, block: usize, view: &View) -> (View, bool) {
        let whole = &self.scaled.program.blocks[block];
        let working = &self.pivoting.working;
        let basic = working.windows[block]
            .columns
            .clone()
            .filter(|&column| working.basic[column])
            .count();
        let (columns, new_columns) = match self.ending {
            _ if view.columns.len() == whole.cost.len() => (view.columns.clone(), false),
            Ending::Optimal | Ending::Infeasible => {
                best(self.gains(block), &view.columns, 3 * basic + 20)
            }
            Ending::Unbounded | Ending::Lost => (Vec::new(), false),
        };
        let (rows, new_rows) = match self.ending {
            _ if view.rows.len() == whole.rows.len() && whole.cost.len() == 0 => {
                (view.rows.clone(), false)
            }
            Ending::Optimal | Ending::Unbounded => {
                best(self.excesses(block), &view.rows, 4 * basic + 10)
            }
            Ending::Infeasible | Ending::Lost => (Vec::new(), false),
        };
        (View { columns, rows }, new_columns || new_rows)
    }

    /// Each column's reduced cost.
    fn gains(&self, index: usize) -> Vec<(usize, f64)> {
        let (scaled, block) = (self.scaled, &self.scaled.program.blocks[index]);
        let weight = if self.ending == Ending::Optimal {
            scaled.weights[index]
        } else {
            0.0
        };
        let mut gains: Vec<f64> = block.cost.float.iter().map(|cost| cost * weight).collect();
        let used: Vec<usize> = block
            .rows
            .iter()
            .copied()
            .filter(|&row| self.duals[row] != 0.0)
            .collect();
        subtract_all(&mut gains, &used, |row| {
            (
                self.duals[row] * scaled.scales[row],
                &scaled.program.rows[row].line.float,
            )
        });
        gains.into_iter().enumerate().collect()
    }

    /// How far each row's left side is above its bound.
    fn excesses(&self, index: usize) -> Vec<(usize, f64)> {
        let (scaled, block) = (self.scaled, &self.scaled.program.blocks[index]);
        let (working, values) = (&self.pivoting.working, &self.pivoting.values);
        let used = working.windows[index]
            .columns
            .clone()
            .filter(|&column| values[column] != 0.0);
        let support: Vec<(usize, f64)> = used
            .map(|column| (working.origin(column) - block.start, values[column]))
            .collect();
        let excess = |&row: &usize| {
            let line = &scaled.program.rows[row].line.float;
            let own: f64 = support
                .iter()
                .map(|&(place, value)| line[place] * value)
                .sum();
            let linked: f64 = scaled
                .links(row)
                .iter()
                .map(|&(link, value)| value * values[link])
                .sum();
            let bound = if self.ending == Ending::Optimal {
                scaled.bounds[row]
            } else {
                0.0
            };
            (row, own * scaled.scales[row] + linked - bound)
        };
        block.rows.iter().map(excess).collect()
    }
}

/// The `count` items with the highest scores, and whether one with a positive score is not in `seen`.
fn best(mut scores: Vec<(usize, f64)>, seen: &[usize], count: usize) -> (Vec<usize>, bool) {
    if scores.len() > count {
        scores.select_nth_unstable_by(count, |a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        scores.truncate(count);
    }
    let news = scores
        .iter()
        .any(|(item, score)| *score > TOLERANCE && seen.binary_search(item).is_err());
    (scores.into_iter().map(|(item, _)| item).collect(), news)
}
