//! Small games that are rich in ties, equal rows, dominated actions, equal types and zero priors.

use menusmith::{Game, Matrix, Objective, Profile, RandomGames, Rational, Strategy};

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

/// A random game, and a source for whatever else a property needs.
pub fn seeded(seed: u64) -> (Game, Draw) {
    varied(&RandomGames::default().game(seed).unwrap(), seed)
}

/// The published games have whole payoffs, and reward the learner by its matrix. So one in four gets
/// fractions here, and one in four a type with a reward of its own.
pub fn varied(game: &Game, seed: u64) -> (Game, Draw) {
    let mut draw = Draw(!seed);
    let has_fractions = draw.below(4) == 3;
    let own_reward = (draw.below(4) == 3).then(|| draw.matrix(game));

    let mut divided = |matrix: &Matrix| {
        let divisor = Rational::from(if has_fractions { 1 + draw.below(6) } else { 1 });
        let rows = matrix.to_rows().into_iter();
        Matrix::new(rows.map(|row| row.into_iter().map(|entry| entry / &divisor))).unwrap()
    };
    let mut rewards = vec![None; game.types()];
    rewards[0] = own_reward.as_ref().map(&mut divided);
    let varied = Game::new(
        divided(game.learner()),
        game.payoffs().iter().map(divided).collect(),
    )
    .and_then(|varied| varied.with_rewards(rewards))
    .and_then(|varied| varied.with_prior(game.prior().to_vec()));
    (varied.unwrap(), draw)
}
