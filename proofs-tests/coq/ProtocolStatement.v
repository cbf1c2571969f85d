(** The bounds of [docs/learners.md] on the learner that [play] runs. This file has definitions only, and
    so has [Protocol/Machine.v]. [Theorems.v] has the proofs. *)

Require Import Reals List.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine.
Import ListNotations.
Open Scope R_scope.

Definition share (p : weighted_cells) (c : nat) : R := IZR (weight p c) / IZR (total p).
Definition has_weight (p : weighted_cells) := (0 < size p)%nat /\ all (size p) (fun c => (0 < weight p c)%Z).
Definition as_profile (p : weighted_cells) : matrix :=
  fun a j => sum (size p) (fun c => share p c * times (pure (row p c)) (pure (column p c)) a j).

(** * The schedule alone *)

Fixpoint behind_after (p : weighted_cells) (t : nat) : nat -> Z :=
  match t with
  | O => weight p
  | S t => advance p (behind_after p t) (furthest (size p) (behind_after p t))
  end.
Definition count (p : weighted_cells) (T c : nat) : R :=
  sum T (fun t => pure (furthest (size p) (behind_after p t)) c).

(** With s cells, no count gets more than 1 − 1/s ahead of its target, and the counts stay within 2s of
    their targets in total. *)
Definition schedule_keeps_up : Prop := forall p T, has_weight p ->
  let s := INR (size p) in
  let ahead c := count p T c - INR T * share p c in
  all (size p) (fun c => ahead c <= 1 - / s) /\ sum (size p) (fun c => Rabs (ahead c)) <= 2 * s.

(** * The learner *)

Section Committed.
  Variables (m n k : nat) (profiles : nat -> weighted_cells) (fallback : algorithm).

  Definition as_pure (y : vector) : option nat :=
    find (fun j => if Req_EM_T (y j) 1 then true else false) (seq 0 n).

  (** The phase, and the moves since the one that broke the protocol. The fallback sees only those. *)
  Definition hear (state : phase * list vector) (y : vector) : phase * list vector :=
    match fst state with
    | Broken => (Broken, snd state ++ [y])
    | now => (observe n k profiles now (as_pure y), [])
    end.
  Definition committed : algorithm := fun earlier =>
    let state := fold_left hear earlier (opening n k profiles, []) in
    match own_row profiles (fst state) with Some a => pure a | None => fallback (snd state) end.

  Fixpoint phase_of_follower (wanted t : nat) : phase :=
    match t with
    | O => opening n k profiles
    | S t => let now := phase_of_follower wanted t in
        observe n k profiles now (Some (following_column n profiles wanted now))
    end.
  Definition following (wanted : nat) : play :=
    fun t => pure (following_column n profiles wanted (phase_of_follower wanted t)).

  (** Signalling takes two columns, unless there is only one profile. *)
  Definition fits := (2 <= n \/ n = 1 /\ k = 1)%nat /\ (0 < k)%nat /\ all k (fun i => let p := profiles i in
    has_weight p /\ all (size p) (fun c => (row p c < m /\ column p c < n)%nat)).
  Definition between (least most : R) (G : matrix) := all m (fun a => all n (fun j => least <= G a j <= most)).
  Definition paid_in_total (G : matrix) (A : algorithm) (y : play) (T : nat) : R :=
    sum T (fun t => let (x, z) := transcript A y t in pay m n G (times x z)).
  Let sigma := INR (digits n k).

  (** A type that follows loses at most f_i in total, and comes within 2 (σ + s) / T of its profile. *)
  Definition following_gets_the_profile := fits -> forall i T, (i < k)%nat ->
    let p := profiles i in
    is_play n (following i) /\
    (forall G least most best, between least most G -> all (size p) (fun c => G (row p c) (column p c) <= best) ->
       let own := pay m n G (as_profile p) in
       INR T * own - paid_in_total G committed (following i) T <=
       sigma * (own - least) + sum (size p) (fun c => best - G (row p c) (column p c))) /\
    ((0 < T)%nat ->
       INR T * sum m (fun a => sum n (fun j => Rabs (average_profile committed (following i) T a j - as_profile p a j)))
       <= 2 * (sigma + INR (size p))).

  (** No profile has more than [s] cells or pays more than the cap. The fallback is assumed to pay at most
      [bound] above the cap in total, over up to [T] rounds. *)
  Definition is_capped (G : matrix) (cap : R) (s T : nat) (bound : R) :=
    all k (fun i => (size (profiles i) <= s)%nat /\ pay m n G (as_profile (profiles i)) <= cap) /\
    forall y rounds, is_play n y -> (rounds <= T)%nat -> paid_in_total G fallback y rounds - INR rounds * cap <= bound.

  (** No play gains more than P_i = (σ + 1)(max − c) + (s − 1) r above the cap, and the fallback's bound. *)
  Definition no_play_gains_much := fits -> forall G least most cap s T bound y,
    between least most G -> cap <= most -> is_capped G cap s T bound -> is_play n y ->
    paid_in_total G committed y T - INR T * cap <= (sigma + 1) * (most - cap) + (INR s - 1) * (most - least) + bound.

  (** Replacing each action a by [swap a] gains at most r (σ + 1 + 2s), and the fallback's bound. For
      external regret, [swap] is constant. *)
  Definition regret_is_small := fits -> forall L least most swap s T bound y,
    let gain : matrix := fun a j => L (swap a) j - L a j in
    between least most L -> all m (fun a => (swap a < m)%nat) -> is_capped gain 0 s T bound -> is_play n y ->
    paid_in_total gain committed y T <= (most - least) * (sigma + 1 + 2 * INR s) + bound.
End Committed.

Definition committed_keeps_its_bounds : Prop := forall m n k profiles fallback,
  following_gets_the_profile m n k profiles fallback /\
  no_play_gains_much m n k profiles fallback /\ regret_is_small m n k profiles fallback.
