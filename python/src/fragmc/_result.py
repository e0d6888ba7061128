"""Checking a model, and the result."""

import html
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, Unpack, overload

from ._answer import Answer
from ._engine import Handle, absolute, engine
from ._errors import InputError, LimitError, UndefinedError
from ._findings import some
from ._points import Number, text

Source = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """The options of `fragmc check` with these names; `lump=False` is `--no-lump`."""

    const: Mapping[str, Number | bool] | str
    param: Sequence[str]
    timeout: float
    type: Literal["dtmc", "ctmc"]
    exact: bool
    lump: bool
    max_states: int
    threads: int
    partitioner: Literal["threshold", "structural", "none"]
    alpha: int
    beta: int
    fragment: Sequence[str]
    solver: str
    solver_for: Sequence[str]
    solver_timeout: float
    fallback: bool


def _flags(options: Options) -> Iterator[str]:
    for name, value in options.items():
        flag = name.replace("_", "-")
        if name not in Options.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {name!r}")
        if name == "exact":
            yield from ["--exact"] if value else []
        elif name in ("lump", "fallback"):
            yield from [] if value or value is None else [f"--no-{flag}"]
        elif isinstance(value, Mapping):
            yield from (f"--{flag}={key}={text(one)}" for key, one in value.items())
        elif isinstance(value, list | tuple | set):
            yield from (f"--{flag}={one}" for one in value)
        elif value is not None:
            yield f"--{flag}={text(value)}"


def _is_file(source: Source, signs_of_text: str) -> bool:
    if not isinstance(source, str):
        return True
    return os.path.isfile(os.path.expanduser(source)) or not re.search(signs_of_text, source)


def _request(model: Source, properties: Sequence[Source], options: Options) -> dict[str, Any]:
    is_file = _is_file(model, r"[\n;{]|^$")
    # Any text may be a property or its name, so a missing file is told by its extension alone.
    files = [one for one in properties if _is_file(one, r"^(?!.*\.(props?|pctl|csl)$)")]
    if len(files) > 1:
        raise InputError(f"give one properties file, not {some(map(str, files))}")
    texts = [f"--property={one}" for one in properties if one not in files]
    arguments = [absolute(model) if is_file else "-", *map(absolute, files), *texts]
    return {"input": "" if is_file else model, "arguments": [*arguments, *_flags(options)]}


class Result:
    """The answers for a model's properties, by number from 0, by name or by text."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        outline = handle.outline
        self._answers = [Answer(handle, number) for number in range(len(outline["results"]))]
        self.parameters: tuple[str, ...] = tuple(outline["parameters"])
        self.conditions: tuple[str, ...] = tuple(outline["conditions"])
        """Sums such as p+q=1, which a valid point meets."""
        self.states: int = outline["model"]["states"]
        self.transitions: int = outline["model"]["transitions"]

    @overload
    def __getitem__(self, key: int | str) -> Answer: ...

    @overload
    def __getitem__(self, key: slice) -> list[Answer]: ...

    def __getitem__(self, key: int | str | slice) -> Answer | list[Answer]:
        if not isinstance(key, str):
            return self._answers[key]
        for answer in self:
            if key in (answer.name, answer.property):
                return answer
        raise KeyError(f"the result has no property {key!r}, only {some(a.name for a in self)}")

    def __contains__(self, key: object) -> bool:
        return any(key in (answer, answer.name, answer.property) for answer in self)

    def __iter__(self) -> Iterator[Answer]:
        return iter(self._answers)

    def __len__(self) -> int:
        return len(self._answers)

    def save(self, path: Source) -> None:
        """Writes the result format, for `load` and for every `fragmc` command."""
        self._handle.save(path)

    def _heading(self) -> str:
        return (
            f"{self._handle.outline['model']['type'].upper()}, {self.states:,} states, "
            f"{self.transitions:,} transitions; parameters: {some(self.parameters) or 'none'}"
            + (f"; where {some(self.conditions)}" if self.conditions else "")
        )

    def __repr__(self) -> str:
        return "\n".join([self._heading(), *(f"[{i}] {one!r}" for i, one in enumerate(self))])

    def _repr_html_(self) -> str:
        heading = f"<p><code>{html.escape(self._heading())}</code></p>"
        return heading + "".join(answer._repr_html_() for answer in self)


def check(model: Source, *properties: Source, **options: Unpack[Options]) -> Result:
    """Computes the equations for a model's properties.

    The model is a path or its text. Each property is its text, a properties file, or the name of
    one in that file. A property that is not answered gives a warning, and an answer with `error`.
    """
    return Result(Handle({"op": "check", **_request(model, properties, options)}))


def load(path: Source) -> Result:
    """Opens a file from `Result.save` or from `fragmc check --out`."""
    return Result(Handle({"op": "load", "path": absolute(path)}))


@dataclass(frozen=True, repr=False)
class Partition:
    """The fragments of each property as a table, and the first one's picture unless it is huge."""

    table: str
    svg: str | None

    def __repr__(self) -> str:
        return self.table.rstrip()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_svg_(self) -> str | None:
        return self.svg


def fragments(model: Source, *properties: Source, **options: Unpack[Options]) -> Partition:
    """Shows how the states that a property leaves to solve are cut up. It is called as `check`."""
    request = _request(model, properties, options)

    def shown(form: str) -> str:
        arguments = [*request["arguments"], f"--format={form}"]
        return str(
            engine().call({**request, "op": "fragments", "arguments": arguments})[0]["value"]
        )

    table = shown("table")
    try:
        return Partition(table, shown("svg"))
    except (LimitError, UndefinedError) as error:
        return Partition(f"{table}there is no picture: {error}", None)
