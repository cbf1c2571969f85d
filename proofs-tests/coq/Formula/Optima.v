(** The optima of a formula's game. The learner loses each type's cap, so the best menu has the cheapest valid caps. *)

Require Import QArith Qreals Reals List Bool Lia Lra Psatz.
From Menusmith Require Import Statement AlgorithmStatement FormulaStatement Mathematics.Sums Mathematics.Profiles
  Soundness.Numbers Play.Limits Play.Averages Play.Offering Play.Lower Formula.Payoffs Formula.Caps.

Section Optima.
  Variables (N : nat) (clauses : list clause).
  Hypothesis Hformula : is_formula N clauses.
  Let HN := proj1 Hformula.
  Notation g := (formula_game N clauses).
  Notation yield := (yield N clauses).
  Notation m := (S yield).
  Notation n := (S (quit N)).
  Notation k := (S (2 * N)).
  Notation s := (Q2R (share N)).
  Notation e := (Q2R (eta N)).
  Notation U := (fun i => real (type_payoff N clauses i)).
  Notation L := (real (minus_the_most N clauses)).
  Notation pay := (pay m n).
  Notation worth := (worth m n k (fun _ => L)).
  Notation W o := (map reals (weightings g o)).
  Notation answers := (answers N clauses).
  Notation answerable := (answerable N clauses).
  Notation yielding := (yielding N).

  Definition cost (w caps : vector) := sum k (fun i => w i * caps i).

  (** ** No outcome is worth more than minus the cost of its caps *)

  Definition caps_of (phi : assignment) (slack : R) : vector := fun i => pay (U i) (phi i) + slack.

  Lemma worth_at_most phi w slack : mix k w -> all k (fun i => profile m n (phi i)) ->
    worth phi w <= - cost w (caps_of phi slack) + slack.
  Proof.
    intros Hw Hphi. enough (worth phi w + cost w (caps_of phi slack) <= slack) by lra.
    unfold Statement.worth, cost. rewrite sum_plus. setoid_rewrite <- Rmult_plus_distr_l.
    apply mean_at_most; [easy | ]. intros i Hi _. unfold caps_of.
    enough (pay L (phi i) + pay (U i) (phi i) <= 0) by lra. rewrite <- pay_plus. apply pay_at_most; [now apply Hphi | ].
    intros a _ j _. pose proof (learner_at_most N clauses HN i a j Hi). lra.
  Qed.

  Lemma outcome_is_answerable M phi : outcome m n k L U General M phi -> answerable (caps_of phi 0).
  Proof.
    intros ([_ Hvalid] & _ & Hfavourites) y (x & Hx & Hin)%Hvalid. exists x. split; [easy | ].
    intros i Hi. unfold caps_of. rewrite Rplus_0_r. now apply Hfavourites.
  Qed.

  Section Algorithm.
    Variables (A : algorithm) (T : nat) (ys : nat -> play) (slack : R).
    Hypothesis HA : is_algorithm m A.
    Hypothesis HT : (0 < T)%nat.
    Hypothesis Hbest : all k (fun i => is_play n (ys i) /\ forall y, is_play n y ->
      pay (U i) (average_profile A y T) <= pay (U i) (average_profile A (ys i) T) + slack).
    Let phi := fun i => average_profile A (ys i) T.

    Lemma results_are_profiles : all k (fun i => profile m n (phi i)).
    Proof. intros i Hi. apply average_is_profile; try easy. now apply Hbest. Qed.

    (** Each type could have repeated any one mix. *)
    Lemma results_are_answerable : answerable (caps_of phi slack).
    Proof.
      intros y Hy. destruct (repeated_average m n A y T HA HT) as (x & Hx & Hpays). exists x. split; [easy | ].
      intros i Hi. rewrite <- Hpays. now apply Hbest, repeated_is_play.
    Qed.

    Lemma test_is_answered : exists x, answers (caps_of phi slack) x (pure (test N)) /\
      x yield = average_profile A (fun _ => pure (test N)) T yield (test N).
    Proof.
      set (y := fun _ : nat => pure (test N)). set (x := fun a => sum T (fun t => evenly T t * A (history y t) a)).
      assert (Hproduct : forall a j, average_profile A y T a j = times x (pure (test N)) a j).
      { intros a j. rewrite average_of_rounds. unfold combination, round, times, x, y. termwise. }
      exists x. split; [split | ].
      - now apply mean_of_mixes.
      - intros i Hi. rewrite <- (pay_agrees m n _ (average_profile A y T)) by (intros a _ j _; apply Hproduct).
        apply Hbest; [easy | ]. apply pure_is_play. unfold quit. lia.
      - rewrite Hproduct. unfold times. rewrite pure_there. ring.
    Qed.
  End Algorithm.

  (** ** The caps [yielding q] are reached, if they are valid *)

  Section Reached.
    Variable q : R.
    Hypothesis Hq : 0 <= q <= 1.
    Hypothesis Hanswerable : answerable (yielding q).

    Let row (i : nat) := match i with O => O | S _ => yield end.
    Let tests (i : nat) := match i with O => 1 - q | S _ => q end.
    Definition tests_or_quits : assignment :=
      fun i => times (pure (row i)) (blend (tests i) (pure (test N)) (pure (quit N))).
    Notation M := (capped m n k U (yielding q)).

    Let row_in_range i : (row i < m)%nat.
    Proof. destruct i; simpl; lia. Qed.

    Let pays G i : pay G (tests_or_quits i) = tests i * G (row i) (test N) + (1 - tests i) * G (row i) (quit N).
    Proof.
      unfold tests_or_quits. rewrite pay_times, pure_mean by easy. unfold against.
      rewrite blend_mean, !pure_mean; unfold quit; lia || easy.
    Qed.

    Let first_row : pure yield O = 0.
    Proof. apply pure_elsewhere. unfold FormulaStatement.yield. lia. Qed.

    Lemma yielding_is_an_outcome : outcome m n k L U General M tests_or_quits.
    Proof.
      destruct (constants N HN) as (_ & _ & _ & He).
      split; [split; [now intros p [] | ] | split; [easy | ]].
      - intros y Hy. destruct (Hanswerable y Hy) as (x & Hx & Hheld). exists x. now split; [ | split; [apply times_profile | ]].
      - intros i Hi. split; [split | ].
        + apply times_profile; [now apply pure_mix | apply blend_mix; try (apply pure_mix; unfold quit; lia)].
          destruct i; simpl; lra.
        + intros other _. rewrite pays, at_quit, at_test by easy. unfold Caps.yielding.
          destruct i, other; cbn [row tests]; rewrite ?first_row, ?pure_there; nra.
        + intros p [_ Hcapped]. apply (Rle_trans _ _ _ (Hcapped i Hi)). rewrite pays, at_quit, at_test by easy.
          unfold Caps.yielding. destruct i; cbn [row tests]; rewrite ?first_row, ?pure_there; nra.
    Qed.

    Lemma yielding_is_worth w : mix k w -> - cost w (yielding q) <= worth tests_or_quits w.
    Proof.
      intros Hw. destruct (constants N HN) as (_ & _ & _ & He).
      enough (0 <= worth tests_or_quits w + cost w (yielding q)) by lra.
      unfold Statement.worth, cost. rewrite sum_plus. setoid_rewrite <- Rmult_plus_distr_l.
      apply mean_at_least; [easy | ]. intros i _ _. rewrite pays.
      assert (- 0 <= L (row i) (quit N)) by (apply learner_at_least; intros other; rewrite at_quit by easy; lra).
      assert (- e <= L (row i) (test N)).
      { apply learner_at_least. intros other. rewrite at_test by easy. unfold pure. destruct other, (_ =? _)%nat; lra. }
      unfold Caps.yielding. destruct i; cbn [tests]; nra.
    Qed.

    Theorem optimum_from_caps o value : Forall (mix k) (W o) ->
      Forall (fun w => cost w (yielding q) <= - Q2R value) (W o) ->
      (forall caps, answerable caps -> Exists (fun w => - Q2R value <= cost w caps) (W o)) ->
      general_optimum_is g o value.
    Proof.
      intros HW Hcheap Hdear. pose proof yielding_is_an_outcome as Houtcome.
      assert (Hn : (2 <= n)%nat) by (unfold quit; lia).
      assert (Hpolytope : polytope m n M) by apply polytope_cut, polytope_of_profiles.
      assert (Hlower : earns_at_least m n k (fun _ => L) (W o) (Q2R value) tests_or_quits).
      { refine (Forall_impl _ _ (Forall_and HW Hcheap)). intros w [Hw%yielding_is_worth ?]. lra. }
      assert (Hupper : forall phi slack, all k (fun i => profile m n (phi i)) -> answerable (caps_of phi slack) ->
        earns_at_most m n k (fun _ => L) (W o) (Q2R value + slack) phi).
      { intros phi slack Hphi (w & Hin & Hcost)%Hdear%Exists_exists. apply Exists_exists. exists w. split; [easy | ].
        pose proof (worth_at_most phi w slack (proj1 (Forall_forall _ _) HW w Hin) Hphi). lra. }
      split; split.
      - exists M, tests_or_quits. now repeat (split; [solve [easy | now left] | ]).
      - intros other phi Hother. rewrite <- (Rplus_0_r (Q2R value)). apply Hupper; [ | now apply (outcome_is_answerable other)].
        destruct Hother as ([Hprofiles _] & _ & Hfavourites). intros i Hi. now apply Hprofiles, Hfavourites.
      - intros _. destruct Houtcome as (Hvalid & Hclass & Hfavourites).
        destruct (valid_is_offered m n M Hn Hpolytope Hvalid) as (A & HA & Hoffers).
        apply (lower_is_attained m n k _ _ _ _ HW Hlower A U None); [easy | | | now apply (offered_is_in_class m n L General M A _ HA Hoffers)].
        + intros i Hi. apply (approached_bound m n _ M _ _ (offered_is_approached m n A M _ Hoffers)). now apply Hfavourites.
        + intros i Hi. apply (offered_is_reached m n A M _ Hoffers). now apply Hfavourites.
      - intros F ys [HF _] Hbest error [start Hstart]%Hbest. exists start. intros T HT. specialize (Hstart T HT).
        apply Hupper; [apply (results_are_profiles (F T) T (ys T) error) | apply results_are_answerable]; easy || lia.
    Qed.
  End Reached.

  (** ** The cheapest caps on average *)

  Notation prior := (reals (prior g)).

  Lemma expected_cost caps : cost prior caps = 3 / 7 * caps O + 2 / 7 * sum (2 * N) (fun l => s * caps (S l)).
  Proof.
    unfold cost. rewrite (sum_split 1 (2 * N)). cbn [sum Nat.add]. unfold reals. cbn [Statement.prior formula_game].
    f_equal; [unfold Q2R; simpl; lra | ]. termwise. rewrite Q2R_mult. unfold Q2R at 1. simpl. lra.
  Qed.

  Lemma expected_cost_of_yielding q : cost prior (yielding q) = (3 + q) * e / 7.
  Proof.
    rewrite expected_cost. unfold Caps.yielding. rewrite sum_constant, mult_INR. destruct (constants N HN) as (Hs & _).
    replace (INR 2 * INR N * (s * (e * q))) with (2 * (s * INR N) * e * q) by (simpl; ring). rewrite Hs. lra.
  Qed.

  Lemma prior_is_a_mix : mix k prior.
  Proof.
    destruct (constants N HN) as (Hs & ? & _). split.
    - intros [ | l] _; unfold reals; cbn [Statement.prior formula_game]; rewrite ?Q2R_mult; unfold Q2R at 1; simpl; lra.
    - rewrite (sum_ext _ _ (fun i => prior i * 1)) by (intros ? _; ring). fold (cost prior (fun _ => 1)).
      rewrite expected_cost, sum_constant, mult_INR. simpl. lra.
  Qed.

  Lemma any_formula_costs caps x : answers caps x (pure (test N)) -> (3 + x yield) * e / 7 <= cost prior caps.
  Proof.
    intros [_ Hcaps]%test_raises_caps; [ | easy]. rewrite <- expected_cost_of_yielding.
    apply weighted_le; [apply prior_is_a_mix | ]. intros i Hi _. now apply Hcaps.
  Qed.

  (** The true literals have caps of η on average, and the false ones still have qη. *)
  Lemma satisfiable_formula_costs caps x : satisfiable clauses -> answerable caps -> answers caps x (pure (test N)) ->
    (5 - x yield) * e / 7 <= cost prior caps.
  Proof.
    intros [truth Htruth] Hanswerable [_ Hcaps]%test_raises_caps; [ | easy]. set (q := x yield) in *.
    destruct (true_literals_raise_caps N clauses Hformula truth Htruth caps Hanswerable) as (h & Hh & Hlight & Htrue).
    assert (Hfalse : sum (2 * N) (fun l => (s - h l) * (e * q)) <= sum (2 * N) (fun l => (s - h l) * caps (S l))).
    { apply weighted_le; intros l Hl; [specialize (Hlight l); lra | intros _; apply (Hcaps (S l)); lia]. }
    setoid_rewrite Rmult_minus_distr_r in Hfalse. rewrite <- !sum_minus, (mean_constant _ h), sum_constant, mult_INR in Hfalse by easy.
    destruct (constants N HN) as (Hs & _).
    replace (INR 2 * INR N * (s * (e * q))) with (2 * (s * INR N) * e * q) in Hfalse by (simpl; ring). rewrite Hs in Hfalse.
    rewrite expected_cost. pose proof (Hcaps O ltac:(lia)) as Hbystander. unfold Caps.yielding in Hbystander. lra.
  Qed.

  Lemma answer_to_test caps : answerable caps -> exists x, answers caps x (pure (test N)).
  Proof. intros Hcaps. apply Hcaps, pure_mix. unfold quit. lia. Qed.

  Lemma expected_optimum q value : 0 <= q <= 1 -> answerable (yielding q) -> Q2R value = - ((3 + q) * e / 7) ->
    (forall caps, answerable caps -> (3 + q) * e / 7 <= cost prior caps) -> general_optimum_is g Expected value.
  Proof.
    intros Hq Hanswerable Hvalue Hdear. apply (optimum_from_caps q Hq Hanswerable); rewrite ?Hvalue, ?Ropp_involutive.
    - constructor; [apply prior_is_a_mix | easy].
    - constructor; [rewrite expected_cost_of_yielding; lra | easy].
    - intros caps Hcaps. now apply Exists_cons_hd, Hdear.
  Qed.

  Lemma algorithms_expect_at_most (least : R -> R) A T : is_algorithm m A -> (0 < T)%nat ->
    (forall caps x, answerable caps -> answers caps x (pure (test N)) -> - least (x yield) <= cost prior caps) ->
    expects_at_most g A T (least (average_profile A (fun _ => pure (test N)) T yield (test N))).
  Proof.
    intros HA HT Hdear ys slack Hbest. destruct (test_is_answered A T ys slack HA HT Hbest) as (x & Hx & <-).
    specialize (Hdear _ x (results_are_answerable A T ys slack HA HT Hbest) Hx).
    apply (Rle_trans _ _ _ (worth_at_most _ _ slack prior_is_a_mix (results_are_profiles A T ys slack HA HT Hbest))). lra.
  Qed.

  (** ** The cheapest caps at their largest *)

  Lemma maximin_optimum q value : 1 / 2 <= q <= 1 -> answerable (yielding q) -> Q2R value = - (e * q) ->
    (forall caps, answerable caps -> exists i, (i < k)%nat /\ e * q <= caps i) -> general_optimum_is g Maximin value.
  Proof.
    intros Hq Hanswerable Hvalue Hdear. destruct (constants N HN) as (_ & _ & _ & He).
    assert (Hpure : forall i t, reals (fun t => if (i =? t)%nat then 1%Q else 0%Q) t = pure i t) by (intros; apply real_one_if).
    assert (Hcost : forall i caps, (i < k)%nat -> cost (reals (fun t => if (i =? t)%nat then 1%Q else 0%Q)) caps = caps i).
    { intros i caps Hi. unfold cost. setoid_rewrite Hpure. now apply pure_mean. }
    apply (optimum_from_caps q ltac:(lra) Hanswerable); unfold weightings; rewrite map_map, ?Hvalue, ?Ropp_involutive.
    - apply Forall_map, Forall_forall. intros i Hi%in_range. destruct (pure_mix k i Hi) as [Hsign Htotal].
      split; [intros t Ht; rewrite Hpure; auto | rewrite <- Htotal; apply sum_ext; intros t _; apply Hpure].
    - apply Forall_map, Forall_forall. intros i Hi%in_range. rewrite Hcost by easy. unfold Caps.yielding. destruct i; nra.
    - intros caps (i & Hi & Hcap)%Hdear. apply Exists_map, Exists_exists. exists i. now rewrite in_range, Hcost.
  Qed.

  Lemma some_cap_is_half caps : answerable caps -> exists i, (i < k)%nat /\ e * (1 / 2) <= caps i.
  Proof.
    intros [x [_ Hcaps]%test_raises_caps]%answer_to_test; [ | easy]. destruct (constants N HN) as (_ & _ & _ & He).
    destruct (Rle_dec (x yield) (1 / 2)); [exists 0%nat | exists 1%nat]; (split; [lia | ]);
      (eapply Rle_trans; [ | apply Hcaps; lia]); unfold Caps.yielding; nra.
  Qed.

  Lemma some_cap_is_whole caps : satisfiable clauses -> answerable caps -> exists i, (i < k)%nat /\ e * 1 <= caps i.
  Proof.
    intros [truth Htruth] Hanswerable.
    destruct (true_literals_raise_caps N clauses Hformula truth Htruth caps Hanswerable) as (h & Hh & _ & Htrue).
    destruct (largest_exists (2 * N) (fun l => caps (S l))) as (l & Hl & Hlargest); [lia | ].
    exists (S l). split; [lia | ]. rewrite Rmult_1_r. apply (Rle_trans _ _ _ Htrue), mean_at_most; [easy | ].
    intros other Hother _. now apply Hlargest.
  Qed.
End Optima.

Theorem the_optima_decide_the_formula : formula_game_decides.
Proof.
  intros N clauses Hformula. cbv zeta. destruct (constants N (proj1 Hformula)) as (_ & _ & _ & He).
  assert (Hmultiple : forall above below, Q2R (- (above # below) * eta N) = - (IZR above / IZR (Zpos below)) * Q2R (eta N)).
  { intros. now rewrite Q2R_mult, Q2R_opp. }
  split; intros Hsatisfiable; (split; [ | split]).
  - apply (expected_optimum N clauses Hformula 1); [lra | now apply always_yielding_is_answerable | rewrite Hmultiple; lra | ].
    intros caps Hcaps. destruct (answer_to_test N clauses Hformula caps Hcaps) as [x Hx].
    pose proof (satisfiable_formula_costs N clauses Hformula caps x Hsatisfiable Hcaps Hx).
    destruct (test_raises_caps N clauses Hformula caps x Hx). nra.
  - apply (maximin_optimum N clauses Hformula 1); [lra | now apply always_yielding_is_answerable | rewrite Q2R_opp; lra | ].
    intros caps. now apply some_cap_is_whole.
  - intros A T HA HT. apply (algorithms_expect_at_most N clauses Hformula (fun q => - (5 - q) * Q2R (eta N) / 7)); try easy.
    intros caps x Hcaps Hx. pose proof (satisfiable_formula_costs N clauses Hformula caps x Hsatisfiable Hcaps Hx). lra.
  - apply (expected_optimum N clauses Hformula 0); [lra | now apply never_yielding_is_answerable | rewrite Hmultiple; lra | ].
    intros caps Hcaps. destruct (answer_to_test N clauses Hformula caps Hcaps) as [x Hx].
    pose proof (any_formula_costs N clauses Hformula caps x Hx). destruct (test_raises_caps N clauses Hformula caps x Hx). nra.
  - apply (maximin_optimum N clauses Hformula (1 / 2)); [lra | apply partly_yielding_is_answerable; easy || lra | rewrite Hmultiple; lra | ].
    intros caps. now apply some_cap_is_half.
  - intros A T HA HT. apply (algorithms_expect_at_most N clauses Hformula (fun q => - (3 + q) * Q2R (eta N) / 7)); try easy.
    intros caps x _ Hx. pose proof (any_formula_costs N clauses Hformula caps x Hx). lra.
Qed.
