"""The part of an export that a reader must compare with the paper. Everything after it is checked by Coq."""

import re
import textwrap
from fractions import Fraction

from aetcheck import __version__
from aetcheck.coq.script import wrapped
from aetcheck.coq.translate import Translation
from aetcheck.directions.direction import Direction
from aetcheck.formula.printer import as_formula

_PREAMBLE = """\
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals.
From Coquelicot Require Import Coquelicot.
Open Scope R_scope.

Definition {g} (t : R) : R := {formula}.
Definition xi : R := {xi}.

(** Coq gives a value to 1/0 and to sqrt, ln and Rpower of any number.
    The formula has its usual meaning where this holds. *)
Definition defined (t : R) : Prop := {domain}.
Definition differentiable (t : R) : Prop := defined t /\\ ex_derive {g} t.
"""

_PHI = """
(** Equation (3.8). It evaluates phi at t^2, so phi is needed above xi^2. *)
Definition f (t : R) : R := (phi 1 - phi (t ^ 2)) / (t * Derive phi (t ^ 2)).
Definition admissible : Prop := forall t, xi ^ 2 < t ->
  differentiable t /\\ continuous (Derive phi) t /\\ 0 < Derive phi t.
"""

_KERNEL = """
(** The formula is the kernel of (3.9), so f = -psi'. No phi is named; the sign of f stands
    for phi' > 0. *)
Definition f (t : R) : R := - Derive psi t.
Definition admissible : Prop := forall t, xi < t ->
  differentiable t /\\ continuous (Derive psi) t /\\ (t <> 1 -> 0 < (1 - t) * f t).
"""

_CLASS = """
(** Definition 3.1, in the form of Proposition 3.1. *)
Definition AETa (L1 : R) : Prop := forall t, xi < t ->
  Rabs (f t) <= 2 * L1 * Rabs (1 - t ^ 2).
Definition AETb (L2 : R) : Prop := forall t, xi < t ->
  - L2 * f t ^ 2 / 4 <= 1 - t ^ 2 - t * f t <= f t ^ 2 / 4.
Definition in_class (L1 L2 : R) : Prop :=
  0 < L1 /\\ 0 < L2 /\\ admissible /\\ AETa L1 /\\ AETb L2.
"""


def real(q: Fraction) -> str:
    return str(q).replace("/", " / ")


def definitions(direction: Direction, xi: Fraction, formula: Translation) -> str:
    # The heading is printed from the tree, and holds nothing that could open or close a comment or a string.
    shown = re.sub(r"[^\w+\-*/^() ]", "", as_formula(direction.tree).replace("**", "^"))
    heading = (
        f"{direction.form.letter}(t) = {shown} and the class of Darvay and Rigo (2022), with xi = {xi}."
        f" Written by aetcheck {__version__}. Check it with coqc; it needs Coquelicot, and Interval where it"
        " says so. Only the definitions before the proof and the theorems at the end have to be read."
    )
    lines = textwrap.fill(heading, 96, subsequent_indent="    ", break_long_words=False)
    values = {"g": direction.form.letter, "formula": formula.text, "domain": formula.domain, "xi": real(xi)}
    body = _PREAMBLE.format(**values) + (_PHI if direction.phi else _KERNEL) + _CLASS
    return f"(** {lines} *)\n\n{wrapped(body)}"
