"""The benchmark classes, and the best peer's recorded result on each."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from teamloom_solver.arrays import Floats

FOLDERS = [Path(__file__).with_suffix("")]


class UnavailableError(Exception):
    """Something that may not be shipped with the project is not here."""


class Instance(NamedTuple):
    """A class, its team sizes, and what the peer reached."""

    name: str
    file: str
    layout: str
    peer: str
    peer_seconds: int
    peer_ss_between: float
    peer_pairs: int
    seconds: int = 2
    """The time that we allow ourselves."""

    @property
    def scores(self) -> Floats:
        """The class."""
        return load(self.file)

    @property
    def sizes(self) -> list[int]:
        """The size of each team."""
        groups = (map(int, part.split("x")) for part in self.layout.split())
        return [size for count, size in groups for _ in range(count)]


PAPER = (
    Instance("mec01", "n128.csv", "32x4", "TPSDP", 10, 395.84, 1),
    Instance("mec02", "n128.csv", "16x8", "TPSDP", 10, 66.59, 0),
    Instance("mec03", "n128.csv", "8x16", "TPSDP", 10, 9.84, 0),
    Instance("mec04", "n128.csv", "8x4 8x8 2x16", "anticlust", 6, 123.34, 7),
    Instance("mec05", "n128.csv", "6x4 8x6 7x8", "anticlust", 5, 173.84, 2),
    Instance("inf01", "n144.csv", "8x4 8x8 3x16", "anticlust", 8, 131.90, 12),
    Instance("inf02", "n144.csv", "8x4 8x6 8x8", "anticlust", 9, 209.53, 1),
)
REAL = Instance("real195", "real195.csv", "39x5", "TPSDP", 10, 142.00, 27)
LARGE = (
    Instance("n600", "n600.csv", "120x5", "TPSDP", 10, 851.46, 11, seconds=10),
    Instance("n2000", "n2000.csv", "400x5", "TPSDP", 45, 2144.16, 94, seconds=10),
    Instance("n20000", "n20000.csv", "4000x5", "ABA", 45, 17160.20, 50, seconds=30),
)
OPTIMA = {"n20_a": 70.1, "n20_b": 109.1, "n20_c": 118.0, "n20_d": 159.5, "n20_e": 118.2}
BEST_DISTANCES = {
    "Geo_n120_ss_01": 101568.85,
    "Geo_n120_ss_02": 54829.46,
    "Geo_n120_ss_03": 47616.07,
}


def find(name: str) -> Path:
    """An instance's file."""
    for folder in FOLDERS:
        if (folder / name).exists():
            return folder / name
    raise UnavailableError(f"{name} is not ours to ship; pass its folder with --external")


def load(name: str) -> Floats:
    """A class's scores."""
    return np.loadtxt(find(name), delimiter=",", skiprows=1)


def load_distances(name: str) -> tuple[Floats, Floats]:
    """An MDGPLIB instance's distances, and coordinates recovered by classical scaling."""
    i, j, distance = np.loadtxt(find(f"mdgplib/{name}.txt"), skiprows=1).T
    count = int(j.max()) + 1
    distances = np.zeros((count, count))
    distances[i.astype(int), j.astype(int)] = distance
    distances += distances.T
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    kept = values > 1e-4 * values[-1]
    return distances, vectors[:, kept] * np.sqrt(values[kept])
