//! Whatever the command prints or saves, a Rust program can have through the public API.

use menusmith::answer::{Acceptance, Match, OneShot, OpponentPlan};
use menusmith::learn::{Algorithm, Committed, Hedge};
use menusmith::{
    Class, Commitment, Describe, FrontEnd, Game, Monitor, Options, Player, Rational, commit,
    compare, solve, validity,
};

use super::Desk;
use crate::solver::example;

#[track_caller]
fn assert_prints(desk: &Desk, line: &str, answer: &impl Describe) {
    let json = serde_json::to_string(answer).unwrap() + "\n";
    assert_eq!(desk.run(&format!("{line} --json")).stdout, json);

    let ran = desk.run(line);
    assert!(
        ran.stdout.starts_with(&answer.text(FrontEnd::Shell)),
        "{line}"
    );
    let warnings = answer.warnings().into_iter();
    let warnings =
        warnings.map(|warning| format!("warning: {}\n", warning.message(FrontEnd::Shell)));
    assert_eq!(ran.stderr, warnings.collect::<String>());
}

#[test]
fn a_commitment_is_what_solve_gives() {
    let desk = Desk::new();
    let monitor = &Monitor::default();
    let game = example("pricing");
    let plain = Options::default();
    for (flags, options, horizon) in [
        ("", plain.clone(), None),
        ("--class fixed", plain.clone().class(Class::Fixed), None),
        (
            "--spite 1/10",
            plain.clone().spite(Rational::new(1, 10)),
            None,
        ),
        ("--horizon 1000", plain.clone(), Some(1000)),
    ] {
        let line = format!("solve pricing.json {flags}");
        let commitment = commit(&game, &options, horizon).unwrap();
        assert_prints(&desk, &line, &commitment);

        desk.run(&format!("{line} --report page.html --latex tables.tex"));
        assert_eq!(desk.read("tables.tex"), commitment.latex().unwrap());
        let page = commitment.report_with(FrontEnd::Shell, None, monitor);
        assert_eq!(desk.read("page.html"), page.unwrap());
        assert!(
            !commitment.report().unwrap().contains("--"),
            "it names a flag"
        );

        let restored = Commitment::restore(&commitment.save(), monitor).unwrap();
        let explained = restored.explained(monitor).unwrap();
        assert_prints(&desk, &format!("{line} --explain"), &explained);
    }

    let solution = solve(&game, &plain).unwrap();
    assert_prints(&desk, "solve pricing.json", &solution);
    let printed = desk.run("solve pricing.json --explain --json").json();
    assert_eq!(
        printed["explanation"],
        serde_json::json!(solution.explain().unwrap())
    );
}

#[test]
fn the_other_answers_are_what_their_commands_give() {
    let desk = Desk::new();
    let monitor = &Monitor::default();
    let options = &Options::default();
    // A title and a name that would act on a terminal.
    let game = &example("pricing")
        .with_title("a\nb")
        .with_type_name(0, "\u{1b}[2J\u{202e}");
    desk.write("game.json", game.to_json());

    let comparison = compare(game, options).unwrap();
    assert_prints(&desk, "compare game.json --report page.html", &comparison);
    assert_eq!(desk.read("page.html"), comparison.report().unwrap());

    let one_shot = OneShot::solve(game, Player::Learner, monitor).unwrap();
    assert_prints(&desk, "stackelberg game.json --leader learner", &one_shot);
    assert!(
        !serde_json::to_string(&one_shot)
            .unwrap()
            .contains(['\u{202e}', '\\'])
    );

    let verdict = validity(game, &[Rational::ZERO, Rational::ONE], options).unwrap();
    assert_prints(
        &desk,
        "valid game.json --caps 0,1 --certificate caps.json",
        &verdict,
    );
    let accepted = Acceptance::of(verdict.certificate().clone(), Some(game), monitor).unwrap();
    assert_prints(&desk, "check caps.json --game game.json", &accepted);

    let committed = Committed::new(solve(game, options).unwrap().certificate()).unwrap();
    for (name, learner) in [
        ("optimal", Algorithm::Committed(Box::new(committed))),
        ("hedge", Algorithm::Hedge(Hedge::new(game))),
    ] {
        let plan = OpponentPlan::Defect {
            index: 0,
            after: 50,
        };
        let ready = Match::new(game, learner, plan, 200, monitor).unwrap();
        let outcome = ready.with_history().play(|_, _| Ok(()), monitor).unwrap();
        let line = format!(
            "play game.json --learner {name} --opponent defect:1@50 --rounds 200 --report page.html"
        );
        assert_prints(&desk, &line, &outcome);
        assert_eq!(desk.read("page.html"), outcome.report().unwrap());
    }
}

#[test]
fn a_question_that_would_mislead_is_refused() {
    let game = &example("pricing");
    let spiteful = Options::default().spite(Rational::ONE);
    assert!(
        compare(game, &Options::default().opponent_slack(Rational::ONE))
            .unwrap_err()
            .to_string()
            .contains("one spite for all")
    );

    let learner = Committed::new(solve(game, &spiteful).unwrap().certificate()).unwrap();
    let other = Game::generate(menusmith::Family::Ties, 4, 4, 2, 1).unwrap();
    let learner = Algorithm::Committed(Box::new(learner));
    let paired = Match::new(
        &other,
        learner,
        OpponentPlan::Type(0),
        10,
        &Monitor::default(),
    );
    assert!(paired.is_err_and(|error| error.to_string().contains("another game")));
}
