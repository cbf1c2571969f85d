(** The bounds of [docs/learners.md] on Hedge, Blum–Mansour and [BlackwellAbort]. This file has
    definitions only, and [Theorems.v] has the proofs.

    The code rounds its moves, so each learner is a rule that allows any move within a [tolerance] of
    the ideal one. The code's tolerance is 2⁻³⁰. *)

Require Import Reals List.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement.
Import ListNotations.
Open Scope R_scope.

(** The rounds so far, each with the learner's mix and the opponent's. *)
Definition past := list (vector * vector).
Definition past_of (A : algorithm) (y : play) (t : nat) : past := map (transcript A y) (seq 0 t).
Definition so_far (rounds : past) (f : vector -> vector -> R) : R :=
  fold_left (fun before round => before + f (fst round) (snd round)) rounds 0.

(** A rule says which moves are allowed after a past. *)
Definition rule := past -> vector -> Prop.
Definition keeps_to (allowed : rule) (A : algorithm) (y : play) (T : nat) :=
  all T (fun t => allowed (past_of A y t) (fst (transcript A y t))).

(** Weights in proportion to exp(η · total), with η = 2 √(ln d / (1 + S)) after a total share of S. *)
Definition hedge (d : nat) (shares : R) (totals : vector) : vector :=
  let rate := 2 * sqrt (ln (INR d) / (1 + shares)) in
  fun i => exp (rate * totals i) / sum d (fun l => exp (rate * totals l)).

Definition total_variation (d : nat) (x z : vector) : R := sum d (fun i => Rabs (x i - z i)) / 2.

Fixpoint largest (d : nat) (f : vector) : R := match d with O => f O | S d => Rmax (largest d f) (f d) end.

Section Game.
  Variables m n : nat.

  Definition highest (G : matrix) : R := largest m (fun a => largest n (G a)).
  Definition lowest (G : matrix) : R := - highest (fun a j => - G a j).
  Definition range (G : matrix) : R := highest G - lowest G.

  (** What an action earns against a mix, scaled to [0, 1]. If the range is 0, so is this. *)
  Definition gain (L : matrix) (y : vector) (a : nat) : R :=
    sum n (fun j => y j * ((L a j - lowest L) / range L)).

  (** What replacing each action a by [swap a] gains. For external regret, [swap] is constant. *)
  Definition swapped (L : matrix) (swap : nat -> nat) : matrix := fun a j => L (swap a) j - L a j.

  (** * Hedge *)

  Definition hedge_rule (L : matrix) (tolerance : R) : rule := fun rounds x =>
    let ideal := hedge m (INR (length rounds)) (fun a => so_far rounds (fun _ y => gain L y a)) in
    mix m x /\ total_variation m x ideal <= INR m * tolerance.

  Definition hedge_keeps_its_bound := forall L tolerance A y T b,
    is_play n y -> keeps_to (hedge_rule L tolerance) A y T -> (b < m)%nat ->
    paid_in_total m n (swapped L (fun _ => b)) A y T <=
    range L * (sqrt (INR T * ln (INR m)) + INR m * tolerance * INR T).

  (** * Blum–Mansour

      It picks among [d] choices. Each has a copy of Hedge, which is credited by that choice's share
      of the move. Following the copies' advice must leave the move nearly as it is. *)
  Definition nearly_stationary (d : nat) (gains : vector -> vector) (tolerance : R) : rule := fun rounds x =>
    let advice c := hedge d (so_far rounds (fun x _ => x c))
                      (fun other => so_far rounds (fun x y => x c * gains y other)) in
    let advised other := sum d (fun c => x c * advice c other) in
    mix d x /\ total_variation d x advised <= INR d * tolerance.

  Definition blum_mansour_rule (L : matrix) : R -> rule := nearly_stationary m (gain L).

  Definition blum_mansour_keeps_its_bound := forall L tolerance A y T swap,
    is_play n y -> keeps_to (blum_mansour_rule L tolerance) A y T -> all m (fun a => (swap a < m)%nat) ->
    paid_in_total m n (swapped L swap) A y T <=
    range L * (sqrt (INR m * (INR T + INR m) * ln (INR m)) + INR m * tolerance * INR T).

  (** * [BlackwellAbort]

      A half-space holds the profiles that pay at most its number by its matrix. *)
  Definition half_space : Type := matrix * R.
  Definition width (face : half_space) : R := Rmax (highest (fst face) - snd face) (snd face - lowest (fst face)).
  Definition menu_of (faces : list half_space) : menu :=
    fun p => profile m n p /\ Forall (fun face => pay m n (fst face) p <= snd face) faces.

  Section Blackwell.
    Variable faces : list half_space.
    Let K := length faces.

    (** How far a round is above the half-space number [h], in widths. It lies in [−1, 1]. *)
    Definition excess (h : nat) (x y : vector) : R :=
      let face := nth h faces (fun _ _ => 0, 0) in (pay m n (fst face) (times x y) - snd face) / width face.
    Definition holds_excess (weights : vector) (allowed : R) (x : vector) :=
      mix m x /\ all n (fun j => sum K (fun h => weights h * excess h x (pure j)) <= allowed).

    Definition blackwell_rule (tolerance : R) : rule := fun rounds =>
      let weights := hedge K (INR (length rounds)) (fun h => so_far rounds (fun x y => (1 + excess h x y) / 2)) in
      holds_excess weights ((INR m + 1) * tolerance).

    (** The code rounds the weights before it looks for an abort, so any weights will do here. *)
    Definition may_abort := exists weights, mix K weights /\ forall x, ~ holds_excess weights 0 x.

    Definition blackwell_keeps_its_bound := forall tolerance A y T face,
      is_play n y -> keeps_to (blackwell_rule tolerance) A y T -> In face faces ->
      paid_in_total m n (fst face) A y T - INR T * snd face <=
      width face * (2 * sqrt (INR T * ln (INR K)) + (INR m + 1) * tolerance * INR T).
  End Blackwell.

  (** With no tolerance a rule is strictest, and some algorithm keeps to it even then. *)
  Definition can_be_kept (allowed : rule) :=
    exists A, is_algorithm m A /\ forall y T, keeps_to allowed A y T.
End Game.

Definition classical_learners_keep_their_bounds : Prop := forall m n, (0 < m)%nat -> (0 < n)%nat ->
  hedge_keeps_its_bound m n /\ blum_mansour_keeps_its_bound m n /\
  forall L, can_be_kept m (hedge_rule m n L 0) /\ can_be_kept m (blum_mansour_rule m n L 0).

(** The paper's three points, for any half-spaces, and without the running time. Until it aborts, the
    play stays near each half-space. In each round it has a move or may abort, and an abort shows that
    the menu is invalid. Behind the signal and the schedule, each profile can be had with no abort. *)
Definition theorem_4_18 : Prop := forall m n faces, (0 < m)%nat -> (0 < n)%nat -> faces <> [] ->
  blackwell_keeps_its_bound m n faces /\
  (forall rounds, may_abort m n faces \/ exists x, blackwell_rule m n faces 0 rounds x) /\
  (may_abort m n faces -> ~ valid m n (menu_of m n faces)) /\
  (forall k profiles fallback, following_gets_the_profile m n k profiles fallback /\
     (fits m n k profiles -> all k (fun i => forall t, phase_of_follower n k profiles i t <> Broken))).
