"""Takes a document through layout, meaning and proof."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from paaltoets.layout import Block, blocks_of
from paaltoets.meaning import Vocabulary, propose
from paaltoets.meaning.fields import Proposal
from paaltoets.meaning.statements import about
from paaltoets.meaning.units import DEPTH
from paaltoets.model import CAPACITIES, Correction, Document, PageGuard, Reading
from paaltoets.proof import recut
from paaltoets.proof.naming.choice import choose
from paaltoets.proof.naming.names import Names
from paaltoets.proof.record import gaps
from paaltoets.proof.record.corrected import supplied, with_ignored
from paaltoets.proof.record.tables import tables_of
from paaltoets.proof.record.values import Values, filled_in


@dataclass(frozen=True)
class Steps:
    """What each step made of a document."""

    blocks: list[Block]
    proposal: Proposal
    names: Names
    reading: Reading


def extract(document: Document, vocabulary: Vocabulary, corrections: Sequence[Correction] = ()) -> Reading:
    return steps(document, vocabulary, corrections).reading


def steps(document: Document, vocabulary: Vocabulary, corrections: Sequence[Correction] = ()) -> Steps:
    first = _steps(document, vocabulary, corrections)
    tables = list(recut.unproven(first.proposal, first.names))
    return recut.best_cut(
        document, first, tables, lambda cut: _steps(cut, vocabulary, corrections), lambda made: made.reading
    )


def _steps(document: Document, vocabulary: Vocabulary, corrections: Sequence[Correction]) -> Steps:
    guard = PageGuard()
    blocks = blocks_of(document, guard)
    proposal = propose(blocks, vocabulary, corrections, guard)
    identity, statements = about(proposal.statements), tuple(proposal.statements)
    values_under = Values(proposal, identity.edition, corrections)

    def reading_under(names: Names) -> Reading:
        values = values_under(names)
        tables, lines = tuple(tables_of(proposal, names, values)), tuple(filled_in(proposal, values))
        return Reading(
            document.source, identity, (*values.values(), *supplied(corrections)), tables, statements, (), lines
        )

    names, reading = choose(proposal, reading_under, guard)
    sure = [value for value in reading.values if value.reading != "guessed"]
    types = dict.fromkeys(v.scope.pile.type for v in sure if v.scope.pile and v.quantity in CAPACITIES)
    below_ground = any(one.unit == DEPTH and name.sure == "tip_level" for one, name in names.items())
    unread = (
        *gaps.page_gaps(document),
        *guard.gaps,
        *gaps.unread_print(document, proposal.roles),
        *gaps.table_gaps(proposal.tables, names),
        *gaps.overflow(document, proposal, reading.values),
        *gaps.shallow_gaps(statements, any(value.quantity in ("Rb_cal", "Rc_net_d", "Rt_d") for value in sure)),
    )
    identity = replace(identity, pile_types=tuple(filter(None, types)), below_ground=below_ground)
    unread = tuple(with_ignored(unread, corrections))
    return Steps(blocks, proposal, names, replace(reading, about=identity, gaps=unread))


def has_calculation(reading: Reading) -> bool:
    return any(value.quantity in CAPACITIES and value.reading != "guessed" for value in reading.values)


def after_scans(made: Steps, before: Document, scanned: Document, vocabulary: Vocabulary) -> Steps:
    """The reading of `scanned`. Where pages were only skipped, the words are those that were read already."""
    if any(new != replace(old, kind=new.kind) for old, new in zip(before.pages, scanned.pages, strict=True)):
        return steps(scanned, vocabulary)
    outdated = set(gaps.page_gaps(before))
    kept = (gap for gap in made.reading.gaps if gap not in outdated)
    return replace(made, reading=replace(made.reading, gaps=(*gaps.page_gaps(scanned), *kept)))
