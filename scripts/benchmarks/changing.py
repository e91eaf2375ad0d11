"""Change and NDVI over five generated Landsat scenes, and over a mosaic of ten times their area."""
import shutil
from pathlib import Path

import numpy as np
import rasterio
from scipy import ndimage

from bench import HOME, LANDLOOM

SIDE, YEARS = 7800, range(2017, 2022)
MODEL = "LC08_L2SP_098084_20210503_20210508_02_T1"
PEER = Path(__file__).with_name("change_peer.py")


def patches(seed, size):
    """Returns smooth random values, in patches about so many pixels wide."""
    coarse = np.random.default_rng(seed).random((SIDE // size + 1,) * 2, "float32")
    return ndimage.zoom(coarse, size // 4, order=1).repeat(4, 0).repeat(4, 1)[:SIDE, :SIDE]


def write_mtl(folder):
    day = folder.name.split("_")[3]
    text = (HOME.parent / f"shared/data/landsat/{MODEL}/{MODEL}_MTL.txt").read_text()
    (folder / f"{folder.name}_MTL.txt").write_text(
        text.replace(MODEL, folder.name).replace("2021-05-03", f"{day[:4]}-{day[4:6]}-{day[6:]}"))


def make_scenes(root):
    """Fields, lakes, clouds and sensor noise in a tilted swath, stored as USGS stores them."""
    rows, columns = np.ogrid[:SIDE, :SIDE]
    along, across = rows - 0.22 * columns, columns + 0.22 * rows
    fill = (abs(along - 3040) > 3050) | (abs(across - 4760) > 3150)
    water = patches(1, 200) > 0.85
    for year in YEARS:
        folder = root / f"LC08_L2SP_098084_{year}0601_20220101_02_T1"
        folder.mkdir(parents=True)
        write_mtl(folder)
        green = 0.8 * patches(2, 24) + 0.2 * patches(year, 40)
        random = np.random.default_rng(year)
        bands = {"SR_B3": np.where(water, 0.06, 0.12 - 0.07 * green), "SR_B4": np.where(water, 0.04, 0.2 - 0.19 * green),
                 "SR_B5": np.where(water, 0.02, 0.16 + 0.25 * green)}
        stored = {name: np.where(fill, 0, (values + 0.2 + 0.004 * random.standard_normal(values.shape, "float32")) / 2.75e-5)
                  for name, values in bands.items()}
        stored["QA_PIXEL"] = np.where(fill, 1, np.where(patches(year + 50, 300) > 0.8, 22280, 21824))
        for name, values in stored.items():
            with rasterio.open(folder / f"{folder.name}_{name}.TIF", "w", "GTiff", SIDE, SIDE, 1, "EPSG:32633",
                               rasterio.Affine(30, 0, 100_000, 0, -30, 6e6), "uint16", int(name == "QA_PIXEL"),
                               tiled=True, compress="deflate", predictor=2) as file:
                file.write(values.astype("uint16"), 1)


def make_mosaic(root, scenes):
    """Ten copies of each scene, side by side."""
    for scene in scenes.iterdir():
        for place in range(10):
            folder = root / scene.name.replace("098084", f"09808{place}")
            folder.mkdir(parents=True)
            write_mtl(folder)
            for band in scene.glob("*.TIF"):
                with rasterio.open(shutil.copy(band, folder / band.name.replace(scene.name, folder.name)), "r+") as file:
                    file.transform *= rasterio.Affine.translation(place % 2 * SIDE, place // 2 * SIDE)


def same_rasters(ours, theirs):
    def read(path):
        with rasterio.open(path) as file:
            return file.read(1)
    files = list(theirs.glob("*.tif"))
    return bool(files) and all(np.array_equal(read(file), read(ours / file.name), equal_nan=True) for file in files)


def run_change(bench):
    scenes = bench.kept("landsat", make_scenes)
    for job in "change", "index":
        ours, theirs = bench.in_turn({
            f"{job}, five dates of 7,800 px": lambda: (LANDLOOM, job, "--input", scenes, "--out", bench.fresh("ours")),
            "rasterio and NumPy on both cores": lambda: ("/usr/bin/python3", PEER, job, scenes, bench.fresh("theirs"))})
        bench.ratio("as fast", theirs / ours, at_least=1.5)
        bench.check("every pixel", same_rasters(bench.work / "ours", bench.work / "theirs"))
        if job == "change":
            bench.check("transitions.csv", len({(bench.work / side / "transitions.csv").read_text() for side in ("ours", "theirs")}) == 1)


def run_mosaic(bench):
    scenes = bench.kept("landsat", make_scenes)
    mosaic = bench.kept("landsat-mosaic", lambda path: make_mosaic(path, scenes))
    runs = [bench.once(name, LANDLOOM, "change", "--input", folder, "--out", bench.fresh(out)) for name, folder, out in
            (("change, five dates of one scene", scenes, "ours"), ("change, five dates of ten scenes", mosaic, "large"))]
    bench.ratio("time for ten times the area", runs[1].seconds / runs[0].seconds, at_most=11)
    one, ten = ([int(line.split(",")[4]) for line in (bench.work / out / "transitions.csv").read_text().split()[1:]]
                for out in ("ours", "large"))
    bench.check("ten times the pixels of each transition", ten == [10 * count for count in one])
