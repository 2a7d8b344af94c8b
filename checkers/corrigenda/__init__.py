"""Check the claims of a combinatorics paper.

The public Python API is `corrigenda.algebra`. Everything else is reached through the
`corrigenda` command and the pytest plugin, and may change between releases.
"""

__version__ = "0.1.0"
