(** The inequalities on [exp], [ln] and [sqrt] that exponential weights need. *)

Require Import Reals Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums.

Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [H%exp_increasing | ->]; lra. Qed.

Lemma ln_monotone x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros Hx [H%(ln_increasing _ _ Hx) | ->]; lra. Qed.

Lemma ln_at_least_zero x : 1 <= x -> 0 <= ln x.
Proof. intros H. rewrite <- ln_1. apply ln_monotone; lra. Qed.

Lemma ln_below_tangent x : 0 < x -> ln x <= x - 1.
Proof. intros Hx. pose proof (exp_ineq1_le (ln x)) as H. rewrite exp_ln in H; lra. Qed.

Lemma ln_of_count d : (0 < d)%nat -> 0 <= ln (INR d).
Proof. intros Hd. now apply ln_at_least_zero, (le_INR 1). Qed.

(** The graph lies below its chords, since it lies above its tangent at [t * x]. *)
Lemma exp_convex t x : 0 <= t <= 1 -> exp (t * x) <= t * exp x + (1 - t).
Proof.
  intros Ht. assert (Htangent : forall z, exp (t * x) * (1 + (z - t * x)) <= exp z).
  { intros z. replace z with (t * x + (z - t * x)) at 2 by ring. rewrite exp_plus.
    apply Rmult_le_compat_l; [apply Rlt_le, exp_pos | apply exp_ineq1_le]. }
  pose proof (Htangent x). pose proof (Htangent 0) as Hzero. rewrite exp_0 in Hzero. nra.
Qed.

Lemma grows_from_zero (f f' : R -> R) : f 0 = 0 ->
  (forall x, 0 <= x -> derivable_pt_lim f x (f' x) /\ 0 <= f' x) -> forall x, 0 <= x -> 0 <= f x.
Proof.
  intros Hzero H x [Hx | <-]; [ | lra].
  destruct (MVT_cor2 f f' 0 x Hx) as (inside & Hslope & Hinside); [intros c Hc; apply H; lra | ].
  destruct (H inside); [lra | nra].
Qed.

Section Hoeffding.
  Variable mean : R.
  Hypothesis Hmean : 0 <= mean <= 1.
  Let moment h := 1 - mean + mean * exp h.

  Let moment_positive h : 0 < moment h.
  Proof. unfold moment. pose proof (exp_pos h). nra. Qed.

  Let derive_as f x slope other : derivable_pt_lim f x slope -> slope = other -> derivable_pt_lim f x other.
  Proof. now intros H <-. Qed.

  Let tilt_slope h : derivable_pt_lim (fun h => mean * exp h) h (mean * exp h).
  Proof. apply (derivable_pt_lim_scal exp), derivable_pt_lim_exp. Qed.

  Let moment_slope h : derivable_pt_lim moment h (mean * exp h).
  Proof.
    eapply derive_as; [apply (derivable_pt_lim_plus (fct_cte _)); [apply derivable_pt_lim_const | apply tilt_slope] | ring].
  Qed.

  Let line_slope a b h : derivable_pt_lim (fun h => a + b * h) h b.
  Proof.
    eapply derive_as; [apply (derivable_pt_lim_plus (fct_cte a) (mult_real_fct b id)) | ].
    - apply derivable_pt_lim_const.
    - apply derivable_pt_lim_scal, derivable_pt_lim_id.
    - ring.
  Qed.

  (** With q = mean · exp h / moment h, the slope of this is 1/4 − q (1 − q). *)
  Let slope_is_not_negative : forall h, 0 <= h -> 0 <= mean + / 4 * h - mean * exp h / moment h.
  Proof.
    apply (grows_from_zero _ (fun h => (/ 2 - mean * exp h / moment h) ^ 2)).
    - unfold moment. rewrite exp_0. field. lra.
    - intros h _. pose proof (moment_positive h). split; [ | apply pow2_ge_0].
      eapply derive_as; [apply (derivable_pt_lim_minus (fun h => mean + / 4 * h)); [apply line_slope | ] | ].
      + apply (derivable_pt_lim_div (fun h => mean * exp h) moment); [apply tilt_slope | apply moment_slope | lra].
      + unfold Rsqr. field. lra.
  Qed.

  Lemma hoeffding_for_a_coin h : 0 <= h -> 1 - mean + mean * exp h <= exp (mean * h + h * h / 8).
  Proof.
    intros Hh. fold (moment h). rewrite <- (exp_ln (moment h)) by apply moment_positive. apply exp_monotone.
    enough (0 <= (mean + / 8 * h) * h - ln (moment h)) by lra. revert h Hh.
    apply (grows_from_zero _ (fun h => mean + / 4 * h - mean * exp h / moment h)).
    - unfold moment. rewrite exp_0. replace (1 - mean + mean * 1) with 1 by ring. rewrite ln_1. ring.
    - intros h Hh. pose proof (moment_positive h). split; [ | now apply slope_is_not_negative].
      eapply derive_as; [apply (derivable_pt_lim_minus (fun h => (mean + / 8 * h) * h) (comp ln moment)) | ].
      + apply (derivable_pt_lim_mult (fun h => mean + / 8 * h) id); [apply line_slope | apply derivable_pt_lim_id].
      + apply derivable_pt_lim_comp; [apply moment_slope | now apply derivable_pt_lim_ln].
      + unfold id. field. lra.
  Qed.
End Hoeffding.

Theorem hoeffding d x (g : vector) h : mix d x -> all d (fun i => 0 <= g i <= 1) -> 0 <= h ->
  sum d (fun i => x i * exp (g i * h)) <= exp (sum d (fun i => x i * g i) * h + h * h / 8).
Proof.
  intros Hx Hg Hh. set (mean := sum d (fun i => x i * g i)).
  assert (Hmean : 0 <= mean <= 1).
  { split; [apply mean_at_least | apply mean_at_most]; try easy; intros i Hi _; now apply Hg. }
  eapply Rle_trans; [ | now apply hoeffding_for_a_coin].
  eapply Rle_trans; [apply weighted_le; [now auto | intros i Hi _; now apply exp_convex, Hg] | right].
  rewrite <- (mean_constant d x 1 Hx) at 1. unfold mean. termwise.
Qed.

Lemma sqrt_at_most x bound : 0 <= bound -> x <= bound * bound -> sqrt x <= bound.
Proof. intros Hbound H. rewrite <- (sqrt_square bound Hbound). now apply sqrt_le_1_alt. Qed.

(** The Cauchy–Schwarz inequality, against the vector of ones. *)
Lemma sum_of_roots d (f : vector) : nonnegative d f -> sum d (fun i => sqrt (f i)) <= sqrt (INR d * sum d f).
Proof.
  intros Hf. set (roots := sum d (fun i => sqrt (f i))).
  assert (0 <= roots) by (apply sum_nonnegative; intros i _; apply sqrt_pos).
  rewrite <- (sqrt_square roots) by easy. apply sqrt_le_1_alt.

  assert (Hpairs : 2 * (roots * roots) <= sum d (fun i => sum d (fun l => f i + f l))).
  { unfold roots. rewrite sum_scale_right, sum_scale. apply sum_le. intros i Hi.
    rewrite 2 sum_scale. apply sum_le. intros l Hl.
    pose proof (sqrt_sqrt _ (Hf i Hi)). pose proof (sqrt_sqrt _ (Hf l Hl)).
    pose proof (pow2_ge_0 (sqrt (f i) - sqrt (f l))). lra. }
  setoid_rewrite <- sum_plus in Hpairs. setoid_rewrite sum_constant in Hpairs.
  rewrite <- sum_plus, <- sum_scale, sum_constant in Hpairs. change (fun i => f i) with f in Hpairs. lra.
Qed.

(** The same inequality, as one more run joins [runs] earlier ones. *)
Lemma one_more_root runs earlier last : 0 <= runs -> 0 <= earlier -> 0 <= last ->
  sqrt (runs * earlier) + sqrt last <= sqrt ((runs + 1) * (earlier + last)).
Proof.
  intros Hruns Hearlier Hlast. rewrite (sqrt_mult runs) by easy.
  pose proof (sqrt_pos runs). pose proof (sqrt_pos earlier). pose proof (sqrt_pos last).
  rewrite <- (sqrt_square (_ + sqrt last)) by nra. apply sqrt_le_1_alt.
  replace ((runs + 1) * _) with ((sqrt runs * sqrt runs + 1) * (sqrt earlier * sqrt earlier + sqrt last * sqrt last))
    by now rewrite !sqrt_sqrt.
  pose proof (pow2_ge_0 (sqrt earlier - sqrt runs * sqrt last)). lra.
Qed.
