(** The rules [cover] and [cell], for either simplex. *)

Require Import QArith List Bool.
From Menusmith Require Import Checker.Fractions Checker.Sparse Checker.Evidence.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

(** [V p] is the vertex v_p. The root is [indicator]. *)
Definition vertices := nat -> nat -> Q.

Definition is_edge (d p q : nat) : bool := below d p && below d q && negb (p =? q)%nat.

(** v_p is replaced by (v_p + v_q) / 2. *)
Definition halved (d : nat) (V : vertices) (p q : nat) : vertices :=
  let middle := stored d (fun c => (V p c + V q c) * (1 # 2)) in
  stored d (fun r => if (p =? r)%nat then middle else V r).

Definition no_answer : answer := {| answer_mix := []; answer_multipliers := [] |}.

Section Rules.
  (** An answer's table has [lines] lines, each with one entry for each of the [d] vertices. *)
  Variables (d lines : nat) (is_answer : answer -> bool) (table : answer -> nat -> nat -> Q).

  Definition cell_rule (V : vertices) (answers : list answer) : bool :=
    has_length d answers && forallb is_answer answers &&
    let tables := stored d (fun p => table (nth p answers no_answer)) in
    every lines (fun line =>
      let G := stored d (fun p => stored d (tables p line)) in
      let at_vertex p q := add_up d (fun c => V q c * G p c) in
      every d (fun q => every (S q) (fun p => at_vertex p q + at_vertex q p <=? 0))).

  Fixpoint cover_rule (V : vertices) (tree : cover) : bool :=
    match tree with
    | Split p q first second =>
        is_edge d p q && cover_rule (halved d V p q) first && cover_rule (halved d V q p) second
    | Cell answers => cell_rule V answers
    end.
End Rules.
