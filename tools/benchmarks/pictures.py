"""Pictures as arrays, to check that two sides drew the same thing."""
import numpy
from numpy.typing import NDArray

from .harness import FFMPEG, Bench, Scene, render, render_command
from .processes import run

Levels = NDArray[numpy.float64]


def levels(raw: bytes) -> Levels:
    return numpy.frombuffer(raw, numpy.uint8).astype(numpy.float64)


def first_frame_rgba(bench: Bench, scene: Scene) -> Levels:
    render(scene, "--frames", "0-0", "-o", bench.scratch / "%d.png")
    return levels(run([*FFMPEG, "-i", bench.scratch / "0.png", "-pix_fmt", "rgba",
                       "-f", "rawvideo", "-"]).output)


def frame_planes(scene: Scene, frame: int) -> Levels:
    """The Y'CbCr samples that an encoder would be given."""
    stream = run(render_command(scene, "--frames", f"{frame}-{frame}", "-o", "-")).output
    _stream_header, _frame_header, planes = stream.split(b"\n", 2)
    return levels(planes)


def squared_error(picture: Levels, reference: Levels) -> float:
    return float(numpy.mean((picture - reference) ** 2))


def share_alike(rgba: Levels, other: Levels, tolerance: int) -> float:
    return float(numpy.mean(numpy.abs(rgba - other).reshape(-1, 4).max(axis=1) <= tolerance))
