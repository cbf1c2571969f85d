(** What the checker's arithmetic and tests say about the reals. *)

Require Import QArith Qreals Reals List Bool Lia Lra Morphisms FunctionalExtensionality.
From Menusmith Require Import Statement Mathematics.Sums Checker.Fractions.

Lemma add_correct x y : (add x y == x + y)%Q.
Proof.
  destruct x as [a p], y as [b q]. unfold add, Qeq, Qplus. cbn [Qnum Qden].
  destruct (Z.eqb_spec (Z.pos p) (Z.pos q)) as [Hsame | _]; cbn [Qnum Qden]; rewrite Pos2Z.inj_mul.
  - rewrite Hsame. ring.
  - destruct (Z.gcd_divide_l (Z.pos p) (Z.pos q)) as [for_y Hp].
    destruct (Z.gcd_divide_r (Z.pos p) (Z.pos q)) as [for_x Hq].
    pose proof (Z.gcd_nonneg (Z.pos p) (Z.pos q)).
    set (common := Z.gcd _ _) in *. clearbody common.
    replace (Z.pos p / common)%Z with for_y by (rewrite Hp, Z.div_mul; lia).
    replace (Z.pos q / common)%Z with for_x by (rewrite Hq, Z.div_mul; lia).
    rewrite Z2Pos.id by nia. rewrite Hp, Hq. ring.
Qed.

Lemma real_add x y : Q2R (add x y) = Q2R x + Q2R y.
Proof. rewrite <- Q2R_plus. apply Qeq_eqR, add_correct. Qed.

Lemma real_subtract x y : Q2R (subtract x y) = Q2R x - Q2R y.
Proof. unfold subtract. now rewrite real_add, Q2R_opp. Qed.

Lemma real_integer z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma real_divide x y : Q2R (x / y) = Q2R x / Q2R y.
Proof.
  destruct (Qeq_dec y 0) as [Hzero | ]; [ | now apply Q2R_div].
  assert (Hquotient : (x / y == 0)%Q) by (rewrite Hzero; apply Qmult_0_r).
  rewrite (Qeq_eqR _ _ Hquotient), (Qeq_eqR _ _ Hzero), real_integer. unfold Rdiv. rewrite Rinv_0. ring.
Qed.

Lemma real_indicator i j : Q2R (indicator i j) = pure i j.
Proof. unfold indicator, pure. destruct (i =? j)%nat; apply real_integer. Qed.

Lemma real_add_up d f : Q2R (add_up d f) = sum d (fun i => Q2R (f i)).
Proof. induction d as [ | d IH]; simpl; [apply real_integer | now rewrite real_add, IH]. Qed.

Lemma at_most_true x y : Qle_bool x y = true <-> Q2R x <= Q2R y.
Proof. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle]. Qed.

Lemma less_true x y : less x y = true <-> Q2R x < Q2R y.
Proof. unfold less. rewrite negb_true_iff, <- not_true_iff_false, at_most_true. split; lra. Qed.

Lemma equal_true x y : equal x y = true <-> Q2R x = Q2R y.
Proof. unfold equal. rewrite andb_true_iff, !at_most_true. split; lra. Qed.

Lemma every_true d test : every d test = true <-> all d (fun i => test i = true).
Proof.
  induction d as [ | d IH]; simpl; [easy | ]. rewrite andb_true_iff, IH. split.
  - intros [? ?]. now apply all_grow.
  - intros H. split; [apply all_shrink, H | apply H; lia].
Qed.

Lemma some_true d test : some d test = true <-> exists i, (i < d)%nat /\ test i = true.
Proof.
  unfold some. induction d as [ | d IH]; simpl.
  - split; [easy | now intros (i & ? & _)].
  - rewrite negb_andb, negb_involutive, orb_true_iff, IH. split.
    + intros [(i & ? & ?) | ?]; [exists i | exists d]; auto.
    + intros (i & Hi & Htest). destruct (Nat.eq_dec i d) as [-> | ]; [now right | left].
      exists i. split; [lia | easy].
Qed.

Lemma maximum_above {A} (items : list A) f item :
  In item items -> Q2R (f item) <= Q2R (maximum items f).
Proof.
  induction items as [ | first [ | second others] IH]; [easy | | ].
  - intros [<- | []]. apply Rle_refl.
  - set (rest := maximum (second :: others) f) in *.
    change (maximum _ f) with (if Qle_bool (f first) rest then rest else f first).
    destruct (Qle_bool _ _) eqn:Htest.
    + apply at_most_true in Htest. intros [<- | Hin%IH]; lra.
    + rewrite <- not_true_iff_false, at_most_true in Htest. intros [<- | Hin%IH]; lra.
Qed.

Lemma maximum_is_reached {A} (items : list A) f : items <> nil -> exists item, In item items /\ maximum items f = f item.
Proof.
  induction items as [ | first [ | second others] IH]; intros Hsome; [easy | exists first; simpl; auto | ].
  destruct IH as (item & Hitem & Hrest); [easy | ]. set (rest := maximum (second :: others) f) in *.
  change (maximum _ f) with (if Qle_bool (f first) rest then rest else f first).
  destruct Qle_bool; [exists item | exists first]; simpl in *; auto.
Qed.

Lemma minimum_below {A} (items : list A) f item :
  In item items -> Q2R (minimum items f) <= Q2R (f item).
Proof.
  intros Hin%(maximum_above items (fun item => - f item)%Q).
  unfold minimum. rewrite Q2R_opp in *. lra.
Qed.

(** Storing is only for speed. *)
Lemma stored_is_identity : @stored = fun _ _ f => f.
Proof.
  extensionality A. extensionality d. extensionality f. extensionality i.
  unfold stored. rewrite nth_error_map.
  destruct (nth_error (seq 0 d) i) as [j | ] eqn:Hfound; [simpl | easy].
  assert (Hrange : (i < length (seq 0 d))%nat) by (apply nth_error_Some; congruence).
  rewrite seq_length in Hrange. apply (nth_error_nth _ _ O) in Hfound.
  rewrite seq_nth in Hfound by easy. now subst j.
Qed.

#[export] Instance all_proper d : Proper (pointwise_relation nat iff ==> iff) (all d).
Proof. intros P P' H. split; intros Hall i Hi; now apply H, Hall. Qed.

#[export] Hint Rewrite andb_true_iff orb_true_iff and_assoc every_true some_true @forallb_forall
  at_most_true less_true equal_true Nat.eqb_eq Nat.leb_le
  real_add real_subtract Q2R_mult real_integer real_indicator real_add_up : reals.

(** Restates a test that passed, or a fraction, in terms of the reals. *)
Tactic Notation "to_reals" "in" hyp(H) :=
  rewrite ?stored_is_identity in H; cbv beta zeta in H;
  repeat rewrite_strat (topdown (hints reals)) in H.
Tactic Notation "to_reals" :=
  rewrite ?stored_is_identity; cbv beta zeta;
  repeat rewrite_strat (topdown (hints reals)).
