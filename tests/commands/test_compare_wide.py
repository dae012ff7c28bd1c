"""The table of a numerical section, its files and its plot."""

import csv
import shutil
import statistics
import subprocess
from dataclasses import replace
from fractions import Fraction as F

import pytest
from matplotlib.figure import Figure

import aetcheck
from aetcheck import plots
from aetcheck.commands.compare import figures
from aetcheck.commands.compare.latex import as_latex
from aetcheck.commands.compare.rows import CompareRow, Outcome
from aetcheck.core.errors import InputError
from aetcheck.directions.read import read_direction

PHI = ["t", "sqrt(t)", "t - sqrt(t)", "t^2 - t + sqrt(t)"]
DAMPED = {"steps": "damped", "eps": "1e-8", "wide": True}
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


@pytest.fixture(autouse=True, scope="module")
def cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="module")
def published():
    return aetcheck.compare(["csizmadia:10", "csizmadia:20", "tridiagonal:10"], PHI, **DAMPED)


def counts(result):
    return [[cell.mean() for cell in line] for line in result.cells]


def test_the_published_counts_with_the_best_in_bold(published):
    assert counts(published) == [[19, 15, 20, 36], [22, 18, 23, 40], [10, 9, 13, 32]]
    latex, html, text = as_latex(published), published._repr_html_(), str(published)
    assert (latex.count(r"\textbf"), html.count("<b>"), text.count("*")) == (3, 3, 3)
    assert all(rf"\textbf{{{k}}}" in latex and f"<b>{k}</b>" in html and f"*{k}" in text for k in (15, 18, 9))
    for fact in (
        r"\alpha_{\max}",
        r"\theta = 0.9$",
        r"\rho = 0.95",
        "10^{-8}",
        "50 digits",
        aetcheck.__version__,
    ):
        assert fact in latex


def test_seeds_and_blocks_agree_with_single_runs(cli, tmp_path):
    options = "--steps damped --eps 1e-6 --theta 0.99 --theta 1/2 --rho 0.9 --seeds 3 --wide --json"
    done = cli("compare", "--phi", "A: t", "lp:8:4", "murty:4", *options.split(), "--out", tmp_path / "a.csv")
    alone = [
        aetcheck.run("t", problem=f"lp:8:{seed}", steps="damped", eps="1e-6", theta=0.99, rho=0.9).iterations
        for seed in (4, 5, 6)
    ]
    table = done.json["table"]
    assert [(c["problem"], c["theta"], c["instances"]) for c in table] == [
        (name, theta, count) for theta in ("0.99", "0.5") for name, count in (("lp:8:4", 3), ("murty:4", 1))
    ]
    assert [row["iterations"] for row in done.json["rows"][:3]] == alone and len(set(alone)) > 1
    first = next(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))
    for mean, spread in (
        (table[0]["iterations"], table[0]["iterations_spread"]),
        (first["A iterations"], first["A iterations spread"]),
    ):
        assert (float(F(mean)), float(spread)) == pytest.approx(
            (statistics.mean(alone), statistics.stdev(alone)), 1e-5
        )


def test_a_direction_that_fails_more_often_is_not_the_best(published):
    found = {0: (5, None, 7), 1: (9, 9, 12), 2: (10, 10, 10), 3: (None,) * 3}
    rows = tuple(
        CompareRow(
            f"p:{k}", published.directions[d], Outcome("solved" if n else "stalled", n or 1, F(1)), None, "p"
        )
        for d, own in found.items()
        for k, n in enumerate(own)
    )
    result = replace(published, rows=rows)
    assert [(c.mean(), c.failures, c.best) for c in result.cells[0]] == [
        (6, 1, False), (10, 0, True), (10, 0, True), (None, 3, False)
    ]  # fmt: skip
    assert "failed 1/3 0/3 0/3 3/3" in " ".join(str(result).split()) and result.exit_code == 3


def test_forms_and_names():
    phi = [
        "K: kernel: (t^2 - 1)/2 - log(t)",
        "direction:1/t - t@0",
        ("t", 0, "phi"),
        "t^2@0.8",
        "new-type: t^2@0.8",
    ]
    result = aetcheck.compare("murty:6", phi, **DAMPED)
    assert list(map(str, result.directions)) == ["K", "1/t - t@0", "t@0", "phi:t^2@0.8", "new-type:t^2@0.8"]
    [[a, b, c, d, e]] = counts(result)
    assert a == b == c and d != e
    assert counts(aetcheck.compare("murty:6", {"mine": "phi: t"}, kernel=True, **DAMPED)) == [[a]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--phi", "A: t", "--phi", "A: t^2"], "to 2 directions"),
        (["--phi", "A: kernal: t"], "NAME:FORM:PHI@XI"),
        (["--seeds", "0"], "--seeds"),
        (["--theta", "0.5"], "take no --theta"),
        (["--steps", "damped", "--theta", "0.5", "--theta", "2"], "below 1"),
        (["--plot", "gaps.csv"], ".pdf"),
    ],
)
def test_bad_options(cli, arguments, cause):
    done = cli("compare", "--phi", "t@0.1", "murty:3", *arguments)
    assert done.code == 2 and cause in done.err


def test_each_option_is_part_of_a_journals_key(tmp_path):
    def sweep(problem="monotone:3", **options):
        return aetcheck.compare(problem, "t", journal=tmp_path / "journal", **DAMPED | options)

    first = sweep()
    assert sweep("monotone:3:0", theta="9/10", rho=0.95, wide=False).rows[0].outcome == first.rows[0].outcome
    others = {"theta": [0.9, 0.8]}, {"seeds": 2}, {"rho": 0.9}, {"eps": "1e-7"}, {"proximity": "1 - t"}
    assert [sweep(**options).resumed for options in others] == [1, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("phi", "options"),
    [
        ("sqrt(t)", {"steps": "full-step", "tau": "1/2", "theta": "1/(2*sqrt(n))", "proximity": "1 - t"}),
        ("t", {"steps": "large-update", "theta": "0.9", "line_search": True}),
    ],
)
def test_other_methods_count_as_in_run(phi, options):
    ran = aetcheck.run(phi, problem="murty:4", eps="1e-3", **options)
    assert counts(aetcheck.compare("murty:4", phi, eps="1e-3", **options)) == [[ran.iterations]]


def test_processes_and_a_cluster_give_the_same_table():
    distributed = pytest.importorskip("distributed")

    def sweep(**where):
        result = aetcheck.compare("sufficient:4", PHI[:2], seeds=2, theta=[0.5, "1/n"], **DAMPED, **where)
        return [(row.problem, row.outcome.gaps) for row in result.rows]

    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        assert sweep(scheduler=cluster.scheduler_address) == sweep(jobs=2) == sweep()


def test_the_plot_has_the_gaps_of_each_direction(published, tmp_path):
    ax = plots.gaps(published, Figure().subplots(), row=2)
    steps = aetcheck.iterates("sqrt(t)", problem="tridiagonal:10", steps="damped")
    gaps = [float(step.x.inner(step.s)) for step in steps]
    assert list(10 ** ax.lines[1].get_ydata()[:-1]) == pytest.approx(gaps, rel=1e-3, abs=0)
    assert [line.get_xdata()[-1] for line in ax.lines[:4]] == [10, 9, 13, 32]
    assert len(figures.gaps(published).axes) == 3
    aetcheck.compare({"$^$": "murty:2"}, {"_$^$": "t"}, plot=tmp_path / "gaps.svg", **DAMPED)
    assert "_$^$" in (tmp_path / "gaps.svg").read_text("utf-8")
    with pytest.raises(InputError, match="from 0 to 2"):
        plots.gaps(published, row=3)


def test_a_row_on_an_embedding_is_marked(tmp_path):
    """The program is infeasible, by less than this gap shows."""
    problems = {"lp": {"c": [1, 1], "A_ub": [[1, 1], [-1, -1]], "b_ub": [1, -1.00001]}, "own": "murty:3"}
    options = {"steps": "damped", "eps": "1e-8"}
    result = aetcheck.compare(problems, "t", wide=True, out=tmp_path / "t.tex", **options)
    text = (tmp_path / "t.tex").read_text()
    assert (
        "lp†" in str(result) and "own†" not in str(result) and r"lp$^\dagger$" in text and "embedding" in text
    )
    assert [cell["unchecked"] for cell in result.to_json()["table"]] == [1, 0]
    assert "embedding" in str(aetcheck.compare(problems, "t", **options))


def test_the_caption_has_proposed_parameters_and_accents(tmp_path, pdflatex):
    options = {"steps": "predictor-corrector", "eps": "0.1", "wide": True, "journal": tmp_path / "j"}
    for resumed in 0, 2:
        result = aetcheck.compare(
            ["murty:2"], ["Rigó–Łoś: t", "王: sqrt(t)"], out=tmp_path / "t.tex", **options
        )
        text = (tmp_path / "t.tex").read_text()
        assert result.resumed == resumed and text.count(r"$ and $\theta = ") == 2
    assert (
        result.rows[0].outcome.proposed_theta
        == aetcheck.prove("t", method=options["steps"]).to_json()["theta"]
    )
    assert r"Rig\'{o}--\L{}o\'{s}" in text and "symbol" not in text
    pdflatex(text)


def test_a_long_run_keeps_few_gaps_with_the_first_and_the_last():
    outcome = aetcheck.compare("murty:1", "t", theta=0.03, **DAMPED).rows[0].outcome
    assert outcome.iterations > 600 and len(outcome.gaps) < 260
    assert outcome.gaps[0] == (0, 1) and outcome.gaps[-1][0] == outcome.iterations


@needs_latex
@pytest.mark.parametrize("inside", [False, True])
def test_a_large_table_compiles_alone_and_in_a_bare_document(published, tmp_path, inside):
    names = [r"[φ_1] \x{ & 100%", "*$é#^~", None]
    erf = replace(published.directions[0], function=read_direction("erf(t)"))
    directions = [
        erf,
        *(
            replace(d, name=name and f"{name}{k}")
            for k, d in enumerate(published.directions)
            for name in names
        ),
    ]
    rows = [CompareRow(f"[{k}]_", d, published.rows[0].outcome) for k in range(70) for d in directions]
    (tmp_path / "table.tex").write_text(as_latex(replace(published, directions=directions, rows=rows)))
    (tmp_path / "main.tex").write_text(
        r"\documentclass{article}\begin{document}\input{table}\typeout{after}\end{document}"
    )
    command = ["pdflatex", "-halt-on-error", "main" if inside else "table"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, input=b"")
    assert done.returncode == 0 and (b"after" in done.stdout) == inside, done.stdout
    assert b"Overfull" not in done.stdout and b"too large" not in done.stdout
