//! The `play` command: it sets up both sides, and saves the rounds.

mod dialogue;

use std::path::PathBuf;

use super::arguments::{LearnerName, OpponentChoice, Play};
use super::files::Files;
use super::output::{print_answer, warn, warn_all};
use super::settings::accept;
use super::{Exit, progress, stopping};
use crate::answer::{Commitment, Match, OpponentPlan};
use crate::base::{Error, Monitor, Result, Strategy};
use crate::format::input::is_standard_input;
use crate::format::script::Script;
use crate::format::transcript::round_line;
use crate::game::Game;
use crate::learn::{Algorithm, BlumMansour, Committed, Hedge, Maximin, Opponent, RegretMatching};
use dialogue::Dialogue;

pub fn run(arguments: &Play) -> Result<Exit> {
    refuse_idle_flags(arguments)?;
    let monitor = &stopping::start(arguments.problem.precision.limit.time_limit);
    let mut files = Files::reading(&inputs(arguments)?);
    let certificate_file = files.output(&arguments.certificate)?;
    let mut transcript = files.output(&arguments.transcript)?;
    let page = files.output(&arguments.report)?;

    let game = &arguments.game.load(monitor)?.game;
    if let OpponentChoice::Ours(plan) = arguments.opponent
        && let Some(index) = plan.opponent_type()
    {
        game.expect_type(index)
            .map_err(|error| error.at("--opponent"))?;
    }

    let mut commitment = None;
    let learner = match arguments.learner {
        LearnerName::Hedge => Algorithm::Hedge(Hedge::new(game)),
        LearnerName::RegretMatching => Algorithm::RegretMatching(RegretMatching::new(game)),
        LearnerName::NoSwapRegret => Algorithm::BlumMansour(BlumMansour::new(game)),
        LearnerName::Maximin => maximin(arguments, game, monitor)?,
        LearnerName::Optimal => {
            let certificate = match &arguments.from_certificate {
                Some(path) => accept(path, Some(game), monitor)?.certificate,
                None => {
                    let found = commitment.insert(solve(arguments, game, monitor)?);
                    found.solution().certificate().clone()
                }
            };
            if let Some(file) = certificate_file {
                files.save(file, &certificate.to_json())?;
            }
            Algorithm::Committed(Box::new(Committed::new_with(&certificate, monitor)?))
        }
    };

    let mut ready = pair(arguments, game, learner, monitor)?;
    if let Some(commitment) = commitment {
        ready = ready.with_commitment(commitment);
    }
    if page.is_some() {
        ready = ready.with_history();
    }
    warn_all(ready.warnings());

    let mut has_rounds = false;
    let transcribe = |x: &Strategy, y: &Strategy| {
        has_rounds = true;
        transcript
            .as_mut()
            .map_or(Ok(()), |file| file.write(&round_line(x, y)))
    };
    let outcome = ready.play(transcribe, monitor);

    // Whatever ended the play, the rounds before it are kept. With none, an older file stays.
    if let Some(file) = transcript.filter(|file| has_rounds || !file.exists()) {
        files.save(file, "")?;
    }
    let outcome = outcome?;
    if let Some(file) = page {
        files.save(file, &outcome.report()?)?;
    }
    print_answer(&outcome, arguments.json)?;
    Ok(files.exit(outcome.status))
}

fn solve(arguments: &Play, game: &Game, monitor: &Monitor) -> Result<Commitment> {
    let problem = &arguments.problem;
    let options = problem.options(game, &arguments.game.reading, monitor)?;
    progress::showing(monitor, || {
        Commitment::alone(game, &options, problem.horizon)
    })
}

fn maximin(arguments: &Play, game: &Game, monitor: &Monitor) -> Result<Algorithm> {
    let step = arguments
        .step
        .clone()
        .unwrap_or_else(|| Maximin::default_step(game));
    let learner = progress::showing(monitor, || Maximin::new_with(game, &step, monitor))?;
    Ok(Algorithm::Maximin(Box::new(learner)))
}

/// Sets the opponent that `--opponent` names against the learner.
fn pair(arguments: &Play, game: &Game, learner: Algorithm, monitor: &Monitor) -> Result<Match> {
    let rounds = arguments.rounds;
    let opponent: Box<dyn Opponent> = match &arguments.opponent {
        &OpponentChoice::Ours(mut plan) => {
            if let OpponentPlan::Exploit { phases, .. } = &mut plan {
                *phases = arguments.phases.unwrap_or(*phases);
            }
            return progress::showing(monitor, || Match::new(game, learner, plan, rounds, monitor));
        }
        OpponentChoice::Moves(path) => Box::new(Script::open(
            game,
            path,
            |warning| warn_all([warning]),
            monitor,
        )?),
        OpponentChoice::Stdin => Box::new(Dialogue::new(game)?),
    };
    Match::against(game, learner, opponent, rounds)
}

/// A flag that would change nothing is more likely a mistake than a wish.
fn refuse_idle_flags(arguments: &Play) -> Result<()> {
    if arguments.learner != LearnerName::Optimal {
        if arguments.certificate.is_some() || arguments.from_certificate.is_some() {
            return Err(Error::input("only --learner optimal has a certificate"));
        }
        if arguments.problem.is_given() {
            warn(
                "--class, --objective, --prior, --spite, --horizon, --slack and --gap apply only to --learner optimal",
            );
        }
    }
    if arguments.step.is_some() && arguments.learner != LearnerName::Maximin {
        warn("--step applies only to --learner maximin");
    }
    let exploits = matches!(
        arguments.opponent,
        OpponentChoice::Ours(OpponentPlan::Exploit { .. })
    );
    if arguments.phases.is_some() && !exploits {
        warn("--phases applies only to --opponent exploit:I");
    }
    Ok(())
}

fn inputs(arguments: &Play) -> Result<Vec<PathBuf>> {
    let mut inputs = arguments.game.files.clone();
    inputs.extend(arguments.from_certificate.clone());
    match &arguments.opponent {
        OpponentChoice::Moves(path) => inputs.push(path.clone()),
        OpponentChoice::Stdin => inputs.push("-".into()),
        _ => {}
    }

    if inputs.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Error::input(
            "standard input can give only one of the game, the certificate and the opponent's moves",
        ));
    }
    Ok(inputs)
}
