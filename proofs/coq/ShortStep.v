(* Lemma E and the theorem of ../short-step.md, in the notation of that page, for every rank.

   On a general cone the Jordan algebra enters through the representation (2), which that page
   proves. On the orthant the whole step is proved here, from the P*(kappa) inequality. *)

From Coq Require Import Reals Ranalysis5 Lra Psatz List.
From Aetcheck Require Import Decay Tuned.
Open Scope R_scope.

(** * Sums *)

Lemma sum_ext {T} (p q : T -> R) l : (forall i, In i l -> p i = q i) -> sum p l = sum q l.
Proof. intros H. apply Rle_antisym; apply sum_le; intros i Hi; rewrite (H i Hi); lra. Qed.

Lemma sum_const {T} c (l : list T) : sum (fun _ => c) l = INR (length l) * c.
Proof. induction l as [| i l IH]; [| cbn [length]; rewrite S_INR]; simpl; [| rewrite IH]; ring. Qed.

Lemma sum_plus {T} (p q : T -> R) l : sum (fun i => p i + q i) l = sum p l + sum q l.
Proof. induction l as [| i l IH]; simpl; [| rewrite IH]; ring. Qed.

Lemma sum_nonneg {T} (p : T -> R) l : (forall i, In i l -> 0 <= p i) -> 0 <= sum p l.
Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

Lemma sum_swap {T U} (p : T -> U -> R) k l :
  sum (fun j => sum (p j) l) k = sum (fun i => sum (fun j => p j i) k) l.
Proof. induction k as [| j k IH]; simpl; [rewrite sum_const | rewrite sum_plus, IH]; ring. Qed.

(** * Convex functions *)

Definition convex (F : R -> R) lo hi :=
  forall x y c, lo <= x <= hi -> lo <= y <= hi -> 0 <= c <= 1 ->
                F (c * x + (1 - c) * y) <= c * F x + (1 - c) * F y.

Lemma below_chord F lo hi x y z :
  convex F lo hi -> lo <= x -> x <= y <= z -> z <= hi -> (z - x) * F y <= (z - y) * F x + (y - x) * F z.
Proof.
  intros HF Hx Hy Hz. destruct (Req_dec x z) as [<- | Hne]; [replace y with x by lra; lra |].
  set (c := (z - y) / (z - x)). assert (Hc : c * (z - x) = z - y) by (unfold c; field; lra).
  assert (H : F (c * x + (1 - c) * z) <= c * F x + (1 - c) * F z) by (apply HF; nra).
  replace (c * x + (1 - c) * z) with y in H by lra.
  replace (y - x) with (z - x - (z - y)) by ring. rewrite <- Hc. nra.
Qed.

(* For weights of any total. [c] is the weighted mean. *)
Lemma weighted_mean {T} F lo hi (w x : T -> R) l :
  convex F lo hi -> lo <= hi -> (forall i, In i l -> 0 <= w i /\ lo <= x i <= hi) ->
  exists c, lo <= c <= hi /\ sum w l * c = sum (fun i => w i * x i) l /\
            sum w l * F c <= sum (fun i => w i * F (x i)) l.
Proof.
  intros HF Hlo. induction l as [| i l IH]; simpl; intros H; [exists lo; lra |].
  destruct IH as (c & Hc & <- & HFc); [auto |]. destruct (H i) as [Hw Hx]; [auto |].
  assert (HW : 0 <= sum w l) by (apply sum_nonneg; intros; apply H; auto).
  destruct Hw as [Hw | <-]; [| exists c; lra].
  set (W := w i + sum w l). set (k := w i / W). assert (0 < W) by (unfold W; lra).
  assert (E1 : w i = W * k) by (unfold k; field; lra).
  assert (E2 : sum w l = W * (1 - k)) by (unfold W in *; lra).
  assert (Hk : 0 <= k <= 1) by nra. specialize (HF _ _ _ Hx Hc Hk).
  exists (k * x i + (1 - k) * c). clearbody k W. rewrite E1, E2 in *. repeat split; nra.
Qed.

Lemma jensen {T} F lo hi (w x : T -> R) l :
  convex F lo hi -> (forall i, In i l -> 0 <= w i /\ lo <= x i <= hi) -> sum w l = 1 ->
  let mean := sum (fun i => w i * x i) l in
  lo <= mean <= hi /\ F mean <= sum (fun i => w i * F (x i)) l.
Proof.
  intros HF H Hw.
  assert (Hlo : lo <= hi) by (destruct l as [| i l]; simpl in *; [| destruct (H i); auto]; lra).
  destruct (weighted_mean F lo hi w x l HF Hlo H) as (c & Hc & <- & HFc).
  rewrite Hw, !Rmult_1_l in *. auto.
Qed.

(* At Z = 0 also z = 0, and the three terms are 0. *)
Theorem inequality_3 F m M Z x z :
  convex F (m - Z) M -> m <= x <= M -> 0 <= z <= Z ->
  F (x - z) - F x <= F (m - z) - F m <= z / Z * (F (m - Z) - F m).
Proof.
  intros HF Hx [[Hz | <-] HZ]; [| rewrite !Rminus_0_r; lra]. split.
  - pose proof (below_chord F _ _ (m - z) m x HF) as H1.
    pose proof (below_chord F _ _ (m - z) (x - z) x HF) as H2.
    apply (Rmult_le_reg_l (x - (m - z))); lra.
  - pose proof (below_chord F _ _ (m - Z) (m - z) m HF) as H.
    apply (Rmult_le_reg_l Z); [lra |]. replace (Z * (z / Z * _)) with (z * (F (m - Z) - F m)) by (field; lra).
    lra.
Qed.

(** * The setting

   A vector is a function on the indices 0, ..., n - 1. Proximities are compared by their squares. *)

Record point := { x : nat -> R; s : nat -> R; mu : R }.

Section Short_step.
  Variables (n : nat) (kappa a b : R) (sigma : R -> R).

  Notation indices := (seq 0 n).
  Notation "'Sum' i , term" := (sum (fun i => term) indices) (at level 45, i name, term at level 45).
  Notation "'each' i , P" := (forall i, In i indices -> P) (at level 200, i name).

  Definition I t := a <= t <= b.
  Definition delta2 (t : nat -> R) := Sum i, (sigma (t i))^2.

  (* Of (S0), only that sigma is monotone is needed. *)
  Definition setting :=
    (0 < n)%nat /\ 0 <= kappa /\ 0 < a < 1 /\ 1 < b /\ sigma 1 = 0 /\
    ((forall t t', I t -> I t' -> t <= t' -> sigma t <= sigma t') \/
     (forall t t', I t -> I t' -> t <= t' -> sigma t' <= sigma t)).

  (* The orthant. *)
  Definition v P i := sqrt (x P i * s P i / mu P).
  Definition gap P := Sum i, x P i * s P i.
  Definition Pstar (dx ds : nat -> R) := 0 <= (Sum i, dx i * ds i) + 4 * kappa * (Sum i, plus_part (dx i * ds i)).

  (* Strictly positive, with delta <= Delta and the eigenvalues of v in I. *)
  Definition near Delta P :=
    0 < mu P /\ (each i, 0 < x P i /\ 0 < s P i /\ I (v P i)) /\ delta2 (v P) <= Delta^2.

  Lemma v_squared Delta P : near Delta P -> each i, mu P * (v P i)^2 = x P i * s P i.
  Proof.
    intros (Hmu & H & _) i Hi. destruct (H i Hi) as (? & ? & _).
    unfold v. rewrite pow2_sqrt; [field; lra | left; apply Rdiv_lt_0_compat; nra].
  Qed.

  Theorem lemma_A dx ds :
    0 <= kappa -> Pstar dx ds ->
    (Sum i, (dx i - ds i)^2 / 4) <= (1 + 4 * kappa) * (Sum i, (dx i + ds i)^2 / 4).
  Proof.
    unfold Pstar. intros Hk H.
    assert ((Sum i, plus_part (dx i * ds i)) <= Sum i, (dx i + ds i)^2 / 4).
    { apply sum_le. intros i _. pose proof (pow2_ge_0 (dx i - ds i)). pose proof (pow2_ge_0 (dx i + ds i)).
      apply Rmax_lub; lra. }
    assert ((Sum i, (dx i - ds i)^2 / 4) + (Sum i, dx i * ds i) = Sum i, (dx i + ds i)^2 / 4).
    { rewrite <- sum_plus. apply sum_ext. intros. field. }
    nra.
  Qed.

  (** * One step *)

  Section One_step.
    Variables (pi : R -> R) (vartheta Delta Delta_plus m M Z lambda C : R) (F : R -> R).

    Definition J t := I t /\ (sigma t)^2 <= Delta^2.
    Definition X t := (t + pi t / 2)^2 / (1 - vartheta).

    Record conditions := {
      ranges : 0 <= vartheta < 1 /\ 0 <= lambda;
      regular : (forall t, I t -> continuity_pt pi t) /\ -2 < pi 1;
      S1 : forall t, J t -> m <= X t <= M;
      S2 : forall t, (each i, J (t i)) -> delta2 t <= Delta^2 ->
                     (1 + 4 * kappa) * (Sum i, (pi (t i))^2 / 4) <= (1 - vartheta) * Z;
      S3 : a^2 <= m - Z /\ M <= b^2;
      S4 : convex F (m - Z) M /\ forall x, m - Z <= x <= M -> (sigma (sqrt x))^2 <= F x;
      S5 : forall t, J t -> F (X t) - lambda * (sigma t)^2 <= C / INR n;
      S6 : C + lambda * Delta^2 + plus_part (F (m - Z) - F m) <= Delta_plus^2 }.

    Lemma in_J t : (each i, I (t i)) -> delta2 t <= Delta^2 -> each i, J (t i).
    Proof.
      intros HI Hd i Hi. split; [auto |]. apply Rle_trans with (2 := Hd).
      apply (term_le_sum (fun i => (sigma (t i))^2)); auto using pow2_ge_0.
    Qed.

    (* What Lemma E says of the eigenvalues y of (v+)^2. *)
    Definition conclusion y :=
      (each j, m - Z <= y j <= M /\ I (sqrt (y j))) /\ delta2 (fun j => sqrt (y j)) <= Delta_plus^2.

    (* The part that does not depend on D. *)
    Lemma from_means t xbar z :
      setting -> conditions -> (each i, I (t i)) -> delta2 t <= Delta^2 ->
      (each j, m <= xbar j <= M) -> (Sum j, F (xbar j)) <= (Sum i, F (X (t i))) ->
      (each j, 0 <= z j) -> (Sum j, z j) <= Z ->
      conclusion (fun j => xbar j - z j).
    Proof.
      intros (Hn & _ & Ha & Hb & _) [[_ Hl] _ _ _ H3 [HF H4] H5 H6] HI Hd Hx Hjensen Hz HZ.
      assert (Hzj : each j, 0 <= z j <= Z).
      { intros j Hj. split; [auto |]. apply Rle_trans with (2 := HZ), (term_le_sum z); auto. }
      assert (Hy : each j, m - Z <= xbar j - z j <= M).
      { intros j Hj. specialize (Hx j Hj). specialize (Hzj j Hj). lra. }
      split.
      { intros j Hj. specialize (Hy j Hj). split; [exact Hy |].
        unfold I. rewrite <- (sqrt_pow2 a), <- (sqrt_pow2 b) by lra. split; apply sqrt_le_1_alt; lra. }
      set (K := F (m - Z) - F m) in *.
      assert (Hfall : delta2 (fun j => sqrt (xbar j - z j)) <= (Sum j, F (xbar j)) + K / Z * (Sum j, z j)).
      { rewrite <- sum_scale, <- sum_plus. apply sum_le. intros j Hj. specialize (H4 _ (Hy j Hj)).
        pose proof (inequality_3 F m M Z _ _ HF (Hx j Hj) (Hzj j Hj)). unfold K. lra. }
      assert (HK : K / Z * (Sum j, z j) <= plus_part K).
      { pose proof (Rmax_l K 0). pose proof (Rmax_r K 0). unfold plus_part.
        destruct (sum_nonneg (fun j => z j) _ Hz) as [Hpos | <-]; [| lra].
        assert (K / Z * Z = K) by (field; lra). destruct (Rle_dec 0 (K / Z)); nra. }
      assert (HC : (Sum i, F (X (t i))) <= Sum i, (C / INR n + lambda * (sigma (t i))^2)).
      { apply sum_le. intros i Hi. specialize (H5 _ (in_J t HI Hd i Hi)). lra. }
      rewrite sum_plus, sum_const, sum_scale, seq_length in HC. fold (delta2 t) in HC. apply lt_0_INR in Hn.
      replace (INR n * (C / INR n)) with C in HC by (field; lra). nra.
    Qed.

    Definition doubly_stochastic (D : nat -> nat -> R) :=
      (each j, each i, 0 <= D j i) /\ (each j, (Sum i, D j i) = 1) /\ (each i, (Sum j, D j i) = 1).

    (* Lemma E on any cone, from (2). *)
    Theorem lemma_E_scalar t D z :
      setting -> conditions -> (each i, I (t i)) -> delta2 t <= Delta^2 ->
      doubly_stochastic D -> (each j, 0 <= z j) -> (Sum j, z j) <= Z ->
      conclusion (fun j => (Sum i, D j i * X (t i)) - z j).
    Proof.
      intros Hs Hc HI Hd (HD & Hrow & Hcolumn) Hz HZ. pose proof (sum_nonneg (fun j => z j) _ Hz).
      assert (HF : convex F m M) by (intros ? ? ? ? ? ?; apply (S4 Hc); lra).
      assert (Hmean : each j, m <= (Sum i, D j i * X (t i)) <= M /\
                              F (Sum i, D j i * X (t i)) <= Sum i, D j i * F (X (t i))).
      { intros j Hj. apply (jensen F m M (D j)); [exact HF | | exact (Hrow j Hj)].
        intros i Hi. split; [auto | apply (S1 Hc), in_J; auto]. }
      apply (from_means t); auto; [apply Hmean |].
      apply Rle_trans with (Sum j, (Sum i, D j i * F (X (t i)))); [apply sum_le, Hmean |].
      rewrite sum_swap. apply sum_le. intros i Hi.
      rewrite (sum_ext _ (fun j => F (X (t i)) * D j i)), sum_scale, Hcolumn by (auto; intros; ring). lra.
    Qed.

    (* t + pi(t)/2 has no zero between 1 and a point of J. *)
    Lemma w_positive t : setting -> conditions -> 0 < m -> J t -> 0 < t + pi t / 2.
    Proof.
      intros (_ & _ & Ha & Hb & H0 & Hmono) Hc Hm [Ht Hd]. destruct (regular Hc) as [Hpi H1].
      set (w t := t + pi t / 2). change (0 < w t). assert (0 < w 1) by (unfold w; lra).
      assert (Hw : forall r, I r -> continuity_pt w r) by (intros r Hr; specialize (Hpi r Hr); unfold w; reg).
      assert (Hzero : forall r, t <= r <= 1 \/ 1 <= r <= t -> w r <> 0).
      { intros r Hr E. assert (Hr' : I r) by (unfold I in *; lra). assert (H1' : I 1) by (unfold I; lra).
        assert (sigma t <= sigma r <= sigma 1 \/ sigma 1 <= sigma r <= sigma t)
          by (destruct Hmono, Hr as [[] | []]; auto).
        destruct (S1 Hc r) as [HX _]; [split; [exact Hr' | nra] |].
        unfold X in HX. fold (w r) in HX. rewrite E in HX. lra. }
      destruct (Rtotal_order 0 (w t)) as [| [E | Hneg]]; [assumption | destruct (Hzero t); lra |].
      unfold I in *. destruct (Rtotal_order t 1) as [| [-> |]]; [| lra |].
      - destruct (IVT_interv w t 1) as (r & ? & ?); [intros; apply Hw | .. | destruct (Hzero r)]; lra.
      - destruct (IVT_interv (fun r => - w r) 1 t) as (r & ? & ?);
          [intros; apply continuity_pt_opp, Hw | .. | destruct (Hzero r)]; lra.
    Qed.

    (* Lemma E on the orthant, in scaled terms. D is the identity. *)
    Theorem lemma_E_scaled t dx ds :
      setting -> conditions -> (each i, I (t i)) -> delta2 t <= Delta^2 ->
      (each i, dx i + ds i = pi (t i)) -> Pstar dx ds ->
      (each i, 0 < t i + dx i /\ 0 < t i + ds i) /\
      conclusion (fun i => (t i + dx i) * (t i + ds i) / (1 - vartheta)).
    Proof.
      intros Hs Hc HI Hd Hsum HP. pose proof Hs as (_ & Hk & Ha & _).
      destruct (ranges Hc) as [Hth _], (S3 Hc) as [H3 _]. pose proof (in_J t HI Hd) as HJ.
      set (z i := / (1 - vartheta) * ((dx i - ds i)^2 / 4)).
      assert (Hz : each i, 0 <= z i).
      { intros i _. pose proof (pow2_ge_0 (dx i - ds i)). pose proof (Rinv_0_lt_compat (1 - vartheta)).
        apply Rmult_le_pos; lra. }
      assert (HZ : (Sum i, z i) <= Z).
      { unfold z. rewrite sum_scale. apply (Rmult_le_reg_l (1 - vartheta)); [lra |].
        rewrite <- Rmult_assoc, Rinv_r, Rmult_1_l by lra.
        apply Rle_trans with (1 := lemma_A dx ds Hk HP), Rle_trans with (2 := S2 Hc t HJ Hd).
        right. f_equal. apply sum_ext. intros i Hi. rewrite (Hsum i Hi). reflexivity. }
      assert (Hy : each i, (t i + dx i) * (t i + ds i) / (1 - vartheta) = X (t i) - z i).
      { intros i Hi. unfold X, z. rewrite <- (Hsum i Hi). field. lra. }
      destruct (from_means t (fun i => X (t i)) z) as [Hrange Hnew]; auto using (S1 Hc), Rle_refl.
      split; [| split].
      - intros i Hi. destruct (Hrange i Hi) as [[Hlow _] _]. rewrite <- (Hy i Hi) in Hlow.
        pose proof (sum_nonneg (fun i => z i) _ Hz). assert (0 < a^2) by nra.
        assert (Hw : 0 < t i + pi (t i) / 2) by (apply w_positive; auto; lra). rewrite <- (Hsum i Hi) in Hw.
        assert (0 < (t i + dx i) * (t i + ds i)).
        { apply (Rmult_lt_reg_r (/ (1 - vartheta))); [apply Rinv_0_lt_compat |]; lra. }
        split; nra.
      - intros i Hi. rewrite (Hy i Hi). auto.
      - apply Rle_trans with (2 := Hnew), sum_le. intros i Hi. rewrite (Hy i Hi). lra.
    Qed.

    (* A full step from P to Q, after which mu is lowered. *)
    Definition step P Q :=
      exists dx ds,
        Pstar dx ds /\ mu Q = (1 - vartheta) * mu P /\
        each i, dx i + ds i = pi (v P i) /\
                x Q i = x P i / v P i * (v P i + dx i) /\ s Q i = s P i / v P i * (v P i + ds i).

    Theorem lemma_E P Q : setting -> conditions -> near Delta P -> step P Q -> near Delta_plus Q.
    Proof.
      intros Hs Hc HP (dx & ds & Hstar & Emu & HQ). pose proof HP as (Hmu & Hi & Hd).
      destruct (lemma_E_scaled (v P) dx ds) as (Hpos & Hrange & Hnew); auto; [apply Hi | apply HQ |].
      destruct Hs as (_ & _ & Ha & _), (ranges Hc) as [Hth _].
      assert (Hv : each i, v Q i = sqrt ((v P i + dx i) * (v P i + ds i) / (1 - vartheta))).
      { intros i Hin. destruct (HQ i Hin) as (_ & Ex & Es), (Hi i Hin) as (? & _ & ? & _).
        unfold v at 1. f_equal. rewrite Ex, Es, Emu.
        replace (s P i) with (mu P * (v P i)^2 / x P i) by (rewrite (v_squared _ _ HP i Hin); field; lra).
        field. lra. }
      split; [nra | split].
      - intros i Hin. rewrite (Hv i Hin).
        destruct (HQ i Hin) as (_ & -> & ->), (Hi i Hin) as (? & ? & ? & _), (Hpos i Hin), (Hrange i Hin).
        split; [| split; [| assumption]]; (apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat |]; lra).
      - apply Rle_trans with (2 := Hnew), sum_le. intros i Hin. rewrite (Hv i Hin). lra.
    Qed.
  End One_step.

  (** * Claims 3 and 4, on any cone

     If t holds the eigenvalues of v, then <x, s> is mu times the sum of their squares. *)

  Theorem claim_3 t mu : 0 <= a -> 0 <= mu -> (each i, I (t i)) -> mu * (Sum i, (t i)^2) <= b^2 * INR n * mu.
  Proof.
    intros Ha Hmu HI.
    assert (H : (Sum i, (t i)^2) <= Sum i, b^2) by (apply sum_le; intros i Hi; destruct (HI i Hi); nra).
    rewrite sum_const, seq_length in H. nra.
  Qed.

  Theorem claim_4 t theta mu0 eps k :
    setting -> 0 < theta < 1 -> 0 < mu0 -> 0 < eps -> (each i, I (t i)) ->
    ln (b^2 * INR n * mu0 / eps) / theta <= INR k -> (1 - theta)^k * mu0 * (Sum i, (t i)^2) <= eps.
  Proof.
    intros (Hn & _ & Ha & Hb & _) Hth Hmu Heps HI Hk. apply lt_0_INR in Hn.
    assert (0 < (1 - theta)^k) by (apply pow_lt; lra).
    apply Rle_trans with ((1 - theta)^k * (b^2 * INR n * mu0)).
    - rewrite Rmult_assoc. apply Rmult_le_compat_l, claim_3; auto; lra.
    - apply decay_le; try lra; [repeat apply Rmult_lt_0_compat; lra |].
      set (L := ln (_ / eps)) in *. replace L with (L / theta * theta) by (field; lra).
      pose proof (rate_exceeds_theta theta Hth). pose proof (pos_INR k). nra.
  Qed.

  (** * The two methods, on the orthant *)

  Definition can_be_met pi vartheta Delta Delta_plus :=
    exists m M Z lambda C F, conditions pi vartheta Delta Delta_plus m M Z lambda C F.

  (* The iteration P -> Q keeps the neighbourhood, and lowers mu by the factor 1 - theta. *)
  Definition keeps tau theta P Q := near tau P -> near tau Q /\ mu Q = (1 - theta) * mu P.

  Theorem full_step p tau theta P Q :
    setting -> can_be_met p theta tau tau -> step p theta P Q -> keeps tau theta P Q.
  Proof.
    intros Hs (m & M & Z & lambda & C & F & Hc) Hstep HP. split; [eapply lemma_E; eauto |].
    destruct Hstep as (_ & _ & _ & E & _). exact E.
  Qed.

  Theorem predictor_corrector p tau theta eta P P' Q :
    setting -> can_be_met p 0 tau (eta * tau) -> can_be_met (fun t => - theta * t) theta (eta * tau) tau ->
    step p 0 P P' -> step (fun t => - theta * t) theta P' Q ->
    (near tau P -> near (eta * tau) P') /\ keeps tau theta P Q.
  Proof.
    intros Hs (? & ? & ? & ? & ? & ? & Hc) (? & ? & ? & ? & ? & ? & Hp) H1 H2.
    assert (H : near tau P -> near (eta * tau) P') by (intros; eapply lemma_E; eauto).
    split; [exact H |]. intros HP. split; [exact (lemma_E _ _ _ _ _ _ _ _ _ _ _ _ Hs Hp (H HP) H2) |].
    destruct H1 as (_ & _ & _ & E1 & _), H2 as (_ & _ & _ & -> & _). rewrite E1. ring.
  Qed.

  (* Claims 1 to 4 along a run of either method. *)
  Theorem short_run tau theta (P : nat -> point) eps :
    setting -> 0 < theta < 1 -> 0 < eps -> near tau (P O) -> (forall k, keeps tau theta (P k) (P (S k))) ->
    forall k, near tau (P k) /\ gap (P k) <= b^2 * INR n * mu (P k) /\
              (ln (b^2 * INR n * mu (P O) / eps) / theta <= INR k -> gap (P k) <= eps).
  Proof.
    intros Hs Hth Heps H0 Hrun k.
    assert (near tau (P k) /\ mu (P k) = (1 - theta)^k * mu (P O)) as [Hk Emu].
    { induction k as [| k [Hk E]]; [| destruct (Hrun k Hk) as [? ->]; rewrite E];
        (split; [assumption | simpl; ring]). }
    replace (gap (P k)) with (mu (P k) * (Sum i, (v (P k) i)^2))
      by (rewrite <- sum_scale; apply sum_ext, (v_squared tau), Hk).
    split; [exact Hk |]. destruct Hk as (Hmu & HI & _), H0 as [Hmu0 _]. split.
    - destruct Hs as (_ & _ & Ha & _). apply claim_3; [lra | lra | apply HI].
    - rewrite Emu. apply claim_4; auto. apply HI.
  Qed.
End Short_step.

(* The conditions can be met: p = 2(1 - t) and sigma = t^2 - 1, with n = 4, kappa = 1/4, tau = 1/4 and
   theta = 1/20. Here X is constant. *)
Example full_step_instance :
  let sigma t := t^2 - 1 in
  setting 4 (1/4) (1/2) (3/2) sigma /\
  can_be_met 4 (1/4) (1/2) (3/2) sigma (fun t => 2 * (1 - t)) (1/20) (1/4) (1/4).
Proof.
  intros sigma. split; [unfold setting, I, sigma; repeat split; auto; try lra; left; intros; nra |].
  exists (20/19), (20/19), (5/38), 0, (4/361), (fun x => (x - 1)^2).
  assert (HX : forall t, X (fun t => 2 * (1 - t)) (1/20) t = 20/19) by (intros; unfold X; field).
  split; try lra.
  - split; [intros; reg | lra].
  - intros t _. rewrite HX. lra.
  - intros t HJ Hd. enough (sum (fun i => (2 * (1 - t i))^2 / 4) (seq 0 4) <= delta2 4 sigma t) by lra.
    apply sum_le. intros i Hi. destruct (HJ i Hi) as [[? _] _]. unfold sigma.
    pose proof (pow2_ge_0 (1 - t i)). assert (1 <= (1 + t i)^2) by nra. nra.
  - split; [| intros x Hx; unfold sigma; rewrite pow2_sqrt; lra].
    intros x y c _ _ Hc. pose proof (pow2_ge_0 (x - y)). assert (0 <= c * (1 - c)) by nra. nra.
  - intros t _. rewrite HX. simpl. lra.
  - unfold plus_part. rewrite Rmax_left; lra.
Qed.
