//! The parts of an `.xlsx` workbook, as XML.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::sheet::Allowance;
use super::{attribute, damaged};
use crate::base::Diagnosed;

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Diagnosed<Self> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { archive })
    }

    /// Shows `visit` each opening tag of the part whose path ends so, with its name. There may be no such part.
    pub fn scan(
        &mut self,
        ending: &str,
        allowance: &mut Allowance,
        mut visit: impl FnMut(&str, &BytesStart) -> Diagnosed<()>,
    ) -> Diagnosed<()> {
        self.scan_events(ending, allowance, |event| match event {
            Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().as_ref(), tag),
            _ => Ok(()),
        })
    }

    /// The same for everything in that part.
    pub fn scan_events(
        &mut self,
        ending: &str,
        allowance: &mut Allowance,
        mut visit: impl FnMut(&Event) -> Diagnosed<()>,
    ) -> Diagnosed<()> {
        let Some(index) = self.index_of(ending) else {
            return Ok(());
        };
        let part = self.archive.by_index(index).map_err(damaged)?;
        let mut xml = quick_xml::Reader::from_reader(BufReader::new(part));
        xml.config_mut().check_end_names = false;

        let mut buffer = Vec::new();
        loop {
            let event = xml.read_event_into(&mut buffer).map_err(damaged)?;
            match event {
                // Many sheets can share one part, so every look at it is paid for.
                Event::Start(_) | Event::Empty(_) => allowance.pass_cells(1)?,
                Event::Eof => return Ok(()),
                _ => {}
            }
            visit(&event)?;
            buffer.clear();
        }
    }

    /// Programs differ in the case of a path, and in its slashes.
    fn index_of(&self, ending: &str) -> Option<usize> {
        let plain = |path: &str| path.replace('\\', "/").to_ascii_lowercase();
        let ending = plain(ending);
        let usual = self.archive.index_for_name(&format!("xl/{ending}"));
        usual.or_else(|| {
            self.archive
                .file_names()
                .position(|name| name.is_ok_and(|name| plain(&name).ends_with(&ending)))
        })
    }

    /// The part that holds each sheet, by the sheet's name.
    pub fn find_sheets(&mut self, allowance: &mut Allowance) -> Diagnosed<HashMap<String, String>> {
        let mut targets = HashMap::new();
        self.scan("_rels/workbook.xml.rels", allowance, |name, tag| {
            if name == "Relationship" {
                targets.extend(attribute(tag, "Id")?.zip(attribute(tag, "Target")?));
            }
            Ok(())
        })?;

        let mut parts = HashMap::new();
        self.scan("workbook.xml", allowance, |name, tag| {
            // The prefix of this attribute is the file's own choice.
            let mut ids = tag
                .attributes()
                .flatten()
                .filter(|found| found.key.local_name().as_ref() == "id");
            if name == "sheet"
                && let Some(target) = ids.find_map(|id| targets.get(&*id.value))
            {
                let part = target.trim_start_matches('/').trim_start_matches("xl/");
                parts.extend(attribute(tag, "name")?.map(|sheet| (sheet, part.to_owned())));
            }
            Ok(())
        })?;
        Ok(parts)
    }
}
