"""What is known about these sets without any program."""
import numpy as np
import pytest

from render.compare import gap


def test_the_area_of_the_mandelbrot_set(device):
    counts = device.counts({"width": 800, "height": 750, "center": [-0.75, 0.0007], "zoom": 1.6,
                            "iterations": 30000})
    assert np.isinf(counts).sum() * (2.5 / 750) ** 2 == pytest.approx(1.5066, abs=0.003)


def test_an_orbit_far_longer_than_a_drivers_loop_limit(device):
    scene = {"formula": "z*(1 + 2^-18)", "z0": 1, "iterations": 2000000, "width": 8, "height": 2}
    assert device.counts(scene) == pytest.approx(1453638, rel=0.01)
    assert np.isinf(device.counts({**scene, "iterations": 1400000})).all()


@pytest.mark.parametrize("limit", [7, 8, 9, 99, 100, 399, 400, 401, 415, 416, 417])
def test_the_limit_is_exact(device, limit):
    """Right of the cusp an escape takes about pi / sqrt(c - 1/4) steps."""
    beyond = (np.pi / (limit - 1)) ** 2 * (2 if limit < 10 else 1)
    scene = {"width": 600, "height": 1, "center": 0.25 + beyond, "zoom": 1300 / beyond}
    steps = np.floor(device.counts({**scene, "iterations": 2000})) + 4  # 3 < log2 log2 |z| <= 4
    assert limit in steps and limit + 1 in steps
    escaped = np.isfinite(device.counts({**scene, "iterations": limit}))
    assert np.array_equal(escaped, steps <= limit)


@pytest.mark.parametrize("scene, turns", [
    ({"power": 4}, 3), ({"power": 4, "c": [0.6, 0.55]}, 4), ({"formula": "tricorn"}, 3),
    ({"formula": "newton"}, 3)], ids=str)
def test_rotational_symmetry(device, scene, turns):
    def same_after(degrees):
        pair = (device.counts({**scene, "rotation": 10 + more, "iterations": 40})
                for more in (0, degrees))
        return np.mean(gap(*pair) < 0.01)

    assert same_after(360 / turns) > 0.99 and same_after(360 / (turns + 1)) < 0.9
