"""The handicap: the least κ for which (Q, R) is P*(κ). docs/handicap.md has the proofs."""
