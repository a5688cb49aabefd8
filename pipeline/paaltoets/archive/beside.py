"""Which of a folder's CPT files go with which of its reports."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from paaltoets.model import cpt_key, cpt_keys

# A folder with one report and no more CPT files than this is that report's project folder.
MOST_OF_ONE_PROJECT = 60


@dataclass(slots=True)
class Folder:
    """A shared folder may hold hundreds of CPTs. A report gets those that it names, so the others cost it nothing
    and do not make it stale when they change."""

    reports: set[str] = field(default_factory=set)  # their hashes
    _files: dict[str, str] = field(default_factory=dict)  # file name: the key of what was read from it
    _by_cpt: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))

    def add(self, name: str, content: str, cpts: Iterable[str]) -> None:
        self._files[name] = content
        for cpt in (PurePosixPath(name).stem, *cpts):
            for key in _spellings(cpt):
                self._by_cpt[key].add(name)

    def of_report(self, cpts: Iterable[str]) -> tuple[str, ...]:
        names: Iterable[str] = self._files
        if len(self.reports) > 1 or len(self._files) > MOST_OF_ONE_PROJECT:
            keys = {key for cpt in cpts for key in cpt_keys(cpt)}
            names = {name for key in keys for name in self._by_cpt.get(key, ())}
        return tuple(self._files[name] for name in sorted(names))


def _spellings(name: str) -> set[str]:
    return {cpt_key(name)}
