//! A class as a list of pieces, with the floors that they force.

use crate::approach::{Arena, Cut};
use crate::certificate::{self, Answer, Class, Number, Proof};
use crate::game::Game;
use crate::game::leader::{Forced, Leader};
use crate::game::regions::{Group, Regions};
use crate::lp::Effort;
use crate::monitor::Stop;
use crate::number::{ONE, Rational, ZERO};
use crate::parallel::{self, Load};

pub(crate) struct Pieces<'a> {
    pub game: &'a Game,
    pub class: Class,
    regions: Regions,
    /// Each piece's actions.
    actions: Vec<Vec<usize>>,
    /// Per type, the most that it can force.
    leads: Vec<Forced>,
}

impl<'a> Pieces<'a> {
    pub fn new(game: &'a Game, class: Class, effort: &Effort) -> Result<Self, Stop> {
        // The class `general` treats the learner as indifferent: one group, with no rivals.
        let regions = match class {
            Class::General => Regions {
                kept: vec![Group {
                    actions: (0..game.rows()).collect(),
                    interior: Vec::new(),
                }],
                dominated: Vec::new(),
            },
            Class::NoRegret | Class::Algorithm1 => Regions::new(game.learner(), effort)?,
        };
        let actions = if class == Class::Algorithm1 {
            regions.best_responses()
        } else {
            regions.groups()
        };
        let mut pieces = Self {
            game,
            class,
            regions,
            actions,
            leads: Vec::new(),
        };
        let distinct: Vec<Vec<usize>> = (0..pieces.actions.len())
            .map(|piece| pieces.distinct(piece).to_vec())
            .collect();
        pieces.leads =
            parallel::try_map(game.types(), Load::NumbersEach(pieces.work()), |owner| {
                pieces.leader(owner, effort).force(&distinct)
            })?;
        Ok(pieces)
    }

    fn work(&self) -> usize {
        self.game.rows() * self.game.rows() * self.game.columns()
    }

    fn leader<'b>(&'b self, owner: usize, effort: &'b Effort) -> Leader<'b> {
        Leader {
            payoff: &self.game.payoffs()[owner],
            follower: self.game.learner(),
            regions: &self.regions,
            effort,
        }
    }

    /// A piece's actions, or just the first if no type tells them apart.
    fn distinct(&self, piece: usize) -> &[usize] {
        let actions = &self.actions[piece];
        let alike = |&action: &usize| {
            self.game
                .payoffs()
                .iter()
                .all(|payoff| payoff.row(action) == payoff.row(actions[0]))
        };
        if actions[1..].iter().all(alike) {
            &actions[..1]
        } else {
            actions
        }
    }

    pub fn count(&self) -> usize {
        self.actions.len()
    }

    /// The pieces whose floors do not settle validity, since the types pull the answer different ways.
    pub fn open(&self) -> Vec<(usize, Arena<'a>)> {
        let arena = |piece: usize| {
            Arena::new(
                self.game,
                self.actions[piece].clone(),
                self.regions.rivals(self.actions[piece][0]),
            )
        };
        (0..self.count())
            .filter(|&piece| self.game.types() > 1 && self.distinct(piece).len() > 1)
            .map(|piece| (piece, arena(piece)))
            .collect()
    }

    pub fn floors(&self) -> Vec<Rational> {
        self.leads.iter().map(|lead| lead.value.clone()).collect()
    }

    /// A type's floor as a cut, and the piece that forces it.
    pub fn floor_cut(&self, owner: usize) -> (usize, Cut) {
        let (lead, mut h) = (&self.leads[owner], vec![ZERO; self.game.types()]);
        h[owner] = ONE;
        (
            lead.piece,
            Cut {
                h,
                y: lead.mix.clone(),
                floor: lead.value.clone(),
            },
        )
    }

    /// The cells that a type uses to force its floor.
    pub fn hints(&self, owner: usize) -> Vec<usize> {
        let (lead, columns) = (&self.leads[owner], self.game.columns());
        let row = |action: usize| {
            (0..columns)
                .filter(|&column| lead.mix[column] != 0)
                .map(move |column| action * columns + column)
        };
        lead.bounds[lead.piece]
            .mix
            .iter()
            .flat_map(|(action, _)| row(*action))
            .collect()
    }

    /// What the learner earns from each type under the no-swap-regret menu.
    pub fn no_swap_regret(&self, effort: &Effort) -> Result<Vec<Rational>, Stop> {
        if self.class == Class::General || self.actions != self.regions.best_responses() {
            return Self::new(self.game, Class::Algorithm1, effort)?.no_swap_regret(effort);
        }
        let earned = |owner: usize| {
            Ok(self
                .leader(owner, effort)
                .break_ties(&self.leads[owner], self.game.reward(owner))?
                .follower_value)
        };
        parallel::try_map(self.game.types(), Load::NumbersEach(self.work()), earned)
    }

    /// Proof that a piece that is not open respects the floors, or that any piece respects the largest payoffs.
    pub fn settled(&self, piece: usize) -> certificate::Piece {
        let holds = || self.leads.iter().map(|lead| &lead.bounds[piece]);
        let mut answer = Answer {
            mix: vec![(self.actions[piece][0], Number::Small(1))],
            multipliers: Vec::new(),
        };
        let mut scales = vec![Number::Small(1); self.game.types()];
        if self.game.types() == 1 || self.distinct(piece).len() == 1 {
            answer.mix = Number::sparse(
                self.leads[0].bounds[piece]
                    .mix
                    .iter()
                    .map(|(action, weight)| (*action, weight)),
            );
            for (owner, hold) in holds().enumerate() {
                answer.multipliers.extend(
                    hold.multipliers
                        .iter()
                        .map(|(rival, weight)| (owner, *rival, weight.into())),
                );
                scales[owner] = (&hold.scale).into();
            }
        }
        certificate::Piece {
            actions: self.actions[piece].clone(),
            scales,
            proof: Proof::Constant(answer),
        }
    }

    /// The menu's proof, given that of every piece.
    pub fn menu(
        &self,
        caps: &[Rational],
        ceilings: Vec<certificate::Ceiling>,
        pieces: Vec<certificate::Piece>,
    ) -> certificate::Menu {
        let dropped = self.regions.dominated.iter().filter(|proof| {
            proof.dominance == crate::game::regions::Dominance::Strict
                || self.class == Class::NoRegret
        });
        let record = |proof: &crate::game::regions::Dominated| certificate::Dropped {
            action: proof.action,
            mix: Number::sparse(proof.mix.iter().map(|(action, weight)| (*action, weight))),
        };
        certificate::Menu {
            caps: Number::list(caps),
            ceilings,
            dropped: dropped.map(record).collect(),
            pieces,
        }
    }

    pub fn record_cut(&self, piece: usize, cut: &Cut, multiplier: Number) -> certificate::Cut {
        let certificate::Witness { h, y } = cut.witness();
        let interior = (self.class == Class::NoRegret)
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
