(** Rational upper bounds on what a fallback costs over T rounds. *)

Require Import QArith Qround.
From Menusmith Require Import Checker.Fractions.
Import Operators.
Local Open Scope Q_scope.

(** The least multiple of 1 / [grid] whose square is at least x. *)
Definition root_up (grid : positive) (x : Q) : Q := Z.sqrt_up (Qceiling (x * (Zpos (grid * grid) # 1))) # grid.

(** ln x = 2 ln √x, and ln x ≤ x − 1, which is tight near 1. *)
Fixpoint log_after (roots : nat) (x : Q) : Q :=
  match roots with O => x - 1 | S roots => 2 * log_after roots (root_up (2 ^ 96) x) end.
Definition log_up : Q -> Q := log_after 40.

(** The tolerance of the code's moves. *)
Definition rounding : Q := 1 # 2 ^ 30.

(** The cost √((slope · T + offset) ln experts) + charged · T · tolerance. *)
Record rate := { slope : Q; offset : Q; experts : Q; charged : Q }.

Definition blum_mansour_rate (p : Q) : rate := {| slope := p; offset := p * p; experts := p; charged := p |}.
Definition blackwell_rate (m K : Q) : rate := {| slope := 4; offset := 0; experts := K; charged := m + 1 |}.
Definition no_cost : rate := {| slope := 0; offset := 0; experts := 1; charged := 0 |}.

(** A total of once + factor · cost. *)
Record allowance := { once : Q; factor : Q }.

(** No horizon means the limit of a long play. *)
Definition per_round (horizon : option positive) (total : Q) : Q :=
  match horizon with Some T => total * (1 # T) | None => 0 end.

Definition cost_per_round (horizon : option positive) (r : rate) : Q :=
  match horizon with
  | Some T => root_up (2 ^ 20) ((slope r * (Zpos T # 1) + offset r) * log_up (experts r)) * (1 # T)
  | None => 0
  end + charged r * rounding.

Definition allowed_per_round (horizon : option positive) (r : rate) (allowed : allowance) : Q :=
  per_round horizon (once allowed) + factor allowed * cost_per_round horizon r.
