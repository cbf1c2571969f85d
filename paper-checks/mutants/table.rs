//! The faults. None is in a linear program or a proof, where the checker would catch it first.

pub struct Mutant {
    pub fault: &'static str,
    /// Under `src/`.
    pub file: &'static str,
    /// It occurs once in that file.
    pub right: &'static str,
    pub wrong: &'static str,
    /// Each must fail.
    pub properties: &'static [&'static str],
}

pub const MUTANTS: &[Mutant] = &[
    Mutant {
        fault: "Approachability weighs the half-spaces that have most room",
        file: "learn/blackwell.rs",
        right: "(1.0 + Floats.dot(&half_space.excess, &cells))",
        wrong: "(1.0 - Floats.dot(&half_space.excess, &cells))",
        properties: &[
            "blackwell_approaches_or_aborts::on_valid_menus",
            "a_chain_of_learners_stays_in_the_hull::of_algorithm_2",
        ],
    },
    Mutant {
        fault: "A formula's game has no conflict between a literal and its negation",
        file: "game/formula.rs",
        right: "own.abs() == variable && literal == -own",
        wrong: "own.abs() == variable && literal == 0",
        properties: &["the_optima_decide_a_formula::when_unsatisfiable"],
    },
    Mutant {
        fault: "A clause's row in a formula's game rewards only the clause's first literal",
        file: "game/formula.rs",
        right: "self.clauses[index].contains(&literal)",
        wrong: "self.clauses[index].starts_with(&[literal])",
        properties: &["the_optima_decide_a_formula::when_satisfiable"],
    },
    Mutant {
        fault: "Approachability never aborts",
        file: "learn/blackwell.rs",
        right: "if saddle.value > allowed {",
        wrong: "if saddle.value > allowed && rows == 0 {",
        properties: &[
            "blackwell_approaches_or_aborts::on_invalid_menus",
            "a_chain_of_learners_stays_in_the_hull::of_opposed_menus",
        ],
    },
    Mutant {
        fault: "A type's bound leaves out its ceiling's multipliers on swap regret",
        file: "check/learner.rs",
        right: "on_regret + on_swaps",
        wrong: "on_regret + on_swaps * 0",
        properties: &["committed_keeps_its_promises::holds"],
    },
    Mutant {
        fault: "Algorithm 1 is taken for the class `no-regret`",
        file: "solve/options.rs",
        right: "Self { class, ..self }",
        wrong: "Self { class: if class == Class::Algorithm1 { Class::NoRegret } else { class }, ..self }",
        properties: &["algorithm_1_solves_its_program::holds"],
    },
    Mutant {
        fault: "The gap is read a hundred times too wide",
        file: "solve/options.rs",
        right: "gap: Some(gap),",
        wrong: "gap: Some(gap * Rational::from(100)),",
        properties: &[
            "classes_are_ordered::holds",
            "the_oracle_keeps_its_precision::on_a_curve",
        ],
    },
    Mutant {
        fault: "Algorithm 2 falls by two steps",
        file: "learn/maximin.rs",
        right: "self.level() - &self.step,",
        wrong: "self.level() - &self.step - &self.step,",
        properties: &["algorithm_2_keeps_its_level::holds"],
    },
    Mutant {
        fault: "A schedule plays the cell that is furthest ahead",
        file: "learn/protocol.rs",
        right: ".max_by_key(|&place| &behind[place])",
        wrong: ".min_by_key(|&place| &behind[place])",
        properties: &[
            "an_algorithm_earns_what_its_menu_does::following_reaches_the_profile",
            "blackwell_approaches_or_aborts::each_profile_can_be_had",
        ],
    },
    Mutant {
        fault: "The committed learner has no fallback",
        file: "learn/policy.rs",
        right: "None => menu.fallback.next_move(monitor),",
        wrong: "None => Ok(Strategy::pure(0, rows)),",
        properties: &["an_algorithm_earns_what_its_menu_does::nothing_else_earns_more"],
    },
    Mutant {
        fault: "A type's pick ignores ε",
        file: "game/menu/mod.rs",
        right: ".value(payoff) - epsilon;",
        wrong: ".value(payoff);",
        properties: &[
            "an_algorithm_earns_what_its_menu_does::no_play_beats_the_menu",
            "relaxed_candidate_menus_keep_the_value::holds",
        ],
    },
    Mutant {
        fault: "A type picks the learner's favourite",
        file: "game/menu/mod.rs",
        right: "acceptable.maximise_with(",
        wrong: "self.maximise_with(",
        properties: &[
            "candidate_menus_characterise_assignments::necessary",
            "no_regret_assignments_are_a_polytope::necessary",
        ],
    },
    Mutant {
        fault: "A candidate menu has too much room",
        file: "game/menu/mod.rs",
        right: "|cap| cap + epsilon",
        wrong: "|cap| cap + epsilon + Rational::new(1, 100)",
        properties: &[
            "candidate_menus_characterise_assignments::sufficient",
            "no_regret_assignments_are_a_polytope::sufficient",
        ],
    },
    Mutant {
        fault: "A candidate menu ignores ε",
        file: "game/menu/mod.rs",
        right: "Self::capped(game, &raised)",
        wrong: "Self::capped(game, &caps_of(game, assignment)?)",
        properties: &[
            "expanding_a_menu_raises_caps_little::in_profile_space",
            "expanding_a_menu_raises_caps_little::in_payoff_space",
        ],
    },
    Mutant {
        fault: "A hyperplane's floor is not scaled with its weights",
        file: "solve/approach/separation.rs",
        right: "cut.floor / Rational::whole(&h.total)",
        wrong: "cut.floor",
        properties: &["hyperplanes_separate::holds"],
    },
    Mutant {
        fault: "Exponential weights favour the worst expert",
        file: "learn/experts.rs",
        right: "(total - best) as f64",
        wrong: "-((total - best) as f64).max(-1e17)",
        properties: &[
            "regret_bounds_hold::holds",
            "no_regret_play_reaches_best_responses::holds",
        ],
    },
    Mutant {
        fault: "M_NSR swaps every action at once",
        file: "game/menu/regret.rs",
        right: "self.from.is_none_or(|from| from == row)",
        wrong: "self.from.is_none_or(|_| true)",
        properties: &["no_swap_regret_is_the_hull_of_best_responses::holds"],
    },
    Mutant {
        fault: "A leading learner forgets that its payoffs depend on the type",
        file: "game/stackelberg.rs",
        right: "&game.reward(index).transposed()",
        wrong: "&game.learner().transposed()",
        properties: &["stackelberg_values_are_optimal::holds"],
    },
    Mutant {
        fault: "The oracle is asked about caps that are a little too high",
        file: "solve/approach/validity.rs",
        right: "Search::new(game, caps, options)?",
        wrong: "Search::new(game, &caps.iter().map(|cap| cap + Rational::new(1, 2)).collect::<Vec<_>>(), options)?",
        properties: &[
            "the_oracle_agrees_with_its_twins::holds",
            "the_oracle_keeps_its_precision::in_small_games",
            "the_oracle_keeps_its_precision::with_few_types",
            "utility_space_mirrors_the_menu::holds",
            "the_valid_set_is_convex::holds",
            "validity_is_closed_upward::holds",
        ],
    },
    Mutant {
        fault: "The reduction mixes its two cells the wrong way round",
        file: "solve/approach/reduction.rs",
        right: "[-matrix.min(), matrix.max()]",
        wrong: "[matrix.max(), -matrix.min()]",
        properties: &[
            "the_reduction_keeps_the_answer::on_yes_instances",
            "the_reduction_keeps_the_answer::on_no_instances",
        ],
    },
    Mutant {
        fault: "A sandwich forgets its inner menu",
        file: "solve/sandwich.rs",
        right: "master.set_floors(&caps_of(game, &favourites)?);",
        wrong: "",
        properties: &["the_sandwich_is_solved::holds"],
    },
    Mutant {
        fault: "A tangent's slopes are halved",
        file: "solve/concave/mod.rs",
        right: "Self { value, slopes }",
        wrong: "Self { value, slopes: slopes.iter().map(|slope| slope / Rational::from(2)).collect() }",
        properties: &["concave_objectives_are_enclosed::holds"],
    },
];
