"""Writes the chosen names down as values and tables, and says what was not read."""
