"""Find and prove the tau and the largest theta for which full steps with PHI keep delta <= tau.

The theorem behind it is aetcheck's own, and is not in the paper.

\b
Example:
  aetcheck tune "t**2 - t + sqrt(t)" --xi 0.1 --rank 10
"""

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "tune",
    "Prove a longer step than the paper's.",
    __doc__,
    options.phi_argument,
    options.xi_option,
    option("--rank R", "The rank of the cone.", required=True),
    option("--kappa K", "The problems are P*(K).", 0),
    options.certificate_option,
    options.time_limit_option(),
    options.form_options,
)
