(** The parts of the learner that a certificate describes. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Protocol.Machine Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Cover Checker.Assignment.
Import ListNotations.

(** Repeats add up. *)
Fixpoint whole_weight (cells : sparse (nat * nat)) (a j : nat) : Z :=
  match cells with
  | [] => 0
  | (cell, w) :: others => whole_weight others a j + if ((fst cell =? a) && (snd cell =? j))%nat then Qnum w else 0
  end%Z.

Definition cells_of (m n : nat) (w : nat -> nat -> Z) : weighted_cells :=
  let held := filter (fun cell => 0 <? w (fst cell) (snd cell))%Z (list_prod (seq 0 m) (seq 0 n)) in
  let cell c := nth c held (O, O) in
  {| size := length held; row c := fst (cell c); column c := snd (cell c); weight c := w (fst (cell c)) (snd (cell c)) |}.

Section Offer.
  Variables (g : game) (assigned : profiles).

  Definition assigned_cells (t : nat) : weighted_cells :=
    cells_of (rows g) (columns g) (whole_weight (nth t (numerators assigned) [])).

  (** An opponent with one column cannot signal, so the learner offers it one profile. *)
  Definition can_signal : bool := (2 <=? columns g)%nat.
  Definition choices : nat := if can_signal then types g else 1%nat.
  Definition signalled (i : nat) : nat := if can_signal then i else O.
  Definition taken : nat -> nat :=
    if can_signal then fun i => i else let only := played g (profile_of assigned) in fun _ => only.
  Definition on_offer : nat -> weighted_cells := let taken := taken in stored choices (fun t => assigned_cells (taken t)).
End Offer.

Definition is_constant (part : piece) : bool := match proof part with Constant _ => true | _ => false end.
Definition no_answer : answer := {| answer_mix := []; answer_multipliers := [] |}.
Definition constant_answer (part : piece) : answer := match proof part with Constant only => only | _ => no_answer end.

(** The fallback is Blum–Mansour over the pieces if this holds, and else [BlackwellAbort]. *)
Definition has_constant_answers (menu : menu_proof) : bool := forallb is_constant (pieces menu).
