"""Looks for the worst case of each statement at the edge of its hypothesis. It finds, and never proves."""
