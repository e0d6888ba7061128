"""The exceptions, one for each kind of failure that the Java side reports."""

import sys
import warnings
from collections.abc import Mapping
from types import FrameType


class FragmcError(Exception):
    """A failure whose message names its cause. On its own, it is a bug in fragmc."""


class InputError(FragmcError, ValueError):
    """A file, an option or a point is wrong."""


class UnsupportedError(FragmcError):
    """The question is valid, but fragmc cannot answer its kind."""


class UndefinedError(FragmcError, ArithmeticError):
    """The question has no value, as with a division by zero."""


class SolverError(FragmcError):
    """A backend failed, and no fallback was allowed."""


class LimitError(FragmcError):
    """Time, memory or a size limit ran out."""


class JavaError(FragmcError):
    """There is no Java, it lacks a module, or its process has ended."""


class FragmcWarning(UserWarning):
    """Something to know, which did not stop the call."""


_BY_KIND: dict[str, type[FragmcError]] = {
    "input": InputError,
    "unsupported": UnsupportedError,
    "undefined": UndefinedError,
    "solver": SolverError,
    "limit": LimitError,
    "java": JavaError,
}


def exception(error: Mapping[str, str], place: str = "") -> FragmcError:
    """The exception for an `error` of the result format."""
    # A model's text reaches the command as its standard input.
    message = error["message"].replace("<stdin>:", "<model>:")
    return _BY_KIND.get(error["kind"], FragmcError)(place + message)


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("fragmc."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, FragmcWarning, stacklevel=level)
