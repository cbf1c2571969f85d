(** The learner of an accepted certificate keeps its word. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement LearnerStatement CommittedStatement Mathematics.Sums
  Checker.Evidence Checker.Check Checker.Guarantee Soundness.Numbers Soundness.Check
  Committed.Promises Committed.Totals.

Theorem the_committed_learner_earns_its_claim : committed_earns_its_claim.
Proof.
  intros g claimed given [(Hm & Hn & Hk)%game_has_size H]%andb_prop. cbv zeta.
  destruct claimed as [c o spite lower upper playable | o spite lower upper | | ],
    given as [assigned menu dual | commitment responses tree | | ]; try discriminate H; try exact I.
  all: cbn [bounds_of check_guarantee]; unfold best_menu_rules in H; rewrite ?stored_is_identity, !andb_true_iff in H.
  all: assert (HW : Forall (mix (types g)) (map reals (weightings g o))) by now apply weightings_are_mixes.
  all: assert (Hspite : forall E, spite = Some E -> 0 < Q2R E)
    by (intros E ->; rewrite <- (real_integer 0); apply less_true, H).

  - destruct H as (_ & ((((Hweights & Hassignment) & Hplayable) & Hmenu) & Hcaps) & _).
    split; [now apply (menu_can_be_kept (under spite g) c (weightings g o) lower) | ]. intros inner Hinner.
    pose proof (menu_has_totals (under spite g) c _ _ _ menu Hm Hn Hk Hweights Hassignment Hmenu Hcaps inner Hinner) as Htotals.
    split; [apply Htotals | split; [ | split; [ | split]]].
    + intros Hideal. split; [intros _; apply Htotals | split; [ | split]]; [ | now destruct c | ]; intros Hclass.
      * eapply has_no_regret; [exact Htotals | easy | now destruct c].
      * eapply has_no_swap_regret; [exact Htotals | easy | now destruct c].
    + eapply bounds_are_kept; eassumption.
    + intros Hcan. eapply lower_is_kept; try eassumption. apply (taken_earns_lower (under spite g) c); try assumption.
      destruct Hcan as [-> | ]; [left | right]; easy.
    + intros promised. eapply guarantee_is_kept; eassumption.

  - destruct H as ((_ & Hcommitment) & _). split; [exists (fun _ => pure 0); split; [intros earlier; apply pure_mix; simpl; lia | easy] | ].
    intros inner _. pose proof (mix_has_totals _ _ _ _ _ Hcommitment inner) as Htotals.
    split; [apply Htotals | split; [ | split; [ | split]]].
    + intros _. eexists. split; [apply (commitment_is_a_mix _ _ _ _ _ Hcommitment) | easy].
    + eapply bounds_are_kept; eassumption.
    + intros _. eapply lower_is_kept; try eassumption. apply (mix_earns_lower _ _ _ _ _ Hcommitment).
    + intros promised. eapply guarantee_is_kept; eassumption.
Qed.
