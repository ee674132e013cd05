import pytest

from tests.apps.command.support import SUNG
from tests.support.singer import sing_melody
from tests.support.wav import write_wav


@pytest.fixture(scope="session")
def phrase():
    return sing_melody(SUNG)


@pytest.fixture(autouse=True)
def take(tmp_path, monkeypatch, phrase):
    """Moves into an empty folder that holds the phrase as take.wav."""
    monkeypatch.chdir(tmp_path)
    return write_wav(tmp_path / "take.wav", phrase, subtype="PCM_24")
