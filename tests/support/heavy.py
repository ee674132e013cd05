"""Marks a test that starts a whole application, and needs `scripts/packages heavy`."""

import os

import pytest

heavy = pytest.mark.skipif(not os.environ.get("PITCHWELL_HEAVY_TESTS"), reason="set PITCHWELL_HEAVY_TESTS=1")
