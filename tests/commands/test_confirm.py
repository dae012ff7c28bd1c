import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from aetcheck.commands.certify.confirm import confirm
from aetcheck.directions.read import read_direction
from aetcheck.render.terminal import as_text
from aetcheck.theorems.membership.certificate import Constants

FLAGSHIP = Constants(
    read_direction("t**2 - t + sqrt(t)"), Fraction(1, 10), Fraction("1.930619213358"), Fraction(8)
)


def test_it_starts_at_the_edge_and_says_what_it_is():
    result = confirm(FLAGSHIP)
    assert (result.backend, result.violations) == ("mpmath", 0)
    assert 0.98 < result.start_delta / result.tau < 1
    assert all(tally.checked == result.iterations == 25 for tally in result.lemmas.values())
    text = as_text(result.confirmation_blocks())
    assert "empirical" in text and "25 iterations" in text
    assert len(text.splitlines()) <= 13 and max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("phi", "xi", "L1", "L2"),
    [
        ("t", "1e-300", "5e299", 0),
        ("t + 10**60", 1 - Fraction(1, 10**70), 1, 0),
        ("t + atan(10**12*(t - 1))/10**12", "0.5", "1e3", "1e30"),
    ],
)
def test_extreme_members(phi, xi, L1, L2):
    result = confirm(Constants(read_direction(phi), *map(Fraction, (xi, L1, L2))))
    assert (result.status, result.violations) == ("iteration_limit", 0)
    assert all(tally.checked and not tally.skipped for tally in result.lemmas.values())


def test_it_objects_to_a_false_constant():
    assert confirm(replace(FLAGSHIP, L1=Fraction(49, 100))).lemmas["5.4"].violated


def test_it_loads_no_slow_library():
    script = """if True:
        import sys
        from fractions import Fraction
        from aetcheck.theorems.membership.certificate import Constants
        from aetcheck.commands.certify.confirm import confirm
        from aetcheck.directions.read import read_direction
        confirm(Constants(read_direction("sqrt(t)"), Fraction(0), Fraction(1), Fraction(0)))
        print(sorted({"numpy", "scipy", "sympy"} & sys.modules.keys()))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
