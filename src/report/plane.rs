//! Menus as polygons in the plane of one type's payoff and the learner's.

use plotters::style::RGBColor;

use super::chart::{self, ChartAxis, Coordinates, Edge, INK, Mark, Series};
use super::{subscript, words};
use crate::base::number::Rational;
use crate::base::{Monitor, Result};
use crate::check::Class;
use crate::game::menu::{Corner, Menu};
use crate::game::{Game, Profile};
use crate::learn::MenuKind;
use crate::solve::Solution;

/// The types whose menus a page draws. Nobody looks through more, and a crowd's would take longer than its solve.
pub const MOST_DRAWN_TYPES: usize = 32;

/// The menus that a picture can show.
pub const DRAWABLE: [MenuKind; 4] = [
    MenuKind::NoRegret,
    MenuKind::Largest,
    MenuKind::Played,
    MenuKind::NoSwapRegret,
];

/// How a menu is drawn. Each of these fills is clearly darker than the last, so they differ in grey too.
#[derive(Clone, Copy)]
struct Look {
    name: &'static str,
    fill: RGBColor,
    edge: Edge,
}

const NO_REGRET: Look = Look {
    name: "M_NR",
    fill: RGBColor(234, 236, 240),
    edge: Edge::Dashed { dash: 1, gap: 3 },
};
const LARGEST: Look = Look {
    name: "largest menu",
    fill: RGBColor(176, 214, 240),
    edge: Edge::Dashed { dash: 8, gap: 4 },
};
const AROUND_PLAYED: Look = Look {
    name: "a menu that holds the played one",
    fill: RGBColor(120, 196, 170),
    edge: Edge::Dashed { dash: 14, gap: 4 },
};
const PLAYED: Look = Look {
    name: "played menu",
    fill: RGBColor(84, 160, 214),
    edge: Edge::Solid,
};
const NO_SWAP_REGRET: Look = Look {
    name: "M_NSR",
    fill: RGBColor(190, 74, 0),
    edge: Edge::Dashed { dash: 4, gap: 3 },
};

/// Two menus get these names when the played one is only known to lie between them.
const LARGEST_AROUND_PLAYED: &str = "largest menu, which holds the played one";
const PART_OF_PLAYED: &str = "part of the played menu";

/// What the pictures of all types share.
pub struct Planes<'a> {
    solution: &'a Solution,
    monitor: Monitor,
    menus: Vec<(Look, Menu)>,
    /// `None` if M_NSR is not drawn.
    no_swap_regret: Option<Menu>,
}

/// One type's picture, in exact numbers.
pub struct Plane {
    /// One for each menu that is drawn.
    outlines: Vec<Vec<Corner>>,
    pick_from_no_swap_regret: Option<Corner>,
    offer: Corner,
}

/// The places of menus that are drawn as one.
pub type Coinciding = Vec<usize>;

/// The most linear programs for one outline. A large
/// game gets as few as still give a shape, and a small one as many as the eye can tell apart.
fn programs_for(game: &Game) -> usize {
    const COEFFICIENTS_PER_PAGE: usize = 80_000_000;
    // A row with a long cap takes as long as this many coefficients, however few it has.
    const LEAST_PER_ROW: usize = 64;
    let per_row = game.learner().cells().max(LEAST_PER_ROW);
    let per_program = per_row * (game.types() + game.rows());
    (COEFFICIENTS_PER_PAGE / (game.types().min(MOST_DRAWN_TYPES) * per_program)).clamp(14, 60)
}

impl<'a> Planes<'a> {
    /// By default it draws every menu, but a fixed mix has no other than the one that it plays.
    pub fn new(
        solution: &'a Solution,
        wanted: Option<&[MenuKind]>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let game = solution.game();
        let is_drawn = |kind: MenuKind| match wanted {
            Some(wanted) => wanted.contains(&kind),
            None => kind != MenuKind::Largest || solution.class() != Class::Fixed,
        };

        let mut menus = Vec::new();
        if is_drawn(MenuKind::NoRegret) {
            menus.push((NO_REGRET, Menu::lean_no_regret(game, monitor)?));
        }
        let played = is_drawn(MenuKind::Played).then(|| solution.played_menu(monitor));
        let played = played.transpose()?;
        let bounded = played.as_ref().filter(|played| played.exact().is_none());

        match bounded {
            Some(played) if played.is_outer_the_largest => {
                let name = LARGEST_AROUND_PLAYED;
                menus.push((Look { name, ..LARGEST }, played.outer().clone()));
            }
            _ => {
                if is_drawn(MenuKind::Largest) {
                    menus.push((LARGEST, solution.largest_menu(monitor)?.inner().clone()));
                }
                menus.extend(bounded.map(|played| (AROUND_PLAYED, played.outer().clone())));
            }
        }
        if let Some(played) = &played {
            let name = bounded.map_or(PLAYED.name, |_| PART_OF_PLAYED);
            menus.push((Look { name, ..PLAYED }, played.inner().clone()));
        }

        let no_swap_regret = is_drawn(MenuKind::NoSwapRegret)
            .then(|| Menu::hull_with_no_swap_regret(game, &[], monitor));
        let no_swap_regret = no_swap_regret.transpose()?;
        menus.extend(no_swap_regret.clone().map(|menu| (NO_SWAP_REGRET, menu)));
        Ok(Self {
            solution,
            monitor: monitor.clone(),
            menus,
            no_swap_regret,
        })
    }

    /// What a type picks from M_NSR, with ties in the learner's favour, if that menu is drawn.
    fn baseline(&self, index: usize) -> Result<Option<Profile>> {
        let pick = |menu: &Menu| {
            menu.pick_with(self.solution.game(), index, &Rational::ZERO, &self.monitor)
        };
        self.no_swap_regret.as_ref().map(pick).transpose()
    }

    /// What the learner earns from each type under M_NSR, unless that is not found.
    pub fn no_swap_regret_earnings(&self) -> Option<Vec<Rational>> {
        let rewards = self.solution.game().rewards().enumerate();
        rewards
            .map(|(index, reward)| Some(self.baseline(index).ok()??.value(reward)))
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
            "The second shows the menus by what they pay both sides, from inside if they have many corners. Menus that look alike there are joined by an equals sign.",
            menus,
            words::NO_REGRET_MENU,
            words::NO_SWAP_REGRET_MENU,
            choice,
        ];
        sentences.map(String::from).into()
    }

    pub const AXES: [&'static str; 2] = ["the type earns", "the learner earns"];

    /// One type's picture, for a page.
    pub fn figure(&self, index: usize) -> Result<String> {
        let plane = self.plane(index)?;
        let groups = self.coinciding(std::slice::from_ref(&plane));
        let [across, up] = Self::AXES.map(ChartAxis::linear);
        chart::figure(across, up, &self.series(&plane, &groups), "")
    }

    pub fn plane(&self, index: usize) -> Result<Plane> {
        let game = self.solution.game();
        self.monitor.poll()?;
        let across = &game.payoffs()[index];
        let up = game.reward(index);
        let place = |profile: &Profile| (profile.value(across), profile.value(up));
        let outline = |(_, menu): &(Look, Menu)| {
            menu.outline_within(across, up, programs_for(game), &self.monitor)
        };
        Ok(Plane {
            outlines: self.menus.iter().map(outline).collect::<Result<_>>()?,
            pick_from_no_swap_regret: self.baseline(index)?.as_ref().map(place),
            offer: place(&self.solution.profiles()[index]),
        })
    }

    /// The menus, in groups that have one outline in each of these planes.
    pub fn coinciding(&self, planes: &[Plane]) -> Vec<Coinciding> {
        let mut groups: Vec<Coinciding> = Vec::new();
        for menu in 0..self.menus.len() {
            let is_alike = |other: usize| {
                planes
                    .iter()
                    .all(|plane| plane.outlines[menu] == plane.outlines[other])
            };
            match groups.iter_mut().find(|group| is_alike(group[0])) {
                Some(group) => group.push(menu),
                None => groups.push(vec![menu]),
            }
        }
        groups
    }

    /// Its subscripts are marked.
    pub fn name_of(&self, group: &Coinciding) -> String {
        let mut names: Vec<&str> = group.iter().map(|&menu| self.menus[menu].0.name).collect();

        // The played menu lies between its two bounds, so it looks as they do if they look alike.
        let bounds = [AROUND_PLAYED.name, LARGEST_AROUND_PLAYED];
        if names.contains(&PART_OF_PLAYED) && bounds.iter().any(|name| names.contains(name)) {
            names.retain(|&name| name != AROUND_PLAYED.name);
            for name in &mut names {
                *name = match *name {
                    LARGEST_AROUND_PLAYED => LARGEST.name,
                    PART_OF_PLAYED => PLAYED.name,
                    other => other,
                };
            }
        }
        subscript::marked(&names.join(" = "))
    }

    /// The shapes of one type's picture. A group takes the look of its last menu.
    pub fn series(&self, plane: &Plane, groups: &[Coinciding]) -> Vec<Series> {
        let in_floats = |(across, up): &Corner| -> Coordinates { (across.to_f64(), up.to_f64()) };
        let mut series = Vec::new();
        for group in groups {
            let last = group[group.len() - 1];
            let (look, _) = self.menus[last];
            let corners = plane.outlines[last].iter().map(in_floats).collect();
            series.push(Series::new(
                self.name_of(group),
                look.fill,
                Mark::Region(look.edge),
                corners,
            ));
        }

        if let Some(pick) = &plane.pick_from_no_swap_regret {
            let name = subscript::marked("the type's pick from M_NSR");
            series.push(Series::new(
                name,
                NO_SWAP_REGRET.fill,
                Mark::Ring,
                vec![in_floats(pick)],
            ));
        }
        let offer = vec![in_floats(&plane.offer)];
        series.push(Series::new("the offer to this type", INK, Mark::Dot, offer));
        series
    }
}
