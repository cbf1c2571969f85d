//! An opponent at the other end of standard input and output.

use std::path::Path;

use crate::base::{Error, Monitor, Result, Strategy};
use crate::cli::output::print_raw_with;
use crate::format::input::Input;
use crate::format::moves::MoveReader;
use crate::format::transcript::prompt_line;
use crate::game::Game;
use crate::learn::Opponent;

/// The longest line that is read as a move.
const MAX_LINE_BYTES: usize = 16 << 20;

pub struct Dialogue {
    reader: MoveReader,
    input: Input,
    /// What has arrived. The next line starts at `offset`.
    received: Vec<u8>,
    offset: usize,
    line: usize,
    round: u64,
}

impl Dialogue {
    pub fn new(game: &Game) -> Result<Self> {
        Ok(Self {
            reader: MoveReader::new(game),
            // No line is kept, so only each line has a limit.
            input: Input::open(Path::new("-"), u64::MAX)?,
            received: Vec::new(),
            offset: 0,
            line: 0,
            round: 0,
        })
    }

    fn locate(&self, error: Error) -> Error {
        error.at(format_args!("standard input, line {}", self.line))
    }

    fn next_line(&mut self, monitor: &Monitor) -> Result<String> {
        self.line += 1;
        let mut searched = self.offset;
        let end = loop {
            let unsearched = &self.received[searched..];
            if let Some(place) = unsearched.iter().position(|&byte| byte == b'\n') {
                break searched + place + 1;
            }

            self.received.drain(..std::mem::take(&mut self.offset));
            searched = self.received.len();
            if searched >= MAX_LINE_BYTES {
                return Err(self.locate(Error::input(
                    "the line is past the limit of 16 MiB; send one move on each line",
                )));
            }
            if self.input.read_more(&mut self.received, monitor)? == 0 {
                break searched;
            }
        };

        if end == self.offset {
            let cause = format!("the input ended with no move for round {}", self.round);
            return Err(self.locate(Error::input(cause)));
        }
        let line = String::from_utf8_lossy(&self.received[self.offset..end]).into_owned();
        self.offset = end;
        Ok(line)
    }
}

impl Opponent for Dialogue {
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy> {
        self.reply_with(learner_move, &Monitor::default())
    }

    fn reply_with(&mut self, learner_move: &Strategy, monitor: &Monitor) -> Result<Strategy> {
        self.round += 1;
        print_raw_with(&prompt_line(self.round, learner_move), monitor)?;

        loop {
            let line = self.next_line(monitor)?;
            if let Some(reply) = self
                .reader
                .read(&line)
                .map_err(|error| self.locate(error.into()))?
            {
                return Ok(reply);
            }
        }
    }
}
