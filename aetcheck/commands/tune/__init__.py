"""aetcheck tune: the longest step that the tuned theorem allows, with its certificate."""
