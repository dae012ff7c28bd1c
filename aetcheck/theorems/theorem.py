"""What `verify` and `export` need to know of a theorem."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from aetcheck.core.status import Verdict
from aetcheck.render.blocks import Block

C = TypeVar("C")
Export = tuple[str, dict[str, str]]  # a text, and the statement of each Coq theorem in it by its name


@dataclass(frozen=True)
class Theorem(Generic[C]):
    """`check` and `exports` run in a process of their own, and import what they need only then."""

    kind: str
    subject: str  # what a certificate proves
    read: Callable[[Any], C]  # from parsed JSON; this checks its shape and not its truth
    check: Callable[[C], None]  # raises InvalidCertificateError unless all that it claims is proved
    verdict: Callable[[C], Verdict]
    blocks: Callable[[C], list[Block]]  # a valid one in words
    exports: Mapping[str, Callable[[C], Export]] = field(default_factory=dict)
