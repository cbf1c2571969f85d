(** The signal, the schedule and either fallback keep the checker's bounds. So does a fixed mix. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement LearnerStatement
  CommittedStatement Mathematics.Sums Mathematics.Profiles Checker.Fractions Checker.Sparse Checker.Evidence
  Checker.Context Checker.Assignment Checker.Menu Checker.Fixed Checker.Costs Checker.Learner Checker.Guarantee
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Assignment Soundness.Check
  Play.Limits Play.Averages Protocol.Committed Learners.Rules Learners.Classical Learners.Blackwell
  Committed.Costs Committed.Promises Committed.Offer Committed.Pieces Committed.Faces.

Section Menu.
  Variables (g : game) (c : class) (W : list (nat -> Q)) (lower : Q) (assigned : profiles) (menu : menu_proof).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Notation printed := (menu_bounds g c assigned menu).
  Notation offer := (on_offer g assigned).
  Notation phi t := (as_matrix (profile_of assigned t)).
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.
  Hypothesis Hk : (0 < k)%nat.
  Hypothesis Hweights : weights_rule k assigned = true.
  Hypothesis Hassignment : assignment_rules g c (profile_of assigned) W lower = true.
  Hypothesis Hmenu : menu_rules g c menu = true.
  Hypothesis Hcaps : cap_rules g c (fun i => value (payoff g i) (profile_of assigned i)) menu = true.

  Let Hfits := offer_fits g c W lower assigned Hweights Hassignment Hk Hn.
  Let Hcells := assigned_cells_are_profiles g c W lower assigned Hweights Hassignment.
  Let Hvalue := real_value _ _ _ _ _ Hassignment.
  Let Htaken := taken_in_range g assigned Hk.
  Let most_cells := list_max (map (fun t => size (assigned_cells g assigned t)) (seq 0 k)).
  Let on_regret := if negb (has_constant_answers menu) && forbids_swaps c then (count m * range_of g (learner g))%Q else range_of g (learner g).

  Section Behind.
    Variables (d : nat) (allowed : R -> rule) (fallback : algorithm -> algorithm) (inner : algorithm).
    Notation built := (behind_protocol g assigned d allowed fallback).
    Notation A := (learner_around built inner).

    Definition fallback_keeps (G : matrix) (cap : R) (factor : Q) := 0 <= Q2R factor /\
      forall tolerance y T, 0 <= tolerance -> is_play n y -> keeps_to (allowed tolerance) inner y T ->
        paid_in_total m n G (fallback inner) y T - INR T * cap <= Q2R factor * cost (fallback_rate printed) tolerance T.

    Hypothesis Hmixes : is_algorithm m (fallback inner).
    Hypothesis Hrate : is_rate (fallback_rate printed).
    Hypothesis Hregret : forall swap, is_forbidden m c swap -> fallback_keeps (swapped L swap) 0 on_regret.
    Hypothesis Htypes : all k (fun i => fallback_keeps (payoffs g i) (Q2R (cap printed i)) (factor (above_cap printed i))).

    Lemma kept_is_capped G cap factor tolerance T : fallback_keeps G cap factor -> all k (fun t => pay m n G (phi t) <= cap) ->
      0 <= tolerance -> stays_within g built inner tolerance T ->
      is_capped m n (choices g) offer (fallback inner) G cap most_cells T (Q2R factor * cost (fallback_rate printed) tolerance T).
    Proof.
      intros [Hfactor Hkeeps] Hprofiles Htolerance Hwithin. split.
      - intros t Ht%(choices_are_types g Hk)%Htaken. rewrite on_offer_is_taken, (proj2 (Hcells _ Ht)). split; [ | now apply Hprofiles].
        pose proof (proj1 (list_max_le _ _) (le_n most_cells)) as Hall. rewrite Forall_map, Forall_forall in Hall. now apply Hall, in_range.
      - intros y rounds Hy Hrounds. eapply Rle_trans; [apply (Hkeeps tolerance); try easy | now apply Rmult_le_compat_l, cost_grows].
        now apply (keeps_to_for_fewer _ _ _ T); [apply Hwithin | ].
    Qed.

    Lemma forbidden_is_allowed swap : is_forbidden m c swap -> is_allowed g built printed inner (swapped L swap) 0
      {| once := range_of g (learner g) * add (add (count (digits n (choices g))) 1) (2 * count most_cells); factor := on_regret |}.
    Proof.
      intros Hswap. split; [now apply (Hregret swap) | ]. intros tolerance T y Htolerance Hwithin Hy. cbn [once factor].
      rewrite Q2R_mult, !real_add, Q2R_mult, !real_count, !real_integer, real_range, Rmult_0_r, Rminus_0_r by easy.
      apply (the_committed_learner_keeps_its_bounds m n _ _ _) with (swap := swap); [easy | apply within_range | apply Hswap | | easy].
      apply kept_is_capped; [now apply (Hregret swap) | | easy ..].
      intros t Ht. now apply (forbidden_gains_nothing _ _ _ c), (assigned_in_class _ _ _ _ _ Hassignment).
    Qed.

    Lemma cap_is_allowed i : (i < k)%nat -> is_allowed g built printed inner (payoffs g i) (Q2R (cap printed i)) (above_cap printed i).
    Proof.
      intros Hi. split; [now apply Htypes | ]. intros tolerance T y Htolerance Hwithin Hy.
      eapply Rle_trans; [apply (excess_is_bounded m n _ _ _ Hfits) with (1 := within_range m n _); [ | | easy] | ].
      2: apply kept_is_capped with (3 := Htolerance); [now apply Htypes | | easy].
      - cbn [cap menu_bounds]. rewrite Hvalue by easy. now apply pay_within_range, (assigned_profiles _ _ _ _ _ Hassignment).
      - intros t Ht. cbn [cap menu_bounds]. rewrite Hvalue by easy. now apply (assigned_compatibly _ _ _ _ _ Hassignment).
      - apply Rplus_le_compat_r. cbn [once above_cap cap menu_bounds].
        rewrite real_add, !Q2R_mult, real_add, !real_subtract, !real_count, real_integer, real_highest, real_range by easy. now right.
    Qed.

    Lemma follower_falls_short i G T : (i < k)%nat ->
      INR T * pay m n (real G) (phi (taken g assigned i)) - paid_in_total m n (real G) A (follower built i) T <= Q2R (shortfall printed i G).
    Proof.
      intros Hi. destruct (signalled_is_taken g assigned i Hi) as [Hsignalled Hoffer].
      cbn [shortfall menu_bounds]. set (best := maximum _ _).
      pose proof (losses_are_bounded m n _ _ (fallback inner) Hfits _ Hsignalled _ _ _ (within_range m n (real G)) (Q2R best) T) as H.
      unfold on_cells in H. cbv beta zeta in H. rewrite Hoffer, (proj2 (Hcells _ (Htaken i Hi))) in H.
      rewrite real_add, Q2R_mult, real_subtract, real_count, real_lowest, real_add_up, Hvalue by auto. setoid_rewrite real_subtract.
      apply H. intros cell Hcell%in_range. now apply (maximum_above _ (fun cell => G (row _ cell) (Machine.column _ cell))).
    Qed.

    Theorem protocol_has_totals : has_totals g built printed inner (fun i => phi (taken g assigned i)).
    Proof.
      split.
      - now apply (committed_is_algorithm m).
      - easy.
      - intros found b. cbn [regret menu_bounds]. destruct (is_general c) eqn:Hclass; [easy | intros [= <-] Hb].
        apply forbidden_is_allowed. repeat split; [now intros -> | easy | right; now exists b].
      - intros found swap. cbn [swap_regret menu_bounds]. destruct (forbids_swaps c) eqn:Hclass in |- * at 1; [intros [= <-] Hswap | easy].
        apply forbids_swaps_true in Hclass. apply forbidden_is_allowed. repeat split; [congruence | easy | now left].
      - exact cap_is_allowed.
      - intros i Hi. destruct (signalled_is_taken g assigned i Hi) as [Hsignalled Hoffer]. split; [now apply (following_is_play m) | ].
        intros G. rewrite <- (proj2 (Hcells _ (Htaken i Hi))), <- Hoffer. now apply following_tends with (3 := within_range m n G).
      - intros i Hi G. split; [now apply Hvalue, Htaken | intros T; now apply follower_falls_short].
      - intros Hsignals%Nat.leb_le i _. cbn [cap by_following menu_bounds]. unfold taken, can_signal. now rewrite Hsignals.
    Qed.
  End Behind.

  Theorem menu_has_totals inner : is_algorithm (weighed (of_menu g c assigned menu)) inner ->
    has_totals g (of_menu g c assigned menu) printed inner (fun i => phi (taken g assigned i)).
  Proof.
    pose proof (range_is_not_negative m n Hm Hn L) as Hrange.
    unfold of_menu. destruct (has_constant_answers menu) eqn:Hconstant in |- * at 1 2; intros Hinner; apply protocol_has_totals.
    all: unfold fallback_keeps, on_regret; cbn [fallback_rate above_cap cap factor menu_bounds]; rewrite ?Hconstant; cbn [negb andb].
    - now apply (pieces_play_mixes g c).
    - now apply (pieces_have_a_rate g c).
    - intros swap (Hclass & Hswap & _). rewrite real_range by easy. split; [easy | ]. intros tolerance y T _ Hy Hkept.
      rewrite <- (Rmult_1_l (range _ _ _)). apply (pieces_keep g c); try easy. now apply swaps_pay_for_regret.
    - intros i Hi. rewrite Q2R_mult, real_range by easy.
      pose proof (types_pay_for_regret g c menu Hm Hn Hmenu Hconstant _ i Hcaps Hi) as Hpays.
      split; [now apply Rmult_le_pos; [apply Hpays | ] | ]. intros tolerance y T _. now apply (pieces_keep g c).
    - easy.
    - now apply faces_have_a_rate.
    - intros swap Hswap. replace (Q2R (if forbids_swaps c then _ else _)) with (if forbids_swaps c then INR m * range m n L else range m n L)
        by (destruct forbids_swaps; now rewrite ?Q2R_mult, ?real_count, real_range).
      split; [pose proof (pos_INR m); destruct forbids_swaps; nra | ]. intros tolerance y T Htolerance Hy Hkept.
      rewrite Rmult_0_r, Rminus_0_r. now apply (faces_keep_regret g c assigned).
    - intros i Hi. rewrite real_larger, !real_subtract, real_highest, real_lowest by easy.
      split; [now apply (width_is_not_negative m n (cap_face g assigned i)) | ]. intros tolerance y T _ Hy Hkept.
      now apply faces_keep with (face := cap_face g assigned i) (c := c) (assigned := assigned); [ .. | apply cap_face_is_kept].
  Qed.

  Lemma menu_can_be_kept : can_be_kept (weighed (of_menu g c assigned menu)) (weighing (of_menu g c assigned menu) 0).
  Proof.
    unfold of_menu. destruct has_constant_answers; [now apply stationary_can_be_kept, (has_a_piece g c) | ].
    apply blackwell_can_be_kept; [easy | easy | now apply has_a_face | ].
    eapply faces_are_valid; [eassumption .. | ]. apply (offered_is_outcome g Hm _ _ _ _ _ Hassignment Hmenu Hcaps).
  Qed.

  Lemma taken_earns_lower : is_playable g c (profile_of assigned) W lower = true \/ (2 <= n)%nat ->
    earns_at_least m n k (rewards g) (map reals W) (Q2R lower) (fun i => phi (taken g assigned i)).
  Proof.
    intros Hplayable. unfold taken, can_signal. destruct (Nat.leb_spec 2 n); [apply (assigned_earnings _ _ _ _ _ Hassignment) | ].
    destruct Hplayable as [[ | Hearns]%(played_earnings _ _ _ _ _ Hassignment Hk) | ]; [lia | exact Hearns | lia].
  Qed.
End Menu.

Section Mix.
  Variables (g : game) (W : list (nat -> Q)) (lower : Q) (commitment : sparse nat) (responses : list nat).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation x := (as_mix commitment).
  Notation printed := (mix_bounds g commitment responses).
  Notation phi := (fun i => times x (pure (nth i responses O))).
  Hypothesis Hrules : commitment_rules g W lower commitment responses = true.

  Let Hparts : mixes_only (below m) commitment = true /\
    all k (fun i => (nth i responses O < n)%nat /\ all n (fun l =>
      weighted (distribution commitment) (fun a => payoffs g i a l) <=
      weighted (distribution commitment) (fun a => payoffs g i a (nth i responses O)))).
  Proof. unfold commitment_rules in Hrules. now to_reals in Hrules. Qed.

  Lemma commitment_is_a_mix : mix m x.
  Proof. apply (as_mix_is_a_mix m (below m)); [apply Hparts | intros a; apply below_true]. Qed.

  Let in_column G l : (l < n)%nat -> weighted (distribution commitment) (fun a => G a l) = pay m n G (times x (pure l)).
  Proof.
    intros Hl. rewrite pay_column, (as_mix_mean m (below m)) by (easy || apply Hparts || (intros a; apply below_true)).
    unfold distribution. rewrite weighted_divided; rewrite real_total; [easy | eapply mixes_only_true, Hparts].
  Qed.

  Let by_following_pays i G : (i < k)%nat -> Q2R (by_following printed i G) = pay m n (real G) (phi i).
  Proof. intros Hi. cbn [by_following mix_bounds]. rewrite real_weigh. now apply (in_column (real G)), Hparts. Qed.

  Lemma mix_earns_lower : earns_at_least m n k (rewards g) (map reals W) (Q2R lower) phi.
  Proof. apply andb_prop in Hrules as [_ H]. apply (reaches_sound _ _ _ _ _ H). intros i. apply by_following_pays. Qed.

  Theorem mix_has_totals inner : has_totals g (of_mix commitment responses) printed inner phi.
  Proof.
    assert (Hrepeated : forall G l T, paid_in_total m n G (fun _ => x) (fun _ => pure l) T = INR T * pay m n G (times x (pure l))).
    { intros G l T. now rewrite <- sum_constant. }
    split; try easy; cbn [learner_around follower of_mix].
    - intros earlier. apply commitment_is_a_mix.
    - unfold is_rate. cbn. rewrite !real_integer. lra.
    - intros i Hi. unfold is_allowed. change (cap printed i) with (by_following printed i (payoff g i)). rewrite by_following_pays by easy.
      cbn [above_cap once factor mix_bounds]. rewrite real_integer. split; [lra | ]. intros tolerance T y _ _ Hy.
      rewrite Rmult_0_l, Rplus_0_l, paid_by_round, <- sum_constant. apply Rle_minus, sum_le. intros t _.
      unfold round. cbn [learner_around of_mix]. rewrite pay_times_by_column. apply mean_at_most; [apply Hy | ]. intros l Hl _.
      rewrite <- (pay_column m n), <- !in_column by now try apply Hparts. now apply Hparts.
    - intros i Hi. split; [apply pure_is_play; intros _; now apply Hparts | ]. intros G. apply vanishes_at_once. intros T HT.
      pose proof (paid_on_average m n G (fun _ => x) (fun _ => pure (nth i responses O)) T HT) as Haverage.
      rewrite Hrepeated in Haverage. apply lt_0_INR in HT. nra.
    - intros i Hi G. split; [now apply by_following_pays | ]. intros T. rewrite Hrepeated. cbn [shortfall mix_bounds]. rewrite real_integer. lra.
  Qed.
End Mix.
