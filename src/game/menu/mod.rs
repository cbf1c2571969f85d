//! Menus that are polytopes, and what a type picks from one.

mod capped;
mod fixed;
mod hull;
mod outline;
mod regret;
mod responses;
mod serialize;

use std::sync::Arc;

use crate::base::number::{ONE, Rational, ZERO};
use crate::base::{Error, Monitor, Result, or_panic};
use crate::game::{Game, Matrix, Profile, Size};
use crate::lp::{Basis, Effort, Line, Program, Row};
use capped::CappedResponses;
use hull::Hull;
pub(crate) use outline::Corner;
pub(crate) use responses::{Answered, Responses};

/// A convex set of profiles, given in one of two ways.
///
/// Most menus are given by *half-spaces*: they hold the profiles whose value under each of some
/// matrices is at most a bound. A *hull* is given from inside, by profiles that it contains. It can
/// have exponentially many half-spaces, so the calls that need those refuse it.
///
/// With serde, it has `rows`, `columns`, and `half_spaces` or `vertices`. A hull that includes best
/// responses has no list of vertices, and cannot be serialized.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Menu {
    /// The zero matrix of the right size.
    shape: Matrix,
    half_spaces: Vec<(Matrix, Rational)>,
    /// If it is a hull, it has no half-spaces.
    hull: Option<Arc<Hull>>,
    /// If it is there, the menu has the half-spaces of M_NSR too.
    no_swap_regret: Option<Arc<CappedResponses>>,
}

/// The profiles whose value under the matrix is at most the bound.
type HalfSpace = (Matrix, Rational);

/// A half-space as a row of a linear program over a distribution: `line · profile ≤ bound`.
#[derive(Clone)]
pub(crate) struct Limit {
    pub line: Arc<Line>,
    pub bound: Rational,
}

impl Menu {
    /// Every profile of the game.
    pub fn everything(game: &Game) -> Self {
        Self::of_size(game.learner().size())
    }

    fn of_size(Size { rows, columns }: Size) -> Self {
        Self {
            shape: Matrix::of_integers(columns, vec![ZERO; rows * columns], ONE),
            half_spaces: Vec::new(),
            hull: None,
            no_swap_regret: None,
        }
    }

    /// The convex hull of some profiles.
    ///
    /// # Errors
    /// If there is none, or they differ in size.
    pub fn hull(vertices: &[Profile]) -> Result<Self> {
        let Some(first) = vertices.first() else {
            return Err(Error::input("the menu is empty: it has no vertex"));
        };
        Self::hull_of(first.size(), vertices, None)
    }

    /// The convex hull of M_NSR and some profiles, which may be none.
    ///
    /// # Errors
    /// If a profile has another size than the game, or the monitor stops the call.
    pub fn hull_with_no_swap_regret(
        game: &Game,
        vertices: &[Profile],
        monitor: &Monitor,
    ) -> Result<Self> {
        let responses = Responses::of_actions(game.learner(), &Effort::guided(monitor))?;
        Self::hull_of(game.learner().size(), vertices, Some(responses))
    }

    pub(crate) fn hull_of(
        size: Size,
        vertices: &[Profile],
        responses: Option<Responses>,
    ) -> Result<Self> {
        if let Some(index) = vertices.iter().position(|vertex| vertex.size() != size) {
            let (number, found) = (index + 1, vertices[index].size());
            return Err(Error::input(format!(
                "vertex {number} is {found}, but the menu is {size}"
            )));
        }
        Ok(Self {
            hull: Some(Arc::new(Hull::new(vertices, responses))),
            ..Self::of_size(size)
        })
    }

    /// The profiles that pay no type more than its cap.
    ///
    /// # Errors
    /// If there is not one cap per type.
    pub fn capped(game: &Game, caps: &[Rational]) -> Result<Self> {
        game.expect_per_type(caps.len(), "cap")?;
        let payoffs = game.payoffs().iter().cloned();
        Ok(Self {
            half_spaces: payoffs.zip(caps.iter().cloned()).collect(),
            ..Self::everything(game)
        })
    }

    /// The paper's candidate menu C(Φ, ε): the profiles that pay no type more than `epsilon` above
    /// its own profile in `assignment`.
    ///
    /// # Errors
    /// If there is not one profile per type, or one has another size.
    pub fn candidate(game: &Game, assignment: &[Profile], epsilon: &Rational) -> Result<Self> {
        let caps = caps_of(game, assignment)?;
        let raised: Vec<Rational> = caps.into_iter().map(|cap| cap + epsilon).collect();
        Self::capped(game, &raised)
    }

    /// Keeps the profiles whose value under `matrix` is at most `bound`.
    ///
    /// # Errors
    /// If the matrix has another size, or the menu is a hull.
    pub fn with_half_space(mut self, matrix: Matrix, bound: Rational) -> Result<Self> {
        self.write_out()?;
        self.shape.expect_size(matrix.size(), "the half-space")?;
        self.half_spaces.push((matrix, bound));
        Ok(self)
    }

    /// The profiles in both menus.
    ///
    /// # Errors
    /// If they differ in size, or one is a hull.
    pub fn intersection(mut self, other: Self) -> Result<Self> {
        self.write_out()?;
        self.shape
            .expect_size(other.shape.size(), "the other menu")?;
        self.half_spaces.extend_from_slice(other.try_half_spaces()?);
        Ok(self)
    }

    /// Makes `half_spaces` the whole menu.
    fn write_out(&mut self) -> Result<()> {
        if self.try_half_spaces()?.len() > self.half_spaces.len() {
            self.half_spaces = self.try_half_spaces()?.to_vec();
        }
        self.no_swap_regret = None;
        Ok(())
    }

    /// Each matrix with its bound.
    ///
    /// # Panics
    /// If the menu is a hull.
    pub fn half_spaces(&self) -> &[(Matrix, Rational)] {
        or_panic(self.try_half_spaces())
    }

    /// As [`Self::half_spaces`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_half_spaces(&self) -> Result<&[(Matrix, Rational)]> {
        match (&self.hull, &self.no_swap_regret) {
            (None, None) => Ok(&self.half_spaces),
            (None, Some(capped)) => capped.half_spaces(&self.half_spaces),
            (Some(_), _) => Err(Error::input(
                "this needs a menu that is given by half-spaces, and this one is a hull",
            )),
        }
    }

    /// How far a profile is outside the menu; zero if it is inside. That is the most by which it
    /// exceeds the bound of a half-space, or in one cell the nearest profile of a hull.
    ///
    /// # Panics
    /// If the profile has another size, or the program for a hull would be too large.
    pub fn excess(&self, profile: &Profile) -> Rational {
        or_panic(self.try_excess(profile))
    }

    /// As [`Self::excess`], with an error in place of the panic.
    #[doc(hidden)]
    pub fn try_excess(&self, profile: &Profile) -> Result<Rational> {
        self.excess_under(profile, &Monitor::default())
    }

    pub(crate) fn excess_under(&self, profile: &Profile, monitor: &Monitor) -> Result<Rational> {
        self.shape.expect_size(profile.size(), "the profile")?;
        if let Some(hull) = &self.hull {
            return hull.excess(profile, &Effort::guided(monitor));
        }

        let mut largest = Rational::ZERO;
        for (matrix, bound) in self.try_half_spaces()? {
            largest = largest.max(profile.try_value(matrix)? - bound);
        }
        Ok(largest)
    }

    /// Whether the profile is in the menu.
    ///
    /// # Panics
    /// If the menu is a hull that is too large for [`Self::excess`].
    pub fn contains(&self, profile: &Profile) -> bool {
        profile.size() == self.shape.size() && self.excess(profile).is_zero()
    }

    /// As [`Self::maximise_with`], with no monitor.
    #[doc(hidden)]
    pub fn maximise(&self, payoff: &Matrix) -> Result<Profile> {
        self.maximise_with(payoff, &Monitor::default())
    }

    /// A profile of the menu with the largest value under `payoff`.
    ///
    /// # Errors
    /// If the menu is empty, or the matrix has another size. Also if the monitor stops the call.
    pub fn maximise_with(&self, payoff: &Matrix, monitor: &Monitor) -> Result<Profile> {
        self.shape.expect_size(payoff.size(), "the payoff")?;
        let effort = &Effort::guided(monitor);
        if let Some(hull) = &self.hull {
            return Ok(hull.maximise(payoff, None, effort)?);
        }
        if let Some(capped) = &self.no_swap_regret {
            return Ok(capped.maximise(payoff, &self.half_spaces, None, effort)?);
        }

        let mut program = Program::new(Vec::new());
        let block = program.add_block(payoff.line(), ONE, vec![payoff.favourite()]);
        program.add_row(Row::distribution(block, payoff.cells()));
        for Limit { line, bound } in self.limits()? {
            program.add_row(Row::at_most(block, &line, bound));
        }

        let outcome = program.solve(Basis::default(), effort)?;
        let optimum = outcome.optimum().ok_or_else(|| {
            Error::input("the menu is empty: no profile is in all of its half-spaces")
        })?;
        let weights = optimum.point.blocks.into_iter().flatten();
        Ok(Profile::of_weights(payoff.size(), weights))
    }

    /// As [`Self::pick_with`], with no monitor.
    #[doc(hidden)]
    pub fn pick(&self, game: &Game, index: usize, epsilon: &Rational) -> Result<Profile> {
        self.pick_with(game, index, epsilon, &Monitor::default())
    }

    /// What a type picks: of the profiles within `epsilon` of its favourite, the learner's best.
    /// The learner's payoff there is the paper's V_L(M, u_O, ε).
    ///
    /// # Errors
    /// If there is no such type, `epsilon` is negative, the menu is empty, or the game has another
    /// size. Also if the monitor stops the call.
    pub fn pick_with(
        &self,
        game: &Game,
        index: usize,
        epsilon: &Rational,
        monitor: &Monitor,
    ) -> Result<Profile> {
        game.expect_type(index)?;
        if epsilon.is_negative() {
            return Err(Error::input(format!("epsilon is negative: {epsilon}")));
        }

        let payoff = &game.payoffs()[index];
        let least = self.maximise_with(payoff, monitor)?.value(payoff) - epsilon;
        self.maximise_above(game.reward(index), payoff, &least, monitor)
    }

    /// The best by `reward` of the profiles whose `payoff` is at least `level`. There must be one.
    pub(crate) fn maximise_above(
        &self,
        reward: &Matrix,
        payoff: &Matrix,
        level: &Rational,
        monitor: &Monitor,
    ) -> Result<Profile> {
        if let Some(hull) = &self.hull {
            return Ok(hull.maximise_above(reward, payoff, level, &Effort::guided(monitor))?);
        }
        if let Some(capped) = &self.no_swap_regret {
            let favourite = self.maximise_with(payoff, monitor)?;
            let caps = [&self.half_spaces[..], &[(payoff.negated(), -level)]].concat();
            return Ok(capped.maximise(
                reward,
                &caps,
                Some(favourite),
                &Effort::guided(monitor),
            )?);
        }
        let acceptable = self.clone().with_half_space(payoff.negated(), -level)?;
        acceptable.maximise_with(reward, monitor)
    }

    pub(crate) fn shape(&self) -> &Matrix {
        &self.shape
    }

    pub(crate) fn limits(&self) -> Result<Vec<Limit>> {
        let limit = |(matrix, bound): &(Matrix, Rational)| Limit {
            line: matrix.line().clone(),
            bound: matrix.centre(bound),
        };
        Ok(self.try_half_spaces()?.iter().map(limit).collect())
    }
}

/// What each type gets from its own profile.
pub(crate) fn caps_of(game: &Game, assignment: &[Profile]) -> Result<Vec<Rational>> {
    game.expect_per_type(assignment.len(), "profile")?;
    let mut caps = Vec::with_capacity(game.types());
    for (profile, payoff) in assignment.iter().zip(game.payoffs()) {
        payoff.expect_size(profile.size(), "a profile")?;
        caps.push(profile.value(payoff));
    }
    Ok(caps)
}
