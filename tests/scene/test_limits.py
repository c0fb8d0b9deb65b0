"""Each limit lets through what reaches it, and refuses by name what passes it."""
import json
import resource

from scene.scenes import check_all
from support.program import PROGRAM, run, write_scene

MEBIBYTE = 1 << 20


def nested(levels):
    return '{"_": ' + "[" * (levels - 1) + "]" * (levels - 1) + "}"


def padded(size):
    return "{}" + " " * (size - 2)


def keyframes(count):
    return json.dumps({"fps": 1, "keyframes": [{"time": n} for n in range(count)]})


# A way to make a scene, the most that it may be given, and how the refusal names that.
LIMITS = [
    (padded, 16 * MEBIBYTE, "16 MiB"),
    (nested, 64, "64"),
    (lambda n: {"offset": "(" * n + "1" + ")" * n}, 64, "64"),
    (keyframes, 100000, "100,000"),
    (lambda n: {"fps": 1, "duration": n, "offset": "u", "c": {"path": "circle"}}, 10 ** 7,
     "10,000,000"),
    (lambda n: {"offset": "+".join("t" * n)}, 1000, "1,000"),
    (lambda n: '{"center": 0.' + "3" * (n - 1) + "}", 100000, "100,000"),
    (lambda n: {"palette": [["+".join(["0^1"] * min(n - done, 500)), 0, 0]
                            for done in range(0, n, 500)]}, 200000, "200,000"),
    (lambda n: {"width": n}, 32768, "32,768"),
    (lambda n: {"height": n}, 32768, "32,768"),
    (lambda n: {"iterations": n}, 2 * 10 ** 9, "2,000,000,000"),
    (lambda n: {"antialias": n}, 16, "16"),
    (lambda n: {"motion_blur": 1, "motion_samples": n}, 256, "256"),
    (lambda n: {"zoom": f"1e{n}"}, 100000, "1e100000"),
    (lambda n: {"zoom": f"1e-{n}"}, 6, "1e-6"),
]


def test_limits_are_exact_and_named(tmp_path):
    assert check_all(tmp_path, [make(most) for make, most, _ in LIMITS]) == [[]] * len(LIMITS)
    refusals = check_all(tmp_path, [make(most + 1) for make, most, _ in LIMITS])
    for (_, _, name), (refusal,) in zip(LIMITS, refusals):
        assert refusal["severity"] == "error"
        assert "limit" in refusal["message"] and name in refusal["message"]


def test_palette_files_count_for_each_time_that_they_are_read(tmp_path):
    (tmp_path / "a.map").write_text("1 2 3\x1a".ljust(16 * MEBIBYTE))  # quick: it ends there
    sound, (refusal,) = check_all(tmp_path, [
        {"keyframes": [{"time": n, "palette": "./" * n + "a.map"} for n in range(count)]}
        for count in (16, 17)])
    assert sound == [] and "limit of 256 MiB" in refusal["message"]


def cap_memory():
    # A sanitizer's shadow memory cannot live under the cap.
    if not any(name in PROGRAM.read_bytes() for name in (b"__asan_init", b"__tsan_init")):
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def test_large_files_of_any_shape_are_refused_in_a_gigabyte(tmp_path):
    room = 16 * MEBIBYTE - 100
    sums = ",".join(f'"{n}' + "+1" * 999 + '"' for n in range(room // 2010))
    scenes = [
        '{"keyframes": [' + "{}," * (room // 3) + "]}",
        '{"c": {"path": "spline", "points": [' + sums + "]}}",
        '{"vars": {' + ",".join(f'"v{n}":1' for n in range(room // 12)) + "}}",
        '{"offset": "' + "1+" * (room // 2) + '1"}',
        "[" * room,
        {"fps": 1, "duration": 10 ** 7, "zoom": "10^(t/99)"},
    ]
    paths = [write_scene(tmp_path, scene, f"{n}.json") for n, scene in enumerate(scenes)]
    done = run("check", "--json", *paths, status=2, preexec_fn=cap_memory)
    refused = {d["file"] for d in json.loads(done.stdout)["diagnostics"] if "limit" in d["message"]}
    assert refused == set(map(str, paths))
