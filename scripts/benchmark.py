#!/usr/bin/env python3
"""Run fragmc, Storm and PRISM side by side, check that they agree, and report their costs.

A list has one JSON object a line: "id"; "model" (a path from the list's folder) or "generate"
(arguments of generate.py); "props" or "properties"; and optionally "args" (["--const", "N=2"])
and "at". One property of each case is run. Storm needs stormpy 2, and PRISM `prism` on PATH.

Example:
  scripts/benchmark.py scripts/benchmarks.jsonl -k seqr --cap 60 --csv runs.csv --plot runs.svg
"""

import argparse
import csv
import importlib.util
import json
import math
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from formula import evaluate

SCRIPTS = Path(__file__).resolve().parent
FRAGMC = os.environ.get("FRAGMC", str(SCRIPTS.parent / "fragmc"))
TOOLS = ("fragmc", "storm", "storm-bisimulation", "prism")
# The peers' numerical engines stop at about 1e-6.
TOLERANCE = 1e-5


@dataclass
class Case:
    id: str
    model: str
    property: str
    constants: list[str]
    at: str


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


def point_of(case: Case) -> dict[str, Fraction]:
    return {name: Fraction(value) for name, value in re.findall(r"(\w+)=([^,]+)", case.at)}


def command_for(tool: str, case: Case) -> list[str]:
    if tool == "fragmc":
        at = ["--at", case.at] if case.at else []
        return [FRAGMC, "check", case.model, "-p", case.property, *case.constants, *at, "--stats"]
    if tool == "prism":
        parameters = ["-param", ",".join(point_of(case))] if case.at else []
        return ["prism", case.model, "-pf", case.property, *case.constants, *parameters]
    peer = [sys.executable, str(SCRIPTS / "storm_peer.py"), case.model, case.property]
    return peer + case.constants + (["--bisimulation"] if tool != "storm" else [])


def measure(tool: str, case: Case, cap: float) -> Run:
    status, wall, memory, output = execute(command_for(tool, case), cap)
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


def warm_time(case: Case, cap: float) -> float:
    """fragmc's time once the JVM has loaded and compiled its code."""
    jars = Path(os.environ.get("FRAGMC_LIB", SCRIPTS.parent / ".build" / "lib")) / "*"
    java = ["java", "-XX:+UseSerialGC", "-cp", str(jars), str(SCRIPTS / "WarmRun.java")]
    constants = ",".join(case.constants[1::2]).replace(",", " ").split()
    output = execute([*java, case.model, case.property, *constants], cap)[3]
    found = re.fullmatch(r"warm: (\S+)\n", output)
    return float(found[1]) if found else math.nan


def median_run(tool: str, case: Case, options: argparse.Namespace) -> Run:
    """The run of median wall time. One that is slow or fails is not repeated."""
    runs = [measure(tool, case, options.cap)]
    while len(runs) < options.repeat and runs[0].status == "ok" and runs[0].wall < options.cap / 8:
        runs.append(measure(tool, case, options.cap))
    median = sorted(runs, key=lambda run: run.wall)[len(runs) // 2]
    if tool == "fragmc" and options.warm:
        median.warm = warm_time(case, options.cap)
    return median


def load(entry: dict[str, Any], folder: Path, scratch: Path, index: int) -> Case:
    model = folder / entry.get("model", "")
    if "generate" in entry:
        model = scratch / "generated.pm"
        generator = [sys.executable, str(SCRIPTS / "generate.py"), *entry["generate"]]
        model.write_bytes(subprocess.check_output(generator))
    properties = entry.get("properties")
    if properties is None:
        text = re.sub(r"//.*", "", (folder / entry["props"]).read_text())
        parts = [re.sub(r'^"[^"]*"\s*:', "", part.strip()) for part in re.split(r"[;\n]", text)]
        properties = [part.strip() for part in parts if "[" in part]
    return Case(
        entry["id"], str(model), properties[index], entry.get("args", []), entry.get("at", "")
    )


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


def plot(runs: list[Run], path: Path) -> None:
    from matplotlib import pyplot

    cases = list(dict.fromkeys(run.case for run in runs))
    figure, axes = pyplot.subplots(figsize=(8, 1.6 + 0.28 * len(cases)), layout="constrained")
    for index, (tool, marker) in enumerate(zip(TOOLS, "osD^", strict=True)):
        for status, fill in (("ok", f"C{index}"), ("timeout", "none")):
            shown = [run for run in runs if run.tool == tool and run.status == status]
            rows = [cases.index(run.case) + 0.15 * (index - 1.5) for run in shown]
            label = tool if status == "ok" and shown else None
            walls = [run.wall for run in shown]
            axes.scatter(walls, rows, marker=marker, fc=fill, ec=f"C{index}", label=label)
    axes.set_yticks(range(len(cases)), cases)
    axes.set(xscale="log", xlabel="seconds for the whole process (hollow: stopped at the cap)")
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=4)
    figure.savefig(path)


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("lists", nargs="+", type=Path)
    parser.add_argument("-k", default="", metavar="REGEX", help="only cases whose id matches")
    parser.add_argument("--tools", default=",".join(TOOLS), help="default: %(default)s")
    parser.add_argument("--cap", type=float, default=60, help="seconds for one run (default: 60)")
    parser.add_argument("--repeat", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--property", type=int, default=0, help="its index; -1 is the last")
    parser.add_argument("--warm", action="store_true", help="also time fragmc in a warm JVM")
    parser.add_argument("--csv", type=Path)
    parser.add_argument("--plot", type=Path, help="needs matplotlib")
    return parser.parse_args()


def report(runs: list[Run]) -> bool:
    """Prints one case, and says whether the tools that answered agree."""
    values = [run.value for run in runs if run.value is not None]
    agree = all(math.isclose(value, values[0], rel_tol=TOLERANCE) for value in values)
    print(runs[0].case, "" if agree else f"DISAGREEMENT {values}")
    for run in runs:
        phases = ", ".join(f"{name} {seconds}" for name, seconds in run.phases.items())
        size = "" if run.operations is None else f"{run.operations:,} operations"
        costs = f"{run.wall:6.2f} s {run.memory_mib:6} MiB {size:>20}"
        print(f"  {run.tool:19}{run.status:8}{costs}  {phases}", flush=True)
    return agree


def main() -> int:
    options = arguments()
    sys.set_int_max_str_digits(0)
    present = {"fragmc": True, "prism": shutil.which("prism") is not None}
    has_storm = importlib.util.find_spec("stormpy") is not None
    tools = [t for t in TOOLS if t in options.tools.split(",") and present.get(t, has_storm)]
    print("tools:", ", ".join(tools))
    subprocess.run([FRAGMC, "--version"], check=True)
    everything: list[Run] = []
    ratios = []
    agree = True
    with tempfile.TemporaryDirectory() as scratch:
        for path in options.lists:
            for entry in map(json.loads, path.read_text().splitlines()):
                if re.search(options.k, entry["id"]):
                    case = load(entry, path.parent, Path(scratch), options.property)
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
    if options.csv and everything:
        with options.csv.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(asdict(everything[0])))
            writer.writeheader()
            writer.writerows(map(asdict, everything))
    if options.plot:
        plot(everything, options.plot)
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
