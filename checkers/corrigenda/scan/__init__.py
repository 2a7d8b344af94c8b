"""Finding errors in a paper that has no spec, and drafting its spec."""
