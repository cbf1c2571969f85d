//! The learner that offers a solved menu: signal, schedule, fallback.

use super::experts::per_round;
use super::fallback::{Fallback, dense};
use super::protocol::Protocol;
use super::{Guarantee, Learner};
use crate::certificate::{Certificate, Class, PairWeights};
use crate::game::{Game, Profile, Strategy};
use crate::menu::caps_of;
use crate::monitor::Monitor;
use crate::number::Rational;
use crate::verify::check_with;
use crate::{Error, Result};

/// The algorithm that a certificate describes.
///
/// The opponent names a profile with its first moves, and both follow that profile's schedule. At
/// the first deviation the learner falls back, for good, on play that holds every type to its cap.
#[derive(Debug, Clone)]
pub struct Committed {
    game: Game,
    class: Class,
    caps: Vec<Rational>,
    pub(super) protocol: Protocol,
    fallback: Fallback,
}

fn read_profile(game: &Game, cells: &PairWeights) -> Result<Profile> {
    let by_cell = cells
        .iter()
        .map(|(row, column, weight)| (row * game.columns() + column, weight));
    let weights = dense(by_cell, game.learner().cells())?;
    Ok(Profile::of_weights(
        game.learner().size(),
        weights.into_iter().enumerate(),
    ))
}

impl Committed {
    /// Checks the certificate, which may be [`Solution::certificate`](crate::Solution::certificate)
    /// or one read from a file, and builds its learner without solving anything.
    ///
    /// # Errors
    /// If the certificate is rejected, states only a verdict, or has a game past the solver's
    /// limits.
    pub fn new(certificate: &Certificate) -> Result<Self> {
        Self::new_with(certificate, &Monitor::default())
    }

    /// As [`Self::new`], until the monitor stops it.
    ///
    /// # Errors
    /// Also [`Error::Interrupted`].
    pub fn new_with(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        check_with(certificate, monitor)?;
        let file = certificate.file();
        let (Some(assignment), Some(proof)) = (&file.assignment, &file.menu) else {
            return Err(Error::input(
                "this certificate states a verdict on a menu; only one from `solve` describes a learner",
            ));
        };

        let game = Game::from_record(&file.game, monitor)?;
        let mut profiles = Vec::with_capacity(game.types());
        for cells in &assignment.profiles {
            monitor.poll()?;
            profiles.push(read_profile(&game, cells)?);
        }
        let caps = caps_of(&game, &profiles)?;
        Ok(Self {
            fallback: Fallback::new(&game, file.class, proof, &caps, monitor)?,
            protocol: Protocol::new(&game, profiles),
            class: file.class,
            game,
            caps,
        })
    }

    /// The certificate's game.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The class of algorithms that it belongs to.
    pub(crate) fn class(&self) -> Class {
        self.class
    }

    /// The profiles that the opponent can ask for, one per type.
    pub fn profiles(&self) -> &[Profile] {
        self.protocol.profiles()
    }

    /// What each type is offered.
    pub fn caps(&self) -> &[Rational] {
        &self.caps
    }

    /// Whether the opponent has deviated.
    pub fn has_fallen_back(&self) -> bool {
        self.protocol.row().is_none()
    }

    /// What each type can earn at most, and the regret in the two no-regret classes.
    pub fn guarantee(&self, rounds: u64) -> Guarantee {
        let fallback = self.fallback.costs(&self.game, rounds);
        let outside = self.protocol.rounds_outside();
        let cells = self.protocol.most_cells();

        // r (σ + 1 + 2s) + the fallback's regret
        let strayed = &outside + &cells + &cells;
        let regret = self.game.learner().range() * strayed + fallback.regret;

        // r_i (σ + 1 + s) + the fallback's excess
        let strayed = outside + cells;
        let mut opponent_values = Vec::with_capacity(self.caps.len());
        for (owner, excess) in fallback.excesses.into_iter().enumerate() {
            let total = self.game.payoffs()[owner].range() * &strayed + excess;
            opponent_values.push(&self.caps[owner] + per_round(total, rounds));
        }

        Guarantee {
            regret: (self.class != Class::General).then(|| per_round(regret, rounds)),
            swap_regret: None,
            opponent_values: Some(opponent_values),
        }
    }
}

impl Learner for Committed {
    fn next_move(&mut self) -> Result<Strategy> {
        self.next_move_with(&Monitor::default())
    }

    fn observe(&mut self, reply: &Strategy) -> Result<()> {
        self.observe_with(reply, &Monitor::default())
    }

    fn next_move_with(&mut self, monitor: &Monitor) -> Result<Strategy> {
        match self.protocol.row() {
            Some(row) => Ok(Strategy::pure(row, self.game.rows())),
            None => self.fallback.next_move(monitor),
        }
    }

    fn observe_with(&mut self, reply: &Strategy, monitor: &Monitor) -> Result<()> {
        reply.expect_actions(self.game.columns())?;
        if self.has_fallen_back() {
            return self.fallback.observe(reply, monitor);
        }
        self.protocol.observe(reply);
        Ok(())
    }
}
