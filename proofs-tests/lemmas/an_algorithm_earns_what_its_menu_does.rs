//! Lemma B.1: against the committed learner, each type's best play gives both sides what the menu promises.

use menusmith::learn::{
    BestResponder, Committed, Defector, HedgingOpponent, Learner, Opponent, RandomOpponent, play,
};
use menusmith::{Certificate, Class, Game, Options, Rational, Strategy, solve};

use super::regret_bounds_hold::Spoiler;
use super::{Outcome, Wanderer};
use crate::naive;
use crate::naive::cases::Draw;

fn commit(
    game: &Game,
    draw: &mut Draw,
) -> Result<(menusmith::Solution, Committed), Box<dyn std::error::Error>> {
    let class = [Class::NoRegret, Class::Algorithm1, Class::General][draw.below(3)];
    let solution = solve(
        game,
        &Options::default()
            .class(class)
            .objective(draw.objective(game)),
    )?;
    let learner = Committed::new(&Certificate::from_json(&solution.certificate().to_json())?)?;
    Ok((solution, learner))
}

/// The hypothesis is that the opponent can signal.
pub fn following_reaches_the_profile(game: &Game, draw: &mut Draw) -> Outcome {
    let ((solution, fresh), rounds) = (commit(game, draw)?, 1 + draw.below(1000) as u64);
    ensure!(fresh.game() == game);
    for (index, promised) in solution
        .profiles()
        .iter()
        .enumerate()
        .filter(|_| game.columns() > 1)
    {
        let mut learner = fresh.clone();
        let played = play(
            game,
            &mut learner,
            &mut BestResponder::to_committed(&fresh, index)?,
            rounds,
        )?;
        let distance: Rational =
            naive::minus(&played.to_rows().concat(), &promised.to_rows().concat())
                .iter()
                .map(Rational::abs)
                .sum();
        let signal = (0..)
            .find(|&digits| game.columns().pow(digits) >= game.types())
            .unwrap_or(0) as usize;
        ensure!(
            !learner.has_fallen_back()
                && distance * Rational::from(rounds)
                    <= Rational::from(2 * (signal + promised.support().count()))
        );
    }
    Ok(game.columns() > 1)
}

/// Tries every pure move on a copy of the learner, and takes the one that pays most now and next round.
struct Searcher(Committed, Vec<Vec<Rational>>);

impl Opponent for Searcher {
    fn reply(&mut self, now: &Strategy) -> menusmith::Result<Strategy> {
        let columns = self.1[0].len();
        let earned = |x: &Strategy, column: usize| {
            naive::dot(
                &x.probabilities(),
                &self
                    .1
                    .iter()
                    .map(|row| row[column].clone())
                    .collect::<Vec<_>>(),
            )
        };
        let mut options = Vec::new();
        for column in 0..columns {
            let mut copy = self.0.clone();
            copy.observe(&Strategy::pure(column, columns))?;
            let next = copy.next_move()?;
            options.push((
                earned(now, column)
                    + (0..columns)
                        .map(|later| earned(&next, later))
                        .max()
                        .unwrap_or_default(),
                column,
                copy,
            ));
        }
        let (_, column, copy) = options
            .into_iter()
            .max_by(|a, b| a.0.cmp(&b.0))
            .expect("there is a column");
        self.0 = copy;
        Ok(Strategy::pure(column, columns))
    }
}

/// The hypothesis is that the learner had to fall back.
pub fn nothing_else_earns_more(game: &Game, draw: &mut Draw) -> Outcome {
    let ((solution, mut learner), index, kind) =
        (commit(game, draw)?, draw.below(game.types()), draw.below(6));
    let rounds = 1 + draw.below(if kind == 0 { 300 } else { 2000 }) as u64;
    let mut opponent: Box<dyn Opponent> = match kind {
        0 => Box::new(Searcher(learner.clone(), game.payoffs()[index].to_rows())),
        1 => Box::new(Defector::new(
            BestResponder::to_committed(&learner, index)?,
            game,
            index,
            draw.below(40) as u64,
        )?),
        2 => Box::new(HedgingOpponent::new(game, index)?),
        3 => Box::new(RandomOpponent::new(game, rounds)),
        4 => Box::new(Spoiler(game.learner().to_rows())),
        _ => Box::new(Wanderer::new(game, draw)),
    };
    let (played, guarantee) = (
        play(game, &mut learner, &mut *opponent, rounds)?,
        learner.guarantee(rounds),
    );
    let bounds = guarantee.opponent_values.ok_or("it states no bound")?;
    ensure!(
        game.payoffs()
            .iter()
            .zip(bounds)
            .all(|(payoff, bound)| naive::value(&played, payoff) <= bound)
    );
    ensure!(guarantee.regret.is_some() == (solution.class() != Class::General));
    ensure!(
        guarantee
            .regret
            .is_none_or(|bound| naive::regret(&played, game.learner()) <= bound)
    );

    // The bounds tend to the caps, up to the rounding.
    let limits = learner
        .guarantee(u64::MAX)
        .opponent_values
        .ok_or("it states no bound")?;
    let slack = |payoff: &menusmith::Matrix| payoff.range() / Rational::from(1000);
    ensure!(
        limits
            .iter()
            .zip(solution.opponent_values())
            .zip(game.payoffs())
            .all(|((limit, cap), payoff)| limit - cap <= slack(payoff))
    );
    Ok(learner.has_fallen_back())
}
