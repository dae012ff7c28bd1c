from fractions import Fraction
from functools import cache
from math import inf, pi

import pytest
import sympy

from aetcheck.directions.read import read_direction
from aetcheck.directions.symbolic import p_in_sympy
from aetcheck.exploration.classes import Neighbours
from aetcheck.exploration.jobs import precisely
from aetcheck.formula.symbolic import as_sympy, t
from aetcheck.theorems.kernel.certificate import Claim, status_of

FLAGSHIP = "t**2 - t + sqrt(t)"


@cache
def compared(text, kernel=False, xi=None):
    def steps():
        comparison = Neighbours(direction, xi, inf)
        yield from comparison.phi_findings()
        yield from comparison.kernel_claims()

    direction = read_direction(text, kernel)
    return {
        item.name if isinstance(item, Claim) else "inflections": item
        for item in precisely(direction, steps())
    }


def status(kind, *arguments):
    return status_of(kind, [item for item in compared(*arguments).values() if isinstance(item, Claim)])


def test_the_claims_of_section_3():
    found = compared(FLAGSHIP)["inflections"]
    assert [point.exact for point in found.points] == ["1/4"] and found.complete
    assert {status(kind, FLAGSHIP) for kind in ("concave", "eligible", "self_regular")} == {"fails"}
    assert status("concave", "log(1 + t)") == "holds"


@pytest.mark.parametrize(
    ("psi", "failing", "degrees"),
    [
        ("(t**2 - 1)/2 - log(t)", set(), "p = 1, q = 1"),
        ("(t - 1/t)**2/2", {"phi"}, "p = 1, q = 3"),
        ("(t**3 - 1)/6 - log(t) + (t - 1)/2", {"E2", "E4"}, "p = 2, q = 1"),
        ("(t**2 - 1)/2 + exp(1/t - 1) - 1", {"phi", "SR1"}, None),
        ("t + 1/t - 2", {"SR1"}, None),
        ("(t - 1)**2", {"barrier", "E1", "E2", "SR1", "SR2"}, None),
    ],
)
def test_classical_kernels(psi, failing, degrees):
    claims = {k: c for k, c in compared(psi, True).items() if k not in ("concave", "inflections")}
    assert {name: c.status for name, c in claims.items() if c.status != "holds"} == dict.fromkeys(
        failing, "fails"
    )
    assert claims["SR1"].note == degrees


@pytest.mark.parametrize("phi", [FLAGSHIP, "log(1 + t)", "t + sin(t)/2", "t**2 + log(t)", "t - sqrt(t)"])
def test_sympy_confirms_each_witness(phi):
    first, beta = -p_in_sympy(read_direction(phi)), sympy.Rational(10**9 + 1, 10**9)
    second, third = first.diff(t), first.diff(t, 2)
    definitions = {
        "concave": -as_sympy(read_direction(phi).phi).diff(t, 2),
        "domain": as_sympy(read_direction(phi).phi).diff(t).subs(t, t**2),
        **dict.fromkeys(["convex", "SR1"], second),
        **dict.fromkeys(["E1", "SR2"], t * second + first),
        "E2": -third,
        "E3": 2 * second**2 - first * third,
        "E4": second * first.subs(t, beta * t) - beta * first * second.subs(t, beta * t),
    }
    witnessed = [c for c in compared(phi).values() if isinstance(c, Claim) and c.t is not None]
    assert witnessed
    for claim in witnessed:
        assert definitions[claim.name].subs(t, sympy.Rational(claim.t)).evalf(40) <= 0, claim


def test_a_narrow_bump_is_not_concave():
    found = compared("t + atan(10**12*(t - 7))/10**12")
    assert found["concave"].status == "fails"
    assert [point.exact for point in found["inflections"].points] == ["7"]


@pytest.mark.parametrize(
    ("phi", "points"),
    [
        ("t", []),
        ("t + (t - 1)**4", []),  # φ″ touches 0
        ("t + (t - 1)**4*exp(-t)", ["3", "7"]),
        ("t**2 + log(t)", ["sqrt(1/2)"]),
        ("t + exp(-t**2)", ["sqrt(1/2)"]),
    ],
)
def test_inflection_points(phi, points):
    found = compared(phi)["inflections"]
    assert [point.exact for point in found.points] == points and found.complete


def test_an_endless_list_is_called_incomplete():
    found = compared("t + sin(t)/2")["inflections"]
    assert not found.complete
    assert all(p.lower < k * pi < p.upper for k, p in enumerate(found.points, 1)) and found.points


def test_a_kernel_tells_the_curvature_of_its_phi():
    of_square, of_root = compared("(t - 1/t)**2/4", True), compared("(t - 1)**2", True)
    assert (of_square["concave"].status, of_root["concave"].status) == ("fails", "holds")
    # Here 2t + f + t·f′ = (1 − t)(t − 1/2), so φ″(t²) changes sign at t = 1/2 alone.
    found = compared("t**3/9 + t**2/8 + t/2 - 13*log(t)/12 - 53/72", True)
    assert [point.exact for point in found["inflections"].points] == ["1/4"]


def test_a_kernel_whose_slope_turns_has_no_phi():
    claim = compared("(t - 1)**2 - (t - 1)**3/9", True)["phi"]
    assert claim.status == "fails" and claim.t >= 7


@pytest.mark.parametrize("phi", ["-t", "3 - t**2"])
def test_a_falling_phi_has_the_kernel_of_its_opposite(phi):
    assert status("eligible", phi) == status("self_regular", phi) == "holds"


@pytest.mark.parametrize("phi", ["(t - 1)**2", "(t - 1)**3"])
def test_a_zero_of_the_slope_at_1_says_nothing_against_the_kernel(phi):
    """Both have a multiple of the logarithmic kernel."""
    assert "fails" not in (status("eligible", phi), status("self_regular", phi))


def test_no_witness_lies_beyond_the_end_of_the_kernel():
    claims = compared("t + 1/(10*t)", False, Fraction("0.563"))
    witnesses = [
        c.t for name, c in claims.items() if name not in ("domain", "concave", "inflections") and c.t
    ]
    assert claims["domain"].status == "fails" and all(t**4 > 0.1 for t in witnesses)


def test_the_phi_of_a_kernel_is_judged_wherever_it_exists():
    """Here 2t + f + t·f′ = (1 − t)(t − 1/2) again, and a ξ above 1/2 must not hide that."""
    found = compared("t**3/9 + t**2/8 + t/2 - 13*log(t)/12 - 53/72", True, Fraction(3, 4))
    assert found["concave"].status == "fails"
    assert [point.exact for point in found["inflections"].points] == ["1/4"]


def test_an_irrational_degree_is_rounded():
    assert compared("t**pi")["SR1"].note == "p = 1, q ≈ 5.28319"
