"""A certificate's claims as a Coq theorem. Python finds the proof; the files in library/ let Coq check it."""
