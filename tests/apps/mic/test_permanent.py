"""The two ways to keep the microphone: a systemd unit, and a filter-chain inside PipeWire."""

import json
import re
import shutil
import socket

import pytest

from tests.apps.mic.support import FIVE_STEPS, SUNG, assert_refused, mic, start, status, wait_for_source
from tests.support import paths
from tests.support.guides import block
from tests.support.processes import PATIENCE_SECONDS, Children, wait_until
from tests.support.sound_server import SoundServer

needs_plugin = pytest.mark.skipif(not (paths.LV2_BUNDLE / "pitchwell.so").exists(), reason="lv2 is off")
UNIT = ".config/systemd/user/pitchwell-mic.service"


@pytest.fixture
def server():
    """With a stand-in for systemctl, which notes its words, and fails while ~/refuse exists."""
    with SoundServer() as made:
        systemctl = made.home / "bin" / "systemctl"
        systemctl.parent.mkdir()
        systemctl.write_text('#!/bin/sh\necho "$@" >> "$HOME/asked"\ntest ! -e "$HOME/refuse"\n')
        systemctl.chmod(0o755)
        made.environment["PATH"] = f"{systemctl.parent}:{made.environment['PATH']}"
        yield made


def asked(server):
    return (server.home / "asked").read_text().replace("--user --quiet ", "").splitlines()


def unit_command(server):
    """The words of ExecStart, by the rules of systemd.syntax."""
    [line] = re.findall(rb"^ExecStart=(.*)$", (server.home / UNIT).read_bytes(), re.M)
    assert re.fullmatch(rb'":[^"]*"( "[^"]*")*', line) and b"%" not in line.replace(b"%%", b"")
    words = re.findall(rb'"([^"]*)"', line.replace(b'":', b'"', 1).replace(b"%%", b"%"))
    return [re.sub(rb"\\x(..)", lambda code: bytes([int(code[1], 16)]), word).decode() for word in words]


def test_the_guide_installs_and_removes_a_unit_that_tunes(server):
    server.launch().add_microphone(SUNG, "desk")
    server.run(["sh", "-ec", block("obs.md", "--install")])
    assert asked(server) == ["daemon-reload", "enable pitchwell-mic.service", "restart pitchwell-mic.service"]
    assert "WantedBy=default.target" in (server.home / UNIT).read_text()
    with Children() as started:
        wait_for_source(server, started.start(unit_command(server), env=server.environment))
        server.wait_for_note(59)
        mic(server, "--install", "--monitor", "--preset", "pop", "--preset", "triad", "--spread", "0")
        assert {"--monitor", "--preset=pop", "--preset=triad", "--spread=0"} <= set(unit_command(server))
        assert "--key=A:min" not in unit_command(server)
    server.run(["sh", "-ec", block("obs.md", "--uninstall")])
    assert asked(server)[-2:] == ["disable --now pitchwell-mic.service", "daemon-reload"]
    assert not (server.home / UNIT).exists()
    assert "not installed" in mic(server, "--uninstall").stdout


def test_names_stay_text_in_the_unit(server):
    name = 'mic "%h" $HOME \\ ; é'
    scala = server.home / "50% ${five}\n[Service].scl"
    scala.write_text(FIVE_STEPS)
    server.launch().add_microphone(70.3, "webcam", priority=3000)
    server.add_microphone(SUNG, name, "Desk")
    mic(server, "--install", "--source", "desk", "--set", f"scala-file={scala.name}", cwd=server.home)
    assert {f"--source={name}", f"--scala-file={scala}"} <= set(unit_command(server))
    wait_for_source(server, server.start(unit_command(server), env=server.environment, cwd="/"))
    server.wait_for_note(57.6)


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd-analyze")
def test_systemd_reads_the_unit_as_it_was_meant(server):
    mic(server, "--install", "--wait", "--source", 'a "b" %h\\n\nc')
    server.environment["SYSTEMD_LOG_LEVEL"] = "debug"
    report = server.run(["systemd-analyze", "--user", "--man=no", "verify", server.home / UNIT])
    [line] = re.findall(r"Command Line: (.*pitchwell mic .*)", report.stdout + report.stderr)
    assert line == rf'{paths.COMMAND} mic --wait --buffer=256 "--source=a \"b\" %h\\n\nc"'


def test_a_failed_install_changes_nothing(server):
    server.launch()
    assert_refused(mic(server, "--install", "--retune", "900", check=False), 2, "0 to 400")
    assert_refused(mic(server, "--install", "--source", "nothing", check=False), 1, '"nothing"')
    assert_refused(mic(server, "--install", "--uninstall", check=False), 2, "do not go together")
    with Children() as started:
        start(server, started)
        assert_refused(mic(server, "--install", check=False), 1, "stop it")
    wait_until(lambda: "pitchwell" not in server.nodes(), "the microphone to go")
    (server.home / "refuse").touch()
    assert_refused(mic(server, "--install", check=False), 1, "systemctl --user daemon-reload failed")
    assert not (server.home / UNIT).exists()
    (server.home / UNIT).write_text("mine")
    assert mic(server, "--install", check=False).returncode == 1
    assert (server.home / UNIT).read_text() == "mine"


@needs_plugin
def test_the_printed_configuration_makes_it_permanent(server):
    server.link_plugin()
    told = server.run(["sh", "-ec", block("obs.md", "--print-config >")]).stderr
    assert told == 'pitchwell: the key "A:min" is read as A minor\n'
    server.launch().add_microphone(SUNG, "desk")
    wait_for_source(server)
    server.wait_for_note(59)
    mic(server, "--set", "transpose=3")
    server.wait_for_note(62)
    mic(server, "--set", "notes=C G")
    server.wait_for_note(63)
    told = status(server)
    assert told["state"] == "filter-chain"
    assert {"transpose": 3, "retune": 6}.items() <= told["settings"].items()
    for change, cause in [("scala-file=a.scl", "Scala"), ("notes=A3", "octaves"), ("monitor=on", "monitor")]:
        assert_refused(mic(server, "--set", change, check=False), 2, cause)
    assert_refused(mic(server, "--set", "preset=thirds", check=False), 1, "has no voices")
    assert_refused(mic(server, check=False), 1, "running already")


@needs_plugin
def test_a_printed_configuration_can_have_voices(server):
    server.link_plugin()
    printed = mic(server, "--print-config", "--preset=thirds", "--lead-gain=-90", "--spread=0").stdout
    server.configure("pipewire/pipewire.conf.d/pitchwell.conf", printed)
    server.launch().add_microphone(SUNG, "desk")
    wait_for_source(server)
    server.wait_for_note(62)
    mic(server, "--set", "voice1-interval=fifth-up", "--set", "voice1-pan=1")
    server.wait_for_note(65)
    assert_refused(mic(server, "--set", "voice2-interval=midi", check=False), 2, "MIDI")


def test_what_was_named_is_sent_even_if_it_seems_to_be_so_already(server):
    # A chain's values can be out of date. What is sent is chosen alike for both kinds, and shows best here.
    told = {"state": "on", "source": "", "rate_hz": 48000, "settings": {"root": "a", "scale": "minor"}}
    told |= dict.fromkeys(["level_db", "pitch_hz", "note", "correction_cents"])
    with socket.socket(socket.AF_UNIX) as stand_in:
        stand_in.bind(str(server.runtime / "pitchwell-mic"))
        stand_in.settimeout(PATIENCE_SECONDS)
        stand_in.listen()
        words = ["--set", "gain=0", "--set", "key=Am", "--set", "preset=pop"]
        setter = server.start([paths.COMMAND, "mic", *words], env=server.environment)
        for _ in ("the question", "the change"):
            with stand_in.accept()[0] as line, line.makefile() as request:
                sent = set(json.load(request)["settings"])
                line.sendall(json.dumps(told).encode())
    assert setter.wait(PATIENCE_SECONDS) == 0
    assert {"gain", "root", "scale", "skip-c", "transpose"} <= sent and not {"mode", "gate"} & sent


@needs_plugin
def test_what_a_chain_would_lack_is_named(server):
    installed = json.loads((paths.BUILD / "meson-info" / "intro-installed.json").read_text())
    wanted = {built: to for built, to in installed.items() if "/pitchwell.lv2/" in to}
    wanted[str(paths.COMMAND)] = installed[str(paths.COMMAND)]
    root = server.home / "a $HOME: prefix"
    for built, to in wanted.items():
        (root / to[1:]).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, root / to[1:])
    # Another copy in a standard folder, as after an installation, does not stand in for the command's own.
    server.link_plugin()
    server.environment |= {"PIPEWIRE_MODULE_DIR": str(root), "SPA_PLUGIN_DIR": str(root)}
    result = server.run([root / wanted[str(paths.COMMAND)][1:], "mic", "--print-config"])
    assert "libpipewire-module-filter-chain" in result.stdout
    assert "pipewire-module-filter-chain-lv2" in result.stderr
    assert f"link in ~/.lv2 to {root}/" in result.stderr
