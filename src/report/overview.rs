//! One table across the types, and the exact figures behind it.

use super::html::{element, table};
use super::words::{self, decimal, row};
use crate::answer::Explanation;
use crate::base::number::Rational;
use crate::solve::Solution;

/// `baseline` is what M_NSR earns the learner from each type, if that was worked out.
pub fn across_types(
    solution: &Solution,
    explanation: &Explanation,
    baseline: Option<&[Rational]>,
) -> String {
    let game = solution.game();
    let mut offers = vec![0; game.types()];
    for (number, type_indices) in (1..).zip(&explanation.offers) {
        for &type_index in type_indices {
            offers[type_index] = number;
        }
    }

    let hostile = explanation.hostile_ties.as_ref();
    let hostile_heading = match hostile {
        Some(hostile) if !hostile.exact => "If ties go against it, at least*",
        _ => "If ties go against it*",
    };
    let hostile = hostile.map(|hostile| &hostile.learner_values[..]);
    let describe = |index: usize| {
        let entry = |values: Option<&[Rational]>| {
            values.map_or("–".into(), |values| decimal(&values[index]))
        };
        [
            game.type_name(index),
            entry(words::sole_prior(solution)),
            offers[index].to_string(),
            entry(Some(solution.opponent_values())),
            entry(Some(solution.learner_values())),
            entry(hostile),
            entry(baseline),
        ]
    };

    let header = [
        "Type",
        "Prior",
        "Offer",
        "It earns",
        "The learner earns",
        hostile_heading,
        "Under the menu M_NSR*",
    ];
    let rows: Vec<_> = (0..game.types()).map(describe).collect();
    let note = "Types with the same offer number share a profile. * What the learner would earn; not in the certificate.";
    format!(
        "<div class=\"scroll types\">{}</div>\n{}\n",
        table(&header, &rows),
        element("small", note)
    )
}

/// Folded away, since a fraction can have thousands of digits.
pub fn exact_figures(solution: &Solution) -> String {
    let mut rows = vec![
        row("Lower bound", solution.lower()),
        row("Upper bound", solution.upper()),
    ];
    for index in 0..solution.game().types() {
        let name = solution.game().type_name(index);
        rows.push(row(
            format!("Against {name}, the learner earns"),
            &solution.learner_values()[index],
        ));
        rows.push(row(
            "and the type earns",
            &solution.opponent_values()[index],
        ));
    }
    format!(
        "<details><summary>The exact fractions</summary>\n{}</details>\n",
        table(&[], &rows)
    )
}
