//! Lemma B.1: a type's best play gives both sides what the menu promises, and a play that gives up ε
//! earns the learner at most what the menu does.

use menusmith::learn::{
    BestResponder, BlumMansour, Committed, Defector, Hedge, HedgingOpponent, Learner, Maximin,
    Opponent, RandomOpponent, RegretMatching, play,
};
use menusmith::{Certificate, Class, Game, Menu, Options, Profile, Rational, Strategy, solve};

use super::regret_bounds_hold::Spoiler;
use super::{Outcome, Wanderer};
use crate::naive;
use crate::naive::cases::Draw;

fn commit(
    game: &Game,
    draw: &mut Draw,
) -> Result<(menusmith::Solution, Committed), Box<dyn std::error::Error>> {
    let class = [
        Class::NoRegret,
        Class::Algorithm1,
        Class::General,
        Class::Fixed,
    ][draw.below(4)];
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
    ensure!(
        guarantee.regret.is_some()
            == matches!(solution.class(), Class::NoRegret | Class::Algorithm1)
    );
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

/// A play of some other learner, and its menu, widened by what its bound allows after these rounds.
fn play_and_menu(
    game: &Game,
    draw: &mut Draw,
    opponent: &mut dyn Opponent,
) -> menusmith::Result<(Profile, Menu)> {
    const ROUNDS: u64 = 400;
    let widened = |menu: Menu, bound: Option<Rational>| {
        let bound = bound.unwrap_or_default();
        let mut half_spaces = menu.half_spaces().iter();
        half_spaces.try_fold(Menu::everything(game), |wider, (matrix, limit)| {
            wider.with_half_space(matrix.clone(), limit + &bound)
        })
    };
    let mut played_by = |learner: &mut dyn Learner| play(game, learner, opponent, ROUNDS);

    Ok(match draw.below(5) {
        0 => {
            let mut learner = BlumMansour::new(game);
            (
                played_by(&mut learner)?,
                widened(
                    Menu::no_swap_regret(game),
                    learner.guarantee(ROUNDS).swap_regret,
                )?,
            )
        }
        1 => {
            let mut learner = Hedge::new(game);
            (
                played_by(&mut learner)?,
                widened(Menu::no_regret(game), learner.guarantee(ROUNDS).regret)?,
            )
        }
        2 => {
            let mut learner = RegretMatching::new(game);
            (
                played_by(&mut learner)?,
                widened(Menu::no_regret(game), learner.guarantee(ROUNDS).regret)?,
            )
        }
        3 => {
            let mut learner = Maximin::new(game, &Rational::ONE)?;
            let played = played_by(&mut learner)?;
            (
                played,
                Menu::capped(
                    game,
                    &learner
                        .guarantee(ROUNDS)
                        .opponent_values
                        .unwrap_or_default(),
                )?,
            )
        }
        _ => {
            let solution = solve(game, &Options::default().class(Class::Fixed))?;
            (
                played_by(&mut Committed::new(solution.certificate())?)?,
                solution.menu(),
            )
        }
    })
}

/// The hypothesis is that the play gave something up, and earned more than the menu's exact pick.
pub fn no_play_beats_the_menu(game: &Game, draw: &mut Draw) -> Outcome {
    let index = draw.below(game.types());
    let mut opponent: Box<dyn Opponent> = match draw.below(3) {
        0 => Box::new(HedgingOpponent::new(game, index)?),
        1 => Box::new(Spoiler(game.learner().to_rows())),
        _ => Box::new(Wanderer::new(game, draw)),
    };
    let (played, menu) = play_and_menu(game, draw, &mut *opponent)?;

    let payoff = &game.payoffs()[index];
    let given_up = naive::support(menu.half_spaces(), payoff).ok_or("the menu is empty")?
        - naive::value(&played, payoff);
    ensure!(given_up >= Rational::ZERO);

    let earned = |profile: &Profile| naive::value(profile, game.reward(index));
    ensure!(earned(&played) <= earned(&menu.pick(game, index, &given_up)?));
    Ok(earned(&played) > earned(&menu.pick(game, index, &Rational::ZERO)?))
}
