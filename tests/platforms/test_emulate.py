"""What can be checked of `make test-arm` and `make test-windows` without an emulator."""

import emulate
import pytest

ENTRIES = [*emulate.SELECTION, *emulate.FOR_ONE["arm"], *emulate.FOR_ONE["windows"]]


@pytest.mark.parametrize("entry", [each for each in ENTRIES if not each.startswith("-")])
def test_the_selected_tests_exist(entry):
    file, _, test = entry.partition("::")
    assert (emulate.ROOT / file).exists()
    assert not test or f"def {test}(" in (emulate.ROOT / file).read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "program"), [("arm", "qemu-user"), ("windows", "wine")])
def test_all_that_is_missing_is_named_before_any_work(name, program, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(emulate, "KEPT", tmp_path)
    complaint = emulate.main(name)
    for needed in (f"apt-get install {program} ", "micromamba", "rustup.rs"):
        assert needed in complaint
    assert not list(tmp_path.iterdir())
