"""What a reader is told about a proof that the kernel has accepted. No verdict depends on it."""
