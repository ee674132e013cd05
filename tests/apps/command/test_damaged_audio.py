"""All of the audio comes through: with a warning from a damaged file, and without one from an odd one."""

import os
import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile
from pytest import approx

from tests.apps.command.support import (
    MEANT,
    assert_refused,
    ffmpeg,
    phrase_notes,
    pitchwell,
    riff,
    samples,
    tuned,
    wav_chunks,
)
from tests.support.singer import RATE


def id3(length):
    return b"ID3\3\0\0" + bytes(length >> shift & 127 for shift in (21, 14, 7, 0)) + bytes(length)


def copied(path):
    """The samples that are read from a file, and what is said about it."""
    said = pitchwell("tune", path, "-o", "out.wav", "--amount", 0).stderr
    return samples("out.wav"), said


@pytest.mark.parametrize(
    "extension", ["wav", "rf64", "w64", "aiff", "caf", "au", "flac", "ogg", "opus", "mp3", "m4a", "mka"]
)
def test_a_truncated_file_gives_what_it_has(extension, phrase):
    path = Path("cut." + extension)
    if extension in ("m4a", "mka"):
        codec = "alac" if extension == "m4a" else "flac"
        ffmpeg("-i", "take.wav", "-c:a", codec, "-movflags", "faststart", path)
    else:
        pitchwell("tune", "take.wav", "-o", path, "--amount", 0)
    whole, said = copied(path)
    assert said == "" and len(whole) == len(phrase)
    os.truncate(path, path.stat().st_size * 9 // 10)
    audio, said = copied(path)
    assert said.count("\n") == 1 and f"warning: {path}: truncated" in said
    # An Ogg page holds a second.
    assert (0.4 if extension in ("ogg", "opus") else 0.8) * len(phrase) < len(audio) < len(phrase)
    assert audio == approx(whole[: len(audio)], abs=1e-6)


def test_a_large_cover_does_not_hide_a_truncated_mp3():
    ffmpeg("-i", "take.wav", "-id3v2_version", 0, "whole.mp3")
    audio = Path("whole.mp3").read_bytes()
    Path("cut.mp3").write_bytes(id3(1 << 16) + audio[: len(audio) // 2])
    assert "cut.mp3: truncated" in copied("cut.mp3")[1]


def test_a_file_that_was_cut_before_its_index_is_refused():
    ffmpeg("-i", "take.wav", "cut.m4a")
    os.truncate("cut.m4a", 10000)
    assert_refused(["tune", "cut.m4a", "-o", "out.wav"], "cut.m4a: truncated")


@pytest.mark.parametrize("extension", ["wav", "rf64", "w64", "aiff", "caf", "au"])
@pytest.mark.parametrize("stated_frames", [0, 12000])
def test_a_crashed_recorders_file_gives_all_its_audio(extension, stated_frames, phrase):
    path = Path("crashed." + extension)
    soundfile.write(path, phrase[:stated_frames], RATE, "PCM_16")
    header = path.read_bytes()[: path.stat().st_size - 2 * stated_frames]
    soundfile.write(path, phrase, RATE, "PCM_16")
    whole = samples(path)
    path.write_bytes(header + path.read_bytes()[len(header) :])
    audio, said = copied(path)
    assert np.array_equal(audio, whole)
    # A pipe writes those two in the same way.
    assert "all 2.40 s" in said or (stated_frames == 0 and extension in ("aiff", "rf64"))


@pytest.mark.parametrize(
    "before, after",
    [(id3(150000), b""), (b"", id3(300)), (b"", b"TAG" + b"x" * 125), (b"", bytes(999))],
    ids=["ID3 first", "ID3 last", "ID3v1", "padding"],
)
@pytest.mark.parametrize("extension", ["wav", "flac"])
def test_tags_around_a_file_are_not_its_audio(before, after, extension, phrase):
    path = Path("tagged." + extension)
    soundfile.write(path, phrase, RATE, "PCM_16")
    whole = samples(path)
    path.write_bytes(before + path.read_bytes() + after)
    audio, said = copied(path)
    assert np.array_equal(audio, whole) and said == ""


@pytest.mark.parametrize("extension", ["wav", "ogg", "opus", "mp3"])
def test_joined_files_give_each_in_turn(extension, phrase):
    ffmpeg("-i", "take.wav", "one." + extension)
    one = copied("one." + extension)[0]
    Path("three").write_bytes(3 * Path("one." + extension).read_bytes())
    audio, said = copied("three")
    assert len(one) == len(phrase) and said == ""
    assert np.array_equal(audio, np.tile(one, 3))


@pytest.mark.parametrize("extension, options", [("ogg", []), ("mp3", []), ("mp3", ["-write_xing", 0])])
def test_a_joined_file_of_another_rate_is_converted(extension, options, phrase):
    ffmpeg("-i", "take.wav", "one." + extension)
    ffmpeg("-i", "take.wav", "-ar", 22050, "-ac", 2, *options, "two." + extension)
    Path("both").write_bytes(Path("one." + extension).read_bytes() + Path("two." + extension).read_bytes())
    assert "converted" in copied("both")[1]
    assert phrase_notes(tuned(take="both"), 8) == approx(2 * MEANT, abs=0.03)


@pytest.mark.parametrize("mask, shift", [(-1, 0), (0xFFFFFF, 0), (-1, 8)], ids=["signed", "bare", "high"])
def test_24_bits_in_32_keep_their_level(mask, shift, take):
    words = (samples(take, "int32") >> 8 & mask) << shift
    form = struct.pack("<HHIIHH", 1, 1, RATE, 4 * RATE, 4, 24)
    Path("wide.wav").write_bytes(riff([(b"fmt ", form), (b"data", words.astype("<i4").tobytes())]))
    assert np.array_equal(copied("wide.wav")[0], samples(take))


@pytest.mark.parametrize("name, codec", [("in.wav", "mp3"), ("in.caf", "alac"), ("in.wv", "wavpack")])
def test_what_libsndfile_declines_is_read_whole(name, codec, phrase):
    ffmpeg("-i", "take.wav", "-c:a", codec, name)
    audio, said = copied(name)
    assert said == "" and 0 <= len(audio) - len(phrase) <= (2304 if codec == "mp3" else 0)
    assert phrase_notes(tuned(take=name)) == approx(MEANT, abs=0.03)


def checksum(data, polynomial, bits):
    value = 0
    for byte in data:
        value ^= byte << (bits - 8)
        for _ in range(8):
            value = value << 1 ^ (polynomial if value >> (bits - 1) else 0)
    return value.to_bytes(bits // 8, "big")


def verbatim_flac(words, depth):
    """No encoder at hand writes these depths."""
    form = RATE << 44 | (depth - 1) << 36 | len(words)
    data = b"fLaC\x80\0\0\x22" + struct.pack(">HH6xQ16x", 4096, 4096, form)
    for number, block in enumerate(np.reshape(words, (-1, 4096))):
        header = bytes([0xFF, 0xF8, 0xCA, {12: 4, 20: 10}[depth], number])
        bits = "".join(f"{word % (1 << depth):0{depth}b}" for word in block.tolist())
        frame = header + checksum(header, 0x107, 8) + b"\2" + int(bits, 2).to_bytes(len(bits) // 8, "big")
        data += frame + checksum(frame, 0x18005, 16)
    return data


@pytest.mark.parametrize("depth", [12, 20])
def test_flac_of_an_odd_depth_is_exact(depth, phrase):
    words = np.round(phrase[: 4 * 4096] * 2 ** (depth - 1)).astype(int)
    Path("odd.flac").write_bytes(verbatim_flac(words, depth))
    audio, said = copied("odd.flac")
    assert said == "" and np.array_equal(audio * 2 ** (depth - 1), words)


@pytest.mark.parametrize("extension", ["flac", "ogg", "mp3"])
def test_damage_in_the_middle_is_told_and_spares_the_end(extension, phrase):
    path = Path("hurt." + extension)
    soundfile.write("long.wav", np.tile(phrase, 3), RATE)
    ffmpeg("-i", "long.wav", path)
    data = bytearray(path.read_bytes())
    data[len(data) // 3 : len(data) // 3 + 700] = b"\x55" * 700
    path.write_bytes(data)
    audio, said = copied(path)
    assert f"warning: {path}: " in said
    assert len(audio) > 2.4 * len(phrase)


def test_wma_is_read_or_its_plugin_is_named():
    ffmpeg("-i", "take.wav", "in.wma")
    result = pitchwell("tune", "in.wma", "-o", "out.wav", "--retune", 0, check=False)
    if result.returncode == 0:
        assert phrase_notes(samples("out.wav")) == approx(MEANT, abs=0.03)
    else:
        assert "(ASF) demuxer" in result.stderr and "ugly" in result.stderr


def test_a_chunk_without_its_padding_is_not_audio(phrase):
    soundfile.write("odd.wav", phrase[:20001], RATE, "PCM_U8")
    whole = samples("odd.wav")[:20001]
    chunks = [(name, data[:20001]) for name, data in wav_chunks(Path("odd.wav"))]
    Path("odd.wav").write_bytes(riff(chunks)[:-1] + b"note\4\0\0\0text")
    audio, said = copied("odd.wav")
    assert np.array_equal(audio[:20001], whole) and len(audio) <= 20002 and said == ""
