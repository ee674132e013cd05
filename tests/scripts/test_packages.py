"""scripts/packages, beside stand-ins for the system's tools that install nothing."""

import os
import shutil

import pytest

from tests.support import paths
from tests.support.processes import run

SCRIPT = paths.SOURCE / "scripts" / "packages"


@pytest.fixture
def install(tmp_path):
    def with_system(package_states, user_id, *purposes):
        (tmp_path / "states").write_text("\n".join(package_states))
        tools = {
            "dpkg-query": "cat states",
            "dpkg": "echo amd64",
            "id": f"echo {user_id}",
            "sudo": 'echo -n "sudo "; exec "$@"',
            "apt-get": 'echo "apt-get $DEBIAN_FRONTEND $*"',
        }
        for name, code in tools.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{code}\n")
            (tmp_path / name).chmod(0o755)
        environment = {"PATH": f"{tmp_path}:{os.defpath}"}
        return run([SCRIPT, *purposes], check=False, cwd=tmp_path, env=environment)

    return with_system


def all_installed():
    return [f"installed {name} amd64" for name in run([SCRIPT, "--list", "build"]).stdout.split()]


def test_does_nothing_when_nothing_is_missing(install):
    result = install(all_installed(), 1000, "build")
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize("user_id, start", [(0, "apt-get"), (1000, "sudo apt-get")])
def test_installs_only_what_is_missing_and_says_so(install, user_id, start):
    states = [state for state in all_installed() if state.split()[1] not in ("meson", "lv2-dev")]
    states += ["config-files meson all", "installed lv2-dev arm64"]
    said, _, command = install(states, user_id, "build").stdout.splitlines()
    assert said == "Installing the missing packages: lv2-dev meson"
    assert command.startswith(start + " noninteractive") and command.endswith("confold lv2-dev meson")


def test_refuses_an_unknown_purpose(install):
    result = install([], 0, "biuld")
    assert result.returncode == 1 and "biuld" in result.stderr


@pytest.fixture
def without_apt(tmp_path):
    """Runs the script with nothing on PATH but the shell's own tools and the stand-ins that it is given."""
    for name in ("awk", "basename", "dirname", "grep", "realpath", "sort"):
        (tmp_path / name).symlink_to(shutil.which(name))

    def with_tools(tools, purpose):
        for name, code in tools.items():
            (tmp_path / name).write_text(f"#!/bin/sh\n{code}\n")
            (tmp_path / name).chmod(0o755)
        result = run([SCRIPT, purpose], env={"PATH": str(tmp_path)})
        return result.stderr.splitlines()

    return with_tools


BUILD_TOOLS = dict.fromkeys(["c++", "meson", "ninja", "pkg-config", "python3", "glib-compile-resources"], "")


def test_without_apt_says_nothing_when_nothing_is_missing(without_apt):
    assert without_apt(BUILD_TOOLS, "build") == []


def test_without_apt_names_only_what_is_missing(without_apt):
    tools = BUILD_TOOLS | {"pkg-config": '[ "$2" != gtk4 ] && [ "$2" != gtest_main ]'}
    del tools["ninja"]
    assert without_apt(tools, "build")[1:-1] == [
        "  the program ninja (in Debian, ninja-build)",
        "  the library gtk4 (in Debian, libgtk-4-dev)",
    ]


def test_without_pkg_config_no_library_is_called_missing(without_apt):
    tools = {name: code for name, code in BUILD_TOOLS.items() if name != "pkg-config"}
    assert without_apt(tools, "build")[1:-1] == ["  the program pkg-config (in Debian, pkgconf)"]


def test_without_apt_names_a_missing_gstreamer_element(without_apt):
    tools = {"gst-launch-1.0": "", "gst-inspect-1.0": '[ "$2" != wavenc ]'}
    assert without_apt(tools, "run")[1:-1] == ["  the element wavenc (in Debian, gstreamer1.0-plugins-good)"]


def test_without_apt_any_version_of_ardour_will_do(without_apt):
    assert any("ardour" in line for line in without_apt({}, "test"))
    assert not any("ardour" in line or "pytest" in line for line in without_apt({"ardour9-lua": ""}, "test"))


def test_every_package_for_the_build_has_a_probe():
    probed = [line.split(" ")[0] for line in SCRIPT.with_name("probes.txt").read_text().splitlines()]
    assert set(run([SCRIPT, "--list", "build"]).stdout.split()) <= set(probed)
