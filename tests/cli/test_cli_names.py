import pytest

import pgr_rs as pgr
from pgr_rs._cli._names import Names


def test_a_mistyped_name_is_answered_with_the_close_one():
    labels = ["Deadhorse", "Chicago O'hare Intl"]
    names = Names(pgr.Network([(0, 1)], r=[1, 1], theta=[0, 1], labels=labels))
    with pytest.raises(ValueError, match=r"""Did you mean "Chicago O'hare Intl"[?]$"""):
        names.index("Chicago O'Hare", "--source")
    with pytest.raises(ValueError, match=r'Intl"$'):
        names.index("Zurich", "--source")
