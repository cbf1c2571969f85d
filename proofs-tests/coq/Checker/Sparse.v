(** Sparse lists. The index may be of any type, so a pair list is one too. *)

Require Import QArith List Bool.
From Menusmith Require Import Checker.Fractions.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

Definition sparse (index : Type) := list (index * Q).

(** Σ weight · f(index). *)
Fixpoint weigh {A} (weights : sparse A) (f : A -> Q) : Q :=
  match weights with
  | [] => 0
  | (index, weight) :: others => weigh others f + weight * f index
  end.

Definition total {A} (weights : sparse A) : Q := weigh weights (fun _ => 1).
Definition weight_of (weights : sparse nat) (i : nat) : Q :=
  weigh weights (fun index => indicator index i).

Definition divided {A} (weights : sparse A) (divisor : Q) : sparse A :=
  map (fun entry => (fst entry, snd entry / divisor)) weights.
Definition distribution {A} (weights : sparse A) : sparse A := divided weights (total weights).

(** The entries whose index has the key [i]. *)
Definition having {A} (key : A -> nat) (i : nat) (weights : sparse A) : sparse A :=
  filter (fun entry => (key (fst entry) =? i)%nat) weights.

(** Rules [index] and [sign]. *)
Definition weighs_only {A} (allowed : A -> bool) (weights : sparse A) : bool :=
  forallb (fun entry => allowed (fst entry) && (0 <=? snd entry)) weights.
Definition mixes_only {A} (allowed : A -> bool) (weights : sparse A) : bool :=
  weighs_only allowed weights && (0 <? total weights).

Definition below (d i : nat) : bool := (i <? d)%nat.
Definition both_below (d e : nat) (pair : nat * nat) : bool := below d (fst pair) && below e (snd pair).
Definition among (items : list nat) (i : nat) : bool := existsb (Nat.eqb i) items.

Definition has_length {A} (d : nat) (items : list A) : bool := (length items =? d)%nat.
Definition is_empty {A} (items : list A) : bool := match items with [] => true | _ => false end.
