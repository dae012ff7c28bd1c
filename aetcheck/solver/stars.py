"""Shorter rows for a semidefinite block, in a larger basis.

The entries of a row that lie in one line p of the matrix X are a star: together they are eₚᵀXv for a vector
v. That is a single entry of [I V]ᵀX[I V], where V has all such vectors. So the Schur complement needs far
fewer pairs of entries, of a larger W. Lyapunov inequalities and finite elements have rows of a few stars.
"""

from collections import Counter
from dataclasses import dataclass, field

from aetcheck.core.rational import Exact

# Entries of a symmetric matrix, each under one of its places.
Entries = dict[tuple[int, int], Exact]

_LEAST_ENTRIES = 2


@dataclass
class Basis:
    """`vectors` numbers the columns of V for one block, after the `order` columns of I."""

    order: int
    vectors: dict[tuple[tuple[int, Exact], ...], int] = field(default_factory=dict)

    def shortened(self, entries: Entries) -> Entries:
        """The same row in this basis, which grows. A row with very many stars is left as it is."""
        rest = dict(entries)
        stars: list[tuple[int, list[tuple[int, Exact]]]] = []
        while len(rest) >= _LEAST_ENTRIES:
            [(p, count)] = Counter(k for place in rest for k in set(place)).most_common(1)
            if count < _LEAST_ENTRIES:
                break
            if 3 * len(stars) >= self.order:
                return entries
            stars.append((p, sorted((i + j - p, rest.pop((i, j))) for i, j in list(rest) if p in (i, j))))
        for p, v in stars:
            # Multiples of a vector share its column.
            scale = v[0][1]
            column = self.vectors.setdefault(
                tuple((k, a / scale) for k, a in v), self.order + len(self.vectors)
            )
            rest[p, column] = scale
        return rest
