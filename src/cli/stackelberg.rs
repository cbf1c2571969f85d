//! The `stackelberg` command.

use serde_json::json;

use super::output::{print_json, print_lines, table};
use super::{Exit, arguments};
use crate::report::words;
use crate::{Player, Result, stackelberg};

pub fn run(arguments: &arguments::Stackelberg) -> Result<Exit> {
    let game = arguments.game.read()?;
    let (leader, follower, names) = match arguments.leader {
        arguments::Leader::Opponent => (Player::Opponent, Player::Learner, ["opponent", "learner"]),
        arguments::Leader::Learner => (Player::Learner, Player::Opponent, ["learner", "opponent"]),
    };
    let (mut types, mut lines) = (
        Vec::new(),
        vec![
            words::heading(&game),
            format!(
                "The {} leads, and the {} breaks ties in its favour",
                names[0], names[1]
            ),
        ],
    );
    for (index, found) in stackelberg(&game, leader)?.into_iter().enumerate() {
        let (name, response) = (
            game.type_name(index),
            game.action_name(follower, found.response),
        );
        let mut rows = vec![
            vec![format!("{} earns", names[0]), found.value.to_readable()],
            vec![
                format!("{} earns", names[1]),
                found.follower_value.to_readable(),
            ],
        ];
        rows.extend(
            words::mix(&game, leader, &found.strategy)
                .into_iter()
                .map(|(action, share)| vec![format!("{} plays {action}", names[0]), share]),
        );
        rows.push(vec![format!("{} answers", names[1]), response.clone()]);
        lines.extend(
            [String::new(), name.clone()]
                .into_iter()
                .chain(table("  ", &rows)),
        );
        types.push(json!({
            "name": name, "value": found.value, "strategy": found.strategy,
            "response": response, "response_index": found.response, "follower_value": found.follower_value,
        }));
    }
    if arguments.json {
        print_json(&json!({"leader": names[0], "types": types}))
    } else {
        print_lines(&lines)
    }?;
    Ok(Exit::Done)
}
