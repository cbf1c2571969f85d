(** The fallback that runs [BlackwellAbort] on the caps and on the half-spaces of the class. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement ProtocolStatement LearnerStatement CommittedStatement
  Mathematics.Sums Mathematics.Profiles Checker.Fractions Checker.Sparse Checker.Evidence Checker.Assignment
  Checker.Costs Checker.Guarantee Soundness.Numbers Soundness.Context Soundness.Assignment Soundness.Check
  Play.Averages Learners.Rules Learners.Blackwell Committed.Costs Committed.Promises.

Lemma pay_by_swap m n L swap p : pay m n (swapped L swap) p = sum m (fun a => pay m n (swapped L (one_swap a (swap a))) p).
Proof. apply sum_ext. intros a Ha. now rewrite pay_one_swap. Qed.

(** The swaps that a class forbids to gain by. *)
Definition is_forbidden (m : nat) (c : class) (swap : nat -> nat) :=
  c <> General /\ all m (fun a => (swap a < m)%nat) /\ (c = NoSwapRegret \/ exists b, (b < m)%nat /\ swap = fun _ => b).

Lemma forbidden_gains_nothing m n L c swap p : is_forbidden m c swap -> fits_class m n L c p -> pay m n (swapped L swap) p <= 0.
Proof.
  intros (Hclass & Hswap & [Hswaps | (b & Hb & ->)]) [Hregret Hswap_regret].
  - apply sum_nonpositive. intros a Ha. specialize (Hswap_regret Hswaps a Ha _ (Hswap a Ha)).
    eapply Rle_trans; [right | apply (Rmult_le_compat_neg_l (- 1)) in Hswap_regret; [rewrite Rmult_0_r in Hswap_regret; exact Hswap_regret | lra]].
    unfold swapped. termwise.
  - unfold swapped. rewrite (pay_minus m n (fun _ j => L b j) L). now apply Rle_minus, Hregret.
Qed.

Section Faces.
  Variables (g : game) (c : class) (assigned : profiles).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Notation faces := (committed_faces g c assigned).
  Hypothesis Hm : (0 < m)%nat.
  Hypothesis Hn : (0 < n)%nat.
  Hypothesis Hk : (0 < k)%nat.

  Definition faces_rate : rate := blackwell_rate (count m) (add (count k) (faces_of_class g c)).

  Lemma faces_are_counted : Q2R (experts faces_rate) = INR (length faces).
  Proof.
    cbn [experts faces_rate blackwell_rate]. unfold committed_faces, faces_of_class.
    rewrite real_add, app_length, map_length, seq_length, plus_INR, real_count. f_equal.
    destruct c; [apply real_integer | now rewrite map_length, seq_length, real_count .. | ].
    rewrite Q2R_mult, real_subtract, real_count, real_integer.
    enough (H : forall d, (d <= m)%nat ->
      INR d * (INR m - 1) = INR (length (flat_map (fun a => map (swap_face g a) (seq 0 a ++ seq (S a) (m - S a))) (seq 0 d)))) by now apply H.
    induction d as [ | d IH]; intros Hd; [simpl; ring | ]. rewrite seq_S, flat_map_app, app_length, plus_INR, <- IH by lia.
    cbn [flat_map Nat.add]. rewrite app_nil_r, map_length, app_length, !seq_length, plus_INR, minus_INR, S_INR by easy. ring.
  Qed.

  Lemma has_a_face : faces <> nil.
  Proof. unfold committed_faces. now destruct k. Qed.

  Lemma faces_have_a_rate : is_rate faces_rate.
  Proof.
    unfold is_rate. rewrite faces_are_counted. cbn [slope offset charged faces_rate blackwell_rate].
    rewrite real_add, real_count, !real_integer. pose proof (pos_INR m). repeat split; try lra.
    apply (le_INR 1). pose proof has_a_face. destruct faces; [easy | simpl; lia].
  Qed.

  Lemma faces_are_valid W lower : assignment_rules g c (profile_of assigned) W lower = true ->
    valid m n (offered m n k L (payoffs g) c (fun i => as_matrix (profile_of assigned i))) -> valid m n (menu_of m n faces).
  Proof.
    intros Hrules [_ Hvalid]. split; [now intros p [] | ]. intros y (x & Hx & [Hp Hclass] & Hcaps)%Hvalid.
    exists x. split; [easy | split; [easy | ]]. apply Forall_app. split.
    - apply Forall_map, Forall_forall. intros i Hi%in_range. cbn [cap_face fst snd]. rewrite (real_value _ _ _ _ _ Hrules) by easy. now apply Hcaps.
    - destruct c; [easy | apply Forall_map, Forall_forall; intros b Hb%in_range .. | ].
      1, 2: refine (forbidden_gains_nothing _ _ _ _ _ _ _ Hclass); repeat split; try easy; right; now exists b.
      apply Forall_forall. intros face (a & Ha%in_range & (b & <- & Hb)%in_map_iff)%in_flat_map.
      rewrite in_app_iff, !in_seq in Hb. refine (forbidden_gains_nothing _ _ _ _ _ _ _ Hclass).
      repeat split; [easy | apply (one_swap_in_range m a b); lia | now left].
  Qed.

  Variables (tolerance : R) (A : algorithm) (y : play) (T : nat).
  Hypothesis Htolerance : 0 <= tolerance.
  Hypothesis Hy : is_play n y.
  Hypothesis Hkept : keeps_to (blackwell_rule m n faces tolerance) A y T.
  Let Hcost := proj1 (cost_grows _ faces_have_a_rate tolerance T T Htolerance (le_n T)).

  Lemma faces_keep face : In face faces ->
    paid_in_total m n (fst face) A y T - INR T * snd face <= width m n face * cost faces_rate tolerance T.
  Proof.
    intros Hface. eapply Rle_trans; [now apply (blackwell_bound m n faces Hm Hn tolerance) | right]. f_equal.
    unfold cost. rewrite faces_are_counted. cbn [slope offset charged faces_rate blackwell_rate].
    rewrite real_add, real_count, !real_integer. f_equal.
    rewrite <- (sqrt_square 2), <- sqrt_mult_alt by lra. f_equal. ring.
  Qed.

  Lemma cap_face_is_kept i : (i < k)%nat -> In (cap_face g assigned i) faces.
  Proof. intros Hi%in_range. now apply in_or_app, or_introl, in_map. Qed.

  Let swap_face_keeps swap : all m (fun a => (swap a < m)%nat) -> In (swapped L swap, 0) faces ->
    paid_in_total m n (swapped L swap) A y T <= range m n L * cost faces_rate tolerance T.
  Proof.
    intros Hswap Hface%faces_keep. cbn [fst snd] in Hface.
    enough (width m n (swapped L swap, 0) <= range m n L) by nra.
    destruct (range_is_tightest m n Hm Hn (swapped L swap) (- range m n L) (range m n L)).
    - intros a Ha j Hj. pose proof (within_range m n L a Ha j Hj). pose proof (within_range m n L _ (Hswap a Ha) j Hj).
      unfold swapped, range. cbv beta in *. lra.
    - apply Rmax_lub; cbn [fst snd]; lra.
  Qed.

  (** Each action's swap is one half-space. *)
  Lemma faces_keep_regret swap : is_forbidden m c swap -> paid_in_total m n (swapped L swap) A y T <=
    (if Checker.Context.forbids_swaps c then INR m * range m n L else range m n L) * cost faces_rate tolerance T.
  Proof.
    intros (Hclass & Hswap & Hkind). destruct (Checker.Context.forbids_swaps c) eqn:Hforbids.
    - apply forbids_swaps_true in Hforbids. rewrite paid_by_round. setoid_rewrite (pay_by_swap m n L swap).
      rewrite sum_swap, Rmult_assoc, <- sum_constant. apply sum_le. intros a Ha. pose proof (Hswap a Ha) as Hb. cbv beta in Hb.
      destruct (Nat.eq_dec (swap a) a) as [-> | Hother].
      + rewrite sum_zero; [now apply Rmult_le_pos; [apply range_is_not_negative | ] | ].
        intros t _. rewrite pay_one_swap by easy. apply sum_zero. intros j _. ring.
      + apply swap_face_keeps; [now apply one_swap_in_range | ]. apply in_or_app. right. rewrite Hforbids.
        apply in_flat_map. exists a. split; [now apply in_range | apply (in_map (swap_face g a))]. rewrite in_app_iff, !in_seq. lia.
    - destruct Hkind as [-> | (b & Hb%in_range & ->)]; [easy | apply swap_face_keeps; [easy | ]].
      apply in_or_app. right. destruct c; easy || now apply (in_map (regret_face g)).
  Qed.
End Faces.
