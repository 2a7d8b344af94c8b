"""Rules that compare generating functions. `field` says why their arithmetic is sound."""
