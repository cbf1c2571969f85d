//! A class as a list of pieces, with the floors that they force.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::master::RegretRow;
use crate::base::Stop;
use crate::base::number::{ONE, Rational};
use crate::base::parallel::{self, Load};
use crate::check::Class;
use crate::check::certificate::{self, Answer, Number, Proof};
use crate::game::leader::{Forced, Leader};
use crate::game::objective::{Weighting, worst_mean};
use crate::game::regions::{Dominance, Dominated, Regions};
use crate::game::stackelberg::opponent_leads;
use crate::game::{Equilibrium, Game, Matrix, Profile};
use crate::lp::Effort;
use crate::solve::approach::{Cut, Piece};

/// A cut, and the piece that must answer its mix.
#[derive(Clone)]
pub(super) struct PieceCut {
    pub piece: usize,
    pub cut: Cut,
}

impl PieceCut {
    pub fn all_of(piece: usize, cuts: Vec<Cut>) -> Vec<Self> {
        cuts.into_iter().map(|cut| Self { piece, cut }).collect()
    }
}

#[derive(Clone)]
pub(crate) struct Pieces<'a> {
    game: &'a Game,
    pub class: Class,
    pub(super) regions: Regions,
    /// Each piece's actions.
    actions: Vec<Vec<usize>>,
    /// The pieces whose answer the types may pull different ways, so that their floors do not settle
    /// its validity.
    open: Vec<usize>,
    /// Per type, the most that it can force: its floor.
    forced: Vec<Forced>,
}

/// A type's floor takes a small program for each action.
fn load_per_type(game: &Game) -> Load {
    Load::NumbersEach(game.rows() * game.learner().cells())
}

/// What each type can force, if each piece answers with one of its `choices`.
fn force(
    game: &Game,
    regions: &Regions,
    choices: &[Vec<usize>],
    effort: &Effort,
) -> Result<Vec<Forced>, Stop> {
    parallel::try_map(game.types(), load_per_type(game), |type_index| {
        Leader::of_type(game, type_index, regions, effort).force(choices)
    })
}

/// A piece's actions, or just the first if no type tells them apart.
fn distinct<'a>(game: &Game, actions: &'a [usize]) -> &'a [usize] {
    let is_like_first = |&action: &usize| {
        let pays_alike = |payoff: &Matrix| payoff.row(action) == payoff.row(actions[0]);
        game.payoffs().iter().all(pays_alike)
    };
    if actions[1..].iter().all(is_like_first) {
        &actions[..1]
    } else {
        actions
    }
}

/// What the menu M_NSR earns from the true types, with ties in the learner's favour.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Baseline {
    pub value: Rational,
    /// If the learner has ties, another algorithm without swap regret may earn more.
    pub has_ties: bool,
}

impl Baseline {
    pub fn of(game: &Game, weightings: &[Weighting], effort: &Effort) -> Result<Self, Stop> {
        Pieces::new(game, Class::Algorithm1, effort)?.baseline(weightings, effort)
    }
}

impl<'a> Pieces<'a> {
    pub fn new(game: &'a Game, class: Class, effort: &Effort) -> Result<Self, Stop> {
        let mut pieces = Self::unforced(game, class, effort)?;
        pieces.force(effort)?;
        Ok(pieces)
    }

    /// They have no floors until [`Self::force`] has been called.
    pub(super) fn unforced(game: &'a Game, class: Class, effort: &Effort) -> Result<Self, Stop> {
        let regions = match class {
            Class::General => Regions::indifferent(game.rows()),
            Class::NoRegret | Class::Algorithm1 | Class::NoSwapRegret => {
                Regions::new(game.learner(), effort)?
            }
            Class::Fixed => unreachable!("a fixed mix has no pieces"),
        };
        let actions = match class {
            Class::Algorithm1 => regions.best_responses(),
            _ => regions.groups(),
        };

        let is_open =
            |&piece: &usize| game.types() > 1 && distinct(game, &actions[piece]).len() > 1;
        Ok(Self {
            game,
            class,
            open: (0..actions.len()).filter(is_open).collect(),
            forced: Vec::new(),
            regions,
            actions,
        })
    }

    pub(super) fn force(&mut self, effort: &Effort) -> Result<(), Stop> {
        let choices = self
            .actions
            .iter()
            .map(|piece| distinct(self.game, piece).to_vec());
        self.forced = force(
            self.game,
            &self.regions,
            &choices.collect::<Vec<_>>(),
            effort,
        )?;
        Ok(())
    }

    /// As [`Self::with_first_answers`], with a play for each type. If those answers can be shown to hold a type to
    /// what its profile in `offers` pays, that is its play and its floor. Otherwise it gets its true floor.
    pub(super) fn held_to(
        &self,
        offers: &[Option<Profile>],
        effort: &Effort,
    ) -> Result<(Self, Vec<Profile>), Stop> {
        let game = self.game;
        let firsts = self.first_answers();
        let by_type = parallel::try_map(game.types(), load_per_type(game), |type_index| {
            let leader = Leader::of_type(game, type_index, &self.regions, effort);
            if let Some(offer) = &offers[type_index]
                && let Some(held) = leader.hold_to(offer.value(leader.payoff), &firsts)?
            {
                return Ok((held, offer.clone()));
            }
            let forced = leader.force(&firsts)?;
            let play = leader.break_ties(&forced, game.reward(type_index))?;
            Ok((forced, play.profile(game)))
        })?;

        let (forced, plays) = by_type.into_iter().unzip();
        let pieces = Self {
            open: Vec::new(),
            forced,
            ..self.clone()
        };
        Ok((pieces, plays))
    }

    fn first_answers(&self) -> Vec<Vec<usize>> {
        self.actions.iter().map(|piece| vec![piece[0]]).collect()
    }

    /// The same pieces in `group`, which is the game against these types.
    pub(super) fn among<'g>(&self, group: &'g Game, members: &[usize]) -> Pieces<'g> {
        Pieces {
            game: group,
            class: self.class,
            regions: self.regions.clone(),
            actions: self.actions.clone(),
            open: self.open.clone(),
            forced: members
                .iter()
                .map(|&type_index| self.forced[type_index].clone())
                .collect(),
        }
    }

    /// The pieces of a learner that always answers with a piece's first action. None is open, and
    /// the floors are those of that learner alone.
    pub(super) fn with_first_answers(&self, effort: &Effort) -> Result<Cow<'_, Self>, Stop> {
        if self.open.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        Ok(Cow::Owned(Self {
            open: Vec::new(),
            forced: force(self.game, &self.regions, &self.first_answers(), effort)?,
            ..self.clone()
        }))
    }

    /// Of the plays that force a type's floor, the best for the learner. Each piece must answer with
    /// one action.
    pub(super) fn forcing_play(
        &self,
        type_index: usize,
        effort: &Effort,
    ) -> Result<Equilibrium, Stop> {
        let leader = Leader::of_type(self.game, type_index, &self.regions, effort);
        leader.break_ties(&self.forced[type_index], self.game.reward(type_index))
    }

    pub fn open(&self) -> &[usize] {
        &self.open
    }

    pub(super) fn piece(&self, index: usize) -> Piece<'a> {
        let actions = self.actions[index].clone();
        Piece {
            game: self.game,
            rivals: self.regions.rivals(actions[0]),
            actions,
        }
    }

    pub(super) fn regret_rows(&self) -> Vec<RegretRow> {
        RegretRow::all_of(self.class, &self.regions)
    }

    pub fn floors(&self) -> Vec<Rational> {
        self.forced
            .iter()
            .map(|forced| forced.value.clone())
            .collect()
    }

    pub(super) fn floor_cut(&self, type_index: usize) -> PieceCut {
        let forced = &self.forced[type_index];
        PieceCut {
            piece: forced.piece,
            cut: Cut {
                h: vec![(type_index, ONE)],
                y: forced.mix.clone(),
                floor: forced.value.clone(),
            },
        }
    }

    /// The cells that a type uses to force its floor.
    pub(super) fn hints(&self, type_index: usize) -> Vec<usize> {
        let forced = &self.forced[type_index];
        let columns = self.game.columns();
        let mut cells = Vec::new();
        for (action, _) in &forced.bounds[forced.piece].mix {
            let played = (0..columns).filter(|&column| forced.mix[column] != 0);
            cells.extend(played.map(|column| action * columns + column));
        }
        cells
    }

    /// As [`Baseline::of`], from these pieces. The class must be one without regret.
    pub(super) fn baseline(
        &self,
        weightings: &[Weighting],
        effort: &Effort,
    ) -> Result<Baseline, Stop> {
        let equilibria = self.equilibria(effort)?.into_iter();
        let earnings: Vec<Rational> = equilibria.map(|found| found.follower_value).collect();
        Ok(Baseline {
            value: worst_mean(weightings, &earnings),
            has_ties: self.regions.has_ties(),
        })
    }

    /// Each type's Stackelberg equilibrium, which is its pick from M_NSR. The class must be one
    /// without regret.
    pub(super) fn equilibria(&self, effort: &Effort) -> Result<Vec<Equilibrium>, Stop> {
        let game = self.game;
        // Where each best response is a piece, the floors have done most of the work.
        let is_forced = self.actions == self.regions.best_responses();
        parallel::try_map(game.types(), load_per_type(game), |type_index| {
            if is_forced {
                self.forcing_play(type_index, effort)
            } else {
                opponent_leads(game, type_index, &self.regions, effort)
            }
        })
    }

    /// A proof for every piece. It holds each type to its floor, unless the piece is open; then it
    /// holds each only to its largest payoff.
    pub(super) fn constant_proofs(&self) -> Vec<certificate::Piece> {
        (0..self.actions.len())
            .map(|piece| self.constant_proof(piece))
            .collect()
    }

    fn constant_proof(&self, piece: usize) -> certificate::Piece {
        let actions = self.actions[piece].clone();
        let mut answer = Answer {
            mix: vec![(actions[0], Number::Small(1))],
            multipliers: Vec::new(),
        };
        let mut scales = vec![Number::Small(1); self.game.types()];

        if !self.open.contains(&piece) {
            // There is one type or one distinct action, so all bounds have the same mix.
            answer.mix = Number::indexed(&self.forced[0].bounds[piece].mix);
            for (type_index, forced) in self.forced.iter().enumerate() {
                let bound = &forced.bounds[piece];
                scales[type_index] = (&bound.scale).into();
                for (rival, weight) in &bound.multipliers {
                    answer.multipliers.push((type_index, *rival, weight.into()));
                }
            }
        }
        certificate::Piece {
            actions,
            scales,
            proof: Proof::Constant(answer),
        }
    }

    /// The menu's proof, given that of every piece.
    pub(super) fn menu(
        &self,
        caps: &[Rational],
        ceilings: Vec<certificate::Ceiling>,
        pieces: Vec<certificate::Piece>,
    ) -> certificate::Menu {
        // Algorithm 1 keeps an action that is best only in a tie, as a piece of its own.
        let is_dropped = |proof: &&Dominated| {
            proof.dominance == Dominance::Strict || self.class.breaks_its_ties()
        };
        let record = |proof: &Dominated| certificate::Dropped {
            action: proof.action,
            mix: Number::indexed(&proof.mix),
        };
        let dropped = self.regions.dominated.iter().filter(is_dropped);
        certificate::Menu {
            caps: Number::list(caps),
            ceilings,
            dropped: dropped.map(record).collect(),
            pieces,
        }
    }

    pub(super) fn record_cut(&self, cut: &PieceCut, multiplier: Number) -> certificate::Cut {
        let piece = cut.piece;
        let certificate::Witness { h, y } = cut.cut.witness();
        let interior = self
            .class
            .breaks_its_ties()
            .then(|| Number::sparse(self.regions.kept[piece].interior.iter().enumerate()));
        certificate::Cut {
            multiplier,
            piece,
            h,
            y,
            interior,
        }
    }
}
