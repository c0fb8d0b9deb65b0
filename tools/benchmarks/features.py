"""What formulas, finishes and large pictures cost."""
from collections.abc import Iterator
from typing import Any

from .harness import (DIVE, JULIA, PROGRAM, Bench, Benchmark, Scene, render, render_steady,
                      seconds, warm)
from .processes import run
from .results import Row, Target, at_most, faster, memory_row

# For sides that should take the same time, with room for the noise of a quiet machine.
NO_SLOWER = at_most(1.05)


def compare(bench: Bench, name: str, what: str, scene: Scene, base: Scene, target: Target) -> Row:
    warm(scene)
    warm(base)
    ours, other = bench.pairs(lambda: render_steady(scene, base.frames),
                              lambda: render_steady(base))
    return Row(name, what, seconds(ours), seconds(other), target, stages=ours[-1].whole.stages)


def typed(bench: Bench) -> Iterator[Row]:
    text, name = "fold(z)^2 + c", "burning_ship"
    yield compare(bench, "typed", f"bench-julia as `{text}`, a frame, against `{name}`",
                  bench.scene(JULIA, formula=text), bench.scene(JULIA, formula=name), NO_SLOWER)


def features_off(bench: Bench) -> Iterator[Row]:
    base = bench.scene(JULIA)
    end = base.keys["duration"]
    finale = {"time": end, "ease": "hold", "outline": 0.01, "glow": 0.01, "bloom": 0.5,
              "coloring": "histogram"}
    scene = bench.scene(JULIA, duration=end + 1, c={**base.keys["c"], "period": end},
                        keyframes=[finale])
    yield compare(bench, "features-off", "bench-julia, a frame, in a film that later turns on "
                  "outline, glow, bloom and histogram, against itself", scene, base, NO_SLOWER)


def looks(bench: Bench) -> Iterator[Row]:
    lit: dict[str, Any] = {"relief": 1, "layers": [{"coloring": "average", "blend": "overlay"}]}
    what = "with relief and a stripe layer, against plain colouring"
    yield compare(bench, "looks/julia", f"bench-julia, a frame, {what} (every fourth frame)",
                  bench.scene(JULIA, fps=7.5, **lit), bench.scene(JULIA, fps=7.5), at_most(5))
    # Half of a centred Julia set is a mirror image, but not under a light.
    moved: dict[str, Any] = {"fps": 7.5, "center": [0.01, 0.01]}
    yield compare(bench, "looks/off-center", "the same, off centre, where neither is mirrored",
                  bench.scene(JULIA, **moved, **lit), bench.scene(JULIA, **moved), at_most(5))
    scene, base = bench.scene(DIVE, **lit), bench.scene(DIVE)
    warm(scene)
    warm(base)
    ours, other = bench.pairs(lambda: render(scene, "--format", "null"),
                              lambda: render(base, "--format", "null"))
    yield Row("looks/dive", f"bench-dive {what}", seconds(ours), seconds(other), at_most(3.5),
              stages=ours[-1].stages)


def antialias(bench: Bench) -> Iterator[Row]:
    scene, base = (bench.scene(JULIA, fps=7.5, antialias=side) for side in (3, 1))
    yield compare(bench, "antialias", "bench-julia with `antialias` 3, a frame, against one sample "
                  "(every fourth frame)", scene, base, at_most(9))


def adaptive(bench: Bench) -> Iterator[Row]:
    scene, base = (bench.scene(JULIA, fps=7.5, antialias=3, adaptive=on) for on in (True, False))
    yield compare(bench, "adaptive", "bench-julia with `antialias` 3 and `adaptive`, a frame, "
                  "against the same without it (every fourth frame)", scene, base, faster(1))


def pixels(bench: Bench) -> Iterator[Row]:
    base = bench.scene(JULIA, fps=15)
    scene = bench.scene(JULIA, fps=15, width=3840, height=2160)
    yield compare(bench, "pixels", "bench-julia with four times the pixels, a frame, against "
                  "itself (every second frame)", scene, base, at_most(4.4))


def poster(bench: Bench) -> Iterator[Row]:
    scene = bench.scene(JULIA, width=16384, height=16384)
    runs = bench.rounds(lambda: run([PROGRAM, "preview", scene.path, "--time", "2", "-q",
                                     "-o", bench.scratch / "poster.png"]))
    yield memory_row("poster", "peak memory for a 16,384² PNG of bench-julia at 2 s, against the "
                     "limit", [each.peak_bytes for each in runs], 2e9)


BENCHMARKS: dict[str, Benchmark] = {
    "typed": typed, "features-off": features_off, "antialias": antialias, "adaptive": adaptive,
    "looks": looks, "pixels": pixels, "poster": poster}
