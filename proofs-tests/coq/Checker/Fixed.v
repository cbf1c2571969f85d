(** The class [fixed]. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Context Checker.Cover.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

(** Whether a case lists a column for a type. *)
Definition listing := nat -> nat -> bool.

Definition with_only (listed : listing) (i j : nat) : listing :=
  fun t l => (negb (i =? t)%nat || (j =? l)%nat) && listed t l.
Definition without (listed : listing) (i j : nat) : listing :=
  fun t l => negb ((i =? t)%nat && (j =? l)%nat) && listed t l.

Section Rules.
  Variables (g : game) (W : list (nat -> Q)).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).

  Definition commitment_rules (lower : Q) (weights : sparse nat) (responses : list nat) : bool :=
    let x := distribution weights in
    let against A j := weigh x (fun a => A a j) in
    let response i := nth i responses O in
    mixes_only (below m) weights && has_length k responses &&
    every k (fun i =>
      below n (response i) &&
      let own := against (payoff g i) (response i) in
      every n (fun l => against (payoff g i) l <=? own)) &&
    reaches g W lower (fun i => against (reward g i) (response i)).

  (** A(v_p, j), by column and then by vertex. *)
  Definition at_vertices (V : vertices) (A : nat -> nat -> Q) : nat -> nat -> Q :=
    stored n (fun j => stored m (fun p => add_up m (fun a => V p a * A a j))).

  Definition allowed (V : vertices) (listed : listing) (i : nat) : list nat :=
    let paid := at_vertices V (payoff g i) in
    let is_beaten j := some n (fun l => every m (fun p => paid j p <? paid l p)) in
    filter (fun j => listed i j && negb (is_beaten j)) (seq 0 n).

  Section Leaf.
    Variables (V : vertices) (sigma : sparse nat) (mu : sparse (nat * (nat * nat))).

    (** ω_i R_i(v, j) + Σ_l μ_ijl (U_i(v, j) − U_i(v, l)), as a linear function of v. *)
    Definition bracket (i j : nat) : nat -> Q :=
      let omega_i := omega W sigma i in
      let mu_ij := having (fun index => fst (snd index)) j (having fst i mu) in
      stored m (fun a =>
        omega_i * reward g i a j +
        weigh mu_ij (fun index => payoff g i a j - payoff g i a (snd (snd index)))).

    Definition leaf_rule (upper : Q) (listed : listing) : bool :=
      mixes_only (below (length W)) sigma &&
      weighs_only (fun index => below k (fst index) && both_below n n (snd index)) mu &&
      let brackets := stored k (fun i => map (bracket i) (allowed V listed i)) in
      some k (fun i => is_empty (brackets i)) ||
      every m (fun p =>
        let at_vertex f := add_up m (fun a => V p a * f a) in
        add_up k (fun i => maximum (brackets i) at_vertex) <=? total sigma * upper).
  End Leaf.

  Fixpoint search_rule (upper : Q) (V : vertices) (listed : listing) (tree : search) : bool :=
    match tree with
    | Halve p q first second =>
        is_edge m p q &&
        search_rule upper (halved m V p q) listed first &&
        search_rule upper (halved m V q p) listed second
    | Response i j first second =>
        both_below k n (i, j) &&
        search_rule upper V (with_only listed i j) first &&
        search_rule upper V (without listed i j) second
    | Leaf sigma mu => leaf_rule V sigma mu upper listed
    end.
End Rules.
