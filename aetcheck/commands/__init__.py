"""One folder for each command: its `function`, its `result` and its `options`."""
