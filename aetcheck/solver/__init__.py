"""Linear, convex quadratic and conic programs, through the self-dual embedding.

A program becomes `inequalities`, then an exact `standard` form, then an `embedding` whose Newton system is
solved by its `schur` complement. Only `check` says that an answer is right.
"""
