"""The letterhead, conditions, policy and vocabulary in force: those given at the start, or else the stored ones."""

import json
import re
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from paaltoets.model import InputError, Lang, Text
from paaltoets.model.user_files import decode
from paaltoets.store import settings as kept
from paaltoets.store.database import Store, unpack
from paaltoets.store.settings import Name, Setting
from paaltoets.web import work
from paaltoets.web.letter.conclusion import STANDARD_CONDITIONS

TITLES: dict[Name, Text] = {
    "letterhead": Text("Briefpapier", "Letterhead"),
    "conditions": Text("Standaardvoorwaarden", "Standard conditions"),
    "policy": Text("Beleid", "Policy"),
    "vocabulary": Text("Eigen woorden", "Vocabulary"),
}
FIXED = Text(
    "Deze instelling is bij het starten van paaltoets vastgezet.", "This setting was fixed when paaltoets was started."
)
_OF_THE_CHECK: tuple[Name, Name] = ("policy", "vocabulary")


class Office:
    """Asks the store each time, since another process may have changed it."""

    def __init__(self, store: Store, given: work.Settings | None, letterhead: bytes | None) -> None:
        self._store, self._letterhead = store, letterhead
        names = [name for name in _OF_THE_CHECK if given and name in given.given]
        self._given = dict(zip(names, given.files if given else (), strict=True))
        self._loaded = lru_cache(2)(self._load)

    def is_fixed(self, name: Name) -> bool:
        """Given at the start, which holds for as long as the program runs."""
        return self._letterhead is not None if name == "letterhead" else name in self._given

    def stored(self) -> dict[Name, Setting]:
        return kept.stored(self._store)

    def content(self, name: Name) -> bytes | None:
        setting = self.stored().get(name)
        return self._store.get(setting.key) if setting else None

    def letterhead(self) -> bytes | None:
        return self._letterhead or self.content("letterhead")

    def conditions(self, lang: Lang) -> list[str]:
        own = self.content("conditions")
        return [line(lang) for line in STANDARD_CONDITIONS] if own is None else own.decode().splitlines()

    def for_the_check(self) -> work.Settings:
        stored = self.stored()
        return self._loaded(tuple((name, stored[name]) for name in _OF_THE_CHECK if name in stored))

    def put(self, name: Name, reviewer: str, file: str, content: bytes) -> None:
        """Raises InputError, and keeps what there was, when the file cannot be used."""
        if name == "letterhead":
            from paaltoets.render.letter import open_template

            open_template(content)
        elif name != "conditions":
            _parsed({name: (file, content)})
        kept.put(self._store, name, reviewer, file, content)

    def teach(self, reviewer: str, header: str, quantity: str) -> None:
        """Adds to the text of the vocabulary, so that its comments stay."""
        if self.is_fixed("vocabulary"):
            raise InputError(FIXED)
        setting, quoted = self.stored().get("vocabulary"), json.dumps(" ".join(header.split()), ensure_ascii=False)
        text = decode(self._store.get(setting.key)) if setting else ""
        entry = rf"""(?m)^([ \t]*["']?{re.escape(quantity)}["']?[ \t]*=[ \t]*)(?:\[|("(?:\\.|[^"\\])*"|'[^']*'))"""
        text, found = re.subn(
            entry, lambda old: f"{old[1]}[{quoted}, " + (f"{old[2]}]" if old[2] else ""), text, count=1
        )
        text = text if found else f"{text.rstrip()}\n{quantity} = [{quoted}]\n".lstrip()
        self.put("vocabulary", reviewer, setting.file if setting else "woorden.toml", text.encode())

    def reset(self, name: Name) -> None:
        kept.reset(self._store, name)

    def _load(self, stored: tuple[tuple[Name, Setting], ...]) -> work.Settings:
        files = {name: (setting.file, self._store.get(setting.key)) for name, setting in stored}
        return _parsed(files | {name: (file, unpack(packed)) for name, (file, packed) in self._given.items()})


def _parsed(files: Mapping[Name, tuple[str, bytes]]) -> work.Settings:
    """The readers take paths. A file's own name never becomes part of one."""
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: Path(folder, f"{name}.toml") for name in _OF_THE_CHECK if name in files}
        for name, path in paths.items():
            path.write_bytes(files[name][1])
        try:
            loaded = work.load_settings(paths.get("policy"), paths.get("vocabulary"))
        except InputError as error:
            told = error.text
            for name, path in paths.items():
                told = Text(
                    *(t.replace(str(path), path.name).replace(path.name, files[name][0]) for t in (told.nl, told.en))
                )
            raise InputError(told) from None
    named = zip(paths, loaded.files, strict=True)
    return replace(loaded, files=tuple((files[name][0], packed) for name, (_, packed) in named))
