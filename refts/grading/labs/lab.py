"""What a lab exercise is about. Nothing is read or fitted here."""

from dataclasses import dataclass
from pathlib import Path

BUNDLED_SERIES = Path(__file__).parents[2] / "numeric" / "data"


@dataclass(frozen=True)
class Lab:
    """A window of a series, its transforms in order, and the model to fit, if there is one.

    Students with equal labs share their fits.
    """

    path: Path
    column: str = ""
    window: tuple[str, ...] = ()
    transform: tuple[str, ...] = ()
    period: int | None = None
    model: str = ""

    @property
    def is_bundled(self) -> bool:
        return self.path.parent == BUNDLED_SERIES


def series_path(name: str, folder: Path) -> Path:
    """Return the file of this name in the sheet's folder, or else the bundled series."""
    beside = (folder / name).absolute()
    bundled = (path for path in BUNDLED_SERIES.glob("*.csv") if path.stem.lower() == name.lower())
    return beside if beside.is_file() else next(bundled, beside)
