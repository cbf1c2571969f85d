(** The commitment reaches lower, and every mix with its best responses is in a leaf of the search. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Cover Checker.Fixed
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Cover.

Section Fixed.
  Variables (g : game) (W : list (nat -> Q)).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).

  Theorem commitment_sound lower weights columns_chosen :
    commitment_rules g W lower weights columns_chosen = true ->
    exists x responses, fixed_outcome m n k (payoffs g) x responses /\
      earns_at_least m n k (rewards g) (map reals W) (Q2R lower) (responding x responses).
  Proof.
    intros H. unfold commitment_rules in H. to_reals in H. destruct H as (Hmix & _ & Hresponses & Hlower).
    setoid_rewrite (weighted_distribution m weights Hmix) in Hresponses.
    exists (spread m weights), (fun i => nth i columns_chosen O). unfold responding. split; [split | ].
    - now apply spread_mix.
    - intros i [Hrange Hbest]%Hresponses. split; [easy | ].
      intros l Hl. unfold responding. rewrite !pay_column by easy. now apply Hbest.
    - apply (reaches_sound _ _ _ _ _ Hlower). intros i [Hrange _]%Hresponses.
      to_reals. now rewrite (weighted_distribution m), pay_column.
  Qed.

  Variables (upper : Q) (x : vector) (responses : nat -> nat).
  Hypothesis Houtcome : fixed_outcome m n k (payoffs g) x responses.

  (** A(x, j). *)
  Let against_column (A : matrix) j := sum m (fun a => x a * A a j).
  Let lists_responses (listed : listing) := all k (fun i => listed i (responses i) = true).
  Let is_bounded := earns_at_most m n k (rewards g) (map reals W) (Q2R upper) (responding x responses).

  Let response_in_range i : (i < k)%nat -> (responses i < n)%nat.
  Proof. intros Hi. now apply Houtcome. Qed.

  Lemma response_is_best i l : (i < k)%nat -> (l < n)%nat ->
    against_column (payoffs g i) l <= against_column (payoffs g i) (responses i).
  Proof. intros Hi Hl. unfold against_column. rewrite <- !(pay_column m n) by auto. now apply Houtcome. Qed.

  (** A column that is beaten at every vertex is beaten between them. *)
  Lemma response_is_allowed V listed i : between m V x -> lists_responses listed -> (i < k)%nat ->
    In (responses i) (allowed g V listed i).
  Proof.
    intros (t & Ht & Hlinear)%between_is_linear Hlisted Hi.
    apply filter_In. split; [now apply in_range, response_in_range | ].
    rewrite (Hlisted i Hi). apply negb_true_iff, not_true_is_false. intros Hbeaten.
    unfold at_vertices in Hbeaten. to_reals in Hbeaten. destruct Hbeaten as (l & Hl & Hvertices).

    apply (Rle_not_lt _ _ (response_is_best i l Hi Hl)), Rminus_gt_0_lt.
    unfold against_column. rewrite !Hlinear, sum_minus. setoid_rewrite <- Rmult_minus_distr_l.
    apply weighted_positive; auto. intros p Hp _. now apply Rlt_Rminus, Hvertices.
  Qed.

  Lemma bracket_is_above_earnings sigma mu i : (i < k)%nat ->
    weighs_only (fun index => below k (fst index) && both_below n n (snd index)) mu = true ->
    Q2R (omega W sigma i) * pay m n (rewards g i) (responding x responses i) <=
    sum m (fun a => x a * Q2R (bracket g W sigma mu i (responses i) a)).
  Proof.
    intros Hi Hmu. unfold bracket, responding. to_reals. rewrite pay_column by auto.
    setoid_rewrite Rmult_plus_distr_l. rewrite <- sum_plus, mean_weighted.
    rewrite <- Rplus_0_r at 1. apply Rplus_le_compat; [right; termwise | ].

    eapply weighted_nonnegative; [apply having_weighs_only, having_weighs_only, Hmu | ].
    intros index Hindex. to_reals in Hindex. destruct Hindex as (_ & _ & Hrival).
    setoid_rewrite Rmult_minus_distr_l. rewrite <- sum_minus.
    pose proof (response_is_best i _ Hi Hrival) as Hbest. unfold against_column in Hbest. lra.
  Qed.

  Lemma leaf_sound V listed sigma mu : leaf_rule g W V sigma mu upper listed = true ->
    between m V x -> lists_responses listed -> is_bounded.
  Proof.
    intros H Hx Hlisted. unfold leaf_rule in H. to_reals in H. destruct H as (Hsigma & Hmu & H).
    pose proof (fun i Hi =>
      in_map (bracket g W sigma mu i) _ _ (response_is_allowed V listed i Hx Hlisted Hi))
      as Hallowed.
    destruct H as [(i & Hi%Hallowed & Hempty) | Hvertices]; [now rewrite Hempty in Hi | ].

    apply (omega_bounds_objective _ _ _ _ _ _ _ _ Hsigma).
    eapply Rle_trans; [apply sum_le; intros i Hi; now apply (bracket_is_above_earnings sigma mu) | ].

    (* The sum of the brackets is linear in x, so it is enough to bound it at each vertex. *)
    apply between_is_linear in Hx as (t & Ht & Hlinear).
    setoid_rewrite Hlinear. rewrite sum_swap. setoid_rewrite <- sum_scale.
    apply mean_at_most; [easy | ]. intros p Hp _. eapply Rle_trans; [ | apply (Hvertices p Hp)].
    apply sum_le. intros i Hi. eapply Rle_trans; [right | apply (maximum_above _ _ _ (Hallowed i Hi))].
    now to_reals.
  Qed.

  Lemma listed_in_a_branch listed i j : lists_responses listed ->
    lists_responses (with_only listed i j) \/ lists_responses (without listed i j).
  Proof.
    intros Hlisted. unfold with_only, without.
    destruct (Nat.eq_dec j (responses i)); [left | right]; intros t Ht; rewrite (Hlisted t Ht);
      destruct (Nat.eqb_spec i t), (Nat.eqb_spec j (responses t)); simpl; congruence.
  Qed.

  Lemma subtree_sound tree : forall V listed, search_rule g W upper V listed tree = true ->
    between m V x -> lists_responses listed -> is_bounded.
  Proof.
    induction tree as [p q first IHfirst second IHsecond | i j first IHfirst second IHsecond | sigma mu];
      simpl; intros V listed H Hx Hlisted.
    - to_reals in H. destruct H as (Hedge & Hfirst & Hsecond).
      destruct (between_halves m V x p q Hedge Hx); eauto.
    - to_reals in H. destruct H as (_ & _ & Hfirst & Hsecond).
      destruct (listed_in_a_branch listed i j Hlisted); eauto.
    - now apply (leaf_sound V listed sigma mu).
  Qed.

  Theorem search_sound tree : search_rule g W upper indicator (fun _ _ => true) tree = true -> is_bounded.
  Proof. intros H. apply (subtree_sound tree _ _ H); [apply between_root, Houtcome | easy]. Qed.
End Fixed.
