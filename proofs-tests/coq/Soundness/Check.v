(** The rules together prove the claim. *)

Require Import QArith Qreals Reals List Bool Lia Lra FunctionalExtensionality.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Assignment Checker.Menu Checker.Check
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Assignment Soundness.Menu
  Soundness.Cut Soundness.Bound Soundness.Fixed Soundness.Spite.

Section Offered.
  Variables (m n k : nat) (L : matrix) (U : nat -> matrix) (c : class) (phi : assignment).

  (** The profiles of the class that pay no type more than its own does. *)
  Definition offered : menu := fun p =>
    (profile m n p /\ fits_class m n L c p) /\
    all k (fun i => pay m n (U i) p <= pay m n (U i) (phi i)).

  Lemma offered_is_polytope : polytope m n offered.
  Proof. apply polytope_cut, polytope_of_class. Qed.
End Offered.

Section Claims.
  Variable g : game.
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hk : (0 < k)%nat.

  Lemma offered_is_outcome c cells W lower given :
    assignment_rules g c cells W lower = true -> menu_rules g c given = true ->
    cap_rules g c (fun i => value (payoff g i) (cells i)) given = true ->
    let phi i := as_matrix (cells i) in
    outcome m n k L (payoffs g) c (offered m n k L (payoffs g) c phi) phi.
  Proof.
    intros Hassignment Hmenu Hcaps phi. set (M := offered _ _ _ _ _ _ _).
    assert (Hwithin : forall p, profile m n p -> fits_class m n L c p ->
                                within_caps g given p -> M p).
    { intros p Hp Hregret Hcapped. split; [easy | ]. intros i Hi.
      eapply Rle_trans; [apply (caps_are_reached _ _ _ _ p Hcaps); eassumption | right].
      now apply (real_value _ _ _ _ _ Hassignment). }

    split; [split | split; [split; [ | split] | ]].
    - now intros p [[] _].
    - intros y Hy. destruct (menu_sound g c given Hmenu y Hm Hy) as (x & Hx & Hregret & Hcapped).
      exists x. auto using times_profile.
    - intros Hclass p [[_ [Hregret _]] _]. auto.
    - intros Hclass p Hp. apply Hwithin; [apply Hp | apply no_swap_regret_fits; intros _; apply Hp | ].
      now apply (no_swap_regret_keeps_caps g c).
    - intros Hclass p [[_ [_ Hswaps]] _]. auto.
    - intros i Hi. split; [split; [split | ] | intros p [_ Hcapped]; now apply Hcapped].
      + now apply (assigned_profiles _ _ _ _ _ Hassignment).
      + now apply (assigned_in_class _ _ _ _ _ Hassignment).
      + now apply (assigned_compatibly _ _ _ _ _ Hassignment).
  Qed.

  Lemma best_menu_sound c W lower upper playable assigned given dual :
    best_menu_rules g c W lower upper playable assigned given dual = true ->
    (exists M phi, polytope m n M /\ outcome m n k L (payoffs g) c M phi /\
       earns_at_least m n k (rewards g) (map reals W) (Q2R lower) phi /\
       (playable = true -> can_be_offered m n k (rewards g) M (map reals W) (Q2R lower))) /\
    (forall M phi, outcome m n k L (payoffs g) c M phi ->
       earns_at_most m n k (rewards g) (map reals W) (Q2R upper) phi).
  Proof.
    intros H. unfold best_menu_rules in H. to_reals in H.
    destruct H as (_ & Hassignment & Hplayable & Hmenu & Hcaps & Hbound). split.
    - pose proof (offered_is_outcome _ _ _ _ _ Hassignment Hmenu Hcaps) as Houtcome.
      eexists. eexists. split; [ | split; [exact Houtcome | split]].
      + apply offered_is_polytope.
      + apply (assigned_earnings _ _ _ _ _ Hassignment).
      + intros ->. destruct Hplayable as [ | Hplayable]; [easy | ].
        destruct (played_earnings _ _ _ _ _ Hassignment Hk Hplayable) as [ | Hearns]; [now left | right].
        eexists. split; [ | exact Hearns]. now apply Houtcome, played_in_range.
    - intros M phi Houtcome. eapply bound_sound; eauto using pieces_pass.
  Qed.

  Lemma validity_sound cap slack given : validity_rules g cap slack given = true ->
    valid m n (capped m n k (payoffs g) (fun i => Q2R (entry cap i) + Q2R slack)).
  Proof.
    intros H. unfold validity_rules in H. to_reals in H. destruct H as (_ & _ & _ & Hmenu & Hcaps).
    split; [now intros p [] | ]. intros y Hy.
    destruct (menu_sound g General given Hmenu y Hm Hy) as (x & Hx & _ & Hcapped).
    exists x. split; [easy | split; [now apply times_profile | ]].
    intros i Hi. eapply Rle_trans; [now apply Hcapped | now apply Hcaps].
  Qed.
End Claims.

Lemma game_has_size g : game_rules g = true -> (0 < rows g /\ 0 < columns g /\ 0 < types g)%nat.
Proof.
  intros H. unfold game_rules, prior_rule in H. to_reals in H. destruct H as (Hm & Hn & Hprior).
  repeat split; [easy .. | exact (mix_has_index _ _ Hprior)].
Qed.

Lemma weightings_are_mixes g o :
  objective_rules g o = true -> Forall (mix (types g)) (map reals (weightings g o)).
Proof.
  intros [_ H]%andb_prop. unfold prior_rule in H. to_reals in H.
  now apply Forall_map, Forall_forall.
Qed.

Lemma payoffs_under spite g : payoffs (under spite g) =
  match spite with
  | None => payoffs g
  | Some E => fun i a j => payoffs g i a j - Q2R E * rewards g i a j
  end.
Proof.
  destruct spite as [E | ]; [ | easy]. extensionality i. extensionality a. extensionality j.
  unfold payoffs at 1, real. simpl. now to_reals.
Qed.

Lemma guarantee_sound g o spite (M : menu) phi lower :
  objective_rules g o = true -> spite_rule spite = true ->
  let m := rows g in
  let n := columns g in
  let U := payoffs (under spite g) in
  let W := map reals (weightings g o) in
  all (types g) (fun i => forall p, M p -> pay m n (U i) p <= pay m n (U i) (phi i)) ->
  earns_at_least m n (types g) (rewards g) W lower phi ->
  forall E, spite = Some E -> guarantees m n (types g) (payoffs g) (rewards g) M phi W lower (Q2R E).
Proof.
  cbv zeta. intros Hobjective%weightings_are_mixes Hspite Hfavourites Hlower E ->.
  rewrite payoffs_under in Hfavourites. simpl in Hspite. to_reals in Hspite.
  now apply spite_guarantees.
Qed.

Theorem check_is_sound : sound check.
Proof.
  intros g claimed given [Hgame H]%andb_prop.
  destruct (game_has_size g Hgame) as (Hm & _ & Hk).
  destruct claimed as [c o spite lower upper playable | o spite lower upper | cap slack | cap],
    given as [assigned menu dual | commitment columns_chosen tree | menu | h y];
    try discriminate H; to_reals in H; unfold holds; cbv zeta.
  - destruct H as (Hobjective & Hspite & H). setoid_rewrite <- (payoffs_under spite g).
    apply (best_menu_sound (under spite g) Hm Hk) in H
      as [(M & phi & Hpolytope & Houtcome & Hlower & Hplayable) Hupper].
    split; [exists M, phi | exact Hupper]. do 4 (split; [assumption | ]).
    apply guarantee_sound; try easy. intros i Hi. now apply Houtcome.
  - destruct H as (Hobjective & Hspite & Hcommitment & Hsearch). setoid_rewrite <- (payoffs_under spite g).
    apply commitment_sound in Hcommitment as (x & responses & Houtcome & Hlower). split.
    + exists x, responses. do 2 (split; [assumption | ]).
      apply guarantee_sound; try easy. now apply responses_are_favourites.
    + intros other_x other_responses Hother.
      now apply (search_sound (under spite g) _ _ _ _ Hother _ Hsearch).
  - now apply (validity_sound g Hm cap slack menu).
  - now apply (witness_sound g cap h y).
Qed.
