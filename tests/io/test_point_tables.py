"""Tables of points, as samplers, spreadsheets and people write them."""

import numpy as np
import pandas as pd
import pytest

import pgr_rs as pgr

POINTS = {"b": [10, 22.5], "c0": [0.1, 0.75], "fee": [None, 2], "update": ["imitate"] * 2}
ROWS = "10,0.1,,imitate\n22.5,0.75,2,imitate\n"


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "points.csv").write_text(text, encoding=encoding)
        return pgr.read_points(tmp_path / "points.csv")

    return from_text


@pytest.mark.parametrize(
    "text",
    [
        "b,c0,fee,update\n" + ROWS,
        "# a design, without #N/A\n#5,0.5,,imitate\n\nB, C0, Fee, Update\r\n" + ROWS + ",,,\n",
        "b;c0;fee;update\n10;0,1;;imitate\n22,5;0,75;2;imitate\n",
        "b   c0   fee  update\n10  0.1  none imitate\n22.5 .75 2    imitate\n",
        '"","b","c0","fee","update"\n"1",10,0.1,NA,"imitate"\n"2",22.5,0.75,2,"imitate"\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_usual_spellings(read, text, encoding):
    assert read(text, encoding) == POINTS


def test_a_title_is_skipped_with_a_warning(read):
    with pytest.warns(UserWarning, match="skipped 1 title row"):
        assert read("Design of March,,,\nb,c0,fee,update\n" + ROWS) == POINTS


def test_what_pandas_and_numpy_write_comes_back_exactly(tmp_path):
    table = pd.DataFrame(np.random.default_rng(1).random((30, 2)), columns=["b", "mean_degree"])
    table.to_csv(tmp_path / "a.csv")
    np.savetxt(tmp_path / "b.txt", table, header="b mean-degree")
    for name in ("a.csv", "b.txt"):
        assert pgr.read_points(tmp_path / name) == table.to_dict("list")
    table = pd.DataFrame(POINTS | {"calibrate": [True, False]})
    table.to_excel(tmp_path / "c.xlsx", index=False)
    assert pgr.read_points(tmp_path / "c.xlsx") == POINTS | {"calibrate": [True, False]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("# b,c0\n", "empty but for comments"),
        ("b,c0\n", "line 1: no row follows"),
        ("10,0.1\n20,0.2\n", "line 1: .* is no header"),
        ("b,c0\n10,0.1\n20\n30,0.2\n", "line 3: .* is short"),
        ("b,c0\n10,0.1\n20,0,2\n30,0.2\n", "line 3: .* is long"),
        ("b,B\n1,2\n", "'b' twice"),
        ("b,,c0\n1,2,0.5\n", "column 2 has values but no name"),
        ("b,c0\n10,0.1\n20,50%\n", "line 3: column 'c0' has '50%'"),
        ('b,c0\n"1,200",0.1\n20,0.5\n', "line 2: .* could be 1200 or 1.2"),
        ("b,c0\n10,0.1\n#DIV/0!,0.2\n", "line 3: .* error '#DIV/0!'"),
        ("b;fee\n10;#N/A\n20;1\n", "line 2: .* error '#N/A'"),
        ('{"b": [1, 2]}', "JSON document"),
    ],
)
def test_a_faulty_file_is_refused_at_its_line(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_a_sweep_tells_a_wrong_value_by_its_line(read):
    points = read("b,c0\n\n10,0.1\n# next\n20,1.5\n")
    with pytest.raises(ValueError, match=r"points\.csv, line 5, column 'c0': c0 must be"):
        pgr.sweep(points=points)
