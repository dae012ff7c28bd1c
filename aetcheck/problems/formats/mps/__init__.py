"""MPS, fixed or free, and its extension QPS."""

from aetcheck.core.errors import InputError
from aetcheck.core.files import FilePath
from aetcheck.problems.data import Program
from aetcheck.problems.formats.lines import Lines, furthest
from aetcheck.problems.formats.mps.model import MpsModel
from aetcheck.problems.formats.mps.sections import fixed_fields, free_fields, read_sections


def read_mps(path: FilePath) -> Program:
    """A file does not say which layout it has. Fixed columns matter only where names hold spaces."""
    lines = Lines(path)
    errors = []
    for fields in (free_fields, fixed_fields):
        lines.rewind()
        model = MpsModel()
        try:
            read_sections(lines, fields, model)
        except InputError as error:
            errors.append(error)
        else:
            return model.program(lines.last)
    raise furthest(errors)
