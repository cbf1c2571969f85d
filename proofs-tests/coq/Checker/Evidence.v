(** The parts of a certificate that prove its claim, as [docs/certificates.md] names them. The
    soundness theorem holds whatever they are, so it does not matter how they were read. *)

Require Import QArith.
From Menusmith Require Import Checker.Sparse.

Record profiles := { denominator : Q; numerators : list (sparse (nat * nat)) }.

Record answer := { answer_mix : sparse nat; answer_multipliers : sparse (nat * nat) }.

(** A cell has an answer for each multiset of [degree] vertices, which is listed from its largest member down. *)
Inductive cover :=
  | Split (p q : nat) (first second : cover)
  | Cell (degree : nat) (answers : list nat -> answer).

Inductive piece_proof :=
  | Constant (only : answer)
  | OpponentCover (tree : cover)
  | TypeCover (tree : cover).

Record piece := { actions : list nat; scales : list Q; proof : piece_proof }.
Record dropped_action := { action : nat; better_mix : sparse nat }.
Record ceiling := {
  owner : nat;
  scale : Q;
  ceiling_multipliers : sparse nat;
  swap_multipliers : sparse (nat * nat);
}.

Record menu_proof := {
  caps : list Q;
  ceilings : list ceiling;
  dropped : list dropped_action;
  pieces : list piece;
}.

Record cut := {
  cut_piece : nat;
  cut_h : sparse nat;
  cut_y : sparse nat;
  interior : option (sparse nat);
}.

Record bound := {
  shares : sparse nat;
  incentives : sparse (nat * nat);
  regrets : sparse (nat * nat);
  swap_regrets : sparse (nat * (nat * nat));
  cuts : sparse cut;
}.

(** A leaf's multipliers are by type, and then by response and rival column. *)
Inductive search :=
  | Halve (p q : nat) (first second : search)
  | Response (i j : nat) (first second : search)
  | Leaf (leaf_shares : sparse nat) (multipliers : sparse (nat * (nat * nat))).

Inductive evidence :=
  | OfMenu (assigned : profiles) (menu : menu_proof) (dual : bound)
  | OfMix (commitment : sparse nat) (responses : list nat) (tree : search)
  | OfValidity (menu : menu_proof)
  | OfInvalidity (h y : sparse nat).
