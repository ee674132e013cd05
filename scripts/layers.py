"""Usage: layers.py FILE...

Holds the includes of these C++ files, named from the top of the checkout, to the table of folders in
docs/architecture.md. Prints each that breaks it, and then fails.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# The faces of the engine, which lie beside the small headers that every folder of the core may include.
ENGINE_FACES = ("dsp/corrector.", "dsp/harmonizer.")


def read_table(page: str) -> dict[str, set[str]]:
    """For each folder, in the table's order, those that it may not include."""
    barred: dict[str, set[str]] = {}
    for first, rest in re.findall(r"^\| (`[\w/]+/`.*?) \|(.*)$", page, re.MULTILINE):
        exceptions = re.findall(r"`([\w/]+/)`", rest.split("|")[1])
        for folder in re.findall(r"`([\w/]+/)`", first):
            for earlier in barred.values():
                earlier.add(folder)
            barred[folder] = set(exceptions)
    return barred


def folder_of(path: str, table: dict[str, set[str]]) -> str:
    """Empty if the table has no row for it."""
    if path.startswith(ENGINE_FACES):
        return "dsp/engine/"
    folder = max((name for name in table if path.startswith(name)), key=len, default="")
    return "" if folder == "dsp/" and path.count("/") > 1 else folder


def faults(path: str, table: dict[str, set[str]]) -> Iterator[str]:
    folder = folder_of(path, table)
    if not folder:
        yield f"{path}: its folder is not in docs/architecture.md"
        return
    # The tables of parameters are written with the help of dsp/control/.
    if folder == "dsp/" and path.endswith(".cpp"):
        folder = "dsp/control/"
    for number, line in enumerate(Path(path).read_text().splitlines(), 1):
        included = re.match(r'#include "(.*)"', line)
        if included and folder_of(included[1], table) in table[folder] | {""}:
            yield f"{path}:{number}: {folder} may not include {included[1]}"


def main() -> int:
    table = read_table(Path("docs/architecture.md").read_text())
    found = [fault for path in sys.argv[1:] for fault in faults(path, table)]
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
