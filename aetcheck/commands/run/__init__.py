"""aetcheck run: Algorithm 4.1, with the lemmas checked at every step."""
