//! An answer as one `tabular` with nothing around it, for a float whose caption the user writes. What the
//! figures assume stands in comments above it.

use super::{CHARACTERS, SIGNATURE, escape, rounded, tabular};
use crate::answer::{CertifiedBounds, Commitment, Comparison, Evaluation, Standing};
use crate::base::FrontEnd;
use crate::base::number::Rational;
use crate::check::inert;
use crate::report::{subscript, words};

impl Commitment {
    /// What `--latex-table` saves: a bare `tabular` of what both sides earn from each type's profile, and of
    /// the optimum.
    pub fn latex_table(&self) -> String {
        let solution = self.solution();
        let game = solution.game();
        let by_type = |index: usize| {
            vec![
                escape(&game.type_name(index)),
                rounded(&solution.opponent_values()[index]),
                rounded(&solution.learner_values()[index]),
            ]
        };
        let mut rows: Vec<Vec<String>> = (0..game.types()).map(by_type).collect();

        let name = match (solution.is_playable(), solution.spite()) {
            (false, _) => "Best menu, not playable",
            (true, None) => "Optimal value",
            (true, Some(_)) => "Best against spiteful types",
        };
        rows.push(vec![
            name.into(),
            String::new(),
            interval(solution.lower(), solution.upper()),
        ]);

        let mut comments = vec![format!(
            "Class {}, objective {}.",
            solution.class(),
            solution.objective()
        )];
        comments.extend(CertifiedBounds::of(solution).assumptions(game.columns(), ""));
        file(
            &comments,
            "lrr",
            &["Type", "It earns", "Learner earns"],
            &rows,
        )
    }
}

impl Comparison {
    /// What `--latex-table` saves: the rows as a bare `tabular`.
    pub fn latex_table(&self) -> String {
        let row = |standing: &Standing| {
            let mut name = subscript::in_latex(&subscript::marked(standing.contender.title()));
            if !standing.playable {
                name += " (not playable)";
            }
            let bounds = standing.bounds.as_ref();
            let value = bounds.map_or("no answer".into(), |bounds| {
                interval(&bounds.lower, &bounds.upper)
            });
            vec![
                name,
                value,
                if standing.certified { "yes" } else { "no" }.into(),
            ]
        };
        let rows: Vec<Vec<String>> = self.in_order().map(row).collect();
        let comments = [vec![self.lead()], self.remarks()].concat();
        file(&comments, "lrc", &["Learner", "Earns", "Certified"], &rows)
    }
}

impl Evaluation {
    /// What `--latex-table` saves: each type's figures and the objective, as a bare `tabular`.
    pub fn latex_table(&self) -> String {
        // A figure that is only a bound says so itself, since no sentence stands beside it.
        let earned = |least: &Rational, most: &Rational, is_exact: bool| {
            if is_exact {
                return [least, most].map(rounded);
            }
            [
                format!("$\\ge {}$", words::rounded_down(least)),
                format!("$\\le {}$", words::rounded_up(most)),
            ]
        };

        let mut rows = Vec::new();
        for (index, takings) in self.by_type.iter().enumerate() {
            let mut row = vec![escape(&self.game.type_name(index))];
            match takings {
                Some(takings) => {
                    row.push(interval(
                        &takings.opponent_value,
                        &takings.opponent_value_at_most,
                    ));
                    row.extend(earned(
                        &takings.least,
                        &takings.most,
                        self.menu.exact().is_some(),
                    ));
                }
                None => row.push("not done".into()),
            }
            rows.push(row);
        }
        let all = ["Objective".into(), String::new()];
        rows.push([all, earned(&self.least, &self.most, self.is_exact())].concat());

        let mut comments = self.question().to_vec();
        comments.push(format!(
            "The objective is what the learner earns {}.",
            words::across_types(&self.objective)
        ));
        comments.extend(self.remarks(FrontEnd::Shell));
        file(
            &comments,
            "lrrr",
            &["Type", "Its best", "Learner's least", "Learner's most"],
            &rows,
        )
    }
}

/// A value, or two bounds on it in few digits.
fn interval(lower: &Rational, upper: &Rational) -> String {
    if lower == upper {
        return rounded(lower);
    }
    let [lower, upper] = words::rounded_outward(lower, upper, 1);
    format!("$[{lower}, {upper}]$")
}

fn file(comments: &[String], alignment: &str, header: &[&str], rows: &[Vec<String>]) -> String {
    let header: Vec<String> = header.iter().map(|name| escape(name)).collect();
    let table = tabular(alignment, Some(&header), rows);

    let mut text = format!("{SIGNATURE}. \\input this file where a tabular may stand.\n");
    for comment in comments {
        text += &format!("% {}\n", inert::line(comment));
    }
    if table.contains("\\menusmithchar") {
        text += CHARACTERS;
    }
    text + &table
}
