//! The page of `solve`.

use crate::parallel::{self, Load};

use super::chart::{self, Axis, BLUE, Mark, ORANGE, Series};
use super::plane::Planes;
use super::{escape, heat, page, table, words};
use crate::{Class, Objective, Result, Solution, Stage};

/// `saved` is where the certificate went. Once `must_stop` says so, the slow pictures are left out.
pub(crate) fn solution_page(
    solution: &Solution,
    saved: Option<&str>,
    must_stop: impl Fn() -> bool + Sync,
) -> Result<String> {
    let game = solution.game();
    let figures: Vec<_> = words::figures(solution)
        .into_iter()
        .map(|(name, value)| vec![name.to_owned(), value])
        .collect();
    let mut body = format!(
        "<p class=\"answer\">{}</p>\n{}",
        escape(&sentence(solution)),
        table(&[], &figures)
    );
    if solution.history().len() > 1 {
        body += &format!(
            "<h2>The enclosure closing</h2>\n<div class=\"pair\">{}</div>\n",
            closing(solution.history())?
        );
    }
    let planes = (!must_stop()).then(|| Planes::new(solution)).transpose()?;
    let section = |index: usize| {
        let rows = [
            vec![
                "The learner earns".into(),
                solution.learner_values()[index].to_readable(),
            ],
            vec![
                "The type earns".into(),
                solution.opponent_values()[index].to_readable(),
            ],
        ];
        let plane = match planes.as_ref().filter(|_| !must_stop()) {
            Some(planes) => planes.figure(index)?,
            None => "<figure><figcaption>The run was stopped before this menu was drawn.</figcaption></figure>".into(),
        };
        let (heading, heat) = (
            escape(&words::type_heading(solution, index)),
            heat::figure(game, &solution.profiles()[index]),
        );
        Ok(format!(
            "<h2>{heading}</h2>\n{}<div class=\"pair\">{heat}{plane}</div>\n",
            table(&[], &rows)
        ))
    };
    body += &parallel::try_map::<_, crate::Error>(game.types(), Load::Heavy, section)?.concat();
    let how = if saved.is_some() {
        "To check it again"
    } else {
        "Solve with <code>--certificate FILE</code> to save it. Then"
    };
    body += &format!(
        "<h2>Checking the answer</h2>\n<p>The checker, which shares no arithmetic with the solver, accepted the certificate. {how}, \
         with your game's files in place of GAME, run:</p>\n<pre>menusmith check {} --game GAME</pre>\n",
        escape(saved.unwrap_or("FILE"))
    );
    Ok(page(&words::heading(game), &body))
}

fn sentence(solution: &Solution) -> String {
    let who = match solution.class() {
        Class::NoRegret => "The best no-regret algorithm",
        Class::Algorithm1 => "The menu of the paper's Algorithm 1",
        Class::General => "The best learning algorithm",
    };
    let value = if solution.is_exact() {
        words::brief(solution.lower())
    } else {
        words::enclosure(solution.lower(), solution.upper())
    };
    let how = match solution.objective() {
        Objective::Maximin => "against the worst type",
        Objective::Priors(priors) if priors.len() > 1 => "under the worst of the priors",
        Objective::Expected | Objective::Priors(_) => "on average over the types",
    };
    format!(
        "{who} earns {value} per round {how}; the no-swap-regret menu earns {}.",
        words::brief(solution.no_swap_regret())
    )
}

fn closing(history: &[Stage]) -> Result<String> {
    let points = |value: fn(&Stage) -> f64| {
        history
            .iter()
            .map(|stage| (stage.oracle_calls as f64, value(stage)))
            .collect::<Vec<_>>()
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
    let mut widths = points(|stage| libm::log10((&stage.upper - &stage.lower).to_f64()));
    widths.retain(|point| point.1.is_finite());
    let widths = [
        Series::new("upper − lower", BLUE, Mark::Line, widths.clone()),
        Series::new("certified stage", BLUE, Mark::Dot, widths),
    ];
    let calls = || Axis("oracle calls", false);
    Ok(chart::figure([calls(), Axis("bound", false)], &bounds, "")?
        + &chart::figure([calls(), Axis("width", true)], &widths, "")?)
}
