(** ** Witnesses *)

Section Witnesses.
Context {k : nat} {xi : Q} (c : context (past k xi)).
Notation U := (past k xi).

(** The value of [e] at a constant [v]. Constants are evaluated at u = 1. *)
Lemma value_at e v w : Qltb xi 1 && same c (subst e v) w = true ->
  smooth e (eval v 1) /\ eval e (eval v 1) = eval w 1.
Proof.
  intros [O%(is_past_1 k) S]%andb_prop. destruct (same_correct S 1 O) as (A%subst_smooth & _ & E).
  now rewrite subst_eval in E.
Qed.

(** A factor of [e] changes sign, so [e] has a zero. *)
Lemma has_zero e q {p a b} : on U true a (Some a) p -> on U true b (Some b) (- p) ->
  is_past k xi a && Qltb a b && same c e (p * q) = true -> exists u, U u /\ smooth e u /\ eval e u = 0.
Proof.
  intros A B [[P%is_past_R L%Qltb_R]%andb_prop S]%andb_prop.
  assert (V : forall u, Q2R a <= u -> U u) by (intro; now apply past_up).
  destruct (Ranalysis5.IVT_interv (eval (- p)) (Q2R a) (Q2R b)) as (u & [Z%V _] & E); trivial.
  - intros u [Z%V _]. apply continuity_pt_filterlim, (ex_derive_continuous (eval (- p))).
    eexists. apply D_correct, (same_correct S u Z).
  - apply Ropp_lt_gt_0_contravar, A. split; simpl; auto with real.
  - apply B. split; simpl; auto with real.
  - exists u. destruct (same_correct S u Z) as (? & _ & ->). simpl in *. intuition nra.
Qed.

Definition unbounded lo hi G := forall M, exists u, inside U lo hi u /\ M <= eval G u.

Lemma grows lo : is_past k xi lo = true -> unbounded lo onwards X.
Proof.
  intros P%is_past_R M. exists (Rmax (Q2R lo) M). pose proof (Rmax_l (Q2R lo) M).
  split; [split; [now apply (past_up _ _ P) | easy] | apply Rmax_r].
Qed.

Lemma blows_up hi : (0 <? k)%nat && Qle_bool 0 xi && is_past k xi hi = true ->
  unbounded 0 (Some hi) (/ (X ^ k - rat xi)).
Proof.
  intros [K [P H]%is_past_R]%andb_prop M. pose proof (Rabs_pos M). pose proof (Rle_abs M).
  set (d := Rmin ((Q2R hi ^ k - Q2R xi) / 2) (/ (Rabs M + 1))).
  assert (0 < d) by (apply Rmin_pos; [| apply Rinv_0_lt_compat]; lra).
  destruct (has_root k xi (Q2R xi + d) K) as (u & Q & E); [lra |]. exists u. split.
  - split; trivial. rewrite Q2R_0. split; apply Rlt_le; [apply Q | apply (pow_less k); [lra |]].
    assert (d <= (Q2R hi ^ k - Q2R xi) / 2) by apply Rmin_l. lra.
  - change (M <= / (u ^ k - Q2R xi)). replace (u ^ k - Q2R xi) with d by lra.
    apply (Rle_trans _ (/ / (Rabs M + 1))); [rewrite Rinv_inv; lra | apply Rinv_le_contravar, Rmin_r; trivial].
Qed.

Lemma slowly {lo hi G} : unbounded lo hi G -> unbounded lo hi (Ln G).
Proof.
  intros H M. destruct (H (exp M)) as (u & I & L). exists u. split; trivial.
  rewrite <- (ln_exp M). apply ln_le; [apply exp_pos | trivial].
Qed.

(** If A > G B^2 / n for an unbounded G, then A > L B^2 somewhere, whatever L is. *)
Lemma exceeds {lo hi G n A B} : unbounded lo hi G -> on U true lo hi (Num (Zpos n) * A - G * B ^ 2) ->
  forall L, exists u, U u /\ L * eval B u ^ 2 < eval A u.
Proof.
  intros H S L. destruct (H (IZR (Zpos n) * L)) as (u & I & M). exists u. split; [apply I |].
  assert (0 < IZR (Zpos n)) by now apply IZR_lt. generalize (S u I) (pow2_ge_0 (eval B u)).
  cbn [eval sign]. generalize (eval B u ^ 2). intros b ? ?. apply (Rmult_lt_reg_l (IZR (Zpos n))); nra.
Qed.

End Witnesses.

Lemma too_steep y L d : (2 * L) ^ 2 * d ^ 2 < y ^ 2 -> ~ Rabs y <= 2 * L * Rabs d.
Proof. rewrite <- (pow2_abs y), <- (pow2_abs d). pose proof (Rabs_pos y). intros A B. nra. Qed.
