"""Turns numbers, arrays and data frames into the columns that the Java side evaluates."""

import keyword
import math
import numbers
import sys
from collections.abc import Collection, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._engine import WINDOW, Doubles, Handle
from ._errors import InputError

Number = float | Fraction | Decimal | str | np.integer[Any] | np.floating[Any]


def text(value: object) -> str:
    """A number as fragmc reads it. A float stands for its shortest decimal, so 0.1 is 1/10."""
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return repr(float(value)) if isinstance(value, float | np.floating) else str(value)


def _is_pandas(value: object, kind: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def _is_fixed(value: object) -> bool:
    if isinstance(value, float | np.floating):
        return math.isfinite(value)
    return isinstance(value, numbers.Rational | Decimal | str)


def _doubles(name: str, value: Any) -> Doubles:
    try:
        if np.iscomplexobj(value) or getattr(getattr(value, "dtype", None), "kind", "") in {*"mMb"}:
            raise TypeError(f"they are of type {np.asarray(value).dtype}")
        if _is_pandas(value, "Series"):
            value = value.to_numpy(dtype=float, na_value=np.nan)
        elif isinstance(value, np.ma.MaskedArray):
            value = np.where(value.mask, np.nan, value.data)
        return np.asarray(value, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"the values of {name} must be real numbers, but: {error}") from None


class Points:
    """The values of a call: those that are fixed, and the broadcast columns of the others."""

    def __init__(self, point: Any, keywords: Mapping[str, Any], known: Collection[str]) -> None:
        """Of a data frame, only the columns with `known` names are read."""
        self.index: Any = None
        given: dict[str, Any] = {}
        if _is_pandas(point, "DataFrame"):
            self.index = point.index
            names = [name for name in point.columns if name in known]
            if len(set(names)) < len(names):
                raise InputError("the data frame has two columns for one parameter")
            given = {name: point[name] for name in names}
        elif hasattr(point, "keys"):
            given = {str(name): point[name] for name in point.keys()}  # noqa: SIM118 - or a Series
        elif point is not None:
            raise TypeError("give the parameters by name, in a mapping or in a data frame")
        for name, value in keywords.items():
            escaped = name not in known and name.endswith("_") and keyword.iskeyword(name[:-1])
            given[name[:-1] if escaped else name] = value

        for name, value in given.items():
            if _is_pandas(value, "Series"):
                if self.index is not None and not self.index.equals(value.index):
                    raise InputError(f"{name} has another index than the values before it")
                self.index = value.index
        self._fixed = {name: text(value) for name, value in given.items() if _is_fixed(value)}
        arrays = {name: _doubles(name, given[name]) for name in given if name not in self._fixed}
        shapes = {name: array.shape for name, array in arrays.items()}
        if self.index is not None:
            shapes["the index"] = (len(self.index),)
        try:
            self.shape = np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise InputError(f"these shapes do not broadcast: {shapes}") from None
        if self.index is not None and self.shape != (len(self.index),):
            raise InputError(f"these shapes do not fit the index: {shapes}")
        self._columns = {
            name: np.broadcast_to(array, self.shape).reshape(-1) for name, array in arrays.items()
        }

    def _place(self, row: int) -> str:
        if self.index is not None:
            return f"row {self.index[row : row + 1].tolist()[0]!r}: "
        position = tuple(map(int, np.unravel_index(row, self.shape)))
        return f"row {position[0] if len(position) == 1 else position}: " if position else ""

    def evaluate(self, handle: Handle, request: dict[str, Any], width: int = 1) -> Doubles:
        """An array of this shape with one more axis, for the `width` numbers of each point."""
        rows = math.prod(self.shape) if self._columns else 1
        found = np.empty((rows, width))
        step = max(1, WINDOW // max(1, width, len(self._columns)))
        request = {**request, "op": "evaluate", "fixed": self._fixed, "names": [*self._columns]}
        for first in range(0, max(1, rows), step):
            part = found[first : first + step]

            def place(row: int, first: int = first) -> str:
                return self._place(first + row) if self._columns else ""

            columns = [column[first : first + step] for column in self._columns.values()]
            reply = handle.call({**request, "rows": len(part)}, columns, place)
            part[:] = reply[1].reshape(part.shape)
        if not self._columns:
            found = found.repeat(math.prod(self.shape), axis=0)
        return found.reshape(*self.shape, width)

    def shaped(self, values: Any, name: str) -> Any:
        """Values in the form in which the points came: a number, an array or a Series."""
        if self.index is not None:
            return sys.modules["pandas"].Series(values, index=self.index, name=name)
        return values if self.shape else values.item()
