//! `Committed` plays the protocol that is proved in Coq, as `verified-schedule` runs it.

use std::io::Write;
use std::process::{Command, Stdio};

use menusmith::learn::{BestResponder, Committed, Learner, Opponent};
use menusmith::{Class, Family, Game, Options, Rational, Strategy, solve};
use serde_json::{Value, json};

const ROUNDS: usize = 120;

/// What the opponent does in one round, in place of following.
#[derive(Clone, Copy)]
enum Deviation {
    Never,
    NextColumn(usize),
    Mixed(usize),
}

fn replay(play: &Value) -> Vec<String> {
    let checker =
        crate::verified::program().expect("VERIFIED_CHECK has the path of verified-check");
    let mut child = Command::new(checker.with_file_name("verified-schedule"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(play.to_string().as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(str::to_owned)
        .collect()
}

/// Returns whether the protocol was broken.
fn compare(learner: &Committed, profiles: &Value, wanted: usize, deviation: Deviation) -> bool {
    let columns = learner.game().columns();
    let mut learner = learner.clone();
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
        &json!({"columns": columns, "profiles": profiles, "wanted": wanted, "replies": replies}),
    );
    assert_eq!(lines.len(), ROUNDS);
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
        let file: Value = serde_json::from_str(&solution.certificate().to_json()).unwrap();
        let learner = Committed::new(solution.certificate()).unwrap();

        for wanted in 0..types {
            long_schedules += usize::from(solution.profiles()[wanted].support().count() > 2);
            let round = (seed + wanted) % 7;
            for deviation in [
                Deviation::Never,
                Deviation::NextColumn(round),
                Deviation::Mixed(round),
            ] {
                broken += usize::from(compare(
                    &learner,
                    &file["assignment"]["profiles"],
                    wanted,
                    deviation,
                ));
            }
        }
    }
    assert!(
        broken > 400 && long_schedules > 50,
        "{broken}, {long_schedules}"
    );
}
