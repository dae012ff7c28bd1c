"""No silent guess: a file is read as its evidence says, with a note, or it is refused with the cause."""

import json
import struct
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given
from hypothesis import strategies as st

import aetcheck
from aetcheck.problems.formats.source import read_problem

THIRD = Fraction(1, 3)


def near(values, wanted, digits=25):
    return all(abs(a - b) < Fraction(1, 10**digits) for a, b in zip(values, wanted, strict=True))


def written(name, text):
    Path(name).write_text(text)
    return name


@pytest.mark.parametrize("name", ["labelled-rows.csv", "id-column.csv", "r-table.csv"])
def test_row_labels_are_no_column_of_M(files, name):
    result = aetcheck.kappa(name)
    assert result.upper == 0 and "M is 2 × 2" in result.read and "column 1" in result.read
    with pytest.raises(aetcheck.InputError, match="q is missing"):
        aetcheck.solve(name)


@pytest.mark.parametrize(
    "name", ["commented-header.csv", "b-first.csv", "repeated-entries.mat", "workspace.mat"]
)
def test_the_solution_is_a_third(files, name):
    assert near(aetcheck.solve(name).x, [THIRD, THIRD])


@pytest.mark.parametrize(
    ("name", "objective", "said"),
    [
        ("sense-in-comment.mps", 14, "maximised, as the comment in line 1 says"),
        ("misspelt-column.qps", -20, "'xl': not in COLUMNS"),
        ("only-in-bounds.mps", 6, "'spare': not in COLUMNS"),
        ("remarks.dat-s", 1, "sparse SDPA"),
        ("dense.dat", 1, "dense SDPA"),
    ],
)
def test_a_program_is_read_and_says_how(files, cli, name, objective, said):
    found = cli("solve", name, "--json").json
    assert near([Fraction(found["objective"])], [objective])
    assert said in " ".join([found["read"], *found["notes"]]) and said in " ".join(
        cli("solve", name).out.split()
    )


def test_the_other_ordinary_files(files):
    assert aetcheck.solve("no-columns.mps").status == "infeasible"
    feasible = written("zero.mps", Path("no-columns.mps").read_text().replace("balance 2", "cost -7"))
    assert aetcheck.solve(feasible).objective == 7
    assert near(aetcheck.solve("unsigned.mtx").x, [0, 0])


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("numbered-header.csv", None, "first row is 0, 1, 2, so it may be a header"),
        ("rank-one.dat-s", None, r"rank-one constraints are not supported \(\*RANK1\)"),
        ("a.dat-s", "1\n1\n1\n1\n1 1 1 1 1\n* integer\n*1\n", "integer variables"),
        ("a.dat", "1\n1\n2\n1\n0 1\n1 0\n1 0\n", "ends before entry"),
        ("a.dat", "1\n1\n2\n1\n{{0,1},{2,0}}\n{{1,0},{0,1}}\n", "not symmetric"),
        ("a.csv", "1,4,1,0\n2,1,4,1\n3,0,1,4\n", "first column is 1, 2, 3, so it may be row labels"),
        ("a.csv", "c,x1,x2\n-1,2,1\n-1,1,2\n", "'c' may be the right side or row labels"),
        ("a.csv", "b,x1,x2\n-1,2,\n-1,1,\n", "column 3 has a name but no numbers"),
        ("a.csv", "x1,q\n2,-1\n1,-1\n", "names q, but the rest is 2 × 1"),
        ("a.csv", "rhs,x1,Q\n5,2,-1\n5,1,-1\n", "more than one column"),
        ("a.csv", "-2,-,-\n-,3,-1\n-,-1,4\n", "'-' is not a number"),
        ("a.csv", "u,v,w\n-,-,-\n1,2,3\n4,5,6\n", "not a number"),
        ("a.csv", "-,1,0\n-,3,-1\n", "'-' is not a number"),
        ("a.cbf", "VER\n3\nOBJSENSE\nMIN\nPSDVAR\n1\n98\nPSDCON\n1\n98\n", "leaves unused"),
        pytest.param(
            "a.mps",
            "ROWS\n L c\nRHS\n" + "".join(f" s{k} c 1\n" for k in range(1001)),
            "more sets",
            id="sets",
        ),
        ("a.mps", "OBJSENSE MAX\nOBJSENSE MIN\nROWS\n N c\nENDATA\n", "both MIN and MAX"),
        (
            "a.qps",
            "ROWS\n N c\nCOLUMNS\n x c 1\nQUADOBJ\n x y 0.3\n y x 0.30000000000000004\n x z 0\nENDATA\n",
            "both are given",
        ),
    ],
)
def test_what_has_two_readings_or_cannot_be_honoured_is_refused(files, name, text, cause):
    with pytest.raises(aetcheck.InputError, match=cause):
        aetcheck.kappa(written(name, text) if text else name)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c\n2,3,-1\n4,5,-6\n",
        "# q is last\n2 3 -1\n4 5 -6\n",
        "# [q M]\n-1 2 3\n-6 4 5\n",
        "% columns: RHS; x1; x2\n-1;2;3\n-6;4;5\n",
        "b,x1,x2\nkg,m,m\n-1,2,3\n-6,4,5\n",
        "Title,,\n# q,x1,x2\n-1,2,3\n-6,4,5\n",
        "q,M,\n-1,2,3\n-6,4,5\n",
        "q1,M1,M2\n-1,2,3\n-6,4,5\n",
        "q1,q2,q3\n2,3,-1\n4,5,-6\n",
        "x1,x2,q,Index\n2,3,-1,17\n4,5,-6,12\n",
        ",x1,x2,q\n10,2,3,-1\n20,4,5,-6\n",
        "node,x1,x2,x3\n1,2,3,-1\n2,4,5,-6\n",
        ",x2,x1,q\nx2,5,4,-6\nx1,3,2,-1\n",
        ",u,v,q\nv,4,5,-6\nu,2,3,-1\n",
        "0,1,2\n2.0,3.0,-1.0\n4.0,5.0,-6.0\n",
        "q,x1,x2,notes\n-1,2,3,\n-6,4,5,\n",
        "q,x1,x2\n-1 2 3\n-6 4 5\n",
        ",x1,x2,q\n,-,-,-\nx1,2,3,-1\nx2,4,5,-6\n",
        "q x1 x2\n-1,2,3\n-6,4,5\n",
        "# q,oil,gas\n-1,2,3\n-6,4,5\n",
        "# q, M[:,0], M[:, 1]\n-1,2,3\n-6,4,5\n",
        "q [kN],oil,gas\n-,m,m\n-1,2,3\n-6,4,5\n",
        ",x2,x1,q\ns2,5,4,-6\ns1,3,2,-1\n",
        ",% up,down,q\n% up,2,3,-1\ndown,4,5,-6\n",
    ],
)
def test_the_evidence_in_a_table_is_used(files, text):
    problem = read_problem(written("a.csv", text))
    assert (problem.M, problem.q) == (((2, 3), (4, 5)), (-1, -6))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("T10,T2,q\n2,1,-1\n1,4,-3\n", "rows are left in place"),
        ("# first q, and then M\n-1,2,3\n-6,4,5\n", "speaks of q"),
        ("0,2.5,1.0,0.0\n2,1.0,2.5,1.0\n5,0.0,1.0,2.5\n", "only the first column"),
        ("1.250;500;-750\n500;2.000;-300\n", "not as grouping digits"),
        ("2.0,1.0,-1.0\n1.0,4.0,-3.0\n,,\n", "skipped line 3"),
        ("a,2,1,-1\nb,1,4,-3\n#c,0,0,5\n", "skipped line 3"),
    ],
)
def test_a_second_reading_of_a_table_is_named(files, text, said):
    reading = read_problem(written("a.csv", text)).reading
    assert said in " ".join([reading.line, *reading.notes])


@pytest.mark.parametrize(
    ("M", "q"),
    [
        (",x2,x1\nx2,5,4\nx1,3,2\n", ",q\nx2,-6\nx1,-1\n"),
        (",x2,x1\nx2,5,4\nx1,3,2\n", "-6\n-1\n"),
        (",x2,x1\nx2,5,4\nx1,3,2\n", "x2,x1\n-6,-1\n"),
        (",oil,gas\noil,2,3\ngas,4,5\n", ",q\ngas,-6\noil,-1\n"),
        ("oil,gas\n2,3\n4,5\n", "gas,oil\n-6,-1\n"),
        ("2;3\n4;5\n", "-1,0\n-6,0\n"),
    ],
)
def test_the_file_of_q_goes_with_that_of_M(files, M, q):
    written("q.csv", q)
    problem = read_problem(written("M.csv", M))
    assert (problem.M, problem.q) == (((2, 3), (4, 5)), (-1, -6)) and "line 2" not in problem.reading.line


CELLS = st.sampled_from(
    ["", "-", "0", "1", "2", "2.5", "-1", "q", "b", "x1", "x2", "s2", "#a", "% a", "id", "²"]
)
TABLES = st.lists(st.lists(CELLS, min_size=1, max_size=4), min_size=1, max_size=4)


@given(TABLES, TABLES, st.sampled_from(",; "))
def test_any_two_tables_are_read_or_refused(tmp_path_factory, M, q, mark):
    folder = tmp_path_factory.getbasetemp()
    for name, rows in ("any_M.csv", M), ("any_q.csv", q):
        (folder / name).write_text("".join(mark.join(row) + "\n" for row in rows), "utf-8")
    try:
        problem = read_problem(folder / "any_M.csv")
    except aetcheck.InputError as error:
        assert "any_" in str(error)
    else:
        assert len(problem.M) == len(problem.q) <= len(M)


def test_pandas_labels_in_another_order_are_refused():
    M, q = pd.DataFrame([[2, 3], [4, 5]], ["u", "v"], ["u", "v"]), pd.Series({"v": -6, "u": -1})
    assert read_problem((M, q.sort_index())).q == (-1, -6)
    with pytest.raises(aetcheck.InputError, match="different orders"):
        read_problem((M, q))


def test_columns_that_look_like_no_data_in_free_mps(files):
    text = "NAME t\nROWS\nN obj\nCOLUMNS\nx obj 1\n#y obj 2\nname obj 3\nENDATA\n"
    problem = read_problem(written("t.mps", text))
    assert problem.names == ("x", "name") and "'#y': read as a comment" in problem.reading.notes[0]


def test_compare_keeps_the_q_of_a_problem_that_it_cannot_read(files):
    sources = [written("z_M.csv", "2,1\n1,2\n"), "murty:2"]
    with pytest.raises(aetcheck.InputError, match="would overwrite"):
        aetcheck.compare(sources, phi="t@0.5", out=written("z_q.csv", "1\n2\n3\n"))


def test_a_semidefinite_variable_that_no_constraint_touches(files):
    text = "VER\n3\nOBJSENSE\nMIN\nPSDVAR\n1\n10\nOBJFCOORD\n1\n0 0 0 1\n"
    assert aetcheck.solve(written("t.cbf", text), digits=5).bounds.is_within(5)


def test_a_small_matrix_may_count_by_chance(files):
    result = aetcheck.kappa(written("a.csv", "0,1\n-1,0\n"))
    assert result.monotone and "not as labels" in result.notes[0]


@pytest.mark.parametrize(
    "q", ["-1\n-6\n", "0\n-1\n-6\n", ",0\n0,-1\n1,-6\n", '"","x"\n"1",-1\n"2",-6\n', "q\n-1\n-6"]
)
def test_q_in_a_file_of_its_own(files, q):
    written("q.csv", q)
    problem = read_problem(written("M.csv", "0,1\n2,3\n4,5\n"))
    assert (problem.M, problem.q) == (
        ((2, 3), (4, 5)),
        (-1, -6),
    ) and "q is from q.csv" in problem.reading.line


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("BOUNDS\n", "BOUNDS\n UP B a 1\n UP B a 2\n", "'a': bounded twice"),
        ("BOUNDS\n", "BOUNDS\n UP B a -1\n", "'a': with a negative upper bound"),
        ("BOUNDS\n", "BOUNDS\n UP B a 1e22\n", "read as infinite"),
        ("BOUNDS\n", " RHS OBJ 5\n", "minus its constant, -5"),
        ("BOUNDS\n", " OTHER wood 5\n", "skipped the further RHS sets 'OTHER'"),
        (" L  hours", " N spare\n L  hours", "skipped the further N rows 'spare'"),
        ("ENDATA\n", "ENDATA\nthe end\n", "skipped the text after ENDATA"),
        ("ROWS\n", "OBJSENSE MIN\nROWS\n", "contradicts OBJSENSE"),
    ],
)
def test_a_choice_in_mps_is_named(files, old, new, said):
    reading = read_problem(
        written("a.mps", Path("sense-in-comment.mps").read_text().replace(old, new))
    ).reading
    assert said in " ".join([*reading.facts, *reading.notes])


def test_a_sequence_in_cbf_is_named(files):
    problem = read_problem(written("a.cbf", "VER\n1\nOBJSENSE\nMAX\nVAR\n1 1\nF 1\nCHANGE\n"))
    assert "maximises" in problem.reading.line and "only the first is read" in problem.reading.notes[0]


def test_a_sparse_logical_matrix_as_matlab_saves_it(files):
    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

    integers = [(6, (0x205, 3)), (5, (2, 2)), (5, (0, 0, 1)), (5, (0, 1, 3))]
    parts = [element(kind, struct.pack(f"<{len(values)}i", *values)) for kind, values in integers]
    body = b"".join([*parts[:2], element(1, b"M"), *parts[2:], element(9, b"\1\1\1")])
    Path("a.mat").write_bytes(b"MATLAB 5.0".ljust(124) + b"\0\1IM" + element(14, body))
    assert scipy.io.loadmat("a.mat")["M"].toarray().tolist() == [[1, 1], [0, 1]]
    assert read_problem("a.mat", needs_q=False).M == ((1, 1), (0, 1))


def test_other_arrays_are_skipped_and_named(files):
    np.savez("a.npz", M=np.eye(2, dtype=bool), q=[1, 1], Q=np.ones((3, 3)), R=np.ones((3, 3)), other=[1])
    assert "skipped the arrays 'Q', 'R', 'other'" in aetcheck.kappa("a.npz").read


@pytest.mark.parametrize(
    "command",
    [
        ["solve"],
        ["kappa"],
        ["compare", "--phi", "t@0.1"],
        ["run", "t", "--xi", "0.1", "--steps", "practical", "--problem"],
    ],
)
def test_every_result_says_how_its_file_was_read(files, cli, command):
    for name, said in ("b-first.csv", "q is column 1"), ("sense-in-comment.mps", "2 rows; maximises"):
        assert said in " ".join(cli(*command, name).out.split())
        assert said in json.dumps(cli(*command, name, "--json").json["read"])


@pytest.mark.parametrize(
    "text",
    [
        "q_i,M_i1,M_i2\n-1,2,1\n-3,1,2\n",
        "$q$,x,y\n-1,2,1\n-3,1,2\n",
        "q (rhs),x1,x2\n-1,2,1\n-3,1,2\n",
        "constraint,x,y,z\n10,2,1,-1\n20,1,2,-3\n",
        "```csv\n2,1,-1\n1,2,-3\n```\n",
    ],
)
def test_other_headers_are_evidence_too(files, text):
    problem = read_problem(written("t.csv", text))
    assert (problem.M, problem.q) == (((2, 1), (1, 2)), (-1, -3))


@pytest.mark.parametrize("head", ["i,x,y", "eq,a,b"])
def test_a_counter_before_letters_is_no_column_of_M(files, head):
    assert read_problem(written("t.csv", f"{head}\n1,2,1\n2,1,2\n"), needs_q=False).M == ((2, 1), (1, 2))


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ("offset,x,y", "'offset' may be the right side"),
        ("c1,x1,x2", "'c1' may be the right side"),
        ("x1,x2,x0", "'x0' may be the right side"),
        ("x1,x2,-q", "give q itself"),
        ("i,j,x", "single entries"),
        ("row,col,value", "single entries"),
    ],
)
def test_a_header_that_speaks_against_the_default_is_refused(files, head, cause):
    with pytest.raises(aetcheck.InputError, match=cause):
        read_problem(written("t.csv", f"{head}\n2,1,5\n1,2,7\n"))


@pytest.mark.parametrize(
    "marker", ["*INTEGER*", "*INTEGER variables", "*RANK-1", "*INTEGERS (x1)", "*RANK1 blocks"]
)
def test_a_marker_counts_in_each_spelling(files, marker):
    text = "* Integer program, relaxed\n1\n1\n1\n1\n1 1 1 1 1\n"
    assert read_problem(written("t.dat-s", text)).variables == 1
    with pytest.raises(aetcheck.InputError, match="not supported"):
        read_problem(written("t.dat-s", f"{text}{marker}\n*1\n"))


def test_other_marks_in_an_mps_file(files):
    text = "NAME a\n* Objective: maximize\nROWS\n N obj\nCOLUMNS\n{} x obj 1\nENDATA\n"
    problem = read_problem(written("t.mps", text.format("")))
    assert not problem.maximise and "line 2 speaks of a maximum" in problem.reading.notes[0]
    with pytest.raises(aetcheck.InputError, match="special ordered sets"):
        read_problem(written("t.mps", text.format(" S1 s 'MARKER' 'SOSORG'\n")))
