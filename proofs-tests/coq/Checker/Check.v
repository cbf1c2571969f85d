(** The checking function, to be read beside [docs/certificates.md]. *)

Require Import QArith List Bool.
From Menusmith Require Import Statement Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Assignment Checker.Menu Checker.Bound Checker.Fixed.
Import Operators.
Local Open Scope Q_scope.

Definition prior_rule (k : nat) (w : nat -> Q) : bool :=
  every k (fun i => 0 <=? w i) && (add_up k w =? 1).

Definition game_rules (g : game) : bool :=
  below (rows g) 0 && below (columns g) 0 && prior_rule (types g) (prior g).

Definition objective_rules (g : game) (o : objective) : bool :=
  match o with Priors priors => forallb (has_length (types g)) priors | _ => true end &&
  forallb (prior_rule (types g)) (weightings g o).

Definition spite_rule (spite : option Q) : bool :=
  match spite with None => true | Some E => 0 <? E end.

(** Each U_i is replaced by U_i − E·R_i. *)
Definition under (spite : option Q) (g : game) : game := {|
  rows := rows g;
  columns := columns g;
  types := types g;
  learner := learner g;
  payoff :=
    match spite with
    | None => payoff g
    | Some E => fun i a j => payoff g i a j - E * reward g i a j
    end;
  reward := reward g;
  prior := prior g;
|}.

Definition best_menu_rules (g : game) (c : class) (W : list (nat -> Q)) (lower upper : Q)
    (playable : bool) (assigned : profiles) (menu : menu_proof) (dual : bound) : bool :=
  let phi := stored (types g) (profile_of assigned) in
  let paid i := value (payoff g i) (phi i) in
  weights_rule (types g) assigned &&
  assignment_rules g c phi W lower && (negb playable || is_playable g c phi W lower) &&
  menu_rules g c menu && cap_rules g c paid menu &&
  bound_rules g c (pieces menu) W dual upper.

Definition validity_rules (g : game) (cap : list Q) (slack : Q) (menu : menu_proof) : bool :=
  has_length (types g) cap && (0 <=? slack) && is_empty (ceilings menu) &&
  menu_rules g General menu &&
  every (types g) (fun i => entry (caps menu) i <=? entry cap i + slack).

Definition check (g : game) (claimed : claim) (given : evidence) : bool :=
  game_rules g &&
  match claimed, given with
  | BestMenu c o spite lower upper playable, OfMenu assigned menu dual =>
      objective_rules g o && spite_rule spite &&
      best_menu_rules (under spite g) c (weightings g o) lower upper playable assigned menu dual
  | BestMix o spite lower upper, OfMix commitment responses tree =>
      objective_rules g o && spite_rule spite &&
      commitment_rules (under spite g) (weightings g o) lower commitment responses &&
      search_rule (under spite g) (weightings g o) upper indicator (fun _ _ => true) tree
  | ValidWithin cap slack, OfValidity menu => validity_rules g cap slack menu
  | Invalid cap, OfInvalidity h y => has_length (types g) cap && witness_rule g cap h y
  | _, _ => false
  end.
