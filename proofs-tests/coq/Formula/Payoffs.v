(** What each row of a formula's game pays, in real numbers. *)

Require Import QArith Qminmax Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement FormulaStatement Mathematics.Sums Mathematics.Profiles Soundness.Numbers.

Lemma sum_in_pairs d f : sum (2 * d) f = sum d (fun v => f (2 * v)%nat + f (S (2 * v))).
Proof.
  induction d as [ | d IH]; [easy | ]. replace (2 * S d)%nat with (S (S (2 * d))) by lia.
  cbn [sum]. rewrite IH. ring.
Qed.

Lemma literals_of v :
  variable_of (2 * v)%nat = v /\ variable_of (S (2 * v)) = v /\
  Nat.even (2 * v) = true /\ Nat.even (S (2 * v)) = false /\
  negation (2 * v)%nat = S (2 * v) /\ negation (S (2 * v)) = (2 * v)%nat.
Proof.
  assert (Heven : Nat.even (2 * v) = true) by now rewrite Nat.even_mul.
  assert (Hodd : Nat.even (S (2 * v)) = false) by now rewrite Nat.even_succ, Nat.odd_mul.
  unfold negation, variable_of. now rewrite Heven, Hodd, Nat.div2_double, Nat.div2_succ_double.
Qed.

Lemma literal_cases l : exists v, l = (2 * v)%nat \/ l = S (2 * v).
Proof. destruct (Nat.Even_or_Odd l) as [[v H] | [v H]]; exists v; lia. Qed.

Lemma sum_over_variable N v f : (v < N)%nat ->
  sum (2 * N) (fun l => pure v (variable_of l) * f l) = f (2 * v)%nat + f (S (2 * v)).
Proof.
  intros Hv. rewrite sum_in_pairs, <- (pure_mean N v (fun u => f (2 * u)%nat + f (S (2 * u)))) by easy.
  apply sum_ext. intros u _. destruct (literals_of u) as (-> & -> & _). ring.
Qed.

Lemma real_one_if condition : Q2R (one_if condition) = if condition then 1 else 0.
Proof. destruct condition; apply real_integer. Qed.

(** Splits on each comparison of indices, and closes the cases that cannot occur. *)
Ltac by_index :=
  repeat (match goal with
    | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b)
    | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b)
    end; try (exfalso; unfold weight, conflict, yield, quit, test in *; lia); cbn [andb negb]);
  rewrite ?Q2R_minus, ?Q2R_plus, ?real_one_if, ?real_integer.

Section Payoffs.
  Variables (N : nat) (clauses : list clause).
  Hypothesis HN : (0 < N)%nat.
  Notation n := (S (quit N)).
  Notation yield := (yield N clauses).
  Notation s := (Q2R (share N)).
  Notation e := (Q2R (eta N)).
  Notation U i := (real (type_payoff N clauses i)).
  Notation L := (real (minus_the_most N clauses)).

  Lemma constants : s * INR N = 1 /\ 0 < s <= 1 /\ e = s * s / 8 /\ 0 < e.
  Proof.
    assert (Hleast : 1 <= INR N) by now apply (le_INR 1).
    assert (Hshare : s * INR N = 1).
    { unfold share, inject_Z. rewrite real_divide, !real_integer, <- INR_IZR_INZ. field. lra. }
    unfold eta. rewrite real_divide, Q2R_mult, real_integer. assert (0 < s) by nra. nra.
  Qed.

  Lemma row_cases a : (a < S yield)%nat -> a = yield \/ (a < length clauses)%nat \/
    exists v, (v < N)%nat /\ (a = weight clauses v \/ a = conflict N clauses v).
  Proof.
    unfold FormulaStatement.yield, weight, conflict. intros Ha.
    destruct (Nat.eq_dec a (length clauses + N + N)), (lt_dec a (length clauses)); auto. right. right.
    destruct (lt_dec a (length clauses + N)); [exists (a - length clauses)%nat | exists (a - length clauses - N)%nat]; lia.
  Qed.

  Lemma at_quit i a : U i a (quit N) = 0.
  Proof. destruct i; unfold real, type_payoff, bystander, literal_type; now by_index. Qed.

  Lemma at_test i a : U i a (test N) = e * match i with O => 1 - pure yield a | S _ => pure yield a end.
  Proof. destruct i; unfold real, type_payoff, bystander, literal_type, pure; by_index; ring. Qed.

  (** ** The learner gets minus the most that any type does *)

  Lemma learner_at_most i a j : (i < S (2 * N))%nat -> L a j <= - U i a j.
  Proof.
    intros Hi. unfold real, minus_the_most. rewrite Q2R_opp. apply Ropp_le_contravar, Qle_Rle.
    assert (Hlisted : match i with O => True | S l => In l (seq 0 (2 * N)) end) by (destruct i; [easy | apply in_range; lia]).
    induction (seq 0 (2 * N)) as [ | first others IH]; cbn [map fold_right].
    - destruct i; [apply Qle_refl | easy].
    - apply Q.max_le_iff. destruct i; [auto | ]. destruct Hlisted as [-> | ]; [left; apply Qle_refl | auto].
  Qed.

  Lemma learner_at_least a j most : (forall i, U i a j <= most) -> - most <= L a j.
  Proof.
    intros Hmost. unfold real, minus_the_most. rewrite Q2R_opp. apply Ropp_le_contravar.
    induction (seq 0 (2 * N)) as [ | first others IH]; cbn [map fold_right]; [apply (Hmost O) | ].
    apply Q.max_case; [now intros ? ? ->%Qeq_eqR | apply (Hmost (S first)) | easy].
  Qed.

  (** ** Against a mix [y], which puts [mass y] on the literals *)

  Definition mass (y : vector) := sum (2 * N) y.
  Definition mass_on (C : clause) (y : vector) := sum (2 * N) (fun l => y l * if existsb (Nat.eqb l) C then 1 else 0).

  Lemma against_by_parts i y a :
    against n (U i) y a = sum (2 * N) (fun l => y l * U i a l) + y (test N) * U i a (test N).
  Proof. unfold against. cbn [sum]. rewrite at_quit. unfold quit at 1. cbn [sum]. unfold test at 1. ring. Qed.

  Lemma bystander_gets y a : against n (U O) y a = e * y (test N) * (1 - pure yield a).
  Proof.
    rewrite against_by_parts, at_test, sum_zero; [ring | ].
    intros l Hl. unfold real, type_payoff, bystander. by_index; ring.
  Qed.

  Ltac by_entries := rewrite against_by_parts; unfold mass, mass_on, real, type_payoff, literal_type, pure; by_index;
    rewrite ?Rmult_0_r, ?Rplus_0_r.

  Lemma yield_pays own y : against n (U (S own)) y yield = e * mass y + e * y (test N).
  Proof. by_entries. f_equal; [ | ring]. termwise. by_index; ring. Qed.

  Lemma clause_pays own y a : (a < length clauses)%nat ->
    against n (U (S own)) y a = (e - s) * mass y + mass_on (nth a clauses nil) y.
  Proof. intros Ha. by_entries. termwise. by_index; ring. Qed.

  Lemma weight_pays own y v : (v < N)%nat ->
    against n (U (S own)) y (weight clauses v) = (e - s + pure v (variable_of own)) * mass y.
  Proof. intros Hv. by_entries; termwise; by_index; ring. Qed.

  Lemma conflict_pays own y v : (v < N)%nat -> (own < 2 * N)%nat ->
    against n (U (S own)) y (conflict N clauses v) = e * mass y - pure v (variable_of own) * y (negation own).
  Proof.
    intros Hv Hown. assert (Hnegation : (negation own < 2 * N)%nat).
    { destruct (literal_cases own) as [u Hu], (literals_of u) as (_ & _ & _ & _ & ? & ?), Hu; subst own; lia. }
    rewrite <- (pure_mean _ _ y Hnegation). by_entries; termwise; by_index; ring.
  Qed.

  (** ** The same for the mean of the literals' types, under a weighting [h] *)

  Definition mean_pay (h y : vector) (a : nat) := sum (2 * N) (fun own => h own * against n (U (S own)) y a).

  Variables (h y : vector).
  Hypothesis Hh : mix (2 * N) h.

  Lemma mean_of_yield : mean_pay h y yield = e * mass y + e * y (test N).
  Proof. rewrite <- (mean_constant _ h (_ + _) Hh). apply sum_ext. intros own _. now rewrite yield_pays. Qed.

  Lemma mean_of_clause a : (a < length clauses)%nat -> mean_pay h y a = (e - s) * mass y + mass_on (nth a clauses nil) y.
  Proof. intros Ha. rewrite <- (mean_constant _ h (_ + _) Hh). apply sum_ext. intros own _. now rewrite clause_pays. Qed.

  Lemma mean_of_weight v : (v < N)%nat ->
    mean_pay h y (weight clauses v) = (e - s) * mass y + (h (2 * v)%nat + h (S (2 * v))) * mass y.
  Proof.
    intros Hv. rewrite <- (sum_over_variable N v h Hv), <- (mean_constant _ h ((e - s) * mass y) Hh).
    unfold mean_pay. termwise. rewrite weight_pays by easy. ring.
  Qed.

  Lemma mean_of_conflict v : (v < N)%nat ->
    mean_pay h y (conflict N clauses v) = e * mass y - (h (2 * v)%nat * y (S (2 * v)) + h (S (2 * v)) * y (2 * v)%nat).
  Proof.
    intros Hv. pose proof (sum_over_variable N v (fun own => h own * y (negation own)) Hv) as Hpair. cbv beta in Hpair.
    destruct (literals_of v) as (_ & _ & _ & _ & Hfirst & Hsecond). rewrite Hfirst, Hsecond in Hpair.
    rewrite <- Hpair, <- (mean_constant _ h (e * mass y) Hh).
    unfold mean_pay. termwise. rewrite conflict_pays by easy. ring.
  Qed.
End Payoffs.
