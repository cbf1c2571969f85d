//! Menus that are polytopes, and what a type picks from one.

use crate::game::{Game, Matrix, Profile};
use crate::lp::{Basis, Effort, Line, Program, Row};
use crate::number::{ONE, Rational, ZERO};
use crate::{Error, Result};

/// A convex set of profiles: those whose value under each of some matrices is at most a bound.
#[derive(Debug, Clone, PartialEq)]
pub struct Menu {
    /// The zero matrix of the right size.
    shape: Matrix,
    half_spaces: Vec<(Matrix, Rational)>,
}

impl Menu {
    /// Every profile of the game.
    pub fn everything(game: &Game) -> Self {
        let shape = Matrix::of_integers(
            game.columns(),
            vec![ZERO; game.rows() * game.columns()],
            ONE,
        );
        Self {
            shape,
            half_spaces: Vec::new(),
        }
    }

    /// The profiles without external regret: the paper's M_NR.
    pub fn no_regret(game: &Game) -> Self {
        let half_space = |action| {
            (
                gain_from_switching(game.learner(), |_| true, action),
                Rational::ZERO,
            )
        };
        Self {
            half_spaces: (0..game.rows()).map(half_space).collect(),
            ..Self::everything(game)
        }
    }

    /// The profiles without swap regret: the paper's M_NSR. It has m (m − 1) half-spaces.
    pub fn no_swap_regret(game: &Game) -> Self {
        let pairs = (0..game.rows())
            .flat_map(|from| (0..game.rows()).map(move |to| (from, to)))
            .filter(|(from, to)| from != to);
        let half_space = |(from, to)| {
            (
                gain_from_switching(game.learner(), |row| row == from, to),
                Rational::ZERO,
            )
        };
        Self {
            half_spaces: pairs.map(half_space).collect(),
            ..Self::everything(game)
        }
    }

    /// The profiles that pay no type more than its cap.
    pub fn capped(game: &Game, caps: &[Rational]) -> Result<Self> {
        game.expect_per_type(caps.len(), "cap")?;
        Ok(Self {
            half_spaces: game
                .payoffs()
                .iter()
                .cloned()
                .zip(caps.iter().cloned())
                .collect(),
            ..Self::everything(game)
        })
    }

    /// The paper's candidate menu C(Φ, ε): the profiles that pay no type more than `epsilon` above
    /// its own profile in `assignment`.
    pub fn candidate(game: &Game, assignment: &[Profile], epsilon: &Rational) -> Result<Self> {
        let caps: Vec<Rational> = caps_of(game, assignment)?
            .into_iter()
            .map(|cap| cap + epsilon)
            .collect();
        Self::capped(game, &caps)
    }

    /// Keeps the profiles whose value under `matrix` is at most `bound`.
    pub fn with_half_space(mut self, matrix: Matrix, bound: Rational) -> Result<Self> {
        self.shape.expect_size(matrix.size(), "the half-space")?;
        self.half_spaces.push((matrix, bound));
        Ok(self)
    }

    /// The profiles in both menus.
    pub fn intersection(mut self, other: Self) -> Result<Self> {
        self.shape
            .expect_size(other.shape.size(), "the other menu")?;
        self.half_spaces.extend(other.half_spaces);
        Ok(self)
    }

    /// Each matrix with its bound.
    pub fn half_spaces(&self) -> &[(Matrix, Rational)] {
        &self.half_spaces
    }

    /// The most by which a profile exceeds a bound; zero if it is in the menu.
    ///
    /// # Panics
    /// If the profile has another size.
    pub fn excess(&self, profile: &Profile) -> Rational {
        self.half_spaces
            .iter()
            .map(|(matrix, bound)| profile.value(matrix) - bound)
            .fold(Rational::ZERO, Ord::max)
    }

    /// Whether the profile is in the menu.
    pub fn contains(&self, profile: &Profile) -> bool {
        profile.size() == self.shape.size() && self.excess(profile).is_zero()
    }

    /// A profile of the menu with the largest value under `payoff`. An empty menu is an error.
    pub fn maximise(&self, payoff: &Matrix) -> Result<Profile> {
        self.shape.expect_size(payoff.size(), "the payoff")?;
        let mut program = Program::new(Vec::new());
        let block = program.add_block(&payoff.0.line, ONE, vec![payoff.favourite()]);
        program.add_row(
            Row::at_most(
                block,
                &Line::constant(1, payoff.0.line.len()),
                Rational::ONE,
            )
            .exactly(),
        );
        for (line, bound) in self.rows() {
            program.add_row(Row::at_most(block, &line, bound));
        }
        let optimum = program
            .solve(
                Basis::default(),
                &Effort::guided(&crate::Monitor::default()),
            )?
            .optimum()
            .ok_or_else(|| Error::input("the menu is empty"))?;
        Ok(Profile::of_weights(
            payoff.size(),
            optimum.point.blocks.into_iter().flatten(),
        ))
    }

    /// What a type picks: of the profiles within `epsilon` of its favourite, the learner's best.
    /// The learner's payoff there is the paper's V_L(M, u_O, ε).
    pub fn pick(&self, game: &Game, index: usize, epsilon: &Rational) -> Result<Profile> {
        game.expect_type(index)?;
        if epsilon.is_negative() {
            return Err(Error::input(format!("epsilon is negative: {epsilon}")));
        }
        let payoff = &game.payoffs()[index];
        let least = self.maximise(payoff)?.value(payoff) - epsilon;
        self.clone()
            .with_half_space(payoff.negated(), -least)?
            .maximise(game.reward(index))
    }

    pub(crate) fn shape(&self) -> &Matrix {
        &self.shape
    }

    /// The half-spaces as rows of a linear program over a distribution.
    pub(crate) fn rows(&self) -> Vec<(std::sync::Arc<Line>, Rational)> {
        self.half_spaces
            .iter()
            .map(|(matrix, bound)| (matrix.0.line.clone(), matrix.centre(bound)))
            .collect()
    }
}

/// What each type gets from its own profile.
pub(crate) fn caps_of(game: &Game, assignment: &[Profile]) -> Result<Vec<Rational>> {
    game.expect_per_type(assignment.len(), "profile")?;
    assignment
        .iter()
        .try_for_each(|profile| game.learner().expect_size(profile.size(), "a profile"))?;
    Ok(assignment
        .iter()
        .zip(game.payoffs())
        .map(|(profile, payoff)| profile.value(payoff))
        .collect())
}

/// Cell by cell, what the learner gains if it plays `to` in place of the rows that `switches` selects.
fn gain_from_switching(learner: &Matrix, switches: impl Fn(usize) -> bool, to: usize) -> Matrix {
    let gains =
        (0..learner.rows()).flat_map(|row| learner.lead(if switches(row) { to } else { row }, row));
    Matrix::of_integers(
        learner.columns(),
        gains.collect(),
        learner.0.denominator.clone(),
    )
}
