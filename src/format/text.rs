//! Text from bytes.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::{Diagnosed, Diagnostic};

/// How many bytes are looked at for signs of UTF-16: a few lines.
const SAMPLE_BYTES: usize = 400;

/// UTF-16 without a mark shows in the zero byte of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let mostly =
        |is_ascii: fn(&&[u8; 2]) -> bool| 2 * pairs.iter().filter(is_ascii).count() > pairs.len();
    if mostly(|pair| matches!(pair, [1..=255, 0])) {
        Some(UTF_16LE)
    } else if mostly(|pair| matches!(pair, [0, 1..=255])) {
        Some(UTF_16BE)
    } else {
        None
    }
}

fn decode_characters<'a>(
    name: &str,
    bytes: &'a [u8],
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Cow<'a, str>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Diagnostic::input("the file is in UTF-32; save it as UTF-8"));
    }

    let evident = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark_length) = evident.unwrap_or((UTF_8, 0));
    let body = &bytes[mark_length..];
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) {
        return Ok(text);
    }
    if evident.is_some() {
        return Err(Diagnostic::input(format!(
            "the file starts as {} but does not stay so",
            encoding.name()
        )));
    }

    warnings.push(
        Diagnostic::doubt_about(name) + " is not UTF-8, so its labels were read as Windows-1252",
    );
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
    Ok(text)
}

/// Decodes some text, which may be blank, and makes every line end in `\n`.
pub(super) fn decode_part<'a>(
    name: &str,
    bytes: &'a [u8],
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Cow<'a, str>> {
    let text = decode_characters(name, bytes, warnings)?;
    if text.contains('\0') {
        return Err(Diagnostic::input(
            "the file is neither text nor an .xlsx or .ods workbook",
        ));
    }

    // Tools that add a mark to a marked file leave two, and DOS tools end a file with Ctrl-Z.
    let body = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if body.len() == text.len() && !body.contains('\r') {
        return Ok(text);
    }
    let body = body.replace("\r\r\n", "\n").replace("\r\n", "\n");
    Ok(body.replace('\r', "\n").into())
}

/// The same for a whole file, which must not be blank.
pub(super) fn decode<'a>(
    name: &str,
    bytes: &'a [u8],
    warnings: &mut Vec<Diagnostic>,
) -> Diagnosed<Cow<'a, str>> {
    let text = decode_part(name, bytes, warnings)?;
    expect_content(&text)?;
    Ok(text)
}

pub(super) fn expect_content(text: &str) -> Diagnosed<()> {
    if text.trim().is_empty() {
        return Err(Diagnostic::input("the file is empty"));
    }
    Ok(())
}

/// The line, from 1, on which `part` starts. It must be a slice of `text`.
pub(super) fn line_of(text: &str, part: &str) -> usize {
    let offset = (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize);
    let before = text.bytes().take(offset);
    1 + before.filter(|&byte| byte == b'\n').count()
}

/// Trims white space, and the invisible characters that copying and pasting brings along.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{feff}')
    })
}

/// What lies between an opening character and a closing one, if the text has them at its ends.
pub(super) fn between(text: &str, opening: char, closing: char) -> Option<&str> {
    text.strip_prefix(opening)?.strip_suffix(closing)
}

/// Trims, and drops a pair of enclosing quotes.
pub(super) fn unquoted(text: &str) -> &str {
    let text = trim(text);
    between(text, '"', '"').map_or(text, trim)
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}
