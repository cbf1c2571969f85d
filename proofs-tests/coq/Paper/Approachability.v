(** Some learner approaches each valid polytope.

    It is the response-based learner of Bernstein and Shimkin. Each round it names a profile of the
    menu, and its [lag] is the sum of the plays less the sum of those profiles. It picks both so that
    the lag cannot grow in its own direction, so the lag's square grows by at most 2 a round. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles Mathematics.Ville.

Lemma profile_entry m n p a j : profile m n p -> (a < m)%nat -> (j < n)%nat -> 0 <= p a j <= 1.
Proof.
  intros [Hp Htotal] Ha Hj. split; [now apply Hp | ]. rewrite <- Htotal.
  assert (Hrows : all m (fun a => nonnegative n (fun j => p a j * 1))).
  { intros b Hb l Hl. rewrite Rmult_1_r. now apply Hp. }
  eapply Rle_trans; [ | apply (term_le_sum m _ a); [intros b Hb; now apply sum_nonnegative, Hrows | easy]].
  eapply Rle_trans; [ | apply (term_le_sum n _ j); [now apply Hrows | easy]]. cbv beta. lra.
Qed.

(** |R + q − p|² = |R|² + 2 R·(q − p) + |q − p|², where (q − p)² ≤ q + p in each cell. *)
Lemma square_after_step m n before q p : profile m n q -> profile m n p ->
  let later a j := before a j + (q a j - p a j) in
  pay m n later later <= pay m n before before + 2 * (pay m n before q - pay m n before p) + 2.
Proof.
  intros Hq Hp. cbv zeta.
  apply Rle_trans with (pay m n before before + 2 * (pay m n before q - pay m n before p) +
                        (pay m n (fun _ _ => 1) q + pay m n (fun _ _ => 1) p)).
  - unfold pay. gather. apply sum_le. intros a Ha. gather. apply sum_le. intros j Hj.
    pose proof (profile_entry m n q a j Hq Ha Hj). pose proof (profile_entry m n p a j Hp Ha Hj). nra.
  - rewrite !pay_constant by easy. lra.
Qed.

Section Learner.
  Variables (m n : nat) (M : menu).
  Hypothesis Hn : (0 < n)%nat.
  Hypothesis Hvalid : valid m n M.
  Variable faces : list (matrix * R).
  Hypothesis Hfaces :
    forall p, M p <-> profile m n p /\ Forall (fun face => pay m n (fst face) p <= snd face) faces.

  Let Hm : (0 < m)%nat.
  Proof. now destruct (proj2 Hvalid _ (pure_mix n O Hn)) as (x & ?%mix_has_index & _). Qed.

  (** Validity says that there is an answer. The faces let us find it. *)
  Lemma find_answer y : mix n y -> {x | mix m x /\ M (times x y)}.
  Proof.
    intros Hy. set (face i := nth i faces (fun _ _ => 0, 0)).
    destruct (answer_or_weighting m n (length faces) (fun i => fst (face i)) (fun i => snd (face i)) y Hm)
      as [(x & Hx & Hwithin) | Hweighting].
    - exists x. split; [easy | ]. apply Hfaces. split; [now apply times_profile | ].
      apply Forall_forall. intros ? (i & Hi & <-)%(In_nth _ _ (fun _ _ => 0, 0)). now apply Hwithin.
    - exfalso. destruct Hweighting as (h & Hh & Hbroken).
      destruct (proj2 Hvalid y Hy) as (x & Hx & [_ Hwithin]%Hfaces). rewrite Forall_forall in Hwithin.
      apply (Rlt_not_le _ _ (Hbroken x Hx)), weighted_le; auto. intros i Hi _. now apply Hwithin, nth_In.
  Qed.

  Record plan (direction : matrix) := {
    move : vector;
    named : matrix;
    move_is_mix : mix m move;
    named_is_in_menu : M named;
    named_is_ahead : forall y, mix n y -> pay m n direction (times move y) <= pay m n direction named;
  }.

  (** Play minimax in the direction, and name the menu's answer to the opponent's maximin. *)
  Lemma make_plan direction : plan direction.
  Proof.
    destruct (minimax m n direction Hm Hn) as ([x worst] & Hx & Hworst & Hsaddle). simpl in *.
    destruct (find_answer worst Hworst) as (answer & Hanswer & HM).
    exists x (times answer worst); [easy .. | ]. intros y Hy. rewrite pay_times_by_column, pay_times.
    apply mean_at_most; [easy | ]. intros j Hj _. apply mean_at_least; [easy | ]. intros a Ha _.
    now apply Hsaddle.
  Qed.

  Definition after_round (before : matrix) (y : vector) : matrix :=
    fun a j => before a j + (times (move _ (make_plan before)) y a j - named _ (make_plan before) a j).
  Definition lag (history : list vector) : matrix := fold_left after_round history (fun _ _ => 0).
  Definition response_based (history : list vector) : vector := move _ (make_plan (lag history)).

  Let square (A : matrix) := pay m n A A.

  Lemma square_after_round before y : mix n y -> square (after_round before y) <= square before + 2.
  Proof.
    intros Hy. unfold after_round, square. destruct (make_plan before) as [x p Hx HM Hahead]. simpl.
    specialize (Hahead y Hy). apply Hvalid in HM.
    pose proof (square_after_step m n before _ p (times_profile m n x y Hx Hy) HM) as H. cbv zeta in H. lra.
  Qed.

  Variable y : nat -> vector.
  Let lag_at T := lag (map y (seq 0 T)).
  Let named_at t := named _ (make_plan (lag_at t)).

  Lemma lag_next T : lag_at (S T) = after_round (lag_at T) (y T).
  Proof. unfold lag_at, lag. now rewrite seq_S, map_app, fold_left_app. Qed.

  Lemma lag_is_a_difference T a j : lag_at T a j =
    sum T (fun t => response_based (map y (seq 0 t)) a * y t j) - sum T (fun t => named_at t a j).
  Proof.
    induction T as [ | T IH]; [unfold lag_at, lag; simpl; ring | ].
    rewrite lag_next. unfold after_round at 1. rewrite IH. cbn [sum].
    unfold times, named_at, response_based, lag_at. ring.
  Qed.

  Lemma lag_is_short T : all T (fun t => mix n (y t)) -> square (lag_at T) <= 2 * INR T.
  Proof.
    induction T as [ | T IH]; intros Hy.
    - unfold square, lag_at, lag, pay. simpl. rewrite sum_zero; [lra | ].
      intros a _. apply sum_zero. intros j _. ring.
    - rewrite lag_next, S_INR. specialize (IH (all_shrink _ _ Hy)).
      pose proof (square_after_round (lag_at T) (y T) (Hy T (Nat.lt_succ_diag_r T))). lra.
  Qed.

  Lemma average_is_near T : all T (fun t => mix n (y t)) -> (0 < T)%nat ->
    exists p, M p /\ squared_distance m n (average_play response_based y T) p <= 2 / INR T.
  Proof.
    intros Hy HT%lt_0_INR. pose proof (Rinv_0_lt_compat _ HT) as Hshare.
    exists (combination T (fun _ => / INR T) named_at). split.
    - apply (polytope_convex m n); [now exists faces | split | intros t _; apply named_is_in_menu].
      + intros t _. lra.
      + rewrite sum_constant. field. lra.
    - replace (squared_distance _ _ _ _) with (/ INR T * / INR T * square (lag_at T)).
      + replace (2 / INR T) with (/ INR T * / INR T * (2 * INR T)) by (field; lra).
        apply Rmult_le_compat_l; [nra | now apply lag_is_short].
      + unfold square, pay, squared_distance. do 2 (rewrite sum_scale; apply sum_ext; intros ? _).
        unfold average_play, combination. rewrite lag_is_a_difference, <- sum_scale. field. lra.
  Qed.
End Learner.

Theorem valid_polytopes_are_approachable m n : approachability m n.
Proof.
  intros M Hn [faces Hfaces] Hvalid. exists (response_based m n M Hn Hvalid faces Hfaces). split.
  - intros history. apply move_is_mix.
  - apply average_is_near.
Qed.
