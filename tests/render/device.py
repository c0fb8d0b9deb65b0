"""Pictures straight from the renderer, in any pixel format, through draw.c."""
import json
import os
import subprocess

import numpy as np

from support.program import PROGRAM

LAYOUTS = ["420", "422", "444", "rgb", "counts"]
TYPES = {8: np.uint8, 10: np.uint16, 16: np.uint16, 32: np.float32, 64: np.float64}
SIZE = {"width": 64, "height": 36}


class Device:
    """One renderer, which has drawn everything that it was asked for so far."""

    def __init__(self, **environment):
        self.process = subprocess.Popen(
            [PROGRAM.parent / "tests" / "draw"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env={**os.environ, **environment})

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.communicate()
        assert self.process.returncode == 0

    def samples(self, scene, layout, bits, frame=0, film=False, top=0, rows=0):
        """All planes, end to end. `film` lets the scene's `reuse` apply."""
        numbers = [frame, LAYOUTS.index(layout), bits, int(film), top, rows]
        line = " ".join([*map(str, numbers), json.dumps({**SIZE, **scene})])
        self.process.stdin.write(line.encode() + b"\n")
        self.process.stdin.flush()
        answer = self.process.stdout.readline().decode()
        assert answer[:1].isdigit(), answer
        return np.frombuffer(self.process.stdout.read(int(answer)), TYPES[bits])

    def counts(self, scene, **request):
        return self.samples(scene, "counts", 64, **request).reshape(-1, width_of(scene))

    def rgb(self, scene, bits=16, **request):
        """sRGB from 0 to 1, or linear light at 32 bits."""
        codes = self.samples(scene, "rgb", bits, **request).reshape(-1, width_of(scene), 3)
        return codes / (1 if bits == 32 else 2.0 ** bits - 1)

    def yuv(self, scene, layout, bits, **request):
        """The three planes' code values."""
        width, height = width_of(scene), {**SIZE, **scene}["height"]
        luma, chroma = np.split(self.samples(scene, layout, bits, **request).astype(int),
                                [width * height])
        return [luma.reshape(height, width),
                *chroma.reshape(2, (height + 1) // 2 if layout == "420" else height, -1)]


def width_of(scene):
    return scene.get("width", SIZE["width"])
