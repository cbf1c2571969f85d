//! How the two bounds closed in.

use super::chart::{self, BLUE, ChartAxis, Mark, ORANGE, Series};
use crate::base::Result;
use crate::check::Class;
use crate::solve::{Solution, Stage};

/// Empty if there was only one stage.
pub fn section(solution: &Solution) -> Result<String> {
    let history = solution.history();
    if history.len() == 1 {
        return Ok(String::new());
    }

    let is_fixed = solution.class() == Class::Fixed;
    let work = ChartAxis::whole(if is_fixed { "cases" } else { "oracle calls" });
    let points = |value: fn(&Stage) -> f64| -> Vec<_> {
        let done = |stage: &Stage| {
            if is_fixed {
                stage.cells
            } else {
                stage.oracle_calls
            }
        };
        history
            .iter()
            .map(|stage| (done(stage) as f64, value(stage)))
            .collect()
    };

    let bounds = [
        Series::new(
            "upper",
            ORANGE,
            Mark::Line,
            points(|stage| stage.upper.to_f64()),
        ),
        Series::new(
            "lower",
            BLUE,
            Mark::Line,
            points(|stage| stage.lower.to_f64()),
        ),
    ];
    let mut figures = chart::figure(work, ChartAxis::linear("bound"), &bounds, "")?;

    let mut widths = points(|stage| libm::log10((&stage.upper - &stage.lower).to_f64()));
    widths.retain(|(_, logarithm)| logarithm.is_finite());
    if widths.len() > 1 {
        let widths = [
            Series::new("upper − lower", BLUE, Mark::Line, widths.clone()),
            Series::new("certified stage", BLUE, Mark::Dot, widths),
        ];
        figures += &chart::figure(work, ChartAxis::logarithmic("width"), &widths, "")?;
    }

    let whose = if solution.spite().is_some() {
        ", against spiteful types"
    } else {
        ""
    };
    Ok(format!(
        "<h2>How the bounds closed in{whose}</h2>\n<div class=\"pair\">{figures}</div>\n"
    ))
}
