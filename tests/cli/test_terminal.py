"""preview in a terminal: a pseudo-terminal answers its questions and decodes what it sends."""
import base64
import fcntl
import io
import os
import pty
import re
import struct
import subprocess
import termios

import numpy as np
import pytest
from PIL import Image

from support.program import PROGRAM, run, write_scene

PLAIN = b"\x1b[?64;1;22c"
SCENE = {"width": 200, "height": 100, "center": [-0.5, 0.3], "zoom": 2, "density": 0.2}


def in_terminal(*arguments, answer=PLAIN, window=(24, 80, 0, 0), status=0, **variables):
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", *window))
    modes = termios.tcgetattr(master)
    hints = {"COLORTERM", "TERM_PROGRAM", "LC_TERMINAL", "TMUX", "NO_COLOR"}
    env = {name: value for name, value in os.environ.items() if name not in hints}
    process = subprocess.Popen([PROGRAM, *map(str, arguments)], stdin=slave, stdout=slave,
                               stderr=slave, env={**env, "TERM": "xterm", **variables},
                               start_new_session=True,
                               preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
    os.close(slave)
    sent = b""
    try:
        while chunk := os.read(master, 1 << 16):
            sent += chunk
            if answer and b"\x1b[c" in sent:
                os.write(master, answer)
                answer = None
    except OSError:  # how Linux reports that the other side has closed
        pass
    assert process.wait() == status, sent
    assert termios.tcgetattr(master) == modes
    os.close(master)
    return sent.decode()


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(int)


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    return write_scene(tmp_path_factory.mktemp("terminal"), SCENE)


@pytest.fixture(scope="module")
def expected(scene):
    return pixels(run("preview", scene, "-o", "-", text=False).stdout)


def test_kitty(scene, expected):
    sent = in_terminal("preview", scene, answer=b"\x1b_Gi=1;OK\x1b\\" + PLAIN)
    chunks = re.findall(r"\x1b_G([^;]*)m=(\d);([^\x1b]*)\x1b\\", sent)
    assert "a=T,f=100" in chunks[0][0]
    assert [more for _, more, _ in chunks] == ["1"] * (len(chunks) - 1) + ["0"]
    assert max(len(data) for _, _, data in chunks) == 4096
    assert (pixels(base64.b64decode("".join(data for _, _, data in chunks))) == expected).all()


def test_iterm2_gets_a_picture_that_fits_the_window(scene):
    sent = in_terminal("preview", scene, answer=b"\x1bP>|iTerm2 3.5\x1b\\" + PLAIN,
                       window=(24, 12, 120, 480))
    size, data = re.search(r"\x1b]1337;File=inline=1;size=(\d+):(.*)\x07", sent).groups()
    png = base64.b64decode(data)
    assert len(png) == int(size) and pixels(png).shape == (60, 120, 3)


def decode_sixel(sent):
    width, height, body = re.search(r'\x1bP[\d;]*q"1;1;(\d+);(\d+)(.*)\x1b\\', sent).groups()
    picture, colours, x, y = np.full((int(height), int(width), 3), -999.0), {}, 0, 0
    for number, definition, repeat, letter in re.findall(
            r"#(\d+)(?:;2;(\d+;\d+;\d+))?|(?:!(\d+))?([$?-~-])", body):
        if definition:
            colours[number] = [int(percent) * 2.55 for percent in definition.split(";")]
        if number:
            colour = colours[number]
        elif letter in "$-":
            x, y = 0, y + 6 * (letter == "-")
        else:
            for row in range(6):
                if ord(letter) - 63 >> row & 1:
                    picture[y + row, x:x + int(repeat or 1)] = colour
            x += int(repeat or 1)
    assert len(colours) <= 256
    return picture


def test_sixel(scene, expected):
    error = abs(decode_sixel(in_terminal("preview", scene, answer=b"\x1b[?62;4;22c")) - expected)
    assert error.mean() < 2 and error.max() < 32


def test_blocks_put_the_upper_pixel_in_front(tmp_path):
    """The upper half escapes; the edge falls in the middle of the second line of characters."""
    scene = write_scene(tmp_path, {"width": 4, "height": 6, "formula": "z", "z0": "2+im(pixel)",
                                   "bailout": 2, "iterations": 1, "palette": "#ff8700",
                                   "inside": "#121212"})
    for colorterm, orange, grey in ("truecolor", "2;255;135;0", "2;18;18;18"), \
            ("", "5;208", "5;233"):
        sent = in_terminal("preview", scene, COLORTERM=colorterm)
        assert re.findall(r"\x1b\[38;([\d;]+)m\x1b\[48;([\d;]+)m▀", sent) == \
            [(orange, orange)] * 4 + [(orange, grey)] * 4 + [(grey, grey)] * 4


def test_a_silent_terminal_gets_blocks_and_a_sheet_gets_a_legend(tmp_path):
    scene = write_scene(tmp_path, {**SCENE, "keyframes": [
        {"time": 0, "name": "wide"}, {"time": 61.5, "name": "near", "zoom": 9}]})
    sent = in_terminal("preview", scene, "--sheet", answer=None, window=(20, 40, 0, 0), TERM="tmux")
    assert "\x1b_G" not in sent
    assert max(line.count("▀") for line in sent.split("\n")) == 40
    assert "1  0:00  wide  |  2  1:01.5  near" in sent


def test_errors_are_coloured_unless_no_color_is_set():
    assert "\x1b[1;31m" in in_terminal("nonsense", status=2)
    assert "\x1b" not in in_terminal("nonsense", status=2, NO_COLOR="1")


@pytest.mark.parametrize("command", ["render", "join", "farm"])
def test_a_film_is_not_sent_to_the_terminal(scene, command):
    assert "is a terminal" in in_terminal(command, scene, "-o", "-", "--format", "mp4", status=2)
