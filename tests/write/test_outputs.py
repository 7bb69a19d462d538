import errno
import os
from pathlib import Path

import pytest

from ifcdesign.structure.problems import InputError
from tests.support.files import contents
from tests.write.runs import mixed_run, model_file, result, run_of, write


def fail_on_third_call(monkeypatch, owner, name, error):
    real, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) >= 3 and arguments == calls[2]:
            raise error
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_five_ordinary_files_appear_and_the_input_is_untouched(tmp_path):
    source, out = model_file(tmp_path), tmp_path / "tulokset ä" / "new"
    before = source.read_bytes()
    write(run_of(result(0.5)), source, out)
    paths = write(mixed_run(), source, out)[:5]
    endings = ["checked.ifc", "bcf", "results.json", "html", "schedule.xlsx"]
    assert [path.name for path in paths] == [f"frame.{ending}" for ending in endings]
    assert set(out.iterdir()) == set(paths)
    assert {path.stat().st_mode for path in paths} == {source.stat().st_mode}
    assert source.read_bytes() == before


@pytest.mark.parametrize("earlier", [True, False])
@pytest.mark.parametrize(
    ("owner", "name", "error", "raised", "message"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), InputError, "No space left.*--out"),
        (os, "fsync", KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
        (Path, "replace", PermissionError(errno.EACCES, "Access is denied"), InputError, "results.json.*Close it"),
        (Path, "replace", KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failure_leaves_the_folder_as_it_was(earlier, owner, name, error, raised, message, tmp_path, monkeypatch):
    source, out = model_file(tmp_path), tmp_path / "out"
    out.mkdir()
    if earlier:
        write(run_of(result(0.5)), source, out)
    before = contents(out)
    fail_on_third_call(monkeypatch, owner, name, error)
    with pytest.raises(raised, match=message):
        write(mixed_run(), source, out)
    assert contents(out) == before


def test_an_input_is_never_overwritten(tmp_path):
    source = model_file(tmp_path).rename(tmp_path / "frame.checked.ifc")
    (tmp_path / "other").mkdir()
    with pytest.raises(InputError, match="would overwrite this input"):
        write(mixed_run(), source, tmp_path / "other" / "..")
    assert {path.name for path in tmp_path.iterdir()} == {"frame.checked.ifc", "other"}


@pytest.mark.parametrize("out", ["frame.ifc", "frame.ifc/below", "taken"])
def test_an_unusable_place_is_an_input_error(out, tmp_path):
    (tmp_path / "taken" / "frame.html").mkdir(parents=True)
    with pytest.raises(InputError, match="--out"):
        write(mixed_run(), model_file(tmp_path), tmp_path / out)
    assert [path.name for path in (tmp_path / "taken").iterdir()] == ["frame.html"]
