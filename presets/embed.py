#!/usr/bin/env python3
"""Usage: embed.py OUTPUT.cpp PRESET...

Writes the definition of preset_sources(), so that no program has to find the presets' files when it runs.
"""

import sys
from pathlib import Path

TEMPLATE = """#include "presets/sources.h"

std::span<const pitchwell::PresetSource> pitchwell::preset_sources() noexcept {{
  static constexpr PresetSource sources[] = {{
{rows}  }};
  return sources;
}}
"""


def literal(data: bytes) -> str:
    return '"' + "".join(f"\\{byte:03o}" for byte in data) + '"'


def main() -> None:
    output, *sources = map(Path, sys.argv[1:])
    rows = (f"      {{{literal(path.stem.encode())}, {literal(path.read_bytes())}}},\n" for path in sources)
    output.write_text(TEMPLATE.format(rows="".join(rows)))


if __name__ == "__main__":
    main()
