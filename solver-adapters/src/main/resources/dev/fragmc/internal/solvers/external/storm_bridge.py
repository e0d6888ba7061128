"""Solves pieces with stormpy 1 or 2, printing as storm-pars does. fragmc appends the calls."""

import sys

# Python puts the user's folder first on its path, where a random.py would pass for the real one.
# Only sys, which is built in, is safe to import before that entry is gone.
sys.path[:] = [entry for entry in sys.path if entry]

import os  # noqa: E402

# An empty part of PYTHONPATH names that folder too. It stays, and last, only to supply stormpy.
here = [entry for entry in sys.path if os.path.realpath(entry) == os.path.realpath(".")]
sys.path[:] = [entry for entry in sys.path if entry not in here]
if os.path.isdir("stormpy"):
    sys.path.extend(here)

import tempfile  # noqa: E402

import stormpy  # noqa: E402


def solve(model_text: str, properties_text: str) -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".pm") as file:
        file.write(model_text)
        file.flush()
        program = stormpy.parse_prism_program(file.name)
    version_1 = hasattr(stormpy, "build_parametric_model")
    parse = stormpy.parse_properties_for_prism_program if version_1 else stormpy.parse_properties
    build = (
        stormpy.build_parametric_model
        if version_1
        else stormpy.build_model[stormpy.RationalFunction]
    )
    properties = parse(properties_text, program)
    model = build(program, properties)
    for formula in properties:
        result = stormpy.model_checking(model, formula, only_initial_states=True)
        start = model.initial_states[0]
        print("Result (initial states):", result.at(start) if version_1 else result[start])
    print("fragmc: done", flush=True)
