//! The answer as one HTML page that needs no network. Its pictures are drawn in floating point;
//! its figures are exact or rounded outward.

mod chart;
mod heat;
mod plane;
mod play;
mod solution;
pub(crate) mod words;

pub(crate) use play::{Sample, play_page};
pub(crate) use solution::solution_page;

/// Every piece of the user's text passes through here.
fn escape(text: &str) -> String {
    quick_xml::escape::escape(text.replace(char::is_control, " ")).into_owned()
}

/// A table whose first column names its rows.
fn table(header: &[&str], rows: &[Vec<String>]) -> String {
    let cells = |tag: &str, cells: &[String]| {
        cells
            .iter()
            .map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)))
            .collect::<String>()
    };
    let header: Vec<String> = header.iter().map(|name| (*name).to_owned()).collect();
    let body: String = rows
        .iter()
        .map(|row| {
            format!(
                "<tr>{}{}</tr>\n",
                cells("th", &row[..1]),
                cells("td", &row[1..])
            )
        })
        .collect();
    format!(
        "<table class=\"figures\"><tr>{}</tr>\n{body}</table>\n",
        cells("th", &header)
    )
}

fn page(title: &str, body: &str) -> String {
    let (title, style) = (escape(title), include_str!("style.css"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n"
    )
}
