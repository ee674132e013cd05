"""What the tests of `pitchwell mic` share."""

import json

from tests.support import paths
from tests.support.processes import wait_until

# Between A#3 and B3: the chromatic scale takes it to 58, and A minor to 59.
SUNG = 58.3
# Five equal steps from C, of which 57.6 is the nearest.
FIVE_STEPS = "Five equal steps\n5\n240.0\n480.0\n720.0\n960.0\n2/1\n"


def start(server, children, *words, **options):
    """Returns once programs can record from it."""
    wait_until(lambda: "pitchwell" not in server.nodes(), "the last microphone to go")
    running = children.start([paths.COMMAND, "mic", *words], env=server.environment, **options)
    wait_for_source(server, running)
    return running


def wait_for_source(server, alive=None):
    listing = ["pactl", "list", "short", "sources"]
    wait_until(lambda: "\tpitchwell\t" in server.run(listing).stdout, "the microphone", alive=alive)


def mic(server, *words, **options):
    return server.run([paths.COMMAND, "mic", *words], **options)


def status(server):
    return json.loads(mic(server, "--status", "--json").stdout)


def wait_for_state(server, state):
    wait_until(lambda: status(server)["state"] == state, f"the state {state}")


def assert_refused(result, code, words):
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (code, "", 1), result.stderr
    assert words in result.stderr
