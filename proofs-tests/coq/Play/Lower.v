(** An algorithm that holds each type to its own profile, and lets it have that, earns [lower] in play. *)

Require Import QArith Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Play.Limits Play.Averages Play.Offering.

Section Lower.
  Variables (m n k : nat) (Rw : nat -> matrix) (W : list vector) (phi : assignment) (lower : R).
  Hypothesis HW : Forall (mix k) W.
  Hypothesis Hlower : earns_at_least m n k Rw W lower phi.
  Notation pay := (pay m n).

  Lemma earns_in_the_limit (got : nat -> assignment) :
    all k (fun i => vanishes (fun T => pay (Rw i) (phi i) - pay (Rw i) (got T i))) ->
    in_the_limit (fun error T => earns_at_least m n k Rw W (lower - error) (got T)).
  Proof.
    intros H error Herror. apply (eventually_weaken _ _ (eventually_all _ _ (fun i Hi => H i Hi error Herror))).
    intros T _ Hnear. unfold earns_at_least in *. rewrite Forall_forall in *. intros w Hw.
    specialize (Hlower w Hw). enough (worth m n k Rw phi w - error <= worth m n k Rw (got T) w) by lra.
    unfold worth. rewrite <- mean_shift by auto. apply weighted_le; auto.
    intros i Hi _. specialize (Hnear i Hi). cbv beta in Hnear. lra.
  Qed.

  Variables (A : algorithm) (true_types : nat -> matrix) (spite : option Q).
  Let U : nat -> matrix :=
    match spite with None => true_types | Some E => fun i a j => true_types i a j - Q2R E * Rw i a j end.
  Hypothesis Hspite : forall E, spite = Some E -> 0 < Q2R E.
  Hypothesis Hcapped : all k (fun i => in_the_limit (fun error T =>
    forall y, is_play n y -> pay (U i) (average_profile A y T) <= pay (U i) (phi i) + error)).
  Hypothesis Hreached : all k (fun i => exists y, is_play n y /\ tends_to m n A y (phi i)).

  (** R_i = (U_i − (U_i − E R_i)) / E. *)
  Lemma spite_is_guaranteed E ys : spite = Some E -> best_respond m n k true_types (fun _ => A) ys ->
    all k (fun i => vanishes (fun T => pay (Rw i) (phi i) - pay (Rw i) (results (fun _ => A) ys T i))).
  Proof.
    intros HE Hbest i Hi error Herror. specialize (Hspite E HE).
    destruct (Hreached i Hi) as (y & Hy & Htends).
    assert (Hpart : 0 < Q2R E * error / 3) by nra.
    pose proof (eventually_both _ _ _ (Hbest _ Hpart) (Htends (true_types i) _ Hpart) (fun _ _ => @conj _ _)) as Hboth.
    apply (eventually_both _ _ _ Hboth (Hcapped i Hi _ Hpart)). intros T _ [Hresponds Hnear] Hcap.
    destruct (Hresponds i Hi) as [Hown%Hcap Hother]. specialize (Hother y Hy).
    unfold U in Hown. rewrite HE, !pay_minus, !pay_scale in Hown. unfold results in *. nra.
  Qed.

  Theorem lower_is_earned : earns_from m n k Rw W A U true_types spite lower.
  Proof.
    split.
    - destruct (finite_choice (fun _ _ => 0) _ _ Hreached) as [ys Hys]. exists ys. split.
      + intros error Herror. apply eventually_all. intros i Hi. destruct (Hys i Hi) as [Hy Htends].
        apply (eventually_both _ _ _ (Hcapped i Hi (error / 2) ltac:(lra)) (Htends (U i) (error / 2) ltac:(lra))).
        intros T _ Hcap Hnear. split; [easy | ]. intros y ?%Hcap. unfold results. lra.
      + apply earns_in_the_limit. intros i Hi. now apply Hys.
    - intros Hsome ys Hbest. assert (exists E, spite = Some E) as [E HE] by (destruct spite; now eauto).
      now apply earns_in_the_limit, (spite_is_guaranteed E).
  Qed.

  Corollary lower_is_attained (competes : family -> Prop) :
    competes (fun _ => A) -> attains m n k Rw W competes U true_types spite lower.
  Proof. exists A. split; [easy | apply lower_is_earned]. Qed.
End Lower.

(** An algorithm that offers a menu of the class is of the class. *)
Lemma offered_is_in_class m n L c M A C :
  is_algorithm m A -> offers m n A M C -> of_class m n L c M -> plays_in_class m n L c (fun _ => A).
Proof.
  intros HA Hoffers (Hregret & Hcontains & Hswaps).
  assert (Hbound : forall G, (forall p, M p -> 0 <= pay m n G p) -> in_the_limit (fun error T =>
    forall y, is_play n y -> - 1 * pay m n G (average_profile A y T) <= 0 + error)).
  { intros G HG error Herror. eapply eventually_weaken.
    - refine (approached_bound m n _ M (fun a j => - 1 * G a j) 0 (offered_is_approached m n A M C Hoffers) _ error Herror).
      intros p ?%HG. rewrite pay_scale. lra.
    - intros T _ H y ?%H. now rewrite <- pay_scale. }
  split; [easy | split; [ | split]].
  - intros Hclass error Herror. eapply eventually_weaken.
    + apply (eventually_all m). intros b Hb. refine (Hbound (lead_over L b) _ error Herror).
      intros p Hp%(Hregret Hclass). pose proof (proj1 (no_regret_leads _ _ _ _) Hp b Hb). lra.
    + intros T _ H y Hy p b Hb. specialize (H b Hb y Hy). unfold lead_over in H.
      rewrite (pay_minus m n L (fun _ j => L b j)) in H. subst p. lra.
  - intros Hclass. apply (offered_is_allowed m n A M C); auto.
  - intros Hclass error Herror. eapply eventually_weaken.
    + apply (eventually_all m). intros a Ha. apply (eventually_all m). intros b Hb.
      refine (Hbound (swap_over L (a, b)) _ error Herror).
      intros p Hp%(Hswaps Hclass). pose proof (proj1 (no_swap_regret_leads _ _ _ _) Hp a Ha b Hb). lra.
    + intros T _ H y Hy p a Ha b Hb. specialize (H a Ha b Hb y Hy). rewrite pay_swap_over in H by easy.
      rewrite Rplus_0_l in H. refine (Rle_trans _ _ _ _ H). right. subst p. termwise.
Qed.
