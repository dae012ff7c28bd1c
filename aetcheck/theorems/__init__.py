"""One folder for each theorem: its conditions, its certificate and its search."""
