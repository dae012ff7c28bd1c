"""Every limit that a user can meet. docs/limits.md says what happens at each."""

from fractions import Fraction

# Numbers, formulas and options.
MAX_NUMBER_DIGITS = 2000
MAX_DECIMAL_EXPONENT = 2000
MAX_FORMULA_LENGTH = 2000
MAX_FORMULA_DEPTH = 40
MAX_EXPONENT = 1000
DEFAULT_DIGITS, MAX_DIGITS = 12, 200
SOLVE_DIGITS = 30
MIN_DPS, MAX_DPS = 5, 2000
DEFAULT_SECONDS = 60
MAX_SECONDS = 86400
MAX_JOBS = 256
MAX_SEEDS = 1000
MAX_PANELS = 24  # of a plot of gaps
MAX_GUARD_BITS = 2**18  # beyond the working precision, to evaluate a formula in which digits cancel

# Files.
MAX_FILE_BYTES = 64 * 2**20
MAX_CERTIFICATE_BYTES = 4 * 2**20
MAX_ANSWER_BYTES = 512 * 2**20  # of `solve`; its numbers must fit in that with no exponents, too
MAX_ANSWER_DIGITS = 1_000_000  # of one number in it
MAX_BOUND_DIGITS = 20_000  # of a bound in it, which is rounded and printed outside the time limit
MAX_TRACE_BYTES = 2**30
MAX_JSON_DEPTH = 32
MAX_JSON_PARTS = 1_000_000  # lists, objects and keys
MAX_JSON_VALUES = 8_100_000  # room for Q and R of the largest dimension
MAX_LINE_LENGTH = 4_000_000  # in a text format other than JSON

# Proofs.
MAX_PRECISION = 16384  # bits
MAX_ORDER = 64  # terms of a series
MAX_EXACT_DEGREE = 420  # for root isolation
MAX_QUADRATURE = 600  # parts of the path of one integral
MAX_SYMPY_SECONDS = 8  # and a sixth of the time limit
MAX_CELLS = 20_000  # into which the checker halves a window
MAX_CLAIM_RANK = 10**12  # of --min-rank
MAX_CLAIM_CELLS = 4000  # of n and κ, in the proof of a claim about τ and θ
MAX_DEPTH = 10  # that proof has 2 to this power parts on each side of t = 1
MAX_WITNESS_RANK = 300
MAX_LOG_DEPTH = 5  # of the iterated logarithms in an order
MAX_TUNED_RANK = 10**12
MAX_TUNED_KAPPA = 10**60  # the search works in floats, with the square of a τ of about 1/κ

# Explorations.
MAX_XI_WIDTH = Fraction(1, 10**6)  # a wider enclosure of the smallest ξ counts as undecided
MAX_GAP = Fraction(1, 200)  # of an undecided part of a family, and also as a share of the whole range
MAX_PARTS = 4000  # attempts to prove a part of a family
MAX_INFLECTIONS = 12
MAX_PARAMETER = 10**9  # the size of an end of the range
MAX_INTEGRAL_SECONDS = 8  # for sympy to find the kernel (3.9) in closed form

# Problems. Their sizes are checked before any memory is spent on them.
MAX_DIMENSION = 2000  # coordinates of a complementarity problem, whose matrices are dense
MAX_RUN_DIMENSION = 1000  # the same for a Newton system; past 100 digits it falls as 1/√digits
MAX_COORDINATES = 1_000_000  # variables of a program, and also coordinates of all its constraints
MAX_UNUSED = 20_000  # coordinates beyond 10 for each entry of a file, or 500 in semidefinite blocks
MAX_UNUSED_EQUATIONS = 1000  # the same for the variables or the constraints, whichever are fewer
MAX_MPS_SETS = 1000  # in one section
MAX_ARRAY_BYTES = 32 * MAX_DIMENSION**2  # one array of a .npz or .mat file, unpacked
MAX_EQUATIONS = 5000  # the order of the Schur complement, which is stored as a full matrix
MAX_PSD_ORDER = 600
MAX_ELIMINATION_BITS = 10**10  # that one exact elimination may write
MAX_EXACT_ORDER = 7  # of an orthant whose handicap is decided; the work grows as 4 to this power
MAX_SEARCH_DIMENSION = 64  # for the pivots and the scalings that bound a larger handicap

# Runs that no theorem ends.
MAX_LONG_STEPS = 1000  # the default of --max-iterations; for damped steps it is divided by θ
MAX_PSI_DIGITS = 1000  # of Ψ in a large update, and so of its iteration bound
MAX_DIRECTION_DIGITS = 10_000  # before the point, in a value of p in a damped step
MAX_IDLE_STEPS = 100  # and as many more as the rank: damped steps that do not lower the gap

# Audits, and the witnesses that they replay.
MAX_AUDIT_RANK = 100
MAX_AUDIT_CONSTANT = 10**60  # the search steers by floats, with squares of numbers as small as the paper's θ
MAX_AUDIT_DPS = 10_000
MAX_REPLAY_DIMENSION = 200

# Reports.
MAX_REPORT_ITERATIONS = 100_000
MAX_LATEX_LENGTH = 600  # a longer formula is of no use on a page, and is left out

# Exports. These keep a proof to what Coq checks in about a minute.
MAX_EXPORT_SECONDS = 120
MAX_COQ_SECONDS = 50  # an estimate of Coq's time for the generated steps
MAX_COQ_TERM_SIZE = 20_000
MAX_COQ_ATOMS = 48
MAX_COQ_DEGREE = 2500
MAX_COQ_ROOT = 1000
MAX_COQ_STEPS = 4000
MAX_COQ_MODELS = 2500  # Taylor models that the search may try on one interval
MAX_COQ_TRIALS = 40_000  # and in all
