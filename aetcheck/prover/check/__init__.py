"""The trusted part of the prover: only exact and ball arithmetic decide here."""
