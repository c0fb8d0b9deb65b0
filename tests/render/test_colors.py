"""Colourings, and what is done in linear light, against the reference."""
import json
from pathlib import Path

import numpy as np
import pytest

from render.compare import LEVEL, assert_colors, assert_matches_stored
from render.reference import Reference, add_bloom, to_linear, to_srgb

PICTURES = Path(__file__).parent / "pictures"
RING = [[0, 0, 0.2], [1, 0.8, 0], [0.1, 0.7, 1]]
# Few steps, so that no pixel is chaotic and whole frames can be compared.
CALM = {"c": [-0.4, 0.3], "center": [0.1, 0.05], "iterations": 12, "density": 0.11, "zoom": 1.3,
        "inside": [1, 1, 0.8], "fps": 10, "duration": 2}


@pytest.mark.parametrize("path", sorted(PICTURES.glob("*.json")), ids=lambda path: path.stem)
def test_classic_pictures(device, path):
    assert_matches_stored(device, json.loads(path.read_text()), path)


@pytest.mark.parametrize("scene", [
    {"curve": "sqrt", "density": 0.3, "palette": RING, "offset": -7.3},
    {"curve": "log", "density": -0.8, "palette": {"a": 0.6, "b": 0.7, "c": [1, 0.7, 0.4]}},
    {"coloring": "banded", "density": 0.137, "bailout": 1e40},
    {"coloring": "histogram"},
    {"coloring": "histogram", "bailout": 2},
    {"coloring": "histogram", "formula": "sin(z) + c", "z0": "pi/2", "zoom": 0.5,
     "palette": RING},
    {"coloring": "trap", "trap": "abs(im(z) - 0.2*re(z))", "inside": "trap", "falloff": 2},
    {"coloring": "root", "bailout": 4, "density": 0.05, "palette": RING},
    {"coloring": "root", "bailout": 4, "inside": "trap"},
    {"antialias": 3},
], ids=str)
def test_colorings(device, scene):
    scene = {"center": [-0.5, 0.03], "zoom": 1.4, "iterations": 50, **scene}
    assert_colors(device.rgb(scene), scene)


def assert_light(found, expected, levels=1):
    error = abs(to_srgb(found) - to_srgb(expected)) / LEVEL
    assert np.quantile(error, 0.998) <= levels
    assert abs(found.mean() / expected.mean() - 1) < 0.003


def test_half_black_and_half_white_is_187_or_188(device):
    # The edge of the disc |pixel| <= 256 is as good as straight, and halves the middle column.
    scene = {"formula": "z", "z0": "pixel", "center": 256, "width": 9, "height": 8, "iterations": 1,
             "antialias": 2, "palette": "white", "zoom": 0.5}
    codes = device.rgb(scene, 8) * 255
    assert np.all(codes[:, :4] == 0) and np.all(codes[:, 5:] == 255)
    assert set(codes[:, 4].round().flat) == {187, 188}


@pytest.mark.parametrize("frame", [5, 6, 9, 10])
def test_a_fade_is_linear_in_time_and_light(device, frame):
    after = {"c": [0.3, -0.5], "palette": {"d": [0, 0.1, 0.2]}, "ease": "hold"}
    scene = {**CALM, "keyframes": [{"time": 1, "fade": 0.5, **after}]}
    share = (frame - 5) / 5
    expected = (1 - share) * Reference(CALM).frame() + share * Reference({**CALM, **after}).frame()
    assert_light(device.rgb(scene, 32, frame=frame), expected)


@pytest.mark.parametrize("frame", [7, 8, 9])
def test_fade_through_a_colour(device, frame):
    after, color = {"flip": True}, [0.2, 0.9, 0.5]
    scene = {**CALM, "keyframes": [{"time": 1, "fade": 0.4, "fade_through": color, **after}]}
    picture = Reference({**CALM, **after} if frame > 8 else CALM).frame()
    share = abs(frame - 8) / 2
    expected = share * picture + (1 - share) * to_linear(color)
    assert_light(device.rgb(scene, 32, frame=frame), expected)


def test_motion_blur_averages_instants_after_the_frame(device):
    scene = {**CALM, "rotation": "200*t", "motion_blur": 0.75, "motion_samples": 3}
    instants = [0.4 + 0.75 * (k + 0.5) / 30 for k in range(3)]
    expected = np.mean([Reference({**CALM, "rotation": 200 * t}).frame() for t in instants], 0)
    assert_light(device.rgb(scene, 32, frame=4), expected)


@pytest.mark.parametrize("radius", [0, 0.005, 0.02, 0.11, 0.3, 1])
def test_bloom(device, radius):
    scene = {**CALM, "width": 101, "height": 59, "center": [0.9, 0.5], "bloom": 1.5,
             "bloom_radius": radius}
    assert_light(device.rgb(scene, 32), add_bloom(Reference(scene).frame(), 1.5, radius), levels=2)
