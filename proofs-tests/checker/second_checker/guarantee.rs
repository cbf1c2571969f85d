//! The rule `guaranteed`.

use num_bigint::BigInt;

use super::*;

fn whole(count: usize) -> Q {
    Q::from_integer(count.into())
}

fn power_of_two(exponent: u32) -> Q {
    Q::from_integer(BigInt::from(2).pow(exponent))
}

/// The least multiple of 2^−bits whose square is at least x.
fn root_up(x: &Q, bits: u32) -> Q {
    let step = power_of_two(bits).recip();
    let mut root = Q::from_integer((x / &step / &step).to_integer().sqrt()) * &step;
    while &root * &root < *x {
        root += &step;
    }
    root
}

fn log_up(count: usize) -> Q {
    let root = (0..40).fold(whole(count), |root, _| root_up(&root, 96));
    power_of_two(40) * (root - Q::one())
}

fn highest(entries: &[Q]) -> Q {
    entries.iter().max().cloned().unwrap_or_default()
}

fn lowest(entries: &[Q]) -> Q {
    entries.iter().min().cloned().unwrap_or_default()
}

impl Game<'_> {
    /// Each type's profile, cell by cell.
    fn profiles(&self, file: &Value) -> Option<Table> {
        if self.class == "fixed" {
            let x = mix(&file["commitment"]["mix"], self.m)?;
            return list(&file["commitment"]["responses"], |response| {
                let column = &identity(self.n)[index(response, self.n)?];
                Some(self.cells().map(|(a, j)| &x[a] * &column[j]).collect())
            });
        }
        let denominator = weight(&file["assignment"]["denominator"])?;
        list(&file["assignment"]["profiles"], |profile| {
            let weights = pairs(profile, self.m, self.n)?.concat();
            Some(weights.iter().map(|weight| weight / &denominator).collect())
        })
    }

    /// Λ_i.
    fn gain_per_regret(&self, menu: &Value, i: usize) -> Option<Q> {
        let mut ceilings = menu["ceilings"].as_array()?.iter();
        if let Some(ceiling) = ceilings.rfind(|ceiling| ceiling["type"] == i) {
            let swaps = self.swaps(ceiling.get("swap_multipliers"))?;
            let on_swaps = swaps.iter().map(|row| total(row)).max()?;
            let on_regret = total(&sparse(&ceiling["multipliers"], self.m)?);
            return Some((on_regret + on_swaps) / weight(&ceiling["scale"])?);
        }

        let by_piece = list(&menu["pieces"], |piece| {
            let answer = &piece["proof"]["constant"];
            let Some(multipliers) = answer.get("multipliers") else {
                return Some(Q::zero());
            };
            let divisor = weight(&piece["scales"][i])? * total(&sparse(&answer["mix"], self.m)?);
            Some(total(&pairs(multipliers, self.k, self.m)?[i]) / divisor)
        })?;
        Some(highest(&by_piece))
    }

    /// What the fallback can pay type i above its cap, a round.
    fn in_fallback(&self, menu: &Value, i: usize, cap: &Q, horizon: Option<&Q>) -> Option<Q> {
        let cost = |count: &dyn Fn(&Q) -> Q, experts: usize, charged: usize| {
            let learning = horizon.map(|t| root_up(&(count(t) * log_up(experts)), 20) / t);
            learning.unwrap_or_default() + whole(charged) / power_of_two(30)
        };

        let pieces = menu["pieces"].as_array()?;
        let is_constant = |piece: &Value| piece["proof"].get("constant").is_some();
        if pieces.iter().all(is_constant) {
            let p = pieces.len();
            let range = highest(&self.learner.concat()) - lowest(&self.learner.concat());
            let swap_regret = range * cost(&|t| whole(p) * (t + whole(p)), p, p);
            return Some(self.gain_per_regret(menu, i)? * swap_regret);
        }

        let of_class = match self.class {
            "general" => 0,
            "no-swap-regret" => self.m * (self.m - 1),
            _ => self.m,
        };
        let distances = self.payoffs[i]
            .iter()
            .flatten()
            .map(|entry| (entry - cap).abs());
        Some(distances.max()? * cost(&|t| whole(4) * t, self.k + of_class, self.m + 1))
    }

    fn least_earned(&self, file: &Value, i: usize, horizon: Option<&Q>, slack: &Q) -> Option<Q> {
        let spite = number(&file["spite"])?;
        let profiles = self.profiles(file)?;
        let capped = self.payoffs[i].concat();
        let reward = self.rewards[i].concat();
        if self.class == "fixed" {
            let lost = if self.n > 1 { slack / spite } else { Q::zero() };
            return Some((dot(&profiles[i], &reward) - lost).max(lowest(&reward)));
        }

        let per_round = |total: Q| horizon.map_or(Q::zero(), |t| total / t);
        let signal = (0..).find(|&digits| self.n == 1 || self.n.pow(digits) >= self.k)?;
        let signal = whole(signal as usize);
        let by_following = |profile: &[Q], payoff: &[Q]| {
            let cells = payoff
                .iter()
                .zip(profile)
                .filter(|(_, share)| share.is_positive());
            let paid: Vec<Q> = cells.map(|(entry, _)| entry.clone()).collect();
            let in_signal = &signal * (dot(profile, payoff) - lowest(payoff));
            let in_schedule = whole(paid.len()) * highest(&paid) - total(&paid);
            dot(profile, payoff) - per_round(in_signal + in_schedule)
        };
        if self.n == 1 {
            let mean = |profile: &&Vec<Q>| {
                let earned = self
                    .rewards
                    .iter()
                    .map(|reward| dot(profile, &reward.concat()));
                dot(&self.prior, &Vec::from_iter(earned))
            };
            let played = profiles.iter().max_by_key(mean)?;
            return Some(by_following(played, &reward).max(lowest(&reward)));
        }

        let cap = dot(&profiles[i], &capped);
        let cells = |profile: &Vec<Q>| profile.iter().filter(|share| share.is_positive()).count();
        let in_protocol = (&signal + Q::one()) * (highest(&capped) - &cap)
            + whole(profiles.iter().map(cells).max()? - 1) * (highest(&capped) - lowest(&capped));
        let most_paid =
            per_round(in_protocol) + self.in_fallback(&file["menu"], i, &cap, horizon)? + cap;

        let entries = capped.iter().zip(&reward);
        let payoff: Vec<Q> = entries
            .map(|(entry, earned)| entry + &spite * earned)
            .collect();
        let bound =
            (by_following(&profiles[i], &payoff) - slack - most_paid.min(highest(&capped))) / spite;
        Some(bound.max(lowest(&reward)))
    }

    /// The file has passed the other rules.
    pub(super) fn guarantee(&self, file: &Value) -> Option<()> {
        let horizon = match file.get("horizon") {
            Some(rounds) => Some(Q::from_integer(rounds.as_u64().filter(|&t| t > 0)?.into())),
            None => None,
        };
        let slack = file.get("opponent_slack").map_or(Some(Q::zero()), number)?;
        need(!slack.is_negative())?;

        let least = (0..self.k).map(|i| self.least_earned(file, i, horizon.as_ref(), &slack));
        let least: Vec<Q> = least.collect::<Option<_>>()?;
        let guaranteed = number(&file["guaranteed"])?;
        let weightings = self.weightings(&file["objective"])?;
        need(
            weightings
                .iter()
                .all(|weighting| dot(weighting, &least) >= guaranteed),
        )
    }
}
