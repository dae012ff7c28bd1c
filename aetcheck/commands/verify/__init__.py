"""aetcheck verify: check a certificate or an answer again, with no search."""
