"""Property tests that also fail if too few of their examples are decided."""

from hypothesis import given, settings
from hypothesis import strategies as st

from aetcheck.prover.check.balls import Indefinite


def decides(share, examples, *strategies):
    """Like `given`. A test raises Indefinite for an example that is undecided."""

    def decorate(check):
        def test():
            decided = []

            @settings(max_examples=max(examples, settings().max_examples))
            @given(st.tuples(*strategies))
            def each(arguments):
                try:
                    check(*arguments)
                except Indefinite:
                    decided.append(False)
                else:
                    decided.append(True)

            each()
            assert sum(decided) >= share * len(decided), f"only {sum(decided)} of {len(decided)} are decided"

        return test

    return decorate
