"""aetcheck compare: several directions against several problems."""
