import errno
import json
import os
import shutil

import pytest
import xarray as xr
from study_cases import MODEL, contents, pieces, record_realizations, small_sweep

import pgr_rs as pgr
from pgr_rs._results import provenance

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore::pgr_rs.UnsettledWarning")
MANIFEST = "pgr-checkpoint.txt"


@pytest.fixture
def folder(tmp_path):
    """A finished checkpoint."""
    small_sweep(checkpoint=tmp_path / "study" / "folder")
    return tmp_path / "study" / "folder"


@pytest.fixture(scope="module")
def expected():
    return small_sweep()


@pytest.mark.parametrize("seed", [7, None])
def test_the_same_call_computes_nothing_again(folder, expected, monkeypatch, seed):
    played = record_realizations(monkeypatch)
    xr.testing.assert_identical(small_sweep(checkpoint=folder, seed=seed), expected)
    assert played == []


def test_more_realizations_extend_it_and_fewer_read_a_part(tmp_path, monkeypatch):
    first = small_sweep(checkpoint=tmp_path, seed=None, realizations=4)
    uninterrupted = small_sweep(seed=int(first.attrs["seed"]))
    played = record_realizations(monkeypatch)
    xr.testing.assert_identical(small_sweep(checkpoint=tmp_path, seed=None), uninterrupted)
    xr.testing.assert_identical(small_sweep(checkpoint=tmp_path, seed=None, realizations=4), first)
    assert played == [4, 5]
    assert len(pieces(tmp_path)) == 6


def test_each_network_of_a_mapping_resumes(tmp_path, monkeypatch):
    networks = {"../model": MODEL, "fixed": MODEL.generate(seed=1)}
    uninterrupted = small_sweep(networks, checkpoint=tmp_path)
    (tmp_path / "network-0-realization-1.piece").unlink()
    (tmp_path / "network-1-realization-4.piece").unlink()
    played = record_realizations(monkeypatch)
    xr.testing.assert_identical(small_sweep(networks, checkpoint=tmp_path), uninterrupted)
    assert played == [1, 4]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"seed": 8}, "seed is 7 there and 8 here"),
        ({"b": [8, 30]}, r"b\[0\] is 30.0 there and 8.0 here"),
        ({"c0": [0.6]}, r"c0 is \[0.6, 0.1, 0.3\] there and \[0.6\] here"),
        ({"placement": "hubs"}, "placement is 'random' there and 'hubs' here"),
        ({"noise": 2, "burn_in": 3}, "noise is 1.0 there and 2.0 here; burn_in is 10 there and 3"),
        ({"rounds": 21}, "rounds is 20 there and 21 here"),
        ({"network": pgr.H2(n=200, gamma=2.7, calibrate=True)}, "network.gamma is 2.5 there"),
        ({"network": MODEL.generate(seed=1)}, "network is .*H2.* there and .*Network.* here"),
        ({"network": {"a": MODEL}}, r"a mapping of \['a'\] here"),
    ],
)
def test_another_sweep_is_refused_and_the_folder_untouched(folder, changes, message):
    before = contents(folder), folder.stat().st_mtime_ns
    with pytest.raises(ValueError, match=message):
        small_sweep(checkpoint=folder, **changes)
    assert (contents(folder), folder.stat().st_mtime_ns) == before


def test_a_network_with_one_node_moved_is_another_network(tmp_path):
    network = MODEL.generate(seed=3)
    small_sweep(network, checkpoint=tmp_path)
    theta = network.theta.copy()
    theta[0] += 1e-9
    with pytest.raises(ValueError, match=r"network\.fingerprint"):
        small_sweep(pgr.Network(network.edges, r=network.r, theta=theta), checkpoint=tmp_path)


def flip_bit(content, index):
    changed = bytearray(content)
    changed[index] ^= 2
    return bytes(changed)


DAMAGE = {
    "emptied": lambda content: b"",
    "truncated": lambda content: content[:-70],
    "extended": lambda content: content + b"\0",
    "version flipped": lambda content: flip_bit(content, content.index(b"1")),
    "data flipped": lambda content: flip_bit(content, -80),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_piece_is_computed_again(folder, expected, monkeypatch, damage):
    piece = pieces(folder)[2]
    sound = piece.read_bytes()
    piece.write_bytes(DAMAGE[damage](sound))
    played = record_realizations(monkeypatch)
    with pytest.warns(UserWarning, match=f"computing 1 .*{piece.name}"):
        xr.testing.assert_identical(small_sweep(checkpoint=folder), expected)
    assert played == [2]
    assert piece.read_bytes() == sound


def test_pieces_of_another_sweep_or_realization_are_not_believed(folder, expected, tmp_path):
    small_sweep(checkpoint=tmp_path / "other", noise=2)
    shutil.copy(pieces(tmp_path / "other")[0], folder)
    shutil.copy(pieces(folder)[1], pieces(folder)[2])
    with pytest.warns(UserWarning, match="computing 2 "):
        xr.testing.assert_identical(small_sweep(checkpoint=folder), expected)


@pytest.mark.parametrize("damage", [*DAMAGE, "deleted"])
def test_a_lost_manifest_is_rebuilt_only_by_the_original_call(
    folder, expected, monkeypatch, damage
):
    manifest = folder / MANIFEST
    sound = manifest.read_bytes()
    manifest.unlink()
    if damage in DAMAGE:
        manifest.write_bytes(DAMAGE[damage](sound))
    before = contents(folder)
    with pytest.raises(ValueError, match="other parameters"):
        small_sweep(checkpoint=folder, noise=2)
    assert contents(folder) == before

    played = record_realizations(monkeypatch)
    with pytest.warns(UserWarning, match="missing or corrupt"):
        xr.testing.assert_identical(small_sweep(checkpoint=folder, seed=None), expected)
    assert played == []
    assert manifest.read_bytes() == sound


def test_an_older_stream_keeps_what_it_finished_and_warns(folder, expected, monkeypatch):
    old = provenance.STREAM_VERSION
    monkeypatch.setattr(provenance, "STREAM_VERSION", old + 1)
    played = record_realizations(monkeypatch)
    for _ in range(2):
        with pytest.warns(UserWarning, match=f"keeping 6 run.* stream version {old}"):
            grid = small_sweep(checkpoint=folder, realizations=8)
        assert played == [6, 7]
        assert grid.attrs["stream_version"] == old + 1
        assert json.loads(grid.attrs["older_streams"]) == [[0, k, old] for k in range(6)]
    xr.testing.assert_equal(grid.stationary_success[..., :6], expected.stationary_success)


@pytest.mark.parametrize("version", ["FORMAT_VERSION", "STREAM_VERSION"])
@pytest.mark.parametrize("started_by_this_release", [False, True])
def test_a_newer_checkpoint_is_refused(tmp_path, monkeypatch, version, started_by_this_release):
    if started_by_this_release:
        small_sweep(checkpoint=tmp_path, realizations=1)
        pieces(tmp_path)[0].unlink()
    with monkeypatch.context() as future:
        future.setattr(provenance, version, 99)
        small_sweep(checkpoint=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(ValueError, match=f"{version.lower().replace('_', ' ')} 99, newer"):
        small_sweep(checkpoint=tmp_path)
    assert contents(tmp_path) == before


def test_other_files_in_the_folder_are_left_alone(tmp_path, expected):
    (tmp_path / "notes.piece").write_text("mine")
    xr.testing.assert_identical(small_sweep(checkpoint=tmp_path), expected)
    assert (tmp_path / "notes.piece").read_text() == "mine"
    assert len(contents(tmp_path)) == 8


def test_a_file_system_without_hard_links_works(tmp_path, expected, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    small_sweep(checkpoint=tmp_path, realizations=2)
    xr.testing.assert_identical(small_sweep(checkpoint=tmp_path, seed=None), expected)


def test_the_loser_of_a_race_to_start_adopts_the_winners_seed(folder, expected, monkeypatch):
    link = os.link

    def lose_the_race(draft, manifest):
        shutil.copy(folder / MANIFEST, manifest)
        link(draft, manifest)

    monkeypatch.setattr(os, "link", lose_the_race)
    xr.testing.assert_identical(small_sweep(checkpoint=folder.parent / "new", seed=None), expected)


def test_a_path_that_cannot_be_a_folder_is_found_before_the_work(tmp_path, monkeypatch):
    played = record_realizations(monkeypatch)
    (tmp_path / "file").write_text("mine")
    for path in (tmp_path / "file", tmp_path / "file" / "below"):
        # Below a file, Windows says that the file exists.
        with pytest.raises((NotADirectoryError, FileExistsError), match=r"checkpoint .*file"):
            small_sweep(checkpoint=path)
    with pytest.raises(TypeError, match=r"checkpoint .*True"):
        small_sweep(checkpoint=True)
    with pytest.raises(ValueError, match=r"checkpoint .*''"):
        small_sweep(checkpoint="")
    assert played == []
