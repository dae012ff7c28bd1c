"""Programs with known answers, and a check of a result that shares no code with the solver."""

import random
from fractions import Fraction as F
from itertools import pairwise
from operator import mul

import mpmath

from aetcheck.cones.cone import Cone
from aetcheck.directions.read import read_direction
from aetcheck.problems.data import Bounds, ConeConstraint, ConeVariable, Program, Row
from aetcheck.theorems.membership.certificate import Constants


def constants(phi="t", xi="0.1", L1=5, L2=1):
    """Practical steps use neither L1 nor L2."""
    return Constants(read_direction(phi), F(xi), F(L1), F(L2), proved=False)


def sparse(values):
    items = values.items() if isinstance(values, dict) else enumerate(values)
    return tuple(sorted((j, F(value)) for j, value in items if value))


def between(lower, upper):
    return Bounds(*(None if end is None else F(end) for end in (lower, upper)))


def program(c, rows=(), bounds=None, P=(), **rest):
    """Rows are (coefficients, lower, upper). Variables are nonnegative unless `bounds` says otherwise."""
    return Program(
        tuple(between(*pair) for pair in bounds or [(0, None)] * len(c)),
        sparse(c),
        tuple(Row(sparse(terms), between(lower, upper)) for terms, lower, upper in rows),
        P=tuple((i, j, value) for i, row in enumerate(P) for j, value in sparse(row)),
        **rest,
    )


def in_cone(kind, size, rows):
    """Each row is the coefficients of one coordinate, and then its constant."""
    A = tuple((k, j, value) for k, row in enumerate(rows) for j, value in sparse(row[:-1]))
    return ConeConstraint(Cone(kind, size), A, sparse([row[-1] for row in rows]))


def free(count):
    return [(None, None)] * count


def over_psd(order, cost, equations, **rest):
    """min ⟨C, X⟩ with ⟨A, X⟩ = b. A matrix is a dict of its entries on and above the diagonal."""
    cone = Cone("psd", order)

    def terms(matrix):
        return {cone.coordinate(i, j): value * (1 if i == j else 2) for (i, j), value in matrix.items()}

    c = [terms(cost).get(k, 0) for k in range(cone.dimension)] if order < 4 else terms(cost)
    rows = [(terms(A), b, b) for A, b in equations]
    return program(c, rows, free(cone.dimension), cone_variables=(ConeVariable(cone, 0),), **rest)


def ones(order):
    return {(i, j): 1 for i in range(order) for j in range(i, order)}


def lovasz(order, edges):
    trace = {(i, i): 1 for i in range(order)}
    return over_psd(order, ones(order), [(trace, 1), *(({edge: 1}, 0) for edge in edges)], maximise=True)


def planted(seed, m, n, per_row=4, spread=0, squares=0):
    """A program and its optimum, built from its optimality conditions.

    It is degenerate on both sides, and has free, fixed and boxed variables, ranges and dependent rows. Rows
    and columns are scaled by up to 10^±spread. `squares` is the rank of the quadratic term.
    """
    rng = random.Random(seed)

    def number():
        return F(rng.choice([-1, 1]) * rng.randint(1, 9999), 1000)

    def around(value):
        """Bounds that hold at the value, and a multiplier that they allow."""
        size = abs(number()) * (rng.random() < 0.8)
        return rng.choice(
            [
                ((value, value), size * rng.choice([-1, 1])),
                ((value, None), size),
                ((value, None), size),
                ((None, value), -size),
                ((value, value + 2), size),
                ((value - 1, value + 3), 0),
                ((value - 1, None), 0),
            ]
        )

    unit = [F(10) ** rng.randint(-spread, spread) for _ in range(n)]
    x = [number() * (rng.random() < 0.6) for _ in range(n)]
    A = [{j: number() for j in rng.sample(range(n), min(per_row, n))} for _ in range(m)]
    sides = [around(sum(a * x[j] for j, a in row.items())) for row in A]
    equations = [i for i, ((lower, upper), _) in enumerate(sides) if lower == upper]
    for i, k in pairwise(equations[:4]):
        A.append({j: A[i].get(j, 0) + 2 * A[k].get(j, 0) for j in A[i] | A[k]})
        sides.append(((sides[i][0][0] + 2 * sides[k][0][0],) * 2, 0))
    bounds = [((None, None), 0) if rng.random() < 0.15 else around(value) for value in x]
    c = [s for _, s in bounds]
    for row, (_, y) in zip(A, sides, strict=True):
        for j, a in row.items():
            c[j] += a * y
    P = [{} for _ in range(n)]
    for _ in range(squares):
        l = {j: number() for j in rng.sample(range(n), min(per_row, n))}
        for i, j in ((i, j) for i in l for j in l):
            P[i][j] = P[i].get(j, 0) + l[i] * l[j]
    Px = [sum(value * x[j] for j, value in row.items()) for row in P]
    optimum = sum((c[j] - F(Px[j], 2)) * x[j] for j in range(n))

    def times(ends, factor):
        return [None if end is None else end * factor for end in ends]

    rows = []
    for row, (ends, _) in zip(A, sides, strict=True):
        factor = F(10) ** rng.randint(-spread, spread)
        rows.append(({j: a * factor / unit[j] for j, a in row.items()}, *times(ends, factor)))
    return (
        program(
            [(c[j] - Px[j]) / unit[j] for j in range(n)],
            rows,
            [times(ends, unit[j]) for j, (ends, _) in enumerate(bounds)],
            [{j: value / unit[i] / unit[j] for j, value in row.items()} for i, row in enumerate(P)],
        ),
        optimum,
    )


def least_eigenvalue(cone, values):
    with mpmath.workdps(150):
        v = [mpmath.mpf(value.numerator) / value.denominator for value in map(F, values)]
        if cone.type == "rotated":
            v[:2] = (v[0] + v[1]) / mpmath.sqrt(2), (v[0] - v[1]) / mpmath.sqrt(2)
        if cone.type != "psd":
            return v[0] - mpmath.norm(v[1:])
        places = range(cone.size)
        matrix = mpmath.matrix([[v[cone.coordinate(i, j)] for j in places] for i in places])
        return min(mpmath.eigsy(matrix, eigvals_only=True))


def violation(given, x):
    """How far x is from the constraints."""
    values = [*x, *(sum(a * x[j] for j, a in row.terms) for row in given.rows)]
    worst = [0]
    for value, ends in zip(values, (*given.bounds, *(row.bounds for row in given.rows)), strict=True):
        worst += [] if ends.lower is None else [ends.lower - value]
        worst += [] if ends.upper is None else [value - ends.upper]
    for block in given.cone_variables:
        worst.append(-least_eigenvalue(block.cone, x[block.start : block.start + block.cone.dimension]))
    for block in given.cone_constraints:
        image = [dict(block.b).get(k, 0) for k in range(block.cone.dimension)]
        for k, j, a in block.A:
            image[k] += a * x[j]
        worst.append(-least_eigenvalue(block.cone, image))
    return max(float(value) for value in worst if value >= 0)


def objective(given, x):
    quadratic = sum(value * x[i] * x[j] for i, j, value in given.P)
    return given.constant + sum(value * x[j] for j, value in given.c) + F(quadratic) / 2


def complementary(rng, kind, size):
    """s and z in the cone with sᵀz = 0 and s + z inside it, and a point inside it."""
    if kind == "nonnegative":
        pairs = [rng.choice([(0, rng.randint(1, 9)), (rng.randint(1, 9), 0)]) for _ in range(size)]
        return *map(list, zip(*pairs, strict=True)), [1] * size
    if kind == "psd":
        cone, vectors = Cone(kind, size), []
        while len(vectors) < size:  # Gram–Schmidt
            u = [F(rng.randint(-3, 3)) for _ in range(size)]
            for v in vectors:
                u = [a - b * dot(u, v) / dot(v, v) for a, b in zip(u, v, strict=True)]
            vectors += [u] * any(u)
        rank, places = rng.randint(0, size), [(i, j) for i in range(size) for j in range(i, size)]
        s, z = (
            [sum(v[i] * v[j] for v in part) for i, j in places] for part in (vectors[:rank], vectors[rank:])
        )
        return s, list(map(mul, z, cone.weights)), [int(i == j) for i, j in places]
    u = [rng.randint(-3, 3) for _ in range(size - 2)]
    if kind == "rotated":
        return [1, F(dot(u, u), 2), *u], [F(dot(u, u), 2), 1, *(-a for a in u)], [1, 1, *[0] * len(u)]
    s = [1 + dot(u, u), 1 - dot(u, u), *(2 * a for a in u)]
    return s, [s[0], *(-a for a in s[1:])], [1, *[0] * (size - 1)]


def dot(a, b):
    return sum(map(mul, a, b))


def planted_conic(seed, cones, scale=1):
    """min cᵀx with Ax + b in each cone, and its optimum. It has an interior, and x grows with `scale`."""
    rng = random.Random(seed)
    n = rng.randint(2, 4)
    x, c, blocks = [scale * rng.randint(-5, 5) for _ in range(n)], [0] * n, []
    for kind, size in cones:
        s, z, inside = complementary(rng, kind, size)
        A = [[e, *(rng.randint(-4, 4) for _ in range(n - 1))] for e in inside]
        c = [old + dot(z, column) for old, column in zip(c, zip(*A, strict=True), strict=True)]
        blocks.append((kind, size, [[*row, value - dot(row, x)] for row, value in zip(A, s, strict=True)]))
    rows = [(row[:-1], -row[-1], None) for kind, _, block in blocks if kind == "nonnegative" for row in block]
    others = tuple(in_cone(*block) for block in blocks if block[0] != "nonnegative")
    return program(c, rows, free(n), cone_constraints=others), dot(c, x)
