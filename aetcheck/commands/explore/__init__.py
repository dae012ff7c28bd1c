"""aetcheck explore: the smallest ξ, the members of a family, and the comparisons of Section 3."""
