(** An algorithm that stays near a valid polytope, and lets the opponent have one given profile of it.

    Its [lag] is the sum of the plays less the sum of some profiles of the menu. It starts by playing
    the row of the cell that is furthest behind, and counts the given profile in each round. After the
    first round in which the lag grows in its own direction, it turns to the response-based learner. *)

Require Import Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Paper.Approachability Play.Averages.

Definition square m n (D : matrix) := pay m n D D.

(** The rounds so far, less as many copies of [p]. *)
Definition drift (A : algorithm) (y : play) (T : nat) (p : matrix) : matrix :=
  fun a j => sum T (fun t => round A y t a j) - INR T * p a j.

Lemma square_agrees m n D E : agree m n D E -> square m n D = square m n E.
Proof. intros H. unfold square, pay. termwise. now rewrite H. Qed.

Lemma square_of_sum m n (D E : matrix) :
  square m n (fun a j => D a j + E a j) <= 2 * square m n D + 2 * square m n E.
Proof.
  unfold square, pay. gather. apply sum_le. intros a _. gather. apply sum_le. intros j _.
  pose proof (Rle_0_sqr (D a j - E a j)) as H. unfold Rsqr in H. nra.
Qed.

Lemma square_of_nothing m n : square m n (fun _ _ => 0) = 0.
Proof. apply sum_zero. intros a _. apply sum_zero. intros j _. ring. Qed.

Section Steering.
  Variables (m n : nat) (M : menu) (planner : forall direction, plan m n M direction) (p : matrix).
  Hypothesis Hcells : (0 < m * n)%nat.
  Hypothesis Hpolytope : polytope m n M.
  Hypothesis Hp : M p.
  Notation square := (square m n).

  Let in_menu q : M q -> profile m n q.
  Proof. destruct Hpolytope as [faces H]. now intros []%H. Qed.

  Record state := { on_schedule : bool; lag : matrix }.

  Definition neediest (s : state) : nat :=
    proj1_sig (largest_found (m * n) (fun cell => - lag s (cell / n)%nat (cell mod n)%nat) Hcells).
  Definition move_in (s : state) : vector :=
    if on_schedule s then pure (neediest s / n) else move _ _ _ _ (planner (lag s)).
  Definition named_in (s : state) : matrix :=
    if on_schedule s then p else named _ _ _ _ (planner (lag s)).
  Definition is_harmless (s : state) (y : vector) := pay m n (lag s) (times (move_in s) y) <= pay m n (lag s) (named_in s).

  Definition next (s : state) (y : vector) : state := {|
    on_schedule :=
      if Rle_dec (pay m n (lag s) (times (move_in s) y)) (pay m n (lag s) (named_in s))
      then on_schedule s else false;
    lag a j := lag s a j + (times (move_in s) y a j - named_in s a j);
  |}.
  Definition start := {| on_schedule := true; lag _ _ := 0 |}.
  Definition steering : algorithm := fun earlier => move_in (fold_left next earlier start).
  Definition state_at (y : play) (t : nat) := fold_left next (history y t) start.

  Lemma state_next y t : state_at y (S t) = next (state_at y t) (y t).
  Proof. unfold state_at. now rewrite history_next, fold_left_app. Qed.

  Lemma neediest_in_range s : (neediest s / n < m /\ neediest s mod n < n)%nat.
  Proof. apply cell_in_range. unfold neediest. now destruct largest_found. Qed.

  Lemma move_in_is_mix s : mix m (move_in s).
  Proof. unfold move_in. destruct on_schedule; [apply pure_mix, neediest_in_range | apply move_is_mix]. Qed.

  Lemma named_in_menu s : M (named_in s).
  Proof. unfold named_in. destruct on_schedule; [easy | apply named_is_in_menu]. Qed.

  Lemma steering_is_algorithm : is_algorithm m steering.
  Proof. intros earlier. apply move_in_is_mix. Qed.

  (** The lag's square grows by at most 2 a round, but for the round that ends the schedule. *)
  Lemma lag_is_short y T : is_play n y ->
    square (lag (state_at y T)) <= (if on_schedule (state_at y T) then 2 else 4) * INR T.
  Proof.
    intros Hy. induction T as [ | T IH]; [simpl; rewrite square_of_nothing; lra | ].
    rewrite state_next, S_INR. set (s := state_at y T) in *. pose proof (pos_INR T).
    pose proof (times_profile m n _ _ (move_in_is_mix s) (proj1 (Hy T))) as Hq.
    pose proof (square_after_step m n (lag s) _ _ Hq (in_menu _ (named_in_menu s))) as Hstep.
    pose proof (square_after_step m n (fun _ _ => 0) _ _ Hq (in_menu _ (named_in_menu s))) as Hround.
    cbv zeta in Hstep, Hround. simpl. destruct Rle_dec as [Hharmless | Hharmful].
    - unfold Steering.square in *. destruct (on_schedule s); lra.
    - destruct (on_schedule s) eqn:Hscheduled.
      + fold (square (fun _ _ => 0)) in Hround. rewrite square_of_nothing in Hround.
        rewrite !pay_constant in Hround by auto using named_in_menu.
        rewrite (square_agrees m n _ (fun a j => lag s a j + (0 + (times (move_in s) (y T) a j - named_in s a j))))
          by (intros a _ j _; ring).
        eapply Rle_trans; [apply square_of_sum | ]. unfold Steering.square in *. lra.
      + destruct Hharmful. unfold move_in, named_in. rewrite Hscheduled. apply named_is_ahead, Hy.
  Qed.

  Lemma lag_is_a_difference y T a j : lag (state_at y T) a j =
    sum T (fun t => round steering y t a j) - sum T (fun t => named_in (state_at y t) a j).
  Proof.
    induction T as [ | T IH]; [simpl; ring | ].
    rewrite state_next. cbn [sum next lag]. rewrite IH. unfold round at 3, steering at 3, state_at. ring.
  Qed.

  Lemma drift_is_short y T q : is_play n y ->
    (forall a j, sum T (fun t => named_in (state_at y t) a j) = INR T * q a j) ->
    square (drift steering y T q) <= 4 * INR T.
  Proof.
    intros Hy Hnamed. rewrite (square_agrees m n _ (lag (state_at y T))).
    - pose proof (lag_is_short y T Hy). pose proof (pos_INR T). destruct on_schedule; lra.
    - intros a _ j _. now rewrite lag_is_a_difference, Hnamed.
  Qed.

  Theorem steering_stays_near y T : is_play n y -> exists q, M q /\ square (drift steering y T q) <= 4 * INR T.
  Proof.
    intros Hy. destruct (Nat.eq_0_gt_0_cases T) as [-> | HT].
    - exists p. split; [easy | ]. apply drift_is_short; [easy | intros; simpl; ring].
    - exists (combination T (evenly T) (fun t => named_in (state_at y t))). split.
      + apply (polytope_convex m n); auto using evenly_mix. intros t _. apply named_in_menu.
      + apply drift_is_short; [easy | ]. intros a j. unfold combination, evenly.
        rewrite <- sum_scale. field. apply not_0_INR. lia.
  Qed.

  (** * The opponent who plays the column of the neediest cell *)

  Fixpoint obeyed (t : nat) : state :=
    match t with O => start | S t => next (obeyed t) (pure (neediest (obeyed t) mod n)) end.
  Definition obeying : play := fun t => pure (neediest (obeyed t) mod n).

  Lemma obeying_is_play : is_play n obeying.
  Proof. apply pure_is_play. intros t. apply neediest_in_range. Qed.

  Lemma obeying_is_harmless s : on_schedule s = true -> is_harmless s (pure (neediest s mod n)).
  Proof.
    intros Hscheduled. unfold is_harmless, move_in, named_in. rewrite Hscheduled.
    rewrite pay_column, pure_mean by apply neediest_in_range.
    apply Ropp_le_cancel. replace (- pay m n _ p) with (pay m n (fun a j => - 1 * lag s a j) p)
      by (rewrite pay_scale; ring).
    apply pay_at_most; [auto | ]. intros a Ha j Hj. unfold neediest.
    destruct largest_found as (cell & ? & Hlargest). simpl.
    destruct (cell_number m n a j Ha Hj) as (Hbehind%Hlargest & Hrow & Hcolumn).
    rewrite Hrow, Hcolumn in Hbehind. lra.
  Qed.

  Lemma obeying_keeps_the_schedule t : state_at obeying t = obeyed t /\ on_schedule (obeyed t) = true.
  Proof.
    induction t as [ | t [Hstate Hscheduled]]; [easy | ]. rewrite state_next, Hstate. split; [easy | ].
    simpl. destruct Rle_dec as [ | []]; [easy | now apply obeying_is_harmless].
  Qed.

  Theorem steering_gives_its_profile y T :
    (forall t, y t = obeying t) -> square (drift steering y T p) <= 4 * INR T.
  Proof.
    intros Hy. apply drift_is_short; [intros t; rewrite Hy; apply obeying_is_play | ].
    intros a j. rewrite <- sum_constant. apply sum_ext. intros t _.
    destruct (obeying_keeps_the_schedule t) as [Hstate Hscheduled].
    unfold named_in, state_at, history in *. now rewrite (map_ext _ _ Hy), Hstate, Hscheduled.
  Qed.
End Steering.
