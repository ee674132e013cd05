"""scripts/tidy.py with the project's .clang-tidy: a finding must fail wherever in a unit it stands."""

import json
import shutil
import sys

import pytest

from tests.support import paths
from tests.support.processes import run

pytestmark = pytest.mark.skipif(not shutil.which("clang-tidy"), reason="needs clang-tidy")

CLEAN = {
    "dsp/part.h": "#pragma once\n",
    "dsp/first.cpp": "int first() { return 1; }\n",
    "dsp/second.cpp": '#include "dsp/part.h"\n',
    "dsp/not_built.cpp": "int first() { return 2; }\n",
}
ZERO_POINTER = "inline int* nothing() { return 0; }\n"
DIVISION = "int share(int count) { return count == 0 ? 1 / count : 0; }\n"


def tidy(root, planted):
    for folder in ("dsp", "build"):
        (root / folder).mkdir()
    shutil.copy(paths.SOURCE / ".clang-tidy", root)
    for name, code in CLEAN.items():
        (root / name).write_text(code + planted.get(name, ""))
    built = [{"file": f"../dsp/{name}.cpp", "command": "c++ -std=c++20"} for name in ("first", "second")]
    (root / "build" / "compile_commands.json").write_text(json.dumps(built))
    sources = [name for name in CLEAN if name.endswith(".cpp")]
    return run([sys.executable, paths.SOURCE / "scripts/tidy.py", "build", *sources], check=False, cwd=root)


def test_clean_files_pass_together(tmp_path):
    result = tidy(tmp_path, {})
    assert (result.returncode, result.stdout) == (0, "clang-tidy: 3 files in 2 units, 0 with findings\n")


def test_files_that_clash_pass_one_by_one(tmp_path):
    result = tidy(tmp_path, {"dsp/second.cpp": "static int first() { return 3; }\n"})
    assert result.returncode == 0 and "one by one" in result.stdout


@pytest.mark.parametrize(
    "name, code, check",
    [
        ("dsp/part.h", ZERO_POINTER, "modernize-use-nullptr"),
        ("dsp/second.cpp", ZERO_POINTER, "modernize-use-nullptr"),
        ("dsp/second.cpp", DIVISION, "clang-analyzer-core.DivideZero"),
        ("dsp/not_built.cpp", DIVISION, "clang-analyzer-core.DivideZero"),
    ],
)
def test_a_planted_finding_fails(tmp_path, name, code, check):
    result = tidy(tmp_path, {name: code})
    assert result.returncode == 1 and f"{name}:" in result.stdout and check in result.stdout
