//! The `solve` command.

use serde::Serialize;

use super::commitment::Request;
use super::files::Files;
use super::output::{print_json, print_lines, table};
use super::{Exit, arguments, stopping};
use crate::format::Reading;
use crate::learn::Horizon;
use crate::report::words::{self, row};
use crate::report::{self, Findings};
use crate::{Class, Rational, Result, Status};

pub fn run(arguments: &arguments::Solve) -> Result<Exit> {
    let monitor = &stopping::start(arguments.problem.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let certificate = files.output(&arguments.certificate)?;
    let page = files.output(&arguments.report)?;

    let Reading { game, layouts, .. } = arguments
        .game
        .reading
        .load(&arguments.game.files, monitor)?;
    let request = Request::new(&game, &arguments.problem, &arguments.game.reading, monitor)?;
    let mut findings = request.commit()?;
    request.compare(&mut findings);
    let solution = &findings.solution;

    let mut saved = Saved::NotAsked;
    if let Some((file, path)) = certificate.zip(arguments.certificate.as_ref()) {
        let is_saved = files.save(file, &solution.certificate().to_json())?;
        saved = if is_saved {
            Saved::In(path.display().to_string())
        } else {
            Saved::Failed
        };
    }
    if let Some(file) = page {
        files.save(
            file,
            &report::solution_page(&findings, saved.path(), monitor)?,
        )?;
    }

    findings.explain("these are the best certified bounds");
    if arguments.json {
        print_json(&Answer::of(&findings))?;
    } else {
        print_lines(&text(&findings, layouts, &saved))?;
    }
    Ok(files.exit(findings.status))
}

/// What became of the certificate.
enum Saved {
    NotAsked,
    In(String),
    Failed,
}

impl Saved {
    fn path(&self) -> Option<&str> {
        match self {
            Self::In(path) => Some(path),
            Self::NotAsked | Self::Failed => None,
        }
    }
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
    #[serde(skip_serializing_if = "Option::is_none")]
    playable: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spite: Option<&'a Rational>,
    #[serde(skip_serializing_if = "Option::is_none")]
    horizon: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guaranteed: Option<&'a Rational>,
    #[serde(skip_serializing_if = "Option::is_none")]
    without_spite: Option<Enclosure<'a>>,
    no_swap_regret: &'a Rational,
    types: Vec<TypeAnswer<'a>>,
}

#[derive(Serialize)]
struct Enclosure<'a> {
    lower: &'a Rational,
    upper: &'a Rational,
}

#[derive(Serialize)]
struct TypeAnswer<'a> {
    name: String,
    profile: &'a crate::Profile,
    opponent_value: &'a Rational,
    learner_value: &'a Rational,
}

impl<'a> Answer<'a> {
    fn of(findings: &'a Findings) -> Self {
        let solution = &findings.solution;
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
            status: stopping::unless_complete(findings.status),
            playable: (!solution.is_playable()).then_some(false),
            spite: solution.spite(),
            horizon: findings.horizon.as_ref().map(Horizon::rounds),
            guaranteed: findings.horizon.as_ref().map(Horizon::guaranteed),
            without_spite: findings.without_spite.as_ref().map(|plain| Enclosure {
                lower: plain.lower(),
                upper: plain.upper(),
            }),
            no_swap_regret: solution.no_swap_regret(),
            types: (0..solution.game().types()).map(describe).collect(),
        }
    }
}

fn text(findings: &Findings, layouts: Vec<String>, saved: &Saved) -> Vec<String> {
    let solution = &findings.solution;
    let game = solution.game();
    let mut lines = vec![words::game_line(game)];
    lines.extend(layouts);
    lines.push(format!(
        "Class {}, objective {}",
        solution.class(),
        solution.objective()
    ));
    lines.push(String::new());
    lines.extend(table("", &findings.certified()));
    lines.extend(findings.assumptions());
    if let Some(sentences) = findings.guarantee() {
        lines.push(String::new());
        lines.extend(sentences);
    }

    lines.extend([String::new(), Findings::BESIDE.into()]);
    lines.extend(table("  ", &findings.beside()));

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
        Saved::In(path) => format!("it is saved in {path}"),
        Saved::NotAsked => "--certificate FILE saves it".into(),
        Saved::Failed => "it could not be saved".into(),
    };
    lines.extend([
        String::new(),
        format!("The checker accepted the certificate; {kept}."),
    ]);
    lines
}
