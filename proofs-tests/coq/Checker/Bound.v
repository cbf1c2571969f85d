(** [bound]: nothing beats upper. And [witness], which is a cut of its own. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Context Checker.Menu.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

Section Rules.
  Variables (g : game) (c : class).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).

  (** f = min over the actions a of Σ_i h_i U_i(a, y). *)
  Definition floor (answers : list nat) (h y : sparse nat) : Q :=
    let y := distribution y in
    minimum answers (fun a => weigh h (fun i => weigh y (payoff g i a))).

  Definition witness_rule (cap : list Q) (h y : sparse nat) : bool :=
    mixes_only (below k) h && mixes_only (below n) y &&
    (weigh h (entry cap) <? floor (seq 0 m) h y).

  (** D_b(A, y), but for a positive factor. *)
  Definition lead_against (part : piece) (y : sparse nat) (b : nat) : Q :=
    weigh y (lead g b (first_action part)).

  Definition region_rule (part : piece) (y : sparse nat) : bool :=
    is_general c || every m (fun b => 0 <=? lead_against part y b).

  Definition interior_rule (part : piece) (inside : option (sparse nat)) : bool :=
    match c, inside with
    | (NoRegret | NoSwapRegret), Some z =>
        mixes_only (below n) z &&
        every m (fun b => among (actions part) b || (0 <? lead_against part z b))
    | (NoRegret | NoSwapRegret), None | _, Some _ => false
    | _, None => true
    end.

  Variable parts : list piece.

  Definition cut_rules (given : cut) : bool :=
    match nth_error parts (cut_piece given) with
    | None => false
    | Some part =>
        mixes_only (below k) (cut_h given) && mixes_only (below n) (cut_y given) &&
        region_rule part (cut_y given) && interior_rule part (interior given)
    end.

  Definition cut_floor (given : cut) : Q :=
    floor (nth (cut_piece given) (map actions parts) []) (cut_h given) (cut_y given).

  Variables (W : list (nat -> Q)) (dual : bound).

  (** Σ_u μ_tu + Σ_cuts κ h_t. *)
  Definition own_factor (t : nat) : Q :=
    total (having fst t (incentives dual)) +
    weigh (cuts dual) (fun given => weight_of (cut_h given) t).

  (** The largest cell of F_t = ω_t R_t + (Σ_u μ_tu + Σ_cuts κ h_t) U_t − Σ_i μ_it U_i + Σ_b ρ_tb D_b,
      with Σ_b ρ_tab D_b added in each row a. *)
  Definition peak (t : nat) : Q :=
    let omega_t := omega W (shares dual) t in
    let own := own_factor t in
    let mu := having snd t (incentives dual) in
    let rho := having fst t (regrets dual) in
    let swaps := having fst t (swap_regrets dual) in
    maximum (seq 0 m) (fun a => maximum (seq 0 n) (fun j =>
      own * payoff g t a j - weigh mu (fun pair => payoff g (fst pair) a j) +
      weigh rho (fun pair => lead g (snd pair) a j) +
      weigh swaps (fun triple => swap_lead g (snd triple) a j) + omega_t * reward g t a j)).

  Definition names_a_swap (triple : nat * (nat * nat)) : bool :=
    below k (fst triple) && both_below m m (snd triple).

  Definition bound_rules (upper : Q) : bool :=
    mixes_only (below (length W)) (shares dual) &&
    weighs_only (both_below k k) (incentives dual) &&
    weighs_only (both_below k m) (regrets dual) && suits_class c (regrets dual) &&
    weighs_only names_a_swap (swap_regrets dual) && suits_swaps c (swap_regrets dual) &&
    weighs_only cut_rules (cuts dual) &&
    (add_up k peak - weigh (cuts dual) cut_floor <=? total (shares dual) * upper).
End Rules.
