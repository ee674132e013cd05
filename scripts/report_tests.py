#!/usr/bin/env python3
"""Usage: report_tests.py TESTLOG.json...

Reads the logs of `meson test`, shows what was skipped and what failed, and counts the cases inside the
GoogleTest and pytest programs. Any other program is one case. Fails unless some passed and none failed.
"""

import json
import re
import sys
from collections import Counter
from pathlib import Path

GOOGLETEST_SKIP = re.compile(r": Skipped\n((?:.*\n)*?)\[  SKIPPED \] (\S+) \(\d+ ms\)")
PYTEST_TOTALS = re.compile(r"^=* ?(\d+ \w+(?:, \d+ \w+)*) in [\d.]+s", re.MULTILINE)
PYTEST_OUTCOMES = {
    "passed": "passed", "xpassed": "passed", "skipped": "skipped", "xfailed": "skipped",
    "failed": "failed", "error": "failed", "errors": "failed",
}  # fmt: skip


def count_cases(result: str, output: str) -> Counter[str]:
    """`result` is Meson's word for how the program ended."""
    counts: Counter[str] = Counter()
    if totals := PYTEST_TOTALS.findall(output):
        for number, word in re.findall(r"(\d+) (\w+)", totals[-1]):
            if word in PYTEST_OUTCOMES:
                counts[PYTEST_OUTCOMES[word]] += int(number)
    elif "[==========]" in output:
        for mark, outcome in (("OK", "passed"), ("FAILED", "failed"), ("SKIPPED", "skipped")):
            counts[outcome] = len(re.findall(rf"\[ +{mark} +\] .* \(\d+ ms\)$", output, re.MULTILINE))
    elif result in ("OK", "SKIP"):
        counts["passed" if result == "OK" else "skipped"] = 1
    # A crash, a time-out or a leak fails a program in which no case failed. So does running none.
    if result not in ("OK", "SKIP") or counts.total() == 0:
        counts["failed"] = max(counts["failed"], 1)
    return counts


def skips(output: str) -> list[str]:
    found = [f"{name}: {reason.strip()}" for reason, name in GOOGLETEST_SKIP.findall(output)]
    return found + re.findall(r"^SKIPPED (.*)", output, re.MULTILINE)


def main() -> int:
    total: Counter[str] = Counter()
    for log in map(Path, sys.argv[1:]):
        if not log.exists():
            print(f"The tests did not run: there is no {log}")
            total["failed"] += 1
            continue
        for line in log.read_text().splitlines():
            program = json.loads(line)
            output = re.sub(r"\x1b\[[\d;]*m", "", program.get("stdout", ""))
            counts = count_cases(program["result"], output)
            total.update(counts)
            for skip in skips(output):
                print(f"Skipped: {skip}")
            if counts["failed"]:
                print(f"\n==== {program['name']}: {program['result']}, exit status {program['returncode']}")
                print(re.sub(r"\[ RUN +\] .*\n\[ +OK \] .*\n", "", output), program.get("stderr", ""))
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 0 if total["passed"] and not total["failed"] else 1


if __name__ == "__main__":
    sys.exit(main())
