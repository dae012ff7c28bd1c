"""One reader for each file format. Every number is read exactly, and every error names its place."""

from aetcheck.problems.formats.source import Source, read_problem

__all__ = ["Source", "read_problem"]
