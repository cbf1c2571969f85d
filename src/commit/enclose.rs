//! The cutting-plane loop, for classes whose valid caps are not just those above the floors.
//!
//! The master program under the cuts gives `upper` and its caps. Raising those caps a little and
//! solving again gives `lower`, once covers prove the raised caps valid. The width that it aims for
//! shrinks in stages, so that there is always a certified pair, and early cuts stay coarse.

use super::master::{Assignment, Master};
use super::{Problem, Reached, Solution, Stage};
use crate::approach::{Cut, Finding, Oracle};
use crate::certificate::{self, Number};
use crate::game::Matrix;
use crate::lp::{Effort, minimax};
use crate::number::{Integer, Rational};
use crate::{Error, Result};

/// How many rounds of cuts an attempt at an exact answer may take.
const EXACT_ROUNDS: usize = 6;
/// A cover with more cells than this is not worth testing exactly.
const EXACT_CELLS: usize = 1000;

pub(super) fn enclose(problem: &Problem) -> Result<Solution> {
    let mut search = Search::new(problem)?;
    match search.run() {
        Ok(()) => Ok(search.best),
        // The only fault of the input that the search can meet is a cover past the limits.
        Err(Error::Interrupted | Error::Input(_)) => {
            // The enclosure may have narrowed since the last stage.
            if search.width() < search.best.upper() - search.best.lower() {
                search.certify()?;
            }
            Ok(search.best)
        }
        Err(error) => Err(error),
    }
}

/// The most that a profile of the class pays a type, with its proof.
fn ceiling(problem: &Problem, owner: usize) -> Result<(Rational, certificate::Ceiling)> {
    let (game, payoff) = (problem.pieces.game, &problem.pieces.game.payoffs()[owner]);
    let mut entries = payoff.centred().to_vec();
    problem
        .limits
        .iter()
        .for_each(|(line, _)| entries.extend((0..line.len()).map(|cell| -line.get(cell))));
    let saddle = minimax::solve(&entries, payoff.centred().len(), 1, &problem.effort)?
        .expect("some profile has no regret");
    let multipliers: Vec<Integer> = saddle.weights[1..]
        .iter()
        .map(|weight| weight * game.learner().denominator())
        .collect();
    let scale = Number::from(&(&saddle.weights[0] * payoff.denominator()));
    let proof = certificate::Ceiling {
        owner,
        scale,
        multipliers: Number::sparse(multipliers.iter().enumerate()),
    };
    Ok((
        payoff.uncentre(
            &saddle.value.raw_numerator(),
            &saddle.value.raw_denominator(),
        ),
        proof,
    ))
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    /// The open pieces, each with its oracle.
    oracles: Vec<(usize, Oracle<'a>)>,
    ceilings: Vec<(Rational, certificate::Ceiling)>,
    /// The program under the cuts, with its value and caps, and the program under raised caps.
    relaxed: Master<'a>,
    upper: Rational,
    caps: Vec<Rational>,
    raised: Master<'a>,
    /// The floors and then the cuts, each with its piece.
    cuts: Vec<(usize, Cut)>,
    oracle_calls: usize,
    /// About how much of the objective is lost per unit of step.
    steepness: Rational,
    reached: Reached,
    best: Solution,
}

type Cover<'a> = fn(&mut Oracle<'a>, &[Rational], &[Rational], &Effort) -> Result<Finding>;

/// Caps to prove valid, and the best assignment that reaches them.
struct Target {
    caps: Vec<Rational>,
    assignment: Assignment,
    value: Rational,
}

impl<'a> Search<'a> {
    /// Starts from the floors, and from the menu that lets every type have its favourite.
    fn new(problem: &'a Problem<'a>) -> Result<Self> {
        let (pieces, game) = (&problem.pieces, problem.pieces.game);
        let ceilings = (0..game.types())
            .map(|owner| ceiling(problem, owner))
            .collect::<Result<Vec<_>>>()?;
        let cuts: Vec<_> = (0..game.types())
            .map(|owner| pieces.floor_cut(owner))
            .collect();
        let mut relaxed = problem.master();
        let (Assignment { caps, .. }, upper) = problem.optimise(&mut relaxed)?;
        let mut raised = relaxed.clone();
        raised.set_floors(
            &ceilings
                .iter()
                .map(|(ceiling, _)| ceiling.clone())
                .collect::<Vec<_>>(),
        );
        let (assignment, value) = problem.optimise(&mut raised)?;
        let largest: Vec<Rational> = game.payoffs().iter().map(Matrix::max).collect();
        let proofs = (0..pieces.count())
            .map(|piece| pieces.settled(piece))
            .collect();
        let menu = pieces.menu(
            &largest,
            ceilings.iter().map(|(_, proof)| proof.clone()).collect(),
            proofs,
        );
        let stage = Stage {
            lower: value.clone(),
            upper: upper.clone(),
            oracle_calls: 0,
            cuts: 0,
            cells: 0,
        };
        let reached = Reached {
            assignment,
            value,
            menu,
        };
        let best = problem.certify(
            reached.clone(),
            bound(problem, &relaxed, &cuts),
            vec![stage],
        )?;
        let oracles = pieces
            .open()
            .into_iter()
            .map(|(piece, arena)| (piece, Oracle::new(arena)))
            .collect();
        let steepness = problem.range.clone();
        Ok(Self {
            problem,
            oracles,
            ceilings,
            relaxed,
            upper,
            caps,
            raised,
            cuts,
            oracle_calls: 0,
            steepness,
            reached,
            best,
        })
    }

    fn width(&self) -> Rational {
        &self.upper - &self.reached.value
    }

    fn run(&mut self) -> Result<()> {
        let gap = &self.problem.gap;
        // On a large simplex each step costs far more than the last, so the stages are kept close.
        let game = self.problem.pieces.game;
        let ratio = if game.types().min(game.columns()) <= 8 {
            32
        } else {
            2
        };
        while self.width() > *gap {
            // A last stage that would be a small step is merged into this one.
            let aim = self.width() / Rational::from(ratio);
            let aim = if aim < gap * Rational::from(1 + ratio / 10) {
                gap.clone()
            } else {
                aim
            };
            while self.width() > aim {
                self.round(&aim)?;
            }
            if gap.is_zero() || self.width() <= *gap {
                break_even(self)?;
            }
            self.certify()?;
        }
        if !self.best.is_exact() && self.best.history().len() == 1 && break_even(self)? {
            self.certify()?;
        }
        Ok(())
    }

    /// Either cuts the present caps off, or closes the enclosure to `aim`.
    fn round(&mut self, aim: &Rational) -> Result<()> {
        self.oracle_calls += 1;
        // A step is a share of each type's own range, so that rescaling a type changes nothing.
        let mut step = (aim / &self.steepness).min(Rational::ONE);
        if self.refute(&self.raise(&self.caps, &(&step / Rational::from(4))), false)? {
            return Ok(());
        }
        let target = loop {
            let target = self.target(&step)?;
            let loss = &self.upper - &target.value;
            let slope =
                (&loss / &step).max(&self.steepness / Rational::from(4)) * Rational::new(9, 8);
            self.steepness = slope
                .floor_to(slope.log2() - 6)
                .max(&self.problem.range / Rational::from(64));
            if loss <= *aim {
                break target;
            }
            step = aim / &self.steepness;
        };
        let probe = self.raise(&target.caps, &(step * Rational::new(-11, 16)));
        self.prove(target, &probe, Oracle::cover).map(drop)
    }

    /// Adds a share of each type's range to its cap, and rounds down to a short number.
    fn raise(&self, caps: &[Rational], step: &Rational) -> Vec<Rational> {
        let raise = |(cap, payoff): (&Rational, &Matrix)| {
            let rise = step * Rational::power_of_two(payoff.exponent());
            if rise.is_zero() {
                cap.clone()
            } else {
                (cap + &rise).floor_to(rise.log2() - 6)
            }
        };
        caps.iter()
            .zip(self.problem.pieces.game.payoffs())
            .map(raise)
            .collect()
    }

    /// Solves with the caps raised by `step`, but no further than the ceilings.
    fn target(&mut self, step: &Rational) -> Result<Target> {
        let wanted = self.raise(&self.caps, step);
        self.raised.set_floors(
            &wanted
                .iter()
                .zip(&self.ceilings)
                .map(|(cap, (ceiling, _))| cap.min(ceiling).clone())
                .collect::<Vec<_>>(),
        );
        let (assignment, value) = self.problem.optimise(&mut self.raised)?;
        // A type that is paid more than was asked makes the cover easier, for free. One at its
        // ceiling needs no cap at all, so it gets one far above its payoffs.
        let paid = self.raise(&assignment.caps, &(step / Rational::from(-64)));
        let cap = |(owner, payoff): (usize, &Matrix)| match assignment.caps[owner]
            == self.ceilings[owner].0
        {
            true => payoff.max() + Rational::power_of_two(payoff.exponent() + 1),
            false => (&wanted[owner]).max(&paid[owner]).clone(),
        };
        let caps = self
            .problem
            .pieces
            .game
            .payoffs()
            .iter()
            .enumerate()
            .map(cap)
            .collect();
        Ok(Target {
            caps,
            assignment,
            value,
        })
    }

    /// Climbs for cuts that remove `probe`. True if there were any.
    fn refute(&mut self, probe: &[Rational], polish: bool) -> Result<bool> {
        let mut cuts = Vec::new();
        for (piece, oracle) in &mut self.oracles {
            cuts.extend(
                oracle
                    .refute(probe, polish, &self.problem.effort)?
                    .into_iter()
                    .map(|cut| (*piece, cut)),
            );
        }
        let found = !cuts.is_empty();
        if found {
            self.add_cuts(cuts)?;
        }
        Ok(found)
    }

    fn add_cuts(&mut self, cuts: Vec<(usize, Cut)>) -> Result<()> {
        cuts.iter()
            .for_each(|(_, cut)| self.relaxed.add_cut(&cut.h, &cut.floor));
        self.cuts.extend(cuts);
        let (assignment, upper) = self.problem.optimise(&mut self.relaxed)?;
        (self.caps, self.upper) = (assignment.caps, upper);
        Ok(())
    }

    /// Covers every open piece for the target's caps, or cuts `probe` off. False if `cover` gave up.
    fn prove(&mut self, target: Target, probe: &[Rational], cover: Cover<'a>) -> Result<bool> {
        let (pieces, mut covers) = (&self.problem.pieces, Vec::new());
        for (piece, oracle) in &mut self.oracles {
            let piece = *piece;
            match cover(oracle, probe, &target.caps, &self.problem.effort)? {
                Finding::Covered(proof) => covers.push((piece, proof)),
                Finding::Cuts(cuts) => {
                    return self
                        .add_cuts(cuts.into_iter().map(|cut| (piece, cut)).collect())
                        .map(|()| true);
                }
                Finding::Undecided => return Ok(false),
            }
        }
        let mut proofs: Vec<_> = (0..pieces.count())
            .map(|piece| pieces.settled(piece))
            .collect();
        covers
            .into_iter()
            .for_each(|(piece, proof)| proofs[piece] = proof);
        let short = self
            .ceilings
            .iter()
            .zip(target.caps.iter().zip(&target.assignment.caps))
            .filter(|(_, (cap, paid))| paid < cap);
        let menu = pieces.menu(
            &target.caps,
            short.map(|((_, proof), _)| proof.clone()).collect(),
            proofs,
        );
        self.reached = Reached {
            assignment: target.assignment,
            value: target.value,
            menu,
        };
        Ok(true)
    }

    fn cells(&self) -> usize {
        self.oracles.iter().map(|(_, oracle)| oracle.cells()).sum()
    }

    fn certify(&mut self) -> Result<()> {
        let (lower, upper, cuts) = (
            self.reached.value.clone(),
            self.upper.clone(),
            self.cuts.len() - self.caps.len(),
        );
        let stage = Stage {
            lower,
            upper,
            oracle_calls: self.oracle_calls,
            cuts,
            cells: self.cells(),
        };
        let history = self.best.history().iter().cloned().chain([stage]).collect();
        let bound = bound(self.problem, &self.relaxed, &self.cuts);
        self.best = self.problem.certify(self.reached.clone(), bound, history)?;
        Ok(())
    }
}

/// Tries for a while to close the enclosure altogether. True if it did.
fn break_even(search: &mut Search) -> Result<bool> {
    for _ in 0..EXACT_ROUNDS {
        if search.width().is_zero() {
            break;
        }
        search.oracle_calls += 1;
        let caps = search.caps.clone();
        let known = search.cuts.len();
        if search.refute(&caps, true)? {
            // Cuts that need long numbers touch a curved boundary, which no cover meets exactly.
            let long = |weights: &[Integer]| {
                weights
                    .iter()
                    .any(|weight| crate::number::bits(weight) > 32)
            };
            if search.cuts[known..]
                .iter()
                .any(|(_, cut)| long(&cut.h) && long(&cut.y))
            {
                break;
            }
            continue;
        }
        // A tiny step may cost nothing, and leaves the cover some room.
        let tiny = search.width() / &search.steepness / Rational::from(1024);
        let target = match search.target(&tiny)? {
            target if target.value == search.upper => target,
            _ => search.target(&Rational::ZERO)?,
        };
        let long = |cap: &Rational| {
            crate::number::bits(&cap.raw_denominator()) * caps.len() as i64 > 60_000
        };
        if target.caps.iter().any(long)
            || search.cells() > EXACT_CELLS
            || !search.prove(target, &caps, Oracle::try_cover)?
        {
            break;
        }
    }
    Ok(search.width().is_zero())
}

fn bound(problem: &Problem, master: &Master, cuts: &[(usize, Cut)]) -> certificate::Bound {
    master.bound(|index, multiplier| {
        problem
            .pieces
            .record_cut(cuts[index].0, &cuts[index].1, multiplier)
    })
}
