(** Each mix in a piece's region has an answer in the piece that holds every type to its cap. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles Mathematics.Ville
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Cover Checker.Menu
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Multisets Soundness.Cover.

Section Piece.
  Variables (g : game) (c : class) (cap : list Q) (part : piece).
  Hypothesis Hrules : piece_rules g c cap part = true.
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).

  Lemma piece_parts :
    actions part <> nil /\ (forall a, In a (actions part) -> (a < m)%nat) /\ class_rule g c part = true /\
    all k (fun i => 0 < Q2R (entry (scales part) i)) /\ proof_rule g c cap part = true.
  Proof.
    unfold piece_rules in Hrules. to_reals in Hrules. destruct Hrules as (Hsome & ?).
    split; [now destruct (actions part) | tauto].
  Qed.

  Lemma first_action_is_in_piece : In (first_action part) (actions part).
  Proof.
    destruct piece_parts as (Hsome & _). unfold first_action.
    destruct (actions part); now simpl; auto.
  Qed.

  Lemma general_piece_has_all : c = General -> all m (fun a => In a (actions part)).
  Proof. destruct piece_parts as (_ & _ & H & _). intros ->. simpl in H. now to_reals in H. Qed.

  Lemma algorithm_1_piece_has_one a : c = Algorithm1 -> In a (actions part) -> a = first_action part.
  Proof.
    destruct piece_parts as (_ & _ & H & _). intros ->. unfold first_action. simpl in H.
    destruct (actions part) as [ | only [ | ]]; try easy. now intros [<- | []].
  Qed.

  Lemma piece_earns_alike y a : c <> General -> In a (actions part) ->
    against n L y a = against n L y (first_action part).
  Proof.
    intros Hclass Ha. pose proof (algorithm_1_piece_has_one a) as Hone.
    destruct piece_parts as (_ & _ & H & _). destruct c; [easy | | now rewrite <- Hone | ].
    all: simpl in H; to_reals in H; apply sum_ext; intros j Hj; unfold real; now rewrite (H a Ha j Hj).
  Qed.

  Variable y : vector.
  Hypothesis Hy : mix n y.
  Hypothesis Hregion : c <> General -> best_response m n L y (first_action part).

  (** s_i (U_i(a, y) − c_i). *)
  Let excess : matrix :=
    fun a i => Q2R (entry (scales part) i) * (against n (payoffs g i) y a - Q2R (entry cap i)).

  (** Some weights on the piece's actions have an excess of at most [v]. *)
  Let attained (v : vector) := exists x,
    nonnegative m x /\ 0 < sum m x /\ supported m (actions part) x /\
    all k (fun i => score m excess x i <= v i).

  Let within_caps := attained (fun _ => 0).

  (** G(i, y). *)
  Let table_at (given : answer) : vector :=
    fun i => sum n (fun j => y j * Q2R (table g cap part given i j)).

  Lemma table_at_parts given i : table_at given i =
    weighted (answer_mix given) (fun a => excess a i) +
    weighted (having fst i (answer_multipliers given))
      (fun pair => against n (lead_over L (snd pair)) y (first_action part)).
  Proof.
    unfold table_at, table. to_reals. setoid_rewrite Rmult_plus_distr_l.
    rewrite <- sum_plus. setoid_rewrite weighted_scale at 1. rewrite !mean_weighted.
    f_equal. apply weighted_ext. intros a.
    unfold excess, against. rewrite <- mean_shift by easy. termwise.
  Qed.

  Lemma answer_attains given : answer_rule g c part given = true -> attained (table_at given).
  Proof.
    intros H. unfold answer_rule in H. to_reals in H. destruct H as (Hmix & Hweights & Hsuits).
    assert (Hrange : forall a, among (actions part) a = true -> (a < m)%nat).
    { intros a Ha%among_true. now apply piece_parts. }

    exists (dense (answer_mix given)). repeat split.
    - apply (dense_nonnegative _ _ _ Hmix).
    - rewrite (dense_total _ _ _ Hmix Hrange). now apply mixes_only_true in Hmix.
    - intros a _ Hplayed. now apply among_true, (dense_support _ _ Hmix).
    - intros i Hi. unfold score. rewrite (dense_mean _ _ _ Hmix Hrange), table_at_parts.
      rewrite <- Rplus_0_r at 1. apply Rplus_le_compat_l.
      apply (multipliers_add_nothing_negative c (both_below k m));
        auto using having_weighs_only, having_suits_class.
      intros Hclass pair [_ Hrival]%both_below_true. rewrite against_lead.
      pose proof (Hregion Hclass _ Hrival). cbv beta in *. lra.
  Qed.

  Lemma attained_weaken u v : attained u -> all k (fun i => u i <= v i) -> attained v.
  Proof.
    intros (x & Hx & Htotal & Hsupport & Hscore) H. exists x. repeat split; try easy.
    intros i Hi. eapply Rle_trans; [apply Hscore | apply H]; easy.
  Qed.

  Lemma attained_mean d t (v : nat -> vector) : mix d t -> all d (fun p => attained (v p)) ->
    attained (fun i => sum d (fun p => t p * v p i)).
  Proof.
    intros Ht [x Hx]%(finite_choice (fun _ => 0)).
    exists (fun a => sum d (fun p => t p * x p a)). repeat split.
    - intros a Ha. apply mean_at_least; [easy | ]. intros p Hp _. now apply Hx.
    - rewrite sum_swap. setoid_rewrite <- sum_scale.
      apply weighted_positive; auto. intros p Hp _. now apply Hx.
    - intros a Ha (p & Hp & Hterm)%some_term_positive.
      pose proof (proj1 Ht p Hp) as Hweight. cbv beta in Hweight. apply (Hx p Hp); [easy | nra].
    - intros i Hi. unfold score. rewrite sum_of_combination.
      apply weighted_le; auto. intros p Hp _. now apply Hx.
  Qed.

  Lemma attained_drawn d t degree : mix d t -> forall v : list nat -> vector,
    (forall A, multiset degree d A -> attained (v A)) -> attained (fun i => drawn d t degree (fun A => v A i)).
  Proof.
    intros Ht. induction degree as [ | degree IH]; intros v H; [now apply H | ].
    apply (attained_mean d t (fun p i => drawn d t degree (fun A => v (insert p A) i)) Ht). intros p Hp.
    apply (IH (fun A => v (insert p A))). intros A HA. now apply H, insert_multiset.
  Qed.

  Lemma constant_sound only : answer_rule g c part only = true ->
    all k (fun i => all n (fun j => Q2R (table g cap part only i j) <= 0)) -> within_caps.
  Proof.
    intros Hanswer%answer_attains Hcells. apply (attained_weaken _ _ Hanswer).
    intros i Hi. apply mean_at_most; [easy | ]. intros j Hj _. now apply Hcells.
  Qed.

  Lemma opponent_cover_sound : answered n k (answer_rule g c part) (table g cap part) y -> within_caps.
  Proof.
    intros (t & degree & answers & Ht & Hanswers & Hlines). refine (attained_weaken _ _ _ Hlines).
    apply (attained_drawn n t degree Ht (fun A => table_at (answers A))).
    intros A HA. now apply answer_attains, Hanswers.
  Qed.

  (** Each weighting of the types has an answer, so by Ville's theorem one answer does for all. *)
  Lemma type_cover_sound :
    (forall h, mix k h ->
       answered k n (answer_rule g c part) (fun given => transposed (table g cap part given)) h) ->
    within_caps.
  Proof.
    intros Hcover. destruct piece_parts as (Hsome & Hrange & _).
    destruct (ville m k excess (actions part) Hsome Hrange) as [(x & ? & ? & ?) | (h & Hh & Hpositive)].
    { exists x. auto. }

    exfalso. destruct (Hcover h Hh) as (t & degree & answers & Ht & Hanswers & Hlines).
    destruct (attained_drawn k t degree Ht (fun A => table_at (answers A))) as (x & Hx & Htotal & Hsupport & Hscore).
    { intros A HA. now apply answer_attains, Hanswers. }

    assert (Habove : 0 < sum k (fun i => h i * score m excess x i)).
    { unfold score. rewrite sum_swap_weighted. apply weighted_positive; try easy.
      intros a Ha Hplayed. now apply Hpositive, Hsupport. }
    apply (Rlt_not_le _ _ Habove).
    eapply Rle_trans; [apply weighted_le; [now auto | intros i Hi _; exact (Hscore i Hi)] | ].

    (* The sum over the opponent's columns goes outside, and each of its terms is a line. *)
    cbv beta. rewrite drawn_mean. unfold table_at.
    rewrite (drawn_ext _ _ _ _ _ (fun A _ => sum_swap_weighted k n h y _)), <- drawn_mean.
    apply mean_at_most; [easy | ]. intros j Hj _. now apply Hlines.
  Qed.

  Lemma proof_sound : within_caps.
  Proof.
    destruct piece_parts as (_ & _ & _ & _ & H). unfold proof_rule in H.
    destruct (proof part) as [only | tree | tree].
    - to_reals in H. now apply (constant_sound only).
    - now apply opponent_cover_sound, (cover_sound _ _ _ _ tree).
    - apply type_cover_sound. intros h. now apply (cover_sound _ _ _ _ tree).
  Qed.

  Theorem piece_sound : exists x, mix m x /\ supported m (actions part) x /\
    all k (fun i => pay m n (payoffs g i) (times x y) <= Q2R (entry cap i)).
  Proof.
    destruct proof_sound as (x & Hx & Htotal & Hsupport & Hscore).
    pose proof (normalised_mix m x Hx Htotal) as Hmix.
    exists (normalised m x). split; [easy | split].
    - intros a Ha Hplayed. apply Hsupport; [easy | ].
      pose proof (Rinv_0_lt_compat _ Htotal). unfold normalised in Hplayed. nra.
    - intros i Hi. specialize (Hscore i Hi). unfold score in Hscore.
      rewrite normalised_mean in Hscore by easy.
      set (s := Q2R (entry (scales part) i)). assert (Hs : 0 < s) by now apply piece_parts.
      set (over := pay m n (payoffs g i) (times (normalised m x) y) - Q2R (entry cap i)).
      replace (sum m (fun a => _ * excess a i)) with (s * over) in Hscore.
      + assert (s * over <= 0) by nra. assert (over <= 0) by nra. unfold over in *. lra.
      + unfold over, excess, s. rewrite pay_times, <- mean_shift by easy. termwise.
  Qed.
End Piece.
