#!/usr/bin/env python3
"""Check one property with stormpy 2, for benchmark.py. Prints the time per phase and the result."""

import argparse
import time
from fractions import Fraction
from typing import Any

import stormpy
import stormpy.pars


def optimum(model: Any, question: Any, options: argparse.Namespace) -> float:
    """The extreme over a region that is written as for fragmc."""
    ranges = dict(item.split("=") for item in options.region.split(","))
    ends = {
        parameter: tuple(
            stormpy.RationalFunctionCoefficient(str(Fraction(end)))
            for end in (ranges.get(parameter.name) or ranges["*"]).split(":")
        )
        for parameter in model.collect_all_parameters()
    }
    directions = stormpy.logic.OptimizationDirection
    found = stormpy.pars.compute_extremal_value(
        model,
        question,
        region=stormpy.pars.create_region(ends),
        direction=directions.MINIMIZE if options.min else directions.MAXIMIZE,
        engine=stormpy.pars.RegionCheckEngine.PARAMETER_LIFTING,
        precision=options.precision,
        absolute_precision=False,
    )
    return float(found[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("property")
    parser.add_argument("--const", default="")
    parser.add_argument("--bisimulation", action="store_true")
    parser.add_argument("--region")
    parser.add_argument("--min", action="store_true")
    parser.add_argument("--max", dest="min", action="store_false")
    parser.add_argument("--precision", type=float)
    options = parser.parse_args()
    last = time.monotonic()

    def finished(phase: str) -> None:
        nonlocal last
        now = time.monotonic()
        print(f"phase {phase}: {now - last}")
        last = now

    program = stormpy.parse_prism_program(options.model, prism_compatibility=True)
    properties = stormpy.parse_properties(options.property, program)
    if options.const:
        program, properties = stormpy.instantiate_constants(program, options.const, properties)
    finished("reading")
    parametric = any(not constant.defined for constant in program.constants)
    build = stormpy.build_model[stormpy.RationalFunction] if parametric else stormpy.build_model
    model = build(program, properties)
    finished("building")
    if options.bisimulation:
        model = stormpy.transformations.perform_bisimulation(model, properties)
        finished("lumping")
    if options.region:
        text = str(optimum(model, properties[0], options))
    else:
        result = stormpy.model_checking(model, properties[0], only_initial_states=True)
        text = str(result[model.initial_states[0]])
    finished("solving")
    # Storm appends bounds to a numerical result.
    print("Result:", text.split(" [")[0])


if __name__ == "__main__":
    main()
