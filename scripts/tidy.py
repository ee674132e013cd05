#!/usr/bin/env python3
"""Usage: tidy.py BUILD FILE...

Runs clang-tidy on each C++ FILE, from the top of the checkout, with the flags of the Meson build in BUILD.

Most of clang-tidy's time goes into library headers, so files with the same flags are checked as one unit,
unless their private names clash. A unit can only clear its files: if it has a finding or does not compile,
each is checked alone, and that decides.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

MOST_FILES_IN_UNIT = 16
# The analyzer follows this many steps from each function. Its default, 225000, takes several times as long.
ANALYZER_STEPS = 10000

Flags = tuple[str, ...]


@dataclass
class Unit:
    flags: Flags
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def flags_by_file(build: Path) -> dict[Path, Flags]:
    """Only the flags that change what the code means. Project headers are included from the top."""
    found = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = {word for word in words if word.startswith(("-D", "-isystem", "-std=", "-fopenmp"))}
        found[(build / entry["file"]).resolve()] = (f"-I{Path.cwd()}", *sorted(flags))
    return found


def private_names(file: Path) -> set[str]:
    """A guess at what no other file of a unit may declare. It relies on clang-format's layout."""
    code = re.sub(r"//.*", "", file.read_text())
    private = "".join(re.findall(r"^namespace \{$(.*?)^\}  $", code, re.MULTILINE | re.DOTALL))
    names = re.findall(r"^(?!TEST|template|namespace)\w.*?(\w+)(?:\(| =| ?\{| : | final|;|\[)", private, re.M)
    # Enumerations share words such as `off`, so only one may be opened.
    return set(names + re.findall(r"^(int main\b|using enum)", code, re.MULTILINE))


def make_units(files: list[Path], known: dict[Path, Flags]) -> list[Unit]:
    units: list[Unit] = []
    alone: list[Unit] = []
    for file in files:
        if file not in known:
            # It stands in for a file that is built, such as no_figure.cpp, and defines the same things.
            nearest = max(known, key=lambda other: len(os.path.commonpath([file, other])))
            alone.append(Unit(known[nearest], [file]))
            continue
        names = private_names(file)
        fitting = (
            unit
            for unit in units
            if unit.flags == known[file] and len(unit.files) < MOST_FILES_IN_UNIT and not unit.names & names
        )
        if (unit := next(fitting, None)) is None:
            units.append(unit := Unit(known[file]))
        unit.files.append(file)
        unit.names |= names
    return sorted(units, key=lambda unit: -len(unit.files)) + alone


def findings(file: Path, flags: Flags) -> str:
    bound = ["-Xclang", "-analyzer-config", "-Xclang", f"max-nodes={ANALYZER_STEPS}"]
    command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", str(file), "--", *flags, *bound]
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return f"{result.stdout}{file}: clang-tidy ended with {result.returncode}\n" if result.returncode else ""


def check(unit: Unit) -> bool:
    together = ""
    if len(unit.files) > 1:
        # The analyzer follows paths through included files only if their includer has this in its name.
        with tempfile.NamedTemporaryFile("w", prefix="UnifiedSource", suffix=".cpp") as source:
            source.writelines(f'#include "{file}"  // NOLINT\n' for file in unit.files)
            source.flush()
            together = findings(Path(source.name), unit.flags)
        if not together:
            return True
    alone = "".join(findings(file, unit.flags) for file in unit.files)
    if together and not alone:
        cause = next((line for line in together.splitlines() if ": error:" in line), together)
        print(f"Slow, not wrong: {len(unit.files)} files pass only one by one, because of {cause}")
    print(alone, end="", flush=True)
    return not alone


def main() -> int:
    files = [Path(name).resolve() for name in sys.argv[2:]]
    if not files:
        sys.exit(__doc__)
    units = make_units(files, flags_by_file(Path(sys.argv[1])))
    with ThreadPoolExecutor(int(os.environ.get("PITCHWELL_JOBS", len(os.sched_getaffinity(0))))) as pool:
        failures = list(pool.map(check, units)).count(False)
    print(f"clang-tidy: {len(files)} files in {len(units)} units, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
