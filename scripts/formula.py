"""Evaluates a formula that a model checker printed, exactly and without recursion."""

import operator
import re
from collections.abc import Callable
from fractions import Fraction

TOKEN = re.compile(r"[A-Za-z_]\w*|[\d.]+(?:[eE][-+]?\d+)?|\S")
BINDING = {"(": 0, "+": 1, "-": 1, "*": 2, "/": 2, "~": 3, "^": 4}
BINARY: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": lambda base, exponent: base ** int(exponent),
}


def evaluate(text: str, point: dict[str, Fraction]) -> tuple[Fraction, int]:
    """The value, and the number of binary operators that have a parameter beneath them."""
    stack: list[tuple[Fraction, bool]] = []
    waiting = ["("]
    count = 0
    after_operand = False
    for token in [*TOKEN.findall(text), ")"]:
        if token == "(" or (token == "-" and not after_operand):
            waiting.append("(" if token == "(" else "~")
        elif token in BINARY or token == ")":
            while BINDING[waiting[-1]] >= BINDING.get(token, 1):
                symbol = waiting.pop()
                right, parametric = stack.pop()
                if symbol == "~":
                    stack.append((-right, parametric))
                    continue
                left, left_parametric = stack.pop()
                count += parametric or left_parametric
                stack.append((BINARY[symbol](left, right), parametric or left_parametric))
            if token == ")":
                waiting.pop()
            else:
                waiting.append(token)
        else:
            stack.append((point[token], True) if token in point else (Fraction(token), False))
        after_operand = token not in BINDING
    return stack[0][0], count
