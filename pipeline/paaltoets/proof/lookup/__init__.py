"""Finds the printed value that is in scope at a place, and the interval that it stands for."""
