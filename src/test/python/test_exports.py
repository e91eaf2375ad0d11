"""Each export, in the library that it is made for, against the archive's pixels, labels, maps and splits."""

import csv
import json
import unittest

import datasets
import lmdb
import numpy
import pandas
import pystac
import rasterio
import safetensors.numpy
import shapely
import torch
import webdataset
from numpy.testing import assert_allclose, assert_array_equal
from torchgeo.datasets import BigEarthNet, BoundingBox, RasterDataset

import sample
from sample import BANDS, SPLITS
from workspace import HOME

SHORT = {"train": "train", "validation": "val", "test": "test"}
CLOUD_OR_SHADOW = {3, 8, 9, 10}


def present(shares):
    """Returns the shares of the classes that a patch has."""
    return {code: share for code, share in dict(shares).items() if share}


def reben_tables(folder):
    """Returns the table of clean patches and that of the others, by id."""
    names = ["metadata.parquet", "metadata_for_patches_with_snow_cloud_or_shadow.parquet"]
    return [pandas.read_parquet(folder / name).set_index("patch_id") for name in names]


class BigEarthNetV1(unittest.TestCase):
    def loaded(self, classes):
        """Yields each patch of each split, with torchgeo's image and its names of the labels."""
        places = {(patch.row["x"], patch.row["y"]): name for name, patch in sample.patches().items()}
        for split in SPLITS:
            data = BigEarthNet(sample.export("bigearthnet-v1"), SHORT[split], bands="s2", num_classes=classes)
            ids = [places[tuple(map(int, folder["s2"].split("_")[-2:]))] for folder in data.folders]
            self.assertCountEqual(ids, sample.ids(split))
            for index, name in enumerate(ids):
                item = data[index]
                labels = [label for label, has in zip(data.class_sets[classes], item["label"]) if has]
                yield sample.patches()[name], item["image"].numpy(), labels

    def test_pixels_and_43_classes(self):
        for patch, image, labels in self.loaded(43):
            self.assertCountEqual(labels, patch.row["corine_labels"])
            for band, plane in zip(BANDS, image, strict=True):
                expected = patch.exported(band)
                if expected.shape == plane.shape:
                    assert_array_equal(plane, expected, band)
                else:
                    # torchgeo interpolates a coarser band, which keeps its mean.
                    assert_allclose(plane.mean(), expected.mean(), atol=1, err_msg=band)

    def test_19_classes(self):
        for patch, _, labels in self.loaded(19):
            self.assertCountEqual(labels, patch.row["labels_19"])


class BigEarthNetV2(unittest.TestCase):
    """torchgeo 0.6 has no loader for it, so this reads what later ones read, with pandas and rasterio."""

    def test_tables(self):
        with open(HOME / "reference-data/legends.tsv", encoding="utf-8") as file:
            rows = csv.DictReader(file, delimiter="\t")
            groups = {int(row["code"]): row["group"] for row in rows if row["legend"] == "corine"}
        clean, flagged = reben_tables(sample.export("bigearthnet-v2"))
        cloudy = [name for name, patch in sample.patches().items() if CLOUD_OR_SHADOW & set(patch.stored("SCL").flat)]
        self.assertCountEqual(flagged.index, cloudy)
        table = pandas.concat([clean, flagged])
        self.assertCountEqual(table.index, sample.patches())
        for name, patch in sample.patches().items():
            self.assertEqual(table.split[name], patch.row["split"])
            self.assertCountEqual(table.labels[name], {groups[code] for code in patch.stored("reference_map").flat})

    def test_pixels_and_maps(self):
        root = sample.export("bigearthnet-v2")
        for name, patch in sample.patches().items():
            stem = f"{name.rsplit('_', 2)[0]}/{name}/{name}"
            files = {f"BigEarthNet-S2/{stem}_{band}.tif": patch.exported(band) for band in BANDS}
            files[f"Reference_Maps/{stem}_reference_map.tif"] = patch.stored("reference_map")
            for path, expected in files.items():
                with rasterio.open(root / path) as file:
                    assert_array_equal(file.read(1), expected, path)
                    self.assertEqual(list(file.bounds), [patch.row[side] for side in ["ulx", "lry", "lrx", "uly"]])


class Lmdb(unittest.TestCase):
    def test_pixels_and_maps(self):
        with lmdb.open(str(sample.export("lmdb")), readonly=True, lock=False) as database, database.begin() as read:
            values = {key.decode(): safetensors.numpy.load(value) for key, value in read.cursor()}
        for name, patch in sample.patches().items():
            self.assertCountEqual(values[name], BANDS)
            for band in BANDS:
                assert_array_equal(values[name][band], patch.exported(band), band, strict=True)
            assert_array_equal(values[name + "_reference_map"]["Data"], patch.stored("reference_map"))

    def test_labels_and_splits(self):
        table = pandas.concat(reben_tables(sample.export("lmdb")))
        self.assertCountEqual(table.index, sample.patches())
        for name, patch in sample.patches().items():
            self.assertEqual(table.split[name], patch.row["split"])
            self.assertCountEqual(table.labels[name], patch.row["labels_19"])


class WebDataset(unittest.TestCase):
    def shards(self, split):
        folder = sample.export("webdataset") / "shards"
        sizes = json.loads((folder / "sizes.json").read_text())
        sizes = {name: size for name, size in sizes.items() if name.startswith(split or "unassigned")}
        self.assertEqual(sum(sizes.values()), len(sample.ids(split)))
        return webdataset.WebDataset([str(folder / name) for name in sizes], shardshuffle=False).decode()

    def check(self, items, split):
        self.assertCountEqual([item["__key__"] for item in items], sample.ids(split))
        for item in items:
            patch = sample.patches()[item["__key__"]]
            for band in BANDS:
                assert_array_equal(item[band.lower() + ".npy"], patch.exported(band), band)
            for column in ["SCL", "reference_map", "crop_map"]:
                assert_array_equal(item[column.lower() + ".npy"], patch.stored(column), column)
            for column in ["labels_19", "crop_labels"]:
                self.assertEqual(item["json"][column], patch.row[column])
            for column in ["corine_shares", "crop_shares"]:
                self.assertEqual(present(item["json"][column]), present(patch.row[column]))

    def test_in_webdataset(self):
        for split in [*SPLITS, None]:
            self.check(list(self.shards(split)), split)

    def test_in_datasets(self):
        loaded = datasets.load_dataset(str(sample.export("webdataset")))
        for split in SPLITS:
            self.check(list(loaded[split]), split)

    def test_batches(self):
        fields = self.shards("train").to_tuple("__key__", "b04.npy")
        names, red = next(iter(torch.utils.data.DataLoader(fields, batch_size=4)))
        assert_array_equal(red.float(), [sample.patches()[name].exported("B04") for name in names])


class Parquet(unittest.TestCase):
    def test_in_datasets(self):
        loaded = datasets.load_dataset(str(sample.export("parquet")))
        for split in SPLITS:
            self.assertCountEqual(loaded[split]["patch_id"], sample.ids(split))
            for item in loaded[split]:
                patch = sample.patches()[item["patch_id"]]
                for band in BANDS:
                    assert_array_equal(item[band], patch.exported(band), band)
                for column in ["SCL", "reference_map", "crop_map"]:
                    assert_array_equal(item[column], patch.stored(column), column)
                for column in ["labels_19", "crop_labels"]:
                    self.assertEqual(item[column], patch.row[column])
                for column in ["corine_shares", "crop_shares"]:
                    shares = {entry["code"]: entry["share"] for entry in item[column]}
                    self.assertEqual(shares, dict(patch.row[column]))


class Masks(RasterDataset):
    is_image = False


class GeoTiff(unittest.TestCase):
    def test_in_torchgeo(self):
        root = sample.export("geotiff")
        data = RasterDataset(root / "images") & Masks(root / "masks")
        self.assertEqual(data.crs.to_epsg(), 32633)
        numbers = {115: 0, 411: 1, 451: 2, 65535: 99}
        for patch in sample.patches().values():
            square = [patch.row[side] for side in ["ulx", "lrx", "lry", "uly"]]
            item = data[BoundingBox(*square, data.bounds.mint, data.bounds.maxt)]
            swir = patch.exported("B11").repeat(2, axis=0).repeat(2, axis=1)
            assert_array_equal(item["image"], [patch.exported("B08"), patch.exported("B04"), swir])
            assert_array_equal(item["mask"].squeeze(), numpy.vectorize(numbers.get)(patch.stored("crop_map")))

    def test_splits(self):
        for split in SPLITS:
            names = (sample.export("geotiff") / f"splits/{SHORT[split]}.txt").read_text().split()
            self.assertCountEqual(names, sample.ids(split))


class Stac(unittest.TestCase):
    def test_collections_are_valid_and_hold_every_patch(self):
        for name in sample.EXPORTS:
            with self.subTest(name):
                collection = pystac.Collection.from_file(sample.export(name) / "collection.json")
                # pystac lifts it to the newest version of STAC, whose schemas it carries.
                self.assertTrue(collection.validate())
                bounds = shapely.box(*collection.extent.spatial.bboxes[0]).buffer(1e-6)
                start, end = collection.extent.temporal.intervals[0]
                for patch in sample.patches().values():
                    self.assertTrue(bounds.contains(shapely.from_wkb(patch.row["geometry"])))
                    self.assertTrue(start <= patch.row["sensing_time"] <= end)
