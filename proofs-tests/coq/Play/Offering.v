(** Theorem 2.1: a polytope is some algorithm's menu if and only if it is valid.

    The opponent spells a profile in m·n rounds, as the weights of its first column. The algorithm then
    steers to that profile if it is in the menu, and else to any one that is. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Mathematics.Ville Paper.Approachability Play.Limits Play.Averages Play.Steering.

Lemma all_decided d (P : nat -> Prop) : (forall i, {P i} + {~ P i}) -> {all d P} + {~ all d P}.
Proof.
  intros HP. induction d as [ | d [Hearlier | Hearlier]]; [now left | | ].
  - destruct (HP d) as [ | Hlast]; [left; now apply all_grow | right; intros H; apply Hlast, H; lia].
  - right. now intros ?%all_shrink.
Qed.

Lemma near_of_drift m n A y T p C : (0 < T)%nat -> square m n (drift A y T p) <= C * INR T ->
  INR T * squared_distance m n (average_profile A y T) p <= C.
Proof.
  intros HT%lt_0_INR H.
  replace (square _ _ _) with (INR T * INR T * squared_distance m n (average_profile A y T) p) in H; [nra | ].
  unfold square, pay, squared_distance. do 2 (rewrite sum_scale; apply sum_ext; intros ? _).
  rewrite average_of_rounds. unfold drift, combination, evenly. rewrite <- sum_scale. field. lra.
Qed.

Section Offering.
  Variables (m n : nat) (M : menu) (faces : list (matrix * R)) (some : matrix).
  Hypothesis Hn : (2 <= n)%nat.
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hvalid : valid m n M.
  Hypothesis Hfaces :
    forall p, M p <-> profile m n p /\ Forall (fun face => pay m n (fst face) p <= snd face) faces.
  Hypothesis Hsome : M some.
  Notation cells := (m * n)%nat.

  Let Hpolytope : polytope m n M.
  Proof. now exists faces. Qed.
  Let Hcolumn : (0 < n)%nat.
  Proof. lia. Qed.
  Let Hcells : (0 < cells)%nat.
  Proof. nia. Qed.
  Let planner := make_plan m n M Hcolumn Hvalid faces Hfaces.

  Lemma is_in_menu p : {M p} + {~ M p}.
  Proof.
    assert (Hsigns := all_decided m _ (fun a => all_decided n _ (fun j => Rle_dec 0 (p a j)))).
    assert (Htotal := Req_EM_T (pay m n (fun _ _ => 1) p) 1).
    assert (Hwithin := Forall_dec _ (fun face => Rle_dec (pay m n (fst face) p) (snd face)) faces).
    destruct Hsigns, Htotal, Hwithin; [left; now apply Hfaces | right; now intros [[]]%Hfaces ..].
  Qed.

  Definition spelt (signal : list vector) : matrix := fun a j => nth (a * n + j) signal (fun _ => 0) O.
  Definition granted (signal : list vector) : matrix := if is_in_menu (spelt signal) then spelt signal else some.
  Definition steering_to (p : matrix) : algorithm := steering m n M planner p Hcells.
  Definition offering : algorithm := fun earlier =>
    if (length earlier <? cells)%nat then pure O
    else steering_to (granted (firstn cells earlier)) (skipn cells earlier).

  Lemma granted_is_in_menu signal : M (granted signal).
  Proof. unfold granted. now destruct is_in_menu. Qed.

  Lemma offering_is_algorithm : is_algorithm m offering.
  Proof.
    intros earlier. unfold offering. destruct Nat.ltb; [now apply pure_mix | apply steering_is_algorithm].
  Qed.

  Lemma after_the_signal y t :
    round offering y (cells + t) = round (steering_to (granted (history y cells))) (after cells y) t.
  Proof.
    unfold round, offering. rewrite history_length, (proj2 (Nat.ltb_ge _ _)) by lia.
    rewrite history_split, firstn_app, skipn_app, history_length, Nat.sub_diag, firstn_O, app_nil_r.
    now rewrite firstn_all2, skipn_all2 by (rewrite history_length; lia).
  Qed.

  (** In each cell, r rounds drift by at most r. *)
  Lemma signal_drifts_little y rounds q : is_play n y -> profile m n q ->
    square m n (drift offering y rounds q) <= INR m * (INR n * (INR rounds * INR rounds)).
  Proof.
    intros Hy Hq. rewrite <- !sum_constant at 1. rewrite <- (sum_constant n). apply sum_le. intros a Ha. apply sum_le. intros j Hj.
    assert (- INR rounds <= drift offering y rounds q a j <= INR rounds); [ | nra].
    unfold drift. induction rounds as [ | rounds IH]; [simpl; lra | ]. rewrite S_INR. cbn [sum].
    pose proof (profile_entry m n q a j Hq Ha Hj).
    pose proof (profile_entry m n _ a j (round_is_profile m n _ y rounds offering_is_algorithm Hy) Ha Hj). lra.
  Qed.

  Definition constant := 2 * INR m * INR n * INR cells + 8.

  Lemma drift_with_the_signal y T q : is_play n y -> M q ->
    square m n (drift (steering_to (granted (history y cells))) (after cells y) (T - cells) q) <= 4 * INR (T - cells) ->
    square m n (drift offering y T q) <= constant * INR T.
  Proof.
    intros Hy Hq%Hvalid Hlater. set (later := drift _ (after cells y) _ q) in Hlater.
    rewrite (square_agrees m n _ (fun a j => drift offering y (Nat.min T cells) q a j + later a j)).
    - eapply Rle_trans; [apply square_of_sum | ].
      pose proof (signal_drifts_little y (Nat.min T cells) q Hy Hq).
      assert (INR (T - cells) <= INR T) by (apply le_INR; lia).
      assert (INR m * (INR n * (INR (Nat.min T cells) * INR (Nat.min T cells))) <= INR m * (INR n * (INR cells * INR T))).
      { do 2 (apply Rmult_le_compat_l; [apply pos_INR | ]). rewrite <- !mult_INR. apply le_INR, Nat.mul_le_mono; lia. }
      unfold constant. lra.
    - intros a _ j _. unfold later, drift. destruct (Nat.le_ge_cases T cells).
      + rewrite Nat.min_l by easy. replace (T - cells)%nat with O by lia. simpl. ring.
      + rewrite Nat.min_r by easy. replace T with (cells + (T - cells))%nat at 1 2 by lia.
        rewrite sum_split, plus_INR.
        rewrite (sum_ext (T - cells) _ _ (fun t _ => f_equal (fun p => p a j) (after_the_signal y t))). ring.
  Qed.

  (** * The opponent who wants a profile *)

  Variable p : matrix.
  Hypothesis Hp : M p.

  Definition spelling : play := fun s => blend (p (s / n)%nat (s mod n)%nat) (pure 0) (pure 1).
  Definition wanting : play := fun t =>
    if (t <? cells)%nat then spelling t
    else obeying m n M planner (granted (history spelling cells)) Hcells (t - cells)%nat.

  Lemma wanting_is_play : is_play n wanting.
  Proof.
    intros t. unfold wanting. destruct (Nat.ltb_spec t cells) as [[]%cell_in_range | ]; [ | apply obeying_is_play].
    split.
    - apply blend_mix; [apply pure_mix; lia .. | ]. apply (profile_entry m n); [now apply Hvalid | easy ..].
    - intros j Hj. unfold spelling, blend. rewrite !pure_elsewhere by lia. ring.
  Qed.

  Lemma wanting_spells : history wanting cells = history spelling cells.
  Proof. apply map_ext_in. unfold wanting. now intros t ->%in_range%Nat.ltb_lt. Qed.

  Lemma spelling_is_granted : agree m n p (granted (history spelling cells)).
  Proof.
    assert (Hspelt : agree m n p (spelt (history spelling cells))).
    { intros a Ha j Hj. destruct (cell_number m n a j Ha Hj) as (Hcell & Hrow & Hplace).
      unfold spelt. rewrite (nth_indep _ _ (spelling O)) by now rewrite history_length.
      unfold history. rewrite map_nth, seq_nth by easy. unfold spelling, blend. simpl Nat.add at 1 3.
      cbn [Nat.add]. rewrite Hrow, Hplace, pure_there, pure_elsewhere by easy. ring. }
    unfold granted. destruct is_in_menu as [ | []]; [easy | now apply (polytope_agrees m n M p)].
  Qed.

  Lemma wanting_is_near T : square m n (drift offering wanting T p) <= constant * INR T.
  Proof.
    apply drift_with_the_signal; [apply wanting_is_play | easy | ]. rewrite wanting_spells.
    set (q := granted _). rewrite (square_agrees m n _ (drift (steering_to q) (after cells wanting) (T - cells) q)).
    - apply steering_gives_its_profile; [easy | apply granted_is_in_menu | ].
      intros t. unfold after, wanting. rewrite (proj2 (Nat.ltb_ge _ _)) by lia. f_equal. lia.
    - intros a Ha j Hj. unfold drift. now rewrite spelling_is_granted.
  Qed.
End Offering.

Lemma valid_is_offered m n M : (2 <= n)%nat -> polytope m n M -> valid m n M ->
  exists A, is_algorithm m A /\ offers m n A M (constant m n).
Proof.
  intros Hn Hpolytope Hvalid. pose proof Hpolytope as [faces Hfaces].
  destruct (proj2 Hvalid _ (pure_mix n O ltac:(lia))) as (x & Hm%mix_has_index & Hsome).
  exists (offering m n M faces (times x (pure O)) Hn Hm Hvalid Hfaces).
  split; [apply offering_is_algorithm | split].
  - intros y T Hy HT. eassert (Hlater : exists q, M q /\ _).
    2: { destruct Hlater as (q & Hq & Hnear). exists q. split; [exact Hq | ].
         apply near_of_drift, drift_with_the_signal; [easy .. | exact Hnear]. }
    apply steering_stays_near; [easy | now apply granted_is_in_menu | intros t; apply Hy].
  - intros p Hp. eexists. split; [ | intros T HT; apply near_of_drift; [easy | now apply wanting_is_near]].
    now apply wanting_is_play.
Qed.

(** If no answer to a mix is in the menu, all of them break the weighted faces by one margin. *)
Lemma approached_is_valid m n M F :
  polytope m n M -> (forall T, is_algorithm m (F T)) -> approaches m n F M -> valid m n M.
Proof.
  intros [faces Hfaces] HF Happroaches. split; [now intros p []%Hfaces | ]. intros y Hy.
  pose proof (mix_has_index _ _ (HF O nil)) as Hm.
  set (face i := nth i faces (fun _ _ => 0, 0)). set (d := length faces).
  destruct (answer_or_weighting m n d (fun i => fst (face i)) (fun i => snd (face i)) y Hm)
    as [(x & Hx & Hwithin) | (h & Hh & Hbroken)].
  { exists x. split; [easy | ]. apply Hfaces. split; [now apply times_profile | ].
    apply Forall_forall. intros ? (i & Hi & <-)%(In_nth _ _ (fun _ _ => 0, 0)). now apply Hwithin. }

  exfalso. set (G a j := sum d (fun i => h i * fst (face i) a j)).
  set (cap := sum d (fun i => h i * snd (face i))) in Hbroken.
  assert (HG : forall p, pay m n G p = sum d (fun i => h i * pay m n (fst (face i)) p)).
  { intros p. unfold pay, G. setoid_rewrite sum_swap_weighted at 1. rewrite sum_swap. termwise. }
  assert (Hcap : forall p, M p -> pay m n G p <= cap).
  { intros p [_ Hwithin]%Hfaces. rewrite HG. rewrite Forall_forall in Hwithin.
    apply weighted_le; auto. intros i Hi _. now apply Hwithin, nth_In. }

  destruct (largest_exists m (fun a => - against n G y a) Hm) as (mildest & Hrange & Hmildest).
  pose proof (Hbroken _ (pure_mix m mildest Hrange)) as Hmargin. rewrite <- HG, pay_times, pure_mean in Hmargin by easy.
  pose proof (approached_bound m n F M G cap Happroaches Hcap ((against n G y mildest - cap) / 2) ltac:(lra))
    as (T & HT & Hbound)%eventually_once.
  specialize (Hbound _ (repeated_is_play n y Hy)).
  destruct (repeated_average m n (F T) y T (HF T) HT) as (x & Hx & Hproduct).
  rewrite Hproduct, pay_times in Hbound.
  enough (against n G y mildest <= sum m (fun a => x a * against n G y a)) by lra.
  apply mean_at_least; [easy | ]. intros a Ha%Hmildest _. lra.
Qed.

Theorem menus_are_the_valid_polytopes : theorem_2_1.
Proof.
  intros m n. split; [ | apply approached_is_valid].
  intros Hn. exists (constant m n). intros M. now apply valid_is_offered.
Qed.
