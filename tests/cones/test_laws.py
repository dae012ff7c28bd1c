"""One suite of laws, on all five simple algebras and their products, in both arithmetics."""

import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aetcheck.arithmetic.backends import BACKENDS, arithmetic_for
from aetcheck.cones.cone import Cone
from aetcheck.cones.scaling import Scaling
from aetcheck.cones.space import Space

CONES = [
    "nonnegative:3",
    "lorentz:2",
    "lorentz:5",
    "psd:4",
    "hermitian:3",
    "quaternion:3",
    "albert:3",
    "nonnegative:1,psd:1,hermitian:1,quaternion:1",
    "nonnegative:2,lorentz:3,psd:2,hermitian:2,quaternion:2,albert:3",
]
seeds = st.integers(0, 10**6)


def space_of(text, backend, dps=50):
    cones = [Cone(name, int(size)) for name, size in (part.split(":") for part in text.split(","))]
    return Space(cones, arithmetic_for(backend, dps))


@pytest.fixture(params=[(c, b) for c in CONES for b in BACKENDS], ids="-".join)
def space(request):
    space = space_of(*request.param)
    with space.arithmetic.working():
        yield space


def draw(space, seed, count):
    rng = random.Random(seed)
    return [
        space.vector(Fraction(rng.randint(-99, 99), 70) for _ in range(space.dimension)) for _ in range(count)
    ]


def interior(x):
    return (x.product(x) + x.space.identity / 10).tidy()


def close(x, y, tolerance=1e-48):
    return float((x - y).norm()) <= tolerance * max(1.0, float(x.norm()))


def assert_decomposes(x, expected=None):
    space, spectrum = x.space, x.spectrum()
    ar = space.arithmetic
    assert float((spectrum.compose(spectrum.values) - x).norm()) <= 1e-50 * float(x.norm())
    frame = [spectrum.compose([ar.number(int(i == j)) for j in range(space.rank)]) for i in range(space.rank)]
    assert close(sum(frame[1:], frame[0]), space.identity)
    for c in frame:
        assert close(c.product(c), c) and close(c.tidy(), c) and abs(float(c.trace() - 1)) < 1e-48
    if expected:
        for value, wanted in zip(sorted(spectrum.values), sorted(expected), strict=True):
            assert abs(float(value - ar.number(wanted))) <= 1e-50 * float(x.norm())


@given(seeds)
def test_axioms(space, seed):
    x, y, z = draw(space, seed, 3)
    square = x.product(x)
    assert close(x.product(y), y.product(x))
    assert close(x.product(space.identity), x)
    assert close(x.product(square.product(y)), square.product(x.product(y)))
    assert abs(float(x.product(y).inner(z) - x.inner(y.product(z)))) < 1e-48
    assert abs(float(x.product(y).trace() - x.inner(y))) < 1e-48


@given(seeds)
def test_the_trace_form_has_the_weights_of_the_file_format(space, seed):
    x, y = draw(space, seed, 2)
    weights = [w for cone in space.cones for w in cone.weights]
    plain = sum(w * a * b for w, a, b in zip(weights, x.coordinates(), y.coordinates(), strict=True))
    assert abs(float(plain - x.inner(y))) < 1e-48


@given(seeds)
def test_quadratic_representation(space, seed):
    x, y, z = draw(space, seed, 3)
    ar = space.arithmetic
    assert close(x.quadratic(y), x.product(x.product(y)) * 2 - x.product(x).product(y))
    assert close(x.quadratic(y).quadratic(z), x.quadratic(y.quadratic(x.quadratic(z))))
    image = ar.block_diagonal(x.quadratic_matrix()) * ar.column(y.coordinates())
    assert close(space.from_scalars(image.entries()), x.quadratic(y))


@given(seeds)
def test_spectral_decomposition(space, seed):
    assert_decomposes(draw(space, seed, 1)[0])


@pytest.mark.parametrize("digits", [None, 5, 15, 30, 49, 56])
def test_repeated_and_nearly_repeated_eigenvalues(space, digits):
    gap = Fraction(1, 10**digits) if digits else 0
    frame = draw(space, 1, 1)[0].spectrum()
    for values in (
        [3 + i * gap for i in range(space.rank)],
        [1 + (i % 3 == 1) + i * gap for i in range(space.rank)],
    ):
        assert_decomposes(frame.compose(list(map(space.arithmetic.number, values))).tidy(), values)


def test_multiples_of_the_identity(space):
    for multiple in 0, Fraction(-1, 3), Fraction(10) ** 200:
        x = space.identity * space.arithmetic.number(multiple)
        assert_decomposes(x.tidy(), [multiple] * space.rank)


@given(seeds)
def test_scaling_point(space, seed):
    x, s = map(interior, draw(space, seed, 2))
    scaling, ar = Scaling(x, s), space.arithmetic
    assert close(scaling.w.quadratic(s), x)
    assert close(scaling.half(s), scaling.scaled)
    assert close(scaling.lift(scaling.values), x)
    half = x.spectrum().map(ar.sqrt)
    assert close(scaling.w, half.quadratic(half.quadratic(s).spectrum().map(lambda t: 1 / ar.sqrt(t))))
    pairs = zip(sorted(scaling.values), sorted(scaling.scaled_spectrum.values), strict=True)
    assert all(abs(float(a - b)) < 1e-47 for a, b in pairs)
    assert not Scaling(-x, s).interior and not Scaling(x, -s).interior


def test_condition_numbers_of_1e30(space):
    values = [Fraction(1, 10 ** (15 * (i % 3) * (2 if space.rank == 2 else 1))) for i in range(space.rank)]
    a, b = draw(space, 2, 2)
    x = a.spectrum().compose(list(map(space.arithmetic.number, values))).tidy()
    assert_decomposes(x, values)
    s = interior(b)
    assert close(Scaling(x, s).w.quadratic(s), x, 1e-22)
    assert close(Scaling(s, x).w.quadratic(x), s, 1e-22)


@given(seeds)
def test_the_appendix(space, seed):
    """Proposition 6.1, and Lemmas 6.1 and 6.2."""
    x, y = draw(space, seed, 2)
    ar, positive = space.arithmetic, interior(x)

    def lowest(z):
        return min(z.spectrum().values)

    assert close(positive.spectrum().map(lambda t: 1 / t).quadratic(positive.quadratic(y)), y, 1e-46)
    assert lowest(positive.quadratic(interior(y))) > 0
    half = positive.spectrum().map(ar.sqrt)
    assert close(half.quadratic(half.quadratic(y)), positive.quadratic(y))
    assert (x.automorphism() is not None) == (lowest(x) > 0)
    assert lowest(space.identity - x / (x.norm() + ar.number(1e-9))) > 0
    assert float(lowest(x + y) - lowest(x) - lowest(y)) > -1e-48
    assert float(lowest(y) + y.norm()) > -1e-48


@pytest.mark.parametrize("backend", BACKENDS)
def test_three_plus_a_hadamard_matrix(backend):
    space = space_of("psd:8", backend)
    x = space.vector(3 * (i == j) + (-1) ** (i & j).bit_count() for i in range(8) for j in range(i, 8))
    with space.arithmetic.working():
        root = space.arithmetic.sqrt(space.arithmetic.number(8))
        assert_decomposes(x, [space.arithmetic.mid(3 + sign * root) for sign in [-1] * 4 + [1] * 4])


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_lorentz_cone_of_size_one_has_a_double_eigenvalue(backend):
    space = space_of("lorentz:1", backend)
    with space.arithmetic.working():
        assert [float(value) for value in space.vector([3]).spectrum().values] == [3, 3]
        assert [float(w) for w in Scaling(space.vector([8]), space.vector([2])).w.coordinates()] == [2]
