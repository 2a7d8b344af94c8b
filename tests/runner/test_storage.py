import json
import os
from pathlib import Path

import pytest

from corrigenda.runner.storage import laid_out, write_atomically


def test_an_interrupted_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def interrupted(path, content):
        path.write_text("hal")
        raise KeyboardInterrupt

    target = tmp_path / "report"
    target.write_text("old")
    monkeypatch.setattr(Path, "write_bytes", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(target, b"half written")
    assert (os.listdir(tmp_path), target.read_text()) == (["report"], "old")


def test_a_link_and_the_permissions_are_kept(tmp_path):
    target, link = tmp_path / "report", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes()) == (True, b"new")
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("width", [0, 20, 100])
def test_the_layout_is_the_same_json(width):
    value = {"a": [[1, "é\n"], [], {"b": {}}], "c": "x" * 30}
    assert json.loads(laid_out(value, width=width)) == value
