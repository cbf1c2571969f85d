//! Settles what the evidence leaves open, by all the tables of a game together.

use super::cell::CellKind;
use super::evidence::{Border, Evidence};
use super::grid::Dialect;
use super::layout::Layout;
use crate::base::{Cells, Diagnosed, Diagnostic, Setting, quoted};
use crate::format::marks::has_thousands;

/// The question that is put to each table's first line, or to its first column.
pub(super) struct BorderQuestion {
    /// What the edge is, if it holds names.
    pub names: &'static str,
    pub setting: fn(bool) -> Setting,
    /// What that setting says, if it is given.
    pub answer: Option<bool>,
}

impl BorderQuestion {
    /// Whether each edge holds names. `place` is what a message calls one.
    pub fn settle(
        &self,
        mut edges: Vec<Border>,
        place: impl Fn(usize) -> String,
        are_identical: bool,
        warnings: &mut Vec<Diagnostic>,
    ) -> Diagnosed<Vec<bool>> {
        let Self { names, setting, .. } = *self;
        if let Some(answer) = self.answer {
            return Ok(vec![answer; edges.len()]);
        }
        weigh_shared_edges(&mut edges, are_identical);

        let tally = Sizes::of(&edges);
        let mut answers = Vec::with_capacity(edges.len());
        let mut warning = None;
        for (table, edge) in edges.iter().enumerate() {
            if let Evidence::Unsettled(reason) = edge.evidence {
                let readings =
                    format!(" may be {names} or faulty payoffs, since {reason}; mend it, or give ");
                return Err(Diagnostic::doubt_about(place(table))
                    + readings.as_str()
                    + setting(true));
            }

            let BorderVerdict { holds_names, doubt } = tally.verdict(edge);
            answers.push(holds_names);
            if let Some(reason) = doubt {
                warning.get_or_insert_with(|| self.doubt(place(table), holds_names, reason));
            }
        }
        warnings.extend(warning);
        Ok(answers)
    }

    fn doubt(&self, place: String, holds_names: bool, reason: &str) -> Diagnostic {
        let Self { names, setting, .. } = *self;
        let (reading, other) = if holds_names {
            (
                format!(" was read as {names}, which is not certain, since {reason}; "),
                " reads it as payoffs",
            )
        } else {
            (
                format!(" was read as payoffs, but may be {names}, since {reason}; "),
                " or an empty corner cell reads it so",
            )
        };
        let doubt =
            Diagnostic::doubt_about(place) + reading.as_str() + setting(!holds_names) + other;
        doubt.confirmed_by(setting(holds_names))
    }
}

/// Names are the same in every table, and payoffs seldom are.
fn weigh_shared_edges(edges: &mut [Border], are_identical: bool) {
    let texts = |edge: &Border| -> Vec<Box<str>> {
        edge.entries.iter().map(|cell| cell.text.clone()).collect()
    };
    let sorted = |edge: &Border| {
        let mut texts = texts(edge);
        texts.sort_unstable();
        texts
    };
    let [first, others @ ..] = &*edges else {
        return;
    };
    if others.is_empty() || !first.can_be_names || !first.are_distinct_numbers() {
        return;
    }

    // Common interests and constant sums also repeat payoffs, so then they must look like names too.
    let is_same = others.iter().all(|edge| texts(edge) == texts(first));
    let is_shared = if is_same && !are_identical {
        true
    } else {
        let is_reordered = others.iter().all(|edge| sorted(edge) == sorted(first));
        is_reordered && edges.iter().any(|edge| edge.is_rising() && !edge.recurs())
    };

    for edge in edges.iter_mut().filter(|_| is_shared) {
        edge.evidence = match edge.evidence {
            Evidence::Payoffs => Evidence::LikelyPayoffs("every table has the same numbers there"),
            Evidence::LikelyNames(_) if edge.has_corner_for_names => Evidence::Names,
            other => other,
        };
    }
}

struct BorderVerdict {
    holds_names: bool,
    doubt: Option<&'static str>,
}

/// How many lines or columns of payoffs the tables have. It must be the same for all.
struct Sizes {
    /// The size of the first table that leaves no doubt.
    certain: Option<usize>,
    /// The size of the first table that is likely to have names.
    likely: Option<usize>,
}

impl Sizes {
    fn of(edges: &[Border]) -> Self {
        let size_if = |evidence: fn(Evidence) -> bool, names: usize| {
            edges
                .iter()
                .find(|edge| evidence(edge.evidence))
                .map(|edge| edge.count - names)
        };
        Self {
            certain: size_if(|evidence| evidence == Evidence::Names, 1)
                .or(size_if(|evidence| evidence == Evidence::Payoffs, 0)),
            likely: size_if(|evidence| matches!(evidence, Evidence::LikelyNames(_)), 1),
        }
    }

    fn verdict(&self, edge: &Border) -> BorderVerdict {
        let needs_names = |size: Option<usize>| size == Some(edge.count - 1);
        let (holds_names, doubt) = match edge.evidence {
            Evidence::Names => (true, None),
            Evidence::Payoffs | Evidence::Unsettled(_) => (false, None),
            Evidence::LikelyNames(_) if needs_names(self.certain) => (true, None),
            Evidence::LikelyNames(reason) => (true, Some(reason)),
            Evidence::LikelyPayoffs(_) if needs_names(self.certain.or(self.likely)) => {
                (true, Some("only then do the tables have one size"))
            }
            Evidence::LikelyPayoffs(_) if self.certain.is_some() => (false, None),
            Evidence::LikelyPayoffs(reason) => (false, Some(reason)),
        };
        BorderVerdict { holds_names, doubt }
    }
}

/// What a table's payoffs are, if any of them shows it. A mixture is refused later, at its odd cell.
fn evident_cells(layout: &Layout) -> Option<Cells> {
    let count = |kind| {
        layout
            .payoffs()
            .filter(|(_, cell)| cell.kind == kind)
            .count()
    };
    match (count(CellKind::Number), count(CellKind::Pair)) {
        (0, 0) => None,
        (numbers, pairs) if numbers >= pairs => Some(Cells::Numbers),
        _ => Some(Cells::Pairs),
    }
}

/// Whether each table holds numbers or pairs. `needs_pairs` says that numbers would make no game.
pub(super) fn settle_cells(
    layouts: &[Layout],
    needs_pairs: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Cells> {
    let evident: Vec<Option<Cells>> = layouts.iter().map(evident_cells).collect();
    let fallback = match evident.iter().flatten().next() {
        Some(cells) => *cells,
        None => guess_cells(layouts, needs_pairs, warnings),
    };
    evident
        .into_iter()
        .map(|cells| cells.unwrap_or(fallback))
        .collect()
}

/// Every payoff is like `3,1` or `(1,500)`.
fn guess_cells(layouts: &[Layout], needs_pairs: bool, warnings: &mut Vec<Diagnostic>) -> Cells {
    let layout = &layouts[0];
    let Some((_, cell)) = layout.payoffs().find(|(_, cell)| cell.is_payoff()) else {
        return Cells::Numbers;
    };
    let mut guess = |cells: Cells, reading: &str, otherwise: &str| {
        let other = match cells {
            Cells::Numbers => Cells::Pairs,
            Cells::Pairs => Cells::Numbers,
        };
        let reading = format!(
            ": cells like {} were read as {reading}; ",
            quoted(&cell.text)
        );
        let doubt = Diagnostic::doubt_about(layout.place)
            + reading.as_str()
            + Setting::Cells(other)
            + otherwise;
        warnings.push(doubt.confirmed_by(Setting::Cells(cells)));
        cells
    };

    if layout.payoffs().any(|(_, cell)| cell.text.starts_with('(')) {
        return guess(
            Cells::Pairs,
            "pairs, but may be negative numbers",
            " reads them so",
        );
    }
    // In LaTeX's mathematics, a bare comma separates.
    if layout.dialect == Dialect::Latex
        && !layout.payoffs().any(|(_, cell)| has_thousands(&cell.text))
    {
        return Cells::Pairs;
    }
    if needs_pairs {
        return guess(
            Cells::Pairs,
            "pairs, since one matrix of numbers is no game",
            " reads them as numbers",
        );
    }

    // Semicolons are there to free the comma for decimals. And as pairs, the tables would disagree
    // on the learner's payoffs.
    let firsts = |layout: &Layout| {
        let firsts = layout.payoffs().filter_map(|(_, cell)| cell.halves());
        let mut firsts: Vec<String> = firsts.map(|[first, _]| first.into()).collect();
        // The columns may be in another order.
        firsts.sort_unstable();
        firsts
    };
    let disagree = layouts.iter().any(|other| firsts(other) != firsts(layout));
    if layout.dialect != Dialect::Delimiter(b';') || !disagree {
        return guess(
            Cells::Numbers,
            "numbers, but may be pairs",
            " reads them so",
        );
    }
    Cells::Numbers
}
