"""`pitchwell mic` and the commands of docs/obs.md, against a real PipeWire."""

import json
import os
import re
import shutil
import signal

import pytest

from tests.support.guides import block
from tests.support.sound_server import SoundServer
from tests.support import paths
from tests.support.pitch import cents_off
from tests.support.processes import Children, run, wait_until
from tests.support.singer import RATE
from tests.support.wav import read_wav

pytestmark = pytest.mark.skipif(not paths.COMMAND.exists(), reason="the command was not built")

# Between A#3 and B3: the chromatic scale takes it to 58, and A minor to 59.
SUNG = 58.3
ODD_NAME = 'odd "mic" \\ # }'


@pytest.fixture(scope="module")
def server():
    with SoundServer() as started:
        started.launch()
        started.add_microphone(SUNG, "desk")
        started.add_microphone(64.3, ODD_NAME, "Headset", priority=1000)
        yield started


def start(server, children, command):
    wait_until(lambda: "pitchwell" not in server.nodes(), "the last microphone to go")
    mic = children.start(command, env=server.host_environment)
    wait_until(lambda: "sync offset" in mic.output(), "the microphone", alive=mic)
    return mic


def mic(server, *words, **options):
    return server.run([paths.COMMAND, "mic", *words], **options)


def assert_refused(result, status, words):
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (status, "", 1), result.stderr
    assert words in result.stderr


def test_the_guide_from_start_to_ctrl_c(server, children, tmp_path):
    running = start(server, children, block("obs.md", "--preset hard-tune").split())
    assert "Description: Pitchwell" in server.run(["pactl", "list", "sources"]).stdout
    server.wait_for_note(59)

    recorder = children.start(block("obs.md", "parecord").split(), env=server.environment, cwd=tmp_path)
    check = tmp_path / "check.wav"
    wait_until(lambda: check.exists() and check.stat().st_size > 4 * RATE, "a recording", alive=recorder)
    recorder.stop(signal.SIGINT)
    assert abs(cents_off(read_wav(check)[0], 59, read_wav(check)[1])) < 3

    server.run(["sh", "-ec", block("obs.md", "--set retune=0")])
    server.wait_for_note(SUNG)
    assert running.stop(signal.SIGINT) == 0
    wait_until(lambda: not {"pitchwell", "pitchwell-input"} & set(server.nodes()), "the microphone to go")
    assert not list(server.runtime.glob("pitchwell*"))


def test_set_changes_only_what_it_names(server, children):
    start(server, children, [paths.COMMAND, "mic", "--notes", "C G", "--transpose", "-2"])
    mic(server, "--set", "retune=0")
    server.wait_for_note(58)
    mic(server, "--set", "key=Am")
    server.wait_for_note(57)
    answer = mic(server, "--set", "mode=studio", "--set", "Skip_B=on", "--transpose", "0,5").stdout
    assert "sync offset" in answer
    server.wait_for_note(57.5)
    for words, cause in [
        ("retune=900", "0 to 400"),
        ("retun=0", "did you mean retune"),
        ("retune", "NAME=VALUE"),
        ("scala-file=a.scl", "Scala"),
        ("notes=A3", "without octaves"),
    ]:
        assert_refused(mic(server, "--set", words, check=False), 2, cause)
    assert_refused(mic(server, check=False), 1, "running already")


def test_a_source_is_chosen_whatever_its_name_and_a_killed_command_leaves_no_microphone(server, children):
    assert sorted(mic(server, "--list").stdout.splitlines()) == ["desk\tMicrophone", f"{ODD_NAME}\tHeadset"]
    running = start(server, children, [paths.COMMAND, "mic", "--source", "headset"])
    server.wait_for_note(64)
    running.kill()
    wait_until(lambda: "pitchwell" not in server.nodes(), "the microphone to go")
    assert_refused(mic(server, "--source", "nothing", check=False), 1, '"nothing"')
    assert_refused(mic(server, "--set", "retune=0", check=False), 1, "no Pitchwell microphone is running")


def test_it_finds_the_plugin_in_any_prefix_and_does_not_listen_to_itself(server, children, tmp_path):
    installed = json.loads((paths.BUILD / "meson-info" / "intro-installed.json").read_text())
    wanted = {built: to for built, to in installed.items() if "/pitchwell.lv2/" in to}
    wanted[str(paths.COMMAND)] = installed[str(paths.COMMAND)]
    root = tmp_path / "a $HOME: prefix"
    for built, to in wanted.items():
        (root / to[1:]).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, root / to[1:])
    start(server, children, [root / wanted[str(paths.COMMAND)][1:], "mic"])
    server.run(["pactl", "set-default-source", "pitchwell"])
    wait_until(lambda: server.run(["pactl", "get-default-source"]).stdout == "pitchwell\n", "the new default")
    server.wait_for_note(58, "@DEFAULT_SOURCE@")
    server.run(["pactl", "set-default-source", "desk"])


def test_the_printed_configuration_makes_it_permanent():
    with SoundServer() as server:
        server.link_plugin()
        assert server.run(["sh", "-ec", block("obs.md", "--print-config >")]).stderr == ""
        server.launch().add_microphone(SUNG, "desk")
        server.wait_for_note(59)
        mic(server, "--set", "transpose=3")
        server.wait_for_note(62)


def test_it_ends_when_pipewire_does():
    with SoundServer() as server, Children() as children:
        running = start(server.launch(), children, [paths.COMMAND, "mic"])
        server.daemon.stop()
        assert running.wait(60) == 1
        assert "PipeWire has stopped" in running.output()


def test_with_no_pipewire_it_says_so(tmp_path):
    with SoundServer() as server:
        assert_refused(mic(server, check=False), 1, "PipeWire is not running")
    bare = run([paths.COMMAND, "mic"], check=False, env=os.environ | {"PATH": str(tmp_path)})
    assert_refused(bare, 1, "PipeWire is not installed")


def test_the_guide_gives_the_sync_offsets_that_the_command_prints(server, children):
    rows = re.findall(r"^\| `(\w+)` \| (-\d+) ms \|$", (paths.SOURCE / "docs" / "obs.md").read_text(), re.M)
    assert [mode for mode, _ in rows] == ["live", "studio", "vocoder"]
    start(server, children, [paths.COMMAND, "mic", "--mode", "vocoder"])
    for mode, offset in rows:
        [printed] = re.findall(r"sync offset to (-\d+) ms", mic(server, "--set", f"mode={mode}").stdout)
        assert abs(int(printed) - int(offset)) <= 2, mode
