"""The command line of tools/bench."""
import argparse
import os
import signal
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from . import (authoring, builds, dives, encoding, features, formulas, gpus, machine, releases,
               rendering, stills, studio, zooms)
from .harness import MAX_ROUNDS, ROOT, SECONDS_FOR_ROUNDS, Bench, Skipped
from .processes import Failure
from .report import Findings, as_json, as_markdown

AREAS = [
    rendering.BENCHMARKS,
    encoding.BENCHMARKS,
    features.BENCHMARKS,
    zooms.BENCHMARKS,
    dives.BENCHMARKS,
    stills.BENCHMARKS,
    releases.BENCHMARKS,
    formulas.BENCHMARKS,
    gpus.BENCHMARKS,
    builds.BENCHMARKS,
    authoring.BENCHMARKS,
    studio.BENCHMARKS,
]
BENCHMARKS = {name: benchmark for area in AREAS for name, benchmark in area.items()}


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/bench", description="Measures speed and memory against their targets.",
        epilog="Exits with 1 if a benchmark could not be carried out. A missed target is only "
               "reported, since it depends on the machine.")
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help=f"what to run, by default all of: {', '.join(BENCHMARKS)}")
    parser.add_argument("--device", metavar="N|NAME", help="as `escapement render` takes it")
    parser.add_argument("--fraktaler", type=Path, metavar="PATH", help="Fraktaler 3's program")
    parser.add_argument("--release", type=Path, metavar="PATH",
                        help="Escapement 1.0's program, built from commit 84c0db5")
    parser.add_argument("--repeats", type=positive, metavar="N",
                        help=f"rounds of every benchmark; by default up to {MAX_ROUNDS}, as many "
                             f"as fit in {SECONDS_FOR_ROUNDS} s")
    parser.add_argument("--shrink", type=positive, default=1, metavar="N",
                        help="divide widths and heights by N, to try the benchmarks quickly")
    parser.add_argument("--json", action="store_true", help="print every sample, as JSON")
    arguments = parser.parse_args()
    # The row "job/memory" comes from the benchmark "job".
    arguments.names = list(dict.fromkeys(name.split("/")[0] for name in arguments.names))
    for name in arguments.names:
        if name not in BENCHMARKS:
            parser.error(f"no benchmark is called {name}; there are {', '.join(BENCHMARKS)}")
    return arguments


def carry_out(name: str, bench: Bench, findings: Findings) -> None:
    print(f"{name}: ", end="", file=sys.stderr, flush=True)
    start = time.perf_counter()
    try:
        with tempfile.TemporaryDirectory(dir=bench.scratch) as scratch:
            findings.rows.extend(BENCHMARKS[name](replace(bench, scratch=Path(scratch))))
    except Skipped as reason:
        findings.skipped[name] = str(reason)
    except (Failure, OSError) as reason:
        findings.failed[name] = str(reason)
    seconds = time.perf_counter() - start
    findings.seconds += seconds
    print("failed" if name in findings.failed else f"{seconds:.0f} s", file=sys.stderr)


def main() -> int:
    arguments = parse_arguments()
    if arguments.device:
        os.environ["ESCAPEMENT_DEVICE"] = arguments.device
    # Not in /tmp, which may be too small a part of memory for a film's raw frames.
    with tempfile.TemporaryDirectory(prefix="bench-", dir=ROOT / "build") as scratch:
        bench = Bench(Path(scratch), arguments.repeats, arguments.shrink, arguments.fraktaler,
                      arguments.release)
        findings = Findings(machine.describe(bench), arguments.shrink)
        try:
            for name in arguments.names or BENCHMARKS:
                carry_out(name, bench, findings)
        finally:  # An interrupted run still shows the rows that it finished.
            print(as_json(findings) if arguments.json else as_markdown(findings))
    return 1 if findings.failed else 0


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"tools/bench: {failure}")
    except KeyboardInterrupt:
        sys.exit(130)
