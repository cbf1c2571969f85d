(** Everything that is proved, and every definition that it uses. [Theorems.v] has the proofs.

    An index past its range is never looked at, so a vector is a function on all of [nat]. *)

Require Import QArith Reals List.
Import ListNotations.
Open Scope R_scope.

Definition vector := nat -> R.
Definition matrix := nat -> nat -> R.
Definition all (d : nat) (P : nat -> Prop) := forall i, (i < d)%nat -> P i.
Fixpoint sum (d : nat) (f : vector) : R := match d with O => 0 | S d => sum d f + f d end.

Definition mix d (x : vector) := all d (fun i => 0 <= x i) /\ sum d x = 1.
Definition pure (i : nat) : vector := fun j => if (i =? j)%nat then 1 else 0.
Definition times (x y : vector) : matrix := fun a j => x a * y j.

Definition menu := matrix -> Prop.
Definition assignment := nat -> matrix.
Inductive class := General | NoRegret | Algorithm1 | NoSwapRegret.

(** * Menus

    The learner has [m] actions and the opponent [n]. Regret is measured on [L]. Each of the [k]
    types [i] is paid by [U i], and against it the learner earns by [Rw i]. *)
Section Game.
  Variables (m n k : nat) (L : matrix) (U Rw : nat -> matrix).

  Definition pay (A p : matrix) := sum m (fun a => sum n (fun j => p a j * A a j)).
  Definition profile (p : matrix) :=
    all m (fun a => all n (fun j => 0 <= p a j)) /\ pay (fun _ _ => 1) p = 1.
  Definition no_regret p := all m (fun b => pay (fun _ j => L b j) p <= pay L p).
  Definition no_swap_regret (p : matrix) :=
    all m (fun a => all m (fun b => 0 <= sum n (fun j => p a j * (L a j - L b j)))).
  Definition no_swap_regret_menu : menu := fun p => profile p /\ no_swap_regret p.

  (** The condition of Theorem 2.1. An upper bound holds for every such set, even one that is not
      closed or convex, while the menu that reaches a lower bound is always a polytope. *)
  Definition valid (M : menu) :=
    (forall p, M p -> profile p) /\ forall y, mix n y -> exists x, mix m x /\ M (times x y).
  Definition polytope (M : menu) := exists faces : list (matrix * R),
    forall p, M p <-> profile p /\ Forall (fun face => pay (fst face) p <= snd face) faces.
  Definition of_class c (M : menu) :=
    (c <> General -> forall p, M p -> no_regret p) /\
    (c = Algorithm1 -> forall p, no_swap_regret_menu p -> M p) /\
    (c = NoSwapRegret -> forall p, M p -> no_swap_regret p).

  Definition favourites (M : menu) (phi : assignment) :=
    all k (fun i => M (phi i) /\ forall p, M p -> pay (U i) p <= pay (U i) (phi i)).
  Definition outcome c M phi := valid M /\ of_class c M /\ favourites M phi.

  (** The objective is the least worth over the weightings [W]. *)
  Definition worth (phi : assignment) (w : vector) := sum k (fun i => w i * pay (Rw i) (phi i)).
  Definition earns_at_least W lower phi := Forall (fun w => lower <= worth phi w) W.
  Definition earns_at_most W upper phi := Exists (fun w => worth phi w <= upper) W.

  (** The opponent has actions to signal with, or one profile does for all types. *)
  Definition can_be_offered (M : menu) W lower :=
    (2 <= n)%nat \/ exists p, M p /\ earns_at_least W lower (fun _ => p).

  (** Let each type pick anything at all, so long as it gets within [loss] of its own profile. *)
  Definition guarantees (M : menu) (phi : assignment) W lower spite := forall loss picks,
    all k (fun i => M (picks i) /\ pay (U i) (phi i) - loss <= pay (U i) (picks i)) ->
    earns_at_least W (lower - loss / spite) picks.

  (** The class [fixed]: the learner plays [x], and each type a best response. *)
  Definition fixed_menu (x : vector) : menu := fun p => exists y, mix n y /\ p = times x y.
  Definition responding x (responses : nat -> nat) : assignment :=
    fun i => times x (pure (responses i)).
  Definition fixed_outcome x responses := mix m x /\ all k (fun i =>
    (responses i < n)%nat /\
    all n (fun l => pay (U i) (times x (pure l)) <= pay (U i) (responding x responses i))).

  Definition capped (caps : vector) : menu :=
    fun p => profile p /\ all k (fun i => pay (U i) p <= caps i).

  (** ** The paper's lemmas. Its C(Φ) is [candidate], and its S is [in_S]. *)
  Definition candidate (phi : assignment) := capped (fun i => pay (U i) (phi i)).
  Definition in_S phi := all k (fun i => profile (phi i)) /\ valid (candidate phi).

  Definition lemma_4_2 := forall phi,
    ((exists M, valid M /\ favourites M phi) <->
     all k (fun i => candidate phi (phi i)) /\ valid (candidate phi)) /\
    (all k (fun i => candidate phi (phi i)) -> favourites (candidate phi) phi).

  Definition lemma_4_3 := forall phi psi t, in_S phi -> in_S psi -> 0 <= t <= 1 ->
    in_S (fun i a j => t * phi i a j + (1 - t) * psi i a j).

  (** Without its running time. *)
  Definition lemma_4_10 := forall phi y, mix n y ->
    (forall x, mix m x -> ~ candidate phi (times x y)) ->
    exists h, all k (fun i => 0 <= h i) /\ forall psi, in_S psi ->
      sum k (fun i => h i * pay (U i) (phi i)) < sum k (fun i => h i * pay (U i) (psi i)).

  (** ** Approachability. The learner sees the opponent's earlier mixes, and not the present one.
      After [T] rounds, the average play is within Euclidean distance √(2 / T) of the menu. *)
  Definition average_play (learner : list vector -> vector) (y : nat -> vector) T : matrix :=
    fun a j => sum T (fun t => learner (map y (seq 0 t)) a * y t j) / INR T.
  Definition squared_distance (p q : matrix) :=
    sum m (fun a => sum n (fun j => (p a j - q a j) ^ 2)).

  Definition approachability := forall M, (0 < n)%nat -> polytope M -> valid M ->
    exists learner, (forall history, mix m (learner history)) /\
      forall y T, all T (fun t => mix n (y t)) -> (0 < T)%nat ->
        exists p, M p /\ squared_distance (average_play learner y T) p <= 2 / INR T.
End Game.

(** * What a certificate claims. Its numbers are rational; mixes and menus range over the reals. *)

Record game := {
  rows : nat;
  columns : nat;
  types : nat;
  learner : nat -> nat -> Q;
  payoff : nat -> nat -> nat -> Q;
  reward : nat -> nat -> nat -> Q;
  prior : nat -> Q;
}.
Inductive objective := Expected | Maximin | Priors (priors : list (list Q)).
Inductive claim :=
  | BestMenu (c : class) (o : objective) (spite : option Q) (lower upper : Q) (playable : bool)
  | BestMix (o : objective) (spite : option Q) (lower upper : Q)
  | ValidWithin (caps : list Q) (slack : Q)  (* The verdict [valid] has a slack of 0. *)
  | Invalid (caps : list Q).

Definition entry (numbers : list Q) (i : nat) : Q := nth i numbers 0%Q.
Definition reals (v : nat -> Q) : vector := fun i => Q2R (v i).
Definition real (A : nat -> nat -> Q) : matrix := fun a j => Q2R (A a j).

Definition weightings (g : game) (o : objective) : list (nat -> Q) :=
  match o with
  | Expected => [prior g]
  | Maximin => map (fun i t => if (i =? t)%nat then 1%Q else 0%Q) (seq 0 (types g))
  | Priors priors => map entry priors
  end.

Definition holds (g : game) (claimed : claim) : Prop :=
  let m := rows g in
  let n := columns g in
  let k := types g in
  let L := real (learner g) in
  let U i := real (payoff g i) in
  let Rw i := real (reward g i) in
  let W o := map reals (weightings g o) in
  let under spite := match spite with None => U | Some E => fun i a j => U i a j - Q2R E * Rw i a j end in
  let keeps_guarantee spite M phi o lower :=
    forall E, spite = Some E -> guarantees m n k U Rw M phi (W o) (Q2R lower) (Q2R E) in

  match claimed with
  | BestMenu c o spite lower upper playable =>
      (exists M phi,
         polytope m n M /\ outcome m n k L (under spite) c M phi /\
         earns_at_least m n k Rw (W o) (Q2R lower) phi /\
         (playable = true -> can_be_offered m n k Rw M (W o) (Q2R lower)) /\
         keeps_guarantee spite M phi o lower) /\
      (forall M phi, outcome m n k L (under spite) c M phi ->
         earns_at_most m n k Rw (W o) (Q2R upper) phi)
  | BestMix o spite lower upper =>
      (exists x responses,
         fixed_outcome m n k (under spite) x responses /\
         earns_at_least m n k Rw (W o) (Q2R lower) (responding x responses) /\
         keeps_guarantee spite (fixed_menu n x) (responding x responses) o lower) /\
      (forall x responses, fixed_outcome m n k (under spite) x responses ->
         earns_at_most m n k Rw (W o) (Q2R upper) (responding x responses))
  | ValidWithin caps slack => valid m n (capped m n k U (fun i => Q2R (entry caps i) + Q2R slack))
  | Invalid caps => ~ valid m n (capped m n k U (reals (entry caps)))
  end.

Definition sound {evidence : Type} (check : game -> claim -> evidence -> bool) :=
  forall g claimed given, check g claimed given = true -> holds g claimed.

(** * Two games with one type *)

Definition one_type (L U : list (list Q)) : game := {|
  rows := length L;
  columns := length (hd [] L);
  types := 1;
  learner a := entry (nth a L []);
  payoff _ a := entry (nth a U []);
  reward _ a := entry (nth a L []);
  prior _ := 1%Q;
|}.
Definition optimum_is g c value := holds g (BestMenu c Expected None value value true).

(** The paper's Table 1, with ε = 1/10. *)
Definition table_1 := one_type [[0; 3]; [71 # 10; 21 # 10]; [7; 1]]%Q [[0; 1]; [0; 1]; [3; 0]]%Q.
Definition theorem_3_3 :=
  let L := real (learner table_1) in
  let picks := favourites 3 2 1 (fun i => real (payoff table_1 i)) (no_swap_regret_menu 3 2 L) in
  optimum_is table_1 NoRegret (969 # 140) /\ optimum_is table_1 Algorithm1 (969 # 140) /\
  (exists phi, picks phi) /\ (forall phi, picks phi -> pay 3 2 L (phi O) = 3).

Definition tie := one_type [[-1; -1]; [1; -1]]%Q [[0; 1]; [0; -1]]%Q.
Definition algorithm_1_is_not_optimal := optimum_is tie Algorithm1 (-1) /\ optimum_is tie NoRegret 1.

(** The best algorithm without swap regret earns 3 on Table 1, as M_NSR does. With a tie it can do
    better than M_NSR, and in this game it earns the largest payoff. *)
Definition swap_tie := one_type [[0; 0]; [0; 1]]%Q [[1; 0]; [0; 0]]%Q.
Definition best_without_swap_regret :=
  optimum_is table_1 NoSwapRegret 3 /\ optimum_is swap_tie NoSwapRegret 1.

(** [holds] is not empty: it denies a false claim of each kind, and on each side. *)
Definition false_claims_do_not_hold := Forall (fun claimed => ~ holds table_1 claimed) [
  BestMenu NoRegret Expected None 7 8 false;
  BestMenu NoRegret Expected None 0 6 false;
  BestMix Expected None 8 9;
  BestMix Expected None 0 1;
  ValidWithin [0] (1 # 2);
  Invalid [1]
]%Q.
