import mpmath
import numpy as np
import pytest

from aetcheck.core.errors import InputError
from aetcheck.interactive.elements import Algebra

EVERY = Algebra("nonnegative:2,lorentz:3,psd:2,hermitian:2,quaternion:2,albert:3")


def test_the_operations_keep_their_digits_whatever_mp_dps_is():
    x, s = EVERY.random(1), EVERY.random(2)
    w = x.scaling_point(s)
    differences = [
        w.quadratic(s) - x,
        (x**0.5).quadratic(((x**0.5).quadratic(s)) ** -0.5) - w,
        x.map(mpmath.log).map(mpmath.exp) - x,
        sum((value * c for value, c in zip(x.eigenvalues, x.frame, strict=True)), -x),
        np.float64(0.1) * x - x / 10,
        EVERY.element(x.blocks) - x,
    ]
    assert all(difference.norm() < 1e-50 for difference in differences)
    assert abs(x.inner(s) - x.product(s).trace()) < 1e-50 and mpmath.mp.dps == 15


def test_complex_matrices_agree_with_numpy():
    A, B = np.array([[2, 1 + 3j], [1 - 3j, 5]]), np.array([[1, -2j], [2j, 0]])
    a, b = map(Algebra("hermitian:2").element, (A, B))
    assert a.coordinates == (2, 1, 3, 5)
    assert np.array(a.product(b).blocks[0].tolist(), complex) == pytest.approx((A @ B + B @ A) / 2)
    assert list(map(float, a.eigenvalues)) == pytest.approx(np.linalg.eigvalsh(A))


def test_quaternion_eigenvalues_agree_with_the_complex_representation():
    x = Algebra("quaternion:3").random(4)
    entries = np.array(x.blocks[0], float)
    p, q = entries[..., 0] + 1j * entries[..., 1], entries[..., 2] + 1j * entries[..., 3]
    doubled = np.linalg.eigvalsh(np.block([[p, q], [-q.conj(), p.conj()]]))
    assert list(map(float, x.eigenvalues)) == pytest.approx(doubled[::2])


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda a, x: a.element([[1, 2], [3, 4]]), "not symmetric"),
        (lambda a, x: x * x, "x.product"),
        (lambda a, x: x + Algebra("lorentz:3").identity, "element of psd:2"),
        (lambda a, x: (-x) ** 0.5, "no real value"),
        (lambda a, x: (x * 0) ** -1, "no real value"),
        (lambda a, x: x.scaling_point(-x), "interior"),
    ],
)
def test_mistakes_are_named(action, message):
    algebra = Algebra("psd:2")
    with pytest.raises(InputError, match=message):
        action(algebra, algebra.random())
