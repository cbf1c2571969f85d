(** Pasts, rules and ranges, which all the learners share. *)

Require Import Reals List Lia Lra FunctionalExtensionality.
From Menusmith Require Import Statement AlgorithmStatement ProtocolStatement LearnerStatement
  Mathematics.Sums Mathematics.Profiles Mathematics.Exponentials Play.Limits Play.Averages.
Import ListNotations.

Lemma past_next A y t : past_of A y (S t) = past_of A y t ++ [(A (history y t), y t)].
Proof. unfold past_of. now rewrite seq_S, map_app. Qed.

Lemma past_length A y t : length (past_of A y t) = t.
Proof. unfold past_of. now rewrite map_length, seq_length. Qed.

Lemma so_far_is_sum A y t : so_far (past_of A y t) = fun f => sum t (fun s => f (A (history y s)) (y s)).
Proof.
  extensionality f. induction t as [ | t IH]; [easy | ].
  unfold so_far in *. now rewrite past_next, fold_left_app, IH.
Qed.

Lemma keeps_to_for_fewer allowed A y T rounds :
  keeps_to allowed A y T -> (rounds <= T)%nat -> keeps_to allowed A y rounds.
Proof. intros H Hrounds t Ht. apply H. lia. Qed.

(** The algorithm works out its own earlier moves again. *)
Lemma rule_can_be_kept m (allowed : rule) :
  (forall rounds, {x | mix m x /\ allowed rounds x}) -> can_be_kept m allowed.
Proof.
  intros choose.
  set (replayed (earlier : list vector) := fold_left (fun rounds y => rounds ++ [(proj1_sig (choose rounds), y)]) earlier []).
  set (A earlier := proj1_sig (choose (replayed earlier))).
  assert (Hpast : forall y t, past_of A y t = replayed (history y t)).
  { intros y. induction t as [ | t IH]; [easy | ].
    rewrite past_next, history_next, IH. unfold replayed at 2. now rewrite fold_left_app. }

  exists A. split; [intros earlier | intros y T t _; rewrite Hpast]; apply (proj2_sig (choose _)).
Qed.

Lemma paid_by_round m n G A y T : paid_in_total m n G A y T = sum T (fun t => pay m n G (round A y t)).
Proof. easy. Qed.

(** A payoff in [0, 1] tells two mixes apart by no more than their distance. *)
Lemma variation_bounds_gain d x z (g : vector) : mix d x -> mix d z -> all d (fun i => 0 <= g i <= 1) ->
  sum d (fun i => z i * g i) - sum d (fun i => x i * g i) <= total_variation d x z.
Proof.
  intros Hx Hz Hg. pose proof (mean_shift d x g (/ 2) Hx). pose proof (mean_shift d z g (/ 2) Hz).
  enough (sum d (fun i => z i * (g i - / 2)) - sum d (fun i => x i * (g i - / 2)) <= total_variation d x z) by lra.
  unfold total_variation, Rdiv. gather. apply sum_le. intros i Hi%Hg. unfold Rabs. destruct Rcase_abs; nra.
Qed.

Lemma no_variation d x z : all d (fun i => x i = z i) -> total_variation d x z = 0.
Proof.
  intros H. unfold total_variation. rewrite sum_zero; [lra | ].
  intros i Hi. now rewrite (H i Hi), Rminus_diag_eq, Rabs_R0.
Qed.

(** A total that grows like √T is nothing a round, since √x ≤ d x + 1 / d for any small d. *)
Lemma root_vanishes once factor slope offset : 0 <= factor -> 0 <= slope -> 0 <= offset ->
  in_the_limit (fun error T => forall average,
    INR T * average <= once + factor * sqrt (slope * INR T + offset) -> average <= error).
Proof.
  intros Hfactor Hslope Hoffset error Herror. pose proof (Rmult_le_pos _ _ Hfactor Hslope).
  set (d := error / (2 * (factor * slope) + 1)). assert (Hd : d * (2 * (factor * slope) + 1) = error) by (unfold d; field; lra).
  assert (Hpositive : 0 < d) by nra. pose proof (Rinv_0_lt_compat _ Hpositive).

  apply (eventually_weaken _ _ (small_share (once + factor * (d * offset + / d)) (error / 2) ltac:(lra))).
  intros T _ Hsmall average Haverage. set (x := _ + offset) in Haverage.
  assert (0 <= x) by (pose proof (pos_INR T); unfold x; nra).
  assert (Hroot : sqrt x <= d * x + / d).
  { apply sqrt_at_most; [nra | ]. replace ((d * x + / d) * _) with (2 * x + (d * x) ^ 2 + (/ d) ^ 2) by (field; lra). nra. }
  apply (Rmult_le_compat_l _ _ _ Hfactor) in Hroot. enough (average - d * (factor * slope) <= error / 2) by nra.
  apply Hsmall. unfold x in Hroot at 2. lra.
Qed.

(** * Ranges *)

Lemma largest_above d f : all d (fun i => f i <= largest d f).
Proof.
  induction d as [ | d IH]; [easy | ]. apply all_grow; [ | apply Rmax_r].
  intros i Hi. eapply Rle_trans; [now apply IH | apply Rmax_l].
Qed.

Lemma largest_at_most d f c : (0 < d)%nat -> all d (fun i => f i <= c) -> largest d f <= c.
Proof.
  intros Hd H. assert (Hfirst : f O <= c) by now apply H. clear Hd.
  induction d as [ | d IH]; [easy | ]. apply Rmax_lub; [now apply IH, all_shrink | apply H; lia].
Qed.

Section Ranges.
  Variables m n : nat.
  Notation highest := (highest m n).
  Notation lowest := (lowest m n).
  Notation range := (range m n).

  Lemma highest_above G a j : (a < m)%nat -> (j < n)%nat -> G a j <= highest G.
  Proof.
    intros Ha Hj. apply Rle_trans with (largest n (G a)); [now apply largest_above | ].
    now apply (largest_above m (fun a => largest n (G a))).
  Qed.

  Lemma within_range G : between m n (lowest G) (highest G) G.
  Proof.
    intros a Ha j Hj. pose proof (highest_above (fun a j => - G a j) a j Ha Hj).
    split; [unfold LearnerStatement.lowest; cbv beta in *; lra | now apply highest_above].
  Qed.

  Lemma pay_within_range G p : profile m n p -> lowest G <= pay m n G p <= highest G.
  Proof.
    intros Hp. split; [ | apply pay_at_most; [easy | intros a Ha j Hj; now apply within_range]].
    enough (pay m n (fun a j => - 1 * G a j) p <= - lowest G) by (rewrite pay_scale in *; lra).
    apply pay_at_most; [easy | ]. intros a Ha j Hj. pose proof (within_range G a Ha j Hj). cbv beta in *. lra.
  Qed.

  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.

  Lemma range_is_tightest G least most : between m n least most G -> least <= lowest G /\ highest G <= most.
  Proof.
    intros HG. unfold LearnerStatement.lowest. split; [enough (highest (fun a j => - G a j) <= - least) by lra | ].
    all: apply largest_at_most; [easy | ]; intros a Ha; apply largest_at_most; [easy | ].
    all: intros j Hj; destruct (HG a Ha j Hj); lra.
  Qed.

  Lemma range_is_not_negative G : 0 <= range G.
  Proof. destruct (within_range G O Hm O Hn). unfold LearnerStatement.range. lra. Qed.

  (** The division is harmless if the divisor is 0, since then so is what it divides. *)
  Lemma share_of x size low : 0 <= size -> low * size <= x <= size -> low <= 0 ->
    low <= x / size <= 1 /\ size * (x / size) = x.
  Proof.
    intros [Hsize | <-] Hx Hlow; [ | replace x with 0 by lra; unfold Rdiv; lra].
    assert (size * (x / size) = x) by (field; lra). split; [split | ]; nra.
  Qed.

  Lemma gain_facts L y a : mix n y -> (a < m)%nat ->
    0 <= gain m n L y a <= 1 /\ range L * gain m n L y a = against n L y a - lowest L.
  Proof.
    intros Hy Ha.
    assert (Hcells : all n (fun j => 0 <= (L a j - lowest L) / range L <= 1 /\
                                     range L * ((L a j - lowest L) / range L) = L a j - lowest L)).
    { intros j Hj. destruct (within_range L a Ha j Hj). apply share_of; unfold LearnerStatement.range; cbv beta in *; lra. }

    split; [split; [apply mean_at_least | apply mean_at_most]; try easy; intros j Hj _; now apply Hcells | ].
    unfold against, gain. rewrite <- mean_shift, sum_scale by easy. apply sum_ext. intros j [_ Hcell]%Hcells.
    rewrite <- Hcell at 2. ring.
  Qed.

  Lemma swap_gains L swap x y : mix n y -> all m (fun a => (swap a < m)%nat) ->
    pay m n (swapped L swap) (times x y) = range L * sum m (fun a => x a * (gain m n L y (swap a) - gain m n L y a)).
  Proof.
    intros Hy Hswap. rewrite pay_times, sum_scale. apply sum_ext. intros a Ha.
    replace (against n (swapped L swap) y a) with (against n L y (swap a) - against n L y a) by (unfold against, swapped; termwise).
    pose proof (proj2 (gain_facts L y a Hy Ha)). pose proof (proj2 (gain_facts L y _ Hy (Hswap a Ha))).
    replace (_ - against n L y a) with (range L * (gain m n L y (swap a) - gain m n L y a)) by lra. ring.
  Qed.
End Ranges.
