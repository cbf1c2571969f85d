//! Tables of numbers that end in totals, or in other summaries.

use crate::base::number::Rational;
use crate::base::{Diagnostic, Setting, quoted};
use crate::format::assemble::{Axis, Source};
use crate::game::Matrix;

/// A last row or column with such a label is hardly an action.
const TOTALS: [&str; 4] = ["total", "totals", "sum", "sums"];
const MEANS: [&str; 4] = ["mean", "average", "avg", "expected"];
/// These also name actions, so the numbers must look like a summary too. `All` is pandas' margin.
const MARGINS: [&str; 13] = [
    "all", "overall", "margin", "marginal", "min", "minimum", "minima", "max", "maximum", "maxima",
    "median", "worst", "best",
];
/// With no such label, this many sums that are not 0 are unlikely to be chance.
const CONVINCING_SUMS: usize = 4;

/// The matrices, turned so that the axis is that of their rows.
fn along(source: &Source, axis: Axis) -> impl Iterator<Item = Matrix> {
    let matrices = [&source.first].into_iter().chain(&source.second);
    matrices.map(move |matrix| match axis {
        Axis::Rows => matrix.clone(),
        Axis::Columns => matrix.transposed(),
    })
}

/// How a last row may sum up those above it.
#[derive(Clone, Copy)]
enum Summary {
    Sum,
    Mean,
    /// Anything from the least to the largest, as a median or a weighted mean is.
    Within,
}

/// If the last row is that summary of those above, how many of its entries are not 0.
fn summarises(matrix: &Matrix, summary: Summary) -> Option<usize> {
    let last = matrix.rows().checked_sub(1).filter(|last| *last > 0)?;
    let mut nonzero = 0;
    for column in 0..matrix.columns() {
        let total = matrix.get(last, column);
        let above = || (0..last).map(|row| matrix.get(row, column));
        let wanted = match summary {
            Summary::Sum => above().sum(),
            Summary::Mean => above().sum::<Rational>() / Rational::from(last),
            Summary::Within => total.clone().clamp(above().min()?, above().max()?),
        };
        // A workbook adds in floating point. This only chooses the words of a warning, or whether
        // a line that is labelled as a total is one.
        let error = (wanted - &total).abs();
        if error * Rational::from(1_000_000_000_000u64) > matrix.max().abs().max(matrix.min().abs())
        {
            return None;
        }
        // A constant column is its own mean.
        let is_constant = matches!(summary, Summary::Mean) && above().all(|entry| entry == total);
        nonzero += usize::from(!total.is_zero() && !is_constant);
    }
    Some(nonzero)
}

fn all_summarise(sources: &[Source], axis: Axis, summary: Summary) -> Option<usize> {
    let matrices = sources.iter().flat_map(|source| along(source, axis));
    matrices.map(|matrix| summarises(&matrix, summary)).sum()
}

pub(super) fn is_named(label: &str, words: &[&str]) -> bool {
    let mut parts = label.split(|character: char| !character.is_alphabetic());
    parts.any(|part| words.iter().any(|word| part.eq_ignore_ascii_case(word)))
}

/// Leaves out each last row and column that is labelled as a total and is one, with a warning.
/// `answer` is what the user has said of totals.
pub(super) fn settle_totals(
    sources: &mut [Source],
    answer: Option<bool>,
    warnings: &mut Vec<Diagnostic>,
) {
    if answer == Some(false) {
        return;
    }
    let totals = [Axis::Rows, Axis::Columns].map(|axis| Totals::find(sources, axis));

    // If neither axis shows a sign, a yes means both.
    let shows_sign = |totals: &Totals| totals.doubt.is_some();
    let none_shows = !totals.iter().any(shows_sign);
    for totals in totals {
        let Totals { axis, .. } = totals;
        for (source, is_proved) in sources.iter_mut().zip(&totals.proved) {
            let is_told = answer == Some(true) && (none_shows || shows_sign(&totals));
            if *is_proved || is_told {
                source.drop_last(axis);
            }
        }
        warnings.extend(totals.doubt.filter(|_| answer.is_none()));

        // A total may follow a mean, or a row's largest payoff its least.
        if answer.is_none() && totals.proved.contains(&true) {
            let next = Totals::find(sources, axis);
            warnings.extend(next.doubt.filter(|_| !next.proved.contains(&true)));
        }
        while answer == Some(true) && Totals::find(sources, axis).is_evident {
            for source in sources.iter_mut() {
                source.drop_last(axis);
            }
        }
    }
}

struct Totals {
    axis: Axis,
    /// By source: whether both the label and the sums say so.
    proved: Vec<bool>,
    /// Whether both its label and its numbers say that it is a summary of some kind.
    is_evident: bool,
    doubt: Option<Diagnostic>,
}

impl Totals {
    fn find(sources: &[Source], axis: Axis) -> Self {
        let noun = axis.noun();
        let last_label = |source: &Source| {
            source
                .labels
                .get(axis)
                .filter(|labels| labels.len() > 1)?
                .last()
                .cloned()
        };
        let is_labelled = |source: &Source, words| {
            last_label(source).is_some_and(|label| is_named(&label, words))
        };
        let about = |source: &Source| {
            let doubt = Diagnostic::doubt_about(&source.place) + ": the last " + noun;
            match last_label(source) {
                Some(label) => doubt + ", " + quoted(&label).as_str() + ",",
                None => doubt,
            }
        };
        let kept = |source: &Source, reason: &str| {
            let doubt = about(source) + " was read as payoffs, but " + reason + "; ";
            (doubt + Setting::Totals(true) + " leaves it out").confirmed_by(Setting::Totals(false))
        };

        let is_summary = |source: &Source, summary| {
            all_summarise(std::slice::from_ref(source), axis, summary).is_some()
        };
        let fits_label = |source: &Source, words| {
            is_labelled(source, words)
                && (is_summary(source, Summary::Within) || is_summary(source, Summary::Sum))
        };

        let proved: Vec<bool> = sources
            .iter()
            .map(|source| is_labelled(source, &TOTALS) && is_summary(source, Summary::Sum))
            .collect();
        let has_summands = sources[0].count(axis) > 2;
        let is_convincing = |summary| {
            has_summands
                && all_summarise(sources, axis, summary)
                    .is_some_and(|count| count >= CONVINCING_SUMS)
        };

        let named = sources
            .iter()
            .find(|source| is_labelled(source, &TOTALS) || is_labelled(source, &MEANS));
        let all_fit = |words| sources.iter().all(|source| fits_label(source, words));
        let are_margins = all_fit(&MARGINS[..]);

        let doubt = if let Some(place) = proved.iter().position(|is_proved| *is_proved) {
            let doubt = about(&sources[place]) + " holds totals, and was left out; ";
            Some(
                (doubt + Setting::Totals(false) + " reads it as payoffs")
                    .confirmed_by(Setting::Totals(true)),
            )
        } else if let Some(source) = named {
            Some(kept(source, "its label suggests a summary"))
        } else if are_margins {
            Some(kept(
                &sources[0],
                "its label and its numbers suggest a summary",
            ))
        } else if is_convincing(Summary::Sum) {
            Some(kept(&sources[0], "it is the sum of the others"))
        } else if is_convincing(Summary::Mean) {
            Some(kept(&sources[0], "it is the mean of the others"))
        } else {
            None
        };
        Self {
            axis,
            proved,
            is_evident: are_margins || all_fit(&TOTALS) || all_fit(&MEANS),
            doubt,
        }
    }
}
