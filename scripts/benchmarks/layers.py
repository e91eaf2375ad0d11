"""Users' label layers: a class raster beside exactextract, its cost in `patches`, and large layers in a small heap."""
import sqlite3
import struct
from pathlib import Path

import numpy as np
import rasterio
from osgeo import ogr, osr
from rasterio.warp import transform_bounds

from bench import HOME, LANDLOOM, query, run, shares
from labelling import HEADER, shifted

WORLDCOVER = HOME.parent / "shared/data/worldcover"
PIXELS_A_DEGREE = 12_000
BLOCK = 1024
# The workload's product, in EPSG:32629.
WEST, NORTH, SIDE = 499_980, 5_900_040, 109_800


def class_raster(bounds):
    """Returns a maker of a map in WorldCover's form. Its pixels repeat a real crop of a city, which has short runs."""
    def make(folder):
        folder.mkdir()
        with rasterio.open(WORLDCOVER / "worldcover_berlin.tif") as source:
            crop = source.read(1)
        west, south, east, north = (round(side * PIXELS_A_DEGREE) + margin for side, margin in zip(bounds, (-500, -500, 500, 500)))
        with rasterio.open(folder / "worldcover.tif", "w", driver="GTiff", width=east - west, height=north - south, count=1,
                           dtype="uint8", nodata=0, crs="EPSG:4326", tiled=True, blockxsize=BLOCK, blockysize=BLOCK, compress="deflate",
                           transform=rasterio.Affine.scale(1 / PIXELS_A_DEGREE) * rasterio.Affine(1, 0, west, 0, -1, north)) as out:
            for _, block in out.block_windows():
                rows, columns = (np.arange(*span) % size for span, size in zip(block.toranges(), crop.shape))
                out.write(crop[np.ix_(rows, columns)], 1, window=block)
    return make


def fields(across, step):
    """Returns a maker of a GeoPackage with a lattice of square fields over the workload's product."""
    def make(folder):
        folder.mkdir()
        system = osr.SpatialReference()
        system.ImportFromEPSG(32629)
        file = ogr.GetDriverByName("GPKG").CreateDataSource(str(folder / "fields.gpkg"))
        file.CreateLayer("fields", system, ogr.wkbPolygon, ["SPATIAL_INDEX=NO"]).CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
        del file
        side = min(0.8 * step, 300)

        def square(number):
            x, y = WEST + number % across * step + 1, NORTH - number // across * step - 1
            return (struct.pack("<2sBBiBIII10d", b"GP", 0, 1, 32629, 1, 3, 1, 5, x, y, x, y - side, x + side, y - side, x + side, y, x, y),
                    number * 7 % 23)
        with sqlite3.connect(folder / "fields.gpkg") as database:
            database.executemany("INSERT INTO fields (geom, class) VALUES (?, ?)", map(square, range(across * across)))
        ogr.Open(str(folder / "fields.gpkg"), 1).ExecuteSQL("SELECT CreateSpatialIndex('fields', 'geom')")
    return make


def run_raster(bench):
    rows = list(shifted(bench.workload() / "flanders.csv"))
    footprints, ours, theirs = bench.work / "footprints.csv", bench.work / "labels.jsonl", bench.work / "peer.jsonl"
    footprints.write_text("\n".join([HEADER, *rows]) + "\n")
    cells = np.array([row.split(",")[1:] for row in rows], float)
    boxes = np.array([transform_bounds(f"EPSG:{epsg:.0f}", "EPSG:4326", *own[:, [1, 4]].min(0), *own[:, [3, 2]].max(0))
                      for epsg in set(cells[:, 0]) for own in [cells[cells[:, 0] == epsg]]])
    raster = bench.kept("cover-flanders", class_raster([*boxes[:, :2].min(0), *boxes[:, 2:].max(0)])) / "worldcover.tif"
    # A conda environment cannot be moved, so it is not one of the kept inputs.
    python = bench.work / "exactextract/bin/python"
    if not python.exists():
        run("micromamba", "create", "-qy", "-p", python.parents[1], "-c", "conda-forge", "exactextract", "rasterio")
    seconds, peer = bench.in_turn({
        f"label, {len(rows):,} footprints from a class raster": lambda: (
            LANDLOOM, "label", "--footprints", footprints, "--labels", raster, "--overwrite", "--out", ours),
        "exactextract, the same": lambda: (python, Path(__file__).with_name("exact_extract.py"), raster, footprints, theirs)})
    bench.ratio("speed over exactextract", peer / seconds, at_least=2)
    bench.check_shares("shares with exactextract", shares(ours.read_text().splitlines(), "class_shares"),
                       shares(theirs.read_text().splitlines(), "shares"), within=1e-3)


def patches(bench, *flags):
    return (LANDLOOM, "patches", "--input", next(bench.workload().glob("*.SAFE")), *flags, "--out", bench.fresh("archive"))


def run_patches(bench):
    tile = transform_bounds("EPSG:32629", "EPSG:4326", WEST, NORTH - SIDE, WEST + SIDE, NORTH)
    raster = bench.kept("cover-ireland", class_raster(tile)) / "worldcover.tif"
    few = bench.kept("fields-100", fields(10, SIDE / 10)) / "fields.gpkg"
    plain, mapped, sparse = bench.in_turn({"patches, one product, no labels": lambda: patches(bench),
                                           "the same with a class raster": lambda: patches(bench, "--labels", raster),
                                           "the same with 100 fields, spread over it": lambda: patches(bench, "--labels", few)})
    bench.ratio("time with the raster over without", mapped / plain, at_most=1.1)
    bench.ratio("time with 100 fields over the whole product", sparse / plain)


def run_large(bench):
    footprints, out = bench.work / "sao-tome.csv", bench.work / "labels.jsonl"
    corners = ((x, y) for y in range(331_200, 0, -1200) for x in range(166_800, 499_200, 1200))
    footprints.write_text("\n".join([HEADER, *(f"{x}_{y},32632,{x},{y},{x + 1200},{y - 1200}" for x, y in corners)]) + "\n")
    tile = next(WORLDCOVER.glob("ESA_*.tif"))
    print(bench.once("label, a whole WorldCover tile, 2 GB heap", LANDLOOM, "label", "--footprints", footprints, "--labels", tile,
                     "--overwrite", "--out", out).out, end="")
    many = bench.kept("fields-5m", fields(2237, SIDE / 2237)) / "fields.gpkg"
    command = patches(bench, "--bands", "B02", "--labels", many, "--instances")
    print(bench.once("patches, 5 million fields in one product, 2 GB heap", *command).out, end="")
    [row] = query(command[-1], "SELECT avg(aggregate(map_values(class_shares), 0D, (a, b) -> a + b)) AS share FROM patches")
    bench.check(f"the fields cover {row['share']:.4f} of the patches, and 0.64 by hand", abs(row["share"] - 0.64) < 0.002)
