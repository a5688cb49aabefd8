"""The report's inputs against the norm, under the edition that it cites, and against a municipality's limits."""
