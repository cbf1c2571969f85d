(** Payoffs of profiles, and of products. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums.

Section Profiles.
  Variables m n : nat.
  Notation pay := (pay m n).
  Notation profile := (profile m n).

  (** A(a, y). *)
  Definition against (A : matrix) (y : vector) (a : nat) : R := sum n (fun j => y j * A a j).

  (** D_b. *)
  Definition lead_over (L : matrix) (b : nat) : matrix := fun a j => L a j - L b j.

  Definition best_response (L : matrix) (y : vector) (a : nat) :=
    all m (fun b => against L y b <= against L y a).

  Lemma against_lead L y a b : against (lead_over L b) y a = against L y a - against L y b.
  Proof. unfold against, lead_over. termwise. Qed.

  Lemma pay_ext A B p : (forall a j, A a j = B a j) -> pay A p = pay B p.
  Proof. intros H. unfold Statement.pay. termwise. now rewrite H. Qed.

  Lemma pay_plus A B p : pay (fun a j => A a j + B a j) p = pay A p + pay B p.
  Proof. unfold Statement.pay. termwise. Qed.

  Lemma pay_minus A B p : pay (fun a j => A a j - B a j) p = pay A p - pay B p.
  Proof. unfold Statement.pay. termwise. Qed.

  Lemma pay_scale c A p : pay (fun a j => c * A a j) p = c * pay A p.
  Proof. unfold Statement.pay. termwise. Qed.

  Lemma pay_constant c p : profile p -> pay (fun _ _ => c) p = c.
  Proof.
    intros [_ Htotal]. transitivity (c * pay (fun _ _ => 1) p); [ | rewrite Htotal; ring].
    unfold Statement.pay. termwise.
  Qed.

  Lemma pay_at_most A p c :
    profile p -> all m (fun a => all n (fun j => A a j <= c)) -> pay A p <= c.
  Proof.
    intros Hp H. rewrite <- (pay_constant c p Hp).
    apply sum_le. intros a Ha. apply weighted_le; [now apply Hp | ].
    intros j Hj _. now apply H.
  Qed.

  Lemma pay_times A x y : pay A (times x y) = sum m (fun a => x a * against A y a).
  Proof. unfold Statement.pay, times, against. termwise. Qed.

  Lemma pay_times_by_column A x y :
    pay A (times x y) = sum n (fun j => y j * sum m (fun a => x a * A a j)).
  Proof. rewrite pay_times. apply sum_swap_weighted. Qed.

  Lemma pay_column A x j :
    (j < n)%nat -> pay A (times x (pure j)) = sum m (fun a => x a * A a j).
  Proof. intros Hj. now rewrite pay_times_by_column, pure_mean. Qed.

  Lemma times_profile x y : mix m x -> mix n y -> profile (times x y).
  Proof.
    intros Hx Hy. split.
    - intros a Ha j Hj. apply Rmult_le_pos; [now apply Hx | now apply Hy].
    - rewrite pay_times. unfold against. now rewrite !mean_constant.
  Qed.

  (** * Regret *)

  Lemma no_regret_leads L p :
    no_regret m n L p <-> all m (fun b => 0 <= pay (lead_over L b) p).
  Proof.
    unfold no_regret, all, lead_over. setoid_rewrite pay_minus.
    split; intros H b Hb; specialize (H b Hb); lra.
  Qed.

  (** D_b in the row of the action that [b] would replace, and 0 in the others. *)
  Definition swap_over (L : matrix) (swap : nat * nat) : matrix :=
    fun a j => pure (fst swap) a * lead_over L (snd swap) a j.

  Lemma pay_swap_over L p a b : (a < m)%nat ->
    pay (swap_over L (a, b)) p = sum n (fun j => p a j * (L a j - L b j)).
  Proof.
    intros Ha. rewrite <- (pure_mean m a (fun a => sum n (fun j => p a j * (L a j - L b j))) Ha).
    unfold Statement.pay, swap_over, lead_over. simpl. termwise.
  Qed.

  Lemma no_swap_regret_leads L p :
    no_swap_regret m n L p <-> all m (fun a => all m (fun b => 0 <= pay (swap_over L (a, b)) p)).
  Proof.
    split; intros H a Ha b Hb; [rewrite pay_swap_over | rewrite <- pay_swap_over]; try easy; now apply H.
  Qed.

  (** The profile has none of the regret that the class forbids. *)
  Definition fits_class (L : matrix) (c : class) (p : matrix) :=
    (c <> General -> no_regret m n L p) /\ (c = NoSwapRegret -> no_swap_regret m n L p).

  Lemma no_swap_regret_no_regret L p : no_swap_regret m n L p -> no_regret m n L p.
  Proof.
    intros H. apply no_regret_leads. intros b Hb.
    apply sum_nonnegative. intros a Ha. now apply H.
  Qed.

  Lemma no_swap_regret_fits L c p : (c <> General -> no_swap_regret m n L p) -> fits_class L c p.
  Proof. intros H. split; [auto using no_swap_regret_no_regret | ]. intros ->. now apply H. Qed.

  Lemma best_responses_have_no_swap_regret L x y :
    mix m x -> all m (fun a => 0 < x a -> best_response L y a) ->
    no_swap_regret m n L (times x y).
  Proof.
    intros [Hx _] Hbest a Ha b Hb.
    replace (sum n _) with (x a * (against L y a - against L y b))
      by (unfold against, times; termwise).
    destruct (Hx a Ha) as [Hpositive | <-]; [ | lra].
    specialize (Hbest a Ha Hpositive b Hb). nra.
  Qed.

  (** A mix that has no regret toward a best response plays nothing worse. *)
  Lemma no_regret_plays_best_responses L x y best :
    mix m x -> (best < m)%nat -> best_response L y best -> no_regret m n L (times x y) ->
    all m (fun a => 0 < x a -> against L y best <= against L y a).
  Proof.
    intros Hx Hrange Hbest Hregret a Ha Hplayed.
    set (loss a := x a * (against L y best - against L y a)).
    assert (Hlosses : nonnegative m loss).
    { intros b Hb. apply Rmult_le_pos; [now apply Hx | ]. specialize (Hbest b Hb). lra. }
    assert (Htotal : sum m loss = - 1 * pay (lead_over L best) (times x y)).
    { rewrite pay_times. setoid_rewrite against_lead. unfold loss. termwise. }

    pose proof (proj1 (no_regret_leads _ _) Hregret best Hrange).
    pose proof (term_le_sum m loss a Hlosses Ha) as Hloss. unfold loss at 1 in Hloss. nra.
  Qed.

  (** * Polytopes *)

  Lemma polytope_of_profiles : polytope m n profile.
  Proof. exists nil. intros p. split; [now split | now intros []]. Qed.

  Lemma polytope_ext (M N : menu) : (forall p, M p <-> N p) -> polytope m n M -> polytope m n N.
  Proof. intros Hsame [faces H]. exists faces. intros p. now rewrite <- Hsame. Qed.

  Lemma polytope_cut M d (A : nat -> matrix) (c : vector) :
    polytope m n M -> polytope m n (fun p => M p /\ all d (fun i => pay (A i) p <= c i)).
  Proof.
    intros [faces H]. exists (faces ++ map (fun i => (A i, c i)) (seq 0 d)). intros p.
    rewrite Forall_app, Forall_map, (Forall_forall _ (seq 0 d)), H.
    setoid_rewrite in_range. unfold all. simpl. tauto.
  Qed.

  (** Some finitely many conditions of the form [0 <= pay A p] are added. *)
  Lemma polytope_leads M d (A : nat -> matrix) :
    polytope m n M -> polytope m n (fun p => M p /\ all d (fun i => 0 <= pay (A i) p)).
  Proof.
    intros H%(polytope_cut _ d (fun i a j => - 1 * A i a j) (fun _ => 0)).
    refine (polytope_ext _ _ _ H). intros p. unfold all. setoid_rewrite pay_scale.
    split; intros [HM Hleads]; (split; [easy | ]); intros i Hi; specialize (Hleads i Hi); lra.
  Qed.

  Lemma polytope_of_class L c : polytope m n (fun p => profile p /\ fits_class L c p).
  Proof.
    assert (Hswaps : forall d, polytope m n (fun p =>
      profile p /\ all d (fun a => all m (fun b => 0 <= pay (swap_over L (a, b)) p)))).
    { induction d as [ | d IH].
      - refine (polytope_ext _ _ _ polytope_of_profiles). now split.
      - refine (polytope_ext _ _ _ (polytope_leads _ m (fun b => swap_over L (d, b)) IH)). intros p. split.
        + intros [[Hp Hearlier] Hlast]. split; [easy | now apply all_grow].
        + intros [Hp Hall]. split; [split; [easy | now apply all_shrink] | apply Hall; lia]. }
    pose proof (polytope_leads _ m (lead_over L) polytope_of_profiles) as Hregret.

    unfold fits_class. destruct c.
    - refine (polytope_ext _ _ _ polytope_of_profiles). intuition congruence.
    - refine (polytope_ext _ _ _ Hregret). intros p. rewrite <- no_regret_leads. intuition congruence.
    - refine (polytope_ext _ _ _ Hregret). intros p. rewrite <- no_regret_leads. intuition congruence.
    - refine (polytope_ext _ _ _ (Hswaps m)). intros p. rewrite <- no_swap_regret_leads.
      pose proof (no_swap_regret_no_regret L p). tauto.
  Qed.

  Definition combination d (t : vector) (p : nat -> matrix) : matrix :=
    fun a j => sum d (fun s => t s * p s a j).

  Lemma pay_combination A d t p :
    pay A (combination d t p) = sum d (fun s => t s * pay A (p s)).
  Proof.
    unfold Statement.pay, combination. setoid_rewrite sum_of_combination.
    rewrite sum_swap. termwise.
  Qed.

  Lemma polytope_convex M d t p :
    polytope m n M -> mix d t -> all d (fun s => M (p s)) -> M (combination d t p).
  Proof.
    intros [faces HM] Ht Hp. unfold all in Hp. setoid_rewrite HM in Hp. apply HM. repeat split.
    - intros a Ha j Hj. apply mean_at_least; [exact Ht | ]. intros s Hs _. now apply Hp.
    - rewrite pay_combination. rewrite <- (mean_constant d t 1 Ht) at 1.
      apply sum_ext. intros s Hs. f_equal. now apply Hp.
    - apply Forall_forall. intros face Hface. rewrite pay_combination.
      apply mean_at_most; [exact Ht | ]. intros s Hs _.
      destruct (Hp s Hs) as [_ Hwithin]. rewrite Forall_forall in Hwithin. now apply Hwithin.
  Qed.
End Profiles.
