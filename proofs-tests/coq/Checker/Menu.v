(** [menu]: the menu is valid. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Context Checker.Cover.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

(** The A of a piece's region. *)
Definition first_action (part : piece) : nat := hd O (actions part).

Section Rules.
  Variables (g : game) (c : class).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).

  Section Piece.
    Variables (cap : list Q) (part : piece).

    Definition class_rule : bool :=
      match c with
      | General => every m (among (actions part))
      | Algorithm1 => has_length 1 (actions part)
      | NoRegret | NoSwapRegret =>
          forallb (fun a => every n (fun j => learner g a j =? learner g (first_action part) j))
            (actions part)
      end.

    Definition answer_rule (given : answer) : bool :=
      mixes_only (among (actions part)) (answer_mix given) &&
      weighs_only (both_below k m) (answer_multipliers given) &&
      suits_class c (answer_multipliers given).

    (** G(i, j) = s_i Σ_a x_a (U_i(a, j) − c_i) + Σ_b λ_ib D_b(A, j). *)
    Definition table (given : answer) : nat -> nat -> Q :=
      stored k (fun i =>
        let s := entry (scales part) i in
        let c_i := entry cap i in
        let lambda := having fst i (answer_multipliers given) in
        stored n (fun j =>
          s * weigh (answer_mix given) (fun a => payoff g i a j - c_i) +
          weigh lambda (fun pair => lead g (snd pair) (first_action part) j))).

    Definition transposed (G : nat -> nat -> Q) (j i : nat) : Q := G i j.

    Definition proof_rule : bool :=
      match proof part with
      | Constant only =>
          answer_rule only &&
          let G := table only in every k (fun i => every n (fun j => G i j <=? 0))
      | OpponentCover tree => cover_rule n k answer_rule table indicator tree
      | TypeCover tree => cover_rule k n answer_rule (fun given => transposed (table given)) indicator tree
      end.

    Definition piece_rules : bool :=
      negb (is_empty (actions part)) && forallb (below m) (actions part) && class_rule &&
      has_length k (scales part) && every k (fun i => 0 <? entry (scales part) i) &&
      proof_rule.
  End Piece.

  Definition kept (menu : menu_proof) : list nat := flat_map actions (pieces menu).

  (** A list of m items that has every action has each of them once. *)
  Definition partition_rule (menu : menu_proof) : bool :=
    let named := kept menu ++ map action (dropped menu) in
    has_length m named && every m (among named).

  Definition dominance_rule (menu : menu_proof) (drop : dropped_action) : bool :=
    mixes_only (among (kept menu)) (better_mix drop) &&
    every n (fun j =>
      let behind := weigh (better_mix drop) (fun b => lead g b (action drop) j) in
      match c with Algorithm1 => behind <? 0 | _ => behind <=? 0 end).

  Definition menu_rules (menu : menu_proof) : bool :=
    has_length k (caps menu) && partition_rule menu &&
    forallb (dominance_rule menu) (dropped menu) &&
    forallb (piece_rules (caps menu)) (pieces menu).

  (** [paid i] is U_i(φ_i). *)
  Definition ceiling_rule (paid : nat -> Q) (given : ceiling) : bool :=
    let lambda := ceiling_multipliers given in
    let swaps := swap_multipliers given in
    below k (owner given) && (0 <? scale given) &&
    weighs_only (below m) lambda && suits_class c lambda &&
    weighs_only (both_below m m) swaps && suits_swaps c swaps &&
    let limit := scale given * paid (owner given) in
    every m (fun a => every n (fun j =>
      scale given * payoff g (owner given) a j + weigh lambda (fun b => lead g b a j) +
      weigh swaps (fun swap => swap_lead g swap a j) <=? limit)).

  Definition cap_rules (paid : nat -> Q) (menu : menu_proof) : bool :=
    forallb (ceiling_rule paid) (ceilings menu) &&
    every k (fun i => among (map owner (ceilings menu)) i || (entry (caps menu) i <=? paid i)).
End Rules.
