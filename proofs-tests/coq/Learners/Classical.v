(** Hedge and Blum–Mansour. *)

Require Import Reals List Lia Lra FunctionalExtensionality.
From Menusmith Require Import Statement AlgorithmStatement ProtocolStatement LearnerStatement
  Mathematics.Sums Mathematics.Profiles Mathematics.Ville Mathematics.Exponentials Play.Averages
  Learners.Rules Learners.Weights.

(** Hedge's regret where every round counts in full. *)
Lemma hedge_has_small_regret d (gains : nat -> vector) T i :
  all T (fun t => all d (fun l => 0 <= gains t l <= 1)) -> (i < d)%nat ->
  sum T (fun t => gains t i - sum d (fun l => hedge d (INR t) (fun l => sum t (fun s => gains s l)) l * gains t l))
  <= sqrt (INR T * ln (INR d)).
Proof.
  intros Hgains Hi.
  eapply Rle_trans; [right | apply (weights_have_small_regret d (fun _ => 1) gains T ltac:(lia)) with (i := i); try easy].
  - apply sum_ext. intros t _. rewrite sum_constant, Rmult_1_l, Rmult_1_r.
    replace (fun l => sum t (fun s => 1 * gains s l)) with (fun l => sum t (fun s => gains s l)); [easy | ].
    extensionality l. termwise.
  - intros t _. lra.
  - rewrite sum_constant. lra.
  - intros t Ht%le_INR. rewrite sum_constant, S_INR in *. lra.
Qed.

Section BlumMansour.
  Variables (d : nat) (gains : vector -> vector) (tolerance : R) (A : algorithm) (y : play) (T : nat).
  Hypothesis Hgains : forall t, all d (fun c => 0 <= gains (y t) c <= 1).
  Hypothesis Hkept : keeps_to (nearly_stationary d gains tolerance) A y T.

  Let share t := A (history y t).
  Let advice t c := hedge d (sum t (fun s => share s c)) (fun other => sum t (fun s => share s c * gains (y s) other)).
  Let advised t c := sum d (fun other => advice t c other * gains (y t) other).

  Let each_round t : (t < T)%nat ->
    mix d (share t) /\ total_variation d (share t) (fun other => sum d (fun c => share t c * advice t c other)) <= INR d * tolerance.
  Proof. intros H%Hkept. unfold nearly_stationary in H. now rewrite so_far_is_sum in H. Qed.

  Lemma advice_is_followed t : (t < T)%nat ->
    sum d (fun c => share t c * (advised t c - gains (y t) c)) <= INR d * tolerance.
  Proof.
    intros [Hshare Hnear]%each_round.
    assert (Hadvice : forall c, mix d (advice t c)) by (intros c; eapply hedge_is_a_mix, mix_has_index, Hshare).
    eapply Rle_trans; [ | exact Hnear]. eapply Rle_trans; [right | apply (variation_bounds_gain _ _ _ (gains (y t))); auto].
    - cbv beta. rewrite sum_of_combination. unfold advised. termwise.
    - split; [intros other Hother; apply mean_at_least; [easy | intros c _ _; now apply Hadvice] | ].
      rewrite sum_swap, <- (mean_constant d _ 1 Hshare). apply sum_ext. intros c _. now rewrite <- sum_scale, (proj2 (Hadvice c)).
  Qed.

  Lemma copy_has_small_regret c other : (c < d)%nat -> (other < d)%nat ->
    sum T (fun t => share t c * (gains (y t) other - advised t c)) <= sqrt ((1 + sum T (fun t => share t c)) * ln (INR d)).
  Proof.
    intros Hc Hother. assert (Hshares : all T (fun t => 0 <= share t c <= 1)).
    { intros t [[Hshare Htotal] _]%each_round. rewrite <- Htotal. split; [now apply Hshare | now apply term_le_sum]. }
    apply (weights_have_small_regret d (fun t => share t c) (fun t => gains (y t))); try easy; [lia | lra | ].
    intros t Ht. replace T with (t + (T - t))%nat by lia. rewrite sum_split.
    enough (0 <= sum (T - t) (fun s => share (t + s) c)) by lra. apply sum_nonnegative. intros s Hs. apply Hshares. lia.
  Qed.

  Theorem choices_have_small_swap_regret swap : (0 < d)%nat -> all d (fun c => (swap c < d)%nat) ->
    sum T (fun t => sum d (fun c => share t c * (gains (y t) (swap c) - gains (y t) c))) <=
    sqrt (INR d * (INR T + INR d) * ln (INR d)) + INR d * tolerance * INR T.
  Proof.
    intros Hd Hswap. replace (sum T _) with
      (sum d (fun c => sum T (fun t => share t c * (gains (y t) (swap c) - advised t c))) +
       sum T (fun t => sum d (fun c => share t c * (advised t c - gains (y t) c)))) by (rewrite sum_swap; termwise).
    apply Rplus_le_compat; [ | rewrite Rmult_comm, <- sum_constant; apply sum_le; intros t; apply advice_is_followed].

    eapply Rle_trans; [apply sum_le; intros c Hc; apply copy_has_small_regret; auto | ].
    eapply Rle_trans; [apply sum_of_roots | right; f_equal].
    - intros c Hc. apply Rmult_le_pos; [ | now apply ln_of_count].
      enough (0 <= sum T (fun t => share t c)) by lra. apply sum_nonnegative. intros t [Hshare _]%each_round. now apply Hshare.
    - rewrite <- sum_scale_right, <- sum_plus, sum_swap, (sum_ext T _ (fun _ => 1)), !sum_constant; [ring | ].
      intros t [Hshare _]%each_round. apply Hshare.
  Qed.
End BlumMansour.

(** A mix that a chain nowhere raises is stationary. There is one, or else some weighting would rise at
    every state, even its highest. *)
Lemma stationary_mix d (chain : nat -> vector) : (0 < d)%nat -> (forall c, mix d (chain c)) ->
  {x | mix d x /\ all d (fun other => x other = sum d (fun c => x c * chain c other))}.
Proof.
  intros Hd Hchain. destruct (ville d d (fun c other => chain c other - pure c other) (seq 0 d)) as [(x & Hx & _ & Hscore) | Hrises].
  - now destruct d.
  - apply in_range.
  - exists x. split; [easy | ]. intros other Hother. apply Rminus_diag_uniq. revert other Hother. apply weights_vanish.
    + intros other Hother. specialize (Hscore other Hother). rewrite <- (pure_mean d other x Hother).
      apply (Rplus_le_reg_l (score d (fun c other => chain c other - pure c other) x other)). rewrite Rplus_0_r.
      eapply Rle_trans; [exact Hscore | right]. unfold score. gather. symmetry. apply sum_zero. intros c _.
      unfold pure. rewrite (Nat.eqb_sym c). ring.
    + rewrite <- sum_minus, sum_swap. apply Rle_minus, sum_le. intros c _. rewrite <- sum_scale, (proj2 (Hchain c)). lra.
  - exfalso. destruct Hrises as (h & _ & Hrises). destruct (largest_exists d h Hd) as (top & Htop & Hlargest).
    specialize (Hrises top (proj2 (in_range _ _) Htop)).
    replace (sum d _) with (sum d (fun i => chain top i * h i) - sum d (fun i => pure top i * h i)) in Hrises by termwise.
    rewrite pure_mean in Hrises by easy. pose proof (mean_at_most d _ h _ (Hchain top) (fun i Hi _ => Hlargest i Hi)). lra.
Qed.

Lemma stationary_can_be_kept d gains : (0 < d)%nat -> can_be_kept d (nearly_stationary d gains 0).
Proof.
  intros Hd. apply rule_can_be_kept. intros rounds.
  destruct (stationary_mix d (fun c => hedge d (so_far rounds (fun x _ => x c))
    (fun other => so_far rounds (fun x y => x c * gains y other))) Hd (fun _ => hedge_is_a_mix _ _ _ Hd)) as (x & Hx & Hstays).
  exists x. split; [easy | split; [easy | ]]. rewrite no_variation by easy. lra.
Qed.

Section Game.
  Variables m n : nat.
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.

  Let gains_in_range L y : is_play n y -> forall t, all m (fun a => 0 <= gain m n L (y t) a <= 1).
  Proof. intros Hy t a Ha. apply gain_facts; [apply Hy | easy]. Qed.

  Let in_ranges L swap A y T : is_play n y -> all m (fun a => (swap a < m)%nat) ->
    paid_in_total m n (swapped L swap) A y T = range m n L *
    sum T (fun t => sum m (fun a => A (history y t) a * (gain m n L (y t) (swap a) - gain m n L (y t) a))).
  Proof. intros Hy Hswap. rewrite sum_scale. apply sum_ext. intros t _. apply swap_gains; [apply Hy | easy]. Qed.

  Lemma hedge_bound : hedge_keeps_its_bound m n.
  Proof.
    intros L tolerance A y T b Hy Hkept Hb. rewrite in_ranges by easy.
    apply Rmult_le_compat_l; [now apply range_is_not_negative | ].
    eapply Rle_trans; [ | apply Rplus_le_compat_r, (hedge_has_small_regret m (fun t => gain m n L (y t)) T b); [ | easy]].
    - rewrite (Rmult_comm _ (INR T)), <- sum_constant, sum_plus. apply sum_le. intros t [Hx Hnear]%Hkept.
      rewrite so_far_is_sum, past_length in Hnear.
      pose proof (variation_bounds_gain m _ _ _ Hx (hedge_is_a_mix m (INR t) (fun a => sum t (fun s => gain m n L (y s) a)) Hm)
        (gains_in_range L y Hy t)).
      setoid_rewrite Rmult_minus_distr_l. rewrite <- sum_minus, mean_constant by easy.
      unfold history. cbn [transcript fst] in *. lra.
    - intros t _. now apply gains_in_range.
  Qed.

  Lemma blum_mansour_bound : blum_mansour_keeps_its_bound m n.
  Proof.
    intros L tolerance A y T swap Hy Hkept Hswap. rewrite in_ranges by easy.
    apply Rmult_le_compat_l; [now apply range_is_not_negative | ].
    now apply (choices_have_small_swap_regret m (gain m n L)); auto.
  Qed.
End Game.

Theorem hedge_and_blum_mansour_keep_their_bounds : classical_learners_keep_their_bounds.
Proof.
  intros m n Hm Hn. split; [now apply hedge_bound | split; [now apply blum_mansour_bound | ]].
  intros L. split; [apply rule_can_be_kept; intros rounds | now apply stationary_can_be_kept].
  eexists. split; [ | split; [ | rewrite no_variation; [lra | intros a _; reflexivity]]]; now apply hedge_is_a_mix.
Qed.
