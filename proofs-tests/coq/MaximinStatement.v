(** The paper's Algorithm 2, as [src/learn/maximin.rs] runs it, and its Theorem 4.17. This file has
    definitions only, and [Theorems.v] has the proof. *)

Require Import Reals List Bool.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement LearnerStatement.
Import ListNotations.
Open Scope R_scope.

(** After some mixes of the opponent, it either aborts or makes its move. *)
Record abortable := { aborts : list vector -> bool; moves : algorithm }.

Definition is_blackwell_abort m n faces tolerance (run : abortable) :=
  is_algorithm m (moves run) /\
  (forall earlier, aborts run earlier = true -> may_abort m n faces) /\
  forall y T, is_play n y -> all T (fun t => aborts run (map y (seq 0 t)) = false) ->
    keeps_to (blackwell_rule m n faces tolerance) (moves run) y T.

(** The levels are numbered from 0. Each has its own profiles, and its own [BlackwellAbort]. *)
Section Algorithm2.
  Variables (m n k : nat) (U Rw : nat -> matrix) (start step tolerance : R).
  Variables (profiles : nat -> nat -> weighted_cells) (fallback : nat -> abortable).

  Definition level (l : nat) : R := start - INR l * step.
  Definition offer_at (l : nat) : assignment := fun i => as_profile (profiles l i).
  Definition cap_at (l i : nat) : R := pay m n (U i) (offer_at l i).
  Definition faces_at (l : nat) : list half_space := map (fun i => (U i, cap_at l i)) (seq 0 k).

  (** The assignment is incentive-compatible, and earns the learner [value] against every type. *)
  Definition leaves (value : R) (phi : assignment) := all k (fun i =>
    profile m n (phi i) /\ value <= pay m n (Rw i) (phi i) /\
    all k (fun t => pay m n (U i) (phi t) <= pay m n (U i) (phi i))).

  (** The code finds the first level and each offer by an exact linear program, which has no certificate.
      So these are premises: no assignment leaves a step more than the first level, and each offer has
      the largest sum of caps. *)
  Definition is_set_up := 0 < step /\ 0 <= tolerance /\ (forall phi, ~ leaves (start + step) phi) /\
    forall l, fits m n k (profiles l) /\ leaves (level l) (offer_at l) /\
      (forall phi, leaves (level l) phi -> sum k (fun i => pay m n (U i) (phi i)) <= sum k (cap_at l)) /\
      is_blackwell_abort m n (faces_at l) tolerance (fallback l).

  (** An abort opens the next level, with a new signal. *)
  Definition opened (l : nat) : nat * (phase * list vector) := (l, (opening n k (profiles l), [])).
  Definition must_abort (l : nat) (state : phase * list vector) : bool :=
    match fst state with Broken => aborts (fallback l) (snd state) | _ => false end.
  Definition listen (now : nat * (phase * list vector)) (y : vector) :=
    let next := hear n k (profiles (fst now)) (snd now) y in
    if must_abort (fst now) next then opened (S (fst now)) else (fst now, next).
  Definition state_after (y : play) (T : nat) := fold_left listen (map y (seq 0 T)) (opened 0).

  Definition algorithm_2 : algorithm := fun earlier =>
    let (l, state) := fold_left listen earlier (opened 0) in
    match own_row (profiles l) (fst state) with Some a => pure a | None => moves (fallback l) (snd state) end.

  (** σ + 1 + s, for the level's profiles. *)
  Definition strays (l : nat) : R := INR (digits n k) + 1 + INR (list_max (map (fun i => size (profiles l i)) (seq 0 k))).

  (** This is the bound that [play] prints, after N levels. *)
  Definition holds_types_to_caps := forall y T, is_play n y ->
    let l := fst (state_after y T) in
    let N := S l in
    all k (fun i => paid_in_total m n (U i) algorithm_2 y T - INR T * cap_at l i <=
      range m n (U i) * (sum N strays + 2 * sqrt (INR N * INR T * ln (INR k)) + (INR m + 1) * tolerance * INR T)).

  (** Once its caps are valid, a level has settled. *)
  Definition settles := forall y T, let l := fst (state_after y T) in
    valid m n (capped m n k U (cap_at l)) -> forall later, fst (state_after y (T + later)) = l.

  (** A type that follows from a level's first round leaves the learner that level. *)
  Definition following_leaves_the_level := forall y T l i, (i < k)%nat ->
    state_after y T = opened l -> (forall t, y (T + t)%nat = following n k (profiles l) i t) ->
    in_the_limit (fun error T => level l - error <= pay m n (Rw i) (average_profile algorithm_2 y T)).

  (** The paper's OPT is the supremum of these values. *)
  Definition some_menu_earns (value : R) :=
    exists M phi, valid m n M /\ favourites m n k U M phi /\ all k (fun i => value <= pay m n (Rw i) (phi i)).

  (** The level never falls a whole step below OPT. And each type has a play that leaves the learner that
      much, and is a best response but for what the tolerance allows. *)
  Definition is_nearly_optimal := forall value, some_menu_earns value ->
    (forall y T, value - step < level (fst (state_after y T))) /\
    all k (fun i => exists best, is_play n best /\ in_the_limit (fun error T =>
      let got G y := pay m n G (average_profile algorithm_2 y T) in
      value - step <= got (Rw i) best /\
      forall y, is_play n y -> got (U i) y <= got (U i) best + range m n (U i) * (INR m + 1) * tolerance + error)).
End Algorithm2.

(** Without the running time. The paper's ε is the step. *)
Definition theorem_4_17 : Prop := forall m n k U Rw start step tolerance profiles fallback,
  is_set_up m n k U Rw start step tolerance profiles fallback ->
  is_algorithm m (algorithm_2 n k profiles fallback) /\
  holds_types_to_caps m n k U tolerance profiles fallback /\
  settles m n k U profiles fallback /\
  following_leaves_the_level m n k Rw start step profiles fallback /\
  is_nearly_optimal m n k U Rw start step tolerance profiles fallback.

(** The premises can be met, here in a game with one type that pays nobody anything. *)
Definition algorithm_2_can_be_set_up : Prop :=
  exists profiles fallback, is_set_up 1 2 1 (fun _ _ _ => 0) (fun _ _ _ => 0) 0 1 0 profiles fallback.
