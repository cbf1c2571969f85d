//! Every long call obeys its monitor, says why it ended, and keeps what it had. No test here reads
//! a clock; `cargo bench -- stopping` measures how soon.

use std::time::Duration;

use menusmith::learn::{
    BestResponder, BlackwellAbort, BlumMansour, Committed, Hedge, Learner, Maximin, Opponent,
    RandomOpponent, play, play_with,
};
use menusmith::{
    Class, Error, Family, Game, Menu, Monitor, Objective, Options, Player, Rational, Reader,
    Result, Status, Strategy, Verdict, check, check_for_with, check_with, sandwich_with, solve,
    stackelberg, stackelberg_with, validity,
};

use super::{example, number};

fn cancelled() -> Monitor {
    let monitor = Monitor::default();
    monitor.cancel();
    monitor
}

fn expired() -> Monitor {
    Monitor::default().with_time_limit(Duration::ZERO)
}

/// Runs `work` on another thread, and cancels it as soon as `is_time` says so.
fn cancel_when<T: Send>(
    monitor: &Monitor,
    is_time: impl Fn() -> bool,
    work: impl FnOnce() -> T + Send,
) -> T {
    std::thread::scope(|scope| {
        let working = scope.spawn(work);
        while !working.is_finished() && !is_time() {
            std::thread::yield_now();
        }
        monitor.cancel();
        working.join().unwrap()
    })
}

#[test]
fn every_long_call_is_interrupted_by_a_stopped_monitor_and_by_no_other() {
    let game = &example("pricing");
    let json = &game.to_json();
    let solution = solve(game, &Options::default()).unwrap();
    let certificate = solution.certificate();
    let menu = &Menu::no_regret(game);
    let maximin = &Maximin::new(game, &Rational::ONE).unwrap();

    let calls = |monitor: &Monitor| {
        let options = Options::default().monitor(monitor);
        let mut random = RandomOpponent::new(game, 1);
        let files = [("game", json.as_bytes())];
        [
            solve(game, &options).map(drop),
            solve(game, &options.clone().exact_only(true)).map(drop),
            validity(game, solution.opponent_values(), &options).map(drop),
            menu.validity(&options).map(drop),
            check_with(certificate, monitor).map(drop),
            check_for_with(certificate, json, monitor).map(drop),
            stackelberg_with(game, Player::Opponent, monitor).map(drop),
            stackelberg_with(game, Player::Learner, monitor).map(drop),
            sandwich_with(game, menu, menu, &Objective::Expected, monitor).map(drop),
            Menu::no_regret_with(game, monitor).map(drop),
            Menu::no_swap_regret_with(game, monitor).map(drop),
            solution.menu_with(monitor).map(drop),
            solution.played_menu(monitor).map(drop),
            solution
                .figure(menusmith::FigureFormat::Svg, monitor)
                .map(drop),
            menusmith::OfferedMenu::largest(certificate, monitor).map(drop),
            menusmith::evaluate(
                game,
                &menu.clone().into(),
                &Objective::Expected,
                &Rational::ONE,
                monitor,
            )
            .map(drop),
            menusmith::exploit(game, 2, monitor).map(drop),
            BestResponder::to_mean_based(game, 0, 2, 100, monitor).map(drop),
            menu.maximise_with(game.learner(), monitor).map(drop),
            menu.pick_with(game, 0, &Rational::ZERO, monitor).map(drop),
            Committed::new_with(certificate, monitor).map(drop),
            Maximin::new_with(game, &Rational::ONE, monitor).map(drop),
            BlackwellAbort::new_with(menu, monitor).map(drop),
            BlackwellAbort::new(menu).next_move_with(monitor).map(drop),
            BestResponder::to_maximin_with(maximin, 0, 100, monitor).map(drop),
            BestResponder::to_regret_minimiser_with(game, 0, 100, monitor).map(drop),
            play_with(game, &mut Hedge::new(game), &mut random, 9, monitor).map(drop),
            Reader::default()
                .monitor(monitor)
                .read_bytes(&files)
                .map(drop),
        ]
    };

    let patient = Monitor::default().with_time_limit(Duration::MAX);
    for (monitor, status) in [
        (patient, None),
        (cancelled(), Some(Status::Cancelled)),
        (expired(), Some(Status::TimeLimit)),
    ] {
        let wanted = status.map_or(Ok(()), |_| Err(Error::Interrupted));
        for (index, outcome) in calls(&monitor).into_iter().enumerate() {
            assert_eq!(outcome, wanted, "call {index} under {status:?}");
        }
        assert_eq!(monitor.stopped(), status);
    }
}

#[test]
fn a_stopped_exploit_keeps_each_types_best_play_so_far() {
    let game = &Game::generate(Family::Uniform, 12, 12, 2, 1).unwrap();
    let monitor = &Monitor::default();
    let has_two_phases = || {
        monitor
            .best_exploitation()
            .is_some_and(|found| found.phases_searched() >= 2)
    };
    let stopped = cancel_when(monitor, has_two_phases, || {
        menusmith::exploit(game, 50, monitor)
    })
    .unwrap();
    assert_eq!(stopped.status, Status::Cancelled);

    let shallow = menusmith::exploit(game, 2, &Monitor::default()).unwrap();
    for (kept, known) in stopped.by_type.into_iter().zip(shallow.by_type) {
        assert!(kept.unwrap().play.opponent_value >= known.unwrap().play.opponent_value);
    }
}

#[test]
fn a_stopped_evaluation_keeps_its_types_and_bounds_the_rest() {
    let game = &Game::generate(Family::Rivals, 4, 4, 3000, 1).unwrap();
    let menu = &Menu::no_regret(game).into();
    let evaluate = |monitor: &Monitor| {
        menusmith::evaluate(game, menu, &Objective::Expected, &Rational::ZERO, monitor)
    };
    let monitor = &Monitor::default();
    let stopped = cancel_when(monitor, || monitor.steps() > 200, || evaluate(monitor)).unwrap();
    let whole = evaluate(&Monitor::default()).unwrap();

    // On a busy machine the work may end before the cancellation comes.
    let is_cut_short = stopped.by_type.contains(&None);
    assert_eq!(stopped.status == Status::Cancelled, is_cut_short);
    assert_eq!(stopped.is_exact(), !is_cut_short);
    assert!(stopped.least <= whole.least && whole.most <= stopped.most);
    let mut pairs = stopped.by_type.iter().zip(&whole.by_type);
    assert!(pairs.all(|(kept, known)| kept.is_none() || kept == known));
}

#[test]
fn a_deadline_belongs_to_its_handle_and_a_cancellation_to_all() {
    let monitor = Monitor::default();
    let limited = monitor.with_time_limit(Duration::ZERO);
    let extended = limited.with_time_limit(Duration::from_secs(600));
    assert_eq!(
        [monitor.stopped(), extended.stopped()],
        [None, Some(Status::TimeLimit)]
    );
    extended.cancel();
    assert_eq!(monitor.stopped(), Some(Status::Cancelled));
}

#[test]
fn a_solve_says_why_it_ended() {
    let general = Options::default().class(Class::General);
    let irrational = &example("irrational");
    assert_eq!(
        solve(irrational, &general).unwrap().status(),
        Status::Complete
    );

    let wide = Game::generate(Family::Rivals, 2, 65, 65, 1).unwrap();
    assert_eq!(solve(&wide, &general).unwrap().status(), Status::SizeLimit);

    // The optimum is irrational, so only a stop can end these.
    let endless = general.gap(Rational::ZERO);
    let timed = endless.clone().time_limit(Duration::from_secs(1));
    assert_eq!(
        solve(irrational, &timed).unwrap().status(),
        Status::TimeLimit
    );

    let monitor = Monitor::default().with_time_limit(Duration::from_secs(600));
    let options = endless.monitor(&monitor);
    let is_running = || {
        monitor
            .best()
            .is_some_and(|best| best.status() == Status::Running)
    };
    let solution = cancel_when(&monitor, is_running, || solve(irrational, &options)).unwrap();
    assert_eq!(
        (solution.status(), solution.failure()),
        (Status::Cancelled, None)
    );
    assert_eq!(
        monitor.best().unwrap().certificate(),
        solution.certificate()
    );
    assert!(monitor.steps() > 0 && monitor.best_validity().is_none());
}

#[test]
fn a_verdict_survives_a_stop_in_the_attempt_to_do_without_slack() {
    // These caps are barely valid, so the attempt is long.
    let game = Game::generate(Family::Rivals, 40, 8, 26, 1).unwrap();
    let caps = vec![Rational::from(-115); 26];
    let monitor = Monitor::default();
    let options = Options::default().gap(number("200")).monitor(&monitor);

    let has_verdict = || monitor.best_validity().is_some();
    let found = cancel_when(&monitor, has_verdict, || validity(&game, &caps, &options)).unwrap();
    assert_eq!(*found.verdict(), Verdict::ValidWithin(number("200")));
    assert_eq!(found.status(), Status::Complete);
    assert!(check(found.certificate()).is_ok());
}

#[test]
fn a_stopped_stackelberg_keeps_the_types_that_were_done() {
    let game = Game::generate(Family::Rivals, 20, 20, 600, 1).unwrap();
    let all = stackelberg(&game, Player::Learner).unwrap();

    // Each type takes at least one step, and few take more than two.
    let monitor = Monitor::default();
    let work = || stackelberg_with(&game, Player::Learner, &monitor);
    let found = cancel_when(&monitor, || monitor.steps() > 200, work).unwrap();

    let done = found.by_type.iter().flatten().count();
    assert!(done > 0 && found.by_type.len() == all.len());
    assert_eq!(found.status == Status::Cancelled, done < all.len());
    for (found, wanted) in found.by_type.iter().zip(&all) {
        assert!(found.as_ref().is_none_or(|found| found == wanted));
    }
}

/// Plays at random, and cancels in one of its rounds.
struct Canceller {
    moves: RandomOpponent,
    rounds_left: u64,
    monitor: Monitor,
}

impl Opponent for Canceller {
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy> {
        self.rounds_left -= 1;
        if self.rounds_left == 0 {
            self.monitor.cancel();
        }
        self.moves.reply(learner_move)
    }
}

#[test]
fn a_stopped_play_keeps_its_rounds() {
    let game = &example("pricing");
    let mut random = RandomOpponent::new(game, 1);
    let monitor = Monitor::default();
    let mut opponent = Canceller {
        moves: random.clone(),
        rounds_left: 7,
        monitor: monitor.clone(),
    };

    let played = play_with(
        game,
        &mut Hedge::new(game),
        &mut opponent,
        u64::MAX,
        &monitor,
    )
    .unwrap();
    assert_eq!((played.rounds, played.status), (7, Status::Cancelled));
    assert_eq!(
        played.profile,
        play(game, &mut Hedge::new(game), &mut random, 7).unwrap()
    );
}

/// Stops the learner at every chance, and compares it with a twin that is left in peace.
fn assert_resumes(game: &Game, mut learner: impl Learner + Clone, rounds: usize) {
    let mut twin = learner.clone();
    let mut opponent = RandomOpponent::new(game, 3);
    let mut interruptions = 0;
    for _ in 0..rounds {
        if learner.next_move_with(&cancelled()) == Err(Error::Interrupted) {
            interruptions += 1;
        }
        let x = learner.next_move().unwrap();
        assert_eq!(x, twin.next_move().unwrap());

        let y = opponent.reply(&x).unwrap();
        learner.observe_with(&y, &cancelled()).unwrap();
        twin.observe(&y).unwrap();
    }
    assert!(interruptions > 0);
}

#[test]
fn a_stopped_learner_goes_on_with_the_same_moves() {
    let game = &example("irrational");
    let solution = solve(game, &Options::default().class(Class::General)).unwrap();
    assert_resumes(game, Committed::new(solution.certificate()).unwrap(), 200);
    assert_resumes(game, Maximin::new(game, &number("1/10")).unwrap(), 200);

    let tall = &Game::generate(Family::Rivals, 40, 2, 1, 1).unwrap();
    assert_resumes(tall, BlumMansour::new(tall), 20);
}

#[test]
fn the_monitor_ends_with_the_solution_that_is_returned_in_every_class() {
    let hard = Game::generate(Family::Rivals, 12, 12, 30, 1).unwrap();
    for class in [
        Class::NoRegret,
        Class::Algorithm1,
        Class::General,
        Class::Fixed,
    ] {
        for is_stopped in [false, true] {
            let game = if is_stopped {
                &hard
            } else {
                &example("pricing")
            };
            let monitor = Monitor::default();
            let options = Options::default().class(class).monitor(&monitor);
            let is_time = || is_stopped && monitor.best().is_some();
            let solution = cancel_when(&monitor, is_time, || solve(game, &options)).unwrap();

            let best = monitor.best().unwrap();
            assert_eq!(best.status(), solution.status(), "{class}");
            assert_eq!(best.certificate(), solution.certificate(), "{class}");
            if is_stopped && matches!(class, Class::General | Class::Fixed) {
                assert_eq!(best.status(), Status::Cancelled, "{class}");
            }
        }
    }
}

#[test]
fn in_every_class_only_the_answer_of_a_full_run_is_called_complete() {
    // Under maximin, much of the work is in making the answer undominated.
    let game = &Game::generate(Family::Rivals, 3, 3, 30, 2).unwrap();
    let mut stops = 0;
    for class in [
        Class::NoRegret,
        Class::Algorithm1,
        Class::NoSwapRegret,
        Class::General,
        Class::Fixed,
    ] {
        let options = |monitor: &Monitor| {
            Options::default()
                .class(class)
                .objective(Objective::Maximin)
                .monitor(monitor)
        };
        let counter = Monitor::default();
        let full = solve(game, &options(&counter)).unwrap();

        for eighths in 1..8 {
            let monitor = &Monitor::default();
            let is_time = || 8 * monitor.steps() > eighths * counter.steps();
            match cancel_when(monitor, is_time, || solve(game, &options(monitor))) {
                Ok(found) if found.status() == Status::Complete => {
                    assert_eq!(found.certificate(), full.certificate(), "{class}")
                }
                Ok(found) => {
                    assert_eq!(found.status(), Status::Cancelled, "{class}");
                    assert!(found.lower() <= full.upper() && full.lower() <= found.upper());
                    stops += 1;
                }
                // On a busy machine, the grace may be too short to certify anything.
                Err(error) => assert_eq!(error, Error::Interrupted),
            }
        }
    }
    assert!(stops > 0);
}
