"""The search for the longest step that the tuned theorem allows."""
