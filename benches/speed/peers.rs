//! Where the generators, the baselines and the earlier releases are.

use std::path::Path;
use std::process::Command;

use crate::process::Bench;

pub const FIRST_RELEASE: &str = "94ddcca";
pub const SECOND_RELEASE: &str = "342a437";
const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The path of its binary, built from this repository's history. `RELEASE_<commit>` can give one that
/// is built already.
pub fn release(commit: &str) -> String {
    if let Ok(path) = std::env::var(format!("RELEASE_{commit}")) {
        return path;
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(commit);
    std::fs::create_dir_all(&folder).unwrap();
    let script = format!(
        "git -C \"$0\" archive {commit} | tar -x && cargo build --release --locked --quiet --target-dir target"
    );
    let built = Command::new("sh")
        .args(["-c", &script, ROOT])
        .current_dir(&folder)
        .status();
    assert!(
        built.unwrap().success(),
        "the release {commit} did not build"
    );
    folder
        .join("target/release/menusmith")
        .display()
        .to_string()
}

/// A file of the outside material, whose folder `SHARED` can give.
pub fn shared(name: &str) -> String {
    let folder = std::env::var("SHARED").unwrap_or_else(|_| format!("{ROOT}/../shared"));
    format!("{folder}/{name}")
}

impl Bench {
    /// What one of the outside scripts prints.
    pub fn script(&self, name: &str, arguments: &str) -> String {
        let path = shared(&format!("tools/{name}.py"));
        let run = self.once("python3", &format!("-B {path} {arguments}"));
        assert!(run.succeeded, "{name} {arguments} failed");
        run.stdout
    }

    /// Writes `game.json`, from the outside generator.
    pub fn family(&self, game: &str) {
        self.write("game.json", self.script("families", game));
    }
}
