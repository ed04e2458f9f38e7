"""Checks of option values. Each returns the value as a plain Python type, or says what would work."""

import math
import sys
from collections.abc import Collection
from numbers import Integral, Real

from chemclust._base.errors import ChemclustError, option


def integer(name: str, value: object, least: int = 1, most: int | None = None) -> int:
    """A whole number from ``least`` to ``most``."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        whole = int(value)
        if least <= whole <= (sys.maxsize if most is None else most):
            return whole
    wanted = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise ChemclustError(f"{option(name)} must be a whole number {wanted}, got {value!r}")


def number(name: str, value: object, low: float, high: float = math.inf, ends: str = "[)") -> float:
    """A number between ``low`` and ``high``; ``ends`` marks the included ends, as in ``"(]"``."""
    if isinstance(value, Real) and not isinstance(value, bool):
        # A float32 means the decimal that it prints as: 0.3, not 0.30000001192.
        real = float(str(value)) if type(value).__name__ == "float32" else float(value)
        above = real >= low if ends[0] == "[" else real > low
        below = real <= high if ends[1] == "]" else real < high
        if above and below:
            return real
    if high == math.inf:
        wanted = f"{'of at least' if ends[0] == '[' else 'above'} {low:g}"
    else:
        wanted = f"in {ends[0]}{low:g}, {high:g}{ends[1]}"
    raise ChemclustError(f"{option(name)} must be a number {wanted}, got {value!r}")


def choice(name: str, value: object, choices: Collection[str]) -> str:
    """One of a few words."""
    if isinstance(value, str) and value in choices:
        return value
    raise ChemclustError(f"{option(name)} must be one of {', '.join(choices)}; got {value!r}")


def flag(name: str, value: object) -> bool:
    """True or False, NumPy's included."""
    if type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    raise ChemclustError(f"{option(name)} must be True or False, got {value!r}")
