(** The checker's arithmetic. Fractions are never reduced, since a gcd of long numerators would cost
    more than all the rest. *)

Require Import QArith List Bool.
Import ListNotations.

(** Over the least common denominator. Most terms of a sum share theirs. *)
Definition add (x y : Q) : Q :=
  if (QDen x =? QDen y)%Z then (Qnum x + Qnum y) # Qden x
  else
    let common := Z.gcd (QDen x) (QDen y) in
    let for_x := (QDen y / common)%Z in
    let for_y := (QDen x / common)%Z in
    (Qnum x * for_x + Qnum y * for_y) # Z.to_pos (QDen x * for_x).

Definition subtract (x y : Q) : Q := add x (- y).
Definition less (x y : Q) : bool := negb (Qle_bool y x).
Definition equal (x y : Q) : bool := Qle_bool x y && Qle_bool y x.

(** In the rules, [+] and [-] mean these, and not the library's, which multiply denominators. *)
Module Operators.
  Infix "+" := add : Q_scope.
  Infix "-" := subtract : Q_scope.
  Infix "<=?" := Qle_bool (at level 70) : Q_scope.
  Infix "<?" := less (at level 70) : Q_scope.
  Infix "=?" := equal (at level 70) : Q_scope.
End Operators.
Import Operators.

Fixpoint every (d : nat) (test : nat -> bool) : bool :=
  match d with O => true | S d => every d test && test d end.

Definition some (d : nat) (test : nat -> bool) : bool := negb (every d (fun i => negb (test i))).

Fixpoint add_up (d : nat) (f : nat -> Q) : Q :=
  match d with O => 0 | S d => add_up d f + f d end.

(** The largest value of [f] on a list, or 0 on an empty one. *)
Fixpoint maximum {A} (items : list A) (f : A -> Q) : Q :=
  match items with
  | [] => 0
  | [last] => f last
  | first :: others =>
      let value := f first in
      let rest := maximum others f in
      if value <=? rest then rest else value
  end.

Definition minimum {A} (items : list A) (f : A -> Q) : Q := - maximum items (fun item => - f item).

Definition indicator (i j : nat) : Q := if (i =? j)%nat then 1 else 0.

(** The function [f], with its first [d] values worked out once. *)
Definition stored {A} (d : nat) (f : nat -> A) : nat -> A :=
  let values := map f (seq 0 d) in
  fun i => match nth_error values i with Some value => value | None => f i end.
