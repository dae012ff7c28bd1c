(** ** Signs on an interval *)

Definition sign (strict : bool) x := if strict then 0 < x else 0 <= x.
Definition below x (hi : option Q) := match hi with Some b => x <= Q2R b | None => True end.
Definition inside (U : R -> Prop) lo hi x := U x /\ Q2R lo <= x /\ below x hi.

(** [e] is positive, or nonnegative, at the points of [U] from [lo] to [hi]. [None] is infinity. *)
Definition on U strict (lo : Q) hi (e : expr) := forall x, inside U lo hi x -> sign strict (eval e x).
Notation upto b := (Some b%Q).
Notation onwards := (@None Q).

Lemma Qleb_R {a b} : Qle_bool a b = true -> Q2R a <= Q2R b.
Proof. intros H. now apply Qle_Rle, Qle_bool_iff. Qed.

Definition Qltb a b := negb (Qle_bool b a).
Lemma Qltb_R {a b} : Qltb a b = true -> Q2R a < Q2R b.
Proof. intros H. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. unfold Qltb in H. now destruct Qle_bool. Qed.

Lemma Q2R_0 : Q2R 0 = 0. Proof. unfold Q2R; simpl; lra. Qed.
Lemma Q2R_1 : Q2R 1 = 1. Proof. unfold Q2R; simpl; lra. Qed.

Fixpoint Qpow q n : Q := match n with O => 1 | S m => q * Qpow q m end.
Lemma Q2R_pow q n : Q2R (Qpow q n) = Q2R q ^ n.
Proof. induction n; simpl; [apply Q2R_1 | now rewrite Q2R_mult, IHn]. Qed.

Lemma pow_less n {x y} : 0 <= y -> x ^ n < y ^ n -> x < y.
Proof. intros Y H. apply Rnot_le_lt. intros L. pose proof (pow_incr y x n (conj Y L)). lra. Qed.

Ltac split_tests := repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.

Section Signs.
Variables (k : nat) (xi : Q).

(** The proof's variable is u, where t = u^k. *)
Definition past u := 0 < u /\ Q2R xi < u ^ k.
Definition is_past q := Qltb 0 q && Qltb xi (Qpow q k).
Notation on := (on past).

Lemma is_past_R {q} : is_past q = true -> past (Q2R q).
Proof. intros [A%Qltb_R B%Qltb_R]%andb_prop. now rewrite Q2R_0, Q2R_pow in *. Qed.

Lemma past_up {x y} : past x -> x <= y -> past y.
Proof. intros [] ?. pose proof (pow_incr x y k). split; lra. Qed.

Lemma everywhere {s e} : on s 0 None e -> forall x, past x -> sign s (eval e x).
Proof. intros H x P. apply H. split; [| rewrite Q2R_0; destruct P; simpl]; auto with real. Qed.

Record fact := use { strict : bool; low : Q; high : option Q; term : expr; proof : on strict low high term }.

Definition covers lo hi (F : fact) :=
  Qle_bool (low F) lo &&
  match hi, high F with _, None => true | Some a, Some b => Qle_bool a b | _, _ => false end.

(** The sign of a sum or product of terms whose signs are known: [Some true] if it is positive. *)
Fixpoint signed (facts : list fact) e : option bool :=
  match find (fun F => eqb (term F) e) facts, e with
  | Some F, _ => Some (strict F)
  | _, X | _, Num (Zpos _) | _, App Exp _ => Some true
  | _, Num Z0 => Some false
  | _, Add a b => both orb (signed facts a) (signed facts b)
  | _, Mul a b => both andb (signed facts a) (signed facts b)
  | _, Pow a n => match signed facts a with None => if Nat.even n then Some false else None | s => s end
  | _, Inv a | _, App Sqrt a => match signed facts a with Some true => Some true | _ => None end
  | _, _ => None
  end.

Lemma signed_correct x facts : 0 < x -> (forall F, In F facts -> sign (strict F) (eval (term F) x)) ->
  forall e s, signed facts e = Some s -> sign s (eval e x).
Proof.
  intros P HF. induction e as [| |z|a A b B|a A b B| |a A|a A n|g a A]; intros s; simpl signed;
    (destruct find as [F|] eqn:E; [apply find_some in E as [I <-%eqb_eq]; intros [= <-]; auto | clear E]);
    try easy.
  - now intros [= <-].
  - destruct z; intros [= <-]; simpl; [lra | now apply IZR_lt].
  - destruct (signed facts a) as [[]|], (signed facts b) as [[]|]; intros [= <-];
      generalize (A _ eq_refl) (B _ eq_refl); simpl; lra.
  - destruct (signed facts a) as [[]|], (signed facts b) as [[]|]; intros [= <-];
      generalize (A _ eq_refl) (B _ eq_refl); simpl; nra.
  - destruct (signed facts a) as [[]|]; intros [= <-]. apply Rinv_0_lt_compat, (A true eq_refl).
  - destruct (signed facts a) as [[]|].
    + intros [= <-]. apply pow_lt, (A true eq_refl).
    + intros [= <-]. apply pow_le, (A false eq_refl).
    + destruct (Nat.even n) eqn:E; intros [= <-]. apply Nat.even_spec in E as [m ->].
      unfold sign. cbn [eval]. rewrite pow_mult. apply pow_le, pow2_ge_0.
  - destruct g; try easy; [| intros [= <-]; apply exp_pos].
    destruct (signed facts a) as [[]|]; intros [= <-]. apply sqrt_lt_R0, (A true eq_refl).
Qed.

Lemma covered {lo hi F} x : covers lo hi F = true -> inside past lo hi x -> sign (strict F) (eval (term F) x).
Proof.
  intros [I%Qleb_R J]%andb_prop (P & L & B). apply (proof F).
  split; [trivial | split; [lra |]]. destruct hi, (high F); try easy. apply Qleb_R in J. simpl in *. lra.
Qed.

Lemma inverse_denotes x p : smooth p x -> 0 < eval p x -> denotes x (/ p) (1%E, [p]).
Proof. repeat split; simpl; trivial; try field; lra. Qed.

(** On an interval, one may also divide by what the facts show to be positive there. *)
Definition local (c : context past) lo hi (facts : list fact) : context (inside past lo hi).
Proof.
  induction facts as [|F _ d]; [exists (rows c); abstract (intros x I; apply c, I) |].
  destruct (strict F && covers lo hi F && same c (term F) (term F)) eqn:E; [| exact d].
  apply (extend d (/ term F) (1%E, [term F])).
  abstract (intros x I; apply andb_prop in E as [[S C]%andb_prop E]; apply (covered x) in C; trivial;
    rewrite S in C; apply inverse_denotes; [apply (same_correct E), I | exact C]).
Defined.

(** [e] equals [form], whose sign is evident from the facts. *)
Lemma by_form (c : context past) (form : expr) facts s lo hi e :
  (if same c e form then true else same (local c lo hi facts) e form) && forallb (covers lo hi) facts &&
  match signed facts form with Some r => implb s r | None => false end = true -> on s lo hi e.
Proof.
  intros [[S C]%andb_prop H]%andb_prop x I. replace (eval e x) with (eval form x).
  - destruct signed as [r|] eqn:E; [| easy]. apply (signed_correct x) in E; [| apply I |].
    + destruct s, r; simpl in *; easy || lra.
    + intros F J. now apply (covered x (proj1 (forallb_forall _ _) C F J)).
  - symmetry. destruct (same c e form) eqn:E; [apply (same_correct E), I | apply (same_correct S), I].
Qed.

Lemma by_cases {r s lo m hi e} : on r lo (Some m) e -> on s m hi e -> on (r && s) lo hi e.
Proof.
  intros A B x (P & L & H). destruct (Rle_dec x (Q2R m)) as [M | M%Rnot_le_lt%Rlt_le];
    [generalize (A x (conj P (conj L M))) | generalize (B x (conj P (conj M H)))]; destruct r, s; simpl; lra.
Qed.

Lemma by_cancelling {s lo hi a b} : on s lo hi (a * b) -> on true lo hi b -> on s lo hi a.
Proof. intros A B x I. generalize (A x I) (B x I). destruct s; simpl; nra. Qed.

Lemma from_low lo hi : on false lo hi (X - rat lo).
Proof. intros x (_ & L & _). unfold Q2R in L. simpl. lra. Qed.

Lemma from_high lo hi : on false lo (Some hi) (rat hi - X).
Proof. intros x (_ & _ & H). unfold below, Q2R in H. simpl. lra. Qed.

Lemma from_xi d m c : (d * m =? k)%nat && Qle_bool (Qpow c m) xi = true -> on true 0 None (X ^ d - rat c).
Proof.
  intros [E%Nat.eqb_eq L%Qleb_R]%andb_prop x ([P H] & _). apply Rlt_Rminus, (pow_less m); simpl.
  - apply pow_le. lra.
  - rewrite <- pow_mult, E. rewrite Q2R_pow in L. unfold Q2R in *. lra.
Qed.

(** No point below [a] is past xi. *)
Lemma from_start {s a hi e} : on s a hi e -> Qle_bool (Qpow a k) xi = true -> on s 0 hi e.
Proof.
  intros A L%Qleb_R x (P & _ & H). apply A. repeat split; try apply P; trivial.
  rewrite Q2R_pow in L. destruct P. apply Rlt_le, (pow_less k); lra.
Qed.

(** ln a has the sign of a - 1, and atan a that of a. *)
Lemma sign_ln {lo hi z a} : on true 0 None a -> on true lo hi (Num z * (a - 1)) -> on true lo hi (Num z * Ln a).
Proof.
  intros A B x I. generalize (everywhere A x (proj1 I)) (B x I). simpl. intros P H. pose proof ln_1.
  destruct (Rtotal_order (eval a x) 1) as [L | [L | L]]; [| nra |];
    [pose proof (ln_increasing _ _ P L) | pose proof (ln_increasing _ _ Rlt_0_1 L)]; nra.
Qed.

Lemma sign_atan {lo hi z a} : on true lo hi (Num z * a) -> on true lo hi (Num z * Atan a).
Proof.
  intros B x I. generalize (B x I). simpl. intros H. pose proof atan_0.
  destruct (Rtotal_order (eval a x) 0) as [L | [L | L]]; [| nra |]; pose proof (atan_increasing _ _ L); nra.
Qed.

Lemma wave lo hi g a : match g with Sin | Cos => true | _ => false end = true ->
  forall x, inside past lo hi x -> -1 / 1 <= eval (App g a) x <= 1 / 1.
Proof.
  intros H x _. generalize (SIN_bound (eval a x)) (COS_bound (eval a x)). destruct g; try easy; simpl; lra.
Qed.

Lemma at_point (c : context past) a e : same c (subst e (rat a)) 0 = true -> on false a (Some a) e.
Proof.
  intros S x (P & L & H). destruct (same_correct S x P) as (_ & _ & E). rewrite subst_eval in E.
  replace x with (Q2R a) by (simpl in H; lra). right. symmetry. exact E.
Qed.

Lemma mean_value {lo hi} {c : context (inside past lo hi)} {e d x y} : same c e e && same c (D e) d = true ->
  inside past lo hi x -> below y hi -> x <= y ->
  exists z, inside past lo hi z /\ eval e y - eval e x = eval d z * (y - x).
Proof.
  intros [S E]%andb_prop (P & A & _) B L.
  assert (I : forall z, x <= z <= y -> inside past lo hi z).
  { intros z Z. split; [now apply (past_up P) | destruct hi; simpl in *; lra]. }
  assert (H : forall z, x <= z <= y -> is_derive (eval e) z (eval d z)).
  { intros z Z%I. destruct (same_correct E z Z) as (_ & _ & <-). apply D_correct, (same_correct S z Z). }
  generalize (MVT_gen (eval e) x y (eval d)). rewrite Rmin_left, Rmax_right by trivial.
  intros (z & Z & M); [intros z Z; apply H; lra | | exists z; auto].
  intros z Z. apply continuity_pt_filterlim, (ex_derive_continuous (eval e)). eexists. now apply H.
Qed.

Lemma by_rising (c : context past) facts {s lo hi e d} (l := local c lo hi facts) :
  on s lo (Some lo) e -> on false lo hi d -> is_past lo && (same l e e && same l (D e) d) = true -> on s lo hi e.
Proof.
  intros A B [P%is_past_R S]%andb_prop x (_ & L & H).
  destruct (mean_value (x := Q2R lo) (y := x) S) as (z & Z%B & E); trivial.
  - split; trivial. destruct hi; simpl in *; lra.
  - assert (sign s (eval e (Q2R lo))) by (apply A; split; simpl; auto with real). destruct s; simpl in *; nra.
Qed.

Lemma by_falling (c : context past) facts {s lo hi e d} (l := local c lo (Some hi) facts) :
  on s hi (Some hi) e -> on false lo (Some hi) d -> same l e e && same l (D e) (- d) = true -> on s lo (Some hi) e.
Proof.
  intros A B S x I. destruct (mean_value S I (Rle_refl _)) as (z & Z%B & E); [apply I |]. destruct I as (P & L & H).
  assert (sign s (eval e (Q2R hi))) by (apply A; split; [now apply (past_up P) | simpl; lra]).
  destruct s; simpl in *; nra.
Qed.

Lemma between {lo hi} e a b : on false lo hi (e - rat a) -> on false lo hi (rat b - e) ->
  forall x, inside past lo hi x -> Q2R a <= eval e x <= Q2R b.
Proof. intros A B x I. generalize (A x I) (B x I). unfold Q2R. simpl. lra. Qed.

(** *** How quotients and functions enter a context *)

Definition divisor (c : context past) {p} (H : on true 0 None p) (S : same c p p = true) : context past.
Proof.
  apply (extend c (/ p) (1%E, [p])).
  abstract (intros x P; apply inverse_denotes; [apply (same_correct S x P) | exact (everywhere H x P)]).
Defined.

Variable c : context past.
Notation law := (law past).
Ltac identities x P :=
  intros x P; split_tests;
  repeat match goal with
  | H : same _ _ _ = true |- _ => destruct (same_correct H x P) as (? & ? & ?); clear H
  | H : on _ _ _ _ |- _ => generalize (everywhere H x P); clear H; intro
  end; cbn [eval smooth call partial sign] in *.

Lemma law_inverse a b : same c (a * b) 1 = true -> law (/ a) b.
Proof.
  intro. identities x P. assert (eval a x <> 0) by nra. split; [tauto |].
  apply (Rmult_eq_reg_l (eval a x)); trivial. rewrite Rinv_r; lra.
Qed.

Lemma law_total (g : fn) a : negb (partial g) && same c a a = true -> law (g a) (g a).
Proof. intro. identities x P. now destruct (partial g). Qed.

Lemma law_partial (g : fn) {a} : on true 0 None a -> same c a a = true -> law (g a) (g a).
Proof. intros ? ?. identities x P. now destruct (partial g). Qed.

Lemma law_argument (g : fn) a b : same c a b && same c (g b) (g b) = true -> law (g a) (g b).
Proof. intro. identities x P. replace (eval a x) with (eval b x). tauto. Qed.

Lemma law_zero (g : fn) a : same c a 0 && negb (partial g) = true ->
  law (g a) match g with Exp | Cos => 1 | _ => 0 end.
Proof.
  intro. identities x P. replace (eval a x) with 0.
  destruct g; try easy; simpl; auto using exp_0, atan_0, sin_0, cos_0.
Qed.

Lemma law_parity (g : fn) a b : same c a (- b) && match g with Atan | Sin | Cos => true | _ => false end = true ->
  law (g a) (Num (if fn_beq g Cos then 1 else -1) * g b).
Proof.
  intro. identities x P. replace (eval a x) with (- eval b x).
  destruct g; try easy; simpl; rewrite ?atan_opp, ?sin_neg, ?cos_neg; intuition lra.
Qed.

Lemma law_sqrt a {r} : on true 0 None r -> same c a (r ^ 2) = true -> law (Sqrt a) r.
Proof. intros ? ?. identities x P. repeat split; [trivial | nra | apply sqrt_lem_1; nra]. Qed.

Lemma law_ln a b : same c a (Exp b) = true -> law (Ln a) b.
Proof. intro. identities x P. replace (eval a x) with (exp (eval b x)). auto using exp_pos, ln_exp. Qed.

Lemma law_exp_sum a b d : same c a (b + d) = true -> law (Exp a) (Exp b * Exp d).
Proof. intro. identities x P. rewrite <- exp_plus. split; [tauto | congruence]. Qed.

Lemma law_exp_minus a b : same c a (- b) = true -> law (Exp a) (/ Exp b).
Proof. intro. identities x P. rewrite <- exp_Ropp. split; [tauto | congruence]. Qed.

Lemma exp_times n x : exp (IZR (Z.of_nat n) * x) = exp x ^ n.
Proof. rewrite <- INR_IZR_INZ, <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

Lemma law_exp_times a n b : same c a (Num (Z.of_nat n) * b) = true -> law (Exp a) (Exp b ^ n).
Proof. intro. identities x P. rewrite <- exp_times. split; [tauto | congruence]. Qed.

(** exp (p/q ln b) = r^p, where r is the q-th root of b. *)
Lemma law_power a p q b {r} : on true 0 None r ->
  same c (Num (Z.of_nat q) * a) (Num (Z.of_nat p) * Ln b) && same c b (r ^ q) && (0 <? q)%nat = true ->
  law (Exp a) (r ^ p).
Proof.
  intros ? [? Q%Nat.ltb_lt%lt_0_INR]%andb_prop. identities x P. split; [tauto |].
  replace (eval b x) with (eval r x ^ q) in *. rewrite ln_pow, <- ?INR_IZR_INZ in * by trivial.
  rewrite <- Rpower_pow by trivial. unfold Rpower. f_equal. apply (Rmult_eq_reg_l (INR q)); lra.
Qed.

Lemma law_square b : same c (Sqrt b) (Sqrt b) = true -> law (Sqrt b ^ 2) b.
Proof. intro. identities x P. split; [trivial | apply pow2_sqrt; intuition lra]. Qed.

Lemma law_root q b (w := App Exp (Ln b / Num (Z.of_nat q))) : same c w w = true -> law (w ^ q) b.
Proof.
  subst w. intro. identities x P. split; trivial. rewrite <- exp_times.
  rewrite <- (exp_ln (eval b x)) at 2 by tauto. f_equal. field. tauto.
Qed.

End Signs.

Arguments use {k xi strict low high term}.
Arguments everywhere {k xi s e}.
Arguments by_form {k xi} c form facts {s lo hi e}.
Arguments by_cases {k xi r s lo m hi e}.
Arguments by_cancelling {k xi s lo hi a b}.
Arguments by_rising {k xi} c facts {s lo hi e d}.
Arguments by_falling {k xi} c facts {s lo hi e d}.
Arguments from_start {k xi s a hi e}.
Arguments at_point {k xi} c {a e}.
Arguments sign_ln {k xi lo hi z a}.
Arguments sign_atan {k xi lo hi z a}.
Arguments between {k xi lo hi e} a b.
Arguments divisor {k xi} c {p}.
Arguments law_inverse {k xi}.
Arguments law_total {k xi}.
Arguments law_partial {k xi} c g {a}.
Arguments law_argument {k xi}.
Arguments law_zero {k xi}.
Arguments law_sqrt {k xi} c a {r}.
Arguments law_parity {k xi}.
Arguments law_ln {k xi}.
Arguments law_exp_sum {k xi}.
Arguments law_exp_minus {k xi}.
Arguments law_exp_times {k xi}.
Arguments law_power {k xi} c a p q b {r}.
Arguments law_square {k xi}.
Arguments law_root {k xi}.

(** Reduces a sign on a bounded interval to a goal for the tactic [interval]. *)
Ltac bounded u :=
  let L := fresh in let H := fresh in
  intros u (_ & L & H); generalize (conj L H); clear L H; reals; intro.
