"""Messages tell a user of the command line which option helps. The page has controls of its own for that."""

import re
from dataclasses import replace

from paaltoets.model import Result, Text

_FLAG = re.compile(r"(?<![\w-])--[a-z]{2}")


def for_the_page(message: Text) -> Text:
    """Without each sentence, or part after a semicolon, that names an option."""
    if not _FLAG.search(message.nl + message.en):
        return message

    def kept(text: str) -> str:
        parts = [part for part in re.split(r"(?<=[.;]) ", text) if not _FLAG.search(part)]
        return re.sub(r";$", ".", " ".join(parts)) or text

    return Text(kept(message.nl), kept(message.en))


def without_flags(result: Result) -> Result:
    return replace(
        result,
        gaps=tuple(replace(gap, reason=for_the_page(gap.reason)) for gap in result.gaps),
        assumptions=tuple(map(for_the_page, result.assumptions)),
        values=tuple(replace(v, reason=for_the_page(v.reason)) if v.reason else v for v in result.values),
    )
