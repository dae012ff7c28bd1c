"""One iteration, with every quantity of Section 5 and both sides of each lemma."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from aetcheck.arithmetic.base import number_text
from aetcheck.commands.result import Result
from aetcheck.core.exact import short
from aetcheck.core.threads import once
from aetcheck.interactive.elements import Algebra, Element
from aetcheck.methods.lemmas.monitor import Observation
from aetcheck.methods.method import Invariant
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.plots import Moment, moment
from aetcheck.methods.step import Step
from aetcheck.render.blocks import Block, Fields, Heading, Table


@dataclass(frozen=True)
class Conclusion:
    """`left` ≤ `right`, or = where `ratio` is None. The ratio allows for rounding errors."""

    text: str
    left: Any
    right: Any
    ratio: Any | None
    violated: bool


@dataclass(frozen=True)
class LemmaCheck:
    """One lemma on one step. `conclusions` is empty if its hypothesis fails.

    `left` and `right` are those of the last conclusion, which is the main one.
    """

    statement: str
    conclusions: tuple[Conclusion, ...]

    @property
    def skipped(self) -> bool:
        return not self.conclusions

    @property
    def violated(self) -> bool:
        return any(conclusion.violated for conclusion in self.conclusions)

    @property
    def left(self) -> Any | None:
        return self.conclusions[-1].left if self.conclusions else None

    @property
    def right(self) -> Any | None:
        return self.conclusions[-1].right if self.conclusions else None

    @property
    def ratio(self) -> Any | None:
        """The largest among the conclusions."""
        return max((c.ratio for c in self.conclusions if c.ratio is not None), default=None)


def _number(path: str, doc: str) -> Any:
    return once(lambda self: self._export(attrgetter(path)(self)), doc=doc)


def _element(path: str, doc: str) -> Any:
    return once(lambda self: self._wrap(attrgetter(path)(self)), doc=doc)


def _after(point: str, name: str, doc: str) -> Any:
    """A quantity after the step, which is None if the step has left the set where it is defined."""

    def get(self: "Iteration") -> Any:
        iterate = getattr(self._step, point)
        if not iterate.lambda_min > (self._parameters.xi if name == "delta" else 0):
            return None
        return self._export(iterate.delta) if name == "delta" else self._wrap(attrgetter(name)(iterate))

    return once(get, doc=doc)


class Iteration(Result):
    """The step from (x, s; μ) to (x⁺, s⁺; μ⁺). Vectors are `Element`s and numbers are `mpmath.mpf`."""

    def __init__(
        self,
        algebra: Algebra,
        step: Step,
        outcomes: Sequence[Observation],
        parameters: Parameters,
        invariant: Invariant | None,
    ) -> None:
        self._algebra, self._step, self._outcomes = algebra, step, outcomes
        self._parameters, self._invariant = parameters, invariant

    def __getstate__(self) -> dict[str, Any]:
        """FLINT's numbers cannot be pickled, so everything is worked out now."""
        names = (name for name, member in vars(Iteration).items() if isinstance(member, once))
        return {name: getattr(self, name) for name in (*names, "_algebra")}

    def _export(self, value: Any) -> Any:
        return None if value is None else self._step.arithmetic.export(value)

    def _wrap(self, vector: Any) -> Element:
        return Element(self._algebra, self._algebra._space.vector(vector.coordinates()))

    @once
    def number(self) -> int:
        """It counts from 1."""
        return self._step.number

    @property
    def algebra(self) -> Algebra:
        return self._algebra

    @once
    def tau(self) -> Any | None:
        """The radius of the neighbourhood, or None for practical steps."""
        return self._invariant and self._export(self._invariant.tau)

    xi = _number("_parameters.xi", "ξ.")
    kappa = _number("_parameters.kappa", "κ.")
    L1 = _number("_parameters.L1", "The constant of (AETa).")
    L2 = _number("_parameters.L2", "The constant of (AETb).")
    theta = _number("_step.theta", "The θ with μ⁺ = (1 − θ)μ.")
    alpha = _number("_step.alpha", "The step length, which is 1 unless the steps are practical.")

    x = _element("_step.before.x", "x before the step.")
    s = _element("_step.before.s", "s before the step.")
    mu = _number("_step.before.mu", "The μ that the step aims at.")
    gap = _number("_step.before.gap", "⟨x, s⟩.")
    delta = _number("_step.before.delta", "δ(x, s; μ), (4.1).")
    w = _element("_step.before.scaling.w", "The scaling point (3.4).")
    v = _element("_step.before.v", "(3.5).")
    p_v = _element("_step.before.p_v", "f(v), (3.7).")
    d_x = _element("_step.d_x", "(3.5).")
    d_s = _element("_step.d_s", "(3.5).")
    q_v = _element("_step.q_v", "d_x − d_s, (5.1).")

    x_next = _element("_step.after.x", "x⁺.")
    s_next = _element("_step.after.s", "s⁺.")
    mu_next = _number("_step.mu_next", "μ⁺.")
    gap_next = _number("_step.after.gap", "⟨x⁺, s⁺⟩.")
    v_bar = _after("moved", "v", "v̄ of (5.8), or None outside the cone.")
    v_next = _after("after", "v", "v⁺ of Lemma 5.9, or None outside the cone.")
    delta_bar = _after("moved", "delta", "δ(x⁺, s⁺; μ), or None unless λmin(v̄) > ξ.")
    delta_next = _after("after", "delta", "δ(x⁺, s⁺; μ⁺), or None unless λmin(v⁺) > ξ.")

    @once
    def _moment(self) -> Moment:
        return moment(self._step, self._outcomes, self._invariant)

    @once
    def lemmas(self) -> Mapping[str, LemmaCheck]:
        """By number, such as `lemmas["5.6"]`."""
        with self._step.arithmetic.working():
            return {outcome.record.name: self._check(outcome) for outcome in self._outcomes}

    def _check(self, outcome: Observation) -> LemmaCheck:
        conclusions = []
        for sides in outcome.sides:
            left, right, ratio = map(self._export, (sides.left, sides.right, sides.ratio(outcome.noise)))
            conclusions.append(
                Conclusion(sides.text, left, right, None if sides.equation else ratio, ratio > 1)
            )
        return LemmaCheck(outcome.record.statement, tuple(conclusions))

    @property
    def exit_code(self) -> int:
        return int(any(check.violated for check in self.lemmas.values()))

    def to_json(self) -> dict[str, Any]:
        def text(value: Any) -> str | None:
            return number_text(value, self._algebra.dps)

        return {
            "iteration": self.number,
            **{name: text(getattr(self, name)) for name in ("mu", "gap", "delta")},
            **{name: list(map(text, getattr(self, name).coordinates)) for name in ("x", "s")},
            "lemmas": {
                name: [
                    {"text": c.text, "left": text(c.left), "right": text(c.right), "violated": c.violated}
                    for c in check.conclusions
                ]
                for name, check in self.lemmas.items()
            },
        }

    def _blocks(self) -> list[Block]:
        rows = []
        for name, check in self.lemmas.items():
            rows += [
                (name, c.text, short(c.left, 4), short(c.right, 4), "violated" if c.violated else "holds")
                for c in check.conclusions
            ] or [(name, check.statement, "-", "-", "skipped")]
        return [
            Heading(f"Iteration {self.number}"),
            Fields([("μ", short(self.mu)), ("δ", short(self.delta)), ("⟨x, s⟩", short(self.gap))]),
            Table(("lemma", "conclusion", "left", "right", "outcome"), rows, "llrrl"),
        ]

    def __repr__(self) -> str:
        return f"Iteration({self.number}, mu={short(self.mu)}, delta={short(self.delta)})"
