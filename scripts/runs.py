"""Runs one tool on one case, and reads its answer and costs."""

import math
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from cases import SCRIPTS, Case, const_option, constants_of, point_of
from formula import evaluate

FRAGMC = os.environ.get("FRAGMC", str(SCRIPTS.parent / "fragmc"))
PRISM = os.environ.get("PRISM", "prism")
TOOLS = ("fragmc", "storm", "storm-bisimulation", "prism")


@dataclass
class Run:
    case: str
    tool: str
    status: str
    wall: float
    memory_mib: int
    without_startup: float = math.nan
    warm: float = math.nan
    operations: int | None = None
    value: float | None = None
    phases: dict[str, float] = field(default_factory=dict)


def execute(command: list[str], cap: float) -> tuple[str, float, int, str]:
    """Status, wall time, peak memory in MiB and output of one process."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.monotonic()
        process = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True)
        timer = threading.Timer(cap, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, code, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        wall = time.monotonic() - start
        output.seek(0)
        status = "timeout" if wall >= cap else "ok" if code == 0 else "failed"
        return status, min(wall, cap), usage.ru_maxrss // 1024, output.read()


def command_for(tool: str, case: Case) -> list[str]:
    if tool == "fragmc":
        at = ["--at", case.at] if case.at else []
        return [FRAGMC, "check", case.model, "-p", case.property, *case.args, *at, "--stats"]
    constants = const_option(constants_of(case))
    if tool == "prism":
        parameters = ["-param", ",".join(point_of(case))] if case.at else []
        return [PRISM, case.model, "-pf", case.property, *constants, *parameters]
    peer = [sys.executable, str(SCRIPTS / "storm_peer.py"), case.model, case.property, *constants]
    return peer + (["--bisimulation"] if tool != "storm" else [])


def measure(tool: str, case: Case, cap: float, options: Sequence[str] = ()) -> Run:
    status, wall, memory, output = execute([*command_for(tool, case), *options], cap)
    run = Run(case.id, tool, status, wall, memory, wall)
    if status != "ok":
        return run
    if tool == "fragmc":
        phases = re.findall(r"(?m)^(?!total)([a-z ]+?) +(\d+\.\d{3}) +[\d,]+$", output)
        counts = re.findall(r"(?m)^  ([\d,]+) operations?,", output)
        values = re.findall(r"(?m)^  value: (\S+)", output)
        run.operations = int(counts[0].replace(",", "")) if counts else None
        run.value = float(values[0]) if values else None
    else:
        phases = re.findall(r"(?m)^(?:phase|Time for model) (\w+): ([\d.e-]+\d)", output)
        results = re.findall(
            r"(?m)^Result: (?:.*\): )?(.*?)(?: \((?:exact|value|\+/-).*)?$", output
        )
        if not results:
            run.status = "failed"
        elif results[0].lower().startswith("inf"):
            run.value = math.inf
        elif case.at or not re.search(r"[A-DF-Za-df-z]", results[0]):
            value, run.operations = evaluate(results[0], point_of(case))
            run.value = float(value)
    run.phases = {name: round(float(seconds), 3) for name, seconds in phases}
    run.without_startup = sum(float(seconds) for _, seconds in phases)
    return run


def median(first: Run, again: Callable[[], Run], repeat: int, cap: float) -> Run:
    """The run of median wall time. One that is slow or fails is not repeated."""
    runs = [first]
    while len(runs) < repeat and first.status == "ok" and first.wall < cap / 8:
        runs.append(again())
    return sorted(runs, key=lambda run: run.wall)[len(runs) // 2]


def describe(run: Run) -> str:
    phases = ", ".join(f"{name} {seconds}" for name, seconds in run.phases.items())
    size = "" if run.operations is None else f"{run.operations:,} operations"
    costs = f"{run.wall:6.2f} s {run.memory_mib:6} MiB {size:>20}"
    return f"  {run.tool:19}{run.status:8}{costs}  {phases}"
