"""Writing on file systems that lack something, as FAT, SMB and many FUSE mounts do."""

import errno
import os
import stat

import pytest
from study_cases import pieces, small_sweep

import pgr_rs as pgr
from pgr_rs._support.atomic import atomic_path


def refuse(monkeypatch, call, code):
    def refusing(*_, **__):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, call, refusing)


def replace(path):
    with atomic_path(path) as temporary:
        temporary.write_text("later")


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "file.txt").write_text("earlier")
    return tmp_path / "file.txt"


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_replaced_file_keeps_its_permissions(earlier):
    earlier.chmod(0o640)
    replace(earlier)
    assert stat.S_IMODE(earlier.stat().st_mode) == 0o640


@pytest.mark.parametrize(
    ("call", "code"),
    [
        *(("chmod", code) for code in ("EPERM", "EACCES", "ENOTSUP", "ENOSYS", "EINVAL")),
        *(("fsync", code) for code in ("ENOTSUP", "ENOSYS", "EINVAL")),
    ],
)
def test_a_file_is_replaced_without_what_the_mount_lacks(earlier, monkeypatch, call, code):
    refuse(monkeypatch, call, getattr(errno, code))
    replace(earlier)
    assert [path.read_text() for path in earlier.parent.iterdir()] == ["later"]


@pytest.mark.parametrize("code", ["EIO", "ENOSPC", "EDQUOT"])
def test_data_that_did_not_reach_the_disk_replaces_nothing(earlier, monkeypatch, code):
    refuse(monkeypatch, "fsync", getattr(errno, code))
    with pytest.raises(OSError, match=os.strerror(getattr(errno, code))):
        replace(earlier)
    assert [path.read_text() for path in earlier.parent.iterdir()] == ["earlier"]


def test_a_checkpoint_needs_no_modes_links_or_fsync(tmp_path, monkeypatch):
    for call in ("chmod", "link", "fsync"):
        refuse(monkeypatch, call, errno.ENOTSUP)
    grid = small_sweep(checkpoint=tmp_path)
    pieces(tmp_path)[0].write_text("damaged")
    with pytest.warns(UserWarning, match="computing 1 "):
        assert small_sweep(checkpoint=tmp_path).identical(grid)


def test_a_disk_that_fills_late_leaves_a_pair_of_files_as_it_was(tmp_path, monkeypatch):
    paths = {"path": tmp_path / "links.txt", "coordinates": tmp_path / "nodes.txt"}
    model, stored = pgr.H2(n=50, calibrate=True), set()
    pgr.write_network(model.generate(1), **paths)
    before = [path.read_bytes() for path in paths.values()]

    def store_only_one_file(descriptor):
        stored.add(os.fstat(descriptor).st_ino)
        if len(stored) > 1:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", store_only_one_file)
    with pytest.raises(OSError, match="No space"):
        pgr.write_network(model.generate(2), **paths)
    assert [path.read_bytes() for path in paths.values()] == before
