//! The `solve` command.

use serde::Serialize;

use super::commitment::Request;
use super::files::Files;
use super::output::{print_json, print_lines, warn};
use super::{Exit, arguments, stopping};
use crate::answer::explanation::Explanation;
use crate::base::number::Rational;
use crate::base::{Result, Status, Strategy};
use crate::check::Class;
use crate::format::Reading;
use crate::game::Profile;
use crate::learn::Horizon;
use crate::report::{self, Findings, latex, text, words};

pub fn run(arguments: &arguments::Solve) -> Result<Exit> {
    let monitor = &stopping::start(arguments.problem.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let certificate = files.output(&arguments.certificate)?;
    let page = files.output(&arguments.report)?;
    let tables = files.output(&arguments.latex)?;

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
    if let Some(file) = tables {
        files.save(file, &latex::of_solution(&findings))?;
    }

    let is_explained = arguments.explain || page.is_some();
    let explanation = is_explained
        .then(|| Explanation::of(solution, monitor))
        .transpose()?;
    if let Some((file, explanation)) = page.zip(explanation.as_ref()) {
        let page = report::solution_page(&findings, explanation, saved.path(), monitor)?;
        files.save(file, &page)?;
    }

    findings.warn_if_short("these are the best certified bounds");
    let explanation = explanation.as_ref().filter(|_| arguments.explain);
    if let Some(status) = monitor.stopped()
        && explanation.is_some_and(|explanation| explanation.hostile_ties.is_none())
    {
        warn("stopped before the value under hostile ties was found");
        findings.status = status;
    }

    if arguments.json {
        print_json(&Answer::of(&findings, explanation))?;
    } else {
        let mut lines = vec![words::game_line(&game)];
        lines.extend(layouts);
        lines.extend(text::of_solution(&findings, explanation));
        lines.extend([String::new(), saved.sentence()]);
        print_lines(&lines)?;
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

    fn sentence(&self) -> String {
        let kept = match self {
            Self::In(path) => format!("it is saved in {path}"),
            Self::NotAsked => "--certificate FILE saves it".into(),
            Self::Failed => "it could not be saved".into(),
        };
        format!("The checker accepted the certificate; {kept}.")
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
    #[serde(skip_serializing_if = "Option::is_none")]
    mix: Option<Strategy>,
    types: Vec<TypeAnswer<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<&'a Explanation>,
}

#[derive(Serialize)]
struct Enclosure<'a> {
    lower: &'a Rational,
    upper: &'a Rational,
}

#[derive(Serialize)]
struct TypeAnswer<'a> {
    name: String,
    profile: &'a Profile,
    opponent_value: &'a Rational,
    learner_value: &'a Rational,
}

impl<'a> Answer<'a> {
    fn of(findings: &'a Findings, explanation: Option<&'a Explanation>) -> Self {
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
            mix: solution.mix(),
            types: (0..solution.game().types()).map(describe).collect(),
            explanation,
        }
    }
}
