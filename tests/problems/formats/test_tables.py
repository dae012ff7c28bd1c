"""M and q from CSV, Matrix Market, .npz and .mat."""

import io
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from aetcheck.core.errors import InputError
from aetcheck.problems.formats.source import read_problem

M, q = np.array([[2, 0.1], [-1250.5, 1]]), np.array([-1, 3])
PROBLEM = read_problem((M, q))


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "2,0.1,-1\n-1250.5,1,3",
        "2, 0.1, -1,\n\n-1250.5, 1, 3,\n,,,\n",
        "2;0,1;-1\n-1250,5;1;3\n",
        "sep=;\n2;0,1;-1\n-1.250,5;1;3\n",
        "2;0,1;−1\n-1\u202f250,5;1;3\n",
        '"2","0.1","-1"\n"-1,250.5","1","3"\n',
        '2,"0,1",-1\n"-1250,5",1,3\n',
        "2\t0,1\t-1\n-1250,5\t1\t3\n",
        "# saved by numpy\n 2.0e+00   1e-1 -1\n-1250.5 1 3\n",
        "My problem; 2 by 2\n\nx1,x2,q\n2,0.1,-1\n-1250.5,1,3\n",
        ",0,1,2\n0,2,0.1,-1\n1,-1250.5,1,3\n",
        ",0,1,q\n0,2,0.1,-1\n1,-1250.5,1,3\n",
        '"","V1","V2","V3"\n"1",2,0.1,-1\n"2",-1250.5,1,3\n',
        "row,x1,x2,q\ns1,2,0.1,-1\ns2,-1250.5,1,3\n",
        "q,x2,x1,note\n-1,0.1,2,fine\n3,1,-1250.5,also fine\n",
        ",,\n,2,0.1,-1\n,-1250.5,1,3\n",
    ],
)
def test_csv_as_people_save_it(read, text):
    assert read("a.csv", text) == PROBLEM


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2,3\n4,5\n", "line 2: column 3 is empty"),
        ("1,,3\n4,5,6\n", "line 1: column 2 is empty"),
        ("1,O,3\n4,5,6\n", "line 1: 'O' is not a number"),
        ("nan,2,3\nnan,5,6\n", "line 1: 'nan'"),
        ("#DIV/0!,2,3\n4,5,6\n", "line 1: '#DIV/0!'"),
        ("1;2,5;3\n4;5.5;6\n", "line 1: '2,5' has a decimal comma"),
        ('1,"1,250",3\n4,5,6\n', "grouped digits"),
        ("1,2,3,4\n4,5,6,7\n", "2 × 4"),
        ("1,2\n3,4\n", "q is missing"),
        ("a,b\n", "without a row of numbers"),
        ("1\n" * 2001, "limit"),
    ],
)
def test_csv_refusals(refusal, text, cause):
    assert cause in refusal("bad.csv", text)


@pytest.mark.parametrize(
    ("first", "second"), [("M.csv", "q.csv"), ("a_M.csv", "a_q.csv"), ("b.CSV", "b_q.CSV")]
)
@pytest.mark.parametrize("vector", ["-1\n3\n", "q\n-1\n3\n", "-1,3\n"])
def test_q_in_a_file_beside_M(tmp_path, first, second, vector):
    (tmp_path / first).write_text("2,0.1\n-1250.5,1\n")
    (tmp_path / second).write_text(vector)
    assert read_problem(tmp_path / first) == PROBLEM


@pytest.mark.parametrize("wrap", [np.array, scipy.sparse.coo_matrix])
@pytest.mark.parametrize(
    ("A", "symmetry"), [(M, "general"), (M + M.T, "symmetric"), (M - M.T, "skew-symmetric")]
)
def test_matrix_market_as_scipy_writes_it(read, wrap, A, symmetry):
    content = saved(scipy.io.mmwrite, wrap(A), symmetry=symmetry)
    assert np.array_equal(np.array(read("a.mtx", content, needs_q=False).M, float), A)


def test_matrix_market_keeps_every_digit(read):
    problem = read("a.mtx", "%%MatrixMarket matrix array real general\n1 2\n1.00000000000000000000001\n2\n")
    assert (problem.M, problem.q) == (((1 + F(1, 10**23),),), (2,))


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("complex general|1 1 0", "line 1: 'complex'"),
        ("real general|9999999 9999999 0", "line 2: the number of rows"),
        ("real general|2 3 2|1 1 1", "line 3: the file ends before entry 2"),
        ("real general|2 3 1|1 1 1|2 2 1", "line 4: there are more"),
        ("real general|2 3 1|0 1 1", "line 3: the row"),
        ("real symmetric|2 2 2|2 1 1|1 2 1", "line 4: entry (1, 2) is given twice"),
    ],
)
def test_matrix_market_refusals(refusal, rest, cause):
    assert cause in refusal("a.mtx", "%%MatrixMarket matrix coordinate " + rest.replace("|", "\n"))


def test_archives(read):
    fields = {"M": M, "q": q, "x0": np.ones(2), "kappa": 0.3, "cones": "lorentz:2"}
    expected = read_problem(fields)
    assert read("a.npz", saved(np.savez_compressed, **fields, other=1)) == expected
    assert read("a.mat", saved(scipy.io.savemat, fields | {"other": 1})) == expected
    sparse = fields | {"M": scipy.sparse.csc_matrix(M)}
    assert read("a.mat", saved(scipy.io.savemat, sparse, do_compression=True, oned_as="column")) == expected


def test_archive_refusals(refusal):
    assert "no array named M" in refusal("a.npz", saved(np.savez, M, q))
    assert "allow_pickle" in refusal("a.npz", saved(np.savez, M=M.astype(object), q=q))
    assert "-v7" in refusal("a.mat", "# Created by Octave\n" * 20)
    assert "limit" in refusal(
        "a.mat", saved(scipy.io.savemat, {"M": scipy.sparse.csc_matrix((10**6, 10**3))})
    )


def test_a_huge_sparse_matrix_is_not_made_dense():
    with pytest.raises(InputError, match="limit"):
        read_problem((scipy.sparse.coo_matrix((10**6, 10**6)), q))
