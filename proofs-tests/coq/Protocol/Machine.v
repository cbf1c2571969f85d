(** The protocol of [src/learn/protocol.rs]. This file has definitions only. They are extracted, and
    the Rust code is tested against them. *)

Require Import ZArith.

(** A profile's cells that have weight, in row order. *)
Record weighted_cells := { size : nat; row : nat -> nat; column : nat -> nat; weight : nat -> Z }.

Fixpoint whole_sum (d : nat) (f : nat -> Z) : Z := match d with O => 0 | S d => whole_sum d f + f d end%Z.
Definition total (p : weighted_cells) : Z := whole_sum (size p) (weight p).

(** * The schedule

    [behind c] is how far the cell c is behind its share once the present round is counted, times the
    total. It starts at the weights, and the first of the cells that are furthest behind is played. *)

Fixpoint furthest (d : nat) (behind : nat -> Z) : nat :=
  match d with
  | O => O
  | S d => let best := furthest d behind in if (behind best <? behind d)%Z then d else best
  end.

Definition advance (p : weighted_cells) (behind : nat -> Z) (played : nat) (c : nat) : Z :=
  (behind c + weight p c - if (c =? played)%nat then total p else 0)%Z.

(** * The phases *)

Inductive phase := Signal (digits_left heard : nat) | Schedule (number : nat) (behind : nat -> Z) | Broken.

Section Protocol.
  Variables (n k : nat) (profiles : nat -> weighted_cells).

  (** σ = ⌈log_n k⌉, the least number with k ≤ n^σ. *)
  Fixpoint digits_from (tries digits : nat) : nat :=
    match tries with
    | O => digits
    | S tries => if k <=? n ^ digits then digits else digits_from tries (S digits)
    end.
  Definition digits : nat := digits_from k 0.

  Definition after_hearing (heard digits_left : nat) : phase :=
    match digits_left with
    | O => if heard <? k then Schedule heard (weight (profiles heard)) else Broken
    | S _ => Signal digits_left heard
    end.
  Definition opening : phase := after_hearing 0 digits.

  (** The learner's action, until the protocol is broken. *)
  Definition own_row (now : phase) : option nat :=
    match now with
    | Signal _ _ => Some (row (profiles 0) 0)
    | Schedule number behind => let p := profiles number in Some (row p (furthest (size p) behind))
    | Broken => None
    end.

  (** The action of an opponent who wants a profile. *)
  Definition following_column (wanted : nat) (now : phase) : nat :=
    match now with
    | Signal digits_left _ => (wanted / n ^ pred digits_left) mod n
    | Schedule number behind => let p := profiles number in column p (furthest (size p) behind)
    | Broken => 0
    end.

  (** The reply is [None] if it is not a pure move. *)
  Definition observe (now : phase) (reply : option nat) : phase :=
    match now, reply with
    | Signal digits_left heard, Some j => after_hearing (heard * n + j) (pred digits_left)
    | Schedule number behind, Some j =>
        let p := profiles number in
        let played := furthest (size p) behind in
        if j =? column p played then Schedule number (advance p behind played) else Broken
    | _, _ => Broken
    end.
End Protocol.
