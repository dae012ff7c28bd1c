"""aetcheck solve: a checked answer to a program or a complementarity problem, with no start needed."""
