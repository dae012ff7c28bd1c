import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from aetcheck.core.errors import InputError
from aetcheck.directions.read import read_direction
from aetcheck.formula.parser import parse
from aetcheck.formula.printer import as_formula
from aetcheck.formula.symbolic import as_sympy
from tests.formulas import R, expressions, t

FLAGSHIP = t**2 - t + sympy.sqrt(t)
SPELLINGS = {
    FLAGSHIP: [
        "t**2 - t + sqrt(t)",
        "t^2 - t + sqrt(t)",
        "t² − t + √t",
        "x^2-x+x**0.5",
        "𝑡² – 𝑡 + 𝑡^½",
        "phi(u) = u*u - u + u^(1/2)",
        r"$\varphi(t) = t^{2} - t + \sqrt{t}$",
        "t^2 - t + Sqrt[t]",
        "t.^2 - t + np.sqrt(t)",
        "\ufeff t ** 2\u00a0-\tt +\r\n sqrt t",
    ],
    2 * t * sympy.log(t): [
        "2t ln t",
        "2·t·log(t)",
        "2 t log t",
        r"2 \cdot t \ln\left(t\right)",
        "t(2)log(t)",
    ],
    -1 / t: ["-1/t", "−t⁻¹", "-t^-1", r"-\frac{1}{t}"],
    -(t**2): ["-t^2", "-t²"],
    t**8: ["t^2^3"],
    t / 10 + sympy.E: ["0.1t + e", "1e-1*t + exp(1)", "0,1 t + E"],
    sympy.sin(t) ** 2: ["sin^2 t", "sin²(t)", "sin(t)^2"],
    sympy.sin(t**2): ["sin t^2"],
    t ** R(1, 3): ["∛t", r"\sqrt[3]{t}", r"\sqrt[3]t", "cbrt(t)"],
    t + 2**t - sympy.exp(-t): ["t + 2ᵗ − e⁻ᵗ"],
    t**2: ["t³⁻¹", "tau^2", "x₁²", "f(cost) = cost^2"],
    t**2 * (t + 1) * sympy.log(t): ["t^2(t + 1)log t", "t^2log(t)(t + 1)"],
    sympy.sqrt(2) * sympy.sqrt(t): ["√2√t", "Sqrt[2] Sqrt[t]"],
    t**sympy.pi + sympy.sqrt(2) * t: ["t^π + √2·t"],
    sympy.log(t) / sympy.log(2): ["log2(t)", "log₂t"],
}


@pytest.mark.parametrize(("text", "meant"), [(text, e) for e, texts in SPELLINGS.items() for text in texts])
def test_what_people_type(text, meant):
    assert as_sympy(parse(text)) == meant


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("t +", "character 4: expected a number"),
        ("(t", "to close the one at character 1"),
        ("t)", "character 2: expected an operator"),
        ("2 3 t", "expected an operator"),
        ("t + gamma(t)", "character 5: unknown function 'gamma'"),
        ("t + x", "two: 't' and 'x'"),
        ("f(x) = t", "two: 'x' and 't'"),
        ("__import__('os').system('true')", "'_' has no meaning"),
        ("lambda t: t", "':' has no meaning"),
        ("9**9**9**9", "exponent is too large"),
        ("t + (10^1000)^1000", "number is too large"),
        ("t/0", "division by zero"),
        ("1/2t", "ambiguous"),
        ("e^2t", "ambiguous"),
        ("log 2t", "ambiguous"),
        ("t^1/2", "ambiguous"),
        ("e^-2πt", "ambiguous"),
        ("t + sin 2πt", "ambiguous"),
        ("atan 2√t", "ambiguous"),
        ("log t(t + 1)", "ambiguous"),
        ("log 1/t", "ambiguous"),
        ("sqrt[3]t", "ambiguous"),
        ("tlnt", "unknown name 'tlnt'"),
        ("cbrt(-t^3)", "write this root as a power"),
        ("sin^-2(t)", "write a power of sin"),
        ("1½t", "mixed number"),
        pytest.param("(" * 10000 + "t" + ")" * 10000, "the limit is 2000", id="long"),
        pytest.param("(" * 900 + "t" + ")" * 900, "nested deeper", id="brackets"),
        pytest.param("-" * 900 + "t", "nested deeper", id="signs"),
    ],
)
def test_a_refusal_names_cause_and_place(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


def test_nothing_is_simplified_away_that_limits_the_domain():
    assert "log" in as_formula(parse("t + 0*log(t - 5)"))
    assert parse("sqrt(t - 5)^2") is not parse("t - 5")


@given(expressions)
def test_sympy_text_and_tree_agree(e):
    for tree in (parse(str(e)), read_direction(e).tree, parse(as_formula(parse(str(e))))):
        difference = (as_sympy(tree) - e).subs(t, R(13, 10)).evalf(30, chop=True)
        assert abs(difference) < 1e-25


def test_a_sympy_float_is_its_decimal_and_a_foreign_function_is_refused():
    assert read_direction(sympy.Symbol("x") ** 0.5 * 0.1).text == "sqrt(t)/10"
    with pytest.raises(InputError, match="gamma"):
        read_direction(sympy.gamma(t))
    with pytest.raises(InputError, match="t and y"):
        read_direction(t + sympy.Symbol("y"))


PIECES = [*"tx0129.e+-*/^()[]{}=², √π½\\", "**", "log", "sqrt", "sin", r"\frac", "1e9", "⁻"]


@settings(max_examples=max(500, settings().max_examples * 20))
@given(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_text_is_parsed_or_refused(text):
    try:
        assert parse(text).symbols <= {"t"}
    except InputError as error:
        assert "formula" in str(error)
