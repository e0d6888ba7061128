"""What optimise, verify and confidence find, as plain data that prints as text."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

Outcome = Literal["holds", "violated", "unknown"]
Trend = Literal["increasing", "decreasing", "constant", "unknown"]
Zone = Literal["safe", "unsafe", "invalid", "undecided"]

_SHOWN = 12


def some(items: Iterable[str], separator: str = ", ") -> str:
    """The first few, and how many follow."""
    listed = list(items)
    more = [f"({len(listed) - _SHOWN:,} more)"] if len(listed) > _SHOWN else []
    return separator.join(listed[:_SHOWN] + more)


def _at(point: Mapping[str, object]) -> str:
    return "at " + some(f"{name}={value}" for name, value in point.items())


@dataclass(frozen=True)
class Search:
    """How a search ended, with sentences on what was left out or why there is no proof."""

    ending: Literal["settled", "out_of_time", "stuck"]
    boxes: int
    remarks: tuple[str, ...]


def search(found: Mapping[str, Any]) -> Search:
    account = found["account"]
    return Search(account["ending"], account["boxes"], tuple(account["remarks"]))


def sample(found: Mapping[str, Any] | None) -> dict[str, Any]:
    """The fields of a `_Sampled`."""
    return {
        "value": found and float(found["value"]),
        "point": found and {name: float(value) for name, value in found["point"].items()},
        "exact_point": found and found["exactPoint"],
        "error_bound": float(found["errorBound"]) if found else 0.0,
    }


@dataclass(frozen=True, repr=False)
class _Finding:
    search: Search

    def _lines(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        late = ["the time ran out"] if self.search.ending == "out_of_time" else []
        return "\n".join([*self._lines(), *late, *self.search.remarks])

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


@dataclass(frozen=True, repr=False)
class _Sampled(_Finding):
    value: float | None
    point: dict[str, float] | None
    exact_point: dict[str, str] | None
    """The point in decimals or fractions, of which `point` has the nearest doubles."""
    error_bound: float
    """That of a numerical method on `value`; 0 if none ran."""


@dataclass(frozen=True, repr=False)
class Optimum(_Sampled):
    """The best `value` and `point` that were found, and a `bound` that no valid point passes."""

    goal: Literal["max", "min", "nearest"]
    """For `nearest`, value and bound are distances, with each change as a share of its range."""
    bound: float
    converged: bool

    def _lines(self) -> list[str]:
        if self.exact_point is None:
            settled = self.search.ending == "settled"
            return ["infeasible: no point meets the requirements" if settled else "no point found"]
        title = {"max": "greatest", "min": "least", "nearest": "least distance"}[self.goal]
        return [
            f"{title}: {self.value}{'' if self.converged else ' (not converged)'}",
            _at(self.exact_point),
            f"proved: none is {'above' if self.goal == 'max' else 'below'} {self.bound}",
        ]


@dataclass(frozen=True, repr=False)
class Verdict(_Sampled):
    """Whether a requirement is met at all valid points. It is true only if that is proved.

    The `point` is the counterexample, or else the one that came closest.
    """

    outcome: Outcome
    bound: float
    """No value is further towards a violation; NaN if no number is compared."""

    def __bool__(self) -> bool:
        return self.outcome == "holds"

    def _lines(self) -> list[str]:
        if self.outcome == "holds":
            return ["holds at every valid point of the region"]
        if self.exact_point is None:
            return [self.outcome]
        what = "the value" if self.outcome == "violated" else "the closest value"
        return [f"{self.outcome}: {what} is {self.value}", _at(self.exact_point)]


@dataclass(frozen=True)
class Box:
    """A part of a region: its corners in the parameters that were cut, and its share."""

    zone: Zone
    low: dict[str, float]
    high: dict[str, float]
    share: float


@dataclass(frozen=True, repr=False)
class Coverage(_Finding):
    """A region cut into boxes. Where one or two parameters vary, Jupyter shows their map."""

    shares: dict[Zone, float]
    boxes: tuple[Box, ...]
    svg: str | None

    def _lines(self) -> list[str]:
        shares = (f"{share:.2%} {zone}" for zone, share in self.shares.items() if share > 0)
        return [f"{', '.join(shares)}, in {len(self.boxes):,} boxes"]

    def _repr_svg_(self) -> str | None:
        return self.svg


@dataclass(frozen=True)
class Step:
    """A point of a front. None that is as good in the `second` objective passes the `bound`."""

    value: float
    second: float
    bound: float
    point: dict[str, float]


@dataclass(frozen=True, repr=False)
class Front(_Finding):
    """A Pareto front, from the best in the first objective to the best in the second."""

    steps: tuple[Step, ...]

    def _lines(self) -> list[str]:
        rows = [f"{one.value:<14.9g} {one.second:<14.9g} {_at(one.point)}" for one in self.steps]
        return [f"{'value':<14} second", *rows] if rows else ["no point found"]


@dataclass(frozen=True)
class Observed:
    """A parameter's interval, and about how far twice its observations would narrow the whole."""

    parameter: str
    lower: float
    upper: float
    narrowing: float


@dataclass(frozen=True, repr=False)
class Interval(_Finding):
    """A confidence interval, with the most promising of the `parameters` first."""

    level: float
    lower: float
    upper: float
    estimate: float
    """The value at the observed frequencies; NaN if there is none."""
    outcome: Outcome | None
    """What holds of the requirement at this level, if there is one."""
    parameters: tuple[Observed, ...]

    def _lines(self) -> list[str]:
        said = {"holds": "met", "violated": "violated", "unknown": "undecided"}
        lines = [f"{100 * self.level:.12g}% confidence interval: {self.lower} to {self.upper}"]
        if not math.isnan(self.estimate):
            lines.append(f"estimate: {self.estimate}")
        if self.outcome is not None:
            lines.append(f"the requirement is {said[self.outcome]} at this level")
        if self.parameters:
            rows = (f"{one.parameter}: {one.lower} to {one.upper}" for one in self.parameters)
            lines.append(some(rows, "\n"))
        return lines
