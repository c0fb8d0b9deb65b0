"""sound(), sound_sum() and "duration": "audio", on tones whose amplitudes are known."""
import json
import math

import numpy
import pytest
from PIL import Image

from scene.scenes import check_all
from support.files import write_wave
from support.program import run, write_scene
from support.video import raw_frames

RATE = 44100


def tone(frequency, start, end, amplitude, seconds=3):
    t = numpy.arange(int(seconds * RATE)) / RATE
    ramp = numpy.clip(numpy.minimum(t - start, end - t) / 0.01 + 0.5, 0, 1)
    return amplitude * ramp * numpy.sin(2 * math.pi * frequency * t)


def save(path, left, right):
    frames = (32767 * numpy.stack([left, right], axis=1)).astype("<i2").tobytes()
    write_wave(path, frames, RATE, channels=2)


@pytest.fixture
def folder(tmp_path):
    """Bass from 0.5 s to 1 s, and at half that from 2 s to 2.5 s; treble on the other channel."""
    save(tmp_path / "a.wav", tone(100, 0.5, 1, 0.4) + tone(100, 2, 2.5, 0.2), tone(3000, 1, 2, 0.1))
    return tmp_path


def levels(folder, expression, **keys):
    scene = {"audio": "a.wav", "duration": "audio", "fps": 50, "offset": expression, **keys}
    lines = run("inspect", write_scene(folder, scene)).stdout.splitlines()
    return numpy.array([json.loads(line)["values"]["offset"] for line in lines])


def test_a_band_is_a_share_of_its_greatest(folder):
    bass, treble = levels(folder, "sound(20, 200, 0)"), levels(folder, "sound(2000, 4000, 0)")
    assert len(bass) == 150
    assert bass[[10, 37, 75, 112, 145]] == pytest.approx([0, 1, 0, 0.5, 0], abs=0.01)
    assert treble[[10, 37, 75, 112, 145]] == pytest.approx([0, 0, 1, 0, 0], abs=0.01)
    # A window centred on the tone's start holds half of its power, less what the ramp takes: a
    # sixth of 10 ms, out of the 16 ms that a Hann window of 43 ms weighs.
    assert bass[24:27] == pytest.approx([0, math.sqrt(0.5 - 10 / 6 / 16), 1], abs=0.03)
    assert not bass[:20].any()


def test_the_greatest_is_that_of_the_film_and_not_of_the_file(tmp_path):
    save(tmp_path / "a.wav", *[tone(440, 0, 1, 0.1) + tone(440, 2, 3, 0.8)] * 2)
    assert levels(tmp_path, "sound(20, 1000)", duration=1.5)[25] == pytest.approx(1, abs=0.01)
    assert levels(tmp_path, "sound(20, 1000)")[25] == pytest.approx(1 / 8, abs=0.01)


@pytest.mark.parametrize("call, release", [("sound(20, 200)", 0.15), ("sound(20, 200, 1)", 1)])
def test_a_level_falls_by_its_release_also_past_the_files_end(folder, call, release):
    level = levels(folder, call, duration=4)
    for first, last in (55, 70), (140, 160):
        assert level[last] / level[first] == pytest.approx(
            math.exp((first - last) / 50 / release), rel=0.01)


def test_the_sum_is_the_integral(folder):
    level = levels(folder, "sound(20, 200)", duration=4)
    total = levels(folder, "sound_sum(20, 200)", duration=4)
    assert total[1:] == pytest.approx(numpy.cumsum(level[1:] + level[:-1]) / 100, abs=0.005)
    assert total[-1] == pytest.approx(1.5 * (0.5 + 0.15), abs=0.04)


def test_a_kick_drum_shows_within_one_frame(tmp_path):
    t = numpy.maximum(numpy.arange(2 * RATE) / RATE - 1.005, 0)
    turns = 50 * t + 3 * (1 - numpy.exp(-t / 0.03))
    kick = 0.6 * numpy.exp(-t / 0.1) * numpy.sin(2 * math.pi * turns)
    save(tmp_path / "a.wav", kick, tone(2000, 0, 2, 0.5, seconds=2))
    level = levels(tmp_path, "sound(20, 150)", fps=30)
    assert level[1:30].max() < 0.05 and level[31] > 0.8


def test_a_file_that_is_too_long_is_refused_unread(tmp_path):
    write_wave(tmp_path / "a.wav", bytes(10 * 36001), 10, sample_bytes=1)
    [found] = check_all(tmp_path, [{"audio": "a.wav", "duration": "audio"}])
    assert "limit of 10 hours" in found[0]["message"]


def test_shards_agree(folder):
    scene = write_scene(folder, {
        "audio": "a.wav", "duration": "audio", "fps": 4, "width": 16, "height": 16, "segment": 1,
        "codec": "ffv1", "zoom": "1 + sound_sum(20, 200)", "offset": "sound(20, 200) + random(t)"})
    run("render", scene, "-o", folder / "whole.mkv")
    for shard in 1, 2:
        run("render", scene, "--shard", f"{shard}/2", "-o", folder / f"{shard}.mkv")
    run("join", folder / "1.mkv", folder / "2.mkv", "-o", folder / "joined.mkv")
    whole, joined = (raw_frames(folder / name) for name in ("whole.mkv", "joined.mkv"))
    assert len(whole) >= 12 * 16 * 16 and whole == joined


def test_silence_is_0(tmp_path):
    save(tmp_path / "a.wav", *[numpy.zeros(RATE)] * 2)
    assert not levels(tmp_path, "sound(20, 20000) + sound_sum(20, 200)").any()


def test_pictures_follow_the_sound_and_a_new_sound_is_a_new_film(folder):
    scene = write_scene(folder, {
        "audio": "a.wav", "duration": 1, "fps": 4, "width": 16, "height": 16, "zoom": 100,
        "inside": "coloring", "palette": "grayscale", "coloring": "0.1 + 0.8*sound(20, 200)"})

    def last_level():
        done = run("render", scene, "-o", folder / "a.apng", "--if-changed")
        assert "not used" not in done.stderr
        with Image.open(folder / "a.apng") as film:
            film.seek(film.n_frames - 1)
            return film.convert("L").getpixel((8, 8)) / 255

    assert last_level() == pytest.approx(0.9, abs=0.02)
    assert "sound" not in run("inspect", scene).stdout
    run("inspect", scene, "--plot", folder / "a.svg")
    assert "sound(20, 200, 0.15)" in (folder / "a.svg").read_text()
    save(folder / "a.wav", *[numpy.zeros(RATE)] * 2)
    assert last_level() == pytest.approx(0.1, abs=0.02)


def test_mistakes_are_named(folder):
    (folder / "b.wav").write_text("not sound")
    many = "+".join(f"sound({low}, 99)" for low in range(33))
    cases = [({"offset": "sound(20, 200)"}, "needs an `audio` file"),
             ({"duration": "audio"}, "there is none"),
             ({"audio": "b.wav", "duration": "audio"}, "b.wav"),
             ({"audio": "a.wav", "offset": "sound(20, 200 + t)"}, "takes constants"),
             ({"audio": "a.wav", "formula": "q = z^2; a = 9; q + sound(a, 20)"}, "takes constants"),
             ({"audio": "a.wav", "offset": "sound(200, 20)"}, "a higher frequency"),
             ({"audio": "a.wav", "width": "sound(20, 200)"}, "cannot be used"),
             ({"audio": "a.wav", "zoom": "sound(20, 200)"}, "frame 0"),
             ({"audio": "a.wav", "offset": many}, "limit of 32")]
    for (_, words), found in zip(cases, check_all(folder, [scene for scene, _ in cases])):
        assert words in found[0]["message"]
