//! The `solve` command.

use serde::Serialize;

use super::files::Files;
use super::output::{print_json, print_lines, table};
use super::{Exit, arguments, progress, stopping};
use crate::report::words::{self, row};
use crate::{Class, Rational, Result, Solution, Status, report, solve};

pub fn run(arguments: &arguments::Solve) -> Result<Exit> {
    let monitor = &stopping::start(arguments.problem.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let certificate = files.output(&arguments.certificate)?;
    let page = files.output(&arguments.report)?;

    let game = arguments.game.read(monitor)?;
    let options = arguments
        .problem
        .options(&game, &arguments.game.reading, monitor)?;
    let solution = progress::showing(monitor, || solve(&game, &options))?;

    let saved = arguments
        .certificate
        .as_ref()
        .map(|path| path.display().to_string());
    if let Some(file) = certificate {
        file.finish(&solution.certificate().to_json())?;
    }
    if let Some(file) = page {
        file.finish(&report::solution_page(
            &solution,
            saved.as_deref(),
            monitor,
        )?)?;
    }

    stopping::explain(
        solution.status(),
        solution.failure(),
        "these are the best certified bounds",
    );
    if arguments.json {
        print_json(&Answer::of(&solution))?;
    } else {
        print_lines(&text(&solution, saved.as_deref()))?;
    }
    Ok(solution.status().into())
}

#[derive(Serialize)]
struct Answer<'a> {
    class: Class,
    objective: String,
    lower: &'a Rational,
    upper: &'a Rational,
    exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    no_swap_regret: &'a Rational,
    types: Vec<TypeAnswer<'a>>,
}

#[derive(Serialize)]
struct TypeAnswer<'a> {
    name: String,
    profile: &'a crate::Profile,
    opponent_value: &'a Rational,
    learner_value: &'a Rational,
}

impl<'a> Answer<'a> {
    fn of(solution: &'a Solution) -> Self {
        let describe = |index: usize| TypeAnswer {
            name: solution.game().type_name(index),
            profile: &solution.profiles()[index],
            opponent_value: &solution.opponent_values()[index],
            learner_value: &solution.learner_values()[index],
        };
        Self {
            class: solution.class(),
            objective: solution.objective().to_string(),
            lower: solution.lower(),
            upper: solution.upper(),
            exact: solution.is_exact(),
            status: stopping::unless_complete(solution.status()),
            no_swap_regret: solution.no_swap_regret(),
            types: (0..solution.game().types()).map(describe).collect(),
        }
    }
}

/// `saved` is where the certificate went.
fn text(solution: &Solution, saved: Option<&str>) -> Vec<String> {
    let game = solution.game();
    let mut lines = vec![
        words::heading(game),
        format!(
            "Class {}, objective {}",
            solution.class(),
            solution.objective()
        ),
        String::new(),
    ];
    lines.extend(table("", &words::figures(solution)));

    for (index, profile) in solution.profiles().iter().enumerate() {
        let mut rows = vec![
            row(
                "learner earns",
                solution.learner_values()[index].to_readable(),
            ),
            row(
                "opponent earns",
                solution.opponent_values()[index].to_readable(),
            ),
        ];
        for (action, column, share) in profile.support() {
            let cell = words::cell(game, action, column);
            rows.push(row(format!("share of {cell}"), share.to_readable()));
        }
        lines.extend([String::new(), words::type_heading(solution, index)]);
        lines.extend(table("  ", &rows));
    }

    let kept = match saved {
        Some(path) => format!("it is saved in {path}"),
        None => "--certificate FILE saves it".into(),
    };
    lines.extend([
        String::new(),
        format!("The checker accepted the certificate; {kept}."),
    ]);
    lines
}
