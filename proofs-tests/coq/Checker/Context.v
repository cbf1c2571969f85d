(** What several rules share. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Checker.Fractions Checker.Sparse.
Import Operators.
Local Open Scope Q_scope.

Definition is_general (c : class) : bool := match c with General => true | _ => false end.

(** Rule [class], for regret and region multipliers. *)
Definition suits_class {A} (c : class) (multipliers : sparse A) : bool :=
  negb (is_general c) || is_empty multipliers.

Definition forbids_swaps (c : class) : bool := match c with NoSwapRegret => true | _ => false end.

(** Rule [class], for multipliers on swap regret. *)
Definition suits_swaps {A} (c : class) (multipliers : sparse A) : bool :=
  forbids_swaps c || is_empty multipliers.

(** D_b(a, j). *)
Definition lead (g : game) (b a j : nat) : Q := learner g a j - learner g b j.

(** D_b in the row of the action that b would replace, and 0 in the others. *)
Definition swap_lead (g : game) (swap : nat * nat) (a j : nat) : Q :=
  indicator (fst swap) a * lead g (snd swap) a j.

(** Rule [lower], given what the learner earns against each type. *)
Definition reaches (g : game) (W : list (nat -> Q)) (lower : Q) (earned : nat -> Q) : bool :=
  let earned := stored (types g) earned in
  forallb (fun w => lower <=? add_up (types g) (fun i => w i * earned i)) W.

(** ω = Σ_w σ_w w. *)
Definition omega (W : list (nat -> Q)) (sigma : sparse nat) (i : nat) : Q :=
  weigh sigma (fun w => nth w W (fun _ => 0) i).
