(** The regret of exponential weights with a falling rate, where each round counts by a share. *)

Require Import Reals Lia Lra.
From Menusmith Require Import Statement LearnerStatement Mathematics.Sums Mathematics.Exponentials.

Definition weights_at (d : nat) (rate : R) (totals : vector) : vector :=
  fun i => exp (rate * totals i) / sum d (fun l => exp (rate * totals l)).

Lemma exponentials_are_positive d (f : vector) : (0 < d)%nat -> 0 < sum d (fun i => exp (f i)).
Proof.
  intros Hd. apply Rlt_le_trans with (exp (f O)); [apply exp_pos | ].
  apply (term_le_sum d (fun i => exp (f i))); [intros i _; apply Rlt_le, exp_pos | easy].
Qed.

Lemma weights_are_a_mix d rate totals : (0 < d)%nat -> mix d (weights_at d rate totals).
Proof.
  intros Hd. pose proof (exponentials_are_positive d (fun l => rate * totals l) Hd). unfold weights_at. split.
  - intros i _. now apply Rlt_le, Rdiv_lt_0_compat; [apply exp_pos | ].
  - unfold Rdiv. rewrite <- sum_scale_right. field. lra.
Qed.

Lemma hedge_is_a_mix d shares totals : (0 < d)%nat -> mix d (hedge d shares totals).
Proof. apply weights_are_a_mix. Qed.

Section Weights.
  Variables (d : nat) (share : nat -> R) (gains : nat -> vector) (T : nat).
  Hypothesis Hd : (0 < d)%nat.
  Hypothesis Hshares : all T (fun t => 0 <= share t <= 1).
  Hypothesis Hgains : all T (fun t => all d (fun i => 0 <= gains t i <= 1)).

  Let totals t i := sum t (fun s => share s * gains s i).
  Let rate t := 2 * sqrt (ln (INR d) / (1 + sum t share)).
  Let earned t := sum t (fun s => share s * sum d (fun i => hedge d (sum s share) (totals s) i * gains s i)).

  (** Σ η_t p_t² / 8, which Hoeffding's inequality charges. *)
  Let charged t := sum t (fun s => rate s * (share s * share s) / 8).
  Let potential eta t := sum d (fun i => exp (eta * (totals t i - earned t - charged t))).

  Let shares_grow s t : (s <= t <= T)%nat -> 0 <= sum s share <= sum t share.
  Proof.
    intros [Hs Ht]. split; [apply sum_nonnegative; intros i Hi; apply Hshares; lia | ].
    induction Hs as [ | t Hs IH]; [lra | simpl]. specialize (IH ltac:(lia)). destruct (Hshares t Ht). lra.
  Qed.

  Let rate_falls first second : 0 < first <= second -> sqrt (ln (INR d) / second) <= sqrt (ln (INR d) / first).
  Proof. intros H. apply sqrt_le_1_alt, Rmult_le_compat_l; [now apply ln_of_count | now apply Rinv_le_contravar]. Qed.

  Lemma potential_does_not_rise t : (t < T)%nat -> potential (rate t) (S t) <= potential (rate t) t.
  Proof.
    intros Ht. set (eta := rate t). assert (0 <= eta) by (apply Rmult_le_pos; [lra | apply sqrt_pos]).
    destruct (Hshares t Ht). pose proof (exponentials_are_positive d (fun l => eta * totals t l) Hd) as Htotal.
    pose proof (hoeffding d _ _ (eta * share t) (weights_are_a_mix d eta (totals t) Hd) (Hgains t Ht) ltac:(nra)) as Hmoment.
    set (paid := _ * (eta * share t) + _) in Hmoment. set (before := exp (- eta * (earned t + charged t))).

    assert (Hbefore : potential eta t = before * sum d (fun l => exp (eta * totals t l))).
    { unfold potential, before. termwise. rewrite <- exp_plus. f_equal. ring. }
    assert (Hafter : potential eta (S t) * exp paid =
      potential eta t * sum d (fun i => weights_at d eta (totals t) i * exp (gains t i * (eta * share t)))).
    { rewrite Hbefore, sum_scale. unfold potential. rewrite sum_scale_right. apply sum_ext. intros i _.
      transitivity (before * (exp (eta * totals t i) * exp (gains t i * (eta * share t)))); [ | unfold weights_at; field; lra].
      unfold before. rewrite <- !exp_plus. f_equal. unfold paid, totals, earned, charged. cbn [sum].
      change (hedge d (sum t share)) with (weights_at d eta). fold eta. unfold totals. field. }
    pose proof (exponentials_are_positive d _ Hd : 0 < potential eta t). pose proof (exp_pos paid). nra.
  Qed.

  (** A lower rate takes each term of the potential toward 1. *)
  Lemma potential_is_small t : (t <= T)%nat -> forall eta, 0 < eta -> all t (fun s => eta <= rate s) ->
    potential eta t <= INR d.
  Proof.
    induction t as [ | t IH]; intros Ht eta Heta Hlow.
    { right. rewrite <- (Rmult_1_r (INR d)), <- sum_constant, <- exp_0. apply sum_ext. intros i _. f_equal. cbv -[Rmult Rminus IZR]. ring. }
    pose proof (Hlow t ltac:(lia)) as Hlast. cbv beta in Hlast.
    assert (Hstep : potential (rate t) (S t) <= INR d).
    { eapply Rle_trans; [now apply potential_does_not_rise | apply IH; [lia | lra | ]].
      intros s Hs. pose proof (shares_grow s t ltac:(lia)). apply Rmult_le_compat_l, rate_falls; lra. }

    set (ratio := eta / rate t). assert (Hratio : ratio * rate t = eta) by (unfold ratio; field; lra).
    assert (Hrange : 0 <= ratio <= 1) by nra.
    apply Rle_trans with (ratio * potential (rate t) (S t) + INR d * (1 - ratio)); [ | nra].
    rewrite <- sum_constant. unfold potential. gather. apply sum_le. intros i _.
    rewrite <- Hratio, Rmult_assoc. now apply exp_convex.
  Qed.

  (** In each round, p² / √(1 + S) ≤ 2 (√(S + p) − √S). *)
  Lemma charged_is_small t : (t <= T)%nat -> charged t <= sqrt (ln (INR d)) * sqrt (sum t share) / 2.
  Proof.
    induction t as [ | t IH]; intros Ht; unfold charged in *; cbn [sum]; [rewrite sqrt_0; lra | ].
    specialize (IH ltac:(lia)). destruct (Hshares t Ht). destruct (shares_grow t t ltac:(lia)) as [Hsum _].
    unfold rate at 2. rewrite sqrt_div_alt by lra. pose proof (sqrt_pos (ln (INR d))).
    pose proof (sqrt_sqrt _ Hsum). pose proof (sqrt_sqrt (sum t share + share t) ltac:(lra)).
    pose proof (sqrt_le_1_alt (sum t share) (sum t share + share t) ltac:(lra)).
    pose proof (sqrt_le_1_alt (sum t share + share t) (1 + sum t share) ltac:(lra)).
    pose proof (sqrt_lt_R0 (1 + sum t share) ltac:(lra)).
    set (old := sqrt (sum t share)) in *. set (new := sqrt (sum t share + share t)) in *. set (top := sqrt (1 + _)) in *.
    assert (Hround : share t * share t / top <= 2 * (new - old)).
    { apply (Rmult_le_reg_r top); [easy | ]. replace (_ / top * top) with (share t * share t) by (field; lra).
      apply Rle_trans with ((new - old) * (new + old)); nra. }
    unfold Rdiv in *. nra.
  Qed.

  (** With every share 1, [most] can be T. In general it can be one more than the total share. *)
  Theorem weights_have_small_regret most i : (i < d)%nat ->
    sum T share <= most -> all T (fun t => 1 + sum t share <= most) ->
    sum T (fun t => share t * (gains t i -
      sum d (fun l => hedge d (sum t share) (fun l => sum t (fun s => share s * gains s l)) l * gains t l)))
    <= sqrt (most * ln (INR d)).
  Proof.
    intros Hi Htotal Hmost. destruct (Nat.eq_dec T 0) as [-> | HT]; [apply sqrt_pos | ].
    destruct (Nat.eq_dec d 1) as [Hone | Hmore].
    { eapply Rle_trans; [apply sum_nonpositive | apply sqrt_pos]. intros t _.
      rewrite (sum_ext d _ (fun l => hedge d (sum t share) (totals t) l * gains t i)), mean_constant;
        [lra | now apply hedge_is_a_mix | intros l Hl; now replace l with i by lia]. }

    replace (sum T _) with (totals T i - earned T) by (unfold earned, totals; rewrite sum_minus; apply sum_ext; intros t _; ring).
    assert (Hlog : 0 < ln (INR d)) by (rewrite <- ln_1; apply ln_increasing; [lra | apply (lt_INR 1); lia]).
    pose proof (Hmost O ltac:(lia)) as Hpositive. simpl in Hpositive.
    pose proof (sqrt_lt_R0 _ Hlog) as Hroot. pose proof (sqrt_lt_R0 most ltac:(lra)) as Hlength.
    set (eta := 2 * sqrt (ln (INR d) / most)).
    assert (Heta : eta * sqrt most = 2 * sqrt (ln (INR d))) by (unfold eta; rewrite sqrt_div_alt by lra; field; lra).

    assert (Hterm : eta * (totals T i - earned T - charged T) <= ln (INR d)).
    { rewrite <- (ln_exp (eta * _)). apply ln_monotone; [apply exp_pos | ].
      eapply Rle_trans; [ | apply (potential_is_small T (le_n T) eta); [nra | ]].
      - apply (term_le_sum d (fun i => exp (eta * (totals T i - _ - _)))); [intros l _; apply Rlt_le, exp_pos | easy].
      - intros t Ht. pose proof (shares_grow t t ltac:(lia)). specialize (Hmost t Ht). apply Rmult_le_compat_l, rate_falls; lra. }
    pose proof (charged_is_small T (le_n T)). pose proof (sqrt_le_1_alt _ _ Htotal).
    rewrite <- (sqrt_sqrt (ln (INR d))) in Hterm by lra. rewrite sqrt_mult by lra.
    assert (totals T i - earned T - charged T <= sqrt (ln (INR d)) * sqrt most / 2); [ | nra].
    apply (Rmult_le_reg_l eta); nra.
  Qed.
End Weights.
