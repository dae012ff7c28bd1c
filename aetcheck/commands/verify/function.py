from aetcheck.commands.verify.result import VerifyResult
from aetcheck.core.errors import UndecidedError
from aetcheck.core.exact import Number
from aetcheck.core.files import FilePath, read_json
from aetcheck.core.isolation import isolated, read_time_limit
from aetcheck.core.limits import MAX_CERTIFICATE_BYTES
from aetcheck.theorems.membership.file import certificate_from, is_tuned


def verify(certificate: FilePath, *, time_limit: Number = 600) -> VerifyResult:
    """Check every claim in a file that `certify` or `tune` wrote, starting from the formula stored in it."""
    seconds, source = read_time_limit(time_limit), str(certificate)
    data = read_json(certificate, MAX_CERTIFICATE_BYTES)
    claims = None if is_tuned(data) else certificate_from(data, source)
    yielded = isolated("aetcheck.theorems.kinds:objections", (data, source), seconds)
    if not yielded.items:
        message = f"{source} is neither confirmed nor rejected, because {yielded.stopped}"
        raise UndecidedError(message, {"valid": False, "verdict": "undecided", "reason": message})
    return VerifyResult(yielded.items[0], claims, {key: item for key, item in data.items() if key != "proof"})
