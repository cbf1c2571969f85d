//! Small games that are rich in ties, equal rows, dominated actions, equal types and zero priors.

use menusmith::{Game, Matrix, Objective, Profile, Rational, Strategy};

/// A seeded source of small numbers: Knuth's 64-bit linear congruential generator.
#[derive(Debug, Clone)]
pub struct Draw(pub u64);

impl Draw {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        ((self.0 ^ (self.0 >> 29)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33) as usize % count
    }

    /// From `-size` to `size`.
    pub fn signed(&mut self, size: i64) -> i64 {
        self.below(2 * size as usize + 1) as i64 - size
    }

    /// From 0 to 1, in eighths.
    pub fn share(&mut self) -> Rational {
        Rational::new(self.below(9) as i64, 8)
    }

    /// It often has zeros.
    pub fn distribution(&mut self, size: usize) -> Vec<Rational> {
        let mut weights: Vec<i64> = (0..size).map(|_| self.signed(3).max(0)).collect();
        weights[self.below(size)] += 1;
        weights
            .iter()
            .map(|&weight| Rational::new(weight, weights.iter().sum()))
            .collect()
    }

    pub fn strategy(&mut self, size: usize) -> Strategy {
        Strategy::new(&self.distribution(size)).unwrap()
    }

    pub fn profile(&mut self, game: &Game) -> Profile {
        super::profile(
            &self.distribution(game.rows() * game.columns()),
            game.columns(),
        )
    }

    /// Each type's profile is often pulled toward its favourite cell, so that many have valid candidate menus.
    pub fn assignment(&mut self, game: &Game) -> Vec<Profile> {
        let mut pulled = |payoff: &Matrix| {
            super::blend(
                &super::favourite(payoff),
                &self.profile(game),
                &self.share(),
            )
        };
        game.payoffs().iter().map(&mut pulled).collect()
    }

    pub fn caps(&mut self, game: &Game) -> Vec<Rational> {
        super::caps(game, &self.assignment(game))
    }

    pub fn matrix(&mut self, game: &Game) -> Matrix {
        Matrix::new((0..game.rows()).map(|_| {
            (0..game.columns())
                .map(|_| self.signed(3))
                .collect::<Vec<_>>()
        }))
        .unwrap()
    }

    pub fn objective(&mut self, game: &Game) -> Objective {
        match self.below(4) {
            0 => Objective::Maximin,
            1 => Objective::Priors((0..2).map(|_| self.distribution(game.types())).collect()),
            _ => Objective::Expected,
        }
    }
}

/// Everything that makes a case. Smaller fields make a simpler game, so that failures shrink.
#[derive(Debug, Clone)]
pub struct Recipe {
    pub rows: usize,
    pub columns: usize,
    pub types: usize,
    /// Payoffs run from `-spread` to `spread`.
    pub spread: i64,
    /// A quirk is present if both of its bits are set.
    pub quirks: u16,
    pub seed: u64,
}

pub const SPREADS: [i64; 4] = [1, 2, 4, 30];

impl Recipe {
    pub fn seeded(seed: u64) -> Self {
        let mut draw = Draw(seed);
        let [rows, columns, types] =
            [4, 3, 3].map(|most| 1 + draw.below(most).max(draw.below(most)));
        Self {
            rows,
            columns,
            types,
            spread: SPREADS[draw.below(4)],
            quirks: draw.below(1 << 16) as u16,
            seed,
        }
    }

    /// The game, and a source for whatever else a property needs.
    pub fn build(&self) -> (Game, Draw) {
        let (mut draw, quirk) = (Draw(!self.seed), |number: u16| {
            (self.quirks >> (2 * number)) & 3 == 3
        });
        let mut table = || -> Vec<Vec<i64>> {
            (0..self.rows)
                .map(|_| {
                    (0..self.columns)
                        .map(|_| draw.signed(self.spread))
                        .collect()
                })
                .collect()
        };
        let (mut learner, own_reward) = (table(), table());
        let mut payoffs: Vec<_> = (0..self.types).map(|_| table()).collect();
        if quirk(0) {
            learner[self.rows - 1] = learner[0].clone();
        }
        if quirk(1) {
            learner[self.rows / 2] = learner[0]
                .iter()
                .map(|entry| entry - draw.below(2) as i64)
                .collect();
        }
        if quirk(2) || quirk(3) {
            // Rivals make the incentive constraints bind.
            for payoff in &mut payoffs {
                for (entry, own) in payoff.iter_mut().flatten().zip(learner.concat()) {
                    *entry -= own;
                }
            }
        }
        if quirk(4) {
            payoffs[self.types - 1] = payoffs[0].clone();
        }
        let mut matrix = |table: &Vec<Vec<i64>>| {
            let denominator = if quirk(5) {
                1 + draw.below(6) as i64
            } else {
                1
            };
            Matrix::new(table.iter().map(|row| {
                row.iter()
                    .map(move |&entry| Rational::new(entry, denominator))
            }))
            .unwrap()
        };
        let rewards = (0..self.types)
            .map(|index| (quirk(6) && index == 0).then(|| matrix(&own_reward)))
            .collect();
        let game = Game::new(matrix(&learner), payoffs.iter().map(matrix).collect())
            .unwrap()
            .with_rewards(rewards)
            .unwrap();
        (
            if quirk(7) {
                game.with_prior(draw.distribution(self.types)).unwrap()
            } else {
                game
            },
            draw,
        )
    }
}
