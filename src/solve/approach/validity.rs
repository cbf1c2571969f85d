//! Whether a menu is valid, with a certificate either way.
//!
//! No benchmark would show a change in the tuned numbers here.

use serde::{Deserialize, Serialize};

use super::slack::Slack;
use super::{Aim, Cut, CutRounding, Finding, Oracle, Piece, PolynomialSearch, RandomStarts, Root};
use crate::base::number::Rational;
use crate::base::{Ending, Halt, Monitor, Result, Status, Strategy};
use crate::check::certificate::{self, File, Number};
use crate::check::{Certificate, Class};
use crate::game::Game;
use crate::game::menu::Menu;
use crate::lp::Effort;
use crate::solve::Options;
use crate::solve::options::endless;
use crate::solve::verify::certify;

/// Each stage divides the slack by this. The default gap then takes three, and the early ones are
/// cheap beside the last.
const STAGE_RATIO: u32 = 64;

/// Answers that meet the caps by this share of the range still do once they are rounded.
const CLEAR_MARGIN: f64 = 1e-4;

/// Whether some learning algorithm offers a menu.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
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
    pub(crate) game: Game,
    verdict: Verdict,
    certificate: Certificate,
    /// Behind a verdict of `Invalid`.
    pub(super) cut: Option<Cut>,
    within_gap: bool,
    ending: Ending,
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

    /// False if the search ended while the slack was still wider than the gap.
    pub fn is_complete(&self) -> bool {
        self.within_gap
    }

    /// [`Status::Complete`] if the slack is within the gap, and else why the search ended.
    pub fn status(&self) -> Status {
        if self.within_gap {
            Status::Complete
        } else {
            self.ending.status()
        }
    }

    /// The fault in menusmith that ended the search, if one did. The verdict stands.
    pub fn failure(&self) -> Option<&str> {
        self.ending.failure()
    }

    /// The fault or the limit that kept it from its gap, if one did.
    pub(crate) fn cause(&self) -> Option<&str> {
        self.failure().or(self
            .ending
            .cause()
            .filter(|_| self.status() == Status::SizeLimit))
    }
}

impl Monitor {
    /// The best certified verdict so far of the test of validity that this watches.
    pub fn best_validity(&self) -> Option<Validity> {
        self.published()
    }
}

/// Is the menu that holds each type to its cap valid? The options give the gap and the time limit.
///
/// The time is exponential in the smaller of the number of types and of the opponent's actions. If
/// the search ends early, it returns the least slack that it has certified.
///
/// # Errors
/// [`Error::Input`](crate::Error::Input) if there is not one cap per type, the gap is negative or
/// is 0 with no time limit, or even the first cover is past the limits.
/// [`Error::Interrupted`](crate::Error::Interrupted) if it is stopped before any verdict.
pub fn validity(game: &Game, caps: &[Rational], options: &Options) -> Result<Validity> {
    game.expect_per_type(caps.len(), "cap")?;
    game.expect_certifiable()?;
    if options.is_endless() {
        return Err(endless());
    }
    ValiditySearch::new(game, caps, options)?.finish()
}

struct ValiditySearch<'a> {
    game: &'a Game,
    caps: &'a [Rational],
    /// The widest of the types' ranges.
    range: Rational,
    gap: Rational,
    effort: Effort,
    oracle: Oracle<'a>,
    best: Option<Validity>,
}

impl<'a> ValiditySearch<'a> {
    fn new(game: &'a Game, caps: &'a [Rational], options: &Options) -> Result<Self> {
        let range = Some(game.payoff_range())
            .filter(Rational::is_positive)
            .unwrap_or(Rational::ONE);
        Ok(Self {
            game,
            caps,
            gap: options.gap_for(&range)?,
            range,
            effort: options.effort(),
            oracle: Oracle::new(Piece::whole(game)),
            best: None,
        })
    }

    /// Runs the search. However that ends, the best verdict so far is kept.
    fn finish(mut self) -> Result<Validity> {
        let ending = Ending::of(|| self.run());
        let Some(best) = self.best else {
            return Err(ending.into_error());
        };
        let best = Validity { ending, ..best };
        self.effort.monitor.publish(best.clone());
        Ok(best)
    }

    /// Shrinks the slack to the gap, so that there is always an answer to give, then tries for none.
    fn run(&mut self) -> Result<(), Halt> {
        self.refute()?;
        let mut slack = self.range.clone();
        if !self.is_settled() && PolynomialSearch::is_worth_trying(self.game, &self.effort) {
            slack = self.raise_degrees(slack)?;
            if self.is_complete() {
                return self.try_for_no_slack();
            }
        }
        self.grow_trees(slack)?;
        Ok(())
    }

    /// Concludes that the caps are invalid, if an ascent shows that.
    fn refute(&mut self) -> Result<(), Halt> {
        let cuts = self
            .oracle
            .refute(self.caps, CutRounding::Short, &self.effort)?;
        if cuts.is_empty() {
            return Ok(());
        }
        self.conclude(Finding::Cuts(cuts), &Rational::ZERO)
    }

    /// Shrinks the slack stage by stage, unless the oracle runs out of the tests that it was allowed.
    /// Returns the least slack so far.
    fn grow_trees(&mut self, mut slack: Rational) -> Result<Rational, Halt> {
        for stage in 0.. {
            if self.is_settled() {
                break;
            }
            let next = (&slack / Rational::from(STAGE_RATIO)).max(self.gap.clone());
            let finding = self
                .oracle
                .cover(self.caps, &self.raised(&next), &self.effort)?;
            if matches!(finding, Finding::Undecided) {
                break;
            }
            slack = next;
            self.conclude(finding, &slack)?;

            // A gap of 0 has no last stage, so each but the first, whose cover is coarse, tries.
            let is_last = slack == self.gap;
            if is_last || (self.gap.is_zero() && stage > 0) {
                self.try_for_no_slack()?;
            }
            if is_last {
                break;
            }
        }
        Ok(slack)
    }

    /// Fits one cell, of a degree that rises while that pays. Returns the least slack so far.
    fn raise_degrees(&mut self, mut slack: Rational) -> Result<Rational, Halt> {
        let worth = Slack::new(self.game, self.caps, &self.range);
        let mut appraise = |caps: &[f64]| Ok(worth.tangent(caps));
        let aim = Aim {
            enough: CLEAR_MARGIN,
            bound: 0.0,
        };
        let mut search = PolynomialSearch::new(vec![Piece::whole(self.game)], worth.planes());
        while !self.is_complete()
            && let Some(cells) = search.rival_cells()
        {
            // Trees get about as long as each degree, as they win where few parts of the simplex are tight.
            if self.best.is_some() && cells > 0 {
                self.oracle.allow(cells);
                slack = self.grow_trees(slack)?;
                if self.is_complete() {
                    break;
                }
            }

            let Some(mut fit) = search.fit_next(&mut appraise, aim, &self.effort.monitor)? else {
                continue;
            };
            let excesses = fit
                .caps
                .iter()
                .zip(self.caps)
                .map(|(proved, cap)| proved - cap);
            let needed = excesses.fold(Rational::ZERO, Ord::max);
            let is_first = self.best.is_none();
            if needed < slack || is_first {
                slack = needed;
                self.conclude(Finding::Covered(fit.proofs.swap_remove(0)), &slack)?;
            }
            // A fit only nears caps that are tight, where one cell may prove them as they stand.
            if is_first {
                self.try_roots()?;
            }
            if !self.is_settled() {
                self.oracle.suggest(
                    fit.tight_points.swap_remove(0),
                    fit.simplex,
                    self.caps,
                    &self.effort,
                )?;
                self.oracle.scatter(RandomStarts::Few);
                self.refute()?;
            }
        }
        self.oracle.allow(usize::MAX);
        Ok(slack)
    }

    /// A bounded attempt to settle the question. On a huge simplex it would cost more than the search.
    fn try_for_no_slack(&mut self) -> Result<(), Halt> {
        if self.is_settled() || self.oracle.piece.is_huge() {
            return Ok(());
        }
        let finding = self.oracle.try_cover(self.caps, self.caps, &self.effort)?;
        self.conclude(finding, &Rational::ZERO)?;
        self.try_roots()
    }

    /// Tries to prove the caps as they stand by one cell of either simplex.
    fn try_roots(&mut self) -> Result<(), Halt> {
        let roots = Root::both(&Piece::whole(self.game));
        for root in roots.iter().filter(|root| root.is_testable()) {
            if self.is_settled() {
                break;
            }
            if let Some(answers) = root.answers_for(self.caps, &self.effort.for_attempt())? {
                self.conclude(Finding::Covered(root.record(&answers)), &Rational::ZERO)?;
            }
        }
        Ok(())
    }

    fn raised(&self, slack: &Rational) -> Vec<Rational> {
        self.caps.iter().map(|cap| cap + slack).collect()
    }

    fn is_complete(&self) -> bool {
        self.best.as_ref().is_some_and(Validity::is_complete)
    }

    fn is_settled(&self) -> bool {
        let verdict = self.best.as_ref().map(Validity::verdict);
        matches!(verdict, Some(Verdict::Valid | Verdict::Invalid(_)))
    }

    /// Certifies what was found for the caps plus `slack`, and keeps it as the best.
    fn conclude(&mut self, finding: Finding, slack: &Rational) -> Result<(), Halt> {
        let mut file = File::new(Class::General, self.game.record());
        file.caps = Some(Number::list(self.caps));

        let mut cut = None;
        let verdict = match finding {
            Finding::Undecided => return Ok(()),
            Finding::TooLarge(cause) => return Err(Halt::TooLarge(cause)),
            Finding::Cuts(mut cuts) => {
                let first = cut.insert(cuts.swap_remove(0));
                file.verdict = Some(certificate::Verdict::Invalid);
                file.witness = Some(first.witness());
                Verdict::Invalid(Strategy::of_weights(first.y.clone()))
            }
            Finding::Covered(piece) => {
                file = file.with_menu(certificate::Menu {
                    caps: Number::list(&self.raised(slack)),
                    ceilings: Vec::new(),
                    dropped: Vec::new(),
                    pieces: vec![piece],
                });
                if slack.is_zero() {
                    file.verdict = Some(certificate::Verdict::Valid);
                    Verdict::Valid
                } else {
                    file.verdict = Some(certificate::Verdict::ValidWithin);
                    file.slack = Some(slack.into());
                    Verdict::ValidWithin(slack.clone())
                }
            }
        };

        let certificate = Certificate::new(file);
        certify(&certificate, &self.effort.monitor)?;
        let best = Validity {
            game: self.game.clone(),
            within_gap: cut.is_some() || *slack <= self.gap,
            verdict,
            certificate,
            cut,
            ending: Ending::Running,
        };
        self.effort.monitor.publish(best.clone());
        self.best = Some(best);
        Ok(())
    }
}

impl Menu {
    /// Is this menu valid? The certificate's game has the half-spaces as its types.
    ///
    /// # Errors
    /// As for [`validity`], and if the menu is a hull, or its half-spaces are past the limits on a
    /// game.
    pub fn validity(&self, options: &Options) -> Result<Validity> {
        // A game needs a type, and this one constrains nothing.
        let trivial = [(self.shape().clone(), Rational::ZERO)];
        let half_spaces = match self.try_half_spaces()? {
            [] => &trivial,
            given => given,
        };
        let (matrices, bounds): (_, Vec<_>) = half_spaces.iter().cloned().unzip();
        validity(
            &Game::new(self.shape().clone(), matrices)?,
            &bounds,
            options,
        )
    }
}
