from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from aetcheck.arithmetic.backends import arithmetic_for
from aetcheck.arithmetic.base import PrecisionError
from aetcheck.commands.run.sources import embed
from aetcheck.methods.long_steps import Centering, Neighbourhood
from aetcheck.methods.loop import follow
from aetcheck.methods.practical import PracticalStep
from aetcheck.problems.newton import CompiledDirection
from aetcheck.prover.numeric import tree_float
from aetcheck.solver.arc import ArcStep, _Arc
from tests.solver.cases import constants, lovasz, planted

FUNCTIONS = [
    ("t", "0.1"),
    ("t", "0.99"),
    ("sqrt(t)", "0"),
    ("t - sqrt(t)", "0.75"),
    ("t**2 - t + sqrt(t)", "0.1"),
    ("t**3", "0.5"),
    ("t*log(t)", "0.7"),
]


def path(problem, phi, xi, curved, gap=1e-12):
    chosen, ar = constants(phi, xi), arithmetic_for("flint", 40)
    embedding = embed(problem, ar)
    rule = ArcStep(chosen, embedding) if curved else PracticalStep(chosen)
    return follow(
        embedding,
        rule,
        embedding.start(CompiledDirection(chosen.direction, ar)),
        lambda point: point.gap < gap,
    )


@pytest.mark.parametrize("curved", [False, True])
@pytest.mark.parametrize(("phi", "xi"), FUNCTIONS)
def test_long_steps_keep_the_eigenvalues_above_xi(phi, xi, curved):
    steps = list(islice(path(planted(0, 6, 8)[0], phi, xi, curved), 60))
    assert len(steps) < 60 and steps[-1].after.gap < 1e-12
    for step in steps:
        assert step.before.lambda_min > float(xi) and step.after.lambda_min > float(xi)
        assert step.after.gap < step.before.gap


@pytest.mark.parametrize(("phi", "xi"), FUNCTIONS)
def test_the_curve_leaves_along_the_direction_of_phi(phi, xi):
    """The tangent in doubles, against the Newton direction that the algebras give at the same μ."""
    problem = lovasz(4, [(0, 1), (1, 2)])
    point = list(islice(path(problem, phi, xi, curved=True), 1))[-1].after
    fast = point.scaling.fast
    target = centering(phi, xi).target(fast.eigenvalues.tolist(), 0.1)
    arc = _Arc(fast, *([d] for d in fast.solve(fast.element(target.values)))).longer().longer()
    tangent = fast.moved(sum(arc.at(1e-7))).x - fast.point.x

    with point.arithmetic.working():
        towards = point.at(point.gap / point.space.rank * target.mu)
        wanted = embed(problem, point.arithmetic).factor(towards)().dx.coordinates()
    assert tangent / (1e-7 * target.length) == pytest.approx(np.array(wanted).astype(float), abs=1e-5)


def test_functions_give_different_directions():
    roots = [0.7, 0.9, 1.0, 1.3]
    found = []
    for phi, xi in FUNCTIONS[2:]:
        target, f = (
            centering(phi, xi).target(roots, 0.1),
            tree_float(constants(phi, xi).direction.p),
        )
        unit = target.mu**0.5
        assert target.values == pytest.approx([target.length * unit * f(root / unit) for root in roots])
        found.append(round(target.values[0] / target.values[-1], 9))
    assert len(set(found)) == len(found)


def test_curved_steps_are_not_full_steps_and_raise_their_own_precision():
    steps = list(path(lovasz(4, [(0, 1), (1, 2)]), "t", "0.1", curved=True, gap=1e-120))
    assert not any(step.full for step in steps)
    assert steps[-1].after.arithmetic.dps > 120 and steps[-1].after.interior


def test_a_wrong_direction_is_not_followed():
    chosen, ar = constants(), arithmetic_for("flint", 30)
    embedding = embed(lovasz(3, [(0, 1)]), ar)

    class Sloppy:
        def factor(self, point):
            direction = embedding.factor(point)()
            return lambda: replace(direction, dx=direction.dx * ar.number(1.001))

    with pytest.raises(PrecisionError):
        next(
            follow(
                Sloppy(),
                PracticalStep(chosen),
                embedding.start(CompiledDirection(chosen.direction, ar)),
                lambda _: False,
            )
        )


def test_the_search_finds_the_edge_or_gives_up():
    neighbourhood = Neighbourhood(0.1, 100, [1.0], centering("t", "0.1").target([1.0], 0.1))
    for edge in 0.95, 0.3, 1e-20:
        share = neighbourhood.longest(lambda share, edge=edge: True if share <= edge else None).share
        assert edge * 0.7 < share <= edge
    assert neighbourhood.longest(lambda share: None) is None
    assert (
        neighbourhood.admits(1, 0.02, 0.1, 1)
        and not neighbourhood.admits(1, 0.02, 0.1, 3)
        and not neighbourhood.admits(1, 0.009, 0.1, 0.5)
        and not neighbourhood.admits(1, 1, 1, 1)
    )


def centering(phi, xi):
    return Centering(constants(phi, xi))
