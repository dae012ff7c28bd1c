"""Prove or refute that one iteration along PHI keeps delta <= tau, for every rank n and every kappa.

With no --tau or no --theta, the best simple one is proposed and proved. With --method large-update, prove
that the kernel is eligible, and derive the order of the iteration bound.

\b
Examples:
  aetcheck prove "t - sqrt(t)" --tau 1/2 --theta "1/(27*sqrt(n))"
  aetcheck prove "t^2" --form new-type --method predictor-corrector
  aetcheck prove "(t - 1/t)^2/2" --form kernel --method large-update
"""

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "prove",
    "Prove a claim about tau and theta, or propose one.",
    __doc__,
    options.phi_argument,
    option("--method METHOD", "full-step, predictor-corrector or large-update.", "full-step"),
    options.pair_options,
    option("--min-rank N", "The claim is for all ranks n from N on.", 1),
    option("--kappa K|any", "The claim is for 0 <= kappa <= K.", 0),
    option("--order B", "Check this order of a large-update method, a formula in n."),
    options.certificate_option,
    option("--plot FILE", "Draw which pairs are proved and which refuted: .pdf, .png or .svg."),
    options.time_limit_option(),
    options.form_options,
    options.proximity_option,
)
