//! The `compare` command, and its folder of certificates.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::arguments::Compare;
use super::files::{Files, Output};
use super::output::{print_framed, warn};
use super::{Exit, progress, stopping};
use crate::answer::{Comparison, compare};
use crate::base::{Result, counted};
use crate::check::inert;

pub fn run(arguments: &Compare) -> Result<Exit> {
    let monitor = &stopping::start(arguments.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let page = files.output(&arguments.report)?;
    let tables = files.output(&arguments.latex)?;
    let bare_table = files.output(&arguments.latex_table)?;

    let reading = arguments.game.load(monitor)?;
    let game = &reading.game;
    let objective = arguments.aim.objective(game, &arguments.game.reading)?;
    let mut options = arguments.precision.options(monitor).objective(objective);
    if let Some(spite) = &arguments.spite {
        options = options.spite(spite.clone());
    }
    let folder = arguments.certificates.as_deref();
    let folder = folder.map(|path| CertificateFolder::open(path, game.types(), &mut files));
    let folder = folder.transpose()?;
    let comparison = progress::showing(monitor, || compare(game, &options))?;

    let mut closing = String::new();
    if let Some(folder) = folder {
        closing = folder.fill(&comparison, &mut files)?;
    }
    if let Some(file) = page {
        files.save(file, &comparison.report()?)?;
    }
    if let Some(file) = tables {
        files.save(file, &comparison.latex()?)?;
    }
    if let Some(file) = bare_table {
        files.save(file, &comparison.latex_table())?;
    }
    print_framed(&comparison, arguments.json, &reading.layouts, &closing)?;
    Ok(files.exit(comparison.status()))
}

struct CertificateFolder<'a> {
    path: &'a Path,
    /// By the name of the certificate.
    outputs: BTreeMap<String, Output>,
}

impl<'a> CertificateFolder<'a> {
    /// Tries each file before the work starts.
    fn open(path: &'a Path, types: usize, files: &mut Files) -> Result<Self> {
        Files::make_folder(path)?;
        let mut outputs = BTreeMap::new();
        for name in Comparison::certificate_names(types) {
            let output = files.output(&Some(path.join(format!("{name}.json"))))?;
            outputs.extend(output.map(|output| (name, output)));
        }
        Ok(Self { path, outputs })
    }

    /// Saves the certificates, and returns a line that says so.
    fn fill(mut self, comparison: &Comparison, files: &mut Files) -> Result<String> {
        let mut saved = 0;
        for row in &comparison.certificates {
            let output = self.outputs.remove(&row.name).expect("each name was tried");
            saved += usize::from(files.save(output, &row.certificate.to_json())?);
        }

        // An older file could be taken for the proof of a row that has none, or of a type that is gone.
        let written: BTreeSet<&String> = comparison
            .certificates
            .iter()
            .map(|row| &row.name)
            .collect();
        for name in Comparison::certificate_names(comparison.game.types() + 1) {
            let file = self.path.join(format!("{name}.json"));
            if !written.contains(&name) && file.exists() {
                warn(format!("{} is not from this comparison", file.display()));
            }
        }

        let folder = inert::line(&self.path.display().to_string());
        Ok(format!(
            "\nSaved {} in {folder}.\n",
            counted(saved, "certificate")
        ))
    }
}
