"""Compares optima over a region: fragmc against Storm's parameter lifting after bisimulation."""

import argparse
import json
import math
import re
import statistics
from collections.abc import Iterable
from functools import partial

from cases import Case
from runs import FRAGMC, Run, command_for, describe, execute, median

PRECISION = 1e-4
SLOW_SECONDS = 1.0


def measure(tool: str, case: Case, cap: float) -> Run:
    question = ["--region", case.region, f"--{case.direction}", "--precision", str(PRECISION)]
    if tool == "fragmc":
        command = [FRAGMC, "optimise", case.model, "-p", case.property, *case.args]
        question += ["--time", str(cap), "--format", "json"]
    else:
        command = command_for(tool, case)
    status, wall, memory, output = execute(command + question, cap)
    run = Run(case.id, tool, status, wall, memory, wall)
    if status == "ok" and tool == "fragmc":
        result = json.loads(output[output.index("{") :])["results"][0]
        run.value = float(result["value"])
        run.status = "ok" if result["converged"] else "timeout"
    elif status == "ok":
        run.value = float(re.findall(r"(?m)^Result: (\S+)", output)[0])
    return run


def compare(
    cases: Iterable[Case], tools: list[str], options: argparse.Namespace
) -> tuple[list[Run], bool]:
    """Prints the comparison. Gives all runs, and whether fragmc always converges and agrees."""
    everything: list[Run] = []
    ratios = []
    sound = True
    for case in (case for case in cases if case.direction):
        print(case.id, flush=True)
        runs = []
        for tool in (tool for tool in ("fragmc", "storm-bisimulation") if tool in tools):
            once = partial(measure, tool, case, options.cap)
            runs.append(median(once(), once, options.repeat, options.cap))
            print(describe(runs[-1]), runs[-1].value, flush=True)
        everything += runs
        values = [run.value for run in runs if run.value is not None]
        agree = all(math.isclose(value, values[0], rel_tol=2 * PRECISION) for value in values)
        sound &= agree and all(run.status == "ok" for run in runs if run.tool == "fragmc")
        if len(runs) == 2 and runs[1].status != "failed" and runs[1].wall > SLOW_SECONDS:
            ratios.append(runs[1].wall / runs[0].wall)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"{mean:.1f}x Storm's speed on the {len(ratios)} where it takes over a second")
    return everything, sound
