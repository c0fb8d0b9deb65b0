"""Looks at films and sound through FFmpeg's own programs."""
import json
import subprocess

import numpy as np

# Small, and every frame differs from the others.
MOVING = {"width": 64, "height": 36, "fps": 10, "duration": 2, "segment": 0.5, "iterations": 40,
          "c": {"path": "circle", "radius": 0.7885}, "offset": "u"}


def ffmpeg(*arguments, data=None):
    """Returns standard output. Anything that FFmpeg complains of fails the test."""
    done = subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)],
                          input=data or b"", capture_output=True, timeout=120)
    assert done.returncode == 0 and not done.stderr, done.stderr
    return done.stdout


def probe(path):
    """The file's format, streams and packets, with "video", "audio" and "tags" picked out."""
    found = json.loads(subprocess.check_output(
        ["ffprobe", "-v", "error", "-of", "json", "-show_format", "-show_streams", "-show_packets",
         f"file:{path}"], timeout=120))
    for stream in found["streams"]:
        stream["packets"] = [p for p in found["packets"] if p["stream_index"] == stream["index"]]
        found[stream["codec_type"]] = stream
    found["tags"] = {name.lower(): text for name, text in found["format"].get("tags", {}).items()}
    return found


def count_frames(path):
    """By decoding them."""
    return int(subprocess.check_output(
        ["ffprobe", "-v", "error", "-count_frames", "-select_streams", "v", "-show_entries",
         "stream=nb_read_frames", "-of", "csv=p=0", f"file:{path}"], timeout=120))


def raw_frames(path, *options):
    """Every decoded frame, none dropped or repeated, as bytes."""
    return ffmpeg("-i", f"file:{path}", "-an", "-vsync", "passthrough", *options, "-f", "rawvideo",
                  "-")


def samples(path):
    """The sound at 48 kHz, mixed to one channel."""
    return np.frombuffer(ffmpeg("-i", f"file:{path}", "-vn", "-ac", 1, "-ar", 48000, "-f", "f32le",
                                "-"), np.float32)
