"""Recomputes every derived number from the report's own other numbers, and blames the fewest."""
