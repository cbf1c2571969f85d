//! The zip archive of a workbook. It is unpacked once before anything else, to bound its real size.

use std::io::{Cursor, Read};

use super::damaged;
use super::sheet::Allowance;
use crate::base::{Diagnosed, Diagnostic};

const CHUNK_BYTES: usize = 64 << 10;
pub(super) const LOCKED: &str = "it is locked with a password; save it without one";

/// Archives that are not read, each by a part that it has.
const FOREIGN: [(&str, &str); 4] = [
    (
        "Index/Document.iwa",
        "it is a file of Apple's Numbers; export it as .xlsx or CSV",
    ),
    (
        "Index.zip",
        "it is a file of Apple's Numbers; export it as .xlsx or CSV",
    ),
    (
        "xl/workbook.bin",
        "it is a binary .xlsb workbook; save it as .xlsx",
    ),
    ("encrypted-package", LOCKED),
];

pub(super) struct Archive {
    /// The sheets of an `.ods` workbook.
    pub open_document: Option<Vec<u8>>,
    pub calculation: Calculation,
}

/// What a workbook shows of its formulas' saved results.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Calculation {
    /// It asks to be calculated when it is opened. Libraries that cannot calculate write that.
    Awaited,
    /// It is calculated only on demand, and not even when it is saved.
    Manual,
    /// Excel saved it, and Excel calculates when it is asked to.
    Done,
    Unknown,
}

impl Archive {
    pub fn inspect(bytes: &[u8], allowance: &mut Allowance) -> Diagnosed<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if let Some((_, cause)) = FOREIGN
            .iter()
            .find(|(part, _)| archive.index_for_name(part).is_some())
        {
            return Err(Diagnostic::input(*cause));
        }

        let wanted = [
            "content.xml",
            "META-INF/manifest.xml",
            "settings.xml",
            "xl/workbook.xml",
            "docProps/app.xml",
        ]
        .map(|name| archive.index_for_name(name));
        let mut parts = wanted.map(|_| Vec::new());
        let mut chunk = vec![0; CHUNK_BYTES];
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index).map_err(damaged)?;
            let place = wanted.iter().position(|wanted| *wanted == Some(index));

            // The size that a part claims is not trusted.
            while let count @ 1.. = entry.read(&mut chunk).map_err(damaged)? {
                allowance.unpack(count)?;
                if let Some(place) = place {
                    parts[place].extend_from_slice(&chunk[..count]);
                }
            }
        }

        let [content, others @ ..] = parts;
        let [manifest, settings, workbook, maker] =
            others.each_ref().map(|part| String::from_utf8_lossy(part));
        if manifest.contains("encryption-data") {
            return Err(Diagnostic::input(LOCKED));
        }
        Ok(match wanted[0] {
            Some(_) => Self {
                open_document: Some(content),
                calculation: Calculation::of_ods(&settings),
            },
            None => Self {
                open_document: None,
                calculation: Calculation::of_xlsx(&workbook, &maker),
            },
        })
    }
}

impl Calculation {
    fn of_ods(settings: &str) -> Self {
        let setting = settings.split_once("\"AutoCalculate\"");
        match setting.and_then(|(_, rest)| rest.split_once('>')) {
            Some((_, value)) if value.starts_with("false") => Self::Manual,
            _ => Self::Unknown,
        }
    }

    fn of_xlsx(workbook: &str, maker: &str) -> Self {
        let has = |name: &str, values: &[&str]| {
            let is_set = |value| workbook.contains(&format!("{name}=\"{value}\""));
            values.iter().any(is_set)
        };
        let is_manual = has("calcMode", &["manual"]);

        if has("fullCalcOnLoad", &["1", "true"]) {
            Self::Awaited
        } else if is_manual && has("calcOnSave", &["0", "false"]) {
            Self::Manual
        } else if !is_manual && maker.contains(" Excel</Application>") {
            Self::Done
        } else {
            Self::Unknown
        }
    }
}
