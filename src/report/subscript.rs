//! The subscripts of M_NR and M_NSR, in pictures and in LaTeX.
//!
//! Our own words are marked first, with control codes. Users' text never keeps one, so none of it is set
//! as a subscript.

use super::{html, latex};

const START: char = '\u{e}';
const END: char = '\u{f}';

/// Marks the subscripts in words of our own.
pub fn marked(words: &str) -> String {
    let mark = |words: String, below| {
        words.replace(&format!("M_{below}"), &format!("{START}{below}{END}"))
    };
    ["NSR", "NR"].into_iter().fold(words.into(), mark)
}

/// Writes the plain parts of a marked text in one way, and each M with its subscript in another.
fn set(text: &str, plain: fn(&str) -> String, menu: fn(&str) -> String) -> String {
    let parts = text
        .split([START, END])
        .zip([plain, menu].into_iter().cycle());
    parts.map(|(part, write)| write(part)).collect()
}

pub fn in_latex(text: &str) -> String {
    set(text, latex::escape, |below| {
        format!(r"$\mathcal{{M}}_{{\mathrm{{{below}}}}}$")
    })
}

pub fn in_html(text: &str) -> String {
    set(text, html::escape, |below| format!("M<sub>{below}</sub>"))
}

/// For a whole picture, whose text is escaped already. Not every viewer knows `baseline-shift`, so the line
/// moves down, and a space of no width carries it back up.
pub fn in_svg(picture: &str) -> String {
    set(picture, str::to_owned, |below| {
        format!(r#"M<tspan dy="3" font-size="9.5">{below}</tspan><tspan dy="-3">&#8203;</tspan>"#)
    })
}
