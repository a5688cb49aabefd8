"""A run of the rules and the files that went into it, as the events of a dossier hold them."""

from dataclasses import dataclass
from typing import Any

from paaltoets.model import Box, Correction, Pile, Role, Text, Verdict


@dataclass(frozen=True, slots=True)
class File:
    name: str
    key: str  # the SHA-256 under which the store keeps it
    cpt: str | None = None  # the report's name for this CPT, where the reviewer gave it


@dataclass(frozen=True, slots=True)
class Member:
    """A file of an application; or the report, where that is all there is."""

    name: str
    key: str
    role: Role
    pages: tuple[tuple[float, float], ...] = ()  # as displayed
    locked: bool = False
    document: str = ""  # keys of what was read: the words of a PDF, and all the rest
    part: str = ""


@dataclass(frozen=True, slots=True)
class Check:
    """One run of the rules, with all that is needed to show it as it was."""

    result: str  # the key of its result.json
    verdict: Verdict
    version: str
    settings: str  # the fingerprint of version, policy and vocabulary
    keys: dict[str, str]  # finding id: the key that decisions hang on
    titles: dict[str, Text]  # rule code: its title at the time
    causes: tuple[tuple[str, ...], ...] = ()  # the ids of the findings that are judged together
    corrections: tuple[Correction, ...] = ()
    cpts: tuple[File, ...] = ()
    setting_files: tuple[File, ...] = ()
    members: tuple[Member, ...] = ()  # of an application, the leading advice first


def files_of(entries: list[dict[str, Any]]) -> tuple[File, ...]:
    return tuple(File(**entry) for entry in entries)


def _correction(data: dict[str, Any]) -> Correction:
    pile, bbox = data.get("pile"), data.get("bbox")
    return Correction(**{**data, "pile": pile and Pile(**pile), "bbox": bbox and Box(*bbox)})


def _member(data: dict[str, Any]) -> Member:
    return Member(**{**data, "pages": tuple(map(tuple, data["pages"]))})


def check_of(data: dict[str, Any]) -> Check:
    return Check(
        result=data["result"],
        verdict=data["verdict"],
        version=data["version"],
        settings=data["settings"],
        keys=data["keys"],
        titles={code: Text(**title) for code, title in data["titles"].items()},
        causes=tuple(map(tuple, data["causes"])),
        corrections=tuple(_correction(entry) for entry in data["corrections"]),
        cpts=files_of(data["cpts"]),
        setting_files=files_of(data["setting_files"]),
        members=tuple(map(_member, data.get("members", ()))),
    )
