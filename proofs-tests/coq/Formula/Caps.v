(** Which caps are valid in a formula's game. *)

Require Import QArith Reals List Bool Lia Lra Psatz.
From Menusmith Require Import Statement FormulaStatement Mathematics.Sums Mathematics.Profiles Mathematics.Ville
  Formula.Payoffs.

Section Caps.
  Variables (N : nat) (clauses : list clause).
  Hypothesis Hformula : is_formula N clauses.
  Let HN := proj1 Hformula.
  Notation yield := (yield N clauses).
  Notation m := (S yield).
  Notation n := (S (quit N)).
  Notation k := (S (2 * N)).
  Notation s := (Q2R (share N)).
  Notation e := (Q2R (eta N)).
  Notation U i := (real (type_payoff N clauses i)).
  Notation mass := (mass N).
  Notation mass_on := (mass_on N).
  Notation mean_pay := (mean_pay N clauses).

  Definition answers (caps x y : vector) := mix m x /\ all k (fun i => pay m n (U i) (times x y) <= caps i).
  Definition answerable (caps : vector) := forall y, mix n y -> exists x, answers caps x y.

  (** Answering [test] costs the bystander's cap or all the others. *)
  Definition yielding (q : R) : vector := fun i => e * match i with O => 1 - q | S _ => q end.

  Lemma test_raises_caps caps x : answers caps x (pure (test N)) ->
    0 <= x yield <= 1 /\ all k (fun i => yielding (x yield) i <= caps i).
  Proof.
    intros [Hx Hcaps]. split.
    - destruct Hx as [Hx <-]. split; [apply Hx | apply term_le_sum]; auto.
    - intros i Hi. refine (Rle_trans _ _ _ _ (Hcaps i Hi)). right. rewrite pay_column by (unfold quit; lia).
      unfold yielding. rewrite <- (pure_mean m yield x) by lia.
      destruct i; [rewrite <- (proj2 Hx) | ]; termwise; rewrite at_test by easy; ring.
  Qed.

  (** ** If the formula is satisfiable, the types of the true literals cannot be held below η *)

  Section Satisfiable.
    Variable truth : nat -> bool.
    Hypothesis Htruth : forall C, In C clauses -> exists l, In l C /\ truth (variable_of l) = Nat.even l.

    Let true_literals : vector := fun l => if (l <? 2 * N)%nat && eqb (truth (variable_of l)) (Nat.even l) then s else 0.

    Let in_range l : 0 <= true_literals l <= s.
    Proof. pose proof (constants N HN). unfold true_literals. destruct (_ && _); lra. Qed.

    Let one_of_each v : (v < N)%nat ->
      true_literals (2 * v)%nat + true_literals (S (2 * v)) = s /\ true_literals (2 * v)%nat * true_literals (S (2 * v)) = 0.
    Proof.
      intros Hv. unfold true_literals. destruct (literals_of v) as (-> & -> & -> & -> & _).
      by_index. destruct (truth v); cbn [eqb]; lra.
    Qed.

    Let on_the_literals : mix (2 * N) true_literals.
    Proof.
      split; [intros l _; apply in_range | ]. rewrite sum_in_pairs, (sum_ext _ _ (fun _ => s)), sum_constant.
      - pose proof (constants N HN). lra.
      - intros v Hv. now apply one_of_each.
    Qed.

    Let nowhere_else : true_literals (test N) = 0 /\ true_literals (quit N) = 0.
    Proof. unfold true_literals. now by_index. Qed.

    Let every_row_pays : all m (fun a => e <= mean_pay true_literals true_literals a).
    Proof.
      assert (Hmass : mass true_literals = 1) by apply on_the_literals.
      intros a [-> | [Ha | (v & Hv & [-> | ->])]]%row_cases; [.. | easy].
      - rewrite mean_of_yield, Hmass, (proj1 nowhere_else) by easy. lra.
      - rewrite mean_of_clause, Hmass by easy. set (C := nth a clauses nil). assert (HC : In C clauses) by now apply nth_In.
        destruct (Htruth C HC) as (l & Hl & Htrue). assert (Hrange : (l < 2 * N)%nat) by now apply (proj2 Hformula C).
        enough (s <= mass_on C true_literals) by lra. refine (Rle_trans _ _ _ _ (term_le_sum _ _ l _ Hrange)).
        + replace (existsb _ C) with true by (symmetry; apply existsb_exists; exists l; now rewrite Nat.eqb_refl).
          unfold true_literals. rewrite Htrue, eqb_reflx. by_index. lra.
        + intros other _. pose proof (in_range other). destruct (existsb _ _); lra.
      - rewrite mean_of_weight, Hmass by easy. destruct (one_of_each v Hv). lra.
      - rewrite mean_of_conflict, Hmass by easy. destruct (one_of_each v Hv). lra.
    Qed.

    Lemma true_literals_raise_caps caps : answerable caps ->
      exists h, mix (2 * N) h /\ (forall l, h l <= s) /\ e <= sum (2 * N) (fun l => h l * caps (S l)).
    Proof.
      intros Hcaps. exists true_literals. split; [easy | split; [apply in_range | ]].
      destruct (Hcaps true_literals) as (x & Hx & Hheld).
      { split; [intros l _; apply in_range | ]. destruct on_the_literals as [_ Htotal].
        change (sum (2 * N) true_literals + true_literals (test N) + true_literals (quit N) = 1). lra. }
      apply (Rle_trans _ (sum m (fun a => x a * mean_pay true_literals true_literals a))).
      - apply mean_at_least; [easy | ]. intros a Ha _. now apply every_row_pays.
      - unfold Payoffs.mean_pay. rewrite sum_swap_weighted. apply weighted_le; [apply on_the_literals | ].
        intros l Hl _. rewrite <- pay_times. apply Hheld. lia.
    Qed.
  End Satisfiable.

  (** ** If it is not, the other rows than [yield] hold all the literals' types to 0 *)

  Lemma heavy_literal y level C : nonnegative (2 * N) y -> (forall l, In l C -> (l < 2 * N)%nat) ->
    INR (length C) * level < mass_on C y -> exists l, In l C /\ level < y l.
  Proof.
    intros Hy. induction C as [ | first others IH]; intros Hrange Hheavy.
    - unfold Payoffs.mass_on in Hheavy. rewrite sum_zero in Hheavy by (intros ? _; simpl; ring). simpl in Hheavy. lra.
    - destruct (Rlt_dec level (y first)); [exists first; simpl; auto | ].
      destruct IH as (l & ? & ?); [simpl in Hrange; auto | | exists l; simpl; auto].
      enough (mass_on (first :: others) y <= y first + mass_on others y) by (cbn [length] in Hheavy; rewrite S_INR in Hheavy; lra).
      rewrite <- (pure_mean (2 * N) first y) by (apply Hrange; now left). unfold Payoffs.mass_on. gather.
      apply sum_le. intros l ?%Hy. unfold pure. cbn [existsb]. by_index; destruct (existsb _ _); simpl; lra.
  Qed.

  (** Call a literal true if [h] weighs it more than its negation. *)
  Lemma positive_rows_satisfy h y : mix (2 * N) h -> nonnegative (2 * N) y ->
    all yield (fun a => 0 < mean_pay h y a) -> satisfiable clauses.
  Proof.
    intros Hh Hy Hpositive. destruct (constants N HN) as (_ & Hs & He & _).
    assert (Hmass : 0 <= mass y) by now apply sum_nonnegative.
    set (gap := s - e). assert (Hgap : 0 < gap) by (unfold gap; nra).
    assert (Hroom : 6 * e <= gap * gap) by (assert (7 / 8 * s <= gap) by (unfold gap; nra); nra).
    set (level := gap * mass y / 3). assert (Hlevel : 0 <= level) by (unfold level; nra).
    assert (Hfalse : forall own other y_own y_other, 0 <= other <= own -> 0 <= y_own -> level < y_other ->
      0 < - gap * mass y + (own + other) * mass y -> 0 < e * mass y - (own * y_other + other * y_own) -> False).
    { intros own other y_own y_other ? ? ? ? ?. assert (gap / 2 < own) by nra.
      assert (gap / 2 * level <= own * y_other) by nra. unfold level in *. nra. }
    exists (fun v => if Rle_dec (h (S (2 * v))) (h (2 * v)%nat) then true else false).
    intros C HC. destruct (proj2 Hformula C HC) as [Hshort%le_INR Hrange].
    destruct (heavy_literal y level C Hy Hrange) as (l & Hl & Hheavy).
    { destruct (@In_nth clause _ _ nil HC) as (a & Ha & Hnth). specialize (Hpositive a ltac:(unfold FormulaStatement.yield; lia)).
      cbv beta in Hpositive. rewrite mean_of_clause, Hnth in Hpositive by easy.
      apply (Rle_lt_trans _ (INR 3 * level)); [now apply Rmult_le_compat_r | ]. unfold level, gap. simpl INR. lra. }
    exists l. split; [easy | ]. specialize (Hrange l Hl). destruct (literal_cases l) as [v Hcase].
    assert (Hv : (v < N)%nat) by lia.
    pose proof (Hpositive (weight clauses v) ltac:(unfold weight, FormulaStatement.yield; lia)) as Hweight.
    pose proof (Hpositive (conflict N clauses v) ltac:(unfold conflict, FormulaStatement.yield; lia)) as Hconflict.
    cbv beta in *. rewrite mean_of_weight in Hweight by easy. rewrite mean_of_conflict in Hconflict by easy.
    assert (0 <= h (2 * v)%nat /\ 0 <= h (S (2 * v))) by (split; apply Hh; lia).
    assert (0 <= y (2 * v)%nat /\ 0 <= y (S (2 * v))) by (split; apply Hy; lia).
    destruct (literals_of v) as (Hfirst & Hsecond & Heven & Hodd & _).
    destruct Hcase as [-> | ->]; rewrite ?Hfirst, ?Hsecond, ?Heven, ?Hodd; destruct (Rle_dec _ _); try easy; exfalso.
    - apply (Hfalse (h (S (2 * v))) (h (2 * v)%nat) (y (S (2 * v))) (y (2 * v)%nat)); unfold gap; lra.
    - apply (Hfalse (h (2 * v)%nat) (h (S (2 * v))) (y (2 * v)%nat) (y (S (2 * v)))); unfold gap; lra.
  Qed.

  Lemma yield_answers y : mix n y -> answers (yielding 1) (pure yield) y.
  Proof.
    intros [Hy Htotal]. split; [apply pure_mix; lia | ]. intros i _. rewrite pay_times, pure_mean by lia.
    destruct (constants N HN) as (_ & _ & _ & He). unfold yielding. destruct i.
    - rewrite bystander_gets, pure_there by easy. lra.
    - rewrite yield_pays by easy. change (mass y + y (test N) + y (quit N) = 1) in Htotal.
      specialize (Hy (quit N) ltac:(lia)). cbv beta in Hy. nra.
  Qed.

  Lemma never_yielding_is_answerable : ~ satisfiable clauses -> answerable (yielding 0).
  Proof.
    intros Hunsatisfiable y Hy.
    destruct (ville m (2 * N) (fun a own => against n (U (S own)) y a) (seq 0 yield)) as [(x & Hx & _ & Hheld) | (h & Hh & Hpositive)].
    - destruct yield eqn:Hyield; [unfold FormulaStatement.yield in Hyield; lia | easy].
    - intros a ?%in_range. lia.
    - exists x. split; [easy | ]. intros [ | own] Hi; rewrite pay_times; unfold yielding.
      + apply mean_at_most; [easy | ]. intros a _ _. rewrite bystander_gets by easy.
        assert (0 <= y (test N) <= 1) by (destruct Hy as [Hy <-]; split; [apply Hy | apply term_le_sum]; unfold quit; auto).
        destruct (constants N HN) as (_ & _ & _ & He). unfold pure. destruct (_ =? _)%nat; nra.
      + rewrite Rmult_0_r. apply Hheld. lia.
    - destruct Hunsatisfiable. apply (positive_rows_satisfy h y Hh).
      + intros l Hl. apply Hy. unfold quit, test. lia.
      + intros a Ha. now apply Hpositive, in_range.
  Qed.

  Lemma always_yielding_is_answerable : answerable (yielding 1).
  Proof. intros y Hy. exists (pure yield). now apply yield_answers. Qed.

  Lemma partly_yielding_is_answerable q : ~ satisfiable clauses -> 0 <= q <= 1 -> answerable (yielding q).
  Proof.
    intros Hunsatisfiable Hq y Hy. destruct (yield_answers y Hy) as [Hyield Halways].
    destruct (never_yielding_is_answerable Hunsatisfiable y Hy) as (x & Hx & Hnever).
    exists (blend q (pure yield) x). split; [now apply blend_mix | ]. intros i Hi.
    specialize (Halways i Hi). specialize (Hnever i Hi). cbv beta in *. rewrite pay_times in *. rewrite blend_mean.
    unfold yielding in *. destruct i; nra.
  Qed.
End Caps.
