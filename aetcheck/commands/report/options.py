"""Certify PHI and write one HTML file that works offline: the verdict, formulas, constants, plots and the
lemmas along a run. A non-member's report shows where it fails. The exit code is that of certify.

\b
Example:
  aetcheck report "t**2 - t + sqrt(t)" --xi 0.1 --out report.html
"""

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "report",
    "Write the verdict, plots and a run as one HTML file.",
    __doc__,
    options.phi_argument,
    options.xi_option,
    option("--out FILE.html", "The file to write.", required=True),
    options.question_options,
    options.no_run_option,
    options.cones_option,
    option("--seed N", "The seed of the run's problem.", 0),
    option("--kappa K", "The run's problem is P*(K).  [default: 0]"),
    options.steps_option("paper"),
    option("--max-iterations N", "The length of the run.", 200),
    options.form_options,
)
