//! The most that a leader can force from a follower who always best-responds.
//!
//! A *piece* is a set of equal rows of the follower's matrix, with the region where they are best
//! responses. The follower picks the worst of a piece for the leader, and the leader the best
//! piece. With one action to a piece, this is the Stackelberg value.

use std::collections::BTreeSet;

use super::regions::Regions;
use super::{Equilibrium, Game, Matrix};
use crate::base::number::{
    Integer, ONE, Rational, Sparse, ZERO, add_multiple, round_weight, sparse,
};
use crate::base::{Stop, Strategy};
use crate::lp::{Effort, Guess, MatrixGame};

/// A piece's guess ends once its bound is this far below the best so far. That leaves room for
/// multipliers of about ten bits.
const DISMISSAL_MARGIN: f64 = 1.0 / 256.0;
/// With less room than this, the guess's own error could use it up.
const LEAST_ROOM: f64 = 1e-11;

/// A piece is first tried against only the rivals that bound the others, if those are this many times fewer.
const FEWER_RIVALS: usize = 4;

/// Proof that the follower holds the leader to `bound` throughout a piece: in every column,
/// `scale * Σ mix (payoff − bound) + Σ multipliers (the piece's lead over that rival) ≤ 0`.
#[derive(Debug, Clone)]
pub(crate) struct PieceBound {
    pub bound: Rational,
    pub scale: Integer,
    /// A weight for each action of the piece.
    pub mix: Sparse,
    /// A multiplier for each rival.
    pub multipliers: Sparse,
    /// A mix of the leader's that reaches the bound in this piece, if one is known.
    reached_by: Option<Vec<Integer>>,
    /// Whether that mix is the basic solution whose duals these are.
    is_basic: bool,
}

impl PieceBound {
    /// The action of a piece that has just one.
    fn action(&self) -> usize {
        debug_assert_eq!(self.mix.len(), 1);
        self.mix[0].0
    }
}

/// The most that the leader can force.
#[derive(Debug, Clone)]
pub(crate) struct Forced {
    pub value: Rational,
    /// The piece, and the leader's mix, that reach it.
    pub piece: usize,
    pub mix: Vec<Integer>,
    /// A bound for each piece. None is above `value`.
    pub bounds: Vec<PieceBound>,
    /// Whether it is known that no other mix reaches the value, in any piece.
    is_only_mix: bool,
}

/// What floating point makes of one piece.
#[derive(Clone)]
struct PieceGuess {
    /// Its value, or an upper bound on it that is below the cutoff.
    value: f64,
    /// The rivals that have a multiplier, each with that.
    multipliers: Vec<(usize, f64)>,
    /// A start for the exact program, if the guess was against every rival.
    start: Option<Guess>,
}

/// What floating point makes of the pieces.
struct Guesses {
    by_piece: Vec<Option<PieceGuess>>,
    best_piece: usize,
    best_value: f64,
}

/// Column by column, `sums / total` bounds one action's centred payoff.
struct ColumnBounds {
    sums: Vec<Integer>,
    total: Integer,
}

impl ColumnBounds {
    fn largest(&self) -> &Integer {
        self.sums.iter().max().expect("there is a column")
    }
}

/// The leader's payoffs against a follower who picks rows.
#[derive(Clone, Copy)]
pub(crate) struct Leader<'a> {
    pub payoff: &'a Matrix,
    pub follower: &'a Matrix,
    /// The follower's.
    pub regions: &'a Regions,
    pub effort: &'a Effort,
}

impl<'a> Leader<'a> {
    /// A type that leads the learner.
    pub fn of_type(game: &'a Game, index: usize, regions: &'a Regions, effort: &'a Effort) -> Self {
        Self {
            payoff: &game.payoffs()[index],
            follower: game.learner(),
            regions,
            effort,
        }
    }

    /// Most pieces are dismissed by a rounded bound; only the contenders are solved exactly.
    pub fn force(self, pieces: &[Vec<usize>]) -> Result<Forced, Stop> {
        if let Some(forced) = self.force_by_minimax(pieces)? {
            return Ok(forced);
        }
        let mut bounds = self.first_bounds(pieces);
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by(|&a, &b| bounds[b].bound.cmp(&bounds[a].bound));

        let guesses = self.guess_all(pieces, &order)?;
        let mut best = guesses.best_piece;
        bounds[best] = self.solve(&pieces[best], guesses.by_piece[best].as_ref())?;

        for piece in order
            .into_iter()
            .filter(|&piece| piece != guesses.best_piece)
        {
            // The rest have first bounds that are lower still.
            if bounds[piece].bound <= bounds[best].bound {
                break;
            }
            self.effort.poll()?;

            let guess = guesses.by_piece[piece].as_ref();
            let rounded =
                guess.and_then(|guess| self.round(&pieces[piece], guess, guesses.best_value));
            bounds[piece] = match rounded {
                Some(rounded) if rounded.bound < bounds[best].bound => rounded,
                _ => self.solve(&pieces[piece], guess)?,
            };
            if bounds[piece].bound > bounds[best].bound {
                best = piece;
            }
        }

        Ok(Forced {
            value: bounds[best].bound.clone(),
            piece: best,
            mix: bounds[best]
                .reached_by
                .clone()
                .expect("the best piece was solved"),
            bounds,
            is_only_mix: false,
        })
    }

    /// With no multipliers, the bound is the largest payoff in a row.
    fn first_bounds(self, pieces: &[Vec<usize>]) -> Vec<PieceBound> {
        let first_bound = |piece: &Vec<usize>| self.bound_by(piece[0], ONE, Vec::new());
        pieces.iter().map(first_bound).collect()
    }

    /// A bound of at most `level` for each piece, if floating point finds them. Well above the most that the
    /// leader can force, that takes few pivots. The result has that level for its value, and no mix.
    pub fn hold_to(self, level: Rational, pieces: &[Vec<usize>]) -> Result<Option<Forced>, Stop> {
        let float_level = self.payoff.tempered().float_of(&level);
        let mut bounds = self.first_bounds(pieces);
        for (piece, bound) in pieces.iter().zip(&mut bounds) {
            if bound.bound <= level {
                continue;
            }
            let guess = self.guess(piece, None, float_level - DISMISSAL_MARGIN)?;
            match guess.and_then(|guess| self.round(piece, &guess, float_level)) {
                Some(rounded) if rounded.bound <= level => *bound = rounded,
                _ => return Ok(None),
            }
        }
        Ok(Some(Forced {
            value: level,
            piece: 0,
            mix: Vec::new(),
            bounds,
            is_only_mix: false,
        }))
    }

    /// The κ > 0 for which, in each column, the leader loses κ times what the follower gains by any switch
    /// of rows. A zero-sum game has κ = 1.
    fn rate_of_conflict(self) -> Option<Rational> {
        let rows = 1..self.payoff.rows();
        let mut switches =
            rows.flat_map(|row| self.payoff.lead(0, row).zip(self.follower.lead(row, 0)));
        let (loss, gain) = switches.find(|(loss, gain)| *loss != 0 || *gain != 0)?;
        let is_in_step =
            |(other_loss, other_gain): (Integer, Integer)| other_loss * &gain == other_gain * &loss;
        (&loss * &gain > 0 && switches.all(is_in_step)).then(|| {
            Rational::ratio(
                &(loss * self.follower.denominator()),
                &(gain * self.payoff.denominator()),
            )
        })
    }

    /// Under such a conflict a best response is the leader's worst row, so the leader forces just its maximin
    /// value. All the pieces' programs would tie, but κ times the follower's minimax mix serves each as multipliers.
    fn force_by_minimax(self, pieces: &[Vec<usize>]) -> Result<Option<Forced>, Stop> {
        let actions = self.regions.leaders();
        let Some(rate) = self.rate_of_conflict().filter(|_| actions.len() > 1) else {
            return Ok(None);
        };
        let rows = actions.iter().map(|&action| self.payoff.row(action));
        let saddle = MatrixGame::in_groups(rows.collect(), vec![actions.len()])
            .solve(self.effort)?
            .expect("there is no region");
        let value = self.payoff.uncentre_value(&saddle.value);
        let mix = Strategy::of_weights(saddle.reply.clone());

        let scale = rate.raw_denominator() * saddle.weights.iter().sum::<Integer>();
        let weights = saddle
            .weights
            .iter()
            .map(|weight| weight * rate.raw_numerator());
        let multipliers = sparse(actions, weights);
        let bound = |piece: &Vec<usize>| {
            let is_response = self.payoff.against(piece[0], &mix) == value;
            let rivals = self.regions.rivals(piece[0]);
            let on_rivals = multipliers
                .iter()
                .filter(|(action, _)| rivals.contains(action));
            PieceBound {
                bound: value.clone(),
                scale: scale.clone(),
                mix: vec![(piece[0], ONE)],
                multipliers: on_rivals.cloned().collect(),
                reached_by: is_response.then(|| saddle.reply.clone()),
                is_basic: false,
            }
        };
        let bounds: Vec<PieceBound> = pieces.iter().map(bound).collect();

        // Some pieces may have been left out, and the best response with them.
        let piece = bounds.iter().position(|bound| bound.reached_by.is_some());
        Ok(piece.map(|piece| Forced {
            // As in `best_mix`, the basis's equations then fix the mix.
            is_only_mix: self.peak_columns(&bounds[piece]).len() == multipliers.len(),
            value,
            piece,
            mix: saddle.reply,
            bounds,
        }))
    }

    /// Goes through the pieces in `order`, while their rows can still beat the best guess.
    fn guess_all(self, pieces: &[Vec<usize>], order: &[usize]) -> Result<Guesses, Stop> {
        let mut guesses = Guesses {
            by_piece: vec![None; pieces.len()],
            best_piece: order[0],
            best_value: f64::NEG_INFINITY,
        };
        if !self.effort.guided {
            return Ok(guesses);
        }

        let mut binding = BTreeSet::new();
        for &piece in order {
            let row = self.payoff.tempered().float_row(pieces[piece][0]);
            if row.iter().all(|&payoff| payoff <= guesses.best_value) {
                break;
            }

            // In a tall game, the few rivals that bound the pieces so far are enough to dismiss most others.
            let cutoff = guesses.best_value - DISMISSAL_MARGIN;
            let mut guess = None;
            if (1..self.regions.kept.len() / FEWER_RIVALS).contains(&binding.len()) {
                guess = self.guess(&pieces[piece], Some(&binding), cutoff)?;
                guess.take_if(|guess| guess.value >= cutoff);
            }
            if guess.is_none() {
                guess = self.guess(&pieces[piece], None, cutoff)?;
                let multipliers = guess.iter().flat_map(|guess| &guess.multipliers);
                binding.extend(multipliers.map(|&(rival, _)| rival));
            }
            if let Some(guess) = &guess
                && guess.value > guesses.best_value
            {
                guesses.best_piece = piece;
                guesses.best_value = guess.value;
            }
            guesses.by_piece[piece] = guess;
        }
        Ok(guesses)
    }

    /// Against every rival, or only those `among` some actions.
    fn guess(
        self,
        piece: &[usize],
        among: Option<&BTreeSet<usize>>,
        cutoff: f64,
    ) -> Result<Option<PieceGuess>, Stop> {
        let rivals = match among {
            Some(actions) => actions
                .iter()
                .copied()
                .filter(|&action| self.follower.row(action) != self.follower.row(piece[0]))
                .collect(),
            None => self.regions.rivals(piece[0]),
        };
        let width = self.payoff.columns();
        let mut entries = Vec::with_capacity((piece.len() + rivals.len()) * width);
        for &action in piece {
            entries.extend_from_slice(self.payoff.tempered().float_row(action));
        }
        let follower = self.follower.tempered();
        for &rival in &rivals {
            entries.extend(follower.float_lead(piece[0], rival));
        }

        let game = MatrixGame::new(&entries, width, piece.len());
        Ok(game
            .guess_above(cutoff, &self.effort.monitor)?
            .map(|guess| {
                let multipliers = rivals
                    .into_iter()
                    .zip(guess.weights[piece.len()..].iter().copied());
                PieceGuess {
                    value: guess.value,
                    multipliers: multipliers.filter(|(_, weight)| *weight > 0.0).collect(),
                    start: among.is_none().then_some(guess),
                }
            }))
    }

    /// Rounds a guess's multipliers as coarsely as its distance below `best` allows. `None` unless
    /// the piece has one action, and some room.
    fn round(self, piece: &[usize], guess: &PieceGuess, best: f64) -> Option<PieceBound> {
        let &[action] = piece else { return None };
        let room = best - guess.value;
        if room < LEAST_ROOM {
            return None;
        }

        // A lead is at most 2, so rounding moves the bound by at most `used / 2^precision`.
        let used = 1 + guess.multipliers.len();
        let precision = (libm::log2(used as f64 / room) as i64 + 2).max(0);

        // The guess saw each matrix over its own power of two.
        let shift = self.payoff.tempered().exponent() - self.follower.tempered().exponent();
        let rivals = guess.multipliers.iter().map(|&(rival, _)| rival);
        let rounded = |&(_, weight): &(usize, f64)| round_weight(weight, precision) << shift.max(0);
        let multipliers = sparse(rivals, guess.multipliers.iter().map(rounded));
        let scale = ONE << (precision - shift.min(0));
        Some(self.bound_by(action, scale, multipliers))
    }

    /// `payoff(action, j) + Σ multipliers (the action's lead over that rival in j) / scale`.
    fn column_bounds(self, action: usize, scale: &Integer, multipliers: &Sparse) -> ColumnBounds {
        let total = scale * self.follower.denominator();
        let mut sums = vec![ZERO; self.payoff.columns()];
        add_multiple(&mut sums, &total, self.payoff.row(action));

        let mut all_multipliers = ZERO;
        for (rival, multiplier) in multipliers {
            let multiplier = multiplier * self.payoff.denominator();
            add_multiple(&mut sums, &-&multiplier, self.follower.row(*rival));
            all_multipliers += multiplier;
        }
        add_multiple(&mut sums, &all_multipliers, self.follower.row(action));
        ColumnBounds { sums, total }
    }

    /// The bound that any multipliers prove, when the follower plays one action.
    fn bound_by(self, action: usize, scale: Integer, multipliers: Sparse) -> PieceBound {
        let bound = if multipliers.is_empty() {
            let largest = self.payoff.row(action).iter().max();
            self.payoff
                .uncentre(largest.expect("there is a column"), &ONE)
        } else {
            let columns = self.column_bounds(action, &scale, &multipliers);
            self.payoff.uncentre(columns.largest(), &columns.total)
        };
        PieceBound {
            bound,
            scale,
            mix: vec![(action, ONE)],
            multipliers,
            reached_by: None,
            is_basic: false,
        }
    }

    /// The least bound on a piece.
    fn solve(self, piece: &[usize], guess: Option<&PieceGuess>) -> Result<PieceBound, Stop> {
        let rivals = self.regions.rivals(piece[0]);
        let mut entries = Vec::new();
        for &action in piece {
            entries.extend_from_slice(self.payoff.row(action));
        }
        for &rival in &rivals {
            entries.extend(self.follower.lead(piece[0], rival));
        }
        let saddle = MatrixGame::new(&entries, self.payoff.columns(), piece.len())
            .solve_from(guess.and_then(|guess| guess.start.as_ref()), self.effort)?
            .expect("a piece is a best response to something");

        // The program was in centred entries, so each weight takes its matrix's denominator.
        let (mix, multipliers) = saddle.weights.split_at(piece.len());
        let (scale, mix) = match mix {
            [alone] => (alone * self.payoff.denominator(), vec![ONE]),
            _ => (self.payoff.denominator().clone(), mix.to_vec()),
        };
        let multipliers = multipliers
            .iter()
            .map(|weight| weight * self.follower.denominator());
        Ok(PieceBound {
            bound: self.payoff.uncentre_value(&saddle.value),
            scale,
            mix: sparse(piece.iter().copied(), mix),
            multipliers: sparse(rivals, multipliers),
            reached_by: Some(saddle.reply),
            is_basic: true,
        })
    }

    /// Of the leader's best plays, the one that is best for the follower by `reward`. Each piece
    /// must have had one action.
    pub fn break_ties(self, forced: &Forced, reward: &Matrix) -> Result<Equilibrium, Stop> {
        let equilibrium = |response: usize, mix: Vec<Integer>| {
            let strategy = Strategy::of_weights(mix);
            Equilibrium {
                value: forced.value.clone(),
                follower_value: reward.against(response, &strategy),
                strategy,
                response,
            }
        };

        let mut best = equilibrium(forced.bounds[forced.piece].action(), forced.mix.clone());
        for piece in forced
            .bounds
            .iter()
            .filter(|piece| piece.bound == forced.value)
        {
            self.effort.poll()?;
            let action = piece.action();
            let mix = if forced.is_only_mix {
                piece.reached_by.clone()
            } else {
                self.best_mix(piece, reward, &best.follower_value)?
            };
            if let Some(candidate) = mix.map(|mix| equilibrium(action, mix))
                && candidate.follower_value > best.follower_value
            {
                best = candidate;
            }
        }
        Ok(best)
    }

    /// The best by `reward` of the mixes that reach a piece's bound. `None` if none does, or it is plain that none
    /// earns more than `least`.
    fn best_mix(
        self,
        piece: &PieceBound,
        reward: &Matrix,
        least: &Rational,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let columns = self.peak_columns(piece);
        let rewards = columns
            .iter()
            .map(|&column| &reward.row(piece.action())[column]);
        let largest = reward.uncentre(rewards.max().expect("a column peaks"), &ONE);
        if largest <= *least {
            return Ok(None);
        }

        // A basic solution has one column more than it has tight rivals. Those columns all
        // peak, and every rival with a multiplier is tight. So if the counts match, every
        // optimal mix solves the equations of that same basis, and there is just one.
        match &piece.reached_by {
            Some(only) if piece.is_basic && columns.len() == piece.multipliers.len() + 1 => {
                Ok(Some(only.clone()))
            }
            _ => self.best_on_face(piece, &columns, reward),
        }
    }

    /// By complementary slackness, a mix in the region reaches the bound just if it keeps to these
    /// columns and ties with every rival that has a multiplier.
    fn peak_columns(self, piece: &PieceBound) -> Vec<usize> {
        let bounds = self.column_bounds(piece.action(), &piece.scale, &piece.multipliers);
        let peak = bounds.largest();
        (0..bounds.sums.len())
            .filter(|&column| bounds.sums[column] == *peak)
            .collect()
    }

    /// The best by `reward` of the mixes that reach the bound, if any does.
    fn best_on_face(
        self,
        piece: &PieceBound,
        columns: &[usize],
        reward: &Matrix,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let action = piece.action();
        let lead = |row: usize, rival: usize| {
            let row = self.follower.row(row);
            let rival = self.follower.row(rival);
            columns
                .iter()
                .map(move |&column| &row[column] - &rival[column])
        };

        let rewards = columns.iter().map(|&column| &reward.row(action)[column]);
        let mut entries: Vec<Integer> = rewards.cloned().collect();
        for rival in self.regions.rivals(action) {
            entries.extend(lead(action, rival));
        }
        for (tied, _) in &piece.multipliers {
            entries.extend(lead(*tied, action));
        }
        let Some(saddle) = MatrixGame::new(&entries, columns.len(), 1).solve(self.effort)? else {
            return Ok(None);
        };

        let mut mix = vec![ZERO; reward.columns()];
        for (&column, weight) in columns.iter().zip(saddle.reply) {
            mix[column] = weight;
        }
        Ok(Some(mix))
    }
}
