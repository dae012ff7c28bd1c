"""Practical steps: the direction of (3.6) towards a much lower μ, as far as a wide neighbourhood allows.

The paper's iteration bound does not cover them. λmin(v) is above ξ before and after every step.
"""

from aetcheck.methods.practical.line import PracticalStep

__all__ = ["PracticalStep"]
