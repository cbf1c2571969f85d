(** Algorithm 2, and the paper's Theorem 4.17. *)

Require Import Reals List Lia Lra Classical_Prop FunctionalExtensionality.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement LearnerStatement
  MaximinStatement Mathematics.Sums Mathematics.Profiles Mathematics.Exponentials Play.Limits Play.Averages
  Protocol.Committed Learners.Rules Learners.Blackwell.
Import ListNotations.

Lemma last_exists (P : nat -> Prop) bound : P O -> (forall l, P l -> (l <= bound)%nat) ->
  exists last, P last /\ forall l, P l -> (l <= last)%nat.
Proof.
  intros Hfirst. induction bound as [ | bound IH]; intros Hbound; [now exists O | ].
  destruct (classic (P (S bound))) as [ | Hnot]; [now exists (S bound) | ].
  apply IH. intros l Hl. specialize (Hbound l Hl). destruct (Nat.eq_dec l (S bound)) as [-> | ]; [easy | lia].
Qed.

Section Algorithm2.
  Variables (m n k : nat) (U Rw : nat -> matrix) (start step tolerance : R).
  Variables (profiles : nat -> nat -> weighted_cells) (fallback : nat -> abortable).
  Hypothesis Hset_up : is_set_up m n k U Rw start step tolerance profiles fallback.
  Notation level := (level start step).
  Notation offer_at := (offer_at profiles).
  Notation cap_at := (cap_at m n U profiles).
  Notation faces_at := (faces_at m n k U profiles).
  Notation leaves := (leaves m n k U Rw).
  Notation opened := (opened n k profiles).
  Notation must_abort := (must_abort fallback).
  Notation state_after := (state_after n k profiles fallback).
  Notation A := (algorithm_2 n k profiles fallback).
  Notation strays := (strays n k profiles).
  Notation state_at l := (state_at n k (profiles l)).
  Notation one_level l := (committed n k (profiles l) (moves (fallback l))).
  Notation paid := (paid_in_total m n).

  Let Hstep : 0 < step := proj1 Hset_up.
  Let Htolerance : 0 <= tolerance := proj1 (proj2 Hset_up).
  Let Hlevels := proj2 (proj2 (proj2 Hset_up)).
  Let Hfits l : fits m n k (profiles l) := proj1 (Hlevels l).
  Let Hleaves l : leaves (level l) (offer_at l) := proj1 (proj2 (Hlevels l)).
  Let Hfallback l := proj2 (proj2 (proj2 (Hlevels l))).
  Let Hk : (0 < k)%nat := proj1 (proj2 (Hfits O)).
  Let Hn : (0 < n)%nat.
  Proof. destruct (Hfits O). lia. Qed.
  Let Hm : (0 < m)%nat := mix_has_index _ _ (proj1 (Hfallback O) []).

  (** * The caps *)

  Lemma leaves_less value lower phi : leaves value phi -> lower <= value -> leaves lower phi.
  Proof. intros H Hlower i (Hprofile & Hvalue & Hcompatible)%H. repeat split; try apply Hprofile; [lra | easy]. Qed.

  (** If each type takes the better of its two profiles, the result leaves the level too. So the largest
      sum of caps has each cap at its largest. *)
  Lemma caps_are_largest l phi : leaves (level l) phi -> all k (fun i => pay m n (U i) (phi i) <= cap_at l i).
  Proof.
    intros Hphi. set (better i := if Rle_dec (pay m n (U i) (phi i)) (cap_at l i) then offer_at l i else phi i).
    assert (Hboth : forall i, cap_at l i <= pay m n (U i) (better i) /\ pay m n (U i) (phi i) <= pay m n (U i) (better i)).
    { intros i. unfold better. destruct Rle_dec; unfold MaximinStatement.cap_at in *; lra. }
    assert (Hbetter : leaves (level l) better).
    { intros i Hi. destruct (Hphi i Hi) as (? & ? & Hfirst), (Hleaves l i Hi) as (? & ? & Hsecond).
      split; [ | split]; [unfold better; now destruct Rle_dec .. | ]. intros t Ht. destruct (Hboth i) as [Hcap Hown].
      unfold better at 1. destruct Rle_dec; eapply Rle_trans; [now apply Hsecond | exact Hcap | now apply Hfirst | exact Hown]. }

    apply Hlevels, Rle_minus in Hbetter. rewrite sum_minus in Hbetter.
    intros i Hi. apply weights_vanish in Hbetter; [specialize (Hbetter i Hi) | intros t _]; [destruct (Hboth i) | destruct (Hboth t)]; cbv beta in *; lra.
  Qed.

  Lemma caps_rise l later i : (l <= later)%nat -> (i < k)%nat -> cap_at l i <= cap_at later i.
  Proof.
    intros Hlater%le_INR. apply (caps_are_largest later (offer_at l)), (leaves_less (level l)); [easy | ].
    unfold MaximinStatement.level. nra.
  Qed.

  Lemma valid_never_aborts l state : valid m n (capped m n k U (cap_at l)) -> must_abort l state = false.
  Proof.
    intros [_ Hvalid]. unfold MaximinStatement.must_abort. destruct (fst state); try easy.
    destruct aborts eqn:Haborts; [exfalso | easy]. apply (Hfallback l), abort_shows_invalid in Haborts; try easy.
    apply Haborts. split; [now intros p [] | ]. intros y (x & Hx & Hp & Hcaps)%Hvalid. exists x. split; [easy | split; [easy | ]].
    apply Forall_map, Forall_forall. intros i Hi%in_range. now apply Hcaps.
  Qed.

  (** * The run *)

  Lemma state_after_next y T : state_after y (S T) = listen n k profiles fallback (state_after y T) (y T).
  Proof. unfold MaximinStatement.state_after. now rewrite seq_S, map_app, fold_left_app. Qed.

  Lemma levels_settle : settles m n k U profiles fallback.
  Proof.
    intros y T l Hvalid. induction later as [ | later IH]; [now rewrite Nat.add_0_r | ].
    rewrite Nat.add_succ_r, state_after_next. unfold listen. now rewrite IH, valid_never_aborts.
  Qed.

  Lemma level_stays_high value y T : some_menu_earns m n k U Rw value -> value - step < level (fst (state_after y T)).
  Proof.
    intros (M & phi & [Hprofiles Hvalid] & Hfavourites & Hvalue).
    assert (Hphi : leaves value phi).
    { intros i Hi. split; [now apply Hprofiles, Hfavourites | split; [now apply Hvalue | ]]. intros t Ht. now apply (Hfavourites i Hi), Hfavourites. }
    induction T as [ | T IH].
    - apply Rnot_le_lt. unfold MaximinStatement.level. simpl. intros Hlow. apply (proj1 (proj2 (proj2 Hset_up)) phi), (leaves_less value); [easy | lra].
    - rewrite state_after_next. unfold listen. set (l := fst (state_after y T)) in *.
      destruct (Rlt_le_dec value (level l)) as [Hhigh | Hlow].
      + destruct MaximinStatement.must_abort; [ | easy]. unfold MaximinStatement.level in *. cbn [fst MaximinStatement.opened]. rewrite S_INR. lra.
      + rewrite valid_never_aborts; [easy | ]. split; [now intros p [] | ]. intros z (x & Hx & Hin)%Hvalid.
        exists x. split; [easy | split; [now apply Hprofiles | ]]. intros i Hi.
        eapply Rle_trans; [now apply (Hfavourites i Hi) | apply caps_are_largest; [now apply (leaves_less value) | easy]].
  Qed.

  (** The level [l] opened after [first] rounds, and did not abort in the [rounds] that followed. *)
  Definition lasts (y : play) (l first rounds : nat) :=
    state_after y first = opened l /\ all rounds (fun t => must_abort l (state_at l (after first y) t) = false).

  Lemma state_in_level y l first rounds t : lasts y l first rounds -> (t < rounds)%nat ->
    state_after y (first + t) = (l, state_at l (after first y) t).
  Proof.
    intros [Hopened Hquiet]. induction t as [ | t IH]; intros Ht; [now rewrite Nat.add_0_r | ].
    specialize (Hquiet _ Ht). cbv beta in Hquiet. rewrite state_next in *.
    rewrite Nat.add_succ_r, state_after_next, IH by lia. unfold listen. cbn [fst snd]. unfold after at 2 in Hquiet. now rewrite Hquiet.
  Qed.

  Lemma paid_in_level G y l first rounds : lasts y l first rounds ->
    paid G A y (first + rounds) = paid G A y first + paid G (one_level l) (after first y) rounds.
  Proof.
    intros Hlasts. rewrite !paid_by_round, sum_split. f_equal. apply sum_ext. intros t Ht. unfold round, algorithm_2.
    change (fold_left _ (history y _) _) with (state_after y (first + t)). now rewrite (state_in_level _ _ _ _ _ Hlasts Ht).
  Qed.

  Lemma follower_never_aborts l i t : (i < k)%nat -> must_abort l (state_at l (following n k (profiles l) i) t) = false.
  Proof.
    intros Hi. unfold MaximinStatement.must_abort. rewrite (follower_is_heard m) by easy.
    pose proof (stays_on_course m n k _ (Hfits l) i Hi t). now destruct phase_of_follower.
  Qed.

  Lemma level_opens y l first : state_after y first = opened l -> lasts y l first 1.
  Proof. intros Hopened. split; [easy | ]. intros t Ht. replace t with O by lia. exact (follower_never_aborts l O O Hk). Qed.

  (** Whatever holds when the first level opens, and carries over each abort, holds when the present one opened. *)
  Lemma present_level y (P : nat -> nat -> Prop) : P O O ->
    (forall l first rounds, P l first -> lasts y l first rounds -> P (S l) (first + rounds)%nat) ->
    forall T, exists l first t, T = (first + t)%nat /\ lasts y l first (S t) /\ P l first.
  Proof.
    intros Hfirst Hnext. induction T as [ | T (l & first & t & -> & Hlasts & HP)]; [exists O, O, O; auto using level_opens | ].
    destruct (must_abort l (state_at l (after first y) (S t))) eqn:Habort.
    - exists (S l), (first + S t)%nat, O. split; [lia | split; [apply level_opens | now apply Hnext]].
      rewrite Nat.add_succ_r, state_after_next, (state_in_level _ _ _ _ t Hlasts) by lia.
      rewrite state_next in Habort. unfold listen. cbn [fst snd]. unfold after at 2 in Habort. now rewrite Habort.
    - exists l, first, (S t). split; [lia | split; [ | easy]]. split; [ | apply all_grow; [ | easy]]; apply Hlasts.
  Qed.

  Lemma fallback_has_not_aborted l z rounds : all rounds (fun t => must_abort l (state_at l z t) = false) ->
    let heard := snd (state_at l z rounds) in all (length heard) (fun t => aborts (fallback l) (firstn t heard) = false).
  Proof.
    induction rounds as [ | rounds IH]; intros Hquiet; [easy | ]. specialize (IH (all_shrink _ _ Hquiet)).
    specialize (Hquiet rounds (Nat.lt_succ_diag_r _)). cbv beta zeta in *. rewrite state_next.
    destruct (state_at l z rounds) as [[] heard]; try easy. cbn [hear fst snd] in *. rewrite app_length, Nat.add_1_r.
    apply all_grow; [intros t Ht | ]; rewrite firstn_app; (replace (_ - length heard)%nat with O by lia); rewrite app_nil_r;
      [now apply IH | now rewrite firstn_all].
  Qed.

  (** * What a type can get *)

  Section OneType.
    Variable i : nat.
    Hypothesis Hi : (i < k)%nat.
    Let r := range m n (U i).
    Let Hr : 0 <= r := range_is_not_negative m n Hm Hn (U i).
    Let Hlog := ln_of_count k Hk.
    Let charge := (INR m + 1) * tolerance.
    Let Hcharge : 0 <= charge.
    Proof. pose proof (pos_INR m). unfold charge. nra. Qed.

    Lemma excess_in_level l z rounds : is_play n z -> all rounds (fun t => must_abort l (state_at l z t) = false) ->
      paid (U i) (one_level l) z rounds - INR rounds * cap_at l i <= r * (strays l + 2 * sqrt (INR rounds * ln (INR k)) + charge * INR rounds).
    Proof.
      intros Hz Hquiet. set (s := list_max (map (fun i => size (profiles l i)) (seq 0 k))).
      pose proof (pay_within_range m n (U i) _ (proj1 (Hleaves l i Hi))) as Hcap. fold (cap_at l i) in Hcap.
      set (cost T := 2 * sqrt (INR T * ln (INR k)) + charge * INR T).
      assert (Hcost : forall T, 0 <= cost T) by (intros T; pose proof (sqrt_pos (INR T * ln (INR k))); pose proof (pos_INR T); unfold cost; nra).
      eapply Rle_trans; [apply (excess_in_one_play m n k _ _ (Hfits l) _ _ _ _ s _ (r * cost rounds) _ (within_range m n (U i))); try easy | ].
      - intros t Ht. split; [ | now apply (Hleaves l i Hi)].
        pose proof (proj1 (list_max_le _ _) (le_n s)) as Hall. rewrite Forall_map, Forall_forall in Hall. now apply Hall, in_range.
      - now apply Rmult_le_pos.
      - intros first later HT Hheard. apply fallback_has_not_aborted in Hquiet. cbv zeta in Hquiet. rewrite Hheard, history_length in Hquiet.
        eapply Rle_trans; [apply (blackwell_bound m n (faces_at l) Hm Hn tolerance _ _ _ (U i, cap_at l i)) | ].
        + intros t. apply Hz.
        + apply (Hfallback l); [intros t; apply Hz | ]. intros t Ht. rewrite <- (Hquiet t Ht). f_equal.
          replace later with (t + (later - t))%nat by lia.
          now rewrite history_split, firstn_app, history_length, Nat.sub_diag, app_nil_r, firstn_all2 by now rewrite history_length.
        + now apply (in_map (fun i => (U i, cap_at l i))), in_range.
        + unfold MaximinStatement.faces_at. rewrite map_length, seq_length.
          apply Rmult_le_compat; [now apply width_is_not_negative | apply Hcost | apply Rmax_lub; unfold r, range; cbn [fst snd]; lra | ].
          pose proof (le_INR later rounds ltac:(lia)). pose proof (sqrt_le_1_alt (INR later * ln (INR k)) (INR rounds * ln (INR k)) ltac:(nra)).
          fold charge. unfold cost. nra.
      - pose proof (pos_INR (digits n k)). unfold MaximinStatement.strays, cost. fold s. unfold r, range in *. nra.
    Qed.

    Let allowed N T := r * (sum N strays + 2 * sqrt (INR N * INR T * ln (INR k)) + charge * INR T).

    Lemma excess_with_level y l first rounds : is_play n y -> lasts y l first rounds ->
      paid (U i) A y first - INR first * cap_at l i <= allowed l first ->
      paid (U i) A y (first + rounds) - INR (first + rounds) * cap_at l i <= allowed (S l) (first + rounds).
    Proof.
      intros Hy Hlasts Hbefore. pose proof (excess_in_level l (after first y) rounds (fun t => Hy _) (proj2 Hlasts)).
      pose proof (one_more_root (INR l) _ _ (pos_INR l) (Rmult_le_pos _ _ (pos_INR first) Hlog) (Rmult_le_pos _ _ (pos_INR rounds) Hlog)) as Hroots.
      rewrite <- Rmult_plus_distr_r, <- !Rmult_assoc in Hroots. apply (Rmult_le_compat_l _ _ _ Hr) in Hroots.
      rewrite (paid_in_level _ _ _ _ _ Hlasts). unfold allowed in *. rewrite plus_INR, S_INR. cbn [sum]. lra.
    Qed.

    Lemma excess_in_all y T : is_play n y -> let l := fst (state_after y T) in
      paid (U i) A y T - INR T * cap_at l i <= allowed (S l) T.
    Proof.
      intros Hy. destruct (present_level y (fun l first => paid (U i) A y first - INR first * cap_at l i <= allowed l first)) with (T := T)
        as (l & first & t & -> & Hlasts & Hbefore).
      - unfold allowed, paid_in_total. simpl. rewrite !Rmult_0_l, sqrt_0. lra.
      - intros l first rounds Hbefore Hlasts. pose proof (excess_with_level y l first rounds Hy Hlasts Hbefore).
        pose proof (caps_rise l (S l) i ltac:(lia) Hi). pose proof (pos_INR (first + rounds)). nra.
      - rewrite (state_in_level _ _ _ _ t Hlasts) by lia. apply excess_with_level; [easy | | easy].
        split; [ | apply all_shrink]; apply Hlasts.
    Qed.

    Lemma capped_by_last_level last : (forall y T, is_play n y -> (fst (state_after y T) <= last)%nat) ->
      in_the_limit (fun error T => forall y, is_play n y -> pay m n (U i) (average_profile A y T) <= cap_at last i + r * charge + error).
    Proof.
      intros Hlast error Herror. pose proof (Rmult_le_pos _ _ (pos_INR (S last)) Hlog) as Hslope.
      apply (eventually_weaken _ _ (root_vanishes (r * sum (S last) strays) (2 * r) _ 0 ltac:(lra) Hslope (Rle_refl 0) error Herror)).
      intros T HT Hsmall y Hy. enough (pay m n (U i) (average_profile A y T) - cap_at last i - r * charge <= error) by lra. apply Hsmall.

      pose proof (excess_in_all y T Hy) as Htotal. specialize (Hlast y T Hy). set (l := fst _) in *. cbv zeta in Htotal.
      rewrite <- paid_on_average in Htotal by easy. pose proof (Rmult_le_compat_l _ _ _ (pos_INR T) (caps_rise l last i Hlast Hi)).
      assert (Hstrays : sum (S l) strays <= sum (S last) strays).
      { clear - Hlast. induction Hlast as [ | last _ IH]; [lra | ]. change (sum (S (S last)) strays) with (sum (S last) strays + strays (S last)).
        enough (0 <= strays (S last)) by lra. repeat apply Rplus_le_le_0_compat; auto using pos_INR, Rle_0_1. }
      assert (Hroot : sqrt (INR (S l) * INR T * ln (INR k)) <= sqrt (INR (S last) * ln (INR k) * INR T + 0)).
      { apply sqrt_le_1_alt. pose proof (le_INR (S l) (S last) ltac:(lia)). pose proof (Rmult_le_pos _ _ (pos_INR T) Hlog). nra. }
      apply (Rmult_le_compat_l _ _ _ Hr) in Hstrays, Hroot. unfold allowed in Htotal. lra.
    Qed.

    Lemma following_tends_to_offer y first l : state_after y first = opened l -> after first y = following n k (profiles l) i ->
      tends_to m n A y (offer_at l i).
    Proof.
      intros Hopened Hfollows G error Herror.
      eapply (eventually_both (fun T => (first <= T)%nat)); [exists first; lia | eapply small_share, Herror | ].
      intros T HT Hlate Hsmall. apply Hsmall. rewrite Rmult_minus_distr_l, paid_on_average by easy.
      replace T with (first + (T - first))%nat by lia. rewrite (paid_in_level G y l), plus_INR, Hfollows.
      2: { split; [easy | ]. intros t _. rewrite Hfollows. now apply follower_never_aborts. }
      eapply Rle_trans; [ | apply (Rplus_le_compat_l (INR first * pay m n G (offer_at l i) - paid G A y first)),
        (losses_are_bounded m n k _ (moves (fallback l)) (Hfits l) i Hi G _ _ (within_range m n G) (highest m n G) (T - first))].
      - unfold MaximinStatement.offer_at. lra.
      - intros c Hc. apply (highest_above m n G); now apply (Hfits l).
    Qed.
  End OneType.

  Lemma following_leaves : following_leaves_the_level m n k Rw start step profiles fallback.
  Proof.
    intros y first l i Hi Hopened Hfollows%functional_extensionality error Herror.
    apply (eventually_weaken _ _ (following_tends_to_offer i Hi y first l Hopened Hfollows (Rw i) error Herror)).
    intros T _ Hnear. destruct (Hleaves l i Hi) as (_ & Hlevel & _). lra.
  Qed.

  (** A type does best to force the last level that any play can, and then to follow. *)
  Lemma near_optimum : is_nearly_optimal m n k U Rw start step tolerance profiles fallback.
  Proof.
    intros value Hvalue. split; [intros y T; now apply level_stays_high | ]. intros i Hi.
    destruct (small_share (2 * (start - value + step)) step Hstep) as [bound Hbound].
    destruct (last_exists (fun l => exists y T, is_play n y /\ fst (state_after y T) = l) bound) as (last & (y & T & Hy & Hreached) & Hlast).
    { exists (fun _ => pure 0), O. split; [now apply pure_is_play | easy]. }
    { intros l (y & T & _ & Hl). pose proof (level_stays_high value y T Hvalue) as Hhigh. rewrite Hl in Hhigh.
      apply Nat.nlt_ge. intros Hlate. specialize (Hbound l Hlate (2 * step)). unfold MaximinStatement.level in *. lra. }
    pose proof (level_stays_high value y T Hvalue) as Hhigh. rewrite Hreached in Hhigh.
    destruct (present_level y (fun _ _ => True) I (fun _ _ _ _ _ => I) T) as (l & first & t & -> & Hlasts & _).
    rewrite (state_in_level _ _ _ _ t Hlasts) in Hreached by lia. cbn [fst] in Hreached. subst l.

    set (best s := if (s <? first)%nat then y s else following n k (profiles last) i (s - first)%nat). exists best.
    split; [intros s; unfold best; destruct (s <? first)%nat; [apply Hy | now apply (following_is_play m)] | ].
    assert (Htends : tends_to m n A best (offer_at last i)).
    { apply (following_tends_to_offer i Hi best first).
      - rewrite <- (proj1 Hlasts). unfold MaximinStatement.state_after. f_equal. apply map_ext_in.
        intros s Hs%in_range%Nat.ltb_lt. unfold best. now rewrite Hs.
      - apply functional_extensionality. intros s. unfold after, best.
        rewrite (proj2 (Nat.ltb_ge _ _)) by lia. f_equal. lia. }

    intros error Herror. assert (Hhalf : 0 < error / 2) by lra.
    pose proof (eventually_both _ _ _ (Htends (U i) _ Hhalf) (Htends (Rw i) (level last - (value - step)) ltac:(lra)) (fun _ _ => @conj _ _)) as Hboth.
    apply (eventually_both _ _ _ Hboth (capped_by_last_level i Hi last ltac:(eauto) _ Hhalf)).
    intros T _ [Hown Hleft] Hcapped. destruct (Hleaves last i Hi) as (_ & Hlevel & _). split; [lra | ].
    intros z ?%Hcapped. unfold MaximinStatement.cap_at in *. lra.
  Qed.

  Lemma algorithm_2_plays_mixes : is_algorithm m A.
  Proof.
    assert (Hstate : forall earlier, exists l since, fold_left (listen n k profiles fallback) earlier (opened 0) =
                                                     (l, fold_left (hear n k (profiles l)) since (opening n k (profiles l), []))).
    { induction earlier as [ | y earlier (l & since & IH)] using rev_ind; [now exists O, [] | ].
      rewrite fold_left_app, IH. cbn [fold_left]. unfold listen. cbn [fst snd].
      destruct MaximinStatement.must_abort; [now exists (S l), [] | exists l, (since ++ [y]); now rewrite fold_left_app]. }
    intros earlier. unfold algorithm_2. destruct (Hstate earlier) as (l & since & ->).
    apply (committed_is_algorithm m n k _ _ (Hfits l) (proj1 (Hfallback l)) since).
  Qed.
End Algorithm2.

Theorem algorithm_2_is_nearly_optimal : theorem_4_17.
Proof.
  intros m n k U Rw start step tolerance profiles fallback H. split; [ | split; [ | split; [ | split]]].
  - eapply algorithm_2_plays_mixes, H.
  - intros y T Hy l N i Hi. now apply (excess_in_all _ _ _ _ _ _ _ _ _ _ H).
  - eapply levels_settle, H.
  - eapply following_leaves, H.
  - apply near_optimum, H.
Qed.

Theorem premises_can_be_met : algorithm_2_can_be_set_up.
Proof.
  set (cell := {| size := 1; row _ := O; column _ := O; weight _ := 1%Z |}).
  exists (fun _ _ => cell), (fun _ => {| aborts _ := false; moves _ := pure 0 |}).
  assert (Hnothing : forall p, pay 1 2 (fun _ _ => 0) p = 0) by (intros p; unfold pay; simpl; ring).
  assert (Hmove : mix 1 (pure 0)) by (apply pure_mix; lia).
  split; [lra | split; [lra | split]].
  { intros phi H. destruct (H O) as (_ & Hvalue & _); [lia | ]. rewrite Hnothing in Hvalue. lra. }

  intros l. unfold leaves, faces_at, cap_at, level. pose proof (pos_INR l). split; [ | split; [ | split]].
  - repeat split; simpl; easy || lia.
  - intros i _. rewrite !Hnothing. split; [split | split; [lra | intros t _; rewrite !Hnothing; lra]].
    + intros a _ j _. cbv -[pure Rmult Rplus Rdiv Rle IZR]. pose proof (pure_nonnegative 0 a). pose proof (pure_nonnegative 0 j). nra.
    + cbv -[Rmult Rplus Rdiv IZR]. lra.
  - intros phi _. apply sum_le. intros i _. rewrite !Hnothing. lra.
  - split; [easy | split; [easy | ]]. intros y T _ _ t _. split; [easy | ]. intros j _.
    unfold excess. cbn [seq map length sum nth fst snd]. rewrite !Hnothing. unfold Rdiv. lra.
Qed.
