//! Menus as polygons in the plane of one type's payoff and the learner's.

use super::chart::{self, ChartAxis, INK, Mark, ORANGE, PALE, SKY, Series};
use super::outline::PayoffPlane;
use super::words;
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Monitor, Result, Strategy};
use crate::game::leader::Leader;
use crate::game::menu::Menu;
use crate::game::regions::Regions;
use crate::game::stackelberg::opponent_leads;
use crate::game::{Equilibrium, Game, Matrix, Profile};
use crate::lp::Effort;
use crate::solve::Solution;

/// What the pictures of all types share.
pub struct Planes<'a> {
    solution: &'a Solution,
    effort: Effort,
    regions: Regions,
    no_regret: Menu,
    committed: DrawnMenu,
    /// By type, its pick from M_NSR.
    equilibria: Vec<Equilibrium>,
}

enum DrawnMenu {
    Menu(Menu),
    Mix(Strategy),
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
        let regions = Regions::new(game.learner(), &effort)?;
        let equilibria = parallel::try_map(game.types(), Load::Heavy, |index| {
            opponent_leads(game, index, &regions, &effort)
        })?;
        Ok(Self {
            solution,
            no_regret: Menu::no_regret_with(game, monitor)?,
            committed: match solution.mix() {
                Some(mix) => DrawnMenu::Mix(mix),
                None => DrawnMenu::Menu(solution.menu_with(monitor)?),
            },
            regions,
            equilibria,
            effort,
        })
    }

    /// What the learner earns from each type under M_NSR.
    pub fn no_swap_regret_earnings(&self) -> Vec<Rational> {
        self.equilibria
            .iter()
            .map(|found| found.follower_value.clone())
            .collect()
    }

    /// How to read the pictures, a sentence each.
    pub fn guide(solution: &Solution) -> Vec<String> {
        let choice = match solution.spite() {
            None => "The type is assumed to pick the highest of a menu's rightmost points.",
            Some(_) => {
                "Every point of this menu that pays the type as much as its offer is at least as high."
            }
        };
        let sentences = [
            "A profile gives the share of rounds in each cell, and a menu is the set of profiles that an opponent can bring about.",
            "For each type, the first picture is its profile, with the learner's actions as rows.",
            "The second outlines three menus by what they pay both sides, from inside if they have many corners.",
            words::NO_REGRET_MENU,
            words::NO_SWAP_REGRET_MENU,
            choice,
        ];
        sentences.map(String::from).into()
    }

    pub fn figure(&self, index: usize) -> Result<String> {
        let game = self.solution.game();
        let monitor = &self.effort.monitor;
        monitor.poll()?;
        let chosen = &self.solution.profiles()[index];
        let plane = PayoffPlane {
            across: &game.payoffs()[index],
            up: game.reward(index),
            probes: probes(game),
        };

        let no_regret =
            plane.outline(None, |payoff| self.no_regret.maximise_with(payoff, monitor))?;
        let is_rightmost = self.solution.spite().is_none();
        let committed = plane.outline(is_rightmost.then_some(chosen), |payoff| {
            self.best_committed(payoff)
        })?;
        let no_swap_regret = plane.outline(None, |payoff| self.best_without_swap_regret(payoff))?;

        let baseline = &self.equilibria[index];
        let baseline = (baseline.value.to_f64(), baseline.follower_value.to_f64());

        // Each line is thinner than the one under it, so that all show where they coincide.
        let series = [
            Series::new("M_NR", PALE, Mark::Outline { width: 13 }, no_regret),
            Series::new("this menu", SKY, Mark::Outline { width: 6 }, committed),
            Series::new("M_NSR", ORANGE, Mark::DashedOutline, no_swap_regret),
            Series::new("no-swap-regret outcome", ORANGE, Mark::Ring, vec![baseline]),
            Series::new("this offer", INK, Mark::Dot, vec![plane.payoffs(chosen)]),
        ];
        chart::figure(
            ChartAxis::linear("the type earns"),
            ChartAxis::linear("the learner earns"),
            &series,
            "",
        )
    }

    fn best_committed(&self, payoff: &Matrix) -> Result<Profile> {
        match &self.committed {
            DrawnMenu::Menu(menu) => menu.maximise_with(payoff, &self.effort.monitor),
            DrawnMenu::Mix(mix) => {
                let values = payoff.by_column(mix);
                let column = (0..values.len()).max_by_key(|&column| &values[column]);
                Ok(Profile::in_column(
                    mix,
                    column.expect("there is a column"),
                    values.len(),
                ))
            }
        }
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
