import pytest

from refts.notation.reader import read
from refts.views.encoding import tolerate_any_console


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp850"])
@pytest.mark.parametrize("formula", ["σ²/(1 − φ₁²)", "Φ B¹² − θλ", "|φ| ≤ 1", "Xₜ₋₁ + ε", "φʰ⁻¹ x"])
def test_a_formula_spelt_out_for_an_old_console_reads_the_same(formula, encoding):
    tolerate_any_console()
    assert read(formula.encode(encoding, "refts-spell").decode(encoding)) == read(formula)
