"""Layers, images, averages and relief, wherever a colouring works."""
import json
from pathlib import Path

import numpy as np
import pytest

from render.compare import LEVEL, assert_colors, assert_matches_stored, assert_resamples_well
from render.look_reference import LookReference

LOOKS = Path(__file__).parent / "looks"
TILE = str(LOOKS / "images" / "tile.png")
RING = [[0, 0, 0.2], [1, 0.8, 0], [0.1, 0.7, 1]]
LIT = {"relief": 1, "bailout": 1000, "palette": RING,
       "layers": [{"coloring": "average", "blend": "overlay"},
                  {"palette": [[0, 0, 0]], "opacity": "re(screen) + im(screen)", "over": True}]}


@pytest.mark.parametrize("path", sorted(LOOKS.glob("*.json")), ids=lambda path: path.stem)
def test_looks_match_their_pictures(device, path):
    scene = json.loads(path.read_text().replace("images/tile.png", TILE))
    assert_matches_stored(device, scene, path)


@pytest.mark.parametrize("scene", [
    {"formula": "newton(z^3 - 1)", "center": 0.1, "relief": 1.5, "rotation": 50, "flip": True,
     "layers": [{"coloring": "average", "opacity": "exp(-9*distance)"}]},
    {"formula": "conj(z)^2 + c", "relief": -1, "light_angle": 10, "light_height": 90, "glow": 0.02},
    {"coloring": "0.3*re(z) + n/7 + count/11 + trap_distance", "inside": "coloring", "bailout": 3,
     "iterations": 13},
    {"coloring": "banded", "density": 0.13,
     "layers": [{"density": 0.1, "palette": RING, "blend": "difference"}]},
    {"average": "cos(2*arg(z) - 3*arg(previous) + 1) + n/20", "memory": 1, "coloring": "average/4"},
    {"memory": 1e12, "coloring": "average/2", "bailout": 1e10, "c": [-0.4, 0.3], "zoom": 4,
     "average": "0.5 + 0.5*sin(arg(z))", "inside": "coloring", "iterations": 14},
    {"coloring": "1/floor(count/4)", "layers": [{"coloring": "trap", "opacity": "1/floor(n/5)"}]},
    {**LIT, "center": 0, "c": [-0.4, 0.3], "antialias": 2},
    {"center": -0.5, "layers": [{"image": TILE, "at": "2*screen*exp(i)", "over": True}]},
    {**LIT, "center": [0, 1], "zoom": 1e7, "iterations": 100},
], ids=range(10))
def test_looks_follow_their_definitions(device, scene):
    scene = {"center": [-0.5, 0.03], "zoom": 1.4, "iterations": 50, "palette": RING, **scene}
    assert_colors(device.rgb(scene), scene, reference=LookReference)


@pytest.mark.slow
@pytest.mark.parametrize("change", [
    {"rotation": "70*t", "flip": True, "light_angle": "90*t"},
    {"zoom": "1e20 * 3^t", "iterations": 200, "coloring": "rank + arg(z)/tau"}], ids=str)
def test_resampled_looks_are_as_near_the_truth_as_direct_ones(device, change):
    scene = {**LIT, "width": 160, "height": 90, "duration": 3, "center": [0, 1],
             "zoom": "3^(t + 1)", "iterations": 60, **change}
    assert_resamples_well(device, scene, 45)


def test_an_average_that_moves_is_not_reused(device):
    scene = {**LIT, "duration": 3, "center": [0, 1], "zoom": "3^(t + 1)", "iterations": 60,
             "width": 160, "height": 90}
    for change in {"memory": "2 + t"}, {"average": "sin(arg(z) + t)"}:
        assert np.array_equal(device.rgb({**scene, **change}, frame=45, film=True),
                              device.rgb({**scene, **change}, frame=45))


def test_bands_make_the_whole(device):
    scene = {**LIT, "width": 32, "height": 600, "center": [-0.7, 0.2], "iterations": 40}
    bands = [device.rgb(scene, top=top, rows=256) for top in (0, 256, 512)]
    assert np.array_equal(np.concatenate(bands), device.rgb(scene))


def test_fades_and_motion_blur_average_looks_in_linear_light(device):
    still = {**LIT, "c": [-0.4, 0.3], "iterations": 12, "fps": 1}
    ends = [device.rgb({**still, **change}, 32) for change in ({}, {"layers": []})]
    faded = {**still, "keyframes": [{"time": 4, "layers": [], "fade": 4}]}
    assert abs(device.rgb(faded, 32, frame=1) - (0.75 * ends[0] + 0.25 * ends[1])).max() < LEVEL
    instants = [device.rgb({**still, "light_angle": angle}, 32) for angle in (25, 75)]
    blurred = {**still, "light_angle": "100*t", "motion_blur": 1, "motion_samples": 2}
    assert abs(device.rgb(blurred, 32) - np.mean(instants, 0)).max() < LEVEL
