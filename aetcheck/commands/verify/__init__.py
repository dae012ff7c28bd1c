"""aetcheck verify: check a certificate again, with no search."""
