"""Images and fonts at their limits, and small ones that would unpack to a great deal."""
import io
import struct
import zlib

import pytest
from PIL import Image

from scene.scenes import check_all
from scene.test_limits import MEBIBYTE, cap_memory
from support.files import png_chunk
from support.program import run, write_scene


def with_image(name):
    return {"layers": [{"image": name}]}


def with_font(name):
    return {"captions": [{"text": "a", "font": name}]}


def saved(**options):
    file = io.BytesIO()
    Image.new("L", (16, 16), 99).save(file, **options)
    return file.getvalue()


@pytest.fixture(scope="module")
def packed_gigabyte():
    """A zlib stream of zeros. After a full flush, each mebibyte packs to the same bytes."""
    packer = zlib.compressobj(9, wbits=-15)
    block = packer.compress(bytes(MEBIBYTE)) + packer.flush(zlib.Z_FULL_FLUSH)
    return b"\x78\xda" + block * 1024 + packer.flush() + struct.pack(">HH", 2 ** 30 % 65521, 1)


def test_a_pngs_notes_and_profile_are_not_read(tmp_path, packed_gigabyte):
    png = saved(format="png")
    extras = b"".join(png_chunk(kind + b"a\0\0" + packed_gigabyte) for kind in (b"iCCP", b"zTXt"))
    extras += png_chunk(b"tEXta\0b")[:-4] + b"torn"
    (tmp_path / "a.png").write_bytes(png[:33] + extras + png[33:])
    run("check", write_scene(tmp_path, with_image("a.png")), preexec_fn=cap_memory)


def test_a_jpeg_may_have_a_hundred_scans(tmp_path):
    scan, end = b"\xff\xda", b"\xff\xd9"
    jpeg = saved(format="jpeg", progressive=True, exif=b"Exif\0\0" + scan + end)
    last = jpeg[jpeg.rindex(scan):-len(end)]
    for count in 100, 101:
        more = last * (count - (jpeg.count(scan) - 1))
        (tmp_path / f"{count}.jpg").write_bytes(jpeg[:-len(end)] + more + end + scan * 9)
    sound, (refusal,) = check_all(tmp_path, [with_image("100.jpg"), with_image("101.jpg")])
    assert sound == [] and "limit of 100 scans" in refusal["message"]


def test_a_font_may_not_unpack_past_the_limit(tmp_path, packed_gigabyte):
    table = packed_gigabyte + bytes(-len(packed_gigabyte) % 4)
    header = struct.pack(">4sIIHHI24x", b"wOFF", 0x10000, 64 + len(table), 1, 0, 28 + 2 ** 30)
    entry = struct.pack(">4sIIII", b"glyf", 64, len(packed_gigabyte), 2 ** 30, 0)
    (tmp_path / "a.woff").write_bytes(header + entry + table)
    done = run("check", write_scene(tmp_path, with_font("a.woff")), status=2, preexec_fn=cap_memory)
    assert "limit of 128 MiB" in done.stdout + done.stderr


def test_limits_are_exact_and_named(tmp_path):
    def padded(size):
        with open(tmp_path / f"{size}.png", "wb") as file:
            file.write(saved(format="png"))
            file.truncate(size)
        return f"./{size}.png"

    def images(count):
        return {"keyframes": [{"time": n, **with_image(padded(1000 + n))} for n in range(count)]}

    limits = [(lambda n: with_image(padded(n)), 64 * MEBIBYTE, "64 MiB"), (images, 256, "256"),
              (lambda n: {"captions": [{"text": "a"}] * n}, 1000, "1,000"),
              (lambda n: {"captions": [{"text": ("abcdefghi\n" * n)[:n]}]}, 2000, "2,000")]
    assert check_all(tmp_path, [make(most) for make, most, _ in limits]) == [[]] * len(limits)
    refusals = check_all(tmp_path, [make(most + 1) for make, most, _ in limits]
                         + [with_font(padded(128 * MEBIBYTE + 1))])
    for name, (refusal,) in zip([name for _, _, name in limits] + ["128 MiB"], refusals):
        assert f"limit of {name}" in refusal["message"]
