//! The parts of a page that needs no network.

use crate::check::inert;

/// Every piece of the user's text passes through here.
pub fn escape(text: &str) -> String {
    quick_xml::escape::escape(inert::line(text)).into_owned()
}

pub fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", escape(text))
}

pub fn paragraph(sentences: &[String]) -> String {
    element("p", &sentences.join(" ")) + "\n"
}

/// A table whose first column names its rows.
pub fn table<const N: usize>(header: &[&str], rows: &[[String; N]]) -> String {
    let header: String = header.iter().map(|name| element("th", name)).collect();
    let mut html = format!("<table class=\"figures\"><tr>{header}</tr>\n");
    for row in rows {
        let values: String = row[1..].iter().map(|cell| element("td", cell)).collect();
        html += &format!("<tr>{}{values}</tr>\n", element("th", &row[0]));
    }
    html + "</table>\n"
}

/// Stands where a picture would.
pub fn missing_figure(reason: &str) -> String {
    format!("<figure>{}</figure>", element("figcaption", reason))
}

/// Whether some release wrote this page. Each has begun its styles so, right after the title.
pub fn is_our_page(bytes: &[u8]) -> bool {
    const STYLES: &str = "body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430;";
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.lines();
    lines.next() == Some("<!DOCTYPE html>")
        && lines.nth(6).is_some_and(|line| line.starts_with(STYLES))
}

pub fn page(title: &str, body: &str) -> String {
    let title = escape(title);
    let style = include_str!("style.css");
    in_ascii(&format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n\
         <body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n"
    ))
}

/// Writes every other character of some markup as an entity. The text can then be saved in any encoding,
/// such as the one that Python takes by default on Windows.
pub fn in_ascii(markup: &str) -> String {
    let mut written = String::with_capacity(markup.len());
    for character in markup.chars() {
        if character.is_ascii() {
            written.push(character);
        } else {
            written += &format!("&#{};", u32::from(character));
        }
    }
    written
}
