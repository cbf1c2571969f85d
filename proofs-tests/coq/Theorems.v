(** Each statement of the files [*Statement.v], with its proof. The build audits each of these by itself. *)

From Menusmith Require Import Statement AlgorithmStatement ProtocolStatement.
From Menusmith Require LearnerStatement CommittedStatement MaximinStatement FormulaStatement.
From Menusmith Require Checker.Check Soundness.Check Paper.Lemmas Paper.Approachability Paper.Games
  Play.Offering Play.Sound Play.NotEmpty Protocol.Schedule Protocol.Committed
  Learners.Classical Learners.Blackwell Learners.Maximin Committed.Claim Formula.Optima.

Definition soundness : sound Checker.Check.check := Soundness.Check.check_is_sound.
Definition not_empty : false_claims_do_not_hold := Paper.Games.false_claims_are_denied.

Definition table_1 : theorem_3_3 := Paper.Games.no_swap_regret_is_not_optimal.
Definition tie : algorithm_1_is_not_optimal := Paper.Games.tie_separates_the_classes.
Definition swaps : best_without_swap_regret := Paper.Games.optima_without_swap_regret.

Definition valid_assignments : forall m n k U, lemma_4_2 m n k U := Paper.Lemmas.valid_assignments.
Definition convexity : forall m n k U, lemma_4_3 m n k U := Paper.Lemmas.S_is_convex.
Definition separation : forall m n k U, lemma_4_10 m n k U := Paper.Lemmas.hyperplane_separates.
Definition approach : forall m n, approachability m n :=
  Paper.Approachability.valid_polytopes_are_approachable.

Definition menus_of_algorithms : theorem_2_1 := Play.Offering.menus_are_the_valid_polytopes.
Definition soundness_in_play : sound_in_play := Play.Sound.check_is_sound_in_play.
Definition best_responses : best_responses_exist := Play.NotEmpty.every_family_has_best_responses.
Definition members : classes_have_members := Play.NotEmpty.every_class_has_a_member.
Definition not_empty_in_play : false_claims_do_not_hold_in_play := Play.NotEmpty.false_claims_are_denied_in_play.

Definition schedule : schedule_keeps_up := Protocol.Schedule.the_schedule_keeps_up.
Definition protocol : committed_keeps_its_bounds := Protocol.Committed.the_committed_learner_keeps_its_bounds.

Definition formula_game_decides : FormulaStatement.formula_game_decides := Formula.Optima.the_optima_decide_the_formula.

(** These speak of [exp] and [ln], so [axioms.txt] allows them two more axioms. *)
Definition classical_learners : LearnerStatement.classical_learners_keep_their_bounds :=
  Learners.Classical.hedge_and_blum_mansour_keep_their_bounds.
Definition theorem_4_18 : LearnerStatement.theorem_4_18 := Learners.Blackwell.blackwell_approaches_or_aborts.
Definition committed_earns_its_claim : CommittedStatement.committed_earns_its_claim :=
  Committed.Claim.the_committed_learner_earns_its_claim.
Definition theorem_4_17 : MaximinStatement.theorem_4_17 := Learners.Maximin.algorithm_2_is_nearly_optimal.
Definition set_up : MaximinStatement.algorithm_2_can_be_set_up := Learners.Maximin.premises_can_be_met.
