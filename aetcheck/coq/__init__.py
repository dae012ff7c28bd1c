"""A second prover, which writes proofs for Coq to check: the signs of real terms, and a library."""
