//! What was computed for one statement, and the verdict that follows from it.

use std::fmt::Display;
use std::path::PathBuf;
use std::time::Instant;

use menusmith::{Certificate, Family, Game};

use crate::lemmas::Lemma;
use crate::naive::cases;

pub type Fallible<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The tests have their own, deeper run of the same lemmas, so they take smaller samples here.
pub const SAMPLE: u64 = if cfg!(test) { 40 } else { 400 };

pub const ONLY_POLYTOPES: &str = "convex sets that are not polytopes";

/// Where several apply, the last of them is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Holds,
    Partly,
    Slip,
    Corrected,
    Cited,
    Fails,
}

impl Verdict {
    pub const ALL: [Self; 6] = [
        Self::Holds,
        Self::Partly,
        Self::Slip,
        Self::Corrected,
        Self::Cited,
        Self::Fails,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

pub struct Evidence {
    pub lines: Vec<String>,
    out: Option<PathBuf>,
    verdict: Verdict,
    /// Whether anything was computed for the statement, or for its repair.
    is_supported: bool,
}

/// With m × n actions and k types.
pub fn rivals(rows: usize, columns: usize, types: usize) -> Fallible<Game> {
    Ok(Game::generate(Family::Rivals, rows, columns, types, 1)?)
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
            lines: Vec::new(),
            out,
            verdict: Verdict::Holds,
            is_supported: false,
        }
    }

    pub fn verdict(&self) -> Verdict {
        if self.is_supported || self.verdict == Verdict::Cited {
            self.verdict
        } else {
            Verdict::Fails
        }
    }

    fn record(&mut self, verdict: Verdict, line: String) {
        self.verdict = self.verdict.max(verdict);
        self.lines.push(line);
    }

    /// A computed fact that the statement, or its repair, needs.
    pub fn require(&mut self, holds: bool, fact: impl Display) {
        self.is_supported = true;
        if holds {
            self.record(Verdict::Holds, fact.to_string());
        } else {
            self.record(Verdict::Fails, format!("NOT SO: {fact}"));
        }
    }

    /// A computed fact that refutes the statement, and changes a result.
    pub fn counterexample(&mut self, refutes: bool, fact: impl Display) {
        if refutes {
            self.record(Verdict::Corrected, format!("Counterexample: {fact}"));
        } else {
            self.record(Verdict::Fails, format!("NOT A COUNTEREXAMPLE: {fact}"));
        }
    }

    /// A computed fact that shows a misprint or an edge case.
    pub fn slip(&mut self, shows: bool, fact: impl Display) {
        if shows {
            self.record(Verdict::Slip, format!("Slip: {fact}"));
        } else {
            self.record(Verdict::Fails, format!("NOT A SLIP: {fact}"));
        }
    }

    pub fn slip_by_reading(&mut self, fact: &str) {
        self.record(Verdict::Slip, format!("Slip, found by reading: {fact}"));
    }

    /// A part of the claim on which no check here can fail.
    pub fn untested(&mut self, part: &str) {
        self.record(Verdict::Partly, format!("Not tested: {part}."));
    }

    pub fn cite(&mut self, source: &str) {
        self.record(Verdict::Cited, source.into());
    }

    /// Runs a lemma on seeded random games. Its hypothesis must hold in a twentieth of them at least.
    pub fn sample(&mut self, fact: &str, hypothesis: &str, lemma: Lemma) -> Fallible {
        let mut held = 0;
        for seed in 0..SAMPLE {
            let (game, mut draw) = cases::seeded(seed);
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
    /// `prepare` is not timed.
    pub fn growth<T>(
        &mut self,
        what: &str,
        sizes: &[usize],
        prepare: impl Fn(usize) -> Fallible<T>,
        work: impl Fn(T) -> Fallible,
    ) -> Fallible {
        let mut times = Vec::new();
        for &size in &sizes[..if cfg!(test) { 2 } else { sizes.len() }] {
            let input = prepare(size)?;
            let started = Instant::now();
            work(input)?;
            times.push((size as f64, started.elapsed().as_secs_f64()));
        }

        let (first, last) = (times[0], times[times.len() - 1]);
        let listed: Vec<String> = times
            .iter()
            .map(|(size, time)| format!("{size}: {:.1} ms", 1000.0 * time))
            .collect();
        let power = (last.1 / first.1).ln() / (last.0 / first.0).ln();
        self.lines.push(format!(
            "Measured growth of {what} ({}): about the power {power:.1}. This decides nothing.",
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
