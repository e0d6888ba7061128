"""A system at a point.

It is solved through excursions from a hub, a state that is visited often: they are short even
where the exits are rare, or there are none.
"""

import itertools
import math
import random

from .linear import (
    TINY,
    UNIT,
    Factors,
    Iteration,
    Row,
    ScipyIteration,
    Vector,
    largest,
    residual,
    transposed,
)

EPSILON = 1e-9  # the relative error of a system's result
TRUSTED = 1e-7  # the relative error past which a number counts as lost
VAGUE = 1e-11  # the relative error past which that of a reward is summed apart
ITERATE, SCIPY, ELIMINATE = range(3)


class Graph:
    """A system as it was exported. A target from `size` up is an exit."""

    def __init__(self, data: list[int], at: int) -> None:
        self.size, entries, labels, self.average, self.direct, self.patience = data[at : at + 6]
        lengths = [labels, self.size, entries, entries, data[at + 6], data[at + 7]]
        ends = list(itertools.accumulate([at + 8, *lengths]))
        self.steps, degrees, offsets, names, self.rewards, order = (
            data[ends[i] : ends[i + 1]] for i in range(len(lengths))
        )
        self.order = list(itertools.accumulate(order))
        self.width = max(degrees)
        starts = [0, *itertools.accumulate(degrees)]
        self.edges = [
            [(i + offsets[e], names[e]) for e in range(starts[i], starts[i + 1])]
            for i in range(self.size)
        ]

    def hub(self, weights: Vector, totals: Vector) -> int:
        """A state that a random walk visits often. It only has to be a good guess."""
        draw = random.Random(1).random
        visits = [0] * self.size
        state, length = 0, min(400_000, 2000 + 4 * self.size)
        for step in range(length):
            left, edges, state = draw() * totals[state], self.edges[state], 0
            for target, label in edges:
                left -= weights[label]
                if left < 0:
                    state = target if target < self.size else 0
                    break
            visits[state] += 2 * step > length
        return visits.index(max(visits))


class Term:
    """A part of a result whose payoffs have one sign.

    It is the chance of an exit or, if `other`, of the others; for the exit -1, the gains or, if
    `other`, the losses; for -2, the doubt in them.
    """

    def __init__(self, way_out: int, other: bool) -> None:
        self.way_out = way_out
        self.other = other
        self.earned: Vector = []
        self.at_hub = self.value = self.error = 0.0
        self.sound = True

    def pays(self, reached: int) -> bool:
        return self.way_out >= 0 and reached >= 0 and (reached == self.way_out) != self.other


class Attempt:
    """One method with one hub, or with none if that is -1."""

    def __init__(
        self, graph: Graph, weights: Vector, doubts: Vector, totals: Vector, hub: int, way: int
    ) -> None:
        self.doubts = doubts  # the absolute error of each label that has no small relative one
        self.graph, self.weights, self.totals, self.hub, self.way = graph, weights, totals, hub, way
        self.away = not graph.average and hub != 0  # whether what is earned before the hub counts
        self.rows = [
            [(j, weights[label] / totals[i]) for j, label in edges if hub != j < graph.size]
            for i, edges in enumerate(graph.edges)
        ]
        self.factors = Factors(graph.order)
        self.iteration = Iteration([], 0)
        self.escape: Vector = []
        self.reach: Vector = []  # no less than the steps until the hub or an exit
        self.ending: Vector = []  # the chance of an exit before the hub, or else the time to it
        self.visits: Vector = []
        self.ending_error = self.chance = self.chance_error = self.visits_residual = 0.0

    def iteration_on(self, rows: list[Row]) -> Iteration:
        if self.way == SCIPY:
            return ScipyIteration(rows, self.graph.patience, bool(self.graph.direct))
        return Iteration(rows, self.graph.patience)

    def solve(self, b: Vector, goal: float = 0.0) -> tuple[Vector, float]:
        """The solution for payoffs that are not negative, and the error for each unit of reach."""
        if not any(b):
            return b, 0.0
        if self.way == ELIMINATE:
            x, slack = self.factors.solve(b), 0.0
        else:
            x, _ = self.iteration.solve(b, goal)
            slack = residual(self.rows, self.escape, b, x, self.graph.width)
        return x, slack + TINY * (1 + largest(x))

    def prepare(self) -> bool:
        """Solves for all that the results share, if that can be done."""
        size, hub = self.graph.size, self.hub
        leak, into = [0.0] * size, [0.0] * size
        for i, edges in enumerate(self.graph.edges):
            for j, label in edges:
                if j >= size or j == hub:
                    (into if j == hub else leak)[i] += self.weights[label] / self.totals[i]
            self.escape.append(leak[i] + into[i] if edges else 1.0)
        if self.way != ELIMINATE:
            try:
                self.iteration = self.iteration_on(self.rows)
            except RuntimeError:  # SciPy finds the matrix singular
                return False
        elif not self.factors.eliminate(self.rows, self.escape):
            return False
        steps, slack = self.solve([1.0] * size, 0.1)
        if not slack < 0.45:
            return False
        self.reach = [item * 1.001 / (1 - slack) for item in steps]
        if hub < 0:
            return True
        self.ending, slack = self.solve(
            [1 / total for total in self.totals] if self.graph.average else leak
        )
        self.ending_error = slack * self.reach[hub]
        if not self.ending_error < EPSILON * self.ending[hub]:
            return False
        chances, slack = self.solve(into) if self.away else ([1.0], 0.0)
        self.chance, self.chance_error = chances[0], slack * self.reach[0]
        return True

    def count_visits(self) -> None:
        """The adjoint: how often paths visit each state."""
        seeds = [0.0] * self.graph.size
        seeds[0] = float(self.away)
        if self.hub >= 0:
            seeds[self.hub] = self.chance / self.ending[self.hub]
        if self.way == ELIMINATE:
            self.visits = self.factors.solve_transposed(seeds)
        else:
            flipped = self.iteration_on(transposed(self.rows))
            self.visits, self.visits_residual = flipped.solve(seeds, 0.0)

    def earn(self, way_out: int, other: bool) -> Term:
        term, size, hub = Term(way_out, other), self.graph.size, self.hub
        if way_out == -2:
            b = [self.doubts[k] for k in self.graph.rewards]
        elif way_out == -1:
            b = [max(0.0, (-1 if other else 1) * self.weights[k]) for k in self.graph.rewards]
        else:
            b = [
                sum([self.weights[k] for j, k in edges if j >= size and term.pays(j - size)], 0.0)
                for edges in self.graph.edges
            ]
        term.earned, slack = self.solve([b[i] / total for i, total in enumerate(self.totals)])
        hub_error = 0.0
        if hub >= 0:
            term.at_hub = term.earned[hub] / self.ending[hub]
            hub_error = slack * self.reach[hub] + abs(term.at_hub) * self.ending_error
            hub_error /= self.ending[hub] - self.ending_error
        term.value = self.away * term.earned[0] + self.chance * term.at_hub
        term.error = self.away * slack * self.reach[0] + abs(self.chance) * hub_error
        term.error += self.chance_error * (abs(term.at_hub) + hub_error)
        term.sound = not any(b) or (
            term.error <= EPSILON * term.value and TINY < term.value < math.inf
        )
        return term

    def differentiate(self, term: Term, sign: int, slopes: Vector) -> bool:
        """Adds the term's derivative by each label; False if rounding may have swamped it."""
        size, lost = self.graph.size, 0.0
        missed = [item * term.at_hub for item in self.ending] or [0.0] * size
        above = [item - missed[i] for i, item in enumerate(term.earned)]
        scale = [abs(item) + abs(missed[i]) for i, item in enumerate(term.earned)]
        if self.hub >= 0:
            above[self.hub] = scale[self.hub] = 0.0
        for i, edges in enumerate(self.graph.edges):
            time = self.visits[i] / self.totals[i]
            for j, label in edges:
                if j < size:
                    there, spread = above[j], scale[j]
                else:
                    pays = term.pays(j - size)
                    there, spread = pays - term.at_hub, pays + term.at_hub
                slopes[label] += sign * time * (there - above[i])
                lost += UNIT * abs(time) * self.weights[label] * (scale[i] + spread)
            if term.way_out < 0 and not term.other:
                slopes[self.graph.rewards[i]] += time
            lost += self.visits_residual * scale[i]
        converged = self.visits_residual <= EPSILON * largest(self.visits)
        return term.sound and converged and lost <= TRUSTED * term.value
