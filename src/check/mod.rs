//! The checker. It trusts nothing in a certificate, searches for nothing and uses no floats.
//! It shares only the file's types with the solver. `docs/certificates.md` proves each rule sound.

mod assignment;
mod bound;
mod cover;
mod game;
mod menu;
mod numbers;
mod peak;

use num_rational::BigRational;
use num_traits::Signed;

use crate::certificate::{self, Certificate, Class, File, Number, Rejection, Verdict};
use game::Game;
use numbers::{at_most, fraction, fractions, plus, show};

type Checked<T = ()> = Result<T, Rejection>;

/// A function, not a macro, so that mutation testing reaches every condition.
fn require(holds: bool, rule: &'static str, detail: impl FnOnce() -> String) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(Rejection::new(rule, detail()))
    }
}

/// What an accepted certificate proves about the game that it holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Claim {
    /// The best algorithm of a class earns between `lower` and `upper`.
    #[non_exhaustive]
    Enclosure {
        /// The algorithms that compete.
        class: Class,
        /// The objective is the worst mean under these priors; with `None`, the worst type.
        priors: Option<Vec<Vec<BigRational>>>,
        /// What the certificate's menu earns, at least.
        lower: BigRational,
        /// What no algorithm of the class beats.
        upper: BigRational,
    },
    /// The menu that holds each type to its cap plus `slack` is valid.
    #[non_exhaustive]
    Valid {
        /// One per type.
        caps: Vec<BigRational>,
        /// Zero if the caps are valid as they stand.
        slack: BigRational,
    },
    /// The menu that holds each type to its cap is invalid.
    #[non_exhaustive]
    Invalid {
        /// One per type.
        caps: Vec<BigRational>,
        /// A mix of the opponent to which every answer breaks a cap.
        witness: Vec<BigRational>,
    },
}

/// Verifies a certificate, and returns what it proves about the game inside it.
///
/// That game may not be yours: [`check_for`] makes sure. The fractions of the claim are as the file
/// wrote them, so they may not be in lowest terms.
pub fn check(certificate: &Certificate) -> Result<Claim, Rejection> {
    claim(&certificate.0, &Game::read(&certificate.0.game)?)
}

/// As [`check`], but the certificate must be for the game in `game_json`, the text of a game file.
///
/// Payoffs and priors must agree. Titles and labels need not.
pub fn check_for(certificate: &Certificate, game_json: &str) -> Result<Claim, Rejection> {
    let given: certificate::Game =
        serde_json::from_str(game_json.trim_start_matches('\u{feff}'))
            .map_err(|error| Rejection::new("json", format!("the given game: {error}")))?;
    let game = Game::read(&certificate.0.game)?;
    game.same_as(&Game::read(&given).map_err(|rejection| rejection.at("the given game"))?)?;
    claim(&certificate.0, &game)
}

fn present<'a, T>(field: &'a Option<T>, name: &str) -> Checked<&'a T> {
    field
        .as_ref()
        .ok_or_else(|| Rejection::new("shape", format!("`{name}` is missing")))
}

/// A field that is not checked must not be there, or a reader might believe it.
fn only(file: &File, allowed: &[&str]) -> Checked {
    let fields = [
        ("objective", file.objective.is_some()),
        ("lower", file.lower.is_some()),
        ("upper", file.upper.is_some()),
        ("caps", file.caps.is_some()),
        ("slack", file.slack.is_some()),
        ("assignment", file.assignment.is_some()),
        ("menu", file.menu.is_some()),
        ("bound", file.bound.is_some()),
        ("witness", file.witness.is_some()),
    ];
    for (name, given) in fields {
        require(!given || allowed.contains(&name), "shape", || {
            format!("`{name}` does not belong to this kind of claim")
        })?;
    }
    Ok(())
}

fn claim(file: &File, game: &Game) -> Checked<Claim> {
    let Some(verdict) = file.verdict else {
        return enclosure(file, game);
    };
    require(file.class == Class::General, "shape", || {
        format!(
            "a verdict is about the class `general`, not `{}`",
            file.class
        )
    })?;
    let caps = fractions(present(&file.caps, "caps")?, game.types, "caps")?;
    match verdict {
        Verdict::Valid => {
            only(file, &["caps", "menu"])?;
            valid(file, game, caps, &Number::Small(0))
        }
        Verdict::ValidWithin => {
            only(file, &["caps", "slack", "menu"])?;
            valid(file, game, caps, present(&file.slack, "slack")?)
        }
        Verdict::Invalid => {
            only(file, &["caps", "witness"])?;
            let witness = bound::witness(game, present(&file.witness, "witness")?, &caps)?;
            Ok(Claim::Invalid { caps, witness })
        }
    }
}

fn enclosure(file: &File, game: &Game) -> Checked<Claim> {
    only(
        file,
        &["objective", "lower", "upper", "assignment", "menu", "bound"],
    )?;
    let weightings = game.weightings(present(&file.objective, "objective")?)?;
    let lower =
        fraction(present(&file.lower, "lower")?).map_err(|rejection| rejection.at("lower"))?;
    let upper =
        fraction(present(&file.upper, "upper")?).map_err(|rejection| rejection.at("upper"))?;
    let (class, proof) = (file.class, present(&file.menu, "menu")?);
    let values = assignment::check(
        game,
        class,
        present(&file.assignment, "assignment")?,
        &weightings,
        &lower,
    )?;
    let caps = menu::check(game, class, proof)?;
    menu::caps_are_reached(game, class, proof, &caps, &values)?;
    bound::check(
        game,
        class,
        present(&file.bound, "bound")?,
        &proof.pieces,
        &weightings,
        &upper,
    )?;
    Ok(Claim::Enclosure {
        class,
        priors: weightings.priors,
        lower,
        upper,
    })
}

fn valid(file: &File, game: &Game, caps: Vec<BigRational>, slack: &Number) -> Checked<Claim> {
    let slack = fraction(slack).map_err(|rejection| rejection.at("slack"))?;
    require(!slack.is_negative(), "sign", || {
        format!("slack: {} is negative", show(&slack))
    })?;
    let proof = present(&file.menu, "menu")?;
    require(proof.ceilings.is_empty(), "shape", || {
        "menu.ceilings: a verdict has no use for them".into()
    })?;
    for (index, (proved, cap)) in menu::check(game, Class::General, proof)?
        .iter()
        .zip(&caps)
        .enumerate()
    {
        let claimed = plus(cap, &slack);
        require(at_most(proved, &claimed), "cap", || {
            format!(
                "menu.caps[{index}]: {} is proved, but {} is claimed",
                show(proved),
                show(&claimed)
            )
        })?;
    }
    Ok(Claim::Valid { caps, slack })
}
