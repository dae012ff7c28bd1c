"""What every other package may use: errors, limits, exact numbers, files and time limits."""
