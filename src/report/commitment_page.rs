//! The page of `solve`.

use super::commitment::BESIDE;
use super::html::{element, escape, missing_figure, page, paragraph, table};
use super::plane::{MOST_DRAWN_TYPES, Planes};
use super::warnings::fell_short;
use super::words::{self, decimal_first};
use super::{convergence, heat, overview};
use crate::answer::{CertifiedBounds, Commitment};
use crate::base::parallel::{self, Load};
use crate::base::{Diagnostic, Error, FrontEnd, Monitor, Result};
use crate::check::inert;
use crate::solve::Solution;

/// A page, and the warning that a stop left parts of it out, if one did.
pub struct CommitmentPage {
    /// The page.
    pub html: String,
    /// That warning.
    pub warning: Option<Diagnostic>,
}

/// `saved` is where the certificate went. Once the monitor stops it, the slow pictures are left out.
///
/// # Errors
/// Only by a fault in menusmith.
pub fn commitment_page(
    commitment: &Commitment,
    front_end: FrontEnd,
    saved: Option<&str>,
    monitor: &Monitor,
) -> Result<CommitmentPage> {
    let solution = commitment.solution();
    let explanation = match commitment.explanation() {
        Some(known) => known,
        None => &solution.explain_with(monitor)?,
    };
    let planes = Planes::new(solution, None, monitor);
    let baseline = planes
        .as_ref()
        .ok()
        .and_then(Planes::no_swap_regret_earnings);

    let mut body = format!("<p class=\"answer\">{}</p>\n", escape(&sentence(solution)));
    body += &overview::across_types(solution, explanation, baseline.as_deref());

    body += &element("h2", "What the certificate proves");
    body += &table(&[], &CertifiedBounds::of(solution).rows(decimal_first));
    body += &paragraph(&commitment.assumptions(front_end));
    if let Some(sentences) = solution.on_guarantee() {
        body += &paragraph(&sentences);
    }
    body += &overview::exact_figures(solution);
    body += &element("h2", BESIDE);
    body += &table(&[], &commitment.beside(decimal_first));
    body += &paragraph(&commitment.on_the_baseline(front_end));

    body += &element("h2", "Why it works");
    for section in explanation.sections() {
        let items: String = section
            .sentences
            .iter()
            .map(|sentence| element("li", sentence))
            .collect();
        body += &format!("{}\n<ul>{items}</ul>\n", element("h3", section.heading));
    }

    body += &element("h2", "Type by type");
    body += &paragraph(&Planes::guide(solution));
    let types = solution.game().types();
    if types > MOST_DRAWN_TYPES {
        body += &paragraph(&[format!(
            "The menus are drawn for the first {MOST_DRAWN_TYPES} of the {types} types."
        )]);
    }
    let figures = parallel::map(types.min(MOST_DRAWN_TYPES), Load::Heavy, |index| {
        planes.as_ref().map_err(Error::clone)?.figure(index)
    });
    for index in 0..types {
        body += &type_section(solution, index, figures.get(index))?;
    }

    body += &checking(front_end, saved);
    body += &convergence::section(solution)?;

    let is_whole = baseline.is_some()
        && explanation.stop().is_none()
        && !figures.contains(&Err(Error::Interrupted));
    let stop = monitor.stopped().filter(|_| !is_whole);
    Ok(CommitmentPage {
        html: page(&words::heading(solution.game()), &body),
        warning: stop.map(|status| {
            fell_short(
                status,
                "stopped before the report was finished, so it lacks some pictures or figures",
            )
        }),
    })
}

fn sentence(solution: &Solution) -> String {
    let how = words::across_types(solution.objective());
    if !solution.is_playable() {
        return format!("The certificate's learner cannot offer the menu that is best {how}.");
    }
    if solution.spite().is_some() {
        let value = decimal_first(solution.lower());
        return format!("This commitment guarantees {value} per round in the limit, {how}.");
    }

    let who = words::best_of(solution.class());
    let value = if solution.is_exact() {
        decimal_first(solution.lower())
    } else {
        words::enclosure(solution.lower(), solution.upper())
    };
    format!("In the limit, {who} earns {value} per round {how}.")
}

fn type_section(
    solution: &Solution,
    index: usize,
    figure: Option<&Result<String>>,
) -> Result<String> {
    let plane = match figure.cloned().transpose() {
        Ok(figure) => figure.unwrap_or_default(),
        Err(Error::Interrupted) => {
            missing_figure("The run was stopped before this menu was drawn.")
        }
        // A tall game can be solved though its menus are too large to build.
        Err(Error::Input(cause)) => missing_figure(&format!("The menu is not drawn: {cause}.")),
        Err(error) => return Err(error),
    };

    let heading = element("h3", &words::type_heading(solution, index));
    let heat = heat::figure(solution.game(), &solution.profiles()[index]);
    Ok(format!(
        "{heading}\n<div class=\"pair\">{heat}{plane}</div>\n"
    ))
}

/// A path as one word of a shell's command, unless it has characters that a page cannot show.
fn as_argument(path: &str) -> Option<String> {
    let folder = if path.starts_with('-') { "./" } else { "" };
    let word = shlex::try_quote(&format!("{folder}{path}"))
        .ok()?
        .into_owned();
    (!word.contains(inert::is_active)).then_some(word)
}

fn checking(front_end: FrontEnd, saved: Option<&str>) -> String {
    let how = match (front_end, saved) {
        (FrontEnd::Python | FrontEnd::Rust, _) => "To check it again",
        (FrontEnd::Shell, Some(_)) => "To check it again, with your game's files in place of GAME",
        (FrontEnd::Shell, None) => {
            "Solve with <code>--certificate FILE</code> to save it. Then, with your game's files in place of GAME"
        }
    };
    let command = match front_end {
        FrontEnd::Python => "menusmith.check(solution.certificate, game)".into(),
        FrontEnd::Rust => escape("menusmith::check_for(solution.certificate(), &game.to_json())"),
        FrontEnd::Shell => {
            let file = escape(&saved.and_then(as_argument).unwrap_or("FILE".into()));
            format!("menusmith check {file} --game GAME")
        }
    };
    format!(
        "<h2>Checking the answer</h2>\n\
         <p>The checker, which shares no arithmetic with the solver, accepted the certificate. \
         {how}, run:</p>\n\
         <pre>{command}</pre>\n"
    )
}
