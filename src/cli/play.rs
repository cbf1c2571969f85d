//! The `play` command: sets up both sides, and runs the rounds.

use std::io::{BufRead, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use super::arguments::{self, Opponent as Choice, Play};
use super::output::{Output, print_raw, warn};
use super::summary::{self, Contestant};
use super::supervise::Supervisor;
use super::{Exit, check};
use crate::format::moves::{MoveReader, Script};
use crate::learn::{
    BestResponder, BlumMansour, Committed, Defector, Hedge, HedgingOpponent, Maximin, Opponent,
    RandomOpponent, Tally,
};
use crate::{Error, Game, Rational, Result, Strategy, report, solve};

/// The longest line that is read as a move.
const MAX_LINE_BYTES: u64 = 16 << 20;

pub fn run(arguments: Play) -> Result<Exit> {
    refuse_idle_flags(&arguments)?;
    let supervisor = Supervisor::new(arguments.problem.precision.time_limit);
    let mut inputs = arguments.game.files.clone();
    inputs.extend(arguments.from_certificate.clone());
    match &arguments.opponent {
        Choice::Moves(path) => inputs.push(path.clone()),
        Choice::Stdin => inputs.push("-".into()),
        _ => {}
    }
    if inputs.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err(Error::input(
            "standard input can give only one of the game, the certificate and the opponent's moves",
        ));
    }
    let [certificate, mut transcript, page] = Output::open_all(
        [
            &arguments.certificate,
            &arguments.transcript,
            &arguments.report,
        ],
        &inputs,
    )?;
    let files = arguments.game.clone();
    let game = supervisor.run(move |_| files.read())?;
    let kind = match arguments.opponent {
        Choice::Type(index) | Choice::Defect(index, _) | Choice::Hedge(index) => Some(index),
        Choice::Random(_) | Choice::Moves(_) | Choice::Stdin => None,
    };
    kind.map_or(Ok(()), |index| game.expect_type(index))
        .map_err(|error| error.at("--opponent"))?;
    let mut learner = learner(&arguments, &game, &supervisor, certificate)?;
    let mut opponent = opponent(&arguments, &game, &learner, &supervisor)?;

    let (mut tally, mut history, mut next_sample) = (Tally::new(&game), Vec::new(), 1);
    let mut ended = Ok(());
    while tally.rounds() < arguments.rounds && ended.is_ok() {
        let round = if supervisor.must_stop() {
            Err(Error::Interrupted)
        } else {
            tally.play_round(learner.as_learner(), &mut *opponent)
        };
        match (round, &mut transcript) {
            (Ok((x, y)), Some(file)) => file.write(&format!(
                "{{\"x\": {}, \"y\": {}}}\n",
                strings(&x),
                strings(&y)
            ))?,
            (round, _) => ended = round.map(drop),
        }
        if page.is_some() && tally.rounds() == next_sample {
            history.extend(summary::measure(&game, kind, &learner, &tally));
            next_sample += 1 + next_sample / 12;
        }
    }
    // Whatever ended the play, the rounds before it are kept. With none, an older file is left alone.
    let replaces_older = arguments
        .transcript
        .as_ref()
        .is_some_and(|path| path.exists());
    transcript
        .filter(|_| tally.rounds() > 0 || !replaces_older)
        .map_or(Ok(()), |file| file.finish(""))?;
    if let Err(Error::Interrupted) = ended {
        warn(format_args!(
            "stopped after {} of {} rounds",
            tally.rounds(),
            arguments.rounds
        ));
    } else {
        ended.clone()?;
    }
    let Some(last) = summary::measure(&game, kind, &learner, &tally) else {
        return Ok(Exit::Stopped);
    };
    let summary = summary::Summary::new(&game, kind, &learner, &last)?;
    if let Some(file) = page {
        history.pop_if(|sample| sample.rounds == last.rounds);
        history.push(last.clone());
        file.finish(&report::play_page(
            &game,
            &summary.heading(),
            &summary.rows(),
            &history,
            summary.promised_value.as_ref(),
        )?)?;
    }
    summary.print(arguments.json)?;
    Ok(Exit::unless_stopped(ended.is_ok()))
}

/// A flag that would change nothing is more likely a mistake than a wish.
fn refuse_idle_flags(arguments: &Play) -> Result<()> {
    let optimal = arguments.learner == arguments::Learner::Optimal;
    if !optimal && (arguments.certificate.is_some() || arguments.from_certificate.is_some()) {
        return Err(Error::input("only --learner optimal has a certificate"));
    }
    let problem = &arguments.problem;
    if !optimal
        && (problem.class.is_some()
            || problem.objective.is_some()
            || !problem.prior.is_empty()
            || problem.precision.gap.is_some())
    {
        warn("--class, --objective, --prior and --gap apply only to --learner optimal");
    }
    if arguments.step.is_some() && arguments.learner != arguments::Learner::Maximin {
        warn("--step applies only to --learner maximin");
    }
    Ok(())
}

fn strings(strategy: &Strategy) -> String {
    format!(
        "[{}]",
        strategy
            .probabilities()
            .iter()
            .map(|probability| format!("\"{probability}\""))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

fn learner(
    arguments: &Play,
    game: &Game,
    supervisor: &Supervisor,
    output: Option<Output>,
) -> Result<Contestant> {
    let game = game.clone();
    Ok(match arguments.learner {
        arguments::Learner::Hedge => Contestant::Hedge(Hedge::new(&game)),
        arguments::Learner::NoSwapRegret => Contestant::BlumMansour(BlumMansour::new(&game)),
        arguments::Learner::Maximin => {
            let least = game.least_reward();
            let most = game.largest_reward();
            let range = if most > least {
                most - least
            } else {
                Rational::ONE
            };
            let step = arguments
                .step
                .clone()
                .unwrap_or_else(|| range / Rational::from(100));
            Contestant::Maximin(Box::new(
                supervisor.run(move |_| Maximin::new(&game, &step))?,
            ))
        }
        arguments::Learner::Optimal => {
            let certificate = match arguments.from_certificate.clone() {
                Some(path) => supervisor.run(move |_| {
                    check::load(&path)
                        .and_then(|file| check::verify(&file, &path, Some(&game)).map(|_| file))
                })?,
                None => {
                    let options = arguments
                        .problem
                        .options(&game, arguments.game.reading.normalize_prior)?;
                    let solution =
                        supervisor.solve(move |monitor| solve(&game, &options.monitor(monitor)))?;
                    if !solution.is_complete() {
                        let bounds = report::words::enclosure(solution.lower(), solution.upper());
                        warn(format_args!(
                            "{}; the optimum is {bounds}",
                            supervisor.why_incomplete()
                        ));
                    }
                    solution.certificate().clone()
                }
            };
            output.map_or(Ok(()), |file| file.finish(&certificate.to_json()))?;
            Contestant::Committed(Box::new(
                supervisor.run(move |_| Committed::new(&certificate))?,
            ))
        }
    })
}

fn opponent<'a>(
    arguments: &Play,
    game: &Game,
    learner: &Contestant,
    supervisor: &'a Supervisor,
) -> Result<Box<dyn Opponent + 'a>> {
    let responder = |index: usize| {
        let (game, learner, rounds) = (game.clone(), learner.clone(), arguments.rounds);
        supervisor.run(move |_| match &learner {
            Contestant::Committed(learner) => BestResponder::to_committed(learner, index),
            Contestant::Maximin(learner) => BestResponder::to_maximin(learner, index, rounds),
            Contestant::Hedge(_) | Contestant::BlumMansour(_) => {
                BestResponder::to_regret_minimiser(&game, index, rounds)
            }
        })
    };
    Ok(match &arguments.opponent {
        &Choice::Type(index) => Box::new(responder(index)?),
        &Choice::Defect(index, rounds) => {
            Box::new(Defector::new(responder(index)?, game, index, rounds)?)
        }
        &Choice::Hedge(index) => Box::new(HedgingOpponent::new(game, index)?),
        &Choice::Random(seed) => Box::new(RandomOpponent::new(game, seed)),
        Choice::Moves(path) => {
            let mut warnings = Vec::new();
            let script = Script::open(game, path, &mut warnings)?;
            warnings.iter().for_each(warn);
            Box::new(script)
        }
        Choice::Stdin => Box::new(Dialogue::new(game, supervisor)),
    })
}

/// An opponent at the other end of standard input and output.
struct Dialogue<'a> {
    reader: MoveReader,
    /// Lines come from another thread, so that waiting for one does not hold up Ctrl-C.
    lines: Receiver<Vec<u8>>,
    line: usize,
    round: u64,
    supervisor: &'a Supervisor,
}

impl<'a> Dialogue<'a> {
    fn new(game: &Game, supervisor: &'a Supervisor) -> Self {
        let (sender, lines) = sync_channel(64);
        std::thread::spawn(move || {
            let mut line = Vec::new();
            while std::io::stdin()
                .lock()
                .take(MAX_LINE_BYTES)
                .read_until(b'\n', &mut line)
                .is_ok_and(|length| length > 0)
            {
                if sender.send(std::mem::take(&mut line)).is_err() {
                    break;
                }
            }
        });
        Self {
            reader: MoveReader::new(game),
            lines,
            line: 0,
            round: 0,
            supervisor,
        }
    }
}

impl Opponent for Dialogue<'_> {
    fn reply(&mut self, learner_move: &Strategy) -> Result<Strategy> {
        self.round += 1;
        print_raw(&format!(
            "{{\"round\": {}, \"x\": {}}}\n",
            self.round,
            strings(learner_move)
        ))?;
        while !self.supervisor.must_stop() {
            let number = self.line + 1;
            let at = |error: Error| error.at(format_args!("standard input, line {number}"));
            match self.lines.recv_timeout(Duration::from_millis(50)) {
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(at(Error::input(format!(
                        "the input ended with no move for round {}",
                        self.round
                    ))));
                }
                Ok(line) if line.len() as u64 == MAX_LINE_BYTES => {
                    return Err(at(Error::input("the line is past the limit of 16 MiB")));
                }
                Ok(line) => {
                    self.line = number;
                    if let Some(reply) = self
                        .reader
                        .read(&String::from_utf8_lossy(&line))
                        .map_err(at)?
                    {
                        return Ok(reply);
                    }
                }
            }
        }
        Err(Error::Interrupted)
    }
}
