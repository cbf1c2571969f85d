//! Menus as polygons in the plane of one type's payoff and the learner's.

use super::chart::{self, BLUE, ChartAxis, GREEN, INK, Mark, ORANGE, PALE, SKY, Series};
use super::outline::PayoffPlane;
use super::words;
use crate::base::number::Rational;
use crate::base::{Monitor, Result};
use crate::check::Class;
use crate::game::menu::Menu;
use crate::game::{Game, Profile};
use crate::learn::OfferedMenu;
use crate::solve::Solution;

/// What the pictures of all types share.
pub struct Planes<'a> {
    solution: &'a Solution,
    monitor: Monitor,
    no_regret: Menu,
    no_swap_regret: Menu,
    /// `None` for a fixed mix, which has no other menu than the one that it plays.
    largest: Option<OfferedMenu>,
    played: OfferedMenu,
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
        let has_largest = solution.class() != Class::Fixed;
        Ok(Self {
            solution,
            monitor: monitor.clone(),
            no_regret: Menu::lean_no_regret(game, monitor)?,
            no_swap_regret: Menu::hull_with_no_swap_regret(game, &[], monitor)?,
            largest: has_largest
                .then(|| solution.largest_menu(monitor))
                .transpose()?,
            played: solution.played_menu(monitor)?,
        })
    }

    /// What a type picks from M_NSR, with ties in the learner's favour.
    fn baseline(&self, index: usize) -> Result<Profile> {
        let game = self.solution.game();
        self.no_swap_regret
            .pick_with(game, index, &Rational::ZERO, &self.monitor)
    }

    /// What the learner earns from each type under M_NSR.
    pub fn no_swap_regret_earnings(&self) -> Result<Vec<Rational>> {
        let rewards = self.solution.game().rewards().enumerate();
        rewards
            .map(|(index, reward)| Ok(self.baseline(index)?.value(reward)))
            .collect()
    }

    /// How to read the pictures, a sentence each.
    pub fn guide(solution: &Solution) -> Vec<String> {
        let menus = match solution.class() {
            Class::Fixed => {
                "The played menu is all that an opponent can make of the learner's mix."
            }
            _ => {
                "The largest menu holds every profile of the class that pays no type more than its offer does. \
                 The certificate speaks of that one. The played menu is the part of it that this learner offers."
            }
        };
        let choice = match solution.spite() {
            None => "The type is assumed to pick the highest of a menu's rightmost points.",
            Some(_) => {
                "Every point of the played menu that pays the type as much as its offer is at least as high."
            }
        };
        let sentences = [
            "A profile gives the share of rounds in each cell, and a menu is the set of profiles that an opponent can bring about.",
            "For each type, the first picture is its profile, with the learner's actions as rows.",
            "The second outlines the menus by what they pay both sides, from inside if they have many corners.",
            menus,
            words::NO_REGRET_MENU,
            words::NO_SWAP_REGRET_MENU,
            choice,
        ];
        sentences.map(String::from).into()
    }

    pub fn axes() -> [ChartAxis; 2] {
        ["the type earns", "the learner earns"].map(ChartAxis::linear)
    }

    pub fn figure(&self, index: usize) -> Result<String> {
        let [across, up] = Self::axes();
        chart::figure(across, up, &self.series(index)?, "")
    }

    /// The shapes of one type's picture, each with the name of its menu.
    pub fn series(&self, index: usize) -> Result<Vec<Series>> {
        let game = self.solution.game();
        self.monitor.poll()?;
        let plane = PayoffPlane {
            across: &game.payoffs()[index],
            up: game.reward(index),
            probes: probes(game),
        };
        let offer = &self.solution.profiles()[index];
        let outline = |name: &str, colour, mark, menu: &Menu, corner| -> Result<Series> {
            let points =
                plane.outline(corner, |payoff| menu.maximise_with(payoff, &self.monitor))?;
            Ok(Series::new(name, colour, mark, points))
        };

        // With one column the offer may not be played, and under spite it may not be rightmost.
        let corner = (self.solution.spite().is_none() && game.columns() > 1).then_some(offer);
        // Each line is thinner than the one under it, so that all show where they coincide.
        let [widest, wide, narrow, thin] = [17, 11, 7, 5].map(|width| Mark::Outline { width });

        let mut series = vec![outline("M_NR", PALE, widest, &self.no_regret, None)?];
        let largest = self.largest.as_ref().map(OfferedMenu::inner);
        let played = &self.played;
        let is_outer_drawn = largest == Some(played.outer());
        if let Some(largest) = largest {
            let name = if is_outer_drawn {
                "largest menu, which holds the played one"
            } else {
                "largest menu"
            };
            series.push(outline(name, SKY, wide, largest, corner)?);
        }
        if let Some(menu) = played.exact() {
            series.push(outline("played menu", BLUE, thin, menu, corner)?);
        } else {
            if !is_outer_drawn {
                series.push(outline(
                    "a menu that holds the played one",
                    GREEN,
                    narrow,
                    played.outer(),
                    corner,
                )?);
            }
            series.push(outline(
                "part of the played menu",
                BLUE,
                thin,
                played.inner(),
                corner,
            )?);
        }

        let baseline = vec![plane.payoffs(&self.baseline(index)?)];
        series.extend([
            outline(
                "M_NSR",
                ORANGE,
                Mark::DashedOutline,
                &self.no_swap_regret,
                None,
            )?,
            Series::new("the type's pick from M_NSR", ORANGE, Mark::Ring, baseline),
            Series::new(
                "the offer to this type",
                INK,
                Mark::Dot,
                vec![plane.payoffs(offer)],
            ),
        ]);
        Ok(series)
    }
}
