//! The most that a leader can force from a follower who always best-responds.
//!
//! A *piece* is a set of equal rows of the follower's matrix, with the region where they are best
//! responses. The follower picks the worst of a piece for the leader, and the leader the best piece.
//! With one action to a piece, this is the Stackelberg value.

use super::regions::Regions;
use super::{Matrix, Strategy};
use crate::lp::Effort;
use crate::lp::minimax::{self, Guess};
use crate::monitor::Stop;
use crate::number::{Integer, ONE, Rational, ZERO, add_multiple, round_weight};

/// A bound this far below the best so far leaves room for short multipliers.
const COMFORT: f64 = 1.0 / 256.0;

/// Proof that the follower holds the leader to `bound` throughout a piece: in every column,
/// `scale * Σ mix (payoff − bound) + Σ multipliers (the piece's lead over that rival) ≤ 0`.
#[derive(Debug, Clone)]
pub(crate) struct Hold {
    pub bound: Rational,
    pub scale: Integer,
    pub mix: Vec<(usize, Integer)>,
    pub multipliers: Vec<(usize, Integer)>,
    /// A mix of the leader that reaches the bound, if the bound is known to be tight.
    reached_by: Option<Vec<Integer>>,
}

#[derive(Debug, Clone)]
pub(crate) struct Lead {
    pub value: Rational,
    pub piece: usize,
    pub mix: Vec<Integer>,
    /// One per piece, none above `value`.
    pub holds: Vec<Hold>,
}

/// The leader's payoffs against a follower who picks rows.
#[derive(Clone, Copy)]
pub(crate) struct Leader<'a> {
    pub payoff: &'a Matrix,
    pub follower: &'a Matrix,
    pub regions: &'a Regions,
    pub effort: &'a Effort,
}

impl Leader<'_> {
    /// Most pieces are dismissed by a rounded bound; only the contenders are solved exactly.
    pub fn lead(self, pieces: &[Vec<usize>]) -> Result<Lead, Stop> {
        let mut holds: Vec<Hold> = pieces
            .iter()
            .map(|piece| self.hold(piece[0], ONE, Vec::new()))
            .collect();
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by(|&a, &b| holds[b].bound.cmp(&holds[a].bound));
        let mut guesses: Vec<Option<Guess>> = vec![None; pieces.len()];
        let mut likeliest = (order[0], f64::NEG_INFINITY);
        for &piece in order.iter().filter(|_| self.effort.guided) {
            self.effort.poll()?;
            if self
                .payoff
                .float_row(pieces[piece][0])
                .iter()
                .all(|&payoff| payoff <= likeliest.1)
            {
                break;
            }
            guesses[piece] = self.guess(&pieces[piece], likeliest.1 - COMFORT);
            if let Some(guess) = guesses[piece]
                .as_ref()
                .filter(|guess| guess.value > likeliest.1)
            {
                likeliest = (piece, guess.value);
            }
        }
        let mut best = likeliest.0;
        holds[best] = self.solve(&pieces[best], guesses[best].as_ref())?;
        for piece in order.into_iter().filter(|&piece| piece != likeliest.0) {
            if holds[piece].bound <= holds[best].bound {
                break;
            }
            let guess = guesses[piece].as_ref();
            let rounded = guess.and_then(|guess| self.round(&pieces[piece], guess, likeliest.1));
            holds[piece] = match rounded.filter(|hold| hold.bound < holds[best].bound) {
                Some(hold) => hold,
                None => self.solve(&pieces[piece], guess)?,
            };
            if holds[piece].bound > holds[best].bound {
                best = piece;
            }
        }
        let mix = holds[best]
            .reached_by
            .clone()
            .expect("the best piece was solved");
        Ok(Lead {
            value: holds[best].bound.clone(),
            piece: best,
            mix,
            holds,
        })
    }

    fn guess(self, piece: &[usize], cutoff: f64) -> Option<Guess> {
        let (rivals, width) = (self.regions.rivals(piece[0]), self.payoff.columns());
        let mut entries = Vec::with_capacity((piece.len() + rivals.len()) * width);
        piece
            .iter()
            .for_each(|&action| entries.extend_from_slice(self.payoff.float_row(action)));
        rivals
            .iter()
            .for_each(|&rival| entries.extend(self.follower.float_lead(piece[0], rival)));
        minimax::guess(entries, width, piece.len(), cutoff)
    }

    /// Rounds a guess's multipliers as coarsely as its distance below `best` allows.
    fn round(self, piece: &[usize], guess: &Guess, best: f64) -> Option<Hold> {
        let (&[action], room @ 1e-11..) = (piece, best - guess.value) else {
            return None;
        };
        let used = guess.weights.iter().filter(|weight| **weight > 0.0).count();
        let precision = (libm::log2(used as f64 / room) as i64 + 2).max(0);
        let shift = self.payoff.0.exponent - self.follower.0.exponent;
        let weights = guess.weights[1..]
            .iter()
            .map(|&weight| round_weight(weight, precision) << shift.max(0));
        let multipliers = self
            .regions
            .rivals(action)
            .into_iter()
            .zip(weights)
            .filter(|(_, weight)| *weight != 0)
            .collect();
        Some(self.hold(action, ONE << (precision - shift.min(0)), multipliers))
    }

    /// Column by column, what the multipliers bound one action's centred payoff by; and the denominator.
    fn column_bounds(
        self,
        action: usize,
        scale: &Integer,
        multipliers: &[(usize, Integer)],
    ) -> (Vec<Integer>, Integer) {
        let (mut sums, total) = (
            vec![ZERO; self.payoff.columns()],
            scale * &self.follower.0.denominator,
        );
        add_multiple(&mut sums, &total, self.payoff.row(action));
        let mut all = ZERO;
        for (rival, multiplier) in multipliers {
            let multiplier = multiplier * &self.payoff.0.denominator;
            add_multiple(&mut sums, &-&multiplier, self.follower.row(*rival));
            all += multiplier;
        }
        add_multiple(&mut sums, &all, self.follower.row(action));
        (sums, total)
    }

    fn hold(self, action: usize, scale: Integer, multipliers: Vec<(usize, Integer)>) -> Hold {
        let bound = if multipliers.is_empty() {
            self.payoff.uncentre(
                self.payoff
                    .row(action)
                    .iter()
                    .max()
                    .expect("there is a column"),
                &ONE,
            )
        } else {
            let (sums, total) = self.column_bounds(action, &scale, &multipliers);
            self.payoff
                .uncentre(sums.iter().max().expect("there is a column"), &total)
        };
        Hold {
            bound,
            scale,
            mix: vec![(action, ONE)],
            multipliers,
            reached_by: None,
        }
    }

    fn solve(self, piece: &[usize], guess: Option<&Guess>) -> Result<Hold, Stop> {
        let rivals = self.regions.rivals(piece[0]);
        let mut entries: Vec<Integer> = piece
            .iter()
            .flat_map(|&action| self.payoff.row(action))
            .cloned()
            .collect();
        rivals
            .iter()
            .for_each(|&rival| entries.extend(self.follower.lead(piece[0], rival)));
        let saddle = minimax::solve_from(
            &entries,
            self.payoff.columns(),
            piece.len(),
            guess,
            self.effort,
        )?;
        let saddle = saddle.expect("a piece is a best response to something");
        let (mix, multipliers) = saddle.weights.split_at(piece.len());
        let (scale, mix) = match mix {
            [alone] => (alone * &self.payoff.0.denominator, vec![ONE]),
            _ => (self.payoff.0.denominator.clone(), mix.to_vec()),
        };
        let multipliers = multipliers
            .iter()
            .map(|multiplier| multiplier * &self.follower.0.denominator);
        Ok(Hold {
            bound: self.payoff.uncentre(
                &saddle.value.raw_numerator(),
                &saddle.value.raw_denominator(),
            ),
            scale,
            mix: piece
                .iter()
                .copied()
                .zip(mix)
                .filter(|(_, weight)| *weight != 0)
                .collect(),
            multipliers: rivals
                .into_iter()
                .zip(multipliers)
                .filter(|(_, weight)| *weight != 0)
                .collect(),
            reached_by: Some(saddle.reply),
        })
    }

    /// Of the leader's best plays against single actions, the one that is best by `reward`:
    /// the follower's action, the leader's mix, and that reward.
    pub fn break_ties(
        self,
        lead: &Lead,
        reward: &Matrix,
    ) -> Result<(usize, Strategy, Rational), Stop> {
        let play = |action: usize, mix: Vec<Integer>| {
            let mix = Strategy::of_weights(mix);
            let earned = reward.uncentre(
                &crate::number::dot(reward.row(action), &mix.weights),
                &mix.total,
            );
            (action, mix, earned)
        };
        let mut best = play(lead.holds[lead.piece].mix[0].0, lead.mix.clone());
        for hold in lead.holds.iter().filter(|hold| hold.bound == lead.value) {
            // The bound is reached just where its columns peak and its multipliers' leads vanish.
            let action = hold.mix[0].0;
            let (sums, _) = self.column_bounds(action, &hold.scale, &hold.multipliers);
            let peak = sums.iter().max();
            let columns: Vec<usize> = (0..sums.len())
                .filter(|&column| Some(&sums[column]) == peak)
                .collect();
            let richest = columns
                .iter()
                .map(|&column| &reward.row(action)[column])
                .max()
                .expect("a column peaks");
            if reward.uncentre(richest, &ONE) <= best.2 {
                continue;
            }
            let mix = match &hold.reached_by {
                Some(only) if columns.len() == hold.multipliers.len() + 1 => Some(only.clone()),
                _ => self.best_on_face(hold, &columns, reward)?,
            };
            if let Some(better) = mix
                .map(|mix| play(action, mix))
                .filter(|candidate| candidate.2 > best.2)
            {
                best = better;
            }
        }
        Ok(best)
    }

    fn best_on_face(
        self,
        hold: &Hold,
        columns: &[usize],
        reward: &Matrix,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let action = hold.mix[0].0;
        let ahead = self
            .regions
            .rivals(action)
            .into_iter()
            .map(|rival| (action, rival));
        let mut entries: Vec<Integer> = columns
            .iter()
            .map(|&column| reward.row(action)[column].clone())
            .collect();
        for (first, second) in
            ahead.chain(hold.multipliers.iter().map(|(rival, _)| (*rival, action)))
        {
            entries.extend(columns.iter().map(|&column| {
                &self.follower.row(first)[column] - &self.follower.row(second)[column]
            }));
        }
        Ok(
            minimax::solve(&entries, columns.len(), 1, self.effort)?.map(|saddle| {
                let mut mix = vec![ZERO; reward.columns()];
                columns
                    .iter()
                    .zip(saddle.reply)
                    .for_each(|(&column, weight)| mix[column] = weight);
                mix
            }),
        )
    }
}
