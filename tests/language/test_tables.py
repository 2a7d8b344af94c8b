import pytest

from corrigenda.language.tables import load_parser


@pytest.fixture
def grammar(tmp_path):
    (tmp_path / "g.lark").write_text("start: /a+/")
    return tmp_path / "g.lark"


def parsed(grammar, text):
    return load_parser(grammar, ["start"]).parse(text).children


def test_nothing_is_written_where_python_keeps_no_bytecode(grammar, tmp_path):
    assert parsed(grammar, "aa") == ["aa"]
    assert list(tmp_path.iterdir()) == [grammar]


def test_kept_tables_are_used_until_they_are_damaged_or_the_grammar_changes(grammar, tmp_path):
    (tmp_path / "__pycache__").mkdir()
    parsed(grammar, "a")
    (kept,) = (tmp_path / "__pycache__").iterdir()
    written = kept.stat().st_ino
    assert (parsed(grammar, "aa"), kept.stat().st_ino) == (["aa"], written)
    kept.write_bytes(kept.read_bytes()[:50])
    assert parsed(grammar, "aaa") == ["aaa"]
    grammar.write_text("start: /b+/")
    assert parsed(grammar, "bb") == ["bb"]
