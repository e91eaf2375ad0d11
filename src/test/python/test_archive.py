"""The archive itself, in DuckDB and GeoPandas."""

import re
import unittest

import duckdb
import geopandas
import numpy
import shapely
from numpy.testing import assert_allclose, assert_array_equal

import sample
from workspace import HOME


class DuckDb(unittest.TestCase):
    def query(self, sql):
        with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
            rows = connection.sql(sql.replace("'archive/", f"'{sample.archive()}/")).fetchall()
        self.assertCountEqual([row[0] for row in rows], sample.patches())
        return [(sample.patches()[name], *columns) for name, *columns in rows]

    def test_query_of_the_manual(self):
        sql = re.search(r"(?s)In DuckDB:\s*```sql\n(.*?)```", (HOME / "docs/archive.md").read_text("utf-8"))[1]
        for patch, labels, red in self.query(sql):
            self.assertEqual(labels, patch.row["labels_19"])
            self.assertEqual(red, patch.stored("B04").tobytes())

    def test_shares_maps_and_splits(self):
        for patch, split, shares, cell in self.query(
            "SELECT patch_id, split, crop_shares, crop_map"
            " FROM 'archive/patches/*.parquet' JOIN 'archive/pixels/*.parquet' USING (patch_id)"
        ):
            self.assertEqual(split, patch.row["split"])
            self.assertEqual(shares, dict(patch.row["crop_shares"]))
            assert_array_equal(numpy.frombuffer(cell["data"], cell["dtype"]), patch.stored("crop_map").ravel())


class GeoPandas(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.frame = geopandas.read_parquet(sample.archive() / "patches").set_index("patch_id")

    def test_labels_and_splits(self):
        self.assertCountEqual(self.frame.index, sample.patches())
        for split in sample.SPLITS:
            self.assertCountEqual(self.frame.index[self.frame.split == split], sample.ids(split))
        for name, patch in sample.patches().items():
            self.assertEqual(list(self.frame.crop_labels[name]), patch.row["crop_labels"])

    def test_geometries_project_onto_their_squares(self):
        frame = self.frame
        assert_allclose(frame.to_crs(32633).bounds, frame[["ulx", "lry", "lrx", "uly"]], rtol=0, atol=0.05)

    def test_shares_equal_an_overlay(self):
        fields = geopandas.read_file(HOME / "examples/fields.geojson").to_crs(32633)
        # As examples/crops.csv says, 116 counts as 115, and 999 is no class.
        crops = fields[fields.crop != 999].replace({"crop": {116: 115}}).dissolve("crop").geometry
        for row in self.frame.itertuples():
            square = shapely.box(row.ulx, row.lry, row.lrx, row.uly)
            for code, ground in crops.items():
                share = dict(row.crop_shares).get(str(code), 0)
                self.assertAlmostEqual(share, square.intersection(ground).area / square.area, delta=1e-4)
