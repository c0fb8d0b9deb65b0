"""Each recipe, followed as it is printed but small and short, gives what its heading promises."""
import re
import subprocess

import numpy as np

from support.files import write_wave
from support.program import PROGRAM, ROOT, run, write_scene
from support.video import probe, raw_frames

SECTIONS = {section.partition("\n")[0]: section
            for section in (ROOT / "docs/recipes.md").read_text().split("\n## ")[1:]}


def follow(heading, folder, flags):
    scene, commands = re.findall(r"```\w+\n(.*?)```", SECTIONS[heading], re.DOTALL)
    assert run("check", write_scene(folder, scene, "film.json")).stderr == ""
    script = f'escapement() {{ "$0" "$@" -q --set antialias=1 {flags}; }}\n{commands}'
    done = subprocess.run(["sh", "-ec", script, PROGRAM], cwd=folder, capture_output=True,
                          text=True)
    assert (done.returncode, done.stderr) == (0, "")


def frames(film, pixels="gray", kind=np.uint8):
    video = probe(film)["video"]
    return np.frombuffer(raw_frames(film, "-pix_fmt", pixels), kind).reshape(
        len(video["packets"]), video["height"], video["width"], -1).astype(float)


def test_the_loop_has_no_seam(tmp_path):
    follow("A seamless vertical loop", tmp_path, "--size 36p --set fps=3")
    film = frames(tmp_path / "loop.mp4")
    steps = abs(film - np.roll(film, 1, axis=0)).mean(axis=(1, 2, 3))
    assert film.shape[:3] == (24, 64, 36) and steps[0] < 1.2 * max(steps[1], steps[-1])


def test_the_music_video_lights_up_on_the_beat(tmp_path):
    t = np.arange(8000) / 8000 - 0.5
    kick = 30000 * np.sin(2 * np.pi * 60 * t) * np.exp(-12 * t) * (t > 0)
    write_wave(tmp_path / "music.wav", kick.astype("<i2").tobytes())
    follow("A music video", tmp_path, "--size 36p")
    light = frames(tmp_path / "video.mp4").mean(axis=(1, 2, 3))
    assert len(light) == 30 and light.argmax() in (15, 16) and light.max() > 1.2 * light[0]
    assert "audio" in probe(tmp_path / "video.mp4")


def test_the_overlay_fades_in_and_leaves_the_corners_clear(tmp_path):
    follow("An overlay", tmp_path, "--size 72p --set fps=1")
    alpha = frames(tmp_path / "overlay.mov", "rgba")[..., 3]
    assert alpha[0].max() == 0 and alpha[2, :48].max() == 255 and alpha[2, 58:].max() > 128
    assert alpha[:, :8, :8].max() == 0


def test_the_dive_counts_in_its_corner(tmp_path):
    follow("A dive with a zoom counter", tmp_path, "--size 108p --set fps=0.05")
    bottom = frames(tmp_path / "dive.mp4")[:, 93:101]
    assert len(bottom) == 3 and bottom[:, :, :96].max() < 128
    assert (bottom[:, :, 96:].max(axis=(1, 2, 3)) > 180).all()


def test_only_the_glints_of_the_hdr_master_pass_white(tmp_path):
    follow("An HDR master", tmp_path, "--size 72p --frames 0-0")
    luma = frames(tmp_path / "master.mp4", "yuv444p10le", "<u2").reshape(3, -1)[0]
    assert 0.001 < (luma > 600).mean() < 0.1
    assert [probe(tmp_path / f"{name}.mp4")["video"]["color_transfer"]
            for name in ("master", "ordinary")] == ["smpte2084", "iec61966-2-1"]


def test_each_commit_has_a_film_of_its_own(tmp_path):
    def film():
        follow("A film for each commit", tmp_path, "--size 36p --frames 0-0")
        return raw_frames(tmp_path / "commit.mp4")

    commit = ["git", "-c", "user.name=a", "-c", "user.email=a@example.com", "commit", "-qm", "a",
              "--allow-empty"]
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    subprocess.run(commit, cwd=tmp_path, check=True)
    first = film()
    assert film() == first
    subprocess.run(commit, cwd=tmp_path, check=True)
    assert film() != first
