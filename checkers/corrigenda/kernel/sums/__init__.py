"""Rules for sums and recurrences. They leave every calculation to the goals that they return."""
