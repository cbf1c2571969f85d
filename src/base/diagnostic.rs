//! Errors and warnings as data, so that no front end has to edit another's sentence.

use std::fmt::{self, Display};
use std::io;
use std::ops::Add;

use super::{Error, FrontEnd, Setting, Status, Stop, Strategy};
use crate::check::{Rejection, inert};

pub(crate) type Diagnosed<T> = Result<T, Diagnostic>;

/// An error or a warning: its kind, its place, and the settings that would settle it.
///
/// It converts to and from an [`Error`], which has only the sentence.
///
/// ```
/// use menusmith::{DiagnosticKind, FrontEnd, Reader, Setting};
///
/// let files = [("pairs.csv", "(1, 2);(0, 0)\n(0, 0);(2, 1)".as_bytes())];
/// let refusal = Reader::default().zero_sum(true).load_bytes(&files).unwrap_err();
/// assert_eq!(*refusal.kind(), DiagnosticKind::Input);
/// assert_eq!(refusal.place().as_deref(), Some("pairs.csv"));
/// assert_eq!(refusal.settings(), [Setting::ZeroSum]);
/// assert!(refusal.message(FrontEnd::Python).starts_with("zero_sum=True takes one matrix"));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    kind: DiagnosticKind,
    sentence: Vec<SentencePart>,
}

/// What a [`Diagnostic`] is about.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagnosticKind {
    /// The input is malformed, does not fit the game, or is past a limit.
    Input,
    /// The system could not open or read a file.
    Unreadable(io::ErrorKind),
    /// A file can be read in more than one way, or part of it was left out.
    Doubt,
    /// The answer stands, but says less than one might think.
    Caveat,
    /// The work ended early for this reason. What it found by then stands.
    FellShort(Status),
    /// As [`Error::Interrupted`].
    Interrupted,
    /// As [`Error::Aborted`].
    Aborted(Strategy),
    /// As [`Error::Rejected`].
    Rejected(Rejection),
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum SentencePart {
    Words(String),
    Place(String),
    Setting(Setting),
}

impl Diagnostic {
    /// What it is about.
    pub fn kind(&self) -> &DiagnosticKind {
        &self.kind
    }

    /// The file, and the line or the cell, as far as they are known.
    pub fn place(&self) -> Option<String> {
        let places = self.sentence.iter().filter_map(|part| match part {
            SentencePart::Place(place) => Some(inert::line(place)),
            _ => None,
        });
        places.reduce(|outer, inner| format!("{outer}: {inner}"))
    }

    /// The settings that it names, in the order of its sentence.
    pub fn settings(&self) -> Vec<Setting> {
        let settings = self.sentence.iter().filter_map(|part| match part {
            SentencePart::Setting(setting) => Some(*setting),
            _ => None,
        });
        settings.collect()
    }

    /// One line with no control codes, in which settings are spelt as this front end takes them.
    pub fn message(&self, front_end: FrontEnd) -> String {
        let parts = self.sentence.iter().map(|part| match part {
            SentencePart::Words(text) | SentencePart::Place(text) => inert::line(text),
            SentencePart::Setting(setting) => setting.spelt(front_end),
        });
        parts.collect()
    }

    /// Starts a sentence. Words and settings are added to it with `+`.
    pub(crate) fn new(kind: DiagnosticKind, words: impl Into<String>) -> Self {
        Self {
            kind,
            sentence: vec![SentencePart::Words(words.into())],
        }
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(DiagnosticKind::Input, cause)
    }

    /// Starts the sentence of a doubt with the place that it is about.
    pub(crate) fn doubt_about(place: impl Display) -> Self {
        Self::new(DiagnosticKind::Doubt, "").then_place(place)
    }

    /// Goes on with the place that the sentence is about.
    pub(crate) fn then_place(mut self, place: impl Display) -> Self {
        self.sentence.push(SentencePart::Place(place.to_string()));
        self
    }

    /// Ends a doubt with the setting that agrees with the guess.
    pub(crate) fn confirmed_by(self, setting: Setting) -> Self {
        self + ", and " + setting + " confirms it"
    }

    /// Puts a place and a colon in front. A stop has no place, and is left as it is.
    pub(crate) fn at(mut self, place: impl Display) -> Self {
        match self.kind {
            DiagnosticKind::Interrupted | DiagnosticKind::Aborted(_) => self,
            DiagnosticKind::Rejected(rejection) => rejection.at(place).into(),
            _ => {
                let opening = [
                    SentencePart::Place(place.to_string()),
                    SentencePart::Words(": ".into()),
                ];
                self.sentence.splice(..0, opening);
                self
            }
        }
    }

    pub(crate) fn is_interruption(&self) -> bool {
        self.kind == DiagnosticKind::Interrupted
    }
}

impl Add<&str> for Diagnostic {
    type Output = Self;

    fn add(mut self, words: &str) -> Self {
        self.sentence.push(SentencePart::Words(words.into()));
        self
    }
}

impl Add<Setting> for Diagnostic {
    type Output = Self;

    fn add(mut self, setting: Setting) -> Self {
        self.sentence.push(SentencePart::Setting(setting));
        self
    }
}

impl Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message(FrontEnd::Rust))
    }
}

impl std::error::Error for Diagnostic {}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let words = error.to_string();
        let kind = match error {
            Error::Input(_) => DiagnosticKind::Input,
            Error::Interrupted => DiagnosticKind::Interrupted,
            Error::Aborted(witness) => DiagnosticKind::Aborted(witness),
            Error::Rejected(rejection) => DiagnosticKind::Rejected(rejection),
        };
        Self::new(kind, words)
    }
}

impl From<Rejection> for Diagnostic {
    fn from(rejection: Rejection) -> Self {
        Error::from(rejection).into()
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Self {
        Error::from(stop).into()
    }
}

impl From<Diagnostic> for Error {
    /// Programs look for flags in the text of [`Error::Input`], so it spells settings as flags.
    fn from(diagnostic: Diagnostic) -> Self {
        match diagnostic.kind {
            DiagnosticKind::Interrupted => Self::Interrupted,
            DiagnosticKind::Aborted(witness) => Self::Aborted(witness),
            DiagnosticKind::Rejected(rejection) => Self::Rejected(rejection),
            _ => Self::Input(diagnostic.message(FrontEnd::Shell)),
        }
    }
}
