"""scripts/packages, beside stand-ins for the system's tools that install nothing."""

import os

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
