"""Looks under perturbation, where BLA steps stand in for most of an orbit."""
import json

import pytest

from render.compare import assert_colors
from render.look_reference import LookReference
from support.program import ROOT

STILLS = sorted((ROOT / "tests" / "render" / "deep-looks").glob("*.json"))
RING = [[0, 0, 0.2], [1, 0.8, 0], [0.1, 0.7, 1]]


@pytest.mark.slow
@pytest.mark.parametrize("path", STILLS, ids=lambda path: path.stem)
def test_probes_hold_without_doubles(no_doubles, path):
    """Each row of `_colours` is a pixel's x and y, and its colour from plain MPFR iteration."""
    scene = json.loads(path.read_text())
    levels = no_doubles.rgb(scene, 8) * 255
    for x, y, *color in scene["_colours"]:
        assert levels[y, x] == pytest.approx(color, abs=8)


@pytest.mark.parametrize("look", [
    {"memory": 500, "average": "cos(arg(z) - arg(previous))", "coloring": "9*average",
     "layers": [{"coloring": "20*trap_distance + re(trap_z)", "opacity": 0.5}]},
    {"memory": 500, "average": "sin(n) + sin(arg(z - c))", "coloring": "3*average"},
    {"iterations": 32, "inside": "coloring", "average": "smooth",
     "coloring": "sin(abs(z)/(9 + abs(z))) + 2*average"},
], ids=range(3))
def test_skipped_steps_count_in_full(no_doubles, look):
    """Long doubles still resolve this depth."""
    scene = {"center": [0, 1], "zoom": 1e11, "iterations": 80, "palette": RING, **look}
    assert_colors(no_doubles.rgb(scene), scene, reference=LookReference)
