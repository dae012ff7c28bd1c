"""The one loop, a record for each method, and the lemmas with their monitor and their audit."""
