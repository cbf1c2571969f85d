//! Menus as polygons in the plane of one type's payoff and the learner's.

use super::chart::{self, Axis, BLUE, GREY, INK, Mark, ORANGE, Series};
use super::outline::Plane;
use crate::game::leader::Leader;
use crate::game::regions::Regions;
use crate::lp::Effort;
use crate::{Game, Matrix, Menu, Monitor, Profile, Result, Solution, Strategy};

/// What the pictures of all types share.
pub struct Planes<'a> {
    solution: &'a Solution,
    effort: Effort,
    regions: Regions,
    no_regret: Menu,
    committed: Menu,
}

/// The most directions in which one outline is probed. Each probe is a linear program, so a large
/// game gets as few as still give a shape, and a small one as many as the eye can tell apart.
fn probes(game: &Game) -> usize {
    const COEFFICIENTS_PER_PAGE: usize = 80_000_000;
    let per_program = game.learner().cells() * (game.types() + game.rows());
    (COEFFICIENTS_PER_PAGE / (game.types() * per_program)).clamp(14, 60)
}

impl<'a> Planes<'a> {
    pub fn new(solution: &'a Solution, monitor: &Monitor) -> Result<Self> {
        let game = solution.game();
        let effort = Effort::guided(monitor);
        Ok(Self {
            solution,
            regions: Regions::new(game.learner(), &effort)?,
            no_regret: Menu::no_regret_with(game, monitor)?,
            committed: solution.menu_with(monitor)?,
            effort,
        })
    }

    pub fn figure(&self, index: usize) -> Result<String> {
        let game = self.solution.game();
        let monitor = &self.effort.monitor;
        monitor.poll()?;
        let chosen = &self.solution.profiles()[index];
        let plane = Plane {
            across: &game.payoffs()[index],
            up: game.reward(index),
            probes: probes(game),
        };

        let no_regret =
            plane.outline(None, |payoff| self.no_regret.maximise_with(payoff, monitor))?;
        let is_rightmost = self.solution.spite().is_none();
        let committed = plane.outline(is_rightmost.then_some(chosen), |payoff| {
            self.committed.maximise_with(payoff, monitor)
        })?;
        let no_swap_regret = plane.outline(None, |payoff| self.best_without_swap_regret(payoff))?;

        let series = [
            Series::new("M_NR", GREY, Mark::Area, no_regret),
            Series::new("this menu", BLUE, Mark::Area, committed),
            Series::new("M_NSR", ORANGE, Mark::Area, no_swap_regret),
            Series::new("chosen point", INK, Mark::Dot, vec![plane.payoffs(chosen)]),
        ];
        let choice = if is_rightmost {
            "The type is assumed to pick the highest of the menu's rightmost points."
        } else {
            "Every point of the menu that pays the type as much as the chosen one is at least as high."
        };
        let caption = format!("{choice} Outlines with many corners are drawn from inside.");
        chart::figure(
            Axis::linear("the type earns"),
            Axis::linear("the learner earns"),
            &series,
            &caption,
        )
    }

    /// M_NSR is the hull of the best responses, so its best point is a Stackelberg equilibrium.
    fn best_without_swap_regret(&self, payoff: &Matrix) -> Result<Profile> {
        let game = self.solution.game();
        let pieces = self.regions.best_responses();
        let leader = Leader {
            payoff,
            follower: game.learner(),
            regions: &self.regions,
            effort: &self.effort,
        };
        let forced = leader.force(&pieces)?;

        let response = Strategy::pure(pieces[forced.piece][0], game.rows());
        Ok(Profile::product(
            &response,
            &Strategy::of_weights(forced.mix),
        ))
    }
}
