"""Claims about τ and θ for every rank and every κ: proofs/short-step.md."""
