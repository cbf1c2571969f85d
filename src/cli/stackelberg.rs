//! The `stackelberg` command.

use serde_json::{Value, json};

use super::output::{print_json, print_lines, warn};
use super::{Exit, arguments, progress, stopping};
use crate::base::{Result, Status, counted};
use crate::game::{Equilibria, Game, Player, stackelberg_with};
use crate::report::text::table;
use crate::report::words::{self, row};

#[derive(Clone, Copy)]
struct Roles {
    leader: Player,
    follower: Player,
}

pub fn run(arguments: &arguments::Stackelberg) -> Result<Exit> {
    let monitor = &stopping::start(arguments.limit.time_limit);
    let game = arguments.game.read(monitor)?;
    let roles = match arguments.leader {
        arguments::LeaderName::Opponent => Roles {
            leader: Player::Opponent,
            follower: Player::Learner,
        },
        arguments::LeaderName::Learner => Roles {
            leader: Player::Learner,
            follower: Player::Opponent,
        },
    };
    let found = progress::showing(monitor, || stackelberg_with(&game, roles.leader, monitor))?;

    if found.status != Status::Complete {
        let solved = found.by_type.iter().flatten().count();
        warn(format_args!(
            "stopped after {solved} of {}",
            counted(game.types(), "type")
        ));
    }
    if arguments.json {
        print_json(&json(&game, roles, &found))?;
    } else {
        print_lines(&text(&game, roles, &found))?;
    }
    Ok(found.status.into())
}

/// A type that is not solved keeps its place, with `null` for its values.
fn json(game: &Game, roles: Roles, found: &Equilibria) -> Value {
    let mut types = Vec::new();
    for (index, solved) in found.by_type.iter().enumerate() {
        let solved = solved.as_ref();
        let response = solved.map(|found| found.response);
        types.push(json!({
            "name": game.type_name(index),
            "value": solved.map(|found| &found.value),
            "strategy": solved.map(|found| &found.strategy),
            "response": response.map(|action| game.action_name(roles.follower, action)),
            "response_index": response,
            "follower_value": solved.map(|found| &found.follower_value),
        }));
    }

    let mut answer = json!({"leader": roles.leader, "types": types});
    if let Some(status) = stopping::unless_complete(found.status) {
        answer["status"] = json!(status);
    }
    answer
}

fn text(game: &Game, roles: Roles, found: &Equilibria) -> Vec<String> {
    let leader = words::side(roles.leader);
    let follower = words::side(roles.follower);
    let mut lines = vec![
        words::game_line(game),
        format!("The {leader} leads, and the {follower} breaks ties in the {leader}'s favour"),
    ];

    for (index, solved) in found.by_type.iter().enumerate() {
        lines.extend([String::new(), format!("For {}", game.type_name(index))]);
        let Some(found) = solved else {
            lines.push("  not solved before the stop".into());
            continue;
        };

        let mut rows = vec![
            row(format!("{leader} earns"), found.value.to_readable()),
            row(
                format!("{follower} earns"),
                found.follower_value.to_readable(),
            ),
        ];
        rows.extend(words::mix(game, roles.leader, &found.strategy));
        let response = game.action_name(roles.follower, found.response);
        rows.push(row(format!("{follower} answers"), response));
        lines.extend(table("  ", &rows));
    }
    lines
}
