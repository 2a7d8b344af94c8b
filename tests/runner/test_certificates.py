import hashlib
import json

import pytest

from corrigenda import search

SPEC = """let c = (1 - sqrt(1 - 4x))/(2x)
claim catalan: c = 1 + x*c^2
claim finite: 1 = 1
erratum halves for n >= 0: floor(n/2) = n
    corrected for n >= 0: floor(n/2) + ceil(n/2) = n
"""


@pytest.fixture
def stored(corrigenda, tmp_path):
    (tmp_path / "s.claims").write_text(SPEC)
    assert corrigenda("prove", "s.claims").status == 0
    return tmp_path / "proofs" / "s"


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(search, "find_proof", lambda statement: [])


def rewrite(path, change, reseal=True):
    document = json.loads(path.read_text())
    change(document)
    if reseal:
        del document["digest"]
        sealed = json.dumps(document, sort_keys=True).encode()
        document["digest"] = hashlib.sha256(sealed).hexdigest()
    path.write_text(json.dumps(document))


def test_one_file_for_each_proof_for_all_n(corrigenda, stored):
    before = {path.name: path.read_bytes() for path in stored.iterdir()}
    assert sorted(before) == ["catalan.json", "halves.corrected.json"]
    assert json.loads(before["catalan.json"])["version"] == 1
    corrigenda("prove", "s.claims", "--jobs", 2)
    assert {path.name: path.read_bytes() for path in stored.iterdir()} == before


def test_a_run_replays_them(check, stored, no_search):
    assert check(SPEC).verdicts["catalan"] == "proved"
    assert check("# moved\n" + SPEC.replace("x*c^2", "x * c²")).verdicts["catalan"] == "proved"
    assert check(SPEC, "--no-certificates").verdicts["catalan"] == "checked"


def test_a_stale_or_later_one_is_searched_for_again(check, stored):
    assert check(SPEC.replace("1 + x*c^2", "1/(1 - x*c)")).verdicts["catalan"] == "proved"
    rewrite(stored / "catalan.json", lambda document: document.update(version=2, proofs=0))
    assert check(SPEC).verdicts["catalan"] == "proved"


def test_a_changed_definition_is_not_covered_by_the_old_proof(check, stored):
    assert check(SPEC.replace("/(2x)", "/(2x) + x^500")).verdicts["catalan"] == "refuted"


@pytest.mark.parametrize("power", [3, 30])
def test_a_certificate_does_not_hide_a_counterexample(check, stored, power):
    false = f"1 + x*c^2 + x^{power}"
    rewrite(stored / "catalan.json", lambda document: document.update(equal=["c", false]))
    claim = check(SPEC.replace("1 + x*c^2", false)).claims["catalan"]
    assert claim["counterexamples"][0]["at"] == {"coefficient": power}


def test_a_proof_moved_to_a_false_claim_is_rejected(check, stored):
    late = "1 + x*c^2 + x^500"
    rewrite(stored / "catalan.json", lambda document: document.update(equal=["c", late]))
    claim = check(SPEC.replace("1 + x*c^2", late)).claims["catalan"]
    assert claim["verdict"] == "checked"
    assert "certificate is rejected" in claim["not_proved"]


@pytest.mark.parametrize(
    ("proofs", "reseal"),
    [
        ([{"rule": "computation"}], False),
        ([], True),
        (None, True),
        ([7], True),
        ([{"rule": "trust_me"}], True),
        ([{"rule": "computation"}], True),
        ([{"rule": "via", "with": {"middle": "c"}}], True),
        ([{"rule": "via", "with": {"middle": "__import__('os')"}}], True),
        ([{"rule": "via", "with": []}], True),
    ],
)
def test_a_tampered_one_is_rejected_until_it_is_rewritten(
    corrigenda, check, stored, proofs, reseal
):
    rewrite(stored / "catalan.json", lambda document: document.update(proofs=proofs), reseal)
    claim = check(SPEC).claims["catalan"]
    assert (claim["verdict"], claim["bound"]) == ("checked", 40)
    assert "certificate is rejected" in claim["not_proved"]
    corrigenda("prove", "s.claims")
    assert check(SPEC).verdicts["catalan"] == "proved"


@pytest.mark.parametrize("content", [b"", b"{", b"[" * 100_000, b"\0\0\0\1"], ids=len)
def test_a_damaged_one_is_rejected(check, stored, content):
    (stored / "catalan.json").write_bytes(content)
    assert "certificate is rejected" in check(SPEC).claims["catalan"]["not_proved"]


def test_rewriting_removes_only_certificates_with_no_claim(corrigenda, stored, no_search):
    (stored / "notes.json").write_text("{}")
    (stored.parent.parent / "s.claims").write_text(SPEC.split("erratum")[0])
    corrigenda("prove", "s.claims")
    assert sorted(path.name for path in stored.iterdir()) == ["catalan.json", "notes.json"]


def test_names_that_a_file_system_would_confuse(corrigenda, tmp_path):
    names = ["same", "SAME", "long" * 100]
    (tmp_path / "spec").mkdir()
    (tmp_path / "spec/s.claims").write_text(
        "".join(f"claim {n} for n >= 0: n = n*1\n" for n in names)
    )
    corrigenda("prove", "spec")
    assert len({path.name.lower() for path in (tmp_path / "proofs/s").iterdir()}) == 3
