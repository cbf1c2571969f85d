//! Matches labelled rows, columns or entries by name, for files and for the Python package alike.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

/// Why some labels cannot be matched.
#[derive(Debug, PartialEq)]
pub enum LabelMismatch {
    /// One of the two lists has a label twice.
    Repeated,
    /// The wanted label at this place is not among the given ones.
    Missing(usize),
    /// The same, but a given label differs from it only in case.
    OtherCase {
        /// The place of the wanted label.
        wanted: usize,
        /// The place of the given one.
        given: usize,
    },
}

/// One accent has two spellings in Unicode, and systems differ in which they save.
pub fn normal_spelling(label: &str) -> String {
    label.nfc().collect()
}

/// For each wanted label, its place among the given ones. Labels may repeat only if the lists are the same.
///
/// # Errors
/// If a label repeats, or is missing.
pub fn match_labels(given: &[String], wanted: &[String]) -> Result<Vec<usize>, LabelMismatch> {
    let [given, wanted] = [given, wanted]
        .map(|labels| Vec::from_iter(labels.iter().map(|label| normal_spelling(label))));
    if given == wanted {
        return Ok((0..given.len()).collect());
    }

    let [places, wanted_places] =
        [&given, &wanted].map(|labels| HashMap::<_, _>::from_iter(labels.iter().zip(0..)));
    if places.len() < given.len() || wanted_places.len() < wanted.len() {
        return Err(LabelMismatch::Repeated);
    }
    let mismatch = |index: usize| {
        let folded = wanted[index].to_lowercase();
        let is_alike =
            |label: &String| label.to_lowercase() == folded && !wanted_places.contains_key(label);
        match given.iter().position(is_alike) {
            Some(given) => LabelMismatch::OtherCase {
                wanted: index,
                given,
            },
            None => LabelMismatch::Missing(index),
        }
    };
    let place = |(index, label)| places.get(label).copied().ok_or_else(|| mismatch(index));
    wanted.iter().enumerate().map(place).collect()
}
