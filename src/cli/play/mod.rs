//! The `play` command: sets up both sides, and runs the rounds.

mod dialogue;
mod learner;
mod opponent;
mod promise;
mod summary;

use std::path::PathBuf;

use super::arguments::{self, Play};
use super::files::{Files, Output};
use super::output::{print_json, print_lines, warn};
use super::{Exit, progress, stopping};
use crate::base::{Error, Monitor, Result, Status, Strategy};
use crate::format::input::is_standard_input;
use crate::game::Game;
use crate::learn::{Opponent, Tally};
use crate::report::Sample;
use learner::{ChosenLearner, Commitment};
use promise::Promise;
use summary::Summary;

/// The report's samples grow apart by one part in this many, which is some 30 to a decade.
const SAMPLE_SPACING: u64 = 12;

pub fn run(arguments: &Play) -> Result<Exit> {
    refuse_idle_flags(arguments)?;
    let monitor = &stopping::start(arguments.problem.precision.limit.time_limit);
    let mut files = Files::reading(&inputs(arguments)?);
    let certificate = files.output(&arguments.certificate)?;
    let transcript = files.output(&arguments.transcript)?;
    let page = files.output(&arguments.report)?;

    let game = &arguments.game.read(monitor)?;
    let kind = arguments.opponent.kind();
    if let Some(index) = kind {
        game.expect_type(index)
            .map_err(|error| error.at("--opponent"))?;
    }

    let commitment = Commitment::find(arguments, game, monitor)?;
    let proof = commitment.as_ref().map(|found| &found.certificate);
    if let Some((file, proof)) = certificate.zip(proof) {
        files.save(file, &proof.to_json())?;
    }
    let learner = ChosenLearner::new(arguments, game, proof, monitor)?;
    let mut opponent = opponent::choose(arguments, game, &learner, monitor)?;

    let mut game_play = Match {
        game,
        kind,
        learner,
        tally: Tally::new(game),
        transcript,
        history: page.is_some().then(Vec::new),
    };
    let status = game_play.run(&mut *opponent, arguments.rounds, &mut files, monitor)?;
    let Some(last) = game_play.sample() else {
        return Ok(files.exit(status));
    };

    let mut summary = Summary {
        game,
        learner: &game_play.learner,
        findings: commitment
            .as_ref()
            .and_then(|found| found.findings.as_ref()),
        opponent: opponent::describe(&arguments.opponent, game, &game_play.learner),
        profile: game_play.tally.profile().expect("a round was played"),
        last: &last,
        status,
        promise: Promise::default(),
    };
    progress::showing(monitor, || summary.find_promise(monitor))?;
    if let Some(file) = page {
        let mut history = game_play.history.take().unwrap_or_default();
        history.pop_if(|sample| sample.rounds == last.rounds);
        history.push(last.clone());
        files.save(file, &summary.page(&history)?)?;
    }

    if arguments.json {
        print_json(&summary.json())?;
    } else {
        print_lines(&summary.text())?;
    }
    Ok(files.exit(summary.status))
}

/// A flag that would change nothing is more likely a mistake than a wish.
fn refuse_idle_flags(arguments: &Play) -> Result<()> {
    if arguments.learner != arguments::LearnerName::Optimal {
        if arguments.certificate.is_some() || arguments.from_certificate.is_some() {
            return Err(Error::input("only --learner optimal has a certificate"));
        }
        if arguments.problem.is_given() {
            warn(
                "--class, --objective, --prior, --spite, --horizon and --gap apply only to --learner optimal",
            );
        }
    }
    if arguments.step.is_some() && arguments.learner != arguments::LearnerName::Maximin {
        warn("--step applies only to --learner maximin");
    }
    Ok(())
}

fn inputs(arguments: &Play) -> Result<Vec<PathBuf>> {
    let mut inputs = arguments.game.files.clone();
    inputs.extend(arguments.from_certificate.clone());
    match &arguments.opponent {
        arguments::OpponentChoice::Moves(path) => inputs.push(path.clone()),
        arguments::OpponentChoice::Stdin => inputs.push("-".into()),
        _ => {}
    }

    if inputs.iter().filter(|path| is_standard_input(path)).count() > 1 {
        return Err(Error::input(
            "standard input can give only one of the game, the certificate and the opponent's moves",
        ));
    }
    Ok(inputs)
}

/// A move as a JSON list of strings. A fraction has no character that JSON would escape.
fn move_json(strategy: &Strategy) -> String {
    let probabilities = strategy.probabilities().into_iter();
    let strings: Vec<String> = probabilities.map(|share| format!("\"{share}\"")).collect();
    format!("[{}]", strings.join(", "))
}

/// The rounds, and what is recorded of them.
struct Match<'a> {
    game: &'a Game,
    /// The opponent's type, if it has one.
    kind: Option<usize>,
    learner: ChosenLearner,
    tally: Tally,
    transcript: Option<Output>,
    /// Kept only for a report.
    history: Option<Vec<Sample>>,
}

impl Match<'_> {
    fn run(
        &mut self,
        opponent: &mut dyn Opponent,
        rounds: u64,
        files: &mut Files,
        monitor: &Monitor,
    ) -> Result<Status> {
        let mut next_sample = 1;
        let mut failure = None;
        while self.tally.rounds() < rounds && failure.is_none() {
            match self
                .tally
                .play_round_with(self.learner.as_learner(), opponent, monitor)
            {
                Ok((x, y)) => self.transcribe(&x, &y)?,
                Err(error) => failure = Some(error),
            }
            if self.history.is_some() && self.tally.rounds() == next_sample {
                let sample = self.sample();
                self.history.get_or_insert_default().extend(sample);
                next_sample += 1 + next_sample / SAMPLE_SPACING;
            }
        }

        // Whatever ended the play, the rounds before it are kept. With none, an older file stays.
        if let Some(file) = self.transcript.take()
            && (self.tally.rounds() > 0 || !file.exists())
        {
            files.save(file, "")?;
        }

        match (failure, monitor.stopped()) {
            (None, _) => Ok(Status::Complete),
            (Some(Error::Interrupted), Some(status)) => {
                warn(format_args!(
                    "stopped after {} of {rounds} rounds",
                    self.tally.rounds()
                ));
                Ok(status)
            }
            (Some(error), _) => Err(error),
        }
    }

    fn transcribe(&mut self, x: &Strategy, y: &Strategy) -> Result<()> {
        let Some(file) = &mut self.transcript else {
            return Ok(());
        };
        file.write(&format!(
            "{{\"x\": {}, \"y\": {}}}\n",
            move_json(x),
            move_json(y)
        ))
    }

    /// The averages so far, if a round has been played.
    fn sample(&self) -> Option<Sample> {
        let Self { game, kind, .. } = *self;
        let profile = self.tally.profile()?;
        let reward = kind.map_or(game.learner(), |index| game.reward(index));
        Some(Sample {
            rounds: self.tally.rounds(),
            kind,
            learner_value: profile.value(reward),
            opponent_values: game
                .payoffs()
                .iter()
                .map(|payoff| profile.value(payoff))
                .collect(),
            regret: profile.regret(game.learner()),
            swap_regret: profile.swap_regret(game.learner()),
            guarantee: self.learner.guarantee(self.tally.rounds()),
        })
    }
}
