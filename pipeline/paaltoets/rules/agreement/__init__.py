"""Whether a report agrees with itself: what it states in one place against what it states in another."""
