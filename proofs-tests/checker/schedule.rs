//! `Committed` plays the protocol that is proved in Coq, and states the bounds that are proved of it.
//! `verified-schedule` reads both from the same certificate.

use std::process::Command;

use menusmith::learn::{BestResponder, Committed, Learner, Opponent};
use menusmith::{Certificate, Class, Family, Game, Options, Rational, Strategy, solve};
use serde_json::{Value, json};

use crate::generated::{self, CLASSES};
use crate::verified;

const ROUNDS: usize = 120;

/// What the opponent does in one round, in place of following.
#[derive(Clone, Copy)]
enum Deviation {
    Never,
    NextColumn(usize),
    Mixed(usize),
}

/// A line for each round, and then one of bounds.
fn replay(certificate: &Certificate, play: &Value) -> Vec<String> {
    let checker = verified::program().expect("VERIFIED_CHECK has the path of verified-check");
    let output = Command::new(checker.with_file_name("verified-schedule"))
        .arg(verified::save("cert", &certificate.to_json()))
        .arg(verified::save("play", &play.to_string()))
        .output()
        .unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect()
}

/// Returns whether the protocol was broken.
fn compare(certificate: &Certificate, wanted: usize, deviation: Deviation) -> bool {
    let mut learner = Committed::new(certificate).unwrap();
    let columns = learner.game().columns();
    let mut follower = BestResponder::to_committed(&learner, wanted).unwrap();

    // After a deviation only the learner's moves are compared, as the opponent goes its own way.
    let mut moves = Vec::new();
    let mut replies = Vec::new();
    let mut has_deviated = false;
    for round in 0..ROUNDS {
        let own = learner.next_move().unwrap();
        let column = if has_deviated {
            round % columns
        } else {
            follower.reply(&own).unwrap().as_pure().unwrap()
        };
        moves.push(match (learner.has_fallen_back(), has_deviated) {
            (true, _) => "broken".to_owned(),
            (false, true) => format!("{}", own.as_pure().unwrap()),
            (false, false) => format!("{} {column}", own.as_pure().unwrap()),
        });

        let reply = match deviation {
            Deviation::NextColumn(at) if at == round => Some((column + 1) % columns),
            Deviation::Mixed(at) if at == round => None,
            _ => Some(column),
        };
        has_deviated |= reply != Some(column);

        let even = Strategy::new(&vec![Rational::new(1, columns as i64); columns]).unwrap();
        let mix = reply.map_or(even, |column| Strategy::pure(column, columns));
        learner.observe(&mix).unwrap();
        replies.push(reply);
    }

    let lines = replay(
        certificate,
        &json!({"wanted": wanted, "replies": replies, "horizon": 1}),
    );
    assert_eq!(lines.len(), ROUNDS + 1);
    for (round, (line, own)) in lines.iter().zip(&moves).enumerate() {
        assert!(
            line == own || line.split(' ').next() == Some(own),
            "round {round}: {line} and {own}"
        );
    }
    learner.has_fallen_back()
}

#[test]
#[ignore = "needs verified-schedule"]
fn the_signal_and_the_schedule_are_the_proved_ones() {
    let mut broken = 0;
    let mut long_schedules = 0;
    for seed in 0..60 {
        let family = [Family::Rivals, Family::Ties, Family::Uniform][seed % 3];
        let types = 1 + seed % 10;
        let game = Game::generate(family, 4, 2 + seed % 4 / 2, types, seed as u64).unwrap();
        let class = [Class::NoRegret, Class::General][seed % 2];
        let solution = solve(&game, &Options::default().class(class).gap(Rational::ONE)).unwrap();

        for wanted in 0..types {
            long_schedules += usize::from(solution.profiles()[wanted].support().count() > 2);
            let round = (seed + wanted) % 7;
            for deviation in [
                Deviation::Never,
                Deviation::NextColumn(round),
                Deviation::Mixed(round),
            ] {
                broken += usize::from(compare(solution.certificate(), wanted, deviation));
            }
        }
    }
    assert!(
        broken > 400 && long_schedules > 50,
        "{broken}, {long_schedules}"
    );
}

#[test]
#[ignore = "needs verified-schedule"]
fn the_bounds_that_play_prints_are_the_proved_ones() {
    for seed in 0..60 {
        let game = generated::game(seed);
        for class in CLASSES {
            let mut options = Options::default().class(class).gap(Rational::ONE);
            if seed % 3 > 0 {
                options = options.spite(Rational::new(seed as i64, 7));
            }
            let certificate = solve(&game, &options).unwrap().certificate().clone();
            let learner = Committed::new(&certificate).unwrap();

            let rounds = 7_u64.pow(seed as u32 % 22);
            let guarantee = learner.guarantee(rounds);
            let mut ours =
                Vec::from_iter(guarantee.regret.into_iter().chain(guarantee.swap_regret));
            ours.extend(guarantee.opponent_values.unwrap());
            ours.extend(learner.least_earnings(rounds).unwrap_or_default());

            let lines = replay(
                &certificate,
                &json!({"wanted": 0, "replies": [], "horizon": rounds}),
            );
            let proved: Vec<Rational> = lines[0]
                .split(' ')
                .map(|text| text.parse().unwrap())
                .collect();
            assert_eq!(ours, proved, "seed {seed}, {class}");
            if game.columns() == 1 && class != Class::Fixed {
                assert!(!compare(&certificate, game.types() - 1, Deviation::Never));
            }
        }
    }
}
