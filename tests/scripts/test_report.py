"""The closing line of scripts/test, on which CI's verdict rests."""

import json
import sys

import pytest

from tests.support import paths
from tests.support.processes import run

STARTED = "[==========] Running 3 tests from 1 test suite.\n[ RUN      ] A.Good\n[       OK ] A.Good (1 ms)\n"
SKIPPED = "[ RUN      ] A.Coy\na:3: Skipped\nno singer\n[  SKIPPED ] A.Coy (0 ms)\n[  SKIPPED ] A.Coy\n"
FAILED = "[ RUN      ] A.Bad\n57 is not 58\n[  FAILED  ] A.Bad (2 ms)\n[  FAILED  ] A.Bad\n"


def report(folder, *programs):
    entries = [{"name": "a", "result": result, "returncode": 0, "stdout": text} for result, text in programs]
    (folder / "log").write_text("".join(json.dumps(entry) + "\n" for entry in entries))
    return run([sys.executable, paths.SOURCE / "scripts" / "report_tests.py", folder / "log"], check=False)


def test_adds_up_cases_and_shows_why_some_were_skipped(tmp_path):
    from_pytest = "..ss\nSKIPPED [2] b.py:1: no host\n2 passed, 2 skipped, 1 warning in 61.00s (0:01:01)\n"
    result = report(tmp_path, ("OK", STARTED + SKIPPED), ("OK", from_pytest), ("OK", "plain"))
    assert result.returncode == 0
    assert result.stdout.splitlines() == [
        "Skipped: A.Coy: no singer",
        "Skipped: [2] b.py:1: no host",
        "4 passed, 0 failed, 3 skipped",
    ]


@pytest.mark.parametrize(
    "ending, output, shown, totals",
    [
        ("FAIL", STARTED + FAILED, "57 is not 58", "1 passed, 1 failed"),
        ("FAIL", STARTED + "[ RUN      ] A.Crash\n", "A.Crash", "1 passed, 1 failed"),
        ("TIMEOUT", "...", "TIMEOUT", "0 passed, 1 failed"),
        ("FAIL", "E no pitch\n2 failed, 5 passed, 1 error in 0.50s\n", "no pitch", "5 passed, 3 failed"),
        ("OK", "[==========] Running 0 tests from 0 test suites.\n", "", "0 passed, 1 failed"),
    ],
)
def test_fails_and_shows_the_log(tmp_path, ending, output, shown, totals):
    result = report(tmp_path, (ending, output))
    assert result.returncode == 1 and shown in result.stdout
    assert result.stdout.endswith(totals + ", 0 skipped\n")
