(** Finite sums and mixes. *)

Require Import Reals List Lia Lra Morphisms.
From Menusmith Require Import Statement.

Lemma all_shrink d P : all (S d) P -> all d P.
Proof. intros H i Hi. apply H. lia. Qed.

Lemma all_grow d (P : nat -> Prop) : all d P -> P d -> all (S d) P.
Proof. intros H Hlast i Hi. destruct (Nat.eq_dec i d) as [-> | ]; [exact Hlast | apply H; lia]. Qed.

Lemma in_range d i : In i (seq 0 d) <-> (i < d)%nat.
Proof. rewrite in_seq. lia. Qed.

(** Choice over a finite range needs no axiom. *)
Lemma finite_choice {A} (default : A) d (P : nat -> A -> Prop) :
  all d (fun i => exists x, P i x) -> exists f, all d (fun i => P i (f i)).
Proof.
  induction d as [ | d IH]; intros H.
  - exists (fun _ => default). intros i Hi. lia.
  - destruct (IH (all_shrink _ _ H)) as [f Hf].
    destruct (H d) as [last Hlast]; [lia | ].
    exists (fun i => if (i =? d)%nat then last else f i).
    intros i Hi. destruct (Nat.eqb_spec i d) as [-> | ]; [exact Hlast | apply Hf; lia].
Qed.

(** * Sums are linear and monotone *)

Lemma sum_le d f g : all d (fun i => f i <= g i) -> sum d f <= sum d g.
Proof.
  induction d as [ | d IH]; intros H; simpl; [lra | ].
  apply Rplus_le_compat; [apply IH, all_shrink, H | apply H; lia].
Qed.

Lemma sum_ext d f g : all d (fun i => f i = g i) -> sum d f = sum d g.
Proof. intros H. apply Rle_antisym; apply sum_le; intros i Hi; rewrite (H i Hi); lra. Qed.

#[export] Instance sum_proper d : Proper (pointwise_relation nat eq ==> eq) (sum d).
Proof. intros f g H. apply sum_ext. intros i _. apply H. Qed.

Lemma sum_plus d f g : sum d f + sum d g = sum d (fun i => f i + g i).
Proof. induction d; simpl; lra. Qed.

Lemma sum_minus d f g : sum d f - sum d g = sum d (fun i => f i - g i).
Proof. induction d; simpl; lra. Qed.

Lemma sum_scale d c f : c * sum d f = sum d (fun i => c * f i).
Proof. induction d; simpl; nra. Qed.

Lemma sum_scale_right d c f : sum d f * c = sum d (fun i => f i * c).
Proof. induction d; simpl; nra. Qed.

(** Brings each side of the goal under one summation sign. *)
Ltac gather :=
  repeat (rewrite sum_scale || rewrite sum_scale_right || rewrite sum_plus || rewrite sum_minus).

(** Proves an identity between sums that holds term by term. *)
Ltac termwise := repeat (gather; apply sum_ext; intros ? ?); cbv beta; try ring.

Lemma sum_constant d c : sum d (fun _ => c) = INR d * c.
Proof. induction d as [ | d IH]; [simpl; lra | ]. rewrite S_INR. simpl sum. lra. Qed.

Lemma sum_zero d f : all d (fun i => f i = 0) -> sum d f = 0.
Proof. intros H. rewrite (sum_ext d f (fun _ => 0) H), sum_constant. ring. Qed.

Lemma sum_nonnegative d f : all d (fun i => 0 <= f i) -> 0 <= sum d f.
Proof. intros H. rewrite <- (sum_zero d (fun _ => 0)) at 1 by easy. apply sum_le, H. Qed.

Lemma sum_nonpositive d f : all d (fun i => f i <= 0) -> sum d f <= 0.
Proof. intros H. rewrite <- (sum_zero d (fun _ => 0)) by easy. apply sum_le, H. Qed.

Lemma plus_nonpositive first second : first <= 0 -> second <= 0 -> first + second <= 0.
Proof. lra. Qed.

Lemma sum_swap d e (f : matrix) :
  sum d (fun i => sum e (fun j => f i j)) = sum e (fun j => sum d (fun i => f i j)).
Proof.
  induction d as [ | d IH]; simpl.
  - symmetry. now apply sum_zero.
  - rewrite IH. apply sum_plus.
Qed.

Lemma sum_swap_weighted d e (x y : vector) (A : matrix) :
  sum d (fun i => x i * sum e (fun j => y j * A i j)) =
  sum e (fun j => y j * sum d (fun i => x i * A i j)).
Proof. setoid_rewrite sum_scale. rewrite sum_swap. termwise. Qed.

Lemma sum_of_combination d e (t f : vector) (V : matrix) :
  sum e (fun j => sum d (fun p => t p * V p j) * f j) =
  sum d (fun p => t p * sum e (fun j => V p j * f j)).
Proof. setoid_rewrite sum_scale_right. rewrite sum_swap. termwise. Qed.

(** * Weights that are not negative *)

Definition nonnegative d (x : vector) := all d (fun i => 0 <= x i).

Lemma term_le_sum d f i : nonnegative d f -> (i < d)%nat -> f i <= sum d f.
Proof.
  induction d as [ | d IH]; intros H Hi; [lia | simpl].
  pose proof (sum_nonnegative d f (all_shrink _ _ H)).
  pose proof (H d (Nat.lt_succ_diag_r d)) as Hlast; cbv beta in Hlast.
  destruct (Nat.eq_dec i d) as [-> | ]; [lra | ].
  enough (f i <= sum d f) by lra. apply IH; [apply all_shrink, H | lia].
Qed.

Lemma weights_vanish d x : nonnegative d x -> sum d x <= 0 -> all d (fun i => x i = 0).
Proof. intros H Hsum i Hi. pose proof (term_le_sum d x i H Hi). specialize (H i Hi). lra. Qed.

Lemma weighted_le d x f g :
  nonnegative d x -> all d (fun i => 0 < x i -> f i <= g i) ->
  sum d (fun i => x i * f i) <= sum d (fun i => x i * g i).
Proof.
  intros Hx H. apply sum_le. intros i Hi.
  destruct (Hx i Hi) as [Hpositive | <-]; [specialize (H i Hi Hpositive); nra | lra].
Qed.

Lemma some_term_positive d f : 0 < sum d f -> exists i, (i < d)%nat /\ 0 < f i.
Proof.
  induction d as [ | d IH]; simpl; intros H; [lra | ].
  destruct (Rlt_le_dec 0 (f d)); [now exists d; auto | ].
  destruct IH as (i & Hi & Hpositive); [lra | ]. exists i. auto.
Qed.

Lemma weighted_positive d x f :
  nonnegative d x -> 0 < sum d x -> all d (fun i => 0 < x i -> 0 < f i) ->
  0 < sum d (fun i => x i * f i).
Proof.
  intros Hx Htotal H. destruct (some_term_positive d x Htotal) as (i & Hi & Hxi).
  apply Rlt_le_trans with (x i * f i); [specialize (H i Hi Hxi); nra | ].
  apply (term_le_sum d (fun i => x i * f i)); [ | exact Hi].
  intros j Hj. destruct (Hx j Hj) as [Hxj | <-]; [specialize (H j Hj Hxj); nra | lra].
Qed.

(** * Mixes *)

Lemma mix_nonnegative d x : mix d x -> nonnegative d x.
Proof. now intros []. Qed.

Lemma mix_total_positive d x : mix d x -> 0 < sum d x.
Proof. intros []. lra. Qed.
#[export] Hint Resolve mix_nonnegative mix_total_positive : core.

Lemma mean_constant d x c : mix d x -> sum d (fun i => x i * c) = c.
Proof. intros [_ Htotal]. rewrite <- sum_scale_right, Htotal. ring. Qed.

Lemma mean_shift d x f c :
  mix d x -> sum d (fun i => x i * (f i - c)) = sum d (fun i => x i * f i) - c.
Proof. intros Hx. rewrite <- (mean_constant d x c Hx) at 1. termwise. Qed.

Lemma mean_at_most d x f c :
  mix d x -> all d (fun i => 0 < x i -> f i <= c) -> sum d (fun i => x i * f i) <= c.
Proof. intros Hx H. rewrite <- (mean_constant d x c Hx). apply weighted_le; auto. Qed.

Lemma mean_at_least d x f c :
  mix d x -> all d (fun i => 0 < x i -> c <= f i) -> c <= sum d (fun i => x i * f i).
Proof. intros Hx H. rewrite <- (mean_constant d x c Hx) at 1. apply weighted_le; auto. Qed.

Definition normalised d (x : vector) : vector := fun i => / sum d x * x i.

Lemma normalised_mix d x : nonnegative d x -> 0 < sum d x -> mix d (normalised d x).
Proof.
  intros Hx Htotal. pose proof (Rinv_0_lt_compat _ Htotal). unfold normalised. split.
  - intros i Hi. specialize (Hx i Hi). nra.
  - rewrite <- sum_scale. field. lra.
Qed.

Lemma normalised_mean d x f : 0 < sum d x ->
  sum d (fun i => x i * f i) = sum d x * sum d (fun i => normalised d x i * f i).
Proof.
  intros Htotal. rewrite sum_scale. apply sum_ext. intros i _. unfold normalised. field. lra.
Qed.

Definition blend (t : R) (x y : vector) : vector := fun i => t * x i + (1 - t) * y i.

Lemma blend_mean d t x y f :
  sum d (fun i => blend t x y i * f i) =
  t * sum d (fun i => x i * f i) + (1 - t) * sum d (fun i => y i * f i).
Proof. unfold blend. termwise. Qed.

Lemma blend_mix d t x y : mix d x -> mix d y -> 0 <= t <= 1 -> mix d (blend t x y).
Proof.
  intros [Hx Hx1] [Hy Hy1] Ht. unfold blend. split.
  - intros i Hi. specialize (Hx i Hi). specialize (Hy i Hi). nra.
  - rewrite <- sum_plus, <- !sum_scale, Hx1, Hy1. ring.
Qed.

Lemma pure_nonnegative i j : 0 <= pure i j.
Proof. unfold pure. destruct (i =? j)%nat; lra. Qed.

Lemma pure_elsewhere i j : i <> j -> pure i j = 0.
Proof. unfold pure. now destruct (Nat.eqb_spec i j). Qed.

Lemma pure_there i : pure i i = 1.
Proof. unfold pure. now rewrite Nat.eqb_refl. Qed.

Lemma pure_support i j : 0 < pure i j -> i = j.
Proof. unfold pure. destruct (Nat.eqb_spec i j); [easy | lra]. Qed.

Lemma pure_mean d i f : (i < d)%nat -> sum d (fun j => pure i j * f j) = f i.
Proof.
  induction d as [ | d IH]; intros Hi; [lia | simpl].
  destruct (Nat.eq_dec i d) as [-> | Hother].
  - rewrite pure_there, sum_zero; [ring | ]. intros j Hj. rewrite pure_elsewhere by lia. ring.
  - rewrite IH, pure_elsewhere by lia. ring.
Qed.

Lemma pure_mix d i : (i < d)%nat -> mix d (pure i).
Proof.
  intros Hi. split; [intros j _; apply pure_nonnegative | ].
  rewrite <- (pure_mean d i (fun _ => 1) Hi). termwise.
Qed.

Lemma mix_has_index d x : mix d x -> (0 < d)%nat.
Proof. intros [_ Htotal]. destruct d; [simpl in Htotal; lra | lia]. Qed.

Lemma largest_found d (f : vector) :
  (0 < d)%nat -> {best | (best < d)%nat /\ all d (fun i => f i <= f best)}.
Proof.
  induction d as [ | [ | d] IH]; intros Hd; [exfalso; lia | | ].
  - exists O. split; [lia | ]. intros i Hi. replace i with O by lia. lra.
  - destruct IH as (best & Hbest & Hlargest); [lia | ]. destruct (Rle_lt_dec (f (S d)) (f best)).
    + exists best. split; [lia | now apply all_grow].
    + exists (S d). split; [lia | ]. apply all_grow; [ | lra].
      intros i Hi. specialize (Hlargest i Hi). lra.
Qed.

Lemma largest_exists d (f : vector) :
  (0 < d)%nat -> exists best, (best < d)%nat /\ all d (fun i => f i <= f best).
Proof. intros [best H]%(largest_found d f). now exists best. Qed.

(** Cells are numbered row by row. *)
Lemma cell_number m n a j : (a < m)%nat -> (j < n)%nat ->
  (a * n + j < m * n /\ (a * n + j) / n = a /\ (a * n + j) mod n = j)%nat.
Proof.
  intros Ha Hj. split; [nia | ].
  split; symmetry; [apply (Nat.div_unique _ _ _ j) | apply (Nat.mod_unique _ _ a)]; lia.
Qed.

Lemma cell_in_range m n s : (s < m * n)%nat -> (s / n < m /\ s mod n < n)%nat.
Proof. intros Hs. split; [apply Nat.div_lt_upper_bound | apply Nat.mod_upper_bound]; nia. Qed.
