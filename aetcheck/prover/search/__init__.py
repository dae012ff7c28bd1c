"""The search for proofs. It may guess, because `prover.check` confirms what it finds."""
