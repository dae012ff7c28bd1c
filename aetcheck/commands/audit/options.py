"""Look for the worst case of each statement of the paper, as printed and as corrected, and of the tuned
theorem. Without PHI, audit the paper's four functions. With --method, audit the theorem that `prove` uses.

"Holds" means that no counterexample was found. The exit code is 1 only if a corrected form is refuted.

\b
Example:
  aetcheck audit t --xi 0.1 --L1 4.95 --L2 1 --unchecked
  aetcheck audit "t - sqrt(t)" --method predictor-corrector
"""

from aetcheck.commands import options
from aetcheck.commands.options import option

command = options.command(
    "audit",
    "Search for counterexamples to each statement.",
    __doc__,
    options.optional_phi,
    option("--xi XI", "The left end of the domain of f, in [0, 1)."),
    option("--method METHOD", "full-step, predictor-corrector or large-update."),
    options.constants_options,
    option("--seed N", "The seed of the random cases.", 0),
    option("--rank R", "The rank of the cones.  [default: 10]"),
    option("--kappa K", "Try P*(K) directions.  [default: 0 and 1; 0 for a given step]"),
    option("--tau T", "Also audit a step with this tau.  [default: the tuned one, or the method's]"),
    option("--theta T", "Also audit a step with this theta.  [default: the tuned one, or the method's]"),
    option("--replay FILE", "Evaluate the witnesses in the output of `audit --json` again."),
    options.form_options,
    options.proximity_option,
    progress=True,
)
