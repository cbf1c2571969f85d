(** Sparse lists, as weights on real numbers and as vectors. *)

Require Import QArith Qreals Reals List Bool Lia Lra Morphisms.
From Menusmith Require Import Statement Mathematics.Sums Checker.Fractions Checker.Sparse
  Soundness.Numbers.

Lemma below_true d i : below d i = true <-> (i < d)%nat.
Proof. apply Nat.ltb_lt. Qed.

Lemma both_below_true d e pair :
  both_below d e pair = true <-> (fst pair < d)%nat /\ (snd pair < e)%nat.
Proof. unfold both_below. now rewrite andb_true_iff, !below_true. Qed.

Lemma among_true items i : among items i = true <-> In i items.
Proof.
  unfold among. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq.
  split; [now intros (j & ? & ->) | now exists i].
Qed.

Lemma has_length_true {A} d (items : list A) : has_length d items = true <-> length items = d.
Proof. apply Nat.eqb_eq. Qed.

Lemma is_empty_true {A} (items : list A) : is_empty items = true <-> items = nil.
Proof. now destruct items. Qed.

Section Weighted.
  Context {A : Type}.
  Implicit Types (w : sparse A) (f g : A -> R) (allowed : A -> bool).

  Fixpoint weighted w f : R :=
    match w with
    | nil => 0
    | (index, weight) :: others => weighted others f + Q2R weight * f index
    end.
  Definition mass w : R := weighted w (fun _ => 1).

  Lemma weighted_ext w f g : (forall x, f x = g x) -> weighted w f = weighted w g.
  Proof. intros H. induction w as [ | [] w IH]; simpl; [easy | now rewrite IH, H]. Qed.

  #[export] Instance weighted_proper w : Proper (pointwise_relation A eq ==> eq) (weighted w).
  Proof. intros f g. apply weighted_ext. Qed.

  Lemma real_weigh w (f : A -> Q) : Q2R (weigh w f) = weighted w (fun x => Q2R (f x)).
  Proof. induction w as [ | [] w IH]; simpl; to_reals; [easy | now rewrite IH]. Qed.

  Lemma real_total w : Q2R (total w) = mass w.
  Proof. unfold total. rewrite real_weigh. now setoid_rewrite real_integer. Qed.

  (** * Linearity *)

  Lemma weighted_constant w c : weighted w (fun _ => c) = mass w * c.
  Proof. unfold mass. induction w as [ | [] w IH]; simpl; [ | rewrite IH]; ring. Qed.

  Lemma weighted_plus w f g : weighted w f + weighted w g = weighted w (fun x => f x + g x).
  Proof. induction w as [ | [] w IH]; simpl; [ | rewrite <- IH]; ring. Qed.

  Lemma weighted_minus w f g : weighted w (fun x => f x - g x) = weighted w f - weighted w g.
  Proof. induction w as [ | [] w IH]; simpl; lra. Qed.

  Lemma weighted_scale w c f : c * weighted w f = weighted w (fun x => c * f x).
  Proof. induction w as [ | [] w IH]; simpl; [ | rewrite <- IH]; ring. Qed.

  Lemma sum_weighted d w (f : nat -> A -> R) :
    sum d (fun i => weighted w (f i)) = weighted w (fun x => sum d (fun i => f i x)).
  Proof.
    induction d as [ | d IH]; simpl; [rewrite weighted_constant; ring | ].
    now rewrite IH, weighted_plus.
  Qed.

  Lemma mean_weighted d (y : vector) w (f : nat -> A -> R) :
    sum d (fun i => y i * weighted w (f i)) = weighted w (fun x => sum d (fun i => y i * f i x)).
  Proof. setoid_rewrite weighted_scale. apply sum_weighted. Qed.

  Lemma weighted_mean d (y : vector) w (f : nat -> A -> R) :
    sum d (fun i => weighted w (f i) * y i) = weighted w (fun x => sum d (fun i => f i x * y i)).
  Proof. setoid_rewrite Rmult_comm. apply mean_weighted. Qed.

  Lemma pay_weighted m n w (B : A -> matrix) p :
    pay m n (fun a j => weighted w (fun x => B x a j)) p = weighted w (fun x => pay m n (B x) p).
  Proof. unfold pay. setoid_rewrite mean_weighted. apply sum_weighted. Qed.

  Lemma weighted_having key i w f :
    weighted (having key i w) f = weighted w (fun x => pure (key x) i * f x).
  Proof.
    unfold pure. induction w as [ | [x ?] w IH]; simpl; [easy | ].
    destruct (key x =? i)%nat; simpl; rewrite IH; ring.
  Qed.

  Lemma weighted_divided w divisor f :
    0 < Q2R divisor -> weighted (divided w divisor) f = / Q2R divisor * weighted w f.
  Proof.
    intros Hpositive. induction w as [ | [] w IH]; simpl; [ring | ].
    rewrite IH, Q2R_div; [field; lra | ]. intros Hzero%Qeq_eqR. rewrite real_integer in Hzero. lra.
  Qed.

  (** * Monotony *)

  Lemma weighs_only_first allowed x weight w : weighs_only allowed ((x, weight) :: w) = true ->
    allowed x = true /\ 0 <= Q2R weight /\ weighs_only allowed w = true.
  Proof. simpl. now rewrite !andb_true_iff, at_most_true, real_integer. Qed.

  Lemma weighted_monotone allowed w f g : weighs_only allowed w = true ->
    (forall x, allowed x = true -> f x <= g x) -> weighted w f <= weighted w g.
  Proof.
    intros Hw H. induction w as [ | [x weight] w IH]; simpl; [lra | ].
    apply weighs_only_first in Hw as (Hx%H & Hweight & Hrest%IH). nra.
  Qed.

  Lemma weighted_same allowed w f g : weighs_only allowed w = true ->
    (forall x, allowed x = true -> f x = g x) -> weighted w f = weighted w g.
  Proof. intros Hw H. apply Rle_antisym; apply (weighted_monotone allowed); auto using Req_le, eq_sym. Qed.

  Lemma weighted_nonnegative allowed w f : weighs_only allowed w = true ->
    (forall x, allowed x = true -> 0 <= f x) -> 0 <= weighted w f.
  Proof.
    intros Hw H%(weighted_monotone allowed w (fun _ => 0) f Hw). rewrite weighted_constant in H. lra.
  Qed.

  Lemma weighted_nonpositive allowed w f : weighs_only allowed w = true ->
    (forall x, allowed x = true -> f x <= 0) -> weighted w f <= 0.
  Proof.
    intros Hw H%(weighted_monotone allowed w f (fun _ => 0) Hw). rewrite weighted_constant in H. lra.
  Qed.

  Lemma having_weighs_only allowed key i w :
    weighs_only allowed w = true -> weighs_only allowed (having key i w) = true.
  Proof. unfold weighs_only, having. rewrite !forallb_forall. intros H x [? _]%filter_In. auto. Qed.

  (** The parts of a list by key add up to the whole. *)
  Lemma sum_having allowed d key w (f : nat -> A -> R) :
    weighs_only allowed w = true -> (forall x, allowed x = true -> (key x < d)%nat) ->
    sum d (fun i => weighted (having key i w) (f i)) = weighted w (fun x => f (key x) x).
  Proof.
    intros Hw Hrange. setoid_rewrite weighted_having. rewrite sum_weighted.
    apply (weighted_same allowed); [easy | ]. intros x Hx. now rewrite pure_mean by auto.
  Qed.

  Lemma mixes_only_true allowed w :
    mixes_only allowed w = true <-> weighs_only allowed w = true /\ 0 < mass w.
  Proof. unfold mixes_only. now rewrite andb_true_iff, less_true, real_integer, real_total. Qed.

  (** Not everything is above the mean. *)
  Lemma some_at_most_mean allowed w f c : mixes_only allowed w = true ->
    weighted w f <= mass w * c -> exists x, allowed x = true /\ f x <= c.
  Proof.
    intros [Hw Hmass]%mixes_only_true. unfold mass in *.
    induction w as [ | [x weight] w IH]; simpl in *; [lra | intros Hmean].
    apply weighs_only_first in Hw as (Hx & Hweight & Hrest).
    destruct (Rle_lt_dec (f x) c); [now exists x | ].
    destruct (Rlt_le_dec 0 (weighted w (fun _ => 1))) as [ | Hempty]; [apply IH; auto; nra | exfalso].

    (* The other weights are all 0, so they cannot bring the mean down. *)
    enough (weighted w f = 0 /\ weighted w (fun _ => 1) = 0) as [? ?] by nra.
    clear - Hrest Hempty. induction w as [ | [x weight] w IH]; simpl in *; [easy | ].
    apply weighs_only_first in Hrest as (_ & Hweight & Hrest).
    assert (0 <= weighted w (fun _ => 1)) by (apply (weighted_nonnegative allowed); auto with real).
    destruct IH as [-> ->]; [easy | lra | ]. replace (Q2R weight) with 0 by lra. lra.
  Qed.
End Weighted.

(** * As vectors *)

Definition dense (w : sparse nat) : vector := fun i => weighted w (fun x => pure x i).

Lemma real_weight_of w i : Q2R (weight_of w i) = dense w i.
Proof. unfold weight_of. rewrite real_weigh. now setoid_rewrite real_indicator. Qed.

Section Dense.
  Variables (d : nat) (allowed : nat -> bool) (w : sparse nat).
  Hypothesis Hmix : mixes_only allowed w = true.
  Hypothesis Hrange : forall x, allowed x = true -> (x < d)%nat.
  Let Hweights := proj1 (proj1 (mixes_only_true allowed w) Hmix).
  Let Hmass := proj2 (proj1 (mixes_only_true allowed w) Hmix).

  Lemma dense_mean f : sum d (fun i => dense w i * f i) = weighted w f.
  Proof.
    unfold dense. rewrite weighted_mean. apply (weighted_same allowed); [easy | ].
    intros x Hx. now rewrite pure_mean by auto.
  Qed.

  Lemma dense_nonnegative : nonnegative d (dense w).
  Proof. intros i _. apply (weighted_nonnegative allowed); auto using pure_nonnegative. Qed.

  Lemma dense_total : sum d (dense w) = mass w.
  Proof. unfold mass. rewrite <- dense_mean. termwise. Qed.

  Lemma dense_support i : 0 < dense w i -> allowed i = true.
  Proof.
    destruct (allowed i) eqn:Hi; [easy | ]. unfold dense.
    rewrite (weighted_same allowed w _ (fun _ => 0)), weighted_constant; [lra | easy | ].
    intros x Hx. apply pure_elsewhere. congruence.
  Qed.
End Dense.

(** A mix, divided by its total. *)
Definition spread d (w : sparse nat) : vector := normalised d (dense w).

Section Spread.
  Variables (d : nat) (w : sparse nat).
  Hypothesis Hmix : mixes_only (below d) w = true.
  Let Hrange x := proj1 (below_true d x).

  Lemma spread_mix : mix d (spread d w).
  Proof.
    apply normalised_mix; [now apply (dense_nonnegative d (below d)) | ].
    rewrite (dense_total d _ w Hmix Hrange). now apply mixes_only_true in Hmix.
  Qed.

  Lemma spread_mean f : weighted w f = mass w * sum d (fun i => spread d w i * f i).
  Proof.
    rewrite <- (dense_mean d _ w Hmix Hrange), normalised_mean; rewrite (dense_total d _ w Hmix Hrange).
    - easy.
    - now apply mixes_only_true in Hmix.
  Qed.

  Lemma weighted_distribution f : weighted (distribution w) f = sum d (fun i => spread d w i * f i).
  Proof.
    pose proof Hmix as [_ Hmass]%mixes_only_true. unfold distribution.
    rewrite weighted_divided; rewrite real_total; [ | easy]. rewrite spread_mean. field. lra.
  Qed.
End Spread.

#[export] Hint Rewrite below_true both_below_true among_true @has_length_true @is_empty_true
  @real_total real_weight_of @real_weigh : reals.
