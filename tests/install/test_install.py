"""`meson install` into a folder of the test's, and a program that is built against that copy alone."""

import os
import re
import shlex
import shutil

import numpy as np
import pytest

from tests.support import paths
from tests.support.pitch import cents_off
from tests.support.processes import host_environment, run
from tests.support.singer import sing
from tests.support.wav import read_wav, write_wav


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    # A build folder of links, so that the real one keeps its record of what to uninstall.
    build = tmp_path_factory.mktemp("build")
    for entry in paths.BUILD.iterdir():
        if entry.name != "meson-logs":
            (build / entry.name).symlink_to(entry)
    (build / "meson-logs").mkdir()
    folder = tmp_path_factory.mktemp("installed")
    run(["meson", "install", "-C", build, "--no-rebuild", "--destdir", folder])
    return folder


@pytest.fixture(scope="module")
def library(installed):
    return next(installed.rglob("libpitchwell.so"))


@pytest.fixture(scope="module")
def compiler(installed, library):
    """Runs the compiler with the flags that pkg-config gives."""
    search = {"PKG_CONFIG_PATH": library.parent / "pkgconfig", "PKG_CONFIG_SYSROOT_DIR": installed}
    answer = run(["pkg-config", "--cflags", "--libs", "pitchwell"], env=os.environ | search)
    flags = shlex.split(answer.stdout)
    return lambda *words: run(["c++", "-std=c++20", "-Wall", "-Werror", *words, *flags])


@pytest.fixture(scope="module")
def example(compiler, library, tmp_path_factory):
    folder = tmp_path_factory.mktemp("example")
    source = shutil.copy(paths.SOURCE / "examples" / "tune_stream.cpp", folder)
    compiler(source, "-o", folder / "tune-stream", "-Wl,--allow-shlib-undefined")
    environment = host_environment(LD_LIBRARY_PATH=library.parent)
    return lambda key, audio: run(
        [folder / "tune-stream", key], check=False, text=False, env=environment, input=audio.tobytes()
    )


def test_the_example_tunes_to_the_key_and_keeps_the_length(example):
    # Nearest to A#, which A minor lacks.
    voice = sing(57.7, 0.6).astype(np.float32)
    result = example("A:min", voice)
    assert result.returncode == 0, result.stderr
    tuned = np.frombuffer(result.stdout, np.float32)
    assert len(tuned) == len(voice)
    assert abs(cents_off(tuned, 57)) < 2


def test_an_error_from_the_library_is_caught_in_the_example(example):
    result = example("X:wrong", np.zeros(10, np.float32))
    assert result.returncode == 1 and b"X:wrong" in result.stderr


def test_the_soname_goes_with_the_sizes_that_programs_have_built_in(installed, library, compiler, tmp_path):
    # If a size changes, raise the version in library/meson.build and rename the package, and then mend this.
    (tmp_path / "sizes.cpp").write_text(
        '#include "dsp/harmonizer.h"\n'
        "static_assert(sizeof(pitchwell::Settings) == 38 * sizeof(float));\n"
        "static_assert(sizeof(pitchwell::VoiceSettings) == 18 * sizeof(float));\n"
    )
    compiler("-fsyntax-only", tmp_path / "sizes.cpp")
    assert "[libpitchwell.so.1]" in run(["readelf", "--dynamic", library]).stdout
    assert not list(installed.rglob("libpitchwell.so.0*"))
    assert "\nPackage: libpitchwell1\n" in (paths.SOURCE / "debian" / "control").read_text()


def test_the_headers_need_none_that_is_left_out(installed, compiler):
    compiler("-M", "-xc++", "/dev/null", *(f"-include{header}" for header in installed.rglob("*.h")))


def test_the_library_exports_what_the_headers_declare_and_no_more(installed, library):
    code = re.sub(r"//.*", "", "".join(header.read_text() for header in installed.rglob("*.h")))
    declaration = r"^ *(?!return )(?:[\w:<>,& ]+ )?(~?\w+|operator=)\([^;{}]*\)(?: const)?(?: noexcept)?;"
    symbols = run(["nm", "--dynamic", "--defined-only", "--demangle", library]).stdout
    exported = re.findall(r" T (?:\w+::)*(operator=|~?\w+)", symbols)
    assert "process" in exported
    assert set(exported) == set(re.findall(declaration, code, re.MULTILINE))


def test_the_installed_element_tunes(installed, tmp_path):
    plugins = [path for path in installed.rglob("libgstpitchwell.so") if not path.is_symlink()]
    if not (paths.BUILD / "gst" / "libgstpitchwell.so").exists():
        pytest.skip("the GStreamer elements are not built")
    write_wav(tmp_path / "take.wav", sing(57.7, 0.6))
    pipeline = "filesrc location=take.wav ! wavparse ! pitchwell key=A:min retune=0 ! wavenc"
    environment = host_environment(GST_PLUGIN_PATH=plugins[0].parent, GST_REGISTRY=tmp_path / "registry.bin")
    pipeline += " ! filesink location=tuned.wav"
    run(["gst-launch-1.0", *pipeline.split()], cwd=tmp_path, env=environment)
    assert abs(cents_off(read_wav(tmp_path / "tuned.wav")[0], 57)) < 2
