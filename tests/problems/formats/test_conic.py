"""SDPA and CBF."""

from fractions import Fraction as F

import pytest

from aetcheck.cones.cone import Cone
from aetcheck.problems.data import Bounds, ConeConstraint, ConeVariable, Program, Row
from aetcheck.problems.formats.source import read_problem

SDPA = "2\n2\n2 -2\n1 0.1\n0 1 1 2 3\n1 1 1 1 1\n2 2 2 2 5\n"
CBF = "VER\n2\nOBJSENSE\nMIN\nVAR\n2 1\nF 2\n"


def test_sdpa(examples):
    A = ((0, 0, 1), (3, 0, 1), (5, 0, 1))
    b = ((0, -2), (1, -1), (3, -2), (4, -1), (5, -2))
    assert read_problem(examples / "eigenvalue.dat-s") == Program(
        (Bounds(),),
        ((0, 1),),
        (Row(((0, 1),), Bounds(1, None)),),
        cone_constraints=(ConeConstraint(Cone("psd", 3), A, b),),
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2\n2\n2 -2\n", '"a title\n* 7 notes\n 2=mDIM\n 2 nBLOCK\n{2, -2} = bLOCKsTRUCT\n'),
        ("1 0.1", "{+1.0,\n+1.0D-1}"),
        ("0 1 1 2 3", "0 1 2 1 3 * below the diagonal"),
        ("0 1 1 2 3", "0,1,1,2,3\n0 1 2 1 3\n1 2 1 2 0"),
    ],
)
def test_sdpa_spellings(read, old, new):
    assert read("a.dat-s", SDPA.replace(old, new)) == read("b.dat-s", SDPA)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("1 0.1", "1", 5, "2 entries of c"),
        ("2 -2", "2 0", 3, "block size"),
        ("2 -2", "2 900000", 3, "limit"),
        ("0 1 1 2 3", "3 1 1 2 3", 5, "matrix number"),
        ("0 1 1 2 3", "0 1 1 3 3", 5, "index in block 1"),
        ("0 1 1 2 3", "0 2 1 2 3", 5, "diagonal"),
        ("0 1 1 2 3", "0 1 1 2 nan", 5, "not a number"),
        ("0 1 1 2 3", "0 1 1 2", 5, "expected"),
        ("1 1 1 1 1", "0 1 2 1 4", 6, "not symmetric"),
        ("1 1 1 1 1", "0 1 1 2 3", 6, "twice"),
        ("2 2 2 2 5", "*INTEGER", 7, "integer"),
    ],
)
def test_sdpa_refusals(refusal, old, new, line, cause):
    message = refusal("a.dat-s", SDPA.replace(old, new))
    assert f"line {line}:" in message and cause in message


def test_cbf_with_every_section(read):
    text = """VER|3|OBJSENSE|MAX|PSDVAR|2|2|1|VAR|7 4|L- 1|QR 3|Q 1|QR 2|INT|0|PSDCON|1|2
        |CON|5 4|L= 1|F 1|L- 1|Q 2|OBJFCOORD|2|0 1 0 0.1|1 0 0 7|OBJACOORD|1|0 3|OBJBCOORD|-4 # note
        |FCOORD|1|0 0 1 1 2|ACOORD|3|1 0 9|2 1 5|4 2 6|BCOORD|2|0 -1|3 8
        |HCOORD|1|0 3 1 0 2|DCOORD|1|0 1 1 3|CHANGE|OBJBCOORD|5"""
    free, plus = Bounds(), Bounds(0, None)
    assert read("a.cbf", text.replace("|", "\n")) == Program(
        bounds=(Bounds(None, 0), free, free, free, plus, plus, plus, free, free, free, plus),
        c=((0, 3), (8, F(1, 5)), (10, 7)),
        rows=(Row(((9, 2),), Bounds(1, 1)), Row(((1, 5),), Bounds(None, 0))),
        cone_variables=(ConeVariable(Cone("rotated", 3), 1), ConeVariable(Cone("psd", 2), 7)),
        cone_constraints=(
            ConeConstraint(Cone("lorentz", 2), ((1, 2, 6),), ((0, 8),)),
            ConeConstraint(Cone("psd", 2), ((1, 3, 2),), ((2, 3),)),
        ),
        constant=-4,
        maximise=True,
    )


@pytest.mark.parametrize(
    ("more", "line", "cause"),
    [
        ("INT|1|0", 8, "integer"),
        ("CON|3 1|EXP 3", 10, "exponential cone"),
        ("CON|3 1|@0:POW* 3", 10, "power cone"),
        ("POWCONES|1 2", 8, "power cone"),
        ("CON|3 1|L+ 2", 9, "add up to 2"),
        ("PSDCON|1|900000", 10, "limit"),
        ("OBJACOORD|1|2 1", 10, "index into VAR"),
        ("OBJACOORD|2|0 1|0 1", 11, "twice"),
        ("OBJACOORD|2|0 1", 10, "ends before"),
        ("OBJACOORD|1|0 1|1 1", 11, "keyword"),
        ("BCOORD|1|0 1", 10, "refers to CON"),
        ("OBJACOORD|0|PSDVAR|1|2", 10, "must come before"),
    ],
)
def test_cbf_refusals(refusal, more, line, cause):
    message = refusal("a.cbf", CBF + more.replace("|", "\n"))
    assert f"line {line}:" in message and cause in message
