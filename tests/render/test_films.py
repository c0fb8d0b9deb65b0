"""A frame depends on the scene and its number alone, also when it is resampled in a zoom."""
import json

import numpy as np
import pytest

from render.compare import assert_resamples_well
from render.device import Device
from support.program import run, write_scene

FRAMES = 90
TIP = ["0", "1"]
ZOOM = {"width": 160, "height": 90, "duration": 3, "center": TIP, "iterations": 300, "zoom": 3,
        "density": 0.06, "offset": "u", "keyframes": [{"time": 3, "zoom": 100}]}


def dive(start, end, **last):
    return {"zoom": start, "keyframes": [{"time": 3, "zoom": end, **last}]}


ZOOMS = {
    "plain": {},
    "turning": {"rotation": "-100*t"},
    "flipped": {"rotation": "30 + 200*t", "flip": True},
    "panning": {"center": [0.2, 0.8], "rotation": 40, **dive(3, 40, center=TIP)},
    "outwards": dive(100, 3),
    "mirrored": {"center": [-2, 0]},
    "mirrored through a point": {"center": [0, 0], "c": [0, 1]},
    "antialias": {"antialias": 2},
    "histogram": {"coloring": "histogram"},
    "glow": {"glow": 0.05, "outline": 0.1, "rotation": "20*t"},
    "rising limit": {"iterations": 8, "duration": 4, "keyframes": [
        {"time": 3, "zoom": 100, "iterations": 24}, {"time": 4, "zoom": 300, "iterations": 300}]},
    "leaving floats": {"iterations": "auto", **dive(500, 20000)},
    "deep": {"iterations": "auto", **dive("1e17", "3e18")},
}


@pytest.mark.parametrize("name", ZOOMS)
def test_resampled_frames_are_as_near_the_truth_as_direct_ones(device, name):
    scene = {**ZOOM, **ZOOMS[name]}
    for frame in 3, FRAMES - 1:
        assert_resamples_well(device, scene, frame)
        assert np.array_equal(device.rgb({**scene, "reuse": False}, frame=frame, film=True),
                              device.rgb(scene, frame=frame))


@pytest.mark.parametrize("change", [
    {"c": ["-0.1 + t/20", 0.8]}, {"z0": "t/9"}, {"bailout": "2 + t"}, {"z0": "depth/9"},
    {"center": ["0.1*sin(t)", 1]}, {"z0": "k", "vars": {"k": "t/9"}}], ids=str)
def test_a_shape_or_a_pivot_that_moves_is_not_reused(device, change):
    scene = {**ZOOM, **change}
    assert np.array_equal(device.rgb(scene, frame=40, film=True), device.rgb(scene, frame=40))


@pytest.mark.parametrize("change, is_resampled", [
    ({"iterations": 20}, False), ({"iterations": 100}, False), ({"iterations": 150}, True),
    ({"iterations": 60, "formula": "newton"}, True)], ids=str)
def test_orbits_that_cost_less_than_resampling_are_not_reused(device, change, is_resampled):
    scene = {**ZOOM, **change}
    in_film, alone = (device.rgb(scene, frame=40, film=film) for film in (True, False))
    assert np.array_equal(in_film, alone) != is_resampled


VALLEY = [-0.743643887, 0.131825904]
EASED = {"width": 160, "height": 90, "iterations": 1000, "ease": "ease-in-out", "center": VALLEY}
PAN = {"center": [-0.743633887, 0.131825904]}
# Each scene, and frames around a change between resampled and direct ones with the camera at rest.
CHANGES = {
    "a pan follows": ([{"time": 3, "zoom": 3000}, {"time": 4, "center": VALLEY},
                       {"time": 6, **PAN}], range(94, 122)),
    "a pan leads": ([{"time": 0, "zoom": 3000, **PAN}, {"time": 1, "center": VALLEY},
                     {"time": 2, "zoom": 3000}, {"time": 5, "zoom": 1e5}], range(28, 56)),
    "the shape moves": ([{"time": 3, "zoom": 3000}, {"time": 4, "bailout": 256},
                         {"time": 6, "bailout": 257}], range(94, 122)),
    "a fade": ([{"time": 3, "zoom": 3000}, {"time": 6, "palette": "ember", "fade": 2}],
               range(94, 122)),
    "a mirrored picture": ([{"time": 0, "center": [-1.4011, 0]}, {"time": 3, "zoom": 3000},
                            {"time": 4, "bailout": 256}, {"time": 6, "bailout": 257}],
                           range(94, 122)),
    "a long pause": ([{"time": 3, "zoom": 3000}, {"time": 10, "zoom": 3000}], range(64, 92)),
}


@pytest.mark.parametrize("name", CHANGES)
def test_the_look_of_reuse_never_comes_or_goes_at_once(device, name):
    keyframes, frames = CHANGES[name]
    reused, direct = (
        np.array([device.rgb({**EASED, "keyframes": keyframes, "reuse": reuse}, frame=frame,
                             film=True) for frame in frames]) * 255 for reuse in (True, False))
    gaps = abs(reused - direct).mean((1, 2, 3))
    assert max(gaps[0], gaps[-1]) > 8 and min(gaps[0], gaps[-1]) == 0
    steps, direct_steps = (abs(np.diff(film, axis=0)).mean((1, 2, 3)) for film in (reused, direct))
    assert (steps - direct_steps).max() < 4


SEAHORSE = ["-0.7436438870371587047521915061147707", "0.1318259042053119704931320563851375"]
HISTORIES = [
    {**ZOOM, **ZOOMS[name]} for name in ("panning", "histogram", "rising limit", "leaving floats")
] + [
    {**ZOOM, "center": SEAHORSE, "iterations": "auto", **dive("1e8", "3e9")},
    {**ZOOM, "center": SEAHORSE, "iterations": 6000, "reuse": False, **dive("1e3", "1e13"),
     "width": 64, "height": 36},
    {**ZOOM, "keyframes": [{"time": 1, "zoom": 3}, {"time": 2, "zoom": 3, "center": [0.1, 1]},
                           {"time": 2.5, "iterations": 9, "ease": "hold"}]},
]


def test_no_frame_depends_on_what_was_drawn_before(device):
    frames = [0, 1, 28, 29, 30, 31, 60, 74, 75, 88, 89]
    requests = [(scene, frame) for scene in range(len(HISTORIES)) for frame in frames]

    def draw(on, order):
        return {(scene, frame): on.rgb(HISTORIES[scene], frame=frame, film=True).tobytes()
                for scene, frame in order}

    in_order = draw(device, requests)
    with Device() as other:
        shuffled = draw(other, np.random.default_rng(5).permutation(requests)[:30].tolist())
    assert [request for request in shuffled if shuffled[request] != in_order[request]] == []


def test_any_split_into_ranges_gives_the_same_frames(tmp_path):
    path = write_scene(tmp_path, HISTORIES[0])

    def frames(first, last):
        film = run("render", path, "--frames", f"{first}-{last}", "-o", "-", text=False).stdout
        return film.partition(b"\n")[2]

    whole = frames(0, FRAMES - 1)
    assert len(whole) > FRAMES * 160 * 90
    assert frames(0, 16) + frames(17, 17) + frames(18, FRAMES - 1) == whole


@pytest.mark.parametrize("scene", [
    {"c": {"path": "cardioid", "radius": 1.02}, "offset": "u", "rotation": "7*t",
     "vars": {"k": "t/9"}, "formula": "z^2 + c + k*0.01 + frame/1e4", "keyframes": [
         {"time": 2, "zoom": 2, "center": [0.1, 0.2], "density": 0.1, "inside": "gold",
          "ease": "ease-in-out"}]},
    {"center": [0.2, 0.8], "iterations": 300, "keyframes": [
        {"time": 2, "zoom": "1e60", "center": TIP, "rotation": 500, "fly": True}]},
], ids=["julia", "flight"])
def test_the_values_that_inspect_prints_give_the_same_picture(device, tmp_path, scene):
    lines = run("inspect", write_scene(tmp_path, scene)).stdout.splitlines()
    for line in map(json.loads, lines[3::11]):
        same = abs(device.rgb(line["values"]) - device.rgb(scene, frame=line["frame"])) < 1 / 255
        assert same.mean() > 0.99
