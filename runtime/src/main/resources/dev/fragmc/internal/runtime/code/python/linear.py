"""Solvers of x = b + Px, where the rows of P sum to 1 less their escape."""

import heapq
import importlib
import math
import operator
import random
from typing import Any

Vector = list[float]
Row = list[tuple[int, float]]

UNIT = 2.0**-53  # the most by which an operation rounds
TINY = 1e-300  # more than all underflows in one row can add up to
MAX_FILL = 2e7  # the entries that elimination may store


def largest(x: Vector) -> float:
    """The largest magnitude, or NaN if there is one."""
    return math.nan if any(map(math.isnan, x)) else max(map(abs, x))


def dot(x: Vector, y: Vector) -> float:
    total: float = sum(map(operator.mul, x, y))
    return total


def plus(x: Vector, factor: float, y: Vector) -> Vector:
    return [x[i] + factor * item for i, item in enumerate(y)]


def sweep(rows: list[tuple[int, Row]], x: Vector) -> Vector:
    """Adds to each item in turn its row's product with the items, in place."""
    for i, row in rows:
        total = x[i]
        for j, value in row:
            total += value * x[j]
        x[i] = total
    return x


def transposed(rows: list[Row]) -> list[Row]:
    flipped: list[Row] = [[] for _ in rows]
    for i, row in enumerate(rows):
        for j, value in row:
            flipped[j].append((i, value))
    return flipped


def residual(rows: list[Row], escape: Vector, b: Vector, x: Vector, width: int) -> float:
    """No true residual is larger, whatever the rounding here and in the rows' scaling."""
    bounds = []
    for i, row in enumerate(rows):
        own = x[i]
        total, size = b[i] - escape[i] * own, b[i] + escape[i] * abs(own)
        for j, value in row:
            term = value * (x[j] - own)
            total += term
            size += abs(term)
        bounds.append(abs(total) + (2 * width + 8) * UNIT * size)
    return largest(bounds)


class Iteration:
    """BiCGSTAB between two Gauss-Seidel sweeps (Eisenstat)."""

    def __init__(self, rows: list[Row], patience: int) -> None:
        self.rows = rows
        self.patience = patience
        self.lower = [(i, [e for e in row if e[0] < i]) for i, row in enumerate(rows)]
        self.upper = [(i, [e for e in row if e[0] > i]) for i, row in enumerate(rows)][::-1]

    def swept(self, x: Vector) -> Vector:
        back = sweep(self.upper, x[:])
        ahead = sweep(self.lower, list(map(operator.sub, x, back)))
        return list(map(operator.add, ahead, back))

    def correction(self, r: Vector, share: float) -> Vector:
        """For a residual of size 1, a correction that leaves about the given share of it."""
        x = p = v = [0.0] * len(r)
        draw = random.Random(1).random
        shadow = [draw() for _ in r]
        rho = alpha = omega = 1.0
        r = sweep(self.lower, r)
        goal = share * share * dot(r, r)
        for _ in range(self.patience):
            if not dot(r, r) > goal or rho == 0 or omega == 0:
                break
            previous, rho = rho, dot(shadow, r)
            p = plus(r, rho / previous * (alpha / omega), plus(p, -omega, v))
            v = self.swept(p)
            alpha = rho / (dot(shadow, v) or math.nan)
            if not math.isfinite(alpha):
                break
            x, r = plus(x, alpha, p), plus(r, -alpha, v)
            t = self.swept(r)
            omega = dot(t, r) / (dot(t, t) or math.nan)
            if not math.isfinite(omega):
                break
            x, r = plus(x, omega, r), plus(r, -omega, t)
        return sweep(self.upper, x[:])

    def solve(self, b: Vector, goal: float) -> tuple[Vector, float]:
        """A solution and its residual, once that is below the goal or stops shrinking."""
        x, r, last = [0.0] * len(b), b, math.inf
        for count in range(10):
            left, enough = largest(r), max(goal, 8 * UNIT * largest(x))
            if not enough < left < last / 2:
                break
            last = left if count else math.inf
            share = max(1e-10, enough / left / 100)
            x = plus(x, left, self.correction([item / left for item in r], share))
            r = [b[i] - x[i] + sum([v * x[j] for j, v in row]) for i, row in enumerate(self.rows)]
        return x, largest(r)


def has_scipy() -> bool:
    try:
        importlib.import_module("scipy.sparse.linalg")
    except ImportError:
        return False
    return True


class ScipyIteration(Iteration):
    """Takes its corrections from SciPy. As any others, they count only by their residual."""

    def __init__(self, rows: list[Row], patience: int, factorise: bool) -> None:
        self.rows = rows
        self.patience = patience
        self.numpy = importlib.import_module("numpy")
        self.linalg = importlib.import_module("scipy.sparse.linalg")
        sparse = importlib.import_module("scipy.sparse")
        shape = (len(rows), len(rows))
        places = (
            [i for i, row in enumerate(rows) for _ in row],
            [j for row in rows for j, _ in row],
        )
        steps = sparse.csc_matrix(([v for row in rows for _, v in row], places), shape)
        self.matrix = sparse.identity(len(rows), format="csc") - steps
        triangles = [sparse.tril(self.matrix, format="csc"), sparse.triu(self.matrix, format="csc")]
        self.factors = [
            self.linalg.splu(part, "MMD_AT_PLUS_A" if factorise else "NATURAL", 0.0)
            for part in ([self.matrix] if factorise else triangles)
        ]

    def precondition(self, x: Any) -> Any:
        for factor in self.factors:
            x = factor.solve(x)
        return x

    def correction(self, r: Vector, share: float) -> Vector:
        b = self.numpy.array(r)
        x = self.precondition(b)
        if len(self.factors) > 1:
            sweeps = self.linalg.LinearOperator(self.matrix.shape, self.precondition)
            with self.numpy.errstate(all="ignore"):
                x, _ = self.linalg.bicgstab(self.matrix, b, x, maxiter=self.patience, M=sweeps)
        found: Vector = x.tolist()
        return found


class Factors:
    """Elimination without subtraction (Grassmann, Taksar and Heyman), a row at a time."""

    def __init__(self, order: list[int]) -> None:
        self.order = order
        self.lower: list[Row] = []
        self.upper: list[Row] = []
        self.pivots: Vector = []
        self.stickiest = -1  # the state to which paths return most surely; -1 if memory ran out

    def eliminate(self, rows: list[Row], escapes: Vector) -> bool:
        rank = {state: i for i, state in enumerate(self.order)}
        leaving: Vector = []
        fill, least = 0, math.inf
        for i, state in enumerate(self.order):
            work = {i: 0.0}
            for j, value in rows[state]:
                work[rank[j]] = work.get(rank[j], 0.0) + value
            pending = sorted(j for j in work if j < i)
            escape = escapes[state]
            lower = []
            while pending:
                k = heapq.heappop(pending)
                factor = work.pop(k)
                lower.append((k, factor))
                escape += factor * leaving[k]
                for j, value in self.upper[k]:
                    if j in work:
                        work[j] += factor * value
                    else:
                        work[j] = factor * value
                        if j < i:
                            heapq.heappush(pending, j)
            del work[i]
            pivot = escape + sum(work.values())
            if pivot < least:
                least, self.stickiest = pivot, state
            fill += len(lower) + len(work)
            if fill > MAX_FILL:
                self.stickiest = -1
            if not pivot > TINY or fill > MAX_FILL:
                return False
            leaving.append(escape / pivot)
            self.pivots.append(pivot)
            self.lower.append(lower)
            self.upper.append([(j, value / pivot) for j, value in work.items()])
        return True

    def solve(self, b: Vector) -> Vector:
        x, y = b[:], b[:]
        for i, state in enumerate(self.order):
            y[i] = (b[state] + sum([v * y[j] for j, v in self.lower[i]])) / self.pivots[i]
        for i in reversed(range(len(b))):
            x[self.order[i]] = y[i] = y[i] + sum([v * y[j] for j, v in self.upper[i]])
        return x

    def solve_transposed(self, b: Vector) -> Vector:
        x, y = b[:], [b[state] for state in self.order]
        for i, row in enumerate(self.upper):
            for j, value in row:
                y[j] += value * y[i]
        for i in reversed(range(len(b))):
            visits = x[self.order[i]] = y[i] / self.pivots[i]
            for j, value in self.lower[i]:
                y[j] += value * visits
        return x
