(** The game of a formula, and what its optima say of that formula. This file has definitions only, and
    [Theorems.v] has the proof. `docs/open-question.md` draws the consequence for running times. *)

Require Import QArith Qminmax Reals List Bool.
From Menusmith Require Import Statement AlgorithmStatement.
Import ListNotations.

(** * Formulas. The variables are counted from 0. The literal 2v says that v is true, and 2v + 1 that it is false. *)

Definition literal := nat.
Definition variable_of (l : literal) : nat := Nat.div2 l.
Definition negation (l : literal) : literal := if Nat.even l then S l else pred l.

Definition clause := list literal.
Definition is_formula (N : nat) (clauses : list clause) := (0 < N)%nat /\
  forall C, In C clauses -> (length C <= 3)%nat /\ forall l, In l C -> (l < 2 * N)%nat.
Definition satisfiable (clauses : list clause) := exists truth : nat -> bool,
  forall C, In C clauses -> exists l, In l C /\ truth (variable_of l) = Nat.even l.

(** * The game *)

Section Game.
  Variables (N : nat) (clauses : list clause).
  Open Scope Q_scope.

  Definition share : Q := 1 / inject_Z (Z.of_nat N).
  Definition eta : Q := share * share / 8.
  Definition one_if (condition : bool) : Q := if condition then 1 else 0.

  (** The rows are the clauses, a weight for each variable, a conflict for each, and [yield].
      The columns are the literals, [test] and [quit]. *)
  Definition weight (v : nat) := (length clauses + v)%nat.
  Definition conflict (v : nat) := (length clauses + N + v)%nat.
  Definition yield := (length clauses + N + N)%nat.
  Definition test := (2 * N)%nat.
  Definition quit := S test.

  Definition literal_type (own : literal) (a j : nat) : Q :=
    if (j =? quit)%nat then 0
    else if (a =? yield)%nat then eta
    else if (j =? test)%nat then 0
    else if (a <? length clauses)%nat then eta + one_if (existsb (Nat.eqb j) (nth a clauses [])) - share
    else if (a <? conflict 0)%nat then eta + one_if (a =? weight (variable_of own))%nat - share
    else eta - one_if ((a =? conflict (variable_of own)) && (j =? negation own))%nat.
  Definition bystander (a j : nat) : Q := if ((j =? test) && negb (a =? yield))%nat then eta else 0.

  (** Type 0 is the bystander, and type l + 1 is that of the literal l. *)
  Definition type_payoff (i : nat) := match i with O => bystander | S l => literal_type l end.
  Definition minus_the_most (a j : nat) : Q :=
    - fold_right Qmax (bystander a j) (map (fun l => literal_type l a j) (seq 0 (2 * N))).

  Definition formula_game : game := {|
    rows := S yield;
    columns := S quit;
    types := S (2 * N);
    learner := minus_the_most;
    payoff := type_payoff;
    reward _ := minus_the_most;
    prior i := match i with O => 3 # 7 | S _ => (2 # 7) * share end;
  |}.
End Game.

(** * The theorem *)

(** The best of all menus earns exactly [value], and so does the best of all algorithms. *)
Definition general_optimum_is (g : game) (o : objective) (value : Q) :=
  let claimed := BestMenu General o None value value true in holds g claimed /\ holds_in_play g claimed.

(** Over [T] rounds, let each type play within [slack] of its best. Then [A] expects at most [bound + slack]. *)
Definition expects_at_most (g : game) (A : algorithm) (T : nat) (bound : R) :=
  let '(m, n, k) := (rows g, columns g, types g) in
  forall (ys : nat -> play) (slack : R),
    all k (fun i => is_play n (ys i) /\ forall y, is_play n y ->
      let U := real (payoff g i) in
      pay m n U (average_profile A y T) <= pay m n U (average_profile A (ys i) T) + slack)%R ->
    (worth m n k (fun i => real (reward g i)) (fun i => average_profile A (ys i) T) (reals (prior g)) <= bound + slack)%R.

Definition formula_game_decides : Prop := forall N clauses, is_formula N clauses ->
  let g := formula_game N clauses in
  let eta := eta N in
  (** [q] is the share of [yield] in [T] rounds, when the opponent repeats [test]. *)
  let every_algorithm_expects_at_most (bound : R -> R) :=
    forall A T, is_algorithm (rows g) A -> (0 < T)%nat ->
      let q := average_profile A (fun _ => pure (test N)) T (yield N clauses) (test N) in
      expects_at_most g A T (bound q) in

  (satisfiable clauses ->
     general_optimum_is g Expected (- (4 # 7) * eta) /\ general_optimum_is g Maximin (- eta) /\
     every_algorithm_expects_at_most (fun q => - (5 - q) * Q2R eta / 7)%R) /\
  (~ satisfiable clauses ->
     general_optimum_is g Expected (- (3 # 7) * eta) /\ general_optimum_is g Maximin (- (1 # 2) * eta) /\
     every_algorithm_expects_at_most (fun q => - (3 + q) * Q2R eta / 7)%R).
