"""`aetcheck prove`."""
