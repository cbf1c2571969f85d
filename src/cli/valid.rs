//! The `valid` command.

use serde_json::json;

use super::output::{Output, print_json, print_lines, table, warn};
use super::supervise::Supervisor;
use super::{Exit, arguments};
use crate::report::words;
use crate::{Player, Result, Verdict, validity};

pub fn run(arguments: arguments::Valid) -> Result<Exit> {
    let supervisor = Supervisor::new(arguments.precision.time_limit);
    let [certificate] = Output::open_all([&arguments.certificate], &arguments.game.files)?;
    let (files, caps, options) = (
        arguments.game,
        arguments.caps.0,
        arguments.precision.options(),
    );
    let (found, game) = supervisor.run(move |monitor| {
        let game = files.read()?;
        game.expect_per_type(caps.len(), "cap")
            .map_err(|error| error.at("--caps"))?;
        Ok((validity(&game, &caps, &options.monitor(monitor))?, game))
    })?;
    certificate.map_or(Ok(()), |file| file.finish(&found.certificate().to_json()))?;
    if !found.is_complete() {
        warn(format_args!(
            "{}; this is the least certified slack",
            supervisor.why_incomplete()
        ));
    }
    let mut lines = vec![words::heading(&game)];
    let answer = match found.verdict() {
        Verdict::Valid => {
            lines.push("Valid: some algorithm holds every type to its cap.".into());
            json!({"verdict": "valid"})
        }
        Verdict::ValidWithin(slack) => {
            lines.push(format!(
                "Valid within {}: some algorithm holds every type to its cap plus that much.",
                slack.to_readable()
            ));
            json!({"verdict": "valid-within", "slack": slack})
        }
        Verdict::Invalid(witness) => {
            lines.push("Invalid: every answer to this mix of the opponent pays some type more than its cap.".into());
            let rows: Vec<_> = words::mix(&game, Player::Opponent, witness)
                .into_iter()
                .map(|(action, share)| vec![action, share])
                .collect();
            lines.extend(table("  ", &rows));
            json!({"verdict": "invalid", "witness": witness})
        }
    };
    if arguments.json {
        print_json(&answer)
    } else {
        print_lines(&lines)
    }?;
    Ok(Exit::unless_stopped(found.is_complete()))
}
