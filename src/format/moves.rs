//! An opponent's move as a line of text: n probabilities, or one action's name.

use unicode_normalization::UnicodeNormalization;

use super::marks::{Marks, looks_numeric};
use super::text::{between, trim, unquoted};
use crate::base::number::Rational;
use crate::base::{Diagnosed, Diagnostic, Strategy, quoted};
use crate::game::{Game, Player};

/// How many of the actions' names a message lists.
const NAMES_SHOWN: usize = 8;
/// A decimal may be off by 1 over this. That is half a unit of the sixth place, which `%f` prints,
/// and more than the error of single precision.
pub(super) const ROUNDING: i64 = 2_000_000;

pub(crate) struct MoveReader {
    names: Vec<String>,
}

impl MoveReader {
    pub fn new(game: &Game) -> Self {
        let name = |action| game.action_name(Player::Opponent, action);
        Self {
            names: (0..game.columns()).map(name).collect(),
        }
    }

    /// `None` for a blank line.
    pub fn read(&self, line: &str) -> Diagnosed<Option<Strategy>> {
        let line = trim(line);
        let actions = self.names.len();
        if let Some(action) = self.named_action(line)? {
            return Ok(Some(Strategy::pure(action, actions)));
        }

        let words = self.words(line);
        if words.is_empty() && !line.starts_with('[') {
            return Ok(None);
        }
        if (words.len() == 1 && actions > 1) || !words.iter().any(|word| looks_numeric(word)) {
            let known = self.names.iter().take(NAMES_SHOWN).map(|name| quoted(name));
            let known = known.collect::<Vec<_>>().join(", ");
            let line = quoted(line);
            return Err(Diagnostic::input(format!(
                "{line} is neither {actions} probabilities nor an action's name ({known})"
            )));
        }
        if words.len() != actions {
            let given = words.len();
            return Err(Diagnostic::input(format!(
                "the move has {given} probabilities, but the opponent has {actions} actions"
            )));
        }

        let probabilities = words.iter().map(|word| Marks::default().read(word));
        let probabilities = probabilities.collect::<Diagnosed<Vec<_>>>()?;
        let is_decimal = |word: &str| word.contains(['.', ',', 'e', 'E']) && !word.contains('/');
        let decimals = words.iter().filter(|word| is_decimal(word)).count();
        let tolerance = Rational::new(decimals as i64, ROUNDING);
        Ok(Some(Strategy::of_rounded(probabilities, &tolerance)?))
    }

    fn named_action(&self, line: &str) -> Diagnosed<Option<usize>> {
        let normalised: String = unquoted(line).nfc().collect();
        let is_named =
            |&action: &usize| self.names[action] == normalised || self.names[action] == line;
        let mut named = (0..self.names.len()).filter(is_named);

        let first = named.next();
        if named.next().is_some() {
            return Err(Diagnostic::input(format!(
                "several actions are named {}; give probabilities",
                quoted(line)
            )));
        }
        Ok(first)
    }

    /// Commas separate, unless semicolons or spaces already give one word per action.
    fn words<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let inside = between(line, '[', ']').unwrap_or(line);
        let split = |separators: &[char]| {
            let words = inside.split(separators).map(unquoted);
            words.filter(|word| !word.is_empty()).collect::<Vec<_>>()
        };

        let words = split(&[';', ' ', '\t']);
        let is_one_each = words.len() == self.names.len() && words.len() > 1;
        if is_one_each && !words.iter().any(|word| word.ends_with(',')) {
            return words;
        }
        split(&[',', ';', ' ', '\t'])
    }
}
