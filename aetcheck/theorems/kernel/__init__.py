"""That a kernel function is eligible, or self-regular, or which condition it breaks."""
