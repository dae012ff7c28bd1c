from fractions import Fraction as F

import pytest

from aetcheck.cones.cone import Cone
from aetcheck.problems.data import Bounds, Program, Row
from aetcheck.problems.formats.source import read_problem


def mps(sections="", kind="L", columns=""):
    """`sections` starts on line 8, if `columns` is empty."""
    return f"NAME\nROWS\n N obj\n {kind} r\nCOLUMNS\n x obj 1 r 2\n y r 3\n{columns}{sections}ENDATA\n"


def test_a_whole_file(examples):
    assert read_problem(examples / "workshop.mps") == Program(
        bounds=(Bounds(0, 30), Bounds(5, None)),
        c=((0, F(25, 2)), (1, 20)),
        rows=(
            Row(((0, F(3, 2)), (1, 4)), Bounds(None, 92), "WOOD"),
            Row(((0, 2), (1, 3)), Bounds(60, 90), "HOURS"),
        ),
        constant=-90,
        maximise=True,
        names=("CHAIRS", "TABLES"),
    )


@pytest.mark.parametrize(
    ("kind", "span", "ends"),
    [
        ("L", "2", (3, 5)),
        ("L", "-2", (3, 5)),
        ("G", "2", (5, 7)),
        ("G", "-2", (5, 7)),
        ("E", "2", (5, 7)),
        ("E", "-2", (3, 5)),
        ("E", "0", (5, 5)),
        ("E", "-1e30", (None, 5)),
        ("G", "inf", (5, None)),
    ],
)
def test_ranges(read, kind, span, ends):
    assert read("a.mps", mps(f"RHS\n b r 5\nRANGES\n g r {span}\n", kind)).rows[0].bounds == Bounds(*ends)


@pytest.mark.parametrize(
    ("lines", "ends"),
    [
        ("UP b x 1.5D1", (0, 15)),
        ("UP x 4", (0, 4)),
        ("UP b x -1", (None, -1)),
        ("UP b x -1\n LO b x 0", (0, -1)),
        ("UP b x 0", (0, 0)),
        ("LO b x -.1", (F(-1, 10), None)),
        ("FX b x 2", (2, 2)),
        ("FR b x", (None, None)),
        ("FR x", (None, None)),
        ("FR x 0", (None, None)),
        ("FR y x", (None, None)),
        ("MI b x 0", (None, None)),
        ("MI b x\n UP b x 3", (None, 3)),
        ("UP b x 3\n PL b x", (0, None)),
        ("LO b x -1e+30\n up b x Infinity", (None, None)),
        ("UP b x 3\n UP other x 4", (0, 3)),
    ],
)
def test_bounds(read, lines, ends):
    assert read("a.mps", mps(f"BOUNDS\n {lines}\n")).bounds == (Bounds(*ends), Bounds(0, None))


@pytest.mark.parametrize(
    "section",
    [
        "QUADOBJ\n x x 2\n y x -1\n y y 4\n",
        "QUADOBJ\n x x 2 y -1\n y y 4\n",
        "QUADOBJ\n x x 2\n y x -0.25\n x y -0.75\n y y 4\n",
        "QSECTION obj\n x x 2\n x y -1\n y y 4\n",
        "QMATRIX\n x x 2\n x y -1\n y x -1\n y y 4\n",
        "ENDATA\nNAME again\nQUADOBJ\n x x 2\n x y -1\n y y 4\n",
    ],
)
def test_quadratic_sections_agree(read, section):
    assert read("a.qps", mps(section)).P == ((0, 0, 2), (0, 1, -1), (1, 0, -1), (1, 1, 4))


def test_a_concave_objective_may_be_maximised(read):
    assert read("a.qps", mps("OBJSENSE MAXIMIZE\nQUADOBJ\n x x -2\n")).P == ((0, 0, -2),)


def test_layouts_and_comments_change_nothing(read):
    clean = mps("RHS\n RHS r 5\n")
    for text in (
        clean.replace("\n ", "\n"),
        clean.replace(" ", "\t"),
        "  " + clean.replace("\n", "\n  "),
        clean.replace(" RHS r", " r").replace("r 3", "r 3 $ note").replace("L r", "L r *note"),
        clean.replace("ROWS", "* note\n\nrows").replace(" N obj", " N obj\n N spare") + "A closing remark\n",
    ):
        assert read("a.mps", text) == read("b.mps", clean)


def test_names_with_spaces_keep_to_fixed_columns(read, examples):
    text = (examples / "workshop.mps").read_text()
    program = read("a.mps", text.replace("CHAIRS", "CH A 1").replace("WOOD", "W 10").replace("BND", "   "))
    assert program.names == ("CH A 1", "TABLES")
    assert program.rows[0] == Row(((0, F(3, 2)), (1, 4)), Bounds(None, 92), "W 10")
    assert program.bounds == (Bounds(0, 30), Bounds(5, None))


def test_a_blank_name_continues_the_line_before(read):
    def fixed(column, side, bound):
        return mps(
            f"RHS\n    SIDE      r         5\n    {side:8}  obj       7\n"
            f"BOUNDS\n UP BOUND     x         1\n UP {bound:8}  y         2\n",
            columns=f"    z         r         4\n    {column:8}  obj       6\n",
        )

    assert read("a.mps", fixed("", "", "")) == read("b.mps", fixed("z", "SIDE", "BOUND"))


def test_objname_chooses_the_objective(read):
    assert read("a.mps", mps(kind="N").replace("ROWS", "OBJNAME\n r\nROWS")).c == ((0, 2), (1, 3))


def test_a_cone_section(read):
    [cone] = read("a.mps", mps("CSECTION k 0.0 QUAD\n y\n x\n")).cone_constraints
    assert (cone.cone, cone.A) == (Cone("lorentz", 2), ((0, 1, 1), (1, 0, 1)))


@pytest.mark.parametrize(
    ("sections", "line", "cause"),
    [
        (" m 'MARKER' 'INTORG'\n z r 1\n", 9, "integer"),
        ("BOUNDS\n BV b x\n", 9, "integer"),
        ("BOUNDS\n SC b x 2\n", 9, "semi-continuous"),
        ("SOS\n", 8, "ordered sets"),
        ("QCMATRIX r\n", 8, "quadratic constraints"),
        ("QSECTION r\n", 8, "quadratic constraints"),
        ("CSECTION k 0.0 PEXP\n", 8, "symmetric"),
        ("QUADOBJ\n x x 1\n x y 1.000000000000000000001\n y y 1\n", 9, "not convex"),
        ("QUADOBJ\n x x 1\nOBJSENSE\n MAX\n", 9, "not concave"),
        ("QMATRIX\n x x 2\n x y 1\n y y 2\n", 10, "both triangles"),
        ("QUADOBJ\n x x 9\n x y 1\n y x 1\n y y 9\n", 11, "call the section QMATRIX"),
        ("QUADOBJ\n x x 1\n y y -1\n", 10, "not convex, in 'y'"),
        (" obj 1\n", 8, "column row value"),
        (" z typo 1\n", 8, "'typo' is not in ROWS"),
        (" y r 4\n", 8, "second entry"),
        (" z r nan\n", 8, "not a number"),
        (" z r\n", 8, "column row value"),
        ("RHS\n b r 1\n b r 2\n", 10, "second value"),
        ("RHS\n b r 1\n other obj 2\n", 10, "second set"),
        ("BOUNDS\n LO b x inf\n", 9, "+∞"),
        ("BOUNDS\n XX b x 1\n", 9, "expected LO"),
    ],
)
def test_refusals_name_the_line(refusal, sections, line, cause):
    message = refusal("a.mps", mps(sections))
    assert f"line {line}:" in message and cause in message


def test_a_file_that_is_cut_short_is_refused(refusal):
    assert "ENDATA" in refusal("a.mps", mps().removesuffix("ENDATA\n"))
