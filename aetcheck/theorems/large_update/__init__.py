"""From an eligible kernel to the order of a large-update method: proofs/large-update.md."""
