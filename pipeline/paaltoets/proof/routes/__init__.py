"""The ways in which the norm and a report together determine a quantity."""
