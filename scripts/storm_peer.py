#!/usr/bin/env python3
"""Check one property with stormpy 2, for benchmark.py. Prints the time per phase and the result."""

import argparse
import time

import stormpy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("property")
    parser.add_argument("--const", default="")
    parser.add_argument("--bisimulation", action="store_true")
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
    result = stormpy.model_checking(model, properties[0], only_initial_states=True)
    text = str(result[model.initial_states[0]])
    finished("solving")
    # Storm appends bounds to a numerical result.
    print("Result:", text.split(" [")[0])


if __name__ == "__main__":
    main()
