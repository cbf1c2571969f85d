//! The flags' values that have a syntax of their own.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use crate::answer::OpponentPlan;
use crate::base::number::Rational;
use crate::base::{Error, Result};
use crate::learn::DEFAULT_PHASES;

/// Some thirty years. A longer limit is the same as none, and could overflow the clock.
const MAX_SECONDS: f64 = 1e9;

/// What `--opponent` names.
#[derive(Clone)]
pub enum OpponentChoice {
    Ours(OpponentPlan),
    Moves(PathBuf),
    Stdin,
}

impl OpponentChoice {
    fn parse(text: &str) -> Option<Self> {
        if text == "stdin" {
            return Some(Self::Stdin);
        }
        let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        Some(Self::Ours(match text.split_once(':')? {
            ("type", number) => OpponentPlan::Type(index(number)?),
            ("defect", rest) => {
                let (number, round) = rest.split_once('@')?;
                OpponentPlan::Defect {
                    index: index(number)?,
                    after: round.parse().ok()?,
                }
            }
            ("exploit", number) => OpponentPlan::Exploit {
                index: index(number)?,
                phases: DEFAULT_PHASES,
            },
            ("hedge", number) => OpponentPlan::Hedge(index(number)?),
            ("random", seed) => OpponentPlan::Random {
                seed: seed.parse().ok()?,
            },
            ("moves", path) if !path.is_empty() => return Some(Self::Moves(path.into())),
            _ => return None,
        }))
    }
}

impl FromStr for OpponentChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::parse(text).ok_or(
            "expected type:I, defect:I@T, exploit:I, hedge:I, random:SEED, moves:FILE or stdin, \
             with types counted from 1",
        )
    }
}

/// A list with commas between its numbers.
#[derive(Clone)]
pub struct Numbers(pub Vec<Rational>);

impl FromStr for Numbers {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers = text.split(',').map(str::parse);
        numbers.collect::<Result<_>>().map(Self)
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = Rational::from_str(text).map_err(|error| error.to_string())?;
    Duration::try_from_secs_f64(seconds.to_f64().min(MAX_SECONDS))
        .map_err(|_| "a time limit cannot be negative".into())
}
