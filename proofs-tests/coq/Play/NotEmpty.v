(** Best responses exist, the classes have members, and false claims do not hold in play. *)

Require Import QArith Qreals Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Checker.Evidence Checker.Check Soundness.Numbers Paper.Approachability Paper.Games
  Play.Limits Play.Averages Play.Offering Play.Lower Play.Sound.
Import ListNotations.

Lemma pay_is_bounded m n G : exists bound, forall p, profile m n p -> pay m n G p <= bound.
Proof.
  exists (pay m n G G + 1). intros p Hp. rewrite <- (pay_constant m n 1 p Hp). unfold pay.
  gather. apply sum_le. intros a Ha. gather. apply sum_le. intros j Hj.
  pose proof (profile_entry m n p a j Hp Ha Hj). assert (G a j <= G a j * G a j + 1) by nra. nra.
Qed.

(** If each choice can be bettered by a step, then enough steps pass any bound. *)
Lemma nearly_best {X} (allowed : X -> Prop) (value : X -> R) bound step first :
  (forall P : Prop, P \/ ~ P) -> 0 < step -> (forall y, allowed y -> value y <= bound) -> allowed first ->
  exists best, allowed best /\ forall y, allowed y -> value y <= value best + step.
Proof.
  intros Hmiddle Hstep Hbound Hfirst.
  destruct (eventually_once _ (small_share (bound - value first) (step / 2) ltac:(lra))) as (steps & _ & Hsteps).
  assert (Hfar : bound < value first + INR steps * step) by (specialize (Hsteps step); lra).
  clear Hsteps. revert first Hfirst Hfar. induction steps as [ | steps IH]; intros first Hfirst Hfar.
  - apply Hbound in Hfirst. simpl in Hfar. lra.
  - destruct (Hmiddle (exists y, allowed y /\ value first + step < value y)) as [(y & Hy & Hbetter) | Hnone].
    + apply (IH y Hy). rewrite S_INR in Hfar. lra.
    + exists first. split; [easy | ]. intros y Hy. apply Rnot_lt_le. eauto.
Qed.

Theorem every_family_has_best_responses : best_responses_exist.
Proof.
  intros Hmiddle Hchoice m n k U F Hn HF.
  destruct (Hchoice (fun T ys => (0 < T)%nat -> all k (fun i => is_play n (ys i) /\ forall y, is_play n y ->
    pay m n (U i) (average_profile (F T) y T) <= pay m n (U i) (average_profile (F T) (ys i) T) + / INR T)))
    as [ys Hys].
  - intros T. destruct (Nat.eq_0_gt_0_cases T) as [-> | HT]; [now exists (fun _ _ _ => 0) | ].
    set (value i y := pay m n (U i) (average_profile (F T) y T)).
    destruct (finite_choice (fun _ _ => 0) k (fun i own =>
      is_play n own /\ forall y, is_play n y -> value i y <= value i own + / INR T)) as [ys Hys]; [ | now exists ys].
    intros i _. destruct (pay_is_bounded m n (U i)) as [bound Hbound].
    apply (nearly_best (is_play n) (value i) bound _ (fun _ => pure O)); unfold value;
      auto using Rinv_0_lt_compat, lt_0_INR, average_is_profile, pure_is_play.
  - exists ys. intros error Hshare%(small_share 1). apply (eventually_weaken _ _ Hshare).
    intros T HT Hsmall i Hi. destruct (Hys T HT i Hi) as [Hplay Hbest]. split; [easy | ].
    assert (/ INR T <= error) by (apply Hsmall; right; field; apply not_0_INR; lia).
    intros y ?%Hbest. unfold results. lra.
Qed.

(** The algorithm that offers M_NSR is in every class. *)
Theorem every_class_has_a_member : classes_have_members.
Proof.
  intros m n L Hm Hn. split; [exists (fun _ _ => pure O), (pure O); auto using pure_mix | ].
  destruct (valid_is_offered m n (no_swap_regret_menu m n L) Hn) as (A & HA & Hoffers).
  - refine (polytope_ext _ _ _ _ _ (polytope_of_class m n L NoSwapRegret)). intros p.
    split; intros [Hp H]; (split; [easy | ]); [now apply H | now apply no_swap_regret_fits].
  - split; [now intros p [] | ]. intros y Hy. destruct (largest_exists m (against n L y) Hm) as (a & Ha%pure_mix & Hbest).
    exists (pure a). split; [easy | split; [now apply times_profile | ]].
    apply best_responses_have_no_swap_regret; [easy | ]. now intros b _ <-%pure_support.
  - exists (fun _ => A). intros c. apply (offered_is_in_class m n L c _ A _ HA Hoffers).
    split; [intros _ p [_ ?]; now apply no_swap_regret_no_regret | split; [easy | now intros _ p []]].
Qed.

Lemma bounds_in_play_are_ordered m n k Rw W competes U true_types spite lower upper :
  attains m n k Rw W competes U true_types spite (Q2R lower) -> never_beats m n k Rw W competes U (Q2R upper) ->
  Qle_bool lower upper = true.
Proof.
  intros (A & Hcompetes & (ys & Hbest & Hearns) & _) Hupper. apply at_most_true, Rnot_lt_le. intros Hapart.
  assert (Hpart : 0 < (Q2R lower - Q2R upper) / 3) by lra.
  destruct (eventually_once (fun _ => False)) as (_ & _ & []).
  apply (eventually_both _ _ _ (Hearns _ Hpart) (Hupper _ _ Hcompetes Hbest _ Hpart)).
  intros T _ Hleast (w & Hw & Hmost)%Exists_exists. unfold earns_at_least in Hleast.
  rewrite Forall_forall in Hleast. specialize (Hleast w Hw). lra.
Qed.

Ltac true_by given := apply (check_is_sound_in_play _ _ given); vm_compute; reflexivity.

Theorem false_claims_are_denied_in_play : false_claims_do_not_hold_in_play.
Proof.
  assert (Hregret : holds_in_play table_1 (BestMenu NoRegret Expected None (969 # 140) (969 # 140) true))
    by true_by (table_1_certificate (Some (just 1))).
  assert (Hswaps : holds_in_play table_1 (BestMenu NoSwapRegret Expected None 3 3 true))
    by true_by table_1_without_swaps.
  assert (Hfixed : holds_in_play table_1 (BestMix Expected None 7 (71 # 10))) by true_by table_1_mix.

  pose proof (le_n 2) as Hn.
  repeat apply Forall_cons; try apply Forall_nil; intros [Hlower Hupper].
  - discriminate (bounds_in_play_are_ordered _ _ _ _ _ _ _ _ _ _ _ (Hlower Hn) (proj2 Hregret)).
  - discriminate (bounds_in_play_are_ordered _ _ _ _ _ _ _ _ _ _ _ (proj1 Hregret Hn) Hupper).
  - discriminate (bounds_in_play_are_ordered _ _ _ _ _ _ _ _ _ _ _ (Hlower Hn) (proj2 Hswaps)).
  - discriminate (bounds_in_play_are_ordered _ _ _ _ _ _ _ _ _ _ _ (proj1 Hswaps Hn) Hupper).
  - discriminate (bounds_in_play_are_ordered _ _ _ _ _ _ _ _ _ _ _ (Hlower I) (proj2 Hfixed)).
  - discriminate (bounds_in_play_are_ordered _ _ _ _ _ _ _ _ _ _ _ (proj1 Hfixed I) Hupper).
Qed.
