"""What membership and refutation have in common: the formula inside the proof, and f in closed form."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from aetcheck.coq.prover import Prover
from aetcheck.coq.script import EVERYWHERE, Unproved, literal
from aetcheck.coq.terms import ONE, Term, X, derivative, subst
from aetcheck.coq.translate import Translation
from aetcheck.core.errors import UndecidedError
from aetcheck.directions.direction import Direction

_LINK = """\
Lemma link x : {g} x = eval {formula} x.
Proof. identical. Qed.
Lemma differentiable_at x : smooth {formula} x -> differentiable x.
Proof. intros S. split; [revert S; listed | exact (smooth_derivable _ _ _ link S)]. Qed.
Lemma xi_is : xi = Q2R {xi}.
Proof. unfold xi. rational. Qed.
"""

_CLOSED_PHI = """\
Lemma closed u : U u -> smooth {formula} ((u ^ {k}) ^ 2) /\\
  Derive phi ((u ^ {k}) ^ 2) = eval {slope} u /\\ f (u ^ {k}) = eval {F} u.
Proof. exact (closed_form {context} phi {formula} {closed} {slope} {F} link computed u). Qed.
"""

_CLOSED_KERNEL = """\
Lemma closed u : U u -> smooth {formula} (u ^ {k}) /\\ f (u ^ {k}) = eval {F} u.
Proof. exact (closed_kernel {context} psi {formula} {F} link computed u). Qed.
"""

_SMOOTH = """\
Lemma C1 : forall t, {start} < t -> differentiable t /\\ continuous (Derive {g}) t.
Proof.
  assert (S : forall t, {start} < t -> smooth {formula} t).
  {{ rewrite xi_is. intros t (u & P & ->)%({root} {k} {xi} t eq_refl). now apply closed. }}
  intros t T. split; [now apply differentiable_at, S | now apply (C1_above _ _ _ link S)].
Qed.
"""

_INCREASING = """\
Lemma is_admissible : admissible.
Proof.
  intros t T. destruct (C1 t T). do 2 (split; trivial). rewrite xi_is in T.
  destruct (has_square_root {k} {xi} t eq_refl T) as (u & P & ->).
  destruct (closed u P) as (_ & -> & _). exact (everywhere {positive} u P).
Qed.
"""


@dataclass(frozen=True)
class CoqTheorem:
    """`claim` says it in words."""

    name: str
    statement: str
    claim: str


@dataclass
class Development:
    """A proof as it grows. `constants` and `theorems` are what a reader sees; `lemmas` follow the script."""

    direction: Direction
    formula: Translation
    prover: Prover
    constants: dict[str, Fraction] = field(default_factory=dict)
    lemmas: list[str] = field(default_factory=list)
    theorems: list[CoqTheorem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.square = " ^ 2" if self.direction.phi else ""
        self.prover.script.define(self.formula.term)
        self.write(_LINK)

    @property
    def t(self) -> Term:
        return X**self.prover.k

    def at(self, e: Term, t: Term) -> Term:
        """φ is evaluated at t², and ψ at t."""
        return subst(e, t**2 if self.direction.phi else t)

    @contextmanager
    def proving(self, what: str) -> Iterator[None]:
        try:
            yield
        except Unproved as error:
            raise UndecidedError(f"none of its methods proves {what}") from error

    def write(self, template: str, **values: Term | Fraction | str | int) -> None:
        """Add lemmas. Terms in them must have been worked out in the context."""
        script = self.prover.script
        values |= {"g": self.direction.form.letter, "formula": self.formula.term, "k": self.prover.k}
        values |= {"xi": self.prover.xi, "context": script.context, "square": self.square}
        words = {
            key: script.text(v) if isinstance(v, Term) else literal(v) if isinstance(v, Fraction) else v
            for key, v in values.items()
        }
        self.lemmas.append(template.format(**words))

    def state(
        self, name: str, statement: str, claim: str, tactics: str, **values: Term | Fraction | str | int
    ) -> None:
        self.write(f"Lemma {name}_proof : {statement}.\nProof.\n{tactics}Qed.\n", **values)
        shown = statement.format(g=self.direction.form.letter, square=self.square)
        self.theorems.append(CoqTheorem(name, shown, claim))

    @cached_property
    def f(self) -> Term:
        """f in closed form, after the lemmas that say so, and that the formula is C¹."""
        context, e = self.prover.context, self.formula.term
        closed, slope = context.closed(self.at(e, self.t)), self.at(derivative(e), self.t)
        if self.direction.psi:
            F = context.closed(-slope)
            self.write(_CLOSED_KERNEL, F=F)
            self.write(_SMOOTH, start="xi", root="has_root")
            return F
        slope = context.closed(slope)
        F = context.closed((subst(closed, ONE) - closed) / (self.t * slope))
        self.write(_CLOSED_PHI, F=F, closed=closed, slope=slope)
        self.write(_SMOOTH, start="xi ^ 2", root="has_square_root")
        fact = self.prover.prove(slope, EVERYWHERE, strict=True)
        self.write(_INCREASING, positive=fact.name)
        return F
