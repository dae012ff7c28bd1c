"""The interior-point algorithm: its parameters, its step rules and its loop."""
