//! A search is damaged after it has certified some stages, as a bug would damage it.

use super::{EnclosureSearch, Problem};
use crate::base::number::Rational;
use crate::base::{Monitor, Status};
use crate::check;
use crate::check::Class;
use crate::game::Game;
use crate::solve::{Options, Solution};

/// Returns the failure's message.
fn survives(damage: impl Fn(&mut EnclosureSearch)) -> String {
    let game = Game::from_json(include_str!("../../examples/games/irrational.json")).unwrap();
    let monitor = Monitor::default();
    let options = Options::default().class(Class::General).monitor(&monitor);
    let problem = Problem::new(&game, &game, &options).unwrap();

    let mut search = EnclosureSearch::new(&problem).unwrap();
    let aim = Rational::new(1, 20);
    while search.width() > aim {
        search.round(&aim).unwrap();
    }
    search.certify().unwrap();
    let before = search.best.clone();
    assert_eq!(before.status(), Status::Running);

    damage(&mut search);
    let after = search.finish().solution;
    assert_eq!(after.certificate(), before.certificate());
    assert!(check(after.certificate()).is_ok() && !after.is_complete());
    assert_eq!(after.status(), Status::Failed);
    assert_eq!(
        monitor.best().as_ref().map(Solution::status),
        Some(Status::Failed)
    );
    after.failure().unwrap().to_owned()
}

#[test]
fn a_false_proof_is_rejected_and_the_last_stage_stands() {
    assert!(survives(|search| search.open.clear()).contains("rule `constant` fails"));
}

#[test]
fn a_panic_is_caught_and_the_last_stage_stands() {
    assert!(!survives(|search| search.ceilings.clear()).is_empty());
}
