"""Certify PHI, run the interior-point algorithm with it, and check the lemmas of Section 5 at every step.

\b
Example:
  aetcheck run "sqrt(t)" --xi 0 --cones lorentz:4,psd:3 --eps 1e-3
"""

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "run",
    "Run Algorithm 4.1 and check the lemmas at each step.",
    __doc__,
    options.phi_argument,
    option("--xi XI", "The left end of the domain of f, in [0, 1). Paper and tuned steps need it."),
    option("--problem FILE", "A problem file, or a test problem such as csizmadia:10."),
    options.cones_option,
    option("--seed N", "The seed of a generated problem.", 0),
    option("--kappa K", "The problem is P*(K).  [default: the file's, or a proved one]"),
    option("--eps EPS", "Stop at this gap <x, s>.", "1e-8"),
    option("--dps N", "Decimal digits of precision.", 50),
    options.steps_option("paper"),
    options.choice_options,
    option("--max-iterations N", "Stop after N iterations, with exit code 3."),
    option("--trace FILE", "Write one line of JSON for each iteration."),
    option("--backend [flint|mpmath]", "The fast arithmetic, or the reference.", "flint"),
    options.constants_options,
    options.form_options,
    options.proximity_option,
    progress=True,
)
