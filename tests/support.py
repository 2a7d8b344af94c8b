"""What many tests share."""

from pathlib import Path

import pytest

from corrigenda.language import parse_spec

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="reads other people's files from ../shared, which is absent"
)


def statement(spec_text):
    """The statement of the last claim in this spec."""
    return parse_spec(spec_text).claims[-1].statement
