(** The checker's rational costs and ranges are at least the real ones. *)

Require Import QArith Qround Qreals Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement LearnerStatement Mathematics.Sums Mathematics.Exponentials
  Checker.Fractions Checker.Costs Checker.Guarantee Soundness.Numbers Play.Limits Learners.Rules.

Lemma root_up_sound grid x : sqrt (Q2R x) <= Q2R (root_up grid x).
Proof.
  unfold root_up. set (scaled := (x * _)%Q). pose proof (Qle_Rle _ _ (Qle_ceiling scaled)) as Hceiling.
  set (z := Qceiling scaled) in *. unfold scaled, inject_Z in Hceiling.
  rewrite Q2R_mult, !real_integer, Pos2Z.inj_mul, mult_IZR in Hceiling.

  assert (Hsquare : (z <= Z.sqrt_up z * Z.sqrt_up z)%Z).
  { destruct (Z_lt_le_dec 0 z); [now apply Z.sqrt_up_spec | nia]. }
  apply IZR_le in Hsquare. rewrite mult_IZR in Hsquare.
  pose proof (IZR_le _ _ (Z.sqrt_up_nonneg z)). pose proof (IZR_lt _ _ (Pos2Z.is_pos grid)) as Hgrid.
  unfold Q2R at 2. cbn [Qnum Qden]. pose proof (Rinv_0_lt_compat _ Hgrid). apply sqrt_at_most; [nra | ].
  apply (Rmult_le_reg_r (IZR (Z.pos grid) * IZR (Z.pos grid))); [nra | ].
  eapply Rle_trans; [exact Hceiling | ]. eapply Rle_trans; [exact Hsquare | right; field; lra].
Qed.

Lemma log_after_sound roots : forall x, 0 < Q2R x -> ln (Q2R x) <= Q2R (log_after roots x).
Proof.
  induction roots as [ | roots IH]; intros x Hx; cbn [log_after].
  - rewrite real_subtract, real_integer. now apply ln_below_tangent.
  - pose proof (root_up_sound (2 ^ 96) x) as Hroot. pose proof (sqrt_lt_R0 _ Hx) as Hpositive.
    rewrite Q2R_mult, real_integer. rewrite <- (sqrt_sqrt (Q2R x)), ln_mult by lra.
    pose proof (ln_monotone _ _ Hpositive Hroot). pose proof (IH (root_up (2 ^ 96) x) ltac:(lra)). lra.
Qed.

Lemma real_count d : Q2R (count d) = INR d.
Proof. unfold count. now rewrite real_integer, INR_IZR_INZ. Qed.

Lemma real_larger x y : Q2R (larger x y) = Rmax (Q2R x) (Q2R y).
Proof. unfold larger, Rmax. pose proof (at_most_true x y). destruct Qle_bool, Rle_dec; intuition congruence. Qed.

Lemma real_smaller x y : Q2R (smaller x y) = Rmin (Q2R x) (Q2R y).
Proof. unfold smaller, Rmin. pose proof (at_most_true x y). destruct Qle_bool, Rle_dec; intuition congruence. Qed.

Lemma real_maximum d f (real_f : vector) : (0 < d)%nat -> (forall i, Q2R (f i) = real_f i) ->
  Q2R (maximum (seq 0 d) f) = largest d real_f.
Proof.
  intros Hd Hf. apply Rle_antisym.
  - destruct (maximum_is_reached (seq 0 d) f) as (i & Hi%in_range & ->); [now destruct d | ]. rewrite Hf. now apply largest_above.
  - apply largest_at_most; [easy | ]. intros i Hi%in_range. rewrite <- Hf. now apply maximum_above.
Qed.

Section Ranges.
  Variable g : game.
  Hypothesis Hm : (0 < rows g)%nat.
  Hypothesis Hn : (0 < columns g)%nat.

  Lemma real_highest A : Q2R (highest_entry g A) = highest (rows g) (columns g) (real A).
  Proof. apply real_maximum; [easy | ]. intros a. now apply real_maximum. Qed.

  Lemma real_lowest A : Q2R (lowest_entry g A) = lowest (rows g) (columns g) (real A).
  Proof.
    unfold lowest_entry, lowest. rewrite Q2R_opp. f_equal.
    apply real_maximum; [easy | ]. intros a. apply real_maximum; [easy | ]. intros j. apply Q2R_opp.
  Qed.

  Lemma real_range A : Q2R (range_of g A) = range (rows g) (columns g) (real A).
  Proof. unfold range_of. now rewrite real_subtract, real_highest, real_lowest. Qed.
End Ranges.

(** * Costs *)

Definition is_rate (r : rate) := 0 <= Q2R (slope r) /\ 0 <= Q2R (offset r) /\ 1 <= Q2R (experts r) /\ 0 <= Q2R (charged r).

Definition cost (r : rate) (tolerance : R) (T : nat) : R :=
  sqrt ((Q2R (slope r) * INR T + Q2R (offset r)) * ln (Q2R (experts r))) + Q2R (charged r) * tolerance * INR T.

Lemma rounding_is_not_negative : 0 <= Q2R rounding.
Proof. rewrite <- (real_integer 0). now apply at_most_true. Qed.

Lemma real_rounds rounds : INR (Pos.to_nat rounds) = IZR (Z.pos rounds) /\ Q2R (1 # rounds) * IZR (Z.pos rounds) = 1.
Proof.
  split; [now rewrite INR_IZR_INZ, positive_nat_Z | ].
  pose proof (IZR_lt _ _ (Pos2Z.is_pos rounds)). unfold Q2R. cbn [Qnum Qden]. field. lra.
Qed.

Lemma per_round_sound rounds total : INR (Pos.to_nat rounds) * Q2R (per_round (Some rounds) total) = Q2R total.
Proof. destruct (real_rounds rounds) as [-> Hinverse]. cbn [per_round]. now rewrite Q2R_mult, Rmult_comm, Rmult_assoc, Hinverse, Rmult_1_r. Qed.

Section Rate.
  Variable r : rate.
  Hypothesis Hrate : is_rate r.

  Lemma cost_grows tolerance rounds T : 0 <= tolerance -> (rounds <= T)%nat -> 0 <= cost r tolerance rounds <= cost r tolerance T.
  Proof.
    intros Htolerance Hrounds%le_INR. destruct Hrate as (Hslope & _ & Hlog%ln_at_least_zero & Hcharged).
    pose proof (Rmult_le_pos _ _ Hcharged Htolerance). pose proof (pos_INR rounds). unfold cost. split.
    - apply Rplus_le_le_0_compat; [apply sqrt_pos | nra].
    - apply Rplus_le_compat; [apply sqrt_le_1_alt, Rmult_le_compat_r | ]; nra.
  Qed.

  Lemma cost_per_round_sound rounds :
    cost r (Q2R rounding) (Pos.to_nat rounds) <= INR (Pos.to_nat rounds) * Q2R (cost_per_round (Some rounds) r).
  Proof.
    destruct Hrate as (Hslope & Hoffset & Hexperts & _). unfold cost, cost_per_round.
    rewrite real_add, Rmult_plus_distr_l, (Q2R_mult (charged r)). apply Rplus_le_compat; [ | lra].
    change (?total * (1 # rounds))%Q with (per_round (Some rounds) total). rewrite per_round_sound.
    eapply Rle_trans; [apply sqrt_le_1_alt | apply root_up_sound].

    rewrite Q2R_mult, real_add, Q2R_mult, real_integer, <- (proj1 (real_rounds rounds)).
    pose proof (pos_INR (Pos.to_nat rounds)). apply Rmult_le_compat_l; [nra | apply log_after_sound; lra].
  Qed.

  Lemma cost_in_the_limit once factor tolerance : 0 <= factor -> in_the_limit (fun error T => forall average,
    INR T * average <= once + factor * cost r tolerance T -> average <= factor * (Q2R (charged r) * tolerance) + error).
  Proof.
    intros Hfactor error Herror. destruct Hrate as (Hslope & Hoffset & Hlog%ln_at_least_zero & _).
    apply (eventually_weaken _ _ (root_vanishes once factor _ _ Hfactor (Rmult_le_pos _ _ Hslope Hlog) (Rmult_le_pos _ _ Hoffset Hlog) _ Herror)).
    intros T _ Hsmall average Haverage. enough (average - factor * (Q2R (charged r) * tolerance) <= error) by lra.
    apply Hsmall. unfold cost in Haverage. set (x := _ * ln _) in Haverage.
    replace (sqrt _) with (sqrt x) by (unfold x; f_equal; ring). lra.
  Qed.
End Rate.
