(** The leaves of a tree cover the simplex, and a cell that passes has an answer at each point. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Cover Soundness.Numbers Soundness.Sparse
  Soundness.Multisets.

(** [z] is Σ t_p v_p for a mix [t]. *)
Definition between d (V : vertices) (z : vector) :=
  exists t, mix d t /\ all d (fun c => z c = sum d (fun p => t p * Q2R (V p c))).

Lemma between_root d z : mix d z -> between d indicator z.
Proof.
  intros Hz. exists z. split; [easy | ]. intros c Hc. rewrite <- (pure_mean d c z Hc).
  apply sum_ext. intros p _. rewrite real_indicator. unfold pure. rewrite Nat.eqb_sym. ring.
Qed.

Lemma between_is_linear d V z : between d V z -> exists t, mix d t /\ forall f,
  sum d (fun c => z c * f c) = sum d (fun p => t p * sum d (fun c => Q2R (V p c) * f c)).
Proof.
  intros (t & Ht & Hz). exists t. split; [easy | ]. intros f.
  rewrite <- sum_of_combination. apply sum_ext. intros c Hc. now rewrite Hz.
Qed.

Lemma real_halved d V p q r c : Q2R (halved d V p q r c) =
  Q2R (V r c) + pure p r * (Q2R (V q c) - Q2R (V p c)) / 2.
Proof.
  unfold halved, pure. rewrite stored_is_identity. destruct (Nat.eqb_spec p r) as [-> | ]; [ | lra].
  to_reals. unfold Q2R at 3. simpl. lra.
Qed.

(** If t_p ≤ t_q, then t_p v_p + t_q v_q = 2 t_p (v_p + v_q) / 2 + (t_q − t_p) v_q. *)
Lemma between_half d V z t p q : (p < d)%nat -> (q < d)%nat -> p <> q -> t p <= t q ->
  mix d t -> all d (fun c => z c = sum d (fun r => t r * Q2R (V r c))) ->
  between d (halved d V p q) z.
Proof.
  intros Hp Hq Hdifferent Hsmaller Ht Hz.
  set (moved r := t r + t p * (pure p r - pure q r)).
  assert (Hmean : forall f, sum d (fun r => moved r * f r) = sum d (fun r => t r * f r) + t p * (f p - f q)).
  { intros f. rewrite <- (pure_mean d p f Hp), <- (pure_mean d q f Hq). unfold moved. termwise. }

  exists moved. repeat split.
  - intros r Hr. pose proof (proj1 Ht r Hr). pose proof (proj1 Ht p Hp). unfold moved, pure.
    destruct (Nat.eqb_spec p r), (Nat.eqb_spec q r); subst; cbv beta in *; lra.
  - specialize (Hmean (fun _ => 1)). cbv beta in Hmean.
    rewrite <- !sum_scale_right, (proj2 Ht) in Hmean. lra.
  - intros c Hc. rewrite Hmean, Hz by easy. setoid_rewrite real_halved.
    rewrite pure_there, (pure_elsewhere p q) by easy.
    set (step := (Q2R (V q c) - Q2R (V p c)) / 2).
    replace (sum d (fun r => t r * (_ + _)))
      with (sum d (fun r => t r * Q2R (V r c)) + sum d (fun r => pure p r * (t r * step))).
    + rewrite pure_mean by easy. unfold step. lra.
    + termwise. unfold step. field.
Qed.

Lemma between_halves d V z p q : is_edge d p q = true -> between d V z ->
  between d (halved d V p q) z \/ between d (halved d V q p) z.
Proof.
  intros Hedge (t & Ht & Hz). unfold is_edge in Hedge. to_reals in Hedge.
  destruct Hedge as (Hp & Hq & Hdifferent%negb_true_iff%Nat.eqb_neq).
  destruct (Rle_lt_dec (t p) (t q)); [left | right]; apply between_half with t; auto. lra.
Qed.

Lemma weigh_coordinates d v f : Q2R (weigh (coordinates d v) f) = sum d (fun c => Q2R (v c) * Q2R (f c)).
Proof.
  induction d as [ | c IH]; [apply real_integer | ]. cbn [coordinates sum]. rewrite <- IH.
  destruct (equal (v c) 0) eqn:Hzero.
  - apply equal_true in Hzero. rewrite Hzero, real_integer. ring.
  - rewrite !real_weigh. simpl. ring.
Qed.

Section Cover.
  Variables (d lines : nat) (is_answer : answer -> bool) (table : answer -> nat -> nat -> Q).

  (** Some mean of answers has a table whose lines are all at most 0 at [z]. *)
  Definition answered (z : vector) := exists t degree answers,
    mix d t /\ (forall A, multiset degree d A -> is_answer (answers A) = true) /\
    all lines (fun line =>
      drawn d t degree (fun A => sum d (fun c => z c * Q2R (table (answers A) line c))) <= 0).

  Lemma cell_sound V degree answers z : cell_rule d lines is_answer table V degree answers = true ->
    between d V z -> answered z.
  Proof.
    intros [Hanswers Hsums]%andb_true_iff (t & Ht & Hlinear)%between_is_linear.
    exists t, degree, answers. split; [easy | split; [exact (every_multiset_true _ _ _ Hanswers) | ]].
    intros line Hline. rewrite (drawn_ext _ _ _ _ _ (fun A _ => Hlinear _)).
    apply mean_table_nonpositive; [easy | ]. intros B HB.
    pose proof (proj1 (every_true _ _) (every_multiset_true _ _ _ Hsums B HB) line Hline) as H%at_most_true.
    rewrite real_tested, real_integer in H. refine (Rle_trans _ _ _ (Req_le _ _ _) H). apply tested_ext. intros A p.
    now rewrite stored_is_identity, stored_by_multiset_is_identity, weigh_coordinates.
  Qed.

  Lemma tree_sound tree : forall V z, cover_rule d lines is_answer table V tree = true ->
    between d V z -> answered z.
  Proof.
    induction tree as [p q first IHfirst second IHsecond | degree answers]; cbn [cover_rule]; intros V z H Hz.
    - to_reals in H. destruct H as (Hedge & Hfirst & Hsecond).
      destruct (between_halves d V z p q Hedge Hz); eauto.
    - now apply (cell_sound V degree answers).
  Qed.

  Theorem cover_sound tree z : cover_rule d lines is_answer table indicator tree = true ->
    mix d z -> answered z.
  Proof. eauto using tree_sound, between_root. Qed.
End Cover.
