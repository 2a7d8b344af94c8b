import pytest

from corrigenda.language import InputError, files, parse_spec
from corrigenda.language.files import read_file

SPEC = "# Schröder\nlet f = 1 + x²\nclaim c at 3: f\n  = 1 + x·x\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
def test_every_encoding_gives_the_same_spec(tmp_path, encoding, ending):
    path = tmp_path / "s.claims"
    raw = SPEC.replace("\n", ending).encode(encoding)
    path.write_bytes(raw)
    file = read_file(path)
    assert file.encoded(file.text) == raw
    (claim,) = parse_spec(file.text).claims
    assert (claim.position.line, claim.statement.text) == (3, "f = 1 + x·x")


def test_a_stray_byte_spoils_nothing_else(corrigenda, tmp_path):
    raw = b'paper "Caf\xe9"\n' + SPEC.encode()
    (tmp_path / "s.claims").write_bytes(raw)
    file = read_file(tmp_path / "s.claims")
    assert file.encoded(file.text) == raw
    for form in ("text", "json", "html"):
        finished = corrigenda("check", "s.claims", "--format", form)
        assert (finished.status, finished.err) == (0, "")


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        (b"%PDF-1.7\n", "is a PDF"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"claim c: 1 = 1 \0 and more text", "binary"),
        (b"\xff\xfea", "not valid in that encoding"),
    ],
)
def test_what_is_not_text_is_named(tmp_path, raw, words):
    (tmp_path / "s").write_bytes(raw)
    with pytest.raises(InputError, match=words):
        read_file(tmp_path / "s")


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_file(tmp_path / "absent")
    with pytest.raises(InputError, match="cannot be read"):
        read_file(tmp_path)


def test_the_size_limit(tmp_path):
    (tmp_path / "s").write_bytes(b"#" * (files.MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="limit of 32 MB"):
        read_file(tmp_path / "s")
