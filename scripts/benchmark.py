#!/usr/bin/env python3
"""Run fragmc, Storm and PRISM side by side, check their answers, and report their costs.

A list has one JSON object a line: "id"; "model" (a path from the list's folder) or "generate"
(arguments of generate.py); "props" or "properties"; and optionally "args" (["--const", "N=2"])
and "at". One property of each case is run. Storm needs stormpy 2, and PRISM `prism` on PATH or
in $PRISM.

By default all tools leave the parameters open, and must agree. With --numeric the peers get the
point "at" as constants, and every answer is held against "expect" ([{"value": "0.25"}], one for
each property) within the relative "tolerance" (default: 1e-6). With --regions, a case has a
"region" and "optimise" ("min" or "max"), and fragmc and Storm each prove that optimum.

Examples:
  scripts/benchmark.py scripts/benchmarks.jsonl -k seqr --cap 60 --csv runs.csv --plot runs.svg
  scripts/benchmark.py cyclic.jsonl --numeric --cap 40 --prism-for 'fms=-sor -omega 0.9'
"""

import argparse
import csv
import importlib.util
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import cases
import closed_forms
import numeric
import regions
from plots import plot
from runs import FRAGMC, PRISM, TOOLS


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
    parser.add_argument("--regions", action="store_true", help="compare optima over regions")
    group = parser.add_argument_group("comparison at a point")
    group.add_argument("--numeric", action="store_true", help="fix the peers' parameters")
    group.add_argument(
        "--patience",
        type=float,
        default=2,
        metavar="FACTOR",
        help="stop a peer at so many times the best peer's time so far (default: 2)",
    )
    group.add_argument("--only-right", action="store_true", help="a wrong peer's time is ignored")
    group.add_argument(
        "--prism-options",
        default=numeric.PRISM_OPTIONS,
        metavar="OPTIONS",
        help="default: %(default)s",
    )
    group.add_argument(
        "--prism-for",
        action="append",
        default=[],
        metavar="REGEX=OPTIONS",
        help="further options of PRISM for the cases whose id matches",
    )
    options = parser.parse_args()
    if options.patience < 1:
        parser.error("--patience must be at least 1, or it would stop the faster peer")
    if options.numeric + options.warm + options.regions > 1:
        parser.error("give at most one of --warm, --numeric and --regions")
    return options


def main() -> int:
    options = arguments()
    sys.set_int_max_str_digits(0)
    present = {"fragmc": True, "prism": shutil.which(PRISM) is not None}
    has_storm = importlib.util.find_spec("stormpy") is not None
    tools = [t for t in TOOLS if t in options.tools.split(",") and present.get(t, has_storm)]
    print("tools:", ", ".join(tools))
    subprocess.run([FRAGMC, "--version"], check=True)
    compare = numeric.compare if options.numeric else closed_forms.compare
    compare = regions.compare if options.regions else compare
    with tempfile.TemporaryDirectory() as scratch:
        chosen = cases.read(options.lists, options.k, Path(scratch), options.property)
        everything, sound = compare(chosen, tools, options)
    if options.csv and everything:
        with options.csv.open("w", newline="") as file:
            writer = csv.DictWriter(file, list(asdict(everything[0])))
            writer.writeheader()
            writer.writerows(map(asdict, everything))
    if options.plot:
        plot(everything, options.plot)
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
