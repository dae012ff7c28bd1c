"""One reader for each file format. Every number is read exactly, and every error names its place."""
