//! The `solve` command.

use serde::Serialize;

use super::output::{Output, print_json, print_lines, table, warn};
use super::supervise::Supervisor;
use super::{Exit, arguments};
use crate::report::{self, words};
use crate::{Class, Rational, Result, Solution, solve};

pub fn run(arguments: arguments::Solve) -> Result<Exit> {
    let supervisor = Supervisor::new(arguments.problem.precision.time_limit);
    let [certificate, page] = Output::open_all(
        [&arguments.certificate, &arguments.report],
        &arguments.game.files,
    )?;
    let (files, problem) = (arguments.game, arguments.problem);
    let solution = supervisor.solve(move |monitor| {
        let game = files.read()?;
        solve(
            &game,
            &problem
                .options(&game, files.reading.normalize_prior)?
                .monitor(monitor),
        )
    })?;
    certificate.map_or(Ok(()), |file| {
        file.finish(&solution.certificate().to_json())
    })?;
    let saved = arguments.certificate.map(|path| path.display().to_string());
    if let Some(file) = page {
        file.finish(&report::solution_page(&solution, saved.as_deref(), || {
            supervisor.must_stop()
        })?)?;
    }
    if !solution.is_complete() {
        warn(format_args!(
            "{}; these are the best certified bounds",
            supervisor.why_incomplete()
        ));
    }
    if arguments.json {
        print_json(&json(&solution))
    } else {
        print_lines(&text(&solution, saved))
    }?;
    Ok(Exit::unless_stopped(solution.is_complete()))
}

fn json(solution: &Solution) -> impl Serialize {
    #[derive(Serialize)]
    struct Type<'a> {
        name: String,
        profile: Vec<Vec<Rational>>,
        opponent_value: &'a Rational,
        learner_value: &'a Rational,
    }
    #[derive(Serialize)]
    struct Answer<'a> {
        class: Class,
        objective: String,
        lower: &'a Rational,
        upper: &'a Rational,
        exact: bool,
        no_swap_regret: &'a Rational,
        types: Vec<Type<'a>>,
    }
    let describe = |index: usize| Type {
        name: solution.game().type_name(index),
        profile: solution.profiles()[index].to_rows(),
        opponent_value: &solution.opponent_values()[index],
        learner_value: &solution.learner_values()[index],
    };
    Answer {
        class: solution.class(),
        objective: solution.objective().to_string(),
        lower: solution.lower(),
        upper: solution.upper(),
        exact: solution.is_exact(),
        no_swap_regret: solution.no_swap_regret(),
        types: (0..solution.game().types()).map(describe).collect(),
    }
}

fn text(solution: &Solution, saved: Option<String>) -> Vec<String> {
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
    let figures: Vec<_> = words::figures(solution)
        .into_iter()
        .map(|(name, value)| vec![name.to_owned(), value])
        .collect();
    lines.extend(table("", &figures));
    for (index, profile) in solution.profiles().iter().enumerate() {
        lines.extend([String::new(), words::type_heading(solution, index)]);
        let mut rows = vec![
            vec![
                "learner earns".into(),
                solution.learner_values()[index].to_readable(),
            ],
            vec![
                "opponent earns".into(),
                solution.opponent_values()[index].to_readable(),
            ],
        ];
        rows.extend(profile.support().map(|(row, column, share)| {
            vec![
                format!("share of {}", words::cell(game, row, column)),
                share.to_readable(),
            ]
        }));
        lines.extend(table("  ", &rows));
    }
    let kept = saved.map_or_else(
        || "--certificate FILE saves it".into(),
        |path| format!("it is saved in {path}"),
    );
    lines.extend([
        String::new(),
        format!("The checker accepted the certificate; {kept}."),
    ]);
    lines
}
