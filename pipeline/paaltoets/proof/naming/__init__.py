"""Chooses among the candidates: the names under which most of a table or a worked example holds together."""
