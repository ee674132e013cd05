"""Fixtures for every pytest test, and the environment in which hosts find this build and nothing else."""

import os
from pathlib import Path

import pytest

from tests.support import paths
from tests.support.processes import Children, wait_until


@pytest.fixture(scope="session", autouse=True)
def private_environment(tmp_path_factory):
    """Keeps the tests away from the user's settings, sound server and screen. Children inherit it."""
    with pytest.MonkeyPatch.context() as patch:
        prefixes = ("XDG_", "PULSE_", "PIPEWIRE_", "WIREPLUMBER_", "GST_PLUGIN_PATH", "GST_REGISTRY")
        for name in list(os.environ):
            if name.startswith(prefixes):
                patch.delenv(name)
        for name in ("GST_PRESET_PATH", "DISPLAY", "WAYLAND_DISPLAY", "DBUS_SESSION_BUS_ADDRESS"):
            patch.delenv(name, raising=False)
        patch.setenv("HOME", str(tmp_path_factory.mktemp("home")))
        patch.setenv("XDG_RUNTIME_DIR", str(tmp_path_factory.mktemp("run")))
        patch.setenv("GST_PLUGIN_PATH", str(paths.BUILD / "gst"))
        # Kept from run to run, because scanning the system's plugins takes seconds.
        patch.setenv("GST_REGISTRY", str(paths.BUILD / "tests" / "gstreamer-registry.bin"))
        patch.setenv("LV2_PATH", str(paths.BUILD / "lv2"))
        yield


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder of recordings and sample files beside the checkout."""
    folder = paths.SOURCE.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the recordings and sample files in ../shared")
    return folder


@pytest.fixture
def children():
    """Starts processes that end with the test."""
    with Children() as started:
        yield started


@pytest.fixture(scope="module")
def display(private_environment, tmp_path_factory):
    """An Xvfb screen of 1920 by 1200 pixels. DISPLAY names it until the module's tests end."""
    number_file = tmp_path_factory.mktemp("xvfb") / "number"
    with Children() as started, number_file.open("w") as number, pytest.MonkeyPatch.context() as patch:
        screen = ["-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"]
        server = started.start(["Xvfb", "-displayfd", number.fileno(), *screen], pass_fds=[number.fileno()])
        wait_until(lambda: number_file.read_text().endswith("\n"), "Xvfb to start", alive=server)
        name = ":" + number_file.read_text().strip()
        patch.setenv("DISPLAY", name)
        yield name
