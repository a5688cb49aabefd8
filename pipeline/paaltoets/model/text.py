"""What users read, in both languages, and numbers as each language writes them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

Lang = Literal["nl", "en"]

_DECIMAL_POINT = re.compile(r"\.(?<=\d\.)(?=\d)")


@dataclass(frozen=True, slots=True)
class Text:
    """A message in Dutch and English. Results keep both, so a stored result renders in either."""

    nl: str
    en: str

    def __call__(self, lang: Lang) -> str:
        return self.nl if lang == "nl" else self.en

    def __add__(self, other: "Text") -> "Text":
        return Text(f"{self.nl} {other.nl}", f"{self.en} {other.en}")

    def format(self, **fields: "Text | str | int") -> "Text":
        """Fill the `{name}` places; a field that is a Text gives its own language."""

        def filled(lang: Lang) -> str:
            return self(lang).format(**{k: v(lang) if isinstance(v, Text) else v for k, v in fields.items()})

        return Text(filled("nl"), filled("en"))


def localised(arithmetic: str) -> Text:
    """Arithmetic written with decimal points, with decimal commas in Dutch."""
    return Text(_DECIMAL_POINT.sub(",", arithmetic), arithmetic)


@lru_cache(maxsize=4096, typed=True)
def number(value: float, decimals: int = 0) -> Text:
    return localised(f"{round(value, decimals) + 0.0:.{decimals}f}")


class InputError(Exception):
    """The user's input cannot be used. The text is one line that names the cause."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.en


# Called with what is being done, the steps finished and the steps in all.
Progress = Callable[[Text, int, int], None]


def no_progress(stage: Text, done: int, total: int) -> None:
    """The progress callback of a caller that shows none."""
