import os
import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile
from pytest import approx

from tests.apps.command.support import (
    MEANT,
    SUNG,
    assert_refused,
    ffmpeg,
    phrase_notes,
    pitchwell,
    riff,
    samples,
    tuned,
    wav_chunks,
)
from tests.support.pitch import steady_note
from tests.support.singer import RATE, sing
from tests.support.wav import write_wav

LOSSLESS = [
    ("wav", "WAV", "PCM_U8", "FILE"),
    ("wav", "WAV", "PCM_16", "BIG"),
    ("wav", "WAVEX", "PCM_24", "FILE"),
    ("wav", "WAV", "PCM_32", "FILE"),
    ("wav", "RF64", "FLOAT", "FILE"),
    ("wav", "WAV", "DOUBLE", "FILE"),
    ("wav", "WAV", "ULAW", "FILE"),
    ("w64", "W64", "PCM_16", "FILE"),
    ("aiff", "AIFF", "PCM_24", "FILE"),
    ("caf", "CAF", "DOUBLE", "FILE"),
    ("flac", "FLAC", "PCM_16", "FILE"),
    ("flac", "FLAC", "PCM_24", "FILE"),
]


def form(path):
    info = soundfile.info(str(path))
    return info.format, info.subtype, info.endian, info.samplerate, info.channels, info.frames


@pytest.mark.parametrize("extension, container, subtype, endian", LOSSLESS)
def test_the_form_and_every_unchanged_bit_are_kept(extension, container, subtype, endian, phrase):
    # Noise far below the voice fills the bits that a float does not have.
    audio = np.outer(phrase, [1, -0.5]) + np.random.default_rng(1).normal(0, 1e-6, (len(phrase), 2))
    source, result = "in." + extension, "out." + extension
    soundfile.write(source, audio, RATE, subtype, endian, container)
    pitchwell("edit", source, "move", "--note", "B3", "--start", 0.6, "--end", 1.1, "-o", result)
    assert form(result) == form(source)
    before, after = samples(source), samples(result)
    assert steady_note(after, RATE, 0.8, 0.9) == approx(59, abs=0.03)
    outside = np.r_[: round(0.6 * RATE), round(1.1 * RATE) : len(before)]
    assert np.array_equal(after[outside], before[outside])


@pytest.mark.parametrize("extension", ["ogg", "opus", "mp3"])
def test_lossy_files_go_out_and_in_at_their_length(extension, phrase):
    pitchwell("tune", "take.wav", "-o", "first." + extension, "--amount", 0)
    audio = tuned(take="first." + extension)
    assert len(audio) == len(phrase)
    assert phrase_notes(audio) == approx(MEANT, abs=0.03)


def test_opus_takes_a_rate_that_it_lacks():
    write_wav("cd.wav", sing(57.3, 0.5, 44100), 44100)
    assert "resampled to 48000 Hz" in pitchwell("tune", "cd.wav", "-o", "out.opus").stderr
    audio, rate = soundfile.read("out.opus")
    assert len(audio) == rate / 2
    assert steady_note(audio, rate) == approx(57, abs=0.03)


def test_flac_says_that_it_drops_bits(phrase):
    write_wav("float.wav", phrase)
    assert "24 bits" in pitchwell("tune", "float.wav", "-o", "out.flac").stderr


@pytest.mark.parametrize("rate, channels", [(6000, 1), (8000, 8), (192000, 1), (384000, 1)])
def test_unusual_rates_and_channels_are_tuned(rate, channels):
    write_wav("in.wav", np.outer(sing(57.3, 0.3, rate), np.linspace(1, 0.3, channels)), rate)
    assert steady_note(tuned(take="in.wav"), rate) == approx(57, abs=0.03)
    assert form("out.wav") == form("in.wav")
    assert np.array_equal(tuned("--amount", 0, take="in.wav"), samples("in.wav"))


PICTURE = ["-f", "lavfi", "-i", "color=size=32x32:rate=5:duration=2.4"]


@pytest.mark.parametrize(
    "name, options, spare_frames",
    [
        # GStreamer 1.26 gives one frame more than the edit list holds.
        ("phone.m4a", [], 1),
        ("film.mp4", [*PICTURE, "-c:v", "mpeg4"], 1),
        ("film.mkv", [*PICTURE, "-c:v", "mpeg4", "-c:a", "flac"], 0),
        # Without that header neither the length nor the encoder's delay is known.
        ("bare.mp3", ["-write_xing", 0, "-q:a", 4], 3 * 1152),
    ],
)
def test_other_media_come_in_through_gstreamer(name, options, spare_frames, phrase):
    ffmpeg("-i", "take.wav", *options, name)
    audio = tuned(take=name)
    assert 0 <= len(audio) - len(phrase) <= spare_frames
    assert phrase_notes(audio) == approx(MEANT, abs=0.03)
    if name != "bare.mp3":
        assert np.corrcoef(tuned("--amount", 0, take=name)[: len(phrase)], phrase)[0, 1] > 0.99


def test_a_video_without_sound_is_refused():
    ffmpeg(*PICTURE, "-c:v", "mpeg4", "mute.mp4")
    assert_refused(["tune", "mute.mp4", "-o", "out.wav"], "mute.mp4: no sound track")


@pytest.mark.parametrize("kind", ["wav", "flac", "aiff"])
def test_pipes_work_though_their_headers_lack_the_length(kind, phrase):
    stream = ffmpeg("-i", "take.wav", "-f", kind, "-")
    result = pitchwell("tune", "-", "-o", "-", "--format", "flac", "--retune", 0, input=stream, text=False)
    assert result.stdout.startswith(b"fLaC")
    Path("out.flac").write_bytes(result.stdout)
    assert len(samples("out.flac")) == len(phrase)
    assert phrase_notes(samples("out.flac")) == approx(MEANT, abs=0.03)


def test_clipping_is_counted_and_never_wraps(take):
    result = pitchwell("tune", "take.wav", "-o", "out.wav", "--amount", 0, "--gain", 12)
    wanted = samples(take) * 10 ** (12 / 20)
    assert samples("out.wav") == approx(np.clip(wanted, -1, 1), abs=1e-5)
    count = int(result.stderr.removeprefix("pitchwell: warning: out.wav: ").split(" samples were clipped")[0])
    assert count == approx(np.sum(np.abs(wanted) > 1), abs=2) and count > 100


def test_samples_that_are_not_finite_spoil_nothing_else(phrase):
    audio = phrase.copy()
    audio[[2000, 2001, 30000]] = [np.nan, np.inf, -1e30]
    write_wav("odd.wav", audio)
    for output in ("out.flac", "out.mp3"):
        pitchwell("tune", "odd.wav", "-o", output, "--retune", 0)
        assert phrase_notes(samples(output)) == approx(MEANT, abs=0.03)


def test_broadcast_wav_keeps_its_place_and_markers(take):
    reference = 5_000_000_123
    broadcast = b"Verse".ljust(338, b"\0") + struct.pack("<QH", reference, 1) + bytes(254)
    extras = [(b"iXML", b"<BWFXML/>"), (b"cue ", struct.pack("<III4sIII", 1, 1, 480, b"data", 0, 0, 480))]
    take.write_bytes(riff([(b"bext", broadcast), *wav_chunks(take), *extras]))
    assert phrase_notes(tuned()) == approx(MEANT, abs=0.03)
    chunks = wav_chunks(Path("out.wav"))
    assert dict(chunks)[b"bext"][:346] == broadcast[:346]
    assert dict(chunks)[b"bext"][412:422] == b"\xff\x7f" * 5, "its loudness was never measured"
    assert chunks[-2:] == extras
    assert "time reference" in pitchwell("tune", "take.wav", "-o", "out.flac").stderr


def test_tags_are_kept(phrase):
    with soundfile.SoundFile("in.flac", "w", RATE, 1) as file:
        file.title = "Café"
        file.write(phrase)
    pitchwell("tune", "in.flac", "-o", "out.flac")
    assert soundfile.SoundFile("out.flac").title == "Café"


def tags_of(path):
    owner = "0:s:0" if path.endswith(("ogg", "opus")) else "0"
    lines = ffmpeg("-i", path, "-map_metadata", owner, "-f", "ffmetadata", "-")
    pairs = (line.split("=", 1) for line in lines.decode().splitlines()[1:])
    return {name.lower(): text for name, text in pairs}


@pytest.mark.parametrize("extension", ["flac", "ogg", "opus", "mp3", "wav"])
def test_tags_from_windows_become_utf8(extension, take):
    artist = "Chorale d’été"
    info = b"INFO" + riff([(b"IART", artist.encode("cp1252") + b"\0"), (b"INAM", b"\xef\xbf\xbf\0")])[12:]
    take.write_bytes(riff([*wav_chunks(take), (b"LIST", info)]))
    pitchwell("tune", take, "-o", "out." + extension)
    assert tags_of("out." + extension)["artist"] == artist


def test_mp3_tags_of_both_versions_are_kept():
    title = "Déjà vu (хор, second take, dry and long)"
    ffmpeg("-i", "take.wav", "-metadata", "title=" + title, "new.mp3")
    pitchwell("tune", "new.mp3", "-o", "out.mp3")
    assert tags_of("out.mp3")["title"] == title
    ffmpeg("-i", "take.wav", "-id3v2_version", 0, "old.mp3")
    with open("old.mp3", "ab") as file:
        file.write(b"TAGCaf\xe9".ljust(128, b"\0"))
    pitchwell("tune", "old.mp3", "-o", "out.flac")
    assert tags_of("out.flac")["title"] == "Café"


@pytest.mark.parametrize("layout, channels", [("3.0", 3), ("5.1", 6), ("6.1", 7), ("7.1", 8)])
@pytest.mark.parametrize("extension", ["ogg", "opus"])
def test_each_speaker_keeps_its_sound(layout, channels, extension):
    # Low enough for the subwoofer's channel.
    tones = "|".join(f"0.3*sin(2*PI*{40 + 10 * channel}*t)" for channel in range(channels))
    ffmpeg("-f", "lavfi", "-i", f"aevalsrc={tones}:c={layout}:d=0.5:s=48000", "in.wav")
    pitchwell("tune", "in.wav", "-o", "ours." + extension, "--amount", 0)
    ffmpeg("-i", "ours." + extension, "there.wav")
    ffmpeg("-i", "in.wav", "theirs." + extension)
    pitchwell("tune", "theirs." + extension, "-o", "back.wav", "--amount", 0)
    # Not against the tones, because ffmpeg 5 itself mixes up 6.1 when it writes Opus.
    ffmpeg("-i", "theirs." + extension, "wanted.wav")
    there, back, wanted = (
        np.abs(np.fft.rfft(samples(name + ".wav"), RATE, axis=0)).argmax(axis=0)
        for name in ("there", "back", "wanted")
    )
    assert there == approx(40 + 10 * np.arange(channels), abs=2)
    assert back == approx(wanted, abs=2)


def test_a_take_that_a_pattern_makes_the_output_is_kept(take, phrase):
    write_wav("take2.wav", phrase / 2)
    first = take.read_bytes()
    assert "kept as take.wav.old" in pitchwell("tune", "-o", "take.wav", "take2.wav").stderr
    assert Path("take.wav.old").read_bytes() == first
    write_wav("take.wav", phrase / 4)
    said = pitchwell("analyze", "--format", "csv", "-o", "take.wav", "take2.wav").stderr
    assert "kept as take.wav.old2" in said
    assert Path("take.wav.old").read_bytes() == first


@pytest.mark.parametrize("extension", ["wav", "rf64", "aiff", "caf", "flac", "ogg", "opus", "mp3"])
def test_an_earlier_result_is_simply_replaced(extension):
    for _ in range(2):
        assert pitchwell("tune", "take.wav", "-o", "out." + extension).stderr == ""
    assert len(os.listdir()) == 2


def test_an_old_output_is_replaced_through_its_link_and_keeps_its_mode():
    Path("old.wav").write_text("old")
    os.chmod("old.wav", 0o640)
    os.symlink("old.wav", "out.wav")
    tuned("--amount", 0)
    assert sorted(os.listdir()) == ["old.wav", "out.wav", "take.wav"]
    assert os.path.islink("out.wav") and os.stat("old.wav").st_mode & 0o777 == 0o640
    assert phrase_notes(samples("old.wav")) == approx(SUNG, abs=0.03)
