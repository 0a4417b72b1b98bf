"""The engine's splitter agrees with its plain twin, and with the csv module."""

import csv
import io

import numpy as np
import plain_text
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgr_rs import _core

PIECES = [*'ab012.,;|e-−+#%{\'""\n\n\t  \v\xa0\ufeffé', "1.5", "1e999", "inf"]


@settings(max_examples=600)
@given(
    text=st.lists(st.sampled_from(PIECES), max_size=40).map("".join),
    delimiter=st.sampled_from(" \t,;|"),
    quote=st.sampled_from("\"'"),
)
def test_the_engine_splits_like_the_plain_twin(text, delimiter, quote):
    fast = _core.Text(text.encode(), ord(delimiter), ord(quote))
    plain = plain_text.Text(text.encode(), delimiter, quote)
    try:
        expected = plain.rows(0)
    except ValueError as error:
        with pytest.raises(ValueError, match=f"^{error}"):
            fast.rows(0)
        return
    offsets, *others = fast.rows(0)
    assert list(zip(offsets, *others, strict=True)) == expected
    assert [fast.fields(at) for at in offsets] == [plain.fields(at) for at in offsets.tolist()]
    codes, texts = fast.distinct(offsets, [2, 0])
    assert (codes.tolist(), texts) == plain.distinct(offsets.tolist(), [2, 0])
    for comma in (False, True):
        np.testing.assert_array_equal(
            fast.numbers(offsets, 0, comma), plain.numbers(offsets.tolist(), 0, comma)
        )


@settings(max_examples=100)
@given(
    rows=st.lists(st.lists(st.text(min_size=1), min_size=1, max_size=4), max_size=5),
    delimiter=st.sampled_from("\t,;|"),
)
def test_the_engine_reads_what_the_csv_module_writes(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(
        rows
    )
    fast = _core.Text(text.getvalue().encode(), ord(delimiter), ord('"'))
    assert [fast.fields(at) for at in fast.rows(0)[0]] == rows
