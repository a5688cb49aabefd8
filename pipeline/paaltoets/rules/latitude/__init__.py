"""Results that follow from a report only with a curve, a convention or a constant that it does not print."""
