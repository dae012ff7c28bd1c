"""The search: seeded cases on every algebra, and then a climb from the worst of each statement."""

import random
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from aetcheck.methods.audit.adversary import MethodGround
from aetcheck.methods.audit.points import extreme_cases, plain_cases
from aetcheck.methods.audit.runs import run_cases
from aetcheck.methods.audit.shapes import Ground, Shape, products
from aetcheck.methods.audit.statements import OF_METHOD, PAPER_STATEMENTS, STATEMENTS, Edge, Statement
from aetcheck.methods.audit.witness import Case, Witness, evaluate
from aetcheck.methods.method import Method
from aetcheck.theorems.admissible.certificate import Admissible
from aetcheck.theorems.membership.certificate import Constants
from aetcheck.theorems.tuned.certificate import Tuning

CLIMB = 40
# A counterexample whose sides differ by this share needs no better one.
CLEAR = 1e-3


class Ledger:
    """For each statement, the worst case of its corrected form, and a counterexample to its printed one."""

    def __init__(self) -> None:
        self.worst: dict[Statement, Witness] = {}
        self.counterexample: dict[Statement, Witness] = {}
        self.cases: Counter[Statement] = Counter()

    def enter(self, case: Case, statements: Iterable[Statement]) -> dict[Statement, Witness]:
        """Try the case on these statements, and return how their corrected forms fare."""
        statements = list(statements)
        misprints = {s: s.printed for s in statements if s.printed and self._clarity(s) < CLEAR}
        found = evaluate(case, [*(s.key for s in statements), *misprints.values()])
        for statement, key in misprints.items():
            if key in found and found[key].violated and found[key].clarity > self._clarity(statement):
                self.counterexample[statement] = found[key]
        witnesses = {s: found[s.key] for s in statements if s.key in found}
        for statement, witness in witnesses.items():
            self.cases[statement] += 1
            if witness.worse_than(self.worst.get(statement)):
                self.worst[statement] = witness
        return witnesses

    def _clarity(self, statement: Statement) -> float:
        return self.counterexample[statement].clarity if statement in self.counterexample else -1


def search(
    ledger: Ledger,
    constants: Constants,
    rank: int,
    tunings: Mapping[Fraction, Mapping[Edge, Tuning]],
    leads: Iterable[Fraction],
    seed: int,
) -> None:
    """Audit one function. `tunings` has each κ to try, with the tuned and the given step if there are any."""
    rng, kappa = random.Random(seed), min(tunings)
    cases: list[Case] = [*plain_cases(constants, kappa), *extreme_cases(constants, kappa, leads)]
    cases += run_cases(constants, kappa, rank)
    for case in cases:
        ledger.enter(case, PAPER_STATEMENTS)

    grounds = (
        Ground(constants, kappa, cones, edge, steps.get(edge))
        for kappa, steps in tunings.items()
        for edge in dict.fromkeys((*(s.edge for s in PAPER_STATEMENTS), *steps))
        for cones in products(rank)
    )
    _attack(ledger, grounds, STATEMENTS, rank, rng)


def search_method(
    ledger: Ledger, given: Admissible, rank: int, methods: Mapping[Fraction, Method], seed: int
) -> None:
    """Audit the theorem of a method, which has its own τ and θ for each κ."""
    statements = OF_METHOD[next(iter(methods.values())).name]
    grounds = (
        MethodGround(given, kappa, cones, edge, method)
        for kappa, method in methods.items()
        for edge in dict.fromkeys(s.edge for s in statements)
        for cones in products(rank)
    )
    _attack(ledger, grounds, statements, rank, random.Random(seed))


def _attack(
    ledger: Ledger,
    grounds: Iterable[Ground | MethodGround],
    statements: Sequence[Statement],
    rank: int,
    rng: random.Random,
) -> None:
    starts: dict[Statement, tuple[Witness, Ground | MethodGround, Shape]] = {}
    for ground in grounds:
        here = [s for s in statements if s.edge == ground.edge]
        for shape in ground.shapes(rank, rng):
            for statement, witness in ledger.enter(ground.case(shape), here).items():
                if statement not in starts or witness.worse_than(starts[statement][0]):
                    starts[statement] = witness, ground, shape

    for statement, (best, ground, shape) in starts.items():
        seen = {best.case}
        for _ in range(0 if best.ratio is None else CLIMB):
            trial = shape.varied(rng)
            # Many changes have no effect, such as one to q where its length is 0.
            if trial == shape or (case := ground.case(trial)) in seen:
                continue
            seen.add(case)
            found = ledger.enter(case, [statement]).get(statement)
            if found is not None and found.worse_than(best):
                best, shape = found, trial
