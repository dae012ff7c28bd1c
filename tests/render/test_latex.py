import re
from fractions import Fraction

import pytest
import sympy
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

from aetcheck.formula.parser import parse
from aetcheck.render.latex import formula
from aetcheck.theorems.membership.latex.document import as_latex
from tests.certified import certified, refuted_in_the_limit_at_1

FLAGSHIP = "t**2 - t + sqrt(t)"
LONG = "t + " + " + ".join(f"t**2/({n}00*(t + {n}))" for n in range(1, 8))
NESTED = "t**2 + sqrt(" + " + ".join(f"log({n} + t)/{n}1" for n in range(2, 9)) + ")/100"

CASES = [
    (FLAGSHIP, "0.1", {"digits": 50}),
    (FLAGSHIP, "0.1", {"L1": "1.9"}),
    (FLAGSHIP, "0.1", {"L2": "7.99"}),
    ("t**(2/3) + t**3", "0.25", {}),
    ("sqrt(2)*t + log(2*t) - log(t)", "0.5", {}),
    (LONG, "0.5", {}),
    (NESTED, "0.5", {"digits": 2}),
    ("t + exp(-t)", "0.5", {}),
    ("(t**2 - 1)/2 - log(t)", "0.5", {"kernel": True}),
    ("(t**2 - 1)/2 + exp(1 - t) - 1", "0.1", {"kernel": True}),
    ("(t - 1/t)**2/2", "0.5", {"kernel": True}),
    ("t", "0", {}),
    ("exp(t)", "0.5", {}),
    ("sqrt(t - 1/2)", "0.5", {}),
    ("t + (t**2 - 4)/(t - 2)", "0.5", {}),
    ("(t - 2)**3", "0.5", {}),
    ("t - t**2/10**90", "0.5", {}),
    ("erf(t) + asinh(t)", "0.5", {}),
]


def pasted(text):
    return re.split(r"% -+ copy (?:from|to) here -+", text)[1]


def as_sympy(math):
    """Reads back the few constructions of the algebraic proof."""
    math = re.sub(r"\^\{(\d+)\}", r"**\1 ", re.sub(r"P_\{(\d+)\}", r" P\1 ", math)).replace(r"\,", " ")
    math = re.sub(r"\\frac\{(.*)\}\{(.*)\}", r"(\1)/(\2)", math)
    names = {f"P{n}": sympy.Symbol(f"P{n}") for n in range(1, 20)}
    return sympy.nsimplify(
        parse_expr(math, names, (*standard_transformations, implicit_multiplication)), rational=True
    )


def test_a_file_compiles_as_it_is(pdflatex):
    pdflatex(as_latex(certified(FLAGSHIP, "0.1")))


def test_every_kind_of_proof_can_be_pasted_into_a_paper_and_fits_its_lines(pdflatex):
    parts = [pasted(as_latex(certified(text, xi, **options))) for text, xi, options in CASES]
    assert all(part.isascii() for part in parts)
    preamble = r"\documentclass{amsart}\newtheorem{proposition}{Proposition}\emergencystretch=3em"
    pdflatex(preamble + r"\begin{document}" + "\n".join(parts) + r"\end{document}")


@pytest.mark.parametrize(
    ("text", "xi", "constants"),
    [
        (FLAGSHIP, "0.1", "$L_1 = 2$ and $L_2 = 8$"),
        ("t*log(t)", "0.7", "$L_1 = 1.8$ and $L_2 = 2.2$"),  # 1.7078446 and 2.1672979
        ("t - sqrt(t)", "0.7", "$L_1 = 1.1$ and $L_2 = 1$"),
        ("t", "0.1", "$L_1 = 5$ and any $L_2 > 0$"),
    ],
)
def test_constants_are_rounded_upwards(text, xi, constants):
    assert constants in " ".join(as_latex(certified(text, xi)).split())


@pytest.mark.parametrize(
    ("text", "xi", "q"), [(FLAGSHIP, "0.1", 1), ("t**(2/3) + t", "0.25", 3), ("t - sqrt(t)", "0.7", 1)]
)
def test_the_printed_identities_are_true(text, xi, q):
    document = " ".join(as_latex(certified(text, xi)).split())
    t, u = sympy.Symbol("t", positive=True), sympy.Symbol("u", positive=True)
    phi = sympy.sympify(text, {"t": t})
    f = (phi.subs(t, 1) - phi.subs(t, t**2)) / (t * phi.diff(t).subs(t, t**2))
    h, g = f / (2 * (1 - t**2)), 4 * (1 - t**2 - t * f) / f**2
    L1, L2 = ([*re.findall(rf"L_{n} = ([\d./]+)\$", document), "0"][0] for n in (1, 2))
    sides = {"f(t)": f, "h(t)": h, "L_1 - h(t)": Fraction(L1) - h, "1 - g(t)": 1 - g}
    sides["g(t)" if L2 == "0" else "L_2 + g(t)"] = Fraction(L2) + g
    named = {sympy.Symbol(f"P{n}"): as_sympy(p) for n, p in re.findall(r"\$P_\{(\d+)\} = (.*?)\$", document)}
    for left, value in sides.items():
        right = as_sympy(re.search(rf"\\\[ {re.escape(left)} = (.*?)\.? \\\]", document)[1]).subs(named)
        right = right.subs({sympy.Symbol("t"): u**q, sympy.Symbol("u"): u})
        assert sympy.cancel(right - value.subs(t, u**q)) == 0, left


def test_the_printed_substitution_is_true():
    assert "$P_{[0.5, \\infty)} = 4y^{3} + 6y^{2} + y + 0.5$" in as_latex(certified(FLAGSHIP, "0.1"))
    y = sympy.Symbol("y")
    assert (
        sympy.expand(4 * (y + sympy.S.Half) ** 3 - 2 * (y + sympy.S.Half) + 1)
        == 4 * y**3 + 6 * y**2 + y + sympy.S.Half
    )


def test_a_computer_assisted_proof_says_so_and_a_refutation_names_its_witness():
    assert "computer-assisted" in as_latex(certified("t*log(t)", "0.7"))
    assert "computer-assisted" not in as_latex(certified(FLAGSHIP, "0.1"))
    certificate = certified("log(1 + t)", "0.5")
    text = " ".join(as_latex(certificate).split())
    assert "is not in this class: the right side of (AETb) fails at" in text
    assert Fraction(re.search(r"fails at \$t = ([\d./]+)\$", text)[1]) == certificate.failure.t


@pytest.mark.parametrize(
    ("text", "math"),
    [
        ("t - (t - 1)", "t - (t - 1)"),
        ("-(t + 1)^2", "-(t + 1)^{2}"),
        ("(-t)^2", "(-t)^{2}"),
        ("(t^2)^(1/3)", "(t^{2})^{1/3}"),
        ("2*3^t", r"2 \cdot 3^{t}"),
        ("t/(2*t)", r"\frac{t}{2\,t}"),
        ("(1/2)^t", r"\left(\frac{1}{2}\right)^{t}"),
        ("atan(t)^2", r"(\arctan(t))^{2}"),
    ],
)
def test_formulas_keep_their_meaning(text, math):
    assert formula(parse(text)) == math


def test_a_limit_at_an_inner_point_names_its_own_interval():
    text = " ".join(as_latex(refuted_in_the_limit_at_1()).split())
    assert r"\lim_{t \to {1}^+}" in text and "valid for $1 < t < " in text


def test_the_derivative_is_tidied():
    assert r"\varphi'(t) = 1 + \log(t)." in as_latex(certified("t*log(t)", "0.7"))
