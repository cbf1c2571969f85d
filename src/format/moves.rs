//! An opponent's moves as lines of text: n probabilities, or one action's name.

use std::path::Path;

use super::cells::Marks;
use super::text::{self, trim, unquoted};
use crate::error::quoted;
use crate::game::{Game, Player, Strategy};
use crate::learn::Opponent;
use crate::{Error, Result};

pub(crate) struct MoveReader {
    names: Vec<String>,
}

impl MoveReader {
    pub fn new(game: &Game) -> Self {
        Self {
            names: (0..game.columns())
                .map(|action| game.action_name(Player::Opponent, action))
                .collect(),
        }
    }

    /// `None` for a blank line.
    pub fn read(&self, line: &str) -> Result<Option<Strategy>> {
        let (line, actions) = (trim(line), self.names.len());
        let name: String =
            unicode_normalization::UnicodeNormalization::nfc(unquoted(line)).collect();
        match (0..actions)
            .filter(|&action| self.names[action] == name || self.names[action] == line)
            .collect::<Vec<_>>()[..]
        {
            [action] => return Ok(Some(Strategy::pure(action, actions))),
            [_, _, ..] => {
                return Err(Error::input(format!(
                    "several actions are named {}; give probabilities",
                    quoted(line)
                )));
            }
            [] => {}
        }
        let inside = line
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .unwrap_or(line);
        let split = |separators: &[char]| {
            inside
                .split(separators)
                .map(unquoted)
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
        };
        // Commas separate, unless semicolons or spaces already give one word per action.
        let words = Some(split(&[';', ' ', '\t'])).filter(|words| {
            words.len() == actions && actions > 1 && !words.iter().any(|word| word.ends_with(','))
        });
        let words = words.unwrap_or_else(|| split(&[',', ';', ' ', '\t']));
        if words.is_empty() && !line.starts_with('[') {
            return Ok(None);
        }
        if (words.len() == 1 && actions > 1)
            || !words.iter().any(|word| super::cells::looks_numeric(word))
        {
            let known = self
                .names
                .iter()
                .take(8)
                .map(|name| quoted(name))
                .collect::<Vec<_>>()
                .join(", ");
            return Err(Error::input(format!(
                "{} is neither {actions} probabilities nor an action's name ({known})",
                quoted(line)
            )));
        }
        if words.len() != actions {
            return Err(Error::input(format!(
                "the move has {} probabilities, but the opponent has {actions} actions",
                words.len()
            )));
        }
        Strategy::new(
            &words
                .into_iter()
                .map(|word| Marks::default().read(word))
                .collect::<Result<Vec<_>>>()?,
        )
        .map(Some)
    }
}

/// Plays a file's moves, and starts again at the end. A line is read when its round comes.
pub(crate) struct Script {
    reader: MoveReader,
    name: String,
    text: String,
    /// Where the next line starts, and how many lines come before it.
    position: (usize, usize),
}

impl Script {
    pub fn open(game: &Game, path: &Path, warnings: &mut Vec<String>) -> Result<Self> {
        let (name, bytes) = (text::name(path), text::load(path, super::MAX_GAME_BYTES)?);
        let text = text::decode(&name, &bytes, warnings)
            .map_err(|error| error.at(&name))?
            .into_owned();
        Ok(Self {
            reader: MoveReader::new(game),
            name,
            text,
            position: (0, 0),
        })
    }
}

impl Opponent for Script {
    fn reply(&mut self, _: &Strategy) -> Result<Strategy> {
        for _ in 0..2 {
            for line in self.text[self.position.0..].split_inclusive('\n') {
                self.position = (self.position.0 + line.len(), self.position.1 + 1);
                if let Some(reply) = self.reader.read(line).map_err(|error| {
                    error.at(format_args!("{}, line {}", self.name, self.position.1))
                })? {
                    return Ok(reply);
                }
            }
            self.position = (0, 0);
        }
        Err(Error::input(format!("{}: the file has no move", self.name)))
    }
}
