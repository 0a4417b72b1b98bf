import errno
import json
import os
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr
from study_cases import MODEL, small_sweep

import pgr_rs as pgr
from pgr_rs._support import limits

SAMPLE = Path(__file__).parents[1] / "formats" / "result-1-sweep.nc"
SEAL_BYTES = 79


def labelled_run(labels):
    triangle = pgr.Network([[0, 1], [1, 2], [0, 2]], r=[1, 2, 3], theta=[0, 2, 4], labels=labels)
    return pgr.simulate(triangle, b=5, c0=0.7, rounds=4, snapshots=[0, 3], seed=1)


RESULTS = {
    "sweep": lambda: small_sweep(c0=[0, 0.5], placement=["hubs", "random"], seed=2**64 - 1),
    "named networks": lambda: small_sweep({"γ = 2.5": MODEL, "": MODEL.generate(seed=1)}),
    "numbered networks": lambda: small_sweep({2.5: MODEL}),
    "selection": lambda: small_sweep().sel(b=30, placement="random"),
    "empty selection": lambda: small_sweep().isel(c0=[]),
    "critical mass": lambda: pgr.critical_mass(small_sweep()),
    "one critical mass": lambda: pgr.critical_mass(small_sweep()).isel(b=0, placement=0),
    "padded snapshots": lambda: pgr.simulate(
        MODEL, b=30, c0=0.5, rounds=6, realizations=3, snapshots=[5, 0], seed=1
    ),
    "text labels": lambda: labelled_run(["007", "Zürich 東京", ""]),
    "no labels": lambda: labelled_run(None),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_reads_back_identical_also_in_plain_xarray(tmp_path, name):
    result, path = RESULTS[name](), tmp_path / "résultat 1.nc"
    pgr.save(result, path)
    loaded = pgr.load(str(path))
    xr.testing.assert_identical(loaded, result)
    assert loaded.dtypes == result.dtypes
    assert json.dumps(loaded.attrs, sort_keys=True) == json.dumps(result.attrs, sort_keys=True)
    pgr.save(loaded, path)
    with xr.open_dataset(path) as plain:
        xr.testing.assert_identical(plain, result)
    assert list(tmp_path.iterdir()) == [path]


def test_labels_of_any_type_are_kept_as_text(tmp_path):
    labels = [(0, 1), 2**70, 2.5]
    pgr.save(labelled_run(labels), tmp_path / "run.nc")
    assert pgr.load(tmp_path / "run.nc").label.values.tolist() == [str(each) for each in labels]


@pytest.mark.parametrize("name", ["sweep", "numbered networks", "padded snapshots"])
def test_a_loaded_result_runs_again_from_its_provenance(tmp_path, name):
    def model(description):
        assert description.pop("kind") == "H2"
        return pgr.H2(**description)

    pgr.save(RESULTS[name](), tmp_path / "result.nc")
    loaded = pgr.load(tmp_path / "result.nc")
    parameters = json.loads(loaded.attrs["parameters"])
    network = parameters.pop("network")
    if isinstance(network, list):
        network = {member.pop("name"): model(member) for member in network}
    else:
        network = model(network)
    function = getattr(pgr, loaded.attrs["kind"])
    again = function(network, **parameters, seed=int(loaded.attrs["seed"]))
    xr.testing.assert_identical(again, loaded)


def test_a_newer_format_is_refused_by_name(tmp_path):
    newer = small_sweep().assign_attrs(format_version=99, pgr_version="7.0")
    newer.to_netcdf(tmp_path / "newer.nc", engine="h5netcdf")
    with pytest.raises(ValueError, match=r"newer\.nc.* format version 99 \(from pgr-rs 7\.0\)"):
        pgr.load(tmp_path / "newer.nc")


def test_what_save_did_not_write_is_refused(tmp_path):
    xr.Dataset({"x": ("t", [1.0])}).to_netcdf(tmp_path / "foreign.nc", engine="h5netcdf")
    (tmp_path / "empty.nc").touch()
    pgr.save(small_sweep(), tmp_path / "table.csv")
    for name, message in [
        ("foreign.nc", "not written by pgr_rs.save"),
        ("empty.nc", "not a netCDF-4 file"),
        ("table.csv", "pandas.read_csv"),
    ]:
        with pytest.raises(ValueError, match=f"{name}.*{message}"):
            pgr.load(tmp_path / name)
    with pytest.raises(FileNotFoundError, match=r"absent\.nc"):
        pgr.load(tmp_path / "absent.nc")


def flipped(content, index):
    return content[:index] + bytes([content[index] ^ 1]) + content[index + 1 :]


def test_a_truncated_file_or_a_flipped_bit_is_an_error(tmp_path):
    path = tmp_path / "grid.nc"
    pgr.save(small_sweep(), path)
    sound = path.read_bytes()
    damaged = [sound[:20], sound[: len(sound) // 2], sound[:-100]]
    for index in [sound.index(b"calibrate"), *range(8, len(sound) - 100, 199)]:
        damaged.append(flipped(sound, index))
    for content in damaged:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=r"grid\.nc' is truncated or corrupt"):
            pgr.load(path)


@pytest.mark.parametrize("origin", ["saved now", "format 1"])
def test_a_cut_or_damaged_seal_is_an_error(tmp_path, origin):
    path = tmp_path / "grid.nc"
    if origin == "saved now":
        pgr.save(small_sweep(), path)
    sound = (path if origin == "saved now" else SAMPLE).read_bytes()
    body = sound[:-SEAL_BYTES]
    damaged = [flipped(sound, sound.index(b"calibrate"))[:-1], body + bytes(SEAL_BYTES)]
    damaged += [sound[:length] for length in range(len(body) + 1, len(sound))]
    damaged += [flipped(sound, index) for index in range(len(body), len(sound))]
    damaged += [flipped(sound, index)[:-1] for index in range(8, 100)]  # where the end is recorded
    damaged += [sound[:length] for length in range(8, 100)]
    for content in damaged:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=r"grid\.nc' is truncated or corrupt"):
            pgr.load(path)


@pytest.mark.parametrize("name", ["stationary_success", "functional", "c0"])
@pytest.mark.parametrize("written_again", [False, True])
def test_numbers_are_guarded_without_the_seal_and_in_other_readers(tmp_path, name, written_again):
    path = tmp_path / "grid.nc"
    pgr.save(small_sweep(), path)
    if written_again:
        xr.load_dataset(path, engine="h5netcdf").to_netcdf(path, engine="h5netcdf")
    else:
        path.write_bytes(path.read_bytes()[:-SEAL_BYTES])
    with h5py.File(path) as file:
        start = file[name].id.get_chunk_info(0).byte_offset
    path.write_bytes(flipped(path.read_bytes(), start))
    with pytest.raises(ValueError, match="truncated or corrupt"):
        pgr.load(path)
    with pytest.raises(OSError, match=r"filter returned failure|Fletcher32"):
        xr.load_dataset(path, engine="h5netcdf")


@pytest.mark.parametrize("shape", [(3, 3, 21, 23, 201), (1, 900_001), (300_001, 3)])
def test_checksums_add_little_to_a_large_file(tmp_path, shape):
    values = np.random.default_rng(1).random(shape)
    pgr.save(xr.Dataset({"x": (list("abcde"[: len(shape)]), values)}), tmp_path / "large.nc")
    assert (tmp_path / "large.nc").stat().st_size < 1.02 * values.nbytes
    np.testing.assert_array_equal(pgr.load(tmp_path / "large.nc").x, values)


@pytest.mark.parametrize("libver", ["earliest", "latest"])
@pytest.mark.parametrize("padding", [0, 5, 4096])
def test_another_writers_layout_and_padding_are_no_damage(tmp_path, libver, padding):
    path = tmp_path / "other.nc"
    with h5py.File(path, "w", libver=libver) as file:
        file.attrs["format_version"] = 1
        file["x"] = [1.0, 2.0]
    path.write_bytes(path.read_bytes() + bytes(padding))
    assert pgr.load(path).x.values.tolist() == [1, 2]


@pytest.mark.parametrize("note", ["", "x", "x" * 10_000], ids=len)
def test_a_file_of_format_1_edited_in_place_still_loads(tmp_path, note):
    path = tmp_path / "grid.nc"
    path.write_bytes(SAMPLE.read_bytes())
    xr.Dataset(attrs={"note": note}).to_netcdf(path, mode="a", engine="h5netcdf")
    xr.testing.assert_equal(pgr.load(path), pgr.load(SAMPLE))


@pytest.mark.parametrize("mode", ["w", "a"], ids=["written again", "edited in place"])
def test_a_file_changed_with_plain_xarray_still_loads(tmp_path, mode):
    grid, path = small_sweep(), tmp_path / "grid.nc"
    pgr.save(grid, path)
    changed = grid.assign(p_functional=1 - grid.p_functional)
    changed.to_netcdf(path, mode=mode, engine="h5netcdf")
    xr.testing.assert_identical(pgr.load(path), changed)


def test_a_file_beyond_the_free_memory_is_refused(tmp_path, monkeypatch):
    pgr.save(xr.Dataset({"x": ("t", np.zeros(3 * 10**6))}), tmp_path / "large.nc")
    monkeypatch.setattr(limits, "available_memory", lambda: 10**6)
    with pytest.raises(MemoryError, match=r"large\.nc"):
        pgr.load(tmp_path / "large.nc")


@pytest.mark.parametrize("name", ["grid.nc", "grid.csv"])
def test_a_failed_write_keeps_the_earlier_file(tmp_path, monkeypatch, name):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        pgr.save(small_sweep(), tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_bad_arguments_to_save_are_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    grid = small_sweep()
    Path("folder.nc").mkdir()
    for result, path, error, message in [
        (grid, "grid.json", ValueError, r"\.nc .*\.csv .*grid\.json"),
        (grid, 3, TypeError, "path .*3"),
        (grid, "absent/grid.nc", OSError, "absent"),
        (grid, "folder.nc", OSError, r"folder\.nc"),
        (grid.functional, "grid.nc", TypeError, "result .*DataArray"),
        ("grid.nc", grid, TypeError, "result .*str"),
        (grid.assign_attrs(note={"a": 1}), "grid.nc", ValueError, "result .*note"),
        (grid.stack(cell=["b", "c0"]), "grid.nc", ValueError, "result .*cannot store"),
    ]:
        with pytest.raises(error, match=message):
            pgr.save(result, path)
    assert list(tmp_path.iterdir()) == [tmp_path / "folder.nc"]
