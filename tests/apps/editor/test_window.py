"""The editor's real window on a virtual screen. Sound devices are files, or are missing."""

import json
import signal
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.apps.editor.driver import PROGRAM, EditorWindow, closed_environment, find_window, xdotool
from tests.support import paths
from tests.support.pitch import steady_note
from tests.support.processes import PATIENCE_SECONDS, run, wait_until
from tests.support.singer import RATE, sing, sing_melody
from tests.support.wav import read_wav, write_wav

SUNG = [57.2, 60.3, 64.2]
MICROPHONE = "audiotestsrc is-live=true wave=triangle freq=220 volume=0.4"
RAW_FLOAT = "audio/x-raw,format=F32LE"
SPEAKER = f"capsfilter caps={RAW_FLOAT} ! filesink location=heard.raw sync=true buffer-mode=unbuffered"


def notes_of(audio):
    return [steady_note(audio, start=0.6 * index + 0.15, end=0.6 * index + 0.4) for index in range(len(SUNG))]


@pytest.fixture
def take(tmp_path):
    return write_wav(tmp_path / "my <take> & é.wav", sing_melody(SUNG), subtype="PCM_24")


@pytest.fixture
def start(display, children, tmp_path):
    windows = []

    def start_editor(*arguments, **variables):
        environment = closed_environment(tmp_path) | {name: str(value) for name, value in variables.items()}
        # A dragged note sounds. Only a test that has taken all devices away may leave the default.
        if "--audio-output" not in arguments and "GST_PLUGIN_SYSTEM_PATH_1_0" not in variables:
            arguments = ("--audio-output", "fakesink sync=true", *arguments)
        windows.append(EditorWindow(children.start([PROGRAM, *arguments], env=environment, cwd=tmp_path)))
        return windows[-1]

    yield start_editor
    for window in windows:
        assert "CRITICAL" not in window.process.output()


def unsaved_copies(tmp_path):
    return list((tmp_path / ".local/state/pitchwell/recovery").glob("*.json"))


def edit_file(take):
    return Path(f"{take}.pitchwell.json")


def quit_cleanly(window):
    window.keys("ctrl+q")
    assert window.process.wait(PATIENCE_SECONDS) == 0, window.process.output()


def export(window, path):
    window.keys("ctrl+e")
    window.choose_file("^Export", path.name)
    window.wait_for_message(f"Exported {path.name}")
    return read_wav(path)[0]


def wait_to_hear(window, tmp_path, note, after_seconds):
    """Gives how much has been played by then."""
    heard = tmp_path / "heard.raw"

    def is_heard():
        audio = np.fromfile(heard, dtype=np.float32) if heard.exists() else []
        seconds = len(audio) / RATE
        return seconds > after_seconds and abs(steady_note(audio[-RATE:]) - note) < 0.03 and seconds

    return window.wait(is_heard, f"note {note}")


def test_a_video_names_its_tracks_and_is_exported_with_its_picture(start, take, tmp_path):
    film, result = tmp_path / "film.mkv", tmp_path / "out.mkv"
    sources = ["-f", "lavfi", "-i", "color=size=32x32:duration=1.8", "-f", "lavfi", "-i", "sine=duration=1"]
    coding = "-map 0 -map 1 -map 2 -c:v mpeg4 -c:a flac".split()
    run(["ffmpeg", "-v", "error", *sources, "-i", take, *coding, film])
    window = start(film)
    window.wait_for_message("has the sound tracks 1")
    quit_cleanly(window)
    window = start("--sound-track", 2, film)
    window.notes(3)
    window.keys("ctrl+e")
    window.choose_file("^Export", result.name)
    window.wait_for_message("Exported out.mkv")
    run(["ffmpeg", "-v", "error", "-i", result, tmp_path / "sound.wav", "-map", "0:v", "-f", "null", "-"])
    assert notes_of(read_wav(tmp_path / "sound.wav")[0]) == pytest.approx(SUNG, abs=0.03)


def test_a_dragged_note_is_undone_redone_and_exported_as_the_command_renders_it(start, take, tmp_path):
    window = start(take, "--audio-output", SPEAKER)
    first, middle, last = window.notes(3)
    semitone = (first[1] - last[1]) / (SUNG[2] - SUNG[0])
    window.drag(middle, (middle[0], round(middle[1] - 1.7 * semitone)), release=False)
    wait_to_hear(window, tmp_path, 62, 1)
    xdotool("mouseup", 1)
    window.wait_for_title("• my <take> & é.wav")
    window.keys("ctrl+z")
    window.wait_for_title("my <take> & é.wav")
    assert np.array_equal(export(window, tmp_path / "undone.wav"), read_wav(take)[0])

    window.keys("ctrl+shift+z")
    window.wait_for_title("• .*")
    redone = export(window, tmp_path / "redone.wav")
    assert notes_of(redone) == pytest.approx([SUNG[0], 62, SUNG[2]], abs=0.03)
    window.keys("ctrl+s")
    window.wait_for_title("my .*")
    quit_cleanly(window)

    if not paths.COMMAND.exists():
        pytest.skip("the command is not built")
    run([paths.COMMAND, "tune", take, "--edits", edit_file(take), "-o", tmp_path / "command.wav"])
    assert (tmp_path / "command.wav").read_bytes() == (tmp_path / "redone.wav").read_bytes()


def test_speech_is_chosen_on_the_tune_page_and_singing_is_still_tuned(start, take, tmp_path):
    # Neither has a colour to be found by.
    tune_tab, speech_menu = (1180, 105), (1200, 355)
    window = start(take)
    window.notes(3)
    window.click_the_filled_button()
    window.wait_for_title("• .*")
    window.click(tune_tab)
    window.wait_for_tune_page()
    window.choose_last(speech_menu)
    window.keys("ctrl+s")
    window.wait(edit_file(take).exists, "the edit file")
    assert json.loads(edit_file(take).read_text())["settings"]["speech"] == "keep"
    assert notes_of(export(window, tmp_path / "kept.wav")) == pytest.approx([57, 60, 64], abs=0.04)


def test_notes_are_split_shaped_and_moved_in_time_as_the_command_renders_them(start, take, tmp_path):
    window = start(take)
    first, middle, last = window.notes(3)
    first_end = window.notes(3, share=0.99)[0]
    second = (middle[0] - first[0]) / 0.6
    window.keys("4")
    window.click(last)
    window.keys("1")
    window.click((last[0] - 40, last[1]))
    window.keys("Up")
    window.drag(first_end, (round(first_end[0] - 0.2 * second), first_end[1]))
    window.drag(middle, (round(middle[0] - 0.15 * second), middle[1]))
    # The first slider is the centre.
    window.use_menu((round(middle[0] - 0.15 * second), middle[1]), "Home")
    window.keys("ctrl+s")
    window.wait(edit_file(take).exists, "the edit file")
    audio = export(window, tmp_path / "window.wav")
    heard = [steady_note(audio, start=begin, end=begin + 0.15) for begin in (0.1, 0.48, 1.25, 1.5)]
    assert heard == pytest.approx([SUNG[0], 59.51, 65, SUNG[2]], abs=0.03)
    assert not audio[round(0.33 * RATE) : round(0.42 * RATE)].any()
    quit_cleanly(window)
    if not paths.COMMAND.exists():
        pytest.skip("the command is not built")
    run([paths.COMMAND, "edit", take, "-o", tmp_path / "command.wav"])
    assert (tmp_path / "command.wav").read_bytes() == (tmp_path / "window.wav").read_bytes()


def test_a_recording_over_a_backing_track_keeps_the_song(start, take, tmp_path):
    backing = write_wav(tmp_path / "band.wav", sing(50, 8))
    window = start(take, "--audio-output", SPEAKER, "--audio-input", MICROPHONE)
    window.click(np.add(window.notes(3)[2], (0, 100)))
    window.keys("ctrl+b")
    window.choose_file("^Load a backing", backing)
    window.wait_for_message("backing track")
    window.keys("ctrl+s", "ctrl+r")
    window.wait_for_title("Recording")
    wait_to_hear(window, tmp_path, 50, 1)
    window.keys("space")
    name = window.wait_for_title(r"(take-.*\.wav)")[1]
    kept = json.loads(edit_file(tmp_path / "Pitchwell" / name).read_text())["song"]["backing"]
    # The cursor was on the last note, and the microphone opens after the song has begun.
    assert kept["file"] == str(backing) and -3 < kept["offset"] < -1.3
    quit_cleanly(window)


def test_a_newcomer_opens_tunes_and_exports(start, tmp_path):
    take = write_wav(tmp_path / "take.flac", sing_melody(SUNG), subtype="PCM_16")
    window = start()
    window.click_the_filled_button()
    window.choose_file("^Open", take)
    window.notes(3)
    window.click_the_filled_button()
    window.wait_for_title("• take.flac")
    window.keys("ctrl+e")
    window.choose_file("^Export")
    window.wait_for_message("Exported take-tuned.flac")
    assert notes_of(read_wav(tmp_path / "take-tuned.flac")[0]) == pytest.approx([57, 60, 64], abs=0.06)


def test_a_dropped_file_opens(start, children, take, tmp_path):
    window = start()
    command = [sys.executable, Path(__file__).with_name("drag_source.py"), take]
    source = children.start(command, env=closed_environment(tmp_path))
    source_window = wait_until(lambda: find_window("^Drag source"), "the source", alive=source)
    xdotool("windowmove", "--sync", source_window, 1500, 100)

    def dropped():
        # The two programs have to talk while the button is down, so on a busy machine a drop can miss.
        path = [word for x in (1540, 1510, 1400, 700, 690) for word in ("mousemove", x, 150, "sleep", 0.1)]
        xdotool("mousemove", 1550, 150, "mousedown", 1, *path, "mouseup", 1, "sleep", 0.3)
        return find_window("^my .* Pitchwell$")

    window.wait(dropped, "the drop")
    window.notes(3)


@pytest.mark.parametrize("answer", ["save", "discard"])
def test_unsaved_work_is_not_lost_without_a_question(start, take, tmp_path, answer):
    window = start(take)
    window.notes(3)
    window.keys("Right", "Up", "ctrl+q")
    window.answer("^Unsaved edits", "Escape")
    window.wait(lambda: unsaved_copies(tmp_path), "a copy of the edits")
    window.keys("ctrl+q")
    window.answer("^Unsaved edits", "Return" if answer == "save" else "alt+d")
    assert window.process.wait(PATIENCE_SECONDS) == 0, window.process.output()
    assert not unsaved_copies(tmp_path)
    if answer == "save":
        assert len(json.loads(edit_file(take).read_text())["edits"]) == 1
    else:
        assert not edit_file(take).exists()


def test_edits_come_back_after_a_kill(start, take, tmp_path):
    window = start(take)
    window.notes(3)
    window.keys("Right", "c")
    window.wait(lambda: unsaved_copies(tmp_path), "a copy of the edits")
    window.process.stop(signal.SIGKILL)

    window = start()
    window.wait_for_title("• my .*")
    assert notes_of(export(window, tmp_path / "out.wav")) == pytest.approx([57, *SUNG[1:]], abs=0.03)


def test_an_unreadable_file_and_missing_devices_are_messages(start, take, tmp_path):
    # A machine whose GStreamer has no way to reach a sound card.
    system = Path(run(["pkg-config", "--variable=pluginsdir", "gstreamer-1.0"]).stdout.strip())
    plugins = tmp_path / "plugins"
    plugins.mkdir()
    for name in ["coreelements", "app", "audioconvert", "audioresample", "audiotestsrc", "autodetect"]:
        (plugins / f"libgst{name}.so").symlink_to(system / f"libgst{name}.so")
    (tmp_path / "words.wav").write_text("These are words, not sound.")
    window = start("words.wav", GST_PLUGIN_SYSTEM_PATH_1_0=plugins, GST_REGISTRY=tmp_path / "registry")
    window.wait_for_failure("words.wav: ")

    window.keys("ctrl+o")
    window.choose_file("^Open", take.rename(tmp_path / "take.wav"))
    window.notes(3)
    window.keys("space")
    window.wait_for_failure("cannot play: no sound output was found")
    window.keys("ctrl+r")
    window.wait_for_failure("cannot record: no microphone was found")
    assert not list(tmp_path.glob("Pitchwell/*"))
    quit_cleanly(window)


def test_playing_loops_the_selection_and_switches_to_the_original(start, take, tmp_path):
    window = start(take, "--audio-output", SPEAKER)
    window.notes(3)
    window.keys("Right", "Right", "c", "l", "space")
    seconds = wait_to_hear(window, tmp_path, 60, 1.2)
    window.keys("b")
    wait_to_hear(window, tmp_path, SUNG[1], seconds)
    window.keys("ctrl+z")
    quit_cleanly(window)


def test_a_recording_is_kept_through_a_kill_and_opened(start, tmp_path):
    microphone = ["--audio-input", MICROPHONE]

    def long_recordings():
        return [path for path in tmp_path.glob("Pitchwell/*") if path.stat().st_size > 3 * RATE]

    def record_a_second(window, count):
        window.keys("ctrl+r")
        window.wait_for_title("Recording")
        window.wait(lambda: len(long_recordings()) == count, "a second of sound")

    window = start(*microphone)
    record_a_second(window, 1)
    window.process.stop(signal.SIGKILL)
    window = start(*microphone)
    first = window.wait_for_title(r"(take-.*\.wav)")[1]
    record_a_second(window, 2)
    window.keys("space")
    second = window.wait_for_title(rf"(?!{first})(take-.*\.wav)")[1]
    for name in (first, second):
        assert steady_note(read_wav(tmp_path / "Pitchwell" / name)[0]) == pytest.approx(57, abs=0.02)
    quit_cleanly(window)
    assert not unsaved_copies(tmp_path)


def test_without_a_display_it_says_so(tmp_path):
    environment = closed_environment(tmp_path)
    environment.pop("DISPLAY", None)
    result = run([PROGRAM], check=False, env=environment)
    assert result.returncode == 1
    assert "cannot open a display" in result.stderr


def test_the_man_page_is_sound_and_has_the_flags_and_keys():
    source = run([PROGRAM, "--manual"]).stdout
    page = run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=400n"], input=source)
    assert page.stderr == ""
    for words in ("--audio-output ELEMENT", "Ctrl+Shift+Z", "Page Up", "Right-click"):
        assert words in page.stdout


def test_the_desktop_file_is_valid():
    launcher = paths.SOURCE / "apps/editor/data/pitchwell-editor.desktop"
    assert run(["desktop-file-validate", launcher]).stdout == ""
