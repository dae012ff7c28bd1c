"""Starting points: making one at the edge of the neighbourhood, and checking one that is given."""

import random
from collections.abc import Callable
from fractions import Fraction

from aetcheck.arithmetic.base import Arithmetic, PrecisionError, Scalar
from aetcheck.cones.space import Space, Vector
from aetcheck.core.errors import InputError
from aetcheck.core.exact import read_number, rounded, short
from aetcheck.problems import data
from aetcheck.problems.floats import within_rounding
from aetcheck.problems.horizontal import HorizontalProblem
from aetcheck.problems.newton import CompiledDirection, Iterate


def random_vector(space: Space, rng: random.Random) -> Vector:
    """Coordinates between −1 and 1, none of them 0."""
    ar = space.arithmetic
    with ar.working():
        hundredths = (rng.randint(1, 99) * rng.choice((-1, 1)) for _ in range(space.dimension))
        return space.from_scalars([ar.mid(ar.one * k / 100) for k in hundredths])


def random_interior(space: Space, rng: random.Random) -> Vector:
    """A vector with eigenvalues between 1/4 and 7/4."""
    u = random_vector(space, rng)
    size = max(map(abs, u.spectrum().values))
    return (space.identity + u.times(3 / (4 * size))).tidy()


def in_decimals(vector: Vector, digits: int) -> data.Vector:
    """The coordinates as exact numbers with so many digits."""
    return tuple(rounded(read_number(c, "a coordinate"), digits) for c in vector.coordinates())


def edge_start(
    space: Space, admits: Callable[[list[Scalar]], bool], digits: int, seed: int
) -> tuple[data.Vector, data.Vector]:
    """x and s that do not commute, with μ = 1, as far from the central path as `admits` allows.

    `admits` takes the eigenvalues of v. The coordinates have `digits` digits.
    """
    ar, rng, e = space.arithmetic, random.Random(seed), space.identity

    with ar.working():
        x = in_decimals(random_interior(space, rng), 6)
        u = random_vector(space, rng)
        u = u - e * (u.trace() / space.rank)
        values = u.spectrum().values

        def fits(t: Scalar) -> bool:
            return admits([ar.sqrt(1 + t * value) for value in values])

        # v² has the eigenvalues of e + t·u, whose trace is r.
        t = _largest(fits, ar) if space.rank > 1 else ar.zero
        inverse_root = space.vector(x).spectrum().map(lambda value: 1 / ar.sqrt(value))
        return x, in_decimals(inverse_root.quadratic(e + u * t), digits)


def _largest(fits: Callable[[Scalar], bool], ar: Arithmetic) -> Scalar:
    """A t that fits and is within 0.1% of one that does not, or 0."""
    t = ar.one
    while not fits(t):
        t /= 16
        if t < ar.epsilon:
            return ar.zero
    high = 16 * t
    for _ in range(14):
        middle = (t + high) / 2
        t, high = (middle, high) if fits(middle) else (t, middle)
    return t


def given_start(problem: HorizontalProblem, direction: CompiledDirection) -> Iterate:
    """The problem's own start at μ⁰ = ⟨x⁰, s⁰⟩/r, if it is strictly feasible."""
    exact, space, ar = problem.exact, problem.space, problem.arithmetic
    assert exact.x0 is not None and exact.s0 is not None
    with ar.working():
        x, s = space.vector(exact.x0), space.vector(exact.s0)
        _check_equations(exact, x, s)
        finer = Space(exact.cones, ar.doubled())
        point = Iterate.of(x, s, direction)
        if not (point.interior and point.noise < 1):
            _check_interior("x0", finer.vector(exact.x0))
            _check_interior("s0", finer.vector(exact.s0))
            if not point.interior:
                raise PrecisionError("the start is too close to the boundary of the cone")
        return point


def _check_equations(exact: data.Complementarity, x: Vector, s: Vector) -> None:
    """To working precision, so that a start may be the rounding of an irrational one."""
    ar = x.space.arithmetic
    point = x.coordinates() + s.coordinates()
    for i, (Q_row, R_row, q) in enumerate(zip(exact.Q, exact.R, exact.q, strict=True), 1):
        terms = [ar.number(a) * z for a, z in zip(Q_row + R_row, point, strict=True) if a] + [ar.number(-q)]
        residual = ar.mid(sum(terms))
        if abs(residual) * 10**ar.dps > 100 * sum(map(abs, terms)):
            equation, off = "Qx + Rs = q" if exact.M is None else "s = Mx + q", ar.export(abs(residual))
            message = f"the start is infeasible: row {i} of {equation} is off by {short(off)}"
            if exact.M is not None:
                raise InputError(f"{message}; leave out s0, which then follows from x0")
            numbers = (*Q_row, *R_row, q, *(exact.x0 or ()), *(exact.s0 or ()))
            share = ar.number(within_rounding(numbers, Fraction(1), len(terms)))
            if abs(residual) <= share * sum(map(abs, terms)):
                message += (
                    ", which is within rounding of the data; leave out x0 and s0, "
                    "or give the nearby q = Qx0 + Rs0, computed with fractions"
                )
            raise InputError(message)


def _check_interior(name: str, vector: Vector) -> None:
    space, ar = vector.space, vector.space.arithmetic
    with ar.working():
        values = vector.spectrum().values
        for k, (cone, part) in enumerate(zip(space.cones, space.value_slices, strict=True), 1):
            noise = 0 if cone.type == "nonnegative" else 256 * ar.epsilon * max(map(abs, values[part]))
            if not (lowest := min(values[part])) > noise:
                raise InputError(
                    f"the start is outside the interior of the cone: block {k} of {name} ({cone}) "
                    f"has the eigenvalue {short(ar.export(lowest)) if lowest < -noise else 0}"
                )
