"""aetcheck kappa: bounds on the handicap of a problem."""
