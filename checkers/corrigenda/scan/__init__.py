"""Finding errors in a paper that has no spec, and drafting its spec."""

from corrigenda.scan.drafting import draft_spec
from corrigenda.scan.scanner import scan_paper

__all__ = ["draft_spec", "scan_paper"]
