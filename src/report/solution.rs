//! The page of `solve`.

use super::chart::{self, Axis, BLUE, Mark, ORANGE, Series};
use super::plane::Planes;
use super::words::{self, row};
use super::{Findings, element, escape, heat, missing_figure, page, paragraph, table};
use crate::parallel::{self, Load};
use crate::{Class, Error, Monitor, Result, Solution, Stage, inert};

/// `saved` is where the certificate went. Once the monitor stops it, the slow pictures are left out.
pub(crate) fn solution_page(
    findings: &Findings,
    saved: Option<&str>,
    monitor: &Monitor,
) -> Result<String> {
    let solution = &findings.solution;
    let game = solution.game();
    let mut body = format!("<p class=\"answer\">{}</p>\n", escape(&sentence(solution)));
    body += &table(&[], &findings.certified());
    body += &paragraph(&findings.assumptions());
    if let Some(sentences) = findings.guarantee() {
        body += &paragraph(&sentences);
    }
    body += &element("h2", Findings::BESIDE);
    body += &table(&[], &findings.beside());

    if solution.history().len() > 1 {
        let figures = closing(solution.history())?;
        let whose = if solution.spite().is_some() {
            ", against spiteful types"
        } else {
            ""
        };
        body += &format!(
            "<h2>The enclosure closing{whose}</h2>\n<div class=\"pair\">{figures}</div>\n"
        );
    }

    let planes = Planes::new(solution, monitor);
    let sections = parallel::try_map(game.types(), Load::Heavy, |index| {
        let plane = match planes
            .as_ref()
            .map_err(Error::clone)
            .and_then(|planes| planes.figure(index))
        {
            Ok(figure) => figure,
            Err(Error::Interrupted) => {
                missing_figure("The run was stopped before this menu was drawn.")
            }
            // A tall game can be solved though its menus are too large to build.
            Err(Error::Input(cause)) => missing_figure(&format!("The menu is not drawn: {cause}.")),
            Err(error) => return Err(error),
        };
        Ok(type_section(solution, index, &plane))
    })?;
    body += &sections.concat();

    body += &checking(saved);
    Ok(page(&words::heading(game), &body))
}

fn sentence(solution: &Solution) -> String {
    let how = words::across_types(solution.objective());
    if !solution.is_playable() {
        return format!("No algorithm is shown to earn what this menu does {how}.");
    }
    if solution.spite().is_some() {
        let value = words::brief(solution.lower());
        return format!("This commitment guarantees {value} per round in the limit, {how}.");
    }

    let who = match solution.class() {
        Class::NoRegret => "The best no-regret algorithm",
        Class::Algorithm1 => "The menu of the paper's Algorithm 1",
        Class::General => "The best learning algorithm",
        Class::Fixed => "The best fixed mix",
    };
    let value = if solution.is_exact() {
        words::brief(solution.lower())
    } else {
        words::enclosure(solution.lower(), solution.upper())
    };
    format!("{who} earns {value} per round {how}.")
}

fn closing(history: &[Stage]) -> Result<String> {
    let points = |value: fn(&Stage) -> f64| -> Vec<_> {
        history
            .iter()
            .map(|stage| (stage.oracle_calls as f64, value(stage)))
            .collect()
    };
    let calls = Axis::linear("oracle calls");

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
    let bounds = chart::figure(calls, Axis::linear("bound"), &bounds, "")?;

    let mut widths = points(|stage| libm::log10((&stage.upper - &stage.lower).to_f64()));
    widths.retain(|(_, logarithm)| logarithm.is_finite());
    let widths = [
        Series::new("upper − lower", BLUE, Mark::Line, widths.clone()),
        Series::new("certified stage", BLUE, Mark::Dot, widths),
    ];
    Ok(bounds + &chart::figure(calls, Axis::logarithmic("width"), &widths, "")?)
}

fn type_section(solution: &Solution, index: usize, plane: &str) -> String {
    let heading = escape(&words::type_heading(solution, index));
    let rows = [
        row(
            "The learner earns",
            solution.learner_values()[index].to_readable(),
        ),
        row(
            "The type earns",
            solution.opponent_values()[index].to_readable(),
        ),
    ];
    let values = table(&[], &rows);
    let heat = heat::figure(solution.game(), &solution.profiles()[index]);
    format!("<h2>{heading}</h2>\n{values}<div class=\"pair\">{heat}{plane}</div>\n")
}

/// A path as one word of a shell's command, unless it has characters that a page cannot show.
fn as_argument(path: &str) -> Option<String> {
    let folder = if path.starts_with('-') { "./" } else { "" };
    let word = shlex::try_quote(&format!("{folder}{path}"))
        .ok()?
        .into_owned();
    (!word.contains(inert::is_active)).then_some(word)
}

fn checking(saved: Option<&str>) -> String {
    let how = match saved {
        Some(_) => "To check it again",
        None => "Solve with <code>--certificate FILE</code> to save it. Then",
    };
    let file = escape(&saved.and_then(as_argument).unwrap_or("FILE".into()));
    format!(
        "<h2>Checking the answer</h2>\n\
         <p>The checker, which shares no arithmetic with the solver, accepted the certificate. \
         {how}, with your game's files in place of GAME, run:</p>\n\
         <pre>menusmith check {file} --game GAME</pre>\n"
    )
}
