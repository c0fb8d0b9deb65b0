"""Minibrots, where the reference wraps at a period and pixels step from dip to dip."""
import json
import os

import numpy as np
import pytest

from render.compare import assert_colors, assert_counts
from render.device import Device
from support.marks import slow_after_first
from support.program import ROOT, on_one_core, run, write_scene

MANDELBROT = json.loads((ROOT / "tests" / "render" / "deep" / "minibrot-p145.json").read_text())
MANDELBROT = {"center": MANDELBROT["center"], "zoom": MANDELBROT["zoom"], "iterations": 4000}
AXIS_NUCLEUS = "-1.8312345678901234567890123456802238456046285188593866782214451772727522134"
SHIP_ON_AXIS = {"formula": "fold(z)^2 + c", "center": [AXIS_NUCLEUS, 0], "zoom": "1.2e59",
                "iterations": 3000, "rotation": 10}
PLACES = {
    "cubic": {"formula": "z^3 + c", "zoom": "3.5e25", "iterations": 5000,
              "center": ["0.42996316939797981014111726770770244656",
                         "0.57480324410164952377481572713976644882"]},
    "skewed ship": {"formula": "fold(z)^2 + c", "zoom": "3.4e24", "iterations": 1500,
                    "rotation": -23.82297, "stretch": 1.78526, "stretch_angle": 59.85198,
                    "center": ["-1.94004710951473809755295258985511292606",
                               "-0.00204261560152312315785701811127024338"]},
    "list": {"formula": ["z^2 + c", "fold(z)^2 + c"], "zoom": "7e25", "iterations": 12000,
             "rotation": 52.0097138, "stretch": 828.82247, "stretch_angle": 40.1876551,
             "center": ["0.49426325141440661325495524118005091370308",
                        "-0.95169301764647972081054569832199202946861"]},
    "three critical points": {"formula": "z^4 - 0.6*z^2 + c", "zoom": "1.6e25", "iterations": 6000,
                              "center": ["0.1534587904693334608317671305924314578",
                                         "0.641613259666982231323988299036056693303"]},
    "ship on the axis": SHIP_ON_AXIS,
    "ship beside the axis": {**SHIP_ON_AXIS, "center": [AXIS_NUCLEUS, "-1.1e-59"]},
    "on the way in": {**MANDELBROT, "zoom": "1e49"},
    "nucleus off centre": {**MANDELBROT, "center": [MANDELBROT["center"][0] + " + 2e-53",
                                                    MANDELBROT["center"][1]]},
}


@pytest.mark.parametrize("name", slow_after_first(PLACES))
def test_counts_near_a_minibrot(device, name):
    assert_counts(device.counts(PLACES[name]), PLACES[name], 40, share=1, least_steady=0.3,
                  steady_within=5)


def test_distances_near_a_minibrot(device):
    scene = {**MANDELBROT, "density": 0.0005, "outline": 0.1, "glow": 0.02}
    assert_colors(device.rgb(scene), scene, 30, share=0.95, least_steady=0.2)


def test_a_picture_is_the_same_whatever_the_reference_has_served(device):
    """These need it to one period, to a limit short of that, and far beyond."""
    views = [MANDELBROT, {**MANDELBROT, "zoom": "1e49"}, {**MANDELBROT, "iterations": 140},
             {**MANDELBROT, "zoom": "1e55", "iterations": 40000}]
    with Device() as fresh:
        forward = [fresh.counts(view) for view in views]
    backward = [device.counts(view) for view in reversed(views)][::-1]
    assert len(np.unique(forward[0])) > 1000
    for first, second in zip(forward, backward):
        assert np.array_equal(first, second)


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs to choose the processors")
def test_threads_do_not_change_a_reference_of_long_numbers(tmp_path):
    scene = write_scene(tmp_path, {"center": [0, 1], "zoom": "1e1200", "iterations": 5000,
                                   "width": 16, "height": 16})
    run("preview", scene, "-o", tmp_path / "all.npy")
    run("preview", scene, "-o", tmp_path / "one.npy", preexec_fn=on_one_core)
    counts = np.load(tmp_path / "all.npy")
    assert len(np.unique(counts)) > 100
    assert np.array_equal(counts, np.load(tmp_path / "one.npy"))


@pytest.mark.slow
@pytest.mark.parametrize("c, warns", [("0.25 + 2e-10", True), ("0.2", False)],
                         ids=["still on its way", "settled"])
def test_a_reference_that_is_cut_short_gets_a_warning(tmp_path, c, warns):
    """Past the cusp an orbit takes pi / sqrt(2e-10) steps. The last term changes nothing there, but
    its critical points leave each orbit less room than that."""
    scene = {"formula": "z^2 + c + 1e-40*z^10", "center": c, "zoom": "1e16", "width": 2,
             "height": 2, "iterations": 250000}
    said = run("preview", write_scene(tmp_path, scene), "-o", tmp_path / "a.npy").stderr
    assert ("reference orbit is cut" in said) == warns
