"""Seeded random formulas, far past the reach of doubles, against plain iteration in MPFR."""
import random
from decimal import Decimal, localcontext

import numpy as np
import pytest

from render.compare import assert_counts
from render.device import SIZE
from support.marks import slow_after_first

FUNCTIONS = "sin cos tan sinh cosh tanh exp log sqrt".split()


def number(dice, size=1):
    return f"({dice.uniform(-size, size):.2f} + {dice.uniform(0.2 * size, size):.2f}i)"


def polynomial(dice):
    base = dice.choice(["z", "z", "conj(z)", "fold(z)", "(re(z) + i*abs(im(z)))"])
    return dice.choice([f"{base}^{dice.choice([2, 3])} + c", "fold(z^2) + c",
                        f"z^3 + {number(dice, 0.6)}*z + c"])


def function(dice):
    term = f"{dice.choice(FUNCTIONS)}({number(dice)}*z + {number(dice)})"
    return {"formula": f"z^2 + c + 0.2*{term}", "bailout": 6}


def rational(dice):
    return {"formula": dice.choice([
        f"z^{dice.choice([2, 3])} + c + {number(dice, 0.1)}/(z + {number(dice)})",
        f"(z^4 + {number(dice, 0.3)})/(z^2 + {number(dice)}) + c"])}


def power(dice):
    return {"formula": f"{dice.choice(['z', 'conj(z)'])}^{dice.uniform(1.8, 4):.2f} + c"}


def newton(dice):
    step = f"newton(z^{dice.choice([3, 4])} + {number(dice)}*z - 1)"
    return dice.choice([{"formula": step}, {"formula": f"{step} + c", "z0": 1, "converge": True}])


def hybrid(dice):
    entries = [polynomial(dice) for _ in range(dice.choice([2, 3]))]
    return {"formula": entries + dice.choice([[], [rational(dice)["formula"]]])}


def memory(dice):
    step = f"{polynomial(dice)} + {number(dice, 0.3)}"
    return dice.choice([
        {"formula": f"{step}*previous"},
        {"formula": f"q = {step}*w; w = {number(dice, 0.4)}*w + z; q", "z0": "w = c; 0"}])


def until(dice):
    return {"formula": polynomial(dice), "until": f"abs(re({number(dice)}*z - previous)) > 20"}


KINDS = [function, rational, power, newton, hybrid, memory, until]


def dive(device, scene, dice, depth):
    """Follows pixels where the count bends sharply. The program only chooses the place."""
    center, zoom, limit = [Decimal("0.013"), Decimal("0.021")], Decimal(1), 60
    with localcontext(prec=depth + 10):
        while True:
            place = {**scene, "center": [str(part) for part in center], "zoom": str(zoom),
                     "iterations": limit}
            if zoom.log10() >= depth:
                return place
            counts = device.counts(place)
            escaped = np.sort(counts[np.isfinite(counts)])
            steps = np.nan_to_num(counts, posinf=limit)
            bend = abs(np.diff(steps, 2, 0))[:, 1:-1] + abs(np.diff(steps, 2, 1))[1:-1]
            rough = np.argsort(-np.where(np.isfinite(counts[1:-1, 1:-1]), bend, 0), None)[:40]
            y, x = np.unravel_index(dice.choice(rough), bend.shape)
            offset = 2 * int(x) + 3 - SIZE["width"], SIZE["height"] - 2 * int(y) - 3
            center = [part + 2 * by / zoom / SIZE["height"] for part, by in zip(center, offset)]
            zoom, limit = zoom * 8, int(np.quantile(escaped, 0.3)) + 60


@pytest.mark.parametrize("kind", slow_after_first(KINDS))
def test_random_formulas_at_depth(no_doubles, kind):
    dice = random.Random(KINDS.index(kind))
    scene = kind(dice)
    if "newton" not in str(scene) and dice.random() < 0.3:
        scene["c"] = number(dice, 0.6)
    place = dive(no_doubles, scene, dice, dice.choice([16, 20]))
    assert_counts(no_doubles.counts(place), place, 60, share=0.95, least_steady=0.15)
