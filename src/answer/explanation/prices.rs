//! What holds the value down: the constraints in the proof of `upper`.
//!
//! A constraint's *price* is its multiplier over the total `S` of the weightings' multipliers. With
//! the constraint looser by ε, the same multipliers prove `upper + price · ε`.

use serde::Serialize;

use crate::base::number::{Integer, Rational};
use crate::base::{Result, Strategy};
use crate::check::certificate::{self, Bound};
use crate::game::{Game, Matrix};
use crate::solve::Solution;

/// What holds the value down. Each list starts with its highest price: with that constraint looser
/// by ε, nothing beats `upper + price · ε`. Under spite, payoffs are those of the spiteful types.
#[derive(Debug, Clone, Default, Serialize)]
#[non_exhaustive]
pub struct Constraints {
    /// What the types can force from every algorithm of the class.
    pub forced: Vec<ForcingPlay>,
    /// The types that are kept from taking another's profile.
    pub envy: Vec<EnvyConstraint>,
    /// The actions toward which the learner may have no regret.
    pub regret: Vec<RegretConstraint>,
    /// The ties that bind a fixed mix, whose proof has no one set of prices. The costliest is first.
    pub temptations: Vec<Temptation>,
}

/// By repeating a mix, the opponent forces a weighted mean of the types' payoffs up to a floor.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ForcingPlay {
    /// The weight of each type in that mean.
    pub weights: Strategy,
    /// The mix that the opponent repeats.
    pub mix: Strategy,
    /// The least that the mean comes to.
    pub floor: Rational,
    /// What a floor that is lower by 1 could gain the learner.
    pub price: Rational,
}

/// A type may not prefer the profile of another.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct EnvyConstraint {
    /// The type that is tempted.
    #[serde(rename = "type")]
    pub envious: usize,
    /// The type whose profile tempts it.
    pub envied: usize,
    /// What the other's profile would pay it.
    pub instead: Rational,
    /// What its own profile pays it.
    pub own: Rational,
    /// What allowing an envy of 1 could gain the learner.
    pub price: Rational,
}

/// On a type's profile, the learner may not earn less than a fixed action would. For swap regret,
/// that is within the rounds of one action.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct RegretConstraint {
    /// The type whose profile it is.
    #[serde(rename = "type")]
    pub owner: usize,
    /// The fixed action.
    pub action: usize,
    /// For swap regret, the action that it would replace. Only those rounds then count below.
    pub in_place_of: Option<usize>,
    /// What that action would earn.
    pub instead: Rational,
    /// What the profile earns, by the matrix that defines regret.
    pub own: Rational,
    /// What allowing a regret of 1 could gain the learner.
    pub price: Rational,
}

/// A type likes another column as well as its response, and the learner likes that column less.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Temptation {
    /// The type.
    #[serde(rename = "type")]
    pub owner: usize,
    /// The column that it plays.
    pub response: usize,
    /// The column that it likes as well.
    pub column: usize,
    /// What that column would cost the learner.
    pub loss: Rational,
}

impl Constraints {
    pub(super) fn of(solution: &Solution, capped: &Game) -> Result<Self> {
        let file = solution.certificate().file();
        if let (Some(mix), Some(commitment)) = (solution.mix(), &file.commitment) {
            return Ok(Self {
                temptations: temptations(capped, &mix, &commitment.responses),
                ..Self::default()
            });
        }

        let (bound, menu) = (file.bound.as_ref())
            .zip(file.menu.as_ref())
            .expect("it has a mix or a menu");
        let shares = bound.weightings.iter().map(|(_, share)| share.value());
        let reader = PriceReader {
            solution,
            game: capped,
            bound,
            total: shares.sum::<Result<_>>()?,
        };
        Ok(Self {
            forced: dearest_first(reader.forced(menu)?, |forced| &forced.price),
            envy: dearest_first(reader.envy()?, |envy| &envy.price),
            regret: dearest_first(reader.regret()?, |regret| &regret.price),
            temptations: Vec::new(),
        })
    }
}

fn dearest_first<T>(mut items: Vec<T>, price: fn(&T) -> &Rational) -> Vec<T> {
    items.retain(|item| price(item).is_positive());
    items.sort_by(|a, b| price(b).cmp(price(a)));
    items
}

struct PriceReader<'a> {
    solution: &'a Solution,
    game: &'a Game,
    bound: &'a Bound,
    total: Rational,
}

impl PriceReader<'_> {
    fn forced(&self, menu: &certificate::Menu) -> Result<Vec<ForcingPlay>> {
        let game = self.game;
        let read = |cut: &certificate::Cut| {
            let weights = Strategy::from_record(&cut.h, game.types())?;
            let mix = Strategy::from_record(&cut.y, game.columns())?;

            // min over the piece's actions a of Σ_i h_i U_i(a, y)
            let types = weights.weights.iter().zip(game.payoffs());
            let types: Vec<_> = types.filter(|(weight, _)| **weight != 0).collect();
            let mean = |&action: &usize| {
                let term = |(weight, payoff): &(&Integer, &Matrix)| {
                    Rational::ratio(weight, &weights.total) * payoff.against(action, &mix)
                };
                types.iter().map(term).sum()
            };
            let floor = menu.pieces[cut.piece].actions.iter().map(mean).min();

            Ok(ForcingPlay {
                floor: floor.expect("a piece has an action"),
                price: cut.multiplier.value()? * Rational::whole(&weights.total) / &self.total,
                weights,
                mix,
            })
        };
        self.bound.cuts.iter().map(read).collect()
    }

    fn envy(&self) -> Result<Vec<EnvyConstraint>> {
        let profiles = self.solution.profiles();
        let mut all = Vec::new();
        for &(envious, envied, ref multiplier) in &self.bound.incentives {
            let payoff = &self.game.payoffs()[envious];
            all.push(EnvyConstraint {
                envious,
                envied,
                instead: profiles[envied].value(payoff),
                own: profiles[envious].value(payoff),
                price: multiplier.value()? / &self.total,
            });
        }
        Ok(all)
    }

    fn regret(&self) -> Result<Vec<RegretConstraint>> {
        let learner = self.game.learner();
        let mut all = Vec::new();
        for &(type_index, action, ref multiplier) in &self.bound.regrets {
            let profile = &self.solution.profiles()[type_index];
            all.push(RegretConstraint {
                owner: type_index,
                action,
                in_place_of: None,
                instead: learner.against(action, &profile.opponent_mix()),
                own: profile.value(learner),
                price: multiplier.value()? / &self.total,
            });
        }

        for (type_index, swaps) in self.bound.swap_regrets.iter().flatten().enumerate() {
            let total = swaps.denominator.value()? * &self.total;
            let cells: Vec<_> = self.solution.profiles()[type_index].support().collect();
            for &(played, action, ref multiplier) in &swaps.multipliers {
                let rounds = || cells.iter().filter(|(row, ..)| *row == played);
                let earned = |row| {
                    rounds()
                        .map(|(_, column, share)| share * learner.get(row, *column))
                        .sum()
                };
                all.push(RegretConstraint {
                    owner: type_index,
                    action,
                    in_place_of: Some(played),
                    instead: earned(action),
                    own: earned(played),
                    price: multiplier.value()? / &total,
                });
            }
        }
        Ok(all)
    }
}

fn temptations(game: &Game, mix: &Strategy, responses: &[usize]) -> Vec<Temptation> {
    let mut all = Vec::new();
    for (type_index, &response) in responses.iter().enumerate() {
        let payoffs = game.payoffs()[type_index].by_column(mix);
        let rewards = game.reward(type_index).by_column(mix);
        let tied = (0..game.columns()).filter(|&column| payoffs[column] == payoffs[response]);
        all.extend(tied.map(|column| Temptation {
            owner: type_index,
            response,
            column,
            loss: &rewards[response] - &rewards[column],
        }));
    }
    dearest_first(all, |temptation| &temptation.loss)
}
