"""The second opinion on each advised capacity, and the findings that follow from it."""
