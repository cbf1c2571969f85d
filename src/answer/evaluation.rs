//! What a menu gives each type of a game, and what that leaves the learner.

use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Error, Monitor, Result, Status, quoted};
use crate::game::{Game, Matrix, Objective, Player, Profile};
use crate::learn::{MenuKind, OfferedMenu};

/// What a menu gives each type of a game, and what that leaves the learner. It has no certificate.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Evaluation {
    /// The game whose types pick from the menu.
    pub game: Game,
    /// The menu.
    pub menu: OfferedMenu,
    /// How the types are summed up.
    pub objective: Objective,
    /// A type may take any profile that is within this of its best.
    pub slack: Rational,
    /// The objective if each type takes the learner's worst of those profiles, or a lower bound.
    pub least: Rational,
    /// The objective if each type takes the learner's best of them, or an upper bound.
    pub most: Rational,
    /// One for each type; `None` where the work was stopped first.
    pub by_type: Vec<Option<Takings>>,
    /// Why the work ended.
    pub status: Status,
}

/// What one type gets from a menu, and what the learner earns against it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Takings {
    /// The most that the type can get. If the menu is not known exactly, this is a lower bound.
    pub opponent_value: Rational,
    /// An upper bound on the same. It is equal if the menu is known exactly.
    pub opponent_value_at_most: Rational,
    /// The least that the learner earns among the profiles that the type may take, or a lower bound.
    pub least: Rational,
    /// The most that it earns among them, or an upper bound.
    pub most: Rational,
    /// A profile on which it earns `least`. If the menu is not known exactly, this is one of the outer
    /// menu, and may not be on offer.
    pub least_profile: Profile,
    /// The same for `most`.
    pub most_profile: Profile,
}

/// Does what `menusmith evaluate` does. Each type may take any profile of the menu that is within
/// `slack` of its best. After a stop, the types that are done by then are kept.
///
/// The game may have other types than the one that the menu was made for.
///
/// ```
/// use menusmith::{Family, Game, Monitor, Objective, Options, Rational, commit, evaluate};
///
/// let monitor = &Monitor::default();
/// let game = Game::generate(Family::Rivals, 3, 3, 2, 1)?;
/// let commitment = commit(&game, &Options::default(), None)?;
/// let solution = commitment.solution();
/// let menu = solution.played_menu(monitor)?;
/// let found = evaluate(&game, &menu, &Objective::Expected, &Rational::ZERO, monitor)?;
/// assert_eq!(found.most, *solution.lower());
/// # Ok::<(), menusmith::Error>(())
/// ```
///
/// # Errors
/// If the slack is negative, the menu is empty, the menu or the priors do not fit the game, or the
/// monitor stops the call before any type is done.
pub fn evaluate(
    game: &Game,
    menu: &OfferedMenu,
    objective: &Objective,
    slack: &Rational,
    monitor: &Monitor,
) -> Result<Evaluation> {
    if slack.is_negative() {
        let slack = slack.to_readable();
        return Err(Error::input(format!(
            "the slack must be 0 or more, not {slack}"
        )));
    }
    expect_fit(game, menu)?;
    // Bad priors are refused before the work, not after it.
    objective.value(game, game.prior())?;

    let outcomes = parallel::map(game.types(), Load::Heavy, |index| {
        match Takings::of(game, index, menu, slack, monitor) {
            Err(Error::Interrupted) => Ok(None),
            outcome => outcome.map(Some),
        }
    });
    let by_type: Vec<Option<Takings>> = outcomes.into_iter().collect::<Result<_>>()?;
    if by_type.iter().all(Option::is_none) {
        return Err(Error::Interrupted);
    }

    // A type that is not done could leave the learner any of its payoffs.
    let summed_up = |known: fn(&Takings) -> &Rational, extreme: fn(&Matrix) -> Rational| {
        let earned = |(takings, reward): (&Option<Takings>, &Matrix)| match takings {
            Some(takings) => known(takings).clone(),
            None => extreme(reward),
        };
        let earnings: Vec<Rational> = by_type.iter().zip(game.rewards()).map(earned).collect();
        objective.value(game, &earnings)
    };
    let stop = monitor.stopped().filter(|_| by_type.contains(&None));
    Ok(Evaluation {
        game: game.clone(),
        menu: menu.clone(),
        objective: objective.clone(),
        slack: slack.clone(),
        least: summed_up(|takings| &takings.least, Matrix::min)?,
        most: summed_up(|takings| &takings.most, Matrix::max)?,
        by_type,
        status: stop.unwrap_or(Status::Complete),
    })
}

impl Evaluation {
    /// False if the figures are only bounds, because the menu is not known exactly or the work was
    /// stopped.
    pub fn is_exact(&self) -> bool {
        self.menu.exact().is_some() && self.status == Status::Complete
    }

    /// Whether some algorithm is known to offer the menu, or a part of it. If not, nothing was
    /// tested, and [`Menu::validity`](crate::Menu::validity) can tell.
    pub fn is_known_valid(&self) -> bool {
        self.menu.kind() != MenuKind::Given
    }
}

impl Takings {
    /// The type's best is at least its best on the inner menu. So whatever it may take is among the
    /// outer menu's profiles that come within the slack of that.
    fn of(
        game: &Game,
        index: usize,
        menu: &OfferedMenu,
        slack: &Rational,
        monitor: &Monitor,
    ) -> Result<Self> {
        let payoff = &game.payoffs()[index];
        let reward = game.reward(index);

        let opponent_value = menu.inner().maximise_with(payoff, monitor)?.value(payoff);
        let opponent_value_at_most = match menu.exact() {
            Some(_) => opponent_value.clone(),
            None => menu.outer().maximise_with(payoff, monitor)?.value(payoff),
        };

        let level = &opponent_value - slack;
        let taken = |aim: &Matrix| menu.outer().maximise_above(aim, payoff, &level, monitor);
        let least_profile = taken(&reward.negated())?;
        let most_profile = taken(reward)?;
        Ok(Self {
            least: least_profile.value(reward),
            most: most_profile.value(reward),
            least_profile,
            most_profile,
            opponent_value,
            opponent_value_at_most,
        })
    }
}

/// A menu has no labels of its own, so its cells must be the game's, in the game's order.
fn expect_fit(game: &Game, menu: &OfferedMenu) -> Result<()> {
    game.learner()
        .expect_size(menu.inner().shape().size(), "the menu")?;
    let Some(source) = menu.source() else {
        return Ok(());
    };

    for player in [Player::Learner, Player::Opponent] {
        let Some((own, theirs)) = game.labels(player).zip(source.labels(player)) else {
            continue;
        };
        let is_moved =
            |&action: &usize| own[action] != theirs[action] && theirs.contains(&own[action]);
        if let Some(action) = (0..own.len()).find(is_moved) {
            return Err(Error::input(format!(
                "the {}'s action {} is {} in the game, but {} in the game that the menu was made \
                 for; put the actions in the same order",
                player.noun(),
                action + 1,
                quoted(&own[action]),
                quoted(&theirs[action]),
            )));
        }
    }
    Ok(())
}
