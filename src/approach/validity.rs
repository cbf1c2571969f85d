//! Whether a menu is valid, with a certificate either way; and the paper's separation oracle.

use super::{Arena, Cut, Finding, Oracle};
use crate::certificate::{self, Certificate, Class, File, Number, VERSION};
use crate::game::{Game, Matrix, Profile, Strategy};
use crate::menu::{Menu, caps_of};
use crate::number::{Integer, Rational};
use crate::options::endless;
use crate::{Error, Options, Result, check};

/// Whether some learning algorithm offers a menu.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// One does.
    Valid,
    /// One does if every bound is raised by this slack. Without it, the search could not tell.
    ValidWithin(Rational),
    /// None does: every answer to this mix of the opponent leaves the menu.
    Invalid(Strategy),
}

/// A verdict, with a certificate that the checker has accepted.
#[derive(Debug, Clone)]
pub struct Validity {
    verdict: Verdict,
    certificate: Certificate,
    cut: Option<Cut>,
    complete: bool,
}

impl Validity {
    /// The verdict.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Its proof.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// False if the search was stopped, or its cover outgrew the limits, while the slack was still wider than the gap.
    pub fn is_complete(&self) -> bool {
        self.complete
    }
}

/// Is the menu that holds each type to its cap valid? The options give the gap and the time limit.
///
/// The time is exponential in the smaller of the number of types and of the opponent's actions.
pub fn validity(game: &Game, caps: &[Rational], options: &Options) -> Result<Validity> {
    game.expect_per_type(caps.len(), "cap")?;
    if options.is_endless() {
        return Err(endless());
    }
    let range = game
        .payoffs()
        .iter()
        .map(Matrix::range)
        .max()
        .filter(Rational::is_positive)
        .unwrap_or(Rational::ONE);
    let mut search = Search {
        game,
        caps,
        oracle: Oracle::new(Arena::new(game, (0..game.rows()).collect(), Vec::new())),
        best: None,
    };
    let gap = options.gap_for(&range)?;
    match (search.run(&range, &gap, options), search.best) {
        (Ok(()), Some(best)) => Ok(best),
        // The only fault of the input that the search can meet is a cover past the limits.
        (Err(Error::Interrupted | Error::Input(_)), Some(best)) => {
            let complete = !matches!(&best.verdict, Verdict::ValidWithin(slack) if *slack > gap);
            Ok(Validity { complete, ..best })
        }
        (Err(error), _) => Err(error),
        (Ok(()), None) => unreachable!("a search with slack ends with a verdict"),
    }
}

struct Search<'a> {
    game: &'a Game,
    caps: &'a [Rational],
    oracle: Oracle<'a>,
    best: Option<Validity>,
}

impl Search<'_> {
    /// Shrinks the slack to the gap, so that there is always an answer to give, then tries for none.
    fn run(&mut self, range: &Rational, gap: &Rational, options: &Options) -> Result<()> {
        let effort = options.effort();
        if let Some(cut) = self
            .oracle
            .refute(self.caps, false, &effort)?
            .into_iter()
            .next()
        {
            return self
                .conclude(Finding::Cuts(vec![cut]), &Rational::ZERO)
                .map(drop);
        }
        let (mut slack, mut stage) = (range.clone(), 0);
        loop {
            slack = (slack / Rational::from(64)).max(gap.clone());
            let raised: Vec<Rational> = self.caps.iter().map(|cap| cap + &slack).collect();
            let finding = self.oracle.cover(self.caps, &raised, &effort)?;
            if self.conclude(finding, &slack)? {
                return Ok(());
            }
            stage += 1;
            if slack == *gap || (gap.is_zero() && stage > 1) {
                let finding = self.oracle.try_cover(self.caps, self.caps, &effort)?;
                if self.conclude(finding, &Rational::ZERO)? || slack == *gap {
                    return Ok(());
                }
            }
        }
    }

    /// Certifies a finding. True if it settles the question.
    fn conclude(&mut self, finding: Finding, slack: &Rational) -> Result<bool> {
        let (verdict, piece, cut) = match finding {
            Finding::Undecided => return Ok(false),
            Finding::Cuts(mut cuts) => (
                Verdict::Invalid(Strategy::of_weights(cuts[0].y.clone())),
                None,
                Some(cuts.swap_remove(0)),
            ),
            Finding::Covered(piece) if slack.is_zero() => (Verdict::Valid, Some(piece), None),
            Finding::Covered(piece) => (Verdict::ValidWithin(slack.clone()), Some(piece), None),
        };
        let settled = !matches!(verdict, Verdict::ValidWithin(_));
        let raised = self
            .caps
            .iter()
            .map(|cap| Number::from(&(cap + slack)))
            .collect();
        let certificate = Certificate(Box::new(File {
            version: VERSION,
            class: Class::General,
            objective: None,
            lower: None,
            upper: None,
            verdict: Some(match verdict {
                Verdict::Valid => certificate::Verdict::Valid,
                Verdict::ValidWithin(_) => certificate::Verdict::ValidWithin,
                Verdict::Invalid(_) => certificate::Verdict::Invalid,
            }),
            caps: Some(Number::list(self.caps)),
            slack: (!settled).then(|| slack.into()),
            game: self.game.record(),
            assignment: None,
            menu: piece.map(|piece| certificate::Menu {
                caps: raised,
                ceilings: Vec::new(),
                dropped: Vec::new(),
                pieces: vec![piece],
            }),
            bound: None,
            witness: cut.as_ref().map(Cut::witness),
        }));
        check(&certificate)?;
        self.best = Some(Validity {
            verdict,
            certificate,
            cut,
            complete: true,
        });
        Ok(settled)
    }
}

impl Menu {
    /// Is this menu valid? The certificate's game has the half-spaces as its types.
    pub fn validity(&self, options: &Options) -> Result<Validity> {
        let trivial = [(self.shape().clone(), Rational::ZERO)];
        let half_spaces = if self.half_spaces().is_empty() {
            &trivial
        } else {
            self.half_spaces()
        };
        let (matrices, bounds): (_, Vec<_>) = half_spaces.iter().cloned().unzip();
        validity(
            &Game::new(self.shape().clone(), matrices)?,
            &bounds,
            options,
        )
    }
}

/// What the separation oracle of the paper's Lemma 4.5 says of an assignment Φ.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Separation {
    /// The candidate menu C(Φ, ε) is valid for this ε, which is at most the gap.
    Inside(Rational),
    /// Every assignment with a valid candidate menu has `Σ weights[i] * U_i(φ_i) ≥ floor`, and Φ does not.
    #[non_exhaustive]
    Hyperplane {
        /// One per type; non-negative, with sum 1.
        weights: Vec<Rational>,
        /// The right side.
        floor: Rational,
    },
}

/// The approximate separation oracle for the set S of assignments whose candidate menu is valid.
/// The options' gap is the paper's δ.
pub fn separate(game: &Game, assignment: &[Profile], options: &Options) -> Result<Separation> {
    let found = validity(game, &caps_of(game, assignment)?, options)?;
    Ok(match (found.cut, found.verdict) {
        (Some(cut), _) => {
            let floor = cut.floor / Rational::whole(&cut.h.iter().sum::<Integer>());
            Separation::Hyperplane {
                weights: Strategy::of_weights(cut.h).probabilities(),
                floor,
            }
        }
        _ if !found.complete => return Err(Error::Interrupted),
        (None, Verdict::ValidWithin(slack)) => Separation::Inside(slack),
        (None, _) => Separation::Inside(Rational::ZERO),
    })
}
