"""The bundled series. They are R's data sets of the same names, and each credits its source."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import DTypeLike

from refts.numeric import checks
from refts.numeric.kernel import Array
from refts.numeric.results import Frozen

FOLDER = Path(__file__).parent / "data"
_INDEX = tomllib.loads((FOLDER / "index.toml").read_text(encoding="utf-8"))
NAMES = tuple(_INDEX)


@dataclass(frozen=True, eq=False)
class Dataset(Frozen):
    """A series that every method accepts as it is. `start` is the year and the season, from 1."""

    name: str
    title: str
    source: str
    period: int
    start: tuple[int, int]
    values: Array = field(repr=False)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, times: slice) -> Array:
        return self.values[times]


def dataset(name: str) -> Dataset:
    """Return nottem, LakeHuron, AirPassengers, lh, USAccDeaths, co2 or UKDriverDeaths."""
    entry = _INDEX[checks.choice(name, "name", NAMES)]
    values = np.loadtxt(
        FOLDER / f"{name}.csv", delimiter=",", skiprows=1, usecols=1, encoding="utf-8"
    )
    return Dataset(
        name, entry["title"], entry["source"], entry["period"], tuple(entry["start"]), values
    )
