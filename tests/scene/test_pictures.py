"""What `inspect` prints is a scene of the same picture."""
import random

import numpy
import pytest
from PIL import Image

from scene.scenes import inspect
from support.program import run, write_scene

SCENES = [
    {"c": {"path": "cardioid", "radius": "1 + k/50"}, "offset": "u", "vars": {"k": "sin(t)"},
     "keyframes": [{"time": 10, "zoom": 2, "rotation": 400, "inside": "teal", "ease": "ease"}]},
    {"formula": "z^power + c*cos(t/20)", "palette": ["navy", "gold"], "z0": "u/10",
     "keyframes": [{"time": 10, "power": 3.5, "center": [0.1, 0.2], "bailout": 9}]},
    {"zoom": "1e20", "center": ["1e-20", 1], "iterations": 600,
     "keyframes": [{"time": 10, "zoom": "1e60", "center": "i", "density": 0.1}]},
]


@pytest.mark.parametrize("seed, scene", enumerate(SCENES))
def test_inspected_values_render_the_same_picture(tmp_path, seed, scene):
    def picture(source, frame):
        run("preview", write_scene(tmp_path, source), "--size", "64x36", "--frame", frame,
            "-o", tmp_path / "out.png")
        return numpy.array(Image.open(tmp_path / "out.png"), dtype=int)

    frame = random.Random(seed).randrange(300)
    original = picture(scene, frame)
    assert original.std(axis=(0, 1)).max() > 10
    copy = picture(inspect(scene, "--frame", frame)[0], 0)
    # A deep pan is iterated about its pivot and a still about its centre, so they round apart.
    assert abs(copy - original).max() <= (1 if "zoom" in scene else 0)
