(** What the checker accepts is true of algorithms in play. *)

Require Import QArith Qreals Reals List Bool Lia Lra.
From Menusmith Require Import Statement AlgorithmStatement Mathematics.Sums Mathematics.Profiles
  Checker.Evidence Checker.Check Soundness.Numbers Soundness.Sparse Soundness.Context Soundness.Menu Soundness.Check
  Play.Limits Play.Averages Play.Offering Play.Lower Play.Upper Play.Fixed.

Section Claims.
  Variables (g : game) (o : objective) (spite : option Q) (lower upper : Q).
  Notation m := (rows g).
  Notation n := (columns g).
  Notation k := (types g).
  Notation L := (real (learner g)).
  Hypothesis Hobjective : objective_rules g o = true.
  Hypothesis Hspite : spite_rule spite = true.

  Let HW := weightings_are_mixes g o Hobjective.
  Let Hpositive E : spite = Some E -> 0 < Q2R E.
  Proof. intros ->. simpl in Hspite. now to_reals in Hspite. Qed.

  Lemma menu_holds_in_play c playable assigned given dual :
    best_menu_rules (under spite g) c (weightings g o) lower upper playable assigned given dual = true ->
    holds g (BestMenu c o spite lower upper playable) -> holds_in_play g (BestMenu c o spite lower upper playable).
  Proof.
    intros Hrules [(M & phi & Hpolytope & (Hvalid & Hclass & Hfavourites) & Hlower & _) _]. split.
    - intros Hn. destruct (valid_is_offered m n M Hn Hpolytope Hvalid) as (A & HA & Hoffers).
      apply (lower_is_attained m n k _ _ phi _ HW Hlower A); [easy | | | now apply (offered_is_in_class m n L c M A _ HA Hoffers)].
      + intros i Hi. apply (approached_bound m n _ M _ _ (offered_is_approached m n A M _ Hoffers)). now apply Hfavourites.
      + intros i Hi. apply (offered_is_reached m n A M _ Hoffers). now apply Hfavourites.
    - unfold best_menu_rules in Hrules. to_reals in Hrules. destruct Hrules as (_ & _ & _ & Hmenu & _ & Hbound).
      intros F ys HF Hbest. setoid_rewrite <- (payoffs_under spite g) in Hbest.
      exact (upper_holds_in_play (under spite g) c _ F ys HF Hbest _ _ _ _ (pieces_pass _ _ _ Hmenu) Hbound).
  Qed.

  Lemma mix_holds_in_play : (0 < n)%nat ->
    holds g (BestMix o spite lower upper) -> holds_in_play g (BestMix o spite lower upper).
  Proof.
    intros Hn [(x & responses & [Hx Hresponses] & Hlower & _) Hupper]. split.
    - intros _. apply (lower_is_attained m n k _ _ _ _ HW Hlower (fun _ => x)); [easy | | | now exists x].
      + intros i [_ Hbest]%Hresponses error Herror. apply eventually_always. intros T HT y Hy.
        pose proof (fixed_bound m n x (fun _ => x) _ _ y T (fun _ => eq_refl) Hy HT Hbest) as Hbound.
        eapply Rle_trans; [exact Hbound | ]. rewrite <- Rplus_0_r at 1. now apply Rplus_le_compat_l, Rlt_le.
      + intros i [Hrange _]%Hresponses. exists (fun _ => pure (responses i)). split; [now apply pure_is_play | ].
        intros G. apply vanishes_at_once. intros T HT. rewrite (repeated_column m n x) by easy. unfold responding, column. lra.
    - intros F ys (other & Hother & HF) Hbest. eapply fixed_upper; eauto.
  Qed.
End Claims.

Theorem check_is_sound_in_play : sound_in_play.
Proof.
  intros g claimed given Hcheck. pose proof (check_is_sound _ _ _ Hcheck) as Hholds.
  apply andb_prop in Hcheck as [Hgame H].
  destruct (game_has_size g Hgame) as (_ & Hn & _).
  destruct claimed, given; try discriminate H; try exact I; rewrite !andb_true_iff in H.
  - destruct H as [[Hobjective Hspite] Hrules]. eapply menu_holds_in_play; eassumption.
  - now apply mix_holds_in_play.
Qed.
