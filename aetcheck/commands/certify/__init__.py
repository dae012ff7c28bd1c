"""aetcheck certify: prove or refute that φ is in the class of Definition 3.1, with its best constants."""
