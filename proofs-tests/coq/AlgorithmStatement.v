(** What a certificate says of algorithms that play. This file has definitions only, and [Theorems.v]
    has the proofs. *)

Require Import QArith Reals List.
From Menusmith Require Import Statement.
From Menusmith Require Checker.Check.
Import ListNotations.
Open Scope R_scope.

(** An algorithm takes the opponent's earlier mixes to the learner's next one. It draws no lots, so
    an opponent loses nothing by choosing its whole play, a mix for each round, in advance. *)
Definition algorithm := list vector -> vector.
Definition play := nat -> vector.
Definition transcript (A : algorithm) (y : play) (t : nat) := (A (map y (seq 0 t)), y t).

(** This is the paper's CSP after [T] rounds. It unfolds to [average_play]. *)
Definition average_profile A y (T : nat) : matrix :=
  fun a j => sum T (fun t => let (x, z) := transcript A y t in times x z a j) / INR T.

(** The paper tells the learner the horizon, so it has a family of algorithms, one for each. What
    is ruled out below is ruled out for every family, and what is promised needs no horizon. *)
Definition family := nat -> algorithm.

(** However small the error, [P] holds at every long enough horizon. No limit has to exist. *)
Definition in_the_limit (P : R -> nat -> Prop) :=
  forall error, 0 < error -> exists start, forall T, (start < T)%nat -> P error T.

Section Game.
  Variables (m n k : nat) (L : matrix) (Rw : nat -> matrix) (W : list vector).

  Definition is_algorithm (A : algorithm) := forall history, mix m (A history).

  (** The entries past the last column are 0, or the opponent could signal in them for nothing. *)
  Definition is_play (y : play) := forall t, mix n (y t) /\ forall j, (n <= j)%nat -> y t j = 0.

  (** An algorithm offers a menu if each play stays within √(C / T) of it, and some play stays as near
      to each of its profiles. [approaches] and [allows] are those two halves without a rate. *)
  Definition offers A (M : menu) (C : R) :=
    let near y p T := INR T * squared_distance m n (average_profile A y T) p <= C in
    (forall y T, is_play y -> (0 < T)%nat -> exists p, M p /\ near y p T) /\
    (forall p, M p -> exists y, is_play y /\ forall T, (0 < T)%nat -> near y p T).
  Definition ends_near F y p error T := squared_distance m n (average_profile (F T) y T) p <= error.
  Definition approaches F (M : menu) :=
    in_the_limit (fun error T => forall y, is_play y -> exists p, M p /\ ends_near F y p error T).
  Definition allows F (M : menu) :=
    in_the_limit (fun error T => forall p, M p -> exists y, is_play y /\ ends_near F y p error T).

  (** Regret must vanish at one pace on all plays. Otherwise an algorithm could let the opponent name
      the last round, and put off all care for regret until after it. *)
  Definition regret_vanishes (F : family) := in_the_limit (fun error T => forall y, is_play y ->
    let p := average_profile (F T) y T in
    all m (fun b => pay m n (fun _ j => L b j) p <= pay m n L p + error)).
  Definition swap_regret_vanishes (F : family) := in_the_limit (fun error T => forall y, is_play y ->
    let p := average_profile (F T) y T in
    all m (fun a => all m (fun b => sum n (fun j => p a j * (L b j - L a j)) <= error))).
  Definition plays_in_class c (F : family) := (forall T, is_algorithm (F T)) /\
    (c <> General -> regret_vanishes F) /\ (c = Algorithm1 -> allows F (no_swap_regret_menu m n L)) /\
    (c = NoSwapRegret -> swap_regret_vanishes F).
  Definition plays_fixed_mix (F : family) := exists x, mix m x /\ forall T history, F T history = x.

  (** At the horizon [T], type [i] plays [ys T i], and no other play would pay it much more. *)
  Definition results (F : family) (ys : nat -> nat -> play) T : assignment :=
    fun i => average_profile (F T) (ys T i) T.
  Definition best_respond (U : nat -> matrix) F ys := in_the_limit (fun error T =>
    all k (fun i => is_play (ys T i) /\ forall y, is_play y ->
      pay m n (U i) (average_profile (F T) y T) <= pay m n (U i) (results F ys T i) + error)).

  (** Some best responses of the types [U] leave the learner [lower], so ties go its way. Under
      spite, so do all those of the true types. Against [U], nothing that competes beats [upper]. *)
  Definition earns_from (A : algorithm) U true_types (spite : option Q) lower :=
    let F := fun _ => A in
    let earns ys :=
      in_the_limit (fun error T => earns_at_least m n k Rw W (lower - error) (results F ys T)) in
    (exists ys, best_respond U F (fun _ => ys) /\ earns (fun _ => ys)) /\
    (spite <> None -> forall ys, best_respond true_types F ys -> earns ys).
  Definition attains (competes : family -> Prop) U true_types spite lower :=
    exists A : algorithm, competes (fun _ => A) /\ earns_from A U true_types spite lower.
  Definition never_beats (competes : family -> Prop) U upper :=
    forall F ys, competes F -> best_respond U F ys ->
      in_the_limit (fun error T => earns_at_most m n k Rw W (upper + error) (results F ys T)).
End Game.

(** A polytope is some algorithm's menu if and only if it is valid. Offering one takes two columns,
    to signal with. Other convex sets are left out, since picking their answers needs an axiom. *)
Definition theorem_2_1 : Prop := forall m n,
  ((2 <= n)%nat -> exists C, forall M, polytope m n M -> valid m n M ->
     exists A, is_algorithm m A /\ offers m n A M C) /\
  (forall M F, polytope m n M -> (forall T, is_algorithm m (F T)) -> approaches m n F M -> valid m n M).

(** Under spite, both bounds are for the changed types, as in [holds]. *)
Definition holds_in_play (g : game) (claimed : claim) : Prop :=
  let '(m, n, k) := (rows g, columns g, types g) in
  let U i := real (payoff g i) in
  let Rw i := real (reward g i) in
  let under spite := match spite with None => U | Some E => fun i a j => U i a j - Q2R E * Rw i a j end in
  let encloses competes (can_signal : Prop) o spite lower upper :=
    let W := map reals (weightings g o) in
    (can_signal -> attains m n k Rw W competes (under spite) U spite (Q2R lower)) /\
    never_beats m n k Rw W competes (under spite) (Q2R upper) in
  match claimed with
  | BestMenu c o spite lower upper _ =>
      encloses (plays_in_class m n (real (learner g)) c) (2 <= n)%nat o spite lower upper
  | BestMix o spite lower upper => encloses (plays_fixed_mix m) True o spite lower upper
  | ValidWithin _ _ | Invalid _ => True  (* A verdict is on a polytope, so [theorem_2_1] speaks for it. *)
  end.

Definition sound_in_play : Prop :=
  forall g claimed given, Checker.Check.check g claimed given = true -> holds_in_play g claimed.

(** * These statements are not empty *)

(** Against any family, each type has a play at each horizon that is nearly its best. Finding it takes
    excluded middle, and listing them takes countable choice. Both are premises, and no axioms.
    Against the algorithm of an accepted certificate, [attains] gives best responses without them. *)
Definition best_responses_exist : Prop :=
  (forall P : Prop, P \/ ~ P) ->
  (forall P : nat -> (nat -> play) -> Prop, (forall T, exists ys, P T ys) -> exists f, forall T, P T (f T)) ->
  forall m n k U F, (0 < n)%nat -> (forall T, is_algorithm m (F T)) -> exists ys, best_respond m n k U F ys.

(** One family is in all four classes of menus at once. *)
Definition classes_have_members : Prop := forall m n L, (0 < m)%nat -> (2 <= n)%nat ->
  (exists F, plays_fixed_mix m F) /\ (exists F, forall c, plays_in_class m n L c F).

(** On Table 1, a bound that is too high or too low is false in play, in each kind of claim. *)
Definition false_claims_do_not_hold_in_play := Forall (fun claimed => ~ holds_in_play table_1 claimed) [
  BestMenu NoRegret Expected None 7 8 true;
  BestMenu NoRegret Expected None 0 6 true;
  BestMenu NoSwapRegret Expected None 4 5 true;
  BestMenu NoSwapRegret Expected None 0 2 true;
  BestMix Expected None 8 9;
  BestMix Expected None 0 1
]%Q.
