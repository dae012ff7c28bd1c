(** ** From signs to Definition 3.1 *)

Lemma C1_above (g : R -> R) e a : (forall x, g x = eval e x) -> (forall x, a < x -> smooth e x) ->
  forall x, a < x -> ex_derive g x /\ continuous (Derive g) x.
Proof.
  intros G S. assert (H : forall x, a < x -> is_derive g x (eval (D e) x)).
  { intros x A. apply (is_derive_ext (eval e)); auto using D_correct. }
  intros x A. split; [eexists; auto |]. apply (continuous_ext_loc _ (eval (D e))).
  - apply (locally_interval _ x a p_infty); try easy. intros y Y _. symmetry. now apply is_derive_unique, H.
  - apply (ex_derive_continuous (eval (D e))). eexists. auto using D_correct, D_smooth.
Qed.

Lemma Derive_eval (g : R -> R) e x : (forall x, g x = eval e x) -> smooth e x -> Derive g x = eval (D e) x.
Proof. intros G S. rewrite (Derive_ext _ _ _ G). now apply is_derive_unique, D_correct. Qed.

Lemma has_root k xi t : (0 <? k)%nat && Qle_bool 0 xi = true -> Q2R xi < t -> exists u, past k xi u /\ t = u ^ k.
Proof.
  intros [K%Nat.ltb_lt%lt_0_INR Z%Qleb_R]%andb_prop T. rewrite Q2R_0 in Z. exists (exp (ln t / INR k)).
  assert (E : exp (ln t / INR k) ^ k = t).
  { rewrite <- exp_times, <- INR_IZR_INZ. rewrite <- (exp_ln t) at 2 by lra. f_equal. field. lra. }
  unfold past. rewrite E. auto using exp_pos.
Qed.

Lemma has_square_root k xi x : (0 <? k)%nat && Qle_bool 0 xi = true -> Q2R xi ^ 2 < x ->
  exists u, past k xi u /\ x = (u ^ k) ^ 2.
Proof.
  intros K H. assert (E : sqrt x ^ 2 = x) by (apply pow2_sqrt; nra).
  destruct (has_root k xi (sqrt x) K) as (u & P & Q); [apply (pow_less 2); [apply sqrt_pos | lra] |].
  exists u. now rewrite <- Q.
Qed.

(** The side of 1 on which u lies is that of t. *)
Lemma side k xi u : past k xi u ->
  inside (past k xi) 0 (upto 1) u /\ u ^ k <= 1 \/ inside (past k xi) 1 onwards u /\ 1 <= u ^ k.
Proof.
  intros P. pose proof (proj1 P). unfold inside, below. rewrite Q2R_0, Q2R_1.
  destruct (Rle_lt_dec u 1); [left | right]; (split; [intuition lra |]); rewrite <- (pow1 k); apply pow_incr; lra.
Qed.

(** Four signs give (AETa) and (AETb). The bound f >= 2(1 - t) is the right side of (AETb), and
    with L1 >= 1/2 it is also the lower half of (AETa). *)
Lemma conditions k xi F L1 L2 (T := (X ^ k)%E) (U := past k xi) :
  on U false 0 (upto 1) (2 * rat L1 * (1 - T ^ 2) - F) ->
  on U false 1 onwards (- F) ->
  on U false 0 onwards (F - 2 * (1 - T)) ->
  on U false 0 onwards (rat L2 * F ^ 2 / 4 + (1 - T ^ 2 - T * F)) ->
  Qle_bool (1 # 2) L1 = true ->
  forall u, U u -> let t := u ^ k in let y := eval F u in
    Rabs y <= 2 * Q2R L1 * Rabs (1 - t ^ 2) /\
    (forall L, Q2R L2 <= L -> - L * y ^ 2 / 4 <= 1 - t ^ 2 - t * y <= y ^ 2 / 4) /\
    (t <> 1 -> 0 < (1 - t) * y).
Proof.
  intros A S B C L%Qleb_R u P t y. generalize (everywhere B u P) (everywhere C u P). simpl. fold t y.
  assert (0 < t) by apply pow_lt, P. unfold Q2R in *. simpl in L. intros B' C'.
  set (l := IZR (Qnum L1) * _) in *.
  destruct (side k xi u P) as [[I O] | [I O]]; [generalize (A u I) | generalize (S u I)];
    simpl; fold t y l; fold t in O; intros E; (split; [| split; [intros M HM; split; nra | intros N]]).
  - rewrite !Rabs_pos_eq; nra.
  - assert (t < 1) by lra. nra.
  - assert (0 <= ((l - / 2) * (1 + t) + (t - 1) / 2) * (t - 1)) by (apply Rmult_le_pos; nra).
    rewrite !Rabs_left1; nra.
  - assert (1 < t) by lra. assert (y <> 0) by (intros Y; rewrite Y in C'; nra). nra.
Qed.

Definition at_square k e := subst e ((X ^ k) ^ 2).

Lemma is_past_1 k xi : Qltb xi 1 = true -> past k xi 1.
Proof. intros H%Qltb_R. rewrite Q2R_1 in H. split; rewrite ?pow1; lra. Qed.

(** [closed] is phi(t^2), [slope] is phi'(t^2), and [F] is f(t). *)
Lemma closed_form {k xi} (c : context (past k xi)) (phi : R -> R) e closed slope F :
  (forall x, phi x = eval e x) ->
  Qltb xi 1 && same c (at_square k e) closed && same c (at_square k (D e)) slope &&
  same c ((subst closed 1 - closed) / (X ^ k * slope)) F = true ->
  forall u, past k xi u -> let t := u ^ k in
    smooth e (t ^ 2) /\ Derive phi (t ^ 2) = eval slope u /\
    (phi 1 - phi (t ^ 2)) / (t * Derive phi (t ^ 2)) = eval F u.
Proof.
  intros G [[[O%(is_past_1 k) C]%andb_prop P']%andb_prop E]%andb_prop u P t. subst t.
  destruct (same_correct C u P) as (S%subst_smooth & _ & V), (same_correct C 1 O) as (_ & _ & W).
  destruct (same_correct E u P) as (_ & _ & <-), (same_correct P' u P) as (_ & _ & Q).
  unfold at_square in *. cbn [eval] in *. rewrite !subst_eval in *. cbn [eval] in *. rewrite !pow1 in W.
  now rewrite (Derive_eval _ _ _ G S), !G, V, W, Q.
Qed.

(** For a kernel, [F] is -psi'(t). *)
Lemma closed_kernel {k xi} (c : context (past k xi)) (psi : R -> R) e F : (forall x, psi x = eval e x) ->
  same c (subst e (X ^ k)) (subst e (X ^ k)) && same c (- subst (D e) (X ^ k)) F = true ->
  forall u, past k xi u -> smooth e (u ^ k) /\ - Derive psi (u ^ k) = eval F u.
Proof.
  intros G [C E]%andb_prop u P. destruct (same_correct C u P) as (S%subst_smooth & _).
  destruct (same_correct E u P) as (_ & _ & <-). cbn [eval] in *. now rewrite subst_eval, (Derive_eval _ _ _ G S).
Qed.

Lemma smooth_derivable (g : R -> R) e x : (forall x, g x = eval e x) -> smooth e x -> ex_derive g x.
Proof. intros G S. eexists. apply (is_derive_ext (eval e)); [auto | now apply D_correct]. Qed.

(** Proves [smooth e x -> defined x], where the second lists the same conditions or weaker ones. *)
Ltac listed :=
  let H := fresh in
  reals; intros H; decompose [and] H; repeat apply conj; (assumption || apply Rlt_le; assumption).

(** Compares rational numbers. *)
Ltac rational := cbv [Q2R Qnum Qden]; lra.
