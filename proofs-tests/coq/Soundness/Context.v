(** The game of a certificate over the reals, and the rules that are shared. *)

Require Import QArith Qreals Reals List Bool Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Context Soundness.Numbers Soundness.Sparse.

Definition payoffs (g : game) : nat -> matrix := fun i => real (payoff g i).
Definition rewards (g : game) : nat -> matrix := fun i => real (reward g i).

Lemma is_general_true c : is_general c = true <-> c = General.
Proof. now destruct c. Qed.

Lemma general_or_not c : c = General \/ c <> General.
Proof. destruct c; auto; now right. Qed.

Lemma real_lead g b a j : Q2R (lead g b a j) = lead_over (real (learner g)) b a j.
Proof. apply real_subtract. Qed.

Lemma forbids_swaps_true c : forbids_swaps c = true <-> c = NoSwapRegret.
Proof. now destruct c. Qed.

Lemma real_swap_lead g swap a j : Q2R (swap_lead g swap a j) = swap_over (real (learner g)) swap a j.
Proof. unfold swap_lead. now rewrite Q2R_mult, real_indicator, real_lead. Qed.

Lemma real_payoff g i a j : Q2R (payoff g i a j) = payoffs g i a j.
Proof. easy. Qed.

Lemma real_reward g i a j : Q2R (reward g i a j) = rewards g i a j.
Proof. easy. Qed.

#[export] Hint Rewrite is_general_true real_lead real_swap_lead real_payoff real_reward : reals.

Lemma suits_class_cases {A} c (w : sparse A) : suits_class c w = true -> w = nil \/ c <> General.
Proof. destruct c, w; auto; now right. Qed.

Lemma suits_swaps_cases {A} c (w : sparse A) : suits_swaps c w = true -> w = nil \/ c = NoSwapRegret.
Proof. destruct c, w; now auto. Qed.

(** Multipliers weigh what is not negative in the no-regret classes, and nothing in [General]. *)
Lemma multipliers_add_nothing_negative {A} c allowed (w : sparse A) f :
  weighs_only allowed w = true -> suits_class c w = true ->
  (c <> General -> forall x, allowed x = true -> 0 <= f x) -> 0 <= weighted w f.
Proof.
  intros Hw Hsuits H. destruct (general_or_not c) as [-> | Hclass].
  - apply is_empty_true in Hsuits as ->. apply Rle_refl.
  - apply (weighted_nonnegative allowed); auto.
Qed.

(** The same, for multipliers on swap regret. *)
Lemma swaps_add_nothing_negative {A} m n L c p allowed (w : sparse A) (swap : A -> nat * nat) :
  weighs_only allowed w = true -> suits_swaps c w = true -> fits_class m n L c p ->
  (forall x, allowed x = true -> both_below m m (swap x) = true) ->
  0 <= weighted w (fun x => pay m n (swap_over L (swap x)) p).
Proof.
  intros Hw [Hclass%forbids_swaps_true | ->%is_empty_true]%orb_prop [_ Hswaps] Hrange; [ | apply Rle_refl].
  apply (weighted_nonnegative allowed); [easy | ]. intros x [Ha Hb]%Hrange%both_below_true.
  destruct (swap x) as [a b]. now apply no_swap_regret_leads; auto.
Qed.

Lemma having_suits_swaps {A} c key i (w : sparse A) :
  suits_swaps c w = true -> suits_swaps c (having key i w) = true.
Proof. now destruct c, w. Qed.

Lemma having_suits_class {A} c key i (w : sparse A) :
  suits_class c w = true -> suits_class c (having key i w) = true.
Proof. now destruct c, w. Qed.

Lemma reaches_sound g W lower earned phi : reaches g W lower earned = true ->
  all (types g) (fun i => Q2R (earned i) = pay (rows g) (columns g) (rewards g i) (phi i)) ->
  earns_at_least (rows g) (columns g) (types g) (rewards g) (map reals W) (Q2R lower) phi.
Proof.
  intros H Hearned. unfold reaches in H. to_reals in H.
  apply Forall_map, Forall_forall. intros w Hw.
  eapply Rle_trans; [apply (H w Hw) | right]. apply sum_ext. intros i Hi. now rewrite Hearned.
Qed.

(** If a mean of the weightings' worths is at most [upper], so is the least of them. *)
Lemma omega_bounds_objective m n k Rw W sigma upper phi :
  mixes_only (below (length W)) sigma = true ->
  sum k (fun i => Q2R (omega W sigma i) * pay m n (Rw i) (phi i)) <= mass sigma * upper ->
  earns_at_most m n k Rw (map reals W) upper phi.
Proof.
  intros Hsigma H. unfold omega in H. to_reals in H. rewrite weighted_mean in H.
  destruct (some_at_most_mean _ _ _ _ Hsigma H) as (w & Hrange%below_true & Hworth).
  apply Exists_map, Exists_exists. exists (nth w W (fun _ => 0%Q)). auto using nth_In.
Qed.
