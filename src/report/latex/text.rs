//! Text for LaTeX. Whatever it holds is printed, and none of it is run.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_canonical;

use crate::check::inert;

/// What pdfLaTeX prints in its default encoding, beside accented letters.
const KNOWN: &str = "ßøØæÆœŒłŁ–—‘’“”…§";
/// The combining accents that it can put on a letter: all the usual ones but the ogonek.
const ACCENTS: &str =
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
/// It knows the accented letters up to here by their own code.
const LAST_LETTER: char = '\u{17e}';
/// TeX reads a line whole into a buffer, so a long text is broken after this many bytes.
const LONGEST_LINE: usize = 2000;

pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut line_start = 0;
    let mut characters = inert::line(text)
        .nfc()
        .collect::<Vec<_>>()
        .into_iter()
        .peekable();

    while let Some(character) = characters.next() {
        match command(character) {
            Some(command) => escaped += command,
            None if character.is_ascii() || is_known(character) => escaped.push(character),
            None => {
                escaped += &format!(
                    "\\menusmithchar{{{character}}}{{{:04X}}}",
                    u32::from(character)
                )
            }
        }

        // Two hyphens, apostrophes or commas would join into one sign.
        if "-',".contains(character) && characters.peek() == Some(&character) {
            escaped += "\\kern0pt ";
        }
        if escaped.len() - line_start > LONGEST_LINE {
            escaped += "%\n{}";
            line_start = escaped.len();
        }
    }
    escaped
}

fn command(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => r"\textbackslash{}",
        '{' => r"\{",
        '}' => r"\}",
        '$' => r"\$",
        '&' => r"\&",
        '#' => r"\#",
        '%' => r"\%",
        '_' => r"\_",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '`' => r"\`{}",
        '"' => r"\texttt{\char34}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '£' => r"\pounds{}",
        '€' => r"\texteuro{}",
        '×' => r"$\times$",
        '≈' => r"$\approx$",
        '−' => "$-$",
        _ => return None,
    })
}

fn is_known(character: char) -> bool {
    let mut parts = Vec::new();
    decompose_canonical(character, |part| parts.push(part));
    let is_accented =
        matches!(parts[..], [letter, accent] if letter.is_ascii() && ACCENTS.contains(accent));
    KNOWN.contains(character) || (is_accented && character <= LAST_LETTER)
}
