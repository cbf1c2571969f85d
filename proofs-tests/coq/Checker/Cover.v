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

(** Tests each multiset of [size] members below [d]. *)
Fixpoint every_multiset (size d : nat) (test : list nat -> bool) : bool :=
  match size with
  | O => test []
  | S size => every d (fun p => every_multiset size (S p) (fun others => test (p :: others)))
  end.

(** The function [f], with its values on those multisets worked out once. *)
Fixpoint stored_by_multiset {A} (size d : nat) (f : list nat -> A) : list nat -> A :=
  match size with
  | O => let value := f [] in fun members => match members with [] => value | _ => f members end
  | S size =>
      let by_largest := stored d (fun p => stored_by_multiset size (S p) (fun others => f (p :: others))) in
      fun members => match members with [] => f [] | p :: others => by_largest p others end
  end.

(** The sum over the members v of B, repeats included, of G (B − v) v. *)
Fixpoint each_against_the_rest (G : list nat -> nat -> Q) (B : list nat) : Q :=
  match B with
  | [] => 0
  | p :: others => G others p + each_against_the_rest (fun rest => G (p :: rest)) others
  end.

(** The coordinates below [d] that are not 0, since most vertices have few. *)
Fixpoint coordinates (d : nat) (v : nat -> Q) : sparse nat :=
  match d with
  | O => []
  | S c => if v c =? 0 then coordinates c v else (c, v c) :: coordinates c v
  end.

Section Rules.
  (** An answer's table has [lines] lines, each with one entry for each of the [d] vertices. *)
  Variables (d lines : nat) (is_answer : answer -> bool) (table : answer -> nat -> nat -> Q).

  Definition cell_rule (V : vertices) (degree : nat) (answers : list nat -> answer) : bool :=
    every_multiset degree d (fun A => is_answer (answers A)) &&
    let tables := stored_by_multiset degree d (fun A => table (answers A)) in
    let points := stored d (fun p => coordinates d (V p)) in
    every_multiset (S degree) d (fun B => every lines (fun line =>
      each_against_the_rest (fun A p => weigh (points p) (tables A line)) B <=? 0)).

  Fixpoint cover_rule (V : vertices) (tree : cover) : bool :=
    match tree with
    | Split p q first second =>
        is_edge d p q && cover_rule (halved d V p q) first && cover_rule (halved d V q p) second
    | Cell degree answers => cell_rule V degree answers
    end.
End Rules.
