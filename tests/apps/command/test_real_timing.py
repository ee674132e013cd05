"""Stretching and aligning real singers. With `pytest -s` it prints the figures of docs/measurements.md."""

import re

import numpy as np
import pytest
import soundfile
from scipy import ndimage, signal

from tests.apps.command.support import ffmpeg, pitchwell, samples
from tests.support.pitch import pitch_track
from tests.support.wav import write_wav

SECONDS = 20


@pytest.fixture(scope="module")
def voices(shared):
    takes = [soundfile.read(str(path)) for path in sorted((shared / "voices").glob("*.flac"))]
    return [(audio[: SECONDS * rate], rate) for audio, rate in takes]


def levels_db(audio, rate, seconds):
    """Every millisecond."""
    power = ndimage.uniform_filter1d(audio**2, round(seconds * rate))
    return 10 * np.log10(np.abs(power[np.arange(0, len(audio), rate / 1000).astype(int)]) + 1e-12)


def transposed(audio, rate, semitones, formants):
    """By Rubber Band, with its delay taken off."""
    write_wav("plain.wav", audio, rate)
    effect = f"rubberband=pitch={2 ** (semitones / 12)}:formant={formants}:pitchq=consistency"
    ffmpeg("-i", "plain.wav", "-af", effect, "-c:a", "pcm_f32le", "other.wav")
    other = np.pad(samples("other.wav"), (0, rate))[: len(audio)]
    late, early = (np.diff(np.maximum(levels_db(each, rate, 0.02), -60)) for each in (other, audio))
    lag_ms = np.argmax(signal.correlate(late, early)[len(early) - 101 : len(early) + 100]) - 100
    return np.roll(other, -round(lag_ms * rate / 1000))


def warped(audio, rate, source_seconds):
    """By overlap-add of 30 ms windows, each moved a little to where it continues the one before."""
    half, reach = round(0.015 * rate), round(0.006 * rate)
    padded, result = np.pad(audio, rate), np.zeros(len(audio) + 3 * half)
    last, window = rate - 2 * half, signal.get_window("hann", 2 * half)
    for frame in range(0, len(audio), half):
        place = round(source_seconds(frame / rate) * rate) + rate - half - reach
        sequel = padded[last + half : last + 3 * half]
        around = padded[place : place + 2 * (half + reach)]
        last = place + np.argmax(signal.correlate(around, sequel, "valid"))
        result[frame : frame + 2 * half] += window * padded[last : last + 2 * half]
    return result[half : half + len(audio)]


@pytest.mark.parametrize("semitones, formants", [(0, ""), (4, "preserved"), (-3, "shifted")])
def test_a_warped_double_comes_back_to_its_lead(voices, semitones, formants):
    shares = []
    for index, (lead, rate) in enumerate(voices):
        random = np.random.default_rng([index, abs(semitones)])
        times = np.arange(len(lead)) / rate
        corners = np.cumsum(random.uniform(0.7, 1.5, 40)) - 0.7
        wander = np.interp(times, corners, random.uniform(-0.15, 0.15, 40))
        swing = 0.15 * np.sin(2 * np.pi * (times / random.uniform(3, 6) + random.uniform()))
        ends = np.minimum(np.minimum(times, times[::-1]) / 0.6, 1)
        true_times = times + ends * (swing if index % 2 else wander)
        other = transposed(lead, rate, semitones, formants) if semitones else lead
        double = warped(other, rate, lambda seconds: true_times[round(seconds * rate)])
        double += 0.01 * np.std(double) * random.standard_normal(len(double))
        # Two channels too slow to be heard travel with the voice; their ratio says where it came from.
        write_wav("double.wav", np.column_stack([double, 1e-6 * true_times, np.full(len(times), 1e-5)]), rate)
        write_wav("lead.wav", lead, rate)
        pitchwell("align", "double.wav", "--to", "lead.wav", "--edits", f"{index}.json", "-o", "out.wav")
        _, ramp, level = samples("out.wav").T
        shares.append(np.mean(np.abs(10 * ramp - times * level) < 0.015 * level))
    print(f"\n{semitones:+} semitones: within 15 ms {np.mean(shares):.0%}, least {min(shares):.0%}")
    assert min(shares) > 0.8


def hiss_peak_db(audio, rate):
    """The loudest 2 ms above 5 kHz, where a click would stand out."""
    hiss = signal.sosfiltfilt(signal.butter(4, 5000, "high", fs=rate, output="sos"), audio)
    return levels_db(hiss, rate, 0.002)[5:-5].max()


def damage(before, after, rate, factor):
    """The error of the mean and the moving pitch in cents, the deepest dip, and the rise of the hiss."""
    # The meter would take a strong formant for the pitch. The same part of the singing is in each window.
    low = signal.butter(4, 1200, fs=rate, output="sos")
    sung_times, sung = pitch_track(signal.sosfiltfilt(low, before), rate, 0.01, 0.06)
    times, heard = pitch_track(signal.sosfiltfilt(low, after), rate, 0.01 * factor, 0.06 * factor)
    cents = 100 * (heard - np.interp(times / factor, sung_times, sung))
    cents = cents[np.abs(cents) < 600]
    was, now = levels_db(before, rate, 0.06), levels_db(after, rate, 0.06 * factor)
    dip_db = np.max(np.interp(np.arange(len(now)) / factor, np.arange(len(was)), was) - now)
    hiss_db = hiss_peak_db(after, rate) - hiss_peak_db(before, rate)
    return abs(np.mean(cents)), np.median(np.abs(cents)), dip_db, hiss_db


@pytest.mark.parametrize("factor", [0.5, 2])
def test_a_stretched_note_keeps_its_pitch_and_level(voices, factor):
    rows = []
    for audio, rate in voices:
        write_wav("sung.wav", np.pad(audio, (0, rate)), rate)
        listing = pitchwell("edit", "sung.wav", "--clear", "--list-notes").stdout
        notes = np.array(re.findall(r"^([\d.]+) to ([\d.]+)", listing, re.MULTILINE), dtype=float)
        for start, end in notes[notes[:, 1] - notes[:, 0] > 0.5][:2]:
            # Within the vowel, where the map is a straight line.
            start, end = start + 0.1, min(end - 0.1, start + 0.7)
            new_end = start + factor * (end - start)
            span = ["--start", start, "--end", end, "--new-end", new_end]
            assert not pitchwell("edit", "sung.wav", "retime", "--clear", *span, "-o", "out.wav").stderr
            before = audio[round(start * rate) : round(end * rate)]
            after = samples("out.wav")[round(start * rate) : round(new_end * rate)]
            rows.append(damage(before, after, rate, factor))
    print(f"\nBy {factor}, {len(rows)} notes: mean and moving pitch in cents, dip and hiss in dB")
    print("median", np.median(rows, axis=0).round(1), "worst", np.max(rows, axis=0).round(1))
    mean_cents, _, dip_db, hiss_db = np.max(rows, axis=0)
    assert len(rows) > 15
    # Two are further off. One has such fast ornaments that half a period of time is many cents. The other
    # is steady, and with both its ends in mid-vowel, that half period has no slide to hide in.
    assert np.sum(np.array(rows)[:, 0] > 3) <= 2 and mean_cents < 8
    assert dip_db < 2
    assert hiss_db < 3
