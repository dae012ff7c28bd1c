"""Euclidean Jordan algebras: one protocol, a file for each family of simple ones, and their product."""
