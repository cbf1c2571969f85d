(** What holds at every long enough horizon. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums.

Definition eventually (P : nat -> Prop) := exists start, forall T, (start < T)%nat -> P T.

Lemma eventually_always (P : nat -> Prop) : (forall T, (0 < T)%nat -> P T) -> eventually P.
Proof. now exists O. Qed.

Lemma eventually_both (P Q R : nat -> Prop) : eventually P -> eventually Q ->
  (forall T, (0 < T)%nat -> P T -> Q T -> R T) -> eventually R.
Proof.
  intros [first HP] [second HQ] H. exists (first + second)%nat. intros T HT.
  apply H; [ | apply HP | apply HQ]; lia.
Qed.

Lemma eventually_weaken (P Q : nat -> Prop) :
  eventually P -> (forall T, (0 < T)%nat -> P T -> Q T) -> eventually Q.
Proof. intros HP H. apply (eventually_both P P); auto. Qed.

Lemma eventually_once P : eventually P -> exists T, (0 < T)%nat /\ P T.
Proof. intros [start H]. exists (S start). split; [ | apply H]; lia. Qed.

Lemma eventually_all d (P : nat -> nat -> Prop) :
  all d (fun i => eventually (P i)) -> eventually (fun T => all d (fun i => P i T)).
Proof.
  induction d as [ | d IH]; intros H; [now apply eventually_always | ].
  apply (eventually_both _ (P d) _ (IH (all_shrink _ _ H))); [apply H; lia | ].
  intros T _ Hearlier Hlast. now apply all_grow.
Qed.

Lemma small_share C error : 0 < error -> eventually (fun T => forall d, INR T * d <= C -> d <= error).
Proof.
  intros Herror. destruct (archimed (C / error)) as [Habove _].
  exists (Z.to_nat (up (C / error))). intros T HT d Hd.
  assert (IZR (up (C / error)) <= INR T) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  assert (0 < INR T) by (apply lt_0_INR; lia).
  assert (C / error * error = C) by (field; lra). nra.
Qed.

(** * Quantities that are at most 0 in the limit *)

Definition vanishes (f : nat -> R) := in_the_limit (fun error T => f T <= error).

Lemma vanishes_below f g : vanishes f -> eventually (fun T => g T <= f T) -> vanishes g.
Proof. intros Hf Hg error Herror. apply (eventually_both _ _ _ (Hf error Herror) Hg). intros; lra. Qed.

Lemma vanishes_weaken f g : vanishes f -> (forall T, (0 < T)%nat -> g T <= f T) -> vanishes g.
Proof. intros Hf H. now apply (vanishes_below f), eventually_always. Qed.

Lemma vanishes_at_once f : (forall T, (0 < T)%nat -> f T <= 0) -> vanishes f.
Proof. intros H error Herror. apply eventually_always. intros T HT%H. lra. Qed.

Lemma vanishes_plus f g : vanishes f -> vanishes g -> vanishes (fun T => f T + g T).
Proof.
  intros Hf Hg error Herror.
  apply (eventually_both _ _ _ (Hf (error / 2) ltac:(lra)) (Hg (error / 2) ltac:(lra))). intros; lra.
Qed.

Lemma vanishes_scale c f : 0 <= c -> vanishes f -> vanishes (fun T => c * f T).
Proof.
  intros Hc Hf error Herror. assert (Hpart : 0 < error / (c + 1)) by (apply Rdiv_lt_0_compat; lra).
  apply (eventually_weaken _ _ (Hf _ Hpart)). intros T _ H.
  assert ((c + 1) * (error / (c + 1)) = error) by (field; lra). nra.
Qed.

Lemma vanishes_sum d (f : nat -> nat -> R) :
  all d (fun i => vanishes (f i)) -> vanishes (fun T => sum d (fun i => f i T)).
Proof.
  induction d as [ | d IH]; intros H; simpl; [apply vanishes_at_once; intros; lra | ].
  apply vanishes_plus; [apply IH, all_shrink, H | apply H; lia].
Qed.

Lemma vanishes_mean d x (f : nat -> nat -> R) : nonnegative d x ->
  all d (fun i => vanishes (f i)) -> vanishes (fun T => sum d (fun i => x i * f i T)).
Proof.
  intros Hx H. apply (vanishes_sum d (fun i T => x i * f i T)).
  intros i Hi. apply vanishes_scale; [apply Hx | apply H]; easy.
Qed.

(** It is enough that [f] vanishes once any small part of a constant is taken off it. *)
Lemma vanishes_nearly c f : (forall t, 0 < t <= 1 -> vanishes (fun T => f T - t * c)) -> vanishes f.
Proof.
  intros H error Herror. pose proof (Rabs_pos c). pose proof (Rle_abs c).
  set (t := error / (2 * Rabs c + error)).
  assert (t * (2 * Rabs c + error) = error) by (unfold t; field; lra).
  apply (eventually_weaken _ _ (H t ltac:(nra) (error / 2) ltac:(lra))). intros T _ HT.
  assert (0 < t) by nra. nra.
Qed.

(** Where each [gap] is positive or its [gain] is not, one rate covers all the gains. *)
Lemma rate_exists d (gain gap : vector) :
  all d (fun i => 0 < gap i \/ 0 <= gap i /\ gain i <= 0) ->
  exists rate, 0 <= rate /\ all d (fun i => gain i <= rate * gap i).
Proof.
  induction d as [ | d IH]; intros H; [exists 0; split; [lra | easy] | ].
  destruct (IH (all_shrink _ _ H)) as (rate & Hrate & Hearlier).
  destruct (H d ltac:(lia)) as [Hgap | [Hgap Hgain]].
  - exists (Rmax rate (gain d / gap d)).
    pose proof (Rmax_l rate (gain d / gap d)). pose proof (Rmax_r rate (gain d / gap d)).
    split; [lra | apply all_grow].
    + intros i Hi. specialize (Hearlier i Hi). destruct (H i ltac:(lia)); cbv beta in *; nra.
    + assert (gain d / gap d * gap d = gain d) by (field; lra). nra.
  - exists rate. split; [easy | apply all_grow; [easy | nra]].
Qed.
