(** Ville's theorem of the alternative, by Fourier–Motzkin elimination, and the minimax theorem.

    The mix that either one finds is a value, and not only said to exist, so that a learner can be
    defined from it without the axiom of choice. *)

Require Import Reals List Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles.

Lemma room_above (low : R) (highs : list R) :
  (forall high, In high highs -> low < high) ->
  exists x, low < x /\ forall high, In high highs -> x < high.
Proof.
  induction highs as [ | first highs IH]; intros H.
  - exists (low + 1). split; [lra | easy].
  - destruct IH as (x & Hlow & Hhighs); [auto with datatypes | ].
    assert (low < first) by auto with datatypes.
    destruct (Rlt_le_dec x first).
    + exists x. split; [easy | ]. intros high [<- | Hin]; auto.
    + exists ((low + first) / 2). split; [lra | ].
      intros high [<- | Hin]; [ | specialize (Hhighs high Hin)]; lra.
Qed.

Lemma room_between (lows highs : list R) :
  (forall high, In high highs -> 0 < high) ->
  (forall low high, In low lows -> In high highs -> low < high) ->
  exists x, 0 < x /\ (forall low, In low lows -> low < x) /\ (forall high, In high highs -> x < high).
Proof.
  intros Hpositive. induction lows as [ | first lows IH]; intros H.
  - destruct (room_above 0 highs Hpositive) as (x & ? & ?). now exists x.
  - destruct IH as (x & Hx & Hlows & Hhighs); [auto with datatypes | ].
    destruct (room_above first highs) as (y & Hy & Hbelow); [auto with datatypes | ].
    destruct (Rlt_le_dec first x).
    + exists x. repeat split; auto. intros low [<- | Hin]; auto.
    + exists y. repeat split; [lra | | easy].
      intros low [<- | Hin]; [ | specialize (Hlows low Hin)]; lra.
Qed.

Section Elimination.
  Variables (m : nat) (Z : matrix).

  Definition score (x : vector) (i : nat) : R := sum m (fun a => x a * Z a i).
  Let weighted k (h x : vector) : R := sum k (fun i => h i * score x i).
  Let convex (C : vector -> Prop) := forall u v t, C u -> C v -> 0 <= t <= 1 -> C (blend t u v).

  Let above k (V : list vector) := filter (fun v => if Rlt_dec 0 (score v k) then true else false) V.
  Let under k (V : list vector) := filter (fun v => if Rlt_dec (score v k) 0 then true else false) V.
  Let not_above k (V : list vector) := filter (fun v => if Rlt_dec 0 (score v k) then false else true) V.

  Lemma in_above k V v : In v (above k V) <-> In v V /\ 0 < score v k.
  Proof. unfold above. rewrite filter_In. destruct (Rlt_dec _ _); intuition easy. Qed.

  Lemma in_under k V v : In v (under k V) <-> In v V /\ score v k < 0.
  Proof. unfold under. rewrite filter_In. destruct (Rlt_dec _ _); intuition easy. Qed.

  Lemma in_not_above k V v : In v (not_above k V) <-> In v V /\ score v k <= 0.
  Proof. unfold not_above. rewrite filter_In. destruct (Rlt_dec _ _); intuition (easy || lra). Qed.

  (** Between a point above 0 in coordinate [k] and a point under it, the one that is at 0. *)
  Let crossing k (u v : vector) := blend (- score v k / (score u k - score v k)) u v.

  Let eliminated k V :=
    not_above k V ++ map (fun pair => crossing k (fst pair) (snd pair)) (list_prod (above k V) (under k V)).

  Lemma crossing_score k u v i : 0 < score u k -> score v k < 0 ->
    (score u k - score v k) * score (crossing k u v) i = score u k * score v i - score v k * score u i.
  Proof.
    intros Hu Hv. unfold score at 3, crossing. rewrite blend_mean.
    fold (score u i) (score v i). field. lra.
  Qed.

  Lemma eliminated_stay_within k V C : convex C -> (forall v, In v V -> C v) ->
    forall v, In v (eliminated k V) -> C v /\ score v k <= 0.
  Proof.
    intros Hconvex HV w [Hkept | Hcrossing]%in_app_or.
    - apply in_not_above in Hkept. intuition.
    - apply in_map_iff in Hcrossing as ([u v] & <- & [Hu Hv]%in_prod_iff). simpl.
      apply in_above in Hu as [Hu Hpositive]. apply in_under in Hv as [Hv Hnegative]. split.
      + apply Hconvex; auto. set (t := _ / _).
        assert (t * (score u k - score v k) = - score v k) by (unfold t; field; lra). nra.
      + pose proof (crossing_score k u v k Hpositive Hnegative). nra.
  Qed.

  (** The weights for the other coordinates leave room for a weight on the one that was eliminated. *)
  Lemma last_weight k V h : (forall v, In v (eliminated k V) -> 0 < weighted k h v) ->
    exists last, 0 < last /\ forall v, In v V -> 0 < weighted k h v + last * score v k.
  Proof.
    intros H.
    assert (Hkept : forall v, In v V -> score v k <= 0 -> 0 < weighted k h v).
    { intros v ? ?. now apply H, in_or_app, or_introl, in_not_above. }

    set (root v := - weighted k h v / score v k).
    assert (Hroot : forall v, score v k <> 0 -> weighted k h v = - root v * score v k).
    { intros v ?. unfold root. now field. }

    destruct (room_between (map root (above k V)) (map root (under k V)))
      as (last & Hlast & Hlows & Hhighs).
    - intros ? (v & <- & [Hv Hnegative]%in_under)%in_map_iff.
      specialize (Hkept v Hv). rewrite Hroot in Hkept by lra. nra.
    - intros ? ? (u & <- & Hu)%in_map_iff (v & <- & Hv)%in_map_iff.
      assert (Hcrossing : 0 < weighted k h (crossing k u v)).
      { apply H, in_or_app, or_intror, in_map_iff. exists (u, v). auto using in_prod. }
      apply in_above in Hu as [_ Hu]. apply in_under in Hv as [_ Hv].
      assert (Hbalance : (score u k - score v k) * weighted k h (crossing k u v) =
                         score u k * weighted k h v - score v k * weighted k h u).
      { unfold weighted. termwise.
        transitivity (h i * ((score u k - score v k) * score (crossing k u v) i)); [ring | ].
        rewrite crossing_score by easy. ring. }
      rewrite (Hroot u), (Hroot v) in Hbalance by lra.
      assert (0 < score u k * - score v k) by nra. nra.
    - exists last. split; [easy | ]. intros v Hv.
      destruct (Rtotal_order (score v k) 0) as [Hsign | [Hsign | Hsign]].
      + assert (last < root v) by now apply Hhighs, in_map, in_under. rewrite Hroot by lra. nra.
      + specialize (Hkept v Hv). nra.
      + assert (root v < last) by now apply Hlows, in_map, in_above. rewrite Hroot by lra. nra.
  Qed.

  Lemma elimination k : forall V C, convex C -> (forall v, In v V -> C v) ->
    {x | C x /\ all k (fun i => score x i <= 0)} +
    {exists h, nonnegative k h /\ forall v, In v V -> 0 < weighted k h v}.
  Proof.
    induction k as [ | k IH]; intros V C Hconvex HV.
    - destruct V as [ | v V]; [right; now exists (fun _ => 0) | ].
      left. exists v. split; [auto with datatypes | easy].
    - destruct (IH (eliminated k V) (fun v => C v /\ score v k <= 0)) as [(x & [? ?] & ?) | Hweights].
      + intros u v t [? Hu] [? Hv] Ht. split; [auto | ]. unfold score in *. rewrite blend_mean. nra.
      + now apply eliminated_stay_within.
      + left. exists x. auto using all_grow.
      + right. destruct Hweights as (h & Hh & Hpositive).
        destruct (last_weight k V h Hpositive) as (last & Hlast & Hall).
        exists (fun i => if (i =? k)%nat then last else h i). split.
        * intros i Hi. destruct (Nat.eqb_spec i k); [lra | apply Hh; lia].
        * intros v Hv. unfold weighted. simpl. rewrite Nat.eqb_refl.
          rewrite (sum_ext k _ (fun i => h i * score v i)); [now apply Hall | ].
          intros i Hi. destruct (Nat.eqb_spec i k); [lia | easy].
  Qed.
End Elimination.

Definition supported m (actions : list nat) (x : vector) := all m (fun a => 0 < x a -> In a actions).

(** Either a mix of the actions scores at most 0 in each coordinate, or under some mix of the
    coordinates each action scores more. *)
Theorem ville m k (Z : matrix) (actions : list nat) :
  actions <> nil -> (forall a, In a actions -> (a < m)%nat) ->
  {x | mix m x /\ supported m actions x /\ all k (fun i => score m Z x i <= 0)} +
  {exists h, mix k h /\ forall a, In a actions -> 0 < sum k (fun i => h i * Z a i)}.
Proof.
  intros Hsome Hrange.
  destruct (elimination m Z k (map pure actions) (fun x => mix m x /\ supported m actions x))
    as [(x & [? ?] & ?) | Hweights].
  - intros u v t [Hu Hu_support] [Hv Hv_support] Ht. split; [now apply blend_mix | ].
    intros a Ha Hplayed. unfold blend in Hplayed.
    destruct (Rlt_le_dec 0 (u a)); [now apply Hu_support | apply Hv_support; [easy | nra]].
  - intros ? (a & <- & Ha)%in_map_iff. split; [auto using pure_mix | ].
    now intros b _ <-%pure_support.
  - left. now exists x.
  - right. destruct Hweights as (h & Hh & Hpositive).
    assert (Hrows : forall a, In a actions -> 0 < sum k (fun i => h i * Z a i)).
    { intros a Ha. specialize (Hpositive _ (in_map pure _ _ Ha)). unfold score in Hpositive.
      now setoid_rewrite (fun f => pure_mean m a f (Hrange a Ha)) in Hpositive. }
    assert (Htotal : 0 < sum k h).
    { destruct actions as [ | a others]; [easy | ].
      destruct (some_term_positive _ _ (Hrows a (in_eq _ _))) as (i & Hi & Hterm).
      pose proof (term_le_sum k h i Hh Hi). destruct (Hh i Hi) as [ | Hzero]; [lra | nra]. }
    exists (normalised k h). split; [now apply normalised_mix | ].
    intros a Ha. specialize (Hrows a Ha). rewrite normalised_mean in Hrows by easy. nra.
Qed.

Corollary ville_on_all m k (Z : matrix) : (0 < m)%nat ->
  {x | mix m x /\ all k (fun i => score m Z x i <= 0)} +
  {exists h, mix k h /\ forall x, mix m x -> 0 < sum k (fun i => h i * score m Z x i)}.
Proof.
  intros Hm. destruct (ville m k Z (seq 0 m)) as [(x & ? & _ & ?) | Hweights].
  - destruct m; [lia | easy].
  - apply in_range.
  - left. now exists x.
  - right. destruct Hweights as (h & Hh & Hrows). exists h. split; [easy | ]. intros x Hx.
    unfold score. rewrite sum_swap_weighted. apply weighted_positive; auto.
    intros a Ha _. now apply Hrows, in_range.
Qed.

(** A mix [y] has an answer within the caps, or one weighting shows that each answer breaks them. *)
Corollary answer_or_weighting m n k (U : nat -> matrix) (cap y : vector) : (0 < m)%nat ->
  {x | mix m x /\ all k (fun i => pay m n (U i) (times x y) <= cap i)} +
  {exists h, mix k h /\ forall x, mix m x ->
     sum k (fun i => h i * cap i) < sum k (fun i => h i * pay m n (U i) (times x y))}.
Proof.
  intros Hm. set (Z a i := against n (U i) y a - cap i).
  assert (Hscore : forall x i, mix m x -> score m Z x i = pay m n (U i) (times x y) - cap i).
  { intros x i Hx. now rewrite pay_times, <- mean_shift. }

  destruct (ville_on_all m k Z Hm) as [(x & Hx & Hwithin) | Hweighting]; [left | right].
  - exists x. split; [easy | ]. intros i Hi%Hwithin. rewrite Hscore in Hi by easy. lra.
  - destruct Hweighting as (h & Hh & Hbroken). exists h. split; [easy | ]. intros x Hx.
    apply Rminus_gt_0_lt, (Rlt_le_trans _ _ _ (Hbroken x Hx)). right. termwise.
    rewrite Hscore by easy. ring.
Qed.

(** * Minimax *)

Lemma skew_game d (Z : matrix) : (0 < d)%nat -> (forall s t, Z s t = - Z t s) ->
  {w | mix d w /\ all d (fun t => score d Z w t <= 0)}.
Proof.
  intros Hd Hskew. destruct (ville_on_all d d Z Hd) as [found | Hweights]; [exact found | exfalso].

  (* Against itself, a mix scores minus what it scores. *)
  destruct Hweights as (h & Hh & Hpositive). specialize (Hpositive h Hh). unfold score in Hpositive.
  set (own := sum d _) in Hpositive. enough (own = - 1 * own) by lra.
  unfold own. rewrite sum_swap_weighted at 1. termwise. rewrite Hskew. ring.
Qed.

(** The distribution of [f s], where [s] is drawn from [w]. *)
Definition image d (w : vector) (f : nat -> nat) : vector := fun i => sum d (fun s => w s * pure (f s) i).

Lemma image_mean d e w f g : all d (fun s => (f s < e)%nat) ->
  sum e (fun i => image d w f i * g i) = sum d (fun s => w s * g (f s)).
Proof.
  intros Hrange. unfold image. rewrite sum_of_combination.
  apply sum_ext. intros s Hs. now rewrite pure_mean by auto.
Qed.

Lemma image_mix d e w f : mix d w -> all d (fun s => (f s < e)%nat) -> mix e (image d w f).
Proof.
  intros Hw Hrange. split.
  - intros i _. apply mean_at_least; [easy | ]. intros s _ _. apply pure_nonnegative.
  - rewrite <- (mean_constant d w 1 Hw), <- (image_mean d e w f (fun _ => 1) Hrange). termwise.
Qed.

Definition saddle m n (A : matrix) (x y : vector) := mix m x /\ mix n y /\
  all m (fun a => all n (fun j => sum m (fun b => x b * A b j) <= sum n (fun l => y l * A a l))).

(** Each player takes both roles at once, which makes the game skew. Its actions are the cells. *)
Theorem minimax m n (A : matrix) : (0 < m)%nat -> (0 < n)%nat ->
  {pair | saddle m n A (fst pair) (snd pair)}.
Proof.
  intros Hm Hn. set (row s := (s / n)%nat). set (column s := (s mod n)%nat).
  assert (Hrow : all (m * n) (fun s => (row s < m)%nat)).
  { intros s Hs. apply Nat.div_lt_upper_bound; lia. }
  assert (Hcolumn : all (m * n) (fun s => (column s < n)%nat)).
  { intros s _. apply Nat.mod_upper_bound. lia. }

  destruct (skew_game (m * n) (fun s t => A (row s) (column t) - A (row t) (column s)))
    as (w & Hw & Hscores); [lia | intros; ring | ].
  exists (image (m * n) w row, image (m * n) w column). simpl.
  split; [ | split]; [now apply image_mix .. | ].

  intros a Ha j Hj. rewrite !image_mean by easy. apply Rminus_le.
  specialize (Hscores (n * a + j)%nat ltac:(nia)). unfold score in Hscores.
  replace (row (n * a + j)%nat) with a in Hscores by now apply Nat.div_unique with j.
  replace (column (n * a + j)%nat) with j in Hscores by now apply Nat.mod_unique with a.
  eapply Rle_trans; [right | exact Hscores]. termwise.
Qed.
