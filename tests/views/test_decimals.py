import pytest

from refts.notation.reader import read
from refts.views.decimals import with_decimals


@pytest.mark.parametrize(
    ("exact", "added"),
    [
        ("-20/41", " ≈ -0.4878"),
        ("1/8", " = 0.125"),
        ("{1/4 + i sqrt(15)/4, -i/2}", " ≈ {0.25 + 0.9682 i, -0.5 i}"),
        ("4", ""),
        ("sigma^2/3", ""),
        ("yes", ""),
        ("ARMA(1,2)", ""),
    ],
)
def test_only_a_number_that_needs_working_out_gets_decimals(exact, added):
    assert with_decimals(read(exact), 4) == read(exact + added)
