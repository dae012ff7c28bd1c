"""The theorem of proofs/tuned-step.md: a longer full step for one rank and one κ."""
