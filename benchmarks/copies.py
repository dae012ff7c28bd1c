"""Why the solver has a Nesterov–Todd scaling and a Cholesky factorisation of its own.

python benchmarks/copies.py
"""

import os
import random
import time
import timeit
from collections.abc import Callable, Iterator

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.cones.cone import Cone
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space
from aetcheck.problems.starts import random_interior
from aetcheck.solver.arrays import DOUBLE, at, from_matrix
from aetcheck.solver.cholesky import ArbFactor, DoubleFactor
from aetcheck.solver.scaling import SCALINGS

AR = arithmetic_for("flint", 50)
Work = Callable[[], object]


def scalings(cone: Cone, count: int) -> Iterator[Work]:
    """The general one, and then the solver's in Arb and in doubles."""
    space, rng = Space([cone] * count, AR), random.Random(0)
    x, s = random_interior(space, rng), random_interior(space, rng)
    yield lambda: Scaling(x, s).half
    for bits in (AR.bits, DOUBLE):
        stack = [at(bits, z.coordinates()).reshape(count, -1) for z in (x, s)]
        yield lambda stack=stack: SCALINGS[cone.type](*stack)


def factorisations(order: int) -> Iterator[Work]:
    B = np.random.default_rng(0).normal(size=(order, order))
    H = B @ B.T / 3 + np.eye(order)
    matrix = (AR.matrix(order, order, list(map(AR.number, H.ravel().tolist()))) * (AR.one / 3)).mid()
    yield lambda: AR.cholesky(matrix)
    yield lambda: ArbFactor(from_matrix(matrix), [])
    yield lambda: DoubleFactor(H)


def main() -> None:
    cases = [(Cone("lorentz", 4), 100), (Cone("psd", 3), 50), (Cone("psd", 30), 1)]
    rows = {f"scaling of {count} × `{cone}`": scalings(cone, count) for cone, count in cases}
    print("| work | at 50 digits | in doubles |\n|---|--:|--:|")
    with AR.working():
        for name, works in (rows | {"Cholesky of order 200": factorisations(200)}).items():
            general, *own = (min(timeit.repeat(w, timer=time.process_time, number=1)) for w in works)
            print(f"| {name} | {' | '.join(f'{general / seconds:.1f}' for seconds in own)} |")


if __name__ == "__main__":
    main()
