"""Which of a folder's CPT files go with which of its reports."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from paaltoets.model import cpt_key, cpt_keys

# A folder with no more than this is taken for that of one project.
MOST_REPORTS = 10
MOST_CPT_FILES = 60

# What reports put after a name: `01 - ontgraven`, `DKM3+kleef`, `S2 (nieuw)`.
_REMARK = re.compile(r"\+|\s-\s+(?=[^\W\d])|\s\(")


@dataclass(slots=True)
class Folder:
    """In a project's folder each report gets every CPT. In a larger one it gets those that it names, so that the
    hundreds of others cost it nothing, are not taken for its own, and do not make it stale when they change."""

    reports: set[str] = field(default_factory=set)  # their hashes
    _files: dict[str, str] = field(default_factory=dict)  # file name: the key of what was read from it
    _by_name: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))

    def add(self, name: str, content: str, cpts: Iterable[str]) -> None:
        self._files[name] = content
        for cpt in (PurePosixPath(name).stem, *cpts):
            for key in _keys(cpt):
                self._by_name[key].add(name)

    def of_report(self, cpts: Iterable[str], project: str | None) -> tuple[str, ...]:
        names: Iterable[str] = self._files
        if len(self.reports) > MOST_REPORTS or len(self._files) > MOST_CPT_FILES:
            keys = {key for cpt in cpts for key in _keys(cpt)}
            if project:  # 2021-118_DKM03.gef
                keys |= {f"{cpt_key(project)}.{key}" for key in keys}
            names = {name for key in keys for name in self._by_name.get(key, ())}
        return tuple(self._files[name] for name in sorted(names))


def _keys(name: str) -> frozenset[str]:
    return cpt_keys(name) | cpt_keys(_REMARK.split(name)[0])
