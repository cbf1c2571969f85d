(** Weak duality: no outcome of the class beats upper. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Menu Checker.Bound
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Cut.

Section Bound.
  Variables (g : game) (c : class) (cap : list Q) (parts : list piece).
  Variables (W : list (nat -> Q)) (dual : bound) (upper : Q) (M : menu) (phi : assignment).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Hypothesis Hparts : forall part, In part parts -> piece_rules g c cap part = true.
  Hypothesis Houtcome : outcome m n k L (payoffs g) c M phi.

  (** U_i(φ_t). *)
  Let paid i t := pay m n (payoffs g i) (phi t).

  (** The terms of F_t(φ_t). *)
  Let earnings t := Q2R (omega W (shares dual) t) * pay m n (rewards g t) (phi t).
  Let envying t := weighted (having fst t (incentives dual)) (fun _ => paid t t).
  Let envied t := weighted (having snd t (incentives dual)) (fun pair => paid (fst pair) t).
  Let leads t :=
    weighted (having fst t (regrets dual)) (fun pair => pay m n (lead_over L (snd pair)) (phi t)).
  Let swap_leads t := weighted (having fst t (swap_regrets dual))
    (fun triple => pay m n (swap_over L (snd triple)) (phi t)).
  Let cut_share t := weighted (cuts dual) (fun given => dense (cut_h given) t) * paid t t.

  Let in_menu t : (t < k)%nat -> M (phi t).
  Proof. intros Ht. now apply Houtcome. Qed.

  Let F (t : nat) : matrix := fun a j =>
    Q2R (own_factor dual t) * payoffs g t a j -
    weighted (having snd t (incentives dual)) (fun pair => payoffs g (fst pair) a j) +
    weighted (having fst t (regrets dual)) (fun pair => lead_over L (snd pair) a j) +
    weighted (having fst t (swap_regrets dual)) (fun triple => swap_over L (snd triple) a j) +
    Q2R (omega W (shares dual) t) * rewards g t a j.

  Lemma peak_is_largest t : all m (fun a => all n (fun j => F t a j <= Q2R (peak g W dual t))).
  Proof.
    intros a Ha%in_range j Hj%in_range. unfold peak. cbv zeta.
    eapply Rle_trans; [ | apply (maximum_above _ _ a Ha)].
    eapply Rle_trans; [ | apply (maximum_above _ _ j Hj)].
    to_reals. apply Rle_refl.
  Qed.

  Lemma peak_bounds_terms t : (t < k)%nat ->
    earnings t + (envying t - envied t) + leads t + swap_leads t + cut_share t <= Q2R (peak g W dual t).
  Proof.
    intros Ht. assert (Hp : profile m n (phi t)) by now apply Houtcome, in_menu.
    eapply Rle_trans; [right | apply (pay_at_most m n _ _ _ Hp (peak_is_largest t))].
    unfold F. rewrite !pay_plus, pay_minus, !pay_scale.
    rewrite (pay_weighted m n _ (fun pair => payoffs g (fst pair))).
    rewrite (pay_weighted m n _ (fun pair => lead_over L (snd pair))).
    rewrite (pay_weighted m n _ (fun triple => swap_over L (snd triple))).
    unfold own_factor. to_reals.
    unfold earnings, envying, envied, leads, swap_leads, cut_share, paid. rewrite weighted_constant. ring.
  Qed.

  Lemma incentives_hold : weighs_only (both_below k k) (incentives dual) = true ->
    sum k envied <= sum k envying.
  Proof.
    intros Hweights. unfold envied, envying.
    rewrite !(sum_having _ _ _ _ _ Hweights) by now intros ? ?%both_below_true.
    apply (weighted_monotone _ _ _ _ Hweights). intros [i t] [Hi Ht]%both_below_true.
    now apply Houtcome, in_menu.
  Qed.

  Lemma regrets_hold : weighs_only (both_below k m) (regrets dual) = true ->
    suits_class c (regrets dual) = true -> 0 <= sum k leads.
  Proof.
    intros Hweights Hsuits. apply sum_nonnegative. intros t Ht.
    apply (multipliers_add_nothing_negative c (both_below k m));
      auto using having_weighs_only, having_suits_class.
    intros Hclass pair [_ Hrival]%both_below_true. destruct Houtcome as (_ & [Hregret _] & _).
    apply no_regret_leads; auto.
  Qed.

  Lemma swap_regrets_hold : weighs_only (names_a_swap g) (swap_regrets dual) = true ->
    suits_swaps c (swap_regrets dual) = true -> 0 <= sum k swap_leads.
  Proof.
    intros Hweights Hsuits. apply sum_nonnegative. intros t Ht.
    apply (swaps_add_nothing_negative m n L c _ (names_a_swap g));
      auto using having_weighs_only, having_suits_swaps.
    - destruct Houtcome as (_ & (Hregret & _ & Hswaps) & _). split; auto.
    - now intros triple [_ ?]%andb_prop.
  Qed.

  Lemma cuts_hold : weighs_only (cut_rules g c parts) (cuts dual) = true ->
    weighted (cuts dual) (fun given => Q2R (cut_floor g parts given)) <= sum k cut_share.
  Proof.
    intros Hweights. unfold cut_share. rewrite weighted_mean.
    apply (weighted_monotone _ _ _ _ Hweights). intros given. now apply (cut_sound g c cap parts M).
  Qed.

  Theorem bound_sound : bound_rules g c parts W dual upper = true ->
    earns_at_most m n k (rewards g) (map reals W) (Q2R upper) phi.
  Proof.
    intros H. unfold bound_rules in H. to_reals in H.
    destruct H as (Hshares & Hincentives%incentives_hold & Hregrets & Hsuits & Hswaps & Hswaps_suit &
      Hcuts%cuts_hold & Hupper).
    apply regrets_hold in Hregrets; [ | easy].
    apply swap_regrets_hold in Hswaps; [ | easy].
    pose proof (sum_le _ _ _ peak_bounds_terms) as Hpeaks. rewrite <- !sum_plus, <- sum_minus in Hpeaks.

    apply (omega_bounds_objective _ _ _ _ _ _ _ _ Hshares). fold earnings. lra.
  Qed.
End Bound.
