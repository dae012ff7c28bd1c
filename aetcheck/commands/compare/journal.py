"""The finished cases of a sweep, one JSON line each, on disk as soon as they end."""

import hashlib
import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from aetcheck.commands.compare.rows import Outcome
from aetcheck.core.errors import InputError, OutputError
from aetcheck.core.files import FilePath, read_text
from aetcheck.core.limits import MAX_LINE_LENGTH
from aetcheck.core.outputs import write_text

_HEADER = json.dumps({"format": 1, "journal": "aetcheck compare"})


class Journal:
    def __init__(self, path: FilePath) -> None:
        self.path = Path(path)
        self.outcomes: dict[str, Outcome] = {}
        self.failure: OutputError | None = None
        text = read_text(path) if self.path.exists() else ""
        if not text.strip():
            write_text(path, _HEADER)
            return
        lines = (match[0] for match in re.finditer(r"\S.*", text))
        if next(lines).strip() != _HEADER:
            raise InputError(f"{path}: this is not a journal of `aetcheck compare` in format 1")
        for line in lines:
            # A line that a crash cut short only means that its case runs again.
            with suppress(ValueError, LookupError, TypeError, ArithmeticError, RecursionError):
                fields = json.loads(line[:MAX_LINE_LENGTH])
                self.outcomes[fields["key"]] = Outcome.from_json(fields)

    def record(self, key: str, outcome: Outcome) -> None:
        try:
            with open(self.path, "a", encoding="utf-8") as file:
                # The line end comes first, so that a line cut short cannot spoil the next.
                file.write("\n" + json.dumps({"key": key, **outcome.to_json()}))
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            self.failure = OutputError(f"{self.path}: cannot write the journal: {error.strerror}")
        self.outcomes[key] = outcome


def default_path(keys: Iterable[str]) -> Path:
    """Where a sweep of just these cases keeps its journal until it is complete."""
    name = hashlib.sha256("".join(sorted(keys)).encode()).hexdigest()[:16]
    with suppress(OSError, RuntimeError):
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "aetcheck"
        folder.mkdir(parents=True, exist_ok=True)
        if os.access(folder, os.W_OK):
            return folder / f"compare-{name}.jsonl"
    return Path(f".aetcheck-compare-{name}.jsonl")
