"""The standard form min cᵀu, Au = b, u in the cones, with no free variable and no dependent row.

It is reached in exact arithmetic. u is either the slack Gx + h of the inequalities or their multiplier z,
whichever leaves fewer equations. Its dual is Aᵀy + Dt = c with t in the cones, where D holds the weights of
the trace inner product.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq

from aetcheck.core.errors import InputError
from aetcheck.core.limits import MAX_EQUATIONS, MAX_PSD_ORDER
from aetcheck.core.rational import Exact
from aetcheck.problems.elimination import Elimination, dependent_rows
from aetcheck.problems.rational import ONE, Terms, log2
from aetcheck.solver.arrays import Array
from aetcheck.solver.inequalities import Inequalities

_BALANCING_ROUNDS = 4


@dataclass(frozen=True)
class Candidate:
    """Variables x, with a slack s and a multiplier z for each row of the inequalities. Nothing is checked."""

    x: list[Exact]
    s: list[Exact]
    z: list[Exact]


class Standard:
    """`A` lists sparse rows, `b` and `c` are dense, and `cones` has one item for each simple block."""

    def __init__(self, problem: Inequalities) -> None:
        self._given = problem
        linear = problem.linearised()
        self.cones = [block.cone for block in linear.blocks if block.cone]
        self.weights = [w for cone in self.cones for w in cone.weights]
        rows = linear.rows
        in_cone = [bool(block.cone) for block in linear.blocks for _ in block.rows]
        # Column k of A belongs to row order[k] of the inequalities. Free columns come after those in cones.
        self._order = sorted(range(len(rows)), key=lambda i: not in_cone[i])
        n, size = linear.variables, len(self.weights)
        equations = len(rows) - size
        # Equations make free columns in the second form, whose elimination fills A; hence the factor.
        self._is_dual = (n - equations) * (3 if equations else 1) < len(rows) - n
        self._check_size(n - equations if self._is_dual else len(rows) - n)

        system: dict[int, Terms]
        if self._is_dual:
            system = {j: {ONE: -linear.c[j]} if j in linear.c else {} for j in range(n)}
            cost: Terms = {}
            for k, i in enumerate(self._order):
                for j, value in rows[i].items():
                    (cost if j == ONE else system[j])[k] = value * (self.weights[k] if k < size else 1)
            free = range(size, len(rows))
        else:
            system = {
                i: {j if j == ONE else size + j: v for j, v in row.items()} for i, row in enumerate(rows)
            }
            for k, i in enumerate(self._order[:size]):
                system[i][k] = fmpq(-1)
            cost = {size + j: value for j, value in linear.c.items() if j != ONE}
            free = range(size, size + n)

        self._elimination = Elimination(system, cost)
        self._elimination.eliminate(free)
        dependent, self._contradiction = dependent_rows(self._elimination.rows)
        self._kept = [i for i in self._elimination.rows if i not in dependent]
        self._balance([self._elimination.rows[i] for i in self._kept], self._elimination.cost)

    def _check_size(self, equations: int) -> None:
        if equations > MAX_EQUATIONS:
            raise InputError(f"the program has {equations} equations, beyond the limit of {MAX_EQUATIONS}")
        if any(cone.type == "psd" and cone.size > MAX_PSD_ORDER for cone in self.cones):
            raise InputError(f"a semidefinite block is beyond the limit of order {MAX_PSD_ORDER}")

    def _balance(self, rows: list[Terms], cost: Terms) -> None:
        """Scale rows, blocks, b and c by powers of 2, so that the start e is not far out of proportion."""
        size = len(self.weights)
        block = np.repeat(np.arange(len(self.cones)), [cone.dimension for cone in self.cones])
        found = [(i, j, log2(v)) for i, row in enumerate(rows) for j, v in row.items() if j != ONE]
        i, j, logs = np.array(found, dtype=int).reshape(-1, 3).T
        by_block = np.zeros(len(self.cones), dtype=int)
        for _ in range(_BALANCING_ROUNDS):
            by_row = -_middles(logs + by_block[block[j]], i, len(rows))
            by_block = -_middles(logs + by_row[i], block[j], len(self.cones))
        two = fmpq(2)
        self._row_scale = [two**k for k in by_row.tolist()]
        self._column_scale = [two**k for k in by_block[block].tolist()]
        self.A = [
            {j: value * scale * self._column_scale[j] for j, value in row.items() if j != ONE}
            for row, scale in zip(rows, self._row_scale, strict=True)
        ]
        b = [-row.get(ONE, 0) * scale for row, scale in zip(rows, self._row_scale, strict=True)]
        c = [cost.get(j, 0) * self._column_scale[j] for j in range(size)]
        self._b_unit, self._c_unit = (two ** max((log2(v) for v in d if v), default=0) for d in (b, c))
        self.b, self.c = [v / self._b_unit for v in b], [v / self._c_unit for v in c]

    @cached_property
    def spread(self) -> int:
        """How many decimal orders of magnitude the numbers span, the scales of b and c among them."""
        values = [
            1,
            self._b_unit,
            self._c_unit,
            *self.b,
            *self.c,
            *(v for row in self.A for v in row.values()),
        ]
        logs = [log2(fmpq(value)) for value in values if value]
        return (max(logs) - min(logs)) * 3 // 10

    def is_u(self, dual: bool) -> bool:
        """Whether u, and not t, is the slack, or for the `dual` the multiplier."""
        return dual == self._is_dual

    def feasibility(self, dual: bool) -> "Standard":
        """With no objective for x, or for the multipliers z. Only that half of a candidate means anything."""
        twin = copy(self)
        if self.is_u(dual):
            twin.c = [fmpq(0)] * len(self.c)
        else:
            twin.b = [fmpq(0)] * len(self.b)
        return twin

    def exact_rays(self) -> Iterator[Candidate]:
        """The rays that the elimination met: equations that contradict, or a free column that only pays."""
        zeros = [fmpq(0)] * len(self.weights)
        if self._contradiction:
            yield self._lift({}, zeros, self._contradiction, ray=True)
        for j, value in self._elimination.cost.items():
            if j >= len(zeros):
                yield self._lift({j: -value}, zeros, {}, ray=True)
                break

    def candidate(self, u: Sequence[Exact], t: Sequence[Exact], y: Sequence[Exact], ray: bool) -> Candidate:
        """A point of this form and its dual, or a ray, in the terms of the inequalities."""
        columns = self._column_scale
        return self._lift(
            {j: value * columns[j] * self._b_unit for j, value in enumerate(u)},
            [value / scale * self._c_unit for value, scale in zip(t, columns, strict=True)],
            {i: v * scale * self._c_unit for i, v, scale in zip(self._kept, y, self._row_scale, strict=True)},
            ray,
        )

    def _lift(self, u: Terms, t: list[Exact], y: Terms, ray: bool) -> Candidate:
        u = self._elimination.variables(u if ray else {**u, ONE: fmpq(1)})
        y = self._elimination.multipliers(y, ray)
        zero, size, n = fmpq(0), len(t), self._given.variables
        s, z = [zero] * len(self._order), [zero] * len(self._order)
        for k, i in enumerate(self._order):
            if k >= size:
                z[i] = u.get(k, zero) if self._is_dual else y.get(i, zero)
            else:
                s[i], z[i] = (t[k], u.get(k, zero)) if self._is_dual else (u.get(k, zero), t[k])
                z[i] *= self.weights[k]
        x = [-y.get(j, zero) if self._is_dual else u.get(size + j, zero) for j in range(n)]
        given = sum(len(block.rows) for block in self._given.blocks)
        return Candidate(x, s[:given], z[:given])


def _middles(logs: Array, owner: Array, count: int) -> Array:
    """For each owner, halfway between its largest and its mean logarithm."""
    largest = np.full(count, logs.min(initial=0))
    np.maximum.at(largest, owner, logs)
    members = np.bincount(owner, minlength=count)
    mean = np.bincount(owner, logs, count) / np.maximum(members, 1)
    return np.where(members > 0, np.round((largest + mean) / 2), 0).astype(int)
