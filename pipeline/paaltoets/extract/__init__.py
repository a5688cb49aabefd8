"""From words on a page to values with a meaning and a scope."""

from paaltoets.extract.reader import after_scans, extract, has_calculation
from paaltoets.extract.vocabulary import Vocabulary
from paaltoets.extract.vocabulary_file import load_vocabulary

__all__ = ["Vocabulary", "after_scans", "extract", "has_calculation", "load_vocabulary"]
