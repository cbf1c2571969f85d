(** The profiles are incentive compatible, are of the class, and reach lower. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Context Checker.Assignment
  Soundness.Numbers Soundness.Sparse Soundness.Context.

Definition as_matrix (cells : sparse (nat * nat)) : matrix :=
  fun a j => weighted cells (fun cell => times (pure (fst cell)) (pure (snd cell)) a j).

Lemma pay_as_matrix m n A cells : weighs_only (both_below m n) cells = true ->
  pay m n A (as_matrix cells) = weighted cells (fun cell => A (fst cell) (snd cell)).
Proof.
  intros Hcells. unfold pay, as_matrix. setoid_rewrite weighted_mean. rewrite sum_weighted.
  apply (weighted_same _ _ _ _ Hcells). intros [a j] [Ha Hj]%both_below_true.
  change (pay m n A (times (pure a) (pure j)) = A a j). now rewrite pay_column, pure_mean.
Qed.

Lemma played_in_range g cells : (0 < types g)%nat -> (played g cells < types g)%nat.
Proof.
  unfold played. generalize (stored (types g) (fun t => add_up (types g) (fun i => prior g i * value (reward g i) (cells t))%Q)).
  intros f. induction 1 as [ | d _ IH]; cbn [last_best]; destruct Qle_bool; lia.
Qed.

Section Assignment.
  Variables (g : game) (c : class) (W : list (nat -> Q)) (lower : Q).
  Variable cells : nat -> sparse (nat * nat).
  Hypothesis Hrules : assignment_rules g c cells W lower = true.
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation phi := (fun i => as_matrix (cells i)).

  Lemma assignment_parts :
    distribution_rule g cells = true /\ incentive_rule g cells = true /\ regret_rule g c cells = true /\
    swap_regret_rule g c cells = true /\
    reaches g W lower (fun i => value (reward g i) (cells i)) = true.
  Proof. unfold assignment_rules in Hrules. now to_reals in Hrules. Qed.

  Lemma distributions : all k (fun i => weighs_only (both_below m n) (cells i) = true /\ mass (cells i) = 1).
  Proof. destruct assignment_parts as (H & _). unfold distribution_rule in H. now to_reals in H. Qed.

  Lemma real_value A i : (i < k)%nat -> Q2R (value A (cells i)) = pay m n (real A) (as_matrix (cells i)).
  Proof. intros [H _]%distributions. unfold value. now rewrite real_weigh, pay_as_matrix. Qed.

  Lemma assigned_profiles : all k (fun i => profile m n (phi i)).
  Proof.
    intros i [Hcells Htotal]%distributions. split; [ | now rewrite pay_as_matrix].
    intros a _ j _. apply (weighted_nonnegative _ _ _ Hcells). intros cell _.
    apply Rmult_le_pos; apply pure_nonnegative.
  Qed.

  Lemma assigned_compatibly :
    all k (fun t => all k (fun i => pay m n (payoffs g i) (phi t) <= pay m n (payoffs g i) (phi i))).
  Proof.
    destruct assignment_parts as (_ & H & _). unfold incentive_rule in H. to_reals in H.
    intros t Ht i Hi. unfold payoffs. rewrite <- !real_value by easy. now apply H.
  Qed.

  Lemma assigned_without_regret : c <> General -> all k (fun i => no_regret m n (real (learner g)) (phi i)).
  Proof.
    destruct assignment_parts as (_ & _ & H & _). unfold regret_rule in H. to_reals in H.
    intros Hclass i Hi. destruct H as [ | H]; [easy | ].
    apply no_regret_leads. intros b Hb. specialize (H i Hi b Hb). cbv beta in H.
    now rewrite real_value, (pay_ext _ _ _ _ _ (real_lead g b)) in H.
  Qed.

  Lemma assigned_in_class : all k (fun i => fits_class m n (real (learner g)) c (phi i)).
  Proof.
    intros i Hi. split; [intros Hclass; now apply assigned_without_regret | ].
    destruct assignment_parts as (_ & _ & _ & H & _). intros Hclass. unfold swap_regret_rule in H.
    rewrite Hclass in H. simpl in H. to_reals in H.
    apply no_swap_regret_leads. intros a Ha b Hb. specialize (H i Hi a Ha b Hb). cbv beta in H.
    now rewrite real_value, (pay_ext _ _ _ _ _ (real_swap_lead g (a, b))) in H.
  Qed.

  Lemma assigned_earnings : earns_at_least m n k (rewards g) (map reals W) (Q2R lower) phi.
  Proof.
    destruct assignment_parts as (_ & _ & _ & _ & H). apply (reaches_sound _ _ _ _ _ H).
    intros i Hi. now apply real_value.
  Qed.

  Lemma played_earnings : (0 < k)%nat -> is_playable g c cells W lower = true ->
    (2 <= n)%nat \/ earns_at_least m n k (rewards g) (map reals W) (Q2R lower) (fun _ => phi (played g cells)).
  Proof.
    intros Hk H. unfold is_playable in H. to_reals in H. destruct H as [ | [_ H]]; [now left | right].
    apply (reaches_sound _ _ _ _ _ H). intros i _. now apply real_value, played_in_range.
  Qed.
End Assignment.
