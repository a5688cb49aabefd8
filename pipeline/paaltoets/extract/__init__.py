"""From words on a page to values with a meaning and a scope."""
