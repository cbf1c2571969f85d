//! How a committed learner chooses its moves.

use super::fallback::Fallback;
use super::protocol::Protocol;
use crate::certificate::{File, Number, PairWeights};
use crate::game::{Game, Profile, Strategy};
use crate::menu::caps_of;
use crate::monitor::Monitor;
use crate::{Error, Result};

#[derive(Debug, Clone)]
pub(super) enum Conduct {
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
pub(super) struct Scheduled {
    pub protocol: Protocol,
    pub fallback: Fallback,
    /// The rounds of the protocol so far, with the one that broke it.
    pub rounds: u64,
}

fn read_profile(game: &Game, cells: &PairWeights) -> Result<Profile> {
    let by_cell = cells
        .iter()
        .map(|(row, column, weight)| (row * game.columns() + column, weight));
    let weights = Number::dense(by_cell, game.learner().cells())?;
    Ok(Profile::of_weights(
        game.learner().size(),
        weights.into_iter().enumerate(),
    ))
}

impl Conduct {
    /// From an accepted certificate. `capped` is its game, with the spiteful types if it has them.
    pub fn read(file: &File, capped: &Game, monitor: &Monitor) -> Result<Self> {
        if let Some(commitment) = &file.commitment {
            let mix = Strategy::from_record(&commitment.mix, capped.rows())?;
            let profile = |&response: &usize| Profile::in_column(&mix, response, capped.columns());
            return Ok(Self::Fixed {
                profiles: commitment.responses.iter().map(profile).collect(),
                responses: commitment.responses.clone(),
                mix,
            });
        }

        let (Some(assignment), Some(proof)) = (&file.assignment, &file.menu) else {
            return Err(Error::input(
                "this certificate states a verdict on a menu; only one from `solve` describes a learner",
            ));
        };
        let mut profiles = Vec::with_capacity(capped.types());
        for cells in &assignment.profiles {
            monitor.poll()?;
            profiles.push(read_profile(capped, cells)?);
        }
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
