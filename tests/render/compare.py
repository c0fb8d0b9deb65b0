"""Compares pictures with the reference. Near the set counts are chaotic, so only those pixels count
that a shift of 1/50 pixel leaves nearly as they are; and each check insists on enough of them."""
import numpy as np
from PIL import Image

from render.reference import Reference, to_linear, to_srgb

SHIFTS = [(0, 0), (0.02, 0), (0, 0.02), (-0.014, -0.014)]
LEVEL = 1 / 255


@np.errstate(invalid="ignore")
def gap(a, b):
    return np.where(a == b, 0, abs(a - b))


def assert_mostly(close, steady, share, least_steady, found, expected):
    assert steady.mean() >= least_steady, f"only {steady.mean():.0%} of the pixels are steady"
    wrong = steady & ~close
    assert wrong.sum() <= (1 - share) * steady.sum(), (
        f"{wrong.sum()} of {steady.sum()} are wrong: {found[wrong][:4]}, not {expected[wrong][:4]}")


def assert_counts(counts, scene, pixels=None, share=0.99, least_steady=0.4, steady_within=0.2):
    reference = Reference(scene)
    x, y = reference.pixels(pixels)
    expected, *shifted = reference.counts(np.concatenate([x + dx for dx, _ in SHIFTS]),
                                          np.concatenate([y + dy for _, dy in SHIFTS])
                                          ).reshape(len(SHIFTS), -1)
    assert len(np.unique(expected.round(2))) > 2, "the picture is blank"
    assert not np.isnan(counts).any()
    spread = gap(expected, shifted).max(0)
    close = gap(counts[y, x], expected) <= 0.01 + 2 * spread
    assert_mostly(close, spread < steady_within, share, least_steady, counts[y, x], expected)


def assert_colors(srgb, scene, pixels=None, share=0.99, least_steady=0.4, reference=Reference):
    reference = reference(scene)
    x, y = reference.pixels(pixels)
    expected, *shifted = (to_srgb(reference.light(x + dx, y + dy)) for dx, dy in SHIFTS)
    assert np.nanstd(expected, 0).max() > 5 * LEVEL, "the picture is blank"
    steady = abs(expected - shifted).max((0, 2)) <= 3 * LEVEL
    close = abs(srgb[y, x] - expected).max(1) <= 3 * LEVEL
    assert_mostly(close, steady, share, least_steady, srgb[y, x], expected)


def psnr(a, b):
    return -10 * np.log10(max(np.mean((a - b) ** 2), 1e-20))


def assert_matches_stored(device, scene, path):
    """The picture lies beside the scene at `path`, and the mask of its steady pixels in steady/."""
    found = device.rgb({**scene, "width": 320, "height": 180}, 8,
                       frame=scene.get("_time", 0) * scene.get("fps", 30))
    expected = np.asarray(Image.open(path.with_suffix(".png")).convert("RGB"))
    steady = np.asarray(Image.open(path.parent / "steady" / f"{path.stem}.png").convert("L")) > 0
    assert (abs(found * 255 - expected).max(2) < 3.5)[steady].mean() >= 0.99


def assert_resamples_well(device, scene, frame):
    """A resampled frame is as near the truth as a direct one. The truth has 16 samples a pixel."""
    width, height = scene["width"], scene["height"]
    large = device.rgb({**scene, "width": 4 * width, "height": 4 * height}, frame=frame)
    truth = to_srgb(to_linear(large).reshape(height, 4, width, 4, 3).mean((1, 3)))
    direct, resampled = (device.rgb(scene, frame=frame, film=film) for film in (False, True))
    assert not np.array_equal(resampled, direct)
    assert psnr(resampled, truth) > min(psnr(direct, truth) - 1, 36)
