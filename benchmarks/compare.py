"""`refts.compare` against SymPy's `simplify`, on distinct pairs of an answer and a key.

Each pair is timed once, so that no cache helps either side. refts starts from the text, and SymPy
from expressions that are already built.
"""

import random
import statistics
import time
from collections.abc import Callable, Iterator

import sympy

import refts
from refts.symbolic.display import to_tree
from refts.symbolic.symbols import symbol

TARGET = 10
phi, theta, sigma, h, w, omega = map(symbol, ("phi", "theta", "sigma", "h", "w", "omega"))


def keys(dice: random.Random) -> Iterator[sympy.Expr]:
    """Yield formulas of the courses, with coefficients that differ from one call to the next."""
    a, b = (sympy.Rational(dice.randint(1, 98), 99 + dice.randint(0, 50)) for _ in range(2))
    yield sigma**2 * (1 + 2 * a * phi + a**2) / (1 - phi**2)
    yield (phi + a) * (1 + phi * a) / (1 + 2 * phi * a + a**2) * phi ** (h - 1)
    yield sigma**2 * (1 + theta**2 + b) * theta / (1 + theta**2)
    yield (a ** (h + 1) * (1 - b**2) - b ** (h + 1) * (1 - a**2)) / (1 + a * b)
    yield sigma**2 * (1 + a**2 + 2 * a * sympy.cos(omega)) / (2 * sympy.pi * (1 + phi**2))
    yield (1 - w) * (1 + 4 * w + 5 * w**2 + 2 * b * (1 - w) * (1 + 3 * w)) / (1 + w) ** 3
    yield sigma**2 * (1 - (a * phi) ** (2 * h)) / (1 - (a * phi) ** 2)
    yield (a + sympy.sqrt(a**2 + 4 * b)) / (2 * b)


def seconds(call: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    call(*arguments)
    return time.process_time() - start


def main() -> None:
    dice = random.Random(0)
    ours, theirs = [], []
    for _ in range(15):
        for key in keys(dice):
            is_right = dice.random() < 0.6
            answer = dice.choice([sympy.expand, sympy.cancel])(key)
            answer = answer if is_right else answer * (1 + phi / dice.randint(2, 999))
            texts = str(to_tree(answer)), str(to_tree(key))
            if answer == key:
                continue
            ours.append(seconds(refts.compare, *texts))
            theirs.append(seconds(sympy.simplify, answer - key))
            assert refts.compare(*texts).status == ("right" if is_right else "wrong"), texts
    fast, slow = statistics.median(ours), statistics.median(theirs)
    print(
        f"{len(ours)} pairs: compare {1000 * fast:.2f} ms, simplify {1000 * slow:.1f} ms (medians)"
    )
    print(
        f"ratio {slow / fast:.1f}, target {TARGET}: {'met' if slow >= TARGET * fast else 'MISSED'}"
    )


if __name__ == "__main__":
    main()
