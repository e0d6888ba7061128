"""Reads the equations of the result format into SymPy."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ._errors import LimitError

try:
    import sympy
except ImportError as error:
    raise ImportError("to_sympy needs SymPy; run `pip install sympy`") from error

_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\^-?\d+|[-+*/()]|[^-+*/()^\s]+")

# SymPy prints and differentiates an expression as a tree, in which nothing is shared.
_MAX_TOKENS = 100_000


def _read(tokens: Iterator[str], names: Mapping[str, Any]) -> Any:
    """A sum, up to its closing bracket. No name is given to SymPy's parser, for which E is 2.7."""
    terms: list[list[Any]] = [[]]
    previous = "("
    for token in tokens:
        factors = terms[-1]
        if token == ")":
            break
        if token in "+-":
            if previous not in "(+-*/":
                terms.append(factors := [])
            if token == "-":
                factors.append(-1)
            if previous == "/":
                continue
        elif token[0] == "^":
            factors[-1] **= int(token[1:])
        elif token not in "*/":
            if token == "(":
                value = _read(tokens, names)
            elif token[0] in ".0123456789":
                value = sympy.Rational(token)
            else:
                value = names[token] if token in names else sympy.Symbol(token)
            factors.append(1 / value if previous == "/" else value)
        previous = ")" if token == "(" else token
    return sympy.Add(*(sympy.Mul(*factors) for factors in terms))


def to_sympy(equations: Mapping[str, str], comparison: Sequence[str] | None, shared: bool) -> Any:
    """The last of the equations, over the earlier ones if they stay `shared`."""
    tokens = {name: _TOKEN.findall(expression) for name, expression in equations.items()}
    if not shared:
        sizes: dict[str, int] = {}
        for name, own in tokens.items():
            sizes[name] = min(_MAX_TOKENS + 1, sum(sizes.get(token, 1) for token in own))
        if max(sizes.values()) > _MAX_TOKENS:
            raise LimitError(
                f"as one expression this has over {_MAX_TOKENS:,} symbols, as SymPy repeats every "
                "shared equation; use to_sympy(shared=True)"
            )
    read: dict[str, Any] = {}
    for name, own in tokens.items():
        read[name] = _read(iter(own), {} if shared else read)
    formula = read.popitem()[1]
    if comparison is not None:
        relation, threshold = comparison
        formula = sympy.Rel(formula, sympy.Rational(threshold), {"=": "=="}.get(relation, relation))
    if shared:
        return [(sympy.Symbol(name), value) for name, value in read.items()], formula
    return formula


def constant(text: str) -> Any:
    """A `constant_value`."""
    words = {"true": sympy.true, "false": sympy.false, "Infinity": sympy.oo, "-Infinity": -sympy.oo}
    return words[text] if text in words else sympy.Float(text)
