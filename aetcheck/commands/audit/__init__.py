"""aetcheck audit: look for the worst case of each statement, as printed and as corrected."""
