//! Keeps users' text from acting on whatever shows it: it stays on its line, and in its order.

/// Control codes, the other ends of a line, and the marks that reorder the text after them.
pub(crate) fn is_active(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// For showing. White space becomes a plain space, and any other active character U+FFFD.
pub(crate) fn line(text: &str) -> String {
    let replace = |character: char| match character {
        _ if !is_active(character) => character,
        _ if character.is_whitespace() => ' ',
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(replace).collect()
}

/// For saving. Escapes the active characters that `serde_json` leaves bare, so nothing is lost.
/// The text must be compact JSON, in which they can only be inside strings.
pub(crate) fn json(text: String) -> String {
    // A certificate can be very long, and these two scans are very quick.
    if text.is_ascii() && !text.contains('\u{7f}') {
        return text;
    }

    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_active(character) {
            escaped += &format!("\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}
