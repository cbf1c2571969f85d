//! How a committed learner chooses its moves.

use super::fallback::Fallback;
use super::protocol::Protocol;
use crate::base::{Monitor, Result, Strategy};
use crate::check::certificate::File;
use crate::game::menu::caps_of;
use crate::game::{Game, Profile};

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) enum Policy {
    /// Signal, schedule and fallback.
    Menu(Box<Scheduled>),
    /// One mix, whatever the opponent does.
    Fixed {
        mix: Strategy,
        responses: Vec<usize>,
        profiles: Vec<Profile>,
    },
}

#[derive(Debug, Clone)]
#[cfg_attr(feature = "snapshots", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Scheduled {
    pub protocol: Protocol,
    pub fallback: Fallback,
    /// The rounds of the protocol so far, with the one that broke it.
    pub rounds: u64,
}

impl Policy {
    /// The policy that an accepted certificate describes. `capped` is its game, with the spiteful types if
    /// it has them.
    pub fn read(file: &File, capped: &Game, monitor: &Monitor) -> Result<Self> {
        let profiles = Profile::all_from_record(file, capped, monitor)?;
        if let Some(commitment) = &file.commitment {
            return Ok(Self::Fixed {
                mix: Strategy::from_record(&commitment.mix, capped.rows())?,
                responses: commitment.responses.clone(),
                profiles,
            });
        }

        let proof = file
            .menu
            .as_ref()
            .expect("an accepted assignment has a menu");
        let caps = caps_of(capped, &profiles)?;
        Ok(Self::Menu(Box::new(Scheduled {
            fallback: Fallback::new(capped, file.class, proof, &caps, monitor)?,
            protocol: Protocol::new(capped, profiles),
            rounds: 0,
        })))
    }

    pub fn profiles(&self) -> &[Profile] {
        match self {
            Self::Menu(menu) => menu.protocol.profiles(),
            Self::Fixed { profiles, .. } => profiles,
        }
    }

    /// The profile that a type gets by following from the start.
    pub fn profile_of(&self, index: usize) -> &Profile {
        match self {
            Self::Menu(menu) => &menu.protocol.profiles()[menu.protocol.profile_of(index)],
            Self::Fixed { profiles, .. } => &profiles[index],
        }
    }

    /// The round in which the opponent deviated, counted from 1.
    pub fn deviation(&self) -> Option<u64> {
        match self {
            Self::Menu(menu) => menu.protocol.row().is_none().then_some(menu.rounds),
            Self::Fixed { .. } => None,
        }
    }

    pub fn next_move(&mut self, rows: usize, monitor: &Monitor) -> Result<Strategy> {
        match self {
            Self::Menu(menu) => match menu.protocol.row() {
                Some(row) => Ok(Strategy::pure(row, rows)),
                None => menu.fallback.next_move(monitor),
            },
            Self::Fixed { mix, .. } => Ok(mix.clone()),
        }
    }

    pub fn observe(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        let Self::Menu(menu) = self else {
            return Ok(());
        };
        if menu.protocol.row().is_none() {
            return menu.fallback.observe(reply, monitor);
        }
        menu.rounds += 1;
        menu.protocol.observe(reply);
        Ok(())
    }
}
