(** ** Formulas as data, and their derivatives *)

Import Bool Lia Lra QArith Qreals Ring_polynom BinList List ListNotations.
Open Scope R_scope.

Inductive fn := Sqrt | Exp | Ln | Atan | Sin | Cos.
Inductive expr :=
  | X | Pi | Num (z : Z) | Add (a b : expr) | Mul (a b : expr) | Neg (a : expr)
  | Inv (a : expr) | Pow (a : expr) (n : nat) | App (g : fn) (a : expr).

Declare Scope expr_scope.
Delimit Scope expr_scope with E.
Bind Scope expr_scope with expr.
Definition as_Z e := match e with Num z => Some z | _ => None end.
Definition of_Z := Num.
Number Notation expr of_Z as_Z : expr_scope.
Notation "a + b" := (Add a b) : expr_scope.
Notation "a - b" := (Add a (Neg b)) : expr_scope.
Notation "a * b" := (Mul a b) : expr_scope.
Notation "a / b" := (Mul a (Inv b)) : expr_scope.
Notation "- a" := (Neg a) : expr_scope.
Notation "/ a" := (Inv a) : expr_scope.
Notation "a ^ n" := (Pow a n) : expr_scope.
Coercion App : fn >-> Funclass.

Definition rat (q : Q) : expr := Num (Qnum q) / Num (QDen q).

(** The polynomial in [x] with the coefficients [p], the constant term first. *)
Fixpoint poly (p : list Z) (x : expr) : expr :=
  match p with
  | [] => 0
  | [c] => Num c
  | 0%Z :: r => x * poly r x
  | c :: r => Num c + x * poly r x
  end.

Definition call g :=
  match g with Sqrt => sqrt | Exp => exp | Ln => ln | Atan => atan | Sin => sin | Cos => cos end.

Fixpoint eval e (x : R) : R :=
  match e with
  | X => x | Pi => PI | Num z => IZR z
  | Add a b => eval a x + eval b x | Mul a b => eval a x * eval b x
  | Neg a => - eval a x | Inv a => / eval a x | Pow a n => eval a x ^ n
  | App g a => call g (eval a x)
  end.

Definition partial g := match g with Sqrt | Ln => true | _ => false end.

(** Each operation of [e] is applied where it is defined and differentiable. *)
Fixpoint smooth e x : Prop :=
  match e with
  | X | Pi | Num _ => True
  | Add a b | Mul a b => smooth a x /\ smooth b x
  | Neg a | Pow a _ => smooth a x
  | Inv a => smooth a x /\ eval a x <> 0
  | App g a => smooth a x /\ if partial g then 0 < eval a x else True
  end.

Fixpoint D e : expr :=
  match e with
  | X => 1 | Pi | Num _ => 0
  | Add a b => D a + D b | Mul a b => D a * b + a * D b | Neg a => - D a
  | Inv a => - D a * (/ a) ^ 2
  | Pow a n => Num (Z.of_nat n) * D a * a ^ pred n
  | App g a => D a * match g with
      | Sqrt => / 2 / Sqrt a | Exp => Exp a | Ln => / a
      | Atan => / (1 + a ^ 2) | Sin => Cos a | Cos => - Sin a
      end
  end.

Lemma D_correct e x : smooth e x -> is_derive (eval e) x (eval (D e) x).
Proof.
  induction e as [| | |a A b B|a A b B|a A|a A|a A n|g a A]; simpl; intros H.
  1-3: auto_derive; [trivial | ring].
  - apply (is_derive_plus (eval a) (eval b)); tauto.
  - apply (is_derive_mult (eval a) (eval b)); [tauto | tauto | apply Rmult_comm].
  - apply (is_derive_opp (eval a)); tauto.
  - evar_last; [apply (is_derive_inv (eval a)); [apply A |]; tauto | field; tauto].
  - rewrite <- INR_IZR_INZ. apply (is_derive_pow (eval a)); tauto.
  - apply (is_derive_comp (call g) (eval a)); [| tauto]. destruct H as [_ H].
    destruct g; simpl in *; auto_derive; trivial; try ring; field; try nra.
    apply Rgt_not_eq, sqrt_lt_R0, H.
Qed.

Lemma D_smooth e x : smooth e x -> smooth (D e) x.
Proof.
  induction e as [| | | | | | | |g a A]; simpl; try tauto.
  pose proof (sqrt_lt_R0 (eval a x)). destruct g; simpl; intuition nra.
Qed.

Fixpoint subst e (v : expr) : expr :=
  match e with
  | X => v | Pi | Num _ => e
  | Add a b => subst a v + subst b v | Mul a b => subst a v * subst b v
  | Neg a => - subst a v | Inv a => / subst a v | Pow a n => subst a v ^ n
  | App g a => g (subst a v)
  end.

Lemma subst_eval e v x : eval (subst e v) x = eval e (eval v x).
Proof. induction e; simpl; congruence. Qed.

Lemma subst_smooth e v x : smooth (subst e v) x -> smooth e (eval v x).
Proof. induction e; simpl; rewrite ?subst_eval; tauto. Qed.

Scheme Equality for fn.
Fixpoint eqb a b : bool :=
  match a, b with
  | X, X | Pi, Pi => true
  | Num y, Num z => Z.eqb y z
  | Add a c, Add b d | Mul a c, Mul b d => if eqb a b then eqb c d else false
  | Neg a, Neg b | Inv a, Inv b => eqb a b
  | Pow a m, Pow b n => if Nat.eqb m n then eqb a b else false
  | App g a, App h b => if fn_beq g h then eqb a b else false
  | _, _ => false
  end.

Lemma eqb_eq a : forall b, eqb a b = true -> a = b.
Proof.
  induction a; intros [] H; try discriminate; simpl in H; try apply andb_prop in H as [H ?];
    f_equal; auto using internal_fn_dec_bl; now (apply Z.eqb_eq || apply Nat.eqb_eq).
Qed.

(** Unfolds [eval] down to the operations on real numbers. *)
Ltac reals := cbv -[Rplus Rmult Ropp Rinv pow IZR PI sqrt exp ln atan sin cos Rlt Rle not].
Ltac identical := reals; lazymatch goal with |- ?a = ?a => reflexivity end.

(** A proof of [test = true], which the kernel checks by running the test. *)
Notation computed := (ltac:(vm_cast_no_check (eq_refl true))) (only parsing).
