//! The rule `guaranteed`: what the learner earns over a horizon, from types that nearly follow.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::certificate::{FOURTH_VERSION, File};
use super::fraction::Fraction;
use super::learner::LearnerBounds;
use super::numbers::{at_most, fraction, show, sum, times};
use super::{Checked, Context, Locate, Weightings, present, reject, require};

/// Summing fractions of S words in halves takes about S² over this many products of words, at the
/// sizes where that matters.
const SQUARE_PER_WORK: usize = 64;

/// The keys of the guarantee, once they are checked.
#[derive(Default)]
pub(super) struct Guaranteed {
    pub opponent_slack: Option<BigRational>,
    pub value: Option<BigRational>,
}

pub(super) fn check(context: Context, file: &File, weightings: &Weightings) -> Checked<Guaranteed> {
    let has_terms = file.horizon.is_some() || file.opponent_slack.is_some();
    if !has_terms && file.guaranteed.is_none() {
        return Ok(Guaranteed::default());
    }
    let claimed = fraction(present(&file.guaranteed, "guaranteed")?).at("guaranteed")?;
    require(has_terms, "shape", || {
        "`guaranteed` needs `horizon` or `opponent_slack`".into()
    })?;
    require(file.version >= FOURTH_VERSION, "shape", || {
        format!("`guaranteed` needs version {FOURTH_VERSION}")
    })?;

    let most = most_guaranteed(context, file, weightings)?;
    require(at_most(&claimed, &most), "guaranteed", || {
        let most = show(&most);
        let claimed = show(&claimed);
        format!("the learner's bounds give {most}, not {claimed}")
    })?;
    Ok(Guaranteed {
        opponent_slack: opponent_slack(file)?,
        value: Some(claimed),
    })
}

fn opponent_slack(file: &File) -> Checked<Option<BigRational>> {
    let Some(number) = &file.opponent_slack else {
        return Ok(None);
    };
    let slack = fraction(number).at("opponent_slack")?;
    require(!slack.is_negative(), "sign", || {
        format!("opponent_slack: {} is negative", show(&slack))
    })?;
    Ok(Some(slack))
}

/// The objective at the least that the learner earns against each type.
pub(super) fn most_guaranteed(
    context: Context,
    file: &File,
    weightings: &Weightings,
) -> Checked<BigRational> {
    require(file.horizon != Some(0), "sign", || {
        "horizon: it is 0, and must be positive".into()
    })?;
    let slack = opponent_slack(file)?.map_or(Fraction::whole(0), Fraction);
    let bounds = LearnerBounds::read(context, file)?;
    let bounds = bounds.per_round(file.horizon);

    // One long number, such as the slack, would be in every type's fraction.
    let sums = weightings.priors.as_ref().map_or(1, Vec::len);
    let mut earnings = Vec::with_capacity(context.game.types);
    let mut words = 0;
    for type_index in 0..context.game.types {
        context.watch.poll()?;
        let least = bounds.least_earned(type_index, &slack);
        let least = least.ok_or_else(|| reject("shape", "`guaranteed` needs `spite`".into()))?;
        words += least.words();
        let work = [sums, least.words(), words / SQUARE_PER_WORK];
        context.budget.spend(&work, "the guarantee")?;
        earnings.push(least.0);
    }

    let mut worst: Option<Fraction> = None;
    for weights in &weightings.rows {
        context.watch.poll()?;
        let term = |(type_index, weight): &(usize, BigInt)| times(weight, &earnings[*type_index]);
        let total = Fraction(sum(weights.iter().map(term).collect()));
        worst = Some(match &worst {
            Some(earlier) => total.min(earlier),
            None => total,
        });
    }
    let worst = worst.expect("there is a weighting");
    Ok((worst / &Fraction::whole(weightings.denominator.clone())).0)
}
