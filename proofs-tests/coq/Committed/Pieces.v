(** The fallback that runs Blum–Mansour over the pieces. The certificate's multipliers turn its swap
    regret into a bound on each type. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement ProtocolStatement LearnerStatement CommittedStatement
  Mathematics.Sums Mathematics.Profiles Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Menu
  Checker.Costs Checker.Learner Checker.Guarantee Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Piece
  Soundness.Menu Play.Averages Learners.Rules Learners.Classical Committed.Costs.

Section AsMix.
  Variables (d : nat) (allowed : nat -> bool) (w : sparse nat).
  Hypothesis Hmix : mixes_only allowed w = true.
  Hypothesis Hrange : forall a, allowed a = true -> (a < d)%nat.
  Let Hmass := proj2 (proj1 (mixes_only_true allowed w) Hmix).

  Let as_dense a : as_mix w a = / mass w * dense w a.
  Proof. unfold as_mix, reals, distribution, dense. rewrite real_weight_of. unfold dense. now rewrite weighted_divided; rewrite real_total. Qed.

  Lemma as_mix_mean f : sum d (fun a => as_mix w a * f a) = / mass w * weighted w f.
  Proof. rewrite <- (dense_mean d _ w Hmix Hrange). termwise. rewrite as_dense. ring. Qed.

  Lemma as_mix_is_a_mix : mix d (as_mix w).
  Proof.
    pose proof (Rinv_0_lt_compat _ Hmass). split.
    - intros a Ha%(dense_nonnegative d _ w Hmix). rewrite as_dense. nra.
    - rewrite <- (Rinv_l (mass w)) by lra. unfold mass at 2. rewrite <- as_mix_mean. termwise.
  Qed.
End AsMix.

Lemma mass_is_not_negative {A} allowed (w : sparse A) : weighs_only allowed w = true -> 0 <= mass w.
Proof. intros Hw. apply (weighted_nonnegative allowed); auto with real. Qed.

(** Multipliers on regrets that are each at most [most]. In the class [General] there are none. *)
Lemma multipliers_weigh_at_most {A} allowed (w : sparse A) f most : weighs_only allowed w = true ->
  w = nil \/ (forall x, allowed x = true -> f x <= most) -> weighted w f <= mass w * most.
Proof. intros Hw [-> | H]; [unfold mass; simpl; lra | ]. rewrite <- weighted_constant. now apply (weighted_monotone allowed). Qed.

Section Pieces.
  Variables (g : game) (c : class) (menu : menu_proof).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Notation p := (length (pieces menu)).
  Notation part := (piece_number menu).
  Notation first q := (first_action (part q)).
  Notation weights q := (answer_mix (constant_answer (part q))).
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.
  Hypothesis Hrules : menu_rules g c menu = true.
  Hypothesis Hconstant : has_constant_answers menu = true.

  Let Hpart q : (q < p)%nat -> piece_rules g c (caps menu) (part q) = true.
  Proof. intros Hq. now apply pieces_pass, nth_In. Qed.

  Let in_rows q a : (q < p)%nat -> among (actions (part q)) a = true -> (a < m)%nat.
  Proof. intros Hq%Hpart%piece_parts Ha%among_true. now apply Hq. Qed.

  Let first_in_rows q : (q < p)%nat -> (first q < m)%nat.
  Proof. intros Hq. apply (in_rows q); [easy | ]. eapply among_true, first_action_is_in_piece, Hpart, Hq. Qed.

  Lemma answer_passes q : (q < p)%nat -> let only := constant_answer (part q) in
    mixes_only (among (actions (part q))) (answer_mix only) = true /\
    weighs_only (both_below k m) (answer_multipliers only) = true /\ suits_class c (answer_multipliers only) = true /\
    all k (fun i => all n (fun j => Q2R (table g (caps menu) (part q) only i j) <= 0)).
  Proof.
    intros Hq. destruct (piece_parts _ _ _ _ (Hpart q Hq)) as (_ & _ & _ & _ & H).
    pose proof (proj1 (forallb_forall _ _) Hconstant (part q) (nth_In _ _ Hq)) as Hkind.
    unfold proof_rule, answer_rule, is_constant, constant_answer in *. destruct (proof (part q)); [now to_reals in H | easy ..].
  Qed.

  Lemma some_piece_is_best y : mix n y -> exists q, (q < p)%nat /\ (c <> General -> best_response m n L y (first q)).
  Proof.
    intros Hy. destruct (some_best_response_is_kept g c menu Hrules y Hm Hy) as (a & (found & Hfound & Ha)%in_flat_map & Hbest).
    assert (exists q, (q < p)%nat /\ part q = found) as (q & Hq & <-) by now apply In_nth.
    exists q. split; [easy | ]. intros Hclass. unfold best_response.
    now rewrite <- (piece_earns_alike _ _ _ _ (Hpart q Hq) y a).
  Qed.

  Lemma has_a_piece : (0 < p)%nat.
  Proof. destruct (some_piece_is_best (pure 0) (pure_mix n 0 Hn)) as (q & Hq & _). lia. Qed.

  Lemma pieces_play_mixes chooser : is_algorithm p chooser -> is_algorithm m (by_pieces menu chooser).
  Proof.
    intros Hchooser earlier. assert (Hanswers : all p (fun q => mix m (as_mix (weights q)))).
    { intros q Hq. apply (as_mix_is_a_mix m (among (actions (part q)))); [now apply answer_passes | intros a; now apply in_rows]. }
    unfold by_pieces. split.
    - intros a Ha. apply mean_at_least; [easy | ]. intros q Hq _. now apply Hanswers.
    - rewrite sum_swap, <- (mean_constant p _ 1 (Hchooser earlier)). apply sum_ext. intros q Hq.
      rewrite <- sum_scale. f_equal. now apply Hanswers.
  Qed.

  (** [Y] adds up the opponent's mixes in a piece's rounds, and no action would have earned over [most] more. *)
  Definition regrets_at_most (q : nat) (Y : vector) (most : R) := nonnegative n Y /\ 0 <= most /\
    (c <> General -> all m (fun b => against n L Y b - against n L Y (first q) <= most)).

  Lemma best_rival q Y : (q < p)%nat -> nonnegative n Y ->
    exists rival, (rival < p)%nat /\ regrets_at_most q Y (against n L Y (first rival) - against n L Y (first q)).
  Proof.
    intros Hq HY. destruct (general_or_not c) as [Hclass | Hclass]; [exists q; repeat split; try easy; lra | ].
    enough (exists rival, (rival < p)%nat /\ best_response m n L Y (first rival)) as (rival & Hrival & Hbest).
    { exists rival. pose proof (Hbest _ (first_in_rows q Hq)). repeat split; try easy; [ | intros _ b ?%Hbest]; cbv beta in *; lra. }

    destruct (Rlt_le_dec 0 (sum n Y)) as [Htotal | Hempty].
    - destruct (some_piece_is_best _ (normalised_mix n Y HY Htotal)) as (rival & Hrival & Hbest).
      exists rival. split; [easy | ]. intros b Hb%(Hbest Hclass). unfold against in *.
      rewrite !(normalised_mean n Y) by easy. apply Rmult_le_compat_l; lra.
    - exists q. split; [easy | ]. intros b _. apply weighted_le; [easy | ]. intros j Hj. rewrite (weights_vanish n Y) by easy. lra.
  Qed.

  (** In each piece, the answer pays at most [gain] above the cap for each unit of regret. *)
  Definition pays_for_regret (G : matrix) (cap gain : R) := 0 <= gain /\ all p (fun q => forall Y most,
    regrets_at_most q Y most ->
    weighted (weights q) (against n (fun a j => G a j - cap) Y) <= mass (weights q) * (gain * most)).

  Definition pieces_rate : rate := blum_mansour_rate (count p).

  Lemma pieces_have_a_rate : is_rate pieces_rate.
  Proof.
    pose proof (le_INR 1 _ has_a_piece) as Hp. unfold is_rate. cbn -[count INR] in *.
    rewrite Q2R_mult, real_count. simpl (INR 1) in Hp. repeat split; nra.
  Qed.

  Theorem pieces_keep G cap gain chooser tolerance y T : pays_for_regret G cap gain -> is_play n y ->
    keeps_to (nearly_stationary p (gain_of_pieces g menu) tolerance) chooser y T ->
    paid_in_total m n G (by_pieces menu chooser) y T - INR T * cap <= gain * range m n L * cost pieces_rate tolerance T.
  Proof.
    intros [Hgain Hpays] Hy Hkept. set (z t := chooser (history y t)). set (Y q j := sum T (fun t => z t q * y t j)).
    assert (Hz : all T (fun t => mix p (z t))) by (intros t Ht; now apply Hkept).
    assert (Hagainst : forall F q a, against n F (Y q) a = sum T (fun t => z t q * against n F (y t) a)).
    { intros F q a. apply sum_of_combination. }
    destruct (finite_choice O p _ (fun q Hq => best_rival q (Y q) Hq ltac:(intros j Hj; apply sum_nonnegative; intros t Ht;
      apply Rmult_le_pos; [now apply Hz | now apply Hy]))) as [rival Hrival].

    (* The total is split by piece. *)
    replace (paid_in_total _ _ _ _ _ _ - _) with
      (sum p (fun q => sum m (fun a => as_mix (weights q) a * against n (fun a j => G a j - cap) (Y q) a))).
    2: { setoid_rewrite Hagainst. setoid_rewrite (sum_swap_weighted m T). rewrite sum_swap, paid_by_round, <- sum_constant, sum_minus.
      apply sum_ext. intros t Ht. unfold round, by_pieces. rewrite pay_times, sum_of_combination, <- (mean_shift p (z t)) by now apply Hz.
      apply sum_ext. intros q Hq. f_equal. rewrite <- mean_shift.
      - apply sum_ext. intros a _. f_equal. apply mean_shift, Hy.
      - apply (as_mix_is_a_mix m (among (actions (part q)))); [now apply answer_passes | intros a; now apply in_rows]. }
    apply Rle_trans with (gain * sum p (fun q => against n L (Y q) (first (rival q)) - against n L (Y q) (first q))).
    { rewrite sum_scale. apply sum_le. intros q Hq. destruct (answer_passes q Hq) as (Hmix & _).
      rewrite (as_mix_mean m _ _ Hmix (fun a => in_rows q a Hq)). apply mixes_only_true in Hmix as [_ Hmass].
      apply (Rmult_le_reg_l _ _ _ Hmass). rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra. now apply Hpays, Hrival. }

    (* The pieces' regrets toward their rivals are a swap regret. *)
    rewrite Rmult_assoc. apply Rmult_le_compat_l; [easy | ]. unfold cost. cbn -[count INR]. rewrite Q2R_mult, real_count, <- Rmult_plus_distr_l.
    eapply Rle_trans; [right | apply Rmult_le_compat_l, (choices_have_small_swap_regret p _ _ _ _ _) with (2 := Hkept) (swap := rival)].
    - rewrite sum_swap, sum_scale. apply sum_ext. intros q Hq. rewrite !Hagainst. termwise. unfold gain_of_pieces. fold (z i).
      pose proof (proj2 (gain_facts m n L (y i) _ (proj1 (Hy i)) (first_in_rows q Hq))) as Hown.
      pose proof (proj2 (gain_facts m n L (y i) _ (proj1 (Hy i)) (first_in_rows _ (proj1 (Hrival q Hq))))) as Hother.
      apply (f_equal (Rmult (z i q))) in Hown, Hother. lra.
    - now apply range_is_not_negative.
    - intros t q Hq. apply gain_facts; [apply Hy | auto].
    - apply has_a_piece.
    - intros q Hq. now apply Hrival.
  Qed.

  (** * What is paid for by regret *)

  Let regret_in_piece q Y most a b : (q < p)%nat -> regrets_at_most q Y most -> c <> General ->
    among (actions (part q)) a = true -> (b < m)%nat -> - against n (lead_over L b) Y a <= most.
  Proof.
    intros Hq (_ & _ & Hregrets) Hclass Ha%among_true Hb.
    rewrite against_lead, (piece_earns_alike _ _ _ _ (Hpart q Hq) Y a) by easy. specialize (Hregrets Hclass b Hb). cbv beta in *. lra.
  Qed.

  Let by_action q f most : (q < p)%nat -> (forall a, among (actions (part q)) a = true -> f a <= most) ->
    weighted (weights q) f <= mass (weights q) * most.
  Proof. intros ([Hweights _]%mixes_only_true & _)%answer_passes H. eapply multipliers_weigh_at_most; eauto. Qed.

  Lemma swaps_pay_for_regret swap : c <> General -> all m (fun a => (swap a < m)%nat) -> pays_for_regret (swapped L swap) 0 1.
  Proof.
    intros Hclass Hswap. split; [lra | ]. intros q Hq Y most Hregrets. apply by_action; [easy | ]. intros a Ha.
    rewrite Rmult_1_l. eapply Rle_trans; [right | apply (regret_in_piece q Y most a (swap a)); eauto].
    rewrite <- (Rmult_1_l (against n (lead_over _ _) _ _)), Ropp_mult_distr_l. unfold against, swapped, lead_over. termwise.
  Qed.

  (** What multipliers on leads add to a mean over the columns. *)
  Let against_weighted {A} (w : sparse A) (D : A -> matrix) Y a :
    sum n (fun j => Y j * weighted w (fun x => D x a j)) = - 1 * weighted w (fun x => - against n (D x) Y a).
  Proof. rewrite mean_weighted, weighted_scale. apply weighted_ext. intros x. unfold against. ring. Qed.

  Lemma ceiling_pays_for_regret paid given : ceiling_rule g c paid given = true ->
    pays_for_regret (payoffs g (owner given)) (Q2R (paid (owner given))) (Q2R (gain_at_ceiling g given)).
  Proof.
    intros H. unfold ceiling_rule in H. to_reals in H. destruct H as (_ & Hscale & Hweights & Hsuits & Hswaps & Hswaps_suit & Hcells).
    unfold gain_at_ceiling. rewrite real_divide, real_add, real_total. set (top := Q2R (maximum _ _)).
    assert (Htop : all m (fun a => 0 <= mass (having fst a (swap_multipliers given)) <= top)).
    { intros a Ha%in_range. split; [eapply mass_is_not_negative, having_weighs_only, Hswaps | ].
      rewrite <- real_total. now apply (maximum_above _ (fun a => total (having fst a (swap_multipliers given)))). }
    pose proof (mass_is_not_negative _ _ Hweights). pose proof (Rinv_0_lt_compat _ Hscale).
    split; [destruct (Htop O Hm); unfold Rdiv; nra | ].

    intros q Hq Y most Hregrets. apply by_action; [easy | ]. intros a Ha. pose proof (in_rows q a Hq Ha) as Hrow.
    pose proof Hregrets as (HY & Hmost & _). set (excess := against _ _ _ _).
    pose proof (weighted_le n Y _ _ HY (fun j Hj _ => Hcells a Hrow j Hj)) as Hmean. cbv beta in Hmean.
    assert (Hsplit : Q2R (scale given) * excess + sum n (fun j => Y j * weighted (ceiling_multipliers given) (fun b => lead_over L b a j)) +
      sum n (fun j => Y j * weighted (having fst a (swap_multipliers given)) (fun swap => lead_over L (snd swap) a j)) <= 0).
    { eapply Rle_trans; [right | apply Rle_minus, Hmean]. unfold excess, against. termwise. rewrite weighted_having. unfold swap_over. ring. }
    rewrite (against_weighted _ (lead_over L)), (against_weighted _ (fun swap => lead_over L (snd swap))) in Hsplit.

    assert (Hexternal : weighted (ceiling_multipliers given) (fun b => - against n (lead_over L b) Y a) <= mass (ceiling_multipliers given) * most).
    { apply (multipliers_weigh_at_most _ _ _ _ Hweights). destruct (suits_class_cases _ _ Hsuits); [now left | right].
      intros b Hb%below_true. now apply (regret_in_piece q). }
    assert (Hinternal : weighted (having fst a (swap_multipliers given)) (fun swap => - against n (lead_over L (snd swap)) Y a) <=
                        mass (having fst a (swap_multipliers given)) * most).
    { apply (multipliers_weigh_at_most (both_below m m)); [now apply having_weighs_only | ].
      destruct (suits_swaps_cases _ _ Hswaps_suit) as [-> | Hclass]; [now left | right].
      intros swap [_ Hb]%both_below_true. apply (regret_in_piece q); congruence || easy. }
    destruct (Htop a Hrow). apply (Rmult_le_reg_l _ _ _ Hscale).
    replace (_ * (_ / _ * most)) with ((mass (ceiling_multipliers given) + top) * most) by (field; lra). nra.
  Qed.

  Lemma answers_pay_for_regret i cap : (i < k)%nat -> Q2R (entry (caps menu) i) <= cap ->
    pays_for_regret (payoffs g i) cap (Q2R (maximum (pieces menu) (gain_in_piece i))).
  Proof.
    intros Hi Hcap. set (gain := Q2R (maximum _ _)).
    set (lambda q := having fst i (answer_multipliers (constant_answer (part q)))). set (s q := Q2R (entry (scales (part q)) i)).
    assert (Hgain : all p (fun q => 0 < s q /\ 0 < mass (weights q) /\ 0 <= mass (lambda q) <= s q * mass (weights q) * gain)).
    { intros q Hq. destruct (answer_passes q Hq) as ([_ Hmass]%mixes_only_true & Hweights & _).
      assert (Hs : 0 < s q) by now apply (piece_parts _ _ _ _ (Hpart q Hq)).
      repeat split; try easy; [eapply mass_is_not_negative, having_weighs_only, Hweights | ].
      pose proof (maximum_above _ (gain_in_piece i) (part q) (nth_In _ _ Hq)) as Habove. unfold gain_in_piece at 1 in Habove.
      rewrite real_divide, Q2R_mult, !real_total in Habove. fold (lambda q) (s q) gain in Habove.
      eapply Rle_trans; [right | apply Rmult_le_compat_l; [nra | exact Habove]]. field. lra. }
    split; [destruct (Hgain O has_a_piece) as (? & ? & ?); assert (0 < s O * mass (weights O)) by nra; nra | ].

    intros q Hq Y most Hregrets. pose proof Hregrets as (HY & Hmost & _). destruct (Hgain q Hq) as (Hs & Hmass & Hlambda).
    destruct (answer_passes q Hq) as (Hmix & Hweights & Hsuits & Hcells). set (excess := weighted _ _).
    assert (Hsplit : s q * excess + sum n (fun j => Y j * weighted (lambda q) (fun pair => lead_over L (snd pair) (first q) j)) <= 0).
    { unfold excess, against. rewrite <- mean_weighted. gather. apply sum_nonpositive. intros j Hj.
      specialize (Hcells i Hi j Hj). specialize (HY j Hj). unfold table in Hcells. to_reals in Hcells. fold (s q) (lambda q) in Hcells.
      rewrite weighted_minus, weighted_constant in *. cbv beta in HY.
      assert (0 <= s q * mass (weights q) * (cap - Q2R (entry (caps menu) i))) by (apply Rmult_le_pos; nra). nra. }
    rewrite (against_weighted _ (fun pair => lead_over L (snd pair))) in Hsplit.

    assert (Hregret : weighted (lambda q) (fun pair => - against n (lead_over L (snd pair)) Y (first q)) <= mass (lambda q) * most).
    { apply (multipliers_weigh_at_most (both_below k m)); [now apply having_weighs_only | ]. unfold lambda.
      destruct (suits_class_cases _ _ Hsuits) as [-> | Hclass]; [now left | right].
      intros pair [_ Hb]%both_below_true. apply (regret_in_piece q); try easy. eapply among_true, first_action_is_in_piece, Hpart, Hq. }
    apply (Rmult_le_reg_l _ _ _ Hs). nra.
  Qed.

  Theorem types_pay_for_regret paid i : cap_rules g c paid menu = true -> (i < k)%nat ->
    pays_for_regret (payoffs g i) (Q2R (paid i)) (Q2R (gain_per_regret g menu i)).
  Proof.
    intros H Hi. unfold cap_rules in H. to_reals in H. destruct H as [Hceilings Htypes].
    unfold gain_per_regret. destruct find as [given | ] eqn:Hfound.
    - apply find_some in Hfound as [Hin%in_rev%Hceilings <-%Nat.eqb_eq]. now apply ceiling_pays_for_regret.
    - destruct (Htypes i Hi) as [(given & Howner & Hin%in_rev)%in_map_iff | Hcap]; [ | now apply answers_pay_for_regret].
      now apply (find_none _ _ Hfound), Nat.eqb_neq in Hin.
  Qed.
End Pieces.
