"""The lemma that a paper on a kernel function opens with."""

from aetcheck.core.isolation import attempt
from aetcheck.core.limits import MAX_LATEX_LENGTH, MAX_SYMPY_SECONDS
from aetcheck.core.status import Truth, Verdict
from aetcheck.formula.elementary import written_out
from aetcheck.formula.tree import Expr
from aetcheck.prover.check.balls import working
from aetcheck.prover.search.agreement import agreement
from aetcheck.render.document import METHODS, TRUST, document, pieces_text, statement
from aetcheck.render.latex import decimal, display, formula
from aetcheck.theorems.kernel.certificate import Claim, KernelCertificate
from aetcheck.theorems.kernel.conditions import POSITIVE, Derivatives

_CONDITIONS = {
    "domain": r"$\psi$ is analytic on $(0, \infty)$, with $\psi(1) = \psi'(1) = 0$",
    "convex": r"$\psi''(t) > 0$ for $t > 0$",
    "barrier": r"$\psi(t) \to \infty$ as $t \to 0$",
    "E1": r"$t\psi''(t) + \psi'(t) > 0$ for $t < 1$",
    "E2": r"$\psi'''(t) < 0$ for $t > 0$",
    "E3": r"$2\psi''(t)^2 - \psi'(t)\,\psi'''(t) > 0$ for $t < 1$",
    "E4": r"$\psi''(t)\,\psi'(\beta t) - \beta\,\psi'(t)\,\psi''(\beta t) > 0$ for $t > 1$ and $\beta > 1$",
    "SR1": r"$\psi''(t)/(t^{p-1} + t^{-1-q})$ lies between two positive constants, for some $p, q \ge 1$",
    "SR2": r"$t\psi''(t) + \psi'(t) \ge 0$ for $t > 0$",
}
_ELIGIBLE = r"eligible in the sense of Bai, El Ghami and Roos (2004)"
_SELF_REGULAR = r"self-regular in the sense of Peng, Roos and Terlaky (2002)"
_BY_LIMITS = {
    "barrier": r"The limit of $t\psi'(t)$, or of $t^{0.999}\psi'(t)$, at $0$ decides whether the integral of"
    r" $\psi'$ diverges.",
    "SR1": r"The limits of $t\psi'''(t)/\psi''(t)$ at $0$ and $\infty$ give the only possible"
    r" exponents, and those of $\psi''$ over these powers decide.",
}
_E4 = r"It is enough that $\psi' > 0$ and that $t\psi''(t)/\psi'(t)$ does not increase. "


def as_latex(c: KernelCertificate) -> str:
    return document([lemma(c)])


def lemma(c: KernelCertificate) -> str:
    direction = c.direction
    given = display(f"{direction.form.latex}(t) = {formula(direction.written)}.")
    kernel = rf"Let $\psi(1) = 0$ and $-\psi'(t) = {direction.form.definition}$, where"
    claim = [f"{'Let' if direction.psi else kernel}\n{given}"]
    for status, opening in ((Truth.HOLDS, "Then"), (Truth.FAILS, "These statements are false:")):
        if items := [
            rf"\item[({k.name})] {_CONDITIONS[k.name]}{_where(k)}." for k in c.claims if k.status == status
        ]:
            claim += [opening, r"\begin{description}", *items, r"\end{description}"]
    if c.verdict != Verdict.UNDECIDED:
        claim.append(rf"So $\psi$ is {'' if c.verdict == Verdict.ELIGIBLE else 'not '}{_ELIGIBLE}.")
    if c.self_regular != Truth.UNDECIDED:
        claim.append(f"It is {'' if c.self_regular == Truth.HOLDS else 'not '}{_SELF_REGULAR}.")
    comment = "% The conditions have not been compared with the text of these sources.\n"
    with working(c.precision):
        return comment + statement("lemma", "\n".join(claim), _proof(c))


def _where(claim: Claim) -> str:
    if claim.t is not None:
        return f"; it fails {'near' if claim.between else 'at'} $t = {decimal(claim.t)}$"
    if claim.limit is not None:
        return r"; it fails as $t \to " + (r"\infty$" if claim.limit else "0$")
    return (
        "; here $" + claim.note.replace("≈", r"\approx").replace(", ", "$ and $") + "$" if claim.note else ""
    )


def _proof(c: KernelCertificate) -> str:
    psi = Derivatives(c.direction.numerator, c.direction.denominator)
    shown = [
        display(f"\\psi{chr(39) * k}(t) = {math}")
        for k, e in enumerate(_derivatives(c, psi), 1)
        if len(math := formula(e)) <= MAX_LATEX_LENGTH
    ]
    lines = ["This proof is computer-assisted.", *(["The derivatives are", *shown] if shown else [])]
    lines.append(r"\begin{description}\raggedright")
    for claim in c.claims:
        signs = psi.signs().get(claim.name)
        if claim.t is not None:
            how = "The sign at that point is proved exactly or in ball arithmetic."
        elif claim.name in _BY_LIMITS:
            how = _BY_LIMITS[claim.name] + " They are read from expansions."
        else:
            region = signs[0].region if signs else POSITIVE
            moved = "" if region is POSITIVE else f"With ${formula(region.t)}$ in place of $t$: "
            ways = dict.fromkeys(map(pieces_text, claim.covers))
            how = (
                _E4 * (claim.name == "E4")
                + moved
                + ("By " + "; and by ".join(ways) if ways else "Nothing restricts it")
                + "."
            )
        lines.append(rf"\item[({claim.name})] {how}")
    used = {p.method for k in c.claims for pieces in (*k.covers, k.limits) for p in pieces}
    return "\n".join(
        [*lines, r"\end{description}", *(text for m, text in METHODS.items() if m in used), TRUST]
    )


def _derivatives(c: KernelCertificate, psi: Derivatives) -> list[Expr]:
    """sympy's forms, where they agree with those of the proof."""
    found = [psi.first, psi.second, psi.third] if c.claims[0].holds else []
    with attempt(MAX_SYMPY_SECONDS):
        from aetcheck.formula.simplify import size, tree_of
        from aetcheck.formula.symbolic import as_sympy, t

        e = as_sympy(c.direction.written).diff(t) if c.direction.psi else as_sympy(psi.first)
        for k, proved in enumerate(found):
            tidy = min(e, e.together(), e.factor(), key=size)
            found[k], e = (
                tree_of(tidy) if agreement(written_out(tree_of(tidy)), proved) else proved,
                e.diff(t),
            )
    return found
