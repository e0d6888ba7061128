"""The questions that are asked of a property over a region."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, Unpack

import numpy as np

from ._engine import Handle, absolute
from ._errors import InputError
from ._findings import (
    Box,
    Coverage,
    Front,
    Interval,
    Observed,
    Optimum,
    Step,
    Trend,
    Verdict,
    sample,
    search,
)
from ._points import Number, text

Region = str | Mapping[str, Number | tuple[Number, Number]]
Direction = Literal["max", "min"]


class Settings(TypedDict, total=False):
    """What every question takes."""

    at: Mapping[str, Number]
    """Fixed values, for parameters that the region does not name."""
    require: str
    """What the property's number must satisfy, such as ">=0.99"."""
    precision: float
    """The relative gap between a value and its bound that will do (1e-4)."""
    epsilon: float
    """The relative error allowed in numerical methods."""
    time: float
    """The seconds to search (60); what is known by then is the answer."""


def _ranges(region: Region) -> list[str]:
    if isinstance(region, str):
        return [region]
    return [
        f"{name}=" + ":".join(map(text, np.ravel(np.array(ends, dtype=object))))
        for name, ends in region.items()
    ]


def _is_max(direction: str) -> bool:
    if direction not in ("max", "min"):
        raise InputError(f"the direction must be 'max' or 'min', not {direction!r}")
    return direction == "max"


def _counts(counts: Any) -> dict[str, Any]:
    if isinstance(counts, str | os.PathLike):
        return {"counts_file": absolute(counts)}
    rows: Iterable[Mapping[str, Any]]
    if isinstance(counts, Mapping):
        rows = [
            {"parameter": name, **seen}
            if isinstance(seen, Mapping)
            else dict(zip(("parameter", "count", "trials"), (name, *seen), strict=True))
            for name, seen in counts.items()
        ]
    else:
        rows = [row.dropna() for _, row in counts.iterrows()]
    listed = [{key: text(value) for key, value in row.items()} for row in rows]
    for row in listed:
        if not {"parameter", "count"} <= {*row} or ("trials" in row) == ("time" in row):
            raise InputError(f"expected a parameter, a count, and trials or a time, not {row}")
    return {"counts": listed}


class Questions:
    """A region is `{"p": (0.1, 0.9), "q": 0.5, "*": (0.01, 0.99)}`, or text as for `--region`."""

    _handle: Handle
    _number: int

    def _sibling(self, other: "Questions") -> int:
        if other._handle is not self._handle:
            raise InputError("both properties must be from the same result")
        return other._number

    def _study(self, op: str, region: Region | None, settings: Settings, **fields: Any) -> Any:
        if unknown := settings.keys() - Settings.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        ranges = _ranges(region or {})
        if "*" in (at := settings.get("at") or {}) and any("*" in one for one in ranges):
            raise InputError("* has both a range and a fixed value; give it once")
        given = {key: text(value) for key, value in settings.items() if value is not None}
        fields |= {"op": op, "answer": self._number, "region": _ranges(at) + ranges}
        return self._handle.ask(given | fields)

    def _demands(self, subject_to: "Demands") -> list[str]:
        listed = [subject_to] if isinstance(subject_to, str | Questions) else subject_to
        return [one if isinstance(one, str) else f"#{self._sibling(one) + 1}" for one in listed]

    def optimise(
        self,
        direction: Direction,
        region: Region,
        *,
        subject_to: "Demands" = (),
        **settings: Unpack[Settings],
    ) -> Optimum:
        """The greatest or least value, among the points that meet `require` and `subject_to`.

        Those are true-or-false answers of the same result, or texts such as "time<=20".
        """
        _is_max(direction)
        found = self._study(direction, region, settings, subject_to=self._demands(subject_to))
        return _optimum(direction, found)

    optimize = optimise

    def nearest(
        self,
        point: Mapping[str, Number],
        region: Region,
        *,
        subject_to: "Demands" = (),
        **settings: Unpack[Settings],
    ) -> Optimum:
        """The least change to a point that meets this property, or `require`, and `subject_to`."""
        start = {name: text(value) for name, value in point.items()}
        demands = self._demands(subject_to)
        return _optimum(
            "nearest", self._study("nearest", region, settings, point=start, subject_to=demands)
        )

    def pareto(
        self,
        second: "Questions",
        directions: tuple[Direction, Direction],
        region: Region,
        *,
        steps: int = 11,
        subject_to: "Demands" = (),
        **settings: Unpack[Settings],
    ) -> Front:
        """At most so many points of the Pareto front of this property and a second one."""
        first_max, second_max = map(_is_max, directions)
        found = self._study(
            "pareto",
            region,
            settings,
            second=self._sibling(second),
            first_max=first_max,
            second_max=second_max,
            steps=int(steps),
            subject_to=self._demands(subject_to),
        )
        front = (
            Step(first["value"], float(step["second"]), float(step["bound"]), first["point"])
            for step in found["steps"]
            for first in [sample(step["first"])]
        )
        return Front(search(found), tuple(front))

    def verify(self, region: Region, **settings: Unpack[Settings]) -> Verdict:
        """Whether the property is true, or meets `require`, at every valid point."""
        found = self._study("verify", region, settings)
        return Verdict(
            search(found),
            **sample(found.get("worst")),
            outcome=found["outcome"],
            bound=float(found["bound"]),
        )

    def coverage(
        self, region: Region, share: float = 0.99, **settings: Unpack[Settings]
    ) -> Coverage:
        """Cuts the region until this share of it is proved safe, unsafe or invalid."""
        reply = self._study("coverage", region, settings, share=text(share))
        found = reply["coverage"]
        boxes = tuple(Box(**box) for box in found["boxes"])
        return Coverage(search(found), found["shares"], boxes, reply.get("svg"))

    def trends(self, region: Region, **settings: Unpack[Settings]) -> dict[str, Trend]:
        """Which way the value provably moves as each parameter grows."""
        return dict(self._study("trends", region, settings))

    def confidence(
        self,
        counts: Any,
        level: float = 0.95,
        *,
        region: Region | None = None,
        **settings: Unpack[Settings],
    ) -> Interval:
        """A confidence interval from observations; the region serves parameters that have none.

        The counts are `{"p": (1874, 2000), "mu": {"count": 41, "time": 38.5}}`, or a CSV file or
        data frame with the columns parameter, count, and trials or time.
        """
        found = self._study("confidence", region, settings, level=text(level), **_counts(counts))
        level, lower, upper, estimate = (
            float(found[key]) for key in ("level", "lower", "upper", "estimate")
        )
        observed = tuple(
            Observed(one["parameter"], *(float(one[k]) for k in ("lower", "upper", "narrowing")))
            for one in found["parameters"]
        )
        outcome = found.get("outcome")
        return Interval(search(found), level, lower, upper, estimate, outcome, observed)


Demands = str | Questions | Sequence[str | Questions]


def _optimum(goal: Literal["max", "min", "nearest"], found: Mapping[str, Any]) -> Optimum:
    return Optimum(
        search(found),
        **sample(found.get("best")),
        goal=goal,
        bound=float(found["bound"]),
        converged=found["converged"],
    )
