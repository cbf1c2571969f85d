(** Weak duality: an assignment beats upper by no more than it breaks the weighted constraints. An
    outcome of the class breaks none. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Menu Checker.Bound
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Cut.

Section Bound.
  Variables (g : game) (c : class) (cap : list Q) (parts : list piece).
  Variables (W : list (nat -> Q)) (dual : bound) (upper : Q) (phi : assignment).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Hypothesis Hrules : bound_rules g c parts W dual upper = true.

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

  Lemma peak_bounds_terms t : profile m n (phi t) ->
    earnings t + (envying t - envied t) + leads t + swap_leads t + cut_share t <= Q2R (peak g W dual t).
  Proof.
    intros Hp.
    eapply Rle_trans; [right | apply (pay_at_most m n _ _ _ Hp (peak_is_largest t))].
    unfold F. rewrite !pay_plus, pay_minus, !pay_scale.
    rewrite (pay_weighted m n _ (fun pair => payoffs g (fst pair))).
    rewrite (pay_weighted m n _ (fun pair => lead_over L (snd pair))).
    rewrite (pay_weighted m n _ (fun triple => swap_over L (snd triple))).
    unfold own_factor. to_reals.
    unfold earnings, envying, envied, leads, swap_leads, cut_share, paid. rewrite weighted_constant. ring.
  Qed.

  (** By how much each constraint is broken. *)
  Definition envy (pair : nat * nat) := paid (fst pair) (snd pair) - paid (fst pair) (fst pair).
  Definition regret (pair : nat * nat) := - 1 * pay m n (lead_over L (snd pair)) (phi (fst pair)).
  Definition swap_regret (triple : nat * (nat * nat)) := - 1 * pay m n (swap_over L (snd triple)) (phi (fst triple)).
  Definition shortfall (given : cut) :=
    Q2R (cut_floor g parts given) - sum k (fun t => dense (cut_h given) t * paid t t).
  Definition breach := weighted (incentives dual) envy + weighted (regrets dual) regret +
    weighted (swap_regrets dual) swap_regret + weighted (cuts dual) shortfall.

  Theorem breach_bounds_the_excess excess : all k (fun t => profile m n (phi t)) ->
    breach <= mass (shares dual) * excess -> earns_at_most m n k (rewards g) (map reals W) (Q2R upper + excess) phi.
  Proof.
    intros Hprofiles Hbreach. pose proof Hrules as H. unfold bound_rules in H. to_reals in H.
    destruct H as (Hshares & Hincentives & Hregrets & _ & Hswaps & _ & _ & Hupper).
    pose proof (sum_le _ _ _ (fun t Ht => peak_bounds_terms t (Hprofiles t Ht))) as Hpeaks.
    rewrite <- !sum_plus, <- sum_minus in Hpeaks.

    unfold envying, envied, leads, swap_leads, cut_share in Hpeaks.
    rewrite !(sum_having _ _ _ _ _ Hincentives) in Hpeaks by now intros ? ?%both_below_true.
    rewrite (sum_having _ _ _ _ _ Hregrets) in Hpeaks by now intros ? ?%both_below_true.
    rewrite (sum_having _ _ _ _ _ Hswaps) in Hpeaks by now intros ? [?%below_true _]%andb_prop.
    rewrite weighted_mean in Hpeaks.

    unfold breach, envy, regret, swap_regret, shortfall in Hbreach.
    rewrite !weighted_minus, <- !weighted_scale in Hbreach.
    apply (omega_bounds_objective _ _ _ _ _ _ _ _ Hshares). fold earnings. lra.
  Qed.

  Theorem bound_sound M : (forall part, In part parts -> piece_rules g c cap part = true) ->
    outcome m n k L (payoffs g) c M phi -> earns_at_most m n k (rewards g) (map reals W) (Q2R upper) phi.
  Proof.
    intros Hparts Houtcome. pose proof Houtcome as ([Hprofiles _] & (Hregret & _ & Hswaps) & Hfavourites).
    assert (Hin : all k (fun t => M (phi t))) by (intros t Ht; now apply Hfavourites).
    rewrite <- (Rplus_0_r (Q2R upper)). apply breach_bounds_the_excess; [intros t Ht; auto | ].

    pose proof Hrules as H. unfold bound_rules in H. to_reals in H.
    destruct H as (_ & Hincentives & Hregrets & Hsuits & Hswap_weights & Hswaps_suit & Hcuts & _).
    rewrite Rmult_0_r. unfold breach. repeat apply plus_nonpositive.
    - apply (weighted_nonpositive _ _ _ Hincentives). intros [i t] [Hi Ht]%both_below_true.
      now apply Rle_minus, Hfavourites, Hin.
    - destruct (suits_class_cases _ _ Hsuits) as [-> | Hclass]; [apply Rle_refl | ].
      apply (weighted_nonpositive _ _ _ Hregrets). intros pair [Ht%Hin%(Hregret Hclass) Hb]%both_below_true.
      pose proof (proj1 (no_regret_leads _ _ _ _) Ht _ Hb). unfold regret. lra.
    - destruct (suits_swaps_cases _ _ Hswaps_suit) as [-> | Hclass]; [apply Rle_refl | ].
      apply (weighted_nonpositive _ _ _ Hswap_weights).
      intros [t [a b]] [Ht%below_true%Hin%(Hswaps Hclass) [Ha Hb]%both_below_true]%andb_prop.
      pose proof (proj1 (no_swap_regret_leads _ _ _ _) Ht _ Ha _ Hb). unfold swap_regret. simpl in *. lra.
    - apply (weighted_nonpositive _ _ _ Hcuts). intros given Hcut.
      now apply Rle_minus, (cut_sound g c cap parts M).
  Qed.
End Bound.
