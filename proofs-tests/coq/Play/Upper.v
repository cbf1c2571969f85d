(** No algorithm of the class beats [upper] in play: the best responses break each constraint of the
    bound by less and less. A type can copy another's play, and can repeat a cut's mix. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Checker.Fractions Checker.Sparse Checker.Evidence Checker.Context Checker.Menu Checker.Bound
  Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Piece Soundness.Cut Soundness.Bound
  Play.Limits Play.Averages.

Lemma vanishes_weighted {X} allowed (w : sparse X) (f : nat -> X -> R) : weighs_only allowed w = true ->
  (forall x, allowed x = true -> vanishes (fun T => f T x)) -> vanishes (fun T => weighted w (f T)).
Proof.
  intros Hw H. induction w as [ | [x weight] w IH]; simpl; [apply vanishes_at_once; intros; lra | ].
  apply weighs_only_first in Hw as (? & ? & ?). apply vanishes_plus; [ | apply vanishes_scale]; auto.
Qed.

Section Upper.
  Variables (g : game) (c : class) (cap : list Q) (F : family) (ys : nat -> nat -> play).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Notation pay := (pay m n).
  Hypothesis Hclass : plays_in_class m n L c F.
  Hypothesis Hbest : best_respond m n k (payoffs g) F ys.

  Let phi := results F ys.

  Lemma responses_are_plays : eventually (fun T => all k (fun i => is_play n (ys T i))).
  Proof. apply (eventually_weaken _ _ (Hbest 1 ltac:(lra))). intros T _ H i Hi. now apply H. Qed.

  (** Here the play may depend on the horizon. *)
  Lemma no_play_is_better i (y : nat -> play) : (i < k)%nat -> eventually (fun T => is_play n (y T)) ->
    vanishes (fun T => pay (payoffs g i) (average_profile (F T) (y T) T) - pay (payoffs g i) (phi T i)).
  Proof.
    intros Hi Hy error Herror. apply (eventually_both _ _ _ (Hbest error Herror) Hy).
    intros T _ H Hplay. pose proof (proj2 (H i Hi) _ Hplay). unfold phi. lra.
  Qed.

  Lemma regret_of_a_play_vanishes b (y : nat -> play) : c <> General -> (b < m)%nat ->
    eventually (fun T => is_play n (y T)) ->
    vanishes (fun T => - 1 * pay (lead_over L b) (average_profile (F T) (y T) T)).
  Proof.
    destruct Hclass as (_ & Hregret & _). intros Hc%Hregret Hb Hy error Herror.
    apply (eventually_both _ _ _ (Hc error Herror) Hy). intros T _ H Hplay.
    specialize (H _ Hplay b Hb). unfold lead_over. rewrite (pay_minus m n L (fun _ j => L b j)). lra.
  Qed.

  Lemma own_play t : (t < k)%nat -> eventually (fun T => is_play n (ys T t)).
  Proof. intros Ht. apply (eventually_weaken _ _ responses_are_plays). auto. Qed.

  Section Cut.
    Variables (part : piece) (h : sparse nat).
    Hypothesis Hpiece : piece_rules g c cap part = true.
    Hypothesis Hh : mixes_only (below k) h = true.
    Notation A := (first_action part).

    Let together (p : matrix) := weighted h (fun i => pay (payoffs g i) p).
    Let paid T := weighted h (fun i => pay (payoffs g i) (phi T i)).
    Let Hweights : weighs_only (below k) h = true.
    Proof. now apply mixes_only_true. Qed.
    Let first_in_range : (A < m)%nat.
    Proof. apply (piece_parts _ _ _ _ Hpiece), (first_action_is_in_piece _ _ _ _ Hpiece). Qed.

    Lemma together_on_a_product x z : together (times x z) = sum m (fun a => x a * paid_together g h z a).
    Proof. unfold together, paid_together. rewrite mean_weighted. now setoid_rewrite pay_times. Qed.

    (** Against a repeated mix, an action that pays under the floor [f] must cost the learner regret. *)
    Lemma repeating_forces z f rate : mix n z -> 0 <= rate -> (c = General -> rate = 0) ->
      all m (fun a => f - paid_together g h z a <= rate * (against n L z A - against n L z a)) ->
      vanishes (fun T => f - paid T).
    Proof.
      intros Hz Hrate Hgeneral Hactions. set (average T := average_profile (F T) (repeated n z) T).
      assert (Hplay : eventually (fun _ => is_play n (repeated n z)))
        by (apply eventually_always; auto using repeated_is_play).
      apply (vanishes_weaken (fun T => weighted h (fun i => pay (payoffs g i) (average T) - pay (payoffs g i) (phi T i)) +
                                       rate * (- 1 * pay (lead_over L A) (average T)))).
      - apply vanishes_plus.
        + apply (vanishes_weighted _ _ _ Hweights). intros i Hi%below_true. now apply no_play_is_better.
        + destruct (general_or_not c) as [->%Hgeneral | Hc]; [apply vanishes_at_once; intros; lra | ].
          now apply vanishes_scale, regret_of_a_play_vanishes.
      - intros T HT. destruct (repeated_average m n (F T) z T (proj1 Hclass T) HT) as (x & Hx & Hproduct).
        rewrite weighted_minus. fold (paid T). unfold average. setoid_rewrite Hproduct.
        fold (together (times x z)). rewrite together_on_a_product, pay_times.
        enough (f <= sum m (fun a => x a * (paid_together g h z a - rate * against n (lead_over L A) z a))) as H.
        { replace (sum m _) with (sum m (fun a => x a * paid_together g h z a) -
            rate * sum m (fun a => x a * against n (lead_over L A) z a)) in H by termwise. lra. }
        apply mean_at_least; [easy | ]. intros a Ha%Hactions _. rewrite against_lead. lra.
    Qed.

    Variable y : sparse nat.
    Hypothesis Hy : mixes_only (below n) y = true.
    Hypothesis Hregion : region_rule g c part y = true.
    Let least := Q2R (floor g (actions part) h y).

    Lemma general_cut : c = General -> vanishes (fun T => least - paid T).
    Proof.
      intros Hc. apply (repeating_forces (spread n y) _ 0); auto using spread_mix; [lra | ].
      intros a Ha%(general_piece_has_all _ _ _ _ Hpiece Hc).
      pose proof (floor_is_least g h _ y a Hy Ha). unfold least. lra.
    Qed.

    (** The product is in M_NSR, so some play comes near it. *)
    Lemma algorithm_1_cut : c = Algorithm1 -> vanishes (fun T => least - paid T).
    Proof.
      intros Hc. pose proof (pure_mix m A first_in_range) as Hx. set (p := times (pure A) (spread n y)).
      assert (Hp : no_swap_regret_menu m n L p).
      { split; [apply times_profile; auto using spread_mix | ].
        apply best_responses_have_no_swap_regret; [easy | ]. intros a _ <-%pure_support.
        apply (region_sound g c); congruence. }

      apply (vanishes_weaken (fun T => weighted h (fun i => pay (payoffs g i) p - pay (payoffs g i) (phi T i)))).
      - apply (vanishes_weighted _ _ _ Hweights). intros i Hi%below_true error Herror.
        destruct Hclass as (_ & _ & Hallows & _).
        apply (eventually_both _ _ _ (Hbest (error / 2) ltac:(lra))
          (allowed_bound m n F _ (payoffs g i) p (Hallows Hc) Hp (error / 2) ltac:(lra))).
        intros T _ H (other & Hplay & Hnear). pose proof (proj2 (H i Hi) _ Hplay). unfold phi. lra.
      - intros T _. rewrite weighted_minus. fold (paid T) (together p). unfold p.
        rewrite together_on_a_product, pure_mean by easy.
        pose proof (floor_is_least g h _ y A Hy (first_action_is_in_piece _ _ _ _ Hpiece)). unfold least. lra.
    Qed.

    (** Between [y] and the interior, the piece is the only best response. *)
    Lemma no_regret_cut_vanishes z : c <> General -> mixes_only (below n) z = true ->
      all m (fun b => In b (actions part) \/ 0 < Q2R (lead_against g part z b)) ->
      vanishes (fun T => least - paid T).
    Proof.
      intros Hc Hz Hinterior. set (other := Q2R (floor g (actions part) h z)).
      apply (vanishes_nearly (least - other)). intros t Ht. set (between := blend t (spread n z) (spread n y)).
      destruct (rate_exists m (fun a => t * other + (1 - t) * least - paid_together g h between a)
        (fun a => against n L between A - against n L between a)) as (rate & Hrate & Hactions).
      - intros a Ha. destruct (Hinterior a Ha) as [Hin | Hahead]; [right | left].
        + rewrite (piece_earns_alike _ _ _ _ Hpiece between a) by easy. unfold between. rewrite paid_together_blend.
          pose proof (floor_is_least g h _ y a Hy Hin). pose proof (floor_is_least g h _ z a Hz Hin).
          unfold least, other. nra.
        + pose proof (interior_is_ahead g c part y Hy Hregion z a t Hc Hz Ha Hahead Ht). unfold between. lra.
      - apply (vanishes_weaken (fun T => t * other + (1 - t) * least - paid T)); [ | intros; lra].
        apply (repeating_forces between _ rate); try easy. apply blend_mix; auto using spread_mix; lra.
    Qed.

    Lemma cut_holds_in_the_limit inside : interior_rule g c part inside = true -> vanishes (fun T => least - paid T).
    Proof.
      intros Hinterior.
      assert (c = General \/ c = Algorithm1 \/ c = NoRegret \/ c = NoSwapRegret) as [Hc | [Hc | Hc]]
        by (destruct c; auto); [now apply general_cut | now apply algorithm_1_cut | ].
      assert (Hsame : interior_rule g NoRegret part inside = true) by now destruct Hc as [-> | ->].
      destruct inside as [z | ]; [ | easy]. simpl in Hsame. to_reals in Hsame.
      apply (no_regret_cut_vanishes z); [destruct Hc; congruence | easy ..].
    Qed.
  End Cut.

  Variables (parts : list piece) (W : list (nat -> Q)) (dual : bound) (upper : Q).
  Hypothesis Hparts : forall part, In part parts -> piece_rules g c cap part = true.
  Hypothesis Hrules : bound_rules g c parts W dual upper = true.

  Lemma shortfall_vanishes given : cut_rules g c parts given = true ->
    vanishes (fun T => shortfall g parts (phi T) given).
  Proof.
    intros H. unfold cut_rules in H.
    destruct (nth_error parts (cut_piece given)) as [part | ] eqn:Hfound; [ | easy].
    to_reals in H. destruct H as (Hh & Hy & Hregion & Hinterior).
    eapply vanishes_weaken; [eapply (cut_holds_in_the_limit part (cut_h given)); eauto using nth_error_In | ].
    intros T _. unfold shortfall, cut_floor. rewrite (nth_error_nth _ _ _ (map_nth_error actions _ _ Hfound)).
    rewrite (dense_mean _ _ _ Hh) by apply below_true. apply Rle_refl.
  Qed.

  Lemma breach_vanishes : vanishes (fun T => breach g parts dual (phi T)).
  Proof.
    pose proof Hrules as H. unfold bound_rules in H. to_reals in H.
    destruct H as (_ & Hincentives & Hregrets & Hsuits & Hswaps & Hswaps_suit & Hcuts & _).
    unfold breach. apply vanishes_plus; [apply vanishes_plus; [apply vanishes_plus | ] | ].
    - apply (vanishes_weighted _ _ _ Hincentives). intros [i t] [Hi Ht]%both_below_true.
      now apply (no_play_is_better i (fun T => ys T t)), own_play.
    - destruct (suits_class_cases _ _ Hsuits) as [-> | Hc]; [apply vanishes_at_once; intros; apply Rle_refl | ].
      apply (vanishes_weighted _ _ _ Hregrets). intros [t b] [Ht Hb]%both_below_true.
      now apply (regret_of_a_play_vanishes b (fun T => ys T t)), own_play.
    - destruct (suits_swaps_cases _ _ Hswaps_suit) as [-> | Hc]; [apply vanishes_at_once; intros; apply Rle_refl | ].
      apply (vanishes_weighted _ _ _ Hswaps). intros [t [a b]] [Ht%below_true [Ha Hb]%both_below_true]%andb_prop.
      intros error Herror. destruct Hclass as (_ & _ & _ & Hvanishes).
      apply (eventually_both _ _ _ (Hvanishes Hc error Herror) (own_play t Ht)). intros T _ H Hplay.
      refine (Rle_trans _ _ _ _ (H _ Hplay a Ha b Hb)). right.
      unfold swap_regret. cbn [fst snd]. rewrite pay_swap_over by easy. unfold phi, results. termwise.
    - apply (vanishes_weighted _ _ _ Hcuts), shortfall_vanishes.
  Qed.

  Theorem upper_holds_in_play :
    in_the_limit (fun error T => earns_at_most m n k (rewards g) (map reals W) (Q2R upper + error) (phi T)).
  Proof.
    intros error Herror. assert (Hmass : 0 < mass (shares dual)).
    { pose proof Hrules as H. unfold bound_rules in H. to_reals in H. now destruct H as [[]%mixes_only_true _]. }
    apply (eventually_both _ _ _ (breach_vanishes (mass (shares dual) * error) ltac:(nra)) responses_are_plays).
    intros T HT Hbreach Hplays. apply (breach_bounds_the_excess g c parts W dual); [easy | | easy].
    intros t Ht. apply average_is_profile; [apply Hclass | auto | easy].
  Qed.
End Upper.
