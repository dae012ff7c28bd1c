"""The multiplication tables of ℝ, ℂ, ℍ and 𝕆, and where a Hermitian matrix keeps its coordinates."""

from collections.abc import Iterator


def unit_product(a: int, b: int, width: int) -> int:
    """The sign in e_a·e_b = ±e_(a xor b), among `width` units.

    This is the Cayley–Dickson doubling (p, q)(r, s) = (pr − s̄q, sp + qr̄), in which e₁e₂ = e₃.
    """
    if width == 1:
        return 1
    half = width // 2
    p, r = a % half, b % half
    if a < half:
        return unit_product(p, r, half) if b < half else unit_product(r, p, half)
    if b < half:
        return unit_product(p, r, half) * conjugate_sign(r)
    return -conjugate_sign(r) * unit_product(r, p, half)


def conjugate_sign(unit: int) -> int:
    return -1 if unit else 1


def layout(size: int, width: int) -> Iterator[tuple[int, int, int]]:
    """The row, the column and the unit of each coordinate: the upper triangle, row by row."""
    for i in range(size):
        for j in range(i, size):
            for unit in range(1 if i == j else width):
                yield i, j, unit
