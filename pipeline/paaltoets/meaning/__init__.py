"""From blocks to candidates: what each number may be, and which case it is of. The field's words are in `words/`."""

from paaltoets.meaning.reader import propose
from paaltoets.meaning.vocabulary import Vocabulary
from paaltoets.meaning.vocabulary_file import load_vocabulary

__all__ = ["Vocabulary", "load_vocabulary", "propose"]
