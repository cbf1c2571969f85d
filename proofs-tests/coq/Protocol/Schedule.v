(** The schedule of the cell that is furthest behind. *)

Require Import ZArith Reals List Lia Lra.
From Menusmith Require Import Statement Protocol.Machine ProtocolStatement Mathematics.Sums.
Open Scope R_scope.

Lemma real_whole_sum d f : IZR (whole_sum d f) = sum d (fun c => IZR (f c)).
Proof. induction d as [ | d IH]; simpl; [easy | now rewrite plus_IZR, IH]. Qed.

Lemma furthest_is_largest d behind : (0 < d)%nat ->
  (furthest d behind < d)%nat /\ all d (fun c => (behind c <= behind (furthest d behind))%Z).
Proof.
  induction 1 as [ | d _ [Hrange Hlargest]].
  - simpl. destruct Z.ltb; (split; [lia | ]); intros c Hc; replace c with O by lia; lia.
  - cbn [furthest]. cbv zeta. destruct (Z.ltb_spec (behind (furthest d behind)) (behind d));
      (split; [lia | apply all_grow; [intros c Hc%Hlargest | ]; lia]).
Qed.

Section Schedule.
  Variable p : weighted_cells.
  Hypothesis Hp : has_weight p.
  Notation s := (size p).

  Lemma size_positive : 1 <= INR s.
  Proof. apply (le_INR 1), Hp. Qed.

  Lemma total_positive : 0 < IZR (total p).
  Proof.
    destruct Hp as [Hsize Hweights]. unfold total. rewrite real_whole_sum.
    apply Rlt_le_trans with (IZR (weight p O)); [now apply IZR_lt, Hweights | ].
    apply (term_le_sum s (fun c => IZR (weight p c))); [ | easy]. intros c Hc%Hweights. apply IZR_le. lia.
  Qed.

  Lemma shares_are_a_mix : mix s (share p).
  Proof.
    pose proof total_positive. unfold share. split.
    - intros c Hc%Hp%IZR_lt. now apply Rlt_le, Rdiv_lt_0_compat.
    - unfold Rdiv. rewrite <- sum_scale_right, <- real_whole_sum. fold (total p). field. lra.
  Qed.

  (** A cell's count less its target. *)
  Definition ahead (behind : nat -> Z) (c : nat) : R := share p c - IZR (behind c) / IZR (total p).
  Definition is_steady (behind : nat -> Z) :=
    sum s (ahead behind) = 0 /\ all s (fun c => ahead behind c <= 1 - / INR s).

  Lemma nothing_ahead_at_first c : ahead (weight p) c = 0.
  Proof. unfold ahead, share. ring. Qed.

  Lemma starts_steady : is_steady (weight p).
  Proof.
    split; [apply sum_zero; intros c _; apply nothing_ahead_at_first | ]. intros c _.
    rewrite nothing_ahead_at_first. pose proof size_positive.
    assert (/ INR s * INR s = 1) by (field; lra). nra.
  Qed.

  Lemma ahead_advances behind played c :
    ahead (advance p behind played) c = ahead behind c + pure played c - share p c.
  Proof.
    pose proof total_positive. unfold ahead, advance, share, pure. rewrite minus_IZR, plus_IZR, (Nat.eqb_sym c).
    destruct Nat.eqb; field; lra.
  Qed.

  (** The cells are behind by 1 in all, so the one that is played is behind by at least 1/s. *)
  Lemma stays_steady behind : is_steady behind -> is_steady (advance p behind (furthest s behind)).
  Proof.
    intros [Hsum Hahead]. destruct (furthest_is_largest s behind (proj1 Hp)) as [Hrange Hlargest].
    set (played := furthest s behind) in *. destruct shares_are_a_mix as [Hshares Htotal]. split.
    - rewrite (sum_ext _ _ _ (fun c _ => ahead_advances behind played c)), <- sum_minus, <- sum_plus.
      rewrite Hsum, Htotal, (proj2 (pure_mix s played Hrange)). ring.
    - intros c Hc. rewrite ahead_advances. destruct (Nat.eq_dec played c) as [<- | Hother].
      + assert (Hmost : sum s (fun c => share p c - ahead behind c) <= sum s (fun _ => share p played - ahead behind played)).
        { apply sum_le. intros c Hbehind%Hlargest%IZR_le. pose proof (Rinv_0_lt_compat _ total_positive). unfold ahead, Rdiv. nra. }
        rewrite <- sum_minus, Hsum, Htotal, sum_constant in Hmost. rewrite pure_there. pose proof size_positive.
        assert (/ INR s * INR s = 1) by (field; lra). nra.
      + rewrite pure_elsewhere by easy. specialize (Hahead c Hc). specialize (Hshares c Hc). cbv beta in *. lra.
  Qed.

  (** What the rounds so far have paid beyond their targets, if cell c pays [paid c]. *)
  Definition surplus (behind : nat -> Z) (paid : vector) : R := sum s (fun c => ahead behind c * paid c).

  Lemma no_surplus_at_first paid : surplus (weight p) paid = 0.
  Proof. apply sum_zero. intros c _. rewrite nothing_ahead_at_first. ring. Qed.

  Lemma surplus_advances behind paid : surplus (advance p behind (furthest s behind)) paid =
    surplus behind paid + paid (furthest s behind) - sum s (fun c => share p c * paid c).
  Proof.
    rewrite <- (pure_mean s (furthest s behind) paid) by apply furthest_is_largest, Hp.
    unfold surplus. termwise. rewrite ahead_advances. ring.
  Qed.

  Lemma surplus_at_most behind paid least : is_steady behind -> all s (fun c => least <= paid c) ->
    surplus behind paid <= (1 - / INR s) * sum s (fun c => paid c - least).
  Proof.
    intros [Hsum Hahead] Hleast.
    replace (surplus _ _) with (surplus behind paid - least * sum s (ahead behind)) by (rewrite Hsum; ring).
    unfold surplus. gather. apply sum_le. intros c Hc. specialize (Hahead c Hc). specialize (Hleast c Hc).
    cbv beta in *. nra.
  Qed.

  Lemma surplus_within_range behind paid least most : is_steady behind -> all s (fun c => least <= paid c <= most) ->
    surplus behind paid <= (INR s - 1) * (most - least).
  Proof.
    intros Hsteady Hrange. eapply Rle_trans; [apply (surplus_at_most _ _ least Hsteady); now intros c []%Hrange | ].
    assert (Hsum : sum s (fun c => paid c - least) <= INR s * (most - least)).
    { rewrite <- sum_constant. apply sum_le. intros c ?%Hrange. lra. }
    pose proof size_positive. replace ((INR s - 1) * _) with ((1 - / INR s) * (INR s * (most - least))) by (field; lra).
    assert (/ INR s * INR s = 1) by (field; lra). apply Rmult_le_compat_l; nra.
  Qed.

  Lemma surplus_at_least behind paid best : is_steady behind -> all s (fun c => paid c <= best) ->
    - surplus behind paid <= sum s (fun c => best - paid c).
  Proof.
    intros Hsteady Hbest. replace (- surplus _ _) with (surplus behind (fun c => - paid c))
      by (rewrite <- (Rmult_1_l (surplus behind paid)), Ropp_mult_distr_l; unfold surplus; termwise).
    eapply Rle_trans; [apply (surplus_at_most _ _ (- best) Hsteady); intros c ?%Hbest; lra | ].
    rewrite sum_scale. apply sum_le. intros c ?%Hbest. pose proof size_positive.
    assert (0 < / INR s) by (apply Rinv_0_lt_compat; lra). nra.
  Qed.
End Schedule.

Definition sign (x : R) : R := if Rle_dec 0 x then 1 else - 1.

Lemma sign_facts x : Rabs x = x * sign x /\ - 1 <= sign x <= 1.
Proof. unfold sign, Rabs. destruct Rle_dec, Rcase_abs; lra. Qed.

Theorem the_schedule_keeps_up : schedule_keeps_up.
Proof.
  intros p T Hp. cbv zeta.
  assert (H : is_steady p (behind_after p T) /\ forall c, count p T c - INR T * share p c = ahead p (behind_after p T) c).
  { induction T as [ | T [Hsteady Hcount]].
    - split; [now apply starts_steady | ]. intros c. simpl. rewrite nothing_ahead_at_first. unfold count. simpl. ring.
    - split; [now apply stays_steady | ]. intros c. cbn [behind_after].
      rewrite ahead_advances, <- Hcount, S_INR by easy. unfold count. cbn [sum]. ring. }
  destruct H as [Hsteady Hcount]. split; [intros c Hc; rewrite Hcount; now apply Hsteady | ].

  set (paid c := sign (ahead p (behind_after p T) c)).
  rewrite (sum_ext _ _ (fun c => ahead p (behind_after p T) c * paid c)) by (intros c _; rewrite Hcount; apply sign_facts).
  eapply Rle_trans; [apply (surplus_within_range p Hp _ paid (- 1) 1 Hsteady); intros c _; apply sign_facts | lra].
Qed.
