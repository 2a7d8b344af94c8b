"""Rules about integer indices: case splits, recursion, entries, and sums compared term by term."""
