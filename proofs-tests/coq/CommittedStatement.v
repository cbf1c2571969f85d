(** The learner that is built from an accepted certificate, and all that it promises. This file has
    definitions only, and [Theorems.v] has the proof. [Checker/Learner.v] reads the learner's parts
    from the certificate, and [Checker/Guarantee.v] works out the numbers that [play] prints. *)

Require Import QArith Reals List.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement LearnerStatement
  Checker.Sparse Checker.Evidence Checker.Assignment Checker.Menu Checker.Check Checker.Costs Checker.Learner
  Checker.Guarantee.
Import ListNotations.
Open Scope R_scope.

(** * The learner

    All of it is exact but one part, which weighs experts in floating point. That part is any algorithm
    with [weighed] actions that keeps to [weighing], within a tolerance. *)
Record described := {
  weighed : nat;
  weighing : R -> rule;
  learner_around : algorithm -> algorithm;
  follower : nat -> play;
}.

Definition as_mix (weights : sparse nat) : vector := reals (weight_of (distribution weights)).

(** Here the types of [g] are the spiteful ones. *)
Section Menu.
  Variables (g : game) (c : class) (assigned : profiles) (menu : menu_proof).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation L := (real (learner g)).

  Definition behind_protocol (d : nat) (allowed : R -> rule) (fallback : algorithm -> algorithm) : described := {|
    weighed := d;
    weighing := allowed;
    learner_around inner := committed n (choices g) (on_offer g assigned) (fallback inner);
    follower i := following n (choices g) (on_offer g assigned) (signalled g i);
  |}.

  (** Blum–Mansour shares each round among the pieces, and each piece plays its answer. *)
  Definition piece_number (p : nat) : piece :=
    nth p (pieces menu) {| actions := []; scales := []; proof := OpponentCover (Cell 0 (fun _ => no_answer)) |}.
  Definition by_pieces (chooser : algorithm) : algorithm := fun earlier a =>
    sum (length (pieces menu)) (fun p => chooser earlier p * as_mix (answer_mix (constant_answer (piece_number p))) a).
  Definition gain_of_pieces (y : vector) (p : nat) : R := gain m n L y (first_action (piece_number p)).

  (** [BlackwellAbort] has a half-space for each type's cap, and those of the class. *)
  Definition cap_face (i : nat) : half_space := (real (payoff g i), Q2R (value (payoff g i) (profile_of assigned i))).
  Definition regret_face (b : nat) : half_space := (swapped L (fun _ => b), 0).
  Definition swap_face (a b : nat) : half_space := (swapped L (fun played => if (a =? played)%nat then b else played), 0).
  Definition committed_faces : list half_space :=
    map cap_face (seq 0 (types g)) ++
    match c with
    | General => []
    | NoRegret | Algorithm1 => map regret_face (seq 0 m)
    | NoSwapRegret => flat_map (fun a => map (swap_face a) (seq 0 a ++ seq (S a) (m - S a))) (seq 0 m)
    end.

  Definition of_menu : described :=
    if has_constant_answers menu
    then behind_protocol (length (pieces menu)) (nearly_stationary (length (pieces menu)) gain_of_pieces) by_pieces
    else behind_protocol m (blackwell_rule m n committed_faces) (fun fallback => fallback).
End Menu.

(** A fixed mix weighs nothing. *)
Definition of_mix (commitment : sparse nat) (responses : list nat) : described := {|
  weighed := 1;
  weighing _ _ _ := True;
  learner_around _ _ := as_mix commitment;
  follower i _ := pure (nth i responses O);
|}.

(** * Its promises *)

Section Promises.
  Variables (g : game) (o : objective) (spite : option Q) (built : described) (printed : bounds) (inner : algorithm).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Let L := real (learner g).
  Let U i := real (payoff g i).
  Let Rw i := real (reward g i).
  Let W := map reals (weightings g o).
  Let A := learner_around built inner.

  (** This is the one hypothesis. Over the first T rounds, the floats stay within the tolerance. *)
  Definition stays_within (tolerance : R) (T : nat) :=
    forall y, is_play n y -> keeps_to (weighing built tolerance) inner y T.

  Definition averages (G : matrix) (y : play) (T : nat) : R := pay m n G (average_profile A y T).
  Definition nearly_follows (i : nat) (slack : R) (y : play) (T : nat) :=
    is_play n y /\ averages (U i) (follower built i) T - slack <= averages (U i) y T.
  Definition earns (value : R) (ys : nat -> play) (T : nat) :=
    earns_at_least m n k Rw W value (fun i => average_profile A (ys i) T).

  (** The bounds that [play] prints after T rounds hold against every play. *)
  Definition keeps_its_bounds := forall (rounds : positive) y,
    let T := Pos.to_nat rounds in
    let horizon := Some rounds in
    stays_within (Q2R rounding) T -> is_play n y ->
    (forall bound b, most_regret printed horizon (regret printed) = Some bound -> (b < m)%nat ->
       averages (swapped L (fun _ => b)) y T <= Q2R bound) /\
    (forall bound swap, most_regret printed horizon (swap_regret printed) = Some bound -> all m (fun a => (swap a < m)%nat) ->
       averages (swapped L swap) y T <= Q2R bound) /\
    all k (fun i =>
      averages (U i) y T <= Q2R (most_earned g spite printed horizon i) /\
      forall E slack, spite = Some E -> nearly_follows i (Q2R slack) y T ->
        Q2R (least_earned g spite printed horizon E slack i) <= averages (Rw i) y T).

  (** With no horizon, the guarantee holds in the limit. *)
  Definition earns_guaranteed (promised : guarantee) :=
    let keeps error T := forall ys, all k (fun i => nearly_follows i (Q2R (opponent_slack promised)) (ys i) T) ->
      earns (Q2R (guaranteed promised) - error) ys T in
    match horizon promised with
    | Some rounds => stays_within (Q2R rounding) (Pos.to_nat rounds) -> keeps 0 (Pos.to_nat rounds)
    | None => (forall T, stays_within (Q2R rounding) T) -> in_the_limit keeps
    end.

  (** Types that follow leave it [lower], whatever the floats do. They can gain by deviating only as
      much as [keeps_its_bounds] allows, and with no tolerance they best-respond. *)
  Definition earns_lower (lower : Q) :=
    all k (fun i => is_play n (follower built i)) /\
    in_the_limit (fun error => earns (Q2R lower - error) (follower built)) /\
    ((forall T, stays_within 0 T) ->
     earns_from m n k Rw W A (fun i => real (payoff (under spite g) i)) U spite (Q2R lower)).
End Promises.

(** A tolerance lets regret of its own size last for ever, so being of the class takes a tolerance of 0.
    The class [Algorithm1] also asks that the menu holds M_NSR. This learner's need not: if all its
    payoffs are equal, its fallback plays every row alike. So there it is only said to have no regret. *)
Definition committed_earns_its_claim : Prop := forall g claimed given, check g claimed given = true ->
  let keeps_its_word o spite lower (playable : bool) built printed (competes : family -> Prop) :=
    can_be_kept (weighed built) (weighing built 0) /\
    forall inner, is_algorithm (weighed built) inner ->
      is_algorithm (rows g) (learner_around built inner) /\
      ((forall T, stays_within g built inner 0 T) -> competes (fun _ => learner_around built inner)) /\
      keeps_its_bounds g spite built printed inner /\
      (playable = true \/ (2 <= columns g)%nat -> earns_lower g o spite built inner lower) /\
      (forall promised, check_guarantee g claimed given promised = true -> earns_guaranteed g o built inner promised) in

  match claimed, given, bounds_of g claimed given with
  | BestMenu c o spite lower _ playable, OfMenu assigned menu _, Some printed =>
      keeps_its_word o spite lower playable (of_menu (under spite g) c assigned menu) printed
        (plays_in_class (rows g) (columns g) (real (learner g)) match c with Algorithm1 => NoRegret | _ => c end)
  | BestMix o spite lower _, OfMix commitment responses _, Some printed =>
      keeps_its_word o spite lower true (of_mix commitment responses) printed (plays_fixed_mix (rows g))
  | (ValidWithin _ _ | Invalid _), _, _ => True  (* A verdict describes no learner. *)
  | _, _, _ => False
  end.
