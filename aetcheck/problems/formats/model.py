"""A CVXPY `Problem` as a program, and an answer back into it. Only its users import this file.

CVXPY reduces the problem to min cᵀx + ½xᵀPx + d with b − Ax in a product of cones. It is given a solver
interface that takes whole matrices, because the usual triangles carry a factor √2 that is not exact.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import cvxpy
import numpy as np
from cvxpy import constraints, settings
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from aetcheck.cones.cone import Cone
from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_COORDINATES
from aetcheck.core.status import SolveStatus
from aetcheck.problems.data import Bounds, ConeConstraint, Program, Reading, Row, SparseMatrix, Vector
from aetcheck.problems.formats.lines import sparse_matrix, sparse_vector
from aetcheck.problems.formats.mps.quadratic import convex_within_rounding
from aetcheck.problems.formats.values import read_entry

_NOT_SYMMETRIC = {"exp": "the exponential cone", "p3d": "the power cone", "pnd": "the power cone"}
_STATUSES = {
    SolveStatus.OPTIMAL: settings.OPTIMAL,
    SolveStatus.CONVERGED: settings.OPTIMAL_INACCURATE,
    SolveStatus.INFEASIBLE: settings.INFEASIBLE,
    SolveStatus.UNBOUNDED: settings.UNBOUNDED,
}
_NOTE = (
    "The result is about the conic form that CVXPY computed in floats. Its x has CVXPY's auxiliary variables "
    "too; the problem's own variables hold the values, as floats."
)

_Entries = dict[int, Fraction]


class _Interface(ConicSolver):  # type: ignore[misc]
    # It lists the cones that are refused too, or CVXPY would approximate them or not name them.
    SUPPORTED_CONSTRAINTS = (
        *ConicSolver.SUPPORTED_CONSTRAINTS,
        *(constraints.SOC, constraints.PSD),
        *(constraints.ExpCone, constraints.PowCone3D, constraints.PowConeND),
    )
    EXP_CONE_ORDER = (0, 1, 2)

    def name(self) -> str:
        return "AETCHECK"

    def supports_quad_obj(self) -> bool:
        return True

    def import_solver(self) -> None:
        """It is already imported."""

    def cite(self, data: Any) -> str:
        return ""

    def invert(self, solution: Any, inverse_data: Any) -> Any:
        """CVXPY leaves it to the solver to give the dual of a batch of matrices its shape."""
        inverted = super().invert(solution, inverse_data)
        for c in inverse_data[self.NEQ_CONSTR]:
            if isinstance(c, constraints.PSD) and c.id in inverted.dual_vars:
                inverted.dual_vars[c.id] = np.reshape(inverted.dual_vars[c.id], c.shape, order="F")
        return inverted

    def solve_via_data(self, *arguments: Any, **options: Any) -> None:
        raise InputError("this solver is reached through aetcheck.solve(problem)")


class CvxpyModel:
    """`program` has a row for each linear constraint of the conic form, and then its cones, in order."""

    def __init__(self, problem: Any) -> None:
        self._problem, self._sign = problem, -1 if isinstance(problem.objective, cvxpy.Maximize) else 1
        _refuse_integers(problem)
        if not any(variable.size for variable in problem.variables()):
            raise InputError("the CVXPY problem has no variables")
        try:
            data, self._chain, self._inverse = problem.get_problem_data(_Interface(), ignore_dpp=True)
        except (cvxpy.DCPError, cvxpy.SolverError, cvxpy.error.ParameterError, ValueError) as error:
            raise InputError(f"the CVXPY problem: {error}") from None
        self._dims, self._form, self._b = data[ConicSolver.DIMS], data[settings.PARAM_PROB], data[settings.B]
        _refuse_integers(self._form)  # a FiniteSet brings them in only here
        for key, cone in _NOT_SYMMETRIC.items():
            if getattr(self._dims, key, None):
                raise InputError(
                    f"the CVXPY problem needs {cone}, which is not symmetric; aetcheck takes linear, "
                    "second-order and semidefinite constraints"
                )
        if max(data[settings.A].shape) > MAX_COORDINATES:
            raise InputError(f"the CVXPY problem has more coordinates than the limit of {MAX_COORDINATES}")
        self.program = self._program(data)

    def _cones(self) -> Iterator[tuple[Cone, list[set[int]]]]:
        """Each constraint. A coordinate is the mean of some rows of A, as a matrix need not be symmetric."""
        dims = self._dims
        start = dims.zero + dims.nonneg
        for i in range(start):
            if i < dims.zero or self._b[i] != np.inf:
                yield Cone("zero" if i < dims.zero else "nonnegative", 1), [{i}]
        for size in dims.soc:
            yield Cone("lorentz", size), [{start + k} for k in range(size)]
            start += size
        for batch in (c.args[0] for c in self._form.constraints if isinstance(c, constraints.PSD)):
            size = batch.shape[-1]
            places = [(i, j) for i, j in product(range(size), repeat=2) if i <= j]
            # Fortran order interleaves the matrices of one constraint.
            for rows in np.arange(start, start + batch.size).reshape(-1, size, size, order="F").tolist():
                yield Cone("psd", size), [{rows[i][j], rows[j][i]} for i, j in places]
            start += batch.size

    def _program(self, data: Any) -> Program:
        c, b = list(map(_number, data[settings.C])), self._b
        A: list[_Entries] = [{} for _ in b]
        for i, j, a in _entries(data[settings.A]):
            A[i][j] = -a
        rows, cones = [], []
        for cone, coordinates in self._cones():
            G: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
            for k, sources in enumerate(coordinates):
                for j, a in (item for i in sources for item in A[i].items()):
                    G[k, j] += a / len(sources)
            h = {
                k: Fraction(sum(_number(b[i]) for i in sources), len(sources))
                for k, sources in enumerate(coordinates)
            }
            if cone.size > 1:
                cones.append(ConeConstraint(cone, sparse_matrix(G), sparse_vector(h)))
            else:
                terms = sparse_vector({j: a for (_, j), a in G.items()})
                rows.append(Row(terms, Bounds(-h[0], -h[0] if cone.type == "zero" else None)))
        notes = [_NOTE]
        P, convexified = self._hessian(data[settings.P], notes) if settings.P in data else ((), False)
        return Program(
            (Bounds(),) * len(c),
            sparse_vector({j: self._sign * a for j, a in enumerate(c)}),
            tuple(rows),
            cone_constraints=tuple(cones),
            P=P,
            convexified=convexified,
            constant=self._sign * _number(np.ravel(self._inverse[-1][settings.OFFSET])[0]),
            maximise=self._sign < 0,
            reading=Reading(notes=tuple(notes)),
        )

    def _hessian(self, matrix: Any, notes: list[str]) -> tuple[SparseMatrix, bool]:
        P: dict[tuple[int, int], Fraction] = defaultdict(Fraction)
        for i, j, a in _entries(matrix):
            P[i, j] += self._sign * a / 2
            P[j, i] += self._sign * a / 2
        given = [a for _, _, a in _entries(matrix)]
        if (convex := convex_within_rounding(sparse_matrix(P), self._sign, given, notes)) is None:
            raise InputError("the CVXPY problem: its quadratic form is not semidefinite in exact arithmetic")
        return convex

    def fill(self, status: SolveStatus, value: Fraction | None, x: Vector | None, y: Vector | None) -> None:
        """Set the problem's status and value, and the values of its variables and dual variables."""
        z = np.full(len(self._b), np.nan if y is None else 0.0)
        if y is not None:
            # In the program, the rows come before the cones.
            ordered = sorted(self._cones(), key=lambda block: block[0].size > 1)
            sources = (rows for _, coordinates in ordered for rows in coordinates)
            for rows, multiplier in zip(sources, y, strict=True):
                z[list(rows)] = _float(self._sign * multiplier / len(rows))
        solution = {
            "status": _STATUSES.get(status, settings.USER_LIMIT),
            "value": 0.0,  # CVXPY evaluates the objective itself
            "primal": np.full(self.program.variables, np.nan)
            if x is None
            else np.array(list(map(_float, x))),
            "eq_dual": z[: self._dims.zero],
            "ineq_dual": z[self._dims.zero :],
        }
        problem, inverted = self._problem, self._chain.invert(solution, self._inverse)
        try:
            problem.unpack(inverted)
        except ValueError:
            # The variables are set, but floats cannot evaluate the objective, as at a singular matrix_frac.
            problem._value = np.nan if value is None else _float(value)
            problem._status, problem._solution = inverted.status, inverted


def _refuse_integers(problem: Any) -> None:
    if problem.is_mixed_integer():
        raise InputError("the CVXPY problem: integer variables and finite sets are not supported")


def _number(value: Any) -> Fraction:
    return read_entry(float(value), "the CVXPY problem")


def _entries(matrix: Any) -> Iterator[tuple[int, int, Fraction]]:
    sparse = matrix.tocsr().tocoo()
    return zip(sparse.row.tolist(), sparse.col.tolist(), map(_number, sparse.data), strict=True)


def _float(value: Fraction) -> float:
    return float(value) if abs(value) <= sys.float_info.max else np.inf if value > 0 else -np.inf
