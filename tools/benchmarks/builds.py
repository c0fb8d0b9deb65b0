"""What it costs to make a render resumable, divisible and skippable."""
from collections.abc import Iterator
from pathlib import Path

from .harness import JULIA, PROGRAM, Bench, Benchmark, Scene, render, seconds, warm
from .processes import Failure, Run, run
from .results import Row, Unit, at_most, under


def segments(bench: Bench) -> Iterator[Row]:
    scene = bench.scene(JULIA)
    unbroken = bench.scene(JULIA, segment=scene.keys["duration"])
    film, unbroken_film = bench.scratch / "film.mp4", bench.scratch / "unbroken.mp4"
    warm(scene)
    ours, other = bench.pairs(lambda: render(scene, "-o", film),
                              lambda: render(unbroken, "-o", unbroken_film))
    yield Row("segments/time", "bench-julia to MP4 in the default segments, against one segment",
              seconds(ours), seconds(other), under(1.05))
    yield Row("segments/size", "the sizes of those files", [film.stat().st_size],
              [unbroken_film.stat().st_size], under(1.05), Unit.BYTES)
    yield join(bench, scene, min(seconds(ours)))
    yield unchanged(bench, scene, film)


def join(bench: Bench, scene: Scene, render_seconds: float) -> Row:
    parts = [bench.scratch / f"part{number}.mp4" for number in (1, 2)]
    for number, part in enumerate(parts, 1):
        render(scene, "--shard", f"{number}/{len(parts)}", "-o", part)
    runs = bench.rounds(lambda: run([PROGRAM, "join", *parts, "-o", bench.scratch / "joined.mp4"]))
    return Row("segments/join", "`join` of its two shards, against the render", seconds(runs),
               [render_seconds] * len(runs), under(0.05))


def unchanged(bench: Bench, scene: Scene, film: Path) -> Row:
    def render_again() -> Run:
        done = render(scene, "--if-changed", "-o", film)
        if done.report["rendered"]:
            raise Failure("--if-changed rendered a film that had not changed")
        return done

    ours, check = bench.pairs(render_again, lambda: run([PROGRAM, "check", scene.path]))
    return Row("segments/if-changed", "`--if-changed` with nothing changed, against `check`",
               seconds(ours), seconds(check), at_most(2))


BENCHMARKS: dict[str, Benchmark] = {"segments": segments}
