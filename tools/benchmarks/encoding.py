"""The whole job, from scene to MP4."""
from collections.abc import Iterator
from pathlib import Path

from .harness import FFMPEG, JULIA, Bench, Benchmark, Scene, render, render_command, seconds, warm
from .processes import Command, run, seconds_piped
from .rendering import plain_command
from .results import Row, Unit, at_most, faster, memory_row


def ffmpeg_command(scene: Scene, source: Command, film: Path) -> Command:
    """Encodes as the scene asks, with the one setting that Escapement adds."""
    options = [word for name, value in scene.keys["encoder"].items()
               for word in (f"-{name}", str(value))]
    return [*FFMPEG, *source, "-pix_fmt", "yuv420p", "-c:v", "libx264", *options,
            "-x264-params", "stitchable=1", film]


def job(bench: Bench) -> Iterator[Row]:
    scene = bench.scene(JULIA)
    frames, film = bench.scratch / "frames.y4m", bench.scratch / "film.mp4"
    run(render_command(scene, "-o", frames))
    run(plain_command(scene, "first", "drop"))
    rgba = ["-f", "rawvideo", "-pix_fmt", "rgba", "-s", scene.size, "-r", str(scene.keys["fps"]),
            "-i", "-", "-vf", "scale=out_color_matrix=bt709"]
    rounds = bench.rounds(lambda: (
        render(scene, "-o", film),
        run(ffmpeg_command(scene, ["-i", frames], film)).seconds,
        seconds_piped(plain_command(scene, "all", "write"), ffmpeg_command(scene, rgba, film))))
    ours = [sides[0] for sides in rounds]
    yield Row("job/piped", "bench-julia to MP4, against the plain shader piped into ffmpeg",
              seconds(ours), [sides[2] for sides in rounds], faster(1.6), stages=ours[-1].stages)
    yield Row("job/encoder", "the same, against ffmpeg only encoding those frames from a cached "
              "Y4M file", seconds(ours), [sides[1] for sides in rounds], at_most(1.3))
    yield memory_row("job/memory", "its peak memory, against the limit",
                     [each.peak_bytes for each in ours], 600e6)


def length(bench: Bench) -> Iterator[Row]:
    # c makes one turn in either film, so both hold the same mix of pictures.
    short = bench.scene(JULIA)
    long = bench.scene(JULIA, duration=10 * short.keys["duration"])
    film = bench.scratch / "film.mp4"
    warm(short)
    longs, shorts = bench.pairs(lambda: render(long, "-o", film), lambda: render(short, "-o", film))
    yield Row("length/time", "bench-julia to MP4 with ten times the frames, against itself",
              seconds(longs), seconds(shorts), at_most(10.5))
    yield Row("length/memory", "their peak memory", [each.peak_bytes for each in longs],
              [each.peak_bytes for each in shorts], at_most(1.1), Unit.BYTES)


BENCHMARKS: dict[str, Benchmark] = {"job": job, "length": length}
