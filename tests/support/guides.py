"""The code blocks of the guides, so that the tests run what users will paste."""

import re

from tests.support import paths


def block(page, words):
    """The one code block of docs/`page` that holds `words`."""
    text = (paths.SOURCE / "docs" / page).read_text()
    [found] = [code for code in re.findall(r"^```\w+\n(.*?)^```$", text, re.M | re.S) if words in code]
    return found
