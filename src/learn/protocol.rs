//! How an opponent names a profile, and how both sides then play it.
//!
//! The opponent's first ⌈log_n k⌉ pure moves spell the number of a profile, most significant digit
//! first. From then on both play the cell that is furthest behind its share. Any other move by
//! the opponent breaks the protocol for good.

use std::sync::Arc;

use crate::game::{Game, Profile, Strategy};
use crate::number::{Integer, Rational};

#[derive(Debug, Clone)]
enum Phase {
    /// The digits still to come, and the number so far.
    Signal(u32, usize),
    /// The profile, how far behind each of its cells is once this round is counted, and the furthest.
    Schedule(usize, Vec<Integer>, usize),
    Broken,
}

#[derive(Debug, Clone)]
pub(super) struct Protocol {
    profiles: Arc<[Profile]>,
    columns: usize,
    digits: u32,
    phase: Phase,
}

impl Protocol {
    pub fn new(game: &Game, profiles: Vec<Profile>) -> Self {
        let columns = game.columns();
        let (mut digits, mut chosen) = (0, 0);
        if columns == 1 {
            // Such an opponent cannot name anything, so the learner takes the profile that suits it best.
            let mean = |profile: &Profile| {
                (0..game.types())
                    .map(|index| &game.prior()[index] * profile.value(game.reward(index)))
                    .sum::<Rational>()
            };
            chosen = (0..profiles.len())
                .max_by_key(|&index| mean(&profiles[index]))
                .unwrap_or(0);
        } else if profiles.len() > 1 {
            digits = (profiles.len() - 1).ilog(columns) + 1;
        }
        let mut protocol = Self {
            profiles: profiles.into(),
            columns,
            digits,
            phase: Phase::Broken,
        };
        protocol.phase = protocol.after_hearing(digits, chosen);
        protocol
    }

    fn after_hearing(&self, left: u32, number: usize) -> Phase {
        match self.profiles.get(number) {
            _ if left > 0 => Phase::Signal(left, number),
            Some(profile) => {
                let behind: Vec<Integer> = profile
                    .cells
                    .iter()
                    .map(|(_, weight)| weight.clone())
                    .collect();
                let next = furthest(&behind);
                Phase::Schedule(number, behind, next)
            }
            None => Phase::Broken,
        }
    }

    pub fn profiles(&self) -> &[Profile] {
        &self.profiles
    }

    /// The rounds that may be played outside the menu: the signal and the one that breaks the protocol.
    /// Then the most cells in a profile, which bounds how far its schedule strays.
    pub fn overhead(&self) -> (Rational, Rational) {
        let cells = self
            .profiles
            .iter()
            .map(|profile| profile.cells.len())
            .max()
            .unwrap_or(0);
        ((self.digits + 1).into(), cells.into())
    }

    /// The learner's action, unless the protocol is broken.
    pub fn row(&self) -> Option<usize> {
        match &self.phase {
            Phase::Signal(..) => Some(self.profiles[0].cells[0].0 / self.columns),
            Phase::Schedule(profile, _, next) => {
                Some(self.profiles[*profile].cells[*next].0 / self.columns)
            }
            Phase::Broken => None,
        }
    }

    /// The action of an opponent who wants profile `wanted`, unless the protocol is broken.
    pub fn column(&self, wanted: usize) -> Option<usize> {
        match &self.phase {
            Phase::Signal(left, _) => Some(wanted / self.columns.pow(left - 1) % self.columns),
            Phase::Schedule(profile, _, next) => {
                Some(self.profiles[*profile].cells[*next].0 % self.columns)
            }
            Phase::Broken => None,
        }
    }

    pub fn observe(&mut self, reply: &Strategy) {
        let scheduled = self.column(0);
        match (&mut self.phase, reply.as_pure()) {
            (&mut Phase::Signal(left, number), Some(digit)) => {
                self.phase = self.after_hearing(left - 1, number * self.columns + digit)
            }
            (Phase::Schedule(profile, behind, next), played) if played == scheduled => {
                let profile = &self.profiles[*profile];
                behind[*next] -= &profile.total;
                behind
                    .iter_mut()
                    .zip(&profile.cells)
                    .for_each(|(behind, (_, weight))| *behind += weight);
                *next = furthest(behind);
            }
            _ => self.phase = Phase::Broken,
        }
    }
}

/// The first of the largest.
fn furthest(behind: &[Integer]) -> usize {
    (0..behind.len())
        .rev()
        .max_by_key(|&cell| &behind[cell])
        .expect("a profile has a cell")
}
