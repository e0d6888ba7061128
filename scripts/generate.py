#!/usr/bin/env python3
"""Write the case studies of the fPMC paper as PRISM models, at any size.

Examples:
  scripts/generate.py fx SEQ_R 5 > fx.pm      (properties: models/fx.props)
  scripts/generate.py com 20 > com.pm         (properties: add --properties)
  scripts/generate.py pl 16 --parametric 30 --seed 2 > pl.pm   (properties: add --properties)
"""

import argparse
import random
from collections.abc import Callable, Iterator

# Each operation of the workflow: its name, and the step that follows its success.
OPERATIONS = {
    1: ("market watch", "2"),
    2: ("technical analysis", "TECHNICAL_RESULT"),
    3: ("alarm", "6"),
    4: ("fundamental analysis", "FUNDAMENTAL_RESULT"),
    5: ("order", "6"),
    6: ("notification", "SUCCESS"),
}

FX_CONTROL = """\
  [] step=START -> x:(step'=1) + 1-x:(step'=4);
  [] step=TECHNICAL_RESULT -> y1:(step'=5) + y2:(step'=1) + 1-y1-y2:(step'=3);
  [] step=FUNDAMENTAL_RESULT -> z1:(step'=5) + z2:(step'=START) + 1-z1-z2:(step'=4);
  [] step=FAILURE | step=SUCCESS -> true;"""


class Operation:
    """One operation of the FX workflow, with the text that its commands share."""

    def __init__(self, number: int, services: int) -> None:
        self.number = number
        self.services = range(1, services + 1)
        self.last = services
        self.succeed = f"(step'={OPERATIONS[number][1]})&(service'=0)"
        self.fail = "(step'=FAILURE)&(service'=0)&(failed'=false)"

    def name(self, letter: str, service: int) -> str:
        """A parameter, such as p12; the first digit is always the operation."""
        return f"{letter}{self.number}{service}"

    def at(self, service: int, failed: bool = False) -> str:
        return f"step={self.number} & service={service} & {'' if failed else '!'}failed"

    def after(self, service: int) -> str:
        """Where a sequential strategy goes on giving up a service."""
        return self.fail if service == self.last else f"(service'={service})&(failed'=false)"

    def pick(self) -> str:
        """The choice of a service; the last takes the probability that the others leave."""
        shares = [self.name("s", j) for j in self.services[:-1]]
        weights = [*shares, "-".join(["1", *shares])]
        return " + ".join(f"{w}:(service'={j})" for j, w in enumerate(weights, 1))


def attempt(op: Operation, service: int, slot: int, otherwise: str) -> str:
    p = op.name("p", service)
    return f"[] {op.at(slot)} -> {p}:{op.succeed} + 1-{p}:{otherwise};"


def sequential(op: Operation) -> Iterator[str]:
    for j in op.services:
        yield attempt(op, j, j - 1, op.after(j))


def sequential_with_retry(op: Operation) -> Iterator[str]:
    for j in op.services:
        r = op.name("r", j)
        yield attempt(op, j, j - 1, "(failed'=true)")
        yield f"[] {op.at(j - 1, True)} -> {r}:(failed'=false) + 1-{r}:{op.after(j)};"


def parallel(op: Operation) -> Iterator[str]:
    """All services run; they report one by one, and `failed` says that none has succeeded yet."""
    first = op.name("p", 1)
    yield f"[] {op.at(0)} -> {first}:(service'=1) + 1-{first}:(service'=1)&(failed'=true);"
    for j in op.services[1:]:
        p, moved = op.name("p", j), f"(service'={j})"
        yield f"[] {op.at(j - 1)} -> {moved};"
        yield f"[] {op.at(j - 1, True)} -> {p}:{moved}&(failed'=false) + 1-{p}:{moved};"
    yield f"[] {op.at(op.last)} -> {op.succeed};"
    yield f"[] {op.at(op.last, True)} -> {op.fail};"


def probabilistic(op: Operation) -> Iterator[str]:
    yield f"[] {op.at(0)} -> {op.pick()};"
    for j in op.services:
        yield attempt(op, j, j, op.fail)


def probabilistic_with_retry(op: Operation) -> Iterator[str]:
    r = f"r{op.number}"
    yield f"[] {op.at(0)} -> {op.pick()};"
    for j in op.services:
        yield attempt(op, j, j, "(service'=0)&(failed'=true)")
    yield f"[] {op.at(0, True)} -> {r}:(failed'=false) + 1-{r}:{op.fail};"


STRATEGIES: dict[str, Callable[[Operation], Iterator[str]]] = {
    "SEQ": sequential,
    "PAR": parallel,
    "PROB": probabilistic,
    "SEQ_R": sequential_with_retry,
    "PROB_R": probabilistic_with_retry,
}


def fx_parameters(strategy: str, op: Operation) -> list[str]:
    names = [op.name(letter, j) for letter in "ptc" for j in op.services]
    if strategy == "SEQ_R":
        names += [op.name("r", j) for j in op.services]
    if strategy.startswith("PROB"):
        names += [op.name("s", j) for j in op.services[:-1]]
    return names + ([f"r{op.number}"] if strategy == "PROB_R" else [])


def fx_rewards(strategy: str, letter: str, op: Operation) -> Iterator[str]:
    if strategy != "PAR":
        offset = 0 if strategy.startswith("PROB") else 1
        for j in op.services:
            yield f"{op.at(j - offset)} : {op.name(letter, j)};"
    elif letter == "c":
        yield f"{op.at(0)} : {'+'.join(op.name('c', j) for j in op.services)};"
    else:
        # Services are numbered from the fastest, so the first that succeeds ends the wait.
        yield f"{op.at(0)} : {op.name('t', 1)};"
        for j in op.services[1:]:
            yield f"{op.at(j - 1, True)} : {op.name('t', j)}-{op.name('t', j - 1)};"


def fx(strategy: str, services: int) -> Iterator[str]:
    operations = [Operation(number, services) for number in OPERATIONS]
    yield "// A foreign-exchange trading workflow of six operations, after Fang, Calinescu,"
    yield '// Gerasimou and Alhwikem, "Fast parametric model checking with applications to'
    yield '// software performability analysis".'
    yield f"// Written by: scripts/generate.py fx {strategy} {services}"
    yield "dtmc\n\n// How the workflow is used"
    yield " ".join(f"const double {name};" for name in ("x", "y1", "y2", "z1", "z2"))
    yield "\n// For service j of operation i: success pij, time tij, cost cij, and where the"
    yield "// strategy has them, retry rij (or ri) and selection sij"
    for op in operations:
        names = fx_parameters(strategy, op)
        for start in range(0, len(names), 4):
            yield " ".join(f"const double {name};" for name in names[start : start + 4])
    yield "\n// Steps 1 to 6 are the operations\nconst int START = 0;"
    for step, name in enumerate(("TECHNICAL_RESULT", "FUNDAMENTAL_RESULT", "FAILURE", "SUCCESS")):
        yield f"const int {name} = {step + 7};"
    yield f"\nmodule workflow\n  step : [0..10];\n  service : [0..{services}];\n  failed : bool;\n"
    yield FX_CONTROL
    for op in operations:
        yield f"\n  // {op.number}: {OPERATIONS[op.number][0]}"
        yield from (f"  {command}" for command in STRATEGIES[strategy](op))
    yield 'endmodule\n\nlabel "success" = step=SUCCESS;\nlabel "alarm" = step=3;'
    yield 'label "finished" = step=SUCCESS | step=FAILURE;'
    for title, letter in (("time", "t"), ("cost", "c")):
        yield f'\nrewards "{title}"'
        yield from (f"  {item}" for op in operations for item in fx_rewards(strategy, letter, op))
        yield "endrewards"


def com(agents: int) -> Iterator[str]:
    yield f"// {agents} agents act on their own with probability p. Each that did not then joins in"
    yield "// with probability qk, where k have acted so far. After the COM process of Fang et al."
    yield f"// Written by: scripts/generate.py com {agents}"
    yield f"dtmc\n\nconst int N = {agents};\nconst double p;"
    yield from (f"const double q{k};" for k in range(1, agents))
    yield "\nmodule colony\n  asked : [0..N];\n  acted : [0..N];\n  waiting : [0..N];\n"
    yield "  [] asked<N -> p:(asked'=asked+1)&(acted'=acted+1)"
    yield "            + 1-p:(asked'=asked+1)&(waiting'=waiting+1);"
    yield "  [] asked=N & waiting>0 & acted=0 -> (waiting'=0);"
    for k in range(1, agents):
        guard, asked = f"asked=N & waiting>0 & acted={k}", "(waiting'=waiting-1)"
        yield f"  [] {guard} -> q{k}:(acted'=acted+1)&{asked} + 1-q{k}:{asked};"
    yield '  [] asked=N & waiting=0 -> true;\nendmodule\n\nlabel "settled" = asked=N & waiting=0;'
    yield '\nrewards "steps"\n  true : 1;\nendrewards'


def com_properties(agents: int) -> Iterator[str]:
    yield from (f'"acted{k}": P=? [ F "settled" & acted={k} ];' for k in range(agents + 1))
    yield '"steps": R=? [ F "settled" ];'


def feature_choices(feature: int, has_variants: bool) -> Iterator[tuple[str, str, str, str]]:
    """The two-way choices of one feature: its phase, its probability's name, and both outcomes."""
    onward = f"(feature'={feature + 1})&(phase'=OFFER)"
    fault = "(phase'=FAULT)"
    attempt = "(phase'=PICK)" if has_variants else "(phase'=MAIN)"
    yield "OFFER", f"use{feature}", attempt, onward
    if has_variants:
        yield "PICK", f"pick{feature}", "(phase'=MAIN)", "(phase'=OTHER)"
        yield "OTHER", f"other{feature}", onward, fault
    yield "MAIN", f"main{feature}", onward, fault
    yield "FAULT", f"retry{feature}", attempt, "(phase'=REFUND)"
    yield "REFUND", f"again{feature}", "(feature'=1)&(phase'=OFFER)", "(feature'=0)&(phase'=OFFER)"


def pl(features: int, percent: int, seed: int) -> Iterator[str]:
    # Python keeps only random() the same across its versions. No draw depends on the percentage,
    # so a higher one makes parameters of more of the same chain's probabilities.
    draw = random.Random(seed).random
    choices = {i: list(feature_choices(i, draw() < 0.5)) for i in range(1, features + 1)}
    values: dict[str, str] = {}
    for own in choices.values():
        for phase, name, _, _ in own:
            low, high = (90, 99) if phase in ("MAIN", "OTHER") else (20, 80)
            values[name] = f"0.{low + int(draw() * (high - low + 1))}"
    parameters = set(sorted(values, key=lambda _: draw())[: (len(values) * percent + 50) // 100])
    yield f"// A vending machine with {features} optional features, of our own design, after the PL"
    yield '// family of Fang et al., "Fast parametric model checking with applications to software'
    yield '// performability analysis".'
    yield f"// Written by: scripts/generate.py pl {features} --parametric {percent} --seed {seed}"
    yield "dtmc\n\n// Feature i is wanted with probability usei. If it has two variants, the main"
    yield "// one is picked with picki. They work with maini and otheri. A fault is retried with"
    yield "// retryi, or else refunded, and the customer then starts over with againi."
    yield "// After each parameter stands the value that it has where it is a constant."
    for name, value in values.items():
        yield f"const double {name}" + (f"; // {value}" if name in parameters else f" = {value};")
    yield f"\nconst int N = {features};"
    for number, phase in enumerate(("OFFER", "PICK", "MAIN", "OTHER", "FAULT", "REFUND")):
        yield f"const int {phase} = {number};"
    yield "\nmodule machine\n  feature : [0..N+1] init 1;\n  phase : [OFFER..REFUND];"
    for feature, own in choices.items():
        yield ""
        for phase, name, yes, no in own:
            yield f"  [] feature={feature} & phase={phase} -> {name}:{yes} + 1-{name}:{no};"
    yield "\n  [] feature=0 | feature=N+1 -> true;\nendmodule\n"
    yield 'label "success" = feature=N+1;\nlabel "failure" = feature=0;'
    yield 'label "first" = feature=1 & phase!=OFFER;'


PL_PROPERTIES = """\
"success": P=? [ F "success" ];
"without_first": P=? [ !"first" U "success" ];"""


def percentage(text: str) -> int:
    if not text.isdecimal() or int(text) > 100:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 to 100")
    return int(text)


def positive(text: str) -> int:
    if not text.isdigit() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    families = parser.add_subparsers(dest="family", required=True)
    workflow = families.add_parser("fx", help="the foreign-exchange workflow")
    workflow.add_argument("strategy", type=str.upper, choices=list(STRATEGIES))
    workflow.add_argument("services", type=positive, help="services for each operation")
    colony = families.add_parser("com", help="the communication process")
    colony.add_argument("agents", type=positive)
    line = families.add_parser("pl", help="a product line of vending machines")
    line.add_argument("features", type=positive)
    line.add_argument(
        "--parametric",
        type=percentage,
        default=100,
        metavar="PERCENT",
        help="the share of probabilities that are parameters (default: 100)",
    )
    line.add_argument("--seed", type=positive, default=1, help="draws the rest (default: 1)")
    for family in (colony, line):
        family.add_argument(
            "--properties", action="store_true", help="write its properties instead"
        )
    options = parser.parse_args()
    if options.family == "fx":
        print("\n".join(fx(options.strategy, options.services)))
    elif options.family == "pl":
        model = pl(options.features, options.parametric, options.seed)
        print(PL_PROPERTIES if options.properties else "\n".join(model))
    else:
        print("\n".join((com_properties if options.properties else com)(options.agents)))


if __name__ == "__main__":
    main()
