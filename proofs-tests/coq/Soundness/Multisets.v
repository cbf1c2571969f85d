(** Multisets that are drawn at random from a mix, which is why a cell of any degree is sound. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Checker.Fractions Checker.Cover Soundness.Numbers.
Import ListNotations.

(** It has [size] members below [d], and is listed from the largest down. *)
Fixpoint multiset (size d : nat) (members : list nat) : Prop :=
  match size, members with
  | O, [] => True
  | S size, p :: others => (p < d)%nat /\ multiset size (S p) others
  | _, _ => False
  end.

Lemma every_multiset_true size : forall d test, every_multiset size d test = true ->
  forall members, multiset size d members -> test members = true.
Proof.
  induction size as [ | size IH]; intros d test H [ | p others]; try easy.
  intros [Hp Hothers]. exact (IH _ _ (proj1 (every_true _ _) H p Hp) _ Hothers).
Qed.

Lemma stored_by_multiset_is_identity {A} size : forall d (f : list nat -> A) members,
  stored_by_multiset size d f members = f members.
Proof.
  induction size as [ | size IH]; intros d f [ | p others]; try easy.
  cbn [stored_by_multiset]. rewrite stored_is_identity. now rewrite IH.
Qed.

Fixpoint insert (p : nat) (members : list nat) : list nat :=
  match members with
  | q :: others => if (q <=? p)%nat then p :: members else q :: insert p others
  | [] => [p]
  end.

Lemma insert_multiset size p : forall d members, (p < d)%nat -> multiset size d members ->
  multiset (S size) d (insert p members).
Proof.
  induction size as [ | size IH]; intros d [ | q others] Hp; try easy. intros [Hq Hothers]. cbn [insert].
  destruct (Nat.leb_spec q p); (split; [easy | ]); [split; [lia | easy] | apply IH; [lia | easy]].
Qed.

(** [each_against_the_rest], in real numbers. *)
Fixpoint tested (G : list nat -> nat -> R) (B : list nat) : R :=
  match B with [] => 0 | p :: others => G others p + tested (fun rest => G (p :: rest)) others end.

Lemma tested_ext B : forall G H, (forall A p, G A p = H A p) -> tested G B = tested H B.
Proof. induction B as [ | p others IH]; intros G H Hsame; [easy | ]. cbn [tested]. f_equal; auto. Qed.

Lemma real_tested B : forall G, Q2R (each_against_the_rest G B) = tested (fun A p => Q2R (G A p)) B.
Proof. induction B as [ | p others IH]; intros G; simpl; [apply real_integer | now rewrite real_add, IH]. Qed.

Lemma tested_insert size p : forall d G A, multiset size d A ->
  tested G (insert p A) = G A p + tested (fun rest => G (insert p rest)) A.
Proof.
  induction size as [ | size IH]; intros d G [ | q others]; try easy. intros [_ Hothers]. cbn [insert tested].
  destruct (Nat.leb_spec q p); cbn [tested].
  - replace (insert p others) with (p :: others); [easy | ].
    destruct others as [ | r rest], size; try easy. destruct Hothers. cbn [insert]. destruct (Nat.leb_spec r p); easy || lia.
  - rewrite (IH _ _ _ Hothers). ring.
Qed.

Section Draws.
  Variables (d : nat) (t : vector).

  (** The mean of [f] over multisets of [size] independent draws from [t]. *)
  Fixpoint drawn (size : nat) (f : list nat -> R) : R :=
    match size with
    | O => f []
    | S size => sum d (fun p => t p * drawn size (fun others => f (insert p others)))
    end.

  Lemma drawn_ext size : forall f g, (forall A, multiset size d A -> f A = g A) -> drawn size f = drawn size g.
  Proof.
    induction size as [ | size IH]; intros f g H; [now apply H | ]. apply sum_ext. intros p Hp. f_equal.
    apply IH. intros A HA. now apply H, insert_multiset.
  Qed.

  Lemma drawn_plus size : forall f g, drawn size (fun A => f A + g A) = drawn size f + drawn size g.
  Proof. induction size as [ | size IH]; intros f g; [easy | ]. cbn [drawn]. termwise. rewrite IH. ring. Qed.

  Lemma drawn_mean size e (h : vector) : forall f,
    sum e (fun i => h i * drawn size (f i)) = drawn size (fun A => sum e (fun i => h i * f i A)).
  Proof.
    induction size as [ | size IH]; intros f; [easy | ]. cbn [drawn]. rewrite sum_swap_weighted.
    apply sum_ext. intros p _. now rewrite IH.
  Qed.

  Hypothesis Ht : mix d t.

  Lemma drawn_nonpositive size : forall f, (forall A, multiset size d A -> f A <= 0) -> drawn size f <= 0.
  Proof.
    induction size as [ | size IH]; intros f H; [now apply H | ]. apply mean_at_most; [easy | ]. intros p Hp _.
    apply IH. intros A HA. now apply H, insert_multiset.
  Qed.

  (** Each member of B is a draw that is independent of the others. *)
  Lemma drawn_tested size : forall G,
    drawn (S size) (tested G) = INR (S size) * drawn size (fun A => sum d (fun p => t p * G A p)).
  Proof.
    induction size as [ | size IH]; intros G; [simpl; termwise | ].
    rewrite (S_INR (S size)), Rmult_plus_distr_r, Rmult_1_l. rewrite <- drawn_mean at 2.
    change (drawn (S (S size)) ?f) with (sum d (fun p => t p * drawn (S size) (fun A => f (insert p A)))).
    change (drawn (S size) (fun A => sum d (fun p => t p * G A p)))
      with (sum d (fun q => t q * drawn size (fun A => sum d (fun p => t p * G (insert q A) p)))).
    gather. apply sum_ext. intros p _.
    rewrite (drawn_ext _ _ _ (tested_insert (S size) p d G)), drawn_plus, IH. ring.
  Qed.

  Theorem mean_table_nonpositive degree G : (forall B, multiset (S degree) d B -> tested G B <= 0) ->
    drawn degree (fun A => sum d (fun p => t p * G A p)) <= 0.
  Proof.
    intros H%drawn_nonpositive. rewrite drawn_tested in H. pose proof (lt_0_INR (S degree) ltac:(lia)). nra.
  Qed.
End Draws.
