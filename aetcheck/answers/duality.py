"""What exact points prove about a problem: weak duality, Farkas's lemma and complementarity.

A program is min cᵀx + ½xᵀPx + constant. For a maximum, `sense` turns the signs of its objective and of its
multipliers. Each function raises InvalidCertificateError unless its points prove what it says.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from aetcheck.answers.membership import in_cone, in_dual_cone, is_semidefinite
from aetcheck.cones.cone import Cone
from aetcheck.core.errors import require
from aetcheck.core.rational import Exact, exact
from aetcheck.problems.data import Bounds, Complementarity, Program
from aetcheck.problems.rational import ZERO

Point = Sequence[Exact]


def sense(program: Program) -> int:
    return -1 if program.maximise else 1


def multiplier_count(program: Program) -> int:
    return len(program.rows) + sum(k.cone.dimension for k in program.cone_constraints)


def _dot(terms: Iterable[tuple[int, Fraction]], x: Point) -> Exact:
    return sum((exact(a) * x[j] for j, a in terms), ZERO)


def _times_P(program: Program, x: Point) -> list[Exact]:
    image = [ZERO] * program.variables
    for i, j, a in program.P:
        image[i] += exact(a) * x[j]
    return image


def _half_square(program: Program, x: Point) -> Exact:
    return sum((exact(a) * x[i] * x[j] for i, j, a in program.P), ZERO) / 2


def _intervals(program: Program) -> Iterator[tuple[str, Bounds]]:
    for j, bounds in enumerate(program.bounds):
        yield f"variable {program.names[j] if program.names else j + 1}", bounds
    for i, row in enumerate(program.rows, 1):
        yield f"row {row.name or i}", row.bounds


def crossed_bounds(program: Program) -> str | None:
    """The name of a variable or row whose lower bound is above its upper bound."""
    for name, bounds in _intervals(program):
        if bounds.lower is not None and bounds.upper is not None and bounds.lower > bounds.upper:
            return name
    return None


def _satisfies(program: Program, x: Point, what: str, constant: int = 1) -> None:
    """With `constant` 0 all right sides are 0, so that x is a direction of recession."""
    values = (*x, *(_dot(row.terms, x) for row in program.rows))
    for (name, bounds), value in zip(_intervals(program), values, strict=True):
        above = bounds.lower is None or value >= constant * exact(bounds.lower)
        below = bounds.upper is None or value <= constant * exact(bounds.upper)
        require(above and below, f"{what} breaks the bounds of {name}")
    for block in program.cone_variables:
        inside = in_cone(block.cone, x[block.start : block.start + block.cone.dimension])
        require(inside, f"{what} is not proved to be in the cone that starts at variable {block.start + 1}")
    for number, constraint in enumerate(program.cone_constraints, 1):
        image = [ZERO] * constraint.cone.dimension
        for k, j, a in constraint.A:
            image[k] += exact(a) * x[j]
        for k, b in constraint.b:
            image[k] += constant * exact(b)
        require(in_cone(constraint.cone, image), f"{what} is not proved to satisfy cone constraint {number}")


def primal_value(program: Program, x: Point, what: str = "the proof's x") -> Exact:
    """The objective at x, which must be feasible."""
    _satisfies(program, x, what)
    return _dot(program.c, x) + _half_square(program, x) + exact(program.constant)


def _less_constraints(program: Program, g: Point, y: Point) -> list[Exact]:
    """g − Aᵀy."""
    s, start = list(g), len(program.rows)
    for row, multiplier in zip(program.rows, y[:start], strict=True):
        for j, a in row.terms if multiplier else ():
            s[j] -= exact(a) * multiplier
    for constraint in program.cone_constraints:
        for k, j, a in constraint.A:
            s[j] -= exact(a) * y[start + k]
        start += constraint.cone.dimension
    return s


def _least(program: Program, g: Point, y: Point, what: str) -> Exact:
    """A lower bound on gᵀx for all feasible x: with s = g − Aᵀy, each term of sᵀx + yᵀAx has one."""
    s, total, start = _less_constraints(program, g, y), ZERO, len(program.rows)
    for block in program.cone_variables:
        places = slice(block.start, block.start + block.cone.dimension)
        inside = in_dual_cone(block.cone, s[places])
        require(inside, f"{what} is not proved dual feasible for the cone at variable {block.start + 1}")
        s[places] = [ZERO] * block.cone.dimension
    for (name, bounds), multiplier in zip(_intervals(program), (*s, *y[:start]), strict=True):
        if multiplier:
            end = bounds.lower if multiplier > 0 else bounds.upper
            require(end is not None, f"{what} is not dual feasible at {name}")
            total += multiplier * exact(end or 0)
    for number, constraint in enumerate(program.cone_constraints, 1):
        mine = y[start : (start := start + constraint.cone.dimension)]
        inside = in_dual_cone(constraint.cone, mine)
        require(inside, f"{what} is not proved to be in the dual of cone constraint {number}")
        total -= _dot(constraint.b, mine)
    return total


def _gradient(program: Program, w: Point) -> list[Exact]:
    g = _times_P(program, w)
    for j, c in program.c:
        g[j] += exact(c)
    return g


def reduced_costs(program: Program, y: Point, w: Point) -> list[Exact]:
    """s = c + Pw − Aᵀy."""
    return _less_constraints(program, _gradient(program, w), y)


def dual_value(program: Program, y: Point, w: Point) -> Exact:
    """No feasible point is better than this. A convex objective lies above its tangent at w."""
    require(_is_convex(program), "the objective is not proved to be convex")
    sign = sense(program)
    g, y = ([sign * a for a in vector] for vector in (_gradient(program, w), y))
    return sign * _least(program, g, y, "the proof's y") - _half_square(program, w) + exact(program.constant)


def _is_convex(program: Program) -> bool:
    """Each connected part of P is symmetric, and is diagonally dominant or else proved semidefinite."""
    P: dict[int, dict[int, Exact]] = {}
    for i, j, a in program.P:
        row = P.setdefault(i, {})
        row[j] = row.get(j, ZERO) + sense(program) * exact(a)
    if any(P.get(j, {}).get(i) != a for i, row in P.items() for j, a in row.items()):
        return False
    weak = {i for i, row in P.items() if 2 * row.get(i, ZERO) < sum(map(abs, row.values()))}
    while weak:
        part, new = set(), {weak.pop()}
        while new:
            part |= new
            new = {j for i in new for j in P[i]} - part
        weak -= part
        order = sorted(part)
        if not is_semidefinite([[P[i].get(j, ZERO) for j in order] for i in order]):
            return False
    return True


def check_infeasible(program: Program, y: Point) -> None:
    """y shows that 0ᵀx > 0 for every feasible x."""
    least = _least(program, [ZERO] * program.variables, y, "the ray")
    require(least > 0, "the ray leads to no contradiction")


def check_unbounded(program: Program, x: Point, ray: Point) -> None:
    """x + t·ray is feasible for all t ≥ 0, and its objective improves linearly with t."""
    _satisfies(program, x, "x")
    _satisfies(program, ray, "the ray", constant=0)
    # With P symmetric, the quadratic term is then constant.
    require(_is_convex(program) and not any(_times_P(program, ray)), "the objective is curved along the ray")
    require(sense(program) * _dot(program.c, ray) < 0, "the objective does not improve along the ray")


def _blocks(problem: Complementarity, x: Point) -> Iterator[tuple[Cone, Point]]:
    start = 0
    for cone in problem.cones:
        yield cone, x[start : (start := start + cone.dimension)]


def _nonzero(row: Iterable[Fraction]) -> Iterator[tuple[int, Fraction]]:
    return ((j, a) for j, a in enumerate(row) if a)


def check_solution(problem: Complementarity, x: Point, s: Point) -> None:
    """Qx + Rs = q, with x and s in the cones and ⟨x, s⟩ = 0."""
    for i, (Q, R, q) in enumerate(zip(problem.Q, problem.R, problem.q, strict=True), 1):
        holds = _dot(_nonzero(Q), x) + _dot(_nonzero(R), s) == exact(q)
        require(holds, f"the proof's x and s break equation {i}")
    for name, point in ("x", x), ("s", s):
        inside = all(in_cone(*block) for block in _blocks(problem, point))
        require(inside, f"the proof's {name} is not proved to be in the cones")
    weights = (w for cone in problem.cones for w in cone.weights)
    gap = sum(w * a * b for w, a, b in zip(weights, x, s, strict=True))
    require(gap == 0, "the proof's x and s are not complementary")


def check_no_solution(problem: Complementarity, y: Point) -> None:
    """yᵀ(Qx + Rs) ≥ 0 for all x and s in the cones, but yᵀq < 0."""
    for name, matrix in ("Q", problem.Q), ("R", problem.R):
        image = [_dot(_nonzero(column), y) for column in zip(*matrix, strict=True)]
        inside = all(in_dual_cone(*block) for block in _blocks(problem, image))
        require(inside, f"{name}ᵀ times the ray is not proved to be in the dual cones")
    require(_dot(enumerate(problem.q), y) < 0, "the ray leads to no contradiction")
