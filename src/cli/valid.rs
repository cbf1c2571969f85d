//! The `valid` command.

use serde_json::{Value, json};

use super::files::Files;
use super::output::{print_json, print_lines};
use super::{Exit, arguments, progress, stopping};
use crate::base::Result;
use crate::game::{Game, Player};
use crate::report::text::table;
use crate::report::words;
use crate::solve::{Validity, Verdict, validity};

pub fn run(arguments: &arguments::Valid) -> Result<Exit> {
    let monitor = &stopping::start(arguments.precision.limit.time_limit);
    let mut files = Files::reading(&arguments.game.files);
    let certificate = files.output(&arguments.certificate)?;

    let game = arguments.game.read(monitor)?;
    let arguments::Numbers(caps) = &arguments.caps;
    game.expect_per_type(caps.len(), "cap")
        .map_err(|error| error.at("--caps"))?;
    let options = arguments.precision.options(monitor);
    let found = progress::showing(monitor, || validity(&game, caps, &options))?;

    if let Some(file) = certificate {
        files.save(file, &found.certificate().to_json())?;
    }
    stopping::explain(
        found.status(),
        found.failure(),
        "this is the least certified slack",
    );
    if arguments.json {
        print_json(&json(&found))?;
    } else {
        print_lines(&text(&game, found.verdict()))?;
    }
    Ok(files.exit(found.status()))
}

fn json(found: &Validity) -> Value {
    let mut answer = match found.verdict() {
        Verdict::Valid => json!({"verdict": "valid"}),
        Verdict::ValidWithin(slack) => json!({"verdict": "valid-within", "slack": slack}),
        Verdict::Invalid(witness) => json!({"verdict": "invalid", "witness": witness}),
    };
    if let Some(status) = stopping::unless_complete(found.status()) {
        answer["status"] = json!(status);
    }
    answer
}

fn text(game: &Game, verdict: &Verdict) -> Vec<String> {
    let sentence = match verdict {
        Verdict::Valid => "Valid: some algorithm holds every type to its cap.".into(),
        Verdict::ValidWithin(slack) => format!(
            "Valid within {}: some algorithm holds every type to its cap plus that much.",
            slack.to_readable()
        ),
        Verdict::Invalid(_) => {
            "Invalid: every answer to this mix of the opponent pays some type more than its cap."
                .into()
        }
    };

    let mut lines = vec![words::game_line(game), sentence];
    if let Verdict::Invalid(witness) = verdict {
        lines.extend(table("  ", &words::mix(game, Player::Opponent, witness)));
    }
    lines
}
