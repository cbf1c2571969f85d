//! The menu that a learner offers, as far as it is known.

use super::protocol::Protocol;
use crate::base::number::Rational;
use crate::base::{Monitor, Result, Strategy};
use crate::check::certificate::{self, File, Number};
use crate::check::{Certificate, Class};
use crate::game::menu::{Answered, Menu, Responses, caps_of};
use crate::game::{Game, Profile};
use crate::lp::Effort;
use crate::solve::{Solution, check_with};

/// Where a menu comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MenuKind {
    /// M_NR, which holds every profile without regret.
    NoRegret,
    /// M_NSR, which holds every profile without swap regret.
    NoSwapRegret,
    /// What [`Committed`](super::Committed) offers when it plays a certificate.
    Played,
    /// Every profile of a certificate's class that pays no type more than its cap.
    Largest,
    /// The hull of M_NSR and some profiles.
    AroundNoSwapRegret,
    /// Any other menu. It alone may be one that no algorithm offers.
    Given,
}

/// A menu, or two menus between which it is known to lie, with where it comes from.
///
/// Any [`Menu`] converts into one.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct OfferedMenu {
    kind: MenuKind,
    inner: Menu,
    /// `None` if the inner menu is the menu itself.
    outer: Option<Menu>,
    /// Whether that outer menu is the largest one, because the learner falls back to `BlackwellAbort`.
    pub(crate) is_outer_the_largest: bool,
    /// The game that it was made for, if that is known.
    source: Option<Game>,
}

impl From<Menu> for OfferedMenu {
    fn from(menu: Menu) -> Self {
        Self {
            kind: MenuKind::Given,
            inner: menu,
            outer: None,
            is_outer_the_largest: false,
            source: None,
        }
    }
}

impl OfferedMenu {
    fn exactly(kind: MenuKind, menu: Menu, game: &Game) -> Self {
        Self {
            kind,
            source: Some(game.clone()),
            ..menu.into()
        }
    }

    /// A menu whose cells are those of this game, so that the labels of another can be compared.
    pub fn given(menu: Menu, game: &Game) -> Self {
        Self::exactly(MenuKind::Given, menu, game)
    }

    /// The paper's M_NR.
    ///
    /// # Errors
    /// If the menu is too large to build, or the monitor stops the call.
    pub fn no_regret(game: &Game, monitor: &Monitor) -> Result<Self> {
        let menu = Menu::lean_no_regret(game, monitor)?;
        Ok(Self::exactly(MenuKind::NoRegret, menu, game))
    }

    /// The paper's M_NSR.
    ///
    /// # Errors
    /// If the monitor stops the call.
    pub fn no_swap_regret(game: &Game, monitor: &Monitor) -> Result<Self> {
        Self::around_no_swap_regret(game, &[], monitor)
    }

    /// The hull of M_NSR and some profiles.
    ///
    /// # Errors
    /// As for [`Menu::hull_with_no_swap_regret`].
    pub fn around_no_swap_regret(
        game: &Game,
        vertices: &[Profile],
        monitor: &Monitor,
    ) -> Result<Self> {
        let kind = match vertices {
            [] => MenuKind::NoSwapRegret,
            _ => MenuKind::AroundNoSwapRegret,
        };
        let menu = Menu::hull_with_no_swap_regret(game, vertices, monitor)?;
        Ok(Self::exactly(kind, menu, game))
    }

    /// Checks a certificate of `solve`, and gives the menu that its learner plays.
    ///
    /// # Errors
    /// As for [`Committed::new_with`](super::Committed::new_with), and if a menu is too large to
    /// build.
    pub fn played(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        Terms::read(certificate, monitor)?.played(monitor)
    }

    /// Checks a certificate of `solve`, and gives the largest menu of its class under its caps.
    ///
    /// # Errors
    /// As for [`Self::played`].
    pub fn largest(certificate: &Certificate, monitor: &Monitor) -> Result<Self> {
        Terms::read(certificate, monitor)?.largest(monitor)
    }

    /// Where it comes from.
    pub fn kind(&self) -> MenuKind {
        self.kind
    }

    /// The menu itself, unless it is only known to lie between two others.
    pub fn exact(&self) -> Option<&Menu> {
        self.outer.is_none().then_some(&self.inner)
    }

    /// A menu that it contains.
    pub fn inner(&self) -> &Menu {
        &self.inner
    }

    /// A menu that contains it.
    pub fn outer(&self) -> &Menu {
        self.outer.as_ref().unwrap_or(&self.inner)
    }

    /// Whether it holds a profile. `None` if the profile lies between the inner menu and the outer one.
    ///
    /// # Errors
    /// If the profile has another size, a hull is too large to test, or the monitor stops the call.
    pub fn contains(&self, profile: &Profile, monitor: &Monitor) -> Result<Option<bool>> {
        let holds = |menu: &Menu| {
            menu.excess_under(profile, monitor)
                .map(|excess| excess.is_zero())
        };
        if holds(&self.inner)? {
            return Ok(Some(true));
        }
        match &self.outer {
            Some(outer) if holds(outer)? => Ok(None),
            _ => Ok(Some(false)),
        }
    }

    /// The game that it was made for, if that is known.
    pub fn source(&self) -> Option<&Game> {
        self.source.as_ref()
    }
}

impl Solution {
    /// The menu that [`Committed`](super::Committed) offers when it plays this solution. It lies
    /// inside the largest menu, and gives each of this game's types the same value.
    ///
    /// # Errors
    /// If a menu is too large to build, or the monitor stops the call.
    pub fn played_menu(&self, monitor: &Monitor) -> Result<OfferedMenu> {
        Terms::of(self).played(monitor)
    }

    /// The set [`Self::menu`], ready to be evaluated.
    ///
    /// # Errors
    /// If the menu is too large to build, or the monitor stops the call.
    pub fn largest_menu(&self, monitor: &Monitor) -> Result<OfferedMenu> {
        Terms::of(self).largest(monitor)
    }
}

/// What an accepted certificate commits to.
struct Terms<'a> {
    file: &'a File,
    game: Game,
    spite: Option<Rational>,
    profiles: Vec<Profile>,
}

impl<'a> Terms<'a> {
    fn of(solution: &'a Solution) -> Self {
        Self {
            file: solution.certificate().file(),
            game: solution.game().clone(),
            spite: solution.spite().cloned(),
            profiles: solution.profiles().to_vec(),
        }
    }

    fn read(certificate: &'a Certificate, monitor: &Monitor) -> Result<Self> {
        check_with(certificate, monitor)?;
        let file = certificate.file();
        let game = Game::from_record(&file.game, monitor)?;
        Ok(Self {
            spite: file.spite.as_ref().map(Number::value).transpose()?,
            profiles: Profile::all_from_record(file, &game, monitor)?,
            file,
            game,
        })
    }

    fn largest(&self, monitor: &Monitor) -> Result<OfferedMenu> {
        let game = &self.game;
        let capped = || {
            let changed = game.with_spite(self.spite.as_ref(), monitor)?;
            Menu::capped(&changed, &caps_of(&changed, &self.profiles)?)
        };
        let menu = match self.file.class {
            Class::Fixed => self.of_fixed_mix()?,
            Class::General => capped()?,
            Class::NoRegret | Class::Algorithm1 => {
                capped()?.intersection(Menu::lean_no_regret(game, monitor)?)?
            }
            Class::NoSwapRegret => capped()?.without_swap_regret(game, &self.profiles, monitor)?,
        };
        Ok(OfferedMenu::exactly(MenuKind::Largest, menu, game))
    }

    fn played(&self, monitor: &Monitor) -> Result<OfferedMenu> {
        let game = &self.game;
        let between = |inner: Menu, outer: Menu| OfferedMenu {
            outer: (outer != inner).then_some(outer),
            ..OfferedMenu::exactly(MenuKind::Played, inner, game)
        };
        let exactly = |menu| OfferedMenu::exactly(MenuKind::Played, menu, game);

        let Some(proof) = &self.file.menu else {
            return self.of_fixed_mix().map(exactly);
        };
        if game.columns() == 1 {
            // Such an opponent can neither name a profile nor deviate.
            let played = Protocol::new(game, self.profiles.clone()).profile_of(0);
            return Menu::hull(&self.profiles[played..=played]).map(exactly);
        }

        let hull = |responses| Menu::hull_of(game.learner().size(), &self.profiles, responses);
        Ok(match self.fallback(proof, monitor)? {
            // Whether a piece that only ever ties is played depends on the rounding of the moves.
            Some(responses) => between(hull(responses.without_ties())?, hull(Some(responses))?),
            // Of `BlackwellAbort`, only that it stays in the largest menu is known.
            None => OfferedMenu {
                is_outer_the_largest: true,
                ..between(hull(None)?, self.largest(monitor)?.inner)
            },
        })
    }

    /// What the opponent can make of the fallback, if each piece has a constant answer.
    fn fallback(&self, proof: &certificate::Menu, monitor: &Monitor) -> Result<Option<Responses>> {
        let Some(answers) = proof.constant_answers() else {
            return Ok(None);
        };
        let mut pieces = Vec::with_capacity(answers.len());
        for (piece, answer) in proof.pieces.iter().zip(answers) {
            pieces.push(Answered {
                action: piece.actions[0],
                mix: Strategy::from_record(&answer.mix, self.game.rows())?,
            });
        }
        let effort = &Effort::guided(monitor);
        Ok(Some(Responses::of_pieces(
            self.game.learner(),
            &pieces,
            effort,
        )?))
    }

    /// The learner's one mix against each of the opponent's actions.
    fn of_fixed_mix(&self) -> Result<Menu> {
        let mix = self.profiles[0].learner_mix();
        let columns = self.game.columns();
        let in_column = |column| Profile::in_column(&mix, column, columns);
        Menu::hull(&(0..columns).map(in_column).collect::<Vec<_>>())
    }
}
