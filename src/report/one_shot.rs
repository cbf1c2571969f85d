//! What is said of the Stackelberg equilibria.

use super::Describe;
use super::text::{joined, table};
use super::warnings::fell_short;
use super::words::{self, row};
use crate::answer::OneShot;
use crate::base::{Diagnostic, FrontEnd, Status, counted};
use crate::game::Equilibria;

impl Describe for OneShot {
    fn text(&self, _: FrontEnd) -> String {
        let game = &self.game;
        let leader = self.leader.noun();
        let follower = self.follower().noun();
        let mut lines = vec![
            words::game_line(game),
            format!("The {leader} leads, and the {follower} breaks ties in the {leader}'s favour"),
        ];

        for (index, solved) in self.equilibria.by_type.iter().enumerate() {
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
            rows.extend(words::mix(game, self.leader, &found.strategy));
            let response = words::action(game, self.follower(), found.response);
            rows.push(row(format!("{follower} answers"), response));
            lines.extend(table("  ", &rows));
        }
        joined(&lines)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let Equilibria { by_type, status } = &self.equilibria;
        if *status == Status::Complete {
            return Vec::new();
        }
        let solved = by_type.iter().flatten().count();
        let types = counted(by_type.len(), "type");
        vec![fell_short(
            *status,
            format!("stopped after {solved} of {types}"),
        )]
    }
}
