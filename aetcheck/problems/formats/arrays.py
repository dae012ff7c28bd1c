"""Named arrays, as numpy and MATLAB save them. Arrays under other names are left alone."""

import io
import warnings
import zipfile
from collections.abc import Callable
from typing import Any

from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath, read_bytes
from aetcheck.core.limits import MAX_ARRAY_BYTES, MAX_DIMENSION
from aetcheck.problems.formats.values import KEYS


def read_npz(path: FilePath) -> dict[str, Any]:
    return _fields(path, _load_npz, "save it with numpy.savez(path, M=M, q=q), as arrays of numbers")


def read_mat(path: FilePath) -> dict[str, Any]:
    return _fields(path, _load_mat, "save it with save('problem.mat', 'M', 'q', '-v7')")


def _fields(path: FilePath, load: Callable[[bytes], dict[str, Any]], advice: str) -> dict[str, Any]:
    data = read_bytes(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            arrays = load(data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:  # A damaged file leads to a dozen kinds of error.
        raise InputError(f"{path}: cannot read the arrays ({str(error)[:80]}); {advice}") from None
    if not arrays.keys() & {"M", "Q"}:
        raise InputError(f"{path}: there is no array named M; {advice}")
    for key in arrays.keys() & {"kappa", "format", "cones"}:
        if arrays[key].size == 1:
            arrays[key] = arrays[key].flat[0]
    return arrays


def _load_npz(data: bytes) -> dict[str, Any]:
    from numpy.lib import format as npy

    arrays = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in (key for key in KEYS if f"{key}.npy" in archive.namelist()):
            if archive.getinfo(f"{name}.npy").file_size > MAX_ARRAY_BYTES:
                raise InputError(f"{name} is above the limit of {MAX_DIMENSION} a side")
            with archive.open(f"{name}.npy") as member:
                arrays[name] = npy.read_array(member, allow_pickle=False)
    return arrays


def _load_mat(data: bytes) -> dict[str, Any]:
    from aetcheck.problems.formats.matlab import load

    return load(data, KEYS)
