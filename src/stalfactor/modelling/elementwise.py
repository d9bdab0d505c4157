"""The functions of the daily loop, for arrays and for plain floats alike.

numpy spends a microsecond on each operation, however small the array. So a single house runs through the
same equations as floats, which gives the same bits several times sooner. The types are open,
because the equations are written once and annotated for arrays.
"""

import math
from typing import Any

import numpy as np


def larger(first: Any, second: Any) -> Any:
    """The larger of two values."""
    if type(first) is float is type(second):
        return first if first > second else second
    return np.maximum(first, second)


def smaller(first: Any, second: Any) -> Any:
    """The smaller of two values."""
    if type(first) is float is type(second):
        return first if first < second else second
    return np.minimum(first, second)


def root(value: Any) -> Any:
    """The square root."""
    return math.sqrt(value) if type(value) is float else np.sqrt(value)


def exp(value: Any) -> Any:
    """The exponential, always by numpy: that of `math` may differ in the last bit."""
    return float(np.exp(value)) if type(value) is float else np.exp(value)


def anywhere(condition: Any) -> bool:
    """Whether a condition holds for any member."""
    return condition if type(condition) is bool else condition.any()


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """One value where a condition holds, and another where it does not."""
    if type(condition) is bool:
        return then if condition else otherwise
    return np.where(condition, then, otherwise)
