"""The texts of a letter, each in the standard words or in the reviewer's."""

import hashlib
from dataclasses import dataclass, field

from paaltoets.model import Lang, Text
from paaltoets.store.dossiers_state import Revision


@dataclass(frozen=True, slots=True)
class Passage:
    key: str
    standard: str
    text: str
    lapsed: str | None  # the reviewer's words for what the passage said before the review changed

    @property
    def mark(self) -> str:
        return mark_of(self.standard)


def mark_of(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


@dataclass(slots=True)
class Passages:
    """Hands out the text of each passage, and remembers which there were."""

    revision: Revision
    lang: Lang
    by_name: dict[str, Passage] = field(default_factory=dict)

    def __call__(self, name: str, standard: Text) -> str:
        """An edit holds only for the words that it replaced, so that it never outlives the facts that they gave."""
        key, words = f"{self.lang}/{name}", standard(self.lang).strip()
        edit = self.revision.edits.get(key)
        if edit and edit.mark == mark_of(words):
            self.by_name[name] = Passage(key, words, edit.text, None)
        else:
            self.by_name[name] = Passage(key, words, words, edit.text if edit else None)
        return self.by_name[name].text
