"""Kept names, lists, endings and stretch, with every look, against the reference."""
import pytest

from render.compare import assert_colors, assert_counts, assert_resamples_well
from render.look_reference import LookReference

VIEW = {"center": [-0.213, 0.021], "iterations": 40, "rotation": 7, "zoom": 1.5}
LIT = {"relief": 1, "outline": 0.02, "palette": [[0, 0, 0.2], [1, 0.8, 0], [0.1, 0.7, 1]],
       "coloring": "count/20 + trap_distance",
       "layers": [{"coloring": "average", "blend": "overlay"}]}
KEPT = {"formula": "q = z^2 + c + 0.2*w; w = w/2 + z; q", "z0": "w = c; 0",
        "average": "0.5 + 0.5*sin(arg(w))"}
SKEW = {"stretch": 3, "stretch_angle": 25, "flip": True}


@pytest.mark.parametrize("scene", [
    {"formula": ["mandelbrot", "multibrot", "z^2 + c + 0.1*previous"]},
    {"formula": ["celtic", "sin(z) + c"], "c": [0.1, 0.4], "bailout": 9},
    {**KEPT, "until": "abs(w) > 3 + n/9"},
    {"formula": "b = a; a = z; z^2 + c + 0.1*b*d", "z0": "a = 1; b = i; d = c + b; 0"},
    {"formula": "newton", "converge": True},
    {"converge": True, "iterations": 60},
], ids=range(6))
def test_counts(device, scene):
    scene = {**VIEW, **scene}
    assert_counts(device.counts(scene), scene)


@pytest.mark.parametrize("scene", [
    KEPT, {"formula": "phoenix", "c": [0.5667, -0.5], "iterations": 20}, {"formula": "nova"},
    {"formula": "magnet", "center": [1.3, 0.01], "zoom": 0.8, **SKEW},
    {"formula": ["mandelbrot", "conj(z)^3 + c"], **SKEW},
    {"formula": "c*sin(z)", "c": [1, 0.3], "until": "abs(im(z)) > 5", "iterations": 12},
], ids=range(6))
def test_looks(device, scene):
    scene = {**VIEW, **LIT, **scene}
    # Magnet's last move can be as short as a float's rounding, which tilts its relief a little.
    assert_colors(device.rgb(scene), scene, share=0.98, reference=LookReference)


@pytest.mark.parametrize("place", [{"zoom": 0.7}, {"center": [2.6, 1.3], "zoom": 6}], ids=str)
def test_distances_survive_a_step_that_overflows(device, place):
    scene = {**VIEW, "formula": "sine", "outline": 0.2, "glow": 0.02, "glow_color": [1, 0.5, 0],
             "palette": {"a": [0.2, 0.6, 1], "b": 0}, **place}
    assert_colors(device.rgb(scene), scene)


@pytest.mark.parametrize("scene", [
    {"center": [0, 1], **SKEW, "rotation": 30},
    {"center": [0, 1], **SKEW, "rotation": "40*t", "stretch_angle": "25 - 40*t"},
    {"formula": "nova", "center": [-0.60616358807, 0.04361548957]},
], ids=range(3))
def test_resampled_dives_are_as_near_the_truth_as_direct_ones(device, scene):
    scene = {**LIT, "width": 160, "height": 90, "duration": 3, "zoom": "3^(t + 1)",
             "iterations": 60, **scene}
    assert_resamples_well(device, scene, 45)


def test_stretch_blends_by_its_logarithm(device):
    film = {**VIEW, "fps": 1, "keyframes": [{"time": 2, "stretch": 9, "stretch_angle": 60}]}
    assert_counts(device.counts(film, frame=1, film=True),
                  {**VIEW, "stretch": 3, "stretch_angle": 30})
