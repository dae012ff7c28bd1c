import base64
import html
import json
import os
import re
import shlex
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import aetcheck
from aetcheck.commands.report import function as module
from aetcheck.commands.report import images
from aetcheck.commands.report.page import Content, page
from aetcheck.core.errors import UndecidedError
from aetcheck.core.limits import MAX_LATEX_LENGTH
from aetcheck.directions.read import read_direction
from aetcheck.render.latex import formula

FLAGSHIP = "t**2 - t + sqrt(t)", "0.1"


@pytest.fixture(scope="module")
def member(tmp_path_factory):
    out = tmp_path_factory.mktemp("member") / "my report.html"
    return aetcheck.report(*FLAGSHIP, out=out, L1=2, cones="psd:2,lorentz:3", kappa="1/3", max_iterations=12)


@pytest.fixture(scope="module")
def outsider(tmp_path_factory):
    return aetcheck.report("log(1 + t)", "0.5", out=tmp_path_factory.mktemp("outsider") / "r.html")


def text(result):
    return Path(result.out).read_text("utf-8")


def section(page, name):
    found = re.search(f'<section id="{name}">(.*?)</section>', page, re.DOTALL)
    return found and html.unescape(re.sub(r'"data:[^"]*"', '""', found[1]))


def test_a_member_has_its_proof_and_its_run_apart(member):
    proved, observed = section(text(member), "proved"), section(text(member), "observed")
    assert (member.verdict, member.exit_code, member.findings.run.iterations) == ("member", 0, 12)
    assert "1.930619213357" in proved and "violat" not in proved
    assert all(f">5.{k}<" in observed for k in range(3, 11)) and "no part of the proof" in observed
    assert text(member).count("<figure>") == 8
    assert 'alt="g(t) = \\frac' in section(text(member), "formulas")


def test_a_non_member_is_shown_where_it_fails(outsider):
    proved = section(text(outsider), "proved")
    assert (outsider.verdict, outsider.exit_code, outsider.findings.run) == ("not_member", 1, None)
    assert "(AETb) fails at t = " in proved and 'alt="A plot of g"' in proved
    assert "it is not a member" in text(outsider) and "<table>" not in section(text(outsider), "observed")


def test_an_undecided_case_claims_nothing(cli, tmp_path):
    done = cli(
        "report",
        "t + atan(t)",
        "--xi",
        "0.5",
        "--time-limit",
        "0.001",
        "--out",
        tmp_path / "r.html",
        "--json",
    )
    written = (tmp_path / "r.html").read_text("utf-8")
    assert (done.code, done.json["verdict"], done.json["out"]) == (3, "undecided", str(tmp_path / "r.html"))
    assert section(written, "undecided") and not section(written, "proved")
    assert "This is proved" not in written and "certificate.json" not in written


def test_it_refers_to_nothing_outside_itself(member):
    assert {url[:5] for url in re.findall(r'(?:src|href)="([^"]*)"', text(member))} == {"data:"}
    assert not re.search(r"<script|<link|@import|url\(|://", text(member))
    assert str(Path(member.out).parent) not in text(member)


def test_its_command_writes_the_same_file(member, cli, tmp_path, monkeypatch):
    command = shlex.split(re.search("<pre>(aetcheck report.*)</pre>", section(text(member), "reproduce"))[1])
    monkeypatch.chdir(tmp_path)
    assert cli(*command[1:]).code == 0
    assert (tmp_path / "my report.html").read_bytes() == Path(member.out).read_bytes()


@pytest.mark.parametrize("name", ["member", "outsider"])
def test_its_certificate_verifies(name, request, tmp_path):
    result, path = request.getfixturevalue(name), tmp_path / "certificate.json"
    path.write_bytes(
        base64.b64decode(re.search('href="data:application/json;base64,([^"]*)', text(result))[1])
    )
    assert aetcheck.verify(path).verdict == result.verdict


def test_a_violation_and_markup_both_show_as_text(member):
    run, markup = member.findings.run, "<script>alert(1)</script>"
    lemmas = {**run.lemmas, "5.6": replace(run.lemmas["5.6"], violated=1)}
    run, decision = replace(run, lemmas=lemmas, notes=(markup,)), member.findings._decision
    question = replace(decision.question, direction=replace(decision.question.direction, text=markup))
    decision, found = replace(decision, question=question), replace(member.findings, run=run)
    written = page(Content(decision, run, {"phi": f'"{markup}'}, [], "", None, [("This report:", markup)]))
    assert "<script" not in written and "A lemma was violated" in written
    assert replace(member, findings=found).exit_code == 1


def test_a_run_that_cannot_start_leaves_the_proof_and_the_refuted_constant(tmp_path, monkeypatch):
    def refuse(*arguments):
        raise UndecidedError("no tuned step is proved")

    monkeypatch.setattr(module, "make_plan", refuse)
    result = aetcheck.report("(t - 1)**2", "0", out=tmp_path / "r.html", kernel=True, L1="0.9", steps="tuned")
    assert (result.verdict, result.exit_code) == ("member", 1)
    assert "no tuned step is proved" in section(text(result), "observed")
    assert "A constant that you gave is refuted" in text(result) and "A plot of phi" not in text(result)
    assert "--kernel --L1 0.9 --steps tuned" in section(text(result), "reproduce")


@pytest.mark.parametrize(
    "phi",
    [
        "t - sqrt(t)",
        "asinh(t)*erf(t)**2/(pi + atan(t)**(2/3))",
        f"t/({' + '.join(['exp(t)'] * 9)}) + {3**150}",
    ],
)
def test_formulas_can_be_typeset(phi):
    shown = aetcheck.certify(phi, "0.9", run=False, time_limit=12)._decision.answer.formulas
    found = {"phi": formula(read_direction(phi).written)} | {k: formula(s.tree) for k, s in shown.items()}
    assert found["phi"].startswith(("t", r"\frac{\operatorname{arsinh}"))
    assert all("<img" in images.formula(latex) for latex in found.values() if len(latex) <= MAX_LATEX_LENGTH)


def test_a_formula_that_cannot_be_set_is_shown_as_latex():
    assert images.formula(r"\unknown{a < b}") == r"<pre>\unknown{a &lt; b}</pre>"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["t +", "--xi", "0.5", "--out", "r.html"], "formula"),
        (["t", "--xi", "1", "--out", "r.html"], "--xi"),
        (["t", "--xi", "0.5"], "--out"),
        (["t", "--xi", "0.5", "--out", "missing/r.html"], "does not exist"),
        (["t", "--xi", "0.5", "--out", "r.html", "--cones", "cube:3"], "--cones"),
        (["t", "--xi", "0.5", "--out", "r.html", "--max-iterations", "1e9"], "--max-iterations"),
    ],
)
def test_bad_input_leaves_an_earlier_report_alone(arguments, message, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("r.html").write_text("earlier")
    done = cli("report", *arguments)
    assert done.code == 2 and message in done.err
    assert os.listdir() == ["r.html"] and Path("r.html").read_text() == "earlier"


# Headless Chromium has no window as narrow as a phone, so each page is measured inside a frame.
MEASURE = """<script>
const all = () => [...document.querySelectorAll("iframe")];
onload = () => document.body.textContent = JSON.stringify(all().map(frame => {
  const page = frame.contentDocument, images = [...page.images];
  return {
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    images: images.length,
    broken: images.filter(image => !image.naturalWidth).length,
    columns: new Set([...page.querySelectorAll("#plots figure")].map(figure => figure.offsetLeft)).size,
  };
}));
</script>"""
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --dump-dom"
)


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("AETCHECK_BROWSER") or "chromium", "chromium-browser", "google-chrome"]
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    stop = pytest.fail if os.environ.get("AETCHECK_REQUIRE_BROWSER") == "1" else pytest.skip
    stop("Chromium is not installed")


def test_in_a_browser_every_image_loads_and_nothing_overflows(browser, member, outsider, tmp_path):
    faulty = text(member).replace(
        "<header>", '<header><img src="none.png"><div style="width:600px">wide</div>'
    )
    views = [(text(member), 320), (text(outsider), 320), (text(member), 1100), (faulty, 320)]
    frames = (f'<iframe width="{width}" srcdoc="{html.escape(source)}"></iframe>' for source, width in views)
    (tmp_path / "frames.html").write_text('<meta charset="utf-8">' + MEASURE + "".join(frames), "utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [browser, *FLAGS.split(), *as_root, f"--user-data-dir={tmp_path / 'profile'}"]
    done = subprocess.run([*command, (tmp_path / "frames.html").as_uri()], capture_output=True, timeout=300)
    *good, bad = json.loads(re.search(rb"<body>(.*)</body>", done.stdout, re.DOTALL)[1])
    assert [(view["overflow"], view["broken"], view["columns"]) for view in good] == [
        (0, 0, 1),
        (0, 0, 1),
        (0, 0, 2),
    ]
    assert [view["images"] for view in good] == [18, 13, 18]
    assert bad["overflow"] > 0 and bad["broken"] == 1
