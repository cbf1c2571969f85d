//! Works on the cases with the highest bounds, until none is above the best mix.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::best::{BestMix, RoughEarnings};
use super::case::{Case, MixProblem, Narrowing};
use super::choice::{Choice, Relaxed};
use super::probe::{self, Probe};
use super::proof::CaseProof;
use super::rough;
use super::settle::{Settled, settle};
use super::start::Start;
use super::tree::CaseTree;
use crate::base::number::Rational;
use crate::base::parallel::{self, Load};
use crate::base::{Halt, Stop, Strategy};
use crate::check::certificate::{File, MAX_COVER_DEPTH};
use crate::game::objective::{Weighting, overlooks_a_type};
use crate::solve::question::Question;
use crate::solve::{Solution, Stage};

/// Cases are worked on this many at a time, whatever the number of threads, so that the result does
/// not depend on it.
const BATCH: usize = 16;
/// Floating point cannot tell a bound from a value that is this near, after rounding the multipliers.
const CLOSE: f64 = 1e-7;
/// The bounds are certified each time the tree has grown by this factor. A stop may leave no time
/// to check a larger tree, and all the earlier checks cost as much as the last.
const GROWTH_PER_STAGE: usize = 2;
/// The most numbers in a tree, which keeps it and its certificates under about two gigabytes.
const MAX_TREE_SIZE: usize = 12_000_000;

/// The even share starts at 2 to minus this. That is small enough for most games, and far above
/// what floating point can tell from nothing.
const FIRST_SHARE_BITS: i64 = 10;

/// Highest first. Among bounds that are close, the deepest case is the nearest to a mix.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    bound: i64,
    depth: usize,
    leaf: usize,
}

/// What is next for a leaf that is still above the best mix.
#[derive(Default)]
struct OpenCase {
    /// `None` if no relaxation has suggested one.
    choice: Option<Choice>,
    start: Start,
    is_exact: bool,
    /// Whether a response has been required since the others were last probed.
    is_unprobed: bool,
}

/// What was learnt of one case.
struct CaseFinding {
    /// If it is lower than the case's proof so far.
    proof: Option<CaseProof>,
    open: OpenCase,
    guess: Option<RoughEarnings>,
    mix: Option<Strategy>,
}

/// The work on one leaf.
enum Work {
    Bounded(Box<CaseFinding>),
    Divided(Choice, Box<[CaseFinding; 2]>),
    /// These responses are divided off in turn, and what is left is bounded again.
    Probed(Vec<Probe>, Box<CaseFinding>),
}

pub(super) struct MixSearch<'a> {
    setting: &'a MixProblem<'a>,
    /// `None` for a search that only looks for the best mix, with no gap and no certificate.
    question: Option<&'a Question<'a>>,
    tree: CaseTree,
    open: BTreeMap<Priority, OpenCase>,
    best: BestMix,
    /// The highest value of a guess that has been tried.
    best_guess: f64,
    certified: Option<Solution>,
}

impl<'a> MixSearch<'a> {
    /// Starts from the pure action that seems best.
    pub fn new(setting: &'a MixProblem, question: Option<&'a Question>) -> Result<Self, Stop> {
        let actions = setting.game.rows();
        let mut values = Vec::with_capacity(actions);
        let mut mix = vec![0.0; actions];
        for action in 0..actions {
            setting.effort.poll()?;
            mix[action] = 1.0;
            values.push(RoughEarnings::of(setting, &mix).value);
            mix[action] = 0.0;
        }
        let action = (0..actions)
            .rev()
            .max_by(|a, b| values[*a].total_cmp(&values[*b]));
        let best = BestMix::of(
            setting,
            Strategy::pure(action.expect("there is one"), actions),
        )?;

        Ok(Self {
            setting,
            question,
            tree: CaseTree::new(Arc::new(CaseProof::cheap(setting, &setting.root))),
            open: BTreeMap::new(),
            best_guess: best.rough,
            best,
            certified: None,
        })
    }

    pub fn into_solution(self) -> Option<Solution> {
        self.certified
    }

    pub fn run(&mut self) -> Result<(), Halt> {
        self.certify()?;
        let searched = self.search().and_then(|()| self.drop_dominated());

        // What a stop interrupts is certified too, if the grace is long enough.
        match (searched, self.certify()) {
            (_, Err(Halt::Rejected(rejection))) | (Err(Halt::Rejected(rejection)), _) => {
                Err(Halt::Rejected(rejection))
            }
            (searched, certified) => searched.and(certified),
        }
    }

    fn search(&mut self) -> Result<(), Halt> {
        let root = self.bound(&[], &Start::default(), self.tree.proof(0))?;
        self.learn(0, 0, root)?;

        let mut next_stage = BATCH;
        loop {
            let batch = self.next_batch();
            if batch.is_empty() {
                return Ok(());
            }
            if batch
                .iter()
                .any(|(priority, _)| priority.depth >= MAX_COVER_DEPTH)
            {
                let cause = format!(
                    "the search needs more than the limit of {MAX_COVER_DEPTH} divisions in a row"
                );
                return Err(Halt::TooLarge(cause));
            }
            let size = self.tree.size();
            if size > MAX_TREE_SIZE {
                let cause = format!(
                    "the search has grown to {size} numbers, and the limit is {MAX_TREE_SIZE}"
                );
                return Err(Halt::TooLarge(cause));
            }

            let load = Load::NumbersEach(
                BATCH * self.setting.game.types() * self.setting.game.learner().cells(),
            );
            let results = parallel::try_map(batch.len(), load, |place| {
                let (priority, open) = &batch[place];
                self.work_on(priority.leaf, open)
            })?;
            for ((Priority { leaf, depth, .. }, _), work) in batch.into_iter().zip(results) {
                match work {
                    Work::Bounded(finding) => self.learn(leaf, depth, *finding)?,
                    Work::Probed(probes, finding) => {
                        let depth = depth + probes.len();
                        let mut rest = leaf;
                        for Probe { choice, proof } in probes {
                            let [closed, other] = self.tree.divide(rest, choice);
                            self.tree.set_proof(closed, Arc::new(proof));
                            rest = other;
                        }
                        self.learn(rest, depth, *finding)?;
                    }
                    Work::Divided(choice, findings) => {
                        for (half, finding) in
                            self.tree.divide(leaf, choice).into_iter().zip(*findings)
                        {
                            self.learn(half, depth + 1, finding)?;
                        }
                    }
                }
            }

            if self.tree.leaf_count() >= next_stage {
                next_stage = GROWTH_PER_STAGE * self.tree.leaf_count();
                self.certify()?;
            }
        }
    }

    /// Moves to an optimal mix that no other dominates. Under weightings in which every type has a
    /// share, no best mix is dominated. With a small enough share, that mix is optimal here too.
    fn drop_dominated(&mut self) -> Result<(), Halt> {
        let setting = self.setting;
        if !overlooks_a_type(&setting.weightings, setting.game) {
            return Ok(());
        }
        // The optimum is kept, whatever becomes of the further searches.
        self.certify()?;
        if !self.certified.as_ref().is_some_and(Solution::is_exact) {
            return Ok(());
        }

        let mut share = Rational::power_of_two(-FIRST_SHARE_BITS);
        loop {
            let weightings = setting
                .weightings
                .iter()
                .map(|weighting| with_even_share(weighting, &share, setting.game.types()));
            let blended =
                MixProblem::new(setting.game, weightings.collect(), setting.effort.clone())?;
            let mut search = MixSearch::new(&blended, None)?;
            search.consider(self.best.mix.clone())?;
            search.search()?;

            let found = BestMix::of(setting, search.best.mix)?;
            if found.value == self.best.value {
                self.best = found;
                return Ok(());
            }
            share = &share * &share;
        }
    }

    fn is_closed(&self, leaf: usize) -> bool {
        let gap = self.question.map(|question| question.gap.clone());
        self.tree.proof(leaf).bound <= &self.best.value + gap.unwrap_or_default()
    }

    fn next_batch(&mut self) -> Vec<(Priority, OpenCase)> {
        // In a small tree the highest bound is far likelier to matter than the next.
        let size = (self.tree.leaf_count() / 4).clamp(1, BATCH);
        let mut batch = Vec::with_capacity(size);
        while batch.len() < size
            && let Some((priority, open)) = self.open.pop_last()
        {
            if !self.is_closed(priority.leaf) {
                batch.push((priority, open));
            }
        }
        batch
    }

    fn work_on(&self, leaf: usize, open: &OpenCase) -> Result<Work, Stop> {
        let mut path = self.tree.path(leaf);
        let proof = self.tree.proof(leaf);
        let is_close = !open.is_exact && proof.rough <= self.best.rough + CLOSE;

        if open.is_unprobed && self.setting.is_rough && !is_close {
            let probes = probe::closed_responses(self.setting, &path, &self.best)?;
            if !probes.is_empty() {
                path.extend(probes.iter().map(|probe| probe.choice.steps()[1]));
                let finding = self.bound(&path, &open.start, proof)?;
                return Ok(Work::Probed(probes, Box::new(finding)));
            }
        }

        let choice = match open.choice {
            Some(choice) if !is_close => choice,
            suggested => {
                let case = self.setting.case(&path)?;
                if let Some(settled) = settle(self.setting, &case, &self.best.value, &open.start)? {
                    let mut finding = self.exact_finding(&case, settled);
                    finding.open.start = open.start.clone();
                    return Ok(Work::Bounded(Box::new(finding)));
                }
                let choice = suggested.or_else(|| Choice::blind(&case, None));
                choice.expect("a case with one response for each type is settled")
            }
        };

        // A split changes every entry, and rules many responses out.
        let start = match choice {
            Choice::Split(..) => &open.start.with_new_bases(),
            Choice::Response { .. } => &open.start,
        };
        let [first, second] = choice.steps().map(|step| {
            path.push(step);
            let finding = self.bound(&path, start, proof);
            path.pop();
            finding
        });
        Ok(Work::Divided(choice, Box::new([first?, second?])))
    }

    /// A first bound on a case, which starts with the proof `inherited`.
    fn bound(
        &self,
        path: &[Narrowing],
        start: &Start,
        inherited: &CaseProof,
    ) -> Result<CaseFinding, Stop> {
        let setting = self.setting;
        let case = setting.case(path)?;
        if case.is_empty() {
            return Ok(CaseFinding::of(Some(CaseProof::of_nothing(setting))));
        }

        let estimate = if setting.is_rough {
            rough::relax(setting, &case, self.best.rough, start)?
        } else {
            None
        };
        let mut finding = match estimate {
            Some(estimate) => {
                let mut finding = self.finding(&case, estimate.proof, estimate.relaxed.as_ref());
                finding.open.start = estimate.start;
                if !estimate.has_parts {
                    finding.open.choice = Choice::blind(&case, finding.guess.as_ref());
                }
                finding
            }
            None => CaseFinding::of(Some(CaseProof::cheap(setting, &case))),
        };
        finding.open.is_unprobed = matches!(path.last(), Some(Narrowing::Require { .. }));
        finding.proof.take_if(|proof| proof.bound > inherited.bound);
        Ok(finding)
    }

    fn exact_finding(&self, case: &Case, settled: Settled) -> CaseFinding {
        let (relaxed, mix) = settled.optimum.unzip();
        let mut finding = self.finding(case, settled.proof, relaxed.as_ref());
        finding.open.is_exact = true;
        finding.mix = mix;
        finding
    }

    fn finding(&self, case: &Case, proof: CaseProof, relaxed: Option<&Relaxed>) -> CaseFinding {
        let mut finding = CaseFinding::of(Some(proof));
        if let Some(relaxed) = relaxed {
            let guess = RoughEarnings::of(self.setting, &relaxed.mix);
            finding.open.choice = relaxed.choose(self.setting, case, &guess);
            finding.guess = Some(guess);
        }
        finding
    }

    fn learn(&mut self, leaf: usize, depth: usize, finding: CaseFinding) -> Result<(), Stop> {
        if let Some(proof) = finding.proof {
            self.tree.set_proof(leaf, Arc::new(proof));
        }
        if let Some(mix) = finding.mix {
            self.consider(mix)?;
        }
        if let Some(guess) = finding.guess {
            self.follow_up(&guess)?;
        }

        if !self.is_closed(leaf) {
            debug_assert!(!finding.open.is_exact || finding.open.choice.is_some());
            let bound = (self.tree.proof(leaf).rough / CLOSE) as i64;
            self.open
                .insert(Priority { bound, depth, leaf }, finding.open);
        }
        Ok(())
    }

    fn consider(&mut self, mix: Strategy) -> Result<(), Stop> {
        let found = BestMix::of(self.setting, mix)?;
        if found.value > self.best.value {
            self.best = found;
        }
        Ok(())
    }

    /// If a guess promises more than any before, finds the best mix that gets its responses.
    fn follow_up(&mut self, guess: &RoughEarnings) -> Result<(), Stop> {
        if guess.value <= self.best_guess.max(self.best.rough) + CLOSE {
            return Ok(());
        }
        self.best_guess = guess.value;

        let responses = guess.responses.iter().enumerate();
        let path: Vec<Narrowing> = responses
            .map(|(owner, &column)| Narrowing::Require { owner, column })
            .collect();
        let case = self.setting.case(&path)?;
        if case.is_empty() {
            return Ok(());
        }
        let settled = settle(self.setting, &case, &self.best.value, &Start::default())?;
        match settled.and_then(|settled| settled.optimum) {
            Some((_, mix)) => self.consider(mix),
            None => Ok(()),
        }
    }

    /// Certifies the present bounds, unless they are certified already.
    fn certify(&mut self) -> Result<(), Halt> {
        let Some(question) = self.question else {
            return Ok(());
        };
        let monitor = &self.setting.effort.monitor;
        let record = self.tree.record(&self.best.value, &monitor.with_grace())?;
        let stage = Stage {
            cells: self.tree.leaf_count(),
            ..Stage::first(self.best.value.clone(), record.upper)
        };

        let mut history = Vec::new();
        if let Some(last) = &self.certified {
            if (last.lower(), last.upper()) == (&stage.lower, &stage.upper)
                && last.learner_values() == self.best.earnings
            {
                return Ok(());
            }
            history.extend_from_slice(last.history());
        }

        let file = File {
            commitment: Some(self.best.record()),
            search: Some(record.nodes),
            ..question.claim(&stage)
        };
        history.push(stage);
        let assignment = self.best.assignment(self.setting);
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

impl CaseFinding {
    fn of(proof: Option<CaseProof>) -> Self {
        Self {
            proof,
            open: OpenCase::default(),
            guess: None,
            mix: None,
        }
    }
}
