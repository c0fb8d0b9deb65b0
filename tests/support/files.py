"""Input files that tests put together byte by byte."""
import struct
import wave
import zlib


def write_wave(path, frames, rate=8000, channels=1, sample_bytes=2):
    with wave.open(str(path), "wb") as file:
        file.setparams((channels, sample_bytes, rate, 0, "NONE", ""))
        file.writeframes(frames)


def png_chunk(body):
    """`body` starts with the chunk's four letters."""
    return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))


def png_file(width, height, data, bits=8, color_type=2, interlaced=False):
    """`data` is the filtered rows, and need not be as long as the size claims."""
    header = struct.pack(">IIBBBBB", width, height, bits, color_type, 0, 0, interlaced)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        map(png_chunk, [b"IHDR" + header, b"IDAT" + zlib.compress(data), b"IEND"]))
