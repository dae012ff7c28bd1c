(** ** Positive polynomials

    The map y -> (a + c y) / (b + d y) takes [0, infinity) onto [a/b, c/d). A polynomial is
    positive there if, after this substitution and with the denominator cleared, its constant
    term is positive and no coefficient is negative. The case c/d = 1/0 gives a half-line. *)

Record integers := {
  int : Type; into : Z -> int; out : int -> Z; plus : int -> int -> int; times : int -> int -> int;
  out_into : forall z, out (into z) = z;
  out_plus : forall a b, out (plus a b) = (out a + out b)%Z;
  out_times : forall a b, out (times a b) = (out a * out b)%Z }.

Definition binary : integers.
Proof. now apply (Build_integers Z (fun z => z) (fun z => z) Z.add Z.mul). Defined.

Section Polynomials.
Variable I : integers.

Definition value (p : list (int I)) y := fold_right (fun c v => IZR (out I c) + y * v) 0 p.
Definition scale c := map (times I (into I c)).
Fixpoint sum p q :=
  match p, q with a :: p, b :: q => plus I a b :: sum p q | [], _ => q | _, [] => p end.
Definition times_linear a c p := sum (scale a p) (into I 0 :: scale c p).

Lemma scale_value c p y : value (scale c p) y = IZR c * value p y.
Proof. induction p; simpl; rewrite ?IHp, ?out_times, ?out_into, ?mult_IZR; ring. Qed.

Lemma sum_value p y : forall q, value (sum p q) y = value p y + value q y.
Proof. induction p; intros []; simpl; rewrite ?IHp, ?out_plus, ?plus_IZR; ring. Qed.

Lemma times_linear_value a c p y : value (times_linear a c p) y = (IZR a + IZR c * y) * value p y.
Proof. unfold times_linear. rewrite sum_value. simpl. rewrite !scale_value, out_into. ring. Qed.

(** The substituted polynomial, and the power of b + d y that its next coefficient needs. *)
Fixpoint moebius a b c d (p : list Z) :=
  match p with
  | [] => ([], [into I 1])
  | z :: r => let (q, w) := moebius a b c d r in (sum (scale z w) (times_linear a c q), times_linear b d w)
  end.

Lemma moebius_value a b c d p x y (w := IZR b + IZR d * y) : IZR a + IZR c * y = x * w ->
  value (snd (moebius a b c d p)) y = w ^ length p /\
  w * value (fst (moebius a b c d p)) y = w ^ length p * eval (poly p X) x.
Proof.
  intros E. induction p as [|z r [W V]]; [simpl; rewrite out_into; lra |].
  replace (eval (poly (z :: r) X) x) with (IZR z + x * eval (poly r X) x) by (destruct z, r; simpl; ring).
  simpl. destruct moebius. simpl in *. rewrite sum_value, scale_value, !times_linear_value, E, W.
  fold w. rewrite (Rmult_assoc x), V. split; ring.
Qed.

Definition piece p (lo : Q) c d :=
  match fst (moebius (Qnum lo) (QDen lo) c d p) with
  | z :: r => (0 <? out I z)%Z && forallb (fun z => (0 <=? out I z)%Z) r
  | [] => false
  end.

Lemma piece_correct p lo c d x : piece p lo c d = true ->
  Q2R lo <= x -> 0 <= IZR d -> IZR d * x < IZR c -> 0 < eval (poly p X) x.
Proof.
  unfold piece, Q2R. set (a := Qnum lo). set (b := QDen lo). intros H L Hd C.
  assert (B : 0 < IZR b) by now apply IZR_lt. apply Rle_div_l in L; trivial.
  pose (y := (IZR b * x - IZR a) / (IZR c - IZR d * x)).
  assert (Y : 0 <= y) by (apply Rdiv_le_0_compat; lra).
  destruct (moebius_value a b c d p x y) as [_ V]; [unfold y; field; lra |].
  assert (W : 0 < IZR b + IZR d * y) by nra. pose proof (pow_lt _ (length p) W).
  destruct (fst _) as [|z r]; [easy |]. apply andb_prop in H as [Z%Z.ltb_lt%IZR_lt N].
  assert (0 <= value r y).
  { clear V. induction r; simpl in *; [lra |]. apply andb_prop in N as [?%Z.leb_le%IZR_le ?%IHr]. nra. }
  assert (0 < value (z :: r) y) by (simpl; nra). nra.
Qed.

(** The pieces run from [lo] through the cuts, until one passes [hi] or reaches infinity. *)
Fixpoint pieces p lo (cuts : list Q) hi :=
  match cuts with
  | [] => piece p lo 1 0
  | m :: r => piece p lo (Qnum m) (QDen m) &&
              if match hi with Some b => Qltb b m | None => false end then true else pieces p m r hi
  end.

Lemma by_pieces U cuts p hi : forall lo, pieces p lo cuts hi = true -> on U true lo hi (poly p X).
Proof.
  induction cuts as [|m r IH]; simpl; intros lo H x (P & L & B).
  - apply (piece_correct _ _ _ _ _ H); lra.
  - apply andb_prop in H as [H T]. assert (0 < IZR (QDen m)) by now apply IZR_lt.
    destruct (Rlt_le_dec x (Q2R m)) as [M|M].
    + apply Rlt_div_r in M; trivial. apply (piece_correct _ _ _ _ _ H); lra.
    + apply (IH m); [| easy]. destruct hi as [b|]; trivial. destruct (Qltb b m) eqn:E; trivial.
      apply Qltb_R in E. simpl in B. lra.
Qed.

End Polynomials.
