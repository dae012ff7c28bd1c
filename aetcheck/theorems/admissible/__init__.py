"""That a formula is a direction: p is defined, with the sign of 1 − t, on an interval around 1."""
