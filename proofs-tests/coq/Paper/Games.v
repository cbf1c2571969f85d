(** Table 1 and the tie game. The kernel runs the checker on each certificate. *)

Require Import QArith Qreals Reals List Lia Lra.
From Menusmith Require Import Statement Mathematics.Sums Mathematics.Profiles
  Checker.Sparse Checker.Evidence Checker.Check Soundness.Numbers Soundness.Check.
Import ListNotations.

Ltac certified_by given := apply (check_is_sound _ _ given); vm_compute; reflexivity.

(** * Certificates with one type, in which each piece is one action *)

Definition just (index : nat) : sparse nat := [(index, 1%Q)].
Definition cell (a j : nat) (weight : Q) := ((a, j), weight).

Definition piece_of (kept : list nat) (a : nat) : piece := {|
  actions := kept;
  scales := [1%Q];
  proof := Constant {| answer_mix := just a; answer_multipliers := [] |};
|}.
Definition one_each (kept : list nat) := map (fun a => piece_of [a] a) kept.

Definition menu_of (cap : Q) (drops : list dropped_action) (parts : list piece) : menu_proof :=
  {| caps := [cap]; ceilings := []; dropped := drops; pieces := parts |}.

(** In both games, the cut is the first piece against the second column. *)
Definition the_cut (inside : option (sparse nat)) : cut :=
  {| cut_piece := 0; cut_h := just 0; cut_y := just 1; interior := inside |}.

Definition table_1_certificate (inside : option (sparse nat)) : evidence :=
  OfMenu
    {| denominator := 28; numerators := [[cell 0 1 1; cell 1 0 18; cell 2 0 9]] |}
    (menu_of 1 [{| action := 2; better_mix := just 1 |}] (one_each [0; 1]%nat))
    {| shares := [(O, 28%Q)]; incentives := []; regrets := [cell 0 1 122]; swap_regrets := [];
         cuts := [(the_cut inside, 5%Q)] |}.

Lemma table_1_no_regret : optimum_is table_1 NoRegret (969 # 140).
Proof. certified_by (table_1_certificate (Some (just 1))). Qed.

Lemma table_1_algorithm_1 : optimum_is table_1 Algorithm1 (969 # 140).
Proof. certified_by (table_1_certificate None). Qed.

Theorem tie_separates_the_classes : algorithm_1_is_not_optimal.
Proof.
  split.
  - certified_by (OfMenu
      {| denominator := 1; numerators := [[cell 0 1 1]] |}
      (menu_of 1 [] (one_each [0; 1]%nat))
      {| shares := just 0; incentives := []; regrets := []; swap_regrets := [];
         cuts := [(the_cut None, 2%Q)] |}).
  - certified_by (OfMenu
      {| denominator := 1; numerators := [[cell 1 0 1]] |}
      (menu_of 0 [{| action := 0; better_mix := just 1 |}] (one_each [1]%nat))
      {| shares := just 0; incentives := []; regrets := []; swap_regrets := [];
         cuts := [] |}).
Qed.

Definition table_1_without_swaps : evidence :=
  OfMenu
    {| denominator := 1; numerators := [[cell 0 1 1]] |}
    (menu_of 1 [{| action := 2; better_mix := just 1 |}] (one_each [0; 1]%nat))
    {| shares := just 0; incentives := []; regrets := [];
         swap_regrets := [((0, (2, 1))%nat, 3000%Q)];
         cuts := [(the_cut (Some (just 1)), 100%Q)] |}.

Theorem optima_without_swap_regret : best_without_swap_regret.
Proof.
  split.
  - certified_by table_1_without_swaps.
  - certified_by (OfMenu
      {| denominator := 1; numerators := [[cell 1 1 1]] |}
      (menu_of 0 [{| action := 0; better_mix := just 1 |}] (one_each [1]%nat))
      {| shares := just 0; incentives := []; regrets := []; swap_regrets := []; cuts := [] |}).
Qed.

(** * M_NSR on Table 1. No certificate is about this menu, so its six cells are written out. *)

Ltac write_out := cbv - [Rplus Rmult Rminus Rinv Rle IZR] in *.

Section NoSwapRegret.
  Let L := real (learner table_1).
  Let U i := real (payoff table_1 i).
  Let M := no_swap_regret_menu 3 2 L.
  Let first_against_second := times (pure 0) (pure 1).

  Lemma first_against_second_is_offered : M first_against_second.
  Proof.
    split; [apply times_profile; apply pure_mix; lia | ].
    apply best_responses_have_no_swap_regret; [apply pure_mix; lia | ].
    intros a _ <-%pure_support [ | [ | [ | ]]] Hb; try lia; clear Hb; write_out; lra.
  Qed.

  Lemma no_swap_regret_pays p : M p ->
    pay 3 2 (U O) p <= 1 /\ (1 <= pay 3 2 (U O) p -> pay 3 2 L p = 3).
  Proof.
    intros [[Hcells Htotal] Hswaps].
    assert (Hrow : all 3 (fun a => 0 <= p a 0%nat /\ 0 <= p a 1%nat)) by (split; apply Hcells; lia).
    pose proof (Hrow 0%nat ltac:(lia)). pose proof (Hrow 1%nat ltac:(lia)).
    pose proof (Hrow 2%nat ltac:(lia)).

    (* The third action is never played, and the second not against the second column alone. *)
    pose proof (Hswaps 2%nat ltac:(lia) 1%nat ltac:(lia)).
    pose proof (Hswaps 1%nat ltac:(lia) 0%nat ltac:(lia)).
    clear Hrow Hcells Hswaps. write_out. split; lra.
  Qed.

  Theorem no_swap_regret_is_not_optimal : theorem_3_3.
  Proof.
    assert (Hbest : pay 3 2 (U O) first_against_second = 1) by (write_out; lra).
    split; [exact table_1_no_regret | split; [exact table_1_algorithm_1 | split]].
    - exists (fun _ => first_against_second). intros i _. split; [exact first_against_second_is_offered | ].
      intros p [Hat_most _]%no_swap_regret_pays. now rewrite <- Hbest in Hat_most.
    - intros phi Hfavourites. destruct (Hfavourites O ltac:(lia)) as [Hin Hfavourite].
      apply (no_swap_regret_pays _ Hin). rewrite <- Hbest. apply Hfavourite, first_against_second_is_offered.
  Qed.
End NoSwapRegret.

(** * False claims. Each contradicts one that is certified. *)

Lemma bounds_are_ordered m n k Rw W lower upper phi :
  earns_at_least m n k Rw W (Q2R lower) phi -> earns_at_most m n k Rw W (Q2R upper) phi ->
  Qle_bool lower upper = true.
Proof.
  intros Hlower (w & Hw & Hupper)%Exists_exists. unfold earns_at_least in Hlower.
  rewrite Forall_forall in Hlower. specialize (Hlower w Hw). apply at_most_true. lra.
Qed.

Lemma best_menus_agree g c o lower upper playable other_lower other_upper other_playable :
  holds g (BestMenu c o None lower upper playable) ->
  holds g (BestMenu c o None other_lower other_upper other_playable) -> Qle_bool lower other_upper = true.
Proof. intros [(M & phi & _ & ? & ? & _) _] [_ Hupper]. eauto using bounds_are_ordered. Qed.

Lemma best_mixes_agree g o lower upper other_lower other_upper :
  holds g (BestMix o None lower upper) -> holds g (BestMix o None other_lower other_upper) ->
  Qle_bool lower other_upper = true.
Proof. intros [(x & responses & ? & ? & _) _] [_ Hupper]. eauto using bounds_are_ordered. Qed.

Lemma verdicts_agree g cap slack other :
  all (types g) (fun i => Qle_bool (entry cap i + slack) (entry other i) = true) ->
  holds g (ValidWithin cap slack) -> ~ holds g (Invalid other).
Proof.
  intros Hlower [_ Hvalid] []. split; [now intros p [] | ].
  intros y (x & Hx & Hp & Hcaps)%Hvalid. exists x. split; [easy | split; [easy | ]].
  intros i Hi. eapply Rle_trans; [now apply Hcaps | ]. cbv beta. rewrite <- Q2R_plus.
  now apply at_most_true, Hlower.
Qed.

Definition table_1_mix : evidence := OfMix (just 2) [O] (Leaf (just 0) []).

Lemma table_1_fixed : holds table_1 (BestMix Expected None 7 (71 # 10)).
Proof. certified_by table_1_mix. Qed.

Lemma table_1_valid : holds table_1 (ValidWithin [1%Q] 0).
Proof. certified_by (OfValidity (menu_of 1 [] [piece_of [0; 1; 2]%nat 0])). Qed.

Lemma table_1_invalid : holds table_1 (Invalid [1 # 2]).
Proof. certified_by (OfInvalidity (just 0) [(0%nat, 1%Q); (1%nat, 3%Q)]). Qed.

Theorem false_claims_are_denied : false_claims_do_not_hold.
Proof.
  repeat apply Forall_cons; try apply Forall_nil; intros Hfalse.
  - discriminate (best_menus_agree _ _ _ _ _ _ _ _ _ Hfalse table_1_no_regret).
  - discriminate (best_menus_agree _ _ _ _ _ _ _ _ _ table_1_no_regret Hfalse).
  - discriminate (best_mixes_agree _ _ _ _ _ _ Hfalse table_1_fixed).
  - discriminate (best_mixes_agree _ _ _ _ _ _ table_1_fixed Hfalse).
  - refine (verdicts_agree _ _ _ _ _ Hfalse table_1_invalid). now intros [ | ] ?; [ | simpl in *; lia].
  - refine (verdicts_agree _ _ _ _ _ table_1_valid Hfalse). now intros [ | ] ?; [ | simpl in *; lia].
Qed.
