"""Compares the tools at one point: fragmc against the faster of Storm and PRISM."""

import argparse
import math
import re
import shlex
import statistics
from collections.abc import Iterable
from dataclasses import replace

from cases import Case, at_its_point
from runs import Run, describe, measure, median

# At its default precision PRISM is quicker, but can be wrong in the fourth digit.
PRISM_OPTIONS = "-sparse -gs -epsilon 1e-11 -maxiters 100000000 -javamaxmem 4g -cuddmaxmem 4g"
# The likeliest winners first, so that the others can be stopped early.
PEERS = ("storm", "prism", "storm-bisimulation")
SLOW_SECONDS = 1.0


def prism_options(case: Case, options: argparse.Namespace) -> tuple[str, ...]:
    words = shlex.split(options.prism_options)
    for pattern, _, further in (rule.partition("=") for rule in options.prism_for):
        if re.search(pattern, case.id):
            words += shlex.split(further)
    return tuple(words)


def judged(run: Run, case: Case) -> Run:
    """The run as one of this case: "wrong" if its answer is not the expected one."""
    right = case.expected is None or (
        run.value is not None and math.isclose(run.value, case.expected, rel_tol=case.tolerance)
    )
    status = "wrong" if run.status == "ok" and not right else run.status
    return replace(run, case=case.id, status=status)


def fastest(runs: Iterable[Run], case: Case, only_right: bool) -> Run | None:
    """The peer to beat. One that was cut short counts with the time that it had."""
    ignored = ("failed", "wrong") if only_right else ("failed",)
    counted = [run for run in runs if judged(run, case).status not in ignored]
    return min(counted, key=lambda run: run.wall, default=None)


def run_peers(case: Case, tools: list[str], options: argparse.Namespace) -> list[Run]:
    def once(tool: str, cap: float) -> Run:
        run = measure(tool, case, cap, prism_options(case, options) if tool == "prism" else ())
        stopped = run.status == "timeout" and cap < options.cap
        return replace(run, status="stopped" if stopped else run.status, operations=None)

    runs: list[Run] = []
    for tool in (peer for peer in PEERS if peer in tools):
        best = fastest(runs, case, options.only_right)
        patience = options.patience * best.wall if best else math.inf
        runs.append(once(tool, min(options.cap, patience)))
    if best := fastest(runs, case, options.only_right):
        winner = best.tool
        runs[runs.index(best)] = median(
            best, lambda: once(winner, options.cap), options.repeat, options.cap
        )
    return runs


def run_fragmc(case: Case, options: argparse.Namespace) -> Run:
    def once() -> Run:
        return measure("fragmc", case, options.cap)

    return judged(median(once(), once, options.repeat, options.cap), case)


def summarise(ratios: dict[str, float], slow: list[str], missed: list[str]) -> None:
    if ratios:
        mean = statistics.geometric_mean(ratios.values())
        print(f"geometric mean of {len(ratios)}: {mean:.2f}x the faster peer's speed")
    if slow:
        worst = min(slow, key=ratios.__getitem__)
        where = f"of the {len(slow)} where that takes over {SLOW_SECONDS:g} s"
        print(f"least {where}: {ratios[worst]:.2f}x, on {worst}")
    if missed:
        print("left out, as fragmc has no right answer:", ", ".join(missed))


def compare(
    cases: Iterable[Case], tools: list[str], options: argparse.Namespace
) -> tuple[list[Run], bool]:
    """Prints the comparison. Gives all runs, and whether fragmc is right on every case."""
    everything: list[Run] = []
    known: dict[tuple[object, ...], list[Run]] = {}
    ratios: dict[str, float] = {}
    slow, missed = [], []
    for case in cases:
        fixed = at_its_point(case)
        key = (fixed.model, fixed.property, fixed.args, prism_options(case, options))
        print(case.id + (" (the peers' runs are reused)" if key in known else ""), flush=True)
        own = [run_fragmc(case, options)] if "fragmc" in tools else []
        if key not in known:
            known[key] = run_peers(fixed, tools, options)
        runs = own + [judged(run, case) for run in known[key]]
        everything += runs
        for run in runs:
            miss = f"  [{run.value} for {case.expected}]" if run.status == "wrong" else ""
            print(describe(run) + miss, flush=True)
        peer = fastest(known[key], case, options.only_right)
        if own and own[0].status != "ok":
            missed.append(case.id)
        elif own and peer:
            ratios[case.id] = peer.wall / own[0].wall
            print(f"  {ratios[case.id]:.2f}x the speed of {peer.tool}", flush=True)
            if peer.wall > SLOW_SECONDS:
                slow.append(case.id)
    summarise(ratios, slow, missed)
    return everything, not missed
