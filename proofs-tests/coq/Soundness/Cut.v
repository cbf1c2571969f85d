(** Every outcome of the class satisfies each cut, and no valid menu has caps below a witness. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles Mathematics.Ville
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Menu Checker.Bound
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Piece.

Lemma limit_of_blends f other bound :
  (forall t, 0 < t <= 1 -> t * other + (1 - t) * f <= bound) -> f <= bound.
Proof.
  intros H. pose proof (H 1 ltac:(lra)). apply Rnot_lt_le. intros Habove.
  set (t := (f - bound) / (2 * (f - other))).
  assert (2 * t * (f - other) = f - bound) by (unfold t; field; lra).
  specialize (H t ltac:(nra)). nra.
Qed.

Section Floor.
  Variables (g : game) (h : sparse nat).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Hypothesis Hh : mixes_only (below k) h = true.

  (** Σ_i h_i U_i(a, y). *)
  Definition paid_together (y : vector) (a : nat) : R := weighted h (fun i => against n (payoffs g i) y a).

  Lemma floor_is_least answers y a : mixes_only (below n) y = true -> In a answers ->
    Q2R (floor g answers h y) <= paid_together (spread n y) a.
  Proof.
    intros Hy Ha. eapply Rle_trans; [apply (minimum_below _ _ a Ha) | right].
    to_reals. now setoid_rewrite (weighted_distribution n y Hy).
  Qed.

  Lemma paid_together_blend t z y a :
    paid_together (blend t z y) a = t * paid_together z a + (1 - t) * paid_together y a.
  Proof.
    unfold paid_together. rewrite !weighted_scale, weighted_plus.
    apply weighted_ext. intros i. apply blend_mean.
  Qed.

  Lemma floor_is_paid answers x y f (cap : vector) : mix m x -> supported m answers x ->
    (forall a, In a answers -> f <= paid_together y a) ->
    all k (fun i => pay m n (payoffs g i) (times x y) <= cap i) -> f <= weighted h cap.
  Proof.
    intros Hx Hsupport Hfloor Hcaps. apply mixes_only_true in Hh as [Hweights _].
    apply Rle_trans with (sum m (fun a => x a * paid_together y a)).
    - apply mean_at_least; [easy | ]. intros a Ha Hplayed. now apply Hfloor, Hsupport.
    - unfold paid_together. rewrite mean_weighted. apply (weighted_monotone _ _ _ _ Hweights).
      intros i Hi%below_true. rewrite <- pay_times. now apply Hcaps.
  Qed.
End Floor.

Theorem witness_sound g cap h y : witness_rule g cap h y = true ->
  ~ valid (rows g) (columns g) (capped (rows g) (columns g) (types g) (payoffs g) (reals (entry cap))).
Proof.
  intros H [_ Hvalid]. unfold witness_rule in H. to_reals in H. destruct H as (Hh & Hy & Habove).
  destruct (Hvalid _ (spread_mix _ y Hy)) as (x & Hx & _ & Hcaps).
  apply (Rlt_not_le _ _ Habove). refine (floor_is_paid g h Hh (seq 0 (rows g)) x _ _ _ Hx _ _ Hcaps).
  - intros a Ha _. now apply in_range.
  - intros a. now apply floor_is_least.
Qed.

Section Cut.
  Variables (g : game) (c : class) (cap : list Q) (part : piece) (M : menu) (phi : assignment).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Notation A := (first_action part).
  Hypothesis Hpiece : piece_rules g c cap part = true.
  Hypothesis Houtcome : outcome m n k L (payoffs g) c M phi.

  Let offers_answer (y : vector) := exists x, mix m x /\ supported m (actions part) x /\ M (times x y).

  Let first_in_range : (A < m)%nat.
  Proof. apply (piece_parts _ _ _ _ Hpiece), (first_action_is_in_piece _ _ _ _ Hpiece). Qed.

  Lemma real_lead_against y b : mixes_only (below n) y = true -> exists factor, 0 < factor /\
    Q2R (lead_against g part y b) = factor * (against n L (spread n y) A - against n L (spread n y) b).
  Proof.
    intros Hy. exists (mass y). split; [now apply mixes_only_true in Hy | ].
    unfold lead_against. to_reals. now rewrite (spread_mean n y Hy), <- against_lead.
  Qed.

  Lemma region_sound y : mixes_only (below n) y = true -> region_rule g c part y = true ->
    c <> General -> best_response m n L (spread n y) A.
  Proof.
    intros Hy H Hclass b Hb. unfold region_rule in H. to_reals in H. destruct H as [ | H]; [easy | ].
    specialize (H b Hb). destruct (real_lead_against y b Hy) as (factor & ? & ?). cbv beta in H. nra.
  Qed.

  Lemma general_offers y : c = General -> mix n y -> offers_answer y.
  Proof.
    intros Hclass Hy. destruct Houtcome as ([_ Hvalid] & _). destruct (Hvalid y Hy) as (x & Hx & HM).
    exists x. split; [easy | split; [ | easy]].
    intros a Ha _. now apply (general_piece_has_all _ _ _ _ Hpiece).
  Qed.

  Lemma algorithm_1_offers y : c = Algorithm1 -> mix n y -> best_response m n L y A -> offers_answer y.
  Proof.
    intros Hclass Hy Hbest. destruct Houtcome as (_ & (_ & Hcontains & _) & _).
    pose proof (pure_mix m A first_in_range) as Hx. exists (pure A). split; [easy | split].
    - intros a _ <-%pure_support. apply (first_action_is_in_piece _ _ _ _ Hpiece).
    - apply Hcontains; [easy | ]. split; [now apply times_profile | ].
      apply best_responses_have_no_swap_regret; [easy | ]. now intros a _ <-%pure_support.
  Qed.

  (** Where the piece is the only best response, a no-regret menu must answer from it. *)
  Lemma no_regret_offers y : c <> General -> mix n y ->
    all m (fun b => In b (actions part) \/ against n L y b < against n L y A) -> offers_answer y.
  Proof.
    intros Hclass Hy Honly. destruct Houtcome as ([_ Hvalid] & [Hregret _] & _).
    destruct (Hvalid y Hy) as (x & Hx & HM). exists x. split; [easy | split; [ | easy]].
    assert (Hbest : best_response m n L y A).
    { intros b [Hin | ]%Honly; [rewrite (piece_earns_alike _ _ _ _ Hpiece y b) by easy | ]; lra. }

    intros a Ha Hplayed. destruct (Honly a Ha) as [ | Hworse]; [easy | exfalso].
    apply (Rlt_not_le _ _ Hworse), (no_regret_plays_best_responses m n L x); auto.
  Qed.

  Variables h y : sparse nat.
  Hypothesis Hh : mixes_only (below k) h = true.
  Hypothesis Hy : mixes_only (below n) y = true.
  Hypothesis Hregion : region_rule g c part y = true.
  Let paid := weighted h (fun i => pay m n (payoffs g i) (phi i)).

  Lemma offer_is_paid z f : offers_answer z ->
    (forall a, In a (actions part) -> f <= paid_together g h z a) -> f <= paid.
  Proof.
    intros (x & Hx & Hsupport & HM) Hfloor. apply (floor_is_paid g h Hh _ x z f _ Hx Hsupport Hfloor).
    intros i Hi. now apply Houtcome.
  Qed.

  Lemma interior_is_ahead z b t : c <> General -> mixes_only (below n) z = true -> (b < m)%nat ->
    0 < Q2R (lead_against g part z b) -> 0 < t <= 1 ->
    let between := blend t (spread n z) (spread n y) in against n L between b < against n L between A.
  Proof.
    intros Hclass Hz Hb Hahead Ht. cbv zeta. destruct (real_lead_against z b Hz) as (factor & ? & ?).
    assert (against n L (spread n z) b < against n L (spread n z) A) by nra.
    pose proof (region_sound y Hy Hregion Hclass b Hb). unfold against in *. rewrite !blend_mean. nra.
  Qed.

  (** The cut holds at each point between [y] and the interior, and so at [y] by arithmetic alone. *)
  Lemma no_regret_cut z : c <> General -> mixes_only (below n) z = true ->
    all m (fun b => In b (actions part) \/ 0 < Q2R (lead_against g part z b)) ->
    Q2R (floor g (actions part) h y) <= paid.
  Proof.
    intros Hclass Hz Hinterior. apply (limit_of_blends _ (Q2R (floor g (actions part) h z))). intros t Ht.
    apply (offer_is_paid (blend t (spread n z) (spread n y))).
    - apply no_regret_offers; [easy | apply blend_mix; auto using spread_mix; lra | ].
      intros b Hb. destruct (Hinterior b Hb) as [ | Hahead]; [now left | right; now apply interior_is_ahead].
    - intros a Ha. rewrite paid_together_blend.
      pose proof (floor_is_least g h _ y a Hy Ha). pose proof (floor_is_least g h _ z a Hz Ha). nra.
  Qed.

  Lemma cut_holds inside : interior_rule g c part inside = true -> Q2R (floor g (actions part) h y) <= paid.
  Proof.
    intros Hinterior. pose proof (spread_mix n y Hy) as Hmix.
    assert (Hdirect : offers_answer (spread n y) -> Q2R (floor g (actions part) h y) <= paid).
    { intros Hoffer. apply (offer_is_paid _ _ Hoffer). intros a. now apply floor_is_least. }

    assert (c = General \/ c = Algorithm1 \/ c = NoRegret \/ c = NoSwapRegret) as [Hclass | [Hclass | Hclass]]
      by (destruct c; auto).
    - now apply Hdirect, general_offers.
    - apply Hdirect, algorithm_1_offers, region_sound; congruence.
    - assert (Hsame : interior_rule g NoRegret part inside = true) by now destruct Hclass as [-> | ->].
      destruct inside as [z | ]; [ | easy]. simpl in Hsame. to_reals in Hsame.
      apply (no_regret_cut z); [destruct Hclass; congruence | easy ..].
  Qed.
End Cut.

Theorem cut_sound g c cap parts M phi given :
  (forall part, In part parts -> piece_rules g c cap part = true) ->
  outcome (rows g) (columns g) (types g) (real (learner g)) (payoffs g) c M phi ->
  cut_rules g c parts given = true ->
  Q2R (cut_floor g parts given) <=
  sum (types g) (fun i => dense (cut_h given) i * pay (rows g) (columns g) (payoffs g i) (phi i)).
Proof.
  intros Hparts Houtcome H. unfold cut_rules in H.
  destruct (nth_error parts (cut_piece given)) as [part | ] eqn:Hfound; [ | easy].
  to_reals in H. destruct H as (Hh & Hy & Hregion & Hinterior).

  unfold cut_floor. rewrite (nth_error_nth _ _ _ (map_nth_error actions _ _ Hfound)).
  rewrite (dense_mean _ _ _ Hh) by apply below_true.
  eapply cut_holds; eauto using nth_error_In.
Qed.
