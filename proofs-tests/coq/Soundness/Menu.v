(** The pieces together answer every mix, and a ceiling bounds every profile of the class. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles Mathematics.Ville
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Menu
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Piece.

Section Menu.
  Variables (g : game) (c : class) (given : menu_proof).
  Hypothesis Hrules : menu_rules g c given = true.
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).

  Definition within_caps (p : matrix) :=
    all k (fun i => pay m n (payoffs g i) p <= Q2R (entry (caps given) i)).

  Lemma pieces_pass part : In part (pieces given) -> piece_rules g c (caps given) part = true.
  Proof. unfold menu_rules in Hrules. to_reals in Hrules. apply Hrules. Qed.

  Lemma kept_in_range a : In a (kept given) -> (a < m)%nat.
  Proof. intros (part & Hpart%pieces_pass%piece_parts & Ha)%in_flat_map. now apply Hpart. Qed.

  Lemma kept_or_dominated a : (a < m)%nat ->
    In a (kept given) \/ exists drop, action drop = a /\ dominance_rule g c given drop = true.
  Proof.
    unfold menu_rules, partition_rule in Hrules. to_reals in Hrules.
    destruct Hrules as (_ & _ & Hnamed & Hdropped & _).
    intros [ | (drop & ? & ?)%in_map_iff]%Hnamed%in_app_or; eauto.
  Qed.

  Lemma dominated_is_behind drop y : dominance_rule g c given drop = true -> mix n y ->
    let behind := weighted (better_mix drop) (fun b => against n L y (action drop) - against n L y b) in
    mixes_only (among (kept given)) (better_mix drop) = true /\ behind <= 0 /\ (c = Algorithm1 -> behind < 0).
  Proof.
    intros H Hy behind. unfold dominance_rule in H. to_reals in H. destruct H as [Hmix Hcolumns].
    set (column j := weighted (better_mix drop) (fun b => lead_over L b (action drop) j)).
    assert (Hbehind : behind = sum n (fun j => y j * column j)).
    { unfold behind, column. rewrite mean_weighted. now setoid_rewrite <- against_lead. }

    split; [easy | split]; rewrite Hbehind.
    - apply mean_at_most; [easy | ]. intros j Hj _. specialize (Hcolumns j Hj).
      destruct c; to_reals in Hcolumns; auto with real.
    - intros ->. to_reals in Hcolumns.
      enough (0 < - 1 * sum n (fun j => y j * column j)) by lra.
      replace (- 1 * _) with (sum n (fun j => y j * - column j)) by termwise.
      apply weighted_positive; auto. intros j Hj _. now apply Ropp_0_gt_lt_contravar, Hcolumns.
  Qed.

  Lemma some_best_response_is_kept y : (0 < m)%nat -> mix n y ->
    exists a, In a (kept given) /\ best_response m n L y a.
  Proof.
    intros Hm Hy. destruct (largest_exists m (against n L y) Hm) as (best & Hrange & Hbest).
    destruct (kept_or_dominated best Hrange) as [ | (drop & <- & Hdrop)]; [now exists best | ].
    destruct (dominated_is_behind drop y Hdrop Hy) as (Hmix & Hbehind & _).
    rewrite <- (Rmult_0_r (mass (better_mix drop))) in Hbehind.
    destruct (some_at_most_mean _ _ _ _ Hmix Hbehind) as (a & Hkept%among_true & Hmatches).
    exists a. split; [easy | ]. intros b Hb. specialize (Hbest b Hb). cbv beta in Hbest. lra.
  Qed.

  Lemma each_best_response_is_kept y a : c = Algorithm1 -> mix n y -> (a < m)%nat ->
    best_response m n L y a -> In a (kept given).
  Proof.
    intros Hclass Hy Ha Hbest.
    destruct (kept_or_dominated a Ha) as [ | (drop & <- & Hdrop)]; [easy | exfalso].
    destruct (dominated_is_behind drop y Hdrop Hy) as ([Hmix _]%mixes_only_true & _ & Hbehind).
    apply (Rlt_not_le _ _ (Hbehind Hclass)), (weighted_nonnegative _ _ _ Hmix).
    intros b Hb%among_true%kept_in_range%Hbest. lra.
  Qed.

  Theorem menu_sound y : (0 < m)%nat -> mix n y ->
    exists x, mix m x /\ fits_class m n L c (times x y) /\ within_caps (times x y).
  Proof.
    intros Hm Hy. destruct (some_best_response_is_kept y Hm Hy) as (best & Hkept & Hbest).
    apply in_flat_map in Hkept as (part & Hpart%pieces_pass & Hin).
    assert (Hall_best : c <> General -> forall a, In a (actions part) -> best_response m n L y a).
    { intros Hclass a Ha. unfold best_response.
      now rewrite (piece_earns_alike _ _ _ _ Hpart y a), <- (piece_earns_alike _ _ _ _ Hpart y best). }

    destruct (piece_sound _ _ _ _ Hpart y Hy) as (x & Hx & Hsupport & Hcaps).
    { intros Hclass. eapply Hall_best, first_action_is_in_piece; eassumption. }
    exists x. split; [easy | split; [ | easy]]. apply no_swap_regret_fits. intros Hclass.
    apply best_responses_have_no_swap_regret; [easy | ].
    intros a Ha Hplayed. now apply Hall_best, Hsupport.
  Qed.

  Lemma best_response_keeps_caps y a : c = Algorithm1 -> mix n y -> (a < m)%nat ->
    best_response m n L y a ->
    all k (fun i => against n (payoffs g i) y a <= Q2R (entry (caps given) i)).
  Proof.
    intros Hclass Hy Ha Hbest i Hi. pose proof (each_best_response_is_kept y a Hclass Hy Ha Hbest) as Hkept.
    apply in_flat_map in Hkept as (part & Hpart%pieces_pass & Hin).
    pose proof (fun a => algorithm_1_piece_has_one _ _ _ _ Hpart a Hclass) as Honly.
    rewrite (Honly a Hin) in *.

    destruct (piece_sound _ _ _ _ Hpart y Hy (fun _ => Hbest)) as (x & Hx & Hsupport & Hcaps).
    eapply Rle_trans; [ | apply (Hcaps i Hi)]. rewrite pay_times.
    apply mean_at_least; [easy | ]. intros b Hb Hplayed. rewrite (Honly b) by now apply Hsupport. lra.
  Qed.

  (** Each row of such a profile is a multiple of a mix to which its action is a best response. *)
  Theorem no_swap_regret_keeps_caps p : c = Algorithm1 -> no_swap_regret_menu m n L p -> within_caps p.
  Proof.
    intros Hclass [Hp Hswaps] i Hi. rewrite <- (pay_constant m n (Q2R _) p Hp).
    apply sum_le. intros a Ha. pose proof (proj1 Hp a Ha : nonnegative n (p a)) as Hrow.
    destruct (Rlt_le_dec 0 (sum n (p a))) as [Htotal | Hempty].
    - pose proof (normalised_mix n (p a) Hrow Htotal) as Hy.
      rewrite !(normalised_mean n (p a)), mean_constant by easy. apply Rmult_le_compat_l; [lra | ].
      apply best_response_keeps_caps; try easy. intros b Hb.
      specialize (Hswaps a Ha b Hb). cbv beta in Hswaps. rewrite normalised_mean in Hswaps by easy.
      pose proof (against_lead n L (normalised n (p a)) a b) as Hlead.
      unfold against at 1, lead_over in Hlead. nra.
    - apply weighted_le; [easy | ]. intros j Hj. rewrite (weights_vanish n (p a)) by easy. lra.
  Qed.
End Menu.

Lemma ceiling_sound g c paid given p : ceiling_rule g c paid given = true ->
  profile (rows g) (columns g) p -> fits_class (rows g) (columns g) (real (learner g)) c p ->
  pay (rows g) (columns g) (payoffs g (owner given)) p <= Q2R (paid (owner given)).
Proof.
  intros H Hp Hregret. unfold ceiling_rule in H. to_reals in H.
  destruct H as (_ & Hscale & Hweights & Hsuits & Hswaps & Hswaps_suit & Hcells).
  apply (pay_at_most _ _ _ p _ Hp) in Hcells. rewrite !pay_plus, pay_scale, !pay_weighted in Hcells.
  pose proof (swaps_add_nothing_negative _ _ _ _ _ _ _ (fun swap => swap) Hswaps Hswaps_suit Hregret
    (fun _ H => H)).

  set (leads := weighted _ _) in Hcells. enough (0 <= leads) by nra.
  apply (multipliers_add_nothing_negative _ _ _ _ Hweights Hsuits).
  intros Hclass b Hb%below_true. apply no_regret_leads; [now apply Hregret | easy].
Qed.

Lemma caps_are_reached g c paid given p : cap_rules g c paid given = true ->
  profile (rows g) (columns g) p -> fits_class (rows g) (columns g) (real (learner g)) c p ->
  within_caps g given p ->
  all (types g) (fun i => pay (rows g) (columns g) (payoffs g i) p <= Q2R (paid i)).
Proof.
  intros H Hp Hregret Hcaps i Hi. unfold cap_rules in H. to_reals in H. destruct H as [Hceilings Htypes].
  destruct (Htypes i Hi) as [(exempt & <- & Hin)%in_map_iff | Hcap].
  - apply (ceiling_sound g c); auto.
  - eapply Rle_trans; [now apply Hcaps | easy].
Qed.
