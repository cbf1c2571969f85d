//! How an opponent names a profile, and how both sides then play it.
//!
//! The opponent's first ⌈log_n k⌉ pure moves spell the number of a profile, most significant digit
//! first. From then on both play the cell that is furthest behind its share. Any other move by
//! the opponent breaks the protocol for good.

use std::ops::Range;
use std::sync::Arc;

use crate::base::Strategy;
use crate::base::number::{Integer, Rational};
use crate::game::{Game, Profile};

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
enum Phase {
    Signal {
        digits_left: u32,
        /// The number that the digits so far spell.
        heard: usize,
    },
    Schedule(Schedule),
    Broken,
}

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
struct Schedule {
    profile: usize,
    /// How far behind its share each of the profile's cells is, once this round is counted.
    behind: Vec<Integer>,
    /// The place of the one that is furthest behind.
    next: usize,
}

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Protocol {
    #[cfg_attr(feature = "snapshots", serde(with = "unreduced"))]
    profiles: Arc<[Profile]>,
    columns: usize,
    digits: u32,
    phase: Phase,
}

impl Protocol {
    pub fn new(game: &Game, profiles: Vec<Profile>) -> Self {
        let columns = game.columns();
        let mut digits = 0;
        let mut heard = 0;
        if columns == 1 {
            // Such an opponent cannot name anything.
            heard = best_under_prior(game, &profiles);
        } else if profiles.len() > 1 {
            digits = (profiles.len() - 1).ilog(columns) + 1;
        }

        let profiles: Arc<[Profile]> = profiles.into();
        Self {
            phase: Phase::after_hearing(&profiles, heard, digits),
            profiles,
            columns,
            digits,
        }
    }

    pub fn profiles(&self) -> &[Profile] {
        &self.profiles
    }

    /// `σ + 1 + s`, with the most cells s in a profile. That many rounds pay for the signal, for the round
    /// that breaks the protocol, and for how far a schedule strays.
    pub fn strays(&self) -> Rational {
        let cells = self.profiles.iter().map(|profile| profile.cells.len());
        Rational::from(self.digits + 1) + Rational::from(cells.max().unwrap_or(0))
    }

    /// The profile that a type gets by following from the start.
    pub fn profile_of(&self, index: usize) -> usize {
        // With one column there is no signal, and nothing can break the protocol.
        if self.columns == 1 {
            self.reachable().start
        } else {
            index
        }
    }

    /// The profiles that the opponent can still have.
    pub fn reachable(&self) -> Range<usize> {
        match self.phase {
            Phase::Signal { digits_left, heard } => {
                let span = self.columns.pow(digits_left);
                heard * span..((heard + 1) * span).min(self.profiles.len())
            }
            Phase::Schedule(Schedule { profile, .. }) => profile..profile + 1,
            Phase::Broken => 0..0,
        }
    }

    fn scheduled_cell(&self, schedule: &Schedule) -> usize {
        let (cell, _) = self.profiles[schedule.profile].cells[schedule.next];
        cell
    }

    /// The learner's action, unless the protocol is broken.
    pub fn row(&self) -> Option<usize> {
        let cell = match &self.phase {
            Phase::Signal { .. } => self.profiles[0].cells[0].0,
            Phase::Schedule(schedule) => self.scheduled_cell(schedule),
            Phase::Broken => return None,
        };
        Some(cell / self.columns)
    }

    /// The action of an opponent who wants a reachable profile.
    pub fn column(&self, wanted: usize) -> usize {
        debug_assert!(self.reachable().contains(&wanted));
        match &self.phase {
            Phase::Signal { digits_left, .. } => {
                wanted / self.columns.pow(digits_left - 1) % self.columns
            }
            Phase::Schedule(schedule) => self.scheduled_cell(schedule) % self.columns,
            Phase::Broken => unreachable!("no profile is reachable"),
        }
    }

    pub fn observe(&mut self, reply: &Strategy) {
        let phase = std::mem::replace(&mut self.phase, Phase::Broken);
        let Some(column) = reply.as_pure() else {
            return;
        };
        self.phase = match phase {
            Phase::Signal { digits_left, heard } => Phase::after_hearing(
                &self.profiles,
                heard * self.columns + column,
                digits_left - 1,
            ),
            Phase::Schedule(mut schedule)
                if column == self.scheduled_cell(&schedule) % self.columns =>
            {
                schedule.advance(&self.profiles[schedule.profile]);
                Phase::Schedule(schedule)
            }
            Phase::Schedule(_) | Phase::Broken => Phase::Broken,
        };
    }
}

impl Phase {
    fn after_hearing(profiles: &[Profile], heard: usize, digits_left: u32) -> Self {
        if digits_left > 0 {
            return Self::Signal { digits_left, heard };
        }
        let Some(profile) = profiles.get(heard) else {
            return Self::Broken;
        };

        let weights = profile.cells.iter().map(|(_, weight)| weight.clone());
        let behind: Vec<Integer> = weights.collect();
        Self::Schedule(Schedule {
            profile: heard,
            next: furthest(&behind),
            behind,
        })
    }
}

impl Schedule {
    fn advance(&mut self, profile: &Profile) {
        self.behind[self.next] -= &profile.total;
        for (behind, (_, weight)) in self.behind.iter_mut().zip(&profile.cells) {
            *behind += weight;
        }
        self.next = furthest(&self.behind);
    }
}

/// The first of the largest.
fn furthest(behind: &[Integer]) -> usize {
    let places = (0..behind.len()).rev();
    places
        .max_by_key(|&place| &behind[place])
        .expect("a profile has a cell")
}

/// The last of the profiles that earn the learner most when every type must take the same one.
fn best_under_prior(game: &Game, profiles: &[Profile]) -> usize {
    let mean = |&index: &usize| {
        let types = game.prior().iter().zip(game.rewards());
        types
            .map(|(prior, reward)| prior * profiles[index].value(reward))
            .sum::<Rational>()
    };
    (0..profiles.len())
        .max_by_key(mean)
        .expect("there is a type")
}

/// A schedule counts in its profile's own weights, so a snapshot must not reduce those.
#[cfg(feature = "snapshots")]
mod unreduced {
    use serde::{Deserialize, Deserializer, Serializer};

    use super::{Arc, Profile};

    pub fn serialize<S: Serializer>(
        profiles: &[Profile],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let parts = profiles
            .iter()
            .map(|profile| (profile.size(), &profile.cells));
        serializer.collect_seq(parts)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Arc<[Profile]>, D::Error> {
        let parts = Vec::<(_, Vec<_>)>::deserialize(deserializer)?.into_iter();
        Ok(parts
            .map(|(size, cells)| Profile::of_weights(size, cells))
            .collect())
    }
}
