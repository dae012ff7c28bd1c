"""Signs, suprema and limits of real functions. It knows no interior-point method."""
