//! What was computed for one statement, and the verdict that follows from it.

use std::path::PathBuf;
use std::time::Instant;

use menusmith::{Certificate, Game};

use crate::lemmas::Lemma;
use crate::naive::cases::Recipe;

pub type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The tests have their own, deeper run of the same lemmas, so they take smaller samples here.
pub const SAMPLE: u64 = if cfg!(test) { 40 } else { 400 };

#[derive(Default)]
pub struct Evidence {
    pub lines: Vec<String>,
    out: Option<PathBuf>,
    supported: bool,
    refuted_as_printed: bool,
    cited: bool,
    failed: bool,
}

pub fn example(name: &str) -> Fallible<Game> {
    Ok(Game::from_json(match name {
        "tie" => include_str!("../examples/games/tie.json"),
        "table-1" => include_str!("../examples/games/table-1.json"),
        "irrational" => include_str!("../examples/games/irrational.json"),
        _ => return Err(format!("there is no example {name}").into()),
    })?)
}

impl Evidence {
    pub fn new(out: Option<PathBuf>) -> Self {
        Self {
            out,
            ..Self::default()
        }
    }

    pub fn verdict(&self) -> &'static str {
        match self {
            Self { failed: true, .. }
            | Self {
                supported: false,
                cited: false,
                ..
            } => "fails",
            Self { cited: true, .. } => "cited",
            Self {
                refuted_as_printed: true,
                ..
            } => "corrected",
            _ => "holds",
        }
    }

    /// A computed fact that the statement, or its repair, needs.
    pub fn require(&mut self, holds: bool, fact: impl Into<String>) {
        (self.supported, self.failed) = (true, self.failed || !holds);
        self.lines.push(if holds {
            fact.into()
        } else {
            format!("NOT SO: {}", fact.into())
        });
    }

    /// A computed fact that refutes the statement as printed.
    pub fn counterexample(&mut self, refutes: bool, fact: impl std::fmt::Display) {
        (self.refuted_as_printed, self.failed) = (true, self.failed || !refutes);
        self.lines.push(format!(
            "{}: {fact}",
            if refutes {
                "Counterexample"
            } else {
                "NOT A COUNTEREXAMPLE"
            }
        ));
    }

    pub fn cite(&mut self, source: &str) {
        self.cited = true;
        self.lines.push(source.into());
    }

    /// Runs a lemma on seeded random games. Its hypothesis must hold in a twentieth of them at least.
    pub fn sample(&mut self, fact: &str, hypothesis: &str, lemma: Lemma) -> Fallible {
        let mut held = 0;
        for seed in 0..SAMPLE {
            let (game, mut draw) = Recipe::seeded(seed).build();
            held += u64::from(
                lemma(&game, &mut draw).map_err(|error| format!("{fact}: seed {seed}: {error}"))?,
            );
        }
        self.require(
            20 * held >= SAMPLE,
            format!("Sample of {SAMPLE} random games ({held} {hypothesis}): {fact}."),
        );
        Ok(())
    }

    /// Times some work at growing sizes, and reports the slope on logarithmic axes. It decides nothing.
    pub fn growth(
        &mut self,
        what: &str,
        sizes: &[usize],
        work: impl Fn(usize) -> Fallible,
    ) -> Fallible {
        let mut times = Vec::new();
        for &size in &sizes[..if cfg!(test) { 2 } else { sizes.len() }] {
            let started = Instant::now();
            work(size)?;
            times.push((size as f64, started.elapsed().as_secs_f64()));
        }
        let (first, last) = (times[0], times[times.len() - 1]);
        let listed: Vec<String> = times
            .iter()
            .map(|(size, time)| format!("{size}: {:.1} ms", 1000.0 * time))
            .collect();
        let power = (last.1 / first.1).ln() / (last.0 / first.0).ln();
        self.lines.push(format!(
            "Measured growth of {what} ({}): about the power {power:.1}.",
            listed.join(", ")
        ));
        Ok(())
    }

    /// `contents` is computed only if there is a folder to write to.
    pub fn save(&self, name: &str, contents: impl FnOnce() -> Fallible<String>) -> Fallible {
        let Some(folder) = &self.out else {
            return Ok(());
        };
        let draft = folder.join(format!(".{name}.draft"));
        std::fs::write(&draft, contents()?)?;
        Ok(std::fs::rename(draft, folder.join(name))?)
    }

    pub fn save_certificate(&self, name: &str, certificate: &Certificate) -> Fallible {
        self.save(&format!("{name}.cert.json"), || Ok(certificate.to_json()))
    }
}
