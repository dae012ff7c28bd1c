"""A certificate of membership as a proposition in LaTeX."""
