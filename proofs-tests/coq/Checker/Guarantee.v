(** The bounds that the learner of a certificate keeps, and the rule [guaranteed]. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Protocol.Machine Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Context Checker.Assignment Checker.Check Checker.Costs Checker.Learner.
Import ListNotations.
Import Operators.
Local Open Scope Q_scope.

Definition count (d : nat) : Q := Z.of_nat d # 1.
Definition larger (x y : Q) : Q := if x <=? y then y else x.
Definition smaller (x y : Q) : Q := if x <=? y then x else y.

Definition highest_entry (g : game) (A : nat -> nat -> Q) : Q :=
  maximum (seq 0 (rows g)) (fun a => maximum (seq 0 (columns g)) (A a)).
Definition lowest_entry (g : game) (A : nat -> nat -> Q) : Q := - highest_entry g (fun a j => - A a j).
Definition range_of (g : game) (A : nat -> nat -> Q) : Q := highest_entry g A - lowest_entry g A.

(** All of these are totals but [cap] and [by_following]. The last two take a type and any payoffs. *)
Record bounds := {
  fallback_rate : rate;
  regret : option allowance;
  swap_regret : option allowance;
  cap : nat -> Q;
  above_cap : nat -> allowance;
  by_following : nat -> (nat -> nat -> Q) -> Q;
  shortfall : nat -> (nat -> nat -> Q) -> Q;
}.

(** Here the types of [g] are the spiteful ones. *)
Section Menu.
  Variables (g : game) (c : class) (assigned : profiles) (menu : menu_proof).
  Notation m := (rows g).
  Notation k := (types g).

  (** Σ_b λ_ib / (s_i Σ_a x_a). *)
  Definition gain_in_piece (i : nat) (part : piece) : Q :=
    let only := constant_answer part in
    total (having fst i (answer_multipliers only)) / (entry (scales part) i * total (answer_mix only)).

  (** (Σ_b λ_b + max_a Σ_b λ_ab) / s. *)
  Definition gain_at_ceiling (given : ceiling) : Q :=
    (total (ceiling_multipliers given) +
     maximum (seq 0 m) (fun a => total (having fst a (swap_multipliers given)))) / scale given.

  (** Λ_i. Of several ceilings for one type, the last counts. *)
  Definition gain_per_regret (i : nat) : Q :=
    match find (fun given => owner given =? i)%nat (rev (ceilings menu)) with
    | Some given => gain_at_ceiling given
    | None => maximum (pieces menu) (gain_in_piece i)
    end.

  Definition faces_of_class : Q :=
    match c with General => 0 | NoRegret | Algorithm1 => count m | NoSwapRegret => count m * (count m - 1) end.

  Definition menu_bounds : bounds :=
    let sigma := count (digits (columns g) (choices g)) in
    let s := count (list_max (map (fun t => size (assigned_cells g assigned t)) (seq 0 k))) in
    let r := range_of g (learner g) in
    let by_pieces := has_constant_answers menu in
    let taken := taken g assigned in

    (* r (σ + 1 + 2s), and then B, A or m A. *)
    let regret := {|
      once := r * (sigma + 1 + 2 * s);
      factor := if negb by_pieces && forbids_swaps c then count m * r else r;
    |} in
    let cap i := value (payoff g i) (profile_of assigned i) in
    let by_following i A := value A (profile_of assigned (taken i)) in
    {|
      fallback_rate :=
        if by_pieces then blum_mansour_rate (count (length (pieces menu)))
        else blackwell_rate (count m) (count k + faces_of_class);
      regret := if is_general c then None else Some regret;
      swap_regret := if forbids_swaps c then Some regret else None;
      cap := cap;

      (* P_i = (σ + 1)(max − c_i) + (s − 1) r_i, and then Λ_i B or w_i A. *)
      above_cap i :=
        let above := highest_entry g (payoff g i) - cap i in
        {|
          once := (sigma + 1) * above + (s - 1) * range_of g (payoff g i);
          factor := if by_pieces then gain_per_regret i * r else larger above (cap i - lowest_entry g (payoff g i));
        |};
      by_following := by_following;

      (* f_i = σ (A(φ_i) − min A) + Σ over the cells of φ_i of (the best of them − this one). *)
      shortfall i A :=
        let p := assigned_cells g assigned (taken i) in
        let paid cell := A (row p cell) (column p cell) in
        let best := maximum (seq 0 (size p)) paid in
        sigma * (by_following i A - lowest_entry g A) + add_up (size p) (fun cell => best - paid cell);
    |}.
End Menu.

(** Every round of a fixed mix is in its menu, so nothing is allowed above a cap. *)
Definition mix_bounds (g : game) (commitment : sparse nat) (responses : list nat) : bounds :=
  let by_following i (A : nat -> nat -> Q) := weigh (distribution commitment) (fun a => A a (nth i responses O)) in
  {|
    fallback_rate := no_cost;
    regret := None;
    swap_regret := None;
    cap i := by_following i (payoff g i);
    above_cap _ := {| once := 0; factor := 0 |};
    by_following := by_following;
    shortfall _ _ := 0;
  |}.

(** What [play] prints, as averages. Here the types of [g] are the true ones. *)
Section PerRound.
  Variables (g : game) (spite : option Q) (b : bounds) (horizon : option positive).

  Definition most_regret (allowed : option allowance) : option Q :=
    option_map (allowed_per_round horizon (fallback_rate b)) allowed.

  (** By the payoffs U_i − E R_i. *)
  Definition most_paid (i : nat) : Q :=
    smaller (cap b i + allowed_per_round horizon (fallback_rate b) (above_cap b i))
      (highest_entry g (payoff (under spite g) i)).

  Definition most_earned (i : nat) : Q :=
    match spite with
    | None => most_paid i
    | Some E => smaller (most_paid i + E * highest_entry g (reward g i)) (highest_entry g (payoff g i))
    end.

  (** R_i = (U_i − (U_i − E R_i)) / E. An opponent with one column can only follow. *)
  Definition least_earned (E slack : Q) (i : nat) : Q :=
    let following A := by_following b i A - per_round horizon (shortfall b i A) in
    larger (lowest_entry g (reward g i))
      (if can_signal g then (following (payoff g i) - slack - most_paid i) / E else following (reward g i)).
End PerRound.

Record guarantee := { horizon : option positive; opponent_slack : Q; guaranteed : Q }.

Definition guaranteed_rule (g : game) (o : objective) (spite : option Q) (b : bounds) (claimed : guarantee) : bool :=
  match spite with
  | None => false
  | Some E =>
      (0 <=? opponent_slack claimed) &&
      reaches g (weightings g o) (guaranteed claimed) (least_earned g spite b (horizon claimed) E (opponent_slack claimed))
  end.

Definition bounds_of (g : game) (claimed : claim) (given : evidence) : option bounds :=
  match claimed, given with
  | BestMenu c _ spite _ _ _, OfMenu assigned menu _ => Some (menu_bounds (under spite g) c assigned menu)
  | BestMix _ spite _ _, OfMix commitment responses _ => Some (mix_bounds (under spite g) commitment responses)
  | _, _ => None
  end.

(** A certificate with a guarantee must pass this, as well as [check]. *)
Definition check_guarantee (g : game) (claimed : claim) (given : evidence) (promised : guarantee) : bool :=
  match claimed, bounds_of g claimed given with
  | (BestMenu _ o spite _ _ _ | BestMix o spite _ _), Some b => guaranteed_rule g o spite b promised
  | _, _ => false
  end.
