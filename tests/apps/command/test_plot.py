import os
import struct
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from pytest import approx

from tests.apps.command.support import (
    MEANT,
    SUNG,
    assert_refused,
    ffmpeg,
    phrase_notes,
    pitchwell,
    samples,
    tuned,
)


def pixels(path):
    width, height = struct.unpack(">II", Path(path).read_bytes()[16:24])
    raw = ffmpeg("-i", path, "-f", "rawvideo", "-pix_fmt", "rgb24", "-")
    return np.frombuffer(raw, np.uint8).reshape(height, width, 3).astype(int)


def test_both_curves_lie_at_their_pitches():
    tuned()
    pitchwell(
        "plot", "take.wav", "out.wav", "-o", "plot.png", "--show", "pitch", "--width", 1000, "--zoom", 2
    )
    picture = pixels("plot.png")
    assert picture.shape[1] == 2000
    # Between the heading with the legend and the time axis, in the middle of each note.
    columns = picture[150:-90, [330, 790, 1250, 1710]]
    is_coloured = columns[..., 1] - columns[..., 0] > 100
    is_grey = (columns[..., 0] > 110) & ~is_coloured
    rows = np.arange(len(columns))[:, None]
    corrected, sung = [(rows * found).sum(axis=0) / found.sum(axis=0) for found in (is_coloured, is_grey)]
    note_at = np.poly1d(np.polyfit(corrected, MEANT, 1))
    assert note_at[1] < 0
    assert note_at(corrected) == approx(MEANT, abs=0.05)
    assert note_at(sung) == approx(SUNG, abs=0.05)


def test_the_three_ways_to_a_picture_agree(phrase):
    flags = ["--key", "Am", "--retune", 0]
    pitchwell("tune", "take.wav", "-o", "out.wav", "--plot", "tune.png", *flags)
    pitchwell("plot", "take.wav", "-o", "one.png", *flags)
    pitchwell("plot", "take.wav", "out.wav", "-o", "two.png", *flags)
    assert phrase_notes(samples("out.wav")) == approx(MEANT, abs=0.03)
    assert Path("tune.png").read_bytes() == Path("one.png").read_bytes()
    assert np.abs(pixels("one.png") - pixels("two.png")).mean() < 0.5


def test_svg_is_well_formed_whatever_the_title():
    words = ["--title", "<a> & \udcff", "--untuned", "--start", 0.5, "--end", 1.5, "--height", 500]
    root = ElementTree.fromstring(pitchwell("plot", "take.wav", "-o", "-", "--format", "svg", *words).stdout)
    assert (root.get("width"), root.get("height")) == ("1200px", "500px")
    assert len(root.findall(".//{http://www.w3.org/2000/svg}image")) == 1


def test_each_take_of_a_folder_gets_a_picture():
    os.link("take.wav", "other.wav")
    pitchwell("tune", "take.wav", "other.wav", "-o", "tuned", "--plot", "plots")
    assert sorted(os.listdir("plots")) == ["other.wav.png", "take.wav.png"]


def test_a_bad_picture_is_refused_before_any_audio_is_written():
    assert_refused(["tune", "take.wav", "-o", "out.wav", "--plot", "plot.jpg"], "plot.jpg", ".png or .svg")
    assert_refused(["plot", "take.wav", "-o", "plot.png", "--start", 3], "take.wav: ends at 2.40 s")
