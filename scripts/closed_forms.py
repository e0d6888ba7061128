"""Compares the tools with the parameters left open: fragmc against Storm's better setting."""

import argparse
import math
import os
import re
import statistics
from collections.abc import Iterable
from pathlib import Path

from cases import SCRIPTS, Case, constants_of
from runs import Run, describe, execute, measure, median

# The peers' numerical engines stop at about 1e-6.
TOLERANCE = 1e-5


def warm_time(case: Case, cap: float) -> float:
    """fragmc's time once the JVM has loaded and compiled its code."""
    jars = Path(os.environ.get("FRAGMC_LIB", SCRIPTS.parent / ".build" / "lib")) / "*"
    java = ["java", "-XX:+UseSerialGC", "-cp", str(jars), str(SCRIPTS / "WarmRun.java")]
    constants = [f"{name}={value}" for name, value in constants_of(case).items()]
    output = execute([*java, case.model, case.property, *constants], cap)[3]
    found = re.fullmatch(r"warm: (\S+)\n", output)
    return float(found[1]) if found else math.nan


def median_run(tool: str, case: Case, options: argparse.Namespace) -> Run:
    def once() -> Run:
        return measure(tool, case, options.cap)

    run = median(once(), once, options.repeat, options.cap)
    if tool == "fragmc" and options.warm:
        run.warm = warm_time(case, options.cap)
    return run


def speedups(runs: list[Run]) -> tuple[float, float, float] | None:
    """fragmc against the better of Storm's settings: whole, without start-up, and warm."""
    storm = [run for run in runs if run.tool.startswith("storm") and run.status != "failed"]
    if not storm or runs[0].tool != "fragmc" or runs[0].status != "ok":
        return None
    whole = min(run.wall for run in storm) / runs[0].wall
    net = min(run.without_startup for run in storm)
    return whole, net / runs[0].without_startup, net / runs[0].warm


def ratios_text(ratios: tuple[float, ...]) -> str:
    names = ("Storm's speed", "without start-up", "in a warm JVM")
    shown = zip(ratios, names, strict=True)
    return ", ".join(f"{ratio:.1f}x {name}" for ratio, name in shown if not math.isnan(ratio))


def report(runs: list[Run]) -> bool:
    """Prints one case, and says whether the tools that answered agree."""
    values = [run.value for run in runs if run.value is not None]
    agree = all(math.isclose(value, values[0], rel_tol=TOLERANCE) for value in values)
    print(runs[0].case, "" if agree else f"DISAGREEMENT {values}")
    for run in runs:
        print(describe(run), flush=True)
    return agree


def compare(
    cases: Iterable[Case], tools: list[str], options: argparse.Namespace
) -> tuple[list[Run], bool]:
    """Prints the comparison. Gives all runs, and whether the tools agree on every case."""
    everything: list[Run] = []
    ratios = []
    agree = True
    for case in cases:
        runs = [median_run(tool, case, options) for tool in tools]
        agree &= report(runs)
        everything += runs
        if ratio := speedups(runs):
            print(" ", ratios_text(ratio))
            ratios.append(ratio)
    if ratios:
        means = (
            math.exp(statistics.fmean(map(math.log, one))) for one in zip(*ratios, strict=True)
        )
        print(f"geometric mean of {len(ratios)}:", ratios_text(tuple(means)))
    return everything, agree
