"""A permit application: its files and their roles, and the plan against the advice. Its words are in words.toml."""

from paaltoets.application.assembly import check, unopened
from paaltoets.application.files import files_at, is_application, unpack
from paaltoets.application.parts import Part, as_cpt_file, corrections_by_file, leading_advice
from paaltoets.application.roles import role_of

__all__ = [
    "Part",
    "as_cpt_file",
    "check",
    "corrections_by_file",
    "files_at",
    "is_application",
    "leading_advice",
    "role_of",
    "unopened",
    "unpack",
]
