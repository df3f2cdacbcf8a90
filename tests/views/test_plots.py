import re
import subprocess
import sys
from xml.etree.ElementTree import fromstring

import pytest

from refts.messages import InputError
from refts.views import plots


def texts(figure):
    return [text.text for text in fromstring(plots.svg(figure)).iterfind(".//{*}text")]


def test_roots_stand_where_they_are_and_far_or_repeated_ones_are_labelled():
    figure = plots.roots([2, 2, 1 + 1j], [-40])
    points = [tuple(line.get_xydata()[0]) for line in figure.axes[0].lines[2:]]
    assert points == [(2, 0), (1, 1), (-4, 0)]
    assert {"×2", "|z| = 40"} <= {text.strip() for text in texts(figure)}


def test_stems_start_at_the_first_lag():
    figure = plots.stems([0.5, -0.25], first=1, band=0.2)
    assert figure.axes[0].lines[-1].get_xydata().tolist() == [[1, 0.5], [2, -0.25]]


def test_french_figures_have_decimal_commas():
    french = texts(plots.spectrum([0, 1, 3], [0.5, 0.2, 0.1], "fr"))
    assert {"0,2", "π/2", "Densité spectrale"} <= set(french)
    assert not re.search(r"\d\.\d", " ".join(french))


def test_a_title_stays_text():
    assert '"<b>$x^$' in texts(plots.path([1, 2], title='"<b>$x^$'))


@pytest.mark.parametrize("kind", ["png", "pdf", "svg", "eps"])
def test_a_figure_has_the_same_bytes_at_any_time(kind, monkeypatch):
    images = []
    for seconds in ("0", "1000000"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", seconds)
        images.append(plots.image(plots.path([1, 3, 2]), kind))
    assert images[0] == images[1]


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="Did you mean “png”"):
        plots.save(plots.path([1, 2]), tmp_path / "a.pgn")


def test_matplotlib_is_loaded_late_and_pyplot_never():
    code = (
        "import sys; from refts.views import plots; assert 'matplotlib' not in sys.modules;"
        "plots.svg(plots.path([1, 2])); assert 'matplotlib.pyplot' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
