//! The zip archive of a workbook. It is unpacked once before anything else, to bound its real size.

use std::io::{Cursor, Read};

use super::damaged;
use super::sheet::Allowance;
use crate::base::Diagnosed;

const CHUNK_BYTES: usize = 64 << 10;

pub(super) struct Archive {
    /// The sheets of an `.ods` workbook.
    pub open_document: Option<Vec<u8>>,
    /// An `.xlsx` workbook asks to be calculated when it is opened. Libraries that cannot calculate
    /// write that, and Excel takes it out.
    pub awaits_calculation: bool,
}

impl Archive {
    pub fn inspect(bytes: &[u8], allowance: &mut Allowance) -> Diagnosed<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let content = archive.index_for_name("content.xml");
        let workbook = archive.index_for_name("xl/workbook.xml");

        let mut found = Self {
            open_document: None,
            awaits_calculation: false,
        };
        let mut chunk = vec![0; CHUNK_BYTES];
        for index in 0..archive.len() {
            let mut entry = archive.by_index(index).map_err(damaged)?;
            let is_wanted = [content, workbook].contains(&Some(index));

            // The size that a part claims is not trusted.
            let mut part = Vec::new();
            while let count @ 1.. = entry.read(&mut chunk).map_err(damaged)? {
                allowance.unpack(count)?;
                if is_wanted {
                    part.extend_from_slice(&chunk[..count]);
                }
            }

            if Some(index) == content {
                found.open_document = Some(part);
            } else if is_wanted {
                let text = String::from_utf8_lossy(&part);
                found.awaits_calculation = ["1", "true"]
                    .iter()
                    .any(|yes| text.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
            }
        }
        Ok(found)
    }
}
