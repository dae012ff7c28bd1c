"""Named arrays, as numpy and MATLAB save them. Arrays under other names are left alone."""

import io
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath, read_bytes
from aetcheck.core.limits import MAX_ARRAY_BYTES, MAX_DIMENSION
from aetcheck.problems.data import Reading
from aetcheck.problems.formats.lines import listed
from aetcheck.problems.formats.values import KEYS

_Readers = dict[str, Callable[[], Any]]
# The keys of a problem file, with the facts on how they were read.
Fields = tuple[dict[str, Any], Reading]


def read_npz(path: FilePath) -> Fields:
    return _fields(path, _npz_readers, "save it with numpy.savez(path, M=M, q=q), as arrays of numbers")


def read_mat(path: FilePath) -> Fields:
    from aetcheck.problems.formats.matlab import readers

    return _fields(path, readers, "save it with save('problem.mat', 'M', 'q', '-v7')")


def _fields(path: FilePath, find: Callable[[bytes], _Readers], advice: str) -> Fields:
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            readers = find(data)
            # Beside M, a Q or an R alone is something else in the workspace.
            stray = {"Q", "R"} if "M" in readers and not readers.keys() >= {"Q", "R"} else set()
            arrays = {key: readers[key]() for key in KEYS if key in readers and key not in stray}
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:  # A damaged file leads to a dozen kinds of error.
        raise InputError(f"{path}: cannot read the arrays ({str(error)[:80]}); {advice}") from None
    if not arrays.keys() & {"M", "Q"}:
        raise InputError(f"{path}: there is no array named M; {advice}")
    if arrays.keys() >= {"M", "Q", "R"} and not arrays["M"].shape == arrays["Q"].shape == arrays["R"].shape:
        del arrays["Q"], arrays["R"]
    for key in arrays.keys() & {"kappa", "format", "cones"}:
        if arrays[key].size == 1:
            arrays[key] = arrays[key].flat[0]
    others = [name for name in readers if name and name not in arrays]
    return arrays, Reading(facts=(f"skipped the arrays {listed(others)}",) if others else ())


def _npz_readers(data: bytes) -> _Readers:
    from numpy.lib import format as npy

    archive = zipfile.ZipFile(io.BytesIO(data))

    def read(name: str) -> Any:
        if archive.getinfo(name).file_size > MAX_ARRAY_BYTES:
            raise InputError(f"{name.removesuffix('.npy')} is above the limit of {MAX_DIMENSION} a side")
        with archive.open(name) as member:
            return npy.read_array(member, allow_pickle=False)

    return {name.removesuffix(".npy"): partial(read, name) for name in archive.namelist()}
