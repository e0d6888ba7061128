"""Reads the cases of a benchmark list."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

SCRIPTS = Path(__file__).resolve().parent
OPEN_CONSTANT = re.compile(r"\b(?:const(?:\s+(?:double|int|bool))?|rate|prob)\s+(\w+)\s*;")


@dataclass(frozen=True)
class Case:
    id: str
    model: str
    property: str
    args: tuple[str, ...]
    at: str
    expected: float | None
    tolerance: float
    region: str
    direction: str


def assignments(text: str) -> dict[str, str]:
    return dict(re.findall(r"([\w*]+)\s*=\s*([^,\s]+)", text))


def constants_of(case: Case) -> dict[str, str]:
    """What --const fixes. Other arguments are for fragmc alone."""
    given = re.findall(r"(?:^|\0)--const[=\0]([^\0]+)", "\0".join(case.args))
    return assignments(",".join(given))


def parameters_of(case: Case) -> dict[str, str]:
    """The point of --at, with * written out for the model's other open constants."""
    point = assignments(case.at)
    if "*" in point:
        rest = point.pop("*")
        text = re.sub(r"//.*", "", Path(case.model).read_text())
        fixed = constants_of(case)
        point = {name: rest for name in OPEN_CONSTANT.findall(text) if name not in fixed} | point
    return point


def point_of(case: Case) -> dict[str, Fraction]:
    return {name: Fraction(value) for name, value in parameters_of(case).items()}


def const_option(constants: dict[str, str]) -> tuple[str, ...]:
    text = ",".join(f"{name}={value}" for name, value in sorted(constants.items()))
    return ("--const", text) if text else ()


def at_its_point(case: Case) -> Case:
    """The same question with every parameter made a constant."""
    return replace(case, args=const_option(constants_of(case) | parameters_of(case)), at="")


def load(entry: dict[str, Any], folder: Path, scratch: Path, index: int) -> Case:
    model = folder / entry.get("model", "")
    if "generate" in entry:
        model = scratch / f"{entry['id']}.pm"
        generator = [sys.executable, str(SCRIPTS / "generate.py"), *entry["generate"]]
        model.write_bytes(subprocess.check_output(generator))
    properties = entry.get("properties")
    if properties is None:
        text = re.sub(r"//.*", "", (folder / entry["props"]).read_text())
        parts = [re.sub(r'^"[^"]*"\s*:', "", part.strip()) for part in re.split(r"[;\n]", text)]
        properties = [part.strip() for part in parts if "[" in part]
    expected = entry["expect"][index].get("value") if "expect" in entry else None
    return Case(
        entry["id"],
        str(model),
        properties[index],
        tuple(entry.get("args", [])),
        entry.get("at", ""),
        float(expected) if expected is not None else None,
        entry.get("tolerance", 1e-6),
        entry.get("region", ""),
        entry.get("optimise", ""),
    )


def read(lists: list[Path], pattern: str, scratch: Path, index: int) -> Iterator[Case]:
    """The cases whose id matches, each with one of its properties."""
    for path in lists:
        for entry in map(json.loads, path.read_text().splitlines()):
            if re.search(pattern, entry["id"]):
                yield load(entry, path.parent, scratch, index)
