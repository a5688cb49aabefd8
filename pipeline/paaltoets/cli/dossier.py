"""`paaltoets dossier`: the dossiers of the review page, and what goes out of them."""

import getpass
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from paaltoets.cli import common
from paaltoets.cli.archive_options import DEFAULT_STORE
from paaltoets.cli.common import helptext, option, say
from paaltoets.model import InputError, Text

if TYPE_CHECKING:
    from paaltoets.store.dossiers_state import Dossier
    from paaltoets.web.desk import Desk
    from paaltoets.web.outgoing import Kind
    from paaltoets.web.work import Settings

StoreOption = Annotated[
    Path, option("--store", "FILE", "Het bestand met de dossiers.", "The file that holds the dossiers.")
]
TemplateOption = Annotated[
    Path | None,
    option(
        "--letter-template",
        "FILE",
        "Eigen sjabloon voor de brief (.docx).",
        "Your own template for the letter (.docx).",
    ),
]
_Case = Annotated[str, typer.Argument(metavar="CASE", help=helptext("Het zaaknummer.", "The case number."))]
_Reviewer = Annotated[
    str | None,
    option(
        "--reviewer",
        "NAME",
        "Uw naam, voor het logboek; anders uw inlognaam.",
        "Your name, for the history; else your login name.",
    ),
]
_EXPORTS: "dict[Kind, str]" = {
    "letter": helptext("Schrijf de brief aan de aanvrager (.docx).", "Write the letter to the applicant (.docx)."),
    "pdf": helptext(
        "Schrijf het rapport met markeringen en opmerkingen.", "Write the report with highlights and comments."
    ),
    "workbook": helptext("Schrijf alle getallen en bevindingen (.xlsx).", "Write all values and findings (.xlsx)."),
    "report": helptext("Schrijf het toetsrapport (.html).", "Write the verification report (.html)."),
    "zip": helptext("Schrijf het hele dossier, voor het archief.", "Write the whole dossier, for the records."),
}


def register(app: typer.Typer) -> None:
    group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    group.command("list", help=helptext("Toon de dossiers.", "List the dossiers."))(list_dossiers)
    group.command(
        help=helptext("Voeg stukken toe aan een nieuw of bestaand dossier.", "Add files to a new or existing dossier.")
    )(add)
    group.command(
        help=helptext("Geef een dossier een behandelaar of een termijn.", "Set the assignee or the due date.")
    )(assign)
    group.command(help=helptext("Verwijder een dossier voorgoed.", "Remove a dossier for good."))(remove)
    for kind, description in _EXPORTS.items():
        group.command(kind, help=description)(_exporter(kind))
    group.command(
        help=helptext(
            "Schrijf het standaardsjabloon van de brief, om aan te passen.",
            "Write the letter's standard template, to adapt.",
        )
    )(template)
    description = helptext(
        "Maak de brief, de gemarkeerde PDF, de werkmap of de zip van een dossier.",
        "Make a dossier's letter, annotated PDF, workbook or zip.",
    )
    app.add_typer(group, name="dossier", help=description)


def read_template(path: Path | None) -> bytes | None:
    if path is None:
        return None
    from paaltoets.render.letter import open_template

    content = _read(path)
    open_template(content)
    return content


def _read(path: Path) -> bytes:
    from paaltoets.web.guards import LARGEST_UPLOAD, TooLarge

    try:
        if path.stat().st_size > LARGEST_UPLOAD:
            raise TooLarge(LARGEST_UPLOAD)
        return path.read_bytes()
    except OSError:
        unread = Text("{name} bestaat niet of is niet te lezen.", "{name} does not exist or cannot be read.")
        raise InputError(unread.format(name=str(path))) from None


@contextmanager
def _desk(store: Path, settings: "Settings | None" = None, letter: bytes | None = None) -> Iterator["Desk"]:
    from paaltoets.archive.isolation import Failure
    from paaltoets.store.database import open_store
    from paaltoets.web.desk import Desk, Locked

    with open_store(store, create=settings is not None) as opened, Desk(opened, settings, letter) as desk:
        try:
            yield desk
        except Failure as failure:
            raise InputError(failure.text) from failure
        except Locked:
            raise InputError(_LOCKED) from None


_LOCKED = Text(
    "Het rapport is beveiligd met een wachtwoord; geef dat op (--password).",
    "The report is locked with a password; supply it (--password).",
)


def _who(reviewer: str | None) -> str:
    with suppress(OSError, KeyError, ImportError):
        return reviewer or getpass.getuser()
    raise InputError(Text("Geef uw naam op met --reviewer.", "Give your name with --reviewer."))


def list_dossiers(
    store: StoreOption = DEFAULT_STORE,
    as_json: Annotated[bool, option("--json", None, "Schrijf JSON.", "Print JSON.")] = False,
    lang: common.LangOption = "nl",
) -> None:
    from paaltoets.web.words import state

    with _desk(store) as desk:
        dossiers = desk.dossiers.all()
    if as_json:
        rows = [
            {
                "case_number": dossier.details.case_number,
                "address": dossier.details.address,
                "state": dossier.state,
                "revisions": len(dossier.revisions),
                "undecided": dossier.latest.undecided if dossier.latest else 0,
                "assignee": dossier.assignee,
                "due": dossier.due and dossier.due.isoformat(),
            }
            for dossier in dossiers
        ]
        say(json.dumps(rows, indent=1))
        return
    width = max((len(dossier.details.case_number) for dossier in dossiers), default=0)
    for dossier in dossiers:
        facts = (dossier.details.address, dossier.assignee, f"{dossier.due:%d-%m-%Y}" if dossier.due else "")
        say(f"{dossier.details.case_number:{width}}  {state(dossier)(lang):26}  {'  '.join(filter(None, facts))}")
    if not dossiers:
        say(Text("Er zijn nog geen dossiers.", "There are no dossiers yet."), lang)


def add(
    case: _Case,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help=helptext("PDF's, zips en sonderingen.", "PDFs, zips and CPTs.")),
    ],
    address: Annotated[
        str, option("--address", "TEXT", "Adres, voor een nieuw dossier.", "Address, for a new dossier.")
    ] = "",
    store: StoreOption = DEFAULT_STORE,
    reviewer: _Reviewer = None,
    lang: common.LangOption = "nl",
    ocr: common.OcrOption = "auto",
    password: common.PasswordOption = None,
    vocabulary: common.VocabularyOption = None,
    policy: common.PolicyOption = None,
    purpose: Annotated[
        Literal["revision", "addition"] | None,
        option(
            "--as",
            "revision|addition",
            "Wat latere stukken zijn; anders een herziening als ze een eerder stuk met dezelfde rol hebben.",
            "What later files are; else a revision if an earlier file has their role.",
        ),
    ] = None,
) -> None:
    from paaltoets.archive.isolation import Failure
    from paaltoets.store.dossiers_state import Details
    from paaltoets.web import history, intake
    from paaltoets.web.desk import Locked
    from paaltoets.web.work import load_settings

    if not case.strip():
        raise InputError(Text("Vul het zaaknummer in.", "Enter the case number."))
    who, delivery = _who(reviewer), intake.sort_files((path.name, _read(path)) for path in files)
    with _desk(store, load_settings(policy, vocabulary)) as desk, common.progress(lang) as progress:
        if password:
            desk.passwords |= {file.key: password for file in (delivery.report, *delivery.bundle) if file}
        with desk.store.transaction():
            found = desk.dossiers.find(case)
            number = found.id if found else desk.dossiers.open(who, Details(case.strip(), address))
            intake.submit(desk, desk.dossiers.get(number), who, delivery, ocr, purpose)
        dossier = desk.dossiers.get(number)
        try:
            intake.read_upload(desk, dossier, progress)
        except (InputError, Failure) as error:
            intake.refuse(desk, dossier, _LOCKED if isinstance(error, Locked) else error.text)
            raise
        except KeyboardInterrupt:
            intake.refuse(desk, dossier, Text("Afgebroken.", "Interrupted."))
            raise
        done = history.describe(desk.dossiers.get(number).events[-1])[1]
    say(done, lang)


def _find(desk: "Desk", case: str) -> "Dossier":
    if dossier := desk.dossiers.find(case):
        return dossier
    unknown = Text(
        "Er is geen dossier {case}; ‘paaltoets dossier list’ toont ze.",
        "There is no dossier {case}; ‘paaltoets dossier list’ shows them.",
    )
    raise InputError(unknown.format(case=case))


def assign(
    case: _Case,
    to: Annotated[str | None, option("--to", "NAME", "De behandelaar.", "The assignee.")] = None,
    due: Annotated[
        str | None, option("--due", "DATE", "De termijn, zoals 31-12-2027.", "The due date, such as 31-12-2027.")
    ] = None,
    store: StoreOption = DEFAULT_STORE,
    reviewer: _Reviewer = None,
    lang: common.LangOption = "nl",
) -> None:
    from paaltoets.web import history, words

    if to is None and due is None:
        raise InputError(Text("Geef --to, --due of beide.", "Give --to, --due or both."))
    with _desk(store) as desk:
        dossier = _find(desk, case)
        assignee = dossier.assignee if to is None else " ".join(to.split())
        day = dossier.due if due is None else words.typed_day(due.strip())
        desk.dossiers.assign(dossier.id, _who(reviewer), assignee, day, dossier.seen)
        say(history.describe(desk.dossiers.get(dossier.id).events[-1])[1], lang)


def remove(
    case: _Case,
    reason: Annotated[
        str, option("--reason", "TEXT", "De reden, die bewaard blijft.", "The reason, which is kept.")
    ] = "",
    store: StoreOption = DEFAULT_STORE,
    reviewer: _Reviewer = None,
    lang: common.LangOption = "nl",
) -> None:
    if not reason.strip():
        raise InputError(
            Text(
                "Verwijderen is niet terug te draaien. Geef de reden met --reason.",
                "Removing cannot be undone. Give the reason with --reason.",
            )
        )
    with _desk(store) as desk:
        dossier = _find(desk, case)
        desk.remove(dossier, _who(reviewer), reason.strip(), dossier.seen)
    say(Text("Dossier {case} is verwijderd.", "Dossier {case} was removed.").format(case=case), lang)


def _exporter(kind: "Kind") -> Callable[..., None]:
    def export(
        case: _Case,
        out: Annotated[
            Path | None,
            option("--out", "FILE", "Bestand of map; anders in outputs/.", "A file or a folder; else in outputs/."),
        ] = None,
        store: StoreOption = DEFAULT_STORE,
        revision: Annotated[
            int | None,
            option(
                "--revision",
                "N",
                "Versie van het rapport; anders de laatste.",
                "Version of the report; else the latest.",
            ),
        ] = None,
        template: TemplateOption = None,
        reviewer: _Reviewer = None,
        password: common.PasswordOption = None,
        lang: common.LangOption = "nl",
    ) -> None:
        from paaltoets.render import write_atomically
        from paaltoets.web import outgoing

        with _desk(store, letter=read_template(template)) as desk:
            if out and out.exists() and out.samefile(store):
                raise InputError(Text("--out is de opslag zelf.", "--out is the store itself."))
            dossier = _find(desk, case)
            chosen = next((each for each in reversed(dossier.revisions) if revision in (None, each.number)), None)
            if chosen is None:
                absent = Text(
                    "Dossier {case} heeft dat rapport niet (versies: {count}).",
                    "Dossier {case} has no such report (versions: {count}).",
                )
                raise InputError(absent.format(case=case, count=len(dossier.revisions)))
            if password:
                desk.unlock(chosen.report, password)
                for other in {each for version in dossier.revisions for each in version.members if each.locked}:
                    with suppress(InputError):
                        desk.unlock(other, password)
            made = outgoing.export(desk, outgoing.review_of(desk, dossier, chosen), kind, _who(reviewer), lang)
        target = out if out and not out.is_dir() else (out or Path("outputs")) / made.name
        write_atomically(target, made.content)
        say(str(target))

    return export


def template(
    out: Annotated[
        Path, typer.Argument(metavar="FILE.docx", help=helptext("Het te schrijven bestand.", "The file to write."))
    ],
    lang: common.LangOption = "nl",
) -> None:
    from paaltoets.render import write_atomically
    from paaltoets.render.letter_template import standard_template

    if out.exists():
        taken = Text("{name} bestaat al; kies een andere naam.", "{name} exists already; choose another name.")
        raise InputError(taken.format(name=str(out)))
    write_atomically(out, standard_template(lang))
    say(str(out))
