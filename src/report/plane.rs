//! Menus as polygons in the plane of one type's payoff and the learner's.

use super::chart::{self, Axis, BLUE, GREY, INK, Mark, ORANGE, Series};
use crate::game::leader::Leader;
use crate::game::regions::Regions;
use crate::lp::Effort;
use crate::number::{Integer, ONE, round_weight};
use crate::{Matrix, Menu, Profile, Result, Solution, Strategy};

/// What the pictures of all types share.
pub struct Planes<'a> {
    solution: &'a Solution,
    regions: Regions,
    no_regret: Menu,
    committed: Menu,
    /// The most directions in which one outline is probed.
    probes: usize,
}

impl<'a> Planes<'a> {
    pub fn new(solution: &'a Solution) -> Result<Self> {
        let game = solution.game();
        let probes = (80_000_000
            / (game.types() * game.rows() * game.columns() * (game.types() + game.rows())))
        .clamp(14, 60);
        let regions = Regions::new(game.learner(), &Effort::guided(&crate::Monitor::default()))?;
        Ok(Self {
            solution,
            regions,
            no_regret: Menu::no_regret(game),
            committed: solution.menu(),
            probes,
        })
    }

    pub fn figure(&self, index: usize) -> Result<String> {
        let (game, chosen) = (self.solution.game(), &self.solution.profiles()[index]);
        let axes = [&game.payoffs()[index], game.reward(index)];
        let stackelberg = |payoff: &Matrix| {
            let (pieces, effort) = (
                self.regions.best_responses(),
                &Effort::guided(&crate::Monitor::default()),
            );
            let lead = Leader {
                payoff,
                follower: game.learner(),
                regions: &self.regions,
                effort,
            }
            .force(&pieces)?;
            Ok(Profile::product(
                &Strategy::pure(pieces[lead.piece][0], game.rows()),
                &Strategy::of_weights(lead.mix),
            ))
        };
        let series = [
            Series::new(
                "M_NR",
                GREY,
                Mark::Area,
                self.outline(axes, None, |payoff| self.no_regret.maximise(payoff))?,
            ),
            Series::new(
                "this menu",
                BLUE,
                Mark::Area,
                self.outline(axes, Some(chosen), |payoff| self.committed.maximise(payoff))?,
            ),
            Series::new(
                "M_NSR",
                ORANGE,
                Mark::Area,
                self.outline(axes, None, stackelberg)?,
            ),
            Series::new("chosen point", INK, Mark::Dot, vec![place(axes, chosen)]),
        ];
        let caption = "The type picks the menu's rightmost point. Outlines with many corners are drawn from inside.";
        chart::figure(
            [
                Axis("the type earns", false),
                Axis("the learner earns", false),
            ],
            &series,
            caption,
        )
    }

    /// Probes outward from the longest edge that may still bulge, until none does.
    fn outline(
        &self,
        axes: [&Matrix; 2],
        known: Option<&Profile>,
        furthest: impl Fn(&Matrix) -> Result<Profile>,
    ) -> Result<Vec<(f64, f64)>> {
        // Corners are placed on the scale of each matrix's line, where both axes are about 1 long.
        let corner = |profile: Profile| {
            let scaled = |axis: &Matrix| {
                crate::number::float_ratio(
                    &axis.line().dot(&profile.cells),
                    &(&profile.total << axis.line().bits),
                )
            };
            Corner {
                at: axes.map(scaled),
                place: place(axes, &profile),
                settled: false,
            }
        };
        let probe = |direction: [f64; 2]| {
            let weight = |axis: usize| {
                let size = round_weight(direction[axis].abs(), 20) << axes[1 - axis].line().bits;
                if direction[axis] < 0.0 { -size } else { size }
            };
            let weights = [weight(0), weight(1)];
            let entries = axes[0]
                .centred()
                .iter()
                .zip(axes[1].centred())
                .map(|(x, y)| -> Integer { x * &weights[0] + y * &weights[1] });
            furthest(&Matrix::of_integers(
                axes[0].columns(),
                entries.collect(),
                ONE,
            ))
            .map(corner)
        };
        let mut corners = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
            .into_iter()
            .map(probe)
            .collect::<Result<Vec<_>>>()?;
        // The chosen point is the top of the rightmost edge.
        if let Some(known) = known {
            corners.insert(1, corner(known.clone()));
        }
        for _ in 4..self.probes {
            let normal = |from: usize| {
                let (start, end) = (corners[from].at, corners[(from + 1) % corners.len()].at);
                [end[1] - start[1], start[0] - end[0]]
            };
            let length = |from: usize| libm::hypot(normal(from)[0], normal(from)[1]);
            let open =
                (0..corners.len()).filter(|&from| !corners[from].settled && length(from) > 1e-6);
            let Some(from) = open.max_by(|&a, &b| length(a).total_cmp(&length(b))) else {
                break;
            };
            let direction = normal(from).map(|part| part / length(from));
            let found = probe(direction)?;
            if (0..2)
                .map(|axis| direction[axis] * (found.at[axis] - corners[from].at[axis]))
                .sum::<f64>()
                > 1e-4
            {
                corners.insert(from + 1, found);
            } else {
                corners[from].settled = true;
            }
        }
        Ok(corners.into_iter().map(|corner| corner.place).collect())
    }
}

struct Corner {
    at: [f64; 2],
    /// In payoff units.
    place: (f64, f64),
    /// Whether the edge to the next corner is known to be straight.
    settled: bool,
}

fn place(axes: [&Matrix; 2], profile: &Profile) -> (f64, f64) {
    axes.map(|axis| profile.value(axis).to_f64()).into()
}
