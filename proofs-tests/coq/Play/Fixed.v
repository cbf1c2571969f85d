(** A fixed mix in play. Any play against it averages to a product. The worse columns lose by a gap, so a
    best response plays them less and less. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Play.Limits Play.Averages.

(** Of the places where [first] is largest, one where [second] is. *)
Lemma best_then_kindest d (first second : vector) : (0 < d)%nat -> exists best, (best < d)%nat /\
  all d (fun l => 0 < first best - first l \/ 0 <= first best - first l /\ second l - second best <= 0).
Proof.
  induction 1 as [ | d _ (best & Hrange & Hbest)].
  - exists O. split; [lia | ]. intros l Hl. replace l with O by lia. lra.
  - assert (Hcases : (first d < first best \/ first d = first best /\ second d <= second best) \/
                     (first best < first d \/ first d = first best /\ second best < second d)) by lra.
    destruct Hcases; [exists best | exists d]; (split; [lia | apply all_grow; [ | lra]]);
      intros l Hl%Hbest; lra.
Qed.

Section Fixed.
  Variables (m n k : nat) (x : vector).
  Hypothesis Hx : mix m x.
  Notation pay := (pay m n).
  Definition column (G : matrix) l := pay G (times x (pure l)).

  Lemma fixed_bound A G c y T : (forall earlier, A earlier = x) -> is_play n y -> (0 < T)%nat ->
    all n (fun l => column G l <= c) -> pay G (average_profile A y T) <= c.
  Proof.
    intros HA Hy HT Hcolumns. rewrite pay_average. apply mean_at_most; [now apply evenly_mix | ].
    intros t _ _. unfold round. rewrite HA, pay_times_by_column. apply mean_at_most; [apply Hy | ].
    intros l Hl _. rewrite <- (pay_column m n) by easy. now apply Hcolumns.
  Qed.

  Lemma repeated_column A G l T : (forall earlier, A earlier = x) -> (0 < T)%nat ->
    pay G (average_profile A (fun _ => pure l) T) = column G l.
  Proof.
    intros HA HT. rewrite pay_average. unfold round. setoid_rewrite HA. now apply mean_constant, evenly_mix.
  Qed.

  Variables (U Rw : nat -> matrix) (F : family) (ys : nat -> nat -> play).
  Hypothesis Hn : (0 < n)%nat.
  Hypothesis HF : forall T earlier, F T earlier = x.
  Hypothesis Hbest : best_respond m n k U F ys.

  Lemma kindest_response i : (i < k)%nat -> exists response,
    ((response < n)%nat /\ all n (fun l => column (U i) l <= column (U i) response)) /\
    vanishes (fun T => pay (Rw i) (results F ys T i) - column (Rw i) response).
  Proof.
    intros Hi. destruct (best_then_kindest n (column (U i)) (column (Rw i)) Hn) as (response & Hrange & Hresponse).
    exists response. split; [split; [easy | intros l Hl%Hresponse; lra] | ].
    destruct (rate_exists _ _ _ Hresponse) as (rate & Hrate & Hcolumns).

    apply (vanishes_below (fun T => rate * (column (U i) response - pay (U i) (results F ys T i)))).
    - apply vanishes_scale; [easy | ]. intros error Herror. apply (eventually_weaken _ _ (Hbest error Herror)).
      intros T HT H. pose proof (proj2 (H i Hi) _ (pure_is_play n (fun _ => response) (fun _ => Hrange))) as Hrepeated.
      cbv beta in Hrepeated. rewrite (repeated_column (F T) (U i) response T (HF T) HT) in Hrepeated. lra.
    - apply (eventually_weaken _ _ (Hbest 1 ltac:(lra))). intros T HT H.
      pose proof (fixed_bound (F T) (fun a j => Rw i a j + rate * U i a j)
        (column (Rw i) response + rate * column (U i) response) _ T (HF T) (proj1 (H i Hi)) HT) as Hbound.
      rewrite pay_plus, pay_scale in Hbound. unfold results. lapply Hbound; [lra | ].
      intros l Hl%Hcolumns. unfold column in *. rewrite pay_plus, pay_scale. lra.
  Qed.

  Theorem fixed_upper W upper : Forall (mix k) W ->
    (forall responses, fixed_outcome m n k U x responses -> earns_at_most m n k Rw W upper (responding x responses)) ->
    in_the_limit (fun error T => earns_at_most m n k Rw W (upper + error) (results F ys T)).
  Proof.
    intros HW Hupper. destruct (finite_choice O _ _ kindest_response) as [responses Hresponses].
    assert (Houtcome : fixed_outcome m n k U x responses) by (split; [easy | intros i Hi; now apply Hresponses]).
    apply Hupper, Exists_exists in Houtcome as (w & Hw & Hworth). rewrite Forall_forall in HW.

    pose proof (vanishes_mean k w _ (proj1 (HW w Hw)) (fun i Hi => proj2 (Hresponses i Hi))) as Hvanishes.
    intros error Herror. apply (eventually_weaken _ _ (Hvanishes error Herror)). intros T _ H.
    apply Exists_exists. exists w. split; [easy | ].
    replace (sum k _) with (worth m n k Rw (results F ys T) w - worth m n k Rw (responding x responses) w) in H
      by (unfold worth, column, responding; termwise).
    lra.
  Qed.
End Fixed.
