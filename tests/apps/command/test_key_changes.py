import numpy as np

from tests.apps.command.support import pitchwell, samples
from tests.support.pitch import steady_note
from tests.support.singer import sing_melody
from tests.support.wav import write_wav

VERSE = [62, 64, 66, 62, 69, 67, 66, 64, 62, 61, 62, 66, 69, 71, 69, 62]


def test_auto_prints_each_section_and_tunes_it_in_its_key():
    # The two odd notes are nearest to a note that their key lacks.
    sung = [*VERSE, 63.3, *VERSE, *np.add(VERSE, 1), 63.7, *np.add(VERSE, 1)]
    write_wav("song.wav", sing_melody(sung))
    told = pitchwell("tune", "song.wav", "-o", "out.wav", "--key", "auto").stderr
    assert "the key is D major, then Eb major from 19.8 s" in told
    for index, meant in ((16, 64), (49, 63)):
        note = steady_note(samples("out.wav"), start=0.6 * index + 0.2, end=0.6 * index + 0.4)
        assert abs(note - meant) < 0.05
