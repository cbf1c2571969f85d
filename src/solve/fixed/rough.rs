//! Bounds a case in floating point, with no larger a program than pays.

use super::active::Active;
use super::case::{Case, MixProblem};
use super::choice::Relaxed;
use super::layout;
use super::proof::{CaseProof, Multipliers};
use super::stand_in::StandIn;
use super::start::Start;
use crate::base::Stop;

/// How far the level is below the best value: well above the rounding of the multipliers.
const LEVEL_MARGIN: f64 = 1e-4;
/// The most entries of a program with parts: 256 MB.
const MAX_ENTRIES: usize = 8_000_000;
/// A vertex whose sum is higher than the active ones' by less may owe that to rounding.
const LEAST_GAIN: f64 = 1e-9;
/// A pivot costs the square of the tight rows, so past about this many, trying the responses in
/// turn is quicker if they have at most [`FEW_TUPLES`] combinations.
const MANY_TIGHT_ROWS: usize = 200;
const FEW_TUPLES: usize = 3000;

pub(super) struct RoughBound {
    pub proof: CaseProof,
    /// Unless the case is below the level.
    pub relaxed: Option<Relaxed>,
    /// Whether the types were given parts. If not, the bound is weaker, and nothing is torn.
    pub has_parts: bool,
    pub start: Start,
}

fn repays_parts(case: &Case) -> bool {
    let size = case.vertices.len();
    let mut entries = 0;
    let mut tight_rows = 0;
    let mut tuples: usize = 1;
    for (allowed, rivals) in case.allowed.iter().zip(&case.unbeaten) {
        entries += 2 * allowed.len() * rivals.len() * size;
        tight_rows += (allowed.len() - 1) * rivals.len().min(size) / 2;
        tuples = tuples.saturating_mul(allowed.len());
    }
    tuples == 1
        || (entries <= MAX_ENTRIES && (tight_rows <= MANY_TIGHT_ROWS || tuples > FEW_TUPLES))
}

/// `None` if the method loses its way. No type may lack a response.
pub(super) fn relax(
    setting: &MixProblem,
    case: &Case,
    best: f64,
    start: &Start,
) -> Result<Option<RoughBound>, Stop> {
    let (reduced, stand_ins) = setting.reduced(case);
    if repays_parts(&reduced) {
        let program = RoughProgram {
            case: reduced,
            stand_ins,
            has_parts: true,
        };
        program.bound(setting, case, best, start.clone())
    } else {
        relax_kindly(setting, case, best, start)
    }
}

/// As [`relax`], with no parts: each undecided type responds as the learner would like.
pub(super) fn relax_kindly(
    setting: &MixProblem,
    case: &Case,
    best: f64,
    start: &Start,
) -> Result<Option<RoughBound>, Stop> {
    let program = RoughProgram {
        case: case.with_kind_types(setting),
        stand_ins: Vec::new(),
        has_parts: false,
    };
    program.bound(setting, case, best, start.with_new_bases())
}

/// What is solved in place of a case.
struct RoughProgram<'a> {
    case: Case,
    stand_ins: Vec<&'a StandIn>,
    has_parts: bool,
}

impl RoughProgram<'_> {
    fn bound(
        &self,
        setting: &MixProblem,
        case: &Case,
        best: f64,
        mut start: Start,
    ) -> Result<Option<RoughBound>, Stop> {
        let mut active = Active::new(case.vertices.len(), start.vertices());
        if active.list().is_empty() {
            active.grow(&Multipliers::even(setting).by_vertex(setting, case), |_| {
                true
            });
        }

        loop {
            let listed = active.list();
            let Some(solved) = layout::solve(
                setting,
                &self.case,
                &listed,
                best - LEVEL_MARGIN,
                LEVEL_MARGIN / 4.0,
                &start,
            )?
            else {
                return Ok(None);
            };
            start = solved.start;

            let multipliers = solved.multipliers.with_absent(setting, &self.stand_ins);
            let sums = multipliers.by_vertex(setting, case);

            let reached = listed.iter().map(|&vertex| sums[vertex]);
            let reached = reached.fold(best - LEVEL_MARGIN / 2.0, f64::max);
            if !active.grow(&sums, |sum| *sum > reached + LEAST_GAIN) {
                return Ok(Some(RoughBound {
                    proof: multipliers.prove(setting, &sums),
                    relaxed: solved.relaxed,
                    has_parts: self.has_parts,
                    start,
                }));
            }
        }
    }
}
