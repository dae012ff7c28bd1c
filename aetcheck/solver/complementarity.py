"""The exact check of a complementarity problem's solution, and its constraints as a program."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from flint import fmpq

from aetcheck.answers.membership import in_cone
from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import RAY, Cone
from aetcheck.cones.hermitian import Hermitian
from aetcheck.cones.space import Space
from aetcheck.core.rational import Exact, exact
from aetcheck.problems.data import Complementarity
from aetcheck.problems.rational import ONE, ZERO, Terms, value_of
from aetcheck.solver.check import largest, unit
from aetcheck.solver.inequalities import Block, Inequalities


@lru_cache(maxsize=16)
def _real_form(cone: Cone) -> tuple[Cone, list[Terms]]:
    """A Lorentz or semidefinite cone, and a linear map that takes exactly this cone into it.

    A Hermitian matrix is semidefinite with its real representation, and any other element x with the form
    ⟨x∘a, a⟩. The algebra computes both on small integers, so they are exact.
    """
    n = cone.dimension
    if cone.type in ("lorentz", "psd"):
        return cone, [{k: fmpq(1)} for k in range(n)]
    space = Space([cone], arithmetic_for("flint", 15))
    with space.arithmetic.working():
        if not isinstance(space.factors[0], Hermitian):
            basis = [space.vector(int(i == k) for i in range(n)) for k in range(n)]
            products = [a.product(b).coordinates() for i, a in enumerate(basis) for b in basis[i:]]
            rows = [
                {k: w * c.fmpq() for k, (w, c) in enumerate(zip(cone.weights, p, strict=True)) if c != 0}
                for p in products
            ]
            return Cone("psd", n), rows
        matrix = space.vector(range(1, n + 1)).blocks[0].tolist()
    labels = [int(float(entry)) for i, row in enumerate(matrix) for entry in row[i:]]
    return Cone("psd", len(matrix)), [{abs(k) - 1: fmpq(k, abs(k))} if k else {} for k in labels]


def equations_of(problem: Complementarity) -> list[Terms]:
    """q − Qx − Rs, in the variables (x, s)."""
    return [
        {j: -exact(a) for j, a in (*enumerate(Q + R), (ONE, -q)) if a}
        for Q, R, q in zip(problem.Q, problem.R, problem.q, strict=True)
    ]


def constraints(problem: Complementarity) -> Inequalities:
    """The equations, which come first, and x and s in the cones."""
    n = problem.dimension
    blocks = [Block(None, (row,), ({2 * n + i: fmpq(1)},)) for i, row in enumerate(equations_of(problem))]
    for offset in 0, n:
        for cone, places in problem.simple_blocks():
            real, rows = (RAY, [{0: fmpq(1)}]) if cone == RAY else _real_form(cone)
            moved = tuple({offset + places[k]: value for k, value in row.items()} for row in rows)
            blocks.append(Block(real, moved, ({},) * len(moved)))
    return Inequalities(2 * n, {}, {}, tuple(blocks), sources=3 * n)


@dataclass(frozen=True)
class Complementary:
    """The largest entry of Qx + Rs − q, and ⟨x, s⟩. `within` says both are small, in the cones."""

    equations: Exact
    gap: Exact
    within: bool
    holds: bool


def solution(
    problem: Complementarity, feasible: Inequalities, x: Sequence[Exact], s: Sequence[Exact], tolerance: Exact
) -> Complementary:
    """`feasible` is `constraints(problem)`.

    A small gap alone leaves x and s wrong by its square root. So in an orthant the lesser of xᵢ and sᵢ must
    be within the tolerance, and in any other block the root of ⟨x, s⟩.
    """
    point, n = [*x, *s, 1], problem.dimension
    values = [value_of(row, point) for row in feasible.rows]
    # Where q is small beside Q or R, so are the solutions.
    q = largest(map(exact, problem.q))
    sizes = [largest(v for row in feasible.rows[:n] for j, v in row.items() if j // n == k) for k in (0, 1)]
    x_bound, s_bound = (tolerance * unit([q / size if size else ZERO]) for size in sizes)
    gap, holds = ZERO, True
    for cone, places in problem.simple_blocks():
        inner = sum(w * x[k] * s[k] for w, k in zip(cone.weights, places, strict=True))
        gap += inner
        first = places[0]
        holds &= x[first] <= x_bound or s[first] <= s_bound if cone == RAY else inner <= x_bound * s_bound
    within = (
        gap <= tolerance
        and all(abs(values[i]) <= tolerance * unit([q]) * unit(feasible.rows[i].values()) for i in range(n))
        and all(in_cone(cone, values[part]) for cone, part in feasible.spans() if cone)
    )
    return Complementary(largest(values[:n]), gap, within, within and holds)
