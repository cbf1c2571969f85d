//! Runs the branch and bound, and has the checker accept its bounds along the way.
//!
//! No benchmark would show a change in the tuned numbers here.

use super::incumbent::Incumbent;
use super::node::Problem;
use super::search::BranchAndBound;
use crate::base::Halt;
use crate::base::number::Rational;
use crate::check::certificate::File;
use crate::game::objective::{Weighting, overlooks_a_type};
use crate::solve::question::Question;
use crate::solve::{Solution, Stage};

/// The even share starts at 2 to minus this. That is small enough for most games, and far above
/// what floating point can tell from nothing.
const FIRST_SHARE_BITS: i64 = 10;

pub(super) struct Certifier<'a> {
    pub question: &'a Question<'a>,
    pub certified: Option<Solution>,
}

impl Certifier<'_> {
    pub fn run(&mut self, search: &mut BranchAndBound) -> Result<(), Halt> {
        self.certify(search)?;
        let searched = search.run(&mut |search| self.certify(search));
        let searched = searched.and_then(|()| self.drop_dominated(search));

        // What a stop interrupts is certified too, if the grace is long enough.
        match (searched, self.certify(search)) {
            (_, Err(Halt::Rejected(rejection))) | (Err(Halt::Rejected(rejection)), _) => {
                Err(Halt::Rejected(rejection))
            }
            (searched, certified) => searched.and(certified),
        }
    }

    /// Moves to an optimal mix that no other dominates. Under weightings in which every type has a
    /// share, no best mix is dominated. With a small enough share, that mix is optimal here too.
    fn drop_dominated(&mut self, search: &mut BranchAndBound) -> Result<(), Halt> {
        let problem = search.problem;
        if !overlooks_a_type(&problem.weightings, problem.game) {
            return Ok(());
        }
        // The optimum is kept, whatever becomes of the further searches.
        self.certify(search)?;
        if !self.certified.as_ref().is_some_and(Solution::is_exact) {
            return Ok(());
        }

        let mut share = Rational::power_of_two(-FIRST_SHARE_BITS);
        loop {
            let weightings = problem
                .weightings
                .iter()
                .map(|weighting| with_even_share(weighting, &share, problem.game.types()));
            let blended = Problem::new(problem.game, weightings.collect(), problem.effort.clone())?;
            let mut second = BranchAndBound::new(&blended, Rational::ZERO)?;
            second.consider(search.incumbent.mix.clone())?;
            second.run(&mut |_| Ok(()))?;

            let found = Incumbent::of(problem, second.incumbent.mix)?;
            if found.value == search.incumbent.value {
                search.incumbent = found;
                return Ok(());
            }
            share = &share * &share;
        }
    }

    /// Certifies the present bounds, unless they are certified already.
    fn certify(&mut self, search: &BranchAndBound) -> Result<(), Halt> {
        let question = self.question;
        let monitor = &search.problem.effort.monitor;
        let record = search
            .tree
            .record(&search.incumbent.value, &monitor.with_grace())?;
        let stage = Stage {
            cells: search.tree.leaf_count(),
            ..Stage::first(search.incumbent.value.clone(), record.upper)
        };

        let mut history = Vec::new();
        if let Some(last) = &self.certified {
            if (last.lower(), last.upper()) == (&stage.lower, &stage.upper)
                && last.learner_values() == search.incumbent.earnings
            {
                return Ok(());
            }
            history.extend_from_slice(last.history());
        }

        let file = File {
            commitment: Some(search.incumbent.record()),
            search: Some(record.nodes),
            ..question.claim(&stage)
        };
        history.push(stage);
        let assignment = search.incumbent.assignment(search.problem);
        self.certified = Some(question.certify(file, assignment, history, monitor)?);
        Ok(())
    }
}

/// `1 − share` of the weighting, and `share` spread evenly over the types.
fn with_even_share(weighting: &Weighting, share: &Rational, types: usize) -> Weighting {
    let even = share / Rational::from(types);
    let blend = |weight: Rational| &weight - &weight * share + &even;
    let weights: Vec<Rational> = weighting.by_type(types).into_iter().map(blend).collect();
    Weighting::of(&weights)
}
