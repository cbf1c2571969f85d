(** The average of a play, and what nearness to a profile says of its payoffs. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles Play.Limits.

Definition history (y : play) (t : nat) : list vector := map y (seq 0 t).
Definition after (rounds : nat) (y : play) : play := fun t => y (rounds + t)%nat.
Definition round (A : algorithm) (y : play) (t : nat) : matrix := times (A (history y t)) (y t).
Definition evenly (T : nat) : vector := fun _ => / INR T.

Lemma history_next y t : history y (S t) = history y t ++ y t :: nil.
Proof. unfold history. now rewrite seq_S, map_app. Qed.

Lemma history_length y t : length (history y t) = t.
Proof. unfold history. now rewrite map_length, seq_length. Qed.

Lemma history_split y first t : history y (first + t) = history y first ++ history (after first y) t.
Proof.
  induction t as [ | t IH]; [now rewrite Nat.add_0_r, app_nil_r | ].
  now rewrite Nat.add_succ_r, !history_next, IH, app_assoc.
Qed.

Lemma sum_split first d f : sum (first + d) f = sum first f + sum d (fun t => f (first + t)%nat).
Proof. induction d; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lra. Qed.

Lemma evenly_mix T : (0 < T)%nat -> mix T (evenly T).
Proof.
  intros HT%lt_0_INR. pose proof (Rinv_0_lt_compat _ HT). unfold evenly.
  split; [intros t _; lra | rewrite sum_constant; field; lra].
Qed.

Lemma average_of_rounds A y T a j : average_profile A y T a j = combination T (evenly T) (round A y) a j.
Proof. unfold average_profile, combination, evenly. rewrite <- sum_scale. apply Rmult_comm. Qed.

Section Averages.
  Variables m n : nat.
  Notation pay := (pay m n).
  Notation is_play := (is_play n).

  Definition agree (p q : matrix) := all m (fun a => all n (fun j => p a j = q a j)).

  Lemma pay_agrees G p q : agree p q -> pay G p = pay G q.
  Proof. intros H. unfold Statement.pay. termwise. now rewrite H. Qed.

  Lemma polytope_agrees M p q : polytope m n M -> agree p q -> M p -> M q.
  Proof.
    intros [faces HM] Hagree [[Hcells Htotal] Hfaces]%HM. apply HM. repeat split.
    - intros a Ha j Hj. rewrite <- Hagree by easy. now apply Hcells.
    - now rewrite <- (pay_agrees _ p).
    - refine (Forall_impl _ _ Hfaces). intros face. now rewrite (pay_agrees _ p q).
  Qed.

  Lemma pay_average G A y T :
    pay G (average_profile A y T) = sum T (fun t => evenly T t * pay G (round A y t)).
  Proof. rewrite <- pay_combination. apply pay_agrees. intros a _ j _. apply average_of_rounds. Qed.

  Lemma round_is_profile A y t : is_algorithm m A -> is_play y -> profile m n (round A y t).
  Proof. intros HA Hy. apply times_profile; [apply HA | apply Hy]. Qed.

  Lemma average_is_profile A y T :
    is_algorithm m A -> is_play y -> (0 < T)%nat -> profile m n (average_profile A y T).
  Proof.
    intros HA Hy HT. pose proof (polytope_of_profiles m n) as Hprofiles.
    apply (polytope_agrees _ (combination T (evenly T) (round A y)) _ Hprofiles).
    - intros a _ j _. symmetry. apply average_of_rounds.
    - apply (polytope_convex m n); auto using evenly_mix. intros t _. now apply round_is_profile.
  Qed.

  (** * Plays *)

  Lemma pure_is_play (column : nat -> nat) : (forall t, (column t < n)%nat) -> is_play (fun t => pure (column t)).
  Proof.
    intros H t. split; [now apply pure_mix | ]. intros j Hj. apply pure_elsewhere. specialize (H t). lia.
  Qed.

  Definition repeated (y : vector) : play := fun _ j => if (j <? n)%nat then y j else 0.

  Lemma repeated_entry y t j : (j < n)%nat -> repeated y t j = y j.
  Proof. unfold repeated. now intros ->%Nat.ltb_lt. Qed.

  Lemma repeated_is_play y : mix n y -> is_play (repeated y).
  Proof.
    intros [Hy Htotal] t. split; [split | ].
    - intros j Hj. rewrite repeated_entry by easy. now apply Hy.
    - rewrite <- Htotal. apply sum_ext. intros j. apply repeated_entry.
    - unfold repeated. now intros j ->%Nat.ltb_ge.
  Qed.

  Lemma mean_of_mixes d T (x : nat -> vector) :
    (0 < T)%nat -> (forall t, mix d (x t)) -> mix d (fun i => sum T (fun t => evenly T t * x t i)).
  Proof.
    intros HT%evenly_mix Hx. split.
    - intros i Hi. apply mean_at_least; [easy | ]. intros t _ _. now apply Hx.
    - rewrite sum_swap, <- (mean_constant T _ 1 HT). apply sum_ext. intros t _.
      rewrite <- sum_scale. f_equal. apply Hx.
  Qed.

  (** A repeated mix averages to a product. *)
  Lemma repeated_average A y T : is_algorithm m A -> (0 < T)%nat ->
    exists x, mix m x /\ forall G, pay G (average_profile A (repeated y) T) = pay G (times x y).
  Proof.
    intros HA HT. exists (fun a => sum T (fun t => evenly T t * A (history (repeated y) t) a)).
    split; [now apply mean_of_mixes | ]. intros G. apply pay_agrees. intros a _ j Hj.
    rewrite average_of_rounds. unfold combination, round, times. termwise.
    rewrite repeated_entry by easy. ring.
  Qed.

  (** * Nearness *)

  (** In each cell, 2 η d G ≤ d² + η² G². *)
  Lemma near_pays_alike G error : 0 < error -> exists near, 0 < near /\ forall p q,
    squared_distance m n p q <= near -> pay G p <= pay G q + error /\ pay G q <= pay G p + error.
  Proof.
    intros Herror. assert (Hsize : 0 <= pay G G).
    { apply sum_nonnegative. intros a _. apply sum_nonnegative. intros j _. nra. }
    set (eta := error / (pay G G + 1)).
    assert (Heta : eta * (pay G G + 1) = error) by (unfold eta; field; lra).
    assert (0 < eta) by nra. exists (eta * error). split; [nra | ]. intros p q Hnear.

    assert (Hcells : forall e, 2 * e * (pay G p - pay G q) <= squared_distance m n p q + e * e * pay G G).
    { intros e. unfold Statement.pay, squared_distance.
      gather. apply sum_le. intros a _. gather. apply sum_le. intros j _.
      pose proof (Rle_0_sqr (p a j - q a j - e * G a j)) as Hsquare. unfold Rsqr in Hsquare. nra. }
    pose proof (Hcells eta). pose proof (Hcells (- eta)).
    assert (eta * eta * pay G G <= eta * error) by nra. split; nra.
  Qed.

  Lemma approached_bound F M G c : approaches m n F M -> (forall p, M p -> pay G p <= c) ->
    in_the_limit (fun error T => forall y, is_play y -> pay G (average_profile (F T) y T) <= c + error).
  Proof.
    intros HF HM error (near & Hnear%HF & Halike)%(near_pays_alike G).
    apply (eventually_weaken _ _ Hnear). intros T _ H y (p & ?%HM & []%Halike)%H. lra.
  Qed.

  Lemma allowed_bound F M G p : allows m n F M -> M p ->
    in_the_limit (fun error T => exists y, is_play y /\ pay G p <= pay G (average_profile (F T) y T) + error).
  Proof.
    intros HF Hp error (near & Hnear%HF & Halike)%(near_pays_alike G).
    apply (eventually_weaken _ _ Hnear). intros T _ H.
    destruct (H p Hp) as (y & Hy & []%Halike). now exists y.
  Qed.

  (** In the limit, the play pays what the profile does, by any payoffs. *)
  Definition tends_to (A : algorithm) (y : play) (p : matrix) :=
    forall G, vanishes (fun T => pay G p - pay G (average_profile A y T)).

  Section Offered.
    Variables (A : algorithm) (M : menu) (C : R).
    Hypothesis Hoffers : offers m n A M C.

    Lemma offered_is_approached : approaches m n (fun _ => A) M.
    Proof.
      intros error Hshare%(small_share C). apply (eventually_weaken _ _ Hshare). intros T HT H y Hy.
      destruct (proj1 Hoffers y T Hy HT) as (p & Hp & Hnear%H). now exists p.
    Qed.

    Lemma offered_is_allowed (N : menu) : (forall p, N p -> M p) -> allows m n (fun _ => A) N.
    Proof.
      intros Hinside error Hshare%(small_share C). apply (eventually_weaken _ _ Hshare).
      intros T HT H p (y & Hy & Hnear)%Hinside%Hoffers. exists y. split; [easy | now apply H, Hnear].
    Qed.

    Lemma offered_is_reached p : M p -> exists y, is_play y /\ tends_to A y p.
    Proof.
      intros (y & Hy & Hnear)%Hoffers. exists y. split; [easy | ].
      intros G error (near & Hshare%(small_share C) & Halike)%(near_pays_alike G).
      apply (eventually_weaken _ _ Hshare). intros T HT H.
      destruct (Halike _ _ (H _ (Hnear T HT))). lra.
    Qed.
  End Offered.
End Averages.
