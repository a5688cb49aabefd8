"""Chooses one way for each column, and keeps what holds and what does not."""
