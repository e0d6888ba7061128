"""The steps of a property. Each is three numbers: what it does, and two operands."""

import functools
import importlib
import math
from typing import Any

from .linear import TINY, UNIT, Vector, has_scipy
from .system import ELIMINATE, ITERATE, SCIPY, TRUSTED, VAGUE, Attempt, Graph, Term

ADD, SUBTRACT, MULTIPLY, DIVIDE, PARAMETER, CONSTANT = range(6)
PROBABILITY, RATE, REWARD, SUM, SYSTEM, RESULT = range(6, 12)
NOTHING, VALUES, EVERYTHING = range(3)
SCIPY_STATES = 2000  # a smaller system is solved before SciPy has loaded


class Tape:
    """A property, which is unpacked at its first use."""

    def __init__(self, text: str, parameters: tuple[int, ...]) -> None:
        self.text = text
        self.parameters = parameters  # the index of each argument among all parameters

    @functools.cached_property
    def data(self) -> list[int]:
        """The text holds numbers in base 26, each with a small letter last. Odd is negative."""
        data, number = [], 0
        for letter in self.text.encode():
            number = 26 * number + (letter - 1) % 32
            if letter >= ord("a"):
                data.append((number >> 1) ^ -(number & 1))
                number = 0
        return data

    @functools.cached_property
    def code(self) -> list[list[int]]:
        return [self.data[at : at + 3] for at in range(self.data[2], len(self.data), 3)]

    @functools.cached_property
    def graphs(self) -> dict[int, Graph]:
        return {k: Graph(self.data, at) for k, (op, at, _) in enumerate(self.code) if op == SYSTEM}

    def at_point(self, gradient: bool, point: Any) -> Vector:
        run = Run(self, gradient)
        value = run.forwards({index: float(point[i]) for i, index in enumerate(self.parameters)})
        if not gradient:
            return [value]
        slopes = {} if math.isnan(value) else run.backwards()
        found = [slopes.get(index, math.nan) for index in self.parameters]
        return [value, *(slope if math.isfinite(slope) else math.nan for slope in found)]

    def evaluate(self, gradient: bool, arguments: tuple[Any, ...]) -> list[Any]:
        """The value and, if asked for, the derivative by each argument: numbers or arrays."""
        if not any(getattr(argument, "shape", ()) for argument in arguments):
            return self.at_point(gradient, arguments)
        numpy = importlib.import_module("numpy")
        arrays = numpy.broadcast_arrays(*arguments)
        found = numpy.empty((1 + gradient * len(arguments), *arrays[0].shape))
        for place in numpy.ndindex(arrays[0].shape):
            found[(..., *place)] = self.at_point(gradient, [array[place] for array in arrays])
        return list(found)


class Run:
    """A tape at one point."""

    def __init__(self, tape: Tape, gradient: bool) -> None:
        self.tape = tape
        self.gradient = gradient
        self.value = [0.0] * len(tape.code)
        self.noise = [0.0] * len(tape.code)  # an estimate of the error, which shows cancellation
        self.slopes: dict[int, Vector] = {}  # of each result by its system's labels

    def forwards(self, point: dict[int, float]) -> float:
        if not all(self.take(step, point) for step in range(len(self.value))):
            return math.nan
        last = self.tape.data[1]
        return self.value[last] if self.noise[last] <= TRUSTED * abs(self.value[last]) else math.nan

    def take(self, step: int, point: dict[int, float]) -> bool:
        """False if the point is not valid, or a system has no solution in doubles."""
        op, a, b = self.tape.code[step]
        if op <= DIVIDE:
            self.operate(step, op, step - a, step - b)
        elif op == PARAMETER:
            self.value[step] = point[a]
        elif op == CONSTANT:
            high, low, exponent, blur = self.tape.data[a : a + 4]
            self.value[step] = math.ldexp(high * 2**26 + low, exponent)
            self.noise[step] = abs(self.value[step]) * 2.0**blur if blur else 0.0
        elif op in (PROBABILITY, RATE):
            most = math.inf if op == RATE else 1 + 1e-12
            return self.noise[step - a] < self.value[step - a] <= most
        elif op == REWARD:
            return self.value[step - a] >= 0
        elif op == SUM:
            return abs(self.value[step - a] - 1) <= 1e-12
        elif op == SYSTEM:
            return self.solve(self.tape.graphs[step], range(step + 1, step + 1 + b))
        return math.isfinite(self.value[step])

    def operate(self, step: int, op: int, i: int, j: int) -> None:
        a, b, da, db = self.value[i], self.value[j], self.noise[i], self.noise[j]
        if op <= SUBTRACT:
            result, error = a + b if op == ADD else a - b, da + db
        elif op == MULTIPLY:
            result, error = a * b, max(da * abs(b), db * abs(a), da * db)
        else:
            result = a / (b or math.nan)
            error = max(da, db * abs(result)) / abs(b or math.nan)
        if op > SUBTRACT and abs(result) < TINY and (a or da) and (b or db):
            error += 5e-324
        self.value[step], self.noise[step] = result, max(error, UNIT * abs(result))

    def solve(self, graph: Graph, results: range) -> bool:
        """Tries iteration without a hub and with one, then elimination with ever better hubs."""
        weights = [self.value[k] for k in graph.steps]
        totals = [sum([weights[k] for _, k in edges]) if edges else 1.0 for edges in graph.edges]
        errors = [(self.noise[k], abs(self.value[k])) for k in graph.steps]
        doubts = [0.0 if error <= VAGUE * size else error for error, size in errors]
        if not (
            all(TRUSTED * weights[k] > doubts[k] for edges in graph.edges for _, k in edges)
            and all(map(math.isfinite, totals))
        ):
            return False
        blur = max((error / size for error, size in errors if error < TRUSTED * size), default=0.0)
        blur += (16 + math.sqrt(graph.size)) * UNIT
        quick = SCIPY if graph.size >= SCIPY_STATES and has_scipy() else ITERATE
        ways = [] if graph.direct and quick == ITERATE else [quick] * (1 if graph.average else 2)
        best, hub = NOTHING, -1
        for count, way in enumerate(ways + [ELIMINATE] * (3 if graph.order else 0)):
            if hub < 0 and (count > 0 or graph.average or way == ELIMINATE):
                hub = graph.hub(weights, totals)
            attempt = Attempt(graph, weights, doubts, totals, hub, way)
            if attempt.prepare():
                best = max(best, self.fill(attempt, results, blur))
            if way == ELIMINATE:
                hub = attempt.factors.stickiest
            if best == EVERYTHING or (way == ELIMINATE and hub < 0):
                break
        if best == VALUES:
            self.slopes.update((k, [math.nan] * len(weights)) for k in results)
        return best != NOTHING

    def fill(self, attempt: Attempt, results: range, blur: float) -> int:
        status = EVERYTHING
        if self.gradient:
            attempt.count_visits()
        for k in results:
            _, way_out, other = self.tape.code[k]
            first = attempt.earn(way_out, bool(other))
            second = attempt.earn(way_out, True) if way_out < 0 else Term(way_out, True)
            if not (first.sound and second.sound):
                return NOTHING
            self.value[k] = first.value - second.value
            self.noise[k] = first.error + second.error + (first.value + second.value) * blur
            if way_out < 0 and any(attempt.doubts):
                doubt = attempt.earn(-2, False)
                self.noise[k] += abs(doubt.value) + doubt.error
            if not self.gradient:
                continue
            slopes = self.slopes[k] = [0.0] * len(attempt.weights)
            if way_out < 0:
                terms = [(first, 1), (second, -1)]
            elif first.value > 0.999:  # the other exits have the digits that matter
                terms = [(attempt.earn(way_out, not other), -1)]
            else:
                terms = [(first, 1)]
            if not all(attempt.differentiate(term, sign, slopes) for term, sign in terms):
                status = VALUES
        return status

    def backwards(self) -> dict[int, float]:
        value, adjoint = self.value, [0.0] * len(self.value)
        found = dict.fromkeys(self.tape.parameters, 0.0)
        adjoint[self.tape.data[1]] = 1.0
        for step in reversed(range(len(value))):
            (op, a, b), own = self.tape.code[step], adjoint[step]
            if op == SYSTEM:
                for k in range(step + 1, step + 1 + b):
                    for label, at in enumerate(self.tape.graphs[step].steps if adjoint[k] else []):
                        adjoint[at] += adjoint[k] * self.slopes[k][label]
            elif op == PARAMETER:
                found[a] += own
            elif op <= SUBTRACT:
                adjoint[step - a] += own
                adjoint[step - b] += own if op == ADD else -own
            elif op == MULTIPLY:
                adjoint[step - a] += own * value[step - b]
                adjoint[step - b] += own * value[step - a]
            elif op == DIVIDE:
                adjoint[step - a] += own / value[step - b]
                adjoint[step - b] -= own / value[step - b] * value[step]
        return found
