//! The zip archive of a workbook. It is unpacked once before anything else, to bound its real size.

use std::io::{Cursor, Read};

use super::damaged;
use super::sheet::Allowance;
use crate::base::Diagnosed;

const CHUNK_BYTES: usize = 64 << 10;

pub(super) struct Archive {
    /// The sheets of an `.ods` workbook.
    pub open_document: Option<Vec<u8>>,
    pub calculation: Calculation,
}

/// What an `.xlsx` workbook shows of its formulas' saved results.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Calculation {
    /// It asks to be calculated when it is opened. Libraries that cannot calculate write that.
    Awaited,
    /// Excel saved it, and Excel calculates when it is asked to.
    Done,
    Unknown,
}

impl Archive {
    pub fn inspect(bytes: &[u8], allowance: &mut Allowance) -> Diagnosed<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let content = archive.index_for_name("content.xml");
        let workbook = archive.index_for_name("xl/workbook.xml");

        let maker = archive.index_for_name("docProps/app.xml");

        let mut open_document = None;
        let mut is_awaited = false;
        let mut is_from_excel = false;
        let mut chunk = vec![0; CHUNK_BYTES];
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index).map_err(damaged)?;
            let is_wanted = [content, workbook, maker].contains(&Some(index));

            // The size that a part claims is not trusted.
            let mut part = Vec::new();
            while let count @ 1.. = entry.read(&mut chunk).map_err(damaged)? {
                allowance.unpack(count)?;
                if is_wanted {
                    part.extend_from_slice(&chunk[..count]);
                }
            }

            if Some(index) == content {
                open_document = Some(part);
            } else if Some(index) == maker {
                is_from_excel = String::from_utf8_lossy(&part).contains(" Excel</Application>");
            } else if is_wanted {
                let text = String::from_utf8_lossy(&part);
                is_awaited = ["1", "true"]
                    .iter()
                    .any(|yes| text.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
            }
        }

        let calculation = match (is_awaited, is_from_excel) {
            (true, _) => Calculation::Awaited,
            (false, true) => Calculation::Done,
            (false, false) => Calculation::Unknown,
        };
        Ok(Self {
            open_document,
            calculation,
        })
    }
}
