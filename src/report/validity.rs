//! What is said of a verdict on caps.

use super::text::{joined, table};
use super::warnings::short_of_gap;
use super::{Describe, words};
use crate::base::{Diagnostic, FrontEnd};
use crate::game::Player;
use crate::solve::{Validity, Verdict};

impl Describe for Validity {
    fn text(&self, _: FrontEnd) -> String {
        let sentence = match self.verdict() {
        Verdict::Valid => "Valid: some algorithm holds every type to its cap in the long run.".into(),
        Verdict::ValidWithin(slack) => format!(
            "Valid within {}: some algorithm holds every type to its cap plus that much in the long run.",
            slack.to_readable()
        ),
        Verdict::Invalid(_) => {
            "Invalid: every answer to this mix of the opponent pays some type more than its cap."
                .into()
        }
    };

        let mut lines = vec![words::game_line(&self.game), sentence];
        if let Verdict::Invalid(witness) = self.verdict() {
            lines.extend(table(
                "  ",
                &words::mix(&self.game, Player::Opponent, witness),
            ));
        }
        joined(&lines)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        short_of_gap(
            self.status(),
            self.cause(),
            "this is the least certified slack",
        )
    }
}
