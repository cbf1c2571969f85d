(** [assignment]: lower is reached. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Context.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

(** φ_i. *)
Definition profile_of (assigned : profiles) (i : nat) : sparse (nat * nat) :=
  divided (nth i (numerators assigned) []) (denominator assigned).

(** The schedule counts in whole weights. *)
Definition weights_rule (k : nat) (assigned : profiles) : bool :=
  (0 <? denominator assigned) && has_length k (numerators assigned) &&
  forallb (forallb (fun entry => (Qden (snd entry) =? 1)%positive)) (numerators assigned).

Fixpoint last_best (d : nat) (f : nat -> Q) : nat :=
  match d with O => O | S d => let best := last_best d f in if f best <=? f d then d else best end.

(** A(φ). *)
Definition value (A : nat -> nat -> Q) (phi : sparse (nat * nat)) : Q :=
  weigh phi (fun cell => A (fst cell) (snd cell)).

Section Rules.
  Variables (g : game) (c : class) (phi : nat -> sparse (nat * nat)).

  Definition distribution_rule : bool :=
    every (types g) (fun i =>
      weighs_only (both_below (rows g) (columns g)) (phi i) && (total (phi i) =? 1)).

  Definition incentive_rule : bool :=
    every (types g) (fun i =>
      let own := value (payoff g i) (phi i) in
      every (types g) (fun t => value (payoff g i) (phi t) <=? own)).

  Definition regret_rule : bool :=
    is_general c || every (types g) (fun i => every (rows g) (fun b => 0 <=? value (lead g b) (phi i))).

  Definition swap_regret_rule : bool :=
    negb (forbids_swaps c) ||
    every (types g) (fun i => every (rows g) (fun a => every (rows g) (fun b =>
      0 <=? value (swap_lead g (a, b)) (phi i)))).

  Definition assignment_rules (W : list (nat -> Q)) (lower : Q) : bool :=
    distribution_rule && incentive_rule && regret_rule && swap_regret_rule &&
    reaches g W lower (fun i => value (reward g i) (phi i)).

  (** With one column the learner plays the last of the profiles that are best under the prior. *)
  Definition played : nat :=
    last_best (types g) (stored (types g) (fun t => add_up (types g) (fun i => prior g i * value (reward g i) (phi t)))).

  (** One profile is the whole of M_NSR only if the learner has a single best action. *)
  Definition one_profile_fits_class : bool :=
    match c with
    | Algorithm1 => some (rows g) (fun a => every (rows g) (fun b => (a =? b)%nat || (0 <? lead g b a 0)))
    | _ => true
    end.

  Definition is_playable (W : list (nat -> Q)) (lower : Q) : bool :=
    (2 <=? columns g)%nat ||
    one_profile_fits_class && let t := played in reaches g W lower (fun i => value (reward g i) (phi t)).
End Rules.
