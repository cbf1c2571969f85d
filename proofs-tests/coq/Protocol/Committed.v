(** The signal, the schedule and the fallback together. *)

Require Import ZArith Reals List Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Protocol.Machine ProtocolStatement
  Mathematics.Sums Mathematics.Profiles Play.Limits Play.Averages Protocol.Schedule.
Import ListNotations.
Open Scope R_scope.

Lemma digits_are_enough n k : (2 <= n \/ n = 1 /\ k = 1 -> k <= n ^ digits n k)%nat.
Proof.
  intros [Hn | [-> ->]]; [ | easy].
  enough (H : forall tries from, (k <= from + tries -> k <= n ^ digits_from n k tries from)%nat) by now apply H.
  induction tries as [ | tries IH]; intros from Hk; simpl.
  - pose proof (Nat.pow_gt_lin_r n from). lia.
  - destruct (Nat.leb_spec k (n ^ from)); [easy | apply IH; lia].
Qed.

Lemma as_pure_of_pure n j : (j < n)%nat -> as_pure n (pure j) = Some j.
Proof.
  intros Hj%in_range. unfold as_pure. destruct find as [l | ] eqn:Hfound.
  - apply find_some in Hfound as [_ Hone]. destruct Req_EM_T; [ | easy]. f_equal. symmetry. apply pure_support. lra.
  - pose proof (find_none _ _ Hfound j Hj) as H. cbv beta in H. rewrite pure_there in H. now destruct Req_EM_T.
Qed.

Lemma as_pure_mean n y j f : mix n y -> as_pure n y = Some j -> sum n (fun l => y l * f l) = f j.
Proof.
  intros [Hy Htotal] [Hj%in_range Hone]%find_some. destruct Req_EM_T as [Hall | ]; [ | easy].
  rewrite <- (pure_mean n j f Hj). apply sum_ext. intros l Hl. f_equal.
  apply Rminus_diag_uniq, (weights_vanish n (fun l => y l - pure j l)); [ | | easy].
  - intros other ?%Hy. destruct (Nat.eq_dec j other) as [<- | ]; [rewrite pure_there | rewrite pure_elsewhere by easy]; lra.
  - rewrite <- sum_minus, Htotal, (proj2 (pure_mix n j Hj)). lra.
Qed.

Section Committed.
  Variables (m n k : nat) (profiles : nat -> weighted_cells) (fallback : algorithm).
  Hypothesis Hfits : fits m n k profiles.
  Notation committed := (committed n k profiles fallback).
  Notation paid_in_total := (paid_in_total m n).
  Notation sigma := (digits n k).

  Let Hweight i : (i < k)%nat -> has_weight (profiles i).
  Proof. intros Hi. now apply Hfits. Qed.
  Let Hcell i c : (i < k)%nat -> (c < size (profiles i))%nat -> (row (profiles i) c < m /\ column (profiles i) c < n)%nat.
  Proof. intros Hi. now apply Hfits. Qed.
  Let Hplayed i behind : (i < k)%nat -> (furthest (size (profiles i)) behind < size (profiles i))%nat.
  Proof. intros Hi. now apply furthest_is_largest, Hweight. Qed.
  Let Hsignal_row : (row (profiles 0) 0 < m)%nat.
  Proof. apply Hcell; [ | apply Hweight]; apply Hfits. Qed.

  Definition on_cells (G : matrix) (i : nat) : vector := fun c => G (row (profiles i) c) (column (profiles i) c).

  Lemma pay_as_profile G i : (i < k)%nat ->
    pay m n G (as_profile (profiles i)) = sum (size (profiles i)) (fun c => share (profiles i) c * on_cells G i c).
  Proof.
    intros Hi. etransitivity; [apply pay_combination | ]. apply sum_ext. intros c Hc.
    now rewrite pay_column, pure_mean by now apply Hcell.
  Qed.

  Lemma profile_is_between G least most i : (i < k)%nat -> between m n least most G ->
    least <= pay m n G (as_profile (profiles i)) <= most.
  Proof.
    intros Hi HG. rewrite pay_as_profile by easy. pose proof (shares_are_a_mix _ (Hweight i Hi)).
    split; [apply mean_at_least | apply mean_at_most]; try easy; intros c Hc _; apply HG; now apply Hcell.
  Qed.

  Definition state_at (y : play) (t : nat) := fold_left (hear n k profiles) (history y t) (opening n k profiles, []).

  Lemma state_next y t : state_at y (S t) = hear n k profiles (state_at y t) (y t).
  Proof. unfold state_at. now rewrite history_next, fold_left_app. Qed.

  Lemma paid_next G y T : paid_in_total G committed y (S T) = paid_in_total G committed y T +
    pay m n G (times match own_row profiles (fst (state_at y T)) with
                     | Some a => pure a | None => fallback (snd (state_at y T)) end (y T)).
  Proof. easy. Qed.

  Lemma row_pays G least most a y : between m n least most G -> (a < m)%nat -> mix n y ->
    least <= pay m n G (times (pure a) y) <= most.
  Proof.
    intros HG Ha Hy. rewrite pay_times, pure_mean by easy.
    split; [apply mean_at_least | apply mean_at_most]; try easy; intros j Hj _; now apply HG.
  Qed.

  (** * Any play *)

  Section Excess.
    Variables (G : matrix) (least most cap : R) (s : nat) (y : play).
    Hypothesis HG : between m n least most G.
    Hypothesis Hcap : cap <= most.
    Hypothesis Hprofiles : all k (fun i => (size (profiles i) <= s)%nat /\ pay m n G (as_profile (profiles i)) <= cap).
    Hypothesis Hy : is_play n y.

    Let excess A z T := paid_in_total G A z T - INR T * cap.
    Let outside (rounds : nat) := INR rounds * (most - cap).
    Let straying := (INR s - 1) * (most - least).

    (** What the rounds so far have paid above the cap, by the phase that they lead to. *)
    Definition accounts (T : nat) (paid : R) (state : phase * list vector) : Prop :=
      match fst state with
      | Signal digits_left _ => (0 < digits_left <= sigma)%nat /\ paid <= outside sigma - outside digits_left
      | Schedule i behind => (i < k)%nat /\ is_steady (profiles i) behind /\
          paid <= outside sigma + surplus (profiles i) behind (on_cells G i)
      | Broken => exists first later, T = (first + later)%nat /\ snd state = history (after first y) later /\
          paid <= outside (S sigma) + straying + excess fallback (after first y) later
      end.

    Lemma surplus_is_small i behind : (i < k)%nat -> is_steady (profiles i) behind ->
      surplus (profiles i) behind (on_cells G i) <= straying.
    Proof.
      intros Hi Hsteady. eapply Rle_trans; [apply (surplus_within_range _ (Hweight i Hi) _ _ least most Hsteady) | ].
      - intros c Hc. apply HG; now apply Hcell.
      - pose proof (profile_is_between G least most i Hi HG). pose proof (le_INR _ _ (proj1 (Hprofiles i Hi))).
        unfold straying. nra.
    Qed.

    Lemma straying_is_not_negative : 0 <= straying.
    Proof.
      destruct Hfits as (_ & Hk & _). rewrite <- (no_surplus_at_first (profiles 0) (on_cells G 0)).
      apply surplus_is_small; auto using starts_steady.
    Qed.

    Lemma accounts_at_a_break T paid : paid <= outside (S sigma) + straying -> accounts T paid (Broken, []).
    Proof. intros H. exists T, O. repeat split; [lia | ]. unfold excess, ProtocolStatement.paid_in_total. simpl sum. simpl (INR 0). lra. Qed.

    Lemma accounts_after_hearing T paid heard digits_left : (digits_left <= sigma)%nat ->
      paid <= outside sigma - outside digits_left -> accounts T paid (after_hearing k profiles heard digits_left, []).
    Proof.
      intros Hdigits Hpaid. destruct digits_left; [ | split; [lia | easy]].
      unfold outside at 2 in Hpaid. simpl in Hpaid. simpl. destruct (Nat.ltb_spec heard k).
      - split; [easy | split; [auto using starts_steady | ]]. rewrite no_surplus_at_first. lra.
      - apply accounts_at_a_break. pose proof straying_is_not_negative. unfold outside in *. rewrite S_INR. lra.
    Qed.

    Lemma accounts_hold T : accounts T (excess committed y T) (state_at y T).
    Proof.
      induction T as [ | T IH].
      { apply accounts_after_hearing; [easy | ]. unfold excess, ProtocolStatement.paid_in_total. simpl. lra. }
      unfold excess in *. rewrite state_next, paid_next, S_INR. pose proof (proj1 (Hy T)) as Hmove.
      pose proof straying_is_not_negative.
      destruct (state_at y T) as [[digits_left heard | i behind | ] later]; unfold accounts in IH; cbn [fst snd hear own_row observe] in *.
      - pose proof (row_pays G least most _ _ HG Hsignal_row Hmove). destruct IH as [Hdigits Hpaid].
        destruct digits_left as [ | digits_left]; [lia | ]. pose proof (pos_INR digits_left).
        destruct as_pure; [apply accounts_after_hearing; [lia | ] | apply accounts_at_a_break];
          unfold outside in *; cbn [pred]; rewrite !S_INR in *; nra.
      - destruct IH as (Hi & Hsteady & Hpaid). destruct (Hcell i _ Hi (Hplayed i behind Hi)) as [Hrow _].
        pose proof (row_pays G least most _ _ HG Hrow Hmove). pose proof (surplus_is_small i behind Hi Hsteady).
        destruct (as_pure n (y T)) as [j | ] eqn:Hpure; [destruct (Nat.eqb_spec j (column (profiles i) (furthest (size (profiles i)) behind))) as [-> | ] | ];
          [ | apply accounts_at_a_break; unfold outside in *; rewrite S_INR; lra ..].
        split; [easy | split; [auto using stays_steady | ]].
        rewrite surplus_advances, <- pay_as_profile, pay_times, pure_mean by auto.
        unfold against. rewrite (as_pure_mean n _ _ _ Hmove Hpure). pose proof (proj2 (Hprofiles i Hi)).
        unfold on_cells at 2. lra.
      - destruct IH as (first & since & -> & -> & Hpaid). exists first, (S since).
        split; [lia | split; [now rewrite history_next | ]]. unfold excess in *. rewrite (S_INR since).
        change (paid_in_total G fallback (after first y) (S since)) with (paid_in_total G fallback (after first y) since +
          pay m n G (times (fallback (history (after first y) since)) (y (first + since)%nat))). lra.
    Qed.
  End Excess.

  (** Only the fallback's part in this very play has to be bounded. *)
  Lemma excess_in_one_play G least most cap s T bound y : between m n least most G -> cap <= most ->
    all k (fun i => (size (profiles i) <= s)%nat /\ pay m n G (as_profile (profiles i)) <= cap) ->
    is_play n y -> 0 <= bound ->
    (forall first later, T = (first + later)%nat -> snd (state_at y T) = history (after first y) later ->
       paid_in_total G fallback (after first y) later - INR later * cap <= bound) ->
    paid_in_total G committed y T - INR T * cap <= (INR sigma + 1) * (most - cap) + (INR s - 1) * (most - least) + bound.
  Proof.
    intros HG Hcap Hprofiles Hy Hbound Hfallback. pose proof (accounts_hold G least most cap s y HG Hcap Hprofiles Hy T) as H.
    pose proof (straying_is_not_negative G least most cap s HG Hprofiles).
    unfold accounts in H. destruct (fst (state_at y T)) as [digits_left heard | i behind | ].
    - pose proof (pos_INR digits_left). nra.
    - destruct H as (Hi & Hsteady & Hpaid). pose proof (surplus_is_small G least most cap s HG Hprofiles i behind Hi Hsteady). lra.
    - destruct H as (first & later & HT & Hheard & Hpaid). rewrite S_INR in Hpaid. specialize (Hfallback first later HT Hheard). lra.
  Qed.

  Lemma excess_is_bounded G least most cap s T bound y :
    between m n least most G -> cap <= most -> is_capped m n k profiles fallback G cap s T bound -> is_play n y ->
    paid_in_total G committed y T - INR T * cap <= (INR sigma + 1) * (most - cap) + (INR s - 1) * (most - least) + bound.
  Proof.
    intros HG Hcap [Hprofiles Hfallback] Hy. apply excess_in_one_play; try easy.
    - specialize (Hfallback y O Hy ltac:(lia)). unfold ProtocolStatement.paid_in_total in Hfallback. simpl in Hfallback. lra.
    - intros first later HT _. apply Hfallback; [intros t; apply Hy | lia].
  Qed.

  Lemma committed_is_algorithm : is_algorithm m fallback -> is_algorithm m committed.
  Proof.
    intros Hfallback earlier. unfold ProtocolStatement.committed.
    set (is_listed now := match now with Schedule i _ => (i < k)%nat | _ => True end).
    assert (Hheard : forall heard digits_left, is_listed (after_hearing k profiles heard digits_left)).
    { intros heard [ | ]; simpl; [now destruct (Nat.ltb_spec heard k) | easy]. }
    assert (Hlisted : is_listed (fst (fold_left (hear n k profiles) earlier (opening n k profiles, [])))).
    { induction earlier as [ | y earlier IH] using rev_ind; [apply Hheard | rewrite fold_left_app].
      destruct (fold_left _ earlier _) as [[] later]; cbn [fold_left hear fst observe]; [ | | easy];
        (destruct as_pure; [ | easy]); [apply Hheard | now destruct Nat.eqb]. }
    destruct (fst _); simpl; [now apply pure_mix | apply pure_mix, Hcell; auto | easy].
  Qed.

  (** * The play of a type that follows *)

  Section Following.
    Variable i : nat.
    Hypothesis Hi : (i < k)%nat.
    Notation following := (following n k profiles i).
    Notation phase_at := (phase_of_follower n k profiles i).

    (** The digits so far are the leading ones of i. *)
    Definition is_on_course (now : phase) : Prop :=
      match now with
      | Signal digits_left heard => (0 < digits_left <= sigma /\ heard = i / n ^ digits_left)%nat
      | Schedule number behind => number = i /\ is_steady (profiles i) behind
      | Broken => False
      end.

    Lemma hearing_is_on_course digits_left : (digits_left <= sigma)%nat ->
      is_on_course (after_hearing k profiles (i / n ^ digits_left) digits_left).
    Proof.
      intros Hdigits. destruct digits_left; [ | split; [lia | easy]]. cbn [after_hearing Nat.pow].
      rewrite Nat.div_1_r, (proj2 (Nat.ltb_lt _ _) Hi). split; auto using starts_steady.
    Qed.

    Lemma next_digit d : (i / n ^ S d * n + (i / n ^ d) mod n = i / n ^ d)%nat.
    Proof.
      destruct Hfits as [Hn _]. rewrite Nat.pow_succ_r', (Nat.mul_comm n), <- Nat.div_div by (try apply Nat.pow_nonzero; lia).
      pose proof (Nat.div_mod (i / n ^ d) n). lia.
    Qed.

    Lemma opening_hears_nothing : opening n k profiles = after_hearing k profiles (i / n ^ sigma) sigma.
    Proof. pose proof (digits_are_enough n k (proj1 Hfits)). now rewrite Nat.div_small by lia. Qed.

    Lemma stays_on_course t : is_on_course (phase_at t).
    Proof.
      induction t as [ | t IH]; cbn [phase_of_follower]; [rewrite opening_hears_nothing; now apply hearing_is_on_course | ].
      destruct (phase_at t) as [[ | d] heard | number behind | ]; [simpl in IH; lia | | | easy]; cbn [observe following_column pred].
      - destruct IH as [Hdigits ->]. rewrite next_digit. apply hearing_is_on_course. lia.
      - destruct IH as [-> Hsteady]. rewrite Nat.eqb_refl. split; auto using stays_steady.
    Qed.

    Lemma following_column_in_range t : (following_column n profiles i (phase_at t) < n)%nat.
    Proof.
      pose proof (stays_on_course t) as H. destruct Hfits as [Hn _]. destruct (phase_at t); simpl; [ | | lia].
      - apply Nat.mod_upper_bound. lia.
      - destruct H as [-> _]. apply Hcell; auto.
    Qed.

    Lemma following_is_play : is_play n following.
    Proof. apply pure_is_play, following_column_in_range. Qed.

    Lemma follower_is_heard t : fst (state_at following t) = phase_at t.
    Proof.
      induction t as [ | t IH]; [easy | ]. rewrite state_next. unfold hear. rewrite IH.
      replace (as_pure n (following t)) with (Some (following_column n profiles i (phase_at t)))
        by (symmetry; apply as_pure_of_pure, following_column_in_range).
      cbn [phase_of_follower]. now destruct (phase_at t).
    Qed.

    Variables (G : matrix) (least most : R).
    Hypothesis HG : between m n least most G.
    Let own := pay m n G (as_profile (profiles i)).
    Let lost T := INR T * own - paid_in_total G committed following T.

    Definition may_have_lost (now : phase) : R :=
      match now with
      | Signal digits_left _ => (INR sigma - INR digits_left) * (own - least)
      | Schedule _ behind => INR sigma * (own - least) - surplus (profiles i) behind (on_cells G i)
      | Broken => 0
      end.

    Lemma may_have_lost_after_hearing d :
      may_have_lost (after_hearing k profiles (i / n ^ d) d) = (INR sigma - INR d) * (own - least).
    Proof.
      destruct d; [ | easy]. cbn [after_hearing Nat.pow]. rewrite Nat.div_1_r, (proj2 (Nat.ltb_lt _ _) Hi).
      simpl. rewrite no_surplus_at_first. ring.
    Qed.

    Lemma losses_are_accounted T : lost T <= may_have_lost (phase_at T).
    Proof.
      unfold lost. induction T as [ | T IH]; cbn [phase_of_follower].
      { rewrite opening_hears_nothing, may_have_lost_after_hearing. unfold ProtocolStatement.paid_in_total. simpl. lra. }
      rewrite paid_next, follower_is_heard, S_INR. pose proof (stays_on_course T) as Hcourse.
      pose proof (row_pays G least most _ _ HG Hsignal_row (proj1 (following_is_play T))) as Hsignal.
      set (earlier := paid_in_total _ _ _ _) in *. unfold ProtocolStatement.following in *.
      destruct (phase_at T) as [[ | d] heard | number behind | ]; [simpl in Hcourse; lia | | | easy];
        cbn [observe following_column pred own_row may_have_lost] in *.
      - destruct Hcourse as [_ ->]. rewrite next_digit, may_have_lost_after_hearing. rewrite S_INR in IH. lra.
      - destruct Hcourse as [-> _]. rewrite Nat.eqb_refl. cbn [may_have_lost].
        rewrite surplus_advances, <- pay_as_profile, pay_column, pure_mean by (auto; apply Hcell; auto).
        unfold on_cells at 2. fold own. lra.
    Qed.

    Lemma losses_are_bounded best T : all (size (profiles i)) (fun c => on_cells G i c <= best) ->
      lost T <= INR sigma * (own - least) + sum (size (profiles i)) (fun c => best - on_cells G i c).
    Proof.
      intros Hbest. eapply Rle_trans; [apply losses_are_accounted | ]. pose proof (stays_on_course T) as Hcourse.
      destruct (phase_at T) as [d heard | number behind | ]; [ | | easy]; cbn [may_have_lost].
      - pose proof (profile_is_between G least most i Hi HG) as Hown. fold own in Hown. pose proof (pos_INR d).
        assert (0 <= sum (size (profiles i)) (fun c => best - on_cells G i c)); [ | nra].
        apply sum_nonnegative. intros c ?%Hbest. lra.
      - pose proof (surplus_at_least _ (Hweight i Hi) behind _ best (proj2 Hcourse) Hbest). lra.
    Qed.
  End Following.

  Lemma paid_on_average G A y T : (0 < T)%nat -> INR T * pay m n G (average_profile A y T) = paid_in_total G A y T.
  Proof. intros HT%lt_0_INR. rewrite pay_average. unfold evenly. rewrite <- sum_scale. etransitivity; [ | apply Rmult_1_l]. rewrite <- Rmult_assoc. f_equal. field. lra. Qed.

  Lemma following_tends G least most i : (i < k)%nat -> between m n least most G ->
    vanishes (fun T => pay m n G (as_profile (profiles i)) - pay m n G (average_profile committed (following n k profiles i) T)).
  Proof.
    intros Hi HG error Herror. eapply eventually_weaken; [eapply small_share, Herror | ].
    intros T HT Hsmall. apply Hsmall. rewrite Rmult_minus_distr_l, paid_on_average by easy.
    apply (losses_are_bounded i Hi G least most HG most). intros c Hc. apply HG; now apply Hcell.
  Qed.

  (** The distance is the loss under the payoffs that are 1 where the play falls short, and else −1. *)
  Lemma following_is_near i T : (i < k)%nat -> (0 < T)%nat ->
    INR T * sum m (fun a => sum n (fun j =>
      Rabs (average_profile committed (following n k profiles i) T a j - as_profile (profiles i) a j)))
    <= 2 * (INR sigma + INR (size (profiles i))).
  Proof.
    intros Hi HT. set (q := average_profile _ _ _). set (p := as_profile _). set (G a j := sign (p a j - q a j)).
    assert (HG : between m n (- 1) 1 G) by (intros a _ j _; apply sign_facts).
    replace (sum m _) with (pay m n G p - pay m n G q)
      by (unfold pay, G; termwise; rewrite Rabs_minus_sym, (proj1 (sign_facts _)); ring).
    pose proof (losses_are_bounded i Hi G _ _ HG 1 T (fun c _ => proj2 (proj2 (sign_facts _)))) as Hlost.
    cbv beta zeta in Hlost. rewrite <- (paid_on_average G _ _ T HT) in Hlost. fold p q in Hlost.
    assert (sum (size (profiles i)) (fun c => 1 - on_cells G i c) <= INR (size (profiles i)) * 2).
    { rewrite <- sum_constant. apply sum_le. intros c Hc. unfold on_cells. destruct (Hcell i c Hi Hc) as [Ha Hj].
      specialize (HG _ Ha _ Hj). lra. }
    pose proof (profile_is_between G _ _ i Hi HG) as Hown. fold p in Hown. pose proof (pos_INR sigma). nra.
  Qed.
End Committed.

Theorem the_committed_learner_keeps_its_bounds : committed_keeps_its_bounds.
Proof.
  intros m n k profiles fallback. split; [ | split].
  - intros Hfits i T Hi. split; [now apply (following_is_play m) | split; [ | now apply following_is_near]].
    intros G least most best HG. now apply (losses_are_bounded m n k profiles fallback Hfits i Hi G least most).
  - intros Hfits. now apply excess_is_bounded.
  - intros Hfits L least most swap s T bound y gain HL Hswap Hcapped Hy.
    assert (Hgain : between m n (least - most) (most - least) gain).
    { intros a Ha j Hj. pose proof (HL a Ha j Hj). pose proof (HL _ (Hswap a Ha) j Hj). unfold gain. cbv beta in *. lra. }
    pose proof (profile_is_between m n k profiles Hfits _ _ _ O (proj1 (proj2 Hfits)) Hgain).
    pose proof (excess_is_bounded m n k profiles fallback Hfits _ _ _ 0 s T bound y Hgain ltac:(lra) Hcapped Hy). lra.
Qed.
