"""Exactly feasible points of a program and of its dual, near the end of the path. The checker decides.

The last iterate is moved onto the equations, which may take it just out of the cones. It is brought back by
mixing in a little of an interior point, and that is found on the path of the same constraints with no
objective. Where there is none, that path ends inside a face of the cones, whose equations are guessed.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice

from flint import fmpq

from aetcheck.answers.membership import in_cone
from aetcheck.cones.cone import RAY
from aetcheck.core.errors import UndecidedError
from aetcheck.core.rational import Exact
from aetcheck.problems.rational import ZERO, value_of
from aetcheck.solver import rounding
from aetcheck.solver.budget import Budget
from aetcheck.solver.check import is_regular, largest
from aetcheck.solver.path import Path
from aetcheck.solver.projection import Projection
from aetcheck.solver.standard import Candidate

# The digits to which a point must satisfy the equations before its face is guessed.
_FIRST_GUESS = 6
# The search goes on to so many digits, however few are asked of the solution.
_LEAST_DIGITS = 15


@dataclass(frozen=True)
class _Point:
    """It satisfies the equations. `values` has the coordinates that must lie in each cone."""

    w: list[Exact]
    values: list[list[Exact]]


def _mixed(a: Sequence[Exact], b: Sequence[Exact], share: Exact) -> list[Exact]:
    return [p + share * (q - p) for p, q in zip(a, b, strict=True)]


class Side:
    """The feasible set of x, or for the `dual` that of (x, z) with Px + c = Gᵀz and z in the dual cones."""

    def __init__(self, path: Path, budget: Budget, dual: bool) -> None:
        self._path, self._budget, self._dual = path, budget, dual
        given = path.problem.program
        self._constraints = rounding.dual_constraints(given) if dual else rounding.constraints(given)
        self._cones = [(cone, rows) for cone, rows in self._constraints if cone]
        self._equations = [row for cone, rows in self._constraints if not cone for row in rows]
        # The x of the dual is in no cone, so it may take up any change.
        self._free = list(given.P) if dual else []
        self._project = Projection(self._equations, self._free)
        self._unseen = self._inner_points()
        self._inner: list[tuple[Projection, _Point]] = []
        # Whether the point that was mixed in lies on the boundary of a curved cone.
        self.is_flat = False

    def inner_point(self) -> list[Exact] | None:
        """A feasible point that should be well inside."""
        self._inner = self._inner or list(islice(self._unseen, 1))
        return self._inner[0][1].w if self._inner else None

    def near(self, found: Candidate, trusts_face: bool = True) -> list[Exact] | None:
        """A feasible point near this one, which is the last of the path. Failing that, any feasible point.

        A thin interior looks like a face at first. Unless it `trusts_face`, the search goes on past one.
        """
        point, start = self._on(self._project, found), self._unknowns(found)
        if point and self._is_inside(point):
            return point.w
        # On a face, the path's end may have only half the digits. From a wrong face it is further away.
        close = largest([fmpq(1), *start]) / 10 ** (self._path.accuracy // 3)
        best, nearest = None, None
        for project, inner in chain(self._inner, self._unseen):
            on_face = project is not self._project
            moved = self._on(project, found) if on_face else point
            share = self._share(moved, inner) if moved else 1
            w = _mixed((moved or inner).w, inner.w, share)
            distance = largest(a - b for a, b in zip(w, start, strict=True))
            if nearest is None or distance < nearest:
                best, nearest, self._inner = w, distance, [(project, inner)]
                self.is_flat = on_face and not self._is_regular(inner)
            if share < 1 and (not on_face or (trusts_face and distance <= close)):
                break
        return best

    def _share(self, point: _Point, inner: _Point) -> Exact:
        """How much of `inner` brings the point into the cones. A block that is inside stays so with more."""
        share = fmpq(1, 10**self._path.accuracy)
        for (cone, _), mine, its in zip(self._cones, point.values, inner.values, strict=True):
            while share < 1 and not in_cone(cone, _mixed(mine, its, share)):
                share *= 10
        return share

    def _is_regular(self, point: _Point) -> bool:
        return all(
            cone == RAY or is_regular(cone, x) for (cone, _), x in zip(self._cones, point.values, strict=True)
        )

    def _unknowns(self, found: Candidate) -> list[Exact]:
        if not self._dual:
            return found.x
        return (found.x if self._free else [ZERO] * len(found.x)) + found.z

    def _on(self, project: Projection, found: Candidate) -> _Point | None:
        point = [*project(self._unknowns(found)), 1]
        if any(value_of(row, point) for row in self._equations):
            return None
        return _Point(point[:-1], [[value_of(row, point) for row in rows] for _, rows in self._cones])

    def _is_inside(self, point: _Point) -> bool:
        return all(in_cone(cone, x) for (cone, _), x in zip(self._cones, point.values, strict=True))

    def _inner_points(self) -> Iterator[tuple[Projection, _Point]]:
        """Points that should be well inside the feasible set, each with the projection on its face."""
        with suppress(UndecidedError):
            for project, found in self._guesses():
                if (point := self._on(project, found)) and self._is_inside(point):
                    yield project, point

    def _guesses(self) -> Iterator[tuple[Projection, Candidate]]:
        path = Path(self._path.problem.feasibility(self._dual))
        guess_at, tried = _FIRST_GUESS, []
        for point in path.points(replace(self._budget, iterations=0)):
            digits = path.accuracy
            if path.problem.may_be_inside(point, self._dual):
                yield self._project, path.candidate(on_equations=True)
            if digits >= guess_at:
                guess_at, found = 3 * digits // 2, path.candidate(on_equations=True)
                for face in rounding.faces(self._cones, [*self._unknowns(found), fmpq(1)], digits):
                    if face and face not in tried:
                        tried.append(face)
                        yield Projection(self._equations + face, self._free), found
            # An interior that is thinner than the residuals of the solution is of no use.
            most = max(self._path.accuracy if self._path.point else 0, self._budget.digits, _LEAST_DIGITS)
            if digits > most or path.lost > 2 * most:
                return
