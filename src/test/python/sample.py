"""One small archive and its exports. What it holds is read with pyarrow alone, as docs/archive.md describes."""

import functools
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy
import pyarrow.parquet

from workspace import checkout, shell

BANDS = "B01 B02 B03 B04 B05 B06 B07 B08 B8A B09 B11 B12".split()
SPLITS = ["train", "validation", "test"]

# CORINE covers every patch. The fields are sparse, so patches differ in their classes, and some have none.
COMMANDS = """
scripts/landloom demo --out try
scripts/landloom patches --input try/synthetic/*.SAFE --out archive \\
    --corine try/synthetic/land-cover.geojson --nuts try/synthetic/regions.geojson \\
    --labels crop=examples/fields.geojson --labels-field crop --legend examples/crops.csv --keep-unlabelled 100 \\
    --set split.block-size=4000 --set split.seed=15
"""
EXPORTS = {
    "bigearthnet-v1": "--extract",
    "bigearthnet-v2": "--extract",
    "geotiff": "--layer crop --bands B08,B04,B11 --renumber --ignore-index 99",
    "lmdb": "",
    "parquet": "",
    "webdataset": "",
}


@dataclass(frozen=True)
class Patch:
    """A row of `patches`, and its row of `pixels`."""

    row: dict
    cells: dict

    def stored(self, column):
        """Returns a band or a map as the archive stores it."""
        cell = self.cells[column]
        return numpy.frombuffer(cell["data"], cell["dtype"]).reshape(cell["size"], -1)

    def exported(self, band):
        """Returns reflectance x 10000, with 0 for no-data and at least 1 elsewhere."""
        cell, stored = self.cells[band], self.stored(band)
        values = numpy.rint((stored * cell["scale"] + cell["offset"]) * 10000)
        return numpy.where(stored == cell["no_data"], 0, values.clip(min=1)).astype("uint16")


@functools.cache
def archive():
    """Returns the archive's folder."""
    folder = checkout("sample")
    shell(folder, COMMANDS)
    return folder / "archive"


@functools.cache
def patches():
    """Returns all patches by id."""
    rows, cells = (
        {row["patch_id"]: row for row in pyarrow.parquet.read_table(archive() / table).to_pylist()}
        for table in ["patches", "pixels"]
    )
    # Without these, a comparison could hold for want of anything to compare.
    assert {row["split"] for row in rows.values()} == {*SPLITS, None}
    assert len({tuple(row["crop_labels"]) for row in rows.values()}) > 3
    return {name: Patch(row, cells[name]) for name, row in rows.items()}


def ids(split):
    """Returns the sorted ids of a split's patches. None stands for those on a border."""
    return sorted(name for name, patch in patches().items() if patch.row["split"] == split)


@functools.cache
def _exports():
    folder = archive().parent
    command = "scripts/landloom export archive --format {0} {1} --out {0}"
    with ThreadPoolExecutor(2) as pool:
        return {name: pool.submit(shell, folder, command.format(name, flags)) for name, flags in EXPORTS.items()}


def export(name):
    """Returns the folder of the export in a format. The first call makes them all, two at a time."""
    _exports()[name].result()
    return archive().parent / name
