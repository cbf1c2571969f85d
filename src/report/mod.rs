//! Answers as text, LaTeX, and HTML pages that need no network. Pictures are drawn in floating point.
//! A figure is exact, a bound that is rounded outward, or marked with `≈`.

mod chart;
mod claim;
mod comparison;
mod convergence;
pub(crate) mod explanation;
mod findings;
mod heat;
pub(crate) mod latex;
mod outline;
mod overview;
mod plane;
mod play;
mod program;
mod solution;
pub(crate) mod text;
pub(crate) mod words;

pub(crate) use claim::Description;
pub(crate) use comparison::Comparison;
pub(crate) use findings::{Audience, BOUND_DIGITS, Bounds, Findings};
pub(crate) use play::{PlayPage, Sample};
pub(crate) use program::{MasterProgram, Notation};
pub(crate) use solution::solution_page;

/// Every piece of the user's text passes through here.
fn escape(text: &str) -> String {
    quick_xml::escape::escape(crate::check::inert::line(text)).into_owned()
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

fn paragraph(sentences: &[String]) -> String {
    element("p", &sentences.join(" ")) + "\n"
}

/// A table whose first column names its rows.
fn table<const N: usize>(header: &[&str], rows: &[[String; N]]) -> String {
    let header: String = header.iter().map(|name| element("th", name)).collect();
    let mut html = format!("<table class=\"figures\"><tr>{header}</tr>\n");
    for row in rows {
        let values: String = row[1..].iter().map(|cell| element("td", cell)).collect();
        html += &format!("<tr>{}{values}</tr>\n", element("th", &row[0]));
    }
    html + "</table>\n"
}

/// Stands where a picture would.
fn missing_figure(reason: &str) -> String {
    format!("<figure>{}</figure>", element("figcaption", reason))
}

fn page(title: &str, body: &str) -> String {
    let title = escape(title);
    let style = include_str!("style.css");
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n"
    )
}
