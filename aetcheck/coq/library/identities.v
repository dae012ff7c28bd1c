(** ** Identities, decided by computation

    A context says how each quotient and each function in a formula is a fraction of
    polynomials in [X] and some atoms. [same] clears denominators and calls [ring]. *)

Definition fraction := (expr * list expr)%type.
Definition product := fold_right Mul 1%E.

Definition denotes x e (r : fraction) :=
  smooth e x /\ eval (product (snd r)) x <> 0 /\ eval e x * eval (product (snd r)) x = eval (fst r) x.

Fixpoint without a (l : list expr) :=
  match l with
  | [] => None
  | b :: r => if eqb a b then Some r else option_map (cons b) (without a r)
  end.

(** Two lists of factors, less the factors that they share. *)
Fixpoint unshared (l m : list expr) :=
  match l with
  | [] => ([], m)
  | a :: r => match without a m with
              | Some n => unshared r n
              | None => let (p, q) := unshared r m in (a :: p, q)
              end
  end.

Lemma without_product x a l : forall m,
  without a l = Some m -> eval (product l) x = eval a x * eval (product m) x.
Proof.
  induction l as [|b r IH]; simpl; intros m H; [easy |]. destruct (eqb a b) eqn:E.
  - apply eqb_eq in E. congruence.
  - destruct (without a r); inversion H. simpl. rewrite (IH _ eq_refl). ring.
Qed.

Lemma unshared_product x l : forall m, exists c,
  eval (product l) x = c * eval (product (fst (unshared l m))) x /\
  eval (product m) x = c * eval (product (snd (unshared l m))) x.
Proof.
  induction l as [|a r IH]; simpl; intros m; [exists 1; lra |].
  destruct (without a m) as [n|] eqn:E.
  - destruct (IH n) as (c & -> & H). exists (eval a x * c). rewrite (without_product _ _ _ _ E), H. lra.
  - destruct (IH m) as (c & -> & ->). exists c. destruct (unshared r m). simpl. lra.
Qed.

Lemma product_app x l m : eval (product (l ++ m)) x = eval (product l) x * eval (product m) x.
Proof. induction l; simpl; rewrite ?IHl; ring. Qed.

Lemma product_repeat x l n : eval (product (concat (repeat l n))) x = eval (product l) x ^ n.
Proof. induction n; simpl; rewrite ?product_app, ?IHn; ring. Qed.

Definition both {A B} (g : A -> A -> B) a b :=
  match a, b with Some a, Some b => Some (g a b) | _, _ => None end.

Definition table := list (expr * fraction).
Definition true_at x (T : table) := forall e r, In (e, r) T -> denotes x e r.
Definition look_up (T : table) e := option_map snd (find (fun row => eqb (fst row) e) T).

Fixpoint resolve T e : option fraction :=
  match e with
  | X | Pi | Num _ => Some (e, [])
  | Add a b => both (fun r s : fraction => let c := unshared (snd r) (snd s) in
      (fst r * product (snd c) + fst s * product (fst c), snd r ++ snd c)%E) (resolve T a) (resolve T b)
  | Mul a b => both (fun r s : fraction => (Mul (fst r) (fst s), snd r ++ snd s)) (resolve T a) (resolve T b)
  | Neg a => option_map (fun r : fraction => (Neg (fst r), snd r)) (resolve T a)
  | Pow a n => option_map (fun r : fraction => (Pow (fst r) n, concat (repeat (snd r) n))) (resolve T a)
  | Inv (Num (Zpos p)) => Some (1%E, [Num (Zpos p)])
  | _ => look_up T e
  end.

Lemma resolve_correct x T (HT : true_at x T) e : forall r, resolve T e = Some r -> denotes x e r.
Proof.
  assert (L : forall e r, look_up T e = Some r -> denotes x e r).
  { unfold look_up. intros a r. destruct find as [[b s]|] eqn:E; [intros [= <-] | easy].
    apply find_some in E as [I E]. apply eqb_eq in E as <-. auto. }
  induction e as [| | |a A b B|a A b B|a A|a _|a A n|]; simpl; intros r H; auto.
  1-3: injection H as <-; repeat split; simpl; lra.
  1-3,5: destruct (resolve T a) as [p|]; [destruct (A _ eq_refl) as (Sa & Na & Ea) | easy].
  1-2: destruct (resolve T b) as [q|]; [destruct (B _ eq_refl) as (Sb & Nb & Eb) | easy].
  1-4: injection H as <-; unfold denotes; simpl; rewrite ?product_app, ?product_repeat, <- Ea, <- ?Eb.
  - destruct (unshared_product x (snd p) (snd q)) as (c & P & Q). repeat split; auto.
    + rewrite Q in Nb. apply Rmult_neq_0_reg in Nb. now apply Rmult_integral_contrapositive.
    + rewrite P, Q. ring.
  - repeat split; auto; ring.
  - repeat split; auto; ring.
  - rewrite Rpow_mult_distr. auto using pow_nonzero.
  - destruct a as [| |[|p|]| | | | | |]; auto. injection H as <-.
    assert (0 < IZR (Zpos p)) by now apply IZR_lt. repeat split; simpl; try field; lra.
Qed.

Fixpoint position e (atoms : list expr) : option positive :=
  match atoms with
  | [] => None
  | a :: r => if eqb a e then Some 1%positive else option_map Pos.succ (position e r)
  end.

Fixpoint to_ring atoms e : option (PExpr Z) :=
  match e with
  | Num z => Some (PEc z)
  | Add a b => both (@PEadd Z) (to_ring atoms a) (to_ring atoms b)
  | Mul a b => both (@PEmul Z) (to_ring atoms a) (to_ring atoms b)
  | Neg a => option_map (@PEopp Z) (to_ring atoms a)
  | Pow a n => option_map (fun p => PEpow p (N.of_nat n)) (to_ring atoms a)
  | _ => option_map (PEX Z) (position e atoms)
  end.

Notation ring_eval := (PEeval 0 1 Rplus Rmult Rminus Ropp IZR N.to_nat pow).

Lemma to_ring_correct x atoms e : forall p,
  to_ring atoms e = Some p -> ring_eval (map (fun a => eval a x) atoms) p = eval e x.
Proof.
  assert (L : forall e i, position e atoms = Some i ->
              BinList.nth 0 i (map (fun a => eval a x) atoms) = eval e x).
  { assert (S : forall i (l : list R), BinList.nth 0 (Pos.succ i) l = BinList.nth 0 i (tl l)).
    { induction i; intros l; simpl; trivial. rewrite IHi, jump_succ. simpl. now rewrite !jump_tl. }
    induction atoms as [|a r IH]; simpl; intros b i H; [easy |]. destruct (eqb a b) eqn:E.
    - apply eqb_eq in E as ->. now injection H as <-.
    - destruct (position b r) eqn:P; inversion H. rewrite S. auto. }
  induction e; simpl to_ring; intros p H;
    try (destruct position eqn:P; inversion H; now apply L);
    repeat destruct (to_ring atoms _); inversion H; simpl; rewrite ?Nnat.Nat2N.id; f_equal; auto.
Qed.

(** The rows that give a power of an atom, such as (sqrt 2)^2 = 2. *)
Definition relations atoms : table -> list (PExpr Z * PExpr Z) :=
  flat_map (fun row => match row with
    | (Pow _ _ as a, (b, [])) =>
        match both pair (to_ring atoms a) (to_ring atoms b) with Some r => [r] | None => [] end
    | _ => []
    end).

Definition vanishes (T : table) e :=
  let atoms := Pi :: map fst T ++ [X] in
  match to_ring atoms e with
  | Some p =>
      let rules := mk_monpol_list 0%Z 1%Z Z.add Z.mul Z.sub Z.opp Zeq_bool Z.quotrem (relations atoms T) in
      let normal := norm_subst 0%Z 1%Z Z.add Z.mul Z.sub Z.opp Zeq_bool Z.quotrem 1000 rules in
      Peq Zeq_bool (normal p) (normal (PEc 0%Z))
  | None => false
  end.

Lemma vanishes_correct x T e : true_at x T -> vanishes T e = true -> eval e x = 0.
Proof.
  unfold vanishes. generalize (Pi :: map fst T ++ [X]). intros atoms HT.
  destruct to_ring as [p|] eqn:E; [| easy]. rewrite <- (to_ring_correct x _ _ _ E).
  apply (RField_ring_lemma1 1000 _ (relations atoms T) p (PEc 0%Z)). clear E.
  induction T as [|[a [b l]] T IH]; [exact I |].
  specialize (IH (fun e r H => HT e r (or_intror H))). destruct (HT _ _ (or_introl eq_refl)) as (_ & _ & H).
  unfold relations. cbn [flat_map]. fold (relations atoms T). destruct a; trivial. destruct l; trivial.
  destruct (to_ring atoms (a ^ n)) eqn:A, (to_ring atoms b) eqn:B; trivial.
  apply (to_ring_correct x) in A, B. simpl in *. destruct (relations atoms T); [| split]; trivial; lra.
Qed.

Section Identities.
Context {U : R -> Prop}.

Record context := { rows : table; rows_true : forall x, U x -> true_at x rows }.

Definition same c (a b : expr) :=
  match resolve (rows c) (a - b) with Some r => vanishes (rows c) (fst r) | None => false end.

Lemma same_correct {c a b} : same c a b = true ->
  forall x, U x -> smooth a x /\ smooth b x /\ eval a x = eval b x.
Proof.
  unfold same. destruct resolve as [r|] eqn:E; [| easy]. intros H x Hx.
  apply (rows_true c) in Hx. apply (resolve_correct x _ Hx) in E as ([A B] & N & E).
  rewrite (vanishes_correct _ _ _ Hx H) in E. apply Rmult_integral in E. simpl in *. intuition lra.
Qed.

Definition empty : context.
Proof. now exists []. Defined.

Definition extend (c : context) e r : (forall x, U x -> denotes x e r) -> context.
Proof.
  intros H. exists ((e, r) :: rows c). abstract (intros x Hx a s [[= <- <-] | I]; [auto | now apply c]).
Defined.

Definition law a b := forall x, U x -> smooth a x /\ eval a x = eval b x.

(** From now on, [a] is an atom. *)
Definition atom (c : context) {a} (H : law a a) : context.
Proof. apply (extend c a (a, [])). abstract (intros x Hx; repeat split; [now apply H | |]; simpl; lra). Defined.

(** From now on, [a] is replaced by [b]. *)
Definition learn (c : context) {a b} (H : law a b) : context.
Proof.
  destruct (resolve (rows c) b) as [r|] eqn:E; [apply (extend c a r) | exact c].
  abstract (intros x Hx; destruct (H x Hx) as [S V];
    apply (resolve_correct x _ (rows_true c x Hx)) in E; unfold denotes in *; rewrite V; tauto).
Defined.

End Identities.
Arguments context : clear implicits.
Arguments law : clear implicits.
