//! The generators and the peers in `benches/scripts`.

use crate::process::{Bench, Run};

pub const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches");

impl Bench {
    /// Runs one of them, which must succeed.
    pub fn script(&self, name: &str, arguments: &str) -> Run {
        let path = format!("{FOLDER}/scripts/{name}.py");
        let run = self.run(
            "python3",
            ["-B", &path].into_iter().chain(arguments.split(' ')),
        );
        assert!(run.succeeded, "{name} {arguments} failed: {}", run.stderr);
        run
    }

    /// Writes `game.json`.
    pub fn family(&self, game: &str) {
        self.write("game.json", self.script("families", game).stdout);
    }
}
