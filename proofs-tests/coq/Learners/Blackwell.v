(** [BlackwellAbort], and the paper's Theorem 4.18. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement LearnerStatement
  Mathematics.Sums Mathematics.Profiles Mathematics.Ville Play.Averages Protocol.Committed
  Learners.Rules Learners.Weights Learners.Classical.

Lemma width_is_not_negative m n face : (0 < m)%nat -> (0 < n)%nat -> 0 <= width m n face.
Proof.
  intros Hm Hn. destruct (within_range m n (fst face) O Hm O Hn). unfold width, Rmax. destruct Rle_dec; lra.
Qed.

Section Blackwell.
  Variables (m n : nat) (faces : list half_space).
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.
  Notation K := (length faces).
  Notation excess := (excess m n faces).
  Notation holds_excess := (holds_excess m n faces).
  Let face h : half_space := nth h faces (fun _ _ => 0, 0).

  Lemma excess_facts h x y : mix m x -> mix n y ->
    - 1 <= excess h x y <= 1 /\ width m n (face h) * excess h x y = pay m n (fst (face h)) (times x y) - snd (face h).
  Proof.
    intros Hx Hy. apply share_of; [now apply width_is_not_negative | | lra]. fold (face h).
    pose proof (pay_within_range m n (fst (face h)) _ (times_profile m n x y Hx Hy)).
    unfold width, Rmax. destruct Rle_dec; lra.
  Qed.

  Lemma excess_by_column h x y : mix n y -> excess h x y = sum n (fun j => y j * excess h x (pure j)).
  Proof.
    intros Hy. unfold LearnerStatement.excess, Rdiv. cbv zeta.
    rewrite pay_times_by_column, <- mean_shift, sum_scale_right by easy.
    apply sum_ext. intros j Hj. rewrite pay_column by easy. ring.
  Qed.

  Lemma excess_by_row h x y : mix m x -> excess h x y = sum m (fun a => x a * excess h (pure a) y).
  Proof.
    intros Hx. unfold LearnerStatement.excess, Rdiv. cbv zeta.
    rewrite pay_times, <- mean_shift, sum_scale_right by easy.
    apply sum_ext. intros a Ha. rewrite pay_times, pure_mean by easy. ring.
  Qed.

  Lemma held_against_any weights allowed x y : holds_excess weights allowed x -> mix n y ->
    sum K (fun h => weights h * excess h x y) <= allowed.
  Proof.
    intros [_ Hcolumns] Hy. setoid_rewrite (fun h => excess_by_column h x y Hy). rewrite sum_swap_weighted.
    apply mean_at_most; [easy | ]. intros j Hj _. now apply Hcolumns.
  Qed.

  Theorem blackwell_bound : blackwell_keeps_its_bound m n faces.
  Proof.
    intros tolerance A y T found Hy Hkept (h & Hh & <-)%(In_nth _ _ (fun _ _ => 0, 0)). fold (face h).
    set (gains t l := (1 + excess l (A (history y t)) (y t)) / 2).
    assert (Hfacts := fun t l Ht => excess_facts l (A (history y t)) (y t) (proj1 (Hkept t Ht)) (proj1 (Hy t))).

    replace (paid_in_total _ _ _ _ _ _ - _) with (width m n (face h) * sum T (fun t => excess h (A (history y t)) (y t))).
    2: { rewrite paid_by_round, <- sum_constant, sum_minus, sum_scale. apply sum_ext. intros t Ht. now apply Hfacts. }
    apply Rmult_le_compat_l; [now apply width_is_not_negative | ].

    eapply Rle_trans; [ | apply Rplus_le_compat_r, Rmult_le_compat_l, (hedge_has_small_regret K gains T h); [lra | | easy]].
    - rewrite (Rmult_comm _ (INR T)), <- sum_constant, sum_scale, sum_plus. apply sum_le. intros t Hmove%Hkept.
      unfold blackwell_rule in Hmove. rewrite so_far_is_sum, past_length in Hmove.
      apply (fun H => held_against_any _ _ _ (y t) H (proj1 (Hy t))) in Hmove.
      change (hedge K (INR t) _) with (hedge K (INR t) (fun l => sum t (fun s => gains s l))) in Hmove.
      set (weights := hedge K _ _) in *. assert (Hweights : mix K weights) by now apply hedge_is_a_mix, (Nat.lt_lt_0 h).
      replace (sum K _) with (2 * sum K (fun l => weights l * gains t l) - sum K weights) in Hmove
        by (unfold gains, history; cbn [transcript fst]; termwise; field).
      rewrite (proj2 Hweights) in Hmove. unfold gains at 1. lra.
    - intros t Ht l _. destruct (Hfacts t l Ht). unfold gains. lra.
  Qed.

  (** By the minimax theorem, either a move holds the excess, or one reply beats every move. *)
  Lemma move_or_witness weights :
    {x | holds_excess weights 0 x} + {exists y, mix n y /\ forall x, mix m x -> 0 < sum K (fun h => weights h * excess h x y)}.
  Proof.
    set (table a j := sum K (fun h => weights h * excess h (pure a) (pure j))).
    assert (Hscore : forall x j, mix m x -> sum K (fun h => weights h * excess h x (pure j)) = score m table x j).
    { intros x j Hx. setoid_rewrite (fun h => excess_by_row h x (pure j) Hx). apply sum_swap_weighted. }

    destruct (ville_on_all m n table Hm) as [(x & Hx & Hheld) | Hwitness]; [left | right].
    - exists x. split; [easy | ]. intros j Hj. rewrite Hscore by easy. now apply Hheld.
    - destruct Hwitness as (y & Hy & Hbeats). exists y. split; [easy | ]. intros x Hx.
      setoid_rewrite (fun h => excess_by_column h x y Hy). rewrite sum_swap_weighted.
      setoid_rewrite (fun j => Hscore x j Hx). now apply Hbeats.
  Qed.

  Lemma valid_has_moves weights : valid m n (menu_of m n faces) -> mix K weights -> {x | holds_excess weights 0 x}.
  Proof.
    intros [_ Hvalid] Hweights. destruct (move_or_witness weights) as [found | Hwitness]; [easy | exfalso].
    destruct Hwitness as (y & Hy & Hbeats). destruct (Hvalid y Hy) as (x & Hx & _ & Hinside).
    apply (Rlt_not_le _ _ (Hbeats x Hx)), mean_at_most; [easy | ]. intros h Hh _.
    rewrite Forall_nth in Hinside. specialize (Hinside h (fun _ _ => 0, 0) Hh). fold (face h) in Hinside.
    unfold LearnerStatement.excess. fold (face h). cbv zeta. unfold Rdiv.
    destruct (width_is_not_negative m n (face h) Hm Hn) as [Hwidth%Rinv_0_lt_compat | <-]; [ | rewrite Rinv_0; lra].
    change (pay m n (fst (face h)) (times x y) <= snd (face h)) in Hinside. nra.
  Qed.

  Lemma abort_shows_invalid : may_abort m n faces -> ~ valid m n (menu_of m n faces).
  Proof. intros (weights & Hweights & Hnone) Hvalid. now destruct (valid_has_moves weights Hvalid Hweights) as [x []%Hnone]. Qed.

  Hypothesis Hsome : faces <> nil.
  Let HK : (0 < K)%nat.
  Proof. destruct faces; [easy | simpl; lia]. Qed.

  Lemma blackwell_can_be_kept : valid m n (menu_of m n faces) -> can_be_kept m (blackwell_rule m n faces 0).
  Proof.
    intros Hvalid. apply rule_can_be_kept. intros rounds. unfold blackwell_rule. rewrite Rmult_0_r.
    edestruct valid_has_moves as [x Hx]; [easy | | exists x; split; [apply Hx | exact Hx]]. now apply hedge_is_a_mix.
  Qed.

  Lemma moves_or_aborts rounds : may_abort m n faces \/ exists x, blackwell_rule m n faces 0 rounds x.
  Proof.
    unfold blackwell_rule. rewrite Rmult_0_r. set (weights := hedge _ _ _).
    destruct (move_or_witness weights) as [[x Hx] | (y & Hy & Hbeats)]; [right; now exists x | left].
    exists weights. split; [now apply hedge_is_a_mix | ]. intros x Hx.
    now apply (Rlt_not_le _ _ (Hbeats x (proj1 Hx))), held_against_any.
  Qed.
End Blackwell.

Theorem blackwell_approaches_or_aborts : theorem_4_18.
Proof.
  intros m n faces Hm Hn Hsome.
  split; [now apply blackwell_bound | split; [now apply moves_or_aborts | split; [now apply abort_shows_invalid | ]]].
  intros k profiles fallback. split; [apply the_committed_learner_keeps_its_bounds | ].
  intros Hfits i Hi t Hbroken. pose proof (stays_on_course m n k profiles Hfits i Hi t) as Hcourse. now rewrite Hbroken in Hcourse.
Qed.
