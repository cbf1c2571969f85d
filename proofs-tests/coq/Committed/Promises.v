(** From bounds on a learner's totals to all that it promises. This serves menus and fixed mixes alike. *)

Require Import QArith Qreals Reals List Bool Lia Lra FunctionalExtensionality.
From Menusmith Require Import Statement AlgorithmStatement ProtocolStatement LearnerStatement CommittedStatement
  Mathematics.Sums Mathematics.Profiles Checker.Fractions Checker.Context Checker.Check Checker.Costs Checker.Learner
  Checker.Guarantee Soundness.Numbers Soundness.Context Soundness.Check
  Play.Limits Play.Averages Play.Lower Protocol.Committed Learners.Rules Committed.Costs.

Lemma only_one_play y z : is_play 1 y -> is_play 1 z -> y = z.
Proof.
  intros Hy Hz. extensionality t. extensionality j. destruct (Hy t) as [[_ Hfirst] Hrest], (Hz t) as [[_ Hsecond] Hothers].
  destruct j; [simpl in *; lra | rewrite Hrest, Hothers by lia; easy].
Qed.

Definition one_swap (a b played : nat) : nat := if (a =? played)%nat then b else played.

Lemma one_swap_in_range m a b : (b < m)%nat -> all m (fun played => (one_swap a b played < m)%nat).
Proof. intros Hb played Hplayed. unfold one_swap. now destruct Nat.eqb. Qed.

Lemma pay_one_swap m n L a b p : (a < m)%nat ->
  pay m n (swapped L (one_swap a b)) p = sum n (fun j => p a j * (L b j - L a j)).
Proof.
  intros Ha. rewrite <- (pure_mean m a (fun a => sum n (fun j => p a j * (L b j - L a j))) Ha).
  unfold pay, swapped, one_swap, pure. termwise. destruct Nat.eqb; ring.
Qed.

(** What has to be shown of a learner. A type that follows gets the profile [phi i]. *)
Section Totals.
  Variables (g : game) (built : described) (printed : bounds) (inner : algorithm) (phi : assignment).
  Notation m := (rows g).
  Notation n := (columns g).
  Let A := learner_around built inner.

  Definition is_allowed (G : matrix) (cap : R) (allowed : allowance) := 0 <= Q2R (factor allowed) /\
    forall tolerance T y, 0 <= tolerance -> stays_within g built inner tolerance T -> is_play n y ->
      paid_in_total m n G A y T - INR T * cap <=
      Q2R (once allowed) + Q2R (factor allowed) * cost (fallback_rate printed) tolerance T.

  Record has_totals : Prop := {
    plays_mixes : is_algorithm m A;
    has_rate : is_rate (fallback_rate printed);
    regret_allowed : forall allowed b, regret printed = Some allowed -> (b < m)%nat ->
      is_allowed (swapped (real (learner g)) (fun _ => b)) 0 allowed;
    swaps_allowed : forall allowed swap, swap_regret printed = Some allowed -> all m (fun a => (swap a < m)%nat) ->
      is_allowed (swapped (real (learner g)) swap) 0 allowed;
    caps_allowed : all (types g) (fun i => is_allowed (payoffs g i) (Q2R (cap printed i)) (above_cap printed i));
    follower_tends : all (types g) (fun i => is_play n (follower built i) /\ tends_to m n A (follower built i) (phi i));
    follower_gets : all (types g) (fun i => forall G, Q2R (by_following printed i G) = pay m n (real G) (phi i) /\
      forall T, INR T * pay m n (real G) (phi i) - paid_in_total m n (real G) A (follower built i) T <= Q2R (shortfall printed i G));
    follower_at_cap : (2 <= n)%nat -> all (types g) (fun i => cap printed i = by_following printed i (payoff g i));
  }.
End Totals.

Section Promises.
  Variables (g : game) (o : objective) (spite : option Q) (built : described) (printed : bounds).
  Variables (inner : algorithm) (phi : assignment).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation A := (learner_around built inner).
  Notation W := (map reals (weightings g o)).
  Notation averages := (averages g built inner).
  Notation stays_within := (stays_within g built inner).
  Notation is_allowed := (is_allowed (under spite g) built printed inner).
  Notation allowed_per_round horizon := (allowed_per_round horizon (fallback_rate printed)).
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.
  Hypothesis HW : Forall (mix k) W.
  Hypothesis Hspite : forall E, spite = Some E -> 0 < Q2R E.
  Hypothesis Htotals : has_totals (under spite g) built printed inner phi.

  Let Hrate := has_rate _ _ _ _ _ Htotals.
  Let Hcaps := caps_allowed _ _ _ _ _ Htotals.
  Let Htends : all k (fun i => is_play n (follower built i) /\ tends_to m n A (follower built i) (phi i)) :=
    follower_tends _ _ _ _ _ Htotals.
  Let Hgets := follower_gets _ _ _ _ _ Htotals.

  Let in_total G y T : (0 < T)%nat -> paid_in_total m n G A y T = INR T * averages G y T.
  Proof. intros HT. symmetry. now apply paid_on_average. Qed.

  Let in_range G y T : is_play n y -> (0 < T)%nat -> lowest m n G <= averages G y T <= highest m n G.
  Proof. intros Hy HT. apply pay_within_range, average_is_profile; [apply Htotals | easy ..]. Qed.

  Lemma allowed_at G cap allowed rounds y : is_allowed G cap allowed ->
    stays_within (Q2R rounding) (Pos.to_nat rounds) -> is_play n y ->
    averages G y (Pos.to_nat rounds) <= cap + Q2R (allowed_per_round (Some rounds) allowed).
  Proof.
    intros [Hfactor Htotal] Hwithin Hy. specialize (Htotal _ _ y rounding_is_not_negative Hwithin Hy).
    cbn [rows columns under] in Htotal. rewrite in_total in Htotal by lia.
    apply (Rmult_le_reg_l (INR (Pos.to_nat rounds))); [apply lt_0_INR; lia | ].
    unfold Costs.allowed_per_round. rewrite real_add, Q2R_mult, !Rmult_plus_distr_l, per_round_sound.
    pose proof (Rmult_le_compat_l _ _ _ Hfactor (cost_per_round_sound _ Hrate rounds)). lra.
  Qed.

  Lemma allowed_in_the_limit G cap allowed tolerance : is_allowed G cap allowed -> 0 <= tolerance ->
    (forall T, stays_within tolerance T) -> in_the_limit (fun error T => forall y, is_play n y ->
      averages G y T <= cap + Q2R (factor allowed) * (Q2R (charged (fallback_rate printed)) * tolerance) + error).
  Proof.
    intros [Hfactor Htotal] Htolerance Hwithin error Herror.
    apply (eventually_weaken _ _ (cost_in_the_limit _ Hrate (Q2R (once allowed)) _ tolerance Hfactor error Herror)).
    intros T HT Hsmall y Hy. specialize (Htotal _ T y Htolerance (Hwithin T) Hy).
    cbn [rows columns under] in Htotal. rewrite in_total in Htotal by easy. specialize (Hsmall (averages G y T - cap)). lra.
  Qed.

  (** * With no tolerance *)

  Section Ideal.
    Hypothesis Hideal : forall T, stays_within 0 T.

    Lemma capped_in_the_limit G cap allowed : is_allowed G cap allowed ->
      in_the_limit (fun error T => forall y, is_play n y -> averages G y T <= cap + error).
    Proof.
      intros H error Herror. apply (eventually_weaken _ _ (allowed_in_the_limit _ _ _ 0 H (Rle_refl 0) Hideal error Herror)).
      intros T _ Hcapped y ?%Hcapped. lra.
    Qed.

    Lemma has_no_regret : regret printed <> None -> regret_vanishes m n (real (learner g)) (fun _ => A).
    Proof.
      intros Hsome error Herror. destruct (regret printed) as [allowed | ] eqn:Hallowed; [ | easy]. eapply eventually_weaken.
      - apply (eventually_all m). intros b Hb.
        exact (capped_in_the_limit _ _ _ (regret_allowed _ _ _ _ _ Htotals _ b Hallowed Hb) error Herror).
      - intros T _ H y Hy p b Hb. specialize (H b Hb y Hy). unfold CommittedStatement.averages, swapped in H.
        rewrite (pay_minus m n (fun _ j => real (learner g) b j) (real (learner g))) in H. subst p. lra.
    Qed.

    Lemma has_no_swap_regret : swap_regret printed <> None -> swap_regret_vanishes m n (real (learner g)) (fun _ => A).
    Proof.
      intros Hsome error Herror. destruct (swap_regret printed) as [allowed | ] eqn:Hallowed; [ | easy]. eapply eventually_weaken.
      - apply (eventually_all m). intros a Ha. apply (eventually_all m). intros b Hb.
        exact (capped_in_the_limit _ _ _ (swaps_allowed _ _ _ _ _ Htotals _ _ Hallowed (one_swap_in_range m a b Hb)) error Herror).
      - intros T _ H y Hy p a Ha b Hb. specialize (H a Ha b Hb y Hy). unfold CommittedStatement.averages in H.
        now rewrite pay_one_swap, Rplus_0_l in H.
    Qed.

    Lemma following_is_best : all k (fun i => in_the_limit (fun error T => forall y, is_play n y ->
      averages (payoffs (under spite g) i) y T <= pay m n (payoffs (under spite g) i) (phi i) + error)).
    Proof.
      intros i Hi. destruct (le_lt_dec 2 n) as [Hmore | Hone].
      - unfold payoffs at 2. rewrite <- (proj1 (Hgets i Hi _) : _ = pay m n _ _), <- (follower_at_cap _ _ _ _ _ Htotals Hmore i Hi).
        exact (capped_in_the_limit _ _ _ (Hcaps i Hi)).
      - intros error Herror. destruct (Htends i Hi) as [Hplay Hlimit].
        apply (eventually_weaken _ _ (Hlimit (fun a j => - 1 * payoffs (under spite g) i a j) error Herror)). intros T _ Hnear y Hy.
        replace n with 1%nat in Hy, Hplay by lia. rewrite (only_one_play _ _ Hy Hplay), !pay_scale in *.
        unfold CommittedStatement.averages. lra.
    Qed.
  End Ideal.

  Lemma lower_is_kept lower : earns_at_least m n k (rewards g) W (Q2R lower) phi -> earns_lower g o spite built inner lower.
  Proof.
    intros Hlower. split; [intros i Hi; now apply Htends | split].
    - apply (earns_in_the_limit m n k _ _ _ _ HW Hlower). intros i Hi. now apply Htends.
    - intros Hbest%following_is_best. change (fun i => real (payoff (under spite g) i)) with (payoffs (under spite g)).
      unfold CommittedStatement.averages in Hbest. rewrite payoffs_under in *.
      apply (lower_is_earned m n k _ _ phi _ HW Hlower); [easy | easy | ]. intros i Hi. eexists. now apply Htends.
  Qed.

  (** * Over a horizon, or in the limit *)

  (** The caps and the schedule keep their bounds for type [i] after T rounds, up to an error. *)
  Definition is_near (horizon : option positive) (i : nat) (error : R) (T : nat) :=
    let gets G := Q2R (by_following printed i G) - Q2R (per_round horizon (shortfall printed i G)) - error <=
                  averages (real G) (follower built i) T in
    (forall y, is_play n y -> averages (payoffs (under spite g) i) y T <=
       Q2R (cap printed i) + Q2R (allowed_per_round horizon (above_cap printed i)) + error) /\
    gets (payoff g i) /\ gets (reward g i).

  Lemma near_at rounds i : stays_within (Q2R rounding) (Pos.to_nat rounds) -> (i < k)%nat -> is_near (Some rounds) i 0 (Pos.to_nat rounds).
  Proof.
    intros Hwithin Hi. split; [intros y Hy; rewrite Rplus_0_r; now apply allowed_at; [apply Hcaps | | ] | ].
    assert (0 < INR (Pos.to_nat rounds)) by (apply lt_0_INR; lia).
    split; (edestruct (Hgets i Hi) as [-> Htotal]; specialize (Htotal (Pos.to_nat rounds))).
    all: cbn [rows columns under] in *; rewrite in_total, <- (per_round_sound rounds (shortfall _ _ _)) in Htotal by lia; nra.
  Qed.

  Lemma near_in_the_limit i : (forall T, stays_within (Q2R rounding) T) -> (i < k)%nat -> in_the_limit (is_near None i).
  Proof.
    intros Hwithin Hi error Herror. destruct (Htends i Hi) as [_ Hlimit].
    pose proof (eventually_both _ _ _ (Hlimit (payoffs g i) error Herror) (Hlimit (rewards g i) error Herror) (fun _ _ => @conj _ _)) as Hboth.
    apply (eventually_both _ _ _ Hboth (allowed_in_the_limit _ _ _ _ (Hcaps i Hi) rounding_is_not_negative Hwithin error Herror)).
    intros T _ [Hpayoff Hreward] Hcapped. unfold is_near, Costs.allowed_per_round, cost_per_round, per_round.
    rewrite !(fun G => proj1 (Hgets i Hi G)), real_add, Q2R_mult, real_add, Q2R_mult, real_integer.
    split; [intros y ?%Hcapped; lra | ]. unfold payoffs, rewards, CommittedStatement.averages in *. cbn [rows columns under]. lra.
  Qed.

  Section Near.
    Variables (horizon : option positive) (i : nat) (error : R) (T : nat) (y : play).
    Hypothesis Hi : (i < k)%nat.
    Hypothesis HT : (0 < T)%nat.
    Hypothesis Herror : 0 <= error.
    Hypothesis Hnear : is_near horizon i error T.
    Hypothesis Hy : is_play n y.

    Lemma paid_at_most : averages (payoffs (under spite g) i) y T <= Q2R (most_paid g spite printed horizon i) + error.
    Proof.
      unfold most_paid. rewrite real_smaller, real_add, real_highest by easy.
      pose proof (proj1 Hnear y Hy). pose proof (in_range (payoffs (under spite g) i) y T Hy HT).
      unfold Rmin, payoffs in *. destruct Rle_dec; lra.
    Qed.

    Let spiteful_average E : spite = Some E ->
      averages (payoffs (under spite g) i) y T = averages (payoffs g i) y T - Q2R E * averages (rewards g i) y T.
    Proof. intros HE. rewrite payoffs_under, HE. unfold CommittedStatement.averages. now rewrite pay_minus, pay_scale. Qed.

    Lemma earned_at_most : averages (payoffs g i) y T <= Q2R (most_earned g spite printed horizon i) + error.
    Proof.
      pose proof paid_at_most as Hpaid. unfold most_earned. destruct spite as [E | ] eqn:HE in |- * at 1.
      - rewrite (spiteful_average E HE) in Hpaid. rewrite real_smaller, real_add, Q2R_mult, !real_highest by easy.
        pose proof (Hspite E HE). pose proof (in_range (payoffs g i) y T Hy HT). pose proof (in_range (rewards g i) y T Hy HT).
        unfold Rmin, payoffs, rewards in *. destruct Rle_dec; nra.
      - rewrite HE in Hpaid at 1. exact Hpaid.
    Qed.

    Lemma earned_at_least E slack : spite = Some E -> nearly_follows g built inner i (Q2R slack) y T ->
      Q2R (least_earned g spite printed horizon E slack i) - (2 / Q2R E + 1) * error <= averages (rewards g i) y T.
    Proof.
      intros HE [_ Hgood]. pose proof (Hspite E HE) as Hpositive. pose proof (Rinv_0_lt_compat _ Hpositive).
      assert (0 <= 2 / Q2R E * error) by (unfold Rdiv; nra). destruct Hnear as (_ & Hpayoff & Hreward).
      unfold least_earned. rewrite real_larger, real_lowest by easy. pose proof (in_range (rewards g i) y T Hy HT).
      unfold Rmax. destruct Rle_dec as [_ | _]; [ | unfold rewards in *; lra].

      unfold can_signal. destruct (Nat.leb_spec 2 n).
      - pose proof paid_at_most as Hpaid. rewrite (spiteful_average E HE) in Hpaid. rewrite real_divide, !real_subtract.
        set (bound := _ - Q2R (most_paid _ _ _ _ _)).
        assert (Hbound : bound - 2 * error <= Q2R E * averages (rewards g i) y T) by (unfold bound, payoffs in *; lra).
        apply (Rmult_le_reg_l (Q2R E)); [easy | ]. replace (Q2R E * (_ - _)) with (bound - 2 * error - Q2R E * error) by (field; lra). nra.
      - destruct (Htends i Hi) as [Hplay _]. pose proof Hy as Hone. replace n with 1%nat in Hone, Hplay by lia.
        rewrite (only_one_play _ _ Hone Hplay), real_subtract. unfold rewards. lra.
    Qed.
  End Near.

  Lemma bounds_are_kept : keeps_its_bounds g spite built printed inner.
  Proof.
    intros rounds y T horizon Hwithin Hy. assert (HT : (0 < T)%nat) by apply Pos2Nat.is_pos.
    unfold most_regret. split; [ | split].
    - intros bound b. destruct (regret printed) as [allowed | ] eqn:Hallowed; [intros [= <-] Hb | easy].
      rewrite <- Rplus_0_l. apply allowed_at; [now apply (regret_allowed _ _ _ _ _ Htotals) | easy ..].
    - intros bound swap. destruct (swap_regret printed) as [allowed | ] eqn:Hallowed; [intros [= <-] Hswap | easy].
      rewrite <- Rplus_0_l. apply allowed_at; [now apply (swaps_allowed _ _ _ _ _ Htotals) | easy ..].
    - intros i Hi. pose proof (near_at rounds i Hwithin Hi) as Hnear. split.
      + rewrite <- Rplus_0_r. now apply earned_at_most; [ | right | | ].
      + intros E slack HE Hgood. pose proof (earned_at_least _ i 0 T y Hi HT (Rle_refl 0) Hnear Hy E slack HE Hgood).
        unfold rewards, horizon in *. lra.
  Qed.

  Lemma guarantee_is_kept promised : guaranteed_rule g o spite printed promised = true -> earns_guaranteed g o built inner promised.
  Proof.
    unfold guaranteed_rule. destruct spite as [E | ] eqn:HE in |- * at 1; [ | easy].
    intros [_ Hreaches]%andb_prop. unfold reaches in Hreaches. to_reals in Hreaches.
    assert (Hkeeps : forall error T, 0 <= error -> (0 < T)%nat -> all k (fun i => is_near (horizon promised) i error T) ->
      forall ys, all k (fun i => nearly_follows g built inner i (Q2R (opponent_slack promised)) (ys i) T) ->
      earns g o built inner (Q2R (guaranteed promised) - (2 / Q2R E + 1) * error) ys T).
    { intros error T Herror HT Hnear ys Hgood. apply Forall_map, Forall_forall. intros w Hw.
      assert (Hmix : mix k (reals w)) by (rewrite Forall_map, Forall_forall in HW; now apply HW).
      eapply Rle_trans; [apply Rplus_le_compat_r, (Hreaches w Hw) | ]. fold (Rminus (sum k (fun i => reals w i *
        Q2R (least_earned g spite printed (horizon promised) E (opponent_slack promised) i))) ((2 / Q2R E + 1) * error)).
      eapply Rle_trans; [right; symmetry; apply (mean_shift k (reals w) _ _ Hmix) | ].
      apply weighted_le; auto. intros i Hi _. apply earned_at_least; auto. now apply Hgood. }

    unfold earns_guaranteed. destruct (horizon promised) as [rounds | ]; intros Hwithin.
    - rewrite <- (Rmult_0_r (2 / Q2R E + 1)). apply Hkeeps; [lra | lia | ]. intros i. now apply near_at.
    - intros error Herror. assert (0 < 2 / Q2R E) by (apply Rdiv_lt_0_compat; [lra | auto]).
      set (ratio := 2 / Q2R E + 1) in *. assert (Hpart : 0 < error / ratio) by (apply Rdiv_lt_0_compat; unfold ratio; lra).
      apply (eventually_weaken _ _ (eventually_all k _ (fun i Hi => near_in_the_limit i Hwithin Hi _ Hpart))). intros T HT Hnear.
      replace error with (ratio * (error / ratio)) by (field; unfold ratio; lra). apply Hkeeps; [lra | easy ..].
  Qed.
End Promises.
