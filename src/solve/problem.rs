//! One search for the best menu: what is fixed throughout it, and the proofs of its answers.

use super::concave::Model;
use super::enclose::enclose;
use super::master::{Assignment, BlockStart, Goal, Master, RegretRow};
use super::pieces::{PieceCut, Pieces};
use super::question::Question;
use super::solution::{Solution, Stage};
use crate::base::number::{ONE, Rational, bits, exact_quotient, lcm};
use crate::base::parallel::{self, Load};
use crate::base::{Ending, Halt, Result, Stop};
use crate::check::Class;
use crate::check::certificate::{self, File, Number};
use crate::game::menu::Limit;
use crate::game::objective::{Weighting, overlooks_a_type, worst_mean};
use crate::game::{GUIDE_GAP_BITS, Game, Objective, Profile};
use crate::lp::Effort;
use crate::solve::Options;
use crate::solve::options::{default_gap, endless};

pub(super) struct Problem<'a> {
    pub question: Question<'a>,
    /// The game that is solved: the user's, or that with spiteful types.
    pub game: &'a Game,
    pub effort: Effort,
    pub pieces: Pieces<'a>,
    pub weightings: Vec<Weighting>,
    /// A concave objective, which then takes their place.
    pub model: Option<&'a Model<'a>>,
    /// What the class asks of each profile, and the same as rows of a program.
    pub regret_rows: Vec<RegretRow>,
    pub limits: Vec<Limit>,
    /// The range of what the learner can earn.
    pub range: Rational,
    /// The width at which the search ends: the gap, unless that could take for ever.
    pub final_width: Rational,
    pub start: WarmStart,
    /// The stages that were certified before this search, and the best of their lower bounds.
    pub history: Vec<Stage>,
    pub incumbent: Option<Incumbent>,
    /// Whether its types are some of a crowd. A dominated assignment will then do.
    pub is_a_group: bool,
}

/// What one search leaves for the next, which may have more types.
#[derive(Default)]
pub(super) struct WarmStart {
    /// The start of each type's block. It is empty if there is none.
    pub blocks: Vec<BlockStart>,
    /// The cuts that were tight.
    pub cuts: Vec<PieceCut>,
    /// About how much of the objective was lost by raising the caps, if they had to be raised.
    pub steepness: Option<Rational>,
}

pub(super) struct SearchResult {
    pub solution: Solution,
    pub start: WarmStart,
}

/// An assignment, and its objective.
#[derive(Clone)]
pub(super) struct MasterSolution {
    pub assignment: Assignment,
    pub value: Rational,
    /// What no assignment of its program beats. Only a concave objective leaves it above the value.
    pub bound: Rational,
}

/// The proof of a lower bound: an assignment whose menu is valid.
#[derive(Clone)]
pub(super) struct Incumbent {
    pub master_solution: MasterSolution,
    pub menu: certificate::Menu,
}

impl Incumbent {
    /// What each type must be paid, for the proof of validity to serve. One that is paid less than its cap
    /// is at its ceiling.
    pub fn floors(&self) -> Vec<Rational> {
        let floor = |(cap, paid): (&Number, &Rational)| {
            cap.value().expect("the solver wrote it").min(paid.clone())
        };
        let paid = &self.master_solution.assignment.caps;
        self.menu.caps.iter().zip(paid).map(floor).collect()
    }
}

impl<'a> Problem<'a> {
    pub fn new(given: &'a Game, game: &'a Game, options: &'a Options) -> Result<Self> {
        let mut problem = Self::unforced(given, game, options)?;
        problem.pieces.force(&problem.effort)?;
        problem.add_regret_rows()?;
        Ok(problem)
    }

    /// It lacks the floors and the regret rows, and so has no master program yet.
    pub fn unforced(given: &'a Game, game: &'a Game, options: &'a Options) -> Result<Self> {
        let range = game.reward_range();
        let gap = options.gap_for(&range)?;
        let weightings = options.objective.weightings(game)?;

        // A gap of 0 is a fair demand of the no-regret classes, which are nearly always exact.
        let final_width = match (options.is_endless(), options.class) {
            (false, _) => gap.clone(),
            (true, Class::General) => return Err(endless()),
            (true, _) => default_gap(&range),
        };

        let effort = options.effort();
        effort.poll()?;
        let pieces = Pieces::unforced(game, options.class, &effort)?;
        Ok(Self {
            question: Question {
                given,
                options,
                gap,
            },
            game,
            effort,
            pieces,
            weightings,
            model: None,
            regret_rows: Vec::new(),
            limits: Vec::new(),
            range,
            final_width,
            start: WarmStart::default(),
            history: Vec::new(),
            incumbent: None,
            is_a_group: false,
        })
    }

    pub fn add_regret_rows(&mut self) -> Result<()> {
        if !self.limits.is_empty() {
            return Ok(());
        }
        self.regret_rows = self.pieces.regret_rows();
        RegretRow::expect_room(&self.regret_rows, self.game)?;
        self.limits = RegretRow::limits(&self.regret_rows, self.game, &self.effort.monitor)?;
        Ok(())
    }

    pub fn with_model(self, model: &'a Model) -> Self {
        Self {
            model: Some(model),
            ..self
        }
    }

    /// An error only if not even the first stage was certified.
    pub fn search(&self) -> Result<SearchResult, Halt> {
        if self.pieces.open().is_empty() {
            self.solve_by_floors()
        } else {
            enclose(self)
        }
    }

    /// The master program under the floors, and the cuts of its start.
    pub fn master(&self) -> Result<Master<'a>, Stop> {
        self.master_of(self.game, &self.pieces, &self.limits)
    }

    fn master_of<'g>(
        &self,
        game: &'g Game,
        pieces: &Pieces,
        limits: &[Limit],
    ) -> Result<Master<'g>, Stop> {
        let goal = match self.model {
            Some(_) => Goal::Tangents,
            None => Goal::Earnings(&self.weightings),
        };
        let hints = |type_index| pieces.hints(type_index);
        let mut master = Master::new(game, limits, goal, hints, &self.effort.monitor)?;
        master.set_floors(&pieces.floors());
        for PieceCut { cut, .. } in &self.start.cuts {
            master.add_cut(&cut.h, &cut.floor);
        }
        if !self.start.blocks.is_empty() {
            master.start_from(&self.start.blocks);
        }
        Ok(master)
    }

    /// Solves under the floors. If the payoffs defeat the guide, it works on the tempered game.
    fn optimise_once(&self, master: &mut Master) -> Result<MasterSolution, Stop> {
        let can_temper = self.effort.guided && self.model.is_none();
        let Some(tempered) = can_temper
            .then(|| self.game.tempered(GUIDE_GAP_BITS))
            .flatten()
        else {
            return self.optimise(master);
        };
        let monitor = &self.effort.monitor;
        let pieces = Pieces::new(&tempered, self.pieces.class, &self.effort)?;
        let limits = RegretRow::limits(&self.regret_rows, &tempered, monitor)?;
        master.start_like(self.master_of(&tempered, &pieces, &limits)?, monitor)?;
        self.optimise_with(master, &self.effort.unguided())
    }

    pub fn optimise(&self, master: &mut Master) -> Result<MasterSolution, Stop> {
        self.optimise_with(master, &self.effort)
    }

    fn optimise_with(&self, master: &mut Master, effort: &Effort) -> Result<MasterSolution, Stop> {
        if let Some(model) = self.model {
            return model.optimise(master, effort);
        }

        // No floor or cut asks for more than the class can pay.
        let assignment = master
            .solve(effort)?
            .expect("each type can have its favourite");
        let value = worst_mean(&self.weightings, &assignment.earnings);
        Ok(MasterSolution {
            bound: value.clone(),
            value,
            assignment,
        })
    }

    /// Whether an optimal assignment may be dominated, and that matters. A concave objective may fall as the
    /// earnings rise.
    pub fn needs_undominating(&self) -> bool {
        !self.is_a_group && self.model.is_none() && overlooks_a_type(&self.weightings, self.game)
    }

    /// An incumbent with the same proof of validity, whose assignment is as good, and dominated by no other
    /// under that proof. It maximises the mean earnings, from the basis `start` if that is not empty.
    pub fn undominated(
        &self,
        incumbent: &Incumbent,
        start: &[BlockStart],
    ) -> Result<Incumbent, Stop> {
        let game = self.game;
        let known = &incumbent.master_solution;
        let even = [Weighting::of(&vec![
            Rational::new(1, game.types() as i64);
            game.types()
        ])];
        let hints = |type_index: usize| {
            let cells = known.assignment.profiles[type_index].cells.iter();
            cells.map(|(cell, _)| *cell).collect()
        };
        let mut master = Master::new(
            game,
            &self.limits,
            Goal::Earnings(&even),
            hints,
            &self.effort.monitor,
        )?;
        master.set_floors(&incumbent.floors());

        // Under maximin a type may give up all but the value, and fewer rows are then tight.
        match self.question.options.objective {
            Objective::Maximin => master.keep_earnings(&vec![known.value.clone(); game.types()]),
            _ => master.keep_earnings(&known.assignment.earnings),
        }
        if !start.is_empty() {
            master.start_from(start);
        }

        let assignment = master
            .solve(&self.effort)?
            .expect("the incumbent's assignment meets every row");
        Ok(Incumbent {
            master_solution: MasterSolution {
                value: worst_mean(&self.weightings, &assignment.earnings),
                bound: known.bound.clone(),
                assignment,
            },
            menu: incumbent.menu.clone(),
        })
    }

    /// Where no piece is open, the floors are valid caps, and one program is the answer.
    fn solve_by_floors(&self) -> Result<SearchResult, Halt> {
        let mut master = self.master()?;
        let master_solution = self.optimise_once(&mut master)?;
        let start = WarmStart {
            blocks: master.block_starts(),
            ..WarmStart::default()
        };
        let bound = self.bound_by_floors(&master);
        if !self.needs_undominating() {
            let solution = self.certify_floors(master_solution, bound)?;
            return Ok(SearchResult { solution, start });
        }

        // A stop during the second program keeps the optimum of the first.
        let (master_solution, ending) =
            match self.undominated(&self.on_floors(master_solution.clone()), &start.blocks) {
                Ok(better) => (better.master_solution, Ending::Finished),
                Err(stop) => (master_solution, Ending::Halted(stop.into())),
            };
        let solution = self.certify_floors(master_solution, bound)?;
        Ok(SearchResult {
            solution: solution.ended(ending, &self.effort.monitor),
            start,
        })
    }

    /// The assignment must meet the floors, and no piece may be open.
    fn on_floors(&self, master_solution: MasterSolution) -> Incumbent {
        let pieces = &self.pieces;
        Incumbent {
            master_solution,
            menu: pieces.menu(&pieces.floors(), Vec::new(), pieces.constant_proofs()),
        }
    }

    /// The proof of `upper` from a solved program that has no cuts but the floors.
    pub fn bound_by_floors(&self, master: &Master) -> certificate::Bound {
        let pieces = &self.pieces;
        master.bound(&self.regret_rows, |type_index, multiplier| {
            pieces.record_cut(&pieces.floor_cut(type_index), multiplier)
        })
    }

    /// `master_solution` is an optimum under the floors, and no piece is open.
    pub fn certify_floors(
        &self,
        master_solution: MasterSolution,
        bound: certificate::Bound,
    ) -> Result<Solution, Halt> {
        let stage = Stage::first(master_solution.value.clone(), master_solution.bound.clone());
        let history = [&self.history[..], &[stage]].concat();
        self.certify(self.on_floors(master_solution), bound, history)
    }

    /// Writes the certificate for the last stage of `history`, checks it, and publishes it.
    pub fn certify(
        &self,
        incumbent: Incumbent,
        bound: certificate::Bound,
        history: Vec<Stage>,
    ) -> Result<Solution, Halt> {
        let MasterSolution {
            assignment, value, ..
        } = incumbent.master_solution;
        let stage = history.last().expect("there is a stage");
        debug_assert_eq!(stage.lower, value);

        let mut file = File {
            assignment: Some(record_profiles(&assignment.profiles)),
            bound: Some(bound),
            ..self.question.claim(stage).with_menu(incumbent.menu)
        };
        if let Some(model) = self.model {
            let linear = model.linearise(file, self.game, &assignment.earnings, &stage.upper);
            file = linear.map_err(|error| Halt::Stopped(model.fail(error)))?;
        }
        self.question
            .certify(file, assignment, history, &self.effort.monitor)
    }
}

/// The profiles get one total.
fn record_profiles(profiles: &[Profile]) -> certificate::Assignment {
    let totals = profiles.iter().map(|profile| &profile.total);
    let common = totals.fold(ONE, lcm);
    let record = |profile: &Profile| {
        let columns = profile.size().columns;
        let factor = exact_quotient(&common, &profile.total);
        let cells = profile.cells.iter();
        cells
            .map(|(cell, weight)| {
                (
                    cell / columns,
                    cell % columns,
                    Number::from(&(weight * &factor)),
                )
            })
            .collect()
    };
    let load = Load::WordsEach(bits(&common) as usize / 64);
    certificate::Assignment {
        denominator: Number::from(&common),
        profiles: parallel::map(profiles.len(), load, |type_index| {
            record(&profiles[type_index])
        }),
    }
}
