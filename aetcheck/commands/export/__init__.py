"""aetcheck export: a certificate as a Coq theorem, or as a proposition in LaTeX."""
