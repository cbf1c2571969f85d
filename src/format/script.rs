//! An opponent that plays a file of moves, and starts again at its end.

use std::path::Path;

use super::input::{self, Input};
use super::moves::MoveReader;
use super::{MAX_GAME_BYTES, text};
use crate::base::{Diagnosed, Diagnostic, Error, Monitor, Result, Strategy};
use crate::game::Game;
use crate::learn::Opponent;

/// A line is parsed when its round comes, so that a pipe's moves are played as they arrive.
pub(crate) struct Script {
    reader: MoveReader,
    name: String,
    warn: fn(Diagnostic),
    /// `None` once it has ended.
    input: Option<Input>,
    /// What has arrived, and is not in `text` yet.
    pending: Vec<u8>,
    text: String,
    /// Where the next line starts in `text`, and how many lines come before it.
    offset: usize,
    line: usize,
}

impl Script {
    pub fn open(
        game: &Game,
        path: &Path,
        warn: fn(Diagnostic),
        monitor: &Monitor,
    ) -> Diagnosed<Self> {
        let mut script = Self {
            reader: MoveReader::new(game),
            name: input::name(path),
            warn,
            input: Some(Input::open(path, MAX_GAME_BYTES)?),
            pending: Vec::new(),
            text: String::new(),
            offset: 0,
            line: 0,
        };
        // A plain file is read whole, so that a fault in its encoding shows before the play.
        if !input::is_standard_input(path) && path.is_file() {
            script.read_to_end(monitor)?;
        }
        Ok(script)
    }

    fn read_to_end(&mut self, monitor: &Monitor) -> Diagnosed<()> {
        if let Some(input) = &mut self.input {
            while input.read_more(&mut self.pending, monitor)? > 0 {}
        }
        self.input = None;
        self.decode(self.pending.len())?;
        text::expect_content(&self.text).map_err(|error| error.at(&self.name))
    }

    /// Waits for whole lines, or for the end.
    fn read_lines(&mut self, monitor: &Monitor) -> Diagnosed<()> {
        while let Some(input) = &mut self.input {
            let known = self.pending.len();
            if input.read_more(&mut self.pending, monitor)? == 0 {
                // A terminal would wait again.
                self.input = None;
                break;
            }
            let Some(last) = self.pending[known..]
                .iter()
                .rposition(|&byte| byte == b'\n')
            else {
                continue;
            };

            // Only the whole of a text shows which other encoding it has.
            let length = known + last + 1;
            let lines = str::from_utf8(&self.pending[..length]);
            if lines.is_ok_and(|lines| !lines.contains('\0')) {
                return self.decode(length);
            }
            break;
        }
        self.read_to_end(monitor)
    }

    fn decode(&mut self, length: usize) -> Diagnosed<()> {
        let mut warnings = Vec::new();
        let decoded = text::decode_part(&self.name, &self.pending[..length], &mut warnings);
        self.text += &decoded.map_err(|error| error.at(&self.name))?;
        self.pending.drain(..length);
        for warning in warnings {
            (self.warn)(warning);
        }
        Ok(())
    }

    /// `None` at the end of the file.
    fn next_move(&mut self, monitor: &Monitor) -> Diagnosed<Option<Strategy>> {
        loop {
            monitor.poll()?;
            let Some(line) = self.text[self.offset..].split_inclusive('\n').next() else {
                if self.input.is_none() {
                    return Ok(None);
                }
                self.read_lines(monitor)?;
                continue;
            };

            self.offset += line.len();
            self.line += 1;
            let locate =
                |error: Diagnostic| error.at(format_args!("{}, line {}", self.name, self.line));
            if let Some(reply) = self.reader.read(line).map_err(locate)? {
                return Ok(Some(reply));
            }
        }
    }
}

impl Opponent for Script {
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy> {
        self.reply_with(learner_move, &Monitor::default())
    }

    fn reply_with(&mut self, _: &Strategy, monitor: &Monitor) -> Result<Strategy> {
        if let Some(reply) = self.next_move(monitor)? {
            return Ok(reply);
        }
        self.offset = 0;
        self.line = 0;
        let first = self.next_move(monitor)?;
        first.ok_or_else(|| Error::input("the file has no move").at(&self.name))
    }
}
