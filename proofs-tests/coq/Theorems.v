(** Each statement of [Statement.v], with its proof. *)

From Menusmith Require Import Statement.
From Menusmith Require Checker.Check Soundness.Check Paper.Lemmas Paper.Approachability Paper.Games.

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

(** The build lists what these rest on, and compares that with [axioms.txt]. *)
Definition everything :=
  (soundness, not_empty, table_1, tie, swaps, valid_assignments, convexity, separation, approach).
