"""Pixel formats, dither, mirrored halves, and the seams between tiles and bands."""
import numpy as np
import pytest

from render.compare import assert_counts, psnr
from render.reference import Reference, to_linear, to_srgb, to_yuv

CALM = {"c": [-0.4, 0.3], "iterations": 10, "density": 0.11, "zoom": 1.3, "inside": [1, 0.1, 0.8]}
YUV = [(layout, bits) for layout in ("420", "422", "444") for bits in (8, 10, 16)]


def assert_planes(device, scene, layout, bits):
    expected = to_yuv(to_srgb(Reference(scene).frame()), layout, bits)
    for found, plane in zip(device.yuv(scene, layout, bits), expected):
        assert abs(found - plane).max() < 1 + 0.05 * 2 ** (bits - 8)
        assert plane.size < 200 or abs((found - plane).mean()) < 0.1 + 0.01 * 2 ** (bits - 8)


@pytest.mark.parametrize("layout, bits", YUV)
def test_yuv(device, layout, bits):
    """A centred Julia set, so that the lower half is the upper one turned round."""
    for width, height in (72, 38), (8, 2), (136, 20):
        assert_planes(device, {**CALM, "width": width, "height": height}, layout, bits)


@pytest.mark.parametrize("width, height", [(70, 38), (2, 2), (66, 6), (64, 37), (1, 1), (131, 36)])
@pytest.mark.parametrize("scene", [
    {}, {"c": "pixel"}, {"c": "pixel", "rotation": 180, "flip": True, "center": -0.5},
    {"c": "pixel", "rotation": 90}], ids=str)
def test_symmetric_pictures_at_awkward_sizes(device, scene, width, height):
    assert_planes(device, {**CALM, **scene, "width": width, "height": height}, "444", 8)


@pytest.mark.parametrize("width, height", [(70, 38), (19, 7), (6, 4), (3, 5)])
def test_every_kind_of_pixel_is_turned_round_whole(device, width, height):
    scene = {**CALM, "width": width, "height": height}
    light = Reference(scene).frame()
    assert abs(device.rgb(scene, 8) - to_srgb(light)).max() < 1.02 / 255
    assert abs(device.rgb(scene, 16) - to_srgb(light)).max() < 2e-4
    assert abs(device.rgb(scene, 32) - light).max() < 5e-4
    assert_counts(device.counts(scene), scene, width * height, share=1)
    for layout in ("420", "422") if width % 2 == 0 else ():
        assert_planes(device, scene, layout, 10)


@pytest.mark.parametrize("scene", [
    {"formula": "z^3 + c"}, {"formula": "fold(z)^2 + c", "c": "pixel"},
    {"formula": "z^2 + c + 0.3*floor(im(z))", "c": "pixel"}, {"c": "pixel", "z0": "0.3i"},
    {"formula": "z^2 + c + 0.2*pixel"}], ids=str)
def test_lopsided_pictures_are_not_mirrored(device, scene):
    assert_planes(device, {**CALM, "iterations": 6, **scene}, "444", 8)


@pytest.mark.parametrize("bits, tolerance", [(8, 1.02 / 255), (16, 2e-4), (32, 5e-4)])
def test_rgb(device, bits, tolerance):
    scene = {**CALM, "c": "pixel", "width": 67, "height": 38}
    light = Reference(scene).frame()
    expected = light if bits == 32 else to_srgb(light)
    assert abs(device.rgb(scene, bits) - expected).max() < tolerance


@pytest.mark.parametrize("finish", [{}, {"antialias": 3, "motion_blur": 1, "motion_samples": 3}],
                         ids=str)
def test_an_exact_colour_is_only_rounded(device, finish):
    for level in range(86):
        codes = np.array([level, level + 85, level + 170])
        scene = {**CALM, **finish, "zoom": 100, "inside": list(codes / 255), "center": [0.01, 0.01]}
        assert np.all(device.samples(scene, "rgb", 8).reshape(-1, 3) == codes)


def test_dither_shows_what_lies_between_two_levels_and_stands_still(device):
    for level in 3.1, 3.5, 200.75:
        scene = {**CALM, "zoom": 100, "inside": [level / 255] * 3, "center": ["0.01 + t/100", 0.01]}
        codes = device.rgb(scene, 8) * 255
        assert np.ptp(codes) == pytest.approx(1)
        assert abs(codes[:32, :, 0].reshape(4, 8, 8, 8).mean((1, 3)) - level).max() < 0.1
        assert np.array_equal(codes, device.rgb(scene, 8, frame=17) * 255)


@pytest.mark.parametrize("finish", [
    {}, {"coloring": "histogram"}, {"antialias": 3}, {"bloom": 1, "bloom_radius": 0.004},
    {"bloom": 1, "bloom_radius": 0.2}], ids=str)
def test_bands_add_up_to_the_frame(device, finish):
    scene = {**CALM, **finish, "width": 40, "height": 601, "center": [0.1, 0.05]}
    bands = [device.rgb(scene, top=top, rows=256) for top in (512, 0, 256)]
    assert np.array_equal(np.concatenate([*bands[1:], bands[0]]), device.rgb(scene))


@pytest.mark.parametrize("antialias", [2, 3, 5])
@pytest.mark.parametrize("look", [{"density": 0.03}, {"coloring": "banded"}], ids=str)
def test_adaptive_antialiasing_keeps_edges_and_slopes(device, look, antialias):
    scene = {**CALM, **look, "iterations": 5, "zoom": 2.5, "width": 96, "height": 54,
             "center": [0.9, 0.7], "rotation": 10, "antialias": antialias}
    adaptive, expected = device.rgb({**scene, "adaptive": True}), to_srgb(Reference(scene).frame())
    assert abs(adaptive - expected).max() < 3 / 255
    assert psnr(adaptive, expected) > 60


def test_adaptive_antialiasing_takes_no_more_samples_between_corners_that_agree(device):
    """Only the unit disc is inside. It holds the middle sample of one pixel, and no other."""
    scene = {"formula": "z^2", "z0": "pixel", "iterations": 30, "palette": ["white", "white"],
             "width": 2, "height": 2, "zoom": 2 / 9, "center": [4.5, 4.5], "antialias": 3}
    assert to_linear(device.rgb(scene)).min() == pytest.approx(8 / 9, abs=1e-3)
    assert device.rgb({**scene, "adaptive": True}).min() == 1


def test_tiles_leave_no_seams(device):
    """So many samples for each pixel that a field holds only part of the width, and of the height.
    The picture is so smooth that they change nothing."""
    scene = {"width": 4200, "height": 18, "center": [3, 1], "zoom": 600, "iterations": 3000,
             "density": 0.5}
    assert abs(device.rgb({**scene, "antialias": 16}) - device.rgb(scene)).max() < 0.5 / 255


def test_a_frame_too_large_for_one_band_has_no_seams_under_bloom(device):
    """Rings about a point on the middle row, so the lower half must mirror the upper one."""
    scene = {"formula": "z^2", "z0": "pixel", "center": [4, 0], "iterations": 4, "density": 2,
             "width": 8192, "height": 600, "zoom": 8, "bloom": 1, "bloom_radius": 0.01}
    picture = device.samples(scene, "rgb", 8).reshape(600, -1, 3)[:, ::16].astype(int)
    assert abs(picture - picture[::-1]).max() <= 1
    assert psnr(picture / 255, device.rgb({**scene, "bloom": 0}, 8)[:, ::16]) < 30
