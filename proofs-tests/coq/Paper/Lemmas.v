(** Lemmas 4.2, 4.3 and 4.10, for all games. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles Mathematics.Ville.

Section Lemmas.
  Variables (m n k : nat) (U : nat -> matrix).
  Notation candidate := (candidate m n k U).

  Lemma candidate_has_favourites phi :
    all k (fun i => candidate phi (phi i)) -> favourites m n k U (candidate phi) phi.
  Proof. intros Hown i Hi. split; [now apply Hown | ]. intros p [_ Hcaps]. now apply Hcaps. Qed.

  Lemma menu_is_within_candidate M phi p :
    valid m n M -> favourites m n k U M phi -> M p -> candidate phi p.
  Proof. intros [Hprofiles _] Hfavourites Hp. split; [auto | ]. intros i Hi. now apply Hfavourites. Qed.

  Theorem valid_assignments : lemma_4_2 m n k U.
  Proof.
    intros phi. split; [split | apply candidate_has_favourites].
    - intros (M & Hvalid & Hfavourites).
      pose proof (fun p => menu_is_within_candidate M phi p Hvalid Hfavourites) as Hwithin.
      split; [intros i Hi; now apply Hwithin, Hfavourites | ].
      split; [now intros p [] | ]. intros y (x & ? & ?)%Hvalid. eauto.
    - intros [Hown Hvalid]. eauto using candidate_has_favourites.
  Qed.

  Lemma pay_blend A t (p q : matrix) :
    pay m n A (fun a j => t * p a j + (1 - t) * q a j) = t * pay m n A p + (1 - t) * pay m n A q.
  Proof. unfold pay. termwise. Qed.

  (** The blend of two answers is an answer for the blend of the assignments. *)
  Theorem S_is_convex : lemma_4_3 m n k U.
  Proof.
    intros phi psi t [Hphi [_ Hphi_valid]] [Hpsi [_ Hpsi_valid]] Ht. split; [ | split].
    - intros i Hi. destruct (Hphi i Hi) as [Hp Hp_total], (Hpsi i Hi) as [Hq Hq_total]. split.
      + intros a Ha j Hj. specialize (Hp a Ha j Hj). specialize (Hq a Ha j Hj). nra.
      + rewrite pay_blend, Hp_total, Hq_total. ring.
    - now intros p [].
    - intros y Hy.
      destruct (Hphi_valid y Hy) as (u & Hu & _ & Hu_caps), (Hpsi_valid y Hy) as (v & Hv & _ & Hv_caps).
      pose proof (blend_mix m t u v Hu Hv Ht) as Hx.
      exists (blend t u v). split; [easy | split; [now apply times_profile | ]].
      intros i Hi. specialize (Hu_caps i Hi). specialize (Hv_caps i Hi). cbv beta in *.
      rewrite pay_blend, pay_times, blend_mean, <- !pay_times. nra.
  Qed.

  Theorem hyperplane_separates : lemma_4_10 m n k U.
  Proof.
    intros phi y Hy Hno_answer. destruct (Nat.eq_0_gt_0_cases m) as [Hnone | Hm].
    { exists (fun _ => 0). split; [intros i _; lra | ].
      intros psi [_ [_ Hvalid]]. destruct (Hvalid y Hy) as (x & ?%mix_has_index & _). lia. }

    set (cap i := pay m n (U i) (phi i)).
    destruct (answer_or_weighting m n k U cap y Hm) as [(x & Hx & Hcaps) | (h & Hh & Hbroken)].
    { destruct (Hno_answer x Hx). split; [now apply times_profile | easy]. }

    exists h. split; [apply Hh | ]. intros psi [_ [_ Hvalid]].
    destruct (Hvalid y Hy) as (x & Hx & _ & Hcaps).
    apply (Rlt_le_trans _ _ _ (Hbroken x Hx)), weighted_le; auto. intros i Hi _. now apply Hcaps.
  Qed.
End Lemmas.
