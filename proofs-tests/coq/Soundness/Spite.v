(** What is best against the spiteful types is guaranteed against the true ones. *)

Require Import Reals List Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles.

Section Spite.
  Variables (m n k : nat) (U Rw : nat -> matrix) (E : R).
  Hypothesis HE : 0 < E.
  Let spiteful : nat -> matrix := fun i a j => U i a j - E * Rw i a j.

  (** R_i(p) ≥ R_i(φ_i) − (U_i(φ_i) − U_i(p)) / E. *)
  Theorem spite_guarantees (M : menu) phi W lower : Forall (mix k) W ->
    all k (fun i => forall p, M p -> pay m n (spiteful i) p <= pay m n (spiteful i) (phi i)) ->
    earns_at_least m n k Rw W lower phi -> guarantees m n k U Rw M phi W lower E.
  Proof.
    intros Hpriors Hfavourites Hlower loss picks Hpicks. unfold earns_at_least in *.
    rewrite Forall_forall in *. intros w Hw. specialize (Hlower w Hw). specialize (Hpriors w Hw).
    enough (worth m n k Rw phi w - loss / E <= worth m n k Rw picks w) by lra.

    unfold worth. rewrite <- mean_shift by easy. apply weighted_le; auto. intros i Hi _.
    destruct (Hpicks i Hi) as [Hworse%(Hfavourites i Hi) Hnear].
    unfold spiteful in Hworse. rewrite !pay_minus, !pay_scale in Hworse.
    assert (E * (loss / E) = loss) by (field; lra). nra.
  Qed.
End Spite.

Lemma responses_are_favourites m n k U x responses : fixed_outcome m n k U x responses ->
  all k (fun i => forall p, fixed_menu n x p -> pay m n (U i) p <= pay m n (U i) (responding x responses i)).
Proof.
  intros [_ Hresponses] i [_ Hbest]%Hresponses p (y & Hy & ->). rewrite pay_times_by_column.
  apply mean_at_most; [easy | ]. intros l Hl _. rewrite <- (pay_column m n) by easy. now apply Hbest.
Qed.
