"""The ways of other devices, the validation layers, the kernel cache, and stopping."""
import json
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from render.device import Device
from support.program import PROGRAM, run, write_scene

CALM = {"c": [-0.4, 0.3], "iterations": 12, "density": 0.11, "width": 136, "height": 38}
TIP = {"center": [0, 1], "iterations": 300}

# Between them these run every kind of kernel and every kind of transfer.
SCENES = [
    CALM,
    {**CALM, "center": 0.1, "coloring": "histogram", "palette": "hue", "antialias": 2},
    {**CALM, "center": 0.1, "bloom": 1, "bloom_radius": 0.2, "motion_blur": 1, "motion_samples": 2},
    {"formula": "z*(1 + 2^-14)", "z0": "pixel", "iterations": 600000, "density": 1e-5, "width": 16,
     "height": 8, "center": [0.1, 0.1]},
    {**TIP, "zoom": "1e400", "iterations": "auto", "glow": 0.01},
    {**TIP, "width": 160, "height": 90, "zoom": 3, "keyframes": [{"time": 3, "zoom": 100}]},
]


def validation(folder):
    """The layer's log starts by listing the checks that are on."""
    settings = folder / "vk_layer_settings.txt"
    settings.write_text("".join(f"khronos_validation.{line}\n" for line in [
        "enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT",
        "debug_action = VK_DBG_LAYER_ACTION_LOG_MSG", "report_flags = error,warn,perf,info",
        f"log_filename = {folder / 'layer.log'}"]))
    return {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
            "VK_LAYER_SETTINGS_PATH": str(folder)}


def assert_validated(folder):
    log = (folder / "layer.log").read_text()
    assert "Validation Layer Active" in log and "SYNCHRONIZATION_VALIDATION" in log
    kinds = "Validation Error", "Validation Warning", "Validation Performance"
    assert [line for line in log.splitlines() if any(kind in line for kind in kinds)] == []


@pytest.mark.parametrize("traits", ["", "discrete,no-fp64,few-texels"])
def test_every_path_is_valid_and_gives_the_same_pictures(device, tmp_path, traits):
    with Device(ESCAPEMENT_GPU=traits, **validation(tmp_path)) as other:
        for scene in SCENES:
            found, expected = (on.samples(scene, "420", 8, frame=9, film=True).astype(int)
                               for on in (other, device))
            assert np.ptp(expected) > 50 and np.mean(abs(found - expected) <= 1) > 0.995, scene
    assert_validated(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("traits", ["", "integrated,"])
def test_the_speed_of_a_device_never_changes_a_pixel(traits):
    """The first orbits come back nearly to where they were every eight steps, and drift outwards.
    Whether the cycle search takes them for inside depends on when it looks."""
    long = {"iterations": 2000000, "width": 48, "height": 32}
    scenes = [{**long, "formula": "z*(0.70710677 + 0.70710683i)", "z0": "pixel", "bailout": 2,
               "center": [1.413, 1.413], "zoom": 2000, "density": 1e-4},
              {**long, "c": [0.2500001, 0], "center": 0.5, "glow": 0.01},
              {**long, "center": -1.7497591451303665, "zoom": "1e14", "iterations": 9000}]
    with Device(ESCAPEMENT_GPU=traits + "quick") as quick, \
            Device(ESCAPEMENT_GPU=traits + "slow") as slow:
        for scene in scenes:
            found, expected = (device.rgb(scene) for device in (slow, quick))
            assert np.ptp(expected) > 0.2 and np.array_equal(found, expected), scene


@pytest.mark.parametrize("scene", [{"c": [-0.4, 0.6]}, {"center": -0.5}], ids=["point", "rows"])
def test_a_gpu_mirrors_as_the_host_does(device, scene):
    with Device(ESCAPEMENT_GPU="integrated") as gpu:
        for layout, bits, width in ("420", 10, 70), ("422", 8, 66), ("rgb", 8, 37):
            keys = {**scene, "iterations": 30, "width": width, "height": 22}
            found, expected = (on.samples(keys, layout, bits).astype(int) for on in (gpu, device))
            assert np.ptp(expected) > 50 and np.mean(abs(found - expected) <= 1) > 0.995


def test_a_gpu_is_kept_busy_through_a_deep_film(tmp_path):
    path = write_scene(tmp_path, {**TIP, "zoom": "1e40", "rotation": "frame", "width": 64,
                                  "height": 36, "fps": 10, "duration": 2, "reuse": False})
    report = json.loads(run("render", path, "--format", "null", "--json",
                            env={"ESCAPEMENT_GPU": "discrete,slow"}).stdout)
    assert report["submissions"] > 3 * report["frames"] and report["idle_waits"] <= 3


def workgroup_size(kernel):
    """From SPIR-V's instruction OpExecutionMode %main LocalSize x y z."""
    words = np.fromfile(kernel, np.uint32)
    at, = np.flatnonzero((words[:-2] == 6 << 16 | 16) & (words[2:] == 17))
    return words[at + 3:at + 6].prod()


def test_a_discrete_device_has_its_own_shapes_copies_and_times(tmp_path):
    """With several frames in flight."""
    path = write_scene(tmp_path, {**CALM, "duration": 1, "rotation": "50*t", "height": 120})
    report = json.loads(run("render", path, "--format", "null", "--json", env={
        "ESCAPEMENT_GPU": "discrete", "XDG_CACHE_HOME": str(tmp_path), **validation(tmp_path)
    }).stdout)
    assert_validated(tmp_path)
    assert {workgroup_size(kernel) for kernel in tmp_path.rglob("*.spv")} == {64}
    assert "measure speed" in report["stages"]
    assert 0 < report["stages"]["iterate and paint"] < report["seconds"]


def test_a_damaged_kernel_cache_is_rebuilt(tmp_path):
    path, output = write_scene(tmp_path, CALM), tmp_path / "counts.npy"

    def picture():
        run("preview", path, "-o", output, env={"XDG_CACHE_HOME": str(tmp_path)})
        return output.read_bytes()

    expected = picture()
    kernel, = tmp_path.rglob("*.spv")
    sound = kernel.read_bytes()
    for damaged in b"", sound[:-100], sound[:999] + bytes([sound[999] ^ 1]) + sound[1000:]:
        kernel.write_bytes(damaged)
        assert picture() == expected and kernel.read_bytes() == sound


def test_the_kernel_cache_drops_what_has_gone_unused_longest(tmp_path):
    def preview(**keys):
        run("preview", write_scene(tmp_path, {**CALM, **keys}), "-o", tmp_path / "counts.npy",
            env={"XDG_CACHE_HOME": str(tmp_path)})

    preview()
    used, = tmp_path.rglob("*.spv")
    os.utime(used, (1, 1))
    files = [used.with_name(name) for name in [f"{1:032}.spv", f"{2:032}.spv", "notes.spv"]]
    for file, age in zip(files, [100, 200, 300]):
        file.touch()
        os.truncate(file, 40 << 20)
        os.utime(file, (time.time() - age,) * 2)
    preview()
    preview(power=3)
    assert [file.exists() for file in [used, *files]] == [True, True, False, True]


def processor_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


@pytest.mark.slow
@pytest.mark.parametrize("scene", [
    {"formula": "z*(0.6 + 0.8i)/abs(z) + 1e-9*n*c/(n + 1)", "z0": 1},
    {"formula": "sin(z)*cos(n)/9 + tan(z)/9 + c/9", "iterations": 1000},
    {"center": -1.401155189, "zoom": "1e30", "glow": 0.01},
    {"center": "-0.75 + 1e-9i", "zoom": "1e20000"},
], ids=["plain", "costly", "perturbed", "reference orbit"])
def test_a_signal_stops_any_render(tmp_path, scene):
    """Within two seconds on two cores. The work is counted, as the clock depends on the load."""
    path = write_scene(tmp_path, {"iterations": 2000000000, **scene})
    process = subprocess.Popen([PROGRAM, "render", path, "--format", "null"],
                               stderr=subprocess.DEVNULL, env={**os.environ, "LP_NUM_THREADS": "2"})
    try:
        while (before := processor_seconds(process)) < 2.5 and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        while not os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
            assert processor_seconds(process) < before + 2 * 2
            time.sleep(0.02)
        assert process.wait() == 130
    finally:
        process.kill()
