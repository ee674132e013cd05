"""Where the checkout and the build are."""

import os
from pathlib import Path

SOURCE = Path(__file__).absolute().parents[2]
BUILD = Path(os.environ.get("PITCHWELL_BUILD", SOURCE / "build"))
COMMAND = BUILD / "apps" / "command" / "pitchwell"
LV2_BUNDLE = BUILD / "lv2" / "pitchwell.lv2"
PRESET_NAMES = sorted(path.stem for path in (SOURCE / "presets").glob("*.preset"))
