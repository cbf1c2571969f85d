//! Timing whole processes in a scratch folder.

use std::process::Command;
use std::time::Instant;

use menusmith::Rational;

pub const MENUSMITH: &str = env!("CARGO_BIN_EXE_menusmith");

pub struct Bench {
    pub folder: tempfile::TempDir,
    /// Whether a section runs only the rows that the README speaks of.
    pub is_quick: bool,
}

pub struct Run {
    pub seconds: f64,
    pub mebibytes: f64,
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// What a script printed, between spaces.
    pub fn figure(&self, place: usize) -> f64 {
        self.stdout
            .split_whitespace()
            .nth(place)
            .unwrap()
            .parse()
            .unwrap()
    }

    pub fn field(&self, name: &str) -> Rational {
        serde_json::from_str::<serde_json::Value>(&self.stdout).unwrap()[name]
            .as_str()
            .unwrap()
            .parse()
            .unwrap()
    }
}

pub fn header(columns: &[&str]) {
    println!(
        "| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

pub fn met(holds: bool) -> &'static str {
    if holds { "met" } else { "MISSED" }
}

impl Bench {
    pub fn once(&self, program: &str, arguments: &str) -> Run {
        self.run(program, arguments.split(' '))
    }

    /// All the rows of a table, or in a quick run the first few.
    pub fn rows<'a, T>(&self, rows: &'a [T], quick: usize) -> &'a [T] {
        if self.is_quick { &rows[..quick] } else { rows }
    }

    pub fn run<'a>(&self, program: &str, arguments: impl IntoIterator<Item = &'a str>) -> Run {
        let mut command = Command::new("time");
        command
            .args(["-f", "%M", "-o", "memory", program])
            .args(arguments)
            .current_dir(self.folder.path());
        let started = Instant::now();
        let output = command.output().expect("GNU time is installed");
        let seconds = started.elapsed().as_secs_f64();
        let kibibytes: f64 = self.read("memory").lines().last().unwrap().parse().unwrap();
        Run {
            seconds,
            mebibytes: kibibytes / 1024.0,
            succeeded: output.status.success(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    /// As [`Self::median`], for a program that must succeed.
    pub fn timed(&self, program: &str, arguments: &str) -> Run {
        let run = self.median(program, arguments);
        assert!(run.succeeded, "{program} {arguments} failed");
        run
    }

    /// The median of three runs, or one run if it takes over three seconds.
    pub fn median(&self, program: &str, arguments: &str) -> Run {
        let mut runs = vec![self.once(program, arguments)];
        if runs[0].seconds < 3.0 {
            runs.extend([self.once(program, arguments), self.once(program, arguments)]);
        }
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs.swap_remove(runs.len() / 2)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.folder.path().join(name), contents).unwrap();
    }

    /// Writes `game.json`, with seed 1.
    pub fn generate(&self, game: &str) {
        self.write(
            "game.json",
            self.once(MENUSMITH, &format!("generate {game} 1")).stdout,
        );
    }

    /// Solves `game.json`. Also gives table cells for the memory, the certificate's size and the time to check it.
    pub fn solve(&self, flags: &str) -> (Run, String) {
        let run = self.timed(
            MENUSMITH,
            &format!("solve game.json --certificate game.cert {flags}"),
        );
        let (size, check) = (
            self.read("game.cert").len() as f64 / 1e6,
            self.timed(MENUSMITH, "check game.cert --game game.json"),
        );
        let cells = format!(
            "{:.0} MiB | {size:.2} MB | {:.3} s",
            run.mebibytes, check.seconds
        );
        (run, cells)
    }
}

/// Grows m = n = k until a solve no longer ends in a minute.
pub fn largest(bench: &Bench) {
    header(&["`rivals`, m = n = k", "Flags", "Time", "Peak memory"]);
    for (flags, sizes) in [
        ("--class no-regret", (100..).step_by(20)),
        ("--class general --gap 1", (7..).step_by(1)),
    ] {
        for size in sizes {
            bench.generate(&format!("rivals {size} {size} {size}"));
            let run = bench.once(
                MENUSMITH,
                &format!("solve game.json --time-limit 60 {flags}"),
            );
            println!(
                "| {size} | `{flags}` | {}{:.1} s | {:.0} MiB |",
                if run.succeeded { "" } else { "stopped at " },
                run.seconds,
                run.mebibytes
            );
            if !run.succeeded {
                break;
            }
        }
    }
}
