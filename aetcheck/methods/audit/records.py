"""The statements that the monitor does not follow: those of Section 3, steps inside proofs, and misprints.

A key that ends in "printed" is the form in the working paper of 15 June 2022.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from aetcheck.arithmetic.base import Arithmetic, Scalar
from aetcheck.cones.space import Vector
from aetcheck.directions.direction import Direction
from aetcheck.formula.tree import T
from aetcheck.methods.lemmas.paper import LEMMAS, in_domain, proximity
from aetcheck.methods.lemmas.record import Record, Sides
from aetcheck.methods.parameters import Parameters
from aetcheck.methods.step import Step
from aetcheck.methods.tuned import tuned_records
from aetcheck.prover.check.balls import Indefinite, evaluate, working
from aetcheck.theorems.tuned.certificate import Tuning

PAPER = {record.name: record for record in LEMMAS}
Pointwise = Callable[[Scalar, Scalar, Parameters], list[Sides]]


@lru_cache(maxsize=64)
def records_for(direction: Direction, tuning: Tuning | None, arithmetic: Arithmetic) -> dict[str, Record]:
    tuned = () if tuning is None else tuned_records(tuning, arithmetic)
    return {record.name: record for record in (*LEMMAS, *_section_3(direction), *_SECTION_5, *tuned)}


def _at_eigenvalues(name: str, sides: Pointwise) -> Record:
    """A statement about one t > ξ, tried at each eigenvalue of v. At 1 it would read 0 ≤ 0."""

    def all_sides(step: Step, p: Parameters) -> list[Sides]:
        pairs = zip(step.before.eigenvalues, step.before.p_values, strict=True)
        return [side for t, f in pairs if abs(t - 1) > step.before.noise for side in sides(t, f, p)]

    return Record(name, "", in_domain, all_sides)


def _steepness(t: Scalar, f: Scalar) -> Scalar:
    """The sensitivity of (AETa). Where that is tight, this is about L1 times the error in 1 − t²."""
    return (1 + t) ** 2 * (1 + abs(f / (1 - t)))


def _section_3(direction: Direction) -> list[Record]:
    N_tree, D_tree = direction.numerator, direction.denominator

    def in_phi(t: Scalar, p: Parameters) -> tuple[Scalar, Scalar] | None:
        """φ(1) − φ(t²) and φ′(t²), from φ itself. φ is scaled so that 2tφ′(t²) = 1, as φ′ can be huge."""
        bits = p.arithmetic.bits
        with suppress(Indefinite), working(2 * bits + 1024):
            known = {T: t}
            N = evaluate(N_tree, known) / (2 * evaluate(D_tree, known))
            return (N.mid(), 1 / (2 * t)) if N.rel_accuracy_bits() > bits else None
        return None

    def in_terms_of_phi(t: Scalar, f: Scalar, p: Parameters) -> list[Sides]:
        """(AET1), the two sides of (AET2), and (AET2b)."""
        if (found := in_phi(t, p)) is None:
            return []
        (N, slope), size = found, (1 + t + abs(f)) ** 2
        middle = 4 * t**2 * slope * ((1 - t**2) * slope - N)
        return [
            Sides("(AET1)", abs(N / (2 * t * slope)), p.L1 * abs(1 - t**2), _steepness(t, f)),
            Sides("the left side of (AET2)", -middle, p.L2 * N**2, size),
            Sides("the right side of (AET2)", middle, N**2, size),
            Sides("(AET2b)", abs(middle), p.L3 * N**2, size),
        ]

    def proposition_3_1(t: Scalar, f: Scalar, p: Parameters) -> list[Sides]:
        """Both forms of the conditions, which hold or fail together."""
        size = (1 + t + abs(f)) ** 2
        return [
            Sides("(AETa)", abs(f), 2 * p.L1 * abs(1 - t**2), _steepness(t, f)),
            Sides("the left side of (AETb)", t * f + t**2 - 1, p.L2 * f**2 / 4, size),
            Sides("the right side of (AETb)", 1 - t**2 - t * f, f**2 / 4, size),
            *in_terms_of_phi(t, f, p)[:3],
        ]

    def corollary_3_2(t: Scalar, f: Scalar, p: Parameters) -> list[Sides]:
        left = abs(1 - t**2 - t * f)
        return [Sides("|1 − t² − t·f| ≤ L3·f²/4", left, p.L3 * f**2 / 4, (1 + t + abs(f)) ** 2)]

    def as_printed(t: Scalar, f: Scalar, p: Parameters) -> list[Sides]:
        return [replace(corollary_3_2(t, f, p)[0], text="|1 − t² − t·f| ≤ L3", right=p.L3)]

    return [
        _at_eigenvalues("corollary 3.1", lambda t, f, p: in_terms_of_phi(t, f, p)[3:]),
        _at_eigenvalues("proposition 3.1", proposition_3_1),
        _at_eigenvalues("corollary 3.2", corollary_3_2),
        _at_eigenvalues("corollary 3.2 printed", as_printed),
        Record("theorem 3.1", "", in_domain, _theorem_3_1),
    ]


def _theorem_3_1(step: Step, p: Parameters) -> list[Sides]:
    """For F = Σ√λᵢ, against a central difference, whose own error is below 10⁻⁴⁵·r·√λmin."""
    ar, point = p.arithmetic, step.before
    v, d = point.v, step.q_v + point.space.identity
    h = ar.mid(point.lambda_min / (1 + d.norm()) / 10**15)
    ahead, behind = (sum(map(ar.sqrt, (v + d * way).spectrum().values)) for way in (h, -h))
    gradient = point.v_spectrum.map(lambda value: 1 / (2 * ar.sqrt(value)))
    root = ar.sqrt(point.lambda_min)
    sensitivity = p.rank * (v.norm() / root + root / 10**45 / point.noise)
    text = "F(v + hd) − F(v − hd) = 2h⟨∇F(v), d⟩"
    return [Sides(text, ahead - behind, 2 * h * gradient.inner(d), sensitivity, equation=True)]


def _size(step: Step) -> Scalar:
    """A bound on the size of products of v and the directions."""
    return (step.before.v.norm() + step.d_x.norm() + step.d_s.norm()) ** 2


def _product(step: Step) -> Vector:
    return (step.before.v + step.d_x).product(step.before.v + step.d_s)


def _product_stays_inside(step: Step, p: Parameters) -> bool:
    """The product in Lemma 5.2 is quadratic in α, and is interior if its three Bézier points are."""
    v = step.before.v
    points = v.product(v + (step.d_x + step.d_s) / 2), _product(step)
    return in_domain(step, p) and all(
        min(z.spectrum().values) > step.before.noise * _size(step) for z in points
    )


def _equation_5_4(step: Step, p: Parameters) -> list[Sides]:
    left, right = step.moved.gap, step.before.mu * _product(step).trace()
    return [Sides("tr(x⁺∘s⁺) = μ·tr((v + d_x)∘(v + d_s))", left, right, _size(step), equation=True)]


def _equation_5_4_printed(step: Step, p: Parameters) -> list[Sides]:
    distance = (step.moved.x.product(step.moved.s) - _product(step) * step.before.mu).norm()
    text = "‖x⁺∘s⁺ − μ(v + d_x)∘(v + d_s)‖ = 0"
    return [Sides(text, distance, p.arithmetic.zero, _size(step), equation=True)]


def _norms(name: str, after_update: bool) -> list[Record]:
    """(5.11) for v̄ and (5.18) for v⁺, as inequalities and as the equations that are printed."""

    def sides(step: Step, p: Parameters, equation: bool = False) -> list[Sides]:
        point, e = step.after if after_update else step.moved, step.before.space.identity
        z = _product(step) * (step.before.mu / point.mu)
        distances = [1 - value**2 for value in point.eigenvalues]
        left = p.arithmetic.sqrt(p.arithmetic.dot(distances, distances))
        names = ("(v⁺)²", "/(1 − θ)") if after_update else ("v̄²", "")
        text = f"‖e − {names[0]}‖ {'=' if equation else '≤'} ‖e − (v + d_x)∘(v + d_s){names[1]}‖"
        return [Sides(text, left, (e - z).norm(), _size(step) * step.before.mu / point.mu, equation)]

    hypothesis = PAPER["5.5"].hypothesis
    return [
        Record(name, "", hypothesis, sides),
        Record(f"{name} printed", "", hypothesis, lambda step, p: sides(step, p, equation=True)),
    ]


def _lemma_5_9_printed(step: Step, p: Parameters) -> list[Sides]:
    """The paper's n is the dimension, which is at least r."""
    root = p.arithmetic.sqrt(p.arithmetic.number(step.before.space.dimension))
    return list(PAPER["5.9"].sides(step, replace(p, root_rank=root)))


def _equation_5_19(step: Step, p: Parameters) -> list[Sides]:
    v, p_v, q_v = step.before.v, step.before.p_v, step.q_v
    terms = v.space.identity - v.product(v + p_v), p_v.product(p_v) / 4, q_v.product(q_v) / 4
    total = sum(term.norm() for term in terms)
    middle = p.L1 * (step.theta * p.root_rank + total) / (1 - step.theta)
    return [
        *proximity("δ(x⁺, s⁺; μ⁺) ≤ the first line of (5.19)", "v⁺", step.after, middle, p),
        Sides("‖e − v² − v∘p_v‖ + ‖p_v²/4‖ + ‖q_v²/4‖ ≤ Kδ²", total, p.K * step.before.delta**2, _size(step)),
    ]


def _equation_5_22(step: Step, p: Parameters) -> list[Sides]:
    return [Sides("L4·K·δ²/(1 − θ) ≤ τ/2", p.L4 * p.K * step.before.delta**2 / (1 - p.theta), p.tau / 2)]


def _gap_in_5_11(step: Step, p: Parameters) -> list[Sides]:
    [gap] = PAPER["5.8"].sides(step, p)
    return [replace(gap, text="⟨x⁺, s⁺⟩/μ − r ≤ (L2 + 1)/9", right=(p.L2 + 1) / 9)]


_SECTION_5 = (
    Record("(5.4)", "", in_domain, _equation_5_4),
    Record("(5.4) printed", "", in_domain, _equation_5_4_printed),
    Record("5.2", "", _product_stays_inside, PAPER["5.3"].sides),
    Record("5.4 printed", "", lambda step, p: True, PAPER["5.4"].sides),
    *_norms("(5.11)", after_update=False),
    *_norms("(5.18)", after_update=True),
    Record("5.9 printed", "", PAPER["5.9"].hypothesis, _lemma_5_9_printed),
    Record("(5.19)", "", PAPER["5.9"].hypothesis, _equation_5_19),
    Record("(5.22)", "", PAPER["5.10"].hypothesis, _equation_5_22),
    Record("5.11", "", PAPER["5.10"].hypothesis, _gap_in_5_11),
    Record("theorem 5.1", "", PAPER["5.10"].hypothesis, _gap_in_5_11),
)
