"""From the picture of a page to words: ink, phrases, recognition and a second reading of every number."""
