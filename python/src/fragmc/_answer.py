"""One property of a result."""

import html
import sys
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ._engine import Doubles, Handle
from ._errors import FragmcError, InputError, UnsupportedError, exception
from ._points import Points
from ._questions import Questions

Invalid = Literal["raise", "nan"]

# Naming the equations of a larger formula, only to show a few, is not worth the wait.
_MAX_SHOWN_OPERATIONS = 20_000
_MAX_LINES = 30
_MAX_WIDTH = 400


def _abridged(line: str) -> str:
    return line if len(line) <= _MAX_WIDTH else f"{line[:_MAX_WIDTH]}… ({len(line):,} characters)"


class Answer(Questions):
    """What is known of one property. Call it for its value: `answer(p=0.9, q=0.5)`."""

    def __init__(self, handle: Handle, number: int) -> None:
        self._handle = handle
        self._number = number
        self._entry = entry = handle.outline["results"][number]
        self.property: str = entry["property"]
        self.name: str = entry.get("name", self.property)
        self.parameters: tuple[str, ...] = tuple(handle.outline["parameters"])
        self.operations: int | None = entry.get("operations")
        """The size of the closed form, if there is one."""
        self.error: FragmcError | None = exception(entry["error"]) if "error" in entry else None
        """Why the property was not answered, which is raised when the answer is used."""

    def _evaluate(
        self, output: str, point: Any, invalid: Invalid, values: dict[str, Any]
    ) -> tuple[Points, Doubles]:
        if not isinstance(invalid, str) or invalid not in ("raise", "nan"):
            raise InputError("invalid must be 'raise' or 'nan'")
        # A column for a constant that was fixed is refused, and not passed over.
        points = Points(
            point, values, {*self.parameters, *self._handle.outline.get("constants", ())}
        )
        request = {"answer": self._number, "output": output, "lenient": invalid == "nan"}
        width = len(self.parameters) if output == "GRADIENT" else 1
        return points, points.evaluate(self._handle, request, width)

    def __call__(self, point: Any = None, /, *, invalid: Invalid = "raise", **values: Any) -> Any:
        """The value: a float or bool for numbers, an array for arrays, a Series for pandas.

        The point is a mapping, in which "*" stands for all other parameters, or a data frame.
        Keywords add to it or override it. Arrays are broadcast.

        An invalid point raises an error that names its row. With `invalid="nan"` it gets NaN, and
        true and false become 1.0 and 0.0.
        """
        points, found = self._evaluate("VALUE", point, invalid, values)
        truths = self._entry["type"] == "bool" and invalid == "raise"
        return points.shaped(found[..., 0] != 0 if truths else found[..., 0], self.name)

    def error_bound(
        self, point: Any = None, /, *, invalid: Invalid = "raise", **values: Any
    ) -> Any:
        """How far a numerical method may be off: 0 where none ran, NaN where it has no bound."""
        points, found = self._evaluate("ERROR_BOUND", point, invalid, values)
        return points.shaped(found[..., 0], self.name)

    def gradient(self, point: Any = None, /, *, invalid: Invalid = "raise", **values: Any) -> Any:
        """The derivative by each parameter: a dict of floats or arrays, or a data frame.

        For a comparison they are those of the number compared.
        """
        points, found = self._evaluate("GRADIENT", point, invalid, values)
        derivatives = {
            name: points.shaped(column, name)
            for name, column in zip(self.parameters, np.moveaxis(found, -1, 0), strict=True)
            if name not in self._handle.outline.get("integers", ())
        }
        if points.index is not None:
            return sys.modules["pandas"].DataFrame(derivatives, index=points.index)
        return derivatives

    @cached_property
    def _system(self) -> tuple[dict[str, str], str]:
        if self.error is not None:
            raise exception(self._entry["error"])
        if self.operations is None:
            raise UnsupportedError(f"{self.name} has {self._lack()}")
        found = self._handle.ask({"op": "equations", "answer": self._number})
        return {one["name"]: one["expression"] for one in found["equations"]}, found["formula"]

    def equations(self) -> list[tuple[str, str]]:
        """The closed form as names and expressions in evaluation order, ending with `result`."""
        return [*self._system[0].items(), ("result", self._system[1])]

    def to_sympy(self, *, shared: bool = False) -> Any:
        """The closed form as a SymPy expression, or as a relation for a comparison.

        With `shared`, which a large formula needs, it is a list of (symbol, expression) and the
        formula over them, as from `sympy.cse`. Neither checks a point, and in floats a fraction of
        high degree may cancel: call the answer for values.
        """
        from . import _symbolic

        if "constant_value" in self._entry:
            formula = _symbolic.constant(self._entry["constant_value"])
            return ([], formula) if shared else formula
        equations, formula = self._system
        return _symbolic.to_sympy({**equations, "": formula}, self._entry.get("comparison"), shared)

    def _lack(self) -> str:
        if "constant_value" in self._entry:
            return f"no formula, as it is {self._entry['constant_value']} inside the valid region"
        return f"no closed form, because {self._entry['no_closed_form']}; call it with a point"

    def _heading(self) -> str:
        return _abridged((f'"{self.name}": ' if "name" in self._entry else "") + self.property)

    def _summary(self) -> str:
        if self.error is not None:
            return f"not answered: {self.error}"
        if self.operations is None:
            return self._lack()
        summary = f"{self.operations:,} operation{'' if self.operations == 1 else 's'}, "
        summary += "exact" if self._entry["exact"] else "with rounded constants"
        if "comparison" in self._entry:
            summary += f"; the property holds where result {' '.join(self._entry['comparison'])}"
        return summary

    def _lines(self) -> list[str]:
        if self.operations is None:
            return []
        if self.operations > _MAX_SHOWN_OPERATIONS:
            return ["(the equations are too long to show; equations() gives them)"]
        equations = self.equations()
        lines = [_abridged(f"{name} = {formula}") for name, formula in equations[-_MAX_LINES:]]
        if (hidden := len(equations) - _MAX_LINES) > 0:
            lines.insert(0, f"({hidden:,} before these; equations() gives them all)")
        return lines

    def __repr__(self) -> str:
        return f"<Answer {self._heading()}: {self._summary()}>"

    def __str__(self) -> str:
        return "\n  ".join([self._heading(), *self._lines(), self._summary()])

    def _repr_html_(self) -> str:
        # MathJax leaves code alone, so a $ in a name stays text.
        body = html.escape("\n".join([*self._lines(), self._summary()]))
        heading = html.escape(self._heading())
        return f'<p><b><code>{heading}</code></b></p><pre style="white-space:pre-wrap">{body}</pre>'
