"""A certificate of membership as a Coq theorem, proved afresh."""
