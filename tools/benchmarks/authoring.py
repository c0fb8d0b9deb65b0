"""The commands that someone writing a scene waits for."""
from collections.abc import Iterator

from .harness import FFMPEG, PROGRAM, TOUR, Bench, Benchmark, Scene, seconds
from .processes import Run, run
from .results import Row, at_most


def preview(bench: Bench) -> Iterator[Row]:
    size, picture = f"{bench.shrunk(960)}x{bench.shrunk(540)}", bench.scratch / "out.png"

    def ours() -> Run:
        return run([PROGRAM, "preview", TOUR, "--size", size, "-q", "-o", picture])

    def peer() -> Run:
        return run([*FFMPEG, "-f", "lavfi", "-i", f"mandelbrot=s={size}", "-frames:v", "1",
                    picture])

    ours()
    peer()
    previews, peers = bench.pairs(ours, peer)
    yield Row("preview", "a 960×540 PNG of the tour, against one of FFmpeg's `mandelbrot` source",
              seconds(previews), seconds(peers), at_most(1.5))


def keyframed(bench: Bench, count: int) -> Scene:
    """A keyframe every third frame, moving the camera and the palette."""
    return bench.scene(None, keyframes=[
        {"time": index / 10, "zoom": 1 + index % 7, "center": [index % 5 / 10, 0],
         "offset": index / 100} for index in range(count)])


def check(bench: Bench) -> Iterator[Row]:
    many, few = ([str(PROGRAM), "check", str(keyframed(bench, count).path)]
                 for count in (100_000, 10_000))
    run(few)
    ours, other = bench.pairs(lambda: run(many), lambda: run(few))
    yield Row("check", "`check` on 100,000 keyframes, against 10,000", seconds(ours),
              seconds(other), at_most(15))


BENCHMARKS: dict[str, Benchmark] = {"preview": preview, "check": check}
