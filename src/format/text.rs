//! Bytes from a file, and text from bytes.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Result};

pub(crate) fn name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

pub(crate) fn load(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed =
        |error: std::io::Error| Error::input(format!("{}: cannot be read: {error}", name(path)));
    let too_large = || {
        Error::input(format!(
            "{}: the file is larger than the limit of {} MiB",
            name(path),
            limit >> 20
        ))
    };
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        let file = std::fs::File::open(path).map_err(failed)?;
        if file.metadata().map_err(failed)?.len() > limit {
            return Err(too_large());
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    source
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    if bytes.len() as u64 > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

/// UTF-16 without a mark shows in the zero byte of each ASCII character.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(400)].as_chunks::<2>().0;
    let mostly = |side: usize| {
        2 * pairs
            .iter()
            .filter(|pair| pair[side] == 0 && pair[1 - side] != 0)
            .count()
            > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|(side, _)| mostly(*side))
        .map(|(_, encoding)| encoding)
}

/// Decodes a text file, and makes every line end in `\n`.
pub(crate) fn decode<'a>(
    name: &str,
    bytes: &'a [u8],
    warnings: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::input("the file is in UTF-32; save it as UTF-8"));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    let text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => text,
        None if marked.is_some() => {
            return Err(Error::input(format!(
                "the file starts as {} but does not stay so",
                encoding.name()
            )));
        }
        None => {
            warnings.push(format!(
                "{name} is not UTF-8, so its labels were read as Windows-1252"
            ));
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        }
    };
    if text.contains('\0') {
        return Err(Error::input(
            "the file is neither text nor an .xlsx or .ods workbook",
        ));
    }
    // Tools that add a mark to a marked file leave two, and DOS tools end a file with Ctrl-Z.
    let body = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    if body.trim().is_empty() {
        return Err(Error::input("the file is empty"));
    }
    if body.len() == text.len() && !body.contains('\r') {
        return Ok(text);
    }
    Ok(body
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .into())
}

/// The line, from 1, on which `part` starts. It must be a slice of `text`.
pub(super) fn line_of(text: &str, part: &str) -> usize {
    let offset = (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize);
    1 + text
        .bytes()
        .take(offset)
        .filter(|&byte| byte == b'\n')
        .count()
}

/// Trims white space, and the invisible characters that copying and pasting brings along.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200f}' | '\u{feff}')
    })
}

/// Trims, and drops a pair of enclosing quotes.
pub(super) fn unquoted(text: &str) -> &str {
    let text = trim(text);
    text.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .map_or(text, trim)
}
