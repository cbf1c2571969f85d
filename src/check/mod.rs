//! The checker. It trusts nothing in a certificate, searches for nothing and uses no floats.
//! It shares only the file's types with the solver. `docs/certificates.md` proves each rule sound.

mod answer;
mod assignment;
mod bound;
pub(crate) mod certificate;
mod claim;
mod cost;
mod cover;
mod cut;
mod failure;
mod fixed;
mod fraction;
mod game;
mod guarantee;
pub(crate) mod inert;
mod integer;
mod learner;
mod menu;
mod multisets;
mod numbers;
mod objective;
mod peak;
mod piece;
mod rate;
mod search;

use num_rational::BigRational;
use num_traits::Signed;

pub use certificate::{Certificate, Class, Rejection};
pub use claim::Claim;
pub(crate) use failure::{Failure, Watch};
#[cfg(feature = "solver")]
pub(crate) use {fraction::Fraction, learner::LearnerBounds, rate::Rate};

use assignment::Offer;
use certificate::{File, Menu, Number, SECOND_VERSION, Verdict};
use cost::Budget;
use failure::{Checked, Locate, reject, require};
use game::Game;
use numbers::{at_most, fraction, fractions, plus, show};
use objective::Weightings;
use search::Search;

/// What every rule is checked against.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// Under spite, its types are the spiteful ones.
    game: &'a Game,
    class: Class,
    spite: Option<&'a BigRational>,
    watch: Watch<'a>,
    budget: &'a Budget,
}

/// Verifies a certificate, and returns what it proves about the game inside it.
///
/// That game may not be yours: [`check_for`] makes sure. The fractions of the claim are as the file
/// wrote them, so they may not be in lowest terms.
///
/// # Errors
/// The first rule that the certificate breaks.
pub fn check(certificate: &Certificate) -> Result<Claim, Rejection> {
    check_to_the_end(certificate, None)
}

/// As [`check`], but the certificate must be for the game in `game_json`, the text of a game file.
///
/// Payoffs and priors must agree. Titles and labels need not.
///
/// # Errors
/// Also if `game_json` is no game, or another one.
pub fn check_for(certificate: &Certificate, game_json: &str) -> Result<Claim, Rejection> {
    check_to_the_end(certificate, Some(game_json))
}

fn check_to_the_end(
    certificate: &Certificate,
    game_json: Option<&str>,
) -> Result<Claim, Rejection> {
    check_watched(certificate, game_json, Watch(&|| false)).map_err(|failure| match failure {
        Failure::Rejected(rejection) => rejection,
        Failure::Stopped => unreachable!("nothing asked it to stop"),
    })
}

/// The whole checker. A stop can only keep a certificate from being accepted.
pub(crate) fn check_watched(
    certificate: &Certificate,
    game_json: Option<&str>,
    watch: Watch,
) -> Checked<Claim> {
    let file = certificate.file();
    in_context(file, game_json, watch, |context| match file.verdict {
        None => enclosure(context, file),
        Some(claimed) => verdict(context, file, claimed),
    })
}

/// The bounds that the learner of an accepted certificate keeps.
#[cfg(feature = "solver")]
pub(crate) fn learner_bounds(file: &File, watch: Watch) -> Checked<LearnerBounds> {
    in_context(file, None, watch, |context| {
        LearnerBounds::read(context, file)
    })
}

/// The most that a file may claim as `guaranteed`. This does not check its proofs.
#[cfg(feature = "solver")]
pub(crate) fn most_guaranteed(file: &File, watch: Watch) -> Checked<BigRational> {
    in_context(file, None, watch, |context| {
        let weightings = Weightings::read(context, present(&file.objective, "objective")?)?;
        guarantee::most_guaranteed(context, file, &weightings)
    })
}

/// Reads the game, and applies a rule to it.
fn in_context<T>(
    file: &File,
    game_json: Option<&str>,
    watch: Watch,
    rule: impl FnOnce(Context) -> Checked<T>,
) -> Checked<T> {
    let given = game_json.map(parse_given_game).transpose()?;
    let mut game = Game::read(&file.game, watch)?;
    if let Some(given) = given {
        game.same_as(&Game::read(&given, watch).at("the given game")?, watch)?;
    }

    // From here on, the types are the spiteful ones.
    let spite = read_spite(file)?;
    if let Some(spite) = &spite {
        game = game.with_spite(spite, watch)?;
    }

    let budget = cost::expect_affordable(file, &game)?;

    rule(Context {
        game: &game,
        class: file.class,
        spite: spite.as_ref(),
        watch,
        budget: &budget,
    })
}

fn read_spite(file: &File) -> Checked<Option<BigRational>> {
    let Some(number) = &file.spite else {
        return Ok(None);
    };
    require(file.version >= SECOND_VERSION, "shape", || {
        format!("`spite` needs version {SECOND_VERSION}")
    })?;

    let spite = fraction(number).at("spite")?;
    require(spite.is_positive(), "sign", || {
        format!("spite: {} is not positive", show(&spite))
    })?;
    Ok(Some(spite))
}

fn parse_given_game(text: &str) -> Checked<certificate::Game> {
    serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|error| reject("json", format!("the given game: {error}")))
}

fn present<'a, T>(field: &'a Option<T>, name: &str) -> Checked<&'a T> {
    field
        .as_ref()
        .ok_or_else(|| reject("shape", format!("`{name}` is missing")))
}

fn present_menu(file: &File) -> Checked<&Menu> {
    let menu = present(&file.menu, "menu")?;
    let version = menu.first_version();
    require(file.version >= version, "shape", || {
        format!("`polynomial-cell` needs version {version}")
    })?;
    Ok(menu)
}

/// A field that is not checked must not be there, or a reader might believe it.
fn only(file: &File, allowed: &[&str]) -> Checked {
    let fields = [
        ("objective", file.objective.is_some()),
        ("spite", file.spite.is_some()),
        ("lower", file.lower.is_some()),
        ("upper", file.upper.is_some()),
        ("horizon", file.horizon.is_some()),
        ("opponent_slack", file.opponent_slack.is_some()),
        ("guaranteed", file.guaranteed.is_some()),
        ("caps", file.caps.is_some()),
        ("slack", file.slack.is_some()),
        ("assignment", file.assignment.is_some()),
        ("menu", file.menu.is_some()),
        ("bound", file.bound.is_some()),
        ("witness", file.witness.is_some()),
        ("commitment", file.commitment.is_some()),
        ("search", file.search.is_some()),
    ];
    for (name, given) in fields {
        require(!given || allowed.contains(&name), "shape", || {
            format!("`{name}` does not belong to this kind of claim")
        })?;
    }
    Ok(())
}

fn enclosure(context: Context, file: &File) -> Checked<Claim> {
    let class = context.class;
    let version = class.first_version();
    require(file.version >= version, "shape", || {
        format!("the class `{class}` needs version {version}")
    })?;

    let proofs = match class {
        Class::Fixed => &["commitment", "search"][..],
        _ => &["assignment", "menu", "bound"],
    };
    let bounds = ["objective", "spite", "lower", "upper"];
    let guarantee = ["horizon", "opponent_slack", "guaranteed"];
    only(file, &[&bounds, &guarantee[..], proofs].concat())?;
    let weightings = Weightings::read(context, present(&file.objective, "objective")?)?;
    let lower = fraction(present(&file.lower, "lower")?).at("lower")?;
    let upper = fraction(present(&file.upper, "upper")?).at("upper")?;

    let playable = if class == Class::Fixed {
        best_mix(context, file, &weightings, &lower, &upper)?;
        true
    } else {
        best_menu(context, file, &weightings, &lower, &upper)?
    };

    let guarantee = guarantee::check(context, file, &weightings)?;

    let priors = weightings.priors;
    Ok(match context.spite.cloned() {
        None => Claim::Enclosure {
            class,
            priors,
            lower,
            upper,
            playable,
        },
        Some(spite) => Claim::UnderSpite {
            class,
            priors,
            spite,
            lower,
            upper,
            playable,
            horizon: file.horizon,
            opponent_slack: guarantee.opponent_slack,
            guaranteed: guarantee.value,
        },
    })
}

/// Returns whether the menu is playable.
fn best_menu(
    context: Context,
    file: &File,
    weightings: &Weightings,
    lower: &BigRational,
    upper: &BigRational,
) -> Checked<bool> {
    let menu = present_menu(file)?;

    // A menu that offers these profiles earns `lower`.
    let assignment = present(&file.assignment, "assignment")?;
    let Offer { values, playable } = assignment::check(context, assignment, weightings, lower)?;

    // Some algorithm offers it.
    let caps = menu::check(context, menu)?;
    menu::caps_are_reached(context, menu, &caps, &values)?;

    // None earns more than `upper`.
    let bound = present(&file.bound, "bound")?;
    bound::check(context, bound, &menu.pieces, weightings, upper)?;
    Ok(playable)
}

fn best_mix(
    context: Context,
    file: &File,
    weightings: &Weightings,
    lower: &BigRational,
    upper: &BigRational,
) -> Checked {
    fixed::check(
        context,
        present(&file.commitment, "commitment")?,
        weightings,
        lower,
    )?;

    let search = Search {
        context,
        weightings,
        upper,
    };
    search.check(present(&file.search, "search")?)
}

fn verdict(context: Context, file: &File, claimed: Verdict) -> Checked<Claim> {
    let class = context.class;
    require(class == Class::General, "shape", || {
        format!("a verdict is about the class `general`, not `{class}`")
    })?;
    let caps = fractions(present(&file.caps, "caps")?, context.game.types, "caps")?;

    match claimed {
        Verdict::Valid => {
            only(file, &["caps", "menu"])?;
            valid(context, file, caps, &Number::Small(0))
        }
        Verdict::ValidWithin => {
            only(file, &["caps", "slack", "menu"])?;
            valid(context, file, caps, present(&file.slack, "slack")?)
        }
        Verdict::Invalid => {
            only(file, &["caps", "witness"])?;
            let witness = cut::witness(context, present(&file.witness, "witness")?, &caps)?;
            Ok(Claim::Invalid { caps, witness })
        }
    }
}

fn valid(context: Context, file: &File, caps: Vec<BigRational>, slack: &Number) -> Checked<Claim> {
    let slack = fraction(slack).at("slack")?;
    require(!slack.is_negative(), "sign", || {
        format!("slack: {} is negative", show(&slack))
    })?;
    let menu = present_menu(file)?;
    require(menu.ceilings.is_empty(), "shape", || {
        "menu.ceilings: a verdict has no use for them".into()
    })?;

    let proved_caps = menu::check(context, menu)?;
    for (owner, (proved, cap)) in proved_caps.iter().zip(&caps).enumerate() {
        let claimed = plus(cap, &slack);
        require(at_most(proved, &claimed), "cap", || {
            let proved = show(proved);
            let claimed = show(&claimed);
            format!("menu.caps[{owner}]: {proved} is proved, but {claimed} is claimed")
        })?;
    }
    Ok(Claim::Valid { caps, slack })
}
