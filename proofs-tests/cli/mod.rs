//! The command line, run as users run it.

mod checking;
mod comparing;
mod describing;
mod evaluating;
mod explaining;
mod latex;
mod manual;
mod outputs;
mod playing;
mod reading;
mod same_as_the_library;
mod signals;
mod solving;
mod spite;
mod statements;
mod stopping;

use std::path::PathBuf;

use serde_json::Value;

/// A scratch folder with the example games in it, in which commands run.
pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(self.stdout.lines().last().unwrap()).unwrap()
    }
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for entry in
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/games")).unwrap()
        {
            let path = entry.unwrap().path();
            std::fs::copy(&path, desk.0.path().join(path.file_name().unwrap())).unwrap();
        }
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> std::process::Command {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_menusmith"));
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path());
        command
    }

    #[track_caller]
    pub fn feed(&self, line: &str, input: &str, exit: i32) -> Ran {
        let output = assert_cmd::Command::from_std(self.command(line))
            .write_stdin(input)
            .assert()
            .code(exit)
            .get_output()
            .clone();
        Ran {
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Ran {
        self.feed(line, "", 0)
    }

    #[track_caller]
    pub fn fails(&self, line: &str, exit: i32, cause: &str) -> Ran {
        let ran = self.feed(line, "", exit);
        assert!(ran.stderr.contains(cause), "{line}: {}", ran.stderr);
        ran
    }
}
