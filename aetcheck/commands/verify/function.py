from aetcheck.commands.verify.result import VerifyResult
from aetcheck.core.arguments import read_time_limit
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath, read_json
from aetcheck.core.isolation import isolated
from aetcheck.core.limits import MAX_CERTIFICATE_BYTES
from aetcheck.core.threads import locked
from aetcheck.theorems.kinds import objections, read_certificate


@locked
def verify(certificate: FilePath, *, time_limit: Number = 600) -> VerifyResult:
    """Check every claim in a file that `certify` or `tune` wrote, starting from the formula stored in it."""
    seconds, source = read_time_limit(time_limit), str(certificate)
    data = read_json(certificate, MAX_CERTIFICATE_BYTES)
    theorem, claims = read_certificate(data, source)
    yielded = isolated(seconds, objections, data, source)
    if not yielded.items:
        message = f"{source} is neither confirmed nor rejected, because {yielded.stopped}"
        raise UndecidedError(message, {"valid": False, "verdict": "undecided", "reason": message})
    del data["proof"]
    return VerifyResult(yielded.items[0], theorem.kind, claims, data)
