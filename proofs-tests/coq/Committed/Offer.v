(** The cells that the schedule goes through are the certificate's profiles. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Protocol.Machine ProtocolStatement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Assignment Checker.Learner
  Soundness.Numbers Soundness.Sparse Soundness.Assignment Play.Averages Protocol.Schedule.

Definition over_list {A} (items : list A) (f : A -> R) : R := fold_right (fun item rest => f item + rest) 0 items.

Lemma over_list_app {A} (first second : list A) f : over_list (first ++ second) f = over_list first f + over_list second f.
Proof. induction first; simpl; lra. Qed.

Lemma over_list_by_place {A} (items : list A) default f : sum (length items) (fun c => f (nth c items default)) = over_list items f.
Proof.
  induction items as [ | first items IH]; [easy | ]. change (length _) with (1 + length items)%nat.
  rewrite sum_split. simpl. rewrite IH. ring.
Qed.

Lemma over_list_filter {A} (items : list A) test f :
  (forall item, In item items -> test item = false -> f item = 0) -> over_list (filter test items) f = over_list items f.
Proof.
  induction items as [ | first items IH]; intros H; [easy | simpl]. rewrite <- IH by auto using in_cons.
  destruct (test first) eqn:Htest; [easy | rewrite (H first) by auto using in_eq; ring].
Qed.

Lemma over_cells m n f : over_list (list_prod (seq 0 m) (seq 0 n)) f = sum m (fun a => sum n (fun j => f (a, j))).
Proof.
  assert (Hrow : forall a, over_list (map (pair a) (seq 0 n)) f = sum n (fun j => f (a, j))).
  { intros a. induction n as [ | n IH]; [easy | ]. rewrite seq_S, map_app, over_list_app, IH. simpl. ring. }
  transitivity (over_list (seq 0 m) (fun a => sum n (fun j => f (a, j)))).
  - induction (seq 0 m) as [ | a others IH]; [easy | simpl]. now rewrite over_list_app, IH, <- Hrow.
  - induction m as [ | m IH]; [easy | ]. rewrite seq_S, over_list_app, IH. simpl. ring.
Qed.

Section Cells.
  Variables (m n : nat) (w : nat -> nat -> Z) (scale : R) (phi : matrix).
  Hypothesis Hscale : 0 < scale.
  Hypothesis Hphi : profile m n phi.
  Hypothesis Hw : forall a j, IZR (w a j) = scale * phi a j.
  Let p := cells_of m n w.

  Lemma cells_are_held c : (c < size p)%nat -> (row p c < m /\ column p c < n)%nat /\ (0 < weight p c)%Z.
  Proof.
    intros Hin%(nth_In _ (O, O)). apply filter_In in Hin as [Hin Hpositive%Z.ltb_lt]. split; [ | easy].
    cbn [p cells_of row column]. destruct (nth _ _ _). now apply in_prod_iff in Hin as [?%in_range ?%in_range].
  Qed.

  Lemma cells_weigh G : sum (size p) (fun c => IZR (weight p c) * G (row p c) (column p c)) = scale * pay m n G phi.
  Proof.
    etransitivity; [apply (over_list_by_place _ (O, O) (fun cell => IZR (w (fst cell) (snd cell)) * G (fst cell) (snd cell))) | ].
    rewrite over_list_filter, over_cells; [unfold pay; termwise; cbn [fst snd]; rewrite Hw; ring | ].
    intros [a j] [Ha%in_range Hj%in_range]%in_prod_iff Hnone%Z.ltb_ge%IZR_le. cbn [fst snd] in *.
    pose proof (proj1 Hphi a Ha j Hj). cbv beta in *. rewrite Hw in *. replace (phi a j) with 0 by nra. ring.
  Qed.

  Lemma cells_total : IZR (Machine.total p) = scale.
  Proof.
    unfold Machine.total. rewrite real_whole_sum, <- (Rmult_1_r scale), <- (proj2 Hphi), <- cells_weigh. termwise.
  Qed.

  Lemma cells_have_weight : has_weight p.
  Proof.
    split; [ | intros c Hc; now apply cells_are_held]. pose proof cells_total as Htotal. unfold Machine.total in Htotal.
    destruct (size p); [simpl in Htotal; lra | lia].
  Qed.

  Lemma cells_pay G : pay m n G (as_profile p) = pay m n G phi.
  Proof.
    etransitivity; [apply pay_combination | ]. apply (Rmult_eq_reg_l scale); [ | lra].
    rewrite <- cells_weigh, sum_scale. apply sum_ext. intros c [[Hrow Hcolumn] _]%cells_are_held.
    rewrite pay_column, pure_mean by easy. unfold share. rewrite cells_total. field. lra.
  Qed.
End Cells.

Lemma real_whole_weight cells a j : forallb (fun entry => (Qden (snd entry) =? 1)%positive) cells = true ->
  IZR (whole_weight cells a j) = as_matrix cells a j.
Proof.
  unfold as_matrix. induction cells as [ | [cell [above below]] cells IH]; [easy | ].
  intros [Hwhole%Pos.eqb_eq Hrest%IH]%andb_prop. cbn [snd Qden] in Hwhole. subst below.
  cbn [whole_weight weighted Qnum]. rewrite plus_IZR, Hrest, real_integer. f_equal.
  unfold times, pure. destruct Nat.eqb, Nat.eqb; simpl; ring.
Qed.

Section Offer.
  Variables (g : game) (c : class) (W : list (nat -> Q)) (lower : Q) (assigned : profiles).
  Hypothesis Hweights : weights_rule (types g) assigned = true.
  Hypothesis Hrules : assignment_rules g c (profile_of assigned) W lower = true.
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).

  Lemma assigned_cells_are_profiles t : (t < k)%nat -> let p := assigned_cells g assigned t in
    (has_weight p /\ all (size p) (fun c => (row p c < m /\ column p c < n)%nat)) /\
    forall G, pay m n G (as_profile p) = pay m n G (as_matrix (profile_of assigned t)).
  Proof.
    intros Ht. apply andb_prop in Hweights as [[Hscale%less_true Hlength%has_length_true]%andb_prop Hwhole].
    rewrite real_integer in Hscale. rewrite forallb_forall in Hwhole.
    pose proof (assigned_profiles _ _ _ _ _ Hrules t Ht) as Hphi.
    assert (Hw : forall a j, IZR (whole_weight (nth t (numerators assigned) nil) a j) =
                             Q2R (denominator assigned) * as_matrix (profile_of assigned t) a j).
    { intros a j. rewrite real_whole_weight by (apply Hwhole, nth_In; lia).
      unfold as_matrix, profile_of. rewrite weighted_divided by easy. field. lra. }

    split; [split | exact (cells_pay _ _ _ _ _ Hscale Hphi Hw)]; [exact (cells_have_weight _ _ _ _ _ Hscale Hphi Hw) | ].
    intros cell Hcell. exact (proj1 (cells_are_held _ _ _ cell Hcell)).
  Qed.

  Hypothesis Hk : (0 < k)%nat.

  Lemma taken_in_range i : (i < k)%nat -> (taken g assigned i < k)%nat.
  Proof. intros Hi. unfold taken. destruct can_signal; [easy | now apply played_in_range]. Qed.

  Lemma on_offer_is_taken t : on_offer g assigned t = assigned_cells g assigned (taken g assigned t).
  Proof. unfold on_offer. now rewrite stored_is_identity. Qed.

  Lemma choices_are_types t : (t < choices g)%nat -> (t < k)%nat.
  Proof. unfold choices. destruct can_signal; lia. Qed.

  Lemma signalled_is_taken i : (i < k)%nat ->
    (signalled g i < choices g)%nat /\ on_offer g assigned (signalled g i) = assigned_cells g assigned (taken g assigned i).
  Proof. intros Hi. rewrite on_offer_is_taken. unfold signalled, choices, taken. destruct can_signal; auto. Qed.

  Lemma offer_fits : (0 < n)%nat -> fits m n (choices g) (on_offer g assigned).
  Proof.
    intros Hn. split; [ | split]; [unfold choices, can_signal; destruct (Nat.leb_spec 2 n); lia .. | ].
    intros t Ht%choices_are_types%taken_in_range. rewrite on_offer_is_taken. now apply assigned_cells_are_profiles.
  Qed.
End Offer.
