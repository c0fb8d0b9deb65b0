"""Sound starts with the first frame, ends with the last, and runs unbroken through joins."""

import numpy as np
import pytest

from support.files import write_wave
from support.program import run, write_scene
from support.video import MOVING, ffmpeg, probe, samples


def chirp(seconds, rate=48000):
    """No stretch of it is like another, so any shift shows."""
    t = np.arange(round(seconds * rate)) / rate
    return 0.5 * np.sin(2 * np.pi * (300 * t + 400 * t * t))


def save_chirp(path, seconds, rate):
    write_wave(path, (chirp(seconds, rate) * 32767).astype("<i2").tobytes(), rate)


@pytest.mark.parametrize("extension, tolerance", [("mp4", 0.05), ("mkv", 0.002), ("webm", 0.08)])
def test_shards_join_to_the_same_film_in_sync(tmp_path, extension, tolerance):
    save_chirp(tmp_path / "a.wav", 3, 44100)
    scene = write_scene(tmp_path, {**MOVING, "fps": 29.97, "duration": 1.001, "segment": 0.3,
                                   "audio": "a.wav", "title": "Chirp"})
    whole, joined, *parts = (tmp_path / f"{name}.{extension}" for name in ("whole", "joined", 1, 2))
    run("render", scene, "-o", whole, "--reproducible")
    for index, part in enumerate(parts, 1):
        run("render", scene, "-o", part, "--reproducible", "--shard", f"{index}/2")
    run("join", *reversed(parts), "-o", joined)
    assert joined.read_bytes() == whole.read_bytes()
    assert len(samples(parts[1])) > 16000

    found, heard, expected = probe(joined), samples(joined), chirp(1.001)
    assert float(found["video"]["start_time"]) == 0
    assert float(found["format"]["duration"]) == pytest.approx(1.001, abs=0.0011)
    if extension == "mp4":  # FFmpeg 5 decodes the whole last packet, whatever the index says
        assert found["audio"]["duration_ts"] == len(expected)
    else:
        assert len(heard) == len(expected)
    assert np.abs(heard[:len(expected)] - expected)[500:-500].max() < tolerance


@pytest.mark.parametrize("extension, fps, frames", [
    ("webm", 25, 5), ("webm", 200, 23), ("mkv", 600, 13)])
def test_sound_does_not_lengthen_a_film(tmp_path, extension, fps, frames):
    """The last packet holds all or part of what Opus delayed, or a third of a millisecond."""
    save_chirp(tmp_path / "a.wav", 1, 48000)
    scene = {**MOVING, "fps": fps, "duration": frames / fps, "audio": "a.wav"}
    film = tmp_path / f"a.{extension}"
    run("render", write_scene(tmp_path, scene), "-o", film)
    assert float(probe(film)["format"]["duration"]) == pytest.approx(frames / fps, abs=0.0011)
    assert len(samples(film)) == 48000 * frames // fps


def test_surround_sound_is_mixed_down_without_clipping(tmp_path):
    save_chirp(tmp_path / "a.wav", 0.5, 48000)
    ffmpeg("-i", tmp_path / "a.wav", "-af", "pan=5.1|FL=c0|FR=c0|FC=c0|BL=c0|BR=c0",
           tmp_path / "six.wav")
    ffmpeg("-i", tmp_path / "six.wav", "-ac", 2, tmp_path / "two.wav")
    scene = write_scene(tmp_path, {**MOVING, "duration": 0.5, "audio": "six.wav"})
    loudness = samples(tmp_path / "two.wav").std()
    for name in "a.mp4", "a.mkv":
        run("render", scene, "-o", tmp_path / name)
        assert samples(tmp_path / name)[:24000].std() == pytest.approx(loudness, rel=0.02)


def test_short_sound_is_padded_and_a_changed_one_is_noticed(tmp_path):
    save_chirp(tmp_path / "a.wav", 0.5, 48000)
    ffmpeg("-i", tmp_path / "a.wav", "-ac", 6, tmp_path / "a.flac")
    command = ["render", write_scene(tmp_path, {**MOVING, "audio": "a.flac"}), "-o",
               tmp_path / "a.mkv", "--if-changed"]
    run(*command)
    heard = samples(tmp_path / "a.mkv")
    assert len(heard) == 96000 and np.abs(heard[23000:24000]).max() > 0.1
    assert not heard[24000:].any()

    assert "up to date" in run(*command).stderr
    ffmpeg("-i", tmp_path / "a.wav", tmp_path / "a.flac")
    run(*command)
    assert np.abs(samples(tmp_path / "a.mkv")[:24000] - chirp(0.5)).max() < 1e-4
