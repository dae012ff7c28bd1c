"""One record for each statement of the analysis, the monitor that applies them, and the audit."""
