"""A parametric model checker: Markov chains as closed-form equations.

>>> result = fragmc.check("retry.pm", 'P=? [ F "done" ]')
>>> result[0](p=0.9, r=0.5)
0.9473684210526315
"""

from ._answer import Answer
from ._errors import (
    FragmcError,
    FragmcWarning,
    InputError,
    JavaError,
    LimitError,
    SolverError,
    UndefinedError,
    UnsupportedError,
)
from ._findings import (
    Box,
    Coverage,
    Front,
    Interval,
    Observed,
    Optimum,
    Search,
    Step,
    Verdict,
)
from ._result import Partition, Result, check, fragments, load

__all__ = [
    "Answer",
    "Box",
    "Coverage",
    "FragmcError",
    "FragmcWarning",
    "Front",
    "InputError",
    "Interval",
    "JavaError",
    "LimitError",
    "Observed",
    "Optimum",
    "Partition",
    "Result",
    "Search",
    "SolverError",
    "Step",
    "UndefinedError",
    "UnsupportedError",
    "Verdict",
    "check",
    "fragments",
    "load",
]
